//! Checks that every sentence of a form fits a description.
//!
//! For the automaton, it finds the states to which each variable's sentences can lead from each state. For the
//! counter, it finds ranges that hold the weights of each variable's sentences and of their prefixes. Both grow
//! until no rule adds anything, and then they hold for every sentence, by induction on its tree.
//!
//! With weights 1 for `a` and −1 for `b`, the rule `S → ab` gives `S` the total 0 and the prefixes 1. Then
//! `S → aSb` keeps the total and widens the prefixes to 1..2, to 1..3, and at last to 1..∞.

use super::super::certificate::{Description, SentenceDfa, WeightRange};
use super::Premises;
use crate::grammar::Symbol;

/// A range that grows past this weight loses its end, so that the growing stops.
const MAX_FINITE_WEIGHT: i32 = 12;

/// Tells the forms whose sentences all fit one description. It may miss some.
pub(crate) struct FitTest {
    reach: DfaReach,
    bounds: WeightBounds,
    allowed: SentenceWeights,
}

impl FitTest {
    pub(crate) fn new(premises: &Premises, Description { dfa, counter, .. }: &Description) -> Self {
        Self {
            reach: DfaReach::new(premises, dfa),
            bounds: WeightBounds::new(premises, &counter.weights),
            allowed: SentenceWeights { total: counter.total, prefixes: counter.prefixes },
        }
    }

    pub(crate) fn passes(&self, form: &[Symbol]) -> bool {
        let weights = self.bounds.of(form);
        self.allowed.total.includes(weights.total)
            && self.allowed.prefixes.includes(weights.prefixes)
            && self.reach.accepts_all(form)
    }
}

/// The states to which sentences lead, as a set of bits.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct ReachedStates {
    states: u64,
    /// Whether some sentence meets a missing transition.
    is_stuck: bool,
}

impl ReachedStates {
    fn add(&mut self, other: Self) {
        self.states |= other.states;
        self.is_stuck |= other.is_stuck;
    }
}

/// What the sentences of each variable do to one automaton.
pub(crate) struct DfaReach {
    /// For each terminal, and for each variable, what is reached from each state.
    by_term: Vec<Vec<ReachedStates>>,
    by_var: Vec<Vec<ReachedStates>>,
    accepting: u64,
}

impl DfaReach {
    pub(crate) fn new(premises: &Premises, dfa: &SentenceDfa) -> Self {
        let nothing = vec![ReachedStates::default(); dfa.states.len()];
        let mut reach = Self {
            by_term: vec![nothing.clone(); premises.cfg.term_count()],
            by_var: vec![nothing; premises.cfg.var_count()],
            accepting: 0,
        };
        for (from, state) in dfa.states.iter().enumerate() {
            if state.accepts {
                reach.accepting |= 1 << from;
            }
            for (term, next) in state.next.iter().enumerate() {
                match next {
                    Some(next) => reach.by_term[term][from].states = 1 << next,
                    None => reach.by_term[term][from].is_stuck = true,
                }
            }
        }
        loop {
            let before = reach.by_var.clone();
            // Variables are mostly defined after their first use, so this order needs fewer rounds.
            for (_, rule) in premises.cfg.rules().rev() {
                for from in 0..dfa.states.len() {
                    let reached = reach.after(from, &rule.rhs);
                    reach.by_var[rule.lhs.index()][from].add(reached);
                }
            }
            if reach.by_var == before {
                return reach;
            }
        }
    }

    pub(crate) fn accepts_all(&self, form: &[Symbol]) -> bool {
        let reached = self.after(0, form);
        !reached.is_stuck && reached.states & !self.accepting == 0
    }

    /// What the sentences of `form` reach from one state, as far as is known of its variables.
    fn after(&self, from: usize, form: &[Symbol]) -> ReachedStates {
        let mut reached = ReachedStates { states: 1 << from, is_stuck: false };
        for &symbol in form {
            let by_state = match symbol {
                Symbol::Term(term) => &self.by_term[term.index()],
                Symbol::Var(var) => &self.by_var[var.index()],
            };
            // Go on from each state that has been reached, the lowest bit first. What is stuck stays stuck.
            let mut sources = reached.states;
            reached.states = 0;
            while sources != 0 {
                reached.add(by_state[sources.trailing_zeros() as usize]);
                sources &= sources - 1;
            }
        }
        reached
    }
}

/// Ranges that hold the weights of some sentences, and of their prefixes other than ε and the whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct SentenceWeights {
    pub(crate) total: WeightRange,
    pub(crate) prefixes: WeightRange,
}

/// The weights that the sentences of each variable can have.
pub(crate) struct WeightBounds {
    weights: Vec<i32>,
    by_var: Vec<SentenceWeights>,
}

impl WeightBounds {
    pub(crate) fn new(premises: &Premises, weights: &[i32]) -> Self {
        let nothing = SentenceWeights { total: WeightRange::EMPTY, prefixes: WeightRange::EMPTY };
        let mut bounds = Self { weights: weights.to_vec(), by_var: vec![nothing; premises.cfg.var_count()] };
        loop {
            let before = bounds.by_var.clone();
            for (_, rule) in premises.cfg.rules().rev() {
                let added = bounds.of(&rule.rhs);
                let known = &mut bounds.by_var[rule.lhs.index()];
                known.total = widened(known.total.join(added.total));
                known.prefixes = widened(known.prefixes.join(added.prefixes));
            }
            if bounds.by_var == before {
                return bounds;
            }
        }
    }

    /// The weights that the sentences of `form` can have.
    pub(crate) fn of(&self, form: &[Symbol]) -> SentenceWeights {
        let mut total = WeightRange::only(0);
        let mut prefixes = WeightRange::EMPTY;
        for (position, &symbol) in form.iter().enumerate() {
            // A prefix ends between two symbols, or inside a variable.
            if position > 0 {
                prefixes = prefixes.join(total);
            }
            match symbol {
                Symbol::Term(term) => total = total.plus(WeightRange::only(self.weights[term.index()])),
                Symbol::Var(var) => {
                    let own = self.by_var[var.index()];
                    prefixes = prefixes.join(total.plus(own.prefixes));
                    total = total.plus(own.total);
                }
            }
        }
        SentenceWeights { total, prefixes }
    }
}

/// A range that includes `range`, and whose finite ends are small.
fn widened(range: WeightRange) -> WeightRange {
    if range == WeightRange::EMPTY {
        return range;
    }
    let mut wider = WeightRange::ALL;
    if range.low >= -MAX_FINITE_WEIGHT {
        wider.low = range.low.min(MAX_FINITE_WEIGHT);
    }
    if range.high <= MAX_FINITE_WEIGHT {
        wider.high = range.high.max(-MAX_FINITE_WEIGHT);
    }
    wider
}
