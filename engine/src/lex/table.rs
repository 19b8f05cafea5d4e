//! Fills in the [rows](super::rows) of a mode from its lazy DFA, as the input meets them.
//!
//! The DFA reports a match one byte late, and behind two indirections. A row says at once where a token
//! ends and which entry wins. For the tokens `if` and `[a-z]+`, after lexing `if x`:
//!
//! ```text
//! row  after   winner   'i'  'f'  'x'  ' '
//!  0   ε       none      1    ?    3    …
//!  1   i       name      ?    2    ?    ?       ? is UNKNOWN: ask the DFA, and write the answer down
//!  2   if      `if`      ?    ?    ?   STOP
//!  3   x       name      ?    ?    ?    ?
//! ```
//!
//! The table answers only if the token ends in the row at which it stops. Anything else, such as backing
//! up to a shorter match, is left to [`Mode::longest`].

use std::borrow::Cow;
use std::sync::Arc;

use regex_automata::hybrid::LazyStateID;
use rustc_hash::FxHashMap;

use super::finished::{FinishedMode, RowMatch};
use super::mode::{DfaCache, EntryId, Match, Mode};
use super::rows::{
    FIRST_CLASS, GENERAL, NO_WINNER, OUTCOME, ROW_VIEW, STOP, STOP_AND_LOOK, TokenRows, UNKNOWN, WINNER,
};

/// A row takes at most 1 KiB, and mostly a quarter of that.
const MAX_ROWS: usize = 8192;

/// Minimizing an automaton is given up after this many passes over its rows.
const MAX_MOORE_ROUNDS: usize = 32;

#[derive(Debug)]
pub(super) struct LexerTable {
    pub(super) cache: DfaCache,
    /// These are empty if the table cannot serve.
    pub(super) rows: TokenRows,
    /// One byte of each class.
    bytes: Vec<u8>,
    /// The DFA's state for each row.
    states: Vec<LazyStateID>,
    /// The offset of the row of each DFA state that has been met, or `STOP`.
    offsets: FxHashMap<LazyStateID, i32>,
    outcomes: Arc<[EntryOutcome]>,
}

/// What the rows in which an entry wins need to know of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct EntryOutcome {
    /// Their cell `OUTCOME`.
    pub(super) cell: i32,
    /// Whether the entry may fail because a letter follows it.
    pub(super) needs_word_end: bool,
}

/// Whether a byte is a letter, or a part of a character that may be one.
fn may_be_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

impl LexerTable {
    pub(super) fn new(mode: &Mode, outcomes: &Arc<[EntryOutcome]>) -> Self {
        // The DFA's classes are split wherever `STOP_AND_LOOK` may tell their bytes apart.
        let mut classes = [0; 256];
        let mut bytes = Vec::new();
        let mut class_traits = None;
        for byte in 0..=u8::MAX {
            let traits = Some((mode.class_of(byte), may_be_letter(byte), mode.may_backtrack_on(byte)));
            if traits != class_traits {
                class_traits = traits;
                bytes.push(byte);
            }
            classes[usize::from(byte)] = (bytes.len() - 1) as u8;
        }
        let mut table = Self {
            cache: mode.cache(),
            rows: TokenRows { classes, cells: Cow::default() },
            bytes,
            states: Vec::new(),
            offsets: FxHashMap::default(),
            outcomes: Arc::clone(outcomes),
        };
        // Where a match depends on the next byte, a row has no single winner.
        if !mode.looks_ahead() {
            let state = mode.start(&mut table.cache);
            table.add_row(state, None);
            for (class, &byte) in table.bytes.iter().enumerate() {
                if mode.may_backtrack_on(byte) {
                    table.rows.cells.to_mut()[FIRST_CLASS + class] = STOP_AND_LOOK;
                }
            }
        }
        table
    }

    fn width(&self) -> usize {
        FIRST_CLASS + self.bytes.len()
    }

    /// The DFA's longest match at `at`, or `None` if the table cannot tell.
    pub(super) fn longest(&mut self, mode: &Mode, text: &[u8], mut at: usize) -> Option<Match> {
        let mut offset = 0;
        loop {
            let end = self.rows.run_from(offset, text, at)?;
            if end.cell != UNKNOWN {
                return end.found();
            }
            offset = end.offset;
            at = end.at;
            self.learn(mode, offset, text[at])?;
        }
    }

