//! Finding ambiguity, and proving that there is none.
//!
//! A verdict is about the inputs that a parser takes, and the very trees that it counts.
//!
//! | File | Job |
//! |---|---|
//! | `entries` | the start symbols to examine, and the rules that hold their trees |
//! | `search`, with `sampling`, `pairs` and `proof` | a sentence of those rules with two trees, or a proof |
//! | `confirm`, `witness` | an input for that sentence, its trees, and the report |
//! | `brief` | sampling alone, within the fixed work of a build |
//! | `summary` | many witnesses, counted by rule |
//! | `overlap` | a text that the dynamic lexer tokenizes in two ways |
//! | `regroup` | one grouping for operators and optional tails |

mod brief;
mod confirm;
mod entries;
mod overlap;
mod pairs;
mod proof;
mod regroup;
mod sampling;
mod search;
mod summary;
mod witness;

use std::fmt;
use std::ops::ControlFlow;

pub(crate) use brief::brief_search;
use confirm::Referee;
use entries::Entries;
use indexmap::IndexMap;
pub(crate) use overlap::OverlapDoubt;
pub(crate) use proof::{ProofMethod, Scale, by_settled_table, likely_weights};
pub(crate) use regroup::{regrouped, regrouped_rules};
pub(crate) use search::{Decision, decide};
pub use summary::AmbiguitySummary;
pub use witness::Witness;

use crate::base::prose::fitted;
use crate::base::{Budget, Meter, Result};
use crate::grammar::{Grammar, TermId};
use crate::language::{Proof, Searched, or_unknown};

/// When all competing rules are listed, a sentence's first tree is compared with this many others.
const TREES_PER_SENTENCE: usize = 8;

/// One of this many parts of the time for listing all competing rules is kept for confirming what has been found.
const CONFIRMING_PARTS: u32 = 8;

/// Whether some input has two trees. It displays as a report.
#[derive(Clone, Debug)]
#[allow(clippy::exhaustive_enums, reason = "yes, no and unknown are all the answers there are")]
pub enum Ambiguity {
    /// The grammar is ambiguous: this sentence has two trees.
    Ambiguous(Witness),
    /// No input has two trees, by this proof.
    Unambiguous(Proof),
    /// Neither a witness nor a proof was found within the budget. The question is undecidable in general.
    Unknown(Searched),
}

impl Grammar {
    /// Looks for a shortest ambiguous sentence and for a proof that there is none, on several threads.
    ///
    /// The verdict is about the inputs that a [`Parser`](crate::Parser) takes, so precedence, the tokens and
    /// the end of the input all count. An ANTLR grammar has no start symbol. Unless one was chosen with
    /// [`ReadOptions::start`](crate::ReadOptions::start), its first rule and its entry rules are examined:
    /// those that end in `EOF` or, if there are none, those that no other rule uses.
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
    /// If the work is cancelled, or the grammar passes a limit before the search begins. A search that runs
    /// out of time or memory is no error, but [`Ambiguity::Unknown`].
    pub fn ambiguity(&self, budget: &Budget) -> Result<Ambiguity> {
        let meter = budget.start_search();
        let entries = Entries::new(self, &meter)?;
        verdict(&entries, &allowing_markers(&meter, &entries))
    }

    /// The answer of [`ambiguity`](Self::ambiguity) and, if that is a witness, one more for each other pair
    /// of competing rules that a second search finds, the short ones first. Unless the language is finite or
    /// the budget has a greatest length, that search takes all the time that the first has left.
    ///
    /// # Errors
    ///
    /// As [`ambiguity`](Self::ambiguity).
    pub fn ambiguities(&self, budget: &Budget) -> Result<Vec<Ambiguity>> {
        let meter = budget.start_search();
        let entries = Entries::new(self, &meter)?;
        let meter = allowing_markers(&meter, &entries);
        match verdict(&entries, &meter)? {
            Ambiguity::Ambiguous(first) => {
                let witnesses = witnesses(&entries, Some(first), &meter)?;
                Ok(witnesses.into_iter().map(Ambiguity::Ambiguous).collect())
            }
            other => Ok(vec![other]),
        }
    }

    /// What the searches find with no proof to stop them. This is for the fuzzer, and no public API.
    #[doc(hidden)]
    #[cfg(feature = "internals")]
    pub fn each_witness(&self, budget: &Budget) -> Result<Vec<Witness>> {
        let meter = budget.start_search();
        let entries = Entries::new(self, &meter)?;
        witnesses(&entries, None, &allowing_markers(&meter, &entries))
    }

    /// Each proof method's name, and whether it alone proves the grammar unambiguous.
    /// This is no public API: it lets the fuzzer hold each method to exhaustive search.
    #[doc(hidden)]
    #[cfg(feature = "internals")]
    pub fn each_proof(&self, budget: &Budget) -> Result<Vec<(String, bool)>> {
        let meter = budget.start();
        let rules = Entries::new(self, &meter)?.rules;
        let mut results = Vec::new();
        for method in ProofMethod::ALL {
            results.push((method.proof().to_string(), method.proves(&rules, &meter)?));
        }
        Ok(results)
    }
}

fn verdict(entries: &Entries, meter: &Meter) -> Result<Ambiguity> {
    match OverlapDoubt::of(entries.meaning().grammar(), &entries.rules, meter)? {
        None => verdict_of_rules(entries, meter),
        Some(doubt) => verdict_with_overlap(entries, &doubt, meter),
    }
}

