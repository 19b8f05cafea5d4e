//! The weight with which each node derives ε, by Newton's method.
//!
//! These weights are the least solution of `x = f(x)`, which is quadratic because a prefix is the product of its
//! halves. `A → A A [0.4] | ε [0.6]` gives `x = 0.4·x² + 0.6`. Mere iteration can take millions of rounds to
//! settle. Newton's method takes the *rest* `r = f(x) − x`, solves `d = r + f′(x)·d`, and adds `d` to `x`.
//!
//! The derivative `f′(x)` is the matrix of links, with `x` as the weights of ε, so `chains` solves that system.
//! The next rest is what the derivative has missed: for each prefix, the product of the `d` of its halves. So
//! nothing is ever subtracted, and the same steps find the best tree. In the example:
//!
//! ```text
//! x        rest      d
//! 0        0.6       0.6
//! 0.6      0.144     0.144 / (1 − 0.8 · 0.6) = 0.277
//! 0.877    0.031     0.103                              and so on, towards 1
//! ```
//!
//! Invariant: `x` is the weight of a set of trees of ε, which grows in each round. So an ∞ is a true divergence.
//!
//! Cost: one factoring of the links in each round. The number of right digits mostly doubles in a round. In the
//! *critical* case, where the weights are on the verge of diverging, it grows by one bit, up to seven digits.

use super::chains::{ChainSolver, ROUNDING_MARGIN};
use super::prefixes::PrefixTree;
use super::tables::{NodeSums, WeightedNode};
use crate::base::{Meter, Result};

/// A rest below this share of its node's total is dropped. It is well above the rounding errors, which could
/// otherwise push a critical grammar over the verge.
const NEGLIGIBLE_SHARE: f64 = 1e-14;

/// A grammar that takes this many rounds is taken to be critical.
const CRITICAL_ROUNDS: usize = 20;

/// A critical grammar's weights fall short by about the root of [`NEGLIGIBLE_SHARE`]. So a cycle that seems this
/// near to 1 may well reach it.
const CRITICAL_MARGIN: f64 = 1e-6;

/// Returns the weights of ε, and the links that result from them.
pub(super) fn solve(prefixes: &PrefixTree, meter: &Meter) -> Result<(NodeSums, ChainSolver)> {
    let mut empty = NodeSums::new(prefixes.node_count());
    let mut rests = Vec::new();
    for body in prefixes.bodies.iter().flatten() {
        if body.node.is_none() {
            rests.push(WeightedNode { node: body.lhs, weight: body.weight });
        }
    }
    let mut rounds = 0;
    while !rests.is_empty() {
        meter.time()?;
        let chains = ChainSolver::new(prefixes, &empty, ROUNDING_MARGIN, meter)?;
        rests = newton_round(prefixes, &chains, &rests, &mut empty);
        rounds += 1;
    }
    let margin = if rounds >= CRITICAL_ROUNDS { CRITICAL_MARGIN } else { ROUNDING_MARGIN };
    let chains = ChainSolver::new(prefixes, &empty, margin, meter)?;
    Ok((empty, chains))
}

/// Raises `empty` by one step, and returns the next rests that are not negligible.
fn newton_round(
    prefixes: &PrefixTree,
    chains: &ChainSolver,
    rests: &[WeightedNode],
    empty: &mut NodeSums,
) -> Vec<WeightedNode> {
    let mut step = NodeSums::new(prefixes.node_count());
    for rest in rests {
        step.add(rest.node, rest.weight);
    }
    chains.solve(&mut step);
    for node in 0..prefixes.node_count() as u32 {
        if let Some(weight) = step.get(node) {
            empty.add(node, weight);
        }
    }

    let mut next_rests = Vec::new();
    for join in &prefixes.joins {
        if let Some(left) = step.get(join.left)
            && let Some(last) = step.get(join.last)
        {
            let weight = left * last;
            if empty.get(join.node).is_none_or(|known| known.would_grow_by(weight, NEGLIGIBLE_SHARE)) {
                next_rests.push(WeightedNode { node: join.node, weight });
            }
        }
    }
    next_rests
}
