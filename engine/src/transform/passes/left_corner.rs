//! The left-corner transformation, which removes left recursion with polynomial growth.
//!
//! A new variable, written `A/B` here, derives what is left of an `A` that has begun with a `B`. For a
//! rule `B → β` at the foot of the left edge there is `A → β A/B`, and for each `C → B γ` on that edge
//! there is `A/B → γ A/C`. In place of `A/A → ε`, the rules that end in `A/A` also come without it.
//!
//! The grammar must have no unit rules, and no ε-rule but on an unused start symbol.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{left_recursion, useless};
use crate::analysis::Components;
use crate::base::Result;
use crate::grammar::{Rule, Symbol, VarId};
use crate::transform::steps::phrase;
use crate::transform::{Pipeline, Rewrite};

pub(super) const REMARK: &str = "Substitution would make too many rules, so left corners are used instead.";

/// How far down the left edge is followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Through the variables that lead back.
    Recursive,
    /// Down to a terminal.
    All,
}

pub(super) fn run(pipeline: &mut Pipeline, scope: Scope) -> Result<()> {
    pipeline.rewrite("left-corner", "Derive each variable from its left corner", |rewrite| {
        let cfg = rewrite.before.cfg();
        let components = left_recursion::components(cfg);
        // A variable that only ever stands on the left edge of others needs no rules of its own.
        let mut is_needed = vec![false; cfg.var_count()];
        is_needed[cfg.start().index()] = true;
        for (_, rule) in cfg.rules() {
            let skipped = usize::from(corner(rule, scope, &components).is_some());
            rule.vars().skip(skipped).for_each(|var| is_needed[var.index()] = true);
        }
        for var in cfg.left_sides() {
            for rhs in rewrite.take(var) {
                match corner(&Rule::new(var, &rhs[..]), scope, &components) {
                    Some(first) => rewrite.discard(var, &rhs, || phrase!("begins with {}", first)),
                    None => rewrite.keep(var, rhs),
                }
            }
            if is_needed[var.index()] {
                climb(rewrite, var, |rule| corner(rule, scope, &components))?;
            }
        }
        Ok(())
    })?;
    useless::run(pipeline)
}

/// The variable that a rule's left edge goes on to.
fn corner(rule: &Rule, scope: Scope, components: &Components) -> Option<VarId> {
    let first = rule.rhs.first()?.var()?;
    let leads_back = components.joins(first, rule.lhs);
    (scope == Scope::All || leads_back).then_some(first)
}

/// Adds the rules of `goal` and of each `goal/B`.
fn climb(rewrite: &mut Rewrite, goal: VarId, corner: impl Fn(&Rule) -> Option<VarId>) -> Result<()> {
    let cfg = rewrite.before.cfg();
    let (mut edge, mut done) = (IndexSet::<VarId, FxBuildHasher>::from_iter([goal]), 0);
    let mut rests = FxHashMap::<VarId, VarId>::default();
    while let Some(&var) = edge.get_index(done) {
        for below in cfg.rules_of(var).filter_map(|(_, rule)| corner(rule)) {
            edge.insert(below);
            rests.entry(below).or_insert_with(|| {
                let name = rewrite.name(goal).to_owned();
                let name = rewrite.names.numbered(&name);
                let rest = rewrite.fresh_after(goal, name);
                rewrite.find(|| phrase!("{} is the rest of {} after {}.", rest, goal, below).into());
                rest
            });
        }
        done += 1;
    }
    for (_, rule) in edge.iter().flat_map(|&var| cfg.rules_of(var)) {
        let (lhs, symbols) =
            corner(rule).map_or((goal, &rule.rhs[..]), |below| (rests[&below], &rule.rhs[1..]));
        let reason = || phrase!("from {}", rule.clone());
        if rule.lhs == goal {
            rewrite.add(lhs, symbols.to_vec(), reason)?;
        }
        if let Some(&rest) = rests.get(&rule.lhs) {
            rewrite.add(lhs, [symbols, &[Symbol::Var(rest)]].concat(), reason)?;
        }
    }
    Ok(())
}
