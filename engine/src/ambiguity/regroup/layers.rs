//! Writes plain infix operators straight into layers.
//!
//! Bans take a pair for each two operators, which is slow for hundreds of them. But most variables need no bans.
//! If every prefix and postfix operator binds tighter than every infix one, and no other rule ends in the
//! variable, then each level is one layer, and the last layer has all that is not infix:
//!
//! ```text
//! E → E+E | E*E | -E | (E) | a      becomes      E → E+T | T
//!                                                T → T*F | F
//!                                                F → -F | (E) | a
//! ```
//!
//! Cost: that of sorting the rules.

use super::ranks::is_operator;
use super::tails::{optional_tails, right_recursion};
use crate::grammar::{Assoc, Cfg, Rank, Rule, RuleId, Symbol, VarId};
use crate::transform::Resolved;

/// `cfg` with each variable in layers that needs no bans for its infix operators. The others stay as they are.
pub(super) fn in_layers(cfg: &Cfg, ranks: &[Rank]) -> Resolved {
    let right_recursion = right_recursion(cfg);
    let mut has_tail = vec![false; cfg.var_count()];
    for tail in optional_tails(cfg) {
        has_tail[cfg[tail.short].lhs.index()] = true;
    }

    let mut rules = cfg.to_rules();
    let mut var_origins: Vec<VarId> = cfg.vars().collect();
    for var in cfg.vars() {
        let is_alone = right_recursion.around(var.index()).len() == 1;
        if is_alone && !has_tail[var.index()] {
            add_layers(cfg, var, ranks, &mut rules, &mut var_origins);
        }
    }
    // Rules keep their numbers, and the unit rules between layers come after them.
    let mut rule_origins: Vec<Option<RuleId>> = cfg.rules().map(|(id, _)| Some(id)).collect();
    rule_origins.resize(rules.len(), None);
    Resolved::of_variants(
        Cfg::new(cfg.term_count(), var_origins.len(), cfg.start(), rules),
        var_origins,
        rule_origins,
    )
}

/// Moves the rules of `var` into layers, if its ranks allow that.
fn add_layers(cfg: &Cfg, var: VarId, ranks: &[Rank], rules: &mut Vec<Rule>, var_origins: &mut Vec<VarId>) {
    let level = |id: &RuleId| ranks[id.index()].level;
    let (mut infix, others): (Vec<RuleId>, Vec<RuleId>) =
        cfg.rule_ids(var).iter().partition(|&&id| cfg[id].is_symmetric());
    infix.sort_by_key(level);
    let Some(tightest) = infix.last().map(level) else { return };
    let has_loose_unary = others.iter().any(|id| is_operator(&cfg[*id]) && level(id) <= tightest);
    let has_inner_operand = |id: &RuleId| cfg[*id].vars().filter(|&used| used == var).count() > 2;
    if has_loose_unary || infix.iter().any(has_inner_operand) {
        return;
    }

    let mut layer = var;
    for same_level in infix.chunk_by(|a, b| level(a) == level(b)) {
        let next = VarId::new(var_origins.len());
        var_origins.push(var);
        for id in same_level {
            debug_assert_eq!(ranks[id.index()].assoc, Assoc::Left, "nothing is declared");
            move_rule(&mut rules[id.index()], layer, next);
        }
        rules.push(Rule::new(layer, [Symbol::Var(next)]));
        layer = next;
    }
    for id in others {
        move_rule(&mut rules[id.index()], layer, layer);
    }
}

/// Gives a rule to `layer`, which also becomes its left operand if it has one.
fn move_rule(rule: &mut Rule, layer: VarId, right_operand: VarId) {
    let last = rule.rhs.len().saturating_sub(1);
    if rule.ends_open() {
        rule.rhs[last] = Symbol::Var(right_operand);
    }
    if rule.begins_open() {
        rule.rhs[0] = Symbol::Var(layer);
    }
    rule.lhs = layer;
}
