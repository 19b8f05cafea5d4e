//! Rust identifiers for the user's names, whatever characters those have.

use heck::ToUpperCamelCase;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

const MAX_LENGTH: usize = 60;

const PUNCTUATION: &str = "+Plus -Minus *Star /Slash %Percent ^Caret =Equals <Less >Greater !Bang ?Question \
    &And |Bar ~Tilde .Dot ,Comma :Colon ;Semicolon #Hash $Dollar @At \\Backslash 'Quote \"DoubleQuote \
    `Backtick _Underscore (OpenParen )CloseParen [OpenBracket ]CloseBracket {OpenBrace }CloseBrace";

const GREEK: &str = "αAlpha βBeta γGamma δDelta εEpsilon ζZeta ηEta θTheta ιIota κKappa λLambda μMu νNu ξXi \
    οOmicron πPi ρRho σSigma τTau υUpsilon φPhi χChi ψPsi ωOmega";

/// The name in `UpperCamelCase`. It may begin with a digit, so it is not yet an identifier.
pub(super) fn words(name: &str) -> String {
    let name: String = name.nfkc().collect();
    if !name.chars().any(is_kept) {
        return name.chars().map(spelled_out).collect();
    }
    // rustc warns of a lone Greek or Cyrillic letter that looks like a Latin one.
    let is_short = name.chars().filter(|c| c.is_alphabetic()).count() < 3;
    let mut plain = String::new();
    for c in name.chars() {
        match c {
            '\'' => plain.push_str(" Prime "),
            'Ͱ'..='ԯ' if is_short => plain.extend([" ", &spelled_out(c), " "]),
            _ if is_kept(c) => plain.push(c),
            _ => plain.push(' '),
        }
    }
    plain.to_upper_camel_case()
}

fn is_kept(c: char) -> bool {
    c.is_alphanumeric() && unicode_ident::is_xid_continue(c)
}

fn spelled_out(c: char) -> String {
    let lower = c.to_lowercase().next().unwrap_or(c);
    let mut known = PUNCTUATION.split(' ').chain(GREEK.split(' '));
    match c {
        ' ' => "Space".to_owned(),
        '\t' => "Tab".to_owned(),
        '\n' => "Newline".to_owned(),
        _ => known
            .find_map(|entry| entry.strip_prefix(lower))
            .map_or_else(|| format!("U{:x}", u32::from(c)), str::to_owned),
    }
}

fn identifier(words: &str) -> String {
    let prefix = if words.starts_with(unicode_ident::is_xid_start) { "" } else { "N" };
    prefix.chars().chain(words.chars()).take(MAX_LENGTH).nfc().collect()
}

/// One identifier for each of the `wanted` [`words`], all different. Of equal ones the first is
/// kept, and the others get a number that takes no name away from a later one.
pub(super) fn distinct<'a>(wanted: impl Iterator<Item = &'a str>, reserved: &[&str]) -> Vec<String> {
    let mut names: Vec<String> = wanted.map(identifier).collect();
    // Every other keyword is in lower case.
    let mut taken: FxHashSet<String> = reserved.iter().chain(&["Self"]).map(|&name| name.into()).collect();
    let clashing: Vec<&mut String> =
        names.iter_mut().filter(|name| !taken.insert(name.to_string())).collect();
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
        let cases: [(&[&str], &[&str]); 5] = [
            (&["if_stmt", "if-stmt", "IfStmt2"], &["IfStmt", "IfStmt3", "IfStmt2"]),
            (&["self", "type", "NUMBER", "2d"], &["Self2", "Type", "Number", "N2d"]),
            (&["E'", "S₁", "<=", "→"], &["EPrime", "S1", "LessEquals", "U2192"]),
            (&["größe", "выражение", "式"], &["Größe", "Выражение", "式"]),
            (&["α", "А", "A"], &["Alpha", "U410", "A"]),
        ];
        for (names, expected) in cases {
            let words: Vec<String> = names.iter().map(|name| words(name)).collect();
            assert_eq!(distinct(words.iter().map(String::as_str), &[]), expected);
        }
    }
}
