//! Tells whether an input goes wrong because a string or a comment is not closed.
//!
//! A lexer meets that mistake in one of three ways:
//!
//! | The input | What the lexer does |
//! |---|---|
//! | `["open]` | it stops at the opener, where no token matches |
//! | `a /* open` | it reads the opener as shorter tokens, here `/` and `*`, and goes on for a while |
//! | `"open`, with a mode for strings | it is still in that mode at the end of the line or of the text |
//!
//! In the first two, the guess is confirmed: the token must match once its closer is added. So a string with a
//! bad escape is not called unclosed.

use std::ops::Range;

use super::entry::EntryId;
use super::lexer::Lexer;
use super::walker::{Finds, LexerPlace, TextWalker, WalkedToken};
use crate::base::Result;
use crate::grammar::{Action, TermId};

/// The openers and closers of the usual block comments.
pub(crate) const COMMENT_DELIMITERS: [(&str, &str); 5] =
    [("/*", "*/"), ("(*", "*)"), ("{-", "-}"), ("<!--", "-->"), ("#|", "|#")];

/// A nested comment, or a string that ends in a backslash, needs its closer more than once.
const MAX_CLOSERS: usize = 3;

/// At most this many earlier openers are tried, since a trial may read all the rest of the text.
const MAX_EARLIER_TRIALS: usize = 4;

/// One way in which an entry of the lexer encloses free text.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TokenDelimiters {
    pub(super) entry: EntryId,
    pub(super) mode: usize,
    pub(super) opener: String,
    pub(super) closer: String,
    /// Whether the text between the two may have line breaks.
    pub(super) spans_lines: bool,
}

/// Whether a character usually opens a string.
pub(super) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '`' | '“' | '«')
}

/// What a message calls a stretch of text between delimiters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EnclosedKind {
    String,
    Comment,
    /// A token of some other kind.
    Token(TermId),
}

/// A string or a comment that is opened and never closed.
#[derive(Clone, Debug)]
pub(crate) struct Unclosed {
    pub(crate) kind: EnclosedKind,
    /// The bytes of the opener.
    pub(crate) opening: Range<usize>,
    /// The text that would close it, if that is known.
    pub(crate) closer: Option<String>,
    /// Whether it may go on past the end of its line.
    pub(crate) spans_lines: bool,
    /// The token that it would be if it were closed, unless it takes several.
    pub(crate) token: Option<UnclosedToken>,
}

#[derive(Clone, Debug)]
pub(crate) struct UnclosedToken {
    /// Its terminal, or `None` if it is skipped.
    pub(crate) term: Option<TermId>,
    pub(crate) begin: LexerPlace,
}

