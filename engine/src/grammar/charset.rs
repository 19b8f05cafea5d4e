//! Sets of characters, kept as ranges and never expanded.

use std::fmt::{self, Write};

use indexmap::IndexMap;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// A set of characters. It displays as a regex class, in ASCII.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CharSet(ClassUnicode);

impl CharSet {
    /// The union of inclusive ranges.
    pub(crate) fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        Self(ClassUnicode::new(ranges.into_iter().map(|(low, high)| ClassUnicodeRange::new(low, high))))
    }

    pub(crate) fn single(c: char) -> Self {
        Self::new([(c, c)])
    }

    /// The code points `low..=high`, less those that are no characters.
    pub(crate) fn of_code_points(low: u32, high: u32) -> Self {
        let parts = [(low, high.min(0xD7FF)), (low.max(0xE000), high.min(char::MAX.into()))];
        let chars = |(low, high)| char::from_u32(low).zip(char::from_u32(high)).filter(|_| low <= high);
        Self::new(parts.into_iter().filter_map(chars))
    }

    /// The set that a regex matches, if it always matches one character.
    pub(crate) fn of_regex(regex: &str) -> Option<Self> {
        match regex_syntax::parse(regex).ok()?.into_kind() {
            HirKind::Class(Class::Unicode(class)) => Some(Self(class)),
            HirKind::Class(Class::Bytes(class)) => class.to_unicode_class().map(Self),
            HirKind::Literal(literal) => std::str::from_utf8(&literal.0).ok()?.parse().ok().map(Self::single),
            _ => None,
        }
    }

    pub(crate) fn ranges(&self) -> impl Iterator<Item = (char, char)> + Clone {
        self.0.ranges().iter().map(|range| (range.start(), range.end()))
    }

    /// Its member, if it has exactly one.
    pub(crate) fn only(&self) -> Option<char> {
        if let [range] = self.0.ranges() { Some(range.start()).filter(|&c| c == range.end()) } else { None }
    }

    pub(crate) fn without(mut self, other: &Self) -> Self {
        self.0.difference(&other.0);
        self
    }

    pub(crate) fn complement(&self) -> Self {
        Self::new([('\0', char::MAX)]).without(self)
    }

    /// Cuts sets that may overlap into the fewest disjoint atoms.
    /// Returns the atoms, and for each set the indices of those that make it up.
    pub(crate) fn partition(sets: &[Self]) -> (Vec<Self>, Vec<Vec<usize>>) {
        let bounds = |(low, high): (char, char)| [u32::from(low), u32::from(high) + 1];
        let mut cuts: Vec<u32> = sets.iter().flat_map(Self::ranges).flat_map(bounds).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut holders = vec![Vec::new(); cuts.len()];
        for (index, set) in sets.iter().enumerate() {
            for range in set.ranges() {
                let [first, end] = bounds(range).map(|bound| cuts.partition_point(|&cut| cut < bound));
                holders[first..end].iter_mut().for_each(|holders| holders.push(index));
            }
        }
        let mut atoms = IndexMap::<Vec<usize>, Vec<(char, char)>>::new();
        for (piece, holders) in cuts.windows(2).zip(holders).filter(|(_, holders)| !holders.is_empty()) {
            atoms.entry(holders).or_default().extend(Self::of_code_points(piece[0], piece[1] - 1).ranges());
        }
        atoms.retain(|_, ranges| !ranges.is_empty());
        let mut members = vec![Vec::new(); sets.len()];
        for (atom, holders) in atoms.keys().enumerate() {
            holders.iter().for_each(|&set| members[set].push(atom));
        }
        (atoms.into_values().map(Self::new).collect(), members)
    }
}

impl fmt::Display for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let member = |f: &mut fmt::Formatter, c: char| match c {
            '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default()),
            '\\' | '[' | ']' | '^' | '-' | '&' | '~' | '/' => write!(f, "\\{c}"),
            ' '..='~' => f.write_char(c),
            _ => write!(f, "\\x{{{:X}}}", u32::from(c)),
        };
        let complement = self.complement();
        let ends_high = self.ranges().last().is_none_or(|(_, high)| high == char::MAX);
        let negate = ends_high && complement.ranges().next().is_some();
        f.write_str(if negate { "[^" } else { "[" })?;
        for (low, high) in if negate { &complement } else { self }.ranges() {
            member(f, low)?;
            if u32::from(high) > u32::from(low) + 1 {
                f.write_char('-')?;
            }
            if high != low {
                member(f, high)?;
            }
        }
        f.write_char(']')
    }
}
