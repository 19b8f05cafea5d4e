//! CYK recognition, a whole row of spans at a time.
//!
//! Rows are filled from the last start to the first. So when `B` is found to span `i..k`, the row of
//! `C` at `k` is final, and `A → B C` can add all of it to the row of `A` at `i` at once. The splits
//! `k` are taken 64 at a time, and three things spare most of the row operations:
//!
//! - one AND drops the splits at which `C` spans nothing;
//! - if `C` only ever spans one token, one shift serves all 64 splits;
//! - a row that is a subset of the one just added is skipped, and so is a whole run of such rows.
//!   On very ambiguous input the rows nest, and the work falls from cubic to quadratic.
//!
//! The loops read raw `u64` words, because `BitSlice` operators are many times slower. They are
//! inlined into one function for each instruction set, where the compiler vectorizes them.

use bumpalo::Bump;
use pulp::{Arch, Simd, WithSimd};

use crate::chart::{Column, Row, Table};
use crate::grammar::Head;
use crate::{Grammar, Progress, Watch};

pub(crate) fn run<'a, E>(
    arch: Arch,
    grammar: &Grammar,
    tokens: &[u32],
    bump: &'a Bump,
    watch: Watch<E>,
) -> Result<Table<'a>, E> {
    let n = tokens.len();
    let columns = std::iter::repeat_with(Column::default).take(grammar.variables).collect();
    let mut table = Table { columns, present: vec![&[]; n] };
    let mut drafts = Drafts::new(grammar.variables, n);
    for (start, &token) in tokens.iter().enumerate().rev() {
        arch.dispatch(FillStart { grammar, bump, table: &mut table, drafts: &mut drafts, start, token });
        if start % 16 == 0 {
            let done = ((n - start) as f64 / n as f64).powi(2);
            watch(Progress { done, bytes: bump.allocated_bytes() + size_of_val(&*drafts.bits) })?;
        }
    }
    Ok(table)
}

/// A row of the current start, while it still grows.
#[derive(Clone, Copy)]
struct Draft {
    variable: u32,
    /// All set bits lie in the words `low..high`.
    low: usize,
    high: usize,
    /// The bits of the current word that have been tried as splits.
    tried: u64,
    queued: bool,
}

/// The rows of the current start, at full length.
struct Drafts {
    words: usize,
    /// For each variable, the index of its draft, or `NO_DRAFT`.
    index: Vec<u32>,
    drafts: Vec<Draft>,
    /// One row of `words` words for each draft; zero outside them.
    bits: Vec<u64>,
    /// The word from which splits are being taken, and the drafts that may have new bits in it.
    word: usize,
    queue: Vec<u32>,
}

const NO_DRAFT: u32 = u32::MAX;

impl Drafts {
    fn new(variables: usize, tokens: usize) -> Self {
        let (words, index) = (tokens / 64 + 1, vec![NO_DRAFT; variables]);
        Self { words, index, drafts: Vec::new(), bits: Vec::new(), word: 0, queue: Vec::new() }
    }

    /// Adds `words`, which begin at the word `offset`, to the row of `variable`.
    #[inline(always)]
    fn add(&mut self, variable: u32, offset: usize, words: &[u64]) {
        let index = &mut self.index[variable as usize];
        if *index == NO_DRAFT {
            *index = self.drafts.len() as u32;
            self.drafts.push(Draft { variable, low: offset, high: offset, tried: 0, queued: false });
            self.bits.resize(self.bits.len().max(self.drafts.len() * self.words), 0);
        }
        let draft = &mut self.drafts[*index as usize];
        (draft.low, draft.high) = (draft.low.min(offset), draft.high.max(offset + words.len()));
        let target = &mut self.bits[*index as usize * self.words + offset..][..words.len()];
        for (target, word) in target.iter_mut().zip(words) {
            *target |= word;
        }
        if offset == self.word && target[0] != draft.tried && !std::mem::replace(&mut draft.queued, true) {
            self.queue.push(*index);
        }
    }

    #[inline(always)]
    fn add_to_all(&mut self, heads: &[Head], offset: usize, words: &[u64]) {
        for head in heads {
            self.add(head.variable, offset, words);
        }
    }

