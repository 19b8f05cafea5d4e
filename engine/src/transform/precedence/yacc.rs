//! Turns the levels of a text grammar into bans. Those of a Bison file go through [`copies`](super::copies).
//!
//! Yacc uses a level in one place only: where its LALR(1) table could either reduce a rule or shift the next
//! terminal, the higher level wins. A rule has the level of its last terminal or its `%prec`. At equal levels
//! `%left` reduces, `%right` shifts, and `%nonassoc` does neither. This file builds that table, and bans the
//! trees that would need a losing move. Take `E → E+E | E*E | a`, with `%left '+'` and then `%left '*'`:
//!
//! | Completed rule | Next | Winner | Ban |
//! |---|---|---|---|
//! | `E+E` | `*` | shift | no `E+E` ends just before a `*` |
//! | `E+E` | `+` | reduce | no `E+E` stands on the left edge of the last child of an `E+E` |
//! | `E*E` | `+` | reduce | no `E+E` stands on the left edge of the last child of an `E*E` |
//! | `E*E` | `*` | reduce | no `E*E` stands on the left edge of the last child of an `E*E` |
//!
//! Why the bans are right: a parser reduces a rule before a terminal exactly where the tree has that rule end
//! before that terminal. And take a tree in which `B → E op …` stands on the left edge of the last child of
//! `A → … E`. When the parser has read `B`'s first `E`, its stack ends in all of `A`'s right side, and to
//! build this tree it must shift `op` there. So if that shift loses to reducing `A`, the parser never builds
//! the tree.
//!
//! Invariant: a ban never removes a tree that Yacc's parser builds. A ban holds everywhere, but the table
//! decides state by state, so a move is banned only if it loses in every state where the ban would
//! apply. Any other conflict keeps both its readings, and a warning names it.
//!
//! Cost: that of the LALR(1) automaton and its conflicts, of which `k` infix operators have `k²`. The rules for
//! levels are those of Johnson, "Yacc: Yet Another Compiler-Compiler", 1975.

use std::collections::{BTreeMap, BTreeSet};

use super::bans::Bans;
use crate::analysis::lr::{Automaton, Item, LalrAutomaton, Lookaheads, Settlement, Yacc};
use crate::analysis::{BitMatrix, First};
use crate::base::prose::{code, counted};
use crate::base::{Diagnostic, Meter, Result};
use crate::grammar::{Cfg, Grammar, RuleId, Symbol, TermId};

/// A shift/reduce conflict, wherever it arises: a rule is complete, and a terminal could be shifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Contest {
    rule: RuleId,
    next: TermId,
}

/// How the levels decide a [`Contest`].
#[derive(Clone, Debug)]
struct Ruling {
    settlement: Settlement,
    /// The states in which the contest arises.
    states: Vec<usize>,
}

/// Where a rule that waits for an operand cannot have a certain operator on that operand's left edge.
struct OperatorLoss {
    /// The number of states in which that is so.
    states: usize,
    /// The first contest that is to blame, for the warning.
    cause: Contest,
}

/// Adds the bans that the levels of `grammar` mean. Returns a warning if some conflict has none.
/// `lalr` must be the automaton of `grammar`.
pub(super) fn add_bans(
    grammar: &Grammar,
    lalr: &LalrAutomaton,
    bans: &mut Bans,
    meter: &Meter,
) -> Result<Option<Diagnostic>> {
    // The parser decides before it knows below which variables the operand will end up.
    bans.left_crosses_variables = true;
    let LalrAutomaton { automaton, lookaheads } = lalr;
    let rulings = rulings(grammar, automaton, lookaheads);
    let mut finder = BanFinder {
        automaton,
        lookaheads,
        rulings: &rulings,
        first: First::new(&automaton.cfg, meter)?,
        reductions: reductions_by_rule(automaton),
        lost_operators: vec![BTreeMap::new(); automaton.len()],
        bans,
        unexpressed: BTreeSet::new(),
    };
    for (&contest, ruling) in &rulings {
        meter.time()?;
        // Under `%nonassoc`, both moves lose.
        if ruling.settlement != Settlement::Reduce {
            finder.ban_reduction(contest, ruling);
        }
        if ruling.settlement != Settlement::Shift {
            for &state in &ruling.states {
                finder.ban_shift(contest, state);
            }
        }
    }
    finder.ban_in_other_rules(meter)?;
    Ok(warning(grammar, &finder.unexpressed))
}

