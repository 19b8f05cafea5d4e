//! The checker. It uses nothing of the search, and a verdict rests on it alone.
//!
//! It believes nothing that a [`Certificate`] says. It checks the descriptions and the images, then each lemma,
//! and last that the lemmas put each start symbol within the other. Each file says why its check is sound.
//!
//! | File | Checks |
//! |---|---|
//! | `premises` | nothing: it gives the rules without ε, which the certificate is about |
//! | `cases` | a lemma that is argued by cases and induction |
//! | `cover` | that a variable derives all sentences of its description |
//! | `fit` | that all sentences of a form fit a description |
//! | `counts` | the images of bounded languages, and a lemma that follows from them |
//! | `subsets` | nothing: it is the work list of `cover` and `counts` |
//!
//! Descriptions and images rest on no lemma, so the three inductions cannot go in a circle. Beyond these files,
//! the checker trusts only the arithmetic of `WeightRange`, and three functions of `analysis` in `premises`.

mod cases;
mod counts;
mod cover;
mod fit;
mod premises;
mod subsets;

pub(super) use cases::{OpenCase, sides_of};
pub(super) use counts::{follows_by_counting, image_of, order_reach, solves_equation, sums};
pub(super) use cover::is_covered;
pub(super) use fit::{DfaReach, FitTest, WeightBounds};
pub(super) use premises::Premises;

use super::certificate::{
    Certificate, Description, Lemma, LemmaArgument, MAX_ORDER, ParikhImages, SentenceDfa,
};
use super::effort::Effort;
use crate::grammar::{Symbol, VarId};

/// No weight and no entry of a vector may be larger than this, so that no sum over a form overflows.
pub(super) const MAX_NUMBER: u32 = 1 << 12;

/// Whether the certificate proves that both grammars have the same sentences.
pub(super) fn verifies(premises: &Premises, certificate: &Certificate, effort: &mut Effort) -> bool {
    let Certificate { descriptions, images, lemmas } = certificate;
    let [left, right] = premises.starts;
    let is_nullable = |var: VarId| premises.origins[var.index()].is_nullable;
    let is_claimed =
        |smaller, larger| lemmas.iter().any(|lemma| lemma.form == [smaller] && lemma.var == larger);

    // The lemmas say nothing of ε, so it is compared here.
    let claims_suffice = is_nullable(left) == is_nullable(right)
        && is_claimed(Symbol::Var(left), right)
        && is_claimed(Symbol::Var(right), left);
    let is_well_formed = descriptions.iter().all(|description| is_complete(premises, description))
        && has_small_vectors(images)
        && lemmas.iter().all(|lemma| !lemma.form.is_empty());

    claims_suffice
        && is_well_formed
        && descriptions.iter().all(|goal| is_covered(premises, goal, descriptions, effort))
        && premises.cfg.vars().all(|var| solves_equation(premises, images, var, effort))
        && (0..lemmas.len()).all(|index| lemma_holds(premises, certificate, index, effort))
}

fn lemma_holds(premises: &Premises, certificate: &Certificate, index: usize, effort: &mut Effort) -> bool {
    let Lemma { form, var, argument } = &certificate.lemmas[index];
    match argument {
        LemmaArgument::Fits(description) => {
            let Some(description) = certificate.descriptions.get(*description) else { return false };
            description.var == *var && FitTest::new(premises, description).passes(form)
        }
        LemmaArgument::Counts => {
            let in_order = order_reach(premises, &certificate.images.order);
            follows_by_counting(&certificate.images, &in_order, form, *var, effort)
        }
        LemmaArgument::Cases(steps) => cases::closes_all(premises, &certificate.lemmas, index, steps),
    }
}

/// Whether a description gives each terminal a small weight and, in each state, a state to go to or none.
fn is_complete(premises: &Premises, Description { dfa, counter, .. }: &Description) -> bool {
    let terms = premises.cfg.term_count();
    let states = dfa.states.len();
    for state in &dfa.states {
        if state.next.len() != terms || state.next.iter().flatten().any(|&next| next >= states) {
            return false;
        }
    }
    (1..=SentenceDfa::MAX_STATES).contains(&states)
        && counter.weights.len() == terms
        && counter.weights.iter().all(|weight| weight.unsigned_abs() <= MAX_NUMBER)
}

fn has_small_vectors(images: &ParikhImages) -> bool {
    for image in images.of_var.iter().flatten() {
        for set in image {
            if set.base.iter().chain(set.periods.as_flattened()).any(|&entry| entry > MAX_NUMBER) {
                return false;
            }
        }
    }
    images.order.len() <= MAX_ORDER
}
