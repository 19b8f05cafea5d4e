//! Makes a lexer by compiling a grammar's patterns, and matches with those. A generated parser needs none of
//! this, unless it has patterns that no table can hold.

use indexmap::IndexSet;

use super::empty::EmptyWinners;
use super::entry::{EntryId, Match};
use super::finished::FinishedMode;
use super::implicit::{implicit_terminals, is_word, skips_white_space, spellings};
use super::lexer::{Cache, Lexer, ModeAutomata};
use super::mode::{DfaCache, Mode};
use super::pattern::compile;
use super::read_ahead::ReadAhead;
use super::rows::{GENERAL, SKIP};
use super::simulation::Simulation;
use super::table::{EntryOutcome, LexerTable};
use crate::base::{Meter, Result, Span};
use crate::grammar::{Action, LexerKind, Lexicon, Pattern, Terminal, Token};

/// The DFA reads about this many bytes in the time of one step of backtracking.
const BYTES_PER_BACKTRACK: usize = 256;

impl Lexer {
    pub(super) fn new(terminals: &[Terminal], lexicon: &Lexicon, meter: &Meter) -> Result<Self> {
        let mut entries = self_matching_entries(terminals, lexicon);
        let first_token = entries.len();
        entries.extend(lexicon.tokens.iter().cloned());
        if skips_white_space(lexicon) {
            entries.push(Token::new(Pattern::Regex(r"\s".to_owned()), Action::Skip, Span::default()));
        }

        let mut mode_names = IndexSet::from([String::new()]);
        mode_names.extend(entries.iter().map(|token| token.mode.clone()));
        let mut modes = Vec::new();
        let mut empty_winners = Vec::new();
        for name in &mode_names {
            let mut winners = EmptyWinners::default();
            let mut patterns = Vec::new();
            for (entry, token) in (0..).zip(&entries) {
                if token.mode == *name {
                    patterns.push((entry, compile(&token.pattern, meter)?));
                    note_empty_match(&mut winners, entry, token, meter)?;
                }
            }
            modes.push(Mode::new(patterns, meter)?);
            empty_winners.push(winners);
        }

        let literals = || entries.iter().map(|token| token.pattern.literal().unwrap_or(""));
        let is_antlr_more =
            |token: &Token| token.action == Action::More && matches!(token.pattern, Pattern::Antlr(_));
        Ok(Self {
            keeps_words: lexicon.lexer_kind == LexerKind::Words && literals().any(is_word),
            ends_in_letter: literals().map(|text| text.ends_with(char::is_alphabetic)).collect(),
            is_contextual: lexicon.lexer_kind.asks_parser(),
            has_priorities: entries.iter().any(|token| token.priority != 0),
            max_overrun: meter.max_backtracking().saturating_mul(BYTES_PER_BACKTRACK),
            may_end_unfinished: entries.iter().any(is_antlr_more),
            empty_winners,
            automata: ModeAutomata::Lazy(modes),
            mode_names,
            entries,
            first_token,
        })
    }

    /// The compiled patterns of each mode. Only a lexer that was made by [`new`](Self::new) may be asked.
    pub(super) fn modes(&self) -> &[Mode] {
        match &self.automata {
            ModeAutomata::Lazy(modes) => modes,
            ModeAutomata::Finished(_) => unreachable!("a finished lexer is used only to lex"),
        }
    }

