//! Removes left recursion by Paull's method: among variables that lead to one another, earlier ones
//! are substituted into later ones, and then `A → A α | β` becomes `A → β A'`, `A' → α A' | ε`.
//!
//! The method needs a grammar without cycles and without recursion behind nullable symbols, so such a
//! one is simplified first. It is exponential in the worst case; then [`left_corner`] takes over.

use rustc_hash::FxHashMap;

use super::{cnf, left_corner};
use crate::analysis::{Components, corners, left_recursion, nullable, unit_cycles};
use crate::base::Result;
use crate::grammar::{Cfg, Rule, Symbol, VarId};
use crate::transform::pipeline::Pipeline;
use crate::transform::rewrite::Rewrite;
use crate::transform::steps::wording;

/// How the repetition of `A'` ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RepeatEnding {
    /// With `A' → ε`.
    Epsilon,
    /// Each rule also comes without its `A'`.
    Copies,
}

/// The order in which the variables have their turns. The recursion ends up in the one whose turn is last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TurnOrder {
    /// The order of the courses.
    AsWritten,
    /// The first variable is mostly the one that the rest of the grammar uses, and this order leaves it
    /// fewer alternatives that begin alike.
    LastFirst,
}

pub(super) fn run(pipeline: &mut Pipeline) -> Result<()> {
    run_in_order(pipeline, TurnOrder::AsWritten)
}

pub(super) fn run_in_order(pipeline: &mut Pipeline, order: TurnOrder) -> Result<()> {
    let needs_simplifying = has_cycle_or_hidden_recursion(pipeline.cfg());
    if needs_simplifying {
        pipeline
            .remark("A cycle or a nullable symbol hides left recursion, so the grammar is simplified first.");
        cnf::simplify(pipeline)?;
    }
    if pipeline.attempt(|trial| by_substitution(trial, RepeatEnding::Epsilon, order))? {
        return Ok(());
    }
    pipeline.remark(left_corner::REMARK);
    if !needs_simplifying {
        cnf::simplify(pipeline)?;
    }
    left_corner::run(pipeline, left_corner::CornerScope::Recursive)
}

/// Two variables are in one component if each can begin with the other.
pub(super) fn components(cfg: &Cfg) -> Components {
    left_recursion(cfg, &nullable(cfg))
}

fn has_cycle_or_hidden_recursion(cfg: &Cfg) -> bool {
    let nullable = nullable(cfg);
    let components = left_recursion(cfg, &nullable);
    let hides = |rule: &Rule| {
        let mut hidden = corners(&rule.rhs, &nullable).iter().skip(1).filter_map(|symbol| symbol.var());
        hidden.any(|var| components.joins(var, rule.lhs))
    };
    unit_cycles(cfg, &nullable).has_cycle() || cfg.rules().any(|(_, rule)| hides(rule))
}

/// Paull's method. Invariant: once a variable has had its turn, none of its rules begins with itself or with
/// an earlier variable of its component.
pub(super) fn by_substitution(pipeline: &mut Pipeline, ending: RepeatEnding, order: TurnOrder) -> Result<()> {
    pipeline.rewrite("left-recursion", "Remove the left recursion", |rewrite| {
        let cfg = rewrite.before.cfg();
        let components = components(cfg);
        let mut recursive: Vec<VarId> =
            cfg.left_sides().filter(|var| components.is_cyclic(var.index())).collect();
        if order == TurnOrder::LastFirst {
            recursive.reverse();
        }
        if !recursive.is_empty() {
            rewrite.observe(|| {
                wording!("The left-recursive variables, in order: {}.", recursive.clone()).into()
            });
        }
        let mut turns = FxHashMap::<VarId, usize>::default();
        for (turn, &var) in recursive.iter().enumerate() {
            // A new variable has no turn. One can lead a rule, after `A → A α | ε` has become `A → A'`.
            let is_earlier = |other: &VarId| turns.contains_key(other) && components.joins(*other, var);
            // The earliest goes first, since substituting it can bring only later ones to the front.
            loop {
                let leading = rewrite.of(var).iter().filter_map(|rhs| rhs.first()?.var());
                let Some(earliest) = leading.filter(is_earlier).min_by_key(|other| turns[other]) else {
                    break;
                };
                substitute(rewrite, var, |first| first == earliest)?;
            }
            remove_direct(rewrite, var, ending)?;
            turns.insert(var, turn);
        }
        Ok(())
    })
}

/// Where an alternative of `var` begins with a `chosen` variable, puts that one's alternatives in its place.
pub(super) fn substitute(rewrite: &mut Rewrite, var: VarId, chosen: impl Fn(VarId) -> bool) -> Result<()> {
    for rhs in rewrite.take(var) {
        let Some(first) = rhs.first().and_then(|symbol| symbol.var()).filter(|&first| chosen(first)) else {
            rewrite.keep(var, rhs);
            continue;
        };
        rewrite.discard(var, &rhs, || wording!("begins with {}", first));
        for beginning in rewrite.of(first).clone() {
            let substituted = [&beginning, &rhs[1..]].concat();
            rewrite.add(var, substituted, || wording!("by {}", Rule::new(first, beginning)))?;
        }
    }
    Ok(())
}

/// Turns `A → A α | β` into `A → β A'` and `A' → α A'`, with the chosen end to the repeats.
fn remove_direct(rewrite: &mut Rewrite, var: VarId, ending: RepeatEnding) -> Result<()> {
    let is_recursive = |rhs: &Vec<Symbol>| rhs.first() == Some(&Symbol::Var(var));
    if !rewrite.of(var).iter().any(is_recursive) {
        return Ok(());
    }
    let (loops, bases): (Vec<_>, Vec<_>) = rewrite.take(var).into_iter().partition(is_recursive);
    if bases.is_empty() {
        for rhs in &loops {
            rewrite.discard(var, rhs, || wording!("{} derives no sentence", var));
        }
        return Ok(());
    }
    let tail = rewrite.primed(var);
    let with_tail = |symbols: &[Symbol]| [symbols, &[Symbol::Var(tail)]].concat();
    for base in bases {
        match ending {
            RepeatEnding::Epsilon => rewrite.discard(var, &base, || wording!("the recursion ends here")),
            RepeatEnding::Copies => rewrite.keep(var, base.clone()),
        }
        rewrite.add(var, with_tail(&base), || wording!("first {}, then the repeats", &base[..]))?;
    }
    for rhs in loops {
        rewrite.discard(var, &rhs, || wording!("left-recursive"));
        if ending == RepeatEnding::Copies {
            rewrite.add(tail, rhs[1..].to_vec(), || wording!("the last repeat"))?;
        }
        rewrite.add(tail, with_tail(&rhs[1..]), || wording!("repeats {}", &rhs[1..]))?;
    }
    match ending {
        RepeatEnding::Epsilon => rewrite.add(tail, Vec::new(), || wording!("no more repeats")),
        RepeatEnding::Copies => Ok(()),
    }
}
