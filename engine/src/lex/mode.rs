//! The tokens of one lexer mode: one lazy DFA for the plain patterns, and a list of the others.
//!
//! A lazy DFA builds each state when it is first reached, and keeps it in a [`DfaCache`]. It reports a
//! match one byte late: the state after the byte at `i` tells which patterns match up to `i`. That is how
//! it can honour `$`.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{self, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

pub(super) use super::entry::{EntryId, Match};
use super::pattern::{Compiled, Matcher, too_large};
use super::read_ahead::{NotedRun, TokenState};
use crate::base::{Meter, Result};

/// The automaton of all tokens may be this many times as large as that of one.
const TOKENS_AT_THE_LIMIT: usize = 8;
/// When its states take more than this, the DFA forgets them and starts again.
const CACHE_BYTES: usize = 32 << 20;
const NEVER_GIVES_UP: &str = "the lazy DFA has no limit on clearing its cache, and no byte to quit at";

#[derive(Debug)]
pub(super) struct Mode {
    dfa: DFA,
    /// The entry of each of the DFA's patterns, in rising order.
    entries: Vec<EntryId>,
    /// The entries that cannot join the DFA.
    pub(super) backtracking: Vec<(EntryId, Matcher)>,
}

/// The part of the DFA that has been built.
#[derive(Debug)]
pub(super) struct DfaCache(dfa::Cache);

impl DfaCache {
    /// Whether every state that has been handed out is still valid.
    pub(super) fn is_whole(&self) -> bool {
        self.0.clear_count() == 0
    }
}

impl Mode {
    pub(super) fn new(patterns: Vec<(EntryId, Compiled)>, meter: &Meter) -> Result<Self> {
        let mut entries = Vec::new();
        let mut plain = Vec::new();
        let mut backtracking = Vec::new();
        for (entry, pattern) in patterns {
            match pattern {
                Compiled::Plain(hir) => {
                    entries.push(entry);
                    plain.push(hir);
                }
                Compiled::Backtracking(matcher) => backtracking.push((entry, matcher)),
            }
        }

        let too_large = || too_large("the automaton of this grammar's tokens");
        let nfa_config = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(meter.max_regex_bytes().saturating_mul(TOKENS_AT_THE_LIMIT)));
        let nfa = thompson::Compiler::new()
            .configure(nfa_config)
            .build_many_from_hir(&plain)
            .map_err(|_| too_large())?;
        let dfa_config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(CACHE_BYTES)
            .skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(dfa_config).build_from_nfa(nfa).map_err(|_| too_large())?;
        Ok(Self { dfa, entries, backtracking })
    }

    /// Whether a match of the DFA can depend on the byte after it, as with `$`.
    pub(super) fn looks_ahead(&self) -> bool {
        !self.dfa.get_nfa().look_set_any().is_empty()
    }

    /// Whether a pattern that is not in the DFA may match at this byte.
    #[inline]
    pub(super) fn may_backtrack_on(&self, byte: u8) -> bool {
        self.backtracking.iter().any(|(_, matcher)| matcher.may_begin_with(byte))
    }

    pub(super) fn cache(&self) -> DfaCache {
        DfaCache(self.dfa.create_cache())
    }

    pub(super) fn start(&self, cache: &mut DfaCache) -> LazyStateID {
        let anchored = start::Config::new().anchored(Anchored::Yes);
        self.dfa.start_state(&mut cache.0, &anchored).expect(NEVER_GIVES_UP)
    }

    #[inline]
    pub(super) fn step(&self, cache: &mut DfaCache, state: LazyStateID, byte: u8) -> LazyStateID {
        self.dfa.next_state(&mut cache.0, state, byte).expect(NEVER_GIVES_UP)
    }

    pub(super) fn step_to_end(&self, cache: &mut DfaCache, state: LazyStateID) -> LazyStateID {
        self.dfa.next_eoi_state(&mut cache.0, state).expect(NEVER_GIVES_UP)
    }

    /// The class of a byte. The DFA treats all bytes of one class alike.
    pub(super) fn class_of(&self, byte: u8) -> u8 {
        self.dfa.byte_classes().get(byte)
    }

    /// One byte of each class.
    pub(super) fn bytes(&self) -> impl Iterator<Item = u8> {
        self.dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8())
    }

    /// The entries that match up to just before the byte that led to `state`.
    #[inline]
    pub(super) fn reported(&self, cache: &DfaCache, state: LazyStateID) -> impl Iterator<Item = EntryId> {
        let count = if state.is_match() { self.dfa.match_len(&cache.0, state) } else { 0 };
        (0..count).map(move |index| self.entries[self.dfa.match_pattern(&cache.0, state, index)])
    }

    /// The entries that match all the bytes that led to `state`, if the text ends there.
    pub(super) fn matches_at(
        &self,
        cache: &mut DfaCache,
        state: LazyStateID,
    ) -> impl Iterator<Item = EntryId> {
        let at_end = self.step_to_end(cache, state);
        self.reported(cache, at_end)
    }

    /// The DFA's longest match at `start`, and the byte up to which it had to read to be sure.
    pub(super) fn longest(&self, cache: &mut DfaCache, text: &[u8], start: usize) -> (Option<Match>, usize) {
        let mut best: Option<Match> = None;
        let mut state = self.start(cache);
        for at in start..=text.len() {
            state = self.step_at(cache, state, text, at);
            if state.is_dead() {
                return (best, at);
            }
            for entry in self.reported(cache, state) {
                let found = Match { end: at, entry };
                if best.is_none_or(|best| found.beats(best)) {
                    best = Some(found);
                }
            }
        }
        (best, text.len())
    }

    /// The longest match of each of the DFA's entries, from the start of `run`.
    pub(super) fn all(&self, cache: &mut DfaCache, text: &[u8], mut run: NotedRun) -> Vec<Match> {
        let mut state = self.start(cache);
        for at in run.start..=text.len() {
            // An automaton that has forgotten its states gives their numbers to others.
            if cache.is_whole() && run.meets_note(at, TokenState::Lazy(state)) {
                break;
            }
            state = self.step_at(cache, state, text, at);
            if state.is_dead() {
                break;
            }
            for entry in self.reported(cache, state) {
                run.add(Match { end: at, entry });
            }
        }
        run.finish()
    }

    /// Steps over the byte `at`, or over the end of the text.
    #[inline]
    fn step_at(&self, cache: &mut DfaCache, state: LazyStateID, text: &[u8], at: usize) -> LazyStateID {
        match text.get(at) {
            Some(&byte) => self.step(cache, state, byte),
            None => self.step_to_end(cache, state),
        }
    }
}
