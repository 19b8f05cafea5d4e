//! Knuth's canonical LR(k) automaton, as the LR(0) states with sets of lookahead strings.
//!
//! Each item carries the strings of `k` terminals that can follow its rule. An item `A → α • B β` with
//! the strings `L` gives each rule of `B` the strings FIRST(β L), and moving a dot keeps an item's strings.
//! Here FIRST holds the first `k` terminals of each sentence, or all of a shorter one.
//! Two states are the same only if their LR(0) state, the *core*, and all their strings are. The grammar is
//! LR(k) exactly if no state has two actions for one string.
//!
//! With `S → a A x | a B y | b A y | b B x`, `A → c` and `B → c`, one core becomes two states:
//!
//! ```text
//! after a c:   A → c •  {x}    B → c •  {y}
//! after b c:   A → c •  {y}    B → c •  {x}
//! ```
//!
//! Neither has a conflict. LALR(1) merges them, and so has conflicts on `x` and `y`.
//!
//! For a large grammar the whole LR(1) automaton does not fit. But a conflict on a terminal depends
//! only on where that terminal is a lookahead. So [`is_lr1`] builds, for each terminal on which
//! LALR(1) has a conflict, the automaton that tracks this terminal alone. Unlike Pager's merging, this
//! needs no second pass over states that have grown.
//!
//! Cost: exponential at worst, so the states are made one at a time and their memory is metered.
//!
//! Knuth, "On the translation of languages from left to right", Information and Control 8(6), 1965.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::{Automaton, Item};
use super::conflicts::Conflict;
use super::strings::{LookaheadString, LookaheadStrings, MAX_LENGTH, MAX_TERMINALS, merge};
use crate::base::{Meter, Result};
use crate::grammar::{RuleId, Symbol, TermId, VarId};

const AUTOMATON: &str = "the LR(k) automaton";

/// The memory of a set beside its strings: the `Vec` and the allocator's header.
const BYTES_PER_SET: usize = 48;
/// The same for a set in the cache of FIRST, where it also has a key.
const BYTES_PER_CACHED_SET: usize = 64;
/// The memory of a state beside its sets: its core, its list of sets and its hash entry.
const BYTES_PER_STATE: usize = 96;
/// The memory of a string in a list that is still growing, and so may be half empty.
const BYTES_PER_NEW_STRING: usize = 2 * size_of::<LookaheadString>();

/// A state with all its items and transitions.
#[derive(Debug)]
pub(crate) struct State {
    /// The LR(0) state that it refines.
    pub(crate) core: usize,
    /// The kernel and then the closure, each item with the strings that can follow its rule.
    pub(crate) items: Vec<(Item, LookaheadStrings)>,
    /// The transitions, as (symbol, target).
    pub(crate) moves: Vec<(Symbol, u32)>,
}

impl State {
    /// The first terminal of each lookahead string.
    pub(crate) fn terminals(strings: &[LookaheadString]) -> impl Iterator<Item = TermId> {
        strings.iter().filter_map(|string| string.first())
    }

    /// The rules that the state reduces on some lookahead that is tracked.
    pub(crate) fn reduced_rules(&self, automaton: &Automaton) -> impl Iterator<Item = RuleId> {
        let complete = self.items.iter().filter(|(item, _)| automaton.next(*item).is_none());
        complete.filter(|(_, strings)| Self::terminals(strings).next().is_some()).map(|(item, _)| item.rule)
    }
}

/// What tells one state from another.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct CanonicalKernel {
    core: usize,
    /// One set for each item of the core's kernel.
    lookaheads: Vec<LookaheadStrings>,
}

/// Makes the states one at a time, in the order of their numbers.
#[derive(Debug)]
pub(crate) struct Canonical<'a> {
    automaton: &'a Automaton,
    k: u32,
    /// If this is set, the strings that hold any other terminal are left out.
    only: Option<TermId>,
    /// FIRST of each variable.
    first: Vec<LookaheadStrings>,
    /// A cache of FIRST of the symbols after an item's dot.
    first_of_rest: FxHashMap<Item, LookaheadStrings>,
    /// The states that have been found, of which the first `done` have been given out.
    kernels: IndexSet<CanonicalKernel, FxBuildHasher>,
    done: usize,
    bytes: usize,
    meter: &'a Meter,
}

