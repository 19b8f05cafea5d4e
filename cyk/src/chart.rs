//! The chart: for each variable and start, one bit row of the places where the variable can end.
//!
//! Invariant: bit `j` of the row of `A` at `i` is set exactly when `A ⇒* w[i..j]`. Only the words
//! between a row's first and last set bit are stored, and a variable that spans nothing has no rows,
//! so memory follows the chart's content and not n² · |N|.

use bitvec::prelude::*;
use bumpalo::Bump;
use pulp::Arch;
use self_cell::self_cell;

use crate::{Grammar, Number, Watch, count, fill};

/// The memory of a chart. Handing it from one chart to the next saves asking the system again.
#[derive(Debug, Default)]
pub struct Arena(Bump);

/// The ends of one variable from one start.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Row<'a> {
    pub(crate) words: &'a [u64],
    /// The index, in a full row, of the first stored word.
    pub(crate) offset: u32,
    /// Each row of this variable that starts later, up to and with this place, is a subset of this one.
    pub(crate) covers_to: u32,
}

impl Row<'_> {
    pub(crate) fn extent(&self) -> std::ops::Range<usize> {
        self.offset as usize..self.offset as usize + self.words.len()
    }

    fn contains(&self, end: usize) -> bool {
        let bit = end.checked_sub(64 * self.offset as usize);
        bit.and_then(|bit| self.words.view_bits::<Lsb0>().get(bit)).is_some_and(|bit| *bit)
    }

    /// The set bits, in rising order.
    pub(crate) fn ends(&self) -> impl Iterator<Item = usize> {
        self.words.view_bits::<Lsb0>().iter_ones().map(|bit| bit + 64 * self.offset as usize)
    }
}

/// The rows of one variable. Both slices are empty until it spans something.
#[derive(Debug, Default)]
pub(crate) struct Column<'a> {
    pub(crate) rows: &'a mut [Row<'a>],
    /// Bit `i` is set if the row at `i` is not empty.
    pub(crate) starts: &'a mut [u64],
    /// The earliest start with a row that is not empty.
    pub(crate) earliest: usize,
}

#[derive(Debug)]
pub(crate) struct Table<'a> {
    pub(crate) columns: Vec<Column<'a>>,
    /// For each start, the variables whose row is not empty.
    pub(crate) present: Vec<&'a [u32]>,
}

impl<'a> Table<'a> {
    #[inline]
    pub(crate) fn row(&self, variable: u32, start: usize) -> Row<'a> {
        self.columns[variable as usize].rows.get(start).copied().unwrap_or_default()
    }
}

self_cell!(
    struct Filled {
        owner: Bump,
        #[not_covariant]
        dependent: Table,
    }
);

/// All spans of all variables over one input.
pub struct Chart {
    filled: Filled,
    length: usize,
    start: u32,
    arch: Arch,
}

impl Chart {
    /// Parses `tokens`. Costs O(|G|·n³/64) word operations at worst.
    pub fn fill<E>(grammar: &Grammar, tokens: &[u32], arena: Arena, watch: Watch<E>) -> Result<Self, E> {
        Self::fill_on(Arch::new(), grammar, tokens, arena, watch)
    }

    pub(crate) fn fill_on<E>(
        arch: Arch,
        grammar: &Grammar,
        tokens: &[u32],
        Arena(mut bump): Arena,
        watch: Watch<E>,
    ) -> Result<Self, E> {
        bump.reset();
        let filled = Filled::try_new(bump, |bump| fill::run(arch, grammar, tokens, bump, watch))?;
        Ok(Self { filled, length: tokens.len(), start: grammar.start, arch })
    }

    /// Whether `variable` derives the tokens `start..end`, of which there must be at least one.
    pub fn spans(&self, variable: u32, start: usize, end: usize) -> bool {
        self.filled.with_dependent(|_, table| table.row(variable, start).contains(end))
    }

    /// Calls `each` with every end of `variable` from `start`, in rising order.
    pub fn for_each_end(&self, variable: u32, start: usize, each: impl FnMut(usize)) {
        self.filled.with_dependent(|_, table| table.row(variable, start).ends().for_each(each));
    }

    /// Whether the start symbol derives the whole input.
    pub fn accepts(&self) -> bool {
        self.spans(self.start, 0, self.length)
    }

    /// The sum, over all trees of the input, of the product of their rules' weights.
    /// `grammar` and `tokens` must be those that filled the chart.
    pub fn count<E>(
        &self,
        grammar: &Grammar,
        tokens: &[u32],
        max_bits: u64,
        watch: Watch<E>,
    ) -> Result<Number, E> {
        if !self.accepts() {
            return Ok(Number::Finite(0_u8.into()));
        }
        self.filled.with_dependent(|bump, table| {
            let held = bump.allocated_bytes();
            let watch = &mut |own: crate::Progress| watch(crate::Progress { bytes: own.bytes + held, ..own });
            count::run(self.arch, grammar, tokens, table, max_bits, watch)
        })
    }

    /// Gives the memory back for the next chart.
    pub fn into_arena(self) -> Arena {
        Arena(self.filled.into_owner())
    }
}

impl std::fmt::Debug for Chart {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Chart").field("length", &self.length).finish_non_exhaustive()
    }
}
