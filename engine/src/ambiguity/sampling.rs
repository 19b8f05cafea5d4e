//! Random sentential forms, grown from every rule and parsed with Earley.
//!
//! This finds long witnesses in large, irregular grammars, where the word sets explode. A form is
//! parsed as it is, variables and all, so it is far shorter than any sentence that it stands for. An
//! ambiguous one is then pruned for as long as it stays ambiguous. The seed is fixed.

use gramlab_earley::{Chart, Tally};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::analysis::{Contexts, Shortest};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, TermId, VarId};
use crate::parse::earley_grammar;

/// A node of a partial tree. Its children are adjacent, and it has none until it is expanded.
#[derive(Clone, Debug)]
struct Sprout {
    symbol: Symbol,
    depth: u32,
    children: Option<std::ops::Range<usize>>,
}

pub(super) struct Sampling<'a> {
    cfg: &'a Cfg,
    meter: &'a Meter,
    shortest: Shortest,
    contexts: Contexts,
    /// For each variable, the other rules that unit rules lead to, so that no chain hides them.
    beyond_units: Vec<Vec<RuleId>>,
    /// Over the terminals, one more for each variable as a leaf, and one more for each as the root.
    chart: Chart<Tally>,
    rng: ChaCha8Rng,
    tree: Vec<Sprout>,
    rounds: usize,
}

impl<'a> Sampling<'a> {
    /// All rules of `cfg` must be useful.
    pub(super) fn new(cfg: &'a Cfg, meter: &'a Meter) -> Self {
        let (terms, vars) = (cfg.term_count(), cfg.var_count());
        let (top, marker) = (VarId::new(vars), |index| Symbol::Term(TermId::new(terms + index)));
        let leaves = cfg.left_sides().map(|var| Rule::new(var, [marker(var.index())]));
        let roots =
            cfg.left_sides().map(|var| Rule::new(top, [marker(vars + var.index()), Symbol::Var(var)]));
        let rules = cfg.rules().map(|(_, rule)| rule.clone()).chain(leaves).chain(roots).collect();
        // Only "one" and "more" are told apart, so no count needs a large number.
        let chart = Chart::new(earley_grammar(&Cfg::new(terms + 2 * vars, vars + 1, top, rules), 0));
        let shortest = Shortest::new(cfg);
        Self {
            contexts: Contexts::new(cfg, &shortest),
            beyond_units: cfg.vars().map(|var| beyond_units(cfg, var)).collect(),
            rng: ChaCha8Rng::seed_from_u64(0),
            tree: Vec::new(),
            rounds: 0,
            cfg,
            meter,
            shortest,
            chart,
        }
    }

    /// The next ambiguous sentence. It ends only with that, or with the budget.
    pub(super) fn next(&mut self) -> Result<Vec<TermId>> {
        loop {
            self.meter.time()?;
            self.grow();
            if self.is_ambiguous(0)? {
                let root = self.prune()?;
                let var = self.tree[root].symbol.var().expect("an ambiguous form has a variable at its root");
                return self.shortest.sentence(
                    self.cfg,
                    &self.contexts.wrap(self.cfg, var, &self.form(root)),
                    self.meter,
                );
            }
        }
    }

    /// Grows a tree from the next rule, by one of several habits, since each misses some ambiguities.
    fn grow(&mut self) {
        let rule = RuleId::new(self.rounds % self.cfg.rule_count());
        let (sweep, rng) = (self.rounds / self.cfg.rule_count(), &mut self.rng);
        let most = 2_usize << rng.random_range(0..=(2 + sweep.max(1).ilog2()).min(8));
        let (expansions, max_depth) = (rng.random_range(most / 2..=most), rng.random_range(2..=16));
        let (skips_units, goes_deep, ends_in_terminals) =
            (rng.random_bool(0.6), rng.random_bool(0.25), rng.random_bool(0.4));
        self.rounds += 1;

        self.tree = vec![Sprout { symbol: Symbol::Var(self.cfg[rule].lhs), depth: 0, children: None }];
        let mut open = Vec::new();
        self.expand(0, rule, &mut open);
        for _ in 0..expansions {
            let among = if goes_deep { open.len().saturating_sub(3) } else { 0 }..open.len();
            if among.is_empty() {
                break;
            }
            let node = open.remove(self.rng.random_range(among));
            let Sprout { symbol: Symbol::Var(var), depth, .. } = self.tree[node] else { continue };
            let rules =
                Some(&self.beyond_units[var.index()][..]).filter(|rules| skips_units && !rules.is_empty());
            let rule = match rules.unwrap_or(self.cfg.rule_ids(var)).choose(&mut self.rng) {
                Some(&rule) if goes_deep || depth <= max_depth => rule,
                _ => self.shortest.rule(var),
            };
            self.expand(node, rule, &mut open);
        }
        while let Some(node) = open.pop().filter(|_| ends_in_terminals && self.tree.len() < 16 * most) {
            let var = self.tree[node].symbol.var().expect("only variables are open");
            self.expand(node, self.shortest.rule(var), &mut open);
        }
    }

