//! Left factoring: `A → α β | α γ` becomes `A → α A'` and `A' → β | γ`, with `α` as long as can be.
//! Keeps every tree.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::Result;
use crate::grammar::{Symbol, VarId};
use crate::transform::pipeline::Pipeline;
use crate::transform::rewrite::{Rewrite, RightSides};
use crate::transform::steps::wording;

pub(super) fn run(pipeline: &mut Pipeline) -> Result<()> {
    pipeline.rewrite("left-factor", "Factor out common beginnings", |rewrite| {
        let mut pending: VecDeque<VarId> = rewrite.before.cfg().left_sides().collect();
        while let Some(var) = pending.pop_front() {
            // New variables come next, so that their primes follow the order in which they are printed.
            for tail in factor(rewrite, var)?.into_iter().rev() {
                pending.push_front(tail);
            }
        }
        Ok(())
    })
}

/// Factors one variable, and gives the new ones, which may need it in turn.
fn factor(rewrite: &mut Rewrite, var: VarId) -> Result<Vec<VarId>> {
    let mut tails = Vec::new();
    for mut group in by_first_symbol(rewrite.take(var)) {
        if group.len() == 1 {
            rewrite.keep(var, group.remove(0));
            continue;
        }
        let prefix = common_prefix(&group);
        let tail = rewrite.primed(var);
        for rhs in &group {
            rewrite.discard(var, rhs, || wording!("begins with {}", prefix));
        }
        rewrite.add(var, [prefix, &[Symbol::Var(tail)]].concat(), || wording!("the common beginning"))?;
        for rhs in &group {
            rewrite.add(tail, rhs[prefix.len()..].to_vec(), || wording!("what can follow {}", prefix))?;
        }
        tails.push(tail);
    }
    Ok(tails)
}

/// Sorts right sides into groups that begin with the same symbol, and keeps their order.
pub(super) fn by_first_symbol(right_sides: RightSides) -> Vec<Vec<Vec<Symbol>>> {
    let mut groups = IndexMap::<Option<Symbol>, Vec<Vec<Symbol>>, FxBuildHasher>::default();
    for rhs in right_sides {
        groups.entry(rhs.first().copied()).or_default().push(rhs);
    }
    groups.into_values().collect()
}

pub(super) fn common_prefix(group: &[Vec<Symbol>]) -> &[Symbol] {
    let first = &group[0];
    let mut length = 0;
    while length < first.len() && group.iter().all(|rhs| rhs.get(length) == Some(&first[length])) {
        length += 1;
    }
    &first[..length]
}
