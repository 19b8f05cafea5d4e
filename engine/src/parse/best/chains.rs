//! Completes the weights of one span by the steps that stay within that span.
//!
//! Such a step is a *link*. A variable is linked to the body of each of its rules, and a prefix to one of its
//! halves if the other can be empty. So the weights `x` of a span solve `x = b + M·x`, where `b` comes from
//! shorter spans, and `M` has the links and is the same for all spans. With `S → A [0.5] | a [0.5]` and
//! `A → S [0.4] | b [0.6]` on `a`:
//!
//! ```text
//! S = 0.5 + 0.5·A      eliminate S:  A = 0.2 + 0.2·A,  so  A = 0.2 · (1 + 0.2 + 0.2² + …) = 0.25
//! A = 0.4·S            substitute:   S = 0.5 + 0.5 · 0.25 = 0.625
//! ```
//!
//! The components of the links' graph are solved in order, each after all that it depends on. A component with
//! a cycle is factored once for the grammar, by Gaussian elimination. That needs only sums, products and the
//! series `1 + w + w² + …`, so it serves both parts of a weight, and it shows a divergence as ∞.
//!
//! Cost: a span takes one step for each link from a node that it has, and for each entry of the factors that it
//! meets. Factoring is at worst cubic in the size of a component, and far less where few nodes have many links.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::prefixes::PrefixTree;
use super::tables::{NodeLists, NodeSums, WeightedNode};
use super::weight::TreesWeight;
use crate::analysis::Components;
use crate::base::{Meter, Result};

/// A cycle whose total is this near to 1 has the total 1, but for rounding.
pub(super) const ROUNDING_MARGIN: f64 = 1e-15;

/// Within one span, the node `to` gets the weight of `from`, times `weight`.
#[derive(Clone, Copy, Debug)]
struct SpanLink {
    from: u32,
    to: u32,
    weight: TreesWeight,
}

/// The equation of one node of a cycle, once the nodes before it are eliminated.
#[derive(Debug)]
struct FactoredRow {
    node: u32,
    /// The factors of the earlier nodes of the component.
    earlier: Vec<WeightedNode>,
    /// The weight of all ways from the node back to itself that pass only earlier nodes.
    loops: TreesWeight,
    /// The factors of the later nodes, with the loops included.
    later: Vec<WeightedNode>,
}

#[derive(Debug)]
enum LinkComponent {
    Single(u32),
    Cyclic(Vec<FactoredRow>),
}

/// The links of a grammar, ready to be applied to any span.
#[derive(Debug)]
pub(super) struct ChainSolver {
    /// Each component comes after those that have links to it.
    components: Vec<LinkComponent>,
    /// For each node, the index of its component. A node to which no link leads needs none.
    component_of: Vec<Option<u32>>,
    /// For each node, its links to other components.
    leaving: NodeLists<SpanLink>,
}

impl ChainSolver {
    /// `empty` has the weights of ε. A cycle whose total is within `margin` of 1 diverges.
    pub(super) fn new(prefixes: &PrefixTree, empty: &NodeSums, margin: f64, meter: &Meter) -> Result<Self> {
        let node_count = prefixes.node_count();
        let mut links = links_of(prefixes, empty);
        let groups = strong_components(node_count, &links);
        let mut component_of = vec![None; node_count];
        for (index, members) in groups.iter().enumerate() {
            for &node in members {
                component_of[node as usize] = Some(index as u32);
            }
        }
        let is_inner =
            |link: &mut SpanLink| component_of[link.from as usize] == component_of[link.to as usize];
        let inner: Vec<SpanLink> = links.extract_if(.., is_inner).collect();

        let mut elimination = CycleElimination::new(node_count, &inner, margin);
        let mut components = Vec::with_capacity(groups.len());
        for members in groups {
            components.push(if elimination.incoming.of(members[0]).is_empty() {
                LinkComponent::Single(members[0])
            } else {
                LinkComponent::Cyclic(elimination.factor(members, meter)?)
            });
        }
        Ok(Self { components, component_of, leaving: NodeLists::new(node_count, &links, |link| link.from) })
    }

    /// Tells whether two nodes lie on one cycle of links.
    pub(super) fn share_cycle(&self, one: u32, other: u32) -> bool {
        let Some(index) = self.component_of[one as usize] else { return false };
        self.component_of[other as usize] == Some(index)
            && matches!(self.components[index as usize], LinkComponent::Cyclic(_))
    }

    /// Turns the sums `b` into the solution `x`.
    pub(super) fn solve(&self, sums: &mut NodeSums) {
        let mut pending = BinaryHeap::new();
        let mut next_node = 0;
        while let Some(WeightedNode { node, .. }) = sums.first_from(next_node) {
            match self.component_of[node as usize] {
                Some(index) => pending.push(Reverse(index)),
                None => self.pass_on(node, sums, &mut pending),
            }
            next_node = node + 1;
        }

        let mut last_solved = None;
        while let Some(Reverse(index)) = pending.pop() {
            if last_solved == Some(index) {
                continue;
            }
            last_solved = Some(index);
            match &self.components[index as usize] {
                LinkComponent::Single(node) => self.pass_on(*node, sums, &mut pending),
                LinkComponent::Cyclic(rows) => {
                    substitute(rows, sums);
                    for row in rows {
                        self.pass_on(row.node, sums, &mut pending);
                    }
                }
            }
        }
    }

