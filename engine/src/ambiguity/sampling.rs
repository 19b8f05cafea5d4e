//! Looks for ambiguous sentences by growing random trees and parsing their leaves with Earley.
//!
//! This finds long witnesses in large, irregular grammars, where the word sets explode. It proves
//! nothing when it finds nothing, and what it finds need not be shortest. Each round has four steps:
//!
//! 1. *Grow* a random partial tree from one rule. The rules take turns, so that none is neglected.
//! 2. *Parse* its leaves, a sentential form, from the root's variable. The form is parsed as it is,
//!    variables and all, so it is far shorter than any sentence that it stands for.
//! 3. If the form has a second tree, *prune* the partial tree for as long as that stays true.
//! 4. *Complete* the form to a whole sentence: put it into a shortest context of the root's variable,
//!    and replace each variable by a shortest sentence.
//!
//! With `S → i C t S | i C t S e S | x` and `C → c | C&c`, step 1 might give `i C&c t i C t x e S`, which
//! has two trees. Step 3 prunes it to `i C t i C t S e S`, and step 4 makes that `i c t i c t x e x`.
//!
//! # Why the sentence is ambiguous
//!
//! Every variable is useful, so step 4 can hang the same subtrees below the leaves of both trees, and
//! put the same context around them. The results still differ, because no variable of the form derives
//! ε: those that do are left out before parsing. The caller confirms each sentence with a parser too.
//!
//! # Cost
//!
//! A round is one Earley parse of a short form, and pruning takes one more for each node that it tries.
//! The seed is fixed, so a grammar always gives the same sentences in the same order.

use std::ops::{Range, RangeInclusive};

use gramlab_earley::{Chart, Tally};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::analysis::{Contexts, Shortest};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, TermId, VarId};
use crate::parse::earley_grammar;

/// The index of the partial tree's root.
const ROOT: usize = 0;

/// The budget is checked each time that the chart has taken this many symbols.
const SYMBOLS_PER_CHECK: usize = 32;

/// A node of the partial tree.
#[derive(Clone, Debug)]
struct SampleNode {
    symbol: Symbol,
    depth: u32,
    /// The indices of its children. `None` makes it a leaf, while an ε-rule gives an empty range.
    children: Option<Range<usize>>,
}

/// How one tree is grown. Any one way misses some ambiguities, so each round draws its own.
struct GrowthPlan {
    /// How many leaves are expanded at random.
    expansions: usize,
    /// A leaf below this depth gets the rule of its shortest sentence, unless the tree `goes_deep`.
    max_depth: u32,
    /// Whether a leaf may take a rule from the far end of a chain of unit rules in one step.
    skips_units: bool,
    /// Whether only the newest leaves are expanded, which makes the tree deep and narrow.
    goes_deep: bool,
    /// Whether the variables that are left at the end are expanded to terminals.
    ends_in_terminals: bool,
    /// That last expansion stops at this many nodes, as a shortest sentence can be exponentially long.
    max_nodes: usize,
}

impl GrowthPlan {
    /// A tree's size is 2 doubled some number of times. This is the most doublings in the first sweeps.
    const FIRST_DOUBLINGS: u32 = 2;
    /// The most doublings in any sweep, which allows 512 expansions.
    const MAX_DOUBLINGS: u32 = 8;
    const MAX_DEPTHS: RangeInclusive<u32> = 2..=16;
    const CHANCE_TO_SKIP_UNITS: f64 = 0.6;
    const CHANCE_TO_GO_DEEP: f64 = 0.25;
    const CHANCE_TO_END_IN_TERMINALS: f64 = 0.4;
    const NODES_PER_EXPANSION: usize = 16;
    /// A tree that goes deep chooses among this many of its newest leaves.
    const NEWEST_LEAVES: usize = 3;

