//! The small edits near an error: of one token, of a few, and closing a string.
//!
//! A parser notices a mistake only when no sentence can go on, and that may be some tokens later. In
//! `whle (x) { y; }` it is at the `{`, since `whle (x)` is a call. So single edits are tried at earlier tokens too.

use rustc_hash::FxHashSet;

use super::edit::{ClosedToken, TokenEdit, insertion_penalty, penalty};
use super::trials::{EditTrial, ErrorSite};
use crate::base::Result;
use crate::base::prose::lookalike;
use crate::grammar::{TermId, TermKind};
use crate::lex::{EnclosedKind, Finds, Unclosed};
use crate::parse::endings::is_error_token;

/// An edit of a few tokens deletes at most this many.
const MAX_DELETED: usize = 2;
/// An unclosed string is tried with at most this many places for its closer.
const MAX_STRING_ENDS: usize = 16;
/// The end of a token's line is looked for among this many characters.
const MAX_LINE_CHARS: usize = 200;

/// The terminals that single edits may insert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InsertedTerminals {
    All,
    /// Only closing brackets and separators. They are few, so the same work reaches much further back. And a
    /// missing bracket that is not found leads to a false error in each construct that follows.
    Punctuation,
}

impl ErrorSite<'_, '_> {
    /// Tries to insert, delete or replace one token, from `first_back` tokens before the error backwards, while the
    /// work lasts. Returns the first such distance that it has not finished.
    pub(super) fn try_single_edits(
        &mut self,
        first_back: usize,
        inserted: InsertedTerminals,
        work_limit: u64,
        qualified: &mut Vec<EditTrial>,
    ) -> Result<usize> {
        let prepared = self.parser.prepared;
        for back in first_back..self.history.len() {
            if self.parser.work() >= work_limit {
                return Ok(back);
            }
            let unchanged = TokenEdit::at(self.point(back).place, back);
            let mut terms = self.insertable_after(&unchanged)?;
            if inserted == InsertedTerminals::Punctuation {
                terms.retain(|&term| insertion_penalty(term, prepared) == penalty::PUNCTUATION);
            }
            let mut deletions = vec![unchanged.clone()];
            if let Some(deletion) = self.with_next_deleted(&unchanged)? {
                self.try_edit(deletion.clone(), qualified)?;
                if let Some(meant) = self.misspelled(&deletion, &terms) {
                    let correction = deletion.inserting(&[meant], prepared);
                    self.try_edit(TokenEdit { penalty: penalty::SPELLING, ..correction }, qualified)?;
                }
                deletions.push(deletion);
            }

            let mut signatures = FxHashSet::default();
            for term in terms {
                if self.parser.work() >= work_limit {
                    return Ok(back);
                }
                self.try_inserting(back, &[term], &deletions, &mut signatures, qualified)?;
            }
        }
        Ok(self.history.len())
    }

    /// Tries to delete one character. Text that is no token is refused as a whole word, but only its first
    /// character may be at fault, as the `x` of `aaxbb` is.
    pub(super) fn try_deleting_a_character(&mut self, qualified: &mut Vec<EditTrial>) -> Result<()> {
        let mut token = self.parser.walker.peek(self.point(0).place)?;
        let second_char = self.parser.text[token.span.clone()].char_indices().nth(1);
        if let (Finds::Unknown, Some((offset, _))) = (token.finds, second_char) {
            token.span.end = token.span.start + offset;
            let mut deletion = TokenEdit::at(self.point(0).place, 0);
            deletion.delete(&token, self.parser);
            self.try_edit(deletion, qualified)?;
        }
        Ok(())
    }

    /// Tries to put one or two terminals in the place of up to two tokens at the error, while the work lasts.
    pub(super) fn try_double_edits(&mut self, work_limit: u64, qualified: &mut Vec<EditTrial>) -> Result<()> {
        let prepared = self.parser.prepared;
        let unchanged = TokenEdit::at(self.point(0).place, 0);
        let mut deletions = vec![unchanged.clone()];
        while deletions.len() <= MAX_DELETED
            && let Some(longer) = self.with_next_deleted(&deletions[deletions.len() - 1])?
        {
            deletions.push(longer);
        }

        // One terminal in the place of at most one token is a single edit, which has been tried.
        let longest_deletion = deletions.get(MAX_DELETED..).unwrap_or_default();
        let mut signatures = FxHashSet::default();
        let mut firsts = Vec::new();
        for first in self.insertable_after(&unchanged)? {
            if self.parser.work() < work_limit
                && self.try_inserting(0, &[first], longest_deletion, &mut signatures, qualified)?
            {
                firsts.push(first);
            }
        }
        for first in firsts {
            for second in self.insertable_after(&unchanged.inserting(&[first], prepared))? {
                if self.parser.work() >= work_limit {
                    return Ok(());
                }
                self.try_inserting(0, &[first, second], &deletions, &mut signatures, qualified)?;
            }
        }
        Ok(())
    }

