//! The entries of a lexer by number, and their matches.

use crate::base::{Error, Limit};

/// An index into the lexer's entries. Of two matches of equal length, the lower index wins.
pub(super) type EntryId = u32;

/// An entry that matches, and the byte at which its match ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Match {
    pub(super) end: usize,
    pub(super) entry: EntryId,
}

impl Match {
    /// Whether this match is longer than `other`, or as long and of an earlier entry.
    #[inline]
    pub(super) fn beats(self, other: Self) -> bool {
        self.end > other.end || (self.end == other.end && self.entry < other.entry)
    }

    /// The same match without the end of the input, which an ANTLR pattern counts as one more byte.
    #[inline]
    pub(super) fn within(self, text: &str) -> Self {
        Self { end: self.end.min(text.len()), ..self }
    }
}

/// The error for a match that passes the limit on backtracking.
pub(super) fn too_slow() -> Error {
    Error::past(Limit::Backtracking, "a token's regex takes too much time on this input").with_help(
        "or rewrite the regex so that it cannot read far ahead and then fail, and has no nested repetition",
    )
}
