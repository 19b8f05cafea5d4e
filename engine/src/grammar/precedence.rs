//! Precedence as it is declared. Honouring it is a rewrite, which `transform::precedence` does.

use super::TermId;
use crate::base::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Assoc {
    Left,
    Right,
    /// Two operators of the level may not meet.
    Nonassoc,
    /// Bison's `%precedence`: a level that says nothing of its own members.
    Unspecified,
}

impl Assoc {
    /// Each with the directive that declares it, less the `%`.
    pub(crate) const NAMED: [(Self, &str); 4] = [
        (Self::Left, "left"),
        (Self::Right, "right"),
        (Self::Nonassoc, "nonassoc"),
        (Self::Unspecified, "precedence"),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].1
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|named| named.1 == name).map(|named| named.0)
    }
}

/// One `%left`, `%right`, `%nonassoc` or `%precedence` line. A later one binds tighter.
#[derive(Clone, Debug)]
pub(crate) struct Level<T = TermId> {
    pub(crate) assoc: Assoc,
    pub(crate) terminals: Vec<T>,
    pub(crate) span: Span,
}

/// ANTLR's precedence, which belongs to a rule and holds among the rules of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rank {
    /// A higher level binds tighter.
    pub(crate) level: u32,
    pub(crate) assoc: Assoc,
}
