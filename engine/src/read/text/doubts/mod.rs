//! Warnings for the places where another reading is plausible. Each names the way to get it.

mod lines;
mod symbols;

pub(super) use lines::about_lines;
pub(super) use symbols::about_symbols;

use super::Reader;
use crate::base::Span;
use crate::base::prose::code;

/// Warns of what some books write for ε, if `text` is that. It must be a whole alternative. A sign that
/// `occurs_elsewhere` in the grammar is a terminal beyond doubt.
pub(super) fn about_epsilon(
    reader: &mut Reader,
    text: &str,
    span: Span,
    occurs_elsewhere: impl FnOnce() -> bool,
) -> bool {
    const WORDS: [&str; 9] = ["∈", "є", "null", "empty", "nil", "epsilon", "varepsilon", "eps", "lambda"];
    const SIGNS: [&str; 11] = ["e", "E", "$", "&", "^", "#", "@", "?", "€", ".", "∅"];
    let word = text.trim_matches(['<', '>', '\\']).to_lowercase();
    let is_doubtful = WORDS.contains(&&*word) || (SIGNS.contains(&text) && !occurs_elsewhere());
    if is_doubtful {
        let help = format!("if it means that, write `ε` or pass `--epsilon '{text}'`");
        reader.warn(span, format!("`{text}` is read as it stands, not as the empty word")).help(help);
    }
    is_doubtful
}

/// Warns that a word is a terminal, though it may be a slip for `variable`.
pub(super) fn about_misspelling(reader: &mut Reader, name: &str, span: Span, variable: Option<&str>) {
    let warning = reader.warn(span, format!("{} has no rules, so it is read as a terminal", code(name)));
    if let Some(variable) = variable {
        warning.label(format!("did you mean the variable {}?", code(variable)));
    }
    warning.help(format!("if it is meant as a terminal, write '{name}'"));
}

/// Warns that a word is one terminal, though it has a variable in it.
pub(super) fn about_glue(reader: &mut Reader, name: &str, span: Span, more_help: &str) {
    let help = format!("if it is several symbols, put spaces between them{more_help}");
    reader.warn(span, format!("{} is read as one terminal", code(name))).help(help);
}

/// Whether `word` is like `Name`, and so hardly a capital with terminals after it.
pub(super) fn is_capitalized(word: &str) -> bool {
    word.len() > 3
        && word.strip_prefix(char::is_uppercase).is_some_and(|rest| rest.chars().all(char::is_lowercase))
}
