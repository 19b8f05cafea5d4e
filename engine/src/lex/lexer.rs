//! The lexer that a grammar's literals and tokens define.
//!
//! Its *entries* are, in this order: the terminals that match their own names, the grammar's tokens, and
//! white space if that is skipped by default. At each place the match of the highest priority wins, then
//! the longest, then the earliest entry. With `'if'` and `NAME = /[a-z]+/`, the text `if iffy` is
//! `'if' NAME`: the literal wins the tie, and the name wins by length.
//!
//! A contextual lexer goes down that order until the sink takes a terminal.

use std::cmp::Reverse;
use std::ops::Range;

use indexmap::IndexSet;

use super::empty::{EmptyStreak, EmptyWinners};
use super::entry::{EntryId, Match};
use super::finished::FinishedMode;
use super::read_ahead::ReadAhead;
use super::rows::{Handover, TokenRows};
use super::sink::{Sink, Stop};
use crate::base::{Meter, Result};
use crate::grammar::spelling::is_word_char;
use crate::grammar::{Action, ModeChange, Token};

#[derive(Debug)]
pub(crate) struct Lexer {
    pub(super) automata: ModeAutomata,
    /// The name of each mode. The first mode has the empty name.
    pub(super) mode_names: IndexSet<String>,
    pub(super) entries: Vec<Token>,
    /// The index of the entry of the grammar's first token.
    pub(super) first_token: usize,
    pub(super) is_contextual: bool,
    pub(super) has_priorities: bool,
    /// For each mode, the entries that win where no other matches.
    pub(super) empty_winners: Vec<EmptyWinners>,
    /// Whether the text may end after a token with the action `More`, whose text is then dropped.
    pub(super) may_end_unfinished: bool,
    /// Whether some literal is a word, so that the words of an input are not split into literals.
    pub(super) keeps_words: bool,
    /// For each entry, whether it is a literal that ends in a letter.
    pub(super) ends_in_letter: Vec<bool>,
    /// The bytes that may be read ahead in vain, beyond those that are free.
    pub(super) max_overrun: usize,
}

/// What matches the entries of each mode.
#[derive(Debug)]
pub(super) enum ModeAutomata {
    /// Compiled patterns, whose rows are worked out as the input needs them.
    #[cfg(feature = "regex")]
    Lazy(Vec<super::mode::Mode>),
    Finished(Vec<FinishedMode>),
}

/// What a lexer learns as it runs: a table for each mode. Each thread needs its own.
#[derive(Debug, Default)]
pub(crate) struct Cache {
    #[cfg(feature = "regex")]
    pub(super) tables: Vec<super::table::LexerTable>,
}

/// The mode that a lexer is in, and those that it will return to. The default is the state at the start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ModeStack {
    pub(super) current: usize,
    pub(super) outer: Vec<usize>,
}

/// How far the lexer has come in one text.
struct LexerProgress<'a> {
    text: &'a str,
    meter: &'a Meter,
    at: usize,
    /// Where the current terminal began. That is before `at` only after a token with the action `More`.
    begin: usize,
    modes: ModeStack,
    streak: EmptyStreak,
    read_ahead: ReadAhead,
    /// Whether the words of the text are kept whole. It is found out when a word is first about to be split.
    keeps_words: Option<bool>,
}

impl Lexer {
    pub(super) fn entry(&self, entry: EntryId) -> &Token {
        &self.entries[entry as usize]
    }

    /// Whether an entry fails where a letter follows it, in a text that has white space between its words.
    pub(super) fn needs_word_end(&self, entry: EntryId) -> bool {
        self.keeps_words && self.ends_in_letter[entry as usize]
    }

    /// Whether the words of `text` are kept whole.
    #[inline]
    pub(super) fn keeps_words_of(&self, text: &str) -> bool {
        // An input without white space, such as `id+id`, can only be meant to be split.
        self.keeps_words && text.trim().contains(char::is_whitespace)
    }

    /// Hands the terminals of `text` to `sink`. Returns where that stopped, or `None` at the end of the text.
    #[inline]
    pub(super) fn scan(
        &self,
        text: &str,
        cache: &mut Cache,
        sink: &mut impl Sink,
        meter: &Meter,
    ) -> Result<Option<Stop>> {
        let mut progress = LexerProgress {
            text,
            meter,
            at: 0,
            begin: 0,
            modes: ModeStack::default(),
            streak: EmptyStreak::default(),
            read_ahead: ReadAhead::new(self.max_overrun, text),
            keeps_words: None,
        };
        while progress.at < text.len() {
            // The rows take as many tokens as they can, and the general step takes the one after those.
            let mut handover = Handover { at: progress.at, refused: None };
            if !self.lists_matches(progress.at, &progress.read_ahead) && progress.begin == progress.at {
                handover =
                    self.rows(progress.modes.current, cache).scan(text.as_bytes(), progress.at, sink)?;
                if handover.at == text.len() {
                    return Ok(None);
                }
                progress.at = handover.at;
                progress.begin = handover.at;
            }
            if let Some(stop) = self.step(&mut progress, handover.refused, cache, sink)? {
                return Ok(Some(stop));
            }
        }
        if progress.begin < progress.at || text.is_empty() {
            return self.finish(progress.begin..progress.at, progress.modes, sink);
        }
        Ok(None)
    }

