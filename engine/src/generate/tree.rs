//! Derivations: whole ones as flat lists of rules, and unfinished ones with holes.

use super::rules::UsableRules;
use crate::analysis::ParentPlace;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId, VarId};

/// A derivation in the [`UsableRules`], as the rules of its nodes in preorder. A *node* is an index into them.
///
/// With `0: S → aSS` and `1: S → b`, the tree of `aabbb` is `[0, 0, 1, 1, 1]`. Every subtree is a stretch of
/// the list, here `1..4` for `abb`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RuleTree {
    rules: Vec<RuleId>,
}

impl RuleTree {
    /// The rule of each node.
    pub(crate) fn rules(&self) -> &[RuleId] {
        &self.rules
    }

    /// The terminals that the tree derives, end terminals included.
    pub(crate) fn terminals(&self, cfg: &Cfg) -> Vec<TermId> {
        let mut terms = Vec::new();
        let mut rules = self.rules.iter();
        // The symbols that are still to be derived, with the leftmost on top.
        let mut pending = vec![Symbol::Var(cfg[self.rules[0]].lhs)];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Term(term) => terms.push(term),
                Symbol::Var(var) => {
                    let rule = &cfg[*rules.next().expect("each variable has a node")];
                    debug_assert_eq!(rule.lhs, var);
                    pending.extend(rule.rhs.iter().rev());
                }
            }
        }
        terms
    }
}

/// A node of an [`OpenTree`] that has no rule yet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hole {
    pub(super) var: VarId,
    node: usize,
}

/// A derivation in the making. Its holes can be filled in any order.
#[derive(Debug)]
pub(super) struct OpenTree<'a> {
    rules: &'a UsableRules,
    root: VarId,
    /// The root is first, and the children of a node are adjacent. A hole is `None`.
    nodes: Vec<Option<FilledNode>>,
    /// The number of terminals, if every hole gets a shortest tree.
    length: usize,
}

#[derive(Clone, Copy, Debug)]
struct FilledNode {
    rule: RuleId,
    first_child: usize,
}

impl<'a> OpenTree<'a> {
    /// A tree that is one hole.
    pub(super) fn new(rules: &'a UsableRules, root: VarId) -> Self {
        Self { rules, root, nodes: vec![None], length: rules.least_length(root) }
    }

    pub(super) fn root(&self) -> Hole {
        Hole { var: self.root, node: 0 }
    }

    pub(super) fn length(&self) -> usize {
        self.length
    }

    /// Gives `hole` a rule, and returns the holes of the rule's variables.
    pub(super) fn fill(&mut self, hole: Hole, rule: RuleId) -> Vec<Hole> {
        debug_assert!(self.nodes[hole.node].is_none() && self.rules.cfg()[rule].lhs == hole.var);
        self.nodes[hole.node] = Some(FilledNode { rule, first_child: self.nodes.len() });
        self.length = self.length.saturating_add(self.rules.extra(rule));
        let mut children = Vec::new();
        for var in self.rules.cfg()[rule].vars() {
            children.push(Hole { var, node: self.nodes.len() });
            self.nodes.push(None);
        }
        children
    }

    /// Gives `hole` the rule of `place`, and returns the hole at that place. The other new holes go to `beside`.
    pub(super) fn descend(&mut self, hole: Hole, place: ParentPlace, beside: &mut Vec<Hole>) -> Hole {
        let before = &self.rules.cfg()[place.rule].rhs[..place.position];
        let index = before.iter().filter(|symbol| symbol.var().is_some()).count();
        let mut children = self.fill(hole, place.rule);
        let below = children.remove(index);
        beside.extend(children);
        below
    }

    /// Goes down `path` from `hole`, and applies `last` at its end. Returns the new holes, the deepest last.
    pub(super) fn fill_along(&mut self, mut hole: Hole, path: &[ParentPlace], last: RuleId) -> Vec<Hole> {
        let mut holes = Vec::new();
        for &place in path {
            hole = self.descend(hole, place, &mut holes);
        }
        holes.extend(self.fill(hole, last));
        holes
    }

    /// Fills the remaining holes with the rules that `choose` gives, which must come to an end.
    pub(super) fn close(self, mut choose: impl FnMut(VarId) -> RuleId, meter: &Meter) -> Result<RuleTree> {
        meter.size("a sentence", self.length)?;
        let cfg = self.rules.cfg();
        let mut rules = Vec::new();
        // The variables that are still to be written down, each with its node if it has one. The leftmost is on top.
        let mut pending = vec![(self.root, self.nodes[0])];
        while let Some((var, node)) = pending.pop() {
            let rule = node.map_or_else(|| choose(var), |node| node.rule);
            rules.push(rule);
            // Even the tree of ε can be exponentially large.
            meter.size("a derivation", rules.len())?;
            let first_pending = pending.len();
            for (index, child) in cfg[rule].vars().enumerate() {
                pending.push((child, node.and_then(|node| self.nodes[node.first_child + index])));
            }
            pending[first_pending..].reverse();
        }
        Ok(RuleTree { rules })
    }
}
