//! Parse with any context-free grammar, count its trees exactly, and find, explain and repair ambiguity.

mod ambiguity;
mod analysis;
mod base;
mod codegen;
mod equivalence;
mod example;
mod generate;
mod grammar;
mod language;
mod lex;
mod parse;
mod read;
mod render;
mod transform;
mod write;

pub use ambiguity::{Ambiguity, Witness};
pub use base::{Budget, Cancel, Count, Diagnostic, Error, ErrorKind, Location, Progress, Rejection, Result};
pub use codegen::{build_parser, typed};
pub use equivalence::{Comparison, Counterexample};
pub use example::Example;
pub use generate::{RandomSentences, Sentence, Sentences};
pub use grammar::{Grammar, Notation, RuleRef, SymbolRef};
pub use language::{Proof, Searched};
pub use parse::{
    Backend, Cause, Children, Difference, Forest, IntoTrees, Lexing, Node, Parser, ParserOptions, TerminalId,
    Tree, Trees,
};
pub use read::{Format, ReadOptions, decode};
pub use render::Drawing;
pub use write::Written;
