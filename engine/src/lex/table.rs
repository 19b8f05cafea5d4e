//! The fast path of the lexer: the lazy DFA's states, copied as they are met into full rows.
//!
//! The DFA tells of a match only one byte late, and behind two indirections. A row says at once where
//! a token ends and which entry wins, and a state that loops is run without waiting for each lookup.
//! Anything else, such as backing up to a shorter match, is left to [`Mode::longest`].

use regex_automata::hybrid::LazyStateID;
use rustc_hash::FxHashMap;

use super::mode::{Cache, EntryId, Mode};

/// Rows take 512 bytes each.
const MAX_ROWS: usize = 8192;
const START: u16 = 0;
/// No token goes on with this byte.
const STOP: u16 = u16::MAX;
const UNKNOWN: u16 = u16::MAX - 1;

#[derive(Debug)]
pub(super) struct Table {
    pub(super) cache: Cache,
    /// Empty if the table cannot serve.
    rows: Vec<[u16; 256]>,
    /// For each row, the entry that wins if the token ends there, and the DFA's state.
    states: Vec<(Option<EntryId>, LazyStateID)>,
    numbers: FxHashMap<LazyStateID, u16>,
}

impl Table {
    pub(super) fn new(mode: &Mode) -> Self {
        let mut table =
            Self { cache: mode.cache(), rows: Vec::new(), states: Vec::new(), numbers: FxHashMap::default() };
        if !mode.looks_ahead() {
            table.rows.push([UNKNOWN; 256]);
            table.states.push((None, mode.start(&mut table.cache)));
        }
        table
    }

    /// The end and the entry of the DFA's longest match at `at`, if that is all there is to read.
    #[inline(always)]
    pub(super) fn longest(&mut self, mode: &Mode, text: &[u8], mut at: usize) -> Option<(usize, EntryId)> {
        let mut state = START;
        loop {
            let (row, mut next) = (self.rows.get(usize::from(state))?, STOP);
            while let Some(&byte) = text.get(at) {
                next = row[usize::from(byte)];
                if next != state {
                    break;
                }
                (at, next) = (at + 1, STOP);
            }
            match next {
                STOP => return Some((at, self.states[usize::from(state)].0?)),
                UNKNOWN => self.learn(mode, state, text[at])?,
                _ => (at, state) = (at + 1, next),
            }
        }
    }

    #[cold]
    fn learn(&mut self, mode: &Mode, row: u16, byte: u8) -> Option<()> {
        let next = self.number(mode, self.states[usize::from(row)].1, byte);
        match next {
            Some(next) => self.rows[usize::from(row)][usize::from(byte)] = next,
            None => self.rows = Vec::new(),
        }
        next.map(drop)
    }

    /// The row after a byte. `None` if there is no room, here or in the DFA, which then forgets its states.
    fn number(&mut self, mode: &Mode, from: LazyStateID, byte: u8) -> Option<u16> {
        let cache = &mut self.cache;
        let state = cache.is_whole().then(|| mode.step(cache, from, byte)).filter(|_| cache.is_whole())?;
        if let Some(&number) = self.numbers.get(&state) {
            return Some(number);
        }
        let at_end = mode.step_to_end(cache, state);
        let winner = mode.matches(cache, at_end).min();
        // The state that only reports the match before it leads nowhere.
        let is_late_report = state.is_match()
            && winner.is_none()
            && mode.bytes().all(|next| cache.is_whole() && mode.step(cache, state, next).is_dead());
        let number = if state.is_dead() || is_late_report { STOP } else { self.rows.len() as u16 };
        if number != STOP {
            self.rows.push([UNKNOWN; 256]);
            self.states.push((winner, state));
        }
        self.numbers.insert(state, number);
        (cache.is_whole() && self.rows.len() <= MAX_ROWS).then_some(number)
    }
}
