//! Fills a chart from the forest that Earley's algorithm leaves.
//!
//! The forest is walked from the root, to find each prefix that lies in a whole tree, with its splits. Then the
//! spans are weighed in the chart's order.
//!
//! Invariant: a node that lies in a whole tree gets its full weight, since all its parts lie in a whole tree too.
//! The links of a span may give another node only a part of its weight, but no tree of the input asks for that.
//!
//! Cost: a few look-ups for each split in the forest, which is linear for an input with one tree.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::chart::{NodeSpan, WeightChart, WeightedGrammar};
use super::prefixes::{PrefixJoin, PrefixTree};
use super::tables::NodeSums;
use crate::base::{Meter, Result};
use crate::parse::prepared::Prepared;

/// The budget is checked once for every so many nodes of the forest.
const NODES_PER_CHECK: usize = 256;

pub(super) fn fill<'a>(
    grammar: &'a WeightedGrammar,
    tokens: &'a [u32],
    prepared: &Prepared,
    forest: &mut gramlab_earley::Forest,
    meter: &Meter,
) -> Result<WeightChart<'a>> {
    let mut walk = ForestWalk::new(&grammar.prefixes);
    let root = NodeSpan { node: prepared.cfg().start().raw(), start: 0, end: tokens.len() as u32 };
    walk.run(root, prepared.earley(meter), forest, meter)?;
    let bytes = walk.bytes();
    let ForestWalk { mut found, splits, .. } = walk;
    found.sort_unstable_by_key(|prefix| (Reverse(prefix.start), prefix.end));

    let mut chart = WeightChart::new(grammar, tokens);
    let mut sums = NodeSums::new(grammar.prefixes.node_count());
    let mut spans = found.chunk_by(|one, next| one.start == next.start && one.end == next.end).peekable();
    for start in (0..tokens.len() as u32).rev() {
        // One token has no split, so no span that was found is this short.
        chart.add_span(start, start + 1, &mut sums);
        while let Some(prefixes) = spans.next_if(|prefixes| prefixes[0].start == start) {
            let end = prefixes[0].end;
            for FoundPrefix { join, splits: range, .. } in prefixes {
                for &split in &splits[range.clone()] {
                    if let Some(left) = chart.weight(NodeSpan { node: join.left, start, end: split })
                        && let Some(last) = chart.weight(NodeSpan { node: join.last, start: split, end })
                    {
                        sums.add(join.node, left * last);
                    }
                }
            }
            chart.add_span(start, end, &mut sums);
            chart.check_budget(bytes, meter)?;
        }
    }
    Ok(chart)
}

/// A node that is still to be looked at. The forest knows a prefix only as the first `length` symbols of a rule.
#[derive(Clone, Copy)]
struct UnvisitedNode {
    span: NodeSpan,
    rule: u32,
    length: u32,
}

/// A prefix that has a split with two non-empty halves.
struct FoundPrefix {
    join: PrefixJoin,
    start: u32,
    end: u32,
    /// Where those splits lie in [`ForestWalk::splits`].
    splits: Range<usize>,
}

struct ForestWalk<'a> {
    prefixes: &'a PrefixTree,
    seen: FxHashSet<NodeSpan>,
    unvisited: Vec<UnvisitedNode>,
    found: Vec<FoundPrefix>,
    splits: Vec<u32>,
}

impl<'a> ForestWalk<'a> {
    fn new(prefixes: &'a PrefixTree) -> Self {
        Self {
            prefixes,
            seen: FxHashSet::default(),
            unvisited: Vec::new(),
            found: Vec::new(),
            splits: Vec::new(),
        }
    }

    fn bytes(&self) -> usize {
        self.seen.capacity() * size_of::<NodeSpan>() + size_of_val(&*self.found) + size_of_val(&*self.splits)
    }

    fn run(
        &mut self,
        root: NodeSpan,
        numbering: &gramlab_earley::Grammar,
        forest: &mut gramlab_earley::Forest,
        meter: &Meter,
    ) -> Result<()> {
        self.meet_symbol(root);
        let mut answers = Vec::new();
        let mut visited = 0_usize;
        while let Some(next) = self.unvisited.pop() {
            let NodeSpan { node, start, end } = next.span;
            answers.clear();
            if let Some(join) = self.prefixes.join_of(node) {
                if self.prefixes.is_terminal(join.last) {
                    answers.push(end - 1);
                } else {
                    forest.splits(next.rule, next.length - 1, start..end, &mut answers);
                }
                self.visit_prefix(next, join, &answers);
            } else {
                forest.rules(numbering.variable(node), start..end, &mut answers);
                self.visit_variable(next.span, &answers);
            }
            visited += 1;
            if visited.is_multiple_of(NODES_PER_CHECK) {
                meter.check("the chart of probabilities", self.bytes())?;
            }
        }
        Ok(())
    }

    fn visit_variable(&mut self, span: NodeSpan, rules: &[u32]) {
        for &rule in rules {
            if let Some(body) = self.prefixes.bodies[rule as usize]
                && let Some(node) = body.node
            {
                self.meet(UnvisitedNode { span: NodeSpan { node, ..span }, rule, length: body.length });
            }
        }
    }

    fn visit_prefix(&mut self, prefix: UnvisitedNode, join: PrefixJoin, splits: &[u32]) {
        let NodeSpan { start, end, .. } = prefix.span;
        let first = self.splits.len();
        for &split in splits {
            let left = NodeSpan { node: join.left, start, end: split };
            self.meet(UnvisitedNode { span: left, length: prefix.length - 1, ..prefix });
            self.meet_symbol(NodeSpan { node: join.last, start: split, end });
            // A split with an empty half is a link.
            if start < split && split < end {
                self.splits.push(split);
            }
        }
        if self.splits.len() > first {
            self.found.push(FoundPrefix { join, start, end, splits: first..self.splits.len() });
        }
    }

    fn meet_symbol(&mut self, span: NodeSpan) {
        self.meet(UnvisitedNode { span, rule: 0, length: 1 });
    }

    /// Notes a node for a visit, unless it has had one or has no parts in the forest.
    fn meet(&mut self, unvisited: UnvisitedNode) {
        let span = unvisited.span;
        if span.start < span.end && !self.prefixes.is_terminal(span.node) && self.seen.insert(span) {
            self.unvisited.push(unvisited);
        }
    }
}
