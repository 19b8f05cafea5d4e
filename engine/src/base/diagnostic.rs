//! A message with its place, its cause and the way out.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::prose::{abridged, controls_display, visible};
use super::{Location, Setting};

/// The characters of the underlined text that are shown at most.
const MAX_UNDERLINED: usize = 80;
/// The characters after the underlined text that are shown at most.
const MAX_AFTER: usize = 200;

/// An error or a warning, with its place and its help.
///
/// It displays the way rustc's messages do. The alternate form, `{:#}`, has colours.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    is_error: bool,
    message: String,
    pub(super) location: Option<Location>,
    /// The words beside the underlined place, or nothing.
    pub(crate) label: String,
    help: Vec<HelpLine>,
}

/// One way out.
#[derive(Clone, Debug)]
struct HelpLine {
    text: String,
    suggestion: Option<SuggestedSetting>,
}

/// A setting that a line of help names.
#[derive(Clone, Debug)]
struct SuggestedSetting {
    setting: Setting,
    /// The bytes of the line that hold the setting's name, without the backticks around it.
    name: Range<usize>,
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

    /// Sets the place.
    pub(crate) fn at(self, location: impl Into<Option<Location>>) -> Self {
        Self { location: location.into(), ..self }
    }

    /// Replaces the message, and keeps the place and the help.
    pub(crate) fn reworded(self, message: impl Into<String>) -> Self {
        Self { message: message.into(), ..self }
    }

    /// Sets the words beside the underlined place.
    pub(crate) fn label(&mut self, label: impl Into<String>) -> &mut Self {
        self.label = label.into();
        self
    }

    /// Adds a way out. One that needs a setting is added with [`suggest`](Self::suggest).
    pub(crate) fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help.push(HelpLine { text: help.into(), suggestion: None });
        self
    }

    /// Does what [`help`](Self::help) does, by value.
    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help(help);
        self
    }

    /// Adds a way out that names a setting: the words `before`, the setting in backticks, and the
    /// words `after`. The library never spells a flag, so this is how a message comes to name one.
    ///
    /// ```text
    /// warning.suggest("if it is one name, use ", Setting::Notation(Notation::Spaced), " and add spaces");
    ///
    /// the library:  if it is one name, use `Notation::Spaced` and add spaces
    /// the command:  if it is one name, use `--notation spaced` and add spaces
    /// ```
    ///
    /// Choose words that suit both names. For two settings, add two lines. A new kind of setting
    /// needs a variant of [`Setting`], and its flag in the command's `messages.rs`.
    pub(crate) fn suggest(&mut self, before: &str, setting: Setting, after: &str) -> &mut Self {
        let mut text = format!("{before}`");
        let start = text.len();
        text.push_str(&setting.to_string());
        let name = start..text.len();
        text.push('`');
        text.push_str(after);
        self.help.push(HelpLine { text, suggestion: Some(SuggestedSetting { setting, name }) });
        self
    }

    /// Returns whether it is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// Says what is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Returns all else that it says: first the words beside the place, then each way out.
    pub fn hints(&self) -> impl Iterator<Item = &str> {
        let label = if self.label.is_empty() { None } else { Some(self.label.as_str()) };
        label.into_iter().chain(self.help.iter().map(|line| line.text.as_str()))
    }

    /// Returns the place that it is about, if there is one.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// Returns a copy whose help calls each suggested [`Setting`] what `name` calls it.
    ///
    /// Help names a setting as Rust code does. A program whose users change it in another way, such
    /// as with a flag, puts its own name in. Where `name` returns `None`, the name stays.
    ///
    /// ```
    /// use gramlab::internals::Setting;
    /// use gramlab::{Budget, Limit, ReadOptions};
    ///
    /// let error = ReadOptions::new().budget(Budget::new().max_size(2)).read("S -> aSb | ab").unwrap_err();
    /// let diagnostic = &error.diagnostics()[0];
    /// assert_eq!(diagnostic.hints().last(), Some("`Budget::max_size` raises this limit"));
    ///
    /// let renamed = diagnostic.name_settings(|setting| match setting {
    ///     Setting::Limit(Limit::Size) => Some("MAX_SIZE".to_owned()),
    ///     _ => None,
    /// });
    /// assert_eq!(renamed.hints().last(), Some("`MAX_SIZE` raises this limit"));
    /// ```
    #[must_use]
    #[doc(hidden)]
    pub fn name_settings(&self, mut name: impl FnMut(&Setting) -> Option<String>) -> Self {
        let mut renamed = self.clone();
        for line in &mut renamed.help {
            let Some(suggestion) = &mut line.suggestion else { continue };
            let Some(new_name) = name(&suggestion.setting) else { continue };
            line.text.replace_range(suggestion.name.clone(), &new_name);
            suggestion.name.end = suggestion.name.start + new_name.len();
        }
        renamed
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(visible_lines(&self.message)));
        if let Some(location) = &self.location {
            let (line, underlined) = quoted_line(location);
            let mut mark = AnnotationKind::Primary.span(underlined);
            if !self.label.is_empty() {
                mark = mark.label(visible(&self.label));
            }
            let snippet = Snippet::source(line).line_start(location.line()).path(visible(location.file()));
            group = group.element(snippet.annotation(mark));
        }
        for line in &self.help {
            group = group.element(Level::HELP.message(visible_lines(&line.text)));
        }
        let renderer = if f.alternate() { Renderer::styled() } else { Renderer::plain() };
        f.write_str(&renderer.render(&[group]))
    }
}

