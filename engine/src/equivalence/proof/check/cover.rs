//! Checks that variables derive all sentences that fit their descriptions.
//!
//! A description of `X` is *covered* if each sentence that fits it can be split along some case of `X`, so that
//! the piece of each variable fits a description of that variable. If all descriptions are covered, all are
//! true, by induction on the length of the sentence: the pieces are shorter, so their variables derive them.
//!
//! Without counters, that is an inclusion of finite automata. A nondeterministic one guesses the case and the
//! splits, and runs the automaton of each piece.
//!
//! With a counter, call the weight of the input so far its *height*. The weight of a piece is the height at its
//! end less the height at its start. Heights near zero are tracked exactly, and the others only as "above" and
//! "below", which keeps the automata finite. The doubt always counts against the proof: the sentence is
//! followed wherever it *may* fit, and a piece is accepted only if it *must* fit.
//!
//! For example, describe `S → aSbS | bSaS | ε` by "as many `a` as `b`". A sentence that begins with `a` rises to
//! height 1, and however far it climbs, it must step from 1 to 0 with a `b` at some time. That splits it as
//! `aSbS`, with pieces from height 1 to 1 and from 0 to 0.
//!
//! Cost: exponential in the size of the cases at worst, so the effort bounds it.

use super::super::certificate::{Description, WeightRange};
use super::super::effort::Effort;
use super::Premises;
use super::subsets::SubsetQueue;
use crate::grammar::{Symbol, TermId};

/// One way to split the input so far along a case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CaseRun {
    case: usize,
    /// How many symbols of the case are done.
    done: usize,
    /// The piece of the next symbol, if it has begun.
    piece: Option<OpenPiece>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct OpenPiece {
    /// The index of the description that it is to fit.
    description: usize,
    state: usize,
    start_height: WeightRange,
}

/// One terminal of the input, with the heights before and after it.
#[derive(Clone, Copy)]
struct HeightStep {
    term: TermId,
    before: WeightRange,
    after: WeightRange,
}

/// Whether `goal` is covered, if the pieces may use all the `descriptions`.
pub(crate) fn is_covered(
    premises: &Premises,
    goal: &Description,
    descriptions: &[Description],
    effort: &mut Effort,
) -> bool {
    let splitter = CaseSplitter::new(premises, goal, descriptions);
    let heights = tracked_heights(&goal.counter.weights);
    let mut queue = SubsetQueue::new();
    let first_runs = (0..splitter.cases.len()).map(|case| CaseRun { case, done: 0, piece: None }).collect();
    queue.push((0, WeightRange::only(0)), first_runs, effort);

    // Each entry stands for some input: the goal's state and the height after it, and all ways to split it.
    while let Some(((state, before), runs)) = queue.pop() {
        for term in premises.cfg.terms() {
            let Some(next) = goal.dfa.states[state].next[term.index()] else { continue };
            let moved = before.plus(WeightRange::only(goal.counter.weights[term.index()]));
            // From far above or far below zero, a step may end in several of the tracked ranges.
            for &after in heights.iter().filter(|height| height.meets(moved)) {
                let runs = splitter.advance(&runs, HeightStep { term, before, after }, effort);
                let may_end = goal.dfa.states[next].accepts && goal.counter.total.meets(after);
                let is_split = runs.iter().any(|run| run.done == splitter.cases[run.case].len());
                if (may_end && !is_split) || effort.is_spent() {
                    return false;
                }
                // Only an input that may be a prefix of a fitting sentence needs to go on.
                if goal.counter.prefixes.meets(after) {
                    queue.push((next, after), runs, effort);
                }
            }
        }
    }
    true
}

/// Ranges that together hold every integer: each one near zero, all above, and all below.
fn tracked_heights(weights: &[i32]) -> Vec<WeightRange> {
    // Any window is sound. A wider one proves more, and costs more.
    let window = 2 + 2 * weights.iter().map(|weight| weight.abs()).max().unwrap_or(0);
    let mut heights: Vec<WeightRange> = (-window..=window).map(WeightRange::only).collect();
    heights.push(WeightRange { low: window + 1, ..WeightRange::ALL });
    heights.push(WeightRange { high: -window - 1, ..WeightRange::ALL });
    heights
}

/// The nondeterministic automaton that splits a sentence along the cases of one variable.
struct CaseSplitter<'a> {
    cases: &'a [Vec<Symbol>],
    descriptions: &'a [Description],
    /// For each variable, the indices of those of its descriptions that the goal's heights can decide.
    usable: Vec<Vec<usize>>,
}

impl<'a> CaseSplitter<'a> {
    fn new(premises: &'a Premises, goal: &Description, descriptions: &'a [Description]) -> Self {
        let mut usable = vec![Vec::new(); premises.cfg.var_count()];
        for (index, Description { var, counter, .. }) in descriptions.iter().enumerate() {
            if counter.is_unlimited() || counter.weights == goal.counter.weights {
                usable[var.index()].push(index);
            }
        }
        Self { cases: premises.cases(goal.var), descriptions, usable }
    }

    /// The runs that these become by one more terminal.
    fn advance(&self, runs: &[CaseRun], step: HeightStep, effort: &mut Effort) -> Vec<CaseRun> {
        let mut advanced = Vec::new();
        for &run in runs {
            match (run.piece, self.cases[run.case].get(run.done)) {
                (Some(piece), _) => self.extend_piece(run, piece, step, &mut advanced),
                (None, Some(Symbol::Var(var))) => {
                    for &description in &self.usable[var.index()] {
                        // Where the height does not matter it is forgotten, so that more runs are equal.
                        let is_unlimited = self.descriptions[description].counter.is_unlimited();
                        let start_height = if is_unlimited { WeightRange::ALL } else { step.before };
                        let piece = OpenPiece { description, state: 0, start_height };
                        self.extend_piece(run, piece, step, &mut advanced);
                    }
                }
                (None, Some(&Symbol::Term(term))) if term == step.term => {
                    advanced.push(CaseRun { done: run.done + 1, ..run });
                }
                (None, _) => {}
            }
        }
        effort.spend(4 + runs.len());
        advanced
    }

    /// Adds a terminal to a piece, which then ends or goes on.
    fn extend_piece(&self, run: CaseRun, piece: OpenPiece, step: HeightStep, advanced: &mut Vec<CaseRun>) {
        let Description { dfa, counter, .. } = &self.descriptions[piece.description];
        let Some(state) = dfa.states[piece.state].next[step.term.index()] else { return };
        let weight = step.after.minus(piece.start_height);
        if dfa.states[state].accepts && counter.total.includes(weight) {
            advanced.push(CaseRun { done: run.done + 1, piece: None, ..run });
        }
        if counter.prefixes.includes(weight) {
            advanced.push(CaseRun { piece: Some(OpenPiece { state, ..piece }), ..run });
        }
    }
}
