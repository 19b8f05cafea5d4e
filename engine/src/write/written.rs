//! The result of a writer.

use std::fmt;

use crate::base::Diagnostic;

/// A grammar in some [`Format`](crate::Format), or as a Rust module. It displays as the file's content.
#[derive(Clone, Debug)]
pub struct Written {
    text: String,
    warnings: Vec<Diagnostic>,
}

impl Written {
    pub(crate) fn new(text: String, warnings: Vec<Diagnostic>) -> Self {
        Self { text, warnings }
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// Returns a warning for each thing that the format could not express.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}
