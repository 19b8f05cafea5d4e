//! The rules as a tree of the prefixes of their right sides.
//!
//! A *node* is a variable, a terminal, or a prefix of two or more symbols, and they are numbered in this order.
//! A prefix joins a shorter one, or a symbol, with one more symbol. All rules share their prefixes, as a
//! treebank's flat rules have many in common. The *body* of a rule is the node of its whole right side:
//!
//! ```text
//! NP → Det Adj N [0.3]      ⟨Det Adj⟩   = Det · Adj           NP ← ⟨Det Adj N⟩, times 0.3
//! NP → Det Adj   [0.2]      ⟨Det Adj N⟩ = ⟨Det Adj⟩ · N       NP ← ⟨Det Adj⟩,   times 0.2
//! NP → N         [0.5]                                        NP ← N,           times 0.5
//! ```

use rustc_hash::FxHashMap;

use super::tables::NodeLists;
use super::weight::TreesWeight;
use crate::grammar::{Cfg, RuleId, Symbol};

/// A prefix, with its two halves.
#[derive(Clone, Copy, Debug)]
pub(super) struct PrefixJoin {
    pub(super) node: u32,
    /// The node of all its symbols but the last.
    pub(super) left: u32,
    pub(super) last: u32,
}

/// A rule whose probability is not 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct RuleBody {
    pub(super) lhs: u32,
    /// The node of the right side, or `None` for ε.
    pub(super) node: Option<u32>,
    /// The number of symbols in the right side.
    pub(super) length: u32,
    pub(super) weight: TreesWeight,
}

#[derive(Debug)]
pub(super) struct PrefixTree {
    var_count: u32,
    pub(super) symbol_count: u32,
    /// The prefixes, in the order of their numbers.
    pub(super) joins: Vec<PrefixJoin>,
    /// For each node, the prefixes whose left half it is.
    pub(super) extensions: NodeLists<PrefixJoin>,
    /// For each rule its body, or `None` if its probability is 0.
    pub(super) bodies: Vec<Option<RuleBody>>,
}

impl PrefixTree {
    pub(super) fn new(cfg: &Cfg, probability_of: impl Fn(RuleId) -> f64) -> Self {
        let var_count = cfg.var_count() as u32;
        let symbol_count = var_count + cfg.term_count() as u32;
        let node_of = |symbol: &Symbol| match symbol {
            Symbol::Var(var) => var.raw(),
            Symbol::Term(term) => var_count + term.raw(),
        };
        let mut joins = Vec::new();
        let mut known = FxHashMap::with_capacity_and_hasher(cfg.rule_count(), Default::default());
        let mut join = |left: u32, last: u32| {
            *known.entry([left, last]).or_insert_with(|| {
                let node = symbol_count + joins.len() as u32;
                joins.push(PrefixJoin { node, left, last });
                node
            })
        };
        let mut bodies = vec![None; cfg.rule_count()];
        for (id, rule) in cfg.rules() {
            let probability = probability_of(id);
            if probability > 0.0 {
                let node = rule.rhs.iter().map(node_of).reduce(&mut join);
                let weight = TreesWeight::of_rule(probability);
                bodies[id.index()] =
                    Some(RuleBody { lhs: rule.lhs.raw(), node, length: rule.rhs.len() as u32, weight });
            }
        }
        let extensions = NodeLists::new(symbol_count as usize + joins.len(), &joins, |join| join.left);
        Self { var_count, symbol_count, joins, extensions, bodies }
    }

    pub(super) fn node_count(&self) -> usize {
        self.symbol_count as usize + self.joins.len()
    }

    /// Returns the node of the terminal with this number.
    pub(super) fn terminal(&self, term: u32) -> u32 {
        self.var_count + term
    }

    pub(super) fn is_terminal(&self, node: u32) -> bool {
        (self.var_count..self.symbol_count).contains(&node)
    }

    /// Returns the halves of a node, if it is a prefix.
    pub(super) fn join_of(&self, node: u32) -> Option<PrefixJoin> {
        Some(self.joins[node.checked_sub(self.symbol_count)? as usize])
    }
}
