//! Sets of characters, kept as ranges and never expanded.

use std::fmt::{self, Write};
use std::ops::RangeInclusive;

use indexmap::IndexMap;
#[cfg(feature = "regex")]
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::base::sort_by_number;

/// All characters. The gap between the two blocks holds the surrogates, which are no characters.
const CHARACTER_BLOCKS: [RangeInclusive<char>; 2] = ['\0'..='\u{D7FF}', '\u{E000}'..=char::MAX];

/// A set of characters. It displays as a regex class, in ASCII.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CharSet {
    /// Inclusive ranges in rising order, of which no two overlap or touch.
    ranges: Vec<(char, char)>,
}

impl CharSet {
    /// The union of inclusive ranges.
    pub(crate) fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        let mut sorted: Vec<_> =
            ranges.into_iter().map(|(one, other)| (one.min(other), one.max(other))).collect();
        sort_by_number(&mut sorted, |&(low, _)| low.into());
        let mut ranges: Vec<(char, char)> = Vec::with_capacity(sorted.len());
        for (low, high) in sorted {
            match ranges.last_mut() {
                Some((_, last)) if u32::from(low) <= u32::from(*last) + 1 => *last = high.max(*last),
                _ => ranges.push((low, high)),
            }
        }
        Self { ranges }
    }

    pub(crate) fn single(c: char) -> Self {
        Self::new([(c, c)])
    }

    /// The characters among the code points `low..=high`. Surrogates and numbers past the last
    /// character are left out.
    pub(crate) fn of_code_points(low: u32, high: u32) -> Self {
        let mut ranges = Vec::new();
        for block in CHARACTER_BLOCKS {
            let first = char::from_u32(low.max(u32::from(*block.start())));
            let last = char::from_u32(high.min(u32::from(*block.end())));
            if let (Some(first), Some(last)) = (first, last)
                && first <= last
            {
                ranges.push((first, last));
            }
        }
        Self::new(ranges)
    }

    /// The inclusive ranges that make up the set, in rising order and without overlaps.
    pub(crate) fn ranges(&self) -> impl Iterator<Item = (char, char)> + Clone {
        self.ranges.iter().copied()
    }

    pub(crate) fn contains(&self, c: char) -> bool {
        let index = self.ranges.partition_point(|&(_, high)| high < c);
        self.ranges.get(index).is_some_and(|&(low, _)| low <= c)
    }

    /// The member of the set, if it has exactly one.
    pub(crate) fn only(&self) -> Option<char> {
        match self.ranges[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub(crate) fn complement(&self) -> Self {
        let mut ranges = Vec::new();
        // A range of characters steps over the surrogates.
        let mut gap_start = Some('\0');
        for (low, high) in self.ranges() {
            if let Some(start) = gap_start
                && let Some(last) = (start..low).next_back()
            {
                ranges.push((start, last));
            }
            gap_start = (high..=char::MAX).nth(1);
        }
        if let Some(start) = gap_start {
            ranges.push((start, char::MAX));
        }
        Self { ranges }
    }

    /// Splits sets that may overlap into the fewest disjoint *atoms*, so that each set is a union of atoms.
    /// Returns the atoms, and for each set the indices of its atoms.
    ///
    /// Two characters belong to one atom if the same sets hold them. For `[a-z]` and `[h-k]` the atoms are
    /// `[a-gl-z]` and `[h-k]`: the first set has both, and the second has the second.
    ///
    /// No character is looked at on its own. The ends of all ranges split the code points into *pieces*,
    /// and each set holds a piece wholly or not at all.
    pub(crate) fn partition(sets: &[Self]) -> (Vec<Self>, Vec<Vec<usize>>) {
        // Piece `i` is the code points `bounds[i]..bounds[i + 1]`.
        let mut bounds = Vec::new();
        for (low, high) in sets.iter().flat_map(Self::ranges) {
            bounds.push(u32::from(low));
            bounds.push(u32::from(high) + 1);
        }
        bounds.sort_unstable();
        bounds.dedup();

        // For each piece, the indices of the sets that hold it.
        let mut holders = vec![Vec::new(); bounds.len()];
        for (index, set) in sets.iter().enumerate() {
            for (low, high) in set.ranges() {
                let first_piece = bounds.partition_point(|&bound| bound < u32::from(low));
                let end_piece = bounds.partition_point(|&bound| bound <= u32::from(high));
                for piece_holders in &mut holders[first_piece..end_piece] {
                    piece_holders.push(index);
                }
            }
        }

        // Pieces with the same holders make one atom.
        let mut ranges_by_holders = IndexMap::<Vec<usize>, Vec<(char, char)>>::new();
        for (piece, piece_holders) in bounds.windows(2).zip(holders) {
            if !piece_holders.is_empty() {
                let characters = Self::of_code_points(piece[0], piece[1] - 1);
                ranges_by_holders.entry(piece_holders).or_default().extend(characters.ranges());
            }
        }

        let mut atoms = Vec::new();
        let mut atoms_of_sets = vec![Vec::new(); sets.len()];
        for (atom_holders, ranges) in ranges_by_holders {
            // A piece may consist of nothing but surrogates.
            if ranges.is_empty() {
                continue;
            }
            for set in atom_holders {
                atoms_of_sets[set].push(atoms.len());
            }
            atoms.push(Self::new(ranges));
        }
        (atoms, atoms_of_sets)
    }
}

#[cfg(feature = "regex")]
impl CharSet {
    /// The set that a regex matches, if it always matches one character.
    pub(crate) fn of_regex(regex: &str) -> Option<Self> {
        match regex_syntax::parse(regex).ok()?.into_kind() {
            HirKind::Class(Class::Unicode(class)) => Some(Self::of_class(&class)),
            HirKind::Class(Class::Bytes(class)) => class.to_unicode_class().as_ref().map(Self::of_class),
            HirKind::Literal(literal) => {
                let text = std::str::from_utf8(&literal.0).ok()?;
                text.parse::<char>().ok().map(Self::single)
            }
            _ => None,
        }
    }

    fn of_class(class: &ClassUnicode) -> Self {
        Self { ranges: class.iter().map(|range| (range.start(), range.end())).collect() }
    }

    fn to_class(&self) -> ClassUnicode {
        ClassUnicode::new(self.ranges().map(|(low, high)| ClassUnicodeRange::new(low, high)))
    }

    pub(crate) fn without(self, other: &Self) -> Self {
        let mut class = self.to_class();
        class.difference(&other.to_class());
        Self::of_class(&class)
    }

    /// The [`complement`](Self::complement), with no range that spans the surrogates. That is the form in which
    /// a class comes back from JSON, so a class that is read in this form keeps its name.
    pub(crate) fn other_characters(&self) -> Self {
        Self::of_code_points(0, u32::from(char::MAX)).without(self)
    }
}

impl fmt::Display for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // A set that reaches the last character was most likely written as `[^…]`. A class must list
        // something, so the empty set is negated too, and the set of all characters is not.
        let complement = self.complement();
        let is_empty_or_reaches_last = self.ranges().last().is_none_or(|(_, high)| high == char::MAX);
        let is_negated = is_empty_or_reaches_last && complement.ranges().next().is_some();
        let listed = if is_negated { &complement } else { self };

        f.write_str(if is_negated { "[^" } else { "[" })?;
        for (low, high) in listed.ranges() {
            write_member(f, low)?;
            // Two neighbours need no dash.
            if u32::from(high) > u32::from(low) + 1 {
                f.write_char('-')?;
            }
            if high != low {
                write_member(f, high)?;
            }
        }
        f.write_char(']')
    }
}

