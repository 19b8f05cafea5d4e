//! Knuth's canonical LR(k) automaton, as the LR(0) states with sets of lookahead strings.
//!
//! For a large grammar the whole LR(1) automaton does not fit. But a conflict on a terminal depends
//! only on where that terminal is a lookahead. So [`is_lr1`] builds, for each terminal on which
//! LALR(1) has a conflict, the automaton that tracks this terminal alone. Unlike Pager's merging, this
//! needs no second pass over states that have grown.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Automaton, Conflict, Item};
use crate::base::{Meter, Result};
use crate::grammar::{RuleId, Symbol, TermId, VarId};

/// Up to three terminals, each one more than its number, in 21 bits each with the first lowest.
type Ahead = u64;
const BITS: u32 = 21;

/// A sorted set of lookahead strings.
type Aheads = Vec<Ahead>;

/// Adds `more` to `set`, and tells whether that changed it.
fn merge(set: &mut Aheads, more: &[Ahead]) -> bool {
    let before = set.len();
    for &ahead in more {
        if set[..before].binary_search(&ahead).is_err() {
            set.push(ahead);
        }
    }
    if set.len() > before {
        set.sort();
    }
    set.len() > before
}

/// A state that has been worked out.
#[derive(Debug)]
pub(crate) struct State {
    /// The LR(0) state that it refines.
    pub(crate) core: usize,
    pub(crate) items: Vec<(Item, Aheads)>,
    pub(crate) moves: Vec<(Symbol, u32)>,
}

impl State {
    /// The first terminal of each lookahead string.
    pub(crate) fn terminals(aheads: &[Ahead]) -> impl Iterator<Item = TermId> {
        aheads
            .iter()
            .filter_map(|ahead| (ahead % (1 << BITS)).checked_sub(1))
            .map(|term| TermId::new(term as usize))
    }
}

/// The states, one at a time.
#[derive(Debug)]
pub(crate) struct Canonical<'a> {
    automaton: &'a Automaton,
    k: u32,
    /// The one terminal that is tracked, if not all are.
    only: Option<TermId>,
    first: Vec<Aheads>,
    /// FIRST of what follows each item's dot.
    rests: FxHashMap<Item, Aheads>,
    kernels: IndexSet<(usize, Vec<Aheads>), FxBuildHasher>,
    done: usize,
    bytes: usize,
    meter: &'a Meter,
}

