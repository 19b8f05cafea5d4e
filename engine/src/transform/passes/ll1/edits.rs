//! The edits that remove LL(1) conflicts. Each replaces rules by others that derive the same sentences.

use rustc_hash::FxHashSet;

use super::conflicts::{FirstConflict, Ll1Conflicts, RuleClash};
use super::known::KnownVariables;
use crate::analysis::{BitMatrix, First, corners, ones, reachable};
use crate::base::Result;
use crate::grammar::{Cfg, Rule, Symbol, TermId, VarId};
use crate::transform::passes::left_factor::{by_first_symbol, common_prefix};
use crate::transform::passes::left_recursion;
use crate::transform::rewrite::Rewrite;
use crate::transform::steps::wording;

pub(super) fn has_left_repetition(cfg: &Cfg) -> bool {
    cfg.vars().any(|var| is_left_repetition(cfg, var))
}

/// Whether the rules of `var` are `A → A α | … | ε`, as those of `α*` are.
fn is_left_repetition(cfg: &Cfg, var: VarId) -> bool {
    let loops = cfg.rules_of(var).filter(|(_, rule)| rule.begins_open()).count();
    let is_emptied = cfg.rules_of(var).any(|(_, rule)| rule.rhs.is_empty());
    loops > 0 && is_emptied && loops + 1 == cfg.rule_ids(var).len()
}

/// Turns `A → A α | ε` into `A → α A | ε`, which needs no new variable.
pub(super) fn turn_repetitions(rewrite: &mut Rewrite) -> Result<()> {
    let cfg = rewrite.before.cfg();
    for var in cfg.left_sides().filter(|&var| is_left_repetition(cfg, var)) {
        for rhs in rewrite.take(var) {
            let Some((&itself, body)) = rhs.split_first() else {
                rewrite.keep(var, rhs);
                continue;
            };
            rewrite.discard(var, &rhs, || wording!("left-recursive"));
            rewrite.add(var, [body, &[itself]].concat(), || wording!("repeats {}", body))?;
        }
    }
    Ok(())
}

/// Turns `A → α β | α γ` into `A → α A'` and `A' → β | γ`.
pub(super) fn factor(
    rewrite: &mut Rewrite,
    conflicts: &Ll1Conflicts,
    known: &mut KnownVariables,
) -> Result<()> {
    for conflict in conflicts.of_first.iter().filter(|conflict| conflict.can_factor) {
        let var = conflict.clash.var;
        known.remember(rewrite, var);
        for mut group in by_first_symbol(rewrite.take(var)) {
            if group.len() == 1 {
                rewrite.keep(var, group.remove(0));
            } else {
                factor_group(rewrite, var, &group, known)?;
            }
        }
    }
    Ok(())
}

/// Gives `var` one rule in place of a group of right sides that begin alike.
fn factor_group(
    rewrite: &mut Rewrite,
    var: VarId,
    group: &[Vec<Symbol>],
    known: &mut KnownVariables,
) -> Result<()> {
    let prefix = common_prefix(group);
    let rests: Vec<Vec<Symbol>> = group.iter().map(|rhs| rhs[prefix.len()..].to_vec()).collect();
    for rhs in group {
        rewrite.discard(var, rhs, || wording!("begins with {}", prefix));
    }
    if let Some(tail) = known.find(&rests) {
        let reason = || wording!("{} derives just what can follow {}", tail, prefix);
        return rewrite.add(var, followed_by(prefix, tail), reason);
    }
    let tail = known.make(rewrite, var, &rests);
    rewrite.add(var, followed_by(prefix, tail), || wording!("the common beginning"))?;
    for rest in rests {
        rewrite.add(tail, rest, || wording!("what can follow {}", prefix))?;
    }
    Ok(())
}

/// Substitutes the variables that begin rival rules.
///
/// Only the highest of them are taken, since one of those may turn out to begin with a lower one, which can
/// then be factored out whole. A variable waits while one that begins its rivals has rivals of its own, so
/// that the work on those is not copied.
pub(super) fn substitute(
    rewrite: &mut Rewrite,
    conflicts: &Ll1Conflicts,
    known: &mut KnownVariables,
) -> Result<()> {
    let cfg = rewrite.before.cfg();
    let heights = left_edge_heights(cfg, conflicts);
    let has_rivals: FxHashSet<VarId> = conflicts.of_first.iter().map(|conflict| conflict.clash.var).collect();
    for FirstConflict { clash, rivals, .. } in &conflicts.of_first {
        let leaders: Vec<VarId> = rivals.iter().filter_map(|&id| leader(&cfg[id].rhs)).collect();
        if leaders.iter().any(|var| has_rivals.contains(var)) {
            continue;
        }
        let highest = leaders.iter().map(|var| heights[var.index()]).max();
        observe_clash(rewrite, clash);
        known.remember(rewrite, clash.var);
        rewrite.take(clash.var);
        for (id, rule) in cfg.rules_of(clash.var) {
            match leader(&rule.rhs) {
                Some(first) if rivals.contains(&id) && Some(heights[first.index()]) == highest => {
                    rewrite.discard(clash.var, &rule.rhs, || wording!("begins with {}", first));
                    add_substituted(rewrite, clash.var, first, &rule.rhs[1..])?;
                }
                _ => rewrite.keep(clash.var, rule.rhs.clone()),
            }
        }
    }
    Ok(())
}

fn observe_clash(rewrite: &mut Rewrite, clash: &RuleClash) {
    let one = &rewrite.before.cfg()[clash.rules[0]];
    let other = &rewrite.before.cfg()[clash.rules[1]];
    rewrite.observe(|| match clash.term {
        Some(term) => {
            wording!("Both {} and {} can begin with {}.", one.clone(), other.clone(), Symbol::Term(term))
                .into()
        }
        None => wording!("Both {} and {} can be empty.", one.clone(), other.clone()).into(),
    });
}

