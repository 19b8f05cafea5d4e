//! The built-in example grammars. Each is a file beside this one.

use std::str::FromStr;

use crate::base::prose::{code, listed};
use crate::base::{Error, Result};
use crate::grammar::Grammar;
use crate::read::ReadOptions;

/// A built-in grammar, with an input to try on it. Parsing a name finds one.
///
/// ```
/// let example: gramlab::Example = "sums".parse()?;
/// let parser = gramlab::Parser::new(&example.grammar())?;
/// assert_eq!(parser.count(example.input())?, 2);
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Example {
    name: &'static str,
    description: &'static str,
    text: &'static str,
    input: &'static str,
}

const EXAMPLES: &[Example] = &[
    Example {
        name: "sums",
        description: "Sums that may group to the left or to the right",
        text: include_str!("sums.cfg"),
        input: "a+a+a",
    },
    Example {
        name: "arithmetic",
        description: "Arithmetic, made unambiguous by one layer for each precedence",
        text: include_str!("arithmetic.cfg"),
        input: "1 + 2 * (3 - 4)",
    },
    Example {
        name: "dangling-else",
        description: "An else that may belong to either if",
        text: include_str!("dangling-else.cfg"),
        input: "if c then if c then s else s",
    },
    Example {
        name: "brackets",
        description: "Balanced brackets of two kinds",
        text: include_str!("brackets.cfg"),
        input: "([])()",
    },
    Example {
        name: "inherently-ambiguous",
        description: "aⁱbʲcᵏ with i = j or j = k, which no unambiguous grammar has",
        text: include_str!("inherently-ambiguous.cfg"),
        input: "aabbcc",
    },
    Example {
        name: "cnf-exercise",
        description: "Empty, unit, mixed and long rules, to bring into Chomsky normal form",
        text: include_str!("cnf-exercise.cfg"),
        input: "ab",
    },
    Example {
        name: "json",
        description: "JSON, with regex tokens and EBNF",
        text: include_str!("json.cfg"),
        input: r#"{"primes": [2, 3, 5], "done": false}"#,
    },
];

impl Example {
    /// All of them, the simplest first.
    pub const ALL: &[Self] = EXAMPLES;

    /// Its name, such as `dangling-else`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it shows, in one line.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Its grammar, in the text notation.
    pub fn text(&self) -> &'static str {
        self.text
    }

    /// A sentence of its language.
    pub fn input(&self) -> &'static str {
        self.input
    }

    /// Its grammar, ready for use.
    pub fn grammar(&self) -> Grammar {
        ReadOptions::new().file_name(self.name).read(self.text).expect("the built-in examples are valid")
    }
}

impl FromStr for Example {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        EXAMPLES.iter().find(|example| example.name == name).copied().ok_or_else(|| {
            let names = listed(EXAMPLES.iter().map(|example| code(example.name)), "and", usize::MAX);
            Error::invalid(format!("there is no example {}", code(name)))
                .with_help(format!("the examples are {names}"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::Parser;

    #[test]
    fn each_example_reads_without_doubt_and_accepts_its_input() {
        let counts = ["2", "1", "2", "1", "2", "infinite", "1"];
        assert_eq!(counts.len(), EXAMPLES.len());
        for (example, expected) in EXAMPLES.iter().zip(counts) {
            let grammar = example.grammar();
            assert!(grammar.warnings().is_empty(), "{}: {:?}", example.name, grammar.warnings());
            let count = Parser::new(&grammar).unwrap().count(example.input).unwrap();
            assert_eq!(count.to_string(), expected, "{}", example.name);
        }
    }
}
