//! The pass over the input: it takes tokens while it can, and at each error makes the edit that the search chooses.
//!
//! Invariant: between two errors the chart has one set for each token of the row, and the history has the point
//! before each of its latest tokens, and the point after the last. The history never reaches back past a mend, so
//! mends do not overlap.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::allowance::WorkAllowance;
use super::edit::TokenEdit;
use super::recovered::{Mend, MendedError};
use super::reread::Rereading;
use super::search::{ChosenEdit, EditOutcome};
use super::trials::{ErrorSite, scaled};
use crate::base::prose::{code, visible};
use crate::base::{Error, Location, Result, Source};
use crate::grammar::TermId;
use crate::lex::{Finds, Offer, Stop, TokenDelimiters, TokenList, WalkedToken};
use crate::parse::expectation::Expectation;
use crate::parse::rejection::{RejectionCause, unclosed_in_chars};
use crate::parse::resumable::{ParsePoint, ResumableParser};
use crate::parse::run::{Input, Run};

/// A mend may lie up to this many tokens before its error.
const LOOKBACK: usize = 32;
/// The work of wording one error, in the units of the allowance.
const WORK_PER_MESSAGE: u64 = 8000;
/// The work that each expected terminal adds to that.
const WORK_PER_EXPECTED: u64 = 200;

/// A row of tokens that is a sentence, and how it differs from the input.
#[derive(Default)]
pub(super) struct MendedInput {
    pub(super) tokens: TokenList,
    /// The bytes at which terminals were inserted, in rising order.
    pub(super) insertions: Vec<usize>,
    pub(super) errors: Vec<MendedError>,
}

/// Mends a text that the parser has rejected with `first_error`. The language must not be empty.
pub(super) fn mend(run: &mut Run, is_dynamic: bool, first_error: Error) -> Result<MendedInput> {
    let prepared = run.prepared;
    let text = run.input.text();
    let delimiters = prepared.delimiters(&mut run.scratch.lexer);
    let mut mender = Mender {
        parser: ResumableParser::new(prepared, &mut run.scratch.lexer, text, &run.meter),
        source: Source::new("input", text),
        delimiters,
        is_dynamic,
        history: VecDeque::new(),
        allowance: WorkAllowance::default(),
        first_error: Some(first_error),
        mended: MendedInput::default(),
    };
    mender.read_all()?;
    let mended = mender.mended;
    if mended.errors.is_empty() {
        return Err(run.disagreement("error recovery accepts a rejected input"));
    }
    Ok(mended)
}

struct Mender<'a> {
    parser: ResumableParser<'a>,
    source: Arc<Source>,
    delimiters: &'a [TokenDelimiters],
    is_dynamic: bool,
    history: VecDeque<ParsePoint>,
    allowance: WorkAllowance,
    /// The parser's own error, until it has been given its mend.
    first_error: Option<Error>,
    mended: MendedInput,
}

impl<'a> Mender<'a> {
    fn read_all(&mut self) -> Result<()> {
        self.remember_point();
        loop {
            match self.parser.take_next()? {
                Offer::Taken(token) => {
                    self.mended.tokens.add(token.term().expect("only terminals are taken"), token.span);
                    self.remember_point();
                }
                Offer::Refused(token) if token.finds == Finds::End && self.parser.finish()? => return Ok(()),
                Offer::Refused(token) => {
                    let work_before = self.parser.work();
                    if self.get_past(&token)? != EditOutcome::GoesOn {
                        return Ok(());
                    }
                    self.allowance.spend(self.parser.work() - work_before);
                }
            }
        }
    }

    /// Adds the current point to the history. A full history gives up its oldest point, whose memory is reused.
    fn remember_point(&mut self) {
        let is_full = self.history.len() > scaled(LOOKBACK, &self.parser);
        let mut point =
            if is_full { self.history.pop_front().unwrap_or_default() } else { ParsePoint::default() };
        self.parser.save_in(&mut point);
        self.history.push_back(point);
    }

    /// Finds a way past a token that the parser has refused, and reports the error if it is one.
    fn get_past(&mut self, refused: &WalkedToken) -> Result<EditOutcome> {
        let error_at = refused.span.start;
        let share =
            self.allowance.share(self.mended.errors.len(), error_at, self.parser.text.len() - error_at);
        if self.is_dynamic {
            // Giving up here would report an error where there is none, so this may draw on the reserve.
            let work_limit = self.parser.work() + self.allowance.left() / 2;
            if let Some(rereading) = self.site(error_at).reread(work_limit)? {
                return self.take_rereading(rereading);
            }
        }

        let cause = self.cause(refused)?;
        self.allowance.spend(WORK_PER_MESSAGE + WORK_PER_EXPECTED * cause.expectation.terms.len() as u64);
        let work_left = self.allowance.left();
        let mut chosen = self.site(error_at).search(cause.unclosed.as_ref(), share, work_left)?;
        chosen.edit.settle(&mut self.parser)?;

        let error = match self.first_error.take() {
            Some(error) => error,
            None => cause.error(self.parser.prepared, Input::Text(self.parser.text), &self.source),
        };
        let mend = self.describe(&chosen);
        self.mended.errors.push(MendedError::new(error, mend));
        self.make_edit(&chosen.edit)?;
        Ok(chosen.outcome)
    }

