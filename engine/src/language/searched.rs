//! The two ways in which a search ends without a counterexample.

use std::fmt;

use crate::base::json;
use crate::base::prose::counted;

/// The method that proved a claim. It displays as the method's name, such as `LALR(1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    name: String,
    reason: &'static str,
}

impl Proof {
    pub(crate) fn new(name: impl Into<String>, reason: &'static str) -> Self {
        Self { name: name.into(), reason }
    }

    /// Why the method shows it, in plain words.
    pub fn reason(&self) -> &str {
        self.reason
    }
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.name)
    }
}

/// How far a search got that found neither a counterexample nor a proof. It displays as a sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Searched {
    length: Option<usize>,
    randomized: bool,
    /// What stands in the way of a proof, if it is not the budget.
    obstacle: Option<&'static str>,
}

impl Searched {
    /// Notes that all sentences shorter than `length` have been ruled out.
    pub(crate) fn reach_below(&mut self, length: usize, randomized: bool) {
        if (length.checked_sub(1), !randomized) > (self.length, !self.randomized) {
            (self.length, self.randomized) = (length.checked_sub(1), randomized);
        }
    }

    pub(crate) fn hindered(self, obstacle: Option<&'static str>) -> Self {
        Self { obstacle, ..self }
    }

    /// Whether all sentences shorter than `length` have been ruled out.
    pub(crate) fn covers_below(&self, length: usize) -> bool {
        self.length >= length.checked_sub(1)
    }

    /// Every sentence of up to this many terminals has been ruled out. `None` if not even ε has.
    pub fn length(&self) -> Option<usize> {
        self.length
    }

    /// Whether that rests on a randomized method, whose chance of error is below 2⁻⁴⁰.
    pub fn is_randomized(&self) -> bool {
        self.randomized
    }

    pub(crate) fn to_json(&self) -> String {
        json::verdict("unknown")
            .field("searched_length", self.length.map_or(-1, |length| length as i128))
            .field("randomized", self.randomized)
            .optional("reason", self.obstacle)
            .finish()
    }
}

impl fmt::Display for Searched {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.length {
            Some(length) => {
                write!(f, "Every sentence of up to {} has been ruled out", counted(length, "terminal"))?
            }
            None => f.write_str("No sentence has been ruled out")?,
        }
        f.write_str(if self.randomized {
            ", by a randomized method whose chance of error is below 2⁻⁴⁰."
        } else {
            "."
        })?;
        self.obstacle.map_or(Ok(()), |obstacle| write!(f, " There can be no proof: {obstacle}."))
    }
}