/// The shift/reduce conflicts that the levels decide.
fn rulings(grammar: &Grammar, automaton: &Automaton, lookaheads: &Lookaheads) -> BTreeMap<Contest, Ruling> {
    let yacc = Yacc::new(grammar);
    let mut rulings = BTreeMap::new();
    for conflict in lookaheads.conflicts(automaton).filter(|conflict| conflict.shifts) {
        for rule in conflict.reductions {
            if let Some(settlement) = yacc.settle(rule, conflict.term) {
                let contest = Contest { rule, next: conflict.term };
                let ruling = rulings.entry(contest).or_insert(Ruling { settlement, states: Vec::new() });
                ruling.states.push(conflict.state);
            }
        }
    }
    rulings
}

/// For each rule, its indices into the automaton's reductions: one for each state that completes it.
fn reductions_by_rule(automaton: &Automaton) -> Vec<Vec<usize>> {
    let mut reductions = vec![Vec::new(); automaton.cfg.rule_count()];
    for (index, rule) in automaton.reductions.iter().enumerate() {
        reductions[rule.index()].push(index);
    }
    reductions
}

struct BanFinder<'a> {
    automaton: &'a Automaton,
    lookaheads: &'a Lookaheads,
    rulings: &'a BTreeMap<Contest, Ruling>,
    first: First,
    /// See [`reductions_by_rule`].
    reductions: Vec<Vec<usize>>,
    /// For each state, the operators' rules that can never go on from it, each with a contest that says so.
    lost_operators: Vec<BTreeMap<RuleId, Contest>>,
    bans: &'a mut Bans,
    /// The contests with a losing move that no ban expresses.
    unexpressed: BTreeSet<Contest>,
}

