//! Checks a lemma that is argued by cases.
//!
//! Splitting a variable into its cases loses no sentence. So a lemma `α ⊆ X` holds if each form that is left
//! can be folded into `X`. A fold by a rule is a step of a derivation, taken backwards. A fold may also use
//!
//! 1. *any* lemma, even the one that is being proven, on less than the whole form;
//! 2. an earlier lemma, on the whole form;
//! 3. the same lemma on the whole form, if its *pivot* then has a smaller part of the sentence. The pivot is the
//!    variable that the lemma splits first.
//!
//! Suppose that some lemmas are false. Take a shortest sentence on which one fails, the first lemma that fails on
//! it, and the least part that its pivot can have in that sentence. The sentence belongs to one of that lemma's
//! forms. No symbol stands for ε, so each of the three kinds of fold uses a lemma where, by that choice, it does
//! not fail. So every fold is right, and `X` derives the sentence after all.
//!
//! For `T → aT | a`, the lemma `TT ⊆ T` has two cases. `aT` folds by a rule. `aTT` folds into `aT` by the lemma
//! itself, on a shorter stretch, and then by the rule. If the second `T` is split instead, `TaT` folds into `TT`
//! by a lemma `Ta ⊆ T`, and the pivot has lost its `a`.

use std::ops::Range;

use super::super::certificate::{CaseStep, Fold, FoldReason, Lemma};
use super::Premises;
use crate::grammar::{Symbol, VarId};

/// A form that splits have made of a lemma's form.
#[derive(Clone)]
pub(crate) struct OpenCase {
    pub(crate) form: Vec<Symbol>,
    /// There is none before the first split.
    pub(crate) pivot: Option<CasePivot>,
}

#[derive(Clone)]
pub(crate) struct CasePivot {
    /// Its position in the lemma's form.
    pub(crate) position: usize,
    /// The symbols of the case that have come from it.
    part: Range<usize>,
}

impl CasePivot {
    /// Whether these symbols of the case are some of the pivot's, but not all.
    pub(crate) fn shrinks_to(&self, part: Range<usize>) -> bool {
        self.part.start <= part.start && part.end <= self.part.end && part != self.part
    }
}

impl OpenCase {
    pub(crate) fn new(form: &[Symbol]) -> Self {
        Self { form: form.to_vec(), pivot: None }
    }

    /// The cases that come of replacing the variable at `position`. `None` if there is no variable.
    pub(crate) fn split(&self, premises: &Premises, position: usize) -> Option<Vec<Self>> {
        let var = self.form.get(position)?.var()?;
        let mut cases = Vec::new();
        for case in premises.cases(var) {
            let mut pivot =
                self.pivot.clone().unwrap_or(CasePivot { position, part: position..position + 1 });
            // What lies to the right of the variable moves, to make room for its case.
            for border in [&mut pivot.part.start, &mut pivot.part.end] {
                if position < *border {
                    *border += case.len() - 1;
                }
            }
            let form = [&self.form[..position], case, &self.form[position + 1..]].concat();
            cases.push(Self { form, pivot: Some(pivot) });
        }
        Some(cases)
    }
}

/// Whether the steps of the lemma with the index `proving` are all right, and leave no case open.
pub(super) fn closes_all(premises: &Premises, lemmas: &[Lemma], proving: usize, steps: &[CaseStep]) -> bool {
    let mut open = vec![OpenCase::new(&lemmas[proving].form)];
    for step in steps {
        let Some(case) = open.pop() else { return false };
        match step {
            CaseStep::Split(position) => {
                let Some(cases) = case.split(premises, *position) else { return false };
                open.extend(cases.into_iter().rev());
            }
            CaseStep::Close(folds) => {
                if !closes(premises, lemmas, proving, case, folds) {
                    return false;
                }
            }
        }
    }
    open.is_empty()
}

/// Whether the folds are all allowed, and turn the case into the variable of the lemma.
fn closes(premises: &Premises, lemmas: &[Lemma], proving: usize, case: OpenCase, folds: &[Fold]) -> bool {
    let OpenCase { mut form, pivot } = case;
    // Symbol `i` of the form stands for the symbols `borders[i]..borders[i + 1]` of the case.
    let mut borders: Vec<usize> = (0..=form.len()).collect();
    for &Fold { at, by } in folds {
        let Some((stretch, var)) = sides_of(premises, lemmas, by) else { return false };
        if at >= form.len() || !form[at..].starts_with(stretch) {
            return false;
        }
        let is_allowed = match (by, &pivot) {
            (FoldReason::Rule(_), _) => true,
            // These are the three uses of a lemma, as the header numbers them.
            (FoldReason::Lemma(_), _) if stretch.len() < form.len() => true,
            (FoldReason::Lemma(used), _) if used < proving => true,
            (FoldReason::Lemma(used), Some(pivot)) if used == proving => {
                pivot.shrinks_to(borders[pivot.position]..borders[pivot.position + 1])
            }
            (FoldReason::Lemma(_), _) => false,
        };
        if !is_allowed {
            return false;
        }
        form.splice(at..at + stretch.len(), [Symbol::Var(var)]);
        borders.drain(at + 1..at + stretch.len());
    }
    form == [Symbol::Var(lemmas[proving].var)]
}

/// The stretch that a rule or a lemma folds, and the variable that it gives.
pub(crate) fn sides_of<'a>(
    premises: &'a Premises,
    lemmas: &'a [Lemma],
    reason: FoldReason,
) -> Option<(&'a [Symbol], VarId)> {
    match reason {
        FoldReason::Rule(id) => {
            premises.cfg.rules().nth(id.index()).map(|(_, rule)| (&rule.rhs[..], rule.lhs))
        }
        FoldReason::Lemma(index) => lemmas.get(index).map(|lemma| (&lemma.form[..], lemma.var)),
    }
}
