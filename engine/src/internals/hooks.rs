//! The part of the internals that the library itself does not use, and that only the feature `internals` compiles.

use std::borrow::Cow;

use crate::base::{Diagnostic, Result, compose_accents};
pub use crate::check::table::window::{StateWindow, TableWindow, state_window, table_window};
pub use crate::fuzz::transform::{broken_promise, small_grammar};
use crate::grammar::Grammar;
use crate::parse::{Parser, ViewInput};
pub use crate::read::marks::{Mark, MarkKind, read_with_marks};
pub use crate::render::detached::{DetachedNode, DetachedTree};
pub use crate::render::railroad::railroads;

/// Returns the names of the variables that the user has written rules for, in the order of the file.
pub fn named_variables(grammar: &Grammar) -> Vec<&str> {
    let variables = grammar.cfg().left_sides().map(|var| grammar.variable(var));
    variables.filter(|variable| !variable.is_operator()).map(|variable| variable.name.as_str()).collect()
}

/// Returns whether the grammar declares any precedence.
pub fn has_precedence(grammar: &Grammar) -> bool {
    grammar.has_precedence()
}

/// Returns the words that stand beside the underlined place of a message. They may be empty.
pub fn label_of(diagnostic: &Diagnostic) -> &str {
    &diagnostic.label
}

/// Returns the bytes that each terminal covers, for the terminals that the textbook's views show of a text.
///
/// # Errors
///
/// Fails where those views cannot read the text.
pub fn token_spans(parser: &Parser, text: &str) -> Result<Vec<[usize; 2]>> {
    Ok(ViewInput::new(parser, text)?.spans)
}

/// Runs `attempt` on the text. If the result `is_rejection`, and the text has accents that were typed apart,
/// runs it again with them composed, as a grammar's are.
///
/// The text as it stands goes first, because a grammar can ask for separate accents by their numbers.
pub fn retry_with_composed_accents<T>(
    text: &str,
    attempt: impl Fn(&str) -> T,
    is_rejection: impl Fn(&T) -> bool,
) -> T {
    let result = attempt(text);
    if is_rejection(&result)
        && let Cow::Owned(composed) = compose_accents(text)
    {
        return attempt(&composed);
    }
    result
}
