//! The LR(0) automaton, whose state tells which rules a shift-reduce parser may be in the middle of.
//!
//! A state is known by its *kernel*: the items whose dot has just moved. Its *closure* adds `B → • γ`
//! for each variable `B` after a dot. Moving the dot over one symbol, in all items that allow it, gives
//! the kernel of the next state. For `S → a S | b`, with the closure after the bar:
//!
//! ```text
//! 0   S' → • S $  │  S → • a S,  S → • b      on a to 1, on b to 2, on S to 3
//! 1   S → a • S   │  S → • a S,  S → • b      on a to 1, on b to 2, on S to 4
//! 2   S → b •                                 reduces
//! 3   S' → S • $                              on $ to 5
//! 4   S → a S •                               reduces
//! 5   S' → S $ •                              accepts
//! ```
//!
//! States are numbered breadth-first. Only kernels are kept, since closures are far larger.
//!
//! Cost: linear in the items of all closures, but for sorting. There can be exponentially many states.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::analysis::derive::productive;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId, VarId};

/// The state in which an LR parser begins.
pub(crate) const START_STATE: usize = 0;

/// The memory that an item of a closure can cause: a transition and an item of a kernel, with spare room.
const BYTES_PER_ITEM: usize = 32;
/// The memory of a state beside its items: its kernel's allocation, hash entry and offsets.
const BYTES_PER_STATE: usize = 128;

/// A rule with a dot after `position` symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) rule: RuleId,
    pub(crate) position: u32,
}

impl Item {
    /// The item with the dot before the first symbol of `rule`.
    pub(super) fn first_of(rule: RuleId) -> Self {
        Self { rule, position: 0 }
    }

    /// This item with the dot one symbol further.
    pub(crate) fn advanced(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}

/// The LR(0) states of a grammar. State 0 is the initial one.
#[derive(Debug)]
pub(crate) struct Automaton {
    /// The augmented grammar. It has one more terminal, variable and rule, each the last of its kind.
    pub(crate) cfg: Cfg,
    /// For each variable, its rules that derive some sentence.
    live_rules: Vec<Vec<RuleId>>,
    /// The sorted kernel of each state.
    kernels: IndexSet<Vec<Item>, FxBuildHasher>,
    /// The transitions of all states, end to end, as (symbol, target). Those of a state are sorted.
    pub(crate) transitions: Vec<(Symbol, u32)>,
    first_transition: Vec<usize>,
    /// The completed rules of all states, end to end, without the added rule. Those of a state are sorted.
    pub(crate) reductions: Vec<RuleId>,
    first_reduction: Vec<usize>,
}

/// The lists that are reused from one state to the next while the automaton is built.
#[derive(Default)]
struct StateScratch {
    /// The kernel and the closure of the state.
    items: Vec<Item>,
    /// For each symbol, by its [column](Automaton::column), the items after a move over it.
    kernels: Vec<Vec<Item>>,
    /// The columns that have any.
    columns: Vec<usize>,
}

impl Automaton {
    pub(crate) fn new(cfg: &Cfg, meter: &Meter) -> Result<Self> {
        Ok(Self::within(cfg, usize::MAX, meter)?.expect("no count of items exceeds `usize::MAX`"))
    }

    /// Builds the automaton, or gives `None` if its states have more than `max_items` items in all.
    pub(crate) fn within(cfg: &Cfg, max_items: usize, meter: &Meter) -> Result<Option<Self>> {
        let mut automaton = Self::without_states(cfg);
        automaton.kernels.insert(vec![Item::first_of(automaton.accept_rule())]);

        let mut is_predicted = vec![false; automaton.cfg.var_count()];
        let mut scratch =
            StateScratch { kernels: vec![Vec::new(); automaton.columns()], ..StateScratch::default() };
        let mut item_count = 0;
        // The states after `state` have been found, but have no transitions yet.
        let mut state = 0;
        while state < automaton.len() {
            automaton.close(state, &mut is_predicted, &mut scratch.items);
            item_count += scratch.items.len();
            if item_count > max_items {
                return Ok(None);
            }
            let item_bytes = BYTES_PER_ITEM.saturating_mul(item_count);
            meter.check("the LR automaton", item_bytes.saturating_add(BYTES_PER_STATE * automaton.len()))?;
            automaton.add_actions(&mut scratch);
            state += 1;
        }
        Ok(Some(automaton))
    }

    fn without_states(original: &Cfg) -> Self {
        let end = TermId::new(original.term_count());
        let cfg = original.with_new_start([vec![Symbol::Var(original.start()), Symbol::Term(end)]]);

        let productive = productive(&cfg);
        let mut live_rules = Vec::with_capacity(cfg.var_count());
        for var in cfg.vars() {
            let live = cfg.rules_of(var).filter(|(_, rule)| productive.covers(rule));
            live_rules.push(live.map(|(id, _)| id).collect());
        }
        Self {
            cfg,
            live_rules,
            kernels: IndexSet::default(),
            transitions: Vec::new(),
            first_transition: vec![0],
            reductions: Vec::new(),
            first_reduction: vec![0],
        }
    }

