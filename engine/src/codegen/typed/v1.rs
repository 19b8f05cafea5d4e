//! What generated modules call. It is promised to them alone, so that one that is kept among a crate's
//! sources goes on working. A generator that needs something else gets a `v2`.

use std::marker::PhantomData;

use super::{Field, Repeat, Typed, is_field};
use crate::base::{Budget, Error, Result};
use crate::codegen::embed;
use crate::grammar::Role;
use crate::parse::{Node, Parser, ParserOptions, Tree};

/// The children of a node that become fields.
#[derive(Clone, Debug)]
pub struct Parts<'t> {
    pub(super) parent: Node<'t>,
    pub(super) nodes: std::vec::IntoIter<Node<'t>>,
}

pub(super) mod sealed {
    #[allow(unreachable_pub, reason = "a supertrait that cannot be named seals `Field`")]
    pub trait Take<'t> {
        fn take(parts: &mut super::Parts<'t>) -> Self;
    }
}

/// The parser of an embedded grammar.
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

/// Gives `tree` back if it is of `parser`'s grammar.
///
/// # Errors
///
/// If it is not.
pub fn check(parser: &Parser, tree: Tree) -> Result<Tree> {
    if parser.grammar().is(tree.grammar()) {
        Ok(tree)
    } else {
        Err(Error::invalid("this tree was not made by the module's own `parser()`"))
    }
}

/// The root of a tree whose start symbol has the enum `T`.
pub fn root<T>(tree: &Tree) -> Typed<'_, T> {
    Typed { node: tree.root(), variable: PhantomData }
}

pub(super) fn fields<'t>(nodes: impl Iterator<Item = Node<'t>>) -> Vec<Node<'t>> {
    nodes.filter(|node| is_field(node.tree().grammar(), node.symbol())).collect()
}

impl<'t> Parts<'t> {
    pub(super) fn new(parent: Node<'t>, nodes: Vec<Node<'t>>) -> Self {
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
pub(crate) const MAX_TUPLE: usize = 12;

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
