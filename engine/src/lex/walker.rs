//! Lexing one token at a time, from any place.
//!
//! A [`Scanner`] runs from the start of a text to its first error. A [`TextWalker`] finds the same tokens, but
//! can go back, pass over text that no token matches, and pretend that a token was there. That is what it takes
//! to explain an error and to mend it.
//!
//! A [`LexerPlace`] is all that the lexer goes on from. It is three numbers however deep the stack of modes is,
//! because the stacks of all places share their frames, each of which points to the one below it.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

#[cfg(feature = "regex")]
use super::dynamic::DynamicLexer;
use super::empty::MAX_STREAK;
use super::entry::{EntryId, Match};
use super::lexer::{Cache, Lexer, unknown_word};
use super::read_ahead::ReadAhead;
use super::scanner::Scanner;
use super::sink::NextTokens;
use crate::base::{Meter, Result};
use crate::grammar::{Action, ModeChange, TermId};

/// The number of tokens that a walker remembers, so that going back does not lex them again.
const REMEMBERED_TOKENS: usize = 512;

/// Listing all the matches at a place takes about as long as reading this many bytes.
const BYTES_PER_LISTING: usize = 64;

/// A byte of the text, with the state of the lexer there. The default is the start of the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LexerPlace {
    pub(crate) at: usize,
    /// The index of the frame on top of the stack of modes.
    frame: u32,
    /// The number of empty matches that have led here.
    empty_matches: u32,
}

/// One mode on a stack of modes.
#[derive(Clone, Debug, Default)]
pub(super) struct ModeFrame {
    pub(super) mode: usize,
    below: Option<u32>,
    /// A hash of this mode and all those below it.
    stack_hash: u64,
    /// The bytes of the match that entered the mode.
    pub(super) opening: Range<usize>,
    /// The entry of that match.
    pub(super) entry: EntryId,
}

/// What a walker finds next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Finds {
    Terminal(TermId),
    /// Text that no token matches.
    Unknown,
    End,
}

/// A token, or what stands in the place of one.
#[derive(Clone, Debug)]
pub(crate) struct WalkedToken {
    pub(crate) finds: Finds,
    pub(crate) span: Range<usize>,
    /// The place after the skipped text that precedes the token.
    pub(crate) begin: LexerPlace,
    /// The place of the token's last match. It is after `begin` only if some match had the action `More`.
    pub(super) last_match: LexerPlace,
    pub(crate) after: LexerPlace,
}

/// What came of offering the next token to a parser.
#[derive(Debug)]
pub(crate) enum Offer {
    Taken(WalkedToken),
    /// The token was refused, or there is none.
    Refused(WalkedToken),
}

/// A lexer at work on one text.
pub(crate) struct TextWalker<'a> {
    scanner: &'a Scanner,
    pub(super) cache: &'a mut Cache,
    pub(super) text: &'a str,
    meter: &'a Meter,
    keeps_words: bool,
    read_ahead: ReadAhead,
    frames: Vec<ModeFrame>,
    /// The entries that change the mode.
    mode_changers: Vec<EntryId>,
    /// Recent results of [`peek`](Self::peek), each in the slot of its byte.
    remembered: Vec<Option<(LexerPlace, WalkedToken)>>,
    /// The number of bytes read so far, which is a measure of time.
    pub(crate) bytes_read: usize,
}

impl LexerPlace {
    /// Returns the place at another byte, with the same modes.
    pub(crate) fn moved_to(self, at: usize) -> Self {
        Self { at, frame: self.frame, empty_matches: 0 }
    }
}

impl WalkedToken {
    /// Makes a token of one match that changes no mode.
    fn plain(finds: Finds, span: Range<usize>, place: LexerPlace) -> Self {
        let begin = place.moved_to(span.start);
        Self { finds, begin, last_match: begin, after: place.moved_to(span.end), span }
    }

    pub(crate) fn term(&self) -> Option<TermId> {
        if let Finds::Terminal(term) = self.finds { Some(term) } else { None }
    }
}

impl<'a> TextWalker<'a> {
    pub(crate) fn new(scanner: &'a Scanner, cache: &'a mut Cache, text: &'a str, meter: &'a Meter) -> Self {
        let mut mode_changers = Vec::new();
        if let Some(lexer) = scanner.lexer() {
            for (entry, token) in (0..).zip(&lexer.entries) {
                if !token.changes.is_empty() {
                    mode_changers.push(entry);
                }
            }
        }
        Self {
            scanner,
            mode_changers,
            cache,
            text,
            meter,
            keeps_words: scanner.lexer().is_some_and(|lexer| lexer.keeps_words_of(text)),
            read_ahead: ReadAhead::new(scanner.lexer().map_or(0, |lexer| lexer.max_overrun), text),
            frames: vec![ModeFrame::default()],
            remembered: vec![None; REMEMBERED_TOKENS.min(text.len() + 1)],
            bytes_read: 0,
        }
    }

