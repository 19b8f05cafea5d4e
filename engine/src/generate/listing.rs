//! Every sentence once, the shortest first.

use super::sentence::{Sentence, SentenceMaker, SentenceSource, UntilError};
use crate::base::{Budget, Meter, Result};
use crate::grammar::Grammar;
use crate::language::Listing;

/// The sentences of a grammar, from [`Grammar::sentences`]. The iterator ends after an error.
#[derive(Debug)]
pub struct Sentences {
    sentences: UntilError<ListingSource>,
}

#[derive(Debug)]
struct ListingSource {
    meter: Meter,
    maker: SentenceMaker,
    listing: Listing,
}

impl Grammar {
    /// Every sentence once, the shortest first, up to the budget's [`max_length`](Budget::max_length).
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "S -> aSb | ε".parse()?;
    /// let mut texts = Vec::new();
    /// for sentence in grammar.sentences(&gramlab::Budget::new())?.take(3) {
    ///     texts.push(sentence?.to_string());
    /// }
    /// assert_eq!(texts, ["", "ab", "aabb"]);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// This call and each item fail if a limit is reached. The time is counted from this call.
    pub fn sentences(&self, budget: &Budget) -> Result<Sentences> {
        let meter = budget.start();
        let maker = SentenceMaker::new(self, 0, &meter)?;
        let listing = Listing::new(&maker.rules, &meter);
        Ok(Sentences { sentences: UntilError::new(ListingSource { meter, maker, listing }) })
    }
}

impl SentenceSource for ListingSource {
    fn next_sentence(&mut self) -> Result<Option<Sentence>> {
        let Some(terms) = self.listing.next()? else { return Ok(None) };
        self.maker.make(terms, &self.meter).map(Some)
    }
}

impl Iterator for Sentences {
    type Item = Result<Sentence>;

    fn next(&mut self) -> Option<Result<Sentence>> {
        self.sentences.next()
    }
}

impl std::iter::FusedIterator for Sentences {}
