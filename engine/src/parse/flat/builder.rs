//! Writes the array of a tree from the leaves up, in step with a shift-reduce parser.
//!
//! Invariant: the builder has a *piece* for each symbol on the parse stack, with its span and the word that its
//! parent will hold. A shift pushes a piece. A reduction appends one record, and replaces the pieces of the right
//! side by one for the left side. So the tree is complete as soon as the input is accepted.
//!
//! The block of a loop is written only when its parent is. Until then its repeats wait on a stack of their own.
//! A loop within a repeat is closed before that repeat is pushed, so the repeats of each loop are adjacent there.
//!
//! A node's span reaches from its first token to its last. A node without tokens lies just after the token
//! before it, unless that would be before its parent: with `S → ( A )`, `A → B a` and `B → ε` on `( a)`, the
//! `B` is first put at byte 1, and is moved to byte 2 when `A` turns out to begin there.
//!
//! Cost: a few words for each node. An empty node is moved at most once, and a repeat is copied once.

use std::ops::Range;
use std::sync::Arc;

use super::layout::{ChildKind, FIRST_REPEAT, NodeForm, REPEAT_COUNT, RULE, RuleLayout, SPAN, TreeLayout};
use super::spans::SpanPacking;
use super::tree::{Tree, TreeParts};
use crate::base::{Error, Meter, Result};
use crate::grammar::RuleId;

/// The `start` of a piece that covers no token. Its `end` is that of the token before it.
const NO_TOKEN: u32 = u32::MAX;

/// Addresses have 31 bits. This limit leaves room for what is written between two checks.
const MAX_WORDS: usize = 1 << 30;

/// The array begins with room for this many words, and for one more for each byte of a short input. That is
/// enough for most short inputs, which then need only one allocation.
const INITIAL_WORDS: usize = 128;
const SHORT_INPUT_BYTES: usize = 4096;

/// A symbol on the parse stack.
#[derive(Clone, Copy, Debug)]
struct TreePiece {
    start: u32,
    end: u32,
    /// What its parent holds of it. For a loop that is not closed, this is where its repeats begin.
    word: u32,
}

/// The memory that a builder needs only while it works, and that the next one can use again.
#[derive(Debug, Default)]
pub(in crate::parse) struct TreeStacks {
    /// The first piece stands for the beginning of the input, so that every other has one below it.
    pieces: Vec<TreePiece>,
    /// The children of the repeats of all loops that are not closed.
    repeats: Vec<u32>,
}

#[derive(Debug)]
pub(in crate::parse) struct TreeBuilder<'a> {
    layout: &'a Arc<TreeLayout>,
    rules: &'a [RuleLayout],
    packing: SpanPacking,
    words: Vec<u32>,
    pieces: Vec<TreePiece>,
    repeats: Vec<u32>,
    node_count: usize,
}

impl<'a> TreeBuilder<'a> {
    /// Begins the tree of an input of `length` bytes.
    #[inline]
    pub(in crate::parse) fn new(layout: &'a Arc<TreeLayout>, length: usize, stacks: TreeStacks) -> Self {
        let TreeStacks { mut pieces, mut repeats } = stacks;
        pieces.clear();
        pieces.push(TreePiece { start: NO_TOKEN, end: 0, word: 0 });
        repeats.clear();
        let words = Vec::with_capacity(INITIAL_WORDS + length.min(SHORT_INPUT_BYTES));
        Self {
            layout,
            rules: &layout.rules,
            packing: SpanPacking::new(length),
            words,
            pieces,
            repeats,
            node_count: 1,
        }
    }

    /// Takes the next token.
    #[inline(always)]
    pub(in crate::parse) fn shift(&mut self, span: Range<usize>) {
        let start = span.start as u32;
        let end = span.end as u32;
        let word = self.packing.pack(start..end, &mut self.words);
        self.pieces.push(TreePiece { start, end, word });
    }