/// Writes one character inside a class, escaped unless it is printable ASCII with no meaning there.
fn write_member(f: &mut fmt::Formatter, c: char) -> fmt::Result {
    match c {
        '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default()),
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' | '/' => write!(f, "\\{c}"),
        ' '..='~' => f.write_char(c),
        _ => write!(f, "\\x{{{:X}}}", u32::from(c)),
    }
}

#[cfg(test)]
mod tests {
    use super::CharSet;

    #[test]
    fn code_points_that_are_no_characters_are_left_out() {
        let cases = [
            (0x61, 0x63, "[a-c]"),
            (0xD7FF, 0xDFFF, r"[\x{D7FF}]"),
            (0xD800, 0xE001, r"[\x{E000}\x{E001}]"),
            (0xD800, 0xDFFF, r"[^\x{0}-\x{10FFFF}]"),
            (0x10_FFFF, u32::MAX, r"[^\x{0}-\x{10FFFE}]"),
        ];
        for (low, high, expected) in cases {
            assert_eq!(CharSet::of_code_points(low, high).to_string(), expected);
        }
    }

    #[test]
    fn overlapping_sets_are_split_into_the_fewest_atoms() {
        let sets = [CharSet::new([('a', 'z')]), CharSet::new([('h', 'k')])];
        let (atoms, atoms_of_sets) = CharSet::partition(&sets);
        assert_eq!(atoms.iter().map(CharSet::to_string).collect::<Vec<_>>(), ["[a-gl-z]", "[h-k]"]);
        assert_eq!(atoms_of_sets, [vec![0, 1], vec![1]]);
    }
}
