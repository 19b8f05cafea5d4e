//! Guesses an automaton for a variable from its short sentences.
//!
//! What can follow a prefix is its *residual*: here, one word set for each length up to the limit. Prefixes are
//! taken breadth first, and one becomes a new state unless its residual agrees with that of an earlier state on
//! the lengths that both know. For a regular language with few states this is its minimal automaton. For
//! `aⁿbⁿ` new states keep coming until the lengths run out, and there is no guess.
//!
//! This is the state merging of Trakhtenbrot and Barzdin, Finite Automata, 1973.

use super::super::certificate::{SentenceDfa, SentenceState};
use super::super::check::Premises;
use crate::analysis::nullable;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Symbol, TermId, VarId};
use crate::language::{WordSet, WordStore};
use crate::read::{DfaRow, RangeDfa, RangeEdge};

/// Sentences are listed up to this length, or until they fill [`MAX_BYTES`].
const MAX_LENGTH: usize = 20;
const MAX_BYTES: usize = 1 << 20;
/// A new state must know its residual for this many lengths, or it would be a wild guess.
const MIN_KNOWN_LENGTHS: usize = 3;

/// For each length from 0, the sentences of that length.
type Residual = Vec<WordSet>;

/// All short sentences of all variables.
pub(super) struct ShortSentences {
    store: WordStore,
    of_var: Vec<Residual>,
    terms: usize,
}

impl ShortSentences {
    pub(super) fn new(premises: &Premises, meter: &Meter) -> Self {
        let mut short = Self {
            store: WordStore::new(&meter.at_most_memory(MAX_BYTES)),
            of_var: vec![vec![WordSet::NONE]; premises.cfg.var_count()],
            terms: premises.cfg.term_count(),
        };
        // For each case, the sentences of each of its prefixes of two or more symbols.
        let cases = premises.cfg.vars().flat_map(|var| premises.cases(var));
        let mut prefixes: Vec<Vec<Residual>> =
            cases.map(|case| vec![vec![WordSet::NONE]; case.len()]).collect();
        for length in 1..=MAX_LENGTH {
            // A store that is full ends the listing, and the guesses make do with the shorter lengths.
            let Ok(sets) = short.sets_of_length(premises, length, &mut prefixes) else { break };
            for (known, set) in short.of_var.iter_mut().zip(sets) {
                known.push(set);
            }
        }
        short
    }

    /// The sentences of each variable that have this length. `prefixes[case][k]` holds those of the first
    /// `k + 1` symbols of a case, for `k ≥ 1`, and is extended too.
    fn sets_of_length(
        &mut self,
        premises: &Premises,
        length: usize,
        prefixes: &mut [Vec<Residual>],
    ) -> Result<Vec<WordSet>> {
        let mut sets = Vec::new();
        let mut prefixes = prefixes.iter_mut();
        for var in premises.cfg.vars() {
            let mut of_var = WordSet::NONE;
            for (case, prefixes) in premises.cases(var).iter().zip(&mut prefixes) {
                let mut of_case = if case.len() == 1 { self.set_of(case[0], length) } else { WordSet::NONE };
                for last in 1..case.len() {
                    of_case = WordSet::NONE;
                    for split in 1..length {
                        let left = self.set_of_prefix(&case[..last], prefixes, split);
                        let right = self.set_of(case[last], length - split);
                        if left != WordSet::NONE && right != WordSet::NONE {
                            let joined = self.store.concat(left, right)?;
                            (of_case, _) = self.store.union(of_case, joined)?;
                        }
                    }
                    prefixes[last].push(of_case);
                }
                (of_var, _) = self.store.union(of_var, of_case)?;
            }
            sets.push(of_var);
        }
        Ok(sets)
    }

    fn set_of_prefix(&mut self, prefix: &[Symbol], prefixes: &[Residual], length: usize) -> WordSet {
        match *prefix {
            [only] => self.set_of(only, length),
            _ => prefixes[prefix.len() - 1][length],
        }
    }

