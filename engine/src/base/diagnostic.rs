//! A message with its place, its cause and the way out.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Location;
use super::prose::abridged;

/// An error or a warning. It displays the way rustc's do; the alternate form, `{:#}`, has colours.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_error: bool,
    message: String,
    pub(super) location: Option<Location>,
    label: String,
    help: Vec<String>,
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self {
            is_error: true,
            message: message.into(),
            location: None,
            label: String::new(),
            help: Vec::new(),
        }
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(message) }
    }

    pub(crate) fn at(self, location: impl Into<Option<Location>>) -> Self {
        Self { location: location.into(), ..self }
    }

    /// Sets the words beside the underlined place.
    pub(crate) fn label(&mut self, label: impl Into<String>) -> &mut Self {
        self.label = label.into();
        self
    }

    /// Adds a way out.
    pub(crate) fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help.push(help.into());
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help(help);
        self
    }

    /// Whether it is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What else it says: the words beside the place, and the ways out.
    pub fn hints(&self) -> impl Iterator<Item = &str> {
        Some(&self.label).filter(|label| !label.is_empty()).into_iter().chain(&self.help).map(String::as_str)
    }

    /// Where it is wrong, if that is one place.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        if let Some(location) = &self.location {
            // All that precedes the place must stay, since the column is counted from it.
            let [before, inside, after] = location.in_line();
            let (inside, after) = (abridged(inside, 80), after.chars().take(200).collect::<String>());
            let mut mark = AnnotationKind::Primary.span(before.len()..before.len() + inside.len());
            if !self.label.is_empty() {
                mark = mark.label(&self.label);
            }
            let snippet = Snippet::source(format!("{before}{inside}{after}\n")).line_start(location.line());
            group = group.element(snippet.path(location.file()).annotation(mark));
        }
        group = group.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        let renderer = if f.alternate() { Renderer::styled() } else { Renderer::plain() };
        f.write_str(&renderer.render(&[group]))
    }
}

impl Serialize for Diagnostic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("level", if self.is_error { "error" } else { "warning" })?;
        map.serialize_entry("message", &self.message)?;
        if let Some(location) = &self.location {
            location.add_to(&mut map)?;
            map.serialize_entry("length", &location.in_line()[1].chars().count())?;
        }
        map.serialize_entry("help", &self.hints().collect::<Vec<_>>())?;
        map.end()
    }
}
