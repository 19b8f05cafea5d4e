//! Places as the page counts them.
//!
//! The engine counts bytes, in a text whose accents and line ends it may have tidied. The page counts UTF-16
//! units, in the text as it was typed.

use std::borrow::Cow;

use gramlab::{Location, compose_accents};
use serde::Serialize;

/// A stretch of one of the page's texts.
#[derive(Debug, Serialize)]
pub(crate) struct Place {
    /// The name of a file of the grammar, or [`INPUT`] or [`SECOND_GRAMMAR`].
    pub(crate) file: String,
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

/// The names of the two texts that are not files. They cannot clash, because no file's name has a slash.
pub(crate) const INPUT: &str = "/input";
pub(crate) const SECOND_GRAMMAR: &str = "/other";

/// For each byte of a text as the engine has it, and for its end, the offset in the text as it was typed.
#[derive(Debug)]
pub(crate) struct PageOffsets {
    file: String,
    offsets: Vec<u32>,
}

impl PageOffsets {
    /// Makes the offsets of an input that the engine takes as it is.
    pub(crate) fn of_input(typed: &str) -> Self {
        Self::new(INPUT, typed, |piece| Cow::Borrowed(piece))
    }

    /// Makes the offsets of an input that the engine takes with its accents composed.
    pub(crate) fn of_composed(typed: &str) -> Self {
        Self::new(INPUT, typed, compose_accents)
    }

    /// Makes the offsets of a grammar. The engine reads it without a byte-order mark, with one byte for each
    /// line end, and with its accents composed.
    pub(crate) fn of_grammar(file: &str, typed: &str) -> Self {
        let without_mark = typed.trim_start_matches('\u{FEFF}');
        let mark_length = utf16_length(&typed[..typed.len() - without_mark.len()]);
        let mut this = Self::new(file, without_mark, |piece| {
            compose_accents(if piece.starts_with("\r\n") { &piece[1..] } else { piece })
        });
        for offset in &mut this.offsets {
            *offset += mark_length;
        }
        this
    }

    /// Goes through the text piece by piece, where `tidy` says what the engine makes of a piece. Each piece
    /// begins at its exact offset. Within one that has become shorter, a place is a little early.
    fn new(file: &str, typed: &str, tidy: impl Fn(&str) -> Cow<'_, str>) -> Self {
        let mut offsets = Vec::with_capacity(typed.len() + 1);
        let mut piece_start = 0;
        let mut rest = typed;
        while !rest.is_empty() {
            let piece = first_piece(rest);
            let mut offset = piece_start;
            for character in tidy(piece).chars() {
                offsets.extend(std::iter::repeat_n(offset, character.len_utf8()));
                offset += character.len_utf16() as u32;
            }
            piece_start += utf16_length(piece);
            rest = &rest[piece.len()..];
        }
        offsets.push(piece_start);
        Self { file: file.to_owned(), offsets }
    }

    pub(crate) fn file(&self) -> &str {
        &self.file
    }

    pub(crate) fn offset(&self, byte: usize) -> u32 {
        self.offsets[byte.min(self.offsets.len() - 1)]
    }

    pub(crate) fn place(&self, location: &Location) -> Place {
        let span = location.span();
        Place {
            file: self.file.clone(),
            start: self.offset(span.start),
            end: self.offset(span.end),
            line: location.line(),
            column: location.column(),
        }
    }
}

/// Returns the first character or `\r\n` of a text that is not empty, and all up to the next ASCII character.
/// That one joins nothing before it, so a piece is tidied alike on its own and within the text.
fn first_piece(text: &str) -> &str {
    let head = if text.starts_with("\r\n") { 2 } else { 1 };
    let tail = text.as_bytes()[head..].iter().take_while(|byte| !byte.is_ascii()).count();
    &text[..head + tail]
}

fn utf16_length(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

#[cfg(test)]
mod tests {
    use super::PageOffsets;

    #[test]
    fn bytes_become_the_offsets_of_the_typed_text() {
        let cases = [
            ("ab", 1, 1),
            ("ε→x", 5, 2),
            ("😀x", 4, 2),
            ("\u{FEFF}x", 0, 1),
            // The engine has `é` as one character of two bytes, and the page as two characters.
            ("e\u{301}\nx", 3, 3),
            ("e\u{301}x", 2, 2),
            ("a\r\nb\r\nc", 4, 6),
            ("a\r\nb", 1, 1),
            ("a\rb", 2, 2),
            ("ab", 9, 2),
        ];
        for (typed, byte, expected) in cases {
            assert_eq!(PageOffsets::of_grammar("", typed).offset(byte), expected, "{typed:?}");
        }
    }
}
