//! Parses on after each of some edits, to see which of them gets furthest.
//!
//! An edit *qualifies* if the parser then takes a few tokens beyond the error. Those that qualify go on side by
//! side, over stretches of doubling length, until one is left or the work is used up. For `f(a, b; g(c);`:
//!
//! ```text
//! edit                  gets to
//! delete `;`            `g`, so it does not qualify
//! replace `;` with `,`  the last `;`
//! insert `)`            the end, so it wins
//! ```
//!
//! Most edits that qualify, such as inserting any of twenty operators, lead to one state within a few tokens. Of
//! those only the most natural goes on.
//!
//! No edit qualifies if the next mistake follows at once, as in `if (x { print ?`. So the most natural *near miss*
//! is kept too: an edit that gets past the error, and then falls only one token short, or reaches a later line,
//! or stops at text that is no token.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::edit::TokenEdit;
use crate::base::Result;
use crate::lex::{Finds, Offer};
use crate::parse::resumable::{ParsePoint, ResumableParser};

/// An edit qualifies if the parser then takes this many tokens beyond the error.
const TOKENS_TO_QUALIFY: usize = 3;
/// An edit that does not qualify is a near miss if the parser takes this many.
const TOKENS_OF_NEAR_MISS: usize = TOKENS_TO_QUALIFY - 1;
/// After this many, a further error is taken for another mistake, and not for a sign of a wrong edit.
const TOKENS_TO_CONVINCE: usize = 12;
/// In a grammar over characters, this many of them count as one token.
const CHARS_PER_TOKEN: usize = 3;
/// The bytes of the first stretch.
const FIRST_STRETCH: usize = 16;

/// The parser at an error, with the points that it may go back to.
pub(super) struct ErrorSite<'s, 'a> {
    pub(super) parser: &'s mut ResumableParser<'a>,
    /// The point before each of the latest tokens. The last is the one before the token that was refused.
    pub(super) history: &'s VecDeque<ParsePoint>,
    /// The byte at which the refused token begins.
    pub(super) error_at: usize,
    /// Whether every tokenization counts, and not only the lexer's own.
    pub(super) is_dynamic: bool,
    /// The most natural near miss among the edits that have been tried.
    pub(super) near_miss: Option<NearMiss>,
}

/// An edit that gets past the error, but only as far as what seems to be another mistake.
pub(super) struct NearMiss {
    pub(super) edit: TokenEdit,
    /// The byte at which the parser then refuses a token.
    pub(super) stuck_at: usize,
}

/// How the parse after an edit stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum TrialState {
    /// It has refused the token at this byte, or the end of the text.
    Stuck(usize),
    Running,
    /// It has taken the whole text as a sentence.
    Finished,
}

/// An edit, and the parse after it.
pub(super) struct EditTrial {
    pub(super) edit: TokenEdit,
    point: ParsePoint,
    /// Under the dynamic lexer, the later points that other tokenizations have reached, by their bytes.
    later_points: BTreeMap<usize, ParsePoint>,
    state: TrialState,
    /// The number of tokens that it has taken beyond the error.
    gain: usize,
}

impl EditTrial {
    /// Tells whether this trial has got further than another.
    pub(super) fn outruns(&self, other: &Self) -> bool {
        self.reach() > other.reach()
    }

    fn reach(&self) -> usize {
        match self.state {
            TrialState::Stuck(at) => at,
            TrialState::Running => self.point.place.at,
            TrialState::Finished => usize::MAX,
        }
    }
}

/// Returns the number of the parser's tokens that count as this many ordinary ones.
pub(super) fn scaled(tokens: usize, parser: &ResumableParser) -> usize {
    if parser.prepared.lexes_by_chars() { tokens * CHARS_PER_TOKEN } else { tokens }
}

