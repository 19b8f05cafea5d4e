//! Removes the ε-rules: each rule comes with every way to leave out nullable variables.
//!
//! Cost: that of the result, since each different way is made once. A rule with `k` different
//! nullable variables has 2ᵏ of them.

use rustc_hash::FxHashSet;

use super::long;
use crate::analysis::{Derivable, corners, nullable};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, Symbol, VarId};
use crate::transform::steps::{Finding, phrase};
use crate::transform::{Pipeline, Rewrite};

pub(in crate::transform) fn run(pipeline: &mut Pipeline) -> Result<()> {
    let keeps_empty = pipeline.keeps_empty;
    pipeline.rewrite("epsilon", "Remove the ε-rules", |rewrite| remove(rewrite, keeps_empty))
}

/// Splits the long rules first where the result would otherwise be large. Then it is linear.
pub(in crate::transform) fn run_without_exploding(pipeline: &mut Pipeline) -> Result<()> {
    if pipeline.attempt(run)? {
        return Ok(());
    }
    pipeline.remark("Removing ε-rules from these long rules would make too many, so they are split first.");
    long::run(pipeline)?;
    run(pipeline)
}

fn remove(rewrite: &mut Rewrite, keeps_empty: bool) -> Result<()> {
    let cfg = rewrite.before.cfg();
    let nullable = nullable(cfg);
    let vanishes = vanishing(cfg, &nullable);
    let is_gone = |symbol: &Symbol| symbol.var().is_some_and(|var| vanishes[var.index()]);
    rewrite.find(|| Finding::rounds("nullable", cfg, &nullable));
    // An unused start symbol may keep the ε-rule that it has.
    let keeps_own = keeps_empty && !cfg.uses(cfg.start());

    for var in cfg.left_sides() {
        for rhs in rewrite.take(var) {
            match rhs.iter().copied().find(is_gone) {
                Some(gone) => rewrite.discard(var, &rhs, || phrase!("{} derives only ε", gone)),
                None if !rhs.is_empty() || (keeps_own && var == cfg.start()) => {
                    rewrite.keep(var, rhs.clone())
                }
                None => rewrite.discard(var, &rhs, || phrase!("an ε-rule")),
            }
            let lasting: Vec<Symbol> = rhs.iter().copied().filter(|symbol| !is_gone(symbol)).collect();
            each_shortening(&lasting, &nullable, rewrite.meter, |shorter| {
                if shorter.is_empty() || shorter == [Symbol::Var(var)] || shorter == rhs {
                    return Ok(());
                }
                let reason = || phrase!("{} without {}", Rule::new(var, &rhs[..]), left_out(&rhs, shorter));
                rewrite.add(var, shorter.to_vec(), reason)
            })?;
        }
    }
    if keeps_empty && nullable.contains(cfg.start()) { restore_empty(rewrite, cfg.start()) } else { Ok(()) }
}

fn restore_empty(rewrite: &mut Rewrite, mut start: VarId) -> Result<()> {
    if rewrite.uses(start) {
        let old = start;
        start = rewrite.primed(old);
        rewrite.set_start(start);
        rewrite
            .add(start, vec![Symbol::Var(old)], || phrase!("a new start symbol, since rules use {}", old))?;
    }
    rewrite.add(start, Vec::new(), || phrase!("keeps ε in the language"))
}

/// For each variable, whether it is left without rules: all that its rules could give is ε, `A → A`,
/// or uses another such variable.
fn vanishing(cfg: &Cfg, nullable: &Derivable) -> Vec<bool> {
    let (mut obstacles, mut users) = (vec![0; cfg.var_count()], vec![Vec::new(); cfg.var_count()]);
    for (_, rule) in cfg.rules() {
        let gives_self_rule = rule.rhs.len() > 1 && rule.vars().filter(|&var| var == rule.lhs).count() == 1;
        obstacles[rule.lhs.index()] += rule.rhs.len() - usize::from(gives_self_rule);
        rule.vars().filter(|&var| var != rule.lhs).for_each(|var| users[var.index()].push(rule.lhs));
    }
    let mut vanishes = vec![false; cfg.var_count()];
    let mut pending: Vec<VarId> = cfg.vars().filter(|var| obstacles[var.index()] == 0).collect();
    while let Some(var) = pending.pop() {
        vanishes[var.index()] = nullable.contains(var);
        for &user in users[var.index()].iter().filter(|_| nullable.contains(var)) {
            obstacles[user.index()] -= 1;
            pending.extend((obstacles[user.index()] == 0).then_some(user));
        }
    }
    vanishes
}

/// Visits once each sequence that `symbols` gives when nullable variables are left out.
fn each_shortening(
    symbols: &[Symbol],
    nullable: &Derivable,
    meter: &Meter,
    mut visit: impl FnMut(&[Symbol]) -> Result<()>,
) -> Result<()> {
    // A choice is how many symbols are kept so far, and the place of the next one or of the end.
    let choices = |kept: usize, from: usize| {
        let (mut seen, window) = (FxHashSet::default(), corners(&symbols[from..], nullable));
        // Of equal symbols, only the first can be next: the others would give nothing new.
        let mut places: Vec<usize> =
            (from..from + window.len()).filter(|&at| seen.insert(symbols[at])).collect();
        places.extend(nullable.has_all(window).then_some(symbols.len()));
        places.into_iter().rev().map(move |place| (kept, place))
    };
    let (mut kept, mut pending) = (Vec::new(), Vec::from_iter(choices(0, 0)));
    while let Some((length, place)) = pending.pop() {
        meter.check("the result of `epsilon`", 2 * size_of_val(&*pending))?;
        kept.truncate(length);
        match symbols.get(place) {
            Some(&symbol) => {
                kept.push(symbol);
                pending.extend(choices(kept.len(), place + 1));
            }
            None => visit(&kept)?,
        }
    }
    Ok(())
}

/// The variables of `whole` that its subsequence `part` lacks.
fn left_out(whole: &[Symbol], part: &[Symbol]) -> Vec<VarId> {
    let mut part = part.iter().peekable();
    whole
        .iter()
        .filter(|symbol| part.next_if_eq(symbol).is_none())
        .filter_map(|symbol| symbol.var())
        .collect()
}
