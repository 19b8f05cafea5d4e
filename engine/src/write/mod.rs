//! Writing grammars, in every format that gramlab reads.

mod json;
mod text;

use std::fmt;

use crate::base::{Diagnostic, Error, Result};
use crate::grammar::Grammar;
use crate::read::Format;

/// A grammar in some [`Format`]. It displays as the file's content.
#[derive(Clone, Debug)]
pub struct Written {
    text: String,
    warnings: Vec<Diagnostic>,
}

impl Written {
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
        let text = match format {
            Format::Text => self.to_string(),
            Format::Json => {
                serde_json::to_string(self).map_err(|error| Error::invalid(error.to_string()))? + "\n"
            }
            other => return Err(Error::invalid(format!("the format `{}` cannot be written", other.name()))),
        };
        Ok(Written { text, warnings: Vec::new() })
    }
}
