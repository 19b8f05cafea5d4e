//! Chooses the mend for one error, trying the smaller edits first.
//!
//! 1. An unclosed comment is closed at the end of its line if code follows that, and else at the end of the text.
//! 2. Single edits are tried, with those that close a string. The one that gets furthest is taken if it convinces.
//! 3. Otherwise its rivals are tried: closing several brackets, the single edits that the work did not suffice for,
//!    skipping to a safe token, and edits of a few tokens. One of them is taken if it gets further.
//! 4. If the best single edit is only a near miss, it has most likely met a second mistake. Rivals that delete that
//!    one too would hide it, so they are dropped. If no other is left, the near miss is taken.
//! 5. If no safe token is near, an earlier token has most likely closed too much, such as the outermost bracket of
//!    a JSON file. So skipping may begin earlier, and then it may go further.
//! 6. If still no edit qualifies, the rest of the input is deleted and the sentence is ended.

use super::edit::TokenEdit;
use super::nearby::InsertedTerminals;
use super::skip::SkipEnd;
use super::trials::{EditTrial, ErrorSite, scaled};
use crate::base::Result;
use crate::lex::{EnclosedKind, Unclosed};

/// If a single edit qualifies, its rivals change at most this many tokens. A larger edit would swallow the next
/// error, and not explain this one.
const MAX_CHANGED_BY_RIVAL: usize = 4;

/// A safe token is near if reaching it changes at most this many tokens.
const MAX_CHANGED_IF_NEAR: usize = 48;

/// Skipping may begin up to this many tokens before the error.
const MAX_SKIPPED_BACK: usize = 3;

/// By the end of each step, the search has used at most this percentage of its share. Only hard errors reach the
/// last four, so those may overdraw it.
const AFTER_SINGLE_EDITS: u64 = 40;
const AFTER_BEST_SINGLE_EDIT: u64 = 100;
const AFTER_EARLIER_PUNCTUATION: u64 = 160;
const AFTER_EARLIER_EDITS: u64 = 200;
const AFTER_DOUBLE_EDITS: u64 = 220;
const AFTER_BEST_RIVAL: u64 = 300;

/// The edit that was chosen.
pub(super) struct ChosenEdit {
    pub(super) edit: TokenEdit,
    pub(super) outcome: EditOutcome,
}

/// How the input goes on after an edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EditOutcome {
    GoesOn,
    /// The edit ends the sentence, since no safe token follows.
    Ends,
    /// The edit deletes the rest of the input and ends the sentence, since no work is left.
    GivesUp,
}

