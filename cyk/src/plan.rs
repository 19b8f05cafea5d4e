//! The part of a chart that lies in some whole parse, as a straight-line program for counting.
//!
//! A span is *useful* if it is the root, or one half of a useful span. Marks spread from the first
//! start to the last and, within a start, from long spans to short ones. Each way in which a useful
//! left half meets a rule is noted as one [`Step`]; it stands for all the right halves that follow.
//! So a plan has O(|G|·n²) steps, and can be run again and again in different arithmetics.

use std::ops::Range;

use bitvec::prelude::*;

use crate::chart::{Row, Table};
use crate::{Grammar, Progress, Watch};

/// The useful spans of one variable from one start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cells {
    /// Indices into [`Plan::ends`], and into the array of values.
    pub(crate) cells: Range<u32>,
    /// Its place among the rows of its start, which is also that of its row of sums.
    pub(crate) slot: u32,
}

/// Adds `weight · left · right[j]` to the sum of the span of `head` that ends at `j`, for every `j`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) head_slot: u32,
    /// An index into [`Plan::rows`].
    pub(crate) right: u32,
    pub(crate) weight: u32,
}

/// A useful span, and the steps in which it is the left half.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(crate) slot: u32,
    pub(crate) end: u32,
    pub(crate) cell: u32,
    pub(crate) steps: Range<u32>,
}

/// What is done for one start.
#[derive(Debug, Default)]
pub(crate) struct Stage {
    /// Indices into [`Plan::rows`], in the order of their slots.
    pub(crate) rows: Vec<u32>,
    /// Indices into [`Plan::spans`], from long to short.
    pub(crate) spans: Range<usize>,
    /// The slot and the weight of each rule `A → token` that is used.
    pub(crate) lexical: Vec<(u32, u32)>,
}

#[derive(Debug, Default)]
pub(crate) struct Plan {
    pub(crate) stages: Vec<Stage>,
    /// The first is the start symbol's at the first token, and its last cell is the root.
    pub(crate) rows: Vec<Cells>,
    pub(crate) ends: Vec<u32>,
    pub(crate) spans: Vec<Span>,
    pub(crate) steps: Vec<Step>,
}

/// The marks made so far.
struct Marks<'t, 'a> {
    table: &'t Table<'a>,
    /// For each variable and start, one more than the index of its row; empty for an unmarked variable.
    ids: Vec<Vec<u32>>,
    /// For each row, where its words begin in `words`. They have the extent of the chart's row.
    first_word: Vec<usize>,
    words: Vec<u64>,
    bytes: usize,
}

impl Marks<'_, '_> {
    #[inline]
    fn id(&self, variable: u32, start: usize) -> Option<u32> {
        self.ids[variable as usize].get(start)?.checked_sub(1)
    }

    /// The row of `variable` at `start`, which is added to the plan if it is new.
    fn open(&mut self, plan: &mut Plan, variable: u32, start: usize) -> u32 {
        self.id(variable, start).unwrap_or_else(|| {
            let (ids, id) = (&mut self.ids[variable as usize], plan.rows.len() as u32);
            if ids.is_empty() {
                ids.resize(self.table.columns[variable as usize].rows.len(), 0);
                self.bytes += size_of_val(&**ids);
            }
            ids[start] = id + 1;
            let stage = &mut plan.stages[start];
            plan.rows.push(Cells { cells: 0..0, slot: stage.rows.len() as u32 });
            stage.rows.push(id);
            self.first_word.push(self.words.len());
            self.words.resize(self.words.len() + self.table.row(variable, start).words.len(), 0);
            id
        })
    }

    /// The index of the bit that stands for `end` in the row `id`, whose chart row is `row`.
    fn bit(&self, id: u32, row: Row, end: usize) -> usize {
        64 * self.first_word[id as usize] + end - 64 * row.offset as usize
    }

    fn mark(&mut self, id: u32, row: Row, end: usize) {
        let bit = self.bit(id, row, end);
        self.words.view_bits_mut::<Lsb0>().set(bit, true);
    }