    fn site(&mut self, error_at: usize) -> ErrorSite<'_, 'a> {
        ErrorSite {
            parser: &mut self.parser,
            history: &self.history,
            error_at,
            is_dynamic: self.is_dynamic,
            near_miss: None,
        }
    }

    /// Finds out what the message for a refused token needs.
    fn cause(&mut self, refused: &WalkedToken) -> Result<RejectionCause> {
        let parser = &mut self.parser;
        let error_at = refused.span.start;
        parser.resume(&self.history[self.history.len() - 1]);
        let expectation = Expectation::of(parser.prepared, &mut parser.chart);
        let unclosed = if parser.prepared.lexes_by_chars() {
            let byte_of = |token: usize| self.mended.tokens.spans.get(token).map(|span| span.start as usize);
            unclosed_in_chars(
                parser.prepared,
                &mut parser.chart,
                parser.text,
                error_at,
                byte_of,
                parser.meter,
            )?
        } else {
            parser.walker.unclosed(self.delimiters, self.history[0].place, error_at, &expectation.terms)?
        };
        let is_at_end = refused.finds == Finds::End;
        let stop =
            if is_at_end { None } else { Some(Stop { span: refused.span.clone(), term: refused.term() }) };
        Ok(RejectionCause { stop, expectation, unclosed })
    }

    /// Takes back the last tokens of the row, and drops the sets of all trials.
    fn go_back(&mut self, tokens: usize) {
        let kept = self.mended.tokens.len() - tokens;
        self.mended.tokens.terms.truncate(kept);
        self.mended.tokens.spans.truncate(kept);
        self.history.truncate(self.history.len() - tokens);
        self.parser.chart.drop_sets_from(kept);
        self.parser.resume(&self.history[self.history.len() - 1]);
    }

    fn take_rereading(&mut self, rereading: Rereading) -> Result<EditOutcome> {
        self.go_back(rereading.back);
        for token in rereading.tokens {
            let is_taken = self.parser.insert(token.term)?;
            debug_assert!(is_taken, "the search has taken the same tokens");
            self.parser.place = self.parser.place.moved_to(token.span.end);
            self.mended.tokens.add(token.term, token.span);
            self.remember_point();
        }
        Ok(if rereading.finishes { EditOutcome::Ends } else { EditOutcome::GoesOn })
    }

    fn make_edit(&mut self, edit: &TokenEdit) -> Result<()> {
        self.go_back(edit.back);
        let is_taken = edit.apply(&mut self.parser)?;
        debug_assert!(is_taken, "the search has made the same edit");
        self.history.clear();
        self.remember_point();

        let mut at = edit.deleted.start;
        if let Some(closed) = &edit.closed
            && let Some(term) = closed.term
        {
            self.mended.tokens.add(term, closed.start..at);
        }
        for &term in &edit.inserted {
            if Some(term) == self.parser.prepared.end {
                at = self.parser.text.len();
            } else {
                self.mended.insertions.push(at);
            }
            self.mended.tokens.add(term, at..at);
        }
        Ok(())
    }

    /// Puts an edit into words.
    fn describe(&self, chosen: &ChosenEdit) -> Mend {
        let prepared = self.parser.prepared;
        let edit = &chosen.edit;
        let terms: Vec<TermId> =
            edit.inserted.iter().copied().filter(|&term| Some(term) != prepared.end).collect();
        let closer = edit.closed.as_ref().map(|closed| closed.closer.clone());
        let advice = match &closer {
            Some(closer) => format!("insert {}", code(closer)),
            None if chosen.outcome == EditOutcome::GivesUp => {
                "delete the rest of the input, which has too many errors, starting".to_owned()
            }
            None => self.advice(edit.deleted.clone(), &terms),
        };
        Mend {
            location: Location::new(Arc::clone(&self.source), edit.deleted.clone()),
            inserted: terms.iter().map(|term| prepared.alphabet[term.index()].name.clone()).collect(),
            closer,
            advice,
        }
    }

    fn advice(&self, deleted: Range<usize>, terms: &[TermId]) -> String {
        let deleted = &self.parser.text[deleted];
        match (deleted.is_empty(), terms.is_empty()) {
            (true, true) => "end the input".to_owned(),
            (true, false) => format!("insert {}", self.show_terminals(terms)),
            (false, true) => format!("delete {}", code(deleted)),
            (false, false) => format!("replace {} with {}", code(deleted), self.show_terminals(terms)),
        }
    }

    /// Shows terminals by what a user types for them, where that is known.
    fn show_terminals(&self, terms: &[TermId]) -> String {
        let prepared = self.parser.prepared;
        if let [only] = *terms
            && prepared.shown_text(only).is_none()
            && let Some(name) = prepared.display_names().of_terminal(only)
        {
            return visible(name);
        }
        let mut texts = Vec::new();
        for &term in terms {
            texts.push(prepared.shown_text(term).unwrap_or(&prepared.alphabet[term.index()].name));
        }
        code(&texts.join(if prepared.lexes_by_chars() { "" } else { " " }))
    }
}