    /// Draws a plan. `sweep` says how often every rule has had its turn: small trees are cheap and
    /// give short witnesses, so large ones are allowed only as the search goes on.
    fn draw(rng: &mut ChaCha8Rng, sweep: usize) -> Self {
        let max_doublings = (Self::FIRST_DOUBLINGS + sweep.max(1).ilog2()).min(Self::MAX_DOUBLINGS);
        let size = 2_usize << rng.random_range(0..=max_doublings);
        Self {
            expansions: rng.random_range(size / 2..=size),
            max_depth: rng.random_range(Self::MAX_DEPTHS),
            skips_units: rng.random_bool(Self::CHANCE_TO_SKIP_UNITS),
            goes_deep: rng.random_bool(Self::CHANCE_TO_GO_DEEP),
            ends_in_terminals: rng.random_bool(Self::CHANCE_TO_END_IN_TERMINALS),
            max_nodes: Self::NODES_PER_EXPANSION * size,
        }
    }
}

/// An endless source of ambiguous sentences, if the grammar has any.
pub(super) struct Sampling<'a> {
    cfg: &'a Cfg,
    meter: &'a Meter,
    shortest: Shortest,
    contexts: Contexts,
    /// For each variable, the result of [`rules_beyond_units`].
    beyond_units: Vec<Vec<RuleId>>,
    /// The chart of [`form_grammar`], which is reused for every form.
    chart: Chart<Tally>,
    rng: ChaCha8Rng,
    /// The partial tree of this round. The children of a node are adjacent.
    tree: Vec<SampleNode>,
    /// How many trees have been grown.
    rounds: usize,
    /// The work that may still be done, in the moves of Earley's items.
    work_left: u64,
}

impl<'a> Sampling<'a> {
    /// All rules of `cfg` must be useful.
    pub(super) fn new(cfg: &'a Cfg, meter: &'a Meter) -> Self {
        // Only "one tree" and "more" are told apart, so no bits are allowed for big integers.
        let chart = Chart::new(earley_grammar(&form_grammar(cfg), 0));
        let shortest = Shortest::new(cfg);
        let contexts = Contexts::new(cfg, &shortest);
        Self {
            cfg,
            meter,
            shortest,
            contexts,
            beyond_units: cfg.vars().map(|var| rules_beyond_units(cfg, var)).collect(),
            chart,
            rng: ChaCha8Rng::seed_from_u64(0),
            tree: Vec::new(),
            rounds: 0,
            work_left: u64::MAX,
        }
    }

    /// Limits the work of all rounds together. Once it is used up, no form counts as ambiguous any more, so a
    /// tree that is being pruned stays as it is.
    pub(super) fn within(self, work: u64) -> Self {
        Self { work_left: work, ..self }
    }

    /// Runs this many rounds at most, and returns the ambiguous sentence of the first that finds one.
    pub(super) fn advance(&mut self, rounds: usize) -> Result<Option<Vec<TermId>>> {
        for _ in 0..rounds {
            self.meter.time()?;
            if self.work_left == 0 {
                break;
            }
            self.grow();
            if self.is_ambiguous(ROOT)? {
                let root = self.lowest_ambiguous_node()?;
                self.prune(root)?;
                return self.complete(root).map(Some);
            }
        }
        Ok(None)
    }

    /// Step 1: replaces the tree by a new one, grown from the rule whose turn it is.
    fn grow(&mut self) {
        let first_rule = RuleId::new(self.rounds % self.cfg.rule_count());
        let plan = GrowthPlan::draw(&mut self.rng, self.rounds / self.cfg.rule_count());
        self.rounds += 1;

        let symbol = Symbol::Var(self.cfg[first_rule].lhs);
        self.tree = vec![SampleNode { symbol, depth: 0, children: None }];
        // The leaves that are variables, the oldest first.
        let mut open = Vec::new();
        self.expand(ROOT, first_rule, &mut open);

        for _ in 0..plan.expansions {
            if open.is_empty() {
                break;
            }
            let oldest =
                if plan.goes_deep { open.len().saturating_sub(GrowthPlan::NEWEST_LEAVES) } else { 0 };
            let leaf = open.remove(self.rng.random_range(oldest..open.len()));
            let rule = self.choose_rule(leaf, &plan);
            self.expand(leaf, rule, &mut open);
        }

        if plan.ends_in_terminals {
            while self.tree.len() < plan.max_nodes {
                let Some(leaf) = open.pop() else { break };
                let rule = self.shortest.rule(self.variable_at(leaf));
                self.expand(leaf, rule, &mut open);
            }
        }
    }

