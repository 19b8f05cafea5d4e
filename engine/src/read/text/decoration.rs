//! What stands around the rules on a slide or in a book: bullets, and lists of symbols.

use super::lexeme::{Lexeme, text_of, trim};

/// Without a leading `1.`, `1)`, `(1)`, `a)`, `(ii)`, `-` or `•`.
pub(super) fn without_bullet<'s, 'a>(line: &'s [Lexeme<'a>]) -> &'s [Lexeme<'a>] {
    let is_number = |lexeme: &Lexeme| lexeme.text.bytes().all(|byte| byte.is_ascii_digit());
    let is_label =
        |lexeme: &Lexeme| lexeme.text.len() <= 3 && lexeme.text.bytes().all(|byte| byte.is_ascii_lowercase());
    match line {
        [number, sign, rest @ ..] if is_number(number) && [".", ")"].contains(&sign.text) => trim(rest),
        [letter, sign, rest @ ..] if is_label(letter) && sign.text == ")" => trim(rest),
        [open, number, close, rest @ ..]
            if (is_number(number) || is_label(number))
                && ["()", "[]"].contains(&&*text_of(&[*open, *close])) =>
        {
            trim(rest)
        }
        [sign, rest @ ..]
            if ["-", "•", "*", "◦", "▪", "■", "●", "·", "‣", "➢", "\u{F0B7}"].contains(&sign.text) =>
        {
            trim(rest)
        }
        _ => line,
    }
}

const SET_NAMES: [&str; 10] = ["V", "N", "T", "Σ", "VN", "VT", "V_N", "V_T", "Vn", "Vt"];
const LIST_TITLES: [&str; 5] = ["terminals", "variables", "start symbol", "start variable", "alphabet"];

/// Whether a line is like `G = (V, Σ, R, S)`, `V = {S, A}` or `Terminals: a, b`.
pub(super) fn is_listing(line: &str) -> bool {
    let Some((name, rest)) = line.split_once(['=', ':']).map(|(name, rest)| (name.trim(), rest.trim()))
    else {
        return false;
    };
    let is_tuple =
        name.starts_with('G') && name.len() <= 3 && rest.starts_with('(') && rest.matches(',').count() >= 3;
    if is_tuple || rest.contains(['|', '\'', '"']) {
        return is_tuple;
    }
    let is_set = rest.starts_with('{') && rest.trim_end_matches([',', ';', '.']).ends_with('}');
    if SET_NAMES.contains(&name) {
        return is_set && (rest.contains(',') || name == "Σ");
    }
    // A lower-case `variables: name` may well be a rule.
    let reads_as_prose = name.contains(' ') || name.starts_with(char::is_uppercase);
    LIST_TITLES.iter().any(|title| name.to_lowercase().ends_with(title))
        && (reads_as_prose || is_set || rest.contains(','))
}
