//! The number of parse trees.

use std::fmt;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

/// A natural number of any size, or infinity. It displays in decimal or as `infinite`, and is
/// serialized as that string.
///
/// ```
/// let parser = gramlab::Parser::new(&"S -> SS | a".parse()?)?;
/// assert_eq!(parser.count("aaaa")?, 5);
/// assert_eq!(parser.count(&"a".repeat(40))?.to_string(), "680425371729975800390");
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Value);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Value {
    Finite(BigUint),
    Infinite,
}

impl Count {
    pub(crate) const INFINITE: Self = Self(Value::Infinite);

    pub(crate) fn finite(number: BigUint) -> Self {
        Self(Value::Finite(number))
    }

    /// Whether a cycle of the grammar gives endlessly many trees.
    pub fn is_infinite(&self) -> bool {
        self.0 == Value::Infinite
    }

    /// The count in words: `1 tree`, `infinitely many trees`. A very long number is given by its ends and its length.
    pub fn of_trees(&self) -> String {
        match self.to_string() {
            _ if self.is_infinite() => "infinitely many trees".to_owned(),
            one if one == "1" => "1 tree".to_owned(),
            digits if digits.len() > 60 => {
                format!("{} trees ({} digits)", super::prose::abridged(&digits, 41), digits.len())
            }
            digits => format!("{digits} trees"),
        }
    }

    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match &self.0 {
            Value::Finite(number) => number.try_into().ok(),
            Value::Infinite => None,
        }
    }
}

impl From<u64> for Count {
    fn from(number: u64) -> Self {
        Self::finite(number.into())
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, number: &u64) -> bool {
        self.to_u64() == Some(*number)
    }
}

impl PartialOrd<u64> for Count {
    fn partial_cmp(&self, number: &u64) -> Option<std::cmp::Ordering> {
        Some(self.to_u64().map_or(std::cmp::Ordering::Greater, |count| count.cmp(number)))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Value::Finite(number) => number.fmt(f),
            Value::Infinite => f.pad("infinite"),
        }
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
