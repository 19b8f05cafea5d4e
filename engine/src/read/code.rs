//! Finds the end of code that is embedded in a grammar, in C, C++, Go, Java and their like.
//!
//! Brackets in strings, raw strings, character literals and comments do not count. Cost: linear.

use super::cursor::quoted_length;

/// The length of `code` through the `close` that matches an `open` just before it.
pub(super) fn bracketed(code: &str, open: u8, close: u8) -> Option<usize> {
    let mut depth = 1usize;
    let last = significant(code).find(|&at| {
        depth += usize::from(code.as_bytes()[at] == open);
        depth -= usize::from(code.as_bytes()[at] == close);
        depth == 0
    });
    last.map(|at| at + 1)
}

/// The length of `code` through the first `end`.
pub(super) fn ended_by(code: &str, end: &str) -> Option<usize> {
    significant(code).find(|&at| code.as_bytes()[at..].starts_with(end.as_bytes())).map(|at| at + end.len())
}

/// The offsets of the bytes that lie outside words, literals and comments.
fn significant(code: &str) -> impl Iterator<Item = usize> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while let Some(length) = code.get(at..).and_then(opaque) {
            at += length;
        }
        at += 1;
        (at <= code.len()).then_some(at - 1)
    })
}

/// The length of the word, literal or comment that `code` begins with.
fn opaque(code: &str) -> Option<usize> {
    let through = |from: usize, end: &str| code[from..].find(end).map(|at| from + at + end.len());
    let bytes = code.as_bytes();
    match bytes {
        [b'/', b'/', ..] => through(2, "\n").or(Some(code.len())),
        [b'/', b'*', ..] => through(2, "*/").or(Some(code.len())),
        [b'"', b'"', b'"', ..] => through(3, "\"\"\"").or(Some(2)),
        [quote @ (b'"' | b'\''), rest @ ..] => quoted_length(rest, *quote).map(|length| length + 1),
        [b'`', ..] => through(1, "`"),
        [b'\\', b'\\' | b'"' | b'\'' | b'{' | b'}' | b']', ..] => Some(2),
        // The apostrophes of `1'000` open nothing.
        [b'0'..=b'9', ..] => bytes.iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'\''),
        [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => {
            let word = bytes.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
            let is_raw = matches!(&code[..word], "R" | "LR" | "uR" | "UR" | "u8R");
            match raw_delimiter(&code[word..]).filter(|_| is_raw) {
                Some(delimiter) => through(word, &format!("){delimiter}\"")).or(Some(code.len())),
                None => Some(word),
            }
        }
        _ => None,
    }
}

/// The `x` of a C++ raw string that begins `"x(`.
fn raw_delimiter(code: &str) -> Option<&str> {
    let rest = code.strip_prefix('"')?;
    let delimiter = &rest[..rest.bytes().take(17).position(|byte| byte == b'(')?];
    (!delimiter.contains([' ', '"', ')', '\\', '\n'])).then_some(delimiter)
}