    /// Fills in every cell. Returns `None` if the table cannot serve for all tokens of the mode.
    pub(super) fn finish(mut self, mode: &Mode) -> Option<FinishedMode> {
        if mode.looks_ahead() || !mode.backtracking.is_empty() {
            return None;
        }
        let mut matches = Vec::new();
        let mut row = 0;
        while let Some(&state) = self.states.get(row) {
            matches.push(mode.matches_at(&mut self.cache, state).collect());
            for class in 0..self.bytes.len() {
                self.learn(mode, row * self.width(), self.bytes[class])?;
            }
            row += 1;
        }
        Some(self.minimized(&matches))
    }

    /// Returns the finished mode, in which rows that no text tells apart are one. `matches` has the entries
    /// that match in each row.
    ///
    /// The DFA has two states wherever one of them reports the match before it. Joining those lets a name or a
    /// number loop in one row from its first byte on. This is Moore's algorithm: rows begin in blocks by their
    /// matches, and a block is split for as long as the cells of its rows lead to different blocks.
    fn minimized(&self, matches: &[Vec<EntryId>]) -> FinishedMode {
        let width = self.width();
        let rows: Vec<&[i32]> = self.rows.cells.chunks(width).take(matches.len()).collect();
        // A row with each offset replaced by that of its block. The start row is alone: no token ends there.
        let renamed = |row: &[i32], blocks: &[usize]| -> Vec<i32> {
            let rename =
                |&cell: &i32| usize::try_from(cell).map_or(cell, |old| (blocks[old / width] * width) as i32);
            row[..FIRST_CLASS].iter().copied().chain(row[FIRST_CLASS..].iter().map(rename)).collect()
        };
        let mut blocks = numbered(matches.iter().enumerate().map(|(row, entries)| (row == 0, entries)));
        for round in 1.. {
            let finer = numbered(rows.iter().zip(&blocks).map(|(row, block)| (block, renamed(row, &blocks))));
            if finer == blocks {
                break;
            }
            // A count such as `a{1000}` takes a round for each repeat. Then every row stays on its own.
            blocks = if round < MAX_MOORE_ROUNDS { finer } else { (0..rows.len()).collect() };
        }

        let mut cells = Vec::new();
        let mut row_matches = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            // Blocks are numbered in the order of their first rows.
            if blocks[index] * width == cells.len() {
                let offset = cells.len() as i32;
                row_matches.extend(matches[index].iter().map(|&entry| RowMatch { offset, entry }));
                cells.extend(renamed(row, &blocks));
            }
        }
        cells.resize(cells.len() - width + ROW_VIEW, STOP);
        FinishedMode {
            rows: TokenRows { classes: self.rows.classes, cells: cells.into() },
            matches: row_matches,
        }
    }

    /// Fills in one cell. If there is no room, it switches the table off for good and returns `None`.
    #[cold]
    fn learn(&mut self, mode: &Mode, offset: usize, byte: u8) -> Option<()> {
        let Some(mut next) = self.row_after(mode, self.states[offset / self.width()], byte) else {
            self.rows.cells = Cow::default();
            return None;
        };
        let winner = usize::try_from(self.rows.cells[offset + WINNER]);
        if next == STOP
            && may_be_letter(byte)
            && winner.is_ok_and(|winner| self.outcomes[winner].needs_word_end)
        {
            next = STOP_AND_LOOK;
        }
        let class = usize::from(self.rows.classes[usize::from(byte)]);
        self.rows.cells.to_mut()[offset + FIRST_CLASS + class] = next;
        Some(())
    }

    /// The row after a byte. `None` if the table is full, or if the DFA has forgotten its states.
    fn row_after(&mut self, mode: &Mode, from: LazyStateID, byte: u8) -> Option<i32> {
        if !self.cache.is_whole() {
            return None;
        }
        let state = mode.step(&mut self.cache, from, byte);
        if !self.cache.is_whole() {
            return None;
        }
        if let Some(&offset) = self.offsets.get(&state) {
            return Some(offset);
        }

        let cache = &mut self.cache;
        let winner = mode.matches_at(cache, state).min();
        // A state that only reports the match before it leads nowhere.
        let is_late_report = state.is_match()
            && winner.is_none()
            && mode.bytes().all(|next| cache.is_whole() && mode.step(cache, state, next).is_dead());
        let offset = if state.is_dead() || is_late_report { STOP } else { self.add_row(state, winner) };
        self.offsets.insert(state, offset);
        if self.cache.is_whole() && self.states.len() <= MAX_ROWS { Some(offset) } else { None }
    }

    /// Adds the row of a state, in which `winner` wins, and returns its offset.
    fn add_row(&mut self, state: LazyStateID, winner: Option<EntryId>) -> i32 {
        let offset = self.states.len() * self.width();
        self.states.push(state);
        let cells = self.rows.cells.to_mut();
        cells.resize(offset + ROW_VIEW, UNKNOWN);
        cells[offset + WINNER] = winner.map_or(NO_WINNER, |entry| entry as i32);
        cells[offset + OUTCOME] = winner.map_or(GENERAL, |entry| self.outcomes[entry as usize].cell);
        offset as i32
    }
}