/// The verdict if each text has one tokenization at most.
fn verdict_of_rules(entries: &Entries, meter: &Meter) -> Result<Ambiguity> {
    Ok(match entries.decide(meter)? {
        Decision::Ambiguous { sentence, searched } => find_input(entries, &sentence, &searched, meter)?,
        Decision::Unambiguous(proof) => Ambiguity::Unambiguous(proof.covering(entries.scope())),
        Decision::Undecided(searched) => Ambiguity::Unknown(without_markers(&searched, entries)),
    })
}

/// The verdict if a text may have two tokenizations. Then the rules can give a witness, but rule nothing out.
fn verdict_with_overlap(entries: &Entries, doubt: &OverlapDoubt, meter: &Meter) -> Result<Ambiguity> {
    if let Some(witness) = or_unknown(doubt.find_witness(entries.meaning(), &meter.slice(2)))? {
        return Ok(Ambiguity::Ambiguous(witness));
    }
    let of_rules = match verdict_of_rules(entries, meter)? {
        Ambiguity::Ambiguous(witness) => return Ok(Ambiguity::Ambiguous(witness.with_shortest(false))),
        Ambiguity::Unambiguous(_) => "The rules are unambiguous",
        Ambiguity::Unknown(_) => "No witness was found in the rules",
    };
    let reason = doubt.reason(entries.meaning().grammar());
    let obstacle = format!("{of_rules}, but a text may have two tokenizations: {reason}.");
    Ok(Ambiguity::Unknown(Searched::default().covering(entries.scope()).hindered_by(obstacle)))
}

/// The verdict once the rules are known to give `sentence` two trees.
fn find_input(
    entries: &Entries,
    sentence: &[TermId],
    searched: &Searched,
    meter: &Meter,
) -> Result<Ambiguity> {
    let is_shortest = |sentence: &[TermId]| sentence.len() <= searched.first_open_length();
    let mut referee = Referee::new(entries, meter);
    if let Some(witness) = referee.confirm(sentence, 1)?.pop() {
        return Ok(Ambiguity::Ambiguous(witness.with_shortest(is_shortest(sentence))));
    }

    // The lexer does not seem to allow that sentence, but it may allow another.
    let writable = referee.writable_rules()?;
    let unknown = |obstacle| Ambiguity::Unknown(without_markers(searched, entries).hindered_by(obstacle));
    let is_smaller = writable.rule_count() < entries.rules.rule_count();
    if is_smaller && let Decision::Unambiguous(_) = search::decide(&writable, &meter.slice(2))? {
        // That is no proof of the whole grammar: a text for one of the other terminals may have been missed.
        let refusal = referee.explain_refusal(sentence);
        return Ok(unknown(format!(
            "{refusal} Without the terminals for which no text was found, the grammar is unambiguous."
        )));
    }

    let mut found = None;
    let late = meter.extended();
    search::collect(&writable, meter, |other| {
        if late.time().is_err() {
            return Ok(ControlFlow::Break(()));
        }
        found = referee.confirm(other, 1)?.pop().map(|witness| witness.with_shortest(is_shortest(other)));
        Ok(if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    Ok(match found {
        Some(witness) => Ambiguity::Ambiguous(witness),
        None => unknown(referee.explain_refusal(sentence)),
    })
}

/// One witness for each pair of competing rules, beginning with the one that is `known`.
fn witnesses(entries: &Entries, known: Option<Witness>, meter: &Meter) -> Result<Vec<Witness>> {
    let searching = match meter.remaining() {
        Some(time_left) => meter.at_most(time_left - time_left / CONFIRMING_PARTS),
        None => meter.clone(),
    };
    let mut referee = Referee::new(entries, meter);

    let mut by_rules = IndexMap::new();
    if let Some(known) = known {
        by_rules.insert(known.rules(), known);
    }
    search::collect(&referee.writable_rules()?, &searching, |sentence| {
        if meter.time().is_err() {
            return Ok(ControlFlow::Break(()));
        }
        for witness in referee.confirm(sentence, TREES_PER_SENTENCE)? {
            by_rules.entry(witness.rules()).or_insert(witness);
        }
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(by_rules.into_values().collect())
}

/// The user's greatest length does not count the marker of an entry rule.
fn allowing_markers(meter: &Meter, entries: &Entries) -> Meter {
    meter.with_max_length(meter.max_length().saturating_add(entries.markers()))
}

/// How far a search has got, in the user's own terminals.
fn without_markers(searched: &Searched, entries: &Entries) -> Searched {
    let mut own = Searched::default();
    own.reach_below(searched.first_open_length().saturating_sub(entries.markers()), false);
    own.covering(entries.scope())
}

impl Ambiguity {
    /// The witness, if the verdict is that the grammar is ambiguous.
    pub fn witness(&self) -> Option<&Witness> {
        if let Self::Ambiguous(witness) = self { Some(witness) } else { None }
    }

    /// The verdict with its evidence, as one line of JSON.
    pub fn to_json(&self) -> String {
        match self {
            Self::Ambiguous(witness) => witness.to_json(),
            Self::Unambiguous(proof) => proof.to_json("unambiguous"),
            Self::Unknown(searched) => searched.to_json(),
        }
    }
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self, f.width()) {
            (Self::Ambiguous(_), _) | (_, None) => VerdictReport(self).fmt(f),
            (_, Some(width)) => f.write_str(&fitted(&VerdictReport(self).to_string(), width)),
        }
    }
}

/// The report on a verdict, in which only a witness keeps to the formatter's width.
struct VerdictReport<'a>(&'a Ambiguity);

impl fmt::Display for VerdictReport<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self(verdict) = self;
        match verdict {
            Ambiguity::Ambiguous(witness) => witness.fmt(f),
            Ambiguity::Unambiguous(proof) => proof.report("unambiguous", f),
            Ambiguity::Unknown(searched) => searched.report("an ambiguous input", f),
        }
    }
}