    /// Makes a node of the last pieces, by a rule of the user's grammar.
    #[inline(always)]
    pub(in crate::parse) fn reduce(&mut self, rule: RuleId) {
        let layout = &self.rules[rule.index()];
        if layout.needs_care {
            self.prepare_children(layout);
        }
        self.node_count += layout.children.len();
        let last = self.pieces.len() - 1;
        if layout.form == NodeForm::Token {
            let record = self.words.len() as u32;
            self.words.extend_from_slice(&[self.pieces[last].word, rule.raw()]);
            self.pieces[last].word = record;
            return;
        }

        let first = self.pieces.len() - layout.children.len();
        let end = self.pieces[last].end;
        let start = match self.pieces.get(first) {
            Some(piece) if piece.start != NO_TOKEN => piece.start,
            Some(_) => self.start_after_empty_children(first, layout),
            None => NO_TOKEN,
        };
        let mut children = self.pieces[first..].iter().map(|piece| piece.word);
        let word = if layout.form == NodeForm::Record {
            // `NO_TOKEN` is above every byte, so a node without tokens begins where it ends.
            let span = self.packing.pack(start.min(end)..end, &mut self.words);
            let record = self.words.len() as u32;
            self.words.extend_from_slice(&[span, rule.raw()]);
            push_few(&mut self.words, children);
            record
        } else {
            let earlier = if layout.form == NodeForm::FirstOfLoop { None } else { children.next() };
            let first_repeat = earlier.unwrap_or(self.repeats.len() as u32);
            push_few(&mut self.repeats, children);
            first_repeat
        };
        self.pieces.truncate(first);
        self.pieces.push(TreePiece { start, end, word });
    }

    /// Fails if the tree so far, with `other_bytes` besides, is more than the budget allows.
    pub(in crate::parse) fn check_budget(&self, other_bytes: usize, meter: &Meter) -> Result<()> {
        let words = self.words.len() + self.repeats.len();
        if words > MAX_WORDS {
            return Err(Error::invalid("a tree must take less than 4 GiB"));
        }
        let bytes = words.saturating_mul(size_of::<u32>());
        meter.check("the tree", bytes.saturating_add(size_of_val(&*self.pieces) + other_bytes))
    }

    /// Returns the tree whose root is the first symbol on the stack, and the stacks to be used again.
    #[inline]
    pub(in crate::parse) fn finish(self, text: Arc<str>) -> (Tree, TreeStacks) {
        let root = self.pieces[1].word;
        let layout = Arc::clone(self.layout);
        let tree = TreeParts::new(layout, text, self.words, root, self.node_count).into_tree();
        (tree, TreeStacks { pieces: self.pieces, repeats: self.repeats })
    }

    /// Leaves one piece for each child of a rule, with the word that the parent is to hold.
    #[inline(never)]
    fn prepare_children(&mut self, layout: &RuleLayout) {
        if !layout.stack_widths.is_empty() {
            self.join_characters(layout);
        }
        // The repeats of the last loop are on top.
        let first = self.pieces.len() - layout.children.len();
        for (position, child) in layout.children.iter().enumerate().rev() {
            let piece = self.pieces[first + position];
            self.pieces[first + position].word = match child.kind {
                ChildKind::Loop { next } => self.append_block(piece, next),
                ChildKind::Indexed => self.append_index(piece.word),
                _ => continue,
            };
        }
    }

    /// Replaces the pieces of the characters of each literal in a rule by one piece.
    fn join_characters(&mut self, layout: &RuleLayout) {
        let first = self.pieces.len() - layout.stack_widths.iter().sum::<usize>();
        let spelled = self.pieces.split_off(first);
        let mut rest = &spelled[..];
        for &width in &layout.stack_widths {
            let own = rest.split_off(..width).expect("the pieces have been counted");
            match own {
                [only] => self.pieces.push(*only),
                [first, .., last] => self.shift(first.start as usize..last.end as usize),
                [] => {
                    let end = self.pieces[self.pieces.len() - 1].end as usize;
                    self.shift(end..end);
                }
            }
        }
    }

    /// Closes the loop whose repeats are on top, and returns the address of its block.
    fn append_block(&mut self, piece: TreePiece, next: RuleId) -> u32 {
        let repeats = &self.repeats[piece.word as usize..];
        let count = repeats.len() as u32 / self.rules[next.index()].repeats.width;
        let span = self.packing.pack(piece.start.min(piece.end)..piece.end, &mut self.words);
        let block = self.words.len() as u32;
        self.words.extend_from_slice(&[span, next.raw(), count]);
        self.words.extend_from_slice(repeats);
        self.repeats.truncate(piece.word as usize);
        block
    }

