//! Error recovery: every error of an input, a mend for each, and a tree of the mended input.
//!
//! A recognizer reads the input. Where it refuses a token, some edits of the tokens near that one are tried, and
//! the edit after which it gets furthest is kept. The result is a row of tokens that is a sentence, and that row
//! is parsed like any other. So recovery needs nothing from the grammar, and works with every backend and lexer.
//!
//! Each part uses only those above it.
//!
//! | Part | Job |
//! |---|---|
//! | `allowance` | the fixed amount of work, and each error's share of it |
//! | `edit` | a change to the tokens, and how natural it is |
//! | `trials` | parsing on after edits, to see which gets furthest |
//! | `nearby`, `skip`, `reread` | the edits that are tried |
//! | `search` | the order in which they are tried |
//! | `recovered` | the public result |
//! | `mender` | the pass over the input |
//!
//! Invariant: the row of tokens so far begins a sentence. Every mend gets the recognizer past its error, or
//! else ends the sentence, so the pass always comes to an end with a sentence.
//!
//! Cost: one run of Earley's recognizer, one parse of the mended row, and a fixed amount of work for all errors.
//!
//! Edits before the error after Burke and Fisher, TOPLAS 9(2), 1987. Ranking by the distance that is parsed after
//! Diekmann and Tratt, ECOOP 2020. Skipping along a shortest ending after Röhrich, Acta Informatica 13(2), 1980.

mod allowance;
mod edit;
mod mender;
mod nearby;
mod recovered;
mod reread;
mod search;
mod skip;
mod trials;

pub use recovered::{Mend, MendedError, Recovered};

use super::parser::Parser;
use super::run::{DynamicLexing, Input};
use crate::base::Result;

impl Parser {
    /// Parses `text`, and goes on after errors. Returns each error with a mend, and the
    /// [first](Self::first) tree of the mended input. A text that is in the language has no errors.
    ///
    /// The first error is the one that [`parse`](Self::parse) gives. Spans refer to `text`, and a leaf that was
    /// [inserted](crate::Node::is_inserted) has an empty one.
    ///
    /// The search for mends does a fixed amount of work, so results repeat. It adds less than half a second to the
    /// time for parsing. If an input has too many errors for that, the last mend deletes the rest of it.
    ///
    /// ```
    /// let parser = gramlab::Parser::new(&"list -> '[' 'x' (',' 'x')* ']'".parse()?)?;
    /// let recovered = parser.recover("[x x, x, x, x")?;
    /// let mends: Vec<_> = recovered.errors().iter().map(|error| error.mend().to_string()).collect();
    /// assert_eq!(mends, ["insert `,` at 1:3", "insert `]` at 1:14"]);
    /// assert_eq!(recovered.tree().root().descendants().filter(|node| node.is_inserted()).count(), 2);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a limit is reached. It fails with [`ErrorKind::Rejected`](crate::ErrorKind::Rejected) only if the
    /// language is empty, since no mend can help then.
    pub fn recover(&self, text: &str) -> Result<Recovered> {
        let first_error = match self.first(text) {
            Ok(tree) => return Ok(Recovered::new(tree, Vec::new())),
            Err(error) => error,
        };
        if first_error.rejection().is_none() || !self.prepared.endings().exist(self.prepared.cfg()) {
            return Err(first_error);
        }

        let is_dynamic = self.dynamic_lexing != DynamicLexing::Never;
        let mended = mender::mend(&mut self.start(Input::Text(text))?, is_dynamic, first_error)?;
        let tree = self.first_of_tokens(text, &mended.tokens)?.with_insertions(mended.insertions);
        Ok(Recovered::new(tree, mended.errors))
    }
}
