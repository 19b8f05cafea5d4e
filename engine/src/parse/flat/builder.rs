//! Writes the array of a tree from the leaves up, in step with a shift-reduce parser.
//!
//! Invariant: the builder has a *piece* for each symbol on the parse stack, with its span and the address of
//! its record. A shift pushes a piece. A reduction appends one record, and replaces the pieces of the right
//! side by one for the left side. So the tree is complete as soon as the input is accepted.
//!
//! A node's span reaches from its first token to its last. A node without tokens lies just after the token
//! before it, unless that would be before its parent: with `S → ( A )`, `A → B a` and `B → ε` on `( a)`, the
//! `B` is first put at byte 1, and is moved to byte 2 when `A` turns out to begin there.
//!
//! Cost: a few words for each node. An empty node is moved at most once, and a repeat is indexed once.

use std::ops::Range;
use std::sync::Arc;

use super::layout::{
    ChildKind, END, FIRST_REPEAT, OtherRepeats, PIECE_WORDS, RECORD, REPEAT_COUNT, RULE, RuleLayout, START,
    TreeLayout,
};
use super::tree::{Tree, TreeParts};
use crate::base::{Error, Meter, Result};
use crate::grammar::RuleId;

/// The words `START`, `END` and `RECORD` of a symbol on the parse stack. A token has no record.
pub(in crate::parse) type TreePiece = [u32; PIECE_WORDS];

/// The `START` of a piece that covers no token. Its `END` is that of the token before it.
const NO_TOKEN: u32 = u32::MAX;

/// Addresses have 32 bits. This limit leaves room for what is written between two checks.
const MAX_WORDS: usize = 1 << 31;

/// The array begins with room for this many words, and for one more for each byte of a short input. That is
/// enough for most short inputs, which then need only one allocation.
const INITIAL_WORDS: usize = 128;
const SHORT_INPUT_BYTES: usize = 4096;

#[derive(Debug)]
pub(in crate::parse) struct TreeBuilder<'a> {
    layout: &'a Arc<TreeLayout>,
    rules: &'a [RuleLayout],
    words: Vec<u32>,
    /// The first piece stands for the beginning of the input, so that every other has one below it.
    pieces: Vec<TreePiece>,
    node_count: usize,
}

impl<'a> TreeBuilder<'a> {
    /// Begins the tree of an input of `length` bytes. The memory of `pieces` is used again.
    #[inline]
    pub(in crate::parse) fn new(
        layout: &'a Arc<TreeLayout>,
        length: usize,
        mut pieces: Vec<TreePiece>,
    ) -> Self {
        pieces.clear();
        pieces.push([NO_TOKEN, 0, 0]);
        let words = Vec::with_capacity(INITIAL_WORDS + length.min(SHORT_INPUT_BYTES));
        Self { layout, rules: &layout.rules, words, pieces, node_count: 1 }
    }

    /// Takes the next token.
    #[inline(always)]
    pub(in crate::parse) fn shift(&mut self, span: Range<usize>) {
        self.pieces.push([span.start as u32, span.end as u32, 0]);
    }

    /// Makes a node of the last pieces, by a rule of the user's grammar.
    #[inline(always)]
    pub(in crate::parse) fn reduce(&mut self, rule: RuleId) {
        let layout = &self.rules[rule.index()];
        let below = self.pieces.len() - 1 - layout.piece_count as usize;
        let end = self.pieces[self.pieces.len() - 1][END];
        let start = match self.pieces.get(below + 1) {
            Some(first) if first[START] != NO_TOKEN => first[START],
            Some(_) => self.start_after_empty_children(below + 1),
            None => NO_TOKEN,
        };

        let record = self.words.len();
        // `NO_TOKEN` is above every byte, so a node without tokens begins where it ends.
        self.words.extend_from_slice(&[start.min(end), end, rule.raw()]);
        let pieces = self.pieces[below..].as_flattened();
        self.words.extend(layout.sources.iter().map(|&source| pieces[source as usize]));
        if layout.has_list {
            self.index_lists(record, layout);
        }

        self.pieces.truncate(below + 1);
        self.pieces.push([start, end, record as u32]);
        self.node_count += layout.children.len();
    }

