//! Reads the children of a node as the fields of a generated type. Nothing here allocates.
//!
//! Every method panics if the grammar has no such field, which only a module with edited types can ask for.

use std::slice;

use super::layout::{ChildKind, ChildPlace, FIRST_REPEAT, REPEAT_COUNT};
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
    addresses: slice::Iter<'t, u32>,
    /// The fields of each repeat.
    places: &'t [ChildPlace],
}

impl<'t> FieldReader<'t> {
    /// Opens the node of a variable.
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

    /// Reads a field that is a token or a variable.
    #[inline(always)]
    pub(crate) fn node(&mut self) -> Node<'t> {
        self.tree.child(self.base, *self.places.next().expect(MISMATCH))
    }

    /// Reads a field `x?`, and returns the fields of `x` if it is there.
    #[inline(always)]
    pub(crate) fn option(&mut self) -> Option<Self> {
        let node = self.node();
        if self.tree.layout_at(node.address).children.is_empty() { None } else { Some(Self::new(node)) }
    }

    /// Reads a field that is any other repetition.
    #[inline]
    pub(crate) fn repeats(&mut self) -> RepeatReader<'t> {
        let place = self.places.next().expect(MISMATCH);
        assert!(place.kind == ChildKind::List, "{MISMATCH}");
        let words = self.tree.words();
        let index = &words[words[(self.base + place.offset) as usize] as usize..];
        RepeatReader {
            tree: self.tree,
            addresses: index[FIRST_REPEAT..][..index[REPEAT_COUNT] as usize].iter(),
            places: &self.tree.layout_at(index[0]).fields,
        }
    }

    /// Returns the nodes of the fields that are left.
    pub(crate) fn into_nodes(self) -> impl Iterator<Item = Node<'t>> {
        self.places.map(move |&place| self.tree.child(self.base, place))
    }
}

impl<'t> RepeatReader<'t> {
    #[inline(always)]
    fn fields_at(&self, base: u32) -> FieldReader<'t> {
        FieldReader { tree: self.tree, base, alternative: 0, places: self.places.iter() }
    }
}

impl<'t> Iterator for RepeatReader<'t> {
    type Item = FieldReader<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let &address = self.addresses.next()?;
        Some(self.fields_at(address))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.addresses.size_hint()
    }
}

impl DoubleEndedIterator for RepeatReader<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let &address = self.addresses.next_back()?;
        Some(self.fields_at(address))
    }
}
