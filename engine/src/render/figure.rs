//! What is drawn of a tree, in any medium.
//!
//! A repetition is one node over its items, a spelled-out string is one leaf, and an empty rule has
//! the leaf ε. Among several trees, the nodes that not all of them share are marked.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::prose::{abridged, visible};
use crate::grammar::{Role, RuleId, TermKind};
use crate::parse::{Difference, Node, Tree};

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

/// The root is first, and each node comes before its children, which are adjacent.
#[derive(Clone, Debug)]
pub(super) struct Figure {
    pub(super) marks: Vec<Mark>,
    /// If it is not, some variables have no children, or not all of them.
    pub(super) is_whole: bool,
}

/// How much of a tree a figure needs. A tree may have millions of nodes, and no drawing shows those.
#[derive(Clone, Copy, Debug)]
pub(super) enum Extent {
    /// Level by level, until there are more nodes than this.
    Levels(usize),
    /// The first so many variables in reading order, each with up to so many children.
    Beginning { variables: usize, children: usize },
}

impl<'a> Drawing<'a> {
    /// Draws these trees, which should be of one input.
    pub fn new(trees: &'a [Tree]) -> Self {
        Self { trees }
    }

    pub(super) fn roots(&self) -> Vec<Node<'a>> {
        self.trees.iter().map(Tree::root).collect()
    }

    /// Where two trees part, if that is below their roots.
    pub(super) fn parting(&self) -> Option<[Node<'a>; 2]> {
        let [first, second] = self.trees else { return None };
        Difference::between(first, second).map(|found| found.nodes()).filter(|nodes| nodes[0] != first.root())
    }
}

/// One figure for each of these subtrees.
pub(super) fn figures(roots: &[Node], extent: Extent) -> Vec<Figure> {
    let (mut figures, nodes): (Vec<_>, Vec<_>) = roots.iter().map(|&root| Figure::new(root, extent)).unzip();
    if roots.len() > 1 {
        let own = own_applications(roots, nodes.iter().flatten().flatten().copied());
        let marks = figures.iter_mut().flat_map(|figure| &mut figure.marks);
        for (mark, node) in marks.zip(nodes.into_iter().flatten()) {
            mark.differs = node.and_then(application).is_some_and(|key| own.contains(&key));
        }
    }
    figures
}

/// A rule, its start, and the ends of its children.
type Application = (RuleId, usize, Vec<usize>);

fn application(node: Node) -> Option<Application> {
    Some((node.rule_id()?, node.span().start, node.children().map(|child| child.span().end).collect()))
}

/// Of the applications at the `shown` nodes, those that the subtrees do not all have equally often.
fn own_applications<'a>(roots: &[Node], shown: impl Iterator<Item = Node<'a>>) -> FxHashSet<Application> {
    let place = |node: Node| (node.rule_id(), node.span());
    let (places, mut tallies) = (shown.map(place).collect::<FxHashSet<_>>(), FxHashMap::default());
    for (index, root) in roots.iter().enumerate() {
        for key in root.descendants().filter(|&node| places.contains(&place(node))).filter_map(application) {
            // How often each subtree has it.
            let tally: &mut FxHashMap<usize, usize> = tallies.entry(key).or_default();
            *tally.entry(index).or_default() += 1;
        }
    }
    let is_shared = |tally: &FxHashMap<usize, usize>| {
        tally.len() == roots.len() && tally.values().min() == tally.values().max()
    };
    tallies.into_iter().filter(|(_, tally)| !is_shared(tally)).map(|(key, _)| key).collect()
}

impl Figure {
    /// The figure, and the node of each of its marks.
    fn new(root: Node, extent: Extent) -> (Self, Vec<Option<Node>>) {
        let (mut nodes, mut marks) = (vec![Some(root)], vec![Mark::new(Some(root), 0)]);
        let (mut open, mut opened, mut is_whole) = (VecDeque::from([0]), 0, true);
        while let Some(index) = open.pop_front() {
            let Some(node) = nodes[index].filter(|_| marks[index].shape == Shape::Variable) else { continue };
            let room = match extent {
                Extent::Levels(most) if marks.len() <= most => most,
                Extent::Beginning { variables, children } if opened < variables => children,
                _ => return (Self { marks, is_whole: false }, nodes),
            };
            let (first, depth, mut items) = (nodes.len(), marks[index].depth + 1, node.items());
            nodes.extend(items.by_ref().take(room).map(Some));
            nodes.extend((nodes.len() == first).then_some(None));
            marks.extend(nodes[first..].iter().map(|&child| Mark::new(child, depth)));
            marks[index].children = first..nodes.len();
            is_whole &= items.next().is_none();
            opened += 1;
            match extent {
                Extent::Levels(_) => open.extend(first..nodes.len()),
                Extent::Beginning { .. } => {
                    (first..nodes.len()).rev().for_each(|child| open.push_front(child))
                }
            }
        }
        (Self { marks, is_whole }, nodes)
    }
}

impl Mark {
    /// Without a node, it is the leaf ε.
    fn new(node: Option<Node>, depth: usize) -> Self {
        let (label, shape) = node.map_or(("ε".to_owned(), Shape::Empty), describe);
        Self { label, shape, differs: false, depth, children: 0..0 }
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