    /// Marks the right halves of the useful spans of `head`, and gives their row if there are any.
    #[inline]
    fn mark_right(&mut self, plan: &mut Plan, head: (u32, Row), right: u32, split: usize) -> Option<u32> {
        let row = self.table.row(right, split);
        // The head's chart row holds the whole of the right one.
        let from = self.first_word[head.0 as usize] + (row.offset - head.1.offset) as usize;
        if self.words[from..].iter().zip(row.words).all(|(useful, ends)| useful & ends == 0) {
            return None;
        }
        let id = self.open(plan, right, split);
        let to = self.first_word[id as usize];
        for (index, ends) in row.words.iter().enumerate() {
            self.words[to + index] |= self.words[from + index] & ends;
        }
        Some(id)
    }
}

impl Plan {
    /// Plans the count of an accepted input.
    pub(crate) fn new<E>(
        grammar: &Grammar,
        tokens: &[u32],
        table: &Table,
        watch: Watch<E>,
    ) -> Result<Self, E> {
        let n = tokens.len();
        let mut plan = Self::default();
        plan.stages.resize_with(n, Stage::default);
        let ids = vec![Vec::new(); grammar.variables];
        let mut marks = Marks { table, ids, first_word: Vec::new(), words: Vec::new(), bytes: 0 };
        let root = marks.open(&mut plan, grammar.start, 0);
        marks.mark(root, table.row(grammar.start, 0), n);

        let mut spans = Vec::new();
        for (start, &token) in tokens.iter().enumerate() {
            spans.clear();
            for &variable in table.present[start] {
                spans.extend(table.row(variable, start).ends().map(|end| (end, variable)));
            }
            spans.sort_by_key(|&(end, _)| end);
            let first_span = plan.spans.len();
            for &(end, variable) in spans.iter().rev() {
                plan.visit(grammar, &mut marks, variable, start..end);
            }
            plan.finish_stage(start, first_span);
            let used = grammar.lexical(token).filter_map(|head| {
                Some((plan.rows[marks.id(head.variable, start)? as usize].slot, head.weight))
            });
            plan.stages[start].lexical = used.collect();
            let bytes = plan.bytes() + marks.bytes + size_of_val(&*marks.words);
            watch(Progress { done: start as f64 / n as f64, bytes })?;
        }
        Ok(plan)
    }

    /// Notes the steps in which `left` over `span` is the left half, and the span if it is useful.
    fn visit(&mut self, grammar: &Grammar, marks: &mut Marks, left: u32, span: Range<usize>) {
        let Range { start, end } = span;
        let (table, first_step) = (marks.table, self.steps.len() as u32);
        for &pair in grammar.pairs(left) {
            if table.row(pair.right, end).words.is_empty() {
                continue;
            }
            for head in grammar.heads(pair) {
                let Some(id) = marks.id(head.variable, start) else { continue };
                if let Some(right) =
                    marks.mark_right(self, (id, table.row(head.variable, start)), pair.right, end)
                {
                    self.steps.push(Step {
                        head_slot: self.rows[id as usize].slot,
                        right,
                        weight: head.weight,
                    });
                }
            }
        }
        let (row, steps) = (table.row(left, start), first_step..self.steps.len() as u32);
        if !steps.is_empty() {
            let id = marks.open(self, left, start);
            marks.mark(id, row, end);
        }
        if let Some(id) = marks.id(left, start)
            && marks.words.view_bits::<Lsb0>()[marks.bit(id, row, end)]
        {
            self.spans.push(Span { slot: self.rows[id as usize].slot, end: end as u32, cell: 0, steps });
        }
    }

    /// Gives each useful span of a start its cell, so that those of one row are adjacent and rising.
    fn finish_stage(&mut self, start: usize, first_span: usize) {
        let stage = &mut self.stages[start];
        stage.spans = first_span..self.spans.len();
        let spans = &mut self.spans[first_span..];
        let mut sizes = vec![0; stage.rows.len()];
        for span in &*spans {
            sizes[span.slot as usize] += 1;
        }
        let mut next = self.ends.len() as u32;
        for (&row, size) in stage.rows.iter().zip(sizes) {
            self.rows[row as usize].cells = next..next;
            next += size;
        }
        self.ends.resize(next as usize, 0);
        for span in spans.iter_mut().rev() {
            let cells = &mut self.rows[stage.rows[span.slot as usize] as usize].cells;
            self.ends[cells.end as usize] = span.end;
            span.cell = cells.end;
            cells.end += 1;
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.rows)
            + size_of_val(&*self.ends)
            + size_of_val(&*self.spans)
            + size_of_val(&*self.steps)
    }
}