    fn expand(&mut self, node: usize, rule: RuleId, open: &mut Vec<usize>) {
        let (first, depth) = (self.tree.len(), self.tree[node].depth + 1);
        self.tree.extend(self.cfg[rule].rhs.iter().map(|&symbol| Sprout { symbol, depth, children: None }));
        self.tree[node].children = Some(first..self.tree.len());
        open.extend((first..self.tree.len()).filter(|&child| self.tree[child].symbol.var().is_some()));
    }

    /// The leaves below a node, less the nullable ones: two trees that differ only in where such a
    /// leaf stands become one when it is left empty.
    fn form(&self, root: usize) -> Vec<Symbol> {
        let (mut form, mut stack) = (Vec::new(), vec![root]);
        while let Some(node) = stack.pop() {
            match self.tree[node].children.clone() {
                Some(children) => stack.extend(children.rev()),
                None => form
                    .extend(Some(self.tree[node].symbol).filter(|&leaf| self.shortest.of(leaf) != Some(0))),
            }
        }
        form
    }

    fn is_ambiguous(&mut self, root: usize) -> Result<bool> {
        let Some(var) = self.tree[root].symbol.var() else { return Ok(false) };
        let (terms, vars) = (self.cfg.term_count() as u32, self.cfg.var_count() as u32);
        self.chart.reset(false);
        self.chart.push(terms + vars + var.raw());
        for (index, symbol) in self.form(root).into_iter().enumerate() {
            if index % 32 == 31 {
                self.meter.check("the Earley chart", self.chart.bytes())?;
            }
            self.chart.push(match symbol {
                Symbol::Term(term) => term.raw(),
                Symbol::Var(var) => terms + var.raw(),
            });
        }
        Ok(self.chart.finish().is_some_and(|trees| trees != Tally::Small(1)))
    }

    /// Goes down to a smallest ambiguous subtree, cuts off all that it does not need, and returns its root.
    fn prune(&mut self) -> Result<usize> {
        let mut root = 0;
        'descend: loop {
            for child in self.tree[root].children.clone().unwrap_or_default() {
                if self.is_ambiguous(child)? {
                    root = child;
                    continue 'descend;
                }
            }
            break;
        }
        let mut work: Vec<usize> = self.tree[root].children.clone().unwrap_or_default().collect();
        while let Some(node) = work.pop() {
            let Some(children) = self.tree[node].children.take() else { continue };
            self.meter.time()?;
            if !self.is_ambiguous(root)? {
                self.tree[node].children = Some(children.clone());
                work.extend(children);
            }
        }
        Ok(root)
    }
}

/// Up to a few hundred of the rules, other than unit rules, of the variables that unit rules lead to.
fn beyond_units(cfg: &Cfg, var: VarId) -> Vec<RuleId> {
    const MOST: usize = 200;
    let (mut vars, mut rules, mut done) = (vec![var], Vec::new(), 0);
    while let Some(&next) = vars.get(done).filter(|_| rules.len() < MOST && done < MOST / 4) {
        done += 1;
        for (id, rule) in cfg.rules_of(next) {
            match rule.unit() {
                Some(target) => vars.extend((vars.len() < MOST && !vars.contains(&target)).then_some(target)),
                None => rules.push(id),
            }
        }
    }
    rules
}
