//! The verdict on an input, and its trees.

use std::collections::HashMap;

use gramlab::internals::has_precedence;
use gramlab::{Backend, Difference, Drawing, Grammar, Node, Result, Tree};
use serde::Serialize;

use super::input::ParsedInput;
use crate::common::TreeWindow;
use crate::message::Message;
use crate::place::{PageOffsets, Place};
use crate::question::PictureFormat;
use crate::sources::Sources;

/// The page gets this many nodes of a tree. It would take too long to receive more.
const MAX_NODES: usize = 60_000;
/// Within these sizes CYK is quick, and checks Earley's count.
const MAX_CROSS_CHECKED_BYTES: usize = 200;
const MAX_CROSS_CHECKED_RULES: usize = 300;

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(super) enum ParseAnswer {
    Accepted {
        count: String,
        is_cross_checked: bool,
        has_precedence: bool,
        /// Whether the rules have probabilities, which the order of the trees does not follow.
        has_probabilities: bool,
        /// The index of the first tree that is shown.
        first: usize,
        has_more: bool,
        #[serde(flatten)]
        trees: TreeSet,
    },
    Rejected {
        rejection: Vec<Message>,
    },
    Download {
        file: String,
    },
}

/// One tree, or two trees of the same input.
#[derive(Serialize)]
pub(super) struct TreeSet {
    input: String,
    trees: Vec<FlatTree>,
    /// The place of each rule that the trees use.
    rules: Vec<Option<Place>>,
    difference: Option<DifferenceText>,
}

#[derive(Serialize)]
struct DifferenceText {
    /// Says where two trees part.
    summary: String,
    /// How each of them groups the text there.
    groupings: [String; 2],
}

/// A tree as arrays with one entry for each node, in preorder. Nested JSON would be as deep as the input.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct FlatTree {
    symbols: Vec<NodeSymbol>,
    /// An index of `symbols`.
    symbol: Vec<usize>,
    /// The root is its own parent.
    parent: Vec<usize>,
    start: Vec<u32>,
    end: Vec<u32>,
    /// An index of the set's `rules`.
    rule: Vec<Option<usize>>,
    /// The node at which this tree parts from the other.
    marked: Option<usize>,
    is_truncated: bool,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct NodeSymbol {
    name: String,
    kind: &'static str,
}

pub(super) fn parse(
    grammar: &Grammar,
    sources: &Sources,
    input: &str,
    first: usize,
    download: Option<PictureFormat>,
) -> Result<ParseAnswer> {
    let is_cross_checked =
        input.len() <= MAX_CROSS_CHECKED_BYTES && grammar.rules().len() <= MAX_CROSS_CHECKED_RULES;
    let backend = if is_cross_checked { Backend::Both } else { Backend::Auto };
    let parser = sources.parser_options().backend(backend).build(grammar)?;
    let parsed = ParsedInput::new(input, |text| parser.parse(text))?;
    let forest = match &parsed.verdict {
        Ok(forest) => forest,
        Err(error) => return Ok(ParseAnswer::Rejected { rejection: parsed.explain(error) }),
    };

    let TreeWindow { trees, first, has_more } = TreeWindow::new(forest, first)?;
    if let Some(format) = download {
        return Ok(ParseAnswer::Download { file: picture(&trees, format) });
    }
    Ok(ParseAnswer::Accepted {
        count: forest.count().of_trees(),
        is_cross_checked,
        has_precedence: has_precedence(grammar),
        has_probabilities: grammar.rules().any(|rule| rule.probability().is_some()),
        first,
        has_more,
        trees: TreeSet::new(&trees, input, &parsed.offsets, sources),
    })
}

pub(super) fn picture(trees: &[Tree], format: PictureFormat) -> String {
    let drawing = Drawing::new(trees);
    match format {
        PictureFormat::Svg => drawing.to_svg(),
        PictureFormat::Tex => drawing.to_latex(),
        PictureFormat::Dot => drawing.to_dot(),
    }
}