/// For each variable, the most variables that can stand below it on the left edge of a tree.
fn left_edge_heights(cfg: &Cfg, conflicts: &Ll1Conflicts) -> Vec<usize> {
    let mut heights = vec![0; cfg.var_count()];
    // Without left recursion each component is one variable, and comes after those that can begin it.
    for &index in left_recursion::components(cfg).iter().flatten() {
        for (_, rule) in cfg.rules_of(VarId::new(index)) {
            let left_corners = corners(&rule.rhs, &conflicts.first.nullable);
            for below in left_corners.iter().filter_map(|symbol| symbol.var()) {
                heights[index] = heights[index].max(heights[below.index()] + 1);
            }
        }
    }
    heights
}

/// Moves what follows a variable into its rules, where that causes a FIRST/FOLLOW conflict at its end.
///
/// In `S → x B a` with `B → a | ε`, the rest `B a` becomes a variable with the rules `aa | a`. That is a
/// FIRST/FIRST conflict, which factoring removes. If the conflict lies deeper, each round moves one level down.
pub(super) fn take_context(
    rewrite: &mut Rewrite,
    conflicts: &Ll1Conflicts,
    known: &mut KnownVariables,
) -> Result<()> {
    let cfg = rewrite.before.cfg();
    let contested = contested_at_end(rewrite, conflicts)?;
    let culprit = |rhs: &[Symbol]| ContestedPlace::first_in(rhs, &conflicts.first, &contested);

    let reachable = reachable(cfg, |_| true);
    for var in cfg.left_sides().filter(|&var| reachable.contains(var)) {
        if cfg.rules_of(var).all(|(_, rule)| culprit(&rule.rhs).is_none()) {
            continue;
        }
        known.remember(rewrite, var);
        for rhs in rewrite.take(var) {
            match culprit(&rhs) {
                Some(place) => join(rewrite, &Rule::new(var, rhs), place, known)?,
                None => rewrite.keep(var, rhs),
            }
        }
    }
    Ok(())
}

/// A variable in a right side, followed there by a terminal that is contested at that variable's end.
#[derive(Clone, Copy)]
struct ContestedPlace {
    position: usize,
    var: VarId,
    term: TermId,
}

impl ContestedPlace {
    fn first_in(rhs: &[Symbol], first: &First, contested: &BitMatrix) -> Option<Self> {
        for (position, &symbol) in rhs.iter().enumerate() {
            let Symbol::Var(var) = symbol else { continue };
            for term in ones(contested.row(var.index())).map(TermId::new) {
                if first.can_begin(&rhs[position + 1..], term) {
                    return Some(Self { position, var, term });
                }
            }
        }
        None
    }
}

/// For each variable, the terminals of the FIRST/FOLLOW conflicts of all variables that it can end with.
fn contested_at_end(rewrite: &mut Rewrite, conflicts: &Ll1Conflicts) -> Result<BitMatrix> {
    let cfg = rewrite.before.cfg();
    let mut contested = BitMatrix::new(cfg.var_count(), cfg.term_count(), rewrite.meter)?;
    for &RuleClash { var, term, .. } in &conflicts.of_follow {
        let Some(term) = term else { continue };
        contested.insert(var.index(), term.index());
        rewrite.observe(|| {
            wording!("{} can be empty, and {} can both begin and follow it.", var, Symbol::Term(term)).into()
        });
    }
    let mut inclusions = Vec::new();
    for (_, rule) in cfg.rules() {
        for &symbol in rule.rhs.iter().rev() {
            if let Symbol::Var(last) = symbol {
                inclusions.push((rule.lhs.raw(), last.raw()));
            }
            if !conflicts.first.nullable.has(symbol) {
                break;
            }
        }
    }
    contested.close(inclusions);
    Ok(contested)
}

/// Replaces a rule by one in which the variable at `place` is joined with all that follows it.
fn join(rewrite: &mut Rewrite, rule: &Rule, place: ContestedPlace, known: &mut KnownVariables) -> Result<()> {
    let (before, rest) = rule.rhs.split_at(place.position);
    let context = &rest[1..];
    rewrite.discard(rule.lhs, &rule.rhs, || wording!("{} is followed by {}", place.var, context));

    // At the beginning of a rule, the substitution needs no variable of its own.
    let mut joined = rule.lhs;
    if !before.is_empty() {
        let alternatives = [rest.to_vec()];
        let found = known.find(&alternatives);
        joined = found.unwrap_or_else(|| known.make(rewrite, rule.lhs, &alternatives));
        rewrite.add(rule.lhs, followed_by(before, joined), || wording!("{} stands for {}", joined, rest))?;
        if found.is_some() {
            return Ok(());
        }
    }
    known.contexts.insert(joined, place.term);
    add_substituted(rewrite, joined, place.var, context)
}

/// Gives `var` a rule for each way to begin `first rest` with a rule that `first` had before this round.
fn add_substituted(rewrite: &mut Rewrite, var: VarId, first: VarId, rest: &[Symbol]) -> Result<()> {
    for (_, rule) in rewrite.before.cfg().rules_of(first) {
        rewrite.add(var, [&rule.rhs, rest].concat(), || wording!("by {}", rule.clone()))?;
    }
    Ok(())
}

/// The variable that a right side begins with.
fn leader(rhs: &[Symbol]) -> Option<VarId> {
    rhs.first()?.var()
}

fn followed_by(symbols: &[Symbol], var: VarId) -> Vec<Symbol> {
    [symbols, &[Symbol::Var(var)]].concat()
}
