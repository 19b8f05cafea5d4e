//! Typed syntax trees: what a generated parser returns.
//!
//! [`build_parser`](crate::build_parser) and [`Grammar::to_rust`](crate::Grammar::to_rust) write a module with
//! `parse(&str)`, `parse_all(&str)`, `recover(&str)`, `parser()`, a `SyntaxTree`, and an enum for each variable.
//! An enum has a variant for each alternative, and a variant has a field for each symbol that is not a literal:
//!
//! | In the grammar | The field |
//! |---|---|
//! | a variable `expr` | [`Typed<Expr>`] |
//! | a token or a character class | [`Node`] |
//! | `x?` | `Option<X>` |
//! | `x*`, `x+`, `x{2,5}` | [`Repeat<X>`], an iterator |
//! | `(x ',' y)*` | `Repeat<(X, Y)>` |
//! | `';'?`, with nothing but literals | `Option<Node>`, for the first of them |
//! | `(x \| y)` in a rule of `expr` | `Typed<ExprChoice>`, an enum of its own |
//!
//! A grammar with the line `%fields`, or one that is read with `ReadOptions::fields`, has two things more:
//!
//! | In the grammar | The field |
//! |---|---|
//! | `left:expr`, or ANTLR's `left=expr` | is named `left`, and the variant is a struct |
//! | `x* % ','`, `x+ %% ','`, or a list that is written out as `x (',' x)* ','?` | [`Separated<X>`], one iterator |
//!
//! A typed node is a view of one flat [`Tree`](crate::Tree), and [`Typed::get`] opens one level of it. So no
//! depth of tree can overflow the stack when it is built, cloned, compared or dropped, and walking it
//! allocates nothing.

mod separated;
#[doc(hidden)]
pub mod v1;
#[doc(hidden)]
pub mod v2;

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::Range;

use crate::parse::{Comments, FieldReader, Node, RepeatReader};
pub use separated::Separated;
use v1::{Parts, sealed};

/// A node of a tree, for the variable whose enum is `T`. [`get`](Self::get) opens it.
pub struct Typed<'t, T> {
    node: Node<'t>,
    variable: PhantomData<fn() -> T>,
}

/// An iterator over the repeats of `x*`, `x+` or `x{2,5}`, from left to right.
pub struct Repeat<'t, T> {
    repeats: RepeatReader<'t>,
    item: PhantomData<fn() -> T>,
}

/// The enum of a variable. Only generated code implements this.
pub trait Variable<'t> {
    #[doc(hidden)]
    fn read(parts: &mut Parts<'t>) -> Self;
}

/// The type of a field: a [`Node`], a [`Typed`], an `Option`, a [`Repeat`], a [`Separated`], or a tuple of those.
pub trait Field<'t>: sealed::Take<'t> {}

impl<'t, T: sealed::Take<'t>> Field<'t> for T {}

impl<'t, T> Typed<'t, T> {
    /// Returns the alternative that this node was derived by, with its fields.
    #[inline(always)]
    pub fn get(self) -> T
    where
        T: Variable<'t>,
    {
        T::read(&mut Parts(FieldReader::new(self.node)))
    }

    /// Returns the part of the input that this node covers.
    #[inline]
    pub fn text(self) -> &'t str {
        self.node.text()
    }

    /// Returns the range of bytes that this node covers in the input.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.node.span()
    }

    /// Returns the comments between this node's first token and the token before that.
    pub fn comments_before(self) -> Comments<'t> {
        self.node.comments_before()
    }

    /// Returns the comments between this node's last token and the token after that.
    pub fn comments_after(self) -> Comments<'t> {
        self.node.comments_after()
    }

    /// Returns this node without its type. The children of that node include the literals.
    pub fn untyped(self) -> Node<'t> {
        self.node
    }
}

// A derive would ask the same of `T`, although no `T` is stored. That goes for `Repeat` too.
impl<T> Clone for Typed<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Typed<'_, T> {}

impl<T> fmt::Debug for Typed<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.node.fmt(f)
    }
}

impl<'t, T: Field<'t>> Iterator for Repeat<'t, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        Some(Parts(self.repeats.next()?).field())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.repeats.size_hint()
    }
}

impl<'t, T: Field<'t>> DoubleEndedIterator for Repeat<'t, T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        Some(Parts(self.repeats.next_back()?).field())
    }
}

impl<'t, T: Field<'t>> ExactSizeIterator for Repeat<'t, T> {}

impl<'t, T: Field<'t>> FusedIterator for Repeat<'t, T> {}

impl<T> Clone for Repeat<'_, T> {
    fn clone(&self) -> Self {
        Self { repeats: self.repeats.clone(), ..*self }
    }
}

impl<T> fmt::Debug for Repeat<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.repeats.clone().flat_map(FieldReader::into_nodes)).finish()
    }
}
