//! What the editor shows: marks, messages and the grammar as it was understood.

use std::collections::BTreeMap;

use gramlab::internals::{self, MarkKind};
use gramlab::{Format, Grammar, LexerKind, Result};
use serde::Serialize;

use crate::common::ListedExample;
use crate::message::Message;
use crate::sources::Sources;

#[derive(Serialize)]
pub(super) struct Catalogue {
    examples: Vec<ListedExample>,
    formats: Vec<&'static str>,
    lexers: Vec<&'static str>,
}

pub(super) fn catalogue() -> Catalogue {
    Catalogue {
        examples: ListedExample::all(),
        formats: Format::ALL.iter().map(|format| format.name()).collect(),
        lexers: LexerKind::ALL.iter().map(|kind| kind.name()).collect(),
    }
}

#[derive(Serialize)]
pub(super) struct DecodedFile {
    text: String,
    warning: Option<String>,
}

pub(super) fn decode(name: &str, bytes: &[u8]) -> DecodedFile {
    let warning = gramlab::encoding_warning(bytes, name, 1);
    DecodedFile {
        text: gramlab::decode(bytes).into_owned(),
        warning: warning.map(|warning| warning.message().to_owned()),
    }
}

#[derive(Serialize)]
pub(super) struct Reading<'a> {
    /// The marks of each file, by its name.
    marks: BTreeMap<&'a str, Vec<EditorMark>>,
    messages: Vec<Message>,
    /// There is none if the grammar has errors.
    summary: Option<GrammarSummary>,
}

#[derive(Serialize)]
struct EditorMark {
    start: u32,
    end: u32,
    kind: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct GrammarSummary {
    read_as: String,
    start: String,
    variables: Vec<String>,
}

pub(super) fn reading<'a>(sources: &'a Sources) -> Reading<'a> {
    let mut found = Vec::new();
    let result = internals::read_with_marks(&sources.read_options(), sources.text(), &mut found);

    let mut marks: BTreeMap<&str, Vec<EditorMark>> = BTreeMap::new();
    for mark in found {
        let span = mark.location.span();
        if let Some(offsets) = sources.offsets_for(&mark.location)
            && !span.is_empty()
        {
            let start = offsets.offset(span.start);
            let end = offsets.offset(span.end);
            let kind = class_of(mark.kind);
            marks.entry(offsets.file()).or_default().push(EditorMark { start, end, kind });
        }
    }
    match result {
        Ok(grammar) => {
            let summary = GrammarSummary {
                read_as: grammar.read_as().to_owned(),
                start: grammar.start().to_owned(),
                variables: internals::named_variables(&grammar).into_iter().map(str::to_owned).collect(),
            };
            Reading { marks, messages: sources.messages(grammar.warnings()), summary: Some(summary) }
        }
        Err(error) => Reading { marks, messages: sources.failure(&error), summary: None },
    }
}

/// Returns the name that `editor.css` has for a kind of mark.
fn class_of(kind: MarkKind) -> &'static str {
    match kind {
        MarkKind::Definition => "definition",
        MarkKind::Variable => "variable",
        MarkKind::Terminal => "terminal",
        MarkKind::Token => "token",
        MarkKind::Declaration => "declaration",
        MarkKind::RightSide => "right-side",
    }
}

#[derive(Serialize)]
pub(super) struct LateWarnings {
    messages: Vec<Message>,
}

/// Returns what the command says when it builds a parser, and when it gives a verdict.
pub(super) fn warnings(grammar: &Grammar, sources: &Sources) -> Result<LateWarnings> {
    let mut messages = sources.messages(sources.parser_options().build(grammar)?.warnings());
    messages.extend(sources.messages(&grammar.lexer_warning(&sources.budget)?));
    Ok(LateWarnings { messages })
}

#[derive(Serialize)]
pub(super) struct Understood {
    text: String,
}

pub(super) fn understood(grammar: &Grammar) -> Understood {
    Understood { text: grammar.to_string() }
}
