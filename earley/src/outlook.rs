//! What can come next: all the terminals at once, for messages and for error recovery.
//!
//! The builder makes a set only for one known token, so asking it about every terminal would build one set for
//! each. Here the set is closed once, without lookahead, and is not kept. After `a+a` under `E → E + E | a`:
//!
//! ```text
//! took the last token    E → a •, 2
//! enter by completion    E → E • + E, 2     E → E + E •, 0     E → E • + E, 0     accept → E • $, 0
//! so these can come      +  $
//! ```
//!
//! The answer is exact, because the grammar begins no rule that derives no sentence.
//!
//! Cost: that of one set without lookahead, and one look at each terminal's corners.

use rustc_hash::FxHashSet;

use crate::builder::SetBuilder;
use crate::grammar::{AfterDot, Grammar};
use crate::prediction::PredictionId;

/// Looking at the corners of this many terminals takes about as long as moving one item.
const TERMINALS_PER_MOVE: u32 = 4;

/// What can follow the tokens that a chart has taken.
#[derive(Debug)]
pub struct Outlook {
    /// The terminals that the chart would take, in rising order and without the end marker.
    pub terminals: Vec<u32>,
    /// Whether the tokens are a sentence.
    pub could_end: bool,
    pub(crate) predicted: PredictionId,
}

/// An item without a weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BareItem {
    pub(crate) dot: u32,
    pub(crate) origin: u32,
}

impl SetBuilder<()> {
    pub(crate) fn outlook(&mut self, grammar: &Grammar) -> Outlook {
        let mut is_awaited = vec![false; grammar.rules.terminals as usize];
        let mut predicted = PredictionId::NOTHING;
        let mut entered = FxHashSet::default();
        let mut completed = FxHashSet::default();
        let mut pending = self.scanned_items();
        while let Some(item) = pending.pop() {
            self.work += 1;
            if !entered.insert(item) {
                continue;
            }
            let entry = grammar.dots[item.dot as usize];
            match entry.next {
                AfterDot::Terminal => is_awaited[entry.symbol as usize] = true,
                AfterDot::Variable | AfterDot::Nullable => {
                    predicted = self.sets.predictions.with(grammar, predicted, entry.symbol);
                    if entry.next == AfterDot::Nullable {
                        pending.push(BareItem { dot: item.dot + 1, ..item });
                    }
                }
                AfterDot::End => {
                    if completed.insert((entry.symbol, item.origin)) {
                        self.move_over(grammar, entry.symbol, item.origin, &mut pending);
                    }
                }
            }
        }

        let mut terminals = Vec::new();
        for terminal in 0..grammar.end() {
            let mut corners = grammar.corners.get(terminal).iter();
            if is_awaited[terminal as usize]
                || corners.any(|corner| self.sets.predictions.contains(predicted, corner.lhs))
            {
                terminals.push(terminal);
            }
        }
        self.work += u64::from(grammar.end() / TERMINALS_PER_MOVE);
        Outlook { terminals, could_end: is_awaited[grammar.end() as usize], predicted }
    }

    /// The items that took the last token.
    pub(crate) fn scanned_items(&self) -> Vec<BareItem> {
        self.scanned.iter().map(|item| BareItem { dot: item.dot, origin: item.origin }).collect()
    }

    /// Adds to `moved` each item that waits for `variable` in the set `origin`, with its dot moved over it.
    pub(crate) fn move_over(
        &mut self,
        grammar: &Grammar,
        variable: u32,
        origin: u32,
        moved: &mut Vec<BareItem>,
    ) {
        if grammar.facts.tails.cyclic[variable as usize] {
            self.shorten_chain(grammar, variable, origin);
        }
        for item in &self.sets.items[self.sets.waiting(origin, variable)] {
            moved.push(BareItem { dot: item.dot + 1, origin: item.origin });
        }
        for corner in self.sets.predicted(grammar, origin, variable) {
            moved.push(BareItem { dot: corner.dot + 1, origin });
        }
    }
}
