//! An input as Python has it: a string, or a list of the names of terminals.
//!
//! The engine counts bytes, and Python counts items: characters or names. An input knows the byte at which each
//! item begins, and the index for a byte is the number of items that begin before it. A list is joined with
//! spaces, so `["to", "be"]` has items at the bytes 0 and 3, and the bytes `3..5` become the indices `1..2`.

use std::ops::Range;

use gramlab::{Error, Forest, Parser};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::failure::{FailureData, Outcome, string_literal};

#[derive(Debug)]
pub(crate) struct IndexedInput {
    text: String,
    items: InputItems,
}

#[derive(Debug)]
enum InputItems {
    /// The text is ASCII, so each byte is an item.
    Bytes,
    /// The byte at which each character begins.
    Characters(Vec<usize>),
    /// The bytes of each name.
    Names(Vec<Range<usize>>),
}

impl IndexedInput {
    pub(crate) fn new(input: &Bound<'_, PyAny>) -> PyResult<Self> {
        if input.is_instance_of::<PyString>() {
            return Ok(Self::of_text(input.extract()?));
        }
        let names: Vec<String> = input.extract()?;
        let mut spans = Vec::new();
        let mut start = 0;
        for name in &names {
            spans.push(start..start + name.len());
            start += name.len() + " ".len();
        }
        Ok(Self { text: names.join(" "), items: InputItems::Names(spans) })
    }

    pub(crate) fn of_text(text: String) -> Self {
        let items = if text.is_ascii() {
            InputItems::Bytes
        } else {
            InputItems::Characters(text.char_indices().map(|(start, _)| start).collect())
        };
        Self { text, items }
    }

    /// Returns Python's index for a byte of the text.
    pub(crate) fn index(&self, byte: usize) -> usize {
        match &self.items {
            InputItems::Bytes => byte,
            InputItems::Characters(starts) => starts.partition_point(|&start| start < byte),
            InputItems::Names(spans) => spans.partition_point(|span| span.start < byte),
        }
    }

    pub(crate) fn parse(&self, parser: &Parser) -> Outcome<Forest> {
        let forest = match &self.items {
            InputItems::Names(spans) => {
                let mut tokens = Vec::new();
                for span in spans {
                    let terminal = parser.terminal(&self.text[span.clone()]);
                    tokens.push((terminal.map_err(|error| self.unknown_name(span, &error))?, span.clone()));
                }
                parser.parse_tokens(&self.text, tokens)
            }
            _ => parser.parse(&self.text),
        };
        forest.map_err(|error| Box::new(self.locate(&error)))
    }

    /// Describes an error, with the index at which it rejects this input.
    pub(crate) fn locate(&self, error: &Error) -> FailureData {
        let position = error.rejection().map(|rejection| self.index(rejection.location().span().start));
        FailureData { position, ..FailureData::of(error) }
    }

    /// Describes a name that is no terminal. For a list, that is a rejection like any other.
    fn unknown_name(&self, span: &Range<usize>, error: &Error) -> Box<FailureData> {
        let position = self.index(span.start);
        let name = string_literal(&self.text[span.clone()]);
        Box::new(FailureData {
            class_name: "ParseError",
            report: format!("{}\n --> input[{position}], which is {name}", error.message()),
            file: Some("input".to_owned()),
            line: Some(1),
            column: Some(self.text[..span.start].chars().count() + 1),
            position: Some(position),
            ..FailureData::of(error)
        })
    }
}