impl TreeSet {
    /// Flattens the trees of an input, in which `offsets` finds the places of their nodes.
    pub(super) fn new(trees: &[Tree], input: &str, offsets: &PageOffsets, sources: &Sources) -> Self {
        let difference = match trees {
            [first, second] => Difference::between(first, second),
            _ => None,
        };
        let mut flattener =
            TreeFlattener { sources, offsets, rule_indices: HashMap::new(), rules: Vec::new() };
        let mut flat_trees = Vec::new();
        for (index, tree) in trees.iter().enumerate() {
            let marked = difference.as_ref().map(|difference| difference.nodes()[index]);
            flat_trees.push(flattener.flatten(tree, marked));
        }
        let in_words = |difference: Difference| DifferenceText {
            summary: difference.to_string(),
            groupings: difference.groupings(),
        };
        Self {
            input: input.to_owned(),
            trees: flat_trees,
            rules: flattener.rules,
            difference: difference.map(in_words),
        }
    }
}

/// Turns trees into arrays, and gathers the rules that they use.
struct TreeFlattener<'a> {
    sources: &'a Sources<'a>,
    offsets: &'a PageOffsets,
    /// For the index of each rule in the grammar, its index in `rules`.
    rule_indices: HashMap<usize, usize>,
    rules: Vec<Option<Place>>,
}

/// A node that the walk has yet to reach.
struct PendingNode<'a> {
    node: Node<'a>,
    /// The index of its parent in the flat tree.
    parent: usize,
}

impl TreeFlattener<'_> {
    /// A tree on its own is shown without the nodes of EBNF operators. Beside another it keeps them, since the
    /// two may differ only there.
    fn flatten(&mut self, tree: &Tree, marked: Option<Node>) -> FlatTree {
        let mut flat = FlatTree::default();
        let mut symbol_indices = HashMap::new();
        let mut waiting = vec![PendingNode { node: tree.root(), parent: 0 }];
        while let Some(PendingNode { node, parent }) = waiting.pop() {
            let index = flat.parent.len();
            if index == MAX_NODES {
                flat.is_truncated = true;
                break;
            }
            let symbol = *symbol_indices.entry(symbol_of(node)).or_insert_with_key(|symbol| {
                flat.symbols.push(symbol.clone());
                flat.symbols.len() - 1
            });
            flat.symbol.push(symbol);
            flat.parent.push(parent);
            flat.start.push(self.offsets.offset(node.span().start));
            flat.end.push(self.offsets.offset(node.span().end));
            flat.rule.push(self.rule_index(node));

            let children: Vec<Node> = match marked {
                Some(_) => node.items().collect(),
                None => node.flat_children().collect(),
            };
            for child in children.into_iter().rev() {
                waiting.push(PendingNode { node: child, parent: index });
            }
            if flat.marked.is_none() && marked.is_some_and(|marked| stands_for(node, marked)) {
                flat.marked = Some(index);
            }
        }
        flat
    }

    fn rule_index(&mut self, node: Node) -> Option<usize> {
        let rule = node.rule()?;
        Some(*self.rule_indices.entry(rule.index()).or_insert_with(|| {
            self.rules.push(self.sources.place(rule.location().as_ref()));
            self.rules.len() - 1
        }))
    }
}

fn symbol_of(node: Node) -> NodeSymbol {
    let kind = if node.is_terminal() {
        "terminal"
    } else if node.is_operator() {
        "operator"
    } else {
        "variable"
    };
    NodeSymbol { name: node.name().to_owned(), kind }
}

/// Tells whether `shown` is `node`. A repetition is shown as one node, which stands for all of `x* → x* x`.
fn stands_for(shown: Node, node: Node) -> bool {
    let mut link = shown;
    while link != node {
        match link.children().next() {
            Some(first) if shown.is_repetition() && first.name() == shown.name() => link = first,
            _ => return false,
        }
    }
    true
}
