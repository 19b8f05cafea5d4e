//! Tests a subject that accepts or rejects texts.
//!
//! No text is drawn together with its right answer. Gramlab's own parser gives that, so a near miss that
//! happens to be a sentence is simply tested as one.
//!
//! | File | Job |
//! |---|---|
//! | `rows` | derives rows of terminals: natural, nested and deeply recursive ones |
//! | `misses` | rows that break one rule |
//! | `slips` | texts with something odd in a token, or between tokens |
//! | `supply` | takes turns among those |
//! | `shrink` | offers simpler texts |

mod misses;
mod rows;
mod shrink;
mod slips;
mod supply;

use supply::TextSupply;

use super::fault::{Fault, guarded};
use super::finding::{Finding, FindingKind};
use super::options::FuzzOptions;
use super::trials::{Examination, Trials};
use super::verdict::Verdict;
use crate::base::{Error, ErrorKind, Result};
use crate::grammar::Grammar;
use crate::language::or_unknown;
use crate::parse::{Parser, ParserOptions};

/// The most terminals in a sentence, where the budget does not say.
const DEFAULT_MAX_LENGTH: usize = 2500;
/// A tree only helps shrinking, so it is done without if it needs more memory than this.
const TREE_BYTES: usize = 32 << 20;

impl FuzzOptions {
    /// Tests a function that says whether a text is in the language of `grammar`. It must agree with
    /// [`Parser::recognize`].
    ///
    /// The texts are sentences that use every rule, long lists, deep nesting, and near misses in the rules, the
    /// tokens and the white space. A sentence has at most 2,500 terminals, unless the budget's
    /// [`max_length`](crate::Budget::max_length) says otherwise.
    ///
    /// ```
    /// use gramlab::fuzz::FuzzOptions;
    ///
    /// let is_balanced = |text: &str| text.matches('(').count() == text.matches(')').count();
    /// let subject = |text: &str| Ok(text.chars().all(|c| "()".contains(c)) && is_balanced(text));
    /// let verdict = FuzzOptions::new().parser(&"S -> (S)S | ε".parse()?, subject)?;
    /// assert_eq!(verdict.finding().unwrap().text(), ")(");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the grammar accepts no text within that length, if the subject aborts, or if the test passes a
    /// limit of its budget or is cancelled.
    pub fn parser(
        &self,
        grammar: &Grammar,
        subject: impl Fn(&str) -> Result<bool, Fault> + Sync,
    ) -> Result<Verdict> {
        let mut meter = self.budget.start();
        if meter.max_length() == usize::MAX {
            meter = meter.with_max_length(DEFAULT_MAX_LENGTH);
        }
        let mut supply = TextSupply::new(grammar, self.seed, &meter).map_err(|error| {
            // The error for a missing sentence means "no" to a question. Here it is the request that is wrong.
            if error.kind() == ErrorKind::NoSentence { Error::invalid(error.message()) } else { error }
        })?;
        let lenient = ParserOptions::new().budget(self.budget.clone()).build(grammar)?;
        let parser = lenient.clone().without_second_try();
        let examination = ParserExamination {
            tree_parser: parser.with_budget(meter.at_most_memory(TREE_BYTES).afresh()),
            parser,
            lenient,
            filler: supply.shortest_text()?,
            subject: &subject,
        };
        Trials::new(self, &meter)
            .run(&examination, |numbers| numbers.map(|number| supply.draw(number)).collect())
    }
}

struct ParserExamination<'a> {
    parser: Parser,
    /// The parser that gives a Lark grammar's rejected input a second try.
    lenient: Parser,
    tree_parser: Parser,
    /// The text of a shortest sentence.
    filler: String,
    subject: &'a (dyn Fn(&str) -> Result<bool, Fault> + Sync),
}

/// What a right parser says of a text.
enum RightAnswer {
    Accept,
    Reject(Error),
    /// It depends on which of Lark's lexers is meant, or finding out passes a limit.
    Either,
}

impl ParserExamination<'_> {
    fn right_answer(&self, text: &str) -> Result<RightAnswer> {
        let Err(error) = self.parser.recognize(text) else { return Ok(RightAnswer::Accept) };
        match error.kind() {
            ErrorKind::Rejected => {}
            ErrorKind::Limit => return Ok(RightAnswer::Either),
            _ => return Err(error),
        }
        if !self.parser.grammar().lexicon().is_kind_guessed {
            return Ok(RightAnswer::Reject(error));
        }
        match self.lenient.recognize(text) {
            Err(again) if again.kind() == ErrorKind::Rejected => Ok(RightAnswer::Reject(error)),
            _ => Ok(RightAnswer::Either),
        }
    }
}

impl Examination for ParserExamination<'_> {
    type Case = String;

    fn examine(&self, text: &String, wanted: Option<FindingKind>) -> Result<Option<Finding>> {
        let right = self.right_answer(text)?;
        let can_give_wanted = match wanted {
            Some(FindingKind::Accepts) => matches!(right, RightAnswer::Reject(_)),
            Some(FindingKind::Rejects) => matches!(right, RightAnswer::Accept),
            _ => true,
        };
        if !can_give_wanted {
            return Ok(None);
        }
        match (guarded(|| (self.subject)(text)), right) {
            (Err(fault), _) => fault.into_finding(text).map(Some),
            (Ok(true), RightAnswer::Reject(error)) => {
                let message = "the parser accepts a text that the grammar rejects";
                let mut finding = Finding::new(FindingKind::Accepts, text, message);
                finding.explain(&error);
                Ok(Some(finding))
            }
            (Ok(false), RightAnswer::Accept) => {
                let message = "the parser rejects a text that the grammar accepts";
                Ok(Some(Finding::new(FindingKind::Rejects, text, message)))
            }
            (Ok(_), _) => Ok(None),
        }
    }

    fn simplifications(&self, text: &String) -> Result<Vec<String>> {
        let tree = match self.tree_parser.first(text) {
            Err(error) if error.kind() == ErrorKind::Rejected => None,
            parsed => or_unknown(parsed.map(Some))?,
        };
        Ok(shrink::simplifications(text, tree.as_ref(), &self.filler))
    }
}
