//! Optional tails: two rules `A → α` and `A → α β`, where `α` ends in a variable and `β` is the *tail*.
//!
//! A tail can also be written as a variable with an ε-rule: `S → i S T` with `T → e S | ε`. That is first
//! *opened* into `S → i S | i S T` with `T → e S`, which keeps the trees one for one.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::analysis::{Components, nullable};
use crate::grammar::{Cfg, Grammar, Model, Notes, Rule, RuleId, Symbol, VarId, Variable};
use crate::transform::FreshNames;

pub(super) struct OptionalTail {
    pub(super) short: RuleId,
    pub(super) long: RuleId,
}

/// The tails that can dangle: the variable before the tail can itself end in the short rule.
pub(super) fn optional_tails(cfg: &Cfg) -> Vec<OptionalTail> {
    let right_recursion = right_recursion(cfg);
    let mut short_rules = FxHashMap::default();
    // Only fronts of these lengths are looked up. To hash every front of a long rule would take quadratic time.
    let mut short_lengths = FxHashSet::default();
    for (id, rule) in cfg.rules() {
        if ends_in_itself(rule.lhs, &rule.rhs, &right_recursion) {
            short_rules.insert((rule.lhs, &rule.rhs[..]), id);
            short_lengths.insert(rule.rhs.len());
        }
    }

    let mut tails = Vec::new();
    for (long, rule) in cfg.rules() {
        for length in 1..rule.rhs.len() {
            let front = &rule.rhs[..length];
            if short_lengths.contains(&length)
                && ends_in_itself(rule.lhs, front, &right_recursion)
                && let Some(&short) = short_rules.get(&(rule.lhs, front))
            {
                tails.push(OptionalTail { short, long });
            }
        }
    }
    tails
}

/// Whether the last of some symbols in a rule of `lhs` is a variable whose trees can end in a tree of `lhs`.
fn ends_in_itself(lhs: VarId, symbols: &[Symbol], right_recursion: &Components) -> bool {
    matches!(symbols.last(), Some(&Symbol::Var(last)) if right_recursion.joins(last, lhs))
}

/// The components of the graph in which a variable leads to those that can end its rules.
pub(super) fn right_recursion(cfg: &Cfg) -> Components {
    let nullable = nullable(cfg);
    let mut edges = Vec::new();
    for (_, rule) in cfg.rules() {
        for symbol in rule.rhs.iter().rev() {
            let Symbol::Var(var) = *symbol else { break };
            edges.push((rule.lhs.raw(), var.raw()));
            if !nullable.contains(var) {
                break;
            }
        }
    }
    Components::new(cfg.var_count(), &edges)
}

/// `grammar`, which must be plain, with the tails opened that can dangle. Symbols keep their numbers.
pub(super) fn with_open_tails(grammar: &Grammar) -> Grammar {
    let cfg = grammar.cfg();
    let tails = variable_tails(cfg);
    if tails.iter().all(Option::is_none) {
        return grammar.clone();
    }
    let mut is_used_elsewhere = vec![false; cfg.var_count()];
    is_used_elsewhere[cfg.start().index()] = true;
    for (id, rule) in cfg.rules() {
        for var in rule.vars().rev().skip(usize::from(tails[id.index()].is_some())) {
            is_used_elsewhere[var.index()] = true;
        }
    }

    // A variable that is only ever a tail loses its ε-rule. Any other one gets a copy without it.
    let mut names = FreshNames::new(grammar);
    let mut variables = grammar.model().variables.clone();
    let mut present = IndexMap::<VarId, VarId, FxBuildHasher>::default();
    for &tail in tails.iter().flatten() {
        present.entry(tail).or_insert_with(|| {
            if !is_used_elsewhere[tail.index()] {
                return tail;
            }
            variables.push(Variable::named(names.numbered(&grammar.variable(tail).name)));
            VarId::new(variables.len() - 1)
        });
    }

    let mut rules = IndexMap::<Rule, Notes, FxBuildHasher>::default();
    for (id, rule) in cfg.rules() {
        let mut right_sides = vec![rule.rhs.clone()];
        if let Some(tail) = tails[id.index()] {
            let front = &rule.rhs[..rule.rhs.len() - 1];
            right_sides = vec![front.to_vec(), [front, &[Symbol::Var(present[&tail])]].concat()];
        }
        let copy = present.get(&rule.lhs).copied();
        for rhs in right_sides {
            if copy != Some(rule.lhs) {
                rules.insert(Rule::new(rule.lhs, rhs.clone()), grammar.notes(id).clone());
            }
            if let Some(copy) = copy
                && !rhs.is_empty()
            {
                rules.insert(Rule::new(copy, rhs), grammar.notes(id).clone());
            }
        }
    }
    let (rules, notes) = rules.into_iter().unzip();
    let cfg = Cfg::new(cfg.term_count(), variables.len(), cfg.start(), rules);
    Model { cfg, variables, notes, ..grammar.model().clone() }.into()
}

/// For each rule, its last variable if that is a tail which can dangle.
fn variable_tails(cfg: &Cfg) -> Vec<Option<VarId>> {
    let right_recursion = right_recursion(cfg);
    let mut is_optional = vec![false; cfg.var_count()];
    for (_, rule) in cfg.rules().filter(|(_, rule)| rule.rhs.is_empty()) {
        is_optional[rule.lhs.index()] = cfg.rule_ids(rule.lhs).len() > 1;
    }
    // A variable that repeats itself is a list, and no tail.
    for (_, rule) in cfg.rules().filter(|(_, rule)| rule.rhs.contains(&Symbol::Var(rule.lhs))) {
        is_optional[rule.lhs.index()] = false;
    }

    let tail_of = |rule: &Rule| {
        let (last, front) = rule.rhs.split_last()?;
        let last = last.var()?;
        (is_optional[last.index()] && ends_in_itself(rule.lhs, front, &right_recursion)).then_some(last)
    };
    cfg.rules().map(|(_, rule)| tail_of(rule)).collect()
}
