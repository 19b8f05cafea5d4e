//! What stands around the rules on a slide or in a book: bullets, and lists of symbols.

use super::lexeme::{Kind, Lexeme, text_of, trim};

/// Without a leading `1.`, `1)`, `(1)`, `-` or `•`.
pub(super) fn without_bullet<'s, 'a>(line: &'s [Lexeme<'a>]) -> &'s [Lexeme<'a>] {
    let is_number = |lexeme: &Lexeme| lexeme.text.bytes().all(|byte| byte.is_ascii_digit());

    match line {
        [number, sign, rest @ ..] if is_number(number) && [".", ")"].contains(&sign.text) => trim(rest),

        [open, number, close, rest @ ..]
            if is_number(number)
                && trim(rest).first().is_none_or(|next| next.kind != Kind::Arrow)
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

/// The number of lexemes in the `a)` or `(ii)` before a rule's name, or 0.
pub(super) fn label_length(line: &[Lexeme]) -> usize {
    let open = usize::from(line.first().is_some_and(|first| first.text == "("));
    let [label, close, rest @ ..] = &line[open..] else { return 0 };
    let is_label =
        matches!(label.text.as_bytes(), [b'a'..=b'z']) || label.text.chars().all(|c| "ivx".contains(c));
    if is_label && close.text == ")" && trim(rest).first().is_some_and(Lexeme::is_name) {
        open + 2
    } else {
        0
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
