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
use super::implicit::{implicit_terminals, is_word, skips_white_space, spellings};
use super::mode::{DfaCache, EntryId, Match, Mode};
use super::pattern::{compile, too_slow};
use super::sink::{Sink, Stop};
use super::table::LexerTable;
use crate::base::{Meter, Result, Span};
use crate::grammar::spelling::is_word_char;
use crate::grammar::{Action, LexerKind, Lexicon, ModeChange, Pattern, Terminal, Token};

/// Longest match is quadratic if a token reads far ahead and then fails, again and again. Reading this many
/// bytes in vain is free for each token, and as much again is allowed for each byte of the input.
const FREE_OVERRUN: usize = 64;
/// The DFA reads about this many bytes in the time of one step of backtracking.
const BYTES_PER_BACKTRACK: usize = 256;

#[derive(Debug)]
pub(crate) struct Lexer {
    pub(super) modes: Vec<Mode>,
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
    keeps_words: bool,
    /// For each entry, whether it is a literal that ends in a letter.
    ends_in_letter: Vec<bool>,
    /// The bytes that may be read ahead in vain, beyond those that are free.
    max_overrun: usize,
}

/// What a lexer learns as it runs: a table for each mode. Each thread needs its own.
#[derive(Debug, Default)]
pub(crate) struct Cache(Vec<LexerTable>);

