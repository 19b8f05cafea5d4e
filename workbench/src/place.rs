//! Places as the page counts them.
//!
//! The engine counts bytes, in a text whose accents it may have composed. The page counts UTF-16 units, in the
//! text as it was typed.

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

/// These two texts are no files. No file's name has a slash.
pub(crate) const INPUT: &str = "/input";
pub(crate) const SECOND_GRAMMAR: &str = "/other";

/// For each byte of a text as the engine has it, and for its end, the offset in the text as it was typed.
#[derive(Debug)]
pub(crate) struct PageOffsets {
    file: String,
    offsets: Vec<u32>,
}

impl PageOffsets {
    /// For a text that the engine takes as it is.
    pub(crate) fn of_input(text: &str) -> Self {
        let mut offsets = Vec::with_capacity(text.len() + 1);
        push_offsets(&mut offsets, text, 0);
        offsets.push(utf16_length(text));
        Self { file: INPUT.to_owned(), offsets }
    }

    /// For a grammar, which the engine tidies. In a line whose accents are composed, a place after them is a
    /// little early, but each line begins right.
    pub(crate) fn of_grammar(file: &str, typed: &str) -> Self {
        let without_mark = typed.trim_start_matches('\u{FEFF}');
        let mut line_start = utf16_length(typed) - utf16_length(without_mark);
        let mut offsets = Vec::with_capacity(typed.len() + 1);
        for line in without_mark.split_inclusive('\n') {
            push_offsets(&mut offsets, &compose_accents(line), line_start);
            line_start += utf16_length(line);
        }
        offsets.push(line_start);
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

fn push_offsets(offsets: &mut Vec<u32>, text: &str, mut offset: u32) {
    for c in text.chars() {
        offsets.extend(std::iter::repeat_n(offset, c.len_utf8()));
        offset += c.len_utf16() as u32;
    }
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
            ("ab", 9, 2),
        ];
        for (typed, byte, expected) in cases {
            assert_eq!(PageOffsets::of_grammar("", typed).offset(byte), expected, "{typed:?}");
        }
    }
}
