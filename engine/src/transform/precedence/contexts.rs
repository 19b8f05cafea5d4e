//! Finds the LR states in which a variable has different trees, once precedence has dropped some moves.
//!
//! A *context* is a variable together with the state in which the parser begins to read it. From there each
//! of the variable's rules has one *walk* through the automaton, whatever its children turn out to be. The
//! walk tells all that precedence does to a node of that rule:
//!
//! - If the walk takes a dropped shift, the rule cannot be used in this context.
//! - The state at its end may have dropped the reduction on some terminals, which then cannot come next.
//! - The states along it are the contexts of the children.
//!
//! Most contexts of a variable are alike: they allow the same rules before the same terminals, with children
//! in alike contexts. These form one class. For `E → E+E | E*E | a`, with `+` below `*` and both `%left`:
//!
//! ```text
//! class   after     walks
//! E₀      nothing   E₀ + E₁ (not before *)    E₀ * E₂    a
//! E₁      E +                                 E₁ * E₂    a
//! E₂      E *                                            a
//! ```
//!
//! Only the rules that are *affected* are walked: those with a dropped move, and those that lead to one. That
//! leaves out the hundreds of keywords that a large grammar predicts in most of its states.
//!
//! Cost: the length of the affected rules, for each state that predicts them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bans::SUBJECT;
use super::partition::{NodeParents, Partition};
use crate::analysis::lr::{LalrAutomaton, START_STATE, SettledTable};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId, VarId};

/// The index in [`ContextClasses::bars`] of the empty set.
const NO_BAR: usize = 0;

/// What becomes of a rule in the contexts of one class.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ClassWalk {
    pub(super) rule: RuleId,
    /// The index in [`ContextClasses::bars`] of the terminals that cannot come next.
    pub(super) bar: usize,
    /// For each symbol of the rule, the class of its context. That is `None` unless the symbol is affected.
    pub(super) children: Vec<Option<usize>>,
}

/// Contexts that are alike.
pub(super) struct ContextClass {
    pub(super) var: VarId,
    /// The number of contexts in the class.
    pub(super) size: usize,
    /// The walks of the affected rules that can be used here.
    pub(super) walks: Vec<ClassWalk>,
}

/// The contexts in which the parser can meet an affected variable.
pub(super) struct ContextClasses {
    /// The first class is that of the start symbol in the start state.
    pub(super) classes: Vec<ContextClass>,
    /// For each variable, its affected rules.
    pub(super) affected_rules: Vec<Vec<RuleId>>,
    /// The *bars*: the sets of terminals before which some walk may not end.
    pub(super) bars: IndexSet<BTreeSet<TermId>, FxBuildHasher>,
}

impl ContextClasses {
    /// `lalr` must be the automaton of `cfg`.
    pub(super) fn new(cfg: &Cfg, lalr: &LalrAutomaton, table: &SettledTable, meter: &Meter) -> Result<Self> {
        let affected_rules = affected_rules(cfg, lalr, table);
        let mut bars = IndexSet::from_iter([BTreeSet::new()]);
        let mut walker = ContextWalker {
            lalr,
            table,
            affected_rules: &affected_rules,
            bar_of_reduction: bars_of_reductions(lalr, table, &mut bars),
            contexts: IndexSet::from_iter([(START_STATE, cfg.start())]),
            walks_of_context: Vec::new(),
            walks: Vec::new(),
            children: Vec::new(),
        };
        walker.walk_all(meter)?;
        Ok(Self { classes: walker.classes(meter)?, affected_rules, bars })
    }
}

