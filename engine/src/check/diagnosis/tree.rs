//! The tree of an example input, over the rules of an LR automaton.
//!
//! It grows from the rule of one action of a conflict. The *spine* is the path from that rule's node to the root.

use std::collections::VecDeque;
use std::ops::Range;

use crate::analysis::Shortest;
use crate::analysis::lr::{Automaton, Item, START_STATE, SettledTable};
use crate::grammar::{Cfg, RuleId, Symbol, TermId};

/// A shortest sentence can be exponentially long, and a tree with more nodes than this explains nothing.
const MAX_NODES: usize = 4000;

pub(super) struct ExampleNode {
    pub(super) symbol: Symbol,
    /// It is `None` for a terminal, and for a variable until it is expanded.
    rule: Option<RuleId>,
    pub(super) children: Vec<usize>,
    /// The node's terminals within the sentence, once the tree is finished.
    pub(super) span: Range<usize>,
}

/// A node of the spine. The dot of its item is the point of choice in the lowest node, and in each other node
/// stands before the child that is on the spine.
#[derive(Clone, Copy)]
pub(super) struct SpineLink {
    pub(super) node: usize,
    pub(super) item: Item,
}

/// One event of a walk through the tree from left to right.
#[derive(Clone, Copy)]
pub(super) enum WalkEvent {
    Enter(usize),
    Leave(usize),
}

pub(super) struct ExampleTree {
    pub(super) nodes: Vec<ExampleNode>,
    /// From the lowest node to the root.
    pub(super) spine: Vec<SpineLink>,
    /// How many links of the spine the search made. The others are only a context for those.
    pub(super) searched_links: usize,
    /// The leaves after the point of choice that the search has not come to.
    pending: VecDeque<usize>,
    /// The leaves of the finished tree, of which the last is the automaton's `$`.
    terms: Vec<TermId>,
}

impl ExampleTree {
    pub(super) fn new(cfg: &Cfg, item: Item) -> Self {
        let mut tree = Self {
            nodes: Vec::new(),
            spine: Vec::new(),
            searched_links: 0,
            pending: VecDeque::new(),
            terms: Vec::new(),
        };
        let node = tree.add_root(cfg, item);
        tree.pending.extend(&tree.nodes[node].children[item.position as usize..]);
        tree
    }

    /// Puts the tree in the place of the symbol after the dot of `item`.
    pub(super) fn raise(&mut self, cfg: &Cfg, item: Item) {
        let old_root = self.root();
        let node = self.add_root(cfg, item);
        self.nodes[node].children[item.position as usize] = old_root;
        self.pending.extend(&self.nodes[node].children[item.position as usize + 1..]);
    }

    /// Expands the first pending leaf.
    pub(super) fn expand_next(&mut self, cfg: &Cfg, rule: RuleId) {
        let node = self.pending.pop_front().expect("the search expands only a symbol that it waits for");
        self.expand(cfg, node, rule);
        for &child in self.nodes[node].children.iter().rev() {
            self.pending.push_front(child);
        }
    }

    /// Leaves the first pending leaf to derive its shortest sentence.
    pub(super) fn pass_next(&mut self) {
        self.pending.pop_front();
    }

    /// Raises the tree by each item of `ending`, and gives every leaf its shortest sentence. Returns false if the
    /// tree grows too large.
    pub(super) fn finish(&mut self, cfg: &Cfg, shortest: &Shortest, ending: &[Item]) -> bool {
        self.searched_links = self.spine.len();
        for &item in ending {
            self.raise(cfg, item);
        }
        let mut unvisited = vec![self.root()];
        while let Some(node) = unvisited.pop() {
            if self.nodes.len() > MAX_NODES {
                return false;
            }
            if let ExampleNode { symbol: Symbol::Var(var), rule: None, .. } = self.nodes[node] {
                self.expand(cfg, node, shortest.rule(var));
            }
            unvisited.extend(&self.nodes[node].children);
        }
        for event in self.walk(self.root()) {
            match event {
                WalkEvent::Enter(node) => {
                    self.nodes[node].span.start = self.terms.len();
                    if let Symbol::Term(term) = self.nodes[node].symbol {
                        self.terms.push(term);
                    }
                }
                WalkEvent::Leave(node) => self.nodes[node].span.end = self.terms.len(),
            }
        }
        true
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The terminals of the finished tree, without the automaton's `$`.
    pub(super) fn sentence(&self) -> &[TermId] {
        &self.terms[..self.terms.len() - 1]
    }

    /// The number of terminals before the point of choice.
    pub(super) fn point_of_choice(&self) -> usize {
        let SpineLink { node, item } = self.spine[0];
        match self.nodes[node].children.get(item.position as usize) {
            Some(&next) => self.nodes[next].span.start,
            None => self.nodes[node].span.end,
        }
    }

    /// Whether the parser builds the finished tree without a move that precedence has dropped.
    pub(super) fn is_allowed_by(&self, automaton: &Automaton, table: &SettledTable) -> bool {
        let mut stack = vec![START_STATE];
        for &child in &self.nodes[self.root()].children {
            for event in self.walk(child) {
                // A terminal is shifted, and a variable reduced, when the walk leaves it.
                let WalkEvent::Leave(node) = event else { continue };
                let ExampleNode { symbol, rule, children, span } = &self.nodes[node];
                let lookahead = symbol.term().unwrap_or_else(|| self.terms[span.end]);
                if table.drops(stack[stack.len() - 1], lookahead, *rule) {
                    return false;
                }
                stack.truncate(stack.len() - children.len());
                stack.push(automaton.target(stack[stack.len() - 1], *symbol));
            }
        }
        true
    }

    /// The events of the subtree at `top`.
    pub(super) fn walk(&self, top: usize) -> Vec<WalkEvent> {
        let mut events = Vec::new();
        let mut coming = vec![WalkEvent::Enter(top)];
        while let Some(event) = coming.pop() {
            events.push(event);
            if let WalkEvent::Enter(node) = event {
                coming.push(WalkEvent::Leave(node));
                coming.extend(self.nodes[node].children.iter().rev().map(|&child| WalkEvent::Enter(child)));
            }
        }
        events
    }

    fn root(&self) -> usize {
        self.spine[self.spine.len() - 1].node
    }

    fn add_root(&mut self, cfg: &Cfg, item: Item) -> usize {
        let node = self.add_leaf(Symbol::Var(cfg[item.rule].lhs));
        self.expand(cfg, node, item.rule);
        self.spine.push(SpineLink { node, item });
        node
    }

    fn add_leaf(&mut self, symbol: Symbol) -> usize {
        self.nodes.push(ExampleNode { symbol, rule: None, children: Vec::new(), span: 0..0 });
        self.nodes.len() - 1
    }

    fn expand(&mut self, cfg: &Cfg, node: usize, rule: RuleId) {
        self.nodes[node].children = cfg[rule].rhs.iter().map(|&symbol| self.add_leaf(symbol)).collect();
        self.nodes[node].rule = Some(rule);
    }
}
