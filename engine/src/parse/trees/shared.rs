//! All the trees of an input as one graph, the *shared forest*.
//!
//! The graph has one node for each variable over each span that some tree uses. A node lists its *ways*: each
//! is a row of children, for one rule and one choice of splits. With `E → E + E | a` on `a+a+a`, the root has
//! the two ways `[a+a] + [a]` and `[a] + [a+a]`, and both lead to the same three nodes for the operands.
//!
//! A rule of `k` symbols can have O(nᵏ⁻¹) ways over `n` tokens. The graph is meant to be drawn, so it is held
//! to the budget's limit on edges.

use indexmap::IndexSet;

use super::goals::{Goal, GoalOracle, GoalSubject};
use super::replay::byte_span;
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, RuleId, Symbol, VarId};
use crate::lex::TokenList;
use crate::parse::flat::{Node, Tree};
use crate::parse::prepared::Prepared;

/// An estimate of the memory that an edge takes once it is laid out and drawn.
const BYTES_PER_EDGE: usize = 2048;

/// A variable over a span of the input, or a leaf: a token or ε. In a list of nodes, the root comes first.
#[derive(Debug)]
pub(crate) struct SharedNode<'a> {
    /// The name of the variable, or `None` for a leaf.
    pub(crate) variable: Option<&'a str>,
    pub(crate) text: &'a str,
    /// The byte of the input at which the text begins.
    pub(crate) start: usize,
    /// For each way to derive the node, the indices of its children. An ε-rule has the leaf ε as its child.
    pub(crate) ways: Vec<Vec<usize>>,
}

/// Returns the shared forest of an input whose only tree is `tree`.
pub(super) fn of_tree<'a>(
    tree: &Tree,
    grammar: &'a Grammar,
    text: &'a str,
    meter: &Meter,
) -> Result<Vec<SharedNode<'a>>> {
    enum QueuedNode<'t> {
        OfTree(Node<'t>),
        Epsilon { at: usize },
    }

    meter.edges(tree.len() - 1)?;
    meter.check("the picture", tree.len().saturating_mul(BYTES_PER_EDGE))?;
    // The walk is breadth first, and a node's place in the queue is its index in the result.
    let mut queue = vec![QueuedNode::OfTree(tree.root())];
    let mut nodes = Vec::new();
    while nodes.len() < queue.len() {
        let node = match queue[nodes.len()] {
            QueuedNode::OfTree(node) => node,
            QueuedNode::Epsilon { at } => {
                nodes.push(SharedNode { variable: None, text: "", start: at, ways: Vec::new() });
                continue;
            }
        };
        let start = node.span().start;
        let mut shared = SharedNode { variable: None, text: &text[node.span()], start, ways: Vec::new() };
        if !node.is_terminal() {
            let first_child = queue.len();
            queue.extend(node.children().map(QueuedNode::OfTree));
            if queue.len() == first_child {
                queue.push(QueuedNode::Epsilon { at: start });
            }
            shared.variable = Some(grammar.name(node.symbol()));
            shared.ways.push((first_child..queue.len()).collect());
        }
        nodes.push(shared);
    }
    Ok(nodes)
}

/// Returns the shared forest that a backend has recorded, by a breadth-first walk from its root. The
/// variables from `first_token_var` on stand for tokens, and so are leaves.
pub(super) fn of_derivations<'a>(
    oracle: &mut GoalOracle<'a, '_>,
    text: &'a str,
    tokens: &TokenList,
    first_token_var: Option<VarId>,
) -> Result<Vec<SharedNode<'a>>> {
    let prepared = oracle.prepared;
    let root = SharedKey { var: Some(prepared.cfg().start()), start: 0, end: tokens.len() as u32 };
    let mut walk = SharedWalk { keys: IndexSet::from([root]), edges: 0 };
    let mut nodes = Vec::new();
    while let Some(&key) = walk.keys.get_index(nodes.len()) {
        oracle.meter.check("the picture", walk.edges.saturating_mul(BYTES_PER_EDGE))?;
        let span = byte_span(tokens, key.start as usize, key.end as usize);
        let start = span.start as usize;
        let mut node =
            SharedNode { variable: None, text: &text[start..span.end as usize], start, ways: Vec::new() };
        if let Some(var) = key.var
            && first_token_var.is_none_or(|first| var < first)
        {
            let users_var = prepared.resolved.var_origins[var.index()];
            node.variable = Some(prepared.grammar.node_name(Symbol::Var(users_var)));
            node.ways = walk.ways(oracle, var, key.start, key.end)?;
        }
        nodes.push(node);
    }
    Ok(nodes)
}

