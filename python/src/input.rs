//! An input as Python has it: a string, or a list of the names of terminals.
//!
//! The engine counts bytes, and Python counts items: characters or names. An input knows the byte at which each
//! item begins, and the index for a byte is the number of items that begin before it. A list is joined with
//! spaces, so `["to", "be"]` has items at the bytes 0 and 3, and the bytes `3..5` become the indices `1..2`.

use std::ops::Range;

use gramlab::{BestTrees, Error, Forest, Parser, TerminalId};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::failure::{FailureData, Outcome, string_literal};

/// A token, as the engine takes it.
type SpannedTerminal = (TerminalId, Range<usize>);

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

    pub(crate) fn recognize(&self, parser: &Parser) -> Outcome<()> {
        self.located(match self.tokens(parser)? {
            Some(tokens) => parser.recognize_tokens(&self.text, tokens),
            None => parser.recognize(&self.text),
        })
    }

    pub(crate) fn parse(&self, parser: &Parser) -> Outcome<Forest> {
        self.located(match self.tokens(parser)? {
            Some(tokens) => parser.parse_tokens(&self.text, tokens),
            None => parser.parse(&self.text),
        })
    }

    pub(crate) fn best(&self, parser: &Parser, most: usize) -> Outcome<BestTrees> {
        self.located(match self.tokens(parser)? {
            Some(tokens) => parser.best_of_tokens(&self.text, tokens, most),
            None => parser.best(&self.text, most),
        })
    }

    /// Looks up the terminals of a list. A text has none, since it is left to the grammar's lexer.
    fn tokens(&self, parser: &Parser) -> Outcome<Option<Vec<SpannedTerminal>>> {
        let InputItems::Names(spans) = &self.items else { return Ok(None) };
        let mut tokens = Vec::new();
        for span in spans {
            let name = &self.text[span.clone()];
            // The engine also finds a literal by its quoted form. But in a corpus, `'n'` is not the word `n`.
            let is_only_quoted =
                name.starts_with(['\'', '"']) && !parser.grammar().terminals().any(|known| known == name);
            match parser.terminal(name) {
                Ok(terminal) if !is_only_quoted => tokens.push((terminal, span.clone())),
                _ => return Err(self.unknown_name(span)),
            }
        }
        Ok(Some(tokens))
    }

    pub(crate) fn located<T>(&self, result: gramlab::Result<T>) -> Outcome<T> {
        result.map_err(|error| Box::new(self.locate(&error)))
    }

    /// Describes an error, with the index at which it rejects this input.
    pub(crate) fn locate(&self, error: &Error) -> FailureData {
        let position = error.rejection().map(|rejection| self.index(rejection.location().span().start));
        FailureData { position, ..FailureData::of(error) }
    }

    /// Describes a name that is no terminal. For a list, that is a rejection like any other.
    fn unknown_name(&self, span: &Range<usize>) -> Box<FailureData> {
        let position = self.index(span.start);
        let message = format!("the grammar has no terminal {}", string_literal(&self.text[span.clone()]));
        Box::new(FailureData {
            class_name: "ParseError",
            report: format!("{message}\n --> input[{position}]"),
            message,
            file: Some("input".to_owned()),
            line: Some(1),
            column: Some(self.text[..span.start].chars().count() + 1),
            position: Some(position),
            ..FailureData::default()
        })
    }
}
