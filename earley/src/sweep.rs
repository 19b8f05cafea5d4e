//! Frees the counts of stored items that can never move again.
//!
//! With `S → S X | X` and `X → a | a a`, the counts of the prefixes are the Fibonacci numbers. They have no
//! common factors, so storing them all takes quadratic memory. But only the last two can still be used.
//!
//! A stored item moves only when the variable that it waits for is completed from its set. Call a variable
//! *open* in a set if that may still happen. The left side of each item that took the last token is open in its
//! origin. And if a variable is open in a set, then so is the left side of each item, stored or predicted,
//! that waits for it there, in that item's origin. Nothing else is, since every later item comes from those.
//!
//! Cost: one look at each stored item, and a hash for each that can still move. The ledger asks for a sweep
//! only when the counts have grown by as much memory as the chart takes, which pays for it.

use bitvec::prelude::*;
use rustc_hash::FxHashSet;

use crate::grammar::Grammar;
use crate::sets::FinishedSets;
use crate::weight::Weight;

/// A variable that may still be completed from the set `origin`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct OpenVariable {
    pub(crate) variable: u32,
    pub(crate) origin: u32,
}

impl<W: Weight> FinishedSets<W> {
    /// Frees the weights that completing the `pending` variables can never lead to. Returns the
    /// [heap bytes](Weight::heap_bytes) of the others.
    pub(crate) fn sweep(&mut self, grammar: &Grammar, mut pending: Vec<OpenVariable>) -> usize {
        let mut can_move = bitvec![0; self.items.len()];
        let mut seen = FxHashSet::default();
        while let Some(open) = pending.pop() {
            if !seen.insert(open) {
                continue;
            }
            for index in self.waiting(open.origin, open.variable) {
                can_move.set(index, true);
                let item = &self.items[index];
                pending.push(OpenVariable { variable: grammar.lhs(item.dot), origin: item.origin });
            }
            for corner in self.predicted(grammar, open.origin, open.variable) {
                pending.push(OpenVariable { variable: corner.lhs, origin: open.origin });
            }
        }

        for index in can_move.iter_zeros() {
            self.items[index].weight = W::ONE;
        }
        can_move.iter_ones().map(|index| self.items[index].weight.heap_bytes()).sum()
    }
}
