//! The comments of a tree's input. They are found when they are first asked for, so a parse pays nothing for them.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;
use std::slice;
use std::sync::Arc;

use super::tree::{Node, Tree};
use crate::base::Location;
use crate::lex::CommentPlace;

/// A piece of the input that the lexer has skipped, and that is not white space.
#[derive(Clone, Copy)]
pub struct Comment<'a> {
    tree: &'a Tree,
    place: &'a CommentPlace,
}

/// An iterator over [`Comment`]s, from left to right.
#[derive(Clone)]
pub struct Comments<'a> {
    tree: &'a Tree,
    places: slice::Iter<'a, CommentPlace>,
}

impl Tree {
    /// Returns all the comments of the input: what the grammar's tokens skip, without the white space around it.
    ///
    /// The first call for any comment of a tree lexes the text between its tokens. Later calls allocate nothing.
    ///
    /// ```
    /// let grammar = r"
    ///     %skip /\s+|#.*/
    ///     pair -> 'a' 'b'";
    /// let tree = gramlab::Parser::new(&grammar.parse()?)?.first("# one\na # two\nb")?;
    /// assert!(tree.comments().map(|comment| comment.text()).eq(["# one", "# two"]));
    /// let b = tree.root().children().last().unwrap();
    /// assert!(b.comments_before().map(|comment| comment.span()).eq([8..13]));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn comments(&self) -> Comments<'_> {
        Comments { tree: self, places: self.comment_places().iter() }
    }
}

impl<'a> Node<'a> {
    /// Returns the [comments](Tree::comments) between the node's first token and the token before that.
    /// A node without text has none.
    pub fn comments_before(self) -> Comments<'a> {
        self.comments_of_gap(self.span().start)
    }

    /// Returns the [comments](Tree::comments) between the node's last token and the token after that.
    /// A node without text has none.
    pub fn comments_after(self) -> Comments<'a> {
        self.comments_of_gap(self.span().end)
    }

    /// Returns the comments of the gap between two tokens that touches the byte offset `at`.
    fn comments_of_gap(self, at: usize) -> Comments<'a> {
        let tree = self.tree();
        let places = if self.span().is_empty() { &[] } else { tree.comment_places() };
        let first = places.partition_point(|place| place.gap.end < at);
        let end = places.partition_point(|place| place.gap.start <= at);
        Comments { tree, places: places[first..end].iter() }
    }
}

impl<'a> Comment<'a> {
    /// Returns the comment with its delimiters, such as `// note`.
    pub fn text(self) -> &'a str {
        &self.tree.input()[self.span()]
    }

    /// Returns the comment's range of bytes in the input.
    pub fn span(self) -> Range<usize> {
        self.place.span.clone()
    }

    /// Returns the comment's place in the input, with line and column.
    pub fn location(self) -> Location {
        Location::new(Arc::clone(self.tree.source()), self.span())
    }
}

impl fmt::Debug for Comment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.text(), self.span())
    }
}

impl<'a> Iterator for Comments<'a> {
    type Item = Comment<'a>;

    fn next(&mut self) -> Option<Comment<'a>> {
        self.places.next().map(|place| Comment { tree: self.tree, place })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.places.size_hint()
    }
}

impl DoubleEndedIterator for Comments<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.places.next_back().map(|place| Comment { tree: self.tree, place })
    }
}

impl ExactSizeIterator for Comments<'_> {}

impl FusedIterator for Comments<'_> {}

impl fmt::Debug for Comments<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
