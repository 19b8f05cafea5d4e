//! Parse with any context-free grammar, count its trees exactly, and find, explain and repair ambiguity.

mod base;
mod grammar;
mod read;

pub use base::{Budget, Cancel, Count, Diagnostic, Error, ErrorKind, Location, Progress, Rejection, Result};
pub use grammar::{Grammar, Notation, RuleRef, SymbolRef};
pub use read::{Format, ReadOptions, decode};
