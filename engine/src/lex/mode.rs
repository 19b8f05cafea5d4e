//! The tokens of one lexer mode, as one lazy DFA and the few patterns that cannot join it.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{self, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::pattern::{Compiled, MAX_AUTOMATON_BYTES, Matcher};
use crate::base::{Error, Result};

/// An index into the lexer's entries. Of two matches of equal length, the lower wins.
pub(super) type EntryId = u32;

#[derive(Debug)]
pub(super) struct Mode {
    dfa: DFA,
    /// The entry of each of the DFA's patterns, in rising order.
    entries: Vec<EntryId>,
    pub(super) alone: Vec<(EntryId, Matcher)>,
    /// For each byte that is a whole token wherever it stands first, its entry.
    pub(super) singles: [Option<EntryId>; 256],
}

/// The part of the DFA that has been built.
#[derive(Debug)]
pub(super) struct Cache {
    states: dfa::Cache,
    /// How often the states have been dropped for lack of room, when the fields below were filled.
    generation: usize,
    start: LazyStateID,
    /// The entry that wins in each matching state.
    winners: FxHashMap<LazyStateID, Option<EntryId>>,
}

impl Cache {
    /// Whether every state that has been handed out is still valid.
    pub(super) fn is_whole(&self) -> bool {
        self.states.clear_count() == 0
    }
}

const NEVER_GIVES_UP: &str = "the lazy DFA has no limit on clearing its cache, and no byte to quit at";

impl Mode {
    pub(super) fn new(patterns: Vec<(EntryId, Compiled)>) -> Result<Self> {
        let (mut entries, mut hirs, mut alone) = (Vec::new(), Vec::<Hir>::new(), Vec::new());
        for (entry, pattern) in patterns {
            match pattern {
                Compiled::Plain(hir) => {
                    entries.push(entry);
                    hirs.push(hir);
                }
                Compiled::Alone(matcher) => alone.push((entry, matcher)),
            }
        }
        let too_large = |_| Error::invalid("the tokens of this grammar need too large an automaton");
        let config = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(MAX_AUTOMATON_BYTES));
        let nfa = thompson::Compiler::new()
            .configure(config)
            .build_many_from_hir(&hirs)
            .map_err(drop)
            .map_err(too_large)?;
        let config =
            DFA::config().match_kind(MatchKind::All).cache_capacity(32 << 20).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).map_err(drop).map_err(too_large)?;
        let mut mode = Self { dfa, entries, alone, singles: [None; 256] };
        // For a large lexicon, trying every byte costs more than it saves on most inputs.
        if hirs.len() <= 128 {
            let mut cache = mode.cache();
            for byte in 0..128 {
                mode.singles[usize::from(byte)] = mode.single(&mut cache, byte);
            }
        }
        Ok(mode)
    }

    pub(super) fn cache(&self) -> Cache {
        let mut states = self.dfa.create_cache();
        let start = self.build_start(&mut states);
        Cache { generation: states.clear_count(), states, start, winners: FxHashMap::default() }
    }

    fn build_start(&self, states: &mut dfa::Cache) -> LazyStateID {
        self.dfa.start_state(states, &start::Config::new().anchored(Anchored::Yes)).expect(NEVER_GIVES_UP)
    }

    #[inline]
    pub(super) fn start(&self, cache: &mut Cache) -> LazyStateID {
        if cache.generation != cache.states.clear_count() {
            cache.start = self.build_start(&mut cache.states);
            cache.generation = cache.states.clear_count();
            cache.winners.clear();
        }
        cache.start
    }

    #[inline]
    pub(super) fn step(&self, cache: &mut Cache, state: LazyStateID, byte: u8) -> LazyStateID {
        self.dfa.next_state(&mut cache.states, state, byte).expect(NEVER_GIVES_UP)
    }

    pub(super) fn step_to_end(&self, cache: &mut Cache, state: LazyStateID) -> LazyStateID {
        self.dfa.next_eoi_state(&mut cache.states, state).expect(NEVER_GIVES_UP)
    }

    /// One byte of each class that the automaton tells apart.
    pub(super) fn bytes(&self) -> impl Iterator<Item = u8> {
        self.dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8())
    }

    /// The entries that match up to just before the byte that led to this state.
    #[inline]
    pub(super) fn matches(&self, cache: &Cache, state: LazyStateID) -> impl Iterator<Item = EntryId> {
        let count = if state.is_match() { self.dfa.match_len(&cache.states, state) } else { 0 };
        (0..count).map(move |index| self.entries[self.dfa.match_pattern(&cache.states, state, index)])
    }

    fn single(&self, cache: &mut Cache, byte: u8) -> Option<EntryId> {
        let start = self.start(cache);
        let state = self.step(cache, start, byte);
        let matched = self.step_to_end(cache, state);
        let entry = self.matches(cache, matched).min()?;
        let is_final = self.bytes().all(|next| self.step(cache, state, next) == matched);
        (is_final && !self.alone.iter().any(|(_, matcher)| matcher.may_begin_with(byte))).then_some(entry)
    }

    /// The DFA's longest match at `start`, as its end and entry, and how far it had to read.
    #[inline]
    pub(super) fn longest(
        &self,
        cache: &mut Cache,
        text: &[u8],
        start: usize,
    ) -> (Option<(usize, EntryId)>, usize) {
        let (mut state, mut last, mut at) = (self.start(cache), None, start);
        loop {
            let Some(&byte) = text.get(at) else {
                state = self.step_to_end(cache, state);
                last = if state.is_match() { Some((at, state)) } else { last };
                break;
            };
            state = self.step(cache, state, byte);
            if state.is_tagged() {
                if state.is_dead() {
                    break;
                }
                last = if state.is_match() { Some((at, state)) } else { last };
            }
            at += 1;
        }
        if cache.generation != cache.states.clear_count() {
            // The state of the last match has been forgotten.
            let all = self.all(cache, text, start);
            return (all.into_iter().max_by_key(|&(end, entry)| (end, std::cmp::Reverse(entry))), at);
        }
        (last.and_then(|(end, state)| Some((end, self.winner(cache, state)?))), at)
    }

    #[inline]
    fn winner(&self, cache: &mut Cache, state: LazyStateID) -> Option<EntryId> {
        cache.winners.get(&state).copied().unwrap_or_else(|| {
            let winner = self.matches(cache, state).min();
            cache.winners.insert(state, winner);
            winner
        })
    }

    /// The longest match of each of the DFA's entries at `start`.
    pub(super) fn all(&self, cache: &mut Cache, text: &[u8], start: usize) -> Vec<(usize, EntryId)> {
        let (mut state, mut found) = (self.start(cache), Vec::<(usize, EntryId)>::new());
        for at in start..=text.len() {
            state = match text.get(at) {
                Some(&byte) => self.step(cache, state, byte),
                None => self.step_to_end(cache, state),
            };
            if state.is_dead() {
                break;
            }
            for entry in self.matches(cache, state) {
                found.retain(|shorter| shorter.1 != entry);
                found.push((at, entry));
            }
        }
        found
    }
}
