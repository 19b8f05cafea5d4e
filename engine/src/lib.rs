//! Parse with any context-free grammar, count its trees exactly, and find, explain and repair ambiguity.

mod analysis;
mod base;
mod grammar;
mod lex;
mod parse;
mod read;
mod render;
mod transform;
mod write;

pub use base::{Budget, Cancel, Count, Diagnostic, Error, ErrorKind, Location, Progress, Rejection, Result};
pub use grammar::{Grammar, Notation, RuleRef, SymbolRef};
pub use parse::{
    Backend, Cause, Children, Difference, Forest, Lexing, Node, Parser, ParserOptions, TerminalId, Tree,
    Trees,
};
pub use read::{Format, ReadOptions, decode};
pub use render::Drawing;
pub use write::Written;
