//! The error type of the whole library.

use std::sync::Arc;
use std::{fmt, io};

use super::{Diagnostic, Limit, Location, Setting, Source};

/// Why something failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A grammar has errors, or a request cannot be honoured.
    Invalid,
    /// A file cannot be read or written. The error's `source` is the [`io::Error`].
    Io,
    /// The input is not in the language. [`Error::rejection`] has the details.
    Rejected,
    /// The input has several trees where one was asked for.
    Ambiguous,
    /// The language has no sentence of the length that was asked for.
    NoSentence,
    /// No rewrite was found that is proven to remove the ambiguity, or that makes the grammar LL(1).
    NoRepair,
    /// A limit of the [`Budget`](crate::Budget) was reached. [`Error::limit`] says which.
    Limit,
    /// The work was stopped through a [`Cancel`](crate::Cancel).
    Cancelled,
    /// Two methods, such as the two backends, gave different answers, which is a bug in gramlab.
    Disagreement,
}

/// A failure, with all its messages.
///
/// It displays them the way rustc does. The alternate form, `{:#}`, has colours.
#[derive(Clone)]
pub struct Error {
    /// In a box, so that a `Result` stays small where nothing fails.
    details: Box<ErrorDetails>,
}

#[derive(Clone)]
struct ErrorDetails {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
    rejection: Option<Rejection>,
    source: Option<Arc<io::Error>>,
    limit: Option<Limit>,
}

/// Where an input went wrong, and what could have come there.
///
/// The place is the first at which the input stops being the beginning of any sentence.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub(crate) location: Location,
    pub(crate) expected: Vec<String>,
    pub(crate) could_end: bool,
    pub(crate) unclosed: Option<Location>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        Self::all(kind, vec![diagnostic])
    }

    /// Makes an error of several messages, of which some may be warnings.
    pub(crate) fn all(kind: ErrorKind, diagnostics: Vec<Diagnostic>) -> Self {
        let details = ErrorDetails { kind, diagnostics, rejection: None, source: None, limit: None };
        Self { details: Box::new(details) }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, Diagnostic::error(message))
    }

    pub(crate) fn io(message: impl Into<String>, source: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, Diagnostic::error(message));
        error.details.source = Some(Arc::new(source));
        error
    }

    /// Makes the error for work that would go past a limit. Its help names the setting that raises the limit.
    #[cold]
    pub(crate) fn past(limit: Limit, message: impl Into<String>) -> Self {
        let mut error = Self::new(ErrorKind::Limit, Diagnostic::error(message));
        error.details.limit = Some(limit);
        error.with_suggestion("", Setting::Limit(limit), " raises this limit")
    }

    /// Makes the error for two methods that contradict each other.
    pub(crate) fn disagreement(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Disagreement, Diagnostic::error(message))
            .with_help("this is a bug in gramlab; please report it with the grammar and the input")
    }

    /// Makes the error for a rejected input.
    pub(crate) fn rejected(rejection: Rejection, diagnostic: Diagnostic) -> Self {
        let mut error = Self::new(ErrorKind::Rejected, diagnostic);
        error.details.rejection = Some(rejection);
        error
    }

    /// Gives the last message a place.
    pub(crate) fn at(mut self, location: impl Into<Option<Location>>) -> Self {
        if let Some(last) = self.details.diagnostics.last_mut() {
            last.location = location.into();
        }
        self
    }

    /// Adds a way out to the last message.
    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        if let Some(last) = self.details.diagnostics.last_mut() {
            last.help(help);
        }
        self
    }

    /// Adds a way out that names a setting to the last message, as [`Diagnostic::suggest`] does.
    pub(crate) fn with_suggestion(mut self, before: &str, setting: Setting, after: &str) -> Self {
        if let Some(last) = self.details.diagnostics.last_mut() {
            last.suggest(before, setting, after);
        }
        self
    }

    /// Sets the name of the file that a rejected or ambiguous input came from.
    ///
    /// A parser sees only text, so its messages call the file `input`. Errors of other kinds stay as they are.
    #[must_use]
    pub fn in_file(mut self, name: &str) -> Self {
        if !matches!(self.kind(), ErrorKind::Rejected | ErrorKind::Ambiguous) {
            return self;
        }
        for location in self.locations() {
            location.rename(name);
        }
        self
    }

    /// Makes all places refer to `source`, which has the text that they are in.
    pub(crate) fn move_to(&mut self, source: &Arc<Source>) {
        for location in self.locations() {
            *location = Location::new(Arc::clone(source), location.span());
        }
    }

    /// Returns the places of the messages and of the rejection.
    fn locations(&mut self) -> Vec<&mut Location> {
        let ErrorDetails { diagnostics, rejection, .. } = &mut *self.details;
        let mut locations: Vec<_> =
            diagnostics.iter_mut().filter_map(|diagnostic| diagnostic.location.as_mut()).collect();
        if let Some(rejection) = rejection {
            locations.push(&mut rejection.location);
            locations.extend(&mut rejection.unclosed);
        }
        locations
    }

    /// Returns the kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// Says what is wrong in one line: the message of the first error, without its place.
    pub fn message(&self) -> &str {
        self.diagnostics().iter().find(|diagnostic| diagnostic.is_error()).map_or("", Diagnostic::message)
    }

    /// Returns every error that was found, and the warnings that were found with them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.details.diagnostics
    }

    /// Returns the limit that was reached, if it is one that a [`Budget`](crate::Budget) can raise.
    pub fn limit(&self) -> Option<Limit> {
        self.details.limit
    }

    /// Returns where the input went wrong, if the failure is a rejected input.
    pub fn rejection(&self) -> Option<&Rejection> {
        self.details.rejection.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics().iter().enumerate() {
            if index > 0 {
                f.write_str("\n\n")?;
            }
            diagnostic.fmt(f)?;
        }
        Ok(())
    }
}

/// Shows the messages too, since that is what `unwrap` and a `main` that returns an error print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}\n{self}", self.kind())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.details.source.as_deref().map(|source| source as _)
    }
}

impl Rejection {
    /// Returns the place in the input.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Returns the names of the terminals that could have come there: closing brackets, then separators, then
    /// the others as the rules mention them.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> {
        self.expected.iter().map(String::as_str)
    }

    /// Returns whether the input could have ended there.
    pub fn could_end(&self) -> bool {
        self.could_end
    }

    /// Returns the opening of the string or comment that is never closed, if one is to blame.
    pub fn unclosed(&self) -> Option<&Location> {
        self.unclosed.as_ref()
    }
}

#[cfg(feature = "build")]
mod json {
    use serde::{Serialize, Serializer};

    use super::Rejection;

    #[derive(Serialize)]
    struct RejectionJson<'a> {
        line: usize,
        column: usize,
        expected: &'a [String],
        could_end: bool,
        found: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        unclosed: Option<OpeningJson>,
    }

    #[derive(Serialize)]
    struct OpeningJson {
        line: usize,
        column: usize,
    }

    impl Serialize for Rejection {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let json = RejectionJson {
                line: self.location.line(),
                column: self.location.column(),
                expected: &self.expected,
                could_end: self.could_end,
                found: self.location.text(),
                unclosed: self
                    .unclosed()
                    .map(|place| OpeningJson { line: place.line(), column: place.column() }),
            };
            json.serialize(serializer)
        }
    }
}
