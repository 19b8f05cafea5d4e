//! Conflicts: the states and terminals for which an LR parser has more than one action.

use super::automaton::Automaton;
use super::lalr::Lookaheads;
use crate::analysis::bits::{ones, set_bit};
use crate::grammar::{RuleId, Symbol, TermId};

/// A state and a terminal with more than one action.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub(crate) state: usize,
    pub(crate) term: TermId,
    /// Whether shifting the terminal is one of the actions.
    pub(crate) shifts: bool,
    pub(crate) reductions: Vec<RuleId>,
}

impl Conflict {
    /// Whether more than one action is left. Precedence may have removed some.
    pub(crate) fn is_open(&self) -> bool {
        usize::from(self.shifts) + self.reductions.len() > 1
    }
}

impl Lookaheads {
    /// The conflicts, by state and then by terminal. They are found only as far as they are asked for.
    pub(crate) fn conflicts<'a>(&'a self, automaton: &'a Automaton) -> impl Iterator<Item = Conflict> + 'a {
        (0..automaton.len()).flat_map(move |state| {
            let terms = self.contested_terminals(automaton, state);
            terms.into_iter().map(move |term| self.conflict_on(automaton, state, term))
        })
    }

    /// The conflicts of `state` in which a shift takes part, by terminal. Only these can be settled by precedence.
    pub(crate) fn shift_conflicts(
        &self,
        automaton: &Automaton,
        state: usize,
    ) -> impl Iterator<Item = Conflict> {
        self.contested_shifts(automaton, state).map(move |term| self.conflict_on(automaton, state, term))
    }

    /// The number of pairs of a terminal and a reduction in `state` for which an earlier reduction has that
    /// terminal too. It is found without going through the conflicts, of which one state can have a great many.
    pub(crate) fn surplus_reductions(&self, automaton: &Automaton, state: usize) -> usize {
        let Self(rows) = self;
        let reductions = automaton.reduction_range(state);
        if reductions.len() < 2 {
            return 0;
        }
        let mut taken = vec![0; rows.row(reductions.start).len()];
        let mut surplus = 0;
        for reduction in reductions {
            for (taken, &wanted) in taken.iter_mut().zip(rows.row(reduction)) {
                surplus += (*taken & wanted).count_ones() as usize;
                *taken |= wanted;
            }
        }
        surplus
    }

    /// The terminals that `state` can shift, and on which it can also reduce.
    fn contested_shifts(&self, automaton: &Automaton, state: usize) -> impl Iterator<Item = TermId> {
        let reductions = automaton.reduction_range(state);
        let moves = if reductions.is_empty() { &[] } else { automaton.moves(state) };
        let shifted = moves.iter().map_while(|&(symbol, _)| symbol.term());
        shifted.filter(move |&term| reductions.clone().any(|reduction| self.contains(reduction, term)))
    }

    /// The terminals that have more than one action in `state`.
    fn contested_terminals(&self, automaton: &Automaton, state: usize) -> Vec<TermId> {
        let Self(rows) = self;
        let reductions = automaton.reduction_range(state);
        // A row is as long as the alphabet, which is too much to go through for the state of each word.
        if reductions.len() < 2 {
            return self.contested_shifts(automaton, state).collect();
        }

        // The shifts take their terminals first. A reduction contests each terminal that is already taken.
        let row_words = rows.row(reductions.start).len();
        let mut taken = vec![0; row_words];
        let mut contested = vec![0; row_words];
        for &(symbol, _) in automaton.moves(state) {
            if let Symbol::Term(term) = symbol {
                set_bit(&mut taken, term.index());
            }
        }
        for reduction in reductions {
            for (word, &wanted) in rows.row(reduction).iter().enumerate() {
                contested[word] |= taken[word] & wanted;
                taken[word] |= wanted;
            }
        }
        ones(&contested).map(TermId::new).collect()
    }

    /// All actions of `state` on `term`.
    fn conflict_on(&self, automaton: &Automaton, state: usize, term: TermId) -> Conflict {
        let mut reductions = Vec::new();
        for reduction in automaton.reduction_range(state) {
            if self.contains(reduction, term) {
                reductions.push(automaton.reductions[reduction]);
            }
        }
        let shifts = automaton.transition(state, Symbol::Term(term)).is_some();
        Conflict { state, term, shifts, reductions }
    }
}