impl<'a> Canonical<'a> {
    /// `k` is 1, 2 or 3. With `only`, that one terminal is tracked as a lookahead, and `k` must be 1.
    pub(crate) fn new(
        automaton: &'a Automaton,
        k: u32,
        only: Option<TermId>,
        meter: &'a Meter,
    ) -> Result<Self> {
        debug_assert!((1..=MAX_LENGTH).contains(&k));
        debug_assert!(k == 1 || only.is_none());
        // An alphabet that is too large for the packed strings is reported as needing too much memory.
        let is_too_large = k > 1 && automaton.cfg.term_count() > MAX_TERMINALS;
        meter.check(AUTOMATON, if is_too_large { usize::MAX } else { 0 })?;

        let mut canonical = Self {
            automaton,
            k,
            only,
            first: vec![Vec::new(); automaton.cfg.var_count()],
            first_of_rest: FxHashMap::default(),
            kernels: IndexSet::default(),
            done: 0,
            bytes: 0,
            meter,
        };
        canonical.fill_first()?;
        // The initial state has the one item `S' → • S $`, after which nothing follows.
        canonical.kernels.insert(CanonicalKernel { core: 0, lookaheads: vec![vec![LookaheadString::EMPTY]] });
        Ok(canonical)
    }

    /// The next state, or `None` after the last.
    pub(crate) fn next_state(&mut self) -> Result<Option<State>> {
        let Some(CanonicalKernel { core, lookaheads }) = self.kernels.get_index(self.done).cloned() else {
            return Ok(None);
        };
        self.done += 1;
        self.meter.check(AUTOMATON, self.bytes)?;

        let mut items: Vec<_> = self.automaton.kernel(core).iter().copied().zip(lookaheads).collect();
        self.close(&mut items)?;
        let moves = self.find_targets(core, &items);
        Ok(Some(State { core, items, moves }))
    }