/// For each variable, its productive rules that have a dropped move, or a variable that leads to one.
fn affected_rules(cfg: &Cfg, lalr: &LalrAutomaton, table: &SettledTable) -> Vec<Vec<RuleId>> {
    let automaton = &lalr.automaton;
    let mut pending = Vec::new();
    let mut is_lost_target = vec![false; automaton.len()];
    for dropped in &table.dropped {
        match dropped.reduction {
            Some(rule) => pending.push(rule),
            None => is_lost_target[automaton.target(dropped.state, Symbol::Term(dropped.term))] = true,
        }
    }
    // The rules that would have made a shift are the kernel of its target.
    for state in (0..automaton.len()).filter(|&state| is_lost_target[state]) {
        pending.extend(automaton.kernel(state).iter().map(|item| item.rule));
    }

    let mut users = vec![Vec::new(); cfg.var_count()];
    for &rule in cfg.vars().flat_map(|var| automaton.live_rules(var)) {
        for var in cfg[rule].vars() {
            users[var.index()].push(rule);
        }
    }
    let mut is_affected = vec![false; cfg.rule_count()];
    while let Some(rule) = pending.pop() {
        is_affected[rule.index()] = true;
        // This empties the list, so a variable's users are added only once.
        pending.append(&mut users[cfg[rule].lhs.index()]);
    }
    let of_var = |var| cfg.rule_ids(var).iter().copied().filter(|id| is_affected[id.index()]).collect();
    cfg.vars().map(of_var).collect()
}

/// For each state and rule with a dropped reduction, the index of its bar in `bars`.
///
/// A terminal that is no lookahead of a reduction never comes next there, so barring it does no harm. That
/// lets most states share one bar for a rule: all the terminals on which any state drops it.
fn bars_of_reductions(
    lalr: &LalrAutomaton,
    table: &SettledTable,
    bars: &mut IndexSet<BTreeSet<TermId>, FxBuildHasher>,
) -> FxHashMap<(usize, RuleId), usize> {
    let mut in_state = FxHashMap::<(usize, RuleId), BTreeSet<TermId>>::default();
    let mut anywhere = BTreeMap::<RuleId, BTreeSet<TermId>>::new();
    for dropped in &table.dropped {
        if let Some(rule) = dropped.reduction {
            in_state.entry((dropped.state, rule)).or_default().insert(dropped.term);
            anywhere.entry(rule).or_default().insert(dropped.term);
        }
    }

    let automaton = &lalr.automaton;
    let mut bar_of_reduction = FxHashMap::default();
    for state in 0..automaton.len() {
        for reduction in automaton.reduction_range(state) {
            let rule = automaton.reductions[reduction];
            let Some(shared) = anywhere.get(&rule) else { continue };
            let own = in_state.remove(&(state, rule)).unwrap_or_default();
            let is_lookahead = |&term: &TermId| lalr.lookaheads.contains(reduction, term);
            let bar = if shared.difference(&own).any(is_lookahead) { own } else { shared.clone() };
            let (index, _) = bars.insert_full(bar);
            bar_of_reduction.insert((state, rule), index);
        }
    }
    bar_of_reduction
}

/// The walk of a rule from one context.
struct ContextWalk {
    rule: RuleId,
    bar: usize,
    /// Where the contexts of its affected children lie in [`ContextWalker::children`].
    children: Range<usize>,
}

struct ContextWalker<'a> {
    lalr: &'a LalrAutomaton,
    table: &'a SettledTable,
    affected_rules: &'a [Vec<RuleId>],
    bar_of_reduction: FxHashMap<(usize, RuleId), usize>,
    /// Each context that has been met, as its state and its variable. Its index here is its number.
    contexts: IndexSet<(usize, VarId), FxBuildHasher>,
    /// For each context, where its walks lie in `walks`.
    walks_of_context: Vec<Range<usize>>,
    walks: Vec<ContextWalk>,
    children: Vec<usize>,
}

