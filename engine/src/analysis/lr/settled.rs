//! The LALR(1) table after precedence has settled the conflicts that it can, as Bison builds it.
//!
//! To settle a conflict is to *drop* the moves that lose. With `%left '+'`, the state after `e + e` keeps its
//! reduction on `+`, and drops its shift. A conflict that the levels do not decide keeps all its moves.
//!
//! A dropped shift may have been the only way into a state. The conflicts of such a state do not count.
//!
//! Cost: linear in the conflicts and the transitions.

use std::collections::VecDeque;

use super::automaton::{Automaton, START_STATE};
use super::conflicts::Conflict;
use super::lalr::Lookaheads;
use super::precedence::Yacc;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, RuleId, Symbol, TermId};

/// The LR(0) automaton with its LALR(1) lookaheads.
#[derive(Debug)]
pub(crate) struct LalrAutomaton {
    pub(crate) automaton: Automaton,
    pub(crate) lookaheads: Lookaheads,
}

impl LalrAutomaton {
    pub(crate) fn new(cfg: &Cfg, meter: &Meter) -> Result<Self> {
        let automaton = Automaton::new(cfg, meter)?;
        let lookaheads = Lookaheads::lalr(&automaton, meter)?;
        Ok(Self { automaton, lookaheads })
    }

    /// The conflicts, by state and then by terminal. There can be millions, so they are not stored.
    pub(crate) fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.lookaheads.conflicts(&self.automaton)
    }
}

/// A move that precedence takes out of the table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DroppedMove {
    pub(crate) state: usize,
    pub(crate) term: TermId,
    /// The rule that is not reduced, or `None` if the dropped move is the shift.
    pub(crate) reduction: Option<RuleId>,
    /// Whether the terminal has no move left in this state, which is what `%nonassoc` asks for.
    pub(crate) leaves_error: bool,
}

/// What precedence does to an [`LalrAutomaton`].
#[derive(Debug)]
pub(crate) struct SettledTable {
    /// The dropped moves of the states that can still be reached, by state and then by terminal.
    pub(crate) dropped: Vec<DroppedMove>,
    /// Whether some state that can be reached still has two moves for a terminal.
    pub(crate) has_conflict: bool,
    /// For each transition of the automaton, whether it is a dropped shift.
    pub(crate) is_dropped_shift: Vec<bool>,
    /// For each state that can be reached, the state before it on a shortest path. The start has itself.
    predecessors: Vec<Option<usize>>,
}

impl SettledTable {
    /// `lalr` must be the automaton of `grammar`.
    pub(crate) fn new(grammar: &Grammar, lalr: &LalrAutomaton, meter: &Meter) -> Result<Self> {
        let automaton = &lalr.automaton;
        let yacc = Yacc::new(grammar);
        let mut dropped = Vec::new();
        let mut is_dropped_shift = vec![false; automaton.transitions.len()];
        let mut keeps_conflict = vec![false; automaton.len()];
        for (state, keeps_conflict) in keeps_conflict.iter_mut().enumerate() {
            meter.check("the LALR(1) table", size_of_val(&*dropped))?;
            // Precedence changes only conflicts with a shift. What remains of this number is due to the others.
            let mut surplus = lalr.lookaheads.surplus_reductions(automaton, state);
            for conflict in lalr.lookaheads.shift_conflicts(automaton, state) {
                surplus -= conflict.reductions.len() - 1;
                let mut left = conflict.clone();
                yacc.apply(&mut left);
                *keeps_conflict |= left.is_open();

                let term = conflict.term;
                let leaves_error = !left.shifts && left.reductions.is_empty();
                if !left.shifts {
                    let shift =
                        automaton.transition(state, Symbol::Term(term)).expect("the conflict has a shift");
                    is_dropped_shift[shift] = true;
                    dropped.push(DroppedMove { state, term, reduction: None, leaves_error });
                }
                for rule in conflict.reductions {
                    if left.reductions.binary_search(&rule).is_err() {
                        dropped.push(DroppedMove { state, term, reduction: Some(rule), leaves_error });
                    }
                }
            }
            *keeps_conflict |= surplus > 0;
        }

        let predecessors = predecessors(automaton, &is_dropped_shift);
        let is_reached = |state: usize| predecessors[state].is_some();
        dropped.retain(|dropped| is_reached(dropped.state));
        let has_conflict = (0..automaton.len()).any(|state| keeps_conflict[state] && is_reached(state));
        Ok(Self { dropped, has_conflict, is_dropped_shift, predecessors })
    }

    /// Whether the moves that are left still lead to `state`.
    pub(crate) fn reaches(&self, state: usize) -> bool {
        self.predecessors[state].is_some()
    }

    /// Whether a move of a state that can be reached is dropped. It is a reduction, or with `None` the shift.
    pub(crate) fn drops(&self, state: usize, term: TermId, reduction: Option<RuleId>) -> bool {
        let first = self.dropped.partition_point(|dropped| (dropped.state, dropped.term) < (state, term));
        let mut of_cell =
            self.dropped[first..].iter().take_while(|dropped| dropped.state == state && dropped.term == term);
        of_cell.any(|dropped| dropped.reduction == reduction)
    }

    /// A shortest parse stack that has `state` on top. That state must be one that the table reaches.
    pub(crate) fn stack_to(&self, mut state: usize) -> Vec<usize> {
        let mut stack = vec![state];
        while state != START_STATE {
            state = self.predecessors[state].expect("the state is reached");
            stack.push(state);
        }
        stack.reverse();
        stack
    }
}

/// Searches the automaton breadth-first, without its dropped shifts.
fn predecessors(automaton: &Automaton, is_dropped_shift: &[bool]) -> Vec<Option<usize>> {
    let mut predecessors = vec![None; automaton.len()];
    predecessors[START_STATE] = Some(START_STATE);
    let mut queue = VecDeque::from([START_STATE]);
    while let Some(state) = queue.pop_front() {
        for index in automaton.transition_range(state) {
            let (_, target) = automaton.transitions[index];
            let target = target as usize;
            if predecessors[target].is_none() && !is_dropped_shift[index] {
                predecessors[target] = Some(state);
                queue.push_back(target);
            }
        }
    }
    predecessors
}
