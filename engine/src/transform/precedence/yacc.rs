//! Bans what Yacc's parser never builds, as far as that is the same in every state.
//!
//! A reduction that loses is a rule that may not end before the terminal. A shift that loses is an
//! operator that may not stand on the left edge of the operand just read.

use std::collections::{BTreeMap, BTreeSet};

use super::Bans;
use crate::analysis::lr::{Automaton, Item, Lookaheads, Settlement, Yacc};
use crate::analysis::{BitMatrix, First};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, RuleId, Symbol, TermId};

/// A completed rule, and the terminal after it.
type Pair = (RuleId, TermId);

struct Follower<'a> {
    automaton: &'a Automaton,
    lookaheads: Lookaheads,
    first: First,
    /// Who wins, and the states in which that is asked.
    settled: BTreeMap<Pair, (Settlement, Vec<usize>)>,
    /// For each rule, its rows of lookaheads: one for each state that reduces it.
    rows: Vec<Vec<usize>>,
    /// For each state, the operators that can never go on from it, each with a pair that says so.
    lost: Vec<BTreeMap<RuleId, Pair>>,
    bans: &'a mut Bans,
    ignored: BTreeSet<Pair>,
}

/// Adds the bans, and returns the pairs for which none will do.
pub(super) fn follow(grammar: &Grammar, bans: &mut Bans, meter: &Meter) -> Result<BTreeSet<Pair>> {
    let automaton = &Automaton::new(grammar.cfg(), meter)?;
    let (lookaheads, yacc) = (Lookaheads::lalr(automaton, meter)?, Yacc::new(grammar));
    let mut settled = BTreeMap::<Pair, (Settlement, Vec<usize>)>::new();
    for conflict in lookaheads.conflicts(automaton).filter(|conflict| conflict.shifts) {
        for rule in conflict.reductions {
            if let Some(settlement) = yacc.settle(rule, conflict.term) {
                let (_, states) = settled.entry((rule, conflict.term)).or_insert((settlement, Vec::new()));
                states.push(conflict.state);
            }
        }
    }
    let mut rows = vec![Vec::new(); automaton.cfg.rule_count()];
    automaton.reductions.iter().enumerate().for_each(|(row, rule)| rows[rule.index()].push(row));

    let (first, lost) = (First::new(&automaton.cfg, meter)?, vec![BTreeMap::new(); automaton.len()]);
    let mut follower =
        Follower { automaton, lookaheads, first, settled, rows, lost, bans, ignored: BTreeSet::new() };
    for (pair, (settlement, states)) in follower.settled.clone() {
        meter.time()?;
        if settlement != Settlement::Reduce {
            follower.lose_reduction(pair, states.len());
        }
        if settlement != Settlement::Shift {
            states.into_iter().for_each(|state| follower.lose_shifts(pair, state));
        }
    }
    follower.ban_in_other_rules(meter)?;
    Ok(follower.ignored)
}

impl Follower<'_> {
    fn lose_reduction(&mut self, (rule, term): Pair, in_states: usize) {
        let rows =
            self.rows[rule.index()].iter().filter(|&&row| self.lookaheads.0.contains(row, term.index()));
        if rows.count() == in_states {
            self.bans.before.entry(term).or_default().insert(rule);
        } else {
            self.ignored.insert((rule, term));
        }
    }

    /// Whether no state that has completed `rule` shifts `term`.
    fn refuses(&self, rule: RuleId, term: TermId) -> bool {
        self.settled.get(&(rule, term)).is_some_and(|(settlement, states)| {
            *settlement != Settlement::Shift && states.len() == self.rows[rule.index()].len()
        })
    }

    fn lose_shifts(&mut self, (rule, term): Pair, state: usize) {
        let (cfg, first) = (&self.automaton.cfg, &self.first);
        let ends_in_variable = cfg[rule].rhs.last().is_some_and(|last| last.var().is_some());
        for &Item { rule: rival, position } in self.automaton.kernel(state) {
            let (begun, rest) = cfg[rival].rhs.split_at(position as usize);
            let terms = first.of(rest);
            if !terms.contains(&term) {
                continue;
            }
            let always_loses = ends_in_variable
                && !first.nullable.has_all(rest)
                && terms.iter().all(|&term| self.refuses(rule, term));
            if always_loses && position == 1 {
                self.bans.left.entry((rule, cfg[rule].rhs.len() - 1)).or_default().insert(rival);
                self.lost[state].insert(rival, (rule, term));
            } else if always_loses && cfg[rival].lhs == cfg[rule].lhs && begun == cfg[rule].rhs {
                self.bans.dropped.insert(rival);
            } else {
                self.ignored.insert((rule, term));
            }
        }
        // An ε-rule competes with predicted rules, which no edge of a tree can tell apart.
        if cfg[rule].rhs.is_empty() {
            self.ignored.insert((rule, term));
        }
    }

    /// A shift is lost to every rule that waits for the operand. With `try` above `+`, the parser reduces
    /// `try a` before a `+`, so no sum can stand in the middle of `try e catch e` either.
    fn ban_in_other_rules(&mut self, meter: &Meter) -> Result<()> {
        if self.lost.iter().all(BTreeMap::is_empty) {
            return Ok(());
        }
        let (automaton, cfg) = (self.automaton, &self.automaton.cfg);
        let edges = left_edges(cfg, meter)?;
        // In how many states each item waits, and in how many of those an operator is lost to it.
        let (mut waits, mut losses) =
            (BTreeMap::<Item, usize>::new(), BTreeMap::<(Item, RuleId), (usize, Pair)>::new());
        for state in 0..automaton.len() {
            meter.time()?;
            for &item in automaton.kernel(state) {
                let Some(Symbol::Var(operand)) = automaton.next(item) else { continue };
                *waits.entry(item).or_default() += 1;
                let lost = automaton.moves(state).iter().flat_map(|&(_, target)| &self.lost[target as usize]);
                for (&rival, &pair) in
                    lost.filter(|&(&rival, _)| edges.contains(operand.index(), cfg[rival].lhs.index()))
                {
                    losses.entry((item, rival)).or_insert((0, pair)).0 += 1;
                }
            }
        }
        for ((item, rival), (states, pair)) in losses {
            if states == waits[&item] && item.position > 0 {
                self.bans.left.entry((item.rule, item.position as usize)).or_default().insert(rival);
            } else {
                self.ignored.insert(pair);
            }
        }
        Ok(())
    }
}

/// For each variable, those that can stand on its left edge, itself included.
fn left_edges(cfg: &Cfg, meter: &Meter) -> Result<BitMatrix> {
    let mut edges = BitMatrix::new(cfg.var_count(), cfg.var_count(), meter)?;
    cfg.vars().for_each(|var| edges.insert(var.index(), var.index()));
    let first_vars =
        cfg.rules().filter_map(|(_, rule)| Some((rule.lhs.raw(), rule.rhs.first()?.var()?.raw())));
    edges.close(first_vars.collect());
    Ok(edges)
}
