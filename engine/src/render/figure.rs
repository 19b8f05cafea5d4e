//! Decides what is drawn of a tree, in any format.
//!
//! A [`Figure`] is a tree as a reader wants to see it. A repetition is one node over all its items, a string
//! that the grammar spells out is one leaf, and an empty rule has the leaf ε. A tree may have millions of
//! nodes, so a figure holds only as many as its format can show.
//!
//! A group gives way to what it matched, and an option or a repetition that matched nothing is left out. Trees
//! that would then look alike keep those nodes, since they hold the difference.
//!
//! Among several trees, a node is marked unless all trees apply the same rule with the same splits there.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::prose::{abridged, visible};
use crate::grammar::{Role, RuleId, TermKind};
use crate::parse::Node;

/// The characters that a label shows of a name or of a token's text.
const MAX_LABEL_CHARS: usize = 40;

/// A tree, or the part of it that is drawn.
#[derive(Clone, Debug)]
pub(super) struct Figure {
    /// The root is first. The children of a node are adjacent, and come after it.
    pub(super) nodes: Vec<FigureNode>,
    /// If this is false, some variables lack some or all of their children.
    pub(super) is_whole: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct FigureNode {
    /// The label is safe to print: it has passed through `visible`.
    pub(super) label: String,
    pub(super) shape: NodeShape,
    /// Whether the other trees lack this node's rule or splits, or the input lacks this terminal.
    pub(super) differs: bool,
    pub(super) depth: usize,
    pub(super) children: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum NodeShape {
    Variable,
    Terminal,
    /// The child of an empty rule.
    Epsilon,
    /// It stands for children that are left out.
    Ellipsis,
}

/// How much of a tree goes into its figure.
#[derive(Clone, Copy, Debug)]
pub(super) enum Extent {
    /// The tree is taken level by level, until the figure has more nodes than this.
    Levels { max_nodes: usize },
    /// The first variables in reading order get their children, each up to a limit.
    Beginning { max_variables: usize, max_children: usize },
}

/// Whether long names and texts are shortened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Labels {
    Short,
    Whole,
}

/// Which nodes of EBNF operators a figure has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OperatorNodes {
    /// Only the repetitions and options that matched something.
    Few,
    All,
}

/// Returns a figure for each of these subtrees, with the differences among them marked.
pub(super) fn figures(roots: &[Node], extent: Extent, labels: Labels) -> Vec<Figure> {
    let with_operators = |operators| -> Vec<SourcedFigure> {
        roots.iter().map(|&root| SourcedFigure::new(root, extent, labels, operators)).collect()
    };
    let mut sources = with_operators(OperatorNodes::Few);
    if roots.len() > 1 {
        if some_look_alike(&sources) {
            sources = with_operators(OperatorNodes::All);
        }
        let unshared = unshared_applications(roots, &sources);
        for source in &mut sources {
            source.mark(&unshared);
        }
    }
    sources.into_iter().map(|source| source.figure).collect()
}

/// Tells whether two of the figures show their whole trees, and are the same.
fn some_look_alike(sources: &[SourcedFigure]) -> bool {
    let mut seen = FxHashSet::default();
    sources.iter().any(|source| source.figure.is_whole && !seen.insert(&source.figure.nodes))
}

/// A figure that still knows which nodes of the tree it shows.
struct SourcedFigure<'a> {
    figure: Figure,
    /// For each node of the figure, the node of the tree. The leaf ε has none.
    origins: Vec<Option<Node<'a>>>,
    labels: Labels,
    operators: OperatorNodes,
}

impl<'a> SourcedFigure<'a> {
    fn new(root: Node<'a>, extent: Extent, labels: Labels, operators: OperatorNodes) -> Self {
        let figure = Figure { nodes: Vec::new(), is_whole: true };
        let mut this = Self { figure, origins: Vec::new(), labels, operators };
        this.push(root, 0);
        let mut unexpanded = VecDeque::from([0]);
        let mut expanded = 0;
        while let Some(index) = unexpanded.pop_front() {
            if this.figure.nodes[index].shape != NodeShape::Variable {
                continue;
            }
            match extent {
                // Children queue at the back, which makes the walk breadth first.
                Extent::Levels { max_nodes } if this.figure.nodes.len() <= max_nodes => {
                    unexpanded.extend(this.expand(index, max_nodes));
                }
                // Children go to the front, which makes it depth first.
                Extent::Beginning { max_variables, max_children } if expanded < max_variables => {
                    for child in this.expand(index, max_children).rev() {
                        unexpanded.push_front(child);
                    }
                }
                _ => {
                    this.figure.is_whole = false;
                    break;
                }
            }
            expanded += 1;
        }
        this
    }

    /// Gives the variable at `index` up to `max_children` children, and returns their indices.
    fn expand(&mut self, index: usize, max_children: usize) -> Range<usize> {
        let depth = self.figure.nodes[index].depth + 1;
        let first = self.figure.nodes.len();
        let parent = self.origins[index].expect("a variable is a node of the tree");
        let mut items = shown_children(parent, self.operators);
        for item in items.by_ref().take(max_children) {
            self.push(item, depth);
        }
        if items.next().is_some() {
            self.figure.is_whole = false;
        }
        if self.figure.nodes.len() == first {
            self.figure.nodes.push(FigureNode::new("ε".to_owned(), NodeShape::Epsilon, depth));
            self.origins.push(None);
        }
        let children = first..self.figure.nodes.len();
        self.figure.nodes[index].children = children.clone();
        children
    }