impl<'s> ErrorSite<'s, '_> {
    /// Returns the point that lies `back` tokens before the error.
    pub(super) fn point(&self, back: usize) -> &'s ParsePoint {
        &self.history[self.history.len() - 1 - back]
    }

    /// Makes an edit, and parses on for a few tokens. Adds the trial to `qualified` if it qualifies.
    pub(super) fn try_edit(&mut self, edit: TokenEdit, qualified: &mut Vec<EditTrial>) -> Result<()> {
        let sets = self.parser.chart.set_count();
        self.parser.resume(self.point(edit.back));
        if edit.apply(self.parser)?
            && let Some(trial) = self.qualify(edit)?
        {
            qualified.push(trial);
        } else {
            self.parser.chart.drop_sets_from(sets);
        }
        Ok(())
    }

    /// Parses on for a few tokens after an edit that has just been made. Returns the trial if it qualifies.
    pub(super) fn qualify(&mut self, edit: TokenEdit) -> Result<Option<EditTrial>> {
        let needed = scaled(TOKENS_TO_QUALIFY, self.parser);
        let mut trial = EditTrial {
            edit,
            point: ParsePoint::default(),
            later_points: BTreeMap::new(),
            state: TrialState::Running,
            gain: 0,
        };
        while trial.state == TrialState::Running && trial.gain < needed {
            self.step(&mut trial)?;
        }
        if let TrialState::Stuck(at) = trial.state {
            // Near the end of the text, taking all the tokens that are left is enough.
            let has_taken_all = trial.gain > 0 && at == self.parser.text.len();
            if !has_taken_all {
                self.note_near_miss(trial, at)?;
                return Ok(None);
            }
        }
        self.parser.save_in(&mut trial.point);
        Ok(Some(trial))
    }

    /// Keeps a trial that has just got stuck at the byte `stuck_at`, if it is the most natural near miss so far.
    fn note_near_miss(&mut self, trial: EditTrial, stuck_at: usize) -> Result<()> {
        let is_most_natural =
            self.near_miss.as_ref().is_none_or(|known| trial.edit.rank() < known.edit.rank());
        if trial.gain == 0 || !is_most_natural {
            return Ok(());
        }
        let is_near_miss = trial.gain >= scaled(TOKENS_OF_NEAR_MISS, self.parser)
            || self.parser.text[self.error_at..stuck_at].contains('\n')
            || self.parser.walker.peek(self.parser.place)?.finds == Finds::Unknown;
        if is_near_miss {
            self.near_miss = Some(NearMiss { edit: trial.edit, stuck_at });
        }
        Ok(())
    }

    /// Returns the trial that gets furthest, as far as can be told before the parser's work reaches `work_limit`.
    pub(super) fn furthest(
        &mut self,
        mut trials: Vec<EditTrial>,
        work_limit: u64,
    ) -> Result<Option<EditTrial>> {
        // From here on, an earlier trial wins a tie.
        trials.sort_by_key(|trial| trial.edit.rank());
        let mut stretch = FIRST_STRETCH;
        let mut has_work = true;
        loop {
            // A trial that still runs may yet finish too, so it is level with one that has finished.
            let standing = |trial: &EditTrial| trial.state.min(TrialState::Running);
            let best = trials.iter().map(standing).max();
            trials.retain(|trial| Some(standing(trial)) == best);
            let is_decided = match &trials[..] {
                [] => true,
                [only] if self.is_convincing(only) => true,
                [first, ..] => first.state != TrialState::Running,
            };
            if is_decided || !has_work {
                return Ok(trials.into_iter().next());
            }
            has_work = self.run_to(&mut trials, self.error_at.saturating_add(stretch), work_limit)?;
            stretch = stretch.saturating_mul(2);
        }
    }

    /// Tells whether a trial has got so far that its edit is most likely right.
    pub(super) fn is_convincing(&self, trial: &EditTrial) -> bool {
        trial.state == TrialState::Finished || trial.gain >= scaled(TOKENS_TO_CONVINCE, self.parser)
    }

    /// Runs the trials up to the byte `goal`, and drops each that then stands as an earlier one does. Returns
    /// `false` if the work has run out.
    fn run_to(&mut self, trials: &mut Vec<EditTrial>, goal: usize, work_limit: u64) -> Result<bool> {
        let mut signatures = FxHashSet::default();
        let mut has_work = true;
        for mut trial in std::mem::take(trials) {
            if trial.state == TrialState::Running {
                self.parser.resume(&trial.point);
                while trial.state == TrialState::Running && self.parser.place.at < goal && has_work {
                    self.step(&mut trial)?;
                    has_work = self.parser.work() < work_limit;
                }
                self.parser.save_in(&mut trial.point);
            }
            let is_twin = trial.state == TrialState::Running
                && has_work
                && trial.later_points.is_empty()
                && !signatures.insert(self.parser.signature());
            if !is_twin {
                trials.push(trial);
            }
        }
        Ok(has_work)
    }

    /// Offers the next token to the parser, which stands where `trial` does.
    fn step(&mut self, trial: &mut EditTrial) -> Result<()> {
        if self.is_dynamic {
            return self.step_dynamically(trial);
        }
        match self.parser.take_next()? {
            Offer::Taken(token) if token.span.end > self.error_at => trial.gain += 1,
            Offer::Taken(_) => {}
            Offer::Refused(token) if token.finds == Finds::End && self.parser.finish()? => {
                trial.state = TrialState::Finished;
            }
            Offer::Refused(token) => trial.state = TrialState::Stuck(token.span.start),
        }
        Ok(())
    }

    /// Offers every token that begins here, and moves the parser to the nearest place that a token has reached.
    fn step_dynamically(&mut self, trial: &mut EditTrial) -> Result<()> {
        let here = self.parser.point();
        let next = self.parser.walker.all_next(here.place)?;
        if next.skipped_to == self.parser.text.len() && self.parser.finish()? {
            trial.state = TrialState::Finished;
            return Ok(());
        }
        for token in next.tokens {
            self.parser.resume(&here);
            self.parser.place = here.place.moved_to(token.span.end);
            if self.parser.insert(token.term)? {
                self.parser.join(trial.later_points.entry(token.span.end).or_default());
            }
        }
        match trial.later_points.pop_first() {
            Some((at, point)) => {
                self.parser.resume(&point);
                trial.gain += usize::from(at > self.error_at);
            }
            None => trial.state = TrialState::Stuck(next.skipped_to),
        }
        Ok(())
    }
}
