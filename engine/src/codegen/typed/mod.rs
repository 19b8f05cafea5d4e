//! Typed syntax trees: what a generated parser returns.
//!
//! [`build_parser`](crate::build_parser) and `gramlab codegen` write a module with `parse(&str)`,
//! `parse_all(&str)`, `parser()`, a `SyntaxTree`, and an enum for each variable. An enum has a
//! variant for each alternative, and a variant has a field for each symbol that is no literal:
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
//! A typed node is a view of one flat [`Tree`](crate::Tree), and [`Typed::get`] opens one level of it. So no
//! depth of tree can overflow the stack when it is built, cloned, compared or dropped.

#[doc(hidden)]
pub mod v1;

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::Range;

use crate::grammar::{Grammar, Role, Symbol, TermKind};
use crate::parse::Node;
use v1::{Parts, fields, sealed};

/// A node of the variable whose enum is `T`.
pub struct Typed<'t, T> {
    node: Node<'t>,
    variable: PhantomData<fn() -> T>,
}

/// The repeats of `x*` or `x+`, from left to right.
pub struct Repeat<'t, T> {
    parts: Parts<'t>,
    /// The number of parts in each repeat.
    width: usize,
    item: PhantomData<fn() -> T>,
}

/// The enum of a variable. Only generated code implements this.
pub trait Variable<'t> {
    #[doc(hidden)]
    fn read(parts: &mut Parts<'t>) -> Self;
}

/// The type of a field: a [`Node`], a [`Typed`], an `Option`, a [`Repeat`], or a tuple of those.
pub trait Field<'t>: sealed::Take<'t> {}

impl<'t, T: sealed::Take<'t>> Field<'t> for T {}

/// Whether a symbol can match more than one text, so that it is worth a field.
pub(super) fn is_field(grammar: &Grammar, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Term(term) => !matches!(grammar.terminal(term).kind, TermKind::Literal | TermKind::End),
        Symbol::Var(var) => !matches!(grammar.variable(var).role, Role::Word { .. }),
    }
}

impl<'t, T> Typed<'t, T> {
    /// The alternative that it was derived by, with its fields.
    pub fn get(self) -> T
    where
        T: Variable<'t>,
    {
        T::read(&mut Parts::new(self.node, fields(self.node.children())))
    }

    /// The text that it covers.
    pub fn text(self) -> &'t str {
        self.node.text()
    }

    /// Its bytes in the input.
    pub fn span(self) -> Range<usize> {
        self.node.span()
    }

    /// The node without its type, whose children include the literals.
    pub fn untyped(self) -> Node<'t> {
        self.node
    }
}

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

    fn next(&mut self) -> Option<T> {
        (self.parts.nodes.len() > 0).then(|| self.parts.field())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.parts.nodes.len() / self.width;
        (left, Some(left))
    }
}

impl<'t, T: Field<'t>> DoubleEndedIterator for Repeat<'t, T> {
    fn next_back(&mut self) -> Option<T> {
        let mut last: Vec<Node> = self.parts.nodes.by_ref().rev().take(self.width).collect();
        last.reverse();
        (!last.is_empty()).then(|| Parts::new(self.parts.parent, last).field())
    }
}

impl<'t, T: Field<'t>> ExactSizeIterator for Repeat<'t, T> {}

impl<'t, T: Field<'t>> FusedIterator for Repeat<'t, T> {}

impl<T> Clone for Repeat<'_, T> {
    fn clone(&self) -> Self {
        Self { parts: self.parts.clone(), ..*self }
    }
}

impl<T> fmt::Debug for Repeat<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.parts.nodes.as_slice()).finish()
    }
}
