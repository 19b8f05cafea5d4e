//! Rows of bits in one allocation. Unions run on the raw words, where they are many times faster.

use bitvec::prelude::*;

use super::Components;
use crate::base::{Meter, Result};

#[derive(Clone, Debug)]
pub(crate) struct BitMatrix {
    bits: BitVec<u64, Lsb0>,
    /// The number of words in a row.
    width: usize,
    rows: usize,
}

/// The set bits of a row, in rising order.
pub(crate) fn ones(row: &[u64]) -> impl Iterator<Item = usize> + Clone {
    row.view_bits::<Lsb0>().iter_ones()
}

impl BitMatrix {
    pub(crate) fn new(rows: usize, columns: usize, meter: &Meter) -> Result<Self> {
        let width = columns.div_ceil(64);
        meter.check("analyzing this grammar", 4 * 8 * rows * width)?;
        Ok(Self { bits: BitVec::from_vec(vec![0; rows * width]), width, rows })
    }

    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.bits.as_raw_slice()[row * self.width..][..self.width]
    }

    pub(crate) fn contains(&self, row: usize, column: usize) -> bool {
        self.bits[64 * row * self.width + column]
    }

    pub(crate) fn insert(&mut self, row: usize, column: usize) {
        self.bits.as_raw_mut_slice()[row * self.width + column / 64] |= 1 << (column % 64);
    }

    /// Adds the bits of a row of another matrix of the same width.
    pub(crate) fn add(&mut self, row: usize, other: &[u64]) {
        for (word, other) in self.bits.as_raw_mut_slice()[row * self.width..].iter_mut().zip(other) {
            *word |= other;
        }
    }

    fn add_own(&mut self, row: usize, other: usize) {
        let words = self.bits.as_raw_mut_slice();
        for word in 0..self.width {
            words[row * self.width + word] |= words[other * self.width + word];
        }
    }

    /// Adds to each row those that it reaches, in one union for each edge (DeRemer and Pennello's "digraph").
    pub(crate) fn close(&mut self, mut edges: Vec<(u32, u32)>) {
        let components = Components::new(self.rows, &edges);
        edges.sort_unstable_by_key(|&(from, _)| components.index(from as usize));
        for edges in edges.chunk_by(|a, b| components.index(a.0 as usize) == components.index(b.0 as usize)) {
            let members = components.around(edges[0].0 as usize);
            edges.iter().for_each(|&(_, to)| self.add_own(members[0], to as usize));
            members[1..].iter().for_each(|&member| self.add_own(member, members[0]));
        }
    }
}
