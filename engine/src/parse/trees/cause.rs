//! The kinds of ambiguity, with what to tell a user about each.

use std::fmt;

/// The kind of an ambiguity. It is the first of these that fits the place where two trees part.
///
/// It displays as the name that it has in JSON, such as `symmetric-recursion`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// A variable derives itself.
    Cycle,
    /// The trees differ only in their empty symbols, so that without ε-rules they would be one.
    Epsilon,
    /// A rule begins and ends with its own variable, as in `A → A … A`.
    SymmetricRecursion,
    /// An optional tail can belong to an inner or an outer rule, as with `A → α | αβ` or `A → α β?`.
    DanglingAttachment,
    /// Two rules derive the same text.
    OverlappingAlternatives,
    /// One rule can split the text among its symbols in two ways.
    OverlappingSplit,
    /// The dynamic lexer can tokenize the text in two ways. Where that is so, no other cause is given.
    OverlappingTokens,
}

impl Cause {
    fn name(self) -> &'static str {
        match self {
            Self::Cycle => "cycle",
            Self::Epsilon => "epsilon",
            Self::SymmetricRecursion => "symmetric-recursion",
            Self::DanglingAttachment => "dangling-attachment",
            Self::OverlappingAlternatives => "overlapping-alternatives",
            Self::OverlappingSplit => "overlapping-split",
            Self::OverlappingTokens => "overlapping-tokens",
        }
    }

    /// Says what goes wrong, in plain words.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Cycle => "a variable derives itself, so a tree can go round any number of times",
            Self::Epsilon => "the trees differ only in which symbols are empty",
            Self::SymmetricRecursion => {
                "a rule begins and ends with its own variable, so nothing says how to group"
            }
            Self::DanglingAttachment => "an optional tail can attach to an inner or an outer rule",
            Self::OverlappingAlternatives => "two rules of one variable derive the same text",
            Self::OverlappingSplit => "one rule can share the same text among its symbols in two ways",
            Self::OverlappingTokens => "the same text can be tokenized in two ways",
        }
    }

    /// Says what to do about it in any grammar, in plain words. [`Difference::remedy`](crate::Difference::remedy)
    /// says it for one grammar.
    pub fn advice(self) -> &'static str {
        match self {
            Self::Cycle => {
                "remove the cycle: let no chain of unit rules and empty symbols lead back to where it began"
            }
            Self::Epsilon => "remove the ε-rules, or leave only one place where the empty word can stand",
            Self::SymmetricRecursion => {
                "let it branch to one side only, with one variable for each level of precedence"
            }
            Self::DanglingAttachment => {
                "allow only closed forms before the optional part, so that it goes to the nearest"
            }
            Self::OverlappingAlternatives => {
                "narrow one of the two rules, so that they have no sentence in common"
            }
            Self::OverlappingSplit => {
                "fix the boundary: add a separator, or let only one of the neighbours take what both can"
            }
            Self::OverlappingTokens => {
                "narrow one of the tokens, as with a lookahead, or use a lexer that takes only the longest match"
            }
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

#[cfg(feature = "build")]
mod json {
    use serde::{Serialize, Serializer};

    use super::Cause;

    impl Serialize for Cause {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_str(self.name())
        }
    }
}
