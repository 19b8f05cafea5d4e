//! Files, and places in them.
//!
//! A [`Span`] is three numbers, which a grammar keeps for each of its rules. A [`Location`] also holds
//! the file's text, so that a message can quote it long after the grammar is gone.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Finding a column reads at most two blocks of this many bytes, so a long line may have many errors.
const BLOCK_BYTES: usize = 2048;

/// The decoded text of a grammar or an input, with the name that messages give it.
#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: Arc<str>,
    /// The number of the text's first line, which is 1 unless the text is part of a longer stream.
    first_line: usize,
    /// The offset of each line. It is worked out only when a message needs it.
    line_starts: OnceLock<Vec<usize>>,
    /// The number of characters before each block. It is worked out only for a place far along its line.
    chars_before_blocks: OnceLock<Vec<usize>>,
}

/// One line of a [`Source`].
struct SourceLine {
    number: usize,
    /// Its bytes, without the line ending.
    extent: Range<usize>,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, text: impl Into<Arc<str>>) -> Arc<Self> {
        Self::excerpt(name, text, 1)
    }

    /// Makes a source for the part of a file that begins at the line with this number.
    pub(crate) fn excerpt(
        name: impl Into<String>,
        text: impl Into<Arc<str>>,
        first_line: usize,
    ) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.into(),
            first_line,
            line_starts: OnceLock::new(),
            chars_before_blocks: OnceLock::new(),
        })
    }

    /// Finds the line that holds the byte at `offset`.
    fn line_at(&self, offset: usize) -> SourceLine {
        let starts = self.line_starts.get_or_init(|| line_starts(&self.text));
        let index = starts.partition_point(|&start| start <= offset) - 1;
        let start = starts[index];
        let next_start = starts.get(index + 1).copied().unwrap_or(self.text.len());
        let length = self.text[start..next_start].trim_end_matches(['\r', '\n']).len();
        SourceLine { number: self.first_line.saturating_add(index), extent: start..start + length }
    }

    /// Returns the number of characters in a range of bytes.
    fn chars_in(&self, range: Range<usize>) -> usize {
        let bytes = self.text.as_bytes();
        if range.len() <= BLOCK_BYTES {
            return count_chars(&bytes[range]);
        }
        let before_blocks = self.chars_before_blocks.get_or_init(|| {
            let mut totals = vec![0];
            for block in bytes.chunks(BLOCK_BYTES) {
                totals.push(totals[totals.len() - 1] + count_chars(block));
            }
            totals
        });
        let before = |offset: usize| {
            let block = offset / BLOCK_BYTES;
            before_blocks[block] + count_chars(&bytes[block * BLOCK_BYTES..offset])
        };
        before(range.end) - before(range.start)
    }

    /// Moves an offset back until it is inside the text and between two characters.
    fn char_boundary_before(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        offset
    }
}

/// Counts the bytes of UTF-8 that begin a character. All others have the form `10xxxxxx`.
fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte >> 6 != 0b10).count()
}

/// Lists the offsets at which lines begin. A line ends in LF, CRLF or CR.
fn line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let mut starts = vec![0];
    for (offset, &byte) in bytes.iter().enumerate() {
        let is_lone_cr = byte == b'\r' && bytes.get(offset + 1) != Some(&b'\n');
        if byte == b'\n' || is_lone_cr {
            starts.push(offset + 1);
        }
    }
    starts
}

/// A stretch of one of a grammar's files, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    /// The file's index in the grammar's [`Sources`].
    pub(crate) file: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: u32, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// Extends this span to the end of a later one. A span of another file changes nothing.
    pub(crate) fn to(self, last: Self) -> Self {
        if self.file == last.file { Self { end: self.end.max(last.end), ..self } } else { self }
    }
}

/// The files of a grammar: the main one, then those that it imports.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    files: Vec<Arc<Source>>,
}

impl Sources {
    /// Adds a file, and returns the index by which spans refer to it.
    pub(crate) fn add(&mut self, source: Arc<Source>) -> u32 {
        let index = self.files.len() as u32;
        self.files.push(source);
        index
    }

    pub(crate) fn get(&self, file: u32) -> &Arc<Source> {
        &self.files[file as usize]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Source> {
        self.files.iter().map(Arc::as_ref)
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        Location::new(Arc::clone(self.get(span.file)), span.start as usize..span.end as usize)
    }
}

/// A place in a grammar or an input. It displays as `FILE:LINE:COLUMN`.
#[derive(Clone)]
pub struct Location {
    source: Arc<Source>,
    range: Range<usize>,
}

/// A line of a file, divided at the two ends of a [`Location`].
pub(super) struct LineParts<'a> {
    pub(super) before: &'a str,
    pub(super) inside: &'a str,
    pub(super) after: &'a str,
}

impl Location {
    /// Makes a location of any range: one that leaves the text or divides a character is moved back.
    pub(crate) fn new(source: Arc<Source>, range: Range<usize>) -> Self {
        let start = source.char_boundary_before(range.start);
        let end = source.char_boundary_before(range.end).max(start);
        Self { source, range: start..end }
    }

    /// Returns the name of the file.
    pub fn file(&self) -> &str {
        &self.source.name
    }

    /// Returns the line on which the place begins, counted from 1.
    pub fn line(&self) -> usize {
        self.source.line_at(self.range.start).number
    }

    /// Returns the column at which the place begins, in characters and counted from 1.
    pub fn column(&self) -> usize {
        let line_start = self.source.line_at(self.range.start).extent.start;
        self.source.chars_in(line_start..self.range.start) + 1
    }

    /// Returns the bytes that the place covers in the decoded text.
    pub fn span(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Returns the text that the place covers.
    pub fn text(&self) -> &str {
        &self.source.text[self.span()]
    }

    /// Adds the fields `file`, `line` and `column` to a JSON object.
    #[cfg(feature = "build")]
    pub(crate) fn add_to<M: serde::ser::SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        map.serialize_entry("file", self.file())?;
        map.serialize_entry("line", &self.line())?;
        map.serialize_entry("column", &self.column())
    }

    /// Returns the file of this place under another name.
    pub(crate) fn renamed_source(&self, name: &str) -> Arc<Source> {
        Source::excerpt(name, Arc::clone(&self.source.text), self.source.first_line)
    }

    /// Gives the file another name, in this location only.
    pub(crate) fn rename(&mut self, name: &str) {
        self.source = self.renamed_source(name);
    }

    /// Returns the line on which the place begins. What the place covers of later lines is left out.
    pub(super) fn in_line(&self) -> LineParts<'_> {
        let text = &self.source.text;
        let line = self.source.line_at(self.range.start).extent;
        let start = self.range.start.min(line.end);
        let end = self.range.end.min(line.end);
        LineParts { before: &text[line.start..start], inside: &text[start..end], after: &text[end..line.end] }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line(), self.column())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
