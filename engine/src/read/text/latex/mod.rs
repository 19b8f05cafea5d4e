//! LaTeX, read as it would look on the page.
//!
//! There are two readings. [`formula`] reads what gramlab itself writes, where the type of a symbol says
//! what it is, and loses nothing. [`translate`] reads what people write: it drops type and layout, and
//! leaves the rest to the guesses that any other text gets.

mod commands;
mod formula;
mod translate;

pub(crate) use formula::COMMENT_PREFIX;
pub(super) use formula::read_formula;
pub(super) use translate::translate;

use crate::grammar::spelling::is_capital;
use commands::{appearance, command_name, is_arrow_command, plain_arrow_length};

/// Whether some line is a rule in LaTeX.
pub(super) fn is_latex(text: &str) -> bool {
    text.contains(['\\', '$']) && text.lines().any(is_latex_rule)
}

/// Whether a line shows LaTeX in its arrow or before it.
///
/// Commands after a plain arrow prove little: `text -> \textbf{ text }` is a grammar *of* LaTeX.
fn is_latex_rule(line: &str) -> bool {
    // A converter may have made a heading of a formula, but a comment does not count.
    let without_hashes = line.trim_start_matches([' ', '#', '*']);
    let line = if without_hashes.starts_with('$') { without_hashes } else { line };
    let mut shows_latex = false;
    for (at, c) in line.char_indices() {
        let (before, rest) = line.split_at(at);
        if let Some(name) = command_name(rest) {
            if is_arrow_command(name) {
                return true;
            }
            shows_latex |= appearance(name).is_some();
        } else if let Some(length) = plain_arrow_length(rest) {
            let is_aligned = before.trim_end().ends_with('&');
            return shows_latex || is_aligned || is_latex_right_side(before.trim(), &rest[length..]);
        } else if matches!(c, '"' | '/' | '#') || rest.starts_with(" '") {
            // A string, a regex or a comment may hold anything.
            return false;
        } else if c == '$' {
            shows_latex = true;
        }
    }
    false
}

fn is_latex_right_side(left_side: &str, right_side: &str) -> bool {
    let has_any = |signs: &[&str]| signs.iter().any(|sign| right_side.contains(sign));
    // After anything else, an apostrophe may be a prime.
    let may_be_quoted = has_any(&["\"", "/", "#", " '", "('", ":'", "%i'"]);
    // After `S ->`, a command for type would be a terminal for each of its letters.
    let has_type = is_capital(left_side) && has_any(&["\\text", "\\math", "\\boldsymbol"]);
    !may_be_quoted && (has_type || has_any(&[" \\mid ", "$\\"]))
}
