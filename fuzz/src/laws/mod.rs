//! The laws, one module for each part of gramlab. They use its public API alone.

pub mod backends;
pub mod formats;
mod forms;
pub mod passes;
pub mod reader;
pub mod verdicts;

use gramlab::{Budget, ErrorKind, Grammar, Result, SymbolRef};

/// A rule by its names.
type Rule<'a> = (&'a str, Vec<SymbolRef<'a>>);

fn rules(grammar: &Grammar) -> Vec<Rule<'_>> {
    grammar.rules().map(|rule| (rule.lhs(), rule.rhs().collect())).collect()
}

/// Limits that keep each case quick.
fn budget() -> Budget {
    Budget::new().max_size(10_000).max_memory(256 << 20)
}

/// The value, unless a limit was reached. Any other error breaks the law.
fn within_limits<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Limit, "{error}")).ok()
}
