//! The finished Earley sets, in flat arrays.
//!
//! A set keeps only what a later completion can need: the items that began in an earlier set and
//! wait for a variable, sorted by that variable, and the row of its predictions.

use std::ops::Range;

use crate::Grammar;
use crate::grammar::Corner;
use crate::prediction::{Predicted, Predictions};

/// A dotted rule that began at `origin`.
#[derive(Clone, Debug)]
pub(crate) struct Item<W> {
    /// The variable that the item waits for.
    pub(crate) symbol: u32,
    pub(crate) origin: u32,
    pub(crate) dot: u32,
    pub(crate) weight: W,
}

impl<W> Item<W> {
    pub(crate) fn key(&self) -> (u32, u32, u32) {
        (self.symbol, self.origin, self.dot)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Set {
    /// Where its items end in `Sets::items`. They begin where those of the set before it end.
    end: u32,
    pub(crate) predicted: Predicted,
}

#[derive(Debug)]
pub(crate) struct Sets<W> {
    pub(crate) sets: Vec<Set>,
    /// The items of the finished sets, then those of the set being built.
    pub(crate) items: Vec<Item<W>>,
    pub(crate) predictions: Predictions,
}

impl<W> Sets<W> {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self { sets: Vec::new(), items: Vec::new(), predictions: Predictions::new(grammar) }
    }

    /// Makes a set of the items from `first` on.
    #[inline]
    pub(crate) fn finish(&mut self, grammar: &Grammar, first: usize) -> Predicted {
        let items = &mut self.items[first..];
        if items.len() > 1 {
            items.sort_unstable_by_key(Item::key);
        }
        let predict = |row, item: &Item<W>| self.predictions.with(grammar, row, item.symbol);
        let predicted = items.iter().fold(Predicted::NOTHING, predict);
        self.sets.push(Set { end: self.items.len() as u32, predicted });
        predicted
    }

    pub(crate) fn range(&self, set: u32) -> Range<usize> {
        let first = (set as usize).checked_sub(1).map_or(0, |before| self.sets[before].end);
        first as usize..self.sets[set as usize].end as usize
    }

    /// The indices of the stored items of a set that wait for `variable`.
    #[inline]
    pub(crate) fn waiting(&self, set: u32, variable: u32) -> Range<usize> {
        let all = self.range(set);
        let items = &self.items[all.clone()];
        let skipped = match items.len() {
            0..=8 => items.iter().take_while(|item| item.symbol < variable).count(),
            _ => items.partition_point(|item| item.symbol < variable),
        };
        let found = items[skipped..].iter().take_while(|item| item.symbol == variable).count();
        all.start + skipped..all.start + skipped + found
    }

    /// The predicted items of a set that wait for `symbol`.
    pub(crate) fn predicted<'a>(
        &'a self,
        grammar: &'a Grammar,
        set: u32,
        symbol: u32,
    ) -> impl Iterator<Item = &'a Corner> {
        let row = self.sets[set as usize].predicted;
        grammar.corners.get(symbol).iter().filter(move |corner| self.predictions.contains(row, corner.lhs))
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.sets) + size_of_val(&*self.items) + self.predictions.bytes()
    }
}
