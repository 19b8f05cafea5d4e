//! Skips to a safe token, which mends any error.
//!
//! A shortest ending of the input closes, one after another, all that is open at the error. A token is *safe* if
//! the parser can take it after some beginning of that ending. So the tokens up to a safe one are deleted, and that
//! beginning is inserted. For `{ x = (1 + ? ? ; y = 2; }` the ending is `NUMBER ) ; }`:
//!
//! ```text
//! inserted      then can come
//!               NUMBER  NAME  (
//! NUMBER        )  +
//! NUMBER )      ;  +              so `? ?` is deleted, and `NUMBER )` takes its place
//! NUMBER ) ;    }  NAME
//! ```
//!
//! The end of the input is always safe, since the whole ending can be inserted before it.

use super::edit::TokenEdit;
use super::trials::{EditTrial, ErrorSite, scaled};
use crate::base::Result;
use crate::grammar::TermId;
use crate::parse::punctuation::TerminalRole;

/// At most this many terminals are inserted before a safe token.
const MAX_INSERTED: usize = 16;
/// After the first edit that qualifies, those that change up to this many more tokens are still tried.
const SLACK: usize = 2;
/// Several brackets may be closed up to this many tokens before the error.
const MAX_CLOSED_BACK: usize = 6;

/// Why a search for a safe token has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SkipEnd {
    /// It has changed as many tokens as it may.
    Limit,
    EndOfText,
    OutOfWork,
}

impl ErrorSite<'_, '_> {
    /// Tries the edits that begin `back` tokens before the error, skip to the nearest safe tokens and change at
    /// most `max_changed` tokens, while the work lasts.
    pub(super) fn try_skipping(
        &mut self,
        back: usize,
        mut max_changed: usize,
        work_limit: u64,
        qualified: &mut Vec<EditTrial>,
    ) -> Result<SkipEnd> {
        let prepared = self.parser.prepared;
        let ending = self.ending(back, scaled(MAX_INSERTED, self.parser).min(max_changed))?;
        let safe_after = self.safe_terminals(back, &ending)?;

        let mut deletion = TokenEdit::at(self.point(back).place, back);
        // `max_changed` falls once an edit qualifies, so it cannot be the end of this range.
        for deleted in 0.. {
            if deleted > max_changed {
                break;
            }
            if self.parser.work() >= work_limit {
                return Ok(SkipEnd::OutOfWork);
            }
            let next_term = self.parser.walker.peek(deletion.resume_at)?.term();
            for (inserted, safe) in safe_after.iter().enumerate() {
                let changed = deleted + inserted;
                let is_safe = next_term.is_some_and(|term| safe.binary_search(&term.raw()).is_ok());
                // What is inserted may also change how the next text is lexed.
                if (1..=max_changed).contains(&changed)
                    && (is_safe || self.parser.walker.depends_on_context())
                {
                    let known = qualified.len();
                    self.try_edit(deletion.inserting(&ending[..inserted], prepared), qualified)?;
                    if qualified.len() > known {
                        max_changed = max_changed.min(changed + SLACK);
                    }
                }
            }
            let Some(longer) = self.with_next_deleted(&deletion)? else { return Ok(SkipEnd::EndOfText) };
            deletion = longer;
        }
        Ok(SkipEnd::Limit)
    }

    /// Tries to close several brackets a few tokens before the error, while the work lasts.
    ///
    /// If a function of C lacks its last two `}`, the next one begins like a declaration and is refused only at
    /// its `(`. Every mend at that token leaves the blocks open, and then each later function has an error too.
    pub(super) fn try_closing_several(
        &mut self,
        work_limit: u64,
        qualified: &mut Vec<EditTrial>,
    ) -> Result<()> {
        let prepared = self.parser.prepared;
        let role = |term: TermId| prepared.punctuation().role(term);
        for back in 1..=scaled(MAX_CLOSED_BACK, self.parser).min(self.history.len() - 1) {
            if self.parser.work() >= work_limit {
                break;
            }
            let ending = self.ending(back, scaled(MAX_INSERTED, self.parser))?;
            if ending.first().is_none_or(|&first| role(first) != TerminalRole::Closer) {
                continue;
            }
            let unchanged = TokenEdit::at(self.point(back).place, back);
            // One bracket alone is a single edit.
            for last in 1..ending.len() {
                // No text can follow the end terminal.
                if Some(ending[last]) == prepared.end {
                    break;
                }
                if role(ending[last]) != TerminalRole::Other && self.parser.work() < work_limit {
                    self.try_edit(unchanged.inserting(&ending[..=last], prepared), qualified)?;
                }
            }
        }
        Ok(())
    }

    /// Makes the edit that deletes the text from the error on, and ends the sentence.
    pub(super) fn give_up_rest(&mut self) -> Result<TokenEdit> {
        let text = self.parser.text;
        let place = self.point(0).place;
        let mut edit = TokenEdit::at(place, 0);
        let first_deleted = self.parser.walker.peek(place)?.begin.at;
        if self.error_at < text.len() {
            let end = if self.parser.prepared.lexes_by_chars() { text.len() } else { text.trim_end().len() };
            let start = first_deleted.min(self.error_at);
            edit.deleted = start..if end > start { end } else { text.len() };
        }
        edit.resume_at = place.moved_to(text.len());
        self.parser.resume(self.point(0));
        if !self.parser.finish()? {
            edit.inserted = self.ending(0, usize::MAX)?;
        }
        Ok(edit)
    }

    /// Returns a shortest ending from `back` tokens before the error, or up to `max_length` terminals of some
    /// ending.
    fn ending(&mut self, back: usize, max_length: usize) -> Result<Vec<TermId>> {
        let prepared = self.parser.prepared;
        self.parser.resume(self.point(back));
        let steps =
            prepared.endings().of(prepared.cfg(), &mut self.parser.chart, max_length, self.parser.meter)?;
        Ok(steps.into_iter().flat_map(|step| step.terms).collect())
    }

    /// Returns the terminals that can come after each beginning of `ending`, the empty one first.
    fn safe_terminals(&mut self, back: usize, ending: &[TermId]) -> Result<Vec<Vec<u32>>> {
        self.parser.resume(self.point(back));
        let mut safe_after = vec![self.parser.chart.outlook().terminals];
        for &term in ending {
            // No text can follow the end terminal.
            if Some(term) == self.parser.prepared.end || !self.parser.insert(term)? {
                break;
            }
            safe_after.push(self.parser.chart.outlook().terminals);
        }
        Ok(safe_after)
    }
}
