//! The passes by name.

use std::fmt;
use std::str::FromStr;

use crate::base::Error;
use crate::base::prose::{code, listed};

/// A transformation that keeps the language.
///
/// Where ε-rules are forbidden, a start symbol that no rule uses may still have one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pass {
    /// Removes the ε-rules.
    Epsilon,
    /// Removes the rules `A → B`.
    Unit,
    /// Removes what derives no sentence, and then what is unreachable.
    Useless,
    /// Gives a variable to each terminal in a right side of two or more symbols.
    Mixed,
    /// Splits right sides of three or more symbols.
    Long,
    /// Makes the Chomsky normal form, without useless rules: `A → B C` and `A → a`.
    Cnf,
    /// Makes the Greibach normal form, in which a right side is one terminal followed by variables.
    Gnf,
    /// Removes left recursion, the indirect and the hidden kind too.
    LeftRecursion,
    /// Leaves no two alternatives of a variable that begin with the same symbol.
    LeftFactor,
    /// Removes left recursion, and substitutes and factors until the grammar is LL(1). A grammar that is LL(1)
    /// stays as it is. Not every language has such a grammar, so this pass can fail with
    /// [`ErrorKind::NoRepair`](crate::ErrorKind::NoRepair).
    Ll1,
}

impl Pass {
    /// The list of all passes.
    pub const ALL: &[Self] = &[
        Self::Epsilon,
        Self::Unit,
        Self::Useless,
        Self::Mixed,
        Self::Long,
        Self::Cnf,
        Self::Gnf,
        Self::LeftRecursion,
        Self::LeftFactor,
        Self::Ll1,
    ];

    /// The passes that courses call simplifying a grammar.
    pub const SIMPLIFY: &[Self] = &[Self::Epsilon, Self::Unit, Self::Useless];

    /// Returns its name, such as `left-recursion`, which [`str::parse`] reads back.
    pub fn name(self) -> &'static str {
        match self {
            Self::Epsilon => "epsilon",
            Self::Unit => "unit",
            Self::Useless => "useless",
            Self::Mixed => "mixed",
            Self::Long => "long",
            Self::Cnf => "cnf",
            Self::Gnf => "gnf",
            Self::LeftRecursion => "left-recursion",
            Self::LeftFactor => "left-factor",
            Self::Ll1 => "ll1",
        }
    }
}

impl fmt::Display for Pass {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Pass {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|pass| pass.name().eq_ignore_ascii_case(name.trim()));
        found.copied().ok_or_else(|| {
            Error::invalid(format!("there is no pass {}", code(name)))
                .with_help(format!("the passes are {}", listed(Self::ALL, "and", usize::MAX)))
        })
    }
}
