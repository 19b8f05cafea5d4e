//! Dynamic lexing, as far as it needs no parser: all the tokens that can come next in a text.
//!
//! No token beats another here. Each has its own match, and so has each thing that is skipped. Skipping is
//! never forced, so a token may begin before, between or after skipped matches. With `%skip / /`,
//! `A = / ?a/` and `AB = /ab/`, the tokens after the byte 0 of `" ab"` are `A` over `0..2`, `A` over `1..2`
//! and `AB` over `1..3`.
//!
//! Cost: a token such as `/[^"]+/` may read to the end of the text from every place. But two runs of the
//! automaton that are in one state at one byte go on alike. So a long run leaves notes of what it found, and
//! later runs stop where they meet a note. That keeps the automaton's work linear in the text (after Reps,
//! TOPLAS 20(2), 1998).

use std::collections::{BTreeMap, BTreeSet};

use regex_automata::hybrid::LazyStateID;

use super::lexer::{Cache, Lexer, unknown_word};
use super::mode::{DfaCache, Match, Mode};
use super::sink::Stop;
use super::sink::{MatchedToken, NextTokens};
use crate::base::{Meter, Result};
use crate::grammar::{Action, TermId};

/// A run of the automaton leaves a note at each multiple of this many bytes, once it is that long itself.
const BYTES_PER_NOTE: usize = 32;

/// A lexer at work on one text.
pub(crate) struct DynamicLexer<'a> {
    lexer: &'a Lexer,
    /// A dynamic lexer has only this one mode.
    mode: &'a Mode,
    cache: &'a mut DfaCache,
    text: &'a str,
    meter: &'a Meter,
    /// For a byte and the automaton's state before it, each entry's last match that ends there or later.
    notes: BTreeMap<(usize, LazyStateID), Vec<Match>>,
}

impl<'a> DynamicLexer<'a> {
    pub(crate) fn new(lexer: &'a Lexer, cache: &'a mut Cache, text: &'a str, meter: &'a Meter) -> Self {
        let cache = &mut lexer.tables(cache)[0].cache;
        Self { lexer, mode: &lexer.modes()[0], cache, text, meter, notes: BTreeMap::new() }
    }

    /// Returns the tokens that begin at `place`, or after some skipped matches from there.
    pub(crate) fn next_tokens(&mut self, place: usize) -> Result<NextTokens> {
        // Callers go from left to right, so no run will meet the notes before this place.
        while self.notes.first_key_value().is_some_and(|(&(at, _), _)| at < place) {
            self.notes.pop_first();
        }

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
        if let Some(best) = self.lexer.compiled_candidates(self.mode, self.cache, self.text, place)?.first()
            && let Action::Emit(term) = self.lexer.entry(best.entry).action
        {
            return Ok(Stop { span: place..best.end, term: Some(term) });
        }
        Ok(Stop { span: unknown_word(self.text, place), term: None })
    }

    /// Returns the match of each entry at `start`, unless it is empty.
    fn own_matches(&mut self, start: usize) -> Result<Vec<Match>> {
        let Some(&first_byte) = self.text.as_bytes().get(start) else { return Ok(Vec::new()) };
        let mut matches = self.run_automaton(start);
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

    /// Returns the longest match at `start` of each entry that the automaton has.
    fn run_automaton(&mut self, start: usize) -> Vec<Match> {
        let mut matches = Vec::new();
        let mut new_notes = Vec::new();
        let mut state = self.mode.start(self.cache);
        for at in start..=self.text.len() {
            // An automaton that has forgotten its states gives their numbers to others.
            if at % BYTES_PER_NOTE == 0 && at - start >= BYTES_PER_NOTE && self.cache.is_whole() {
                if let Some(later_matches) = self.notes.get(&(at, state)) {
                    for &found in later_matches {
                        replace_shorter(&mut matches, found);
                    }
                    break;
                }
                new_notes.push((at, state));
            }
            state = match self.text.as_bytes().get(at) {
                Some(&byte) => self.mode.step(self.cache, state, byte),
                None => self.mode.step_to_end(self.cache, state),
            };
            if state.is_dead() {
                break;
            }
            for entry in self.mode.reported(self.cache, state) {
                replace_shorter(&mut matches, Match { end: at, entry });
            }
        }
        for (at, state) in new_notes {
            self.notes.insert((at, state), matches.iter().copied().filter(|found| found.end >= at).collect());
        }
        matches
    }
}

/// Adds a match, in place of an earlier one of the same entry.
fn replace_shorter(matches: &mut Vec<Match>, found: Match) {
    match matches.iter_mut().find(|shorter| shorter.entry == found.entry) {
        Some(shorter) => *shorter = found,
        None => matches.push(found),
    }
}
