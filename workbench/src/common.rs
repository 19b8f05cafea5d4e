//! What the page's answers have in common with those that `gramlab serve` gives to scripts.
//!
//! Scripts rely on these fields and numbers, so they cannot change.

use gramlab::{Example, Forest, Result, Tree};
use serde::Serialize;

/// Only this many trees of an input can be leafed through.
const MAX_TREES: usize = 200;
/// This many trees are shown side by side.
const TREES_AT_ONCE: usize = 2;
/// A CYK table of more terminals does not fit a screen.
pub const MAX_CYK_TERMINALS: usize = 40;
/// The length of a list of sentences.
pub const MAX_SENTENCES: usize = 30;

/// A built-in grammar with an input for it.
#[derive(Debug, Serialize)]
pub struct ListedExample {
    name: &'static str,
    description: &'static str,
    grammar: &'static str,
    input: &'static str,
}

impl ListedExample {
    /// Lists all the built-in examples.
    pub fn all() -> Vec<Self> {
        let listed = |example: &Example| Self {
            name: example.name(),
            description: example.description(),
            grammar: example.text(),
            input: example.input(),
        };
        Example::ALL.iter().map(listed).collect()
    }
}

/// The trees of an input that are shown together.
#[derive(Debug)]
pub struct TreeWindow {
    /// One tree, or two.
    pub trees: Vec<Tree>,
    /// The index of the first of them among all trees.
    pub first: usize,
    /// Whether a later window has a further tree.
    pub has_more: bool,
}

impl TreeWindow {
    /// Takes the trees from the index `first` on. Past the end, it takes the last tree.
    ///
    /// # Errors
    ///
    /// Fails if the trees exceed the budget.
    pub fn new(forest: &Forest, first: usize) -> Result<Self> {
        let wanted = first.min(MAX_TREES - TREES_AT_ONCE);
        let end = wanted + TREES_AT_ONCE;
        let mut trees = forest.first_trees(end)?;
        // A forest has at least one tree.
        let first = wanted.min(trees.len() - 1);
        trees.drain(..first);
        Ok(Self { trees, first, has_more: end < MAX_TREES && *forest.count() > end as u64 })
    }
}
