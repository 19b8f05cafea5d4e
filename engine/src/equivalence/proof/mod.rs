//! Proofs that two sets of rules have the same sentences: guess from short sentences, then prove by induction.
//!
//! `find` searches for a certificate, and `check` verifies it. The checker uses nothing of the search, and only
//! its yes makes a [`CheckedProof`]. `explain` writes that out for a reader.
//!
//! | Method | The claim about a variable | Why it holds |
//! |---|---|---|
//! | regular variables | it has the sentences of an automaton | `check/cover`, `check/fit` |
//! | counting | it has all sentences of certain weights | the same |
//! | bounded languages | its sentences keep to an order, and have these numbers of terminals | `check/counts` |
//! | lemmas | it derives every sentence of a form | `check` |

mod certificate;
mod check;
mod effort;
mod explain;
mod find;
#[cfg(feature = "internals")]
mod forgeries;

use std::collections::BTreeSet;

use certificate::{Certificate, LemmaArgument};
use check::Premises;
use effort::Effort;
pub(super) use explain::ProofNames;
pub(super) use find::InclusionMethod;
pub(crate) use find::guessed_automaton;

use crate::base::prose::listed;
use crate::base::{Meter, Result};
use crate::grammar::Cfg;
use crate::language::{Proof, or_unknown};

/// The checker's work. It repeats a part of what the search has done, so this is ample.
const CHECK_EFFORT: usize = 50_000_000;
/// Grammars with more symbols than this are not even prepared for a proof, so they lose no time to it.
const MAX_SIZE: usize = 2000;

/// A reader gets a proof by lemmas alone if it has no more cases than this.
const MAX_READABLE_CASES: usize = 30;

/// A certificate that the checker has accepted.
pub(super) struct CheckedProof {
    premises: Premises,
    certificate: Certificate,
}

/// Tries to prove that two grammars over the same terminals have the same sentences. The proof has no steps.
pub(super) fn summary(cfgs: &[Cfg; 2], meter: &Meter) -> Result<Option<Proof>> {
    Ok(prove(cfgs, &InclusionMethod::ALL, meter)?.map(|checked| checked.summary()))
}

/// Tries to prove the same, and writes out the steps.
pub(super) fn with_steps(cfgs: &[Cfg; 2], names: &ProofNames, meter: &Meter) -> Result<Option<Proof>> {
    let Some(mut checked) = prove(cfgs, &InclusionMethod::ALL, meter)? else { return Ok(None) };
    // Every line of a lemma can be checked by eye, which is not so for a claim about all splits or all exponents.
    if let Some(plain) = or_unknown(prove(cfgs, &[InclusionMethod::Lemmas], meter))?
        && plain.case_count() <= MAX_READABLE_CASES
    {
        checked = plain;
    }
    let steps = explain::steps(&checked.premises, &checked.certificate, names);
    Ok(Some(checked.summary().with_steps(steps)))
}

/// Tries to prove with these methods that two grammars over the same terminals have the same sentences.
pub(super) fn prove(
    cfgs: &[Cfg; 2],
    methods: &[InclusionMethod],
    meter: &Meter,
) -> Result<Option<CheckedProof>> {
    meter.time()?;
    if cfgs.iter().all(|cfg| cfg.size() <= MAX_SIZE)
        && let Some(premises) = Premises::new(cfgs)
        && let Some(certificate) = find::find(&premises, methods, meter)
    {
        if check::verifies(&premises, &certificate, &mut Effort::new(CHECK_EFFORT, meter)) {
            return Ok(Some(CheckedProof { premises, certificate }));
        }
        debug_assert!(meter.time().is_err(), "the checker refuses what the search has found");
    }
    meter.time()?;
    Ok(None)
}

impl InclusionMethod {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Regular => "regular variables",
            Self::Bounded => "bounded languages",
            Self::Counting => "counting",
            Self::Lemmas => "lemmas",
        }
    }

    fn reason(self) -> &'static str {
        match self {
            Self::Regular => "both derive exactly the sentences of one finite automaton",
            Self::Bounded => "both keep their terminals in one order, and allow the same numbers of each",
            Self::Counting => "both derive exactly the sentences that pass one count of their terminals",
            Self::Lemmas => "each derives every sentence of the other, by induction on its length",
        }
    }
}

impl CheckedProof {
    /// The proof by the name of its methods, without its steps.
    fn summary(&self) -> Proof {
        let mut methods = BTreeSet::new();
        for lemma in &self.certificate.lemmas {
            methods.insert(match lemma.argument {
                LemmaArgument::Cases(_) => InclusionMethod::Lemmas,
                LemmaArgument::Counts => InclusionMethod::Bounded,
                LemmaArgument::Fits(index) if self.certificate.descriptions[index].counter.is_unlimited() => {
                    InclusionMethod::Regular
                }
                LemmaArgument::Fits(_) => InclusionMethod::Counting,
            });
        }
        let names = listed(methods.iter().rev().map(|method| method.name()), "and", methods.len());
        let reason = match methods.first() {
            Some(only) if methods.len() == 1 => only.reason(),
            _ => InclusionMethod::Lemmas.reason(),
        };
        Proof::new(names, reason)
    }

    fn case_count(&self) -> usize {
        let mut count = 0;
        for lemma in &self.certificate.lemmas {
            if let LemmaArgument::Cases(steps) = &lemma.argument {
                count += steps.len();
            }
        }
        count
    }
}