    /// Whether the best match at `at` is found by listing all of them. That is slower than taking the longest,
    /// but it uses the notes.
    #[inline]
    fn lists_matches(&self, at: usize, read_ahead: &ReadAhead) -> bool {
        self.has_priorities || read_ahead.is_refused(at)
    }

    /// The rows of the mode with this index, as far as they are known.
    #[inline]
    fn rows<'a>(&'a self, mode: usize, cache: &'a mut Cache) -> &'a TokenRows {
        match &self.automata {
            #[cfg(feature = "regex")]
            ModeAutomata::Lazy(_) => &self.tables(cache)[mode].rows,
            ModeAutomata::Finished(modes) => &modes[mode].rows,
        }
    }

    /// Takes one match of any kind, or says why not. `refused` is the best match, if the sink has refused it.
    #[inline(never)]
    fn step(
        &self,
        progress: &mut LexerProgress,
        refused: Option<Match>,
        cache: &mut Cache,
        sink: &mut dyn Sink,
    ) -> Result<Option<Stop>> {
        let LexerProgress { text, at, begin, .. } = *progress;
        let best = match refused {
            Some(_) => refused,
            None => self.next_match(progress, cache)?,
        };
        let Some(mut winner) = best else {
            return Ok(Some(Stop { span: unknown_word(text, at), term: None }));
        };
        if let Action::Emit(term) = self.entry(winner.entry).action
            && (refused.is_some() || !sink.push(term, begin..winner.end)?)
        {
            match self.second_choice(progress, winner, cache, sink)? {
                Some(other) => winner = other,
                None => return Ok(Some(Stop { span: begin..winner.end, term: Some(term) })),
            }
        }

        let token = self.entry(winner.entry);
        self.change_modes(&mut progress.modes, token);
        progress.at = winner.end;
        if token.action != Action::More {
            progress.begin = winner.end;
        }
        Ok(None)
    }

    /// The match that wins next, unless it would split a word.
    fn next_match(&self, progress: &mut LexerProgress, cache: &mut Cache) -> Result<Option<Match>> {
        let LexerProgress { text, at, meter, .. } = *progress;
        let best =
            self.best_match(progress.modes.current, cache, text, at, &mut progress.read_ahead, meter)?;
        let Some(winner) = best.or_else(|| self.empty_match(&progress.modes, at, &mut progress.streak))
        else {
            return Ok(None);
        };
        if self.splits_word(winner, text)
            && *progress.keeps_words.get_or_insert_with(|| self.keeps_words_of(text))
        {
            return Ok(None);
        }
        Ok(Some(winner))
    }

    /// The empty match at `at`, if there is one and the lexer gets somewhere by it.
    #[cold]
    pub(super) fn empty_match(
        &self,
        modes: &ModeStack,
        at: usize,
        streak: &mut EmptyStreak,
    ) -> Option<Match> {
        let entry = self.empty_winners[modes.current].inside?;
        let gets_on = !self.entry(entry).changes.is_empty() && streak.extend(at, modes.outer.len());
        gets_on.then_some(Match { end: at, entry })
    }

    /// Ends a text that is empty, or that ends in the middle of a terminal, whose text so far is `begun`.
    /// Only then does ANTLR look for a token at the end of the input.
    #[cold]
    fn finish(&self, begun: Range<usize>, mut modes: ModeStack, sink: &mut dyn Sink) -> Result<Option<Stop>> {
        let mut streak = EmptyStreak::default();
        while let Some(entry) = self.empty_winners[modes.current].at_end() {
            let token = self.entry(entry);
            match token.action {
                Action::Emit(term) if !sink.push(term, begun.clone())? => {
                    return Ok(Some(Stop { span: begun, term: Some(term) }));
                }
                Action::Emit(_) | Action::Skip => return Ok(None),
                Action::More if streak.extend(begun.end, modes.outer.len()) => {
                    self.change_modes(&mut modes, token)
                }
                Action::More => return Ok(Some(Stop { span: begun, term: None })),
            }
        }
        if begun.is_empty() || self.may_end_unfinished {
            return Ok(None);
        }
        Ok(Some(Stop { span: begun, term: None }))
    }

    /// Makes the changes of mode that follow a match of `token`.
    #[inline(always)]
    pub(super) fn change_modes(&self, modes: &mut ModeStack, token: &Token) {
        for change in &token.changes {
            match change {
                ModeChange::Push(name) => {
                    modes.outer.push(modes.current);
                    modes.current = self.mode_index(name);
                }
                ModeChange::Pop => modes.current = modes.outer.pop().unwrap_or(0),
                ModeChange::Switch(name) => modes.current = self.mode_index(name),
            }
        }
    }

