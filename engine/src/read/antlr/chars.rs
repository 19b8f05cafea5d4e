//! Reads ANTLR's literals and sets of characters.
//!
//! ANTLR's escapes may name surrogates, which are code points but not characters. So the functions here
//! work with `u32` until the end. An `Err` holds the message for the user.

use super::case::in_both_cases;
use super::elements::SetMember;
use super::lexer::{AntlrLex, AntlrLexeme};
use super::properties;
use crate::base::prose::code;
use crate::grammar::CharSet;
use crate::read::pieces::RegexPiece;
use crate::read::reader::Reader;

/// Returns the text of a literal. There is none after an error, nor if the literal has half of a surrogate
/// pair, which no input can hold.
pub(super) fn literal(reader: &mut Reader, lexeme: AntlrLexeme) -> Option<String> {
    if lexeme.inside().is_empty() {
        reader.error(lexeme.span, "a literal cannot be empty");
        return None;
    }
    let code_points = match code_points(lexeme.inside()) {
        Ok(code_points) => code_points,
        Err(message) => {
            reader.error(lexeme.span, message);
            return None;
        }
    };
    // Going through UTF-16 joins a pair such as `\uD83D\uDE00` into one character.
    let mut units = Vec::new();
    for code_point in code_points {
        match char::from_u32(code_point) {
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => units.push(code_point as u16),
        }
    }
    String::from_utf16(&units).ok()
}

fn code_points(mut text: &str) -> Result<Vec<u32>, String> {
    let mut code_points = Vec::new();
    while !text.is_empty() {
        code_points.push(take_code_point(&mut text)?);
    }
    Ok(code_points)
}

/// Takes a character or an escape from the front of `text`, which is not empty.
fn take_code_point(text: &mut &str) -> Result<u32, String> {
    if let Some(escape) = text.strip_prefix("\\u") {
        let (code_point, rest) = split_unicode_escape(escape)
            .ok_or("`\\u` needs a code point, as in `\\u00E9` or `\\u{1F600}`")?;
        *text = rest;
        return Ok(code_point);
    }
    let mut chars = text.chars();
    let mut c = chars.next().unwrap_or_default();
    if c == '\\'
        && let Some(escaped) = chars.next()
    {
        c = match escaped {
            'b' => '\x08',
            't' => '\t',
            'n' => '\n',
            'f' => '\x0C',
            'r' => '\r',
            _ if escaped.is_alphanumeric() => return Err(format!("ANTLR has no escape `\\{escaped}`")),
            _ => escaped,
        };
    }
    *text = chars.as_str();
    Ok(c.into())
}

/// Reads the `00E9` or `{1F600}` after `\u`, and returns its code point and the text after it.
fn split_unicode_escape(escape: &str) -> Option<(u32, &str)> {
    let (digits, rest) = match escape.strip_prefix('{') {
        Some(braced) => braced.split_once('}')?,
        None => escape.split_at_checked("00E9".len())?,
    };
    let code_point = u32::from_str_radix(digits, 16).ok()?;
    (code_point <= u32::from(char::MAX)).then_some((code_point, rest))
}

/// Returns the code point of a literal that has exactly one.
fn only_code_point(literal: AntlrLexeme) -> Result<u32, String> {
    match code_points(literal.inside())?[..] {
        [code_point] => Ok(code_point),
        _ => Err(format!("{} is not one character, so it cannot be part of a set", code(literal.text))),
    }
}

fn begins_with_property(text: &str) -> bool {
    text.starts_with("\\p{") || text.starts_with("\\P{")
}

/// A set of characters that is being read.
#[derive(Debug, Default)]
pub(super) struct AntlrCharSet {
    ranges: Vec<(char, char)>,
    /// The Unicode properties, as regex text.
    properties: String,
    /// Whether the set matches all characters but those that were added.
    is_negated: bool,
    /// Whether ranges are added in both cases. Properties never are.
    ignore_case: bool,
}