    /// The table of each mode, which the first call makes.
    #[inline]
    pub(super) fn tables<'a>(&self, cache: &'a mut Cache) -> &'a mut [LexerTable] {
        if cache.tables.is_empty() {
            cache.tables = self.new_tables();
        }
        &mut cache.tables
    }

    fn new_tables(&self) -> Vec<LexerTable> {
        let mut outcomes = Vec::new();
        for (entry, token) in (0..).zip(&self.entries) {
            let cell = match token.action {
                _ if !token.changes.is_empty() => GENERAL,
                Action::Emit(term) => term.raw() as i32,
                Action::Skip => SKIP,
                Action::More => GENERAL,
            };
            outcomes.push(EntryOutcome { cell, needs_word_end: self.needs_word_end(entry) });
        }
        let outcomes = outcomes.into();
        self.modes().iter().map(|mode| LexerTable::new(mode, &outcomes)).collect()
    }

    /// Works out the whole automaton of each mode. Returns `None` if some pattern is not in its mode's
    /// automaton or looks ahead, or if an automaton is too large.
    pub(super) fn finished_modes(&self) -> Option<Vec<FinishedMode>> {
        self.new_tables().into_iter().zip(self.modes()).map(|(table, mode)| table.finish(mode)).collect()
    }

    /// The entry that wins on `word` and takes all of it, in the mode with this index.
    pub(super) fn winner(&self, mode: usize, word: &str, cache: &mut Cache) -> Result<Option<EntryId>> {
        if word.is_empty() {
            return Ok(None);
        }
        Ok(match self.candidates(mode, cache, word, 0)?.first() {
            Some(best) if best.end == word.len() => Some(best.entry),
            _ => None,
        })
    }

    /// The longest match of a compiled mode at `at`, which may be empty.
    pub(super) fn longest_compiled(
        &self,
        mode: usize,
        cache: &mut Cache,
        text: &str,
        at: usize,
        read_ahead: &mut ReadAhead,
        meter: &Meter,
    ) -> Result<Option<Match>> {
        let table = &mut self.tables(cache)[mode];
        let mode = &self.modes()[mode];
        let byte = text.as_bytes()[at];
        if !mode.may_backtrack_on(byte)
            && let Some(found) = table.longest(mode, text.as_bytes(), at)
        {
            return Ok(Some(found));
        }

        let (mut best, read) = mode.longest(&mut table.cache, text.as_bytes(), at);
        read_ahead.pay_for_overrun(best, read, meter)?;
        for (entry, matcher) in &mode.backtracking {
            if !matcher.may_begin_with(byte) {
                continue;
            }
            meter.time()?;
            if let Some(end) = matcher.reach(text, at)? {
                let found = Match { end, entry: *entry };
                if best.is_none_or(|best| found.beats(best)) {
                    best = Some(found);
                }
            }
        }
        Ok(best)
    }

    /// Does what [`candidates_in_text`](Self::candidates_in_text) does, in a compiled mode.
    pub(super) fn compiled_candidates(
        &self,
        mode: usize,
        cache: &mut DfaCache,
        text: &str,
        at: usize,
        read_ahead: &mut ReadAhead,
    ) -> Result<Vec<Match>> {
        let run = read_ahead.run(mode, at);
        let mode = &self.modes()[mode];
        let mut matches = mode.all(cache, text.as_bytes(), run);
        for (entry, matcher) in &mode.backtracking {
            if matcher.may_begin_with(text.as_bytes()[at])
                && let Some(end) = matcher.reach(text, at)?
            {
                // Such a pattern leaves no notes, and its match may not be taken.
                read_ahead.pay(end - at)?;
                matches.push(Match { end, entry: *entry });
            }
        }
        Ok(self.ranked(matches, text, at))
    }
}

/// Notes the next entry of a mode, if it can match no text.
fn note_empty_match(winners: &mut EmptyWinners, entry: EntryId, token: &Token, meter: &Meter) -> Result<()> {
    let Pattern::Antlr(regex) = &token.pattern else { return Ok(()) };
    let beginning = Simulation::new(regex, meter)?.beginning()?;
    if beginning.matches_empty {
        winners.inside.get_or_insert(entry);
    }
    if beginning.matches_end {
        winners.takes_end.get_or_insert(entry);
    }
    Ok(())
}

/// An entry for each terminal that no token emits. Such a terminal matches its own name.
fn self_matching_entries(terminals: &[Terminal], lexicon: &Lexicon) -> Vec<Token> {
    let mut entries = Vec::new();
    for term in implicit_terminals(terminals, lexicon) {
        for text in spellings(&terminals[term.index()]) {
            entries.push(Token::new(Pattern::Literal(text), Action::Emit(term), Span::default()));
        }
    }
    entries
}
