//! The parser generator: from a grammar to a Rust module with a typed syntax tree.
//!
//! The module holds the grammar as versioned JSON and parses with the library, so it has no tables
//! of its own. [`plan`] decides the types, [`names`] their identifiers, and [`emit`] writes them.
//! [`typed`] is all that the written code needs besides the parser.

mod embed;
mod emit;
mod names;
mod plan;
mod script;
pub mod typed;

pub use script::build_parser;

use crate::base::{Budget, Result};
use crate::grammar::Grammar;
use crate::parse::ParserOptions;
use crate::write::Written;

impl Grammar {
    /// Writes a Rust module that parses this grammar into a typed syntax tree. [`typed`] describes
    /// it, and [`build_parser`] does the same from a build script.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "list -> '[' list* ']' %name Nested | 'x'".parse()?;
    /// let module = grammar.to_rust(&gramlab::Budget::new())?.to_string();
    /// assert!(module.contains("Nested(typed::Repeat<'t, Typed<'t, List<'t>>>),"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If preparing the grammar passes the budget, or its repetitions nest too deeply for a Rust type.
    pub fn to_rust(&self, budget: &Budget) -> Result<Written> {
        let parser = ParserOptions::new().budget(budget.clone()).build(self)?;
        let json = embed::write(self)?;
        // The types must fit the grammar as the module will read it.
        let types = plan::types(&embed::read(&json)?)?;
        Ok(Written::new(emit::module(&types, &json), parser.warnings().to_vec()))
    }
}