    /// Follows the links that leave the component of a node whose weight is final.
    #[inline]
    fn pass_on(&self, node: u32, sums: &mut NodeSums, pending: &mut BinaryHeap<Reverse<u32>>) {
        let Some(weight) = sums.get(node) else { return };
        for link in self.leaving.of(node) {
            if sums.get(link.to).is_none()
                && let Some(index) = self.component_of[link.to as usize]
            {
                pending.push(Reverse(index));
            }
            sums.add(link.to, weight * link.weight);
        }
    }
}

fn links_of(prefixes: &PrefixTree, empty: &NodeSums) -> Vec<SpanLink> {
    let mut links = Vec::with_capacity(prefixes.bodies.len());
    for body in prefixes.bodies.iter().flatten() {
        if let Some(from) = body.node {
            links.push(SpanLink { from, to: body.lhs, weight: body.weight });
        }
    }
    for join in &prefixes.joins {
        if let Some(weight) = empty.get(join.last) {
            links.push(SpanLink { from: join.left, to: join.node, weight });
        }
        if let Some(weight) = empty.get(join.left) {
            links.push(SpanLink { from: join.last, to: join.node, weight });
        }
    }
    links
}

/// Groups the nodes to which a link leads. Each group comes after those that have links to it.
fn strong_components(node_count: usize, links: &[SpanLink]) -> Vec<Vec<u32>> {
    // Most nodes of a large grammar are no link's target, so the graph has its own, smaller numbering.
    let mut targets = Vec::new();
    let mut numbers = vec![None; node_count];
    for link in links {
        if numbers[link.to as usize].is_none() {
            numbers[link.to as usize] = Some(targets.len() as u32);
            targets.push(link.to);
        }
    }
    let edge = |link: &SpanLink| numbers[link.to as usize].zip(numbers[link.from as usize]);
    let edges: Vec<(u32, u32)> = links.iter().filter_map(edge).collect();
    let components = Components::new(targets.len(), &edges);
    components.iter().map(|members| members.iter().map(|&member| targets[member]).collect()).collect()
}

/// Solves a factored component: forwards through its rows, and then backwards.
fn substitute(rows: &[FactoredRow], sums: &mut NodeSums) {
    let add_terms = |sums: &mut NodeSums, node: u32, factors: &[WeightedNode]| {
        for factor in factors {
            if let Some(weight) = sums.get(factor.node) {
                sums.add(node, weight * factor.weight);
            }
        }
    };
    for row in rows {
        add_terms(sums, row.node, &row.earlier);
        sums.multiply(row.node, row.loops);
    }
    for row in rows.iter().rev() {
        add_terms(sums, row.node, &row.later);
    }
}

/// Factors the components that have cycles.
struct CycleElimination {
    /// For each node, the links to it from its own component, and the number of those from it.
    incoming: NodeLists<SpanLink>,
    outgoing_counts: Vec<usize>,
    /// For each node, its place in the order in which its component is eliminated.
    positions: Vec<u32>,
    margin: f64,
    bytes: usize,
}

impl CycleElimination {
    fn new(node_count: usize, inner_links: &[SpanLink], margin: f64) -> Self {
        let mut outgoing_counts = vec![0; node_count];
        for link in inner_links {
            outgoing_counts[link.from as usize] += 1;
        }
        let incoming = NodeLists::new(node_count, inner_links, |link| link.to);
        Self { incoming, outgoing_counts, positions: vec![0; node_count], margin, bytes: 0 }
    }

    fn factor(&mut self, mut members: Vec<u32>, meter: &Meter) -> Result<Vec<FactoredRow>> {
        // Eliminating a node joins each link to it with each link from it, so the busiest nodes come last.
        members.sort_by_key(|&node| {
            self.incoming.of(node).len().saturating_mul(self.outgoing_counts[node as usize])
        });
        for (position, &node) in members.iter().enumerate() {
            self.positions[node as usize] = position as u32;
        }
        let mut rows: Vec<FactoredRow> = Vec::with_capacity(members.len());
        // The right side of the current equation, by position.
        let mut equation = NodeSums::new(members.len());
        for &node in &members {
            for link in self.incoming.of(node) {
                equation.add(self.positions[link.from as usize], link.weight);
            }
            let mut row =
                FactoredRow { node, earlier: Vec::new(), loops: TreesWeight::ONE, later: Vec::new() };
            let mut next_position = 0;
            while let Some(WeightedNode { node: position, weight }) = equation.take_from(next_position) {
                next_position = position + 1;
                let other = members[position as usize];
                if let Some(eliminated) = rows.get(position as usize) {
                    row.earlier.push(WeightedNode { node: other, weight });
                    for term in &eliminated.later {
                        equation.add(self.positions[term.node as usize], weight * term.weight);
                    }
                } else if other == node {
                    row.loops = weight.repeated(self.margin);
                } else {
                    row.later.push(WeightedNode { node: other, weight: row.loops * weight });
                }
            }
            self.bytes += size_of_val(&*row.earlier) + size_of_val(&*row.later);
            meter.check("solving the cycles of this grammar", self.bytes)?;
            rows.push(row);
        }
        Ok(rows)
    }
}
