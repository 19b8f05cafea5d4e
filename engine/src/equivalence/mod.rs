//! Whether two grammars accept the same texts.
//!
//! That is two questions. Do the lexers read every text alike? And do the rules have the same sentences?
//! `equivalent` needs a proof of both. `different` needs a text that one parser accepts and the other
//! rejects, and a difference in the rules is only the best place to look for one.
//!
//! | File | Job |
//! |---|---|
//! | `alphabet` | puts the rules of both grammars over the same terminals |
//! | `search`, with `regular`, `rewrites` and `fingerprint` | compares those rules |
//! | `proof` | finds and checks a proof by induction that they have the same sentences |
//! | `texts` | finds a text that tells the parsers apart |
//! | `counterexample` | the report on such a text |
//! | `marks` | the verdicts on several answers |
//! | `quick` | a quick search without proofs or a clock, for fuzzing |

mod alphabet;
mod counterexample;
mod fingerprint;
#[cfg(feature = "internals")]
mod internals;
mod marks;
mod proof;
mod quick;
mod regular;
mod rewrites;
mod search;
mod texts;

use std::fmt;

use serde::Serialize;

pub use counterexample::Counterexample;
pub use marks::Marks;
pub(crate) use proof::guessed_automaton;
pub(crate) use quick::{SentenceDifference, quick_difference};
pub(crate) use search::prove_same_language;

use alphabet::Alphabet;
use counterexample::DifferentJson;
use search::RuleComparison;
use texts::TextSearch;

use crate::base::prose::code;
use crate::base::{Budget, Meter, Result};
use crate::grammar::{Cfg, Grammar};
use crate::language::{Proof, ProofJson, Scope, Searched, UnknownJson, one_line, or_unknown};
use crate::lex::{LexerComparison, LexerInUse, compare_lexers};
use crate::meaning::Meaning;

/// Where the lexers may differ, the rules get only one of this many parts of the time. No proof can come of
/// them then, and the search for a text needs the rest.
const SHARES_WITHOUT_PROOF: usize = 4;

/// Whether two grammars accept the same texts. It displays as a report.
#[derive(Clone, Debug)]
#[allow(clippy::exhaustive_enums, reason = "yes, no and unknown are all the answers there are")]
pub enum Comparison {
    /// The grammars differ: only one of them accepts this text.
    Different(Counterexample),
    /// Both grammars accept the same texts, by this proof.
    Equivalent(Proof),
    /// Neither a difference nor a proof was found within the budget. The question is undecidable in general.
    Unknown(Searched),
}

