//! What is known of single variables before any lemma: that they are regular, count, or are bounded.
//!
//! Each method proposes descriptions, and the ones that are not covered are dropped until the rest support each
//! other. Those that stay serve the later methods: a rule of a language that counts may have a regular
//! variable in it, and a lemma about a described variable needs no induction.

use super::super::certificate::{Description, LemmaArgument, ParikhImages, WeightCounter};
use super::super::check::{
    DfaReach, FitTest, Premises, WeightBounds, follows_by_counting, is_covered, order_reach,
};
use super::super::effort::Effort;
use super::automata::ShortSentences;
use super::neighbours::Neighbours;
use super::parikh;
use super::sets::VarSet;
use crate::base::Meter;
use crate::grammar::{Symbol, TermId, VarId};

/// A variable that is not regular can still lend its sentences of up to this length to a regular one.
const LENT_LENGTH: usize = 4;
/// The sum of the sizes of all weights. That is enough for "twice as many as" and for "3 to 2".
const MAX_WEIGHT_SUM: i32 = 5;
/// How many choices of weights are tried, the simplest first.
const MAX_WEIGHTINGS: usize = 80;
/// The bounds on weights settle after about this many passes over the rules.
const ROUNDS_OF_BOUNDS: usize = 12;

pub(super) struct VarFacts<'a> {
    premises: &'a Premises,
    /// These are all covered.
    pub(super) descriptions: Vec<Description>,
    pub(super) images: ParikhImages,
    exact: Vec<ExactDescription>,
    in_order: DfaReach,
    /// Automata that accept all sentences of their variables, but that the rules were not found to cover.
    uncovered: Vec<Description>,
}

/// A description that all sentences of its variable fit, with the test that tells which forms fit it.
struct ExactDescription {
    index: usize,
    test: FitTest,
}

impl<'a> VarFacts<'a> {
    pub(super) fn new(premises: &'a Premises) -> Self {
        Self {
            premises,
            descriptions: Vec::new(),
            images: ParikhImages::default(),
            exact: Vec::new(),
            in_order: order_reach(premises, &[]),
            uncovered: Vec::new(),
        }
    }

    fn described(&self) -> VarSet {
        self.exact.iter().map(|exact| self.descriptions[exact.index].var).collect()
    }

    /// The variables whose sentences are known exactly.
    pub(super) fn known_vars(&self) -> VarSet {
        let described = self.described();
        self.premises
            .cfg
            .vars()
            .filter(|&var| described.contains(var) || self.images.of(var).is_some())
            .collect()
    }

    /// An argument for `form ⊆ var` that needs no other lemma.
    pub(super) fn argument(&self, form: &[Symbol], var: VarId, effort: &mut Effort) -> Option<LemmaArgument> {
        for ExactDescription { index, test } in &self.exact {
            if self.descriptions[*index].var == var && test.passes(form) {
                return Some(LemmaArgument::Fits(*index));
            }
        }
        follows_by_counting(&self.images, &self.in_order, form, var, effort).then_some(LemmaArgument::Counts)
    }

    /// Guesses an automaton for each variable from its short sentences.
    pub(super) fn find_regular(&mut self, meter: &Meter, effort: &mut Effort) {
        let premises = self.premises;
        let short = ShortSentences::new(premises, meter);
        let no_counter = WeightCounter::unlimited(vec![0; premises.cfg.term_count()]);
        let mut guesses = Vec::new();
        for var in premises.cfg.vars() {
            let Some(dfa) = short.guess(var) else { continue };
            effort.spend(premises.cfg.size() * dfa.states.len());
            if !effort.is_spent() && DfaReach::new(premises, &dfa).accepts_all(&[Symbol::Var(var)]) {
                guesses.push(Description { var, dfa, counter: no_counter.clone() });
            }
        }
        self.uncovered = self.adopt(guesses, Vec::new(), effort);
        if self.uncovered.is_empty() {
            return;
        }

        // `S → SP | P` has all sentences if `P` has the single terminals, whatever else `P` derives.
        let described = self.described();
        let mut lent = Vec::new();
        for var in premises.cfg.vars().filter(|&var| !described.contains(var)) {
            if let Some(dfa) = short.up_to(var, LENT_LENGTH) {
                lent.push(Description { var, dfa, counter: no_counter.clone() });
            }
        }
        self.uncovered = self.adopt(self.uncovered.clone(), lent, effort);
    }

