//! Dynamic lexing, as far as it needs no parser: all the tokens that can come next in a text.
//!
//! No token beats another here. Each has its own match, and so has each thing that is skipped. Skipping is
//! never forced, so a token may begin before, between or after skipped matches. With `%skip / /`,
//! `A = / ?a/` and `AB = /ab/`, the tokens after the byte 0 of `" ab"` are `A` over `0..2`, `A` over `1..2`
//! and `AB` over `1..3`.
//!
//! Cost: the [notes](super::read_ahead) keep the automaton's work linear in the text.

use std::collections::BTreeSet;

use super::lexer::{Cache, Lexer, unknown_word};
use super::mode::{DfaCache, Match, Mode};
use super::read_ahead::ReadAhead;
use super::sink::{MatchedToken, NextTokens, Stop};
use crate::base::{Meter, Result};
use crate::grammar::{Action, TermId};

/// A lexer at work on one text.
pub(crate) struct DynamicLexer<'a> {
    lexer: &'a Lexer,
    /// A dynamic lexer has only this one mode.
    mode: &'a Mode,
    cache: &'a mut DfaCache,
    text: &'a str,
    meter: &'a Meter,
    read_ahead: ReadAhead,
}

impl<'a> DynamicLexer<'a> {
    pub(crate) fn new(lexer: &'a Lexer, cache: &'a mut Cache, text: &'a str, meter: &'a Meter) -> Self {
        let cache = &mut lexer.tables(cache)[0].cache;
        Self { lexer, mode: &lexer.modes()[0], cache, text, meter, read_ahead: ReadAhead::unlimited() }
    }

    /// Returns the tokens that begin at `place`, or after some skipped matches from there.
    pub(crate) fn next_tokens(&mut self, place: usize) -> Result<NextTokens> {
        self.read_ahead.forget_before(place);

        let mut tokens = Vec::new();
        let mut skipped_to = place;
        // No match is empty, so taking the least start first visits each one once.
        let mut starts = BTreeSet::from([place]);
        while let Some(start) = starts.pop_first() {
            self.meter.time()?;
            skipped_to = start;
            for found in self.own_matches(start)? {
                if let Action::Emit(term) = self.lexer.entry(found.entry).action {
                    tokens.push(MatchedToken { term, span: start..found.end });
                } else {
                    starts.insert(found.end);
                }
            }
        }
        tokens.sort_unstable_by_key(|token| (token.term, token.span.start, token.span.end));
        tokens.dedup();
        Ok(NextTokens { tokens, skipped_to })
    }

    /// Tells whether one of the tokenizations of the text has exactly these terminals.
    pub(super) fn can_read_as(&mut self, terms: &[TermId]) -> Result<bool> {
        // The places at which the terminals so far can end.
        let mut places = BTreeSet::from([0]);
        for &term in terms {
            let mut ends = BTreeSet::new();
            for place in places {
                let tokens = self.next_tokens(place)?.tokens;
                ends.extend(tokens.iter().filter(|token| token.term == term).map(|token| token.span.end));
            }
            places = ends;
        }
        for place in places {
            if self.next_tokens(place)?.skipped_to == self.text.len() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Describes the text at `place`, past which no tokenization goes on, by the best match there.
    pub(crate) fn stop_at(&mut self, place: usize) -> Result<Stop> {
        let matches =
            self.lexer.compiled_candidates(0, self.cache, self.text, place, &mut self.read_ahead)?;
        if let Some(best) = matches.first()
            && let Action::Emit(term) = self.lexer.entry(best.entry).action
        {
            return Ok(Stop { span: place..best.end, term: Some(term) });
        }
        Ok(Stop { span: unknown_word(self.text, place), term: None })
    }

    /// Returns the match of each entry at `start`, unless it is empty.
    fn own_matches(&mut self, start: usize) -> Result<Vec<Match>> {
        let Some(&first_byte) = self.text.as_bytes().get(start) else { return Ok(Vec::new()) };
        let mut matches = self.mode.all(self.cache, self.text.as_bytes(), self.read_ahead.run(0, start));
        for (entry, matcher) in &self.mode.backtracking {
            if matcher.may_begin_with(first_byte)
                && let Some(end) = matcher.end(self.text, start)?
            {
                matches.push(Match { end, entry: *entry });
            }
        }
        matches.retain(|found| found.end > start);
        Ok(matches)
    }
}
