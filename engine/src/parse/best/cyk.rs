//! Fills a chart by CYK: with every node over every span that it derives.
//!
//! A prefix over `i..j` gets, for each split `k`, its left half over `i..k` times its last symbol over `k..j`.
//! A treebank has thousands of prefixes over a span, and most pairs of halves make no prefix. So when `i..k` is
//! done, its nodes are sorted once by the symbols that they *await*:
//!
//! ```text
//! nodes over i..k      awaited at k
//! Det                  Adj:  ⟨Det Adj⟩
//! ⟨Det Adj⟩            N:    ⟨Det N⟩, ⟨Det Adj N⟩
//! ```
//!
//! Each symbol over `k..j` then finds its prefixes side by side in memory, and no product is wasted.
//!
//! Invariant: while the spans from `i` are filled, all spans from later tokens are final. That is how a symbol
//! that begins nowhere at `k` is known, and it is not awaited.
//!
//! Cost: O(|G|·n³) products at worst, and O(|G|·n²) memory.

use super::chart::{WeightChart, WeightedGrammar};
use super::prefixes::PrefixTree;
use super::tables::{NodeSet, NodeSums, WeightedNode};
use super::weight::TreesWeight;
use crate::base::{Meter, Result};

/// The budget is checked once for every so many ends of one start.
const SPANS_PER_CHECK: u32 = 16;

pub(super) fn fill<'a>(
    grammar: &'a WeightedGrammar,
    tokens: &'a [u32],
    meter: &Meter,
) -> Result<WeightChart<'a>> {
    let prefixes = &grammar.prefixes;
    let length = tokens.len() as u32;
    let mut chart = WeightChart::new(grammar, tokens);
    let mut sums = NodeSums::new(prefixes.node_count());
    let mut row = WaitingRow::default();
    // The symbols that begin at each token, from the last token to the first.
    let mut beginnings: Vec<NodeSet> = Vec::new();
    for start in (0..length).rev() {
        row.clear();
        let mut begin_here = NodeSet::new(prefixes.symbol_count as usize);
        for end in start + 1..=length {
            row.extend_to(end, &chart, &mut sums);
            let nodes = chart.add_span(start, end, &mut sums);
            for entry in nodes.iter().take_while(|entry| entry.node < prefixes.symbol_count) {
                begin_here.insert(entry.node);
            }
            if end < length {
                row.add_split(end, nodes, prefixes, &beginnings[(length - 1 - end) as usize]);
            }
            if (length - end).is_multiple_of(SPANS_PER_CHECK) {
                chart.check_budget(size_of_val(&*row.halves), meter)?;
            }
        }
        beginnings.push(begin_here);
        let done = (f64::from(length - start) / f64::from(length)).powi(3);
        meter.report(format_args!("weighing with CYK: {:.0}%", 100.0 * done));
    }
    Ok(chart)
}

/// A left half, with the symbol that would make it the prefix `prefix`.
#[derive(Clone, Copy, Debug)]
struct WaitingHalf {
    awaited: u32,
    prefix: u32,
    weight: TreesWeight,
}

/// The halves at one split that await one symbol. They are `halves[first..end]`.
#[derive(Clone, Copy, Debug)]
struct WaitingGroup {
    awaited: u32,
    first: usize,
    end: usize,
}

/// A token at which some left halves end.
#[derive(Debug)]
struct WaitingSplit {
    token: u32,
    /// Its groups, by rising symbol, are `groups[first_group..end_group]`.
    first_group: usize,
    end_group: usize,
    /// The index of the next span from this token that may be a right half.
    next_span: usize,
}

/// The left halves that begin at the current start.
#[derive(Default)]
struct WaitingRow {
    splits: Vec<WaitingSplit>,
    groups: Vec<WaitingGroup>,
    halves: Vec<WaitingHalf>,
}

impl WaitingRow {
    fn clear(&mut self) {
        self.splits.clear();
        self.groups.clear();
        self.halves.clear();
    }

    /// Lets the nodes that end at `token` await those symbols that begin there.
    fn add_split(&mut self, token: u32, nodes: &[WeightedNode], prefixes: &PrefixTree, beginning: &NodeSet) {
        let mut first = self.halves.len();
        for entry in nodes {
            for join in prefixes.extensions.of(entry.node) {
                if beginning.contains(join.last) {
                    self.halves.push(WaitingHalf {
                        awaited: join.last,
                        prefix: join.node,
                        weight: entry.weight,
                    });
                }
            }
        }
        let added = &mut self.halves[first..];
        if added.is_empty() {
            return;
        }
        added.sort_unstable_by_key(|half| half.awaited);
        let first_group = self.groups.len();
        for group in added.chunk_by(|one, next| one.awaited == next.awaited) {
            self.groups.push(WaitingGroup { awaited: group[0].awaited, first, end: first + group.len() });
            first += group.len();
        }
        self.splits.push(WaitingSplit { token, first_group, end_group: self.groups.len(), next_span: 0 });
    }

    /// Adds to `sums` each left half times a symbol that reaches from it to `end`. Ends must come one by one.
    fn extend_to(&mut self, end: u32, chart: &WeightChart, sums: &mut NodeSums) {
        for split in &mut self.splits {
            let Some(span) = chart.spans_from(split.token).get(split.next_span) else { continue };
            if span.end != end {
                continue;
            }
            split.next_span += 1;

            // Both lists are sorted by symbol, so they are merged.
            let right_halves = chart.nodes_of(span);
            let mut at = 0;
            for group in &self.groups[split.first_group..split.end_group] {
                while at < right_halves.len() && right_halves[at].node < group.awaited {
                    at += 1;
                }
                let Some(right) = right_halves.get(at) else { break };
                if right.node == group.awaited {
                    for half in &self.halves[group.first..group.end] {
                        sums.add(half.prefix, half.weight * right.weight);
                    }
                }
            }
        }
    }
}
