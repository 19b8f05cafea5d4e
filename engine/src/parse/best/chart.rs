//! The weight of each node over each span of one input.
//!
//! Only spans that some node derives are stored, so a long input with few trees takes linear memory. Spans are
//! added from the last start to the first, and for one start by rising end. In that order, both halves of a split
//! come before the span that they make up.

use std::ops::Range;

use super::chains::ChainSolver;
use super::empty;
use super::prefixes::PrefixTree;
use super::tables::{NodeSums, WeightedNode};
use super::weight::TreesWeight;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId};

/// What is worked out once for a grammar with probabilities.
#[derive(Debug)]
pub(in crate::parse) struct WeightedGrammar {
    pub(super) prefixes: PrefixTree,
    pub(super) chains: ChainSolver,
    empty: NodeSums,
}

impl WeightedGrammar {
    pub(super) fn new(cfg: &Cfg, probability_of: impl Fn(RuleId) -> f64, meter: &Meter) -> Result<Self> {
        let prefixes = PrefixTree::new(cfg, probability_of);
        let (empty, chains) = empty::solve(&prefixes, meter)?;
        Ok(Self { prefixes, chains, empty })
    }
}

/// A node over the tokens `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeSpan {
    pub(super) node: u32,
    pub(super) start: u32,
    pub(super) end: u32,
}

/// A span that some node derives.
#[derive(Debug)]
pub(super) struct StoredSpan {
    pub(super) end: u32,
    /// Where its nodes lie in [`WeightChart::entries`], in rising order. So its symbols come first.
    entries: Range<usize>,
}

pub(super) struct WeightChart<'a> {
    pub(super) grammar: &'a WeightedGrammar,
    /// The numbers of the input's terminals.
    pub(super) tokens: &'a [u32],
    entries: Vec<WeightedNode>,
    /// For each start, its spans by rising end.
    by_start: Vec<Vec<StoredSpan>>,
    /// For each end, the starts of its spans in falling order.
    by_end: Vec<Vec<u32>>,
    span_count: usize,
}

impl<'a> WeightChart<'a> {
    pub(super) fn new(grammar: &'a WeightedGrammar, tokens: &'a [u32]) -> Self {
        Self {
            grammar,
            tokens,
            entries: Vec::new(),
            by_start: (0..=tokens.len()).map(|_| Vec::new()).collect(),
            by_end: vec![Vec::new(); tokens.len() + 1],
            span_count: 0,
        }
    }

    /// Adds a span, and returns its nodes. `sums` has what its splits give to the prefixes, and is left empty.
    pub(super) fn add_span(&mut self, start: u32, end: u32, sums: &mut NodeSums) -> &[WeightedNode] {
        if end == start + 1 {
            sums.add(self.grammar.prefixes.terminal(self.tokens[start as usize]), TreesWeight::ONE);
        }
        self.grammar.chains.solve(sums);
        let first = self.entries.len();
        let mut next_node = 0;
        while let Some(entry) = sums.take_from(next_node) {
            self.entries.push(entry);
            next_node = entry.node + 1;
        }
        if self.entries.len() > first {
            self.by_start[start as usize].push(StoredSpan { end, entries: first..self.entries.len() });
            self.by_end[end as usize].push(start);
            self.span_count += 1;
        }
        &self.entries[first..]
    }

    #[inline]
    pub(super) fn spans_from(&self, start: u32) -> &[StoredSpan] {
        &self.by_start[start as usize]
    }

    #[inline]
    pub(super) fn nodes_of(&self, span: &StoredSpan) -> &[WeightedNode] {
        &self.entries[span.entries.clone()]
    }

    /// Returns the weight of a node over a span, which may be empty. It is `None` if there is no such tree.
    pub(super) fn weight(&self, NodeSpan { node, start, end }: NodeSpan) -> Option<TreesWeight> {
        if start == end {
            return self.grammar.empty.get(node);
        }
        let spans = self.spans_from(start);
        let nodes = self.nodes_of(&spans[spans.binary_search_by_key(&end, |span| span.end).ok()?]);
        Some(nodes[nodes.binary_search_by_key(&node, |entry| entry.node).ok()?].weight)
    }

    /// Returns the tokens at which a span may have a split, the latest first. Its two ends are among them.
    pub(super) fn possible_splits(&self, start: u32, end: u32) -> Vec<u32> {
        let mut splits = vec![end];
        if start == end {
            return splits;
        }
        let left_halves = self.spans_from(start);
        let left_halves = &left_halves[..left_halves.partition_point(|span| span.end < end)];
        let right_starts = &self.by_end[end as usize];
        let right_starts = &right_starts[..right_starts.partition_point(|&split| split > start)];
        // A recursion makes one of these lists as long as the input.
        if left_halves.len() < right_starts.len() {
            splits.extend(left_halves.iter().rev().map(|span| span.end));
        } else {
            splits.extend(right_starts);
        }
        splits.push(start);
        splits
    }

    /// Fails if the chart, with `other_bytes` besides, is more than the budget allows.
    pub(super) fn check_budget(&self, other_bytes: usize, meter: &Meter) -> Result<()> {
        let spans = self.span_count * (size_of::<StoredSpan>() + size_of::<u32>());
        let lists = size_of_val(&*self.by_start) + size_of_val(&*self.by_end);
        meter.check("the chart of probabilities", size_of_val(&*self.entries) + spans + lists + other_bytes)
    }
}
