//! Repairs: rewrites that keep the language and take ambiguities away.
//!
//! An edit is safe by construction, or it is a guess that is then proven. Edits are tried from the smallest
//! change up, and composed. Fixed amounts of work bound each attempt, so the clock only ever ends the whole.
//!
//! | File | Job |
//! |---|---|
//! | `attempts` | the order in which whole grammars are tried |
//! | `sweep` | finds the trouble spots of a large grammar, one after another |
//! | `search`, with `survey` and `effort` | finds and proves the edits for one excerpt |
//! | `edits` | proposes edits, one kind in each module |
//! | `workpiece`, `excerpt` | the grammar under repair, and a few of its variables as a grammar of their own |
//! | `partial` | the result with a list of what remains |

mod attempts;
mod edits;
mod effort;
mod excerpt;
mod partial;
mod search;
mod survey;
mod sweep;
mod workpiece;

use attempts::{RepairOutcome, RepairVerdict, repair};
pub use partial::{PartialRepair, RemainingAmbiguity};

use crate::ambiguity::OverlapDoubt;
use crate::base::prose::counted;
use crate::base::{Budget, Diagnostic, Error, ErrorKind, Limit, Result, Setting};
use crate::grammar::{Grammar, Model};
use crate::language::Proof;
use crate::meaning::Meaning;
use crate::transform::{Pipeline, Step, Transformed};

const TWO_TOKENIZATIONS: &str = "no rewrite of the rules can rule out two tokenizations of one text";

impl Grammar {
    /// A grammar of the same language that is proven unambiguous, with the steps that lead to it.
    ///
    /// It keeps as many of the rules and names as it can. Operators bind as declared. Otherwise they associate
    /// to the left, familiar ones have their usual levels, and of the others a later alternative binds tighter.
    /// An `else` goes to the nearest `if`. If the language is empty, or the start symbol leaves rules out, the
    /// result has a warning that says so.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "E -> E+E | E*E | (E) | a".parse()?;
    /// let repaired = grammar.disambiguate(&gramlab::Budget::new())?;
    /// assert_eq!(repaired.grammar().to_string(), "E -> E+T | T\nT -> T*F | F\nF -> (E) | a\n");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// With [`ErrorKind::NoRepair`] if an ambiguous sentence remains, and with [`ErrorKind::Limit`] if a
    /// limit of the budget has cut the repairs or the proofs short.
    pub fn disambiguate(&self, budget: &Budget) -> Result<Transformed> {
        let meter = budget.start_search();
        let meaning = Meaning::new(self, &meter)?;
        if let Some(doubt) = OverlapDoubt::of(self, meaning.rules(), &meter)? {
            let message = Diagnostic::error(TWO_TOKENIZATIONS).with_help(doubt.reason(self));
            return Err(Error::new(ErrorKind::NoRepair, message));
        }
        let outcome = repair(&meaning, &meter)?;
        match &outcome.verdict {
            RepairVerdict::Proven(proof) => Ok(conclude(outcome.pipeline, proof, &meaning)),
            RepairVerdict::Unproven { remaining, limit } => {
                Err(refusal(remaining, *limit, outcome.has_changed))
            }
        }
    }

    /// Repairs as [`disambiguate`](Self::disambiguate) does, but also returns a result that is still ambiguous,
    /// with a list of what remains. Its language is proven to be the same in any case.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "S -> PP; P -> aPa | bPb | aaPaa | ε".parse()?;
    /// let repair = grammar.disambiguate_partly(&gramlab::Budget::new())?;
    /// assert_eq!(repair.result().grammar().to_string(), "S -> PP\nP -> aPa | bPb | ε\n");
    /// assert_eq!(repair.remaining()[0].variable(), "S");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the work is cancelled, or the grammar passes a limit before the repairs begin. To run out of time is
    /// no error: the result then has the repairs that were made until then.
    pub fn disambiguate_partly(&self, budget: &Budget) -> Result<PartialRepair> {
        let meter = budget.start_search();
        let meaning = Meaning::new(self, &meter)?;
        let doubt = OverlapDoubt::of(self, meaning.rules(), &meter)?;
        let of_lexer = doubt.map(|doubt| format!("{TWO_TOKENIZATIONS}, and {}", doubt.reason(self)));
        let RepairOutcome { pipeline, verdict, .. } = repair(&meaning, &meter)?;

        let (remaining, obstacle) = match verdict {
            RepairVerdict::Proven(proof) if of_lexer.is_none() => {
                let result = conclude(pipeline, &proof, &meaning);
                return Ok(PartialRepair {
                    result,
                    is_unambiguous: true,
                    remaining: Vec::new(),
                    obstacle: None,
                });
            }
            RepairVerdict::Unproven { remaining, limit: Some(_) } => {
                (remaining, Some("the budget ended before a proof or every ambiguity was found".to_owned()))
            }
            RepairVerdict::Unproven { remaining, .. } => (remaining, of_lexer),
            RepairVerdict::Proven(_) => (Vec::new(), of_lexer),
        };
        Ok(PartialRepair { result: pipeline.finish(), is_unambiguous: false, remaining, obstacle })
    }
}

/// Ends the working with the proof, and says what the proof does not cover.
fn conclude(mut candidate: Pipeline, proof: &Proof, original: &Meaning) -> Transformed {
    let mut warnings = original.parser().resolved().losses(original.parser().grammar());
    if let Some(remark) = original.coverage().remark("the grammar") {
        let warning = Diagnostic::warning("the proof of unambiguity does not cover every rule");
        warnings.push(warning.with_help(remark));
    }
    let result = Model { warnings, ..candidate.grammar().model().clone() }.into();
    let reason = format!("It is unambiguous, by the proof {proof}: {}.", proof.reason());
    candidate.advance(Step::new("proof", "Prove the result unambiguous", result).saying(reason));
    candidate.finish()
}

/// The error for a result that is not proven. `limit` is the one that has cut the work short, if any has.
fn refusal(remaining: &[RemainingAmbiguity], limit: Option<Limit>, has_changed: bool) -> Error {
    let mut error = match limit {
        Some(limit) => Error::past(limit, "no safe rewrite was found before a limit was reached"),
        None => Error::new(ErrorKind::NoRepair, Diagnostic::error("no safe rewrite was found")),
    };
    if let Some((first, others)) = remaining.split_first() {
        let mut fact = first.to_string();
        if !others.is_empty() {
            fact += &format!(" (and there is more in {})", counted(others.len(), "other place"));
        }
        error = error.with_suggestion(&format!("{fact}; "), Setting::AmbiguitySearch, " shows a cause");
    }
    let gain = if has_changed {
        " gives the repairs that were found, and lists what remains"
    } else {
        " lists what remains"
    };
    error = error.with_suggestion("", Setting::PartialRepair, gain);
    if limit.is_some() {
        return error;
    }
    error.with_help(
        "the language may have an unambiguous grammar of another shape, or be inherently ambiguous",
    )
}
