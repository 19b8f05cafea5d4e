//! A parse tree in the user's own rules, and the handles that walk it.
//!
//! A tree is one flat array (see `layout`), and every walk keeps its own stack. So no depth of nesting can
//! overflow the call stack, not even when the tree is dropped.

use std::fmt;
use std::ops::Range;
use std::slice;
use std::sync::{Arc, OnceLock};

use super::layout::{
    ChildKind, ChildPlace, FIRST_REPEAT, NodeForm, REPEAT_COUNT, RULE, RuleLayout, SPAN, TreeLayout,
    repeated_body,
};
use super::spans::SpanPacking;
use crate::base::{Location, Source};
use crate::grammar::{Grammar, Role, RuleId, RuleRef, Symbol, TermId, TermKind};
use crate::lex::{CommentPlace, TokenList};

/// The `label` of a node that has a record. A lower label is a terminal.
const OF_RECORD: u32 = (1 << 31) - 1;
/// The `label` of the node of a loop with no repeat. Each repeat adds one to it.
const OF_LOOP: u32 = OF_RECORD + 1;

/// One parse tree, with the text that it was parsed from. It displays as a drawing. Cloning it is cheap.
#[derive(Clone)]
pub struct Tree(Arc<TreeParts>);

pub(super) struct TreeParts {
    layout: Arc<TreeLayout>,
    text: Arc<str>,
    /// The text with its name and its lines. It is made only when a location is asked for.
    source: OnceLock<Arc<Source>>,
    /// The comments of the text. They are found only when one is asked for.
    comments: OnceLock<Box<[CommentPlace]>>,
    words: Vec<u32>,
    packing: SpanPacking,
    /// The address of the root's record.
    root: u32,
    node_count: usize,
    /// The bytes at which error recovery has inserted terminals, in rising order.
    insertions: OnceLock<Vec<usize>>,
}

/// A node of a [`Tree`]: a terminal, or a variable with the rule that derives it.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) tree: &'a Tree,
    /// Where the node's span lies. For a variable, that is the beginning of its record or block.
    pub(super) address: u32,
    /// The number of the node's terminal, `OF_RECORD`, or `OF_LOOP` plus a number of repeats. An enum would make
    /// a node half as large again.
    label: u32,
}

/// An iterator over the children of a [`Node`], from left to right.
#[derive(Clone, Debug)]
pub struct Children<'a> {
    parent: Node<'a>,
    /// The address that the places are counted from.
    base: u32,
    places: slice::Iter<'a, ChildPlace>,
}

impl TreeParts {
    #[inline]
    pub(super) fn new(
        layout: Arc<TreeLayout>,
        text: Arc<str>,
        words: Vec<u32>,
        root: u32,
        node_count: usize,
    ) -> Self {
        let packing = SpanPacking::new(text.len());
        Self {
            layout,
            text,
            source: OnceLock::new(),
            comments: OnceLock::new(),
            words,
            packing,
            root,
            node_count,
            insertions: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn into_tree(self) -> Tree {
        Tree(Arc::new(self))
    }
}

impl Tree {
    /// Returns the node of the start symbol.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, address: self.0.root, label: OF_RECORD }
    }

    /// Returns the grammar whose rules the tree applies.
    #[inline]
    pub fn grammar(&self) -> &Grammar {
        &self.0.layout.grammar
    }

    /// Returns the whole input, which the spans of the nodes refer to.
    #[inline]
    pub fn input(&self) -> &str {
        &self.0.text
    }

    /// Returns the number of nodes.
    pub(crate) fn len(&self) -> usize {
        self.0.node_count
    }

    pub(in crate::parse) fn source(&self) -> &Arc<Source> {
        self.0.source.get_or_init(|| Source::new("input", Arc::clone(&self.0.text)))
    }

    pub(super) fn comment_places(&self) -> &[CommentPlace] {
        self.0.comments.get_or_init(|| self.0.layout.scanner.comments(self.input(), &self.tokens()).into())
    }

    /// Gives a new tree the source that its text is from, so that all trees of an input find its lines once.
    pub(in crate::parse) fn share_source(&self, source: &Arc<Source>) {
        self.0.source.get_or_init(|| Arc::clone(source));
    }

    #[inline(always)]
    pub(super) fn word(&self, address: u32) -> u32 {
        self.0.words[address as usize]
    }

    /// Marks the leaves of a new tree that have no text and lie at these bytes as inserted.
    pub(in crate::parse) fn with_insertions(self, insertions: Vec<usize>) -> Self {
        self.0.insertions.get_or_init(|| insertions);
        self
    }

    /// Returns the layout of the rule in the record, block or index at an address.
    #[inline(always)]
    pub(super) fn layout_at(&self, address: u32) -> &RuleLayout {
        &self.0.layout.rules[self.word(address + RULE) as usize]
    }

    /// Returns the terminal whose span is at an address.
    #[inline(always)]
    pub(super) fn leaf(&self, address: u32, term: TermId) -> Node<'_> {
        Node { tree: self, address, label: term.raw() }
    }

