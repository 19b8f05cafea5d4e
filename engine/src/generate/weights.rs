//! How likely each rule is in a sentence of natural shape.
//!
//! To grow at a variable is to go down closing rules until a growing one is taken (see `shapes`).
//!
//! If each rule of a variable were equally likely, then with
//!
//! ```text
//! sum → product | sum + product      product → atom | product * atom      atom → NAME | ( sum ) | NAME [ sum ]
//! ```
//!
//! half of all growth would be `+`, and with the fifteen levels of C, nearly none would reach an atom. So a
//! closing rule weighs as much as all the growth below it, which makes the four growing rules equally likely.
//!
//! Lists get longer more often than other things happen. The rest is a matter of `taste`.

use super::lottery::Lottery;
use super::rules::UsableRules;
use super::shapes::{RuleShape, Shapes, components};
use super::taste::{printable_rules, tastes};
use crate::grammar::{Cfg, RuleId, Symbol, VarId};

/// A closing rule of several parts weighs at most this much, since it is one construct among its siblings.
const MAX_CONSTRUCT_WEIGHT: f64 = 2.0;
/// A rule that adds to a list has at least this weight, and this share of the weight of its siblings.
const MIN_LIST_WEIGHT: f64 = 3.0;
const LIST_SHARE: f64 = 0.4;
/// No variable passes more weight up than this, which keeps the sums finite.
const MAX_GROWTH: f64 = 1000.0;

#[derive(Debug)]
pub(super) struct RuleWeights {
    /// For each rule, its shape.
    pub(super) shapes: Vec<RuleShape>,
    /// For each rule, whether it can do without line breaks and control characters.
    pub(super) is_printable: Vec<bool>,
    /// For each variable, its closing rules.
    pub(super) closing: Vec<Lottery<RuleId>>,
    /// For each variable, its growing rules and the closing rules that lead to some.
    pub(super) growing: Vec<Lottery<RuleId>>,
    /// For each variable, whether its sentences should stay short.
    pub(super) is_small: Vec<bool>,
}

impl RuleWeights {
    pub(super) fn new(rules: &UsableRules, is_over_chars: bool) -> Self {
        let cfg = rules.cfg();
        let Shapes { of_rules: shapes, is_small } = Shapes::new(rules, is_over_chars);
        // Each variable comes after those that its closing rules use.
        let closers = components(cfg, |rule| shapes[rule.index()].closes());
        debug_assert!(!closers.has_cycle());
        let order: Vec<VarId> = closers.iter().flatten().map(|&var| VarId::new(var)).collect();

        let is_printable = printable_rules(rules, is_over_chars);
        let tastes = tastes(rules, &order, &shapes, &is_printable);
        let lotteries = vec![Lottery::default(); cfg.var_count()];
        let mut weights =
            Self { shapes, is_printable, closing: lotteries.clone(), growing: lotteries, is_small };
        for var in order {
            weights.weigh(cfg, var, &tastes);
        }
        weights
    }

    /// The weight of all the ways to grow at `symbol`, which is zero if there is none.
    pub(super) fn growth(&self, symbol: Symbol) -> f64 {
        symbol.var().map_or(0.0, |var| self.growing[var.index()].total().min(MAX_GROWTH))
    }

    /// Fills both lotteries of `var`.
    fn weigh(&mut self, cfg: &Cfg, var: VarId, tastes: &[f64]) {
        let mut growing = Lottery::default();
        let mut lists = Vec::new();
        for (id, rule) in cfg.rules_of(var) {
            let taste = tastes[id.index()];
            let shape = self.shapes[id.index()];
            if shape.closes() {
                self.closing[var.index()].add(id, taste);
                let below: f64 = rule.rhs.iter().map(|&symbol| self.growth(symbol)).sum();
                let below = if shape == RuleShape::Passes { below } else { below.min(MAX_CONSTRUCT_WEIGHT) };
                growing.add(id, taste.min(1.0) * below);
            } else if shape == RuleShape::Lengthens {
                lists.push(id);
            } else {
                growing.add(id, taste);
            }
        }
        let list_weight = MIN_LIST_WEIGHT.max(LIST_SHARE * growing.total());
        for id in lists {
            growing.add(id, list_weight);
        }
        self.growing[var.index()] = growing;
    }
}
