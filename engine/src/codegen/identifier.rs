//! Makes Rust identifiers of the user's names, whatever characters those have.
//!
//! This takes two steps. [`words`] turns one name into `UpperCamelCase`, so that several can be joined:
//! `if_stmt` gives `IfStmt`, and `<=` gives `LessEquals`. Then [`distinct`] makes valid and different
//! identifiers of all the names in one scope. For fields, [`field_word`] takes the first step, and [`unreserved`]
//! a third.

use std::ops::RangeInclusive;

use heck::{ToSnakeCase, ToUpperCamelCase};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

/// The most characters of an identifier, not counting a number that keeps it apart from others.
const MAX_LENGTH: usize = 60;

/// rustc warns of a Greek or Cyrillic letter that could be mistaken for a Latin one. In a name with fewer
/// letters than this nothing else shows the script, so such letters are spelled out.
const MIN_LETTERS_OF_A_WORD: usize = 3;

const GREEK_AND_CYRILLIC: RangeInclusive<char> = '\u{370}'..='\u{52F}';

/// The names of characters. Each entry is a character followed by its name, and spaces separate the entries.
const CHARACTER_NAMES: &str = "\
    +Plus -Minus *Star /Slash %Percent ^Caret =Equals <Less >Greater !Bang ?Question &And |Bar ~Tilde \
    .Dot ,Comma :Colon ;Semicolon #Hash $Dollar @At \\Backslash 'Quote \"DoubleQuote `Backtick _Underscore \
    (OpenParen )CloseParen [OpenBracket ]CloseBracket {OpenBrace }CloseBrace \tTab \nNewline \
    αAlpha βBeta γGamma δDelta εEpsilon ζZeta ηEta θTheta ιIota κKappa λLambda μMu νNu ξXi οOmicron πPi \
    ρRho σSigma τTau υUpsilon φPhi χChi ψPsi ωOmega";

/// The keywords that can be written as raw identifiers, with spaces between them.
const KEYWORDS: &str = "\
    abstract as async await become box break const continue do dyn else enum extern false final fn for gen if \
    impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type \
    typeof unsafe unsized use virtual where while yield";

/// The name in `UpperCamelCase`. It may begin with a digit, so it is not yet an identifier.
pub(super) fn words(name: &str) -> String {
    // This form turns subscripts and the like into plain characters, so that `S₁` becomes `S1`.
    let name: String = name.nfkc().collect();
    if !name.chars().any(is_kept) {
        // The name is an operator, whose punctuation is all that there is to go by.
        return name.chars().map(spelled_out).collect();
    }

    let is_short = name.chars().filter(|c| c.is_alphabetic()).count() < MIN_LETTERS_OF_A_WORD;
    let mut spaced = String::new();
    for c in name.chars() {
        if c == '\'' {
            spaced.push_str(" Prime ");
        } else if is_short && GREEK_AND_CYRILLIC.contains(&c) {
            spaced.push_str(&format!(" {} ", spelled_out(c)));
        } else if is_kept(c) {
            spaced.push(c);
        } else {
            spaced.push(' ');
        }
    }
    spaced.to_upper_camel_case()
}

/// The name in `snake_case`, as a field has it.
pub(super) fn field_word(name: &str) -> String {
    // By way of `words`, `a_b` would lose its underscore.
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let word = if is_plain { name.to_snake_case() } else { identifier(&words(name)).to_snake_case() };
    // These keywords cannot be raw identifiers.
    if matches!(word.as_str(), "self" | "super" | "crate") { word + "_" } else { word }
}

/// The name of a field, as a raw identifier if it is a keyword.
pub(super) fn unreserved(name: String) -> String {
    if KEYWORDS.split(' ').any(|keyword| keyword == name) { format!("r#{name}") } else { name }
}

/// Whether `c` is a letter or a digit that an identifier may have.
fn is_kept(c: char) -> bool {
    c.is_alphanumeric() && unicode_ident::is_xid_continue(c)
}

/// The name of a character, or else its code point, such as `U2192`.
fn spelled_out(c: char) -> String {
    if c == ' ' {
        return "Space".to_owned();
    }
    let lower = c.to_lowercase().next().unwrap_or(c);
    match CHARACTER_NAMES.split(' ').find_map(|entry| entry.strip_prefix(lower)) {
        Some(name) => name.to_owned(),
        None => format!("U{:x}", u32::from(c)),
    }
}

/// A valid identifier for some [`words`]. If they cannot begin one, an `N` is put before them.
fn identifier(words: &str) -> String {
    let prefix = if words.starts_with(unicode_ident::is_xid_start) { "" } else { "N" };
    // rustc compares identifiers in the form NFC, so that is the form in which they must differ.
    prefix.chars().chain(words.chars()).take(MAX_LENGTH).nfc().collect()
}

/// One identifier for each of the `wanted` [`words`], all different and none of them `reserved`.
///
/// Of equal names the first stays as it is, and the others get a number. No number takes away a name that
/// is wanted later: `A`, `A` and `A2` become `A`, `A3` and `A2`.
pub(super) fn distinct<'a>(wanted: impl Iterator<Item = &'a str>, reserved: &[&str]) -> Vec<String> {
    let mut taken: FxHashSet<String> = reserved.iter().map(|&name| name.to_owned()).collect();
    // This is the only keyword that begins with a capital.
    taken.insert("Self".to_owned());

    let mut names: Vec<String> = wanted.map(identifier).collect();
    let mut clashing = Vec::new();
    for name in &mut names {
        let is_first = taken.insert(name.clone());
        if !is_first {
            clashing.push(name);
        }
    }

    // Each name goes on from its last number, so that many equal names do not take quadratic time.
    let mut last_numbers = FxHashMap::<String, usize>::default();
    for name in clashing {
        let number = last_numbers.entry(name.clone()).or_insert(1);
        *name = loop {
            *number += 1;
            let numbered = format!("{name}{number}");
            if taken.insert(numbered.clone()) {
                break numbered;
            }
        };
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_become_distinct_identifiers() {
        let cases: [(&[&str], &[&str]); 6] = [
            (&["if_stmt", "if-stmt", "IfStmt2"], &["IfStmt", "IfStmt3", "IfStmt2"]),
            (&["self", "type", "NUMBER", "2d"], &["Self2", "Type", "Number", "N2d"]),
            (&["E'", "S₁", "<=", "→"], &["EPrime", "S1", "LessEquals", "U2192"]),
            (&["größe", "выражение", "式"], &["Größe", "Выражение", "式"]),
            (&[" ", "\t", "\n", "}"], &["Space", "Tab", "Newline", "CloseBrace"]),
            (&["α", "А", "A"], &["Alpha", "U410", "A"]),
        ];
        for (names, expected) in cases {
            let words: Vec<String> = names.iter().map(|name| words(name)).collect();
            assert_eq!(distinct(words.iter().map(String::as_str), &[]), expected);
        }
    }
}