    /// Goes through the remaining states, and tells whether all are free of conflicts.
    pub(crate) fn has_no_conflict(mut self) -> Result<bool> {
        while let Some(state) = self.next_state()? {
            let reduces = !self.automaton.reduction_range(state.core).is_empty();
            if reduces && self.has_conflict(&state)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Computes FIRST of every variable, by going over the rules until no set grows.
    fn fill_first(&mut self) -> Result<()> {
        let automaton = self.automaton;
        loop {
            let mut has_grown = false;
            // Grammars are mostly written from the top down, so going backward saves rounds.
            for var in automaton.cfg.vars().rev() {
                for &rule in automaton.live_rules(var) {
                    let more = self.first_of(&automaton.cfg[rule].rhs)?;
                    has_grown |= merge(&mut self.first[var.index()], &more);
                }
            }
            if !has_grown {
                return Ok(());
            }
        }
    }

    /// Every string of `left` followed by every one of `right`, truncated to `k` terminals. A string of
    /// `left` that has its full length stays even if `right` is empty.
    fn concat(&self, left: &[LookaheadString], right: &[LookaheadString]) -> Result<LookaheadStrings> {
        let mut result = Vec::new();
        for &prefix in left {
            if prefix.length() == self.k {
                result.push(prefix);
            } else {
                let new_bytes = BYTES_PER_NEW_STRING * (result.len() + right.len());
                self.meter.check(AUTOMATON, self.bytes.saturating_add(new_bytes))?;
                result.extend(right.iter().map(|&suffix| prefix.followed_by(suffix, self.k)));
            }
        }
        result.sort_unstable();
        result.dedup();
        Ok(result)
    }

    /// FIRST of a sequence of symbols.
    fn first_of(&self, symbols: &[Symbol]) -> Result<LookaheadStrings> {
        let mut prefixes = vec![LookaheadString::EMPTY];
        for &symbol in symbols {
            prefixes = match symbol {
                Symbol::Var(var) => self.concat(&prefixes, &self.first[var.index()])?,
                Symbol::Term(term) if self.is_tracked(term) => {
                    self.concat(&prefixes, &[LookaheadString::of(term)])?
                }
                Symbol::Term(_) => self.concat(&prefixes, &[])?,
            };
        }
        Ok(prefixes)
    }

    fn is_tracked(&self, term: TermId) -> bool {
        self.only.is_none_or(|only| only == term)
    }

    /// The strings that can be seen from an item's dot on, if those of `after` can follow its rule.
    fn strings_from(&mut self, item: Item, after: &[LookaheadString]) -> Result<LookaheadStrings> {
        if !self.first_of_rest.contains_key(&item) {
            let first = self.first_of(self.automaton.rest(item))?;
            self.bytes += BYTES_PER_CACHED_SET + size_of_val(&*first);
            self.first_of_rest.insert(item, first);
        }
        self.concat(&self.first_of_rest[&item], after)
    }

    /// Appends the closure to the items of a kernel.
    fn close(&mut self, items: &mut Vec<(Item, LookaheadStrings)>) -> Result<()> {
        let automaton = self.automaton;
        // All rules of a predicted variable get the same strings, so they are collected by variable.
        let mut predicted = IndexMap::<VarId, LookaheadStrings, FxBuildHasher>::default();
        // Each entry is an item with only those strings that it has not passed on yet.
        let mut work: VecDeque<_> = items.iter().cloned().collect();
        while let Some((item, after)) = work.pop_front() {
            let Some(Symbol::Var(var)) = automaton.next(item) else { continue };
            let mut new_strings = self.strings_from(item.advanced(), &after)?;
            let is_new_variable = !predicted.contains_key(&var);
            let known = predicted.entry(var).or_default();
            new_strings.retain(|string| known.binary_search(string).is_err());
            let has_grown = merge(known, &new_strings);
            // With one tracked terminal a variable may have no string, and it is still predicted.
            if has_grown || is_new_variable {
                for &rule in automaton.live_rules(var) {
                    work.push_back((Item::first_of(rule), new_strings.clone()));
                }
            }
        }

        for (&var, strings) in &predicted {
            for &rule in automaton.live_rules(var) {
                items.push((Item::first_of(rule), strings.clone()));
            }
        }
        Ok(())
    }

    /// The transitions of the state with these items. A target that is new becomes the last state.
    fn find_targets(&mut self, core: usize, items: &[(Item, LookaheadStrings)]) -> Vec<(Symbol, u32)> {
        let automaton = self.automaton;
        let after_move: FxHashMap<Item, &LookaheadStrings> =
            items.iter().map(|(item, strings)| (item.advanced(), strings)).collect();

        let mut moves = Vec::new();
        for &(symbol, target) in automaton.moves(core) {
            let core = target as usize;
            let lookaheads: Vec<_> =
                automaton.kernel(core).iter().map(|item| after_move[item].clone()).collect();
            let set_bytes: usize = lookaheads.iter().map(|set| BYTES_PER_SET + size_of_val(&**set)).sum();
            let (number, is_new) = self.kernels.insert_full(CanonicalKernel { core, lookaheads });
            if is_new {
                self.bytes += BYTES_PER_STATE + set_bytes;
            }
            moves.push((symbol, number as u32));
        }
        moves
    }

    /// Whether two actions of a state share a lookahead string.
    fn has_conflict(&mut self, state: &State) -> Result<bool> {
        // Each string with an action on it: a rule to reduce by, or `None` for the shift.
        let mut actions: Vec<(LookaheadString, Option<RuleId>)> = Vec::new();
        for (item, after) in &state.items {
            match self.automaton.next(*item) {
                None => actions.extend(after.iter().map(|&string| (string, Some(item.rule)))),
                Some(Symbol::Term(_)) => {
                    let strings = self.strings_from(*item, after)?;
                    actions.extend(strings.into_iter().map(|string| (string, None)));
                }
                Some(Symbol::Var(_)) => {}
            }
        }
        actions.sort_unstable();
        actions.dedup();
        Ok(actions.chunk_by(|(a, _), (b, _)| a == b).any(|on_string| on_string.len() > 1))
    }
}

/// Whether the grammar is LR(1), given its LALR(1) conflicts.
pub(crate) fn is_lr1(automaton: &Automaton, conflicts: &[Conflict], meter: &Meter) -> Result<bool> {
    // Merging states never makes a shift/reduce conflict, so splitting them never removes one.
    if conflicts.iter().any(|conflict| conflict.shifts) {
        return Ok(false);
    }
    let contested: IndexSet<TermId> = conflicts.iter().map(|conflict| conflict.term).collect();
    for term in contested {
        if !Canonical::new(automaton, 1, Some(term), meter)?.has_no_conflict()? {
            return Ok(false);
        }
    }
    Ok(true)
}
