//! A change to the tokens of an input, and how natural it is.

use std::ops::Range;

use crate::base::Result;
use crate::grammar::TermId;
use crate::lex::{Finds, LexerPlace, WalkedToken};
use crate::parse::prepared::Prepared;
use crate::parse::punctuation::TerminalRole;
use crate::parse::resumable::ResumableParser;

/// Among edits after which the parser gets equally far, the one with the least penalty is suggested. These are
/// in the order of how often people make each slip.
pub(super) mod penalty {
    /// Closing a string or a comment.
    pub(in crate::parse::recover) const CLOSING: u32 = 0;
    /// Correcting a misspelled word.
    pub(in crate::parse::recover) const SPELLING: u32 = 1;
    /// Inserting a closing bracket or a separator, or deleting a separator or text that is no token.
    pub(in crate::parse::recover) const PUNCTUATION: u32 = 2;
    /// Deleting any other token.
    pub(in crate::parse::recover) const DELETION: u32 = 3;
    /// Inserting a name or a number.
    pub(in crate::parse::recover) const OPERAND: u32 = 4;
    /// Inserting a keyword or an operator.
    pub(in crate::parse::recover) const INSERTION: u32 = 5;
    /// Inserting an opening bracket, which leaves more to be closed.
    pub(in crate::parse::recover) const OPENER: u32 = 6;
    /// What an edit pays for lying before the token that was refused.
    pub(in crate::parse::recover) const EARLIER: u32 = 1;
    /// What deleting a token pays if the refused token is on a later line.
    pub(in crate::parse::recover) const EARLIER_LINE: u32 = 2;
}

/// One stretch of text that is deleted, and the terminals that take its place. Either may be empty.
#[derive(Clone, Debug)]
pub(super) struct TokenEdit {
    /// The number of tokens that are taken back, from the error to the edit.
    pub(super) back: usize,
    /// The bytes that are deleted. If there are none, it still says where the terminals are inserted.
    pub(super) deleted: Range<usize>,
    pub(super) inserted: Vec<TermId>,
    /// The string or comment that ends at the edit, if the edit is to close one.
    pub(super) closed: Option<ClosedToken>,
    /// The place at which the lexer goes on.
    pub(super) resume_at: LexerPlace,
    pub(super) penalty: u32,
}

/// A string or a comment that counts as closed.
#[derive(Clone, Debug)]
pub(super) struct ClosedToken {
    /// Its terminal, or `None` if it is skipped.
    pub(super) term: Option<TermId>,
    pub(super) start: usize,
    pub(super) closer: String,
}

impl TokenEdit {
    /// Makes the edit that changes nothing at `place`, which lies `back` tokens before the error.
    pub(super) fn at(place: LexerPlace, back: usize) -> Self {
        let penalty = if back == 0 { 0 } else { penalty::EARLIER };
        Self {
            back,
            deleted: place.at..place.at,
            inserted: Vec::new(),
            closed: None,
            resume_at: place,
            penalty,
        }
    }

    /// Returns a key by which the most natural edit sorts first, and of equals the one nearest to the error.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        (self.penalty, self.back)
    }

    /// Also deletes `token`, which comes next. Its changes of mode are not made.
    pub(super) fn delete(&mut self, token: &WalkedToken, parser: &ResumableParser) {
        if self.deleted.is_empty() {
            self.deleted.start = token.begin.at;
        }
        // Deleting a token that matches no text would get nowhere, so it takes the next character along.
        let next_char = parser.text[token.span.end..].chars().next();
        let extra = if token.span.is_empty() { next_char.map_or(0, char::len_utf8) } else { 0 };
        self.deleted.end = token.span.end + extra;
        self.resume_at = token.begin.moved_to(self.deleted.end);
        self.penalty += match token.term().map(|term| parser.prepared.punctuation().role(term)) {
            None | Some(TerminalRole::Separator) => penalty::PUNCTUATION,
            Some(_) => penalty::DELETION,
        };
    }

    /// Returns this edit with more terminals inserted.
    pub(super) fn inserting(&self, terms: &[TermId], prepared: &Prepared) -> Self {
        let mut edit = self.clone();
        edit.inserted.extend(terms);
        edit.penalty += terms.iter().map(|&term| insertion_penalty(term, prepared)).sum::<u32>();
        edit
    }

    /// Makes the edit on a parser that stands where it begins. Returns `false` if a terminal is refused.
    pub(super) fn apply(&self, parser: &mut ResumableParser) -> Result<bool> {
        parser.place = self.resume_at;
        match self.closed.as_ref().and_then(|closed| closed.term) {
            Some(term) => parser.insert(term),
            None => parser.insert_all(&self.inserted),
        }
    }

    /// Moves an inserted word or operator over the white space after it, since it belongs with the next token.
    /// Punctuation stays with the token before.
    pub(super) fn settle(&mut self, parser: &mut ResumableParser) -> Result<()> {
        let Some(&first) = self.inserted.first() else { return Ok(()) };
        let is_word_or_operator =
            matches!(insertion_penalty(first, parser.prepared), penalty::OPERAND | penalty::INSERTION);
        if is_word_or_operator && self.deleted.is_empty() && !parser.walker.depends_on_context() {
            let next = parser.walker.peek(self.resume_at)?;
            if next.finds != Finds::End {
                self.deleted = next.begin.at..next.begin.at;
                self.resume_at = next.begin;
            }
        }
        Ok(())
    }
}

pub(super) fn insertion_penalty(term: TermId, prepared: &Prepared) -> u32 {
    let punctuation = prepared.punctuation();
    match (punctuation.role(term), punctuation.text(term)) {
        (TerminalRole::Closer | TerminalRole::Separator, _) => penalty::PUNCTUATION,
        (TerminalRole::Other, None) => penalty::OPERAND,
        (TerminalRole::Other, Some(text)) if text.ends_with(['(', '[', '{']) => penalty::OPENER,
        (TerminalRole::Other, Some(_)) => penalty::INSERTION,
    }
}
