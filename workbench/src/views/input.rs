//! Runs a parser on an input of the page, as the command would.

use gramlab::internals::retry_with_composed_accents;
use gramlab::{Error, Result};

use crate::message::Message;
use crate::place::PageOffsets;
use crate::sources::messages_in;

/// What a parser has made of an input.
pub(super) struct ParsedInput<T> {
    /// The text that the parser got. It is the input, or the input with its accents composed.
    pub(super) text: String,
    /// The way from the bytes of `text` to the input as it was typed.
    pub(super) offsets: PageOffsets,
    /// Its error is always a rejection.
    pub(super) verdict: Result<T>,
}

impl<T> ParsedInput<T> {
    /// Runs `parse`, and fails with any error of it that is no rejection.
    pub(super) fn new(input: &str, parse: impl Fn(&str) -> Result<T>) -> Result<Self> {
        let attempt = |text: &str| {
            let offsets =
                if text == input { PageOffsets::of_input(input) } else { PageOffsets::of_composed(input) };
            Self { text: text.to_owned(), offsets, verdict: parse(text) }
        };
        let parsed = retry_with_composed_accents(input, attempt, Self::is_rejected);
        match parsed.verdict {
            Err(error) if error.rejection().is_none() => Err(error),
            _ => Ok(parsed),
        }
    }

    fn is_rejected(&self) -> bool {
        self.verdict.as_ref().is_err_and(|error| error.rejection().is_some())
    }

    /// Returns the messages of the error that rejects this input.
    pub(super) fn explain(&self, rejection: &Error) -> Vec<Message> {
        messages_in(&self.offsets, rejection.diagnostics())
    }
}
