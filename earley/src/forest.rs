//! Reading derivations back from a finished chart.
//!
//! The chart has no links between items, since those take cubic space. It records which rules were
//! completed over which spans, and a split is found by looking up its two halves: `A → α B` over
//! `i..j` has a split at `k` exactly if `B` was completed over `k..j`, and the item `A → α • B` with the
//! origin `i` is in the set `k`.
//!
//! For `E → E + E | a` on `a+a+a`, the last `E` of the root was completed over `2..5` and `4..5`. The
//! sets 2 and 4 both hold `E → E + • E` with the origin 0, so 2 and 4 are the splits.
//!
//! The completions that a leap over right recursion skipped are not in the record. They are
//! reconstructed when a question reaches the top of their chain, which is the only way down to them.
//! So all questions must be about non-empty spans that lie in some whole tree, asked from the root down.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use crate::grammar::{AfterDot, Grammar};
use crate::leo::ChainLink;
use crate::record::{CompletedRule, ForestRecord, Leap, PerSet};
use crate::sets::{FinishedSets, WaitingItem};

/// A move that a leap skipped: the item (`dot`, `origin`) went over its variable, from `split` to `end`.
/// The order of the fields keeps the moves of one span together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct SkippedMove {
    end: u32,
    origin: u32,
    dot: u32,
    split: u32,
}

/// Every derivation of an accepted input.
#[derive(Debug)]
pub struct Forest {
    grammar: Arc<Grammar>,
    /// The sets, with their chains of right recursion uncompressed.
    sets: FinishedSets<()>,
    completions: PerSet<CompletedRule>,
    leaps: PerSet<Leap>,
    /// The skipped moves that have been reconstructed so far.
    skipped: BTreeSet<SkippedMove>,
}

impl Forest {
    pub(crate) fn new<W>(grammar: Arc<Grammar>, sets: &FinishedSets<W>, record: ForestRecord) -> Self {
        let ForestRecord { items, completions, leaps } = record;
        let sets =
            FinishedSets { headers: sets.headers.clone(), items, predictions: sets.predictions.clone() };
        Self { grammar, sets, completions, leaps, skipped: BTreeSet::new() }
    }

    /// Puts into the empty list `rules`, in rising order, the rules by which the symbol `variable`
    /// derives `span`.
    pub fn rules(&mut self, variable: u32, span: Range<u32>, rules: &mut Vec<u32>) {
        let Range { start, end } = span;
        self.unfold_leaps_to(variable, start, end);

        let completions = self.completions_from(variable, start, end).iter();
        let recorded = completions.take_while(|found| found.variable == variable && found.origin == start);
        rules.extend(recorded.map(|found| found.rule));

        // A skipped move is over the tail of a rule, so it completes that rule.
        let first = SkippedMove { end, origin: start, dot: 0, split: 0 };
        for skipped in self.skipped.range(first..SkippedMove { origin: start + 1, ..first }) {
            if self.grammar.lhs(skipped.dot) == variable {
                rules.push(self.grammar.dots[skipped.dot as usize].rule);
            }
        }
        rules.sort_unstable();
        rules.dedup();
    }

    /// Puts into the empty list `splits`, in rising order, each place at which the variable at `position`
    /// of `rule` can begin. The rule, up to and including that variable, must derive `span`.
    pub fn splits(&self, rule: u32, position: u32, span: Range<u32>, splits: &mut Vec<u32>) {
        let Range { start, end } = span;
        let first_dot = self.grammar.rules.first_dot(rule);
        let dot = first_dot + position;
        let entry = self.grammar.dots[dot as usize];
        if !self.grammar.facts.derives_nonempty[entry.symbol as usize] {
            splits.push(end);
            return;
        }

        // Whether the symbols before the variable derive `start..split`.
        let before = &self.grammar.dots[first_dot as usize..dot as usize];
        let left_half_fits = |split: u32| {
            if split == start {
                // Such an item is predicted and not stored.
                before.iter().all(|earlier| earlier.next == AfterDot::Nullable)
            } else {
                let items = &self.sets.items[self.sets.range(split)];
                items.binary_search_by_key(&(entry.symbol, start, dot), WaitingItem::key).is_ok()
            }
        };
        let mut rest = self.completions_from(entry.symbol, start, end);
        while let Some(found) = rest.first()
            && found.variable == entry.symbol
        {
            if left_half_fits(found.origin) {
                splits.push(found.origin);
            }
            rest = after_first_span(rest);
        }
        // Empty spans are never completed, so the record does not have this split.
        if entry.next == AfterDot::Nullable && left_half_fits(end) {
            splits.push(end);
        }

        let first = SkippedMove { end, origin: start, dot, split: 0 };
        let skipped = self.skipped.range(first..SkippedMove { dot: dot + 1, ..first });
        splits.extend(skipped.map(|skipped| skipped.split));
        splits.sort_unstable();
        splits.dedup();
    }

    /// The recorded completions that end at `end`: those of `variable` that begin at `start` or later, and then
    /// those of later variables.
    fn completions_from(&self, variable: u32, start: u32, end: u32) -> &[CompletedRule] {
        let range = self.completions.at_least(end, &CompletedRule { variable, origin: start, rule: 0 });
        &self.completions.entries[range]
    }

    /// Reconstructs the moves of each chain whose top completed `variable` over `start..end`.
    fn unfold_leaps_to(&mut self, variable: u32, start: u32, end: u32) {
        let first = Leap { top_lhs: variable, top_origin: start, ..Leap::default() };
        for index in self.leaps.at_least(end, &first) {
            let leap = self.leaps.entries[index];
            if leap.top_lhs != variable || leap.top_origin != start {
                break;
            }
            self.unfold(leap, end);
        }
    }

    /// Climbs the chain of a leap from its bottom, and notes each move.
    fn unfold(&mut self, leap: Leap, end: u32) {
        let mut next_link = Some(ChainLink::Stored(leap.bottom as usize));
        let mut split = leap.bottom_set;
        while let Some(link) = next_link {
            let skipped = match link {
                ChainLink::Stored(index) => {
                    let item = &self.sets.items[index];
                    SkippedMove { end, origin: item.origin, dot: item.dot, split }
                }
                ChainLink::Predicted(dot) => SkippedMove { end, origin: split, dot, split },
            };
            // If this move is known, so are all above it.
            let is_new = self.skipped.insert(skipped);
            let is_top = skipped.dot == leap.top_dot && skipped.origin == leap.top_origin;
            if !is_new || is_top {
                return;
            }
            next_link = self.sets.link(&self.grammar, skipped.origin, self.grammar.lhs(skipped.dot));
            split = skipped.origin;
        }
    }
}

/// Skips the first of some sorted completions, and all others of its variable and origin. In a treebank's grammar,
/// hundreds of rules can complete one variable over one span.
fn after_first_span(completions: &[CompletedRule]) -> &[CompletedRule] {
    let first = completions[0];
    let is_alike = |other: &CompletedRule| other.variable == first.variable && other.origin == first.origin;
    let rest = &completions[1..];
    // Most spans have one rule, and need no search.
    if rest.first().is_some_and(is_alike) { &rest[rest.partition_point(is_alike)..] } else { rest }
}