    /// Puts the kernel of a state into `items`, and then its closure.
    /// `is_predicted` is scratch memory for the variables, which is all false before and after.
    fn close(&self, state: usize, is_predicted: &mut [bool], items: &mut Vec<Item>) {
        items.clone_from(&self.kernels[state]);
        let mut done = 0;
        while let Some(&item) = items.get(done) {
            done += 1;
            if let Some(Symbol::Var(var)) = self.next(item)
                && !is_predicted[var.index()]
            {
                is_predicted[var.index()] = true;
                items.extend(self.live_rules(var).iter().map(|&rule| Item::first_of(rule)));
            }
        }
        for &item in &*items {
            if let Some(Symbol::Var(var)) = self.next(item) {
                is_predicted[var.index()] = false;
            }
        }
    }

    /// Appends the reductions and transitions of the state whose items are in `scratch`. A target that is
    /// new becomes the last state.
    fn add_actions(&mut self, scratch: &mut StateScratch) {
        let StateScratch { items, kernels, columns } = scratch;
        let first_reduction = self.reductions.len();
        for &item in &*items {
            match self.next(item) {
                Some(symbol) => {
                    let column = self.column(symbol);
                    if kernels[column].is_empty() {
                        columns.push(column);
                    }
                    kernels[column].push(item.advanced());
                }
                None if item.rule == self.accept_rule() => {}
                None => self.reductions.push(item.rule),
            }
        }
        self.reductions[first_reduction..].sort_unstable();
        self.first_reduction.push(self.reductions.len());

        columns.sort_unstable();
        for column in columns.drain(..) {
            // Sorting gives equal kernels the same order.
            let kernel = &mut kernels[column];
            kernel.sort_unstable();
            // Most targets are known, and looking first saves them a copy of the kernel.
            let target = self.kernels.get_index_of(&*kernel).unwrap_or_else(|| {
                self.kernels.insert(kernel.clone());
                self.kernels.len() - 1
            });
            self.transitions.push((self.symbol_of(column), target as u32));
            kernel.clear();
        }
        self.first_transition.push(self.transitions.len());
    }

    /// The number of symbols.
    pub(super) fn columns(&self) -> usize {
        self.cfg.term_count() + self.cfg.var_count()
    }

    /// A symbol's place among all symbols, in their order.
    pub(super) fn column(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Term(term) => term.index(),
            Symbol::Var(var) => self.cfg.term_count() + var.index(),
        }
    }

    fn symbol_of(&self, column: usize) -> Symbol {
        match column.checked_sub(self.cfg.term_count()) {
            Some(index) => Symbol::Var(VarId::new(index)),
            None => Symbol::Term(TermId::new(column)),
        }
    }

    /// The rule `S' → S $`.
    fn accept_rule(&self) -> RuleId {
        RuleId::new(self.cfg.rule_count() - 1)
    }

    /// The number of states.
    pub(crate) fn len(&self) -> usize {
        self.kernels.len()
    }

    /// The terminal `$`.
    pub(crate) fn end(&self) -> TermId {
        TermId::new(self.cfg.term_count() - 1)
    }

    /// The rules of `var` that derive some sentence.
    pub(crate) fn live_rules(&self, var: VarId) -> &[RuleId] {
        &self.live_rules[var.index()]
    }

    pub(crate) fn kernel(&self, state: usize) -> &[Item] {
        &self.kernels[state]
    }

    /// The kernel of a state, and then its closure.
    pub(crate) fn items(&self, state: usize) -> Vec<Item> {
        let mut items = Vec::new();
        self.close(state, &mut vec![false; self.cfg.var_count()], &mut items);
        items
    }

    /// The symbols after the dot.
    pub(crate) fn rest(&self, item: Item) -> &[Symbol] {
        &self.cfg[item.rule].rhs[item.position as usize..]
    }

    /// The symbol after the dot, or `None` if the item is complete.
    pub(crate) fn next(&self, item: Item) -> Option<Symbol> {
        self.rest(item).first().copied()
    }

    /// A state's indices into [`transitions`](Self::transitions).
    pub(crate) fn transition_range(&self, state: usize) -> Range<usize> {
        self.first_transition[state]..self.first_transition[state + 1]
    }

    /// A state's indices into [`reductions`](Self::reductions).
    pub(crate) fn reduction_range(&self, state: usize) -> Range<usize> {
        self.first_reduction[state]..self.first_reduction[state + 1]
    }

    /// A state's transitions, as (symbol, target).
    pub(crate) fn moves(&self, state: usize) -> &[(Symbol, u32)] {
        &self.transitions[self.transition_range(state)]
    }

    /// The index into [`transitions`](Self::transitions) of a state's transition on `symbol`.
    pub(crate) fn transition(&self, state: usize, symbol: Symbol) -> Option<usize> {
        let found = self.moves(state).binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()?;
        Some(self.first_transition[state] + found)
    }

    /// The state that `symbol` leads to from `state`, which must have a transition on it.
    pub(crate) fn target(&self, state: usize, symbol: Symbol) -> usize {
        let index = self.transition(state, symbol).expect("the state has this transition");
        let (_, target) = self.transitions[index];
        target as usize
    }

    /// For each state but the initial one, the last step of a shortest path to it: the symbol, and the
    /// state before it.
    pub(crate) fn paths(&self) -> Vec<Option<(Symbol, usize)>> {
        // States are numbered breadth-first, so the first transition into a state ends a shortest path.
        let mut paths = vec![None; self.len()];
        for state in 0..self.len() {
            for &(symbol, target) in self.moves(state) {
                paths[target as usize].get_or_insert((symbol, state));
            }
        }
        paths
    }
}