    /// Returns the node of the record that the word at an address points to.
    #[inline(always)]
    pub(super) fn inner(&self, address: u32) -> Node<'_> {
        Node { tree: self, address: self.word(address), label: OF_RECORD }
    }

    /// Returns the node at a place among the children that begin at `base`. The place must have a word.
    #[inline]
    pub(super) fn child(&self, base: u32, place: ChildPlace) -> Node<'_> {
        let address = base + place.offset;
        match place.kind {
            ChildKind::Leaf(term) => self.leaf(address, term),
            ChildKind::Inner => self.inner(address),
            ChildKind::List(_) => unreachable!("the heading of a list has no word"),
            ChildKind::Indexed => self.inner(self.word(address)),
            ChildKind::Loop { .. } | ChildKind::EarlierRepeats => {
                let block = self.word(address);
                Node { tree: self, address: block, label: OF_LOOP + self.word(block + REPEAT_COUNT) }
            }
        }
    }

    /// Returns the terminals of the leaves, with their spans.
    pub(in crate::parse) fn tokens(&self) -> TokenList {
        let mut tokens = TokenList::default();
        for node in self.root().descendants() {
            if let Symbol::Term(term) = node.symbol() {
                tokens.add(term, node.span());
            }
        }
        tokens
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tree").field("root", &self.root()).field("nodes", &self.len()).finish()
    }
}

/// Trees are equal if they apply the same rules, by number and by names, to the same text.
impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        let is_alike = |(one, other): (Node, Node)| {
            one.rule_id() == other.rule_id()
                && one.symbol().term() == other.symbol().term()
                && one.span() == other.span()
                && one.name() == other.name()
        };
        self.len() == other.len()
            && self.input() == other.input()
            && self.root().descendants().zip(other.root().descendants()).all(is_alike)
    }
}

impl Eq for Tree {}

