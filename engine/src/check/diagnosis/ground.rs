//! What the searches for examples and proofs need to know of an LR(0) automaton, and the work that they may do.
//!
//! A conflict tells only the state on top of the parse stack. The searches learn the symbols below it one at a
//! time, and keep the set of all states from which those symbols lead to the conflict. Many stacks are thus
//! tried at once.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::lr::{Automaton, Item, START_STATE};
use crate::analysis::{BitMatrix, Components, Contexts, First, Shortest, corners, has_bit, left_recursion};
use crate::base::{Meter, Result};
use crate::grammar::{Symbol, TermId, VarId};

/// A set of states, by its number in a [`SearchGround`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct StateSet(usize);

/// Asks for the members of `states` from which `symbols` lead to a state that predicts `var`.
#[derive(PartialEq, Eq, Hash)]
struct PredictionQuery {
    states: StateSet,
    symbols: Vec<Symbol>,
    var: VarId,
}

/// The terminals that can come next in a parse: those that begin `rest` and, if that can be empty, those
/// that follow `root`.
#[derive(Clone, Copy)]
pub(super) struct Upcoming<'a> {
    pub(super) rest: &'a [Symbol],
    pub(super) root: VarId,
}

pub(super) struct SearchGround<'a> {
    pub(super) automaton: &'a Automaton,
    pub(super) meter: &'a Meter,
    pub(super) shortest: Shortest,
    pub(super) contexts: Contexts,
    /// A variable has no lower index here than any variable that it can begin with.
    pub(super) left_corners: Components,
    pub(super) first: First,
    follow: BitMatrix,
    /// For each variable, the items that have it after the dot.
    pub(super) uses: Vec<Vec<Item>>,
    /// For each state, the states with a transition to it.
    pub(super) predecessors: Vec<Vec<u32>>,
    /// Each set is sorted.
    sets: IndexSet<Vec<u32>, FxBuildHasher>,
    steps_back: FxHashMap<(StateSet, Symbol), StateSet>,
    predictions: FxHashMap<PredictionQuery, StateSet>,
    /// The work that has been done, in units of about one look-up. It stands in for a clock, so that every run
    /// gives the same result.
    pub(super) work: usize,
}

impl<'a> SearchGround<'a> {
    pub(super) fn new(automaton: &'a Automaton, meter: &'a Meter) -> Result<Self> {
        let cfg = &automaton.cfg;
        let mut uses = vec![Vec::new(); cfg.var_count()];
        for &rule in cfg.vars().flat_map(|var| automaton.live_rules(var)) {
            for (position, &symbol) in (0..).zip(&cfg[rule].rhs) {
                if let Symbol::Var(var) = symbol {
                    uses[var.index()].push(Item { rule, position });
                }
            }
        }
        let mut predecessors = vec![Vec::new(); automaton.len()];
        for state in 0..automaton.len() {
            for &(_, target) in automaton.moves(state) {
                predecessors[target as usize].push(state as u32);
            }
        }
        let first = First::new(cfg, meter)?;
        let shortest = Shortest::new(cfg);
        Ok(Self {
            automaton,
            meter,
            contexts: Contexts::new(cfg, &shortest),
            shortest,
            left_corners: left_recursion(cfg, &first.nullable),
            follow: first.follow(cfg, meter)?,
            first,
            uses,
            predecessors,
            sets: IndexSet::default(),
            steps_back: FxHashMap::default(),
            predictions: FxHashMap::default(),
            work: 0,
        })
    }

    /// The least number of terminals that some symbols of the automaton's rules derive.
    pub(super) fn length(&self, symbols: &[Symbol]) -> usize {
        self.shortest.of_all(symbols).expect("the automaton has only productive rules")
    }

    /// The set of these states, in any order.
    pub(super) fn set_of(&mut self, mut states: Vec<u32>) -> StateSet {
        self.work += states.len();
        states.sort_unstable();
        states.dedup();
        let (number, _) = self.sets.insert_full(states);
        StateSet(number)
    }

    fn members(&self, StateSet(number): StateSet) -> &[u32] {
        &self.sets[number]
    }

    /// The states from which `symbol` leads into `states`.
    pub(super) fn step_back(&mut self, states: StateSet, symbol: Symbol) -> StateSet {
        if let Some(&known) = self.steps_back.get(&(states, symbol)) {
            return known;
        }
        let mut before = Vec::new();
        for &state in self.members(states) {
            // All transitions into a state have the symbol that stands before the dots of its kernel.
            let Item { rule, position } = self.automaton.kernel(state as usize)[0];
            if self.automaton.cfg[rule].rhs[..position as usize].last() == Some(&symbol) {
                before.extend(&self.predecessors[state as usize]);
            }
        }
        self.work += self.members(states).len();
        let before = self.set_of(before);
        self.steps_back.insert((states, symbol), before);
        before
    }

    /// The members of `states` from which `symbols` lead to a state in which `var` can begin, if there are any.
    /// Each member must have a path that spells `symbols`.
    pub(super) fn predicting(
        &mut self,
        states: StateSet,
        symbols: &[Symbol],
        var: VarId,
    ) -> Option<StateSet> {
        let query = PredictionQuery { states, symbols: symbols.to_vec(), var };
        let kept = match self.predictions.get(&query) {
            Some(&known) => known,
            None => {
                let mut kept = self.members(states).to_vec();
                self.work += kept.len() * (symbols.len() + 1);
                kept.retain(|&state| self.predicts(state as usize, symbols, var));
                let kept = self.set_of(kept);
                self.predictions.insert(query, kept);
                kept
            }
        };
        if self.members(kept).is_empty() { None } else { Some(kept) }
    }

    fn predicts(&self, mut state: usize, symbols: &[Symbol], var: VarId) -> bool {
        for &symbol in symbols {
            state = self.automaton.target(state, symbol);
        }
        // The automaton's own start symbol has no transition.
        if var == self.automaton.cfg.start() {
            return state == START_STATE;
        }
        self.automaton.transition(state, Symbol::Var(var)).is_some()
    }

    /// Whether `term` is among the upcoming terminals.
    pub(super) fn can_see(&self, upcoming: Upcoming, term: TermId) -> bool {
        self.first.can_begin(upcoming.rest, term)
            || (self.first.nullable.has_all(upcoming.rest)
                && self.follow.contains(upcoming.root.index(), term.index()))
    }

    /// Whether some terminal is upcoming in both parses.
    pub(super) fn can_meet(&self, one: Upcoming, other: Upcoming) -> bool {
        for &symbol in corners(one.rest, &self.first.nullable) {
            let is_shared = match symbol {
                Symbol::Term(term) => self.can_see(other, term),
                Symbol::Var(var) => self.can_see_any(other, self.first.row(var)),
            };
            if is_shared {
                return true;
            }
        }
        self.first.nullable.has_all(one.rest) && self.can_see_any(other, self.follow.row(one.root.index()))
    }

    /// Whether some terminal of a row of bits is upcoming.
    fn can_see_any(&self, upcoming: Upcoming, terms: &[usize]) -> bool {
        let shares = |row: &[usize]| row.iter().zip(terms).any(|(a, b)| a & b != 0);
        let begins = corners(upcoming.rest, &self.first.nullable).iter().any(|&symbol| match symbol {
            Symbol::Term(term) => has_bit(terms, term.index()),
            Symbol::Var(var) => shares(self.first.row(var)),
        });
        begins
            || (self.first.nullable.has_all(upcoming.rest) && shares(self.follow.row(upcoming.root.index())))
    }
}
