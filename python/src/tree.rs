//! Copies a tree into flat lists for Python, and draws a tree from such lists.

use gramlab::internals::{DetachedNode, DetachedTree};
use gramlab::{Node, Tree};
use pyo3::prelude::*;

use crate::input::IndexedInput;

/// The nodes of a tree, each before its children. Node `i` has item `i` of each list, and its subtree is the
/// nodes `i..=i + descendants[i]`.
///
/// An EBNF operator has no node. What it matched belongs to the variable above it, and so does its probability.
#[derive(Debug, Default, IntoPyObject)]
pub(crate) struct TreeData {
    names: Vec<String>,
    /// One letter for each node: `v` for a variable, `t` for a terminal, and `i` for an inserted terminal.
    kinds: String,
    descendants: Vec<usize>,
    starts: Vec<usize>,
    ends: Vec<usize>,
    /// The logarithm of the probability of each node's own rule.
    log_probabilities: Vec<f64>,
}

/// What is left to do in a walk over a tree.
enum CopyStep<'a> {
    Enter { node: Node<'a>, parent: usize },
    Leave { index: usize },
}

impl TreeData {
    pub(crate) fn of(tree: &Tree, input: &IndexedInput) -> Self {
        let mut data = Self::default();
        let mut stack = vec![CopyStep::Enter { node: tree.root(), parent: 0 }];
        while let Some(step) = stack.pop() {
            match step {
                CopyStep::Enter { node, mut parent } => {
                    if !node.is_operator() || data.names.is_empty() {
                        parent = data.push(node, input);
                        stack.push(CopyStep::Leave { index: parent });
                    }
                    if let Some(probability) = node.rule().and_then(|rule| rule.probability()) {
                        data.log_probabilities[parent] += probability.ln();
                    }
                    stack.extend(node.children().rev().map(|node| CopyStep::Enter { node, parent }));
                }
                CopyStep::Leave { index } => data.descendants[index] = data.names.len() - index - 1,
            }
        }
        data
    }

    /// Adds a node without descendants, and returns its index.
    fn push(&mut self, node: Node, input: &IndexedInput) -> usize {
        let kind = if node.is_inserted() {
            'i'
        } else if node.is_terminal() {
            't'
        } else {
            'v'
        };
        self.names.push(node.name().to_owned());
        self.kinds.push(kind);
        self.descendants.push(0);
        self.starts.push(input.index(node.span().start));
        self.ends.push(input.index(node.span().end));
        self.log_probabilities.push(0.0);
        self.names.len() - 1
    }
}

/// The fields of a [`DetachedNode`].
#[derive(Debug, FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct DrawnNode {
    name: String,
    text: Option<String>,
    is_inserted: bool,
    descendants: usize,
}

/// Draws the nodes of a tree, which come each before its children.
#[pyfunction]
pub(crate) fn draw(py: Python<'_>, nodes: Vec<DrawnNode>, as_svg: bool) -> String {
    py.detach(|| {
        let mut detached = Vec::new();
        for DrawnNode { name, text, is_inserted, descendants } in nodes {
            detached.push(DetachedNode { name, text, is_inserted, descendants });
        }
        let tree = DetachedTree::new(&detached);
        if as_svg { tree.into_svg() } else { tree.to_text() }
    })
}