    /// Lists the repeats of the bounded repetition at `record`, and returns the address of that index.
    fn append_index(&mut self, mut record: u32) -> u32 {
        let index = self.words.len() as u32;
        self.words.extend_from_slice(&[record, self.word(record + RULE), 0]);
        loop {
            let layout = self.layout_at(record);
            let children = record + layout.children_offset;
            let width = layout.repeats.width;
            self.words.extend((0..layout.repeats.copies).map(|repeat| children + repeat * width));
            if !layout.repeats.has_more {
                break;
            }
            let last = layout.children[layout.children.len() - 1];
            record = self.word(children + last.offset);
            // `x{2,}` ends in a loop.
            if matches!(last.kind, ChildKind::Loop { .. }) {
                let repeats = 0..self.word(record + REPEAT_COUNT);
                self.words.extend(repeats.map(|repeat| record + FIRST_REPEAT + repeat * width));
                break;
            }
        }
        self.words[(index + REPEAT_COUNT) as usize] = self.words.len() as u32 - index - FIRST_REPEAT;
        index
    }

    /// Returns the start of the first token in the pieces from `first` on, and moves the empty nodes before
    /// that token up to it.
    #[inline(never)]
    fn start_after_empty_children(&mut self, first: usize, layout: &RuleLayout) -> u32 {
        let Some(empty_count) = self.pieces[first..].iter().position(|piece| piece.start != NO_TOKEN) else {
            return NO_TOKEN;
        };
        let start = self.pieces[first + empty_count].start;
        for position in 0..empty_count {
            self.move_empty_node(
                self.pieces[first + position].word,
                layout.children[position].kind,
                layout,
                start,
            );
        }
        start
    }

    /// Moves an empty child of a node with the layout `parent`, and all nodes below it, to the byte `at`.
    fn move_empty_node(&mut self, mut word: u32, mut kind: ChildKind, parent: &RuleLayout, at: u32) {
        let span = self.packing.pack(at..at, &mut self.words);
        let mut waiting = Vec::new();
        loop {
            match kind {
                ChildKind::Leaf(_) | ChildKind::List(_) => {}
                ChildKind::Indexed => waiting.push((self.word(word), ChildKind::Inner)),
                ChildKind::EarlierRepeats => {
                    waiting.extend(with_kinds(&self.repeats[word as usize..], parent))
                }
                ChildKind::Inner => {
                    self.words[(word + SPAN) as usize] = span;
                    let layout = self.layout_at(word);
                    for child in &layout.children {
                        waiting.push((self.word(word + layout.children_offset + child.offset), child.kind));
                    }
                }
                ChildKind::Loop { next } => {
                    self.words[(word + SPAN) as usize] = span;
                    let layout = &self.rules[next.index()];
                    let length = self.word(word + REPEAT_COUNT) * layout.repeats.width;
                    waiting.extend(with_kinds(
                        &self.words[(word + FIRST_REPEAT) as usize..][..length as usize],
                        layout,
                    ));
                }
            }
            let Some(next) = waiting.pop() else { return };
            (word, kind) = next;
        }
    }

    fn word(&self, address: u32) -> u32 {
        self.words[address as usize]
    }

    fn layout_at(&self, record: u32) -> &'a RuleLayout {
        &self.rules[self.word(record + RULE) as usize]
    }
}

/// Does what `extend` does. That would be compiled to a vector loop, which is slower for the few words of a rule.
#[inline(always)]
fn push_few(words: &mut Vec<u32>, children: impl Iterator<Item = u32>) {
    for child in children {
        words.push(child);
    }
}

/// Pairs each child of some repeats with its kind. `next` is the layout of the rule that adds a repeat.
fn with_kinds(repeats: &[u32], next: &RuleLayout) -> impl Iterator<Item = (u32, ChildKind)> {
    let kinds_of_one_repeat = next.children[1..].iter().map(|child| child.kind);
    repeats.iter().copied().zip(kinds_of_one_repeat.cycle())
}