impl ErrorSite<'_, '_> {
    /// Returns an edit that gets the parser past the error, or that ends the sentence.
    ///
    /// The search does about `share` units of work. Skipping, which cannot be left out, may use all `work_left`.
    pub(super) fn search(
        &mut self,
        unclosed: Option<&Unclosed>,
        share: u64,
        work_left: u64,
    ) -> Result<ChosenEdit> {
        let chosen = |edit| ChosenEdit { edit, outcome: EditOutcome::GoesOn };
        let start = self.parser.work();
        let limit = |percent: u64| start + work_left.min(share * percent / 100);

        if work_left == 0 {
            return self.end_sentence(EditOutcome::GivesUp);
        }

        // Step 1: close a comment.
        if let Some(comment) = unclosed
            && comment.kind == EnclosedKind::Comment
            && let Some(edit) = self.close_comment(comment, limit(AFTER_SINGLE_EDITS))?
        {
            return Ok(chosen(edit));
        }

        // Step 2: try single edits.
        let mut singles = Vec::new();
        if let Some(unclosed) = unclosed {
            self.try_closing(unclosed, &mut singles)?;
        }
        self.try_deleting_a_character(&mut singles)?;
        let untried_back =
            self.try_single_edits(0, InsertedTerminals::All, limit(AFTER_SINGLE_EDITS), &mut singles)?;
        let work_limit = limit(AFTER_BEST_SINGLE_EDIT);
        let single = match self.furthest(singles, work_limit)? {
            Some(trial) if self.is_convincing(&trial) || self.parser.work() >= work_limit => {
                return Ok(chosen(trial.edit));
            }
            other => other,
        };

        // Step 3: try their rivals.
        let mut rivals = Vec::new();
        self.try_closing_several(limit(AFTER_EARLIER_PUNCTUATION), &mut rivals)?;
        self.try_single_edits(
            untried_back,
            InsertedTerminals::Punctuation,
            limit(AFTER_EARLIER_PUNCTUATION),
            &mut rivals,
        )?;
        self.try_single_edits(untried_back, InsertedTerminals::All, limit(AFTER_EARLIER_EDITS), &mut rivals)?;
        let near_miss = if single.is_none() { self.near_miss.take() } else { None };
        let max_changed = if single.is_some() { MAX_CHANGED_BY_RIVAL } else { MAX_CHANGED_IF_NEAR };
        let mut skip_end =
            self.try_skipping(0, scaled(max_changed, self.parser), start + work_left, &mut rivals)?;
        self.try_double_edits(limit(AFTER_DOUBLE_EDITS), &mut rivals)?;

        // Step 4: let no rival hide a second mistake.
        if let Some(near_miss) = near_miss {
            rivals.retain(|rival| rival.edit.deleted.end <= near_miss.stuck_at);
            if rivals.is_empty() {
                return Ok(chosen(near_miss.edit));
            }
        }

        // Step 5: skip further.
        if single.is_none() && rivals.is_empty() && skip_end == SkipEnd::Limit {
            skip_end = self.try_skipping_widely(start + work_left, &mut rivals)?;
        }

        match (single, self.furthest(rivals, limit(AFTER_BEST_RIVAL))?) {
            (Some(single), Some(rival)) if rival.outruns(&single) => Ok(chosen(rival.edit)),
            (Some(trial), _) | (None, Some(trial)) => Ok(chosen(trial.edit)),
            // Step 6: delete the rest.
            (None, None) if skip_end == SkipEnd::OutOfWork => self.end_sentence(EditOutcome::GivesUp),
            (None, None) => self.end_sentence(EditOutcome::Ends),
        }
    }

    /// Looks for a safe token from the error and from the tokens before it, at doubling distances.
    fn try_skipping_widely(&mut self, work_limit: u64, qualified: &mut Vec<EditTrial>) -> Result<SkipEnd> {
        let max_back = scaled(MAX_SKIPPED_BACK, self.parser).min(self.history.len() - 1);
        let mut max_changed = scaled(MAX_CHANGED_IF_NEAR, self.parser);
        loop {
            let mut skip_end = SkipEnd::Limit;
            for back in 0..=max_back {
                skip_end = self.try_skipping(back, max_changed, work_limit, qualified)?;
                if !qualified.is_empty() {
                    return Ok(skip_end);
                }
            }
            if skip_end != SkipEnd::Limit {
                return Ok(skip_end);
            }
            max_changed = max_changed.saturating_mul(2);
        }
    }

    fn end_sentence(&mut self, outcome: EditOutcome) -> Result<ChosenEdit> {
        let edit = self.give_up_rest()?;
        // Where nothing is deleted, nothing is given up.
        Ok(ChosenEdit { outcome: if edit.deleted.is_empty() { EditOutcome::Ends } else { outcome }, edit })
    }

    /// Returns the edit that closes a comment, if that is one token.
    fn close_comment(&mut self, comment: &Unclosed, work_limit: u64) -> Result<Option<TokenEdit>> {
        let mut qualified = Vec::new();
        self.try_closing(comment, &mut qualified)?;
        if let Some(trial) = self.furthest(qualified, work_limit)?
            && (self.is_convincing(&trial) || self.parser.work() >= work_limit)
        {
            return Ok(Some(trial.edit));
        }
        let Some(edit) = self.closing_at(comment, self.parser.text.len()) else { return Ok(None) };
        // A comment that is a terminal may not be able to come there.
        self.parser.resume(self.point(edit.back));
        let fits = comment.spans_lines && edit.apply(self.parser)?;
        Ok(fits.then_some(edit))
    }
}
