//! The functions that generated modules call.
//!
//! They are not for people to call, but they never change: a generated module may be kept among a crate's
//! sources, and must go on working. A generator that needs something else gets a new version beside this.

use std::marker::PhantomData;

use super::{Field, Repeat, Typed};
use crate::base::{Budget, Error, Result};
#[cfg(feature = "build")]
use crate::codegen::embed;
use crate::parse::{FieldReader, Node, Parser, ParserOptions, Tree};

/// The children of a node that become fields, as far as they have not been read yet.
#[derive(Clone, Debug)]
pub struct Parts<'t>(pub(super) FieldReader<'t>);

pub(super) mod sealed {
    #[allow(unreachable_pub, reason = "a supertrait that cannot be named seals `Field`")]
    pub trait Take<'t> {
        /// Builds a field from as many of the next nodes as it needs.
        fn take(parts: &mut super::Parts<'t>) -> Self;
    }
}

/// Returns the parser of an embedded grammar. It parses within the default budget.
///
/// # Panics
///
/// Panics if `grammar` is not what the generator wrote.
#[must_use]
#[cfg(feature = "build")]
pub fn prepare(grammar: &str) -> Parser {
    let options = ParserOptions::new().budget(embed::unlimited());
    let parser = embed::read(grammar).and_then(|grammar| options.build(&grammar));
    parser.expect("the grammar was checked when this module was generated").with_budget(Budget::new())
}

/// Gives `tree` back if it belongs to the grammar of `parser`.
///
/// # Errors
///
/// Fails if the tree belongs to another grammar, whose rules the generated types would not fit.
pub fn check(parser: &Parser, tree: Tree) -> Result<Tree> {
    if parser.grammar().is(tree.grammar()) {
        Ok(tree)
    } else {
        Err(Error::invalid("this tree was not made by the module's own `parser()`"))
    }
}

/// Returns the root of a tree whose start symbol has the enum `T`.
pub fn root<T>(tree: &Tree) -> Typed<'_, T> {
    Typed { node: tree.root(), variable: PhantomData }
}

impl<'t> Parts<'t> {
    /// Returns the place of the node's rule among the rules of its variable, counted from 0.
    #[inline(always)]
    pub fn alternative(&self) -> usize {
        self.0.alternative()
    }

    /// Reads the next field.
    ///
    /// # Panics
    ///
    /// Panics if the rule has no such field.
    #[inline(always)]
    pub fn field<T: Field<'t>>(&mut self) -> T {
        T::take(self)
    }
}

impl<'t> sealed::Take<'t> for Node<'t> {
    #[inline(always)]
    fn take(parts: &mut Parts<'t>) -> Self {
        parts.0.node()
    }
}

impl<'t, T> sealed::Take<'t> for Typed<'t, T> {
    #[inline(always)]
    fn take(parts: &mut Parts<'t>) -> Self {
        Self { node: parts.0.variable(), variable: PhantomData }
    }
}

impl<'t, T: Field<'t>> sealed::Take<'t> for Option<T> {
    #[inline]
    fn take(parts: &mut Parts<'t>) -> Self {
        Some(Parts(parts.0.option()?).field())
    }
}

impl<'t, T> sealed::Take<'t> for Repeat<'t, T> {
    #[inline]
    fn take(parts: &mut Parts<'t>) -> Self {
        Self { repeats: parts.0.repeats(), item: PhantomData }
    }
}

/// The longest tuple that is a [`Field`].
pub(crate) const MAX_TUPLE: usize = 12;

/// Makes fields of the tuples of all the given type parameters, of all but the first, and so on to pairs.
macro_rules! tuple_fields {
    ($only:ident) => {};
    ($first:ident $($rest:ident)+) => {
        impl<'t, $first: Field<'t>, $($rest: Field<'t>),+> sealed::Take<'t> for ($first, $($rest),+) {
            #[inline]
            fn take(parts: &mut Parts<'t>) -> Self {
                (parts.field(), $(parts.field::<$rest>()),+)
            }
        }
        tuple_fields!($($rest)+);
    };
}

tuple_fields!(A B C D E F G H I J K L);
