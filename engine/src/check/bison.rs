//! The conflicts that precedence leaves in the LALR(1) table, counted as Bison 3.8 counts them.
//!
//! - Each mid-rule action is a variable with one ε-rule, and that rule can have conflicts of its own.
//! - Precedence can remove every shift that leads to a state. The conflicts of such a state do not count.
//! - A state and a terminal are one shift/reduce conflict if both a shift and a reduction are possible.
//!   They are also one reduce/reduce conflict for each reduction after the first. So a shift against three
//!   reductions counts as one shift/reduce and two reduce/reduce conflicts.

use serde::Serialize;

use super::conflict::{ConflictExplainer, Explanations};
use crate::analysis::lr::{Conflict, LalrAutomaton, SettledTable, Yacc};
use crate::analysis::{with_action_variables, with_open_groups};
use crate::base::{Meter, Result};
use crate::grammar::Grammar;
use crate::transform::Resolved;

/// The table that Bison would build for a grammar.
pub(super) struct BisonTable<'a> {
    /// The grammar as Bison would be given it. It has the user's terminals.
    pub(super) grammar: Grammar,
    /// The automaton of the user's grammar.
    plain_lalr: &'a LalrAutomaton,
    /// The automaton of `grammar`, if that is not the user's.
    own_lalr: Option<LalrAutomaton>,
    pub(super) settled: SettledTable,
}

impl<'a> BisonTable<'a> {
    /// `lalr` must be the automaton of `original`, and `resolved` its rules with precedence applied.
    pub(super) fn new(
        original: &Grammar,
        lalr: &'a LalrAutomaton,
        resolved: &Resolved,
        meter: &Meter,
    ) -> Result<Self> {
        let grammar = rewritten_for_bison(original, resolved);
        let own_lalr =
            if grammar.is(original) { None } else { Some(LalrAutomaton::new(grammar.cfg(), meter)?) };
        let settled = SettledTable::new(&grammar, own_lalr.as_ref().unwrap_or(lalr), meter)?;
        Ok(Self { grammar, plain_lalr: lalr, own_lalr, settled })
    }

    pub(super) fn lalr(&self) -> &LalrAutomaton {
        self.own_lalr.as_ref().unwrap_or(self.plain_lalr)
    }
}

/// The conflicts that Bison would report.
#[derive(Clone, Debug, Serialize)]
pub(super) struct BisonConflicts {
    pub(super) shift_reduce: usize,
    pub(super) reduce_reduce: usize,
    #[serde(flatten)]
    pub(super) explanations: Explanations,
    /// Whether precedence or actions can make these differ from the LALR(1) conflicts of the bare rules.
    #[serde(skip)]
    pub(super) may_differ: bool,
}

impl BisonConflicts {
    pub(super) fn new(table: &BisonTable, meter: &Meter) -> Result<Self> {
        let grammar = &table.grammar;
        let lalr = table.lalr();
        let yacc = Yacc::new(grammar);
        let LalrAutomaton { automaton, lookaheads } = lalr;

        let mut shift_reduce = 0;
        let mut reduce_reduce = 0;
        // There can be millions of conflicts, so those without a shift are counted and not gone through.
        for state in (0..automaton.len()).filter(|&state| table.settled.reaches(state)) {
            meter.time()?;
            reduce_reduce += lookaheads.surplus_reductions(automaton, state);
            for conflict in lookaheads.shift_conflicts(automaton, state) {
                reduce_reduce -= conflict.reductions.len() - 1;
                let left = settled(&yacc, conflict);
                if left.is_open() {
                    shift_reduce += usize::from(left.shifts);
                    reduce_reduce += left.reductions.len() - 1;
                }
            }
        }

        let mut explanations = Explanations::default();
        if table.settled.has_conflict {
            let remaining = lalr
                .conflicts()
                .filter(|conflict| table.settled.reaches(conflict.state))
                .map(|conflict| settled(&yacc, conflict))
                .filter(Conflict::is_open);
            explanations = ConflictExplainer::new(grammar, automaton).explain(remaining, meter)?;
        }
        let may_differ = table.own_lalr.is_some() || grammar.has_precedence();
        Ok(Self { shift_reduce, reduce_reduce, explanations, may_differ })
    }
}

/// The grammar whose table Bison would build. That is a clone of `grammar` if nothing needs to change.
fn rewritten_for_bison(grammar: &Grammar, resolved: &Resolved) -> Grammar {
    if grammar.model().notes.iter().any(|notes| notes.rank.is_some()) {
        // Bison has nothing like ANTLR's precedence, so it would be given a variable for each level.
        return resolved.to_grammar(grammar);
    }
    // Bison has no groups either, so it would be given a rule for each operator of `('+' | '-')`.
    with_action_variables(&with_open_groups(grammar))
}

/// The conflict without the actions that precedence rules out.
fn settled(yacc: &Yacc, mut conflict: Conflict) -> Conflict {
    yacc.apply(&mut conflict);
    conflict
}
