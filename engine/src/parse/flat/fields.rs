//! Reads the children of a node as the fields of a generated type. Nothing here allocates.
//!
//! The fields must be asked for as the grammar has them, which a module does unless its types were edited.

use std::ops::Range;
use std::slice;

use super::layout::{ChildKind, ChildPlace, FIRST_REPEAT, ListForm, REPEAT_COUNT};
use super::tree::{Node, Tree};

const MISMATCH: &str = "generated types follow the rules of their grammar";

/// The fields of a node or of one repeat, as far as they have not been read yet.
#[derive(Clone, Debug)]
pub(crate) struct FieldReader<'t> {
    tree: &'t Tree,
    /// The address that the places are counted from.
    base: u32,
    alternative: u32,
    places: slice::Iter<'t, ChildPlace>,
}

/// The repeats of a repetition, as far as they have not been read yet.
#[derive(Clone, Debug)]
pub(crate) struct RepeatReader<'t> {
    tree: &'t Tree,
    /// The address of the first repeat, or of its entry in an index, and the distance to the next.
    first: u32,
    stride: u32,
    is_indexed: bool,
    /// The numbers of the repeats that are left.
    numbers: Range<u32>,
    /// The fields of each repeat.
    places: &'t [ChildPlace],
}

impl<'t> FieldReader<'t> {
    /// Opens the node of a variable that is no loop.
    #[inline(always)]
    pub(crate) fn new(node: Node<'t>) -> Self {
        let layout = node.tree.layout_at(node.address);
        Self {
            tree: node.tree,
            base: node.address + layout.children_offset,
            alternative: layout.alternative,
            places: layout.fields.iter(),
        }
    }

    /// Returns the place of the node's rule among the rules of its variable.
    #[inline(always)]
    pub(crate) fn alternative(&self) -> usize {
        self.alternative as usize
    }

    /// Reads a field that is a token, or a variable that is no list.
    #[inline(always)]
    pub(crate) fn node(&mut self) -> Node<'t> {
        let place = self.places.next().expect(MISMATCH);
        match place.kind {
            ChildKind::Leaf(term) => self.tree.leaf(self.base + place.offset, term),
            _ => self.tree.inner(self.base + place.offset),
        }
    }

    /// Reads a field that is known to be a variable and no list.
    #[inline(always)]
    pub(crate) fn variable(&mut self) -> Node<'t> {
        self.tree.inner(self.base + self.places.next().expect(MISMATCH).offset)
    }

    /// Reads a field `x?`, and returns the fields of `x` if it is there.
    #[inline(always)]
    pub(crate) fn option(&mut self) -> Option<Self> {
        let node = self.variable();
        if self.tree.layout_at(node.address).children.is_empty() { None } else { Some(Self::new(node)) }
    }

    /// Reads a field that is any other repetition.
    #[inline(always)]
    pub(crate) fn repeats(&mut self) -> RepeatReader<'t> {
        let place = self.places.next().expect(MISMATCH);
        let list = self.tree.word(self.base + place.offset);
        let layout = self.tree.layout_at(list);
        let is_indexed = place.kind == ChildKind::Indexed;
        RepeatReader {
            tree: self.tree,
            first: list + FIRST_REPEAT,
            stride: if is_indexed { 1 } else { layout.repeats.width },
            is_indexed,
            numbers: 0..self.tree.word(list + REPEAT_COUNT),
            places: &layout.fields,
        }
    }

    /// Begins a field that is a separated list, and returns which of the next fields belong to it.
    #[inline]
    pub(crate) fn list_form(&mut self) -> ListForm {
        let Some(&ChildPlace { kind: ChildKind::List(form), .. }) = self.places.next() else {
            panic!("{MISMATCH}")
        };
        form
    }

    /// Returns the repeats of the next field, which is the loop of a list, with their separators as their only
    /// fields. The loop is still to be read.
    #[inline]
    pub(crate) fn separators(&self) -> RepeatReader<'t> {
        let repeats = self.clone().repeats();
        // The first child of a loop is the loop with one repeat less.
        RepeatReader { places: &self.tree.layout_at(repeats.first - FIRST_REPEAT).children[1..2], ..repeats }
    }

    /// Returns the repeats of a list that is not there.
    #[inline]
    pub(crate) fn no_repeats(&self) -> RepeatReader<'t> {
        RepeatReader { tree: self.tree, first: 0, stride: 0, is_indexed: false, numbers: 0..0, places: &[] }
    }

    /// Returns the nodes of the fields that are left.
    pub(crate) fn into_nodes(self) -> impl Iterator<Item = Node<'t>> {
        let children = self.places.filter(|place| !matches!(place.kind, ChildKind::List(_)));
        children.map(move |&place| self.tree.child(self.base, place))
    }
}

impl<'t> RepeatReader<'t> {
    #[inline(always)]
    fn fields_of(&self, number: u32) -> FieldReader<'t> {
        let address = self.first + number * self.stride;
        let base = if self.is_indexed { self.tree.word(address) } else { address };
        FieldReader { tree: self.tree, base, alternative: 0, places: self.places.iter() }
    }
}

impl<'t> Iterator for RepeatReader<'t> {
    type Item = FieldReader<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let number = self.numbers.next()?;
        Some(self.fields_of(number))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl DoubleEndedIterator for RepeatReader<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let number = self.numbers.next_back()?;
        Some(self.fields_of(number))
    }
}