    /// Draws the rule that expands `leaf`.
    fn choose_rule(&mut self, leaf: usize, plan: &GrowthPlan) -> RuleId {
        let var = self.variable_at(leaf);
        let beyond_units = &self.beyond_units[var.index()];
        let candidates =
            if plan.skips_units && !beyond_units.is_empty() { beyond_units } else { self.cfg.rule_ids(var) };
        let may_grow = plan.goes_deep || self.tree[leaf].depth <= plan.max_depth;
        match candidates.choose(&mut self.rng) {
            Some(&rule) if may_grow => rule,
            _ => self.shortest.rule(var),
        }
    }

    /// Gives `leaf` the symbols of `rule` as its children, and adds the variables among them to `open`.
    fn expand(&mut self, leaf: usize, rule: RuleId, open: &mut Vec<usize>) {
        let first_child = self.tree.len();
        let depth = self.tree[leaf].depth + 1;
        for &symbol in &self.cfg[rule].rhs {
            if symbol.var().is_some() {
                open.push(self.tree.len());
            }
            self.tree.push(SampleNode { symbol, depth, children: None });
        }
        self.tree[leaf].children = Some(first_child..self.tree.len());
    }

    fn variable_at(&self, node: usize) -> VarId {
        self.tree[node].symbol.var().expect("open leaves and ambiguous nodes are variables")
    }

    fn children(&self, node: usize) -> Range<usize> {
        self.tree[node].children.clone().unwrap_or_default()
    }

    /// The leaves below `root` from left to right, without the nullable ones. Two trees that differ
    /// only in where such a leaf stands would become one tree when step 4 makes the leaf empty.
    fn form(&self, root: usize) -> Vec<Symbol> {
        let mut form = Vec::new();
        let mut stack = vec![root];
        while let Some(index) = stack.pop() {
            let node = &self.tree[index];
            if let Some(children) = node.children.clone() {
                stack.extend(children.rev());
            } else if self.shortest.of(node.symbol) != Some(0) {
                form.push(node.symbol);
            }
        }
        form
    }

    /// Step 2: whether the variable at `root` derives the form below it in more than one way.
    fn is_ambiguous(&mut self, root: usize) -> Result<bool> {
        let Symbol::Var(var) = self.tree[root].symbol else { return Ok(false) };
        if self.work_left == 0 {
            return Ok(false);
        }
        self.chart.reset(false);
        self.chart.push(root_marker(self.cfg, var).raw());
        for (count, symbol) in (1..).zip(self.form(root)) {
            if count % SYMBOLS_PER_CHECK == 0 {
                self.meter.check("the Earley chart", self.chart.bytes())?;
            }
            let term = match symbol {
                Symbol::Term(term) => term,
                Symbol::Var(var) => leaf_marker(self.cfg, var),
            };
            self.chart.push(term.raw());
            if self.chart.work() > self.work_left {
                self.work_left = 0;
                return Ok(false);
            }
        }
        // Each node of the tree costs about as much as a move.
        self.work_left = self.work_left.saturating_sub(self.chart.work() + self.tree.len() as u64);
        Ok(self.chart.finish().is_some_and(|trees| trees != Tally::Small(1)))
    }

    /// Step 3, first half: goes down from the root to an ambiguous node that has no ambiguous child.
    fn lowest_ambiguous_node(&mut self) -> Result<usize> {
        let mut node = ROOT;
        while let Some(child) = self.first_ambiguous_child(node)? {
            node = child;
        }
        Ok(node)
    }

