//! Right recursion in linear time.
//!
//! When only one item of a set waits for a variable, and nothing but ε follows in its rule, then
//! completing the variable can only complete that rule in turn, and so on up a chain. Leo memoizes
//! the top of each chain in an item of a new kind. Here the waiting item itself is overwritten with
//! the top, as a union-find compresses a path, and its weight takes in all that was skipped.

use crate::ledger::Ledger;
use crate::sets::Sets;
use crate::{Grammar, Weight};

/// The only item of a set that waits for some variable.
pub(crate) enum Link {
    /// A stored item, by index.
    Stored(usize),
    /// A predicted item, by dotted rule.
    Predicted(u32),
}

impl<W: Weight> Sets<W> {
    /// The next link of the chain that completing `variable` from `set` would climb, if there is one.
    #[inline]
    pub(crate) fn link(&self, grammar: &Grammar, set: u32, variable: u32) -> Option<Link> {
        let is_tail = |dot: u32| grammar.dots[dot as usize].is_tail;
        let stored = self.waiting(set, variable);
        let mut predicted = self.predicted(grammar, set, variable);
        let link = match stored.len() {
            0 => Link::Predicted(predicted.next().filter(|corner| is_tail(corner.dot))?.dot),
            1 if is_tail(self.items[stored.start].dot) => Link::Stored(stored.start),
            _ => return None,
        };
        predicted.next().is_none().then_some(link)
    }

    /// Overwrites the stored link `bottom`, and each one above it, with the top of their chain.
    pub(crate) fn compress(
        &mut self,
        grammar: &Grammar,
        bottom: usize,
        path: &mut Vec<(usize, W)>,
        ledger: &mut Ledger,
    ) {
        let mut top = bottom;
        'climb: loop {
            let (mut dot, origin) = (self.items[top].dot, self.items[top].origin);
            let mut skipped: W = grammar.empty_after(dot, ledger);
            // This ends: a cycle of predicted links is entered somewhere, and two items wait there.
            loop {
                match self.link(grammar, origin, grammar.lhs(dot)) {
                    None => break 'climb,
                    Some(Link::Stored(above)) => {
                        break path.push((std::mem::replace(&mut top, above), skipped));
                    }
                    Some(Link::Predicted(above)) => dot = above,
                }
                let around =
                    grammar.empty_before::<W>(dot, ledger).times(&grammar.empty_after(dot, ledger), ledger);
                skipped = skipped.times(&around, ledger);
            }
        }
        while let Some((index, skipped)) = path.pop() {
            let above = self.items[top].clone();
            let item = &mut self.items[index];
            item.weight = item.weight.times(&skipped, ledger).times(&above.weight, ledger);
            (item.dot, item.origin) = (above.dot, above.origin);
            top = index;
        }
    }
}