    /// Fails if the tree so far, with `other_bytes` besides, is more than the budget allows.
    pub(in crate::parse) fn check_budget(&self, other_bytes: usize, meter: &Meter) -> Result<()> {
        if self.words.len() > MAX_WORDS {
            return Err(Error::invalid("a tree must take less than 8 GiB"));
        }
        meter.check("the tree", size_of_val(&*self.words) + size_of_val(&*self.pieces) + other_bytes)
    }

    /// Returns the tree whose root is the first symbol on the stack, and the pieces to be used again.
    #[inline]
    pub(in crate::parse) fn finish(self, text: Arc<str>) -> (Tree, Vec<TreePiece>) {
        let root = self.pieces[1][RECORD];
        let layout = Arc::clone(self.layout);
        (TreeParts::new(layout, text, self.words, root, self.node_count).into_tree(), self.pieces)
    }

    /// Returns the start of the first token in the pieces from `first` on, and moves the empty nodes before
    /// that token up to it.
    #[inline(never)]
    fn start_after_empty_children(&mut self, first: usize) -> u32 {
        let Some(empty_count) = self.pieces[first..].iter().position(|piece| piece[START] != NO_TOKEN) else {
            return NO_TOKEN;
        };
        let start = self.pieces[first + empty_count][START];
        for piece in first..first + empty_count {
            self.move_empty_node(self.pieces[piece][RECORD] as usize, start);
        }
        start
    }

    /// Moves an empty node and all nodes below it to the byte `at`.
    fn move_empty_node(&mut self, mut record: usize, at: u32) {
        let mut waiting = Vec::new();
        loop {
            self.words[record + START] = at;
            self.words[record + END] = at;
            let layout = self.layout_at(record);
            let children = record + layout.children_offset as usize;
            for child in &layout.children {
                let address = self.words[children + child.offset as usize];
                match child.kind {
                    ChildKind::Leaf(_) => {}
                    ChildKind::Inner => waiting.push(address),
                    ChildKind::List => waiting.push(self.words[address as usize]),
                }
            }
            let Some(next) = waiting.pop() else { return };
            record = next as usize;
        }
    }

    /// Appends an index for each repetition among the children of a new record, and points the record to it.
    #[inline(never)]
    fn index_lists(&mut self, record: usize, layout: &RuleLayout) {
        let children = record + layout.children_offset as usize;
        for child in &layout.children {
            if child.kind != ChildKind::List {
                continue;
            }
            let word = children + child.offset as usize;
            let list = self.words[word];
            let index = self.words.len();
            self.words.extend_from_slice(&[list, 0]);
            self.append_repeats(list as usize);
            self.words[index + REPEAT_COUNT] = (self.words.len() - index - FIRST_REPEAT) as u32;
            self.words[word] = index as u32;
        }
    }

    /// Appends the address of each repeat in the repetition at `record`, from left to right.
    fn append_repeats(&mut self, mut record: usize) {
        // A bounded repetition has its first repeats at the top.
        let mut layout = self.layout_at(record);
        while layout.repeats.others != OtherRepeats::Before {
            let mut address = record as u32 + layout.children_offset;
            for _ in 0..layout.repeats.copies {
                self.words.push(address);
                address += layout.repeats.width;
            }
            if layout.repeats.others == OtherRepeats::None {
                return;
            }
            let last_child = layout.children[layout.children.len() - 1];
            record = self.words[record + (layout.children_offset + last_child.offset) as usize] as usize;
            layout = self.layout_at(record);
        }

        // A loop has its last repeat at the top, and at most one in its innermost record.
        let first_of_loop = self.words.len();
        while layout.repeats.others == OtherRepeats::Before {
            let children = record + layout.children_offset as usize;
            self.words.push(children as u32 + 1);
            record = self.words[children] as usize;
            layout = self.layout_at(record);
        }
        if layout.repeats.copies > 0 {
            self.words.push(record as u32 + layout.children_offset);
        }
        self.words[first_of_loop..].reverse();
    }

    fn layout_at(&self, record: usize) -> &'a RuleLayout {
        &self.rules[self.words[record + RULE] as usize]
    }
}
