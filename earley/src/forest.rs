//! Reading derivations back from a finished chart.
//!
//! The chart has no links between items, since those take cubic space. It records which rules were
//! completed over which spans, and a split is found by looking up the two halves. The completions
//! that a leap over right recursion skipped are made up only when a question reaches its top.
//!
//! All questions must be about non-empty spans that lie in some whole parse, asked from the root down.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use crate::Grammar;
use crate::grammar::Next;
use crate::leo::Link;
use crate::sets::{Item, Sets};

/// Entries grouped by the set that they belong to, and sorted within it.
#[derive(Debug)]
struct PerSet<T> {
    entries: Vec<T>,
    /// Where each set's entries begin, and where those of the last one end.
    starts: Vec<u32>,
}

impl<T> Default for PerSet<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), starts: vec![0] }
    }
}

impl<T: Ord> PerSet<T> {
    fn committed(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    fn commit(&mut self) {
        let first = self.committed();
        self.entries[first..].sort_unstable();
        self.starts.push(self.entries.len() as u32);
    }

    /// The indices of a set's entries from `low` on.
    fn from(&self, set: u32, low: &T) -> Range<usize> {
        let (start, end) = (self.starts[set as usize] as usize, self.starts[set as usize + 1] as usize);
        start + self.entries[start..end].partition_point(|entry| entry < low)..end
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.starts)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Completion {
    variable: u32,
    origin: u32,
    rule: u32,
}

/// A chain of right recursion that was skipped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Leap {
    /// The left side and the origin of the item at its top, and its dotted rule.
    top: (u32, u32),
    top_dot: u32,
    /// The index of the item at its bottom, and the set that holds it.
    bottom: u32,
    set: u32,
}

/// What a chart notes for its forest.
#[derive(Debug, Default)]
pub(crate) struct Record {
    /// The stored items as they were before any compression.
    items: Vec<Item<()>>,
    completions: PerSet<Completion>,
    leaps: PerSet<Leap>,
}

impl Record {
    pub(crate) fn complete(&mut self, variable: u32, origin: u32, rule: u32) {
        self.completions.entries.push(Completion { variable, origin, rule });
    }

    /// Notes that the item `bottom` of `set` was moved in the shape of `top`.
    pub(crate) fn leap<W>(&mut self, grammar: &Grammar, bottom: usize, set: u32, top: &Item<W>) {
        if self.items[bottom].key() != top.key() {
            let (top, top_dot) = ((grammar.lhs(top.dot), top.origin), top.dot);
            self.leaps.entries.push(Leap { top, top_dot, bottom: bottom as u32, set });
        }
    }

    pub(crate) fn commit<W>(&mut self, items: &[Item<W>]) {
        let bare =
            |item: &Item<W>| Item { symbol: item.symbol, origin: item.origin, dot: item.dot, weight: () };
        self.items.extend(items.iter().map(bare));
        self.completions.commit();
        self.leaps.commit();
    }

    pub(crate) fn roll_back(&mut self) {
        self.completions.entries.truncate(self.completions.committed());
        self.leaps.entries.truncate(self.leaps.committed());
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.items) + self.completions.bytes() + self.leaps.bytes()
    }

    pub(crate) fn into_forest<W>(self, grammar: Arc<Grammar>, sets: &Sets<W>) -> Forest {
        let sets = Sets { sets: sets.sets.clone(), items: self.items, predictions: sets.predictions.clone() };
        Forest { grammar, sets, completions: self.completions, leaps: self.leaps, unfolded: BTreeSet::new() }
    }
}

/// Every derivation of an accepted input.
#[derive(Debug)]
pub struct Forest {
    grammar: Arc<Grammar>,
    sets: Sets<()>,
    completions: PerSet<Completion>,
    leaps: PerSet<Leap>,
    /// The skipped moves made up so far, as (end, origin, dotted rule before the move, split).
    unfolded: BTreeSet<(u32, u32, u32, u32)>,
}

impl Forest {
    /// Appends, in rising order, the rules by which the symbol `variable` derives `span`.
    pub fn rules(&mut self, variable: u32, span: Range<u32>, rules: &mut Vec<u32>) {
        let Range { start, end } = span;
        for index in self.leaps.from(end, &Leap { top: (variable, start), ..Leap::default() }) {
            match self.leaps.entries[index] {
                leap if leap.top == (variable, start) => self.unfold(leap, end),
                _ => break,
            }
        }
        let recorded = self.completed(variable, start, end).take_while(|found| found.origin == start);
        rules.extend(recorded.map(|found| found.rule));
        for &(.., dot, _) in self.unfolded.range((end, start, 0, 0)..(end, start + 1, 0, 0)) {
            if self.grammar.lhs(dot) == variable {
                rules.push(self.grammar.dots[dot as usize].rule);
            }
        }
        rules.sort_unstable();
        rules.dedup();
    }

    /// Given that a rule derives `span` up to and with the variable at `position`, appends in rising
    /// order each place at which that variable can begin.
    pub fn splits(&self, rule: u32, position: u32, span: Range<u32>, splits: &mut Vec<u32>) {
        let Range { start, end } = span;
        let first_dot = self.grammar.rules.first_dot(rule);
        let dot = first_dot + position;
        let at = self.grammar.dots[dot as usize];
        if !self.grammar.properties.solid[at.symbol as usize] {
            return splits.push(end);
        }
        let before = &self.grammar.dots[first_dot as usize..dot as usize];
        let reaches = |split: u32| match split == start {
            true => before.iter().all(|dot| dot.next == Next::Nullable),
            false => {
                let items = &self.sets.items[self.sets.range(split)];
                items.binary_search_by_key(&(at.symbol, start, dot), Item::key).is_ok()
            }
        };
        let origins = self.completed(at.symbol, start, end).map(|found| found.origin);
        splits.extend(
            origins.chain((at.next == Next::Nullable).then_some(end)).filter(|&split| reaches(split)),
        );
        splits
            .extend(self.unfolded.range((end, start, dot, 0)..(end, start, dot + 1, 0)).map(|entry| entry.3));
        splits.sort_unstable();
        splits.dedup();
    }

    /// The recorded completions of `variable` that end at `end` and begin at `start` or later.
    fn completed(&self, variable: u32, start: u32, end: u32) -> impl Iterator<Item = &Completion> {
        let range = self.completions.from(end, &Completion { variable, origin: start, rule: 0 });
        self.completions.entries[range].iter().take_while(move |found| found.variable == variable)
    }

    /// Climbs the chain of a leap, and notes each move up to its top or to one already noted.
    fn unfold(&mut self, leap: Leap, end: u32) {
        let (mut link, mut split) = (Some(Link::Stored(leap.bottom as usize)), leap.set);
        while let Some(found) = link {
            let (dot, origin) = match found {
                Link::Stored(index) => (self.sets.items[index].dot, self.sets.items[index].origin),
                Link::Predicted(dot) => (dot, split),
            };
            let is_top = (dot, origin) == (leap.top_dot, leap.top.1);
            if !self.unfolded.insert((end, origin, dot, split)) || is_top {
                return;
            }
            (link, split) = (self.sets.link(&self.grammar, origin, self.grammar.lhs(dot)), origin);
        }
    }
}