    fn set_of(&mut self, symbol: Symbol, length: usize) -> WordSet {
        match symbol {
            Symbol::Var(var) => self.of_var[var.index()][length],
            Symbol::Term(term) if length == 1 => self.store.single(term),
            Symbol::Term(_) => WordSet::NONE,
        }
    }

    /// An automaton that agrees with `var` on all short sentences but ε, if there is a small one.
    pub(super) fn guess(&self, var: VarId) -> Option<SentenceDfa> {
        // Whether ε is accepted does not matter, so the choice that needs fewer states is taken.
        let without_epsilon = self.of_var[var.index()].clone();
        let mut with_epsilon = without_epsilon.clone();
        with_epsilon[0] = WordSet::EPSILON;
        let guesses = [self.automaton(without_epsilon), self.automaton(with_epsilon)];
        guesses.into_iter().flatten().min_by_key(|dfa| dfa.states.len())
    }

    /// An automaton for just those sentences of `var` that have at most `length` terminals.
    pub(super) fn up_to(&self, var: VarId, length: usize) -> Option<SentenceDfa> {
        let mut sentences = self.of_var[var.index()].clone();
        sentences.truncate(length + 1);
        sentences.resize(2 * length + MIN_KNOWN_LENGTHS, WordSet::NONE);
        self.automaton(sentences)
    }

    fn automaton(&self, sentences: Residual) -> Option<SentenceDfa> {
        let mut residuals = vec![sentences];
        let mut dfa = SentenceDfa::default();
        while let Some(residual) = residuals.get(dfa.states.len()).cloned() {
            let mut state = SentenceState { accepts: residual[0] == WordSet::EPSILON, next: Vec::new() };
            for term in (0..self.terms).map(TermId::new) {
                let after: Residual = residual[1..].iter().map(|&set| self.store.after(set, term)).collect();
                if after.iter().all(|&set| set == WordSet::NONE) {
                    state.next.push(None);
                    continue;
                }
                // Earlier states have shorter prefixes, so they know at least as many lengths.
                let known = residuals.iter().position(|earlier| earlier.starts_with(&after));
                state.next.push(Some(known.unwrap_or(residuals.len())));
                if known.is_none() {
                    if after.len() < MIN_KNOWN_LENGTHS || residuals.len() == SentenceDfa::MAX_STATES {
                        return None;
                    }
                    residuals.push(after);
                }
            }
            dfa.states.push(state);
        }
        Some(dfa)
    }
}

/// The smallest automaton that agrees with `cfg` on its short sentences, if there is a small one. It is a guess.
pub(crate) fn guessed_automaton(cfg: &Cfg, meter: &Meter) -> Result<Option<RangeDfa>> {
    let Some(premises) = Premises::new(&[cfg.clone(), cfg.with_rules(Vec::new())]) else { return Ok(None) };
    let guess = ShortSentences::new(&premises, meter).guess(premises.starts[0]);
    meter.time()?;
    let Some(guess) = guess else { return Ok(None) };

    // The guess says nothing of ε, so the start is a state of its own, which has no number.
    let accepts_empty = nullable(cfg).contains(cfg.start());
    let row_of = |number: &Option<usize>| {
        let state = &guess.states[number.unwrap_or(0)];
        let accepts = if number.is_some() { state.accepts } else { accepts_empty };
        let mut edges = Vec::new();
        for (term, &to) in premises.term_origins.iter().zip(&state.next).filter(|(_, to)| to.is_some()) {
            edges.push(RangeEdge { low: term.raw(), high: term.raw(), to });
        }
        edges.sort_unstable_by_key(|edge| edge.low);
        Ok(DfaRow { label: accepts.then_some(0), edges })
    };
    RangeDfa::explore(None, meter, row_of)?.minimized(meter).map(Some)
}
