//! The ways to derive a node over a span, from the best to the worst.
//!
//! The *options* of a variable are its rules, and those of a prefix are its splits. The *regret* of an option is
//! how far its best tree falls short of the node's, as a difference of logarithms.
//!
//! Invariant: the first option has no regret but for rounding, and always taking the first option ends. The latter
//! needs care only on a cycle. With `S → S [1.0] | a [1.0]`, both options of `S` are without regret, and the first
//! would go round for ever. So a node on a cycle is *grounded*: its first option is one whose parts on that cycle
//! were grounded before it. A best tree of the least height shows that such options exist.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::chart::{NodeSpan, WeightChart};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, VarId};

/// A regret below this is first taken for a rounding error. If the errors are larger, the bound is raised.
const LEAST_TOLERANCE: f64 = 1e-12;
const TOLERANCE_GROWTH: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct RankedOption {
    pub(super) regret: f64,
    /// The rule, if this is an option of a variable.
    pub(super) rule: Option<RuleId>,
    /// What is left to derive, from left to right. A terminal needs no deriving, so it is left out.
    pub(super) parts: [Option<NodeSpan>; 2],
}

/// Finds the options of the nodes that a derivation meets, and keeps them.
pub(super) struct OptionTable<'a> {
    cfg: &'a Cfg,
    chart: &'a WeightChart<'a>,
    known: FxHashMap<NodeSpan, Vec<RankedOption>>,
    option_count: usize,
}

impl<'a> OptionTable<'a> {
    pub(super) fn new(cfg: &'a Cfg, chart: &'a WeightChart<'a>) -> Self {
        Self { cfg, chart, known: FxHashMap::default(), option_count: 0 }
    }

    /// Fails if the options and the chart, with `other_bytes` besides, are more than the budget allows.
    pub(super) fn check_budget(&self, other_bytes: usize, meter: &Meter) -> Result<()> {
        let lists = self.known.capacity() * size_of::<(NodeSpan, Vec<RankedOption>)>();
        self.chart.check_budget(lists + self.option_count * size_of::<RankedOption>() + other_bytes, meter)
    }

    /// Returns the options of a goal that has a best tree.
    pub(super) fn of(&mut self, goal: NodeSpan, meter: &Meter) -> Result<&[RankedOption]> {
        let mut tolerance = LEAST_TOLERANCE;
        while !self.known.contains_key(&goal) {
            if self.chart.grammar.chains.share_cycle(goal.node, goal.node) {
                self.ground(goal, tolerance, meter)?;
                tolerance *= TOLERANCE_GROWTH;
            } else {
                self.keep(goal, self.by_regret(goal));
            }
        }
        Ok(&self.known[&goal])
    }

    fn keep(&mut self, goal: NodeSpan, mut options: Vec<RankedOption>) {
        options.shrink_to_fit();
        self.option_count += options.len();
        self.known.insert(goal, options);
    }

    /// Grounds `root` and what it needs, if options with a regret of at most `tolerance` allow that.
    fn ground(&mut self, root: NodeSpan, tolerance: f64, meter: &Meter) -> Result<()> {
        let is_best = |option: &&RankedOption| option.regret <= tolerance;
        let mut open = IndexMap::<_, _, FxBuildHasher>::default();
        open.insert(root, self.by_regret(root));
        let mut explored = 0;
        while explored < open.len() {
            let best_options = open[explored].iter().take_while(is_best);
            let parts: Vec<NodeSpan> =
                best_options.flat_map(|option| self.open_parts(root, option)).collect();
            for part in parts {
                open.entry(part).or_insert_with(|| self.by_regret(part));
            }
            explored += 1;
        }

        // A part was mostly found after its whole, so going backwards mostly grounds everything in one pass.
        let mut has_progress = true;
        while has_progress && !self.known.contains_key(&root) {
            meter.time()?;
            has_progress = false;
            for (&goal, options) in open.iter_mut().rev() {
                let is_grounded = |option: &RankedOption| self.open_parts(root, option).next().is_none();
                let Some(first) = options.iter().take_while(is_best).position(is_grounded) else { continue };
                options[..=first].rotate_right(1);
                options[0].regret = 0.0;
                // The list that is left behind is empty, so the next pass skips this goal.
                self.keep(goal, std::mem::take(options));
                has_progress = true;
            }
        }
        Ok(())
    }

    /// Returns the parts of an option that lie on a cycle with `root`, and are not grounded yet.
    fn open_parts(&self, root: NodeSpan, option: &RankedOption) -> impl Iterator<Item = NodeSpan> {
        option.parts.into_iter().flatten().filter(move |part| {
            let has_same_span = part.start == root.start && part.end == root.end;
            has_same_span
                && self.chart.grammar.chains.share_cycle(root.node, part.node)
                && !self.known.contains_key(part)
        })
    }

    /// Returns the options by rising regret. Among equals, the earlier rule or the later split comes first.
    fn by_regret(&self, goal: NodeSpan) -> Vec<RankedOption> {
        let prefixes = &self.chart.grammar.prefixes;
        let mut options = Vec::new();
        if let Some(join) = prefixes.join_of(goal.node) {
            for split in self.chart.possible_splits(goal.start, goal.end) {
                let left = NodeSpan { node: join.left, end: split, ..goal };
                let last = NodeSpan { node: join.last, start: split, ..goal };
                if let Some(option) = self.option(None, 0.0, [Some(left), Some(last)]) {
                    options.push(option);
                }
            }
        } else {
            for &rule in self.cfg.rule_ids(VarId::new(goal.node as usize)) {
                let Some(body) = prefixes.bodies[rule.index()] else { continue };
                if body.node.is_some() || goal.start == goal.end {
                    let part = body.node.map(|node| NodeSpan { node, ..goal });
                    if let Some(option) = self.option(Some(rule), body.weight.best, [part, None]) {
                        options.push(option);
                    }
                }
            }
        }
        options.sort_by(|one, other| one.regret.total_cmp(&other.regret));
        let least = options[0].regret;
        for option in &mut options {
            option.regret = if option.regret == least { 0.0 } else { option.regret - least };
        }
        options
    }

    /// Makes an option, if its parts have trees. Its regret is measured against the probability 1.
    /// `best` is the logarithm of the rule's probability, or 0 for a split.
    fn option(
        &self,
        rule: Option<RuleId>,
        mut best: f64,
        mut parts: [Option<NodeSpan>; 2],
    ) -> Option<RankedOption> {
        for slot in &mut parts {
            let Some(part) = *slot else { continue };
            best += self.chart.weight(part)?.best;
            if self.chart.grammar.prefixes.is_terminal(part.node) {
                *slot = None;
            }
        }
        // `-best` could be −0, which `total_cmp` tells apart from 0.
        Some(RankedOption { regret: 0.0 - best, rule, parts })
    }
}
