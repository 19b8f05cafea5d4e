//! How names and literals are spelled in the quoted style, so that they read back unchanged.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Whether `c` can be part of a word of the text notation.
pub(crate) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || (!c.is_ascii() && is_combining_mark(c))
}

pub(crate) fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ')
}

/// Whether, as a whole alternative, `text` means ε.
pub(crate) fn is_epsilon_word(text: &str) -> bool {
    matches!(text, "λ" | "Λ")
        || ["epsilon", "eps", "lambda"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether reading leaves `c` as it is, wherever it stands.
fn is_stable(c: char) -> bool {
    c.is_ascii() || is_subscript(c) || (!is_combining_mark(c) && c.nfkc().eq([c]) && !"εϵƐɛʹʼ".contains(c))
}

/// Whether `name` is one word, which needs no angle brackets.
pub(crate) fn is_bare(name: &str) -> bool {
    let stem = name.trim_end_matches('\'');
    !stem.is_empty() && stem.chars().all(|c| is_word_char(c) && is_stable(c)) && !is_epsilon_word(name)
}

pub(crate) fn name(name: &str) -> String {
    if is_bare(name) { name.to_owned() } else { angled(name) }
}

/// Whether `name` is a capital with nothing but digits, a subscript and primes.
pub(crate) fn is_capital(name: &str) -> bool {
    name.trim_end_matches('\'').strip_prefix(char::is_uppercase).is_some_and(|rest| {
        match rest.strip_prefix('_') {
            Some(index) => !index.is_empty() && index.chars().all(char::is_alphanumeric),
            None => rest.chars().all(|c| c.is_ascii_digit() || is_subscript(c)),
        }
    })
}

/// A variable without rules, which would be read as a terminal unless it is a capital or in brackets.
pub(crate) fn undefined(name: &str) -> String {
    if is_capital(name) { self::name(name) } else { angled(name) }
}

pub(crate) fn angled(name: &str) -> String {
    let mut text = String::from("<");
    for (at, c) in name.char_indices() {
        let is_inner = at > 0 && at + c.len_utf8() < name.len();
        // `<a b->` would be read as `<`, two words and an arrow.
        let makes_arrow = c == '-' && !is_inner && name.contains(' ');
        let is_plain =
            is_word_char(c) || (at > 0 && "-.'".contains(c) && !makes_arrow) || (is_inner && c == ' ');
        if is_plain && is_stable(c) { text.push(c) } else { push_code_point(&mut text, c) }
    }
    text + ">"
}

pub(crate) fn literal(text: &str) -> String {
    let quote = if text.contains('\'') { '"' } else { '\'' };
    let mut quoted = String::from(quote);
    for (at, c) in text.char_indices() {
        match c {
            // `"\" ` would be read as a lone backslash.
            '"' if quote == '"' && at == 0 => push_code_point(&mut quoted, c),
            '"' if quote == '"' => quoted.push_str("\\\""),
            '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            ' '..='~' => quoted.push(c),
            _ if c.escape_debug().len() > 1 || !text.nfc().eq(text.chars()) => {
                push_code_point(&mut quoted, c)
            }
            _ => quoted.push(c),
        }
    }
    quoted.push(quote);
    quoted
}

/// A regex between slashes, on one line.
pub(crate) fn regex(regex: &str) -> String {
    let (mut text, mut escaped) = (String::from("/"), false);
    let is_composed = regex.nfc().eq(regex.chars());
    for (at, c) in regex.char_indices() {
        if c.is_control() || (at == 0 && c.is_whitespace()) || !(c.is_ascii() || is_composed) {
            let _ = write!(text, "{}x{{{:X}}}", if escaped { "" } else { "\\" }, u32::from(c));
        } else {
            text.extend((c == '/' && !escaped).then_some('\\').into_iter().chain([c]));
        }
        escaped = c == '\\' && !escaped;
    }
    text + "/"
}

/// The postfix operator for `min` to `max` repeats.
pub(crate) fn repeats(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, Some(1)) => "?".to_owned(),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

fn push_code_point(text: &mut String, c: char) {
    text.extend(c.escape_unicode());
}

/// Undoes the escapes of a literal or an angled name. A backslash that begins none stays.
pub(crate) fn unescape(mut text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    while let Some((before, after)) = text.split_once('\\') {
        let code = |digits: Option<&str>| char::from_u32(u32::from_str_radix(digits?, 16).ok()?);
        let escape = match after.as_bytes() {
            [b'n', ..] => Some(('\n', 1)),
            [b'r', ..] => Some(('\r', 1)),
            [b't', ..] => Some(('\t', 1)),
            [c @ (b'\\' | b'\'' | b'"'), ..] => Some((char::from(*c), 1)),
            [b'x', ..] => code(after.get(1..3)).zip(Some(3)),
            [b'u', b'{', ..] => after
                .bytes()
                .take(9)
                .position(|b| b == b'}')
                .and_then(|end| code(after.get(2..end)).zip(Some(end + 1))),
            [b'u', ..] => code(after.get(1..5)).zip(Some(5)),
            _ => None,
        };
        let (c, length) = escape.unwrap_or(('\\', 0));
        plain.push_str(before);
        plain.push(c);
        text = &after[length..];
    }
    plain + text
}
