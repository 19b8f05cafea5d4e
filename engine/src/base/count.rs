//! The number of parse trees.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigUint;

use super::prose::abridged;

/// A number of parse trees: a natural number of any size, or infinity.
///
/// It displays in decimal or as `infinite`, and is serialized as that string. It can be compared with a `u64`.
///
/// ```
/// let parser = gramlab::Parser::new(&"S -> SS | a".parse()?)?;
/// assert_eq!(parser.count("aaaa")?, 5);
/// assert_eq!(parser.count(&"a".repeat(40))?.to_string(), "680425371729975800390");
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count {
    value: CountValue,
}

/// The order of the variants makes infinity greater than every number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum CountValue {
    Finite(BigUint),
    Infinite,
}

impl Count {
    pub(crate) const INFINITE: Self = Self { value: CountValue::Infinite };

    pub(crate) fn finite(number: BigUint) -> Self {
        Self { value: CountValue::Finite(number) }
    }

    /// Returns whether there are infinitely many trees, as a cycle such as `S -> S` gives.
    pub fn is_infinite(&self) -> bool {
        self.value == CountValue::Infinite
    }

    /// Writes the count for a sentence: `1 tree`, `2 trees` or `infinitely many trees`.
    ///
    /// Of a number with more than 60 digits, it gives the first and last 20, and says how many there are.
    pub fn of_trees(&self) -> String {
        const MAX_IN_FULL: usize = 60;
        const SHOWN_AT_EACH_END: usize = 20;

        if self.is_infinite() {
            return "infinitely many trees".to_owned();
        }
        if *self == 1 {
            return "1 tree".to_owned();
        }
        let digits = self.to_string();
        if digits.len() <= MAX_IN_FULL {
            return format!("{digits} trees");
        }
        let ends = abridged(&digits, 2 * SHOWN_AT_EACH_END + 1);
        format!("{ends} trees ({} digits)", digits.len())
    }

    /// Returns the count as a `u64`, or `None` if it is too large or infinite.
    pub fn to_u64(&self) -> Option<u64> {
        match &self.value {
            CountValue::Finite(number) => number.try_into().ok(),
            CountValue::Infinite => None,
        }
    }

    /// Returns the count in decimal digits, or `None` if it is infinite.
    pub fn to_digits(&self) -> Option<String> {
        match &self.value {
            CountValue::Finite(number) => Some(number.to_string()),
            CountValue::Infinite => None,
        }
    }

    /// Returns the count in base 2⁶⁴, with the least significant limb first, or `None` if it is infinite.
    /// Zero has no limbs. This takes linear time, and any library of big integers can read the result.
    ///
    /// ```
    /// let count = gramlab::Parser::new(&"S -> AS | ε; A -> a | B; B -> a".parse()?)?.count(&"a".repeat(65))?;
    /// assert_eq!(count.to_limbs(), Some(vec![0, 2]));
    /// assert_eq!(count.to_digits().as_deref(), Some("36893488147419103232"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn to_limbs(&self) -> Option<Vec<u64>> {
        match &self.value {
            CountValue::Finite(number) => Some(number.to_u64_digits()),
            CountValue::Infinite => None,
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
    fn partial_cmp(&self, number: &u64) -> Option<Ordering> {
        match self.to_u64() {
            Some(count) => Some(count.cmp(number)),
            None => Some(Ordering::Greater),
        }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.value {
            CountValue::Finite(number) => number.fmt(f),
            CountValue::Infinite => f.pad("infinite"),
        }
    }
}

#[cfg(feature = "build")]
mod json {
    use serde::{Serialize, Serializer};

    use super::Count;

    impl Serialize for Count {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(self)
        }
    }
}