impl TextWalker<'_> {
    /// Tells whether it is worth walking the text in search of something unclosed.
    pub(crate) fn may_have_unclosed(&self, all_delimiters: &[TokenDelimiters]) -> bool {
        self.lexer().is_some_and(|lexer| lexer.mode_names.len() > 1)
            || all_delimiters.iter().any(|delimiters| self.text.contains(&delimiters.opener))
    }

    /// Finds the unclosed string or comment that is to blame for an error at the byte `error_at`.
    ///
    /// Only the text after `from` is searched. `expected` has the terminals that could have come at the error.
    pub(crate) fn unclosed(
        &mut self,
        all_delimiters: &[TokenDelimiters],
        from: LexerPlace,
        error_at: usize,
        expected: &[TermId],
    ) -> Result<Option<Unclosed>> {
        let Some(lexer) = self.lexer() else { return Ok(None) };
        let mut trials_left = MAX_EARLIER_TRIALS;
        let mut token = self.peek(from)?;
        while token.span.end <= error_at && token.span.start < error_at && token.term().is_some() {
            for delimiters in all_delimiters {
                let is_split = token.span.len() < delimiters.opener.len();
                if !is_split || trials_left == 0 || !self.begins_with_opener(&token, delimiters) {
                    continue;
                }
                trials_left -= 1;
                let reaches_error = delimiters.spans_lines || error_at <= self.line_end(token.span.start);
                if reaches_error
                    && let Some(unclosed) = self.confirm(lexer, &token, delimiters)
                    && !matches!(unclosed.kind, EnclosedKind::Token(_))
                {
                    return Ok(Some(unclosed));
                }
            }
            token = self.peek(token.after)?;
        }

        if token.span.start > error_at {
            // A contextual lexer has read the text in another way, and the error lies between these tokens.
            token = self.peek(token.begin.moved_to(error_at))?;
        }
        for delimiters in all_delimiters {
            if self.begins_with_opener(&token, delimiters)
                && let Some(unclosed) = self.confirm(lexer, &token, delimiters)
            {
                // In `a + / b`, the slash begins a regex only if one can come there.
                let is_plausible = match unclosed.kind {
                    EnclosedKind::Token(term) => token.finds == Finds::Unknown || expected.contains(&term),
                    EnclosedKind::String | EnclosedKind::Comment => true,
                };
                if is_plausible {
                    return Ok(Some(unclosed));
                }
            }
        }
        Ok(self.unclosed_mode(lexer, &token))
    }

    /// Returns the byte at which the line of the byte `at` ends.
    pub(crate) fn line_end(&mut self, at: usize) -> usize {
        let length = self.text[at..].find(['\r', '\n']).unwrap_or(self.text.len() - at);
        self.bytes_read += length;
        at + length
    }

    fn begins_with_opener(&self, token: &WalkedToken, delimiters: &TokenDelimiters) -> bool {
        let place = token.last_match;
        delimiters.mode == self.frame(place).mode && self.text[place.at..].starts_with(&delimiters.opener)
    }

    /// Describes the text that `token` begins, if the entry with these delimiters lacks only its closer there.
    fn confirm(
        &mut self,
        lexer: &Lexer,
        token: &WalkedToken,
        delimiters: &TokenDelimiters,
    ) -> Option<Unclosed> {
        let TokenDelimiters { entry, mode, ref opener, ref closer, spans_lines } = *delimiters;
        let term = match lexer.entry(entry).action {
            Action::Emit(term) if token.term() == Some(term) && token.span.len() > opener.len() => {
                return None;
            }
            Action::Emit(term) => Some(term),
            Action::Skip | Action::More => None,
        };
        let start = token.last_match.at;
        let end = if spans_lines { self.text.len() } else { self.line_end(start) };
        let mut trial = self.text[start..end].to_owned();
        for _ in 0..MAX_CLOSERS {
            trial.push_str(closer);
            self.bytes_read += trial.len();
            if lexer.matches_whole(entry, mode, &trial, self.cache) {
                return Some(Unclosed {
                    kind: kind_of(opener).or(term.map(EnclosedKind::Token)).unwrap_or(EnclosedKind::Comment),
                    opening: start..start + opener.len(),
                    closer: Some(closer.clone()),
                    spans_lines,
                    token: Some(UnclosedToken { term, begin: token.begin }),
                });
            }
        }
        None
    }

    /// Describes the string or comment whose mode the lexer is still in at `token`.
    fn unclosed_mode(&mut self, lexer: &Lexer, token: &WalkedToken) -> Option<Unclosed> {
        let frame = self.frame(token.last_match).clone();
        if frame.mode == 0 {
            return None;
        }
        let opener = &self.text[frame.opening.clone()];
        let stuck_at = token.last_match.at;
        let is_at_end = stuck_at == self.text.len();
        let opening = frame.opening;
        if let Some(quote) = opener.chars().next_back().filter(|&c| is_quote(c)) {
            // A match with a quote at each end has closed its string, and has entered the mode after it.
            let is_whole_string = opener.trim_end_matches(quote).contains(quote);
            let line_end = self.line_end(stuck_at);
            if is_whole_string || self.text[stuck_at..line_end].contains(quote) {
                return None;
            }
            return Some(Unclosed {
                kind: EnclosedKind::String,
                opening,
                closer: None,
                spans_lines: is_at_end,
                token: None,
            });
        }

        let known = COMMENT_DELIMITERS.iter().find(|(known_opener, _)| opener.starts_with(known_opener));
        let lacks_closer = match known {
            Some((_, closer)) => is_at_end || !self.text[stuck_at..].contains(closer),
            // Nothing but skipped text since a skipped sign is a comment too.
            None => {
                let is_skipped = lexer.entry(frame.entry).action == Action::Skip;
                token.finds == Finds::End
                    && is_skipped
                    && opener.trim().contains(|c: char| !c.is_alphanumeric())
            }
        };
        let closer = known.map(|&(_, closer)| closer.to_owned());
        lacks_closer.then_some(Unclosed {
            kind: EnclosedKind::Comment,
            opening,
            closer,
            spans_lines: true,
            token: None,
        })
    }
}

/// Tells what an opener usually begins.
fn kind_of(opener: &str) -> Option<EnclosedKind> {
    if opener.contains(is_quote) {
        return Some(EnclosedKind::String);
    }
    let is_comment = COMMENT_DELIMITERS.iter().any(|(known, _)| opener.starts_with(known));
    is_comment.then_some(EnclosedKind::Comment)
}
