//! What is drawn of a tree, in any medium.
//!
//! A repetition is one node over its items, a spelled-out string is one leaf, and an empty rule has
//! the leaf ε. Among several trees, the nodes that not all of them share are marked.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::base::prose::{abridged, visible};
use crate::grammar::{Role, RuleId, TermKind};
use crate::parse::{Node, Tree};

/// Trees of one input, to be shown side by side with the parts that differ marked.
///
/// It displays as text, within the formatter's width or else 100 columns: `format!("{drawing:80}")`.
/// The alternate form, `{:#}`, has colours.
#[derive(Clone, Copy, Debug)]
pub struct Drawing<'a> {
    pub(super) trees: &'a [Tree],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Variable,
    Terminal,
    Empty,
}

#[derive(Clone, Debug)]
pub(super) struct Mark {
    /// Without control characters.
    pub(super) label: String,
    pub(super) shape: Shape,
    /// Whether this node's rule or split is its tree's own.
    pub(super) differs: bool,
    pub(super) depth: usize,
    pub(super) children: Range<usize>,
}

/// The nodes level by level, so the root is first and each node comes before its children.
#[derive(Clone, Debug)]
pub(super) struct Figure {
    pub(super) marks: Vec<Mark>,
}

/// A rule, its start, and the ends of its children.
type Application = (RuleId, usize, Vec<usize>);

fn application(node: Node) -> Option<Application> {
    Some((node.rule_id()?, node.span().start, node.children().map(|child| child.span().end).collect()))
}

impl<'a> Drawing<'a> {
    /// Draws these trees, which should be of one input.
    pub fn new(trees: &'a [Tree]) -> Self {
        Self { trees }
    }

    pub(super) fn figures(&self) -> Vec<Figure> {
        figures(&self.trees.iter().map(Tree::root).collect::<Vec<_>>())
    }
}

/// One figure for each of these subtrees.
pub(super) fn figures(roots: &[Node]) -> Vec<Figure> {
    let tally = |root: &Node| {
        let mut counts = FxHashMap::<Application, usize>::default();
        root.descendants().filter_map(application).for_each(|key| *counts.entry(key).or_default() += 1);
        counts
    };
    let tallies: Vec<_> = roots.iter().filter(|_| roots.len() > 1).map(tally).collect();
    let differs = |node: Node| {
        let key = (!tallies.is_empty()).then(|| application(node)).flatten();
        key.is_some_and(|key| tallies.iter().any(|tally| tally.get(&key) != tallies[0].get(&key)))
    };
    roots.iter().map(|&root| Figure::new(root, differs)).collect()
}

impl Figure {
    fn new(root: Node, differs: impl Fn(Node) -> bool) -> Self {
        let (mut nodes, mut marks) = (vec![(Some(root), 0)], Vec::new());
        while let Some(&(node, depth)) = nodes.get(marks.len()) {
            let first = nodes.len();
            let (label, shape) = node.map_or(("ε".to_owned(), Shape::Empty), describe);
            if let Some(node) = node.filter(|_| shape == Shape::Variable) {
                nodes.extend(node.items().map(|item| (Some(item), depth + 1)));
                nodes.extend((nodes.len() == first).then_some((None, depth + 1)));
            }
            marks.push(Mark {
                label,
                shape,
                differs: node.is_some_and(&differs),
                depth,
                children: first..nodes.len(),
            });
        }
        Self { marks }
    }
}

fn describe(node: Node) -> (String, Shape) {
    let show = |text: &str| match visible(&abridged(text, 40)) {
        blank if blank.trim().is_empty() => format!("'{blank}'"),
        shown => shown,
    };
    let kind = node.symbol().term().map(|term| &node.tree().grammar().terminal(term).kind);
    match (node.role(), kind) {
        (Some(Role::Word { .. } | Role::Class(_)), _) | (_, Some(TermKind::Set(_))) => {
            (show(node.text()), Shape::Terminal)
        }
        (Some(_), _) => (show(node.name()), Shape::Variable),
        (_, Some(TermKind::Named)) if node.text() != node.name() => {
            (format!("{} {}", show(node.name()), show(node.text())), Shape::Terminal)
        }
        _ => (show(node.name()), Shape::Terminal),
    }
}
