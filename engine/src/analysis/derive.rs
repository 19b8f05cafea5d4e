//! What variables can derive: ε, a sentence, each other, themselves.
//!
//! A textbook finds the nullable variables by going over all rules again and again until nothing changes.
//! Here each rule instead counts the symbols that it still misses, and is looked at only when one of
//! them joins the set. A queue keeps the textbook's rounds, which the explanations show:
//!
//! ```text
//!            misses   after round 0   after round 1
//! A → ε        0      A has joined
//! B → A A      2           0          B has joined
//! S → B c      2           2               1           `c` never joins, so neither does S
//! ```
//!
//! Cost: each function is linear in the grammar, but for one sort.

use std::collections::VecDeque;

use super::graph::Components;
use crate::base::sort_by_number;
use crate::grammar::{Cfg, Rule, RuleId, Symbol, VarId};

/// How a variable came into a [`Derivable`].
#[derive(Clone, Copy, Debug)]
struct Admission {
    round: u32,
    /// The rule that brought it in. Only the root of a search from the top has none.
    rule: Option<RuleId>,
}

/// A set of variables that grows in rounds, as a textbook computes it.
#[derive(Clone, Debug)]
pub(crate) struct Derivable {
    /// One entry for each variable, which is `None` if the variable is not in the set.
    admissions: Vec<Option<Admission>>,
}

impl Derivable {
    pub(crate) fn contains(&self, var: VarId) -> bool {
        self.admissions[var.index()].is_some()
    }

    /// Whether `symbol` is a variable of the set.
    pub(crate) fn has(&self, symbol: Symbol) -> bool {
        symbol.var().is_some_and(|var| self.contains(var))
    }

    /// Whether all `symbols` are variables of the set.
    pub(crate) fn has_all(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.has(symbol))
    }

    /// Whether each variable of a rule's right side is in the set. Terminals do not matter.
    pub(crate) fn covers(&self, rule: &Rule) -> bool {
        rule.vars().all(|var| self.contains(var))
    }

    /// The new members of each round, with the rules that brought them in.
    pub(crate) fn rounds(&self) -> Vec<Vec<(VarId, Option<RuleId>)>> {
        let mut rounds = Vec::new();
        for (index, admission) in self.admissions.iter().enumerate() {
            let Some(admission) = admission else { continue };
            let round = admission.round as usize;
            if rounds.len() <= round {
                rounds.resize(round + 1, Vec::new());
            }
            rounds[round].push((VarId::new(index), admission.rule));
        }
        rounds
    }

    /// The least set that holds the left side of each rule which has `needed(rule)` of the variables on
    /// its right in the set. A variable counts once for each occurrence.
    fn bottom_up(cfg: &Cfg, needed: impl Fn(&Rule) -> usize) -> Self {
        let mut uses: Vec<(VarId, RuleId)> = Vec::new();
        let mut missing = Vec::with_capacity(cfg.rule_count());
        // The rules that miss nothing, each with the round in which that came about.
        let mut ready = VecDeque::new();
        for (id, rule) in cfg.rules() {
            uses.extend(rule.vars().map(|var| (var, id)));
            missing.push(needed(rule));
            if missing[id.index()] == 0 {
                ready.push_back((0, id));
            }
        }
        sort_by_number(&mut uses, |&(var, _)| var.raw());

        let mut admissions = vec![None; cfg.var_count()];
        while let Some((round, id)) = ready.pop_front() {
            let var = cfg[id].lhs;
            if admissions[var.index()].is_some() {
                continue;
            }
            admissions[var.index()] = Some(Admission { round, rule: Some(id) });

            let first_use = uses.partition_point(|&(used, _)| used < var);
            for &(_, user) in uses[first_use..].iter().take_while(|&&(used, _)| used == var) {
                let missing = &mut missing[user.index()];
                if *missing == 1 {
                    ready.push_back((round + 1, user));
                }
                *missing = missing.saturating_sub(1);
            }
        }
        Self { admissions }
    }
}

/// The variables that derive ε.
pub(crate) fn nullable(cfg: &Cfg) -> Derivable {
    // A terminal never joins the set, so a rule that has one always misses something.
    Derivable::bottom_up(cfg, |rule| rule.rhs.len())
}

/// The variables that derive some sentence.
pub(crate) fn productive(cfg: &Cfg) -> Derivable {
    Derivable::bottom_up(cfg, |rule| rule.vars().count())
}

/// The variables that derive some sentence other than ε.
pub(crate) fn derives_nonempty(cfg: &Cfg) -> Derivable {
    let productive = productive(cfg);
    Derivable::bottom_up(cfg, |rule| {
        let has_terminal = rule.rhs.iter().any(|symbol| symbol.term().is_some());
        if !productive.covers(rule) {
            usize::MAX // The rule derives nothing at all.
        } else if has_terminal {
            0
        } else {
            1 // One variable that is not empty is enough.
        }
    })
}

