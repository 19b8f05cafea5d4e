//! Random sentences of varied, natural shape.

use super::grow::TreeGrower;
use super::rules::UsableRules;
use super::sentence::{Sentence, SentenceMaker, SentenceSource, UntilError};
use crate::base::prose::counted;
use crate::base::{Budget, Diagnostic, Error, ErrorKind, Meter, Result};
use crate::grammar::Grammar;
use crate::lex::TokenStyle;

/// After this many sentences in a row without a text, the grammar is taken to have none.
const MAX_TRIES: usize = 1000;
/// If no draft is a text of a sentence, one is searched for only if it is this short, or after this many tries.
const MAX_SEARCHED_LENGTH: usize = 8;
const TRIES_BEFORE_SEARCH: usize = 10;

/// Endlessly many random sentences, from [`Grammar::varied_sentences`]. The iterator ends after an error.
#[derive(Debug)]
pub struct VariedSentences {
    sentences: UntilError<VariedSource>,
}

#[derive(Debug)]
struct VariedSource {
    meter: Meter,
    maker: SentenceMaker,
    rules: UsableRules,
    grower: TreeGrower,
}

impl Grammar {
    /// Random sentences that look like something a person might write, for use as test data. Each has a
    /// [`text`](Sentence::text). In one release, the same seed gives the same sentences.
    ///
    /// Their sizes are spread out, up to the budget's [`max_length`](Budget::max_length), and rules that have
    /// not occurred for a while are sought out. So the trees are not equally likely, as those of
    /// [`random_sentences`](Self::random_sentences) are.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "list -> '[' (N (',' N)*)? ']'\nN = /[0-9]+/".parse()?;
    /// let parser = gramlab::Parser::new(&grammar)?;
    /// for sentence in grammar.varied_sentences(0, &gramlab::Budget::new())?.take(10) {
    ///     parser.recognize(&sentence?.to_string())?; // such as `[1, 42]`
    /// }
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// This call and each item fail with [`ErrorKind::NoSentence`] if no sentence with a text is found, and
    /// also if a limit is reached. The time is counted from this call.
    pub fn varied_sentences(&self, seed: u64, budget: &Budget) -> Result<VariedSentences> {
        let meter = budget.start();
        let mut maker = SentenceMaker::new(self, seed, &meter)?;
        let rules = UsableRules::new(&mut maker.writer, &meter)?;
        let least = rules.least_length(rules.cfg().start());
        if least > meter.max_length() {
            let message = format!("the shortest sentence has {}", counted(least, "terminal"));
            return Err(Error::new(ErrorKind::NoSentence, Diagnostic::error(message)));
        }
        let grower = TreeGrower::new(self, &rules, seed);
        Ok(VariedSentences { sentences: UntilError::new(VariedSource { meter, maker, rules, grower }) })
    }
}

impl SentenceSource for VariedSource {
    fn next_sentence(&mut self) -> Result<Option<Sentence>> {
        for tries in 0..MAX_TRIES {
            let terms = self.grower.sentence(&self.rules, &self.meter)?.terminals(self.rules.cfg());
            let writer = &mut self.maker.writer;
            // A search makes a long text look odd, so another sentence is the better way out.
            let text = if terms.len() <= MAX_SEARCHED_LENGTH || tries >= TRIES_BEFORE_SEARCH {
                writer.text(&terms, TokenStyle::Plain, &self.meter)?
            } else {
                writer.checked_draft(&terms, TokenStyle::Plain, &self.meter)?
            };
            if text.is_some() {
                return Ok(Some(self.maker.with_text(terms, text)));
            }
        }
        let message =
            format!("no text was found that the lexer reads as any of {MAX_TRIES} random sentences");
        Err(Error::new(ErrorKind::NoSentence, Diagnostic::error(message)))
    }
}

impl Iterator for VariedSentences {
    type Item = Result<Sentence>;

    fn next(&mut self) -> Option<Result<Sentence>> {
        self.sentences.next()
    }
}

impl std::iter::FusedIterator for VariedSentences {}
