//! What is asked of a backend, and what it returns.

use crate::base::Count;
use crate::lex::TokenList;
use crate::parse::flat::Tree;

/// How much the caller wants to know of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Want {
    /// Whether the input is accepted.
    Verdict,
    /// The number of its trees.
    Count,
    /// The means to build its trees.
    Trees,
    /// The number of its trees, and the means to build them.
    Forest,
}

impl Want {
    pub(crate) fn counts(self) -> bool {
        matches!(self, Self::Count | Self::Forest)
    }

    pub(crate) fn keeps_forest(self) -> bool {
        matches!(self, Self::Trees | Self::Forest)
    }
}

/// What a backend says of an input that it accepts.
#[derive(Debug)]
pub(crate) struct Answer {
    /// The number of trees. It is 1 if no count was wanted.
    pub(crate) count: Count,
    /// The tokens of the input. The list may be empty unless trees are still to be built from it.
    pub(crate) tokens: TokenList,
    /// Present exactly if a forest was wanted.
    pub(crate) derivations: Option<Derivations>,
}

/// What a backend keeps of an accepted input, so that trees can be built from it later.
#[derive(Debug)]
pub(crate) enum Derivations {
    /// The only tree. It `is_first` unless ANTLR's tree may stand for it, with more end terminals.
    Only {
        tree: Tree,
        is_first: bool,
    },
    Earley(Box<gramlab_earley::Forest>),
    #[cfg(feature = "full")]
    Cyk(gramlab_cyk::Chart),
}

/// The tokens of an input, as far as the lexer got.
#[derive(Debug)]
pub(crate) struct TokenizedInput {
    pub(crate) tokens: TokenList,
    /// Whether the lexer reached the end of the input.
    pub(crate) is_whole: bool,
}
