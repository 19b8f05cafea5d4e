//! Whether two grammars have the same language.

mod alphabet;
mod fingerprint;
mod regular;
mod rewrites;
mod search;

use std::fmt;

use alphabet::{Pair, have_same_tokens, spelled_word};
use search::{Finding, decide};

use crate::base::prose::{code, counted, visible};
use crate::base::{Budget, Error, Result, json};
use crate::grammar::Grammar;
use crate::language::{Proof, Searched};

/// Whether two grammars have the same sentences. It displays as a report.
#[derive(Clone, Debug)]
#[allow(clippy::exhaustive_enums, reason = "yes, no and unknown are all the answers there are")]
pub enum Comparison {
    /// Only one of them has this sentence.
    Different(Counterexample),
    /// They have, by this proof.
    Equivalent(Proof),
    /// Neither was found within the budget. The question is undecidable in general.
    Unknown(Searched),
}

/// A shortest sentence that is in one language and not in the other.
#[derive(Clone, Debug)]
pub struct Counterexample {
    sentence: Vec<String>,
    in_left: bool,
    randomized: bool,
    /// A word that is one terminal in one grammar, and several in the other.
    spelled: Option<String>,
}

impl Counterexample {
    /// The names of its terminals.
    pub fn sentence(&self) -> impl ExactSizeIterator<Item = &str> {
        self.sentence.iter().map(String::as_str)
    }

    /// Whether it is in the language of the grammar that [`Grammar::compare`] was called on.
    pub fn is_in_left(&self) -> bool {
        self.in_left
    }

    /// Whether a randomized method has ruled out the shorter sentences, with a chance of error below
    /// 2⁻⁴⁰. The difference itself is certain.
    pub fn is_randomized(&self) -> bool {
        self.randomized
    }
}

impl Grammar {
    /// Compares the languages, as sequences of terminals. Named tokens are compared by name.
    ///
    /// ```
    /// use gramlab::{Budget, Comparison, Grammar};
    ///
    /// let answer: Grammar = "S -> aSb | ab".parse()?;
    /// let solution: Grammar = "S -> aSb | ε".parse()?;
    /// let Comparison::Different(missed) = answer.compare(&solution, &Budget::new())? else { panic!() };
    /// assert_eq!((missed.sentence().len(), missed.is_in_left()), (0, false));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is cancelled, or a grammar passes a limit before the search begins. A search that runs out
    /// of time or memory is no error, but [`Comparison::Unknown`].
    pub fn compare(&self, other: &Self, budget: &Budget) -> Result<Comparison> {
        let meter = budget.start_search();
        let Pair { cfgs, terminals } = Pair::new([self, other], &meter.afresh().start())?;
        let obstacle =
            (!have_same_tokens([self, other])).then_some("the grammars' tokens have different patterns");
        Ok(match decide(&cfgs, |meter| rewrites::prove([self, other], meter), &meter)? {
            Finding::Difference { sentence, randomized } => {
                let [in_left, in_right] =
                    cfgs.each_ref().map(|cfg| search::holds(cfg, &sentence, &meter.afresh().start()));
                let (in_left, in_right) = (in_left?, in_right?);
                if in_left == in_right {
                    return Err(Error::disagreement(
                        "the search has found a difference that Earley does not confirm",
                    ));
                }
                let sentence = sentence.iter().map(|term| terminals[term.index()].name.clone()).collect();
                let spelled = spelled_word(self, other).or_else(|| spelled_word(other, self));
                Comparison::Different(Counterexample { sentence, in_left, randomized, spelled })
            }
            Finding::Proof(proof) if obstacle.is_none() => Comparison::Equivalent(proof),
            Finding::Proof(_) => {
                let mut searched = Searched::default()
                    .hindered(Some("the rules agree, but the grammars' tokens have different patterns"));
                searched.reach_below(1, false);
                Comparison::Unknown(searched)
            }
            Finding::Nothing(searched) => Comparison::Unknown(searched.hindered(obstacle)),
        })
    }
}

impl Comparison {
    /// The verdict with its evidence, as one line of JSON.
    pub fn to_json(&self) -> String {
        match self {
            Self::Different(Counterexample { sentence, in_left, randomized, .. }) => {
                let side = if *in_left { "left" } else { "right" };
                json::verdict("different")
                    .field("sentence", sentence)
                    .field("in", side)
                    .field("randomized", randomized)
                    .finish()
            }
            Self::Equivalent(proof) => json::verdict("equivalent").field("proof", proof.to_string()).finish(),
            Self::Unknown(searched) => searched.to_json(),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Different(Counterexample { sentence, in_left, randomized, spelled }) => {
                let text = if sentence.is_empty() { "ε".to_owned() } else { visible(&sentence.join(" ")) };
                let (has, lacks) = if *in_left { ("left", "right") } else { ("right", "left") };
                writeln!(
                    f,
                    "different: {text}\nThe {has} grammar derives this sentence, and the {lacks} one does not."
                )?;
                let doubt = if *randomized {
                    ", by a randomized method whose chance of error is below 2⁻⁴⁰"
                } else {
                    ""
                };
                writeln!(
                    f,
                    "No shorter sentence tells them apart ({}){doubt}.",
                    counted(sentence.len(), "terminal")
                )?;
                spelled.iter().try_for_each(|word| writeln!(f, "But {} is one terminal in one grammar, and several in the other; `--notation` reads both alike.", code(word)))
            }
            Self::Equivalent(proof) => writeln!(f, "equivalent\nProof: {proof}: {}.", proof.reason()),
            Self::Unknown(searched) => {
                writeln!(f, "unknown\nNeither a difference nor a proof was found.\n{searched}")
            }
        }
    }
}
