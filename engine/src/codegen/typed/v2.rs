//! What generated modules of the second version call, besides the parts of [`v1`](super::v1) that read trees.
//!
//! Such a module holds its parser ready made, so it needs no reader of grammars and no compiler of regexes.
//! Like `v1`, nothing here ever changes.

use crate::base::stored::DataReader;
use crate::base::{Result, Source};
use crate::parse::{Parser, Tree};

pub use crate::needs_regex_feature;

/// The static data of a module. All but `grammar` is in the form that `base::stored` describes.
#[derive(Debug)]
pub struct Data {
    /// The grammar as JSON. It is not read, but the places of the rules point into it.
    pub grammar: &'static str,
    /// The names and other strings, end to end.
    pub text: &'static str,
    /// The grammar, its rules with precedence applied, and all else that is small.
    pub numbers: &'static [u32],
    /// The cells of the lexer's automata and of the LALR(1) table.
    pub tables: &'static [&'static [i32]],
}

/// Returns the parser that a module holds. It parses within the default budget.
///
/// # Panics
///
/// Panics if `data` is not what the generator wrote.
#[must_use]
pub fn prepare(data: &Data) -> Parser {
    let source = Source::new("grammar", data.grammar);
    let mut reader = DataReader { numbers: data.numbers, text: data.text, tables: data.tables, source };
    let parser = Parser::load(&mut reader);
    reader.finish();
    parser
}

/// Returns the only tree of `text`.
///
/// # Errors
///
/// Fails if the text is no sentence, or has several trees.
pub fn parse(parser: &Parser, text: &str) -> Result<Tree> {
    parser.only_tree(text)
}

/// Does what [`parse`] does, for a module whose table has no conflict.
///
/// # Errors
///
/// Fails if the text is no sentence.
pub fn parse_by_table(parser: &Parser, text: &str) -> Result<Tree> {
    parser.tree_by_table(text)
}

/// Stands in a module whose patterns are compiled at run time, and stops the build if they cannot be.
#[cfg(feature = "regex")]
#[doc(hidden)]
#[macro_export]
macro_rules! needs_regex_feature {
    () => {};
}

/// Stands in a module whose patterns are compiled at run time, and stops the build if they cannot be.
#[cfg(not(feature = "regex"))]
#[doc(hidden)]
#[macro_export]
macro_rules! needs_regex_feature {
    () => {
        compile_error!(
            "this parser needs the feature `regex` of gramlab: its grammar has the dynamic lexer, or tokens \
             that no table can hold: thousands of them, or one with a lazy operator, look-around, `$` or \
             recursion; add `features = [\"regex\"]` to gramlab under `[dependencies]`"
        );
    };
}