/// The mode that a lexer is in, and those that it will return to. The default is the state at the start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ModeStack {
    pub(super) current: usize,
    outer: Vec<usize>,
}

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
                    winners.add(entry, token, meter)?;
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
            modes,
            mode_names,
            entries,
            first_token,
        })
    }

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

    /// The bytes that may be read ahead in vain in all of `text`.
    #[inline]
    pub(super) fn allowed_overrun(&self, text: &str) -> usize {
        self.max_overrun.saturating_add(FREE_OVERRUN.saturating_mul(text.len()))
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
        let tables = self.tables(cache);
        let keeps_words = self.keeps_words_of(text);
        let mut overrun_left = self.allowed_overrun(text);
        let mut modes = ModeStack::default();
        let mut streak = EmptyStreak::default();
        let mut at = 0;
        // Where the current terminal began. That is before `at` only after a token with the action `More`.
        let mut begin = 0;

        while let Some(&byte) = text.as_bytes().get(at) {
            let mode = &self.modes[modes.current];
            let table = &mut tables[modes.current];

            // Find the winner, by the table if the DFA alone decides.
            let dfa_decides = !self.has_priorities
                && !mode.backtracking.iter().any(|(_, matcher)| matcher.may_begin_with(byte));
            let quick = if dfa_decides { table.longest(mode, text.as_bytes(), at) } else { None };
            let cache = &mut table.cache;
            let best = match quick {
                Some(_) => quick,
                None if self.has_priorities => self.candidates(mode, cache, text, at)?.first().copied(),
                None => self.longest(mode, cache, text, at, &mut overrun_left, meter)?,
            };
            let best = best.or_else(|| self.empty_match(&modes, at, &mut streak));
            let mut winner = match best {
                Some(winner) if !(keeps_words && self.splits_word(winner, text)) => winner,
                _ => return Ok(Some(Stop { span: unknown_word(text, at), term: None })),
            };

            if let Action::Emit(term) = self.entry(winner.entry).action
                && !sink.push(term, begin..winner.end)?
            {
                match self.second_choice(mode, cache, text, begin..at, sink)? {
                    Some(other) => winner = other,
                    None => return Ok(Some(Stop { span: begin..winner.end, term: Some(term) })),
                }
            }

            let token = self.entry(winner.entry);
            self.change_modes(&mut modes, token);
            at = winner.end;
            if token.action != Action::More {
                begin = at;
            }
        }
        if begin < at || text.is_empty() {
            return self.finish(begin..at, modes, sink);
        }
        Ok(None)
    }

    /// The empty match at `at`, if there is one and the lexer gets somewhere by it.
    #[cold]
    fn empty_match(&self, modes: &ModeStack, at: usize, streak: &mut EmptyStreak) -> Option<Match> {
        let entry = self.empty_winners[modes.current].inside?;
        let gets_on = !self.entry(entry).changes.is_empty() && streak.extend(at, modes.outer.len());
        gets_on.then_some(Match { end: at, entry })
    }

    /// Ends a text that is empty, or that ends in the middle of a terminal, whose text so far is `begun`.
    /// Only then does ANTLR look for a token at the end of the input.
    #[cold]
    fn finish(
        &self,
        begun: Range<usize>,
        mut modes: ModeStack,
        sink: &mut impl Sink,
    ) -> Result<Option<Stop>> {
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

    /// The table of each mode, which the first call makes.
    #[inline]
    pub(super) fn tables<'a>(&self, cache: &'a mut Cache) -> &'a mut [LexerTable] {
        if cache.0.is_empty() {
            cache.0.extend(self.modes.iter().map(LexerTable::new));
        }
        &mut cache.0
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

    /// The entry that wins on `word` and takes all of it, in the mode with this index.
    pub(super) fn winner(&self, mode: usize, word: &str, cache: &mut Cache) -> Result<Option<EntryId>> {
        if word.is_empty() {
            return Ok(None);
        }
        let cache = &mut self.tables(cache)[mode].cache;
        Ok(match self.candidates(&self.modes[mode], cache, word, 0)?.first() {
            Some(best) if best.end == word.len() => Some(best.entry),
            _ => None,
        })
    }

    /// The match that [`scan`](Self::scan) takes at `at`, in the mode with this index, unless it is empty.
    pub(super) fn best_match(
        &self,
        mode: usize,
        cache: &mut Cache,
        text: &str,
        at: usize,
        overrun_left: &mut usize,
        meter: &Meter,
    ) -> Result<Option<Match>> {
        let table = &mut self.tables(cache)[mode];
        let mode = &self.modes[mode];
        if self.has_priorities {
            return Ok(self.candidates(mode, &mut table.cache, text, at)?.first().copied());
        }
        let byte = text.as_bytes()[at];
        if !mode.backtracking.iter().any(|(_, matcher)| matcher.may_begin_with(byte))
            && let Some(found) = table.longest(mode, text.as_bytes(), at)
        {
            return Ok(Some(found));
        }
        self.longest(mode, &mut table.cache, text, at, overrun_left, meter)
    }

    /// The longest match at `at` that is not empty, found without the table.
    #[inline(never)]
    fn longest(
        &self,
        mode: &Mode,
        cache: &mut DfaCache,
        text: &str,
        at: usize,
        overrun_left: &mut usize,
        meter: &Meter,
    ) -> Result<Option<Match>> {
        let (mut best, read) = mode.longest(cache, text.as_bytes(), at);
        let overrun = best.map_or(0, |best| read - best.end);
        if overrun > FREE_OVERRUN {
            *overrun_left = overrun_left.checked_sub(overrun).ok_or_else(too_slow)?;
            meter.time()?;
        }
        for (entry, matcher) in &mode.backtracking {
            if !matcher.may_begin_with(text.as_bytes()[at]) {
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
        Ok(best.filter(|best| best.end > at).map(|best| best.within(text)))
    }

    /// Every entry's match at `at` that is not empty, the best first.
    pub(super) fn candidates(
        &self,
        mode: &Mode,
        cache: &mut DfaCache,
        text: &str,
        at: usize,
    ) -> Result<Vec<Match>> {
        let mut matches = mode.all(cache, text.as_bytes(), at);
        for (entry, matcher) in &mode.backtracking {
            if matcher.may_begin_with(text.as_bytes()[at])
                && let Some(end) = matcher.reach(text, at)?
            {
                matches.push(Match { end, entry: *entry });
            }
        }
        matches.retain(|found| found.end > at);
        matches.sort_by_key(|found| {
            (Reverse(self.entry(found.entry).priority), Reverse(found.end), found.entry)
        });
        for found in &mut matches {
            *found = found.within(text);
        }
        Ok(matches)
    }

    /// After the sink has refused the best match, a contextual lexer offers it the others in turn.
    /// `begun` is the text that `More` tokens have already given to this terminal.
    #[cold]
    fn second_choice(
        &self,
        mode: &Mode,
        cache: &mut DfaCache,
        text: &str,
        begun: Range<usize>,
        sink: &mut impl Sink,
    ) -> Result<Option<Match>> {
        if !self.is_contextual {
            return Ok(None);
        }
        for found in self.candidates(mode, cache, text, begun.end)?.into_iter().skip(1) {
            let is_taken = match self.entry(found.entry).action {
                Action::Emit(term) => sink.push(term, begun.start..found.end)?,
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

/// The word at `at`, or the single character there if no word begins.
pub(super) fn unknown_word(text: &str, at: usize) -> Range<usize> {
    let rest = &text[at..];
    let word_length = rest.len() - rest.trim_start_matches(is_word_char).len();
    let char_length = rest.chars().next().map_or(0, char::len_utf8);
    at..at + word_length.max(char_length)
}
