//! Probabilities at the ends of alternatives, as in `NP -> Det N [0.6] | Name [0.4]`.
//!
//! Brackets and digits can also be terminals or EBNF, so the file as a whole decides:
//!
//! | Style | The numbers in brackets are probabilities if |
//! |---|---|
//! | quoted | one has a point or an exponent, or every alternative ends in one |
//! | unquoted | every alternative ends in one, and one is a fraction such as `0.5` or `1.0` |

use std::ops::Range;

use super::lexeme::{Lexeme, extent, text_of, trim, trim_end};
use super::outline::PageOutline;
use super::page::Page;
use crate::read::Reader;

/// The number of lexemes in `[ -1.5e-05 ]`.
const MAX_LEXEMES: usize = 10;

/// A number that stands in square brackets.
#[derive(Clone, Copy, Debug)]
pub(super) struct BracketedNumber {
    pub(super) value: f64,
    /// Whether it has a point or an exponent. `[1]` may as well be an index or a reference.
    pub(super) is_decimal: bool,
}

impl BracketedNumber {
    /// Reads what stands between the brackets. A number that a double would round to 0 becomes NaN, which
    /// lowering refuses.
    pub(super) fn read(text: &str) -> Option<Self> {
        let text = text.trim();
        // Rust would also read `inf` and `nan`.
        if !text.ends_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        let mut value: f64 = text.parse().ok()?;
        if value == 0.0 && text.split(['e', 'E']).next()?.contains(|c| matches!(c, '1'..='9')) {
            value = f64::NAN;
        }
        Some(Self { value, is_decimal: text.contains(['.', 'e', 'E']) })
    }
}

/// A probability, with the alternative that it belongs to.
#[derive(Debug)]
pub(super) struct PlacedProbability {
    number: BracketedNumber,
    place: Range<usize>,
    /// The index of the rule in the outline.
    rule: usize,
    /// The index among that rule's outermost alternatives, or `None` inside brackets.
    alternative: Option<usize>,
}

/// Takes the probabilities out of the right sides, if the file has any.
pub(super) fn take(
    reader: &mut Reader,
    page: &Page,
    outline: &mut PageOutline,
    is_quoted: bool,
) -> Vec<PlacedProbability> {
    if !page.text.contains(']') {
        return Vec::new();
    }
    let found = find(outline, is_quoted);
    let are_everywhere = found.len() == outline.alternatives().count();
    if is_quoted {
        if !are_everywhere && !found.iter().any(|found| found.number.is_decimal) {
            return Vec::new();
        }
    } else {
        let is_fraction = |found: &&PlacedProbability| found.number.is_decimal && found.number.value <= 1.0;
        let Some(fraction) = found.iter().find(is_fraction) else { return Vec::new() };
        if !are_everywhere {
            let span = page.span(fraction.place.clone());
            reader
                .warn(span, "this looks like a probability, but is read as part of the rule")
                .help("give every alternative a probability, or put the terminals in quotes");
            return Vec::new();
        }
    }

    let is_in_probability = |lexeme: &Lexeme| {
        let next = found.partition_point(|found| found.place.end <= lexeme.start);
        found.get(next).is_some_and(|found| found.place.contains(&lexeme.start))
    };
    for rule in &mut outline.rules {
        rule.body.retain(|lexeme| !is_in_probability(lexeme));
    }
    found
}

/// Gives the probabilities to their alternatives, once each rule of the outline has become a definition.
pub(super) fn attach(reader: &mut Reader, page: &Page, probabilities: Vec<PlacedProbability>) {
    for PlacedProbability { number, place, rule, alternative } in probabilities {
        let Some(index) = alternative else {
            reader
                .error(page.span(place), "a probability cannot stand inside brackets")
                .help("give the alternatives of the group a variable of their own");
            continue;
        };
        // Brackets that do not match can swallow an alternative. They have had their error.
        if let Some(alternative) = reader.syntax.definitions[rule].alternatives.get_mut(index) {
            alternative.notes.probability = Some(number.value);
        }
    }
}

/// Returns each bracketed number that ends an alternative, in the order of the page.
fn find(outline: &PageOutline, is_quoted: bool) -> Vec<PlacedProbability> {
    let mut found = Vec::new();
    for (rule, raw_rule) in outline.rules.iter().enumerate() {
        let mut index = 0;
        let mut depth = 0_usize;
        for lexemes in raw_rule.alternatives() {
            for lexeme in lexemes {
                if is_quoted && lexeme.is_any(&["(", "[", "{"]) {
                    depth += 1;
                } else if lexeme.is_any(&[")", "]", "}"]) {
                    depth = depth.saturating_sub(1);
                }
            }
            let alternative = (depth == 0).then_some(index);
            // A probability may stand before or after the directives of its alternative.
            let symbols = lexemes.split(|lexeme| lexeme.is_any(&["%prec", "%name", "%rank"])).next();
            if let Some((number, place)) = final_number(lexemes).or_else(|| final_number(symbols?)) {
                found.push(PlacedProbability { number, place, rule, alternative });
            }
            if depth == 0 {
                index += 1;
            }
        }
    }
    found
}

/// Returns the `[0.5]` that the lexemes end with, and its place.
fn final_number(lexemes: &[Lexeme]) -> Option<(BracketedNumber, Range<usize>)> {
    let lexemes = trim_end(lexemes);
    if lexemes.last()?.text != "]" {
        return None;
    }
    let length = lexemes.iter().rev().take(MAX_LEXEMES).position(|lexeme| lexeme.text == "[")? + 1;
    let bracketed = &lexemes[lexemes.len() - length..];
    let number = BracketedNumber::read(&text_of(trim(&bracketed[1..length - 1])))?;
    Some((number, extent(bracketed)))
}
