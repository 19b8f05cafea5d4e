//! A recognizer that takes one token at a time, and can go back to any point that it has passed.
//!
//! The Earley chart holds the sets of all the rows of tokens that are tried, and the lexer's places are plain
//! values. So a point is small, and going back to it costs nothing.

use std::hash::BuildHasher;
use std::sync::Arc;

use gramlab_earley::{Chart, Frontier};
use rustc_hash::FxBuildHasher;

use super::prepared::Prepared;
use super::run::SPARE_ENDS;
use crate::base::{Meter, Result};
use crate::grammar::TermId;
use crate::lex::{self, LexerPlace, Offer, TextWalker};

/// The budget is checked once for every so many tokens.
const TOKENS_PER_CHECK: u64 = 256;

/// The work of offering the chart a token, apart from the items that this moves. A unit is about a nanosecond.
const WORK_PER_OFFER: u64 = 150;
/// An offer looks at the corners of rules too, which takes one more unit for this many symbols of the grammar.
const SYMBOLS_PER_UNIT: u64 = 8;
/// The work of moving one item.
const WORK_PER_MOVE: u64 = 40;
/// The work of lexing one byte.
const WORK_PER_BYTE: u64 = 8;

/// All that a parse goes on from.
#[derive(Debug, Default)]
pub(super) struct ParsePoint {
    frontier: Frontier,
    pub(super) place: LexerPlace,
}

pub(super) struct ResumableParser<'a> {
    pub(super) prepared: &'a Prepared,
    pub(super) text: &'a str,
    pub(super) meter: &'a Meter,
    pub(super) chart: Chart<()>,
    pub(super) walker: TextWalker<'a>,
    /// The place after the last token.
    pub(super) place: LexerPlace,
    /// The chart's own terminal for "nothing more comes".
    end_marker: u32,
    /// The number of tokens that the chart has been offered.
    offers: u64,
    next_check: u64,
}

impl<'a> ResumableParser<'a> {
    pub(super) fn new(
        prepared: &'a Prepared,
        cache: &'a mut lex::Cache,
        text: &'a str,
        meter: &'a Meter,
    ) -> Self {
        let grammar = prepared.earley(meter);
        Self {
            prepared,
            text,
            meter,
            chart: Chart::new(Arc::clone(grammar)),
            walker: TextWalker::new(&prepared.scanner, cache, text, meter),
            place: LexerPlace::default(),
            end_marker: grammar.end(),
            offers: 0,
            next_check: 0,
        }
    }

    pub(super) fn point(&self) -> ParsePoint {
        let mut point = ParsePoint::default();
        self.save_in(&mut point);
        point
    }

    /// Overwrites a point with the current one, which reuses its memory.
    pub(super) fn save_in(&self, point: &mut ParsePoint) {
        point.frontier.clear();
        self.join(point);
    }

    /// Adds the current state to a point at the same place, from which both then go on.
    pub(super) fn join(&self, point: &mut ParsePoint) {
        self.chart.add_to(&mut point.frontier);
        point.place = self.place;
    }

    /// Goes on from a point whose sets are still in the chart.
    pub(super) fn resume(&mut self, point: &ParsePoint) {
        self.chart.resume(&point.frontier);
        self.place = point.place;
    }

    /// Lexes the next token, and takes it if some sentence goes on with it.
    pub(super) fn take_next(&mut self) -> Result<Offer> {
        self.check_budget()?;
        let offer = self.walker.offer(self.place, |term| {
            self.offers += 1;
            self.chart.push(term.raw())
        })?;
        if let Offer::Taken(token) = &offer {
            self.place = token.after;
        }
        Ok(offer)
    }

    /// Takes a terminal that the lexer has not found, if some sentence goes on with it.
    pub(super) fn insert(&mut self, term: TermId) -> Result<bool> {
        self.check_budget()?;
        self.offers += 1;
        if !self.chart.push(term.raw()) {
            return Ok(false);
        }
        self.place = self.walker.after_inserting(term, self.place);
        Ok(true)
    }

    /// Takes terminals as [`insert`](Self::insert) does, up to the first that is refused.
    pub(super) fn insert_all(&mut self, terms: &[TermId]) -> Result<bool> {
        for &term in terms {
            if !self.insert(term)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Tells whether the tokens taken are a sentence, once the end terminal is supplied as a backend gets it.
    /// The parser is left after those end terminals.
    pub(super) fn finish(&mut self) -> Result<bool> {
        let mut ends_left = SPARE_ENDS + self.text.len();
        loop {
            self.offers += 1;
            if self.chart.allows(self.end_marker) {
                return Ok(true);
            }
            let Some(end) = self.prepared.end else { return Ok(false) };
            if ends_left == 0 || !self.insert(end)? {
                return Ok(false);
            }
            ends_left -= 1;
        }
    }

    /// Returns a number that is equal for points which go on alike. Other points almost never share it.
    pub(super) fn signature(&mut self) -> u64 {
        FxBuildHasher.hash_one((self.chart.signature(), self.walker.signature(self.place)))
    }

    /// Returns the work done so far. Unlike time, it is the same in every run.
    pub(super) fn work(&self) -> u64 {
        let per_offer = WORK_PER_OFFER + self.prepared.size as u64 / SYMBOLS_PER_UNIT;
        self.offers * per_offer
            + self.chart.work() * WORK_PER_MOVE
            + self.walker.bytes_read as u64 * WORK_PER_BYTE
    }

    fn check_budget(&mut self) -> Result<()> {
        if self.offers >= self.next_check {
            self.next_check = self.offers + TOKENS_PER_CHECK;
            self.meter.check("the Earley chart", self.chart.bytes())?;
        }
        Ok(())
    }
}