    /// Tries to insert `terms` with each of `deletions`, which begin `back` tokens before the error.
    ///
    /// Returns `false`, and tries nothing, if the state after these terminals is among `signatures`. Of the
    /// hundreds of keywords that SQL allows as a name, only the first is thus tried.
    fn try_inserting(
        &mut self,
        back: usize,
        terms: &[TermId],
        deletions: &[TokenEdit],
        signatures: &mut FxHashSet<u64>,
        qualified: &mut Vec<EditTrial>,
    ) -> Result<bool> {
        let sets = self.parser.chart.set_count();
        let known = qualified.len();
        self.parser.resume(self.point(back));
        let is_new = self.parser.insert_all(terms)? && signatures.insert(self.parser.signature());
        if is_new {
            // The chart takes the terminals once. Only the lexer's place depends on what is deleted.
            let mut point = self.parser.point();
            for deletion in deletions {
                point.place = deletion.resume_at;
                for &term in terms {
                    point.place = self.parser.walker.after_inserting(term, point.place);
                }
                self.parser.resume(&point);
                if let Some(trial) = self.qualify(deletion.inserting(terms, self.parser.prepared))? {
                    qualified.push(trial);
                }
            }
        }
        if qualified.len() == known {
            self.parser.chart.drop_sets_from(sets);
        }
        Ok(is_new)
    }

    /// Tries to close a string or a comment within its line. A string may end before any sign there, as that of
    /// `f("a);` does.
    pub(super) fn try_closing(&mut self, unclosed: &Unclosed, qualified: &mut Vec<EditTrial>) -> Result<()> {
        let start = unclosed.opening.end;
        let line_end = self.parser.walker.line_end(start);
        let content = self.parser.text[start..line_end].trim_end();
        let mut ends = vec![start + content.len()];
        if unclosed.kind != EnclosedKind::Comment {
            let signs = content.rmatch_indices(|c: char| c.is_ascii_punctuation());
            ends.extend(signs.map(|(offset, _)| start + offset).take(MAX_STRING_ENDS));
        }
        for end in ends {
            // A backslash would escape the closer.
            if !self.parser.text[..end].ends_with('\\')
                && let Some(edit) = self.closing_at(unclosed, end)
            {
                self.try_edit(edit, qualified)?;
            }
        }
        Ok(())
    }

    /// Makes the edit that closes a string or a comment at the byte `end`, if that is one token.
    pub(super) fn closing_at(&self, unclosed: &Unclosed, end: usize) -> Option<TokenEdit> {
        let token = unclosed.token.as_ref()?;
        let back = self.history.iter().rev().position(|point| point.place.at <= token.begin.at)?;
        let closed =
            ClosedToken { term: token.term, start: token.begin.at, closer: unclosed.closer.clone()? };
        Some(TokenEdit {
            closed: Some(closed),
            penalty: penalty::CLOSING,
            ..TokenEdit::at(token.begin.moved_to(end), back)
        })
    }

    /// Returns `edit` with one more token deleted, or `None` at the end of the text.
    pub(super) fn with_next_deleted(&mut self, edit: &TokenEdit) -> Result<Option<TokenEdit>> {
        let token = self.parser.walker.peek(edit.resume_at)?;
        if token.finds == Finds::End || token.begin.at == self.parser.text.len() {
            return Ok(None);
        }
        let mut longer = edit.clone();
        longer.delete(&token, self.parser);
        let up_to_error = self.parser.text.get(token.span.end..self.error_at);
        if up_to_error.is_some_and(|text| text.chars().take(MAX_LINE_CHARS).any(|c| c == '\n')) {
            longer.penalty += penalty::EARLIER_LINE;
        }
        Ok(Some(longer))
    }

    /// Returns the terminals that a user could type after `edit`, the most natural first.
    fn insertable_after(&mut self, edit: &TokenEdit) -> Result<Vec<TermId>> {
        let prepared = self.parser.prepared;
        self.parser.resume(self.point(edit.back));
        edit.apply(self.parser)?;
        let mut terms = Vec::new();
        for number in self.parser.chart.outlook().terminals {
            let terminal = &prepared.alphabet[number as usize];
            if terminal.kind != TermKind::End && !is_error_token(terminal) {
                terms.push(TermId::new(number as usize));
            }
        }
        prepared.punctuation().sort(&mut terms);
        terms.sort_by_cached_key(|&term| insertion_penalty(term, prepared));
        Ok(terms)
    }

    /// Returns the one of `terms` that the deleted text is most likely a misspelling of.
    fn misspelled(&self, deletion: &TokenEdit, terms: &[TermId]) -> Option<TermId> {
        let prepared = self.parser.prepared;
        let found = &self.parser.text[deletion.deleted.clone()];
        let words = terms.iter().filter_map(|&term| prepared.typed_text(term));
        let mut words = words.filter(|&word| word != found);
        // Short words all resemble each other, so for them only a missing last letter counts, as in `nul`.
        let lacks_last_letter = |word: &&str| {
            let missing = word.strip_prefix(found).and_then(|rest| rest.parse::<char>().ok());
            found.len() > 1 && missing.is_some_and(char::is_alphabetic)
        };
        let meant = lookalike(found, words.clone()).or_else(|| words.find(lacks_last_letter))?;
        terms.iter().copied().find(|&term| prepared.typed_text(term) == Some(meant))
    }
}