#[derive(Serialize)]
#[serde(untagged)]
enum ComparisonJson<'a> {
    Different(DifferentJson<'a>),
    Equivalent(ProofJson<'a>),
    Unknown(UnknownJson<'a>),
}

/// How much of a proof is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ProofDetail {
    Name,
    Steps,
}

impl Grammar {
    /// Compares the texts that two grammars accept. Their tokens, reserved words and white space count as
    /// much as their rules, and the names of their variables and tokens do not count at all.
    ///
    /// ```
    /// use gramlab::{Budget, Comparison, Grammar};
    ///
    /// let answer: Grammar = "S -> aSb | ab".parse()?;
    /// let solution: Grammar = "S -> aSb | ε".parse()?;
    /// let Comparison::Different(missed) = answer.compare(&solution, &Budget::new())? else { panic!() };
    /// assert_eq!(missed.text(), "");
    /// assert!(!missed.is_in_left());
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the work is cancelled, or a grammar passes a limit before the search begins. A search that runs out
    /// of time or memory is no error, but [`Comparison::Unknown`].
    pub fn compare(&self, other: &Self, budget: &Budget) -> Result<Comparison> {
        self.compare_in(ProofDetail::Name, other, budget)
    }

    /// Compares as [`compare`](Self::compare) does, and gives a proof its [`steps`](Proof::steps). They are then
    /// part of the comparison's report and of its JSON. A proof about large grammars may have none.
    ///
    /// ```
    /// use gramlab::{Budget, Comparison, Grammar};
    ///
    /// let left: Grammar = "S -> SS | (S) | [S] | ε".parse()?;
    /// let right: Grammar = "T -> (T)T | [T]T | ε".parse()?;
    /// let Comparison::Equivalent(proof) = left.compare_with_steps(&right, &Budget::new())? else { panic!() };
    /// assert!(proof.steps().iter().any(|step| step.claim() == "T T ⊆ T"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Where [`compare`](Self::compare) fails.
    pub fn compare_with_steps(&self, other: &Self, budget: &Budget) -> Result<Comparison> {
        self.compare_in(ProofDetail::Steps, other, budget)
    }

    fn compare_in(&self, detail: ProofDetail, other: &Self, budget: &Budget) -> Result<Comparison> {
        let meter = budget.start_search();
        let meanings = [Meaning::new(self, &meter)?, Meaning::new(other, &meter)?];
        let scope = Scope::of_two(meanings[0].coverage(), meanings[1].coverage());
        Ok(match compare(&meanings, detail, &meter)? {
            Comparison::Different(found) => Comparison::Different(found.covering(scope)),
            Comparison::Equivalent(proof) => Comparison::Equivalent(proof.covering(scope)),
            Comparison::Unknown(searched) => Comparison::Unknown(searched.covering(scope)),
        })
    }
}

fn compare(meanings: &[Meaning; 2], detail: ProofDetail, meter: &Meter) -> Result<Comparison> {
    let lexers = lexers_of(meanings, meter)?;
    let alphabet = Alphabet::new(meanings, &lexers);
    let languages = alphabet.languages(meanings);
    let has_sentences = languages.iter().any(|language| language.rule_count() > 0);
    // Where no text is accepted, it does not matter how texts are read.
    let lexers_agree = !has_sentences || !matches!(lexers, LexerComparison::Unproven { .. });

    let rule_meter = if lexers_agree { meter.clone() } else { meter.slice(SHARES_WITHOUT_PROOF) };
    let rules = match compare_and_explain(meanings, &alphabet, &languages, detail, &rule_meter)? {
        RuleComparison::Same(proof) if lexers_agree => return Ok(Comparison::Equivalent(proof)),
        RuleComparison::Undecided(searched) if lexers_agree => return Ok(Comparison::Unknown(searched)),
        rules => rules,
    };

    // A difference in the rules counts only once a text shows it.
    let mut texts = TextSearch::new(meanings, &meter.afresh().start())?;
    if let RuleComparison::Differ(difference) = &rules
        && let Some(found) = texts.confirm(difference, &alphabet, &meter.afresh().start())?
    {
        // A text of fewer terminals is ruled out only if the lexers agree whatever the rules say.
        let is_shortest = matches!(
            lexers,
            LexerComparison::SameCharacters | LexerComparison::Paired { needs_same_rules: false, .. }
        );
        let found = if is_shortest { found.shortest(difference.randomized) } else { found };
        return Ok(Comparison::Different(found));
    }

    // The rules have given no such text, but the lexers still may.
    let clues = match lexers {
        LexerComparison::Unproven { clues } => clues,
        _ => Vec::new(),
    };
    if let Some(found) = or_unknown(texts.explore(&clues, &meter.extended()))? {
        return Ok(Comparison::Different(found));
    }
    meter.cancelled()?;
    Ok(Comparison::Unknown(stalemate(&rules, &alphabet, lexers_agree)))
}

/// Compares the `languages`, which are the rules of the `meanings` over the `alphabet`.
fn compare_and_explain(
    meanings: &[Meaning; 2],
    alphabet: &Alphabet,
    languages: &[Cfg; 2],
    detail: ProofDetail,
    meter: &Meter,
) -> Result<RuleComparison> {
    let by_induction = || {
        or_unknown(match detail {
            ProofDetail::Name => proof::summary(languages, meter),
            ProofDetail::Steps => proof::with_steps(languages, &alphabet.proof_names(meanings), meter),
        })
    };
    let other_proofs = || {
        let by_rewriting = rewrites::prove(meanings, alphabet, &meter.slice(search::SHARES_FOR_PROOFS));
        match or_unknown(by_rewriting)? {
            Some(proof) => Ok(Some(proof)),
            None => by_induction(),
        }
    };
    Ok(match search::compare_rules(languages, other_proofs, meter)? {
        // Only a proof by induction has steps, so it takes the place of any other.
        RuleComparison::Same(proof) if detail == ProofDetail::Steps && proof.steps().is_empty() => {
            RuleComparison::Same(by_induction()?.unwrap_or(proof))
        }
        rules => rules,
    })
}

fn lexers_of(meanings: &[Meaning; 2], meter: &Meter) -> Result<LexerComparison> {
    let sides =
        meanings.each_ref().map(|meaning| LexerInUse::new(meaning.grammar(), &meaning.parser_rules()));
    // With its own clock, so that even a search without time compares the lexers of small grammars.
    let compared = compare_lexers(&sides, &meter.afresh().start().slice(2));
    Ok(or_unknown(compared.map(Some))?.unwrap_or(LexerComparison::Unproven { clues: Vec::new() }))
}

/// What is known when no text tells the grammars apart, although their rules or lexers might.
fn stalemate(rules: &RuleComparison, alphabet: &Alphabet, lexers_agree: bool) -> Searched {
    let mut searched = Searched::default();
    let RuleComparison::Differ(difference) = rules else {
        let rules = match rules {
            RuleComparison::Same(_) => "The rules agree",
            _ => "No difference was found in the rules",
        };
        return searched
            .hindered_by(format!("{rules}, but the two lexers are not known to read every text alike."));
    };
    if lexers_agree {
        searched.reach_below(difference.sentence.len(), difference.randomized);
    }
    let sentence = code(&alphabet.names(&difference.sentence).join(" "));
    searched.hindered_by(format!(
        "The rules differ in the sentence {sentence}, but no text was found that only one grammar accepts."
    ))
}

impl Comparison {
    /// The verdict with its evidence, as one line of JSON.
    pub fn to_json(&self) -> String {
        one_line(&self.json())
    }

    fn json(&self) -> ComparisonJson<'_> {
        match self {
            Self::Different(found) => ComparisonJson::Different(found.json()),
            Self::Equivalent(proof) => ComparisonJson::Equivalent(proof.json("equivalent")),
            Self::Unknown(searched) => ComparisonJson::Unknown(searched.json()),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Different(found) => found.report(f),
            Self::Equivalent(proof) => proof.report("equivalent", f),
            Self::Unknown(searched) => searched.report("a difference", f),
        }
    }
}
