//! Which operator binds tighter: as declared, or else as usual, or else as written.
//!
//! In `E → E*E | E#E | E-E | E+E | a`, the familiar operators take the first, third and fourth place in their
//! usual order, and `#` keeps the second. So `-` and `+` share the loosest level, and `*` is the tightest.

use super::signs::{Sign, SignBook};
use crate::analysis::lr::Yacc;
use crate::grammar::{Assoc, Cfg, Grammar, Rank, Rule, RuleId, VarId};

/// Whether a rule begins or ends with its own variable, as a prefix, infix or postfix operator does.
pub(super) fn is_operator(rule: &Rule) -> bool {
    rule.begins_open() || rule.ends_open()
}

/// For each rule of an operator, the rank that the grammar declares for it or for its sign.
pub(super) fn declared_ranks(grammar: &Grammar, book: &SignBook) -> Vec<Option<Rank>> {
    let cfg = grammar.cfg();
    let yacc = Yacc::new(grammar);
    let mut declared = vec![None; cfg.rule_count()];
    for (id, rule) in cfg.rules().filter(|(_, rule)| is_operator(rule)) {
        let of_sign = || book.declared_rank(&Sign::of(cfg, rule)?);
        declared[id.index()] = grammar.notes(id).rank.or_else(|| yacc.rank(id)).or_else(of_sign);
    }
    declared
}

/// A rank for every rule. `declared` has an entry for each rule.
pub(super) fn ranks(cfg: &Cfg, declared: &[Option<Rank>], book: &SignBook) -> Vec<Rank> {
    let mut ranks = vec![Rank::new(0, Assoc::Left); cfg.rule_count()];
    for var in cfg.vars() {
        if cfg.rule_ids(var).iter().any(|id| declared[id.index()].is_some()) {
            rank_around_declared(cfg.rule_ids(var), declared, &mut ranks);
        } else {
            rank_as_usual(cfg, var, book, &mut ranks);
        }
    }
    ranks
}

/// An operator with a declared level keeps its place among the declared ones. Any other rule comes just above
/// the last declared operator before it, and associates to the left.
///
/// To make room for those, a declared level `n` becomes `(n + 1) · spacing`, where `spacing` is more
/// than the variable has rules. An undeclared rule adds its own position to that.
fn rank_around_declared(rules: &[RuleId], declared: &[Option<Rank>], ranks: &mut [Rank]) {
    let spacing = rules.len() as u32 + 1;
    let mut last_declared_level = 0;
    for (position, id) in (1..).zip(rules) {
        ranks[id.index()] = match declared[id.index()] {
            Some(declared) => {
                last_declared_level = declared.level.saturating_add(1).saturating_mul(spacing);
                // Every rank needs a direction, or some sentences would have no grouping left.
                let assoc = if declared.assoc == Assoc::Right { Assoc::Right } else { Assoc::Left };
                Rank::new(last_declared_level, assoc)
            }
            None => Rank::new(last_declared_level.saturating_add(position), Assoc::Left),
        };
    }
}

/// A rule's level is its position, except that the familiar operators trade their positions.
fn rank_as_usual(cfg: &Cfg, var: VarId, book: &SignBook, ranks: &mut [Rank]) {
    let mut positions = Vec::new();
    let mut familiar = Vec::new();
    for (position, (id, rule)) in (1..).zip(cfg.rules_of(var)) {
        ranks[id.index()].level = position;
        if let Some(level) = Sign::of(cfg, rule).and_then(|sign| book.usual_level(&sign)) {
            positions.push(position);
            familiar.push((level, id));
        }
    }
    familiar.sort_unstable();

    let mut taken = 0;
    for same_level in familiar.chunk_by(|(a, _), (b, _)| a == b) {
        for (_, id) in same_level {
            ranks[id.index()].level = positions[taken];
        }
        taken += same_level.len();
    }
}