impl<'a> Node<'a> {
    /// Returns the name of the node's variable or terminal.
    pub fn name(self) -> &'a str {
        self.tree.grammar().node_name(self.symbol())
    }

    /// Tells whether the node is a terminal.
    #[inline]
    pub fn is_terminal(self) -> bool {
        self.label < OF_RECORD
    }

    /// Tells whether the node is a terminal that [recovery](crate::Parser::recover) has put in. Its text is empty.
    pub fn is_inserted(self) -> bool {
        let Some(insertions) = self.tree.0.insertions.get() else { return false };
        let Symbol::Term(term) = self.symbol() else { return false };
        let is_end = self.tree.grammar().terminal(term).kind == TermKind::End;
        !is_end && self.span().is_empty() && insertions.binary_search(&self.span().start).is_ok()
    }

    /// Tells whether the node stands for `x?`, `x*` or another EBNF repetition.
    ///
    /// The [`children`](Self::children) of such a node follow the rules behind the repetition, such as
    /// `x* → x* x`. Use [`items`](Self::items) to get the repeated symbols as a flat list.
    pub fn is_repetition(self) -> bool {
        matches!(self.role(), Some(Role::Repeat { .. }))
    }

    /// Tells whether the node stands for a piece of EBNF, such as a group or a repetition, and not for a
    /// variable that the grammar names.
    pub fn is_operator(self) -> bool {
        self.role().is_some_and(|role| *role != Role::Named)
    }

    /// Returns the rule that derives the node, or `None` for a terminal.
    pub fn rule(self) -> Option<RuleRef<'a>> {
        self.rule_id().map(|rule| RuleRef::new(self.tree.grammar(), rule))
    }

    /// Returns the node's range of bytes in the input, from its first terminal to its last.
    #[inline(always)]
    pub fn span(self) -> Range<usize> {
        let parts = &self.tree.0;
        let span = parts.packing.unpack(self.tree.word(self.address + SPAN), &parts.words);
        if self.label >= OF_LOOP { self.span_within_loop(span) } else { span }
    }

    /// Returns the span of a loop's node, given that of the whole loop. It ends with the node's last repeat.
    #[cold]
    fn span_within_loop(self, whole: Range<usize>) -> Range<usize> {
        if self.label - OF_LOOP == self.tree.word(self.address + REPEAT_COUNT) {
            return whole;
        }
        // If the last child is a loop too, it is a whole one. So this goes only one level deep.
        let end = self.children().next_back().map_or(whole.start, |last| last.span().end);
        whole.start..end
    }

    /// Returns the node's place in the input, with line and column.
    pub fn location(self) -> Location {
        Location::new(Arc::clone(self.tree.source()), self.span())
    }

    /// Returns the text that the node covers.
    #[inline(always)]
    pub fn text(self) -> &'a str {
        &self.tree.input()[self.span()]
    }

    /// Returns one node for each symbol of the node's rule. A terminal has no children.
    #[inline]
    pub fn children(self) -> Children<'a> {
        let Some(rule) = self.rule_id() else { return Children { parent: self, base: 0, places: [].iter() } };
        let layout = &self.tree.0.layout.rules[rule.index()];
        let offset = match self.label.checked_sub(OF_LOOP) {
            Some(repeats) => FIRST_REPEAT + repeats.saturating_sub(1) * layout.repeats.width,
            None => layout.children_offset,
        };
        Children { parent: self, base: self.address + offset, places: layout.children.iter() }
    }

    /// Returns the symbols of all the repeats in one row, if the node is a [repetition](Self::is_repetition).
    /// For any other node it returns the children.
    pub fn items(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let body = self.repeated_body();
        let mut stack: Vec<Self> = self.children().rev().collect();
        std::iter::from_fn(move || {
            loop {
                let node = stack.pop()?;
                // A repetition of the same body is the rest of this one, so its children take its place.
                let continues_repetition = body.is_some() && node.repeated_body() == body;
                if !continues_repetition {
                    return Some(node);
                }
                stack.extend(node.children().rev());
            }
        })
    }

    /// Returns the children, with each [operator](Self::is_operator) replaced by what it matched. Only
    /// terminals and named variables are left, as in ANTLR's trees.
    ///
    /// ```
    /// let parser = gramlab::Parser::new(&"list -> item (',' item)* ';'?\nitem -> 'a' | 'b'".parse()?)?;
    /// let tree = parser.first("a, b")?;
    /// let names: Vec<_> = tree.root().flat_children().map(|node| node.name()).collect();
    /// assert_eq!(names, ["item", ",", "item"]);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn flat_children(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let mut stack: Vec<Self> = self.children().rev().collect();
        std::iter::from_fn(move || {
            loop {
                let node = stack.pop()?;
                if !node.is_operator() {
                    return Some(node);
                }
                stack.extend(node.children().rev());
            }
        })
    }

    /// Returns the node itself and all nodes below it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> + Clone {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            stack.extend(node.children().rev());
            Some(node)
        })
    }

    /// Returns the symbols that the node repeats, if it is a repetition.
    fn repeated_body(self) -> Option<&'a [Symbol]> {
        repeated_body(self.tree.grammar(), self.symbol())
    }

    pub(crate) fn tree(self) -> &'a Tree {
        self.tree
    }

    #[inline]
    pub(crate) fn rule_id(self) -> Option<RuleId> {
        if self.is_terminal() {
            return None;
        }
        // A block has the rule that adds a repeat, which is that of all its nodes but the innermost.
        if let Some(repeats) = self.label.checked_sub(OF_LOOP)
            && let NodeForm::NextOfLoop { first } = self.tree.layout_at(self.address).form
            && repeats == self.tree.0.layout.rules[first.index()].repeats.copies
        {
            return Some(first);
        }
        Some(RuleId::new(self.tree.word(self.address + RULE) as usize))
    }

    #[inline]
    pub(crate) fn symbol(self) -> Symbol {
        match self.rule_id() {
            Some(rule) => Symbol::Var(self.tree.grammar().cfg()[rule].lhs),
            None => Symbol::Term(TermId::new(self.label as usize)),
        }
    }

    /// Returns what the node's variable stands for, or `None` for a terminal.
    pub(crate) fn role(self) -> Option<&'a Role> {
        let var = self.symbol().var()?;
        Some(&self.tree.grammar().variable(var).role)
    }
}

/// Nodes are equal if they are the same place in the same [`Tree`] value.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.address == other.address && self.label == other.label
    }
}

impl Eq for Node<'_> {}

impl std::hash::Hash for Node<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.address.hash(state);
        self.label.hash(state);
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}

impl<'a> Children<'a> {
    #[inline]
    fn at(&self, place: ChildPlace) -> Node<'a> {
        match place.kind {
            ChildKind::EarlierRepeats => Node { label: self.parent.label - 1, ..self.parent },
            _ => self.parent.tree.child(self.base, place),
        }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        self.places.next().map(|&place| self.at(place))
    }

    fn nth(&mut self, n: usize) -> Option<Node<'a>> {
        self.places.nth(n).map(|&place| self.at(place))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.places.size_hint()
    }
}

impl DoubleEndedIterator for Children<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.places.next_back().map(|&place| self.at(place))
    }
}

impl ExactSizeIterator for Children<'_> {}

impl std::iter::FusedIterator for Children<'_> {}
