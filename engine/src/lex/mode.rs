//! The tokens of one lexer mode, as one lazy DFA and the few patterns that cannot join it.

use std::cmp::Reverse;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{self, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;

use super::pattern::{Compiled, Matcher, too_large};
use crate::base::{Meter, Result};

/// An index into the lexer's entries. Of two matches of equal length, the lower wins.
pub(super) type EntryId = u32;

#[derive(Debug)]
pub(super) struct Mode {
    dfa: DFA,
    /// The entry of each of the DFA's patterns, in rising order.
    entries: Vec<EntryId>,
    pub(super) alone: Vec<(EntryId, Matcher)>,
}

/// The part of the DFA that has been built.
#[derive(Debug)]
pub(super) struct Cache(dfa::Cache);

impl Cache {
    /// Whether every state that has been handed out is still valid.
    pub(super) fn is_whole(&self) -> bool {
        self.0.clear_count() == 0
    }
}

const NEVER_GIVES_UP: &str = "the lazy DFA has no limit on clearing its cache, and no byte to quit at";

impl Mode {
    pub(super) fn new(patterns: Vec<(EntryId, Compiled)>, meter: &Meter) -> Result<Self> {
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
        let too_large = || too_large("the automaton of this grammar's tokens");
        let config = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(meter.max_regex_bytes().saturating_mul(8)));
        let nfa = thompson::Compiler::new()
            .configure(config)
            .build_many_from_hir(&hirs)
            .map_err(|_| too_large())?;
        let config =
            DFA::config().match_kind(MatchKind::All).cache_capacity(32 << 20).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).map_err(|_| too_large())?;
        Ok(Self { dfa, entries, alone })
    }

    /// Whether a match can depend on the byte after it, as with `$`.
    pub(super) fn looks_ahead(&self) -> bool {
        !self.dfa.get_nfa().look_set_any().is_empty()
    }

    pub(super) fn cache(&self) -> Cache {
        Cache(self.dfa.create_cache())
    }

    pub(super) fn start(&self, cache: &mut Cache) -> LazyStateID {
        self.dfa
            .start_state(&mut cache.0, &start::Config::new().anchored(Anchored::Yes))
            .expect(NEVER_GIVES_UP)
    }

    #[inline]
    pub(super) fn step(&self, cache: &mut Cache, state: LazyStateID, byte: u8) -> LazyStateID {
        self.dfa.next_state(&mut cache.0, state, byte).expect(NEVER_GIVES_UP)
    }

    pub(super) fn step_to_end(&self, cache: &mut Cache, state: LazyStateID) -> LazyStateID {
        self.dfa.next_eoi_state(&mut cache.0, state).expect(NEVER_GIVES_UP)
    }

    /// One byte of each class that the automaton tells apart.
    pub(super) fn bytes(&self) -> impl Iterator<Item = u8> {
        self.dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8())
    }

    /// The entries that match up to just before the byte that led to this state.
    #[inline]
    pub(super) fn matches(&self, cache: &Cache, state: LazyStateID) -> impl Iterator<Item = EntryId> {
        let count = if state.is_match() { self.dfa.match_len(&cache.0, state) } else { 0 };
        (0..count).map(move |index| self.entries[self.dfa.match_pattern(&cache.0, state, index)])
    }

    /// The DFA's longest match at `start`, as its end and entry, and how far it had to read.
    pub(super) fn longest(
        &self,
        cache: &mut Cache,
        text: &[u8],
        start: usize,
    ) -> (Option<(usize, EntryId)>, usize) {
        let mut best = None;
        let read = self.run(cache, text, start, |end, entry| best = best.max(Some((end, Reverse(entry)))));
        (best.map(|(end, Reverse(entry))| (end, entry)), read)
    }

    /// The longest match of each of the DFA's entries at `start`.
    pub(super) fn all(&self, cache: &mut Cache, text: &[u8], start: usize) -> Vec<(usize, EntryId)> {
        let mut found = Vec::<(usize, EntryId)>::new();
        self.run(cache, text, start, |end, entry| {
            found.retain(|shorter| shorter.1 != entry);
            found.push((end, entry));
        });
        found
    }

    /// Tells `found` the end and the entry of every match at `start`, and returns how far it read.
    #[inline]
    fn run(
        &self,
        cache: &mut Cache,
        text: &[u8],
        start: usize,
        mut found: impl FnMut(usize, EntryId),
    ) -> usize {
        let mut state = self.start(cache);
        for at in start..=text.len() {
            state = match text.get(at) {
                Some(&byte) => self.step(cache, state, byte),
                None => self.step_to_end(cache, state),
            };
            if state.is_dead() {
                return at;
            }
            self.matches(cache, state).for_each(|entry| found(at, entry));
        }
        text.len()
    }
}