/// The variables that the start symbol leads to, by the rules that `usable` allows.
pub(crate) fn reachable(cfg: &Cfg, usable: impl Fn(&Rule) -> bool) -> Derivable {
    reachable_from(cfg, cfg.start(), usable)
}

/// The variables that `root` leads to, by the rules that `usable` allows. The search is breadth-first.
pub(crate) fn reachable_from(cfg: &Cfg, root: VarId, usable: impl Fn(&Rule) -> bool) -> Derivable {
    let mut admissions = vec![None; cfg.var_count()];
    admissions[root.index()] = Some(Admission { round: 0, rule: None });
    let mut queue = VecDeque::from([(0, root)]);
    while let Some((round, var)) = queue.pop_front() {
        for (id, rule) in cfg.rules_of(var).filter(|(_, rule)| usable(rule)) {
            for next in rule.vars() {
                if admissions[next.index()].is_none() {
                    admissions[next.index()] = Some(Admission { round: round + 1, rule: Some(id) });
                    queue.push_back((round + 1, next));
                }
            }
        }
    }
    Derivable { admissions }
}

/// For each rule, whether it takes part in the derivation of some sentence.
pub(crate) fn useful_rules(cfg: &Cfg) -> Vec<bool> {
    // The order matters: a variable that only an unproductive rule leads to is useless too.
    let productive = productive(cfg);
    let reachable = reachable(cfg, |rule| productive.covers(rule));
    cfg.rules().map(|(_, rule)| productive.covers(rule) && reachable.contains(rule.lhs)).collect()
}

/// The grammar with only its useful rules, over the same symbols. It has the same trees.
pub(crate) fn trimmed(cfg: &Cfg) -> Cfg {
    let useful = useful_rules(cfg);
    let kept = cfg.rules().filter(|(id, _)| useful[id.index()]);
    cfg.with_rules(kept.map(|(_, rule)| rule.clone()).collect())
}

/// The left corners of a sequence, which are the symbols that can be its first non-empty one: all up to
/// and including the first that is not nullable.
pub(crate) fn corners<'a>(symbols: &'a [Symbol], nullable: &Derivable) -> &'a [Symbol] {
    match symbols.iter().position(|&symbol| !nullable.has(symbol)) {
        Some(last) => &symbols[..=last],
        None => symbols,
    }
}

/// The components of the graph in which a variable leads to those in its rules. A variable is on a cycle
/// if it is recursive: `A ⇒⁺ α A β`.
pub(crate) fn recursion(cfg: &Cfg) -> Components {
    let mut edges = Vec::new();
    for (_, rule) in cfg.rules() {
        edges.extend(rule.vars().map(|var| (rule.lhs.raw(), var.raw())));
    }
    Components::new(cfg.var_count(), &edges)
}

/// The components of the graph in which a variable leads to its left corners. A variable is on a cycle
/// if it is left-recursive, perhaps behind nullable variables: `A ⇒⁺ A α`.
pub(crate) fn left_recursion(cfg: &Cfg, nullable: &Derivable) -> Components {
    let mut edges = Vec::new();
    for (_, rule) in cfg.rules() {
        for &corner in corners(&rule.rhs, nullable) {
            if let Symbol::Var(var) = corner {
                edges.push((rule.lhs.raw(), var.raw()));
            }
        }
    }
    Components::new(cfg.var_count(), &edges)
}

/// Whether a left corner of `rule` leads back to the rule's own variable. `components` are those of
/// [`left_recursion`].
pub(crate) fn is_left_recursive(rule: &Rule, nullable: &Derivable, components: &Components) -> bool {
    let mut first_variables = corners(&rule.rhs, nullable).iter().filter_map(|symbol| symbol.var());
    first_variables.any(|var| components.joins(var, rule.lhs))
}

/// The components of the graph in which a variable leads to those that can take its whole span. A
/// variable is on a cycle if it derives itself alone: `A ⇒⁺ A`.
pub(crate) fn unit_cycles(cfg: &Cfg, nullable: &Derivable) -> Components {
    let mut edges = Vec::new();
    for (_, rule) in cfg.rules() {
        let mut needed = rule.rhs.iter().filter(|&&symbol| !nullable.has(symbol));
        match (needed.next(), needed.next()) {
            // All symbols are nullable, so any one of them can be the one that stays.
            (None, _) => edges.extend(rule.vars().map(|var| (rule.lhs.raw(), var.raw()))),
            (Some(Symbol::Var(only)), None) => edges.push((rule.lhs.raw(), only.raw())),
            _ => {}
        }
    }
    Components::new(cfg.var_count(), &edges)
}
