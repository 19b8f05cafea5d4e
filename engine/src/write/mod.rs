//! Writing grammars, in every format that gramlab reads.

mod antlr;
mod bison;
mod characters;
mod dialect;
mod draft;
mod jflap;
mod json;
mod lark;
pub(crate) mod latex;
mod names;
mod text;

use std::fmt;

use crate::base::{Diagnostic, Error, Result};
use crate::grammar::Grammar;
use crate::read::Format;

/// A grammar in some [`Format`], or as a Rust module. It displays as the file's content.
#[derive(Clone, Debug)]
pub struct Written {
    text: String,
    warnings: Vec<Diagnostic>,
}

impl Written {
    pub(crate) fn new(text: String, warnings: Vec<Diagnostic>) -> Self {
        Self { text, warnings }
    }

    /// What the format could not express.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Grammar {
    /// Writes the grammar in a format.
    ///
    /// # Errors
    ///
    /// If the format cannot hold the grammar at all. What it merely loses is named in a warning.
    pub fn write(&self, format: Format) -> Result<Written> {
        let whole = |text| Written { text, warnings: Vec::new() };
        Ok(match format {
            Format::Text => whole(self.to_string()),
            Format::Json => {
                whole(serde_json::to_string(self).map_err(|error| Error::invalid(error.to_string()))? + "\n")
            }
            Format::Bison => bison::write(self),
            Format::Abnf => characters::abnf(self),
            Format::Ebnf => characters::ebnf(self),
            Format::Antlr => antlr::write(self)?,
            Format::Lark => lark::write(self)?,
            Format::Jflap => jflap::write(self)?,
            Format::Latex => latex::write(self),
        })
    }
}
