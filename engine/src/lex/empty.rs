//! Tokens that match no text. Only ANTLR's patterns may do that.
//!
//! Such a token is taken where no other token of the mode matches, and is of use if it changes the mode:
//!
//! ```text
//! mode NAMING;     LABEL: [a-z]+;     DONE: -> popMode, skip;
//! ```
//!
//! If it leads back to where it began, ANTLR runs for ever. Here the text is rejected at that place.

use super::entry::EntryId;

/// So many empty matches in a row are taken for a loop, unless the stack of modes shrinks meanwhile.
pub(super) const MAX_STREAK: usize = 1000;

/// The entries of one mode that win with an empty match.
#[derive(Debug, Default)]
pub(super) struct EmptyWinners {
    /// The one that wins before a character.
    pub(super) inside: Option<EntryId>,
    /// The first that takes the end of the input.
    pub(super) takes_end: Option<EntryId>,
}

impl EmptyWinners {
    /// The entry that wins at the end of the input, which counts as a character to one that takes it.
    pub(super) fn at_end(&self) -> Option<EntryId> {
        self.takes_end.or(self.inside)
    }
}

/// Counts the empty matches at one place, to notice a loop.
#[derive(Debug, Default)]
pub(super) struct EmptyStreak {
    at: usize,
    /// The least depth that the stack of modes has had at this place.
    least_depth: usize,
    /// The matches since it first had that depth.
    length: usize,
}

impl EmptyStreak {
    /// Counts an empty match at `at`, with `depth` modes on the stack. Returns `false` if the lexer is in a loop.
    pub(super) fn extend(&mut self, at: usize, depth: usize) -> bool {
        if at != self.at || depth < self.least_depth {
            *self = Self { at, least_depth: depth, length: 0 };
        }
        self.length += 1;
        self.length <= MAX_STREAK
    }
}
