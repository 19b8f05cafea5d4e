//! Typed syntax trees: what a generated parser returns, and all that its code builds on.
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
//! A typed node is a view of one flat [`Tree`], and [`Typed::get`] opens one level of it. So no
//! depth of tree can overflow the stack when it is built, cloned, compared or dropped.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::Range;

use super::embed;
use crate::base::{Budget, Error, Result};
use crate::grammar::{Grammar, Role, Symbol, TermKind};
use crate::parse::{Node, Parser, ParserOptions, Tree};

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

/// For generated code: the children of a node that become fields.
#[derive(Clone, Debug)]
pub struct Parts<'t> {
    parent: Node<'t>,
    nodes: std::vec::IntoIter<Node<'t>>,
}

/// For generated code: the enum of a variable.
pub trait Variable<'t> {
    /// Makes the variant for a node.
    fn read(parts: &mut Parts<'t>) -> Self;
}

/// The type of a field: a [`Node`], a [`Typed`], an `Option`, a [`Repeat`], or a tuple of those.
pub trait Field<'t>: sealed::Take<'t> {}

impl<'t, T: sealed::Take<'t>> Field<'t> for T {}

mod sealed {
    #[allow(unreachable_pub, reason = "a supertrait that cannot be named seals `Field`")]
    pub trait Take<'t> {
        fn take(parts: &mut super::Parts<'t>) -> Self;
    }
}

/// For generated code: the parser of an embedded grammar.
///
/// # Panics
///
/// If `grammar` is not what the generator wrote.
#[must_use]
pub fn prepare(grammar: &str) -> Parser {
    let options = ParserOptions::new().budget(embed::unlimited());
    let parser = embed::read(grammar).and_then(|grammar| options.build(&grammar));
    parser.expect("the grammar was checked when this module was generated").with_budget(Budget::new())
}

/// For generated code: gives `tree` back if it is of `parser`'s grammar.
///
/// # Errors
///
/// If it is not.
pub fn check(parser: &Parser, tree: Tree) -> Result<Tree> {
    if std::ptr::eq(parser.grammar().model(), tree.grammar().model()) {
        Ok(tree)
    } else {
        Err(Error::invalid("this tree was not made by the module's own `parser()`"))
    }
}

/// Whether a symbol can match more than one text, so that it is worth a field.
pub(super) fn is_field(grammar: &Grammar, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Term(term) => !matches!(grammar.terminal(term).kind, TermKind::Literal | TermKind::End),
        Symbol::Var(var) => !matches!(grammar.variable(var).role, Role::Word { .. }),
    }
}

impl<'t, T> Typed<'t, T> {
    /// For generated code: the root of a tree whose start symbol has the enum `T`.
    pub fn root(tree: &'t Tree) -> Self {
        Self { node: tree.root(), variable: PhantomData }
    }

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

fn fields<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Vec<Node<'t>> {
    nodes.filter(|node| is_field(node.tree().grammar(), node.symbol())).collect()
}

impl<'t> Parts<'t> {
    fn new(parent: Node<'t>, nodes: Vec<Node<'t>>) -> Self {
        Self { parent, nodes: nodes.into_iter() }
    }

    /// The place of the node's rule among those of its variable.
    pub fn alternative(&self) -> usize {
        let cfg = self.parent.tree().grammar().cfg();
        let place =
            self.parent.rule_id().and_then(|rule| cfg.rule_ids(cfg[rule].lhs).binary_search(&rule).ok());
        place.expect(MISMATCH)
    }

    /// The next field.
    ///
    /// # Panics
    ///
    /// If the rule has no such field.
    pub fn field<T: Field<'t>>(&mut self) -> T {
        T::take(self)
    }
}

const MISMATCH: &str = "generated types follow the rules of their grammar";

impl<'t> sealed::Take<'t> for Node<'t> {
    fn take(parts: &mut Parts<'t>) -> Self {
        parts.nodes.next().expect(MISMATCH)
    }
}

impl<'t, T> sealed::Take<'t> for Typed<'t, T> {
    fn take(parts: &mut Parts<'t>) -> Self {
        Self { node: parts.field(), variable: PhantomData }
    }
}

impl<'t, T: Field<'t>> sealed::Take<'t> for Option<T> {
    fn take(parts: &mut Parts<'t>) -> Self {
        parts.field::<Repeat<T>>().next()
    }
}

impl<'t, T> sealed::Take<'t> for Repeat<'t, T> {
    fn take(parts: &mut Parts<'t>) -> Self {
        let node: Node = parts.field();
        let Some(Role::Repeat { body, .. }) = node.role() else { panic!("{MISMATCH}") };
        let (nodes, width) = match body.iter().filter(|&&part| is_field(node.tree().grammar(), part)).count()
        {
            0 => (node.items().step_by(body.len()).collect(), 1),
            width => (fields(node.items()), width),
        };
        Self { parts: Parts::new(node, nodes), width, item: PhantomData }
    }
}

/// The longest tuple that is a [`Field`].
pub(super) const MAX_TUPLE: usize = 12;

macro_rules! tuple_fields {
    ($only:ident) => {};
    ($first:ident $($rest:ident)+) => {
        impl<'t, $first: Field<'t>, $($rest: Field<'t>),+> sealed::Take<'t> for ($first, $($rest),+) {
            fn take(parts: &mut Parts<'t>) -> Self {
                (parts.field(), $(parts.field::<$rest>()),+)
            }
        }
        tuple_fields!($($rest)+);
    };
}

tuple_fields!(A B C D E F G H I J K L);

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