/// What identifies a node: a variable of the backends' grammar, or `None` for a leaf, and its tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SharedKey {
    var: Option<VarId>,
    start: u32,
    end: u32,
}

/// A way of which only the last children are known.
struct PartialWay {
    /// What is left to derive, from the start of the node up to the token `end`.
    rest: GoalSubject,
    end: u32,
    /// The children to the right of that, the last one first.
    children: Vec<SharedKey>,
}

struct SharedWalk {
    /// The nodes that have been discovered. A key's index is that of its node.
    keys: IndexSet<SharedKey>,
    edges: usize,
}

impl SharedWalk {
    /// Returns all ways to derive `var` over the tokens `start..end`, and discovers the nodes in them.
    fn ways(&mut self, oracle: &mut GoalOracle, var: VarId, start: u32, end: u32) -> Result<Vec<Vec<usize>>> {
        let mut ways = Vec::new();
        let mut options = Vec::new();
        let mut partial_ways = vec![PartialWay { rest: GoalSubject::Var(var), end, children: Vec::new() }];
        while let Some(way) = partial_ways.pop() {
            if let GoalSubject::Prefix { length: 0, .. } = way.rest {
                ways.push(self.complete(way.children, start, oracle.meter)?);
                continue;
            }
            oracle.meter.edges(way.children.len())?;
            oracle.options(Goal { subject: way.rest, start, end: way.end, is_whole: false }, &mut options)?;
            // The first option is pushed last, so that it is followed first.
            for &option in options.iter().rev() {
                partial_ways.push(way.after(option, oracle.prepared));
            }
        }
        Ok(ways)
    }

    /// Turns the children of a finished way, given from right to left, into indices from left to right.
    fn complete(&mut self, mut children: Vec<SharedKey>, start: u32, meter: &Meter) -> Result<Vec<usize>> {
        if children.is_empty() {
            children.push(SharedKey { var: None, start, end: start });
        }
        self.edges += children.len();
        meter.edges(self.edges)?;
        let mut indices = Vec::new();
        for key in children.into_iter().rev() {
            let (index, _) = self.keys.insert_full(key);
            indices.push(index);
        }
        Ok(indices)
    }
}

impl PartialWay {
    /// Returns what this way becomes by taking an option of its rest.
    fn after(&self, option: u32, prepared: &Prepared) -> Self {
        let cfg = prepared.cfg();
        match self.rest {
            GoalSubject::Var(_) => {
                let rule = RuleId::new(option as usize);
                let is_users_rule = prepared.resolved.rule_origins[rule.index()].is_some();
                let rest = match cfg[rule].unit() {
                    // The unit rules that precedence adds make no node.
                    Some(inner) if !is_users_rule => GoalSubject::Var(inner),
                    _ => GoalSubject::Prefix { rule, length: cfg[rule].rhs.len() as u32 },
                };
                Self { rest, end: self.end, children: Vec::new() }
            }
            GoalSubject::Prefix { rule, length } => {
                let split = option;
                let last_symbol = cfg[rule].rhs[length as usize - 1];
                let mut children = self.children.clone();
                children.push(SharedKey { var: last_symbol.var(), start: split, end: self.end });
                Self { rest: GoalSubject::Prefix { rule, length: length - 1 }, end: split, children }
            }
        }
    }
}