impl ContextWalker<'_> {
    fn is_affected(&self, symbol: Symbol) -> bool {
        symbol.var().is_some_and(|var| !self.affected_rules[var.index()].is_empty())
    }

    /// Walks the rules of every context. A walk may meet new contexts, which join the end of the list.
    fn walk_all(&mut self, meter: &Meter) -> Result<()> {
        let mut path = Vec::new();
        while let Some(&(state, var)) = self.contexts.get_index(self.walks_of_context.len()) {
            meter.check(SUBJECT, size_of_val(&*self.walks) + size_of_val(&*self.children))?;
            let first_walk = self.walks.len();
            for &rule in &self.affected_rules[var.index()] {
                if let Some(last_state) = self.follow(state, rule, &mut path) {
                    self.add_walk(rule, &path, last_state);
                }
            }
            self.walks_of_context.push(first_walk..self.walks.len());
        }
        Ok(())
    }

    /// Fills `path` with the state before each symbol of `rule`, and returns the state after the last.
    /// Returns `None` if the rule needs a dropped shift.
    fn follow(&self, mut state: usize, rule: RuleId, path: &mut Vec<usize>) -> Option<usize> {
        let automaton = &self.lalr.automaton;
        path.clear();
        for &symbol in &automaton.cfg[rule].rhs {
            let index = automaton.transition(state, symbol).expect("a predicted rule can be followed");
            if self.table.is_dropped_shift[index] {
                return None;
            }
            path.push(state);
            let (_, target) = automaton.transitions[index];
            state = target as usize;
        }
        Some(state)
    }

    fn add_walk(&mut self, rule: RuleId, path: &[usize], last_state: usize) {
        let first_child = self.children.len();
        for (&symbol, &state) in self.lalr.automaton.cfg[rule].rhs.iter().zip(path) {
            if let Symbol::Var(var) = symbol
                && self.is_affected(symbol)
            {
                let (context, _) = self.contexts.insert_full((state, var));
                self.children.push(context);
            }
        }
        let bar = self.bar_of_reduction.get(&(last_state, rule)).copied().unwrap_or(NO_BAR);
        self.walks.push(ContextWalk { rule, bar, children: first_child..self.children.len() });
    }

    fn walks_of(&self, context: usize) -> &[ContextWalk] {
        &self.walks[self.walks_of_context[context].clone()]
    }

    fn children_of(&self, walk: &ContextWalk) -> &[usize] {
        &self.children[walk.children.clone()]
    }

    /// Sorts the contexts into classes. At first, those of each variable are taken to be alike.
    fn classes(&self, meter: &Meter) -> Result<Vec<ContextClass>> {
        let mut parents = NodeParents::new(self.contexts.len());
        for context in 0..self.contexts.len() {
            for &child in self.walks_of(context).iter().flat_map(|walk| self.children_of(walk)) {
                parents.add(context, child);
            }
        }
        let vars: Vec<VarId> = self.contexts.iter().map(|&(_, var)| var).collect();
        let signature = |context, class_of: &[VarId]| self.signature(context, class_of);
        let Partition { class_of, first_members } =
            Partition::refine(vars.clone(), &parents, signature, meter)?;

        let mut classes = Vec::new();
        for context in first_members {
            let walks =
                self.walks_of(context).iter().map(|walk| self.over_classes(walk, &class_of)).collect();
            classes.push(ContextClass { var: vars[context], size: 0, walks });
        }
        for class in class_of {
            classes[class.index()].size += 1;
        }
        Ok(classes)
    }

    /// The walks of a context as one row of numbers. A rule fixes how many children follow it.
    fn signature(&self, context: usize, class_of: &[VarId]) -> Vec<usize> {
        let mut numbers = Vec::new();
        for walk in self.walks_of(context) {
            numbers.extend([walk.rule.index(), walk.bar]);
            numbers.extend(self.children_of(walk).iter().map(|&child| class_of[child].index()));
        }
        numbers
    }

    fn over_classes(&self, walk: &ContextWalk, class_of: &[VarId]) -> ClassWalk {
        let mut classes = self.children_of(walk).iter().map(|&child| class_of[child].index());
        let rhs = &self.lalr.automaton.cfg[walk.rule].rhs;
        let children = rhs.iter().map(|&symbol| if self.is_affected(symbol) { classes.next() } else { None });
        ClassWalk { rule: walk.rule, bar: walk.bar, children: children.collect() }
    }
}
