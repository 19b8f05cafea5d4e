//! What error recovery gives: a tree, and the errors with their mends.

use std::fmt;
use std::sync::Arc;

use crate::base::{Error, Location, Rejection};
use crate::parse::Tree;

/// The tree of an input that may have errors, with those errors. [`Parser::recover`](crate::Parser::recover)
/// makes it, and so does the `recover` of a generated module, where `T` is its `SyntaxTree`.
#[derive(Clone, Debug)]
pub struct Recovered<T = Tree> {
    tree: T,
    errors: Vec<MendedError>,
}

/// An error in an input, and the mend with which parsing went on. It displays as an [`Error`] does.
#[derive(Clone, Debug)]
pub struct MendedError {
    /// A rejection, whose last help names the mend.
    error: Error,
    mend: Mend,
}

/// A change that mends an error: it deletes some text, inserts some terminals, or does both in one place.
///
/// It displays as advice, such as "insert `;` at 3:14".
#[derive(Clone, Debug)]
pub struct Mend {
    pub(super) location: Location,
    pub(super) inserted: Vec<String>,
    pub(super) closer: Option<String>,
    /// What to do, in words and without the place.
    pub(super) advice: String,
}

impl<T> Recovered<T> {
    pub(super) fn new(tree: T, errors: Vec<MendedError>) -> Self {
        Self { tree, errors }
    }

    /// Returns the tree of the mended input.
    pub fn tree(&self) -> &T {
        &self.tree
    }

    /// Returns the errors in the order of the input. There are none if the input is in the language.
    pub fn errors(&self) -> &[MendedError] {
        &self.errors
    }

    /// Returns the tree and the errors by value.
    pub fn into_parts(self) -> (T, Vec<MendedError>) {
        (self.tree, self.errors)
    }

    /// Converts the tree, and keeps the errors.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Recovered<U> {
        Recovered { tree: convert(self.tree), errors: self.errors }
    }

    /// Sets the name of the file in all the errors, as [`Error::in_file`] does in one.
    #[must_use]
    pub fn in_file(mut self, name: &str) -> Self {
        let Some(first) = self.errors.first() else { return self };
        // All places share one source, so that its lines are found only once.
        let source = first.mend.location.renamed_source(name);
        for MendedError { error, mend } in &mut self.errors {
            error.move_to(&source);
            mend.location = Location::new(Arc::clone(&source), mend.location.span());
        }
        self
    }
}

impl MendedError {
    pub(super) fn new(rejection: Error, mend: Mend) -> Self {
        debug_assert!(rejection.rejection().is_some());
        Self { error: rejection.with_help(format!("to mend it, {mend}")), mend }
    }

    /// Returns the error with its messages.
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// Returns where the error was noticed, and what could have come there.
    pub fn rejection(&self) -> &Rejection {
        self.error.rejection().expect("only rejections are mended")
    }

    /// Returns the mend, which may lie some tokens before the place where the error was noticed.
    pub fn mend(&self) -> &Mend {
        &self.mend
    }
}

impl Mend {
    /// Returns the place of the change. It covers the text that is deleted, and is empty if none is.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Returns the text that is deleted. No leaf of the tree has any of it.
    pub fn deleted(&self) -> &str {
        self.location.text()
    }

    /// Returns the names of the terminals that are inserted. The tree has an inserted leaf for each.
    pub fn inserted(&self) -> impl ExactSizeIterator<Item = &str> {
        self.inserted.iter().map(String::as_str)
    }

    /// Returns the missing closer, if the mend closes a string or a comment. The leaf of such a string ends at
    /// the mend, so its text lacks the closer.
    pub fn closer(&self) -> Option<&str> {
        self.closer.as_deref()
    }
}

impl fmt::Display for MendedError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(&self.error, f)
    }
}

impl std::error::Error for MendedError {}

impl fmt::Display for Mend {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} at {}:{}", self.advice, self.location.line(), self.location.column())
    }
}

#[cfg(feature = "build")]
mod json {
    use serde::{Serialize, Serializer};

    use super::{Mend, MendedError, Rejection};

    #[derive(Serialize)]
    struct MendedErrorJson<'a> {
        #[serde(flatten)]
        rejection: &'a Rejection,
        message: &'a str,
        mend: &'a Mend,
    }

    impl Serialize for MendedError {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            MendedErrorJson { rejection: self.rejection(), message: self.error.message(), mend: &self.mend }
                .serialize(serializer)
        }
    }

    #[derive(Serialize)]
    struct MendJson<'a> {
        line: usize,
        column: usize,
        span: [usize; 2],
        delete: &'a str,
        insert: &'a [String],
        #[serde(skip_serializing_if = "Option::is_none")]
        closer: Option<&'a str>,
    }

    impl Serialize for Mend {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let span = self.location.span();
            let json = MendJson {
                line: self.location.line(),
                column: self.location.column(),
                span: [span.start, span.end],
                delete: self.deleted(),
                insert: &self.inserted,
                closer: self.closer(),
            };
            json.serialize(serializer)
        }
    }
}