    /// Moves on to the next word. Returns whether any row reaches that far.
    #[inline(always)]
    fn next_word(&mut self) -> bool {
        self.word += 1;
        let mut reached = false;
        for (index, draft) in self.drafts.iter_mut().enumerate() {
            reached |= draft.high > self.word;
            draft.tried = 0;
            draft.queued = draft.high > self.word && self.bits[index * self.words + self.word] != 0;
            self.queue.extend(draft.queued.then_some(index as u32));
        }
        reached
    }

    /// A variable with ends in the current word that have not been tried as splits, and those ends.
    #[inline(always)]
    fn next_splits(&mut self) -> Option<(u32, u64)> {
        let index = self.queue.pop()? as usize;
        let (draft, bits) = (&mut self.drafts[index], self.bits[index * self.words + self.word]);
        draft.queued = false;
        Some((draft.variable, bits & !std::mem::replace(&mut draft.tried, bits)))
    }
}

/// The work for one start, as a value that can be compiled for each instruction set.
struct FillStart<'s, 'a> {
    grammar: &'s Grammar,
    bump: &'a Bump,
    table: &'s mut Table<'a>,
    drafts: &'s mut Drafts,
    start: usize,
    token: u32,
}

impl WithSimd for FillStart<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) {
        let end = self.start + 1;
        self.drafts.word = end / 64;
        for head in self.grammar.lexical(self.token) {
            self.drafts.add(head.variable, end / 64, &[1 << (end % 64)]);
        }
        loop {
            while let Some((left, splits)) = self.drafts.next_splits() {
                self.combine(left, splits);
            }
            if !self.drafts.next_word() {
                return self.store();
            }
        }
    }
}

impl FillStart<'_, '_> {
    /// Applies each rule `A → left C` at the given splits of the current word.
    #[inline(always)]
    fn combine(&mut self, left: u32, splits: u64) {
        let word = self.drafts.word;
        for &pair in self.grammar.pairs(left) {
            let right = &self.table.columns[pair.right as usize];
            let mut splits = splits & right.starts.get(word).unwrap_or(&0);
            if splits == 0 {
                continue;
            }
            let heads = self.grammar.heads(pair);
            if self.grammar.narrow[pair.right as usize] {
                if splits << 1 != 0 {
                    self.drafts.add_to_all(heads, word, &[splits << 1]);
                }
                if splits >> 63 != 0 {
                    self.drafts.add_to_all(heads, word + 1, &[1]);
                }
                continue;
            }
            while splits != 0 {
                let row = &right.rows[64 * word + splits.trailing_zeros() as usize];
                self.drafts.add_to_all(heads, row.offset as usize, row.words);
                splits &= u64::MAX.checked_shl(row.covers_to + 1 - 64 * word as u32).unwrap_or(0);
            }
        }
    }

    /// Moves the finished drafts into the arena.
    #[inline(always)]
    fn store(self) {
        let Self { bump, table, drafts, start, .. } = self;
        for (draft, bits) in drafts.drafts.iter().zip(drafts.bits.chunks_exact_mut(drafts.words)) {
            let bits = &mut bits[draft.low..draft.high];
            let mut row =
                Row { words: bump.alloc_slice_copy(bits), offset: draft.low as u32, covers_to: start as u32 };
            bits.fill(0);
            drafts.index[draft.variable as usize] = NO_DRAFT;

            let column = &mut table.columns[draft.variable as usize];
            if column.rows.is_empty() {
                column.rows = bump.alloc_slice_fill_default(start + 1);
                column.starts = bump.alloc_slice_fill_default(start / 64 + 1);
            } else if is_subset(&column.rows[column.earliest], &row) {
                row.covers_to = column.rows[column.earliest].covers_to;
            }
            column.rows[start] = row;
            column.starts[start / 64] |= 1 << (start % 64);
            column.earliest = start;
        }
        table.present[start] =
            bump.alloc_slice_fill_iter(drafts.drafts.drain(..).map(|draft| draft.variable));
    }
}

#[inline(always)]
fn is_subset(small: &Row, large: &Row) -> bool {
    let (inner, outer) = (small.extent(), large.extent());
    outer.start <= inner.start && inner.end <= outer.end && {
        let words = small.words.iter().zip(&large.words[inner.start - outer.start..]);
        words.fold(0, |extra, (small, large)| extra | small & !large) == 0
    }
}
