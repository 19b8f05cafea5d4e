//! A parse tree in the user's own rules, and the handles that walk it.
//!
//! A tree is one flat array (see `layout`), and every walk keeps its own stack. So no depth of nesting can
//! overflow the call stack, not even when the tree is dropped.

use std::fmt;
use std::ops::Range;
use std::slice;
use std::sync::{Arc, OnceLock};

use super::layout::{ChildKind, ChildPlace, END, RULE, RuleLayout, START, TreeLayout, repeated_body};
use crate::base::{Location, Source};
use crate::grammar::{Grammar, Role, RuleId, RuleRef, Symbol, TermId, TermKind};
use crate::lex::TokenList;

/// The `terminal` of a node that is a variable.
const NO_TERMINAL: u32 = u32::MAX;

/// One parse tree, with the text that it was parsed from. It displays as a drawing. Cloning it is cheap.
#[derive(Clone)]
pub struct Tree(Arc<TreeParts>);

pub(super) struct TreeParts {
    layout: Arc<TreeLayout>,
    text: Arc<str>,
    /// The text with its name and its lines. It is made only when a location is asked for.
    source: OnceLock<Arc<Source>>,
    words: Vec<u32>,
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
    /// Where the node's span lies. For a variable, that is the beginning of its record.
    pub(super) address: u32,
    /// The number of the node's terminal, or `NO_TERMINAL`. An `Option` would make a node half as large again.
    terminal: u32,
}

/// An iterator over the children of a [`Node`], from left to right.
#[derive(Clone, Debug)]
pub struct Children<'a> {
    tree: &'a Tree,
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
        Self { layout, text, source: OnceLock::new(), words, root, node_count, insertions: OnceLock::new() }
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
        Node { tree: self, address: self.0.root, terminal: NO_TERMINAL }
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

    /// Gives a new tree the source that its text is from, so that all trees of an input find its lines once.
    pub(in crate::parse) fn share_source(&self, source: &Arc<Source>) {
        self.0.source.get_or_init(|| Arc::clone(source));
    }

    #[inline(always)]
    pub(super) fn words(&self) -> &[u32] {
        &self.0.words
    }

    /// Marks the leaves of a new tree that have no text and lie at these bytes as inserted.
    pub(in crate::parse) fn with_insertions(self, insertions: Vec<usize>) -> Self {
        self.0.insertions.get_or_init(|| insertions);
        self
    }

    /// Returns the layout of the record at an address.
    #[inline(always)]
    pub(super) fn layout_at(&self, record: u32) -> &RuleLayout {
        &self.0.layout.rules[self.words()[record as usize + RULE] as usize]
    }

    /// Returns the node at a place among the children that begin at `base`.
    #[inline(always)]
    pub(super) fn child(&self, base: u32, place: ChildPlace) -> Node<'_> {
        let address = base + place.offset;
        let follow = |address: u32| self.words()[address as usize];
        match place.kind {
            ChildKind::Leaf(term) => Node { tree: self, address, terminal: term.raw() },
            ChildKind::Inner => Node { tree: self, address: follow(address), terminal: NO_TERMINAL },
            ChildKind::List => Node { tree: self, address: follow(follow(address)), terminal: NO_TERMINAL },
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
        // Equal steps leave equal records at equal addresses, but the words do not tell the terminals.
        let is_alike =
            |(one, other): (Node, Node)| one.terminal == other.terminal && one.name() == other.name();
        self.words() == other.words()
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
        self.terminal != NO_TERMINAL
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
    #[inline]
    pub fn span(self) -> Range<usize> {
        let address = self.address as usize;
        let words = &self.tree.words()[address..=address + END];
        words[START] as usize..words[END] as usize
    }

    /// Returns the node's place in the input, with line and column.
    pub fn location(self) -> Location {
        Location::new(Arc::clone(self.tree.source()), self.span())
    }

    /// Returns the text that the node covers.
    #[inline]
    pub fn text(self) -> &'a str {
        &self.tree.input()[self.span()]
    }

    /// Returns one node for each symbol of the node's rule. A terminal has no children.
    #[inline]
    pub fn children(self) -> Children<'a> {
        if self.is_terminal() {
            return Children { tree: self.tree, base: 0, places: [].iter() };
        }
        let layout = self.tree.layout_at(self.address);
        Children {
            tree: self.tree,
            base: self.address + layout.children_offset,
            places: layout.children.iter(),
        }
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
        Some(RuleId::new(self.tree.words()[self.address as usize + RULE] as usize))
    }

    #[inline]
    pub(crate) fn symbol(self) -> Symbol {
        match self.rule_id() {
            Some(rule) => Symbol::Var(self.tree.grammar().cfg()[rule].lhs),
            None => Symbol::Term(TermId::new(self.terminal as usize)),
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
        std::ptr::eq(self.tree, other.tree)
            && self.address == other.address
            && self.terminal == other.terminal
    }
}

impl Eq for Node<'_> {}

impl std::hash::Hash for Node<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.address.hash(state);
        self.terminal.hash(state);
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}@{:?}", self.name(), self.span())
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        self.places.next().map(|&place| self.tree.child(self.base, place))
    }

    fn nth(&mut self, n: usize) -> Option<Node<'a>> {
        self.places.nth(n).map(|&place| self.tree.child(self.base, place))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.places.size_hint()
    }
}

impl DoubleEndedIterator for Children<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.places.next_back().map(|&place| self.tree.child(self.base, place))
    }
}

impl ExactSizeIterator for Children<'_> {}

impl std::iter::FusedIterator for Children<'_> {}