    pub(super) fn find_bounded(&mut self, effort: &mut Effort) {
        self.images = parikh::images(self.premises, effort);
        self.in_order = order_reach(self.premises, &self.images.order);
    }

    /// Guesses that a variable has *all* sentences with its neighbours and its ranges of weights.
    pub(super) fn find_counting(&mut self, effort: &mut Effort) {
        let premises = self.premises;
        let neighbours = Neighbours::of_each_var(premises);
        let mut of_both = neighbours[premises.starts[0].index()].clone();
        of_both.add(&neighbours[premises.starts[1].index()]);

        for weights in weightings(&of_both.terms(), premises.cfg.term_count()) {
            let described = self.described();
            if effort.is_spent() || premises.starts.iter().all(|&start| described.contains(start)) {
                return;
            }
            effort.spend(ROUNDS_OF_BOUNDS * premises.cfg.size());
            let bounds = WeightBounds::new(premises, &weights);
            let mut guesses = Vec::new();
            for var in premises.cfg.vars().filter(|&var| !described.contains(var)) {
                if let Some(regular) = self.uncovered.iter().find(|regular| regular.var == var) {
                    let counter = WeightCounter::unlimited(weights.clone());
                    guesses.push(Description { counter, ..regular.clone() });
                } else if let Some(dfa) = neighbours[var.index()].automaton() {
                    let own = bounds.of(&[Symbol::Var(var)]);
                    let counter =
                        WeightCounter { weights: weights.clone(), total: own.total, prefixes: own.prefixes };
                    guesses.push(Description { var, dfa, counter });
                }
            }
            self.adopt(guesses, Vec::new(), effort);
        }
    }

    /// Keeps those `guesses` that are covered, and returns the others. All sentences of a variable must fit its
    /// guess. The `partial` descriptions need not be exact, and are kept only if some guess is.
    fn adopt(
        &mut self,
        guesses: Vec<Description>,
        partial: Vec<Description>,
        effort: &mut Effort,
    ) -> Vec<Description> {
        let settled = self.descriptions.len();
        // The guesses come first, and end here.
        let mut guesses_end = settled + guesses.len();
        self.descriptions.extend(guesses);
        self.descriptions.extend(partial);

        let mut dropped = Vec::new();
        let mut is_stable = false;
        while !is_stable {
            is_stable = true;
            // Later variables tend to be the inner ones, and a failure there spares the work on the outer ones.
            for index in (settled..self.descriptions.len()).rev() {
                if is_covered(self.premises, &self.descriptions[index], &self.descriptions, effort) {
                    continue;
                }
                is_stable = false;
                let description = self.descriptions.remove(index);
                if index < guesses_end {
                    guesses_end -= 1;
                    dropped.push(description);
                }
            }
        }
        if guesses_end == settled {
            self.descriptions.truncate(settled);
        }
        for index in settled..guesses_end {
            let test = FitTest::new(self.premises, &self.descriptions[index]);
            self.exact.push(ExactDescription { index, test });
        }
        dropped.reverse();
        dropped
    }
}

/// Small weights of both signs for the terminals that are `used`, without multiples and mirror images.
fn weightings(used: &[TermId], terms: usize) -> Vec<Vec<i32>> {
    let mut found = Vec::new();
    // Each round adds 1 to the size of one weight. Only the last weight that is set and later ones may grow, so
    // that each choice is made once.
    let mut round = vec![vec![0_i32; terms]];
    for _ in 0..MAX_WEIGHT_SUM {
        let mut heavier = Vec::new();
        for weights in &round {
            let last_set = used.iter().rposition(|term| weights[term.index()] != 0);
            for term in &used[last_set.unwrap_or(0)..] {
                for step in [-1, 1] {
                    let is_mirror_image = last_set.is_none() && step < 0;
                    if weights[term.index()] * step >= 0 && !is_mirror_image {
                        let mut grown = weights.clone();
                        grown[term.index()] += step;
                        heavier.push(grown);
                    }
                }
            }
        }
        for weights in &heavier {
            let is_multiple = weights.iter().all(|weight| weight % 2 == 0);
            if weights.iter().any(|&weight| weight < 0) && !is_multiple {
                found.push(weights.clone());
            }
        }
        if found.len() >= MAX_WEIGHTINGS {
            break;
        }
        round = heavier;
    }
    found.truncate(MAX_WEIGHTINGS);
    found
}
