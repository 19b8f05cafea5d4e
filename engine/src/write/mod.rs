//! Writes grammars, in every format that gramlab reads.
//!
//! The law of all writers: unless there is a warning, the file reads back as a grammar that gives every
//! text the same number of trees.
//!
//! - [`explicit`] comes first, and declares what the lexer knows only implicitly. It asks [`rivals`].
//! - [`text`] and [`json`] can express everything.
//! - The other writers fill a [`draft`], which spells the symbols with legal [`names`] and with the
//!   operators of a [`dialect`], and collects the warnings.
//!
//! A [`grid`] is no grammar but a table for a handout. It shares the escaping of [`latex`] and [`markdown`].

mod antlr;
mod bison;
mod characters;
mod dialect;
mod draft;
mod explicit;
mod gbnf;
mod grid;
mod jflap;
mod json;
mod lark;
pub(crate) mod latex;
pub(crate) mod markdown;
mod names;
mod nearley;
mod python;
mod rivals;
mod text;
mod written;

use explicit::{Mentions, with_explicit_lexicon};
pub use grid::Grid;
pub use written::Written;

use crate::base::{Diagnostic, Error, Result};
use crate::grammar::Grammar;
use crate::read::Format;

impl Grammar {
    /// Writes the grammar in a format.
    ///
    /// If the result has no [warnings](Written::warnings), it reads back as a grammar that accepts the
    /// same texts, each with the same number of trees. A Lark grammar is taken as its contextual lexer reads it:
    /// only JSON keeps the second try with the dynamic one.
    ///
    /// # Errors
    ///
    /// Fails if the format cannot hold the grammar at all, as JFLAP cannot hold 27 variables.
    pub fn write(&self, format: Format) -> Result<Written> {
        let foreign = |mentions| with_explicit_lexicon(self, mentions);
        let mut written = match format {
            Format::Text => Written::new(self.to_string(), Vec::new()),
            Format::Json => {
                let json = serde_json::to_string(self).map_err(|error| Error::invalid(error.to_string()))?;
                Written::new(json + "\n", Vec::new())
            }
            Format::Bison => bison::write(&foreign(Mentions::WithPrecedence)),
            Format::Abnf => characters::abnf(&foreign(Mentions::WithoutPrecedence)),
            Format::Ebnf => characters::ebnf(&foreign(Mentions::WithoutPrecedence)),
            Format::Antlr => antlr::write(&foreign(Mentions::WithoutPrecedence))?,
            Format::Lark => lark::write(&foreign(Mentions::WithoutPrecedence))?,
            Format::Gbnf => gbnf::write(&foreign(Mentions::WithoutPrecedence)),
            Format::Nearley => nearley::write(&foreign(Mentions::WithoutPrecedence)),
            Format::Jflap => jflap::write(&foreign(Mentions::WithoutPrecedence))?,
            Format::Latex => latex::write(self),
        };
        if self.has_probabilities() && !matches!(format, Format::Text | Format::Json) {
            let warning = Diagnostic::warning("the probabilities are left out");
            written.warn(warning.with_help("only the text and JSON formats keep them"));
        }
        Ok(written)
    }
}