/// Numbers some keys from 0, in the order in which they first come. Equal keys get the same number.
fn numbered<Key: Eq + std::hash::Hash>(keys: impl Iterator<Item = Key>) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    let number_of = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    keys.map(number_of).collect()
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::{EntryOutcome, GENERAL, LexerTable, Match, Mode};
    use crate::base::Budget;
    use crate::grammar::Pattern;
    use crate::lex::pattern::compile;
    use crate::lex::read_ahead::ReadAhead;

    fn joined(parts: &[&str], count: usize, rng: &mut ChaCha8Rng) -> String {
        (0..count).map(|_| *parts.choose(rng).unwrap()).collect()
    }

    #[test]
    fn the_table_finds_the_longest_match_or_leaves_it_to_the_automaton() {
        const PARTS: [&str; 10] = ["a", "b", "é", "ab", "a+", "[ab]*", "(ab)+", "[^a]", "b?", "(a|bé)*"];
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let meter = Budget::new().start();
        let mut answered = 0;
        let mut passed_on = 0;
        for length in [1, 7, 63, 64, 65, 255, 256, 257].repeat(20) {
            let regexes: Vec<String> =
                (0..4).map(|_| joined(&PARTS, rng.random_range(1..4), &mut rng)).collect();
            let text = joined(&["a", "a", "b", "é"], length, &mut rng);
            let patterns =
                regexes.iter().map(|regex| compile(&Pattern::Regex(regex.clone()), &meter).unwrap());
            let mode = Mode::new((0..).zip(patterns).collect(), &meter).unwrap();
            let outcomes = [EntryOutcome { cell: GENERAL, needs_word_end: false }; 4].into();
            let mut table = LexerTable::new(&mode, &outcomes);
            let finished = LexerTable::new(&mode, &outcomes).finish(&mode).unwrap();
            let mut cache = mode.cache();
            let mut lazy_notes = ReadAhead::unlimited();
            let mut finished_notes = ReadAhead::unlimited();
            for (at, _) in text.char_indices() {
                let sorted = |mut matches: Vec<Match>| {
                    matches.retain(|found| found.end > at);
                    matches.sort_by_key(|found| found.entry);
                    matches
                };
                let bytes = text.as_bytes();
                let all = sorted(mode.all(&mut cache, bytes, ReadAhead::unlimited().run(0, at)));
                let all_lazy = sorted(mode.all(&mut cache, bytes, lazy_notes.run(0, at)));
                let all_finished = sorted(finished.all(bytes, finished_notes.run(0, at)));
                assert_eq!(all_lazy, all, "{regexes:?} at {at} of {text}");
                assert_eq!(all_finished, all, "{regexes:?} at {at} of {text}");

                let Some(quick) = table.longest(&mode, text.as_bytes(), at) else {
                    passed_on += 1;
                    continue;
                };
                let (expected, _) = mode.longest(&mut cache, text.as_bytes(), at);
                assert_eq!(Some(quick), expected, "{regexes:?} at {at} of {text}");
                answered += 1;
            }
        }
        assert!(answered > passed_on && passed_on > 0, "{answered} answered, {passed_on} passed on");
    }
}
