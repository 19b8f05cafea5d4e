//! Looks for an argument by cases for one conjecture.
//!
//! An argument that needs no new conjecture is best, so those are tried first. Of the others, one is made for
//! each way to begin, and the one whose new conjectures are simplest is kept. Taking the first that works would
//! often just trade the conjecture for a harder one.

use rustc_hash::FxHashSet;

use super::super::certificate::CaseStep;
use super::super::check::{OpenCase, Premises};
use super::super::effort::Effort;
use super::folding::{FoldingGoal, FormFolder, GuessLimits};
use super::pool::{ClosedCases, Conjecture, ConjecturePool};
use super::samples::Samples;
use crate::grammar::Symbol;

/// A new conjecture that takes over the whole form counts this many times, unless it is simpler.
const HANDING_ON_FACTOR: usize = 3;

/// How large the lemmas and their arguments may be.
#[derive(Clone, Copy)]
pub(super) struct LemmaShape {
    /// The most symbols in a lemma's form.
    pub(super) symbols: usize,
    /// The most splits that lead to one case.
    pub(super) depth: usize,
}

pub(super) struct CaseSearch<'a, 'm> {
    pub(super) premises: &'a Premises,
    pub(super) pool: &'a mut ConjecturePool,
    pub(super) samples: &'a mut Samples,
    pub(super) effort: &'a mut Effort<'m>,
    pub(super) shape: LemmaShape,
    pub(super) goal: FoldingGoal,
    pub(super) failures: CaseFailures,
}

/// What has not worked so far.
#[derive(Default)]
pub(super) struct CaseFailures {
    /// The forms that could not be folded without a further split, with their pivots' positions.
    unfolded: FxHashSet<(Vec<Symbol>, Option<usize>, Guessing)>,
    /// Whether some case has a sentence that the conjecture's variable does not derive.
    is_refuted: bool,
}

/// Whether new conjectures may be made.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Guessing {
    Forbidden,
    Allowed,
}

/// An argument, with the new conjectures that it needs. They are not in the pool.
struct CandidateArgument {
    closed: ClosedCases,
    guesses: Vec<Conjecture>,
    cost: usize,
}

impl CaseSearch<'_, '_> {
    pub(super) fn argue(&mut self) -> Option<ClosedCases> {
        let root = OpenCase::new(&self.goal.form);
        for depth in 0..=self.shape.depth {
            if let Some(closed) = self.close(&root, depth, Guessing::Forbidden) {
                return Some(closed);
            }
        }

        let mut candidates = Vec::new();
        self.add_candidate(&mut candidates, |search| search.fold(&root, Guessing::Allowed));
        for depth in 1..=self.shape.depth {
            for position in 0..root.form.len() {
                self.add_candidate(&mut candidates, |search| {
                    search.split(&root, position, depth, Guessing::Allowed)
                });
            }
            if !candidates.is_empty() {
                break;
            }
        }
        let best = candidates.into_iter().min_by_key(|candidate| candidate.cost)?;
        self.pool.restore(best.guesses);
        Some(best.closed)
    }

    /// Runs an attempt, and keeps its argument if it has one. Its conjectures are taken out of the pool again.
    fn add_candidate(
        &mut self,
        candidates: &mut Vec<CandidateArgument>,
        attempt: impl FnOnce(&mut Self) -> Option<ClosedCases>,
    ) {
        let known = self.pool.conjectures.len();
        let closed = attempt(self);
        let guesses = self.pool.take_from(known);
        let Some(closed) = closed else { return };

        let own_cost = self.pool.cost(&self.goal.form, self.goal.var);
        let mut cost = 0;
        for (index, guess) in (known..).zip(&guesses) {
            let plain = self.pool.cost(self.pool.rows.symbols(guess.row), guess.var);
            // To hand the whole form on to a conjecture that is no simpler is no progress.
            let is_handed_on = plain >= own_cost && closed.support.on_whole.contains(&index);
            cost += if is_handed_on { HANDING_ON_FACTOR * plain } else { plain };
        }
        candidates.push(CandidateArgument { closed, guesses, cost });
    }

    /// Closes a case with at most `depth` nested splits, which also bounds how deep this recurses.
    fn close(&mut self, case: &OpenCase, depth: usize, guessing: Guessing) -> Option<ClosedCases> {
        if guessing == Guessing::Allowed
            && let Some(closed) = self.close(case, depth, Guessing::Forbidden)
        {
            return Some(closed);
        }
        if let Some(closed) = self.fold(case, guessing) {
            return Some(closed);
        }
        if depth == 0 {
            return None;
        }
        (0..case.form.len()).find_map(|position| self.split(case, position, depth, guessing))
    }

    fn split(
        &mut self,
        case: &OpenCase,
        position: usize,
        depth: usize,
        guessing: Guessing,
    ) -> Option<ClosedCases> {
        if self.failures.is_refuted || self.effort.is_spent() {
            return None;
        }
        let cases = case.split(self.premises, position)?;
        self.effort.spend(2 * cases.len());
        let known = self.pool.conjectures.len();
        let mut closed = ClosedCases::default();
        closed.steps.push(CaseStep::Split(position));
        for case in &cases {
            let Some(of_case) = self.close(case, depth - 1, guessing) else {
                self.pool.take_from(known);
                return None;
            };
            closed.append(of_case);
        }
        Some(closed)
    }

    fn fold(&mut self, case: &OpenCase, guessing: Guessing) -> Option<ClosedCases> {
        self.effort.spend(4 + case.form.len());
        let attempt = (case.form.clone(), case.pivot.as_ref().map(|pivot| pivot.position), guessing);
        if self.failures.unfolded.contains(&attempt) || self.effort.is_spent() {
            return None;
        }
        let mut guesses = None;
        if guessing == Guessing::Allowed {
            let passing = self.samples.passing_by_stretch(&case.form, self.effort);
            if !passing[0][case.form.len()].contains(self.goal.var) {
                self.failures.is_refuted = true;
                return None;
            }
            guesses = Some(GuessLimits { symbols: self.shape.symbols, passing });
        }
        let mut folder = FormFolder {
            pool: self.pool,
            samples: self.samples,
            effort: self.effort,
            case,
            goal: &self.goal,
            guesses,
        };
        let closed = folder.fold();
        if closed.is_none() {
            self.failures.unfolded.insert(attempt);
        }
        closed
    }
}
