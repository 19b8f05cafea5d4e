//! Copies a tree into flat arrays for Python, and draws a tree from its nodes.

use std::collections::HashMap;

use gramlab::internals::{DetachedNode, DetachedTree};
use gramlab::{Node, Tree};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::failure::{FailureData, Outcome};
use crate::input::IndexedInput;

/// A node has an item in each array, and for a moment the arrays exist both in Rust and in Python.
const BYTES_PER_NODE: usize = 2 * (4 * size_of::<u32>() + size_of::<u8>() + size_of::<f64>());
/// This is about what the `dict` of a tree, its arrays and its names take in Python, however small it is.
const BYTES_PER_TREE: usize = 1500;

/// The nodes of a tree, each before its children. Node `i` has item `i` of each array, and its subtree is the
/// nodes `i..=i + descendants[i]`. Python gets the numbers as an `array.array`, so a node costs it no object.
///
/// An EBNF operator has no node. What it matched belongs to the variable above it, and so does its probability.
#[derive(Debug, Default)]
pub(crate) struct TreeData {
    /// Each name that occurs, once.
    names: Vec<String>,
    /// For each node, the index of its name in `names`.
    name_numbers: Vec<u32>,
    /// One letter for each node: `v` for a variable, `t` for a terminal, and `i` for an inserted terminal.
    kinds: String,
    descendants: Vec<u32>,
    starts: Vec<u32>,
    ends: Vec<u32>,
    /// The logarithm of the probability of each node's own rule.
    log_probabilities: Vec<f64>,
}

/// What is left to do in a walk over a tree.
enum CopyStep<'a> {
    Enter { node: Node<'a>, parent: usize },
    Leave { index: usize },
}

impl TreeData {
    /// Copies trees, unless that needs more than `max_memory` bytes. The engine's own are many times smaller.
    pub(crate) fn of_all(trees: &[Tree], input: &IndexedInput, max_memory: usize) -> Outcome<Vec<Self>> {
        let mut bytes: usize = 0;
        for tree in trees {
            let nodes = tree.root().descendants().count();
            bytes = bytes.saturating_add(nodes.saturating_mul(BYTES_PER_NODE)).saturating_add(BYTES_PER_TREE);
            if bytes > max_memory {
                return Err(Box::new(FailureData::out_of_memory("copying the trees to Python", max_memory)));
            }
        }
        Ok(trees.iter().map(|tree| Self::copy(tree, input)).collect())
    }

    /// Does what [`of_all`](Self::of_all) does, for one tree.
    pub(crate) fn of(tree: &Tree, input: &IndexedInput, max_memory: usize) -> Outcome<Self> {
        Ok(Self::of_all(std::slice::from_ref(tree), input, max_memory)?.remove(0))
    }

    fn copy(tree: &Tree, input: &IndexedInput) -> Self {
        let mut data = Self::default();
        let mut number_of_name = HashMap::new();
        let mut stack = vec![CopyStep::Enter { node: tree.root(), parent: 0 }];
        while let Some(step) = stack.pop() {
            match step {
                CopyStep::Enter { node, mut parent } => {
                    // The root has a node even if it is an operator.
                    if !node.is_operator() || data.len() == 0 {
                        let name_number =
                            *number_of_name.entry(node.name()).or_insert_with(|| data.add_name(node.name()));
                        parent = data.add_node(node, name_number, input);
                        stack.push(CopyStep::Leave { index: parent });
                    }
                    if let Some(probability) = node.rule().and_then(|rule| rule.probability()) {
                        data.log_probabilities[parent] += probability.ln();
                    }
                    stack.extend(node.children().rev().map(|node| CopyStep::Enter { node, parent }));
                }
                CopyStep::Leave { index } => data.descendants[index] = narrow(data.len() - index - 1),
            }
        }
        data
    }

    fn len(&self) -> usize {
        self.name_numbers.len()
    }

    /// Adds a name, and returns its number.
    fn add_name(&mut self, name: &str) -> u32 {
        self.names.push(name.to_owned());
        narrow(self.names.len() - 1)
    }

    /// Adds a node without descendants, and returns its index.
    fn add_node(&mut self, node: Node, name_number: u32, input: &IndexedInput) -> usize {
        let kind = if node.is_inserted() {
            'i'
        } else if node.is_terminal() {
            't'
        } else {
            'v'
        };
        self.name_numbers.push(name_number);
        self.kinds.push(kind);
        self.descendants.push(0);
        self.starts.push(narrow(input.index(node.span().start)));
        self.ends.push(narrow(input.index(node.span().end)));
        self.log_probabilities.push(0.0);
        self.len() - 1
    }
}

fn narrow(number: usize) -> u32 {
    u32::try_from(number).expect("the engine counts the bytes of an input and the nodes of a tree in 32 bits")
}

impl<'py> IntoPyObject<'py> for TreeData {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let class = py.import("array")?.getattr("array")?;
        let array = |type_code: &str, bytes: Vec<u8>| class.call1((type_code, PyBytes::new(py, &bytes)));
        let whole_numbers =
            |numbers: Vec<u32>| array("I", numbers.into_iter().flat_map(u32::to_ne_bytes).collect());

        let dict = PyDict::new(py);
        dict.set_item("names", self.names)?;
        dict.set_item("name_numbers", whole_numbers(self.name_numbers)?)?;
        dict.set_item("kinds", self.kinds)?;
        dict.set_item("descendants", whole_numbers(self.descendants)?)?;
        dict.set_item("starts", whole_numbers(self.starts)?)?;
        dict.set_item("ends", whole_numbers(self.ends)?)?;
        let logarithms = self.log_probabilities.into_iter().flat_map(f64::to_ne_bytes).collect();
        dict.set_item("log_probabilities", array("d", logarithms)?)?;
        Ok(dict)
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