    pub(super) fn lexer(&self) -> Option<&'a Lexer> {
        self.scanner.lexer()
    }

    pub(super) fn frame(&self, place: LexerPlace) -> &ModeFrame {
        &self.frames[place.frame as usize]
    }

    /// Returns the next token after `place`, as the lexer finds it if no parser has a say.
    pub(crate) fn peek(&mut self, place: LexerPlace) -> Result<WalkedToken> {
        let slot = place.at % self.remembered.len();
        if let Some((known_place, token)) = &self.remembered[slot]
            && *known_place == place
        {
            return Ok(token.clone());
        }
        let rest = &self.text[place.at..];
        let end = self.text.len()..self.text.len();
        let found = |term: Option<TermId>, start: usize, length: usize| {
            WalkedToken::plain(term.map_or(Finds::Unknown, Finds::Terminal), start..start + length, place)
        };
        let token = match self.scanner {
            Scanner::Tokens(lexer) => self.read(lexer, place, place)?,
            Scanner::Chars(map) => match rest.chars().next() {
                Some(c) => found(map.get(c), place.at, c.len_utf8()),
                None => WalkedToken::plain(Finds::End, end, place),
            },
            Scanner::Names(names) => match rest.split_whitespace().next() {
                Some(word) => {
                    found(names.get(word).copied(), self.text.len() - rest.trim_start().len(), word.len())
                }
                None => WalkedToken::plain(Finds::End, end, place),
            },
        };
        self.bytes_read += token.span.end - place.at;
        self.remembered[slot] = Some((place, token.clone()));
        Ok(token)
    }

    /// Offers the next token to `takes`. If that refuses it, a contextual lexer offers the other matches in turn.
    pub(crate) fn offer(
        &mut self,
        place: LexerPlace,
        mut takes: impl FnMut(TermId) -> bool,
    ) -> Result<Offer> {
        let mut token = self.peek(place)?;
        'tokens: loop {
            if token.term().is_some_and(&mut takes) {
                return Ok(Offer::Taken(token));
            }
            let WalkedToken { begin, last_match, .. } = token;
            let has_rivals =
                self.scanner.is_contextual() && token.term().is_some() && last_match.at < self.text.len();
            let lexer = match self.lexer() {
                Some(lexer) if has_rivals => lexer,
                _ => return Ok(Offer::Refused(token)),
            };

            let mode = self.frame(last_match).mode;
            self.bytes_read += BYTES_PER_LISTING + token.span.len();
            self.read_ahead.refuse(last_match.at, token.span.end);
            let matches =
                lexer.candidates_in_text(mode, self.cache, self.text, last_match.at, &mut self.read_ahead)?;
            for rival in matches.into_iter().skip(1) {
                let after = self.after_match(lexer, last_match, rival);
                token = match lexer.entry(rival.entry).action {
                    Action::Emit(term) if takes(term) => {
                        let finds = Finds::Terminal(term);
                        let span = begin.at..after.at;
                        return Ok(Offer::Taken(WalkedToken { finds, span, begin, last_match, after }));
                    }
                    Action::Emit(_) => continue,
                    Action::Skip => self.read(lexer, after, after)?,
                    Action::More => self.read(lexer, begin, after)?,
                };
                continue 'tokens;
            }
            return Ok(Offer::Refused(token));
        }
    }

    /// Returns all the tokens that the dynamic lexer finds after `place`.
    #[cfg(feature = "regex")]
    pub(crate) fn all_next(&mut self, place: LexerPlace) -> Result<NextTokens> {
        let lexer = self.lexer().expect("only a grammar's own tokens are lexed dynamically");
        let next = DynamicLexer::new(lexer, self.cache, self.text, self.meter).next_tokens(place.at)?;
        let furthest = next.tokens.iter().map(|token| token.span.end).fold(next.skipped_to, usize::max);
        self.bytes_read += BYTES_PER_LISTING + furthest - place.at;
        Ok(next)
    }

    #[cfg(not(feature = "regex"))]
    pub(crate) fn all_next(&mut self, _: LexerPlace) -> Result<NextTokens> {
        unreachable!("a module with the dynamic lexer does not compile without the feature `regex`")
    }

    /// Returns `place` with the changes of mode that a token of `term` would make there.
    pub(crate) fn after_inserting(&mut self, term: TermId, place: LexerPlace) -> LexerPlace {
        let Some(lexer) = self.lexer() else { return place };
        let mode = self.frame(place).mode;
        let emitter = self.mode_changers.iter().copied().find(|&entry| {
            let token = lexer.entry(entry);
            token.action == Action::Emit(term) && lexer.mode_index(&token.mode) == mode
        });
        match emitter {
            Some(entry) => self.after_match(lexer, place, Match { end: place.at, entry }).moved_to(place.at),
            None => place,
        }
    }

    /// Tells whether the tokens at a byte may depend on those before it.
    pub(crate) fn depends_on_context(&self) -> bool {
        self.scanner.is_contextual() || !self.mode_changers.is_empty()
    }

    /// Returns a hash that is equal for places at one byte with the same stack of modes.
    pub(crate) fn signature(&self, place: LexerPlace) -> u64 {
        FxBuildHasher.hash_one((place.at, self.frame(place).stack_hash))
    }

    /// Reads up to the end of the next terminal, which began at `begin` and goes on at `place`.
    fn read(&mut self, lexer: &Lexer, mut begin: LexerPlace, mut place: LexerPlace) -> Result<WalkedToken> {
        loop {
            let is_at_end = place.at == self.text.len();
            let Some(winner) = self.winner(lexer, begin, place)? else {
                let is_finished = begin.at == place.at || lexer.may_end_unfinished;
                let (finds, span) = match (is_at_end, is_finished) {
                    (true, true) => (Finds::End, place.at..place.at),
                    (true, false) => (Finds::Unknown, begin.at..place.at),
                    (false, _) => (Finds::Unknown, unknown_word(self.text, place.at)),
                };
                return Ok(WalkedToken {
                    finds,
                    begin,
                    last_match: place,
                    after: begin.moved_to(span.end),
                    span,
                });
            };
            let after = self.after_match(lexer, place, winner);
            match lexer.entry(winner.entry).action {
                Action::Emit(term) => {
                    let finds = Finds::Terminal(term);
                    return Ok(WalkedToken {
                        finds,
                        span: begin.at..after.at,
                        begin,
                        last_match: place,
                        after,
                    });
                }
                Action::Skip => begin = after,
                Action::More => {}
            }
            place = after;
        }
    }

    /// Returns the match that wins at `place`, within a terminal that began at `begin`.
    fn winner(&mut self, lexer: &Lexer, begin: LexerPlace, place: LexerPlace) -> Result<Option<Match>> {
        let mode = self.frame(place).mode;
        let empty_winners = &lexer.empty_winners[mode];
        let may_be_empty = (place.empty_matches as usize) < MAX_STREAK;
        if place.at == self.text.len() {
            // Only an empty text and an unfinished terminal get a token at the end.
            let wants_token = begin.at < place.at || place == LexerPlace::default();
            let entry = if wants_token && may_be_empty { empty_winners.at_end() } else { None };
            return Ok(entry.map(|entry| Match { end: place.at, entry }));
        }

        let overrun_before = self.read_ahead.overrun_left;
        let best =
            lexer.best_match(mode, self.cache, self.text, place.at, &mut self.read_ahead, self.meter)?;
        self.bytes_read += overrun_before - self.read_ahead.overrun_left;
        Ok(match (best, empty_winners.inside) {
            (Some(best), _) if self.keeps_words && lexer.splits_word(best, self.text) => None,
            (None, Some(entry)) if may_be_empty && !lexer.entry(entry).changes.is_empty() => {
                Some(Match { end: place.at, entry })
            }
            _ => best,
        })
    }

    /// Returns the place after a match at `place`, with the match's changes of mode made.
    fn after_match(&mut self, lexer: &Lexer, place: LexerPlace, found: Match) -> LexerPlace {
        let mut frame = place.frame;
        for change in &lexer.entry(found.entry).changes {
            let current_below = self.frames[frame as usize].below;
            let (name, below) = match change {
                ModeChange::Pop => {
                    frame = current_below.unwrap_or(0);
                    continue;
                }
                ModeChange::Push(name) => (name, Some(frame)),
                ModeChange::Switch(name) => (name, current_below),
            };
            frame = self.frames.len() as u32;
            let opening = place.at..found.end;
            let mode = lexer.mode_index(name);
            let hash_below = below.map(|below| self.frames[below as usize].stack_hash);
            let stack_hash = FxBuildHasher.hash_one((mode, hash_below));
            self.frames.push(ModeFrame { mode, below, stack_hash, opening, entry: found.entry });
        }
        let empty_matches = if found.end == place.at { place.empty_matches + 1 } else { 0 };
        LexerPlace { at: found.end, frame, empty_matches }
    }
}