impl AntlrCharSet {
    pub(super) fn new(ignore_case: bool) -> Self {
        Self { ignore_case, ..Self::default() }
    }

    /// Begins the set after a `~`.
    pub(super) fn negated(ignore_case: bool) -> Self {
        Self { is_negated: true, ..Self::new(ignore_case) }
    }

    /// Adds `[a-z]`, `'a'` or `'a'..'z'`.
    pub(super) fn add(&mut self, reader: &mut Reader, member: SetMember) {
        let first = member.first;
        let last = member.range_end.unwrap_or(first);
        let outcome = match first.kind {
            AntlrLex::Brackets => self.add_bracketed(first.inside()),
            AntlrLex::Literal => self.add_literal_range(first, last),
            _ => {
                first.misplaced(reader, "a set, which holds only characters");
                return;
            }
        };
        if let Err(message) = outcome {
            reader.error(first.span.to(last.span), message);
        }
    }

    fn add_literal_range(&mut self, first: AntlrLexeme, last: AntlrLexeme) -> Result<(), String> {
        self.add_range(only_code_point(first)?, only_code_point(last)?)
    }

    fn add_range(&mut self, low: u32, high: u32) -> Result<(), String> {
        if low > high {
            return Err("this range runs backwards".to_owned());
        }
        let set =
            if self.ignore_case { in_both_cases(low, high) } else { CharSet::of_code_points(low, high) };
        self.ranges.extend(set.ranges());
        Ok(())
    }

    /// Adds what stands between square brackets.
    fn add_bracketed(&mut self, mut text: &str) -> Result<(), String> {
        if text.is_empty() {
            return Err("a set cannot be empty".to_owned());
        }
        while !text.is_empty() {
            if begins_with_property(text) {
                let length = text.find('}').map_or(text.len(), |at| at + 1);
                let (property, rest) = text.split_at(length);
                self.add_property(property)?;
                text = rest;
                continue;
            }
            let low = take_code_point(&mut text)?;
            let mut high = low;
            // A `-` at the end or before a property is a character.
            if let Some(rest) = text.strip_prefix('-')
                && !rest.is_empty()
                && !begins_with_property(rest)
            {
                text = rest;
                high = take_code_point(&mut text)?;
            }
            self.add_range(low, high)?;
        }
        Ok(())
    }

    /// Adds `\p{Name}`, or its complement `\P{Name}`.
    fn add_property(&mut self, property: &str) -> Result<(), String> {
        let (escape, rest) = property.split_at(r"\p{".len());
        let Some(class) = rest.strip_suffix('}').and_then(properties::class_of) else {
            let unless = if cfg!(feature = "full") { "" } else { " without the feature `full` of gramlab" };
            return Err(format!(
                "the Unicode property {} is not known{unless}; write its ranges",
                code(property)
            ));
        };
        if escape == r"\p{" {
            self.properties += &class;
        } else {
            self.properties += &format!("[^{class}]");
        }
        Ok(())
    }

    /// Returns the piece of a regex that matches one character of the set.
    pub(super) fn into_piece(self) -> RegexPiece {
        let chars = CharSet::new(self.ranges);
        if self.properties.is_empty() {
            let set = if self.is_negated { chars.complement() } else { chars };
            return RegexPiece::Atom(set.to_string());
        }
        let negation = if self.is_negated { "^" } else { "" };
        let members = if chars.ranges().next().is_none() { String::new() } else { class_members(&chars) };
        RegexPiece::Atom(format!("[{negation}{members}{}]", self.properties))
    }
}

/// Writes a set so that it can stand among other members inside the brackets of a class.
fn class_members(chars: &CharSet) -> String {
    let class = chars.to_string();
    // A negated class must keep its own brackets.
    if class.starts_with("[^") { class } else { class[1..class.len() - 1].to_owned() }
}
