//! Rows of bits in one allocation. A row is a slice of machine words, so a union takes a word at a time.
//!
//! Single bits are read and written through `bitvec`'s view of the words. Unions use the words themselves,
//! which is many times faster.

use bitvec::prelude::*;

use super::graph::Components;
use crate::base::{Meter, Result, sort_by_number};

const WORD_BITS: usize = usize::BITS as usize;

/// An analysis holds several matrices at once, so one of them may take only this part of the memory.
const MATRICES_AT_ONCE: usize = 4;

/// The set bits of a row, in rising order.
pub(crate) fn ones(row: &[usize]) -> impl Iterator<Item = usize> + Clone {
    row.view_bits::<Lsb0>().iter_ones()
}

pub(crate) fn has_bit(row: &[usize], column: usize) -> bool {
    row.view_bits::<Lsb0>()[column]
}

pub(super) fn set_bit(row: &mut [usize], column: usize) {
    row.view_bits_mut::<Lsb0>().set(column, true);
}

/// A matrix of bits, in which each row is a set of columns.
#[derive(Clone, Debug)]
pub(crate) struct BitMatrix {
    words: Vec<usize>,
    row_words: usize,
    rows: usize,
}

impl BitMatrix {
    /// A matrix of zeros, if the budget has room for it.
    pub(crate) fn new(rows: usize, columns: usize, meter: &Meter) -> Result<Self> {
        let row_words = columns.div_ceil(WORD_BITS);
        let words = rows.saturating_mul(row_words);
        meter.check("analyzing this grammar", words.saturating_mul(MATRICES_AT_ONCE * size_of::<usize>()))?;
        Ok(Self { words: vec![0; words], row_words, rows })
    }

    pub(crate) fn row(&self, row: usize) -> &[usize] {
        &self.words[row * self.row_words..][..self.row_words]
    }

    fn row_mut(&mut self, row: usize) -> &mut [usize] {
        &mut self.words[row * self.row_words..][..self.row_words]
    }

    pub(crate) fn contains(&self, row: usize, column: usize) -> bool {
        has_bit(self.row(row), column)
    }

    pub(crate) fn insert(&mut self, row: usize, column: usize) {
        set_bit(self.row_mut(row), column);
    }

    /// Adds the bits of a row of another matrix, which must not be wider than this one.
    pub(crate) fn add(&mut self, row: usize, other: &[usize]) {
        debug_assert!(other.len() <= self.row_words);
        for (word, other) in self.row_mut(row).iter_mut().zip(other) {
            *word |= other;
        }
    }

    /// Adds the bits of the row `source` to the row `target`.
    fn add_own(&mut self, target: usize, source: usize) {
        for word in 0..self.row_words {
            self.words[target * self.row_words + word] |= self.words[source * self.row_words + word];
        }
    }

    /// Adds to each row all the rows that it reaches along `edges`, each of which is (from, to).
    ///
    /// The rows of a strongly connected component reach each other, and so end up equal. Each component
    /// is handled once, after all those that it reaches, so the cost is one union for each edge and row.
    /// This is DeRemer and Pennello's "digraph" algorithm, without its recursion.
    pub(crate) fn close(&mut self, mut edges: Vec<(u32, u32)>) {
        let components = Components::new(self.rows, &edges);
        let component_of = |&(from, _): &(u32, u32)| components.index(from as usize);
        sort_by_number(&mut edges, |edge| component_of(edge) as u32);
        for edges in edges.chunk_by(|a, b| component_of(a) == component_of(b)) {
            let (some_member, _) = edges[0];
            let members = components.around(some_member as usize);
            // The first member collects the union. In a cycle, each member is the target of some edge.
            let collector = members[0];
            for &(_, to) in edges {
                self.add_own(collector, to as usize);
            }
            for &member in &members[1..] {
                self.add_own(member, collector);
            }
        }
    }
}

/// Rows of bits of which many are equal, so that each different row is stored once.
#[derive(Debug)]
pub(crate) struct SharedRows {
    pub(super) distinct: BitMatrix,
    /// For each row, its number in `distinct`.
    pub(super) numbers: Vec<u32>,
}

impl SharedRows {
    pub(crate) fn row(&self, row: usize) -> &[usize] {
        self.distinct.row(self.numbers[row] as usize)
    }

    pub(crate) fn contains(&self, row: usize, column: usize) -> bool {
        has_bit(self.row(row), column)
    }
}
