//! Ways to spoil a certificate, with which the laws test the checker. None of this is in a user's build.

use super::certificate::{CaseStep, Certificate, Fold, FoldReason, Lemma, LemmaArgument, WeightRange};
use super::check::{Premises, verifies};
use super::effort::Effort;
use super::{CHECK_EFFORT, CheckedProof};
use crate::base::Meter;

/// Changes a certificate so that it is wrong. `None` if it has no part of the kind that this changes.
type Forgery = fn(&Premises, &mut Certificate) -> Option<()>;

const FORGERIES: [(&str, Forgery); 13] = [
    ("an inclusion is missing", |_, certificate| certificate.lemmas.pop().map(drop)),
    ("a lemma proves itself", |_, certificate| {
        let last = certificate.lemmas.len() - 1;
        certificate.lemmas[last].argument = by_lemma(last);
        Some(())
    }),
    ("two lemmas prove each other", |_, certificate| {
        let last = certificate.lemmas.len() - 1;
        certificate.lemmas.push(Lemma { argument: by_lemma(last), ..certificate.lemmas[last].clone() });
        certificate.lemmas[last].argument = by_lemma(last + 1);
        Some(())
    }),
    ("a pivot does not shrink", undo_split),
    ("a case is missing", |_, certificate| steps(certificate)?.pop().map(drop)),
    ("a fold is missing", |_, certificate| folds(certificate)?.pop().map(drop)),
    ("a fold is misplaced", |_, certificate| {
        folds(certificate)?.last_mut()?.at += 1;
        Some(())
    }),
    ("an automaton accepts everything", |_, certificate| {
        let description = certificate.descriptions.first_mut()?;
        description.counter.total = WeightRange::ALL;
        description.counter.prefixes = WeightRange::ALL;
        for state in &mut description.dfa.states {
            state.accepts = true;
            state.next.fill(Some(0));
        }
        Some(())
    }),
    ("the automata accept nothing", |_, certificate| {
        certificate.descriptions.first()?;
        for state in certificate.descriptions.iter_mut().flat_map(|description| &mut description.dfa.states) {
            state.accepts = false;
        }
        Some(())
    }),
    ("a counter allows any total", |_, certificate| {
        let mut counters = certificate.descriptions.iter_mut().map(|description| &mut description.counter);
        counters.find(|counter| counter.total != WeightRange::ALL)?.total = WeightRange::ALL;
        Some(())
    }),
    ("the images are shifted", |_, certificate| {
        certificate.images.of_var.iter().flatten().next()?;
        for set in certificate.images.of_var.iter_mut().flatten().flatten() {
            set.base[0] += 1;
        }
        Some(())
    }),
    ("the images have no periods", |_, certificate| {
        certificate.images.of_var.iter().flatten().flatten().find(|set| !set.periods.is_empty())?;
        for set in certificate.images.of_var.iter_mut().flatten().flatten() {
            set.periods.clear();
        }
        Some(())
    }),
    ("the order is reversed, images and all", |_, certificate| {
        let images = &mut certificate.images;
        images.of_var.iter().flatten().next()?;
        images.order.reverse();
        for set in images.of_var.iter_mut().flatten().flatten() {
            for vector in set.periods.iter_mut().chain([&mut set.base]) {
                vector[..images.order.len()].reverse();
            }
        }
        Some(())
    }),
];

impl CheckedProof {
    /// The name of each forgery that applies, and whether the checker accepts it.
    pub(crate) fn each_forgery(&self, meter: &Meter) -> Vec<(&'static str, bool)> {
        let mut results = Vec::new();
        for (name, forge) in FORGERIES {
            let mut forged = self.certificate.clone();
            if forge(&self.premises, &mut forged).is_some() {
                results
                    .push((name, verifies(&self.premises, &forged, &mut Effort::new(CHECK_EFFORT, meter))));
            }
        }
        results
    }
}

fn by_lemma(index: usize) -> LemmaArgument {
    LemmaArgument::Cases(vec![CaseStep::Close(vec![Fold { at: 0, by: FoldReason::Lemma(index) }])])
}

/// Argues the last lemma by splitting its variable, folding each case back, and using the lemma itself.
fn undo_split(premises: &Premises, certificate: &mut Certificate) -> Option<()> {
    let last = certificate.lemmas.len() - 1;
    let var = certificate.lemmas[last].form[0].var()?;
    let mut steps = vec![CaseStep::Split(0)];
    for case in premises.cases(var) {
        let (rule, _) = premises.cfg.rules_of(var).find(|(_, rule)| rule.rhs == *case)?;
        let back = Fold { at: 0, by: FoldReason::Rule(rule) };
        steps.push(CaseStep::Close(vec![back, Fold { at: 0, by: FoldReason::Lemma(last) }]));
    }
    certificate.lemmas[last].argument = LemmaArgument::Cases(steps);
    Some(())
}

/// The steps of the first lemma that is argued by cases.
fn steps(certificate: &mut Certificate) -> Option<&mut Vec<CaseStep>> {
    certificate.lemmas.iter_mut().find_map(|lemma| match &mut lemma.argument {
        LemmaArgument::Cases(steps) => Some(steps),
        _ => None,
    })
}

/// The folds of that lemma's last case.
fn folds(certificate: &mut Certificate) -> Option<&mut Vec<Fold>> {
    match steps(certificate)?.last_mut()? {
        CaseStep::Close(folds) => Some(folds),
        CaseStep::Split(_) => None,
    }
}