    pub(super) fn mode_index(&self, name: &str) -> usize {
        self.mode_names.get_index_of(name).unwrap_or(0)
    }

    /// The match that [`scan`](Self::scan) takes at `at`, in the mode with this index, unless it is empty.
    pub(super) fn best_match(
        &self,
        mode: usize,
        cache: &mut Cache,
        text: &str,
        at: usize,
        read_ahead: &mut ReadAhead,
        meter: &Meter,
    ) -> Result<Option<Match>> {
        if self.lists_matches(at, read_ahead) {
            return Ok(self.candidates_in_text(mode, cache, text, at, read_ahead)?.first().copied());
        }
        let best = match &self.automata {
            #[cfg(feature = "regex")]
            ModeAutomata::Lazy(_) => self.longest_compiled(mode, cache, text, at, read_ahead, meter)?,
            ModeAutomata::Finished(modes) => {
                let (best, read) = modes[mode].longest(text.as_bytes(), at);
                read_ahead.pay_for_overrun(best, read, meter)?;
                best
            }
        };
        Ok(best.filter(|best| best.end > at).map(|best| best.within(text)))
    }

    /// Every entry's match at `at` that is not empty, the best first, in the mode with this index.
    pub(super) fn candidates(
        &self,
        mode: usize,
        cache: &mut Cache,
        text: &str,
        at: usize,
    ) -> Result<Vec<Match>> {
        self.candidates_in_text(mode, cache, text, at, &mut ReadAhead::unlimited())
    }

    /// Like [`candidates`](Self::candidates), for a caller that asks at many places of one text.
    pub(super) fn candidates_in_text(
        &self,
        mode: usize,
        cache: &mut Cache,
        text: &str,
        at: usize,
        read_ahead: &mut ReadAhead,
    ) -> Result<Vec<Match>> {
        read_ahead.forget_before(at);
        match &self.automata {
            #[cfg(feature = "regex")]
            ModeAutomata::Lazy(_) => {
                self.compiled_candidates(mode, &mut self.tables(cache)[mode].cache, text, at, read_ahead)
            }
            ModeAutomata::Finished(modes) => {
                let matches = modes[mode].all(text.as_bytes(), read_ahead.run(mode, at));
                Ok(self.ranked(matches, text, at))
            }
        }
    }

    /// Drops the empty ones of some matches at `at`, and puts the best first.
    pub(super) fn ranked(&self, mut matches: Vec<Match>, text: &str, at: usize) -> Vec<Match> {
        matches.retain(|found| found.end > at);
        matches.sort_by_key(|found| {
            (Reverse(self.entry(found.entry).priority), Reverse(found.end), found.entry)
        });
        for found in &mut matches {
            *found = found.within(text);
        }
        matches
    }

    /// Whether the match of `entry` takes all of `text`, which is not empty.
    pub(super) fn matches_whole(&self, entry: EntryId, mode: usize, text: &str, cache: &mut Cache) -> bool {
        // A pattern that is too slow to tell is taken not to match.
        let matches = self.candidates(mode, cache, text, 0).unwrap_or_default();
        matches.iter().any(|found| found.entry == entry && found.end == text.len())
    }

    /// After the sink has refused the best match, a contextual lexer offers it the others in turn.
    #[cold]
    fn second_choice(
        &self,
        progress: &mut LexerProgress,
        refused: Match,
        cache: &mut Cache,
        sink: &mut dyn Sink,
    ) -> Result<Option<Match>> {
        if !self.is_contextual {
            return Ok(None);
        }
        let LexerProgress { text, at, begin, .. } = *progress;
        progress.read_ahead.refuse(at, refused.end);
        let matches =
            self.candidates_in_text(progress.modes.current, cache, text, at, &mut progress.read_ahead)?;
        for found in matches.into_iter().skip(1) {
            let is_taken = match self.entry(found.entry).action {
                Action::Emit(term) => sink.push(term, begin..found.end)?,
                Action::Skip | Action::More => true,
            };
            if is_taken {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Whether a match is a literal that ends in the middle of a run of letters.
    #[inline(always)]
    pub(super) fn splits_word(&self, found: Match, text: &str) -> bool {
        self.ends_in_letter[found.entry as usize] && text[found.end..].starts_with(char::is_alphabetic)
    }
}

/// The word at `at`, or the single character there if no word begins.
pub(super) fn unknown_word(text: &str, at: usize) -> Range<usize> {
    let rest = &text[at..];
    let word_length = rest.len() - rest.trim_start_matches(is_word_char).len();
    let char_length = rest.chars().next().map_or(0, char::len_utf8);
    at..at + word_length.max(char_length)
}