    fn first_ambiguous_child(&mut self, node: usize) -> Result<Option<usize>> {
        for child in self.children(node) {
            if self.is_ambiguous(child)? {
                return Ok(Some(child));
            }
        }
        Ok(None)
    }

    /// Step 3, second half: makes a leaf of each node below `root` whose subtree the ambiguity does not need.
    fn prune(&mut self, root: usize) -> Result<()> {
        let mut pending: Vec<usize> = self.children(root).collect();
        while let Some(node) = pending.pop() {
            let Some(children) = self.tree[node].children.take() else { continue };
            self.meter.time()?;
            if !self.is_ambiguous(root)? {
                // The ambiguity needs this node's rule. Put it back, and try to prune further down.
                self.tree[node].children = Some(children.clone());
                pending.extend(children);
            }
        }
        Ok(())
    }

    /// Step 4: a shortest whole sentence that the form below `root` is part of.
    fn complete(&self, root: usize) -> Result<Vec<TermId>> {
        let whole_form = self.contexts.wrap(self.cfg, self.variable_at(root), &self.form(root));
        self.shortest.sentence(self.cfg, &whole_form, self.meter)
    }
}

/// A grammar that parses the sentential forms of every variable of `cfg`, so that one chart serves all.
///
/// Each variable `A` gets two new terminals and two new rules. `A → leaf(A)` lets `A` stand in a form,
/// and `S' → root(A) A` lets the first terminal of the input choose the variable to parse from.
fn form_grammar(cfg: &Cfg) -> Cfg {
    let start = VarId::new(cfg.var_count());
    let mut rules = cfg.to_rules();
    for var in cfg.left_sides() {
        rules.push(Rule::new(var, [Symbol::Term(leaf_marker(cfg, var))]));
    }
    for var in cfg.left_sides() {
        rules.push(Rule::new(start, [Symbol::Term(root_marker(cfg, var)), Symbol::Var(var)]));
    }
    Cfg::new(cfg.term_count() + 2 * cfg.var_count(), cfg.var_count() + 1, start, rules)
}

/// The terminal `leaf(var)` of [`form_grammar`].
fn leaf_marker(cfg: &Cfg, var: VarId) -> TermId {
    TermId::new(cfg.term_count() + var.index())
}

/// The terminal `root(var)` of [`form_grammar`].
fn root_marker(cfg: &Cfg, var: VarId) -> TermId {
    TermId::new(cfg.term_count() + cfg.var_count() + var.index())
}

/// The rules, other than unit rules, of `var` and of the variables that its unit rules lead to.
///
/// A grammar with many levels of operators has a long chain `expr → sum → product → …`, which random
/// choices would seldom follow to its end. The search is breadth first and bounded, so that the lists
/// of all variables together do not take quadratic time and memory.
fn rules_beyond_units(cfg: &Cfg, var: VarId) -> Vec<RuleId> {
    const ENOUGH_RULES: usize = 200;
    const MAX_VARIABLES: usize = 50;

    let mut rules = Vec::new();
    let mut queue = vec![var];
    let mut visited = 0;
    while visited < queue.len() && rules.len() < ENOUGH_RULES {
        for (id, rule) in cfg.rules_of(queue[visited]).take(ENOUGH_RULES) {
            let Some(target) = rule.unit() else {
                rules.push(id);
                continue;
            };
            if queue.len() < MAX_VARIABLES && !queue.contains(&target) {
                queue.push(target);
            }
        }
        visited += 1;
    }
    rules
}

#[cfg(test)]
mod tests {
    use super::rules_beyond_units;
    use crate::Grammar;

    #[test]
    fn a_lexicon_is_not_copied_for_each_variable_that_leads_to_it() {
        let words: String = (0..5000).map(|index| format!(" | 'w{index}'")).collect();
        let grammar: Grammar = format!("s -> word\nword -> 'w'{words}").parse().unwrap();
        let rules = rules_beyond_units(grammar.cfg(), grammar.cfg().start());
        assert!((1..500).contains(&rules.len()));
    }
}