    fn push(&mut self, node: Node<'a>, depth: usize) {
        let (label, shape) = describe(node, self.labels);
        let shown = FigureNode { differs: node.is_inserted(), ..FigureNode::new(label, shape, depth) };
        self.figure.nodes.push(shown);
        self.origins.push(Some(node));
    }

    fn mark(&mut self, unshared: &FxHashSet<RuleApplication>) {
        for (node, origin) in self.figure.nodes.iter_mut().zip(&self.origins) {
            if let Some(application) = origin.and_then(RuleApplication::at) {
                node.differs = unshared.contains(&application);
            }
        }
    }
}

impl FigureNode {
    /// Makes an unmarked node without children.
    pub(super) fn new(label: String, shape: NodeShape, depth: usize) -> Self {
        Self { label, shape, differs: false, depth, children: 0..0 }
    }
}

/// Returns the nodes that are drawn below `parent`.
fn shown_children(parent: Node<'_>, operators: OperatorNodes) -> impl Iterator<Item = Node<'_>> {
    let mut items = parent.items();
    // What is left of the groups that are giving way, with the next node on top.
    let mut from_groups = Vec::new();
    std::iter::from_fn(move || {
        loop {
            let node = from_groups.pop().or_else(|| items.next())?;
            match node.role() {
                _ if operators == OperatorNodes::All => return Some(node),
                Some(Role::Group) => from_groups.extend(node.children().rev()),
                Some(Role::Repeat { .. }) if node.children().len() == 0 => {}
                _ => return Some(node),
            }
        }
    })
}

/// Returns the label and the shape of a node.
fn describe(node: Node, labels: Labels) -> (String, NodeShape) {
    let label = |text: &str| label(text, labels);
    let Some(term) = node.symbol().term() else {
        return match node.role() {
            // The letters of a mended string are drawn one by one, to show which were inserted.
            Some(Role::Word { .. } | Role::Class(_)) if node.descendants().any(Node::is_inserted) => {
                (label(node.name()), NodeShape::Variable)
            }
            // These variables only spell out a string or a class of characters, so a reader sees a terminal.
            Some(Role::Word { .. } | Role::Class(_)) => (label(node.text()), NodeShape::Terminal),
            _ => (label(node.name()), NodeShape::Variable),
        };
    };
    let text = match node.tree().grammar().terminal(term).kind {
        _ if node.is_inserted() => format!("<inserted {}>", label(node.name())),
        TermKind::Set(_) => label(node.text()),
        TermKind::Named if node.text() != node.name() => {
            format!("{} {}", label(node.name()), label(node.text()))
        }
        _ => label(node.name()),
    };
    (text, NodeShape::Terminal)
}

/// Shortens and escapes users' text. Blank text gets quotes, so that it can be seen.
pub(super) fn label(text: &str, labels: Labels) -> String {
    let shown = match labels {
        Labels::Short => visible(&abridged(text, MAX_LABEL_CHARS)),
        Labels::Whole => visible(text),
    };
    if shown.trim().is_empty() { format!("'{shown}'") } else { shown }
}

/// A rule at one place of the input, with its splits.
#[derive(PartialEq, Eq, Hash)]
struct RuleApplication {
    rule: RuleId,
    start: usize,
    child_ends: Vec<usize>,
}

impl RuleApplication {
    /// Returns `None` for a terminal.
    fn at(node: Node) -> Option<Self> {
        let rule = node.rule_id()?;
        let child_ends = node.children().map(|child| child.span().end).collect();
        Some(Self { rule, start: node.span().start, child_ends })
    }
}

/// Returns those applications in the figures that the subtrees do not all have equally often.
///
/// A tree can have one application several times, by going round a cycle or over an empty span.
fn unshared_applications(roots: &[Node], figures: &[SourcedFigure]) -> FxHashSet<RuleApplication> {
    // Whole subtrees are searched, but only what may be shown is counted, which keeps the tallies small.
    let mut shown = FxHashSet::default();
    for figure in figures {
        for node in figure.origins.iter().flatten() {
            shown.insert((node.rule_id(), node.span()));
        }
    }
    // For each application, how often it occurs in each of the subtrees that have it.
    let mut tallies: FxHashMap<RuleApplication, FxHashMap<usize, usize>> = FxHashMap::default();
    for (subtree, root) in roots.iter().enumerate() {
        for node in root.descendants() {
            if shown.contains(&(node.rule_id(), node.span()))
                && let Some(application) = RuleApplication::at(node)
            {
                *tallies.entry(application).or_default().entry(subtree).or_default() += 1;
            }
        }
    }
    let mut unshared = FxHashSet::default();
    for (application, tally) in tallies {
        if tally.len() < roots.len() || tally.values().min() != tally.values().max() {
            unshared.insert(application);
        }
    }
    unshared
}
