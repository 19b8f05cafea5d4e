//! The LR(0) automaton.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::analysis::productive;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, TermId, VarId};

/// A rule with a dot after `position` symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) rule: RuleId,
    pub(crate) position: u32,
}

impl Item {
    pub(crate) fn advanced(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}

#[derive(Debug)]
pub(crate) struct Automaton {
    /// The augmented grammar. It has one more terminal, variable and rule, each the last.
    pub(crate) cfg: Cfg,
    /// For each variable, its rules that derive some sentence.
    live_rules: Vec<Vec<RuleId>>,
    kernels: IndexSet<Vec<Item>, FxBuildHasher>,
    /// Every state's transitions, sorted by symbol, and where each state's begin.
    pub(crate) transitions: Vec<(Symbol, u32)>,
    first_transition: Vec<usize>,
    /// Every state's completed rules, but for the added one, and where each state's begin.
    pub(crate) reductions: Vec<RuleId>,
    first_reduction: Vec<usize>,
}

impl Automaton {
    pub(crate) fn new(cfg: &Cfg, meter: &Meter) -> Result<Self> {
        Ok(Self::within(cfg, usize::MAX, meter)?.expect("the fuel has no end"))
    }

    /// Gives up after visiting `fuel` items.
    pub(crate) fn within(cfg: &Cfg, fuel: usize, meter: &Meter) -> Result<Option<Self>> {
        let mut automaton = Self::without_states(cfg);
        let accept = RuleId::new(cfg.rule_count());
        automaton.kernels.insert(vec![Item { rule: accept, position: 0 }]);
        let (mut seen, mut items) = (vec![false; automaton.cfg.var_count()], Vec::new());
        let (mut moves, mut kernel, mut work) = (Vec::new(), Vec::new(), 0);
        let mut state = 0;
        while state < automaton.len() {
            automaton.close(state, &mut seen, &mut items);
            work += items.len();
            if work > fuel {
                return Ok(None);
            }
            meter.check("the LR automaton", 32 * work + 128 * automaton.len())?;
            moves.clear();
            for &item in &items {
                match automaton.next(item) {
                    Some(symbol) => moves.push((symbol, item.advanced())),
                    None => automaton.reductions.extend(Some(item.rule).filter(|&rule| rule != accept)),
                }
            }
            moves.sort_unstable();
            for moves in moves.chunk_by(|a, b| a.0 == b.0) {
                kernel.clear();
                kernel.extend(moves.iter().map(|&(_, item)| item));
                let known = automaton.kernels.get_index_of(&kernel);
                let target = known.unwrap_or_else(|| automaton.kernels.insert_full(kernel.clone()).0);
                automaton.transitions.push((moves[0].0, target as u32));
            }
            automaton.reductions[automaton.first_reduction[state]..].sort_unstable();
            automaton.first_transition.push(automaton.transitions.len());
            automaton.first_reduction.push(automaton.reductions.len());
            state += 1;
        }
        Ok(Some(automaton))
    }

    fn without_states(cfg: &Cfg) -> Self {
        let (accept, end) = (VarId::new(cfg.var_count()), TermId::new(cfg.term_count()));
        let added = Rule::new(accept, [Symbol::Var(cfg.start()), Symbol::Term(end)]);
        let rules = cfg.rules().map(|(_, rule)| rule.clone()).chain([added]).collect();
        let cfg = Cfg::new(cfg.term_count() + 1, cfg.var_count() + 1, accept, rules);
        let productive = productive(&cfg);
        let live =
            |var| cfg.rules_of(var).filter(|(_, rule)| productive.covers(rule)).map(|(id, _)| id).collect();
        Self {
            live_rules: cfg.vars().map(live).collect(),
            cfg,
            kernels: IndexSet::default(),
            transitions: Vec::new(),
            first_transition: vec![0],
            reductions: Vec::new(),
            first_reduction: vec![0],
        }
    }

    /// Puts the kernel of a state into `items`, and then what it predicts. `seen` is all false before and after.
    fn close(&self, state: usize, seen: &mut [bool], items: &mut Vec<Item>) {
        items.clone_from(&self.kernels[state]);
        let mut done = 0;
        while let Some(&item) = items.get(done) {
            done += 1;
            if let Some(Symbol::Var(var)) = self.next(item)
                && !std::mem::replace(&mut seen[var.index()], true)
            {
                items.extend(self.live_rules(var).iter().map(|&rule| Item { rule, position: 0 }));
            }
        }
        items.iter().filter_map(|&item| self.next(item)?.var()).for_each(|var| seen[var.index()] = false);
    }

    /// The number of states.
    pub(crate) fn len(&self) -> usize {
        self.kernels.len()
    }

    /// The terminal `$`.
    pub(crate) fn end(&self) -> TermId {
        TermId::new(self.cfg.term_count() - 1)
    }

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

    pub(crate) fn moves(&self, state: usize) -> &[(Symbol, u32)] {
        &self.transitions[self.transition_range(state)]
    }

    /// The index of a state's transition on `symbol`.
    pub(crate) fn transition(&self, state: usize, symbol: Symbol) -> Option<usize> {
        let found = self.moves(state).binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()?;
        Some(self.first_transition[state] + found)
    }

    /// A shortest sequence of symbols that leads to each state, as its last symbol and the state before it.
    pub(crate) fn paths(&self) -> Vec<Option<(Symbol, usize)>> {
        let mut paths = vec![None; self.len()];
        for state in 0..self.len() {
            for &(symbol, target) in self.moves(state) {
                paths[target as usize].get_or_insert((symbol, state));
            }
        }
        paths
    }
}