impl BanFinder<'_> {
    /// The reduction loses, so the rule may not end before the terminal.
    fn ban_reduction(&mut self, contest: Contest, ruling: &Ruling) {
        let Contest { rule, next } = contest;
        // A state that reduces the rule before this terminal without a conflict would lose good trees.
        let reductions = self.reductions[rule.index()].iter();
        let reducing_states = reductions.filter(|&&row| self.lookaheads.contains(row, next)).count();
        if reducing_states == ruling.states.len() {
            self.bans.before.entry(next).or_default().insert(rule);
        } else {
            self.unexpressed.insert(contest);
        }
    }

    /// The shift loses in `state`, which stops each rule that would have gone on with the terminal.
    fn ban_shift(&mut self, contest: Contest, state: usize) {
        let cfg = &self.automaton.cfg;
        let completed = &cfg[contest.rule];
        for &Item { rule: rival, position } in self.automaton.kernel(state) {
            let (seen, rest) = cfg[rival].rhs.split_at(position as usize);
            if !self.first.can_begin(rest, contest.next) {
                continue;
            }
            let always_loses = self.never_goes_on(contest.rule, rest);
            if always_loses && position == 1 {
                // The rival is an infix or postfix operator, which wanted the completed rule's last operand.
                self.bans.forbid_left(contest.rule, completed.rhs.len() - 1, rival);
                self.lost_operators[state].insert(rival, contest);
            } else if always_loses && cfg[rival].lhs == completed.lhs && seen == completed.rhs {
                // The rival is a longer form of the completed rule, as `if E else E` is of `if E`. The
                // declarations let the short form win, so `else` is never shifted and the long form never
                // built. Both have the same left side and beginning, so they are in the same states.
                self.bans.dropped.insert(rival);
            } else {
                self.unexpressed.insert(contest);
            }
        }
        // An ε-rule competes with rules that have not begun, as `A → ε` does with `A → a` before an `a`. The
        // loser is then lost only in this state, and no ban on an edge can say that.
        if completed.rhs.is_empty() {
            self.unexpressed.insert(contest);
        }
    }

    /// Whether the parser can never go on with `rest` once the last operand of `rule` is complete.
    fn never_goes_on(&self, rule: RuleId, rest: &[Symbol]) -> bool {
        let ends_in_operand = self.automaton.cfg[rule].rhs.last().is_some_and(|last| last.var().is_some());
        ends_in_operand
            && !self.first.nullable.has_all(rest)
            && self.first.of(rest).into_iter().all(|next| self.never_shifts(Contest { rule, next }))
    }

    /// Whether the shift loses in every state that has completed the contest's rule.
    fn never_shifts(&self, contest: Contest) -> bool {
        let Some(ruling) = self.rulings.get(&contest) else { return false };
        let completing_states = self.reductions[contest.rule.index()].len();
        ruling.settlement != Settlement::Shift && ruling.states.len() == completing_states
    }

    /// A shift that loses is missing for every rule that waits for the operand, and not only for the one that
    /// won.
    ///
    /// With `E → try E | try E catch E | E+E | a`, and `try` above `+`, the parser reduces `try a` before a
    /// `+`. So no sum can stand in the middle of `try E catch E` either, although that rule is in no
    /// conflict.
    fn ban_in_other_rules(&mut self, meter: &Meter) -> Result<()> {
        if self.lost_operators.iter().all(BTreeMap::is_empty) {
            return Ok(());
        }
        let automaton = self.automaton;
        let left_edges = left_edges(&automaton.cfg, meter)?;

        // Count the states in which each item waits for an operand, and those in which an operator is lost.
        let mut waiting_states = BTreeMap::<Item, usize>::new();
        let mut losses = BTreeMap::<(Item, RuleId), OperatorLoss>::new();
        for state in 0..automaton.len() {
            meter.time()?;
            for &item in automaton.kernel(state) {
                let Some(Symbol::Var(operand)) = automaton.next(item) else { continue };
                *waiting_states.entry(item).or_default() += 1;
                for (&operator, &cause) in self.lost_after(state) {
                    if left_edges.contains(operand.index(), automaton.cfg[operator].lhs.index()) {
                        let loss =
                            losses.entry((item, operator)).or_insert(OperatorLoss { states: 0, cause });
                        loss.states += 1;
                    }
                }
            }
        }

        for ((item, operator), loss) in losses {
            // The only kernel item at position 0 is the automaton's own start rule, which can bear no ban.
            if loss.states == waiting_states[&item] && item.position > 0 {
                self.bans.forbid_left(item.rule, item.position as usize, operator);
            } else {
                self.unexpressed.insert(loss.cause);
            }
        }
        Ok(())
    }

    /// The operators that are lost one symbol after `state`, where their left operand is complete.
    fn lost_after(&self, state: usize) -> impl Iterator<Item = (&RuleId, &Contest)> {
        self.automaton.moves(state).iter().flat_map(|&(_, target)| &self.lost_operators[target as usize])
    }
}

/// For each variable, those that can stand on its left edge, itself included.
fn left_edges(cfg: &Cfg, meter: &Meter) -> Result<BitMatrix> {
    let mut edges = BitMatrix::new(cfg.var_count(), cfg.var_count(), meter)?;
    for var in cfg.vars() {
        edges.insert(var.index(), var.index());
    }
    let mut steps = Vec::new();
    for (_, rule) in cfg.rules() {
        if let Some(Symbol::Var(first)) = rule.rhs.first() {
            steps.push((rule.lhs.raw(), first.raw()));
        }
    }
    edges.close(steps);
    Ok(edges)
}

/// One warning for all the contests that no ban expresses, placed at the first.
fn warning(grammar: &Grammar, unexpressed: &BTreeSet<Contest>) -> Option<Diagnostic> {
    let &Contest { rule, next } = unexpressed.first()?;
    let shown_rule = code(&grammar.show_rule(&grammar.cfg()[rule]));
    let shown_next = code(&grammar.show(&[Symbol::Term(next)]));
    let message = format!("precedence is not applied between {shown_rule} and a following {shown_next}");
    let mut warning = Diagnostic::warning(message).at(grammar.locate(grammar.notes(rule).span));
    warning.help("Bison settles this conflict, but it is not one between operators: both readings are kept");
    if unexpressed.len() > 1 {
        warning.help(format!("the same holds for {}", counted(unexpressed.len() - 1, "further pair")));
    }
    warning.help("the directive `%lalr` settles every conflict as Bison does");
    Some(warning)
}