/// Escapes what could control a terminal, but keeps the line breaks.
fn visible_lines(text: &str) -> String {
    text.split('\n').map(visible).collect::<Vec<_>>().join("\n")
}

/// Returns the line of source to show for a place, and the bytes of it to underline.
fn quoted_line(location: &Location) -> (String, Range<usize>) {
    let parts = location.in_line();
    // All that precedes the place must stay, since the renderer counts the column from it.
    let mut line: String = parts.before.chars().map(harmless).collect();
    let start = line.len();
    line.extend(abridged(parts.inside, MAX_UNDERLINED).chars().map(harmless));
    let underlined = start..line.len();
    line.extend(parts.after.chars().take(MAX_AFTER).map(harmless));
    line.push('\n');
    (line, underlined)
}

/// Replaces a character that could control a terminal by exactly one other, so that columns stay right.
fn harmless(c: char) -> char {
    // The renderer has a picture of its own for each control character of ASCII.
    if !c.is_ascii() && controls_display(c) { char::REPLACEMENT_CHARACTER } else { c }
}

#[cfg(feature = "build")]
mod json {
    use serde::{Serialize, Serializer};

    use super::Diagnostic;

    #[derive(Serialize)]
    struct DiagnosticJson<'a> {
        level: &'static str,
        message: &'a str,
        #[serde(flatten)]
        place: Option<UnderlineJson<'a>>,
        help: Vec<&'a str>,
    }

    #[derive(Serialize)]
    struct UnderlineJson<'a> {
        file: &'a str,
        line: usize,
        column: usize,
        /// The characters that are underlined.
        length: usize,
    }

    impl Serialize for Diagnostic {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let place = self.location.as_ref().map(|location| UnderlineJson {
                file: location.file(),
                line: location.line(),
                column: location.column(),
                length: location.in_line().inside.chars().count(),
            });
            let level = if self.is_error { "error" } else { "warning" };
            DiagnosticJson { level, message: &self.message, place, help: self.hints().collect() }
                .serialize(serializer)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Source;

    #[test]
    fn a_setting_can_be_named_again_and_again() {
        let mut warning = Diagnostic::warning("doubtful");
        warning.help("plain").suggest("`ε` or ", Setting::Epsilon("\"".to_owned()), " will do");
        let hints = |diagnostic: &Diagnostic| diagnostic.hints().collect::<Vec<_>>().join("; ");
        assert_eq!(hints(&warning), r#"plain; `ε` or `ReadOptions::epsilon("\"")` will do"#);
        assert_eq!(hints(&warning.name_settings(|_| None)), hints(&warning));
        let twice = warning.name_settings(|_| Some("é".to_owned())).name_settings(|_| Some("x".to_owned()));
        assert_eq!(hints(&twice), "plain; `ε` or `x` will do");
    }

    #[test]
    fn no_part_of_a_message_controls_the_terminal() {
        for c in "\u{1b}\u{7}\u{85}\u{9b}\u{61c}\u{200e}\u{200f}\u{2028}\u{2029}\u{202e}\u{2066}".chars() {
            let source = Source::new(format!("file{c}"), format!("a{c}b{c}c{c}"));
            let start = 1 + c.len_utf8();
            let location = Location::new(source, start..start + 1 + c.len_utf8());
            let mut error = Diagnostic::error(format!("message {c}")).at(location);
            error.label(format!("label {c}")).help(format!("help {c}"));
            let shown = error.to_string();
            assert!(!shown.contains(c) && shown.contains(":1:3"), "{c:?}: {shown}");
        }
    }
}
