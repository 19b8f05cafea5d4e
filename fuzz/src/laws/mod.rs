//! The laws, one module for each part of gramlab. They use its public API, and the few hooks of its
//! `internals` feature.

pub mod backends;
pub mod formats;
pub mod meaning;
pub mod passes;
pub mod probabilities;
pub mod proofs;
pub mod reader;
pub mod recovery;
pub mod repairs;
pub mod verdicts;

use gramlab::{Backend, Budget, Count, ErrorKind, Grammar, Parser, ParserOptions, Pass, Result, SymbolRef};

use crate::{Checked, GaveUp};

/// A rule as its left side and its right side, by name.
type NamedRule<'a> = (&'a str, Vec<SymbolRef<'a>>);

fn rules(grammar: &Grammar) -> Vec<NamedRule<'_>> {
    grammar.rules().map(|rule| (rule.lhs(), rule.rhs().collect())).collect()
}

/// Limits that keep each case quick.
fn budget() -> Budget {
    Budget::new().max_size(10_000).max_memory(256 << 20).max_digits(2000)
}

/// The value, unless a limit was reached. Any other error breaks the law.
fn within_limits<T>(result: Result<T>) -> Checked<T> {
    result.map_err(|error| {
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        GaveUp
    })
}

/// The result of `passes`, unless a limit was reached or `ll1` is among them and has refused.
fn unless_refused<T>(passes: &[Pass], result: Result<T>) -> Checked<T> {
    match result {
        Err(error) if error.kind() == ErrorKind::NoRepair && passes.contains(&Pass::Ll1) => Err(GaveUp),
        other => within_limits(other),
    }
}

fn parser(grammar: &Grammar, backend: Backend) -> Checked<Parser> {
    within_limits(ParserOptions::new().backend(backend).budget(budget()).build(grammar))
}

/// The number of trees of each input.
fn counts(grammar: &Grammar, backend: Backend, inputs: &[String]) -> Checked<Vec<Count>> {
    let parser = parser(grammar, backend)?;
    within_limits(inputs.iter().map(|input| parser.count(input)).collect())
}
