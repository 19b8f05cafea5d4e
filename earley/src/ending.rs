//! A shortest way to end the input: the fewest terminals after which it is a sentence.
//!
//! To end the input is to finish an item that took the last token, then an item that waited for its left side,
//! and so on out to the accepting rule. So an ending is a path through *goals*, each a variable with an origin.
//! A step costs the length of a shortest sentence of the rest of its rule, and Dijkstra's algorithm finds the
//! cheapest path. After `(a+` under `E → E + T | T` and `T → ( E ) | a`:
//!
//! ```text
//! item                 rest    goal         length so far
//! E → E + • T, 1       T       E, 1         1
//! T → ( E • ), 0       )       T, 0         2
//! E → T •, 0                   E, 0         2
//! accept → E • $, 0            accept, 0    2
//! ```
//!
//! Cost: each stored item is moved at most once, with one operation on a heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::builder::SetBuilder;
use crate::grammar::{AfterDot, Grammar};
use crate::outlook::BareItem;

/// One step of an ending: the rest of a rule that has been begun.
#[derive(Debug)]
pub struct RuleRest {
    /// The number of tokens before the rule's beginning.
    pub origin: u32,
    /// The symbols after the dot, without the end marker.
    pub symbols: Vec<u32>,
}

/// A path that ends with finishing `item`. The shortest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EndingOffer {
    length: usize,
    item: BareItem,
    /// The index of the accepted offer that this one goes on from.
    previous: Option<usize>,
}

impl SetBuilder<()> {
    /// See [`Chart::ending`](crate::Chart::ending).
    pub(crate) fn ending(
        &mut self,
        grammar: &Grammar,
        lengths: &[usize],
        max_length: usize,
    ) -> Vec<RuleRest> {
        let accept = grammar.lhs(grammar.accept_dot);
        let mut offers = BinaryHeap::new();
        let mut accepted: Vec<EndingOffer> = Vec::new();
        let mut reached_goals = FxHashSet::default();
        // The index in `accepted` of the offer that leads furthest out.
        let mut outermost: Option<usize> = None;

        let mut moved = self.scanned_items();
        loop {
            // Offer the items that the latest goal has moved.
            let length_so_far = accepted.last().map_or(0, |offer| offer.length);
            let previous = accepted.len().checked_sub(1);
            for item in moved.drain(..) {
                self.work += 1;
                let mut length = length_so_far;
                for symbol in rest_of_rule(grammar, item.dot) {
                    length = length.saturating_add(lengths[symbol as usize]);
                }
                if length <= max_length {
                    offers.push(Reverse(EndingOffer { length, item, previous }));
                }
            }

            // No later offer can be shorter, so the first one for a goal is the best.
            let Some(Reverse(offer)) = offers.pop() else { break };
            let variable = grammar.lhs(offer.item.dot);
            let origin = offer.item.origin;
            if !reached_goals.insert((variable, origin)) {
                continue;
            }
            if variable == accept || outermost.is_none_or(|index| origin < accepted[index].item.origin) {
                outermost = Some(accepted.len());
            }
            accepted.push(offer);
            if variable == accept {
                break;
            }
            self.move_over(grammar, variable, origin, &mut moved);
        }

        let mut path = Vec::new();
        let mut next = outermost;
        while let Some(index) = next {
            let EndingOffer { item, previous, .. } = accepted[index];
            path.push(RuleRest { origin: item.origin, symbols: rest_of_rule(grammar, item.dot).collect() });
            next = previous;
        }
        path.reverse();
        path
    }
}

/// The symbols after a dot, without the end marker.
fn rest_of_rule(grammar: &Grammar, dot: u32) -> impl Iterator<Item = u32> {
    let entries = grammar.dots[dot as usize..].iter().take_while(|entry| entry.next != AfterDot::End);
    entries.map(|entry| entry.symbol).filter(|&symbol| symbol != grammar.end())
}
