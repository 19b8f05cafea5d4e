//! The finished Earley sets, in flat arrays.
//!
//! A set keeps only what a later completion can need, which is the items that wait for a variable.
//! Those that began in an earlier set are *stored*, sorted by that variable. Those that begin in the set
//! itself are *predicted*, and follow from its row of predictions and the grammar's left corners.

use std::ops::Range;

use crate::grammar::{CornerPlace, Grammar};
use crate::prediction::{PredictionId, Predictions};

/// In a set of up to this many items, a scan is faster than a binary search.
const MAX_SCANNED_ITEMS: usize = 8;

/// A dotted rule that began in the set `origin` and waits for a variable.
#[derive(Clone, Debug)]
pub(crate) struct WaitingItem<W> {
    /// The variable that the item waits for. It stays when the `leo` module overwrites the other fields.
    pub(crate) symbol: u32,
    pub(crate) origin: u32,
    pub(crate) dot: u32,
    /// The derivations of the symbols before the dot.
    pub(crate) weight: W,
}

impl<W> WaitingItem<W> {
    /// What the items of a set are sorted by.
    pub(crate) fn key(&self) -> (u32, u32, u32) {
        (self.symbol, self.origin, self.dot)
    }

    pub(crate) fn without_weight(&self) -> WaitingItem<()> {
        WaitingItem { symbol: self.symbol, origin: self.origin, dot: self.dot, weight: () }
    }
}

/// One finished set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SetHeader {
    /// Where its items end in [`FinishedSets::items`]. They begin where those of the set before it end.
    items_end: u32,
    pub(crate) predicted: PredictionId,
}

/// All finished sets. Set `i` stands before the token `i`.
#[derive(Debug)]
pub(crate) struct FinishedSets<W> {
    pub(crate) headers: Vec<SetHeader>,
    /// The stored items of the finished sets, and then those of the set that is being built.
    pub(crate) items: Vec<WaitingItem<W>>,
    pub(crate) predictions: Predictions,
}

impl<W> FinishedSets<W> {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self { headers: Vec::new(), items: Vec::new(), predictions: Predictions::new(grammar) }
    }

    /// Makes a set of the items from `first_item` on, and returns what they predict.
    #[inline]
    pub(crate) fn finish(&mut self, grammar: &Grammar, first_item: usize) -> PredictionId {
        let items = &mut self.items[first_item..];
        if items.len() > 1 {
            items.sort_unstable_by_key(WaitingItem::key);
        }
        let mut predicted = PredictionId::NOTHING;
        for item in &*items {
            predicted = self.predictions.with(grammar, predicted, item.symbol);
        }
        self.headers.push(SetHeader { items_end: self.items.len() as u32, predicted });
        predicted
    }

    /// The indices of all stored items of a set.
    pub(crate) fn range(&self, set: u32) -> Range<usize> {
        let set = set as usize;
        let start = if set == 0 { 0 } else { self.headers[set - 1].items_end };
        start as usize..self.headers[set].items_end as usize
    }

    /// The indices of the stored items of a set that wait for `variable`.
    #[inline]
    pub(crate) fn waiting(&self, set: u32, variable: u32) -> Range<usize> {
        let all = self.range(set);
        let items = &self.items[all.clone()];
        let skipped = if items.len() <= MAX_SCANNED_ITEMS {
            items.iter().take_while(|item| item.symbol < variable).count()
        } else {
            items.partition_point(|item| item.symbol < variable)
        };
        let found = items[skipped..].iter().take_while(|item| item.symbol == variable).count();
        let first = all.start + skipped;
        first..first + found
    }

    /// A range of stored items with all those of a set that wait for `variable`, and perhaps a few others.
    /// In a small set, skipping the others is faster than finding where the right ones begin and end.
    #[inline]
    pub(crate) fn perhaps_waiting(&self, set: u32, variable: u32) -> Range<usize> {
        let all = self.range(set);
        if all.len() <= MAX_SCANNED_ITEMS { all } else { self.waiting(set, variable) }
    }

    /// The predicted items of a set that wait for `symbol`.
    pub(crate) fn predicted<'a>(
        &'a self,
        grammar: &'a Grammar,
        set: u32,
        symbol: u32,
    ) -> impl Iterator<Item = &'a CornerPlace> {
        let row = self.headers[set as usize].predicted;
        grammar.corners.get(symbol).iter().filter(move |corner| self.predictions.contains(row, corner.lhs))
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.headers) + size_of_val(&*self.items) + self.predictions.bytes()
    }
}