impl<'a> Canonical<'a> {
    /// `k` is 1, 2 or 3.
    pub(crate) fn new(
        automaton: &'a Automaton,
        k: u32,
        only: Option<TermId>,
        meter: &'a Meter,
    ) -> Result<Self> {
        let cfg = &automaton.cfg;
        meter.check(
            "the LR(k) automaton",
            if k > 1 && cfg.term_count() >> BITS > 0 { usize::MAX } else { 0 },
        )?;
        let (first, rests, kernels) =
            (vec![Vec::new(); cfg.var_count()], FxHashMap::default(), IndexSet::default());
        let mut this = Self { automaton, k, only, first, rests, kernels, done: 0, bytes: 0, meter };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for var in cfg.vars().rev() {
                for &rule in automaton.live_rules(var) {
                    let more = this.first_of(&cfg[rule].rhs)?;
                    grew |= merge(&mut this.first[var.index()], &more);
                }
            }
        }
        this.kernels.insert((0, vec![vec![0]]));
        Ok(this)
    }

    /// Every string of `left` followed by every one of `right`, cut after `k` terminals.
    fn concat(&self, left: &[Ahead], right: &[Ahead]) -> Result<Aheads> {
        let mut result = Vec::new();
        for &ahead in left {
            let length = (Ahead::BITS - ahead.leading_zeros()).div_ceil(BITS);
            if length == self.k {
                result.push(ahead);
            } else {
                self.meter.check("the LR(k) automaton", self.bytes + 16 * (result.len() + right.len()))?;
                result.extend(
                    right.iter().map(|more| (ahead | more << (BITS * length)) % (1 << (BITS * self.k))),
                );
            }
        }
        result.sort_unstable();
        result.dedup();
        Ok(result)
    }

    fn first_of(&self, symbols: &[Symbol]) -> Result<Aheads> {
        symbols.iter().try_fold(vec![0], |prefix, &symbol| match symbol {
            Symbol::Var(var) => self.concat(&prefix, &self.first[var.index()]),
            Symbol::Term(term) if self.only.is_some_and(|only| only != term) => self.concat(&prefix, &[]),
            Symbol::Term(term) => self.concat(&prefix, &[Ahead::from(term.raw()) + 1]),
        })
    }

    /// What can be seen from an item's dot on, if `after` follows its rule.
    fn ahead_of(&mut self, item: Item, after: &[Ahead]) -> Result<Aheads> {
        if !self.rests.contains_key(&item) {
            let rest = self.first_of(self.automaton.rest(item))?;
            self.bytes += 64 + size_of_val(&*rest);
            self.rests.insert(item, rest);
        }
        self.concat(&self.rests[&item], after)
    }

    pub(crate) fn next_state(&mut self) -> Result<Option<State>> {
        let automaton = self.automaton;
        let Some((core, aheads)) = self.kernels.get_index(self.done).cloned() else { return Ok(None) };
        self.done += 1;
        self.meter.check("the LR(k) automaton", self.bytes)?;
        let mut items: Vec<(Item, Aheads)> = automaton.kernel(core).iter().copied().zip(aheads).collect();

        let mut predicted = indexmap::IndexMap::<VarId, Aheads, FxBuildHasher>::default();
        let mut work: std::collections::VecDeque<(Item, Aheads)> = items.iter().cloned().collect();
        while let Some((item, after)) = work.pop_front() {
            let Some(Symbol::Var(var)) = automaton.next(item) else { continue };
            let is_new = !predicted.contains_key(&var);
            let (mut more, known) =
                (self.ahead_of(item.advanced(), &after)?, predicted.entry(var).or_default());
            more.retain(|ahead| known.binary_search(ahead).is_err());
            if merge(known, &more) || is_new {
                work.extend(
                    automaton.live_rules(var).iter().map(|&rule| (Item { rule, position: 0 }, more.clone())),
                );
            }
        }
        for (&var, aheads) in &predicted {
            items.extend(
                automaton.live_rules(var).iter().map(|&rule| (Item { rule, position: 0 }, aheads.clone())),
            );
        }

        let index: FxHashMap<Item, &Aheads> =
            items.iter().map(|(item, aheads)| (item.advanced(), aheads)).collect();
        let mut moves = Vec::new();
        for &(symbol, target) in automaton.moves(core) {
            let aheads: Vec<Aheads> =
                automaton.kernel(target as usize).iter().map(|item| index[item].clone()).collect();
            let bytes: usize = aheads.iter().map(|aheads| 48 + size_of_val(&**aheads)).sum();
            let (number, is_new) = self.kernels.insert_full((target as usize, aheads));
            self.bytes += if is_new { 96 + bytes } else { 0 };
            moves.push((symbol, number as u32));
        }
        Ok(Some(State { core, items, moves }))
    }

    /// Whether two actions of a state share a lookahead string.
    fn has_conflict(&mut self, state: &State) -> Result<bool> {
        let mut claims: Vec<(Ahead, Option<RuleId>)> = Vec::new();
        for (item, after) in &state.items {
            match self.automaton.next(*item) {
                None => claims.extend(after.iter().map(|&ahead| (ahead, Some(item.rule)))),
                Some(Symbol::Term(_)) => {
                    claims.extend(self.ahead_of(*item, after)?.into_iter().map(|ahead| (ahead, None)))
                }
                Some(Symbol::Var(_)) => {}
            }
        }
        claims.sort_unstable();
        claims.dedup();
        Ok(claims.windows(2).any(|pair| pair[0].0 == pair[1].0))
    }

    pub(crate) fn has_no_conflict(mut self) -> Result<bool> {
        while let Some(state) = self.next_state()? {
            if !self.automaton.reduction_range(state.core).is_empty() && self.has_conflict(&state)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Whether the grammar is LR(1), given its LALR(1) conflicts.
pub(crate) fn is_lr1(automaton: &Automaton, conflicts: &[Conflict], meter: &Meter) -> Result<bool> {
    // Merging states never makes a shift/reduce conflict, so splitting them never removes one.
    if conflicts.iter().any(|conflict| conflict.shifts) {
        return Ok(false);
    }
    for term in conflicts.iter().map(|conflict| conflict.term).collect::<IndexSet<_>>() {
        if !Canonical::new(automaton, 1, Some(term), meter)?.has_no_conflict()? {
            return Ok(false);
        }
    }
    Ok(true)
}
