//! ANTLR's literals and sets of characters.

use super::{Lex, Lexeme};
use crate::base::prose::code;
use crate::grammar::CharSet;
use crate::read::Reader;
use crate::read::pieces::Piece;

/// Takes a character or an escape from the front of `text`, as a code point.
fn member(text: &mut &str) -> Result<u32, String> {
    let mut chars = text.chars();
    let (first, second) = (chars.next().unwrap_or_default(), chars.next());
    let (value, length) = match (first, second) {
        ('\\', Some('u')) => {
            let braced = text[2..].strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (digits, length) = match braced {
                Some((digits, _)) => (digits, digits.len() + 4),
                None => (text.get(2..6).unwrap_or_default(), 6),
            };
            let value = u32::from_str_radix(digits, 16).ok().filter(|&value| value <= char::MAX.into());
            (value.ok_or("`\\u` needs a code point, as in `\\u00E9` or `\\u{1F600}`")?, length)
        }
        ('\\', Some(c)) => match "btnfr".find(c) {
            Some(at) => (b"\x08\t\n\x0C\r"[at].into(), 2),
            None if c.is_alphanumeric() => return Err(format!("`\\{c}` is no escape of ANTLR's")),
            None => (c.into(), 1 + c.len_utf8()),
        },
        (c, _) => (c.into(), c.len_utf8()),
    };
    *text = &text[length..];
    Ok(value)
}

fn code_points(mut text: &str) -> Result<Vec<u32>, String> {
    std::iter::from_fn(|| (!text.is_empty()).then(|| member(&mut text))).collect()
}

/// The text of a literal. It is `None` after an error, and for half of a surrogate pair, which no text holds.
pub(super) fn literal(reader: &mut Reader, lexeme: Lexeme) -> Option<String> {
    let points = code_points(lexeme.inside()).and_then(|points| match points.is_empty() {
        true => Err("a literal cannot be empty".to_owned()),
        false => Ok(points),
    });
    let units = |point: u32| match char::from_u32(point) {
        Some(c) => c.encode_utf16(&mut [0; 2]).to_vec(),
        None => vec![point as u16],
    };
    let points = points.map_err(|cause| _ = reader.error(lexeme.span, cause)).ok()?;
    char::decode_utf16(points.into_iter().flat_map(units)).collect::<Result<_, _>>().ok()
}

/// A set of characters. Unicode properties stay names, since their ranges would fill pages.
#[derive(Debug, Default)]
pub(super) struct Set {
    ranges: Vec<(char, char)>,
    properties: String,
}

impl Set {
    /// Adds `[a-z]`, `'a'`, or with `last` the range `'a'..'z'`.
    pub(super) fn add(&mut self, reader: &mut Reader, first: Lexeme, last: Option<Lexeme>) {
        let only = |lexeme: Lexeme| match code_points(lexeme.inside())?[..] {
            [point] => Ok(point),
            _ => Err(format!("{} is not one character, so it cannot be part of a set", code(lexeme.text))),
        };
        let last = last.unwrap_or(first);
        let added = match first.kind {
            Lex::Brackets => self.add_members(first.inside()),
            _ => only(first).and_then(|low| self.add_range(low, only(last)?)),
        };
        if let Err(cause) = added {
            reader.error(first.span.to(last.span), cause);
        }
    }

    fn add_range(&mut self, low: u32, high: u32) -> Result<(), String> {
        self.ranges.extend(CharSet::of_code_points(low, high).ranges());
        if low <= high { Ok(()) } else { Err("this range runs backwards".to_owned()) }
    }

    fn add_members(&mut self, mut text: &str) -> Result<(), String> {
        if text.is_empty() {
            return Err("a set cannot be empty".to_owned());
        }
        let is_property = |text: &str| text.starts_with("\\p{") || text.starts_with("\\P{");
        while !text.is_empty() {
            if is_property(text) {
                let (property, rest) = text.split_at(text.find('}').map_or(text.len(), |at| at + 1));
                self.add_property(property)?;
                text = rest;
                continue;
            }
            let low = member(&mut text)?;
            let high = match text.strip_prefix('-').filter(|rest| !rest.is_empty() && !is_property(rest)) {
                Some(rest) => {
                    text = rest;
                    member(&mut text)?
                }
                None => low,
            };
            self.add_range(low, high)?;
        }
        Ok(())
    }

    fn add_property(&mut self, property: &str) -> Result<(), String> {
        let (sign, name) = property.split_at(2);
        let name = match loosely(name).as_str() {
            "{cs}" | "{surrogate}" if sign == "\\p" => return Ok(()),
            "{emojipresentation=emojidefault}" => "{Emoji_Presentation}",
            "{emojipresentation=textdefault}" if sign == "\\p" => {
                self.properties += r"[\p{Emoji}--\p{Emoji_Presentation}]";
                return Ok(());
            }
            plain => match plain.strip_prefix("{in").and_then(|rest| block(rest.trim_end_matches('}'))) {
                Some(set) => {
                    self.ranges.extend(if sign == "\\p" { set } else { set.complement() }.ranges());
                    return Ok(());
                }
                None => name,
            },
        };
        let regex = format!("{sign}{name}");
        if CharSet::of_regex(&regex).is_none() {
            return Err(format!("the Unicode property {} is not known; write its ranges", code(property)));
        }
        self.properties += &regex;
        Ok(())
    }

    pub(super) fn piece(self, negate: bool, ignore_case: bool) -> Piece {
        let chars = CharSet::new(self.ranges);
        let is_empty = chars.ranges().next().is_none();
        // A set is folded before it is negated, so then its complement cannot stand in for it.
        let class = match (self.properties.is_empty(), negate) {
            (true, false) => chars.to_string(),
            (true, true) if !ignore_case => chars.complement().to_string(),
            _ => {
                let listed =
                    if is_empty && !self.properties.is_empty() { String::new() } else { chars.to_string() };
                let members = listed.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
                let members = members.filter(|members| !members.starts_with('^')).unwrap_or(&listed);
                format!("[{}{members}{}]", if negate { "^" } else { "" }, self.properties)
            }
        };
        let has_case = !self.properties.is_empty()
            || chars.ranges().any(|(low, high)| low <= 'z' && high >= 'A' || high > '~');
        Piece::Atom(if ignore_case && has_case { format!("(?i:{class})") } else { class })
    }
}

/// A property's name without what Unicode ignores in it.
fn loosely(name: &str) -> String {
    name.to_ascii_lowercase().replace(['_', '-', ' '], "")
}

/// The characters of the Unicode block with this loose name. Each block begins at a multiple of 16.
fn block(name: &str) -> Option<CharSet> {
    let starts = ('\0'..=char::MAX).step_by(16);
    let mut blocks = starts
        .filter_map(|c| unicode_blocks::find_unicode_block(c).filter(|block| block.start() == u32::from(c)));
    blocks
        .find(|block| loosely(block.name()) == name)
        .map(|block| CharSet::of_code_points(block.start(), block.end()))
}
