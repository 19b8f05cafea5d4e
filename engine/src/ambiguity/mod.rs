//! Finding ambiguity, proving that there is none, and repairing it.
//!
//! All of it works on the grammar with its precedence applied, and so speaks of the very trees that
//! a parser counts. Useless rules play no part.

mod proof;
mod regroup;
mod repair;
mod sampling;
mod search;
mod witness;

use std::fmt;

use indexmap::IndexMap;
pub(crate) use regroup::regrouped;
use search::Finding;
pub use witness::Witness;

use crate::analysis::trimmed;
use crate::base::{Budget, Meter, Result, json};
use crate::grammar::Grammar;
use crate::language::{Proof, Searched};
use crate::parse::{Backend, Parser, ParserOptions};

/// Whether some sentence has two trees. It displays as a report.
#[derive(Clone, Debug)]
#[allow(clippy::exhaustive_enums, reason = "yes, no and unknown are all the answers there are")]
pub enum Ambiguity {
    /// This sentence has.
    Ambiguous(Witness),
    /// None has, by this proof.
    Unambiguous(Proof),
    /// Neither was found within the budget. The question is undecidable in general.
    Unknown(Searched),
}

impl Grammar {
    /// Looks for a shortest ambiguous sentence and for a proof that there is none, on several threads.
    ///
    /// ```
    /// use gramlab::{Ambiguity, Budget, Cause, Grammar};
    ///
    /// let grammar: Grammar = "E -> E+E | a".parse()?;
    /// let Ambiguity::Ambiguous(witness) = grammar.ambiguity(&Budget::new())? else { panic!() };
    /// assert_eq!(witness.sentence().collect::<String>(), "a+a+a");
    /// assert_eq!(witness.cause(), Cause::SymmetricRecursion);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is cancelled, or the grammar passes a limit before the search begins. A search that runs
    /// out of time or memory is no error, but [`Ambiguity::Unknown`].
    pub fn ambiguity(&self, budget: &Budget) -> Result<Ambiguity> {
        let meter = budget.start_search();
        let parser = referee(self, &meter)?;
        Ok(match search::decide(&trimmed(&parser.resolved().cfg), &meter)? {
            Finding::Witness { sentence, shortest } => {
                let witness = Witness::confirm(&parser, &sentence, shortest, 1)?.remove(0);
                Ambiguity::Ambiguous(witness.with_sample(&meter.afresh().start())?)
            }
            Finding::Proof(proof) => Ambiguity::Unambiguous(proof),
            Finding::Nothing(searched) => Ambiguity::Unknown(searched),
        })
    }

    /// The answer of [`ambiguity`](Self::ambiguity) and, if that is a witness, one more for each other
    /// pair of competing rules that a second search finds, the short ones first. Unless the language is
    /// finite or the budget has a greatest length, that search takes all its time.
    ///
    /// # Errors
    ///
    /// As [`ambiguity`](Self::ambiguity).
    pub fn ambiguities(&self, budget: &Budget) -> Result<Vec<Ambiguity>> {
        Ok(match self.ambiguity(budget)? {
            Ambiguity::Ambiguous(first) => {
                witnesses(self, Some(first), budget)?.into_iter().map(Ambiguity::Ambiguous).collect()
            }
            other => vec![other],
        })
    }

    /// What the searches find with no proof to stop them. This is for the fuzzer, and no public API.
    #[doc(hidden)]
    #[cfg(feature = "internals")]
    pub fn each_witness(&self, budget: &Budget) -> Result<Vec<Witness>> {
        witnesses(self, None, budget)
    }

    /// Each proof method's name, and whether it alone proves the grammar unambiguous.
    /// This is no public API: it lets the fuzzer hold each method to exhaustive search.
    #[doc(hidden)]
    #[cfg(feature = "internals")]
    pub fn each_proof(&self, budget: &Budget) -> Result<Vec<(String, bool)>> {
        let (cfg, meter) = (trimmed(self.cfg()), budget.start());
        proof::Method::ALL
            .iter()
            .map(|method| Ok((method.proof().to_string(), method.proves(&cfg, &meter)?)))
            .collect()
    }
}

/// One witness for each pair of competing rules, after the one that is `known`.
fn witnesses(grammar: &Grammar, known: Option<Witness>, budget: &Budget) -> Result<Vec<Witness>> {
    const TREES_PER_SENTENCE: usize = 8;
    let meter = budget.start_search();
    let (parser, late) = (referee(grammar, &meter)?, meter.extended());
    let cfg = trimmed(&parser.resolved().cfg);
    let mut found: IndexMap<_, _> = known.into_iter().map(|known| (known.rules(), known)).collect();
    if cfg.rule_count() > 0 {
        search::collect(&cfg, &meter, |sentence| {
            if late.time().is_ok() {
                for witness in Witness::confirm(&parser, sentence, false, TREES_PER_SENTENCE)? {
                    found.entry(witness.rules()).or_insert(witness);
                }
            }
            Ok(())
        })?;
    }
    found.into_values().map(|witness| witness.with_sample(&meter.afresh().start())).collect()
}

/// The parser that confirms witnesses.
fn referee(grammar: &Grammar, meter: &Meter) -> Result<Parser> {
    ParserOptions::new().backend(Backend::Earley).budget(meter.afresh()).build(grammar)
}

impl Ambiguity {
    /// The verdict with its evidence, as one line of JSON.
    pub fn to_json(&self) -> String {
        match self {
            Self::Ambiguous(witness) => witness.to_json(),
            Self::Unambiguous(proof) => {
                json::verdict("unambiguous").field("proof", proof.to_string()).finish()
            }
            Self::Unknown(searched) => searched.to_json(),
        }
    }
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Ambiguous(witness) => witness.fmt(f),
            Self::Unambiguous(proof) => writeln!(f, "unambiguous\nProof: {proof}: {}.", proof.reason()),
            Self::Unknown(searched) => {
                writeln!(f, "unknown\nNeither an ambiguous sentence nor a proof was found.\n{searched}")
            }
        }
    }
}
