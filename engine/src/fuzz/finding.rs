//! One failed trial, and the report on it.

use std::fmt;

use serde::Serialize;

use crate::base::prose::{abridged, controls_display, counted, visible};
use crate::base::{Diagnostic, Error};
use crate::equivalence::SentenceDifference;
use crate::grammar::Grammar;

/// A report shows at most this many lines of what a subject printed.
const MAX_LINES: usize = 30;
/// A report shows at most this many characters of one line.
const MAX_COLUMNS: usize = 200;

/// The ways in which a trial can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// A transformation changed the language.
    Language,
    /// The result of a transformation lacks a promised form.
    Form,
    /// What a transformation printed is no grammar.
    Unreadable,
    /// A parser accepted a text that is not in the language.
    Accepts,
    /// A parser rejected a text that is in the language.
    Rejects,
    /// The subject failed without an answer.
    Crash,
    /// The subject took too long.
    Timeout,
}

impl FindingKind {
    /// Returns the name of this kind in JSON, such as `language`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Language => "language",
            Self::Form => "form",
            Self::Unreadable => "unreadable",
            Self::Accepts => "accepts",
            Self::Rejects => "rejects",
            Self::Crash => "crash",
            Self::Timeout => "timeout",
        }
    }
}

/// An input on which a subject fails, and how it fails. It displays as a report.
#[derive(Clone, Debug)]
pub struct Finding {
    kind: FindingKind,
    input: String,
    /// What is wrong, in one line.
    message: String,
    /// The input as a grammar, if the subject is a transformation.
    pub(super) grammar: Option<Grammar>,
    pub(super) output: Option<Grammar>,
    /// What a transformation printed, if that is no grammar.
    pub(super) printed: Option<String>,
    pub(super) difference: Option<SentenceDifference>,
    /// What explains the failure: the subject's error output, or a message of gramlab's.
    pub(super) log: String,
}

/// The fields of a finding in the JSON of a verdict.
#[derive(Serialize)]
pub(super) struct FindingJson<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    grammar: Option<&'a Grammar>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sentence: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    r#in: Option<&'static str>,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<&'a Grammar>,
    #[serde(skip_serializing_if = "Option::is_none")]
    printed: Option<String>,
    message: &'a str,
    #[serde(skip_serializing_if = "String::is_empty")]
    log: String,
}

impl Finding {
    pub(super) fn new(kind: FindingKind, input: &str, message: impl Into<String>) -> Self {
        Self {
            kind,
            input: input.to_owned(),
            message: message.into(),
            grammar: None,
            output: None,
            printed: None,
            difference: None,
            log: String::new(),
        }
    }

    /// Returns the way in which the subject fails.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// Says what is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns the input: the text that a parser was given, or a transformation's grammar in writing.
    pub fn text(&self) -> &str {
        &self.input
    }

    /// Returns the grammar that a transformation was given.
    pub fn grammar(&self) -> Option<&Grammar> {
        self.grammar.as_ref()
    }

    /// Returns the grammar that a transformation made of it, if it made one.
    pub fn output(&self) -> Option<&Grammar> {
        self.output.as_ref()
    }

    /// Returns the terminals of a sentence that a transformation has lost or added.
    pub fn sentence(&self) -> Option<&[String]> {
        self.difference.as_ref().map(|difference| &difference.sentence[..])
    }

    /// Returns whether the [`sentence`](Self::sentence) was lost, so that only the input derives it.
    pub fn is_sentence_lost(&self) -> bool {
        self.difference.as_ref().is_some_and(|difference| difference.in_left)
    }

    /// Gives the place and the cause of the error that gramlab has found in a text.
    pub(super) fn explain(&mut self, error: &Error) {
        let first = error.diagnostics().iter().find(|diagnostic| diagnostic.is_error());
        self.log = match first.and_then(Diagnostic::location) {
            Some(place) => format!("line {}, column {}: {}", place.line(), place.column(), error.message()),
            None => error.message().to_owned(),
        };
    }

    pub(super) fn json(&self) -> FindingJson<'_> {
        let side_of = |difference: &SentenceDifference| if difference.in_left { "input" } else { "output" };
        FindingJson {
            kind: self.kind.name(),
            grammar: self.grammar(),
            sentence: self.sentence(),
            r#in: self.difference.as_ref().map(side_of),
            text: &self.input,
            output: self.output(),
            printed: self.printed.as_deref().map(first_lines),
            message: &self.message,
            log: last_lines(&self.log),
        }
    }

    fn log_heading(&self) -> &'static str {
        match self.kind {
            FindingKind::Crash | FindingKind::Timeout => "Its error output",
            FindingKind::Language | FindingKind::Form => "Reading that output gave warnings",
            FindingKind::Unreadable | FindingKind::Accepts | FindingKind::Rejects => "Why",
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}", visible(&self.message))?;
        match &self.grammar {
            Some(grammar) => section(f, "Input", &grammar.to_string())?,
            None if shows_as_it_is(&self.input) => section(f, "Input", &abridged(&self.input, MAX_COLUMNS))?,
            None => section(f, "Input, as a string", &abridged(&format!("{:?}", self.input), MAX_COLUMNS))?,
        }
        if let Some(output) = &self.output {
            section(f, "Output", &first_lines(&output.to_string()))?;
        }
        if let Some(printed) = &self.printed {
            section(f, "Output", &first_lines(printed))?;
        }
        section(f, self.log_heading(), &last_lines(&self.log))
    }
}

/// Whether a reader would see every character of a text, and see that there is one.
fn shows_as_it_is(text: &str) -> bool {
    let is_hidden = |c: char| controls_display(c) || (c.is_whitespace() && c != ' ');
    !text.is_empty() && text.trim() == text && !text.contains(is_hidden)
}

/// Writes indented lines under a heading, unless there are none.
fn section(f: &mut fmt::Formatter, heading: &str, body: &str) -> fmt::Result {
    if body.trim().is_empty() {
        return Ok(());
    }
    writeln!(f, "\n{heading}:")?;
    for line in body.lines() {
        writeln!(f, "{}", format!("  {}", visible(&line.replace('\t', "    "))).trim_end())?;
    }
    Ok(())
}

/// The beginning of a text that may be huge.
fn first_lines(text: &str) -> String {
    let mut lines: Vec<String> =
        text.lines().take(MAX_LINES).map(|line| abridged(line, MAX_COLUMNS)).collect();
    let hidden = text.lines().count() - lines.len();
    if hidden > 0 {
        lines.push(format!("… and {}", counted(hidden, "more line")));
    }
    lines.join("\n")
}

/// The end of a text that may be huge. That is where a traceback names the cause.
fn last_lines(text: &str) -> String {
    let hidden = text.lines().count().saturating_sub(MAX_LINES);
    let mut lines: Vec<String> = text.lines().skip(hidden).map(|line| abridged(line, MAX_COLUMNS)).collect();
    if hidden > 0 {
        lines.insert(0, format!("… {}", counted(hidden, "earlier line")));
    }
    lines.join("\n")
}
