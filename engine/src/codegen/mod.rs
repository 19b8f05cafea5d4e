//! The parser generator: from a grammar to a Rust module with a typed syntax tree.
//!
//! The generated module holds a finished parser as static data, which the library runs. [`embed`] writes the
//! grammar as JSON, [`data`] the parser that is made from that, [`plan`] decides the types, [`naming`] chooses words for
//! them, [`identifier`] makes those valid in Rust, and [`emit`] writes the module's text. [`options`] runs
//! these steps, and [`script`] does so for a build script. [`typed`] is all that the generated code needs besides the parser.
//!
//! Programs are written against the generated names and types, so those never change for a given grammar.

#[cfg(feature = "build")]
mod data;
#[cfg(feature = "build")]
mod embed;
#[cfg(feature = "build")]
mod emit;
#[cfg(feature = "build")]
mod identifier;
#[cfg(feature = "build")]
mod naming;
#[cfg(feature = "build")]
mod options;
#[cfg(feature = "build")]
mod plan;
#[cfg(feature = "build")]
mod script;
pub mod typed;

#[cfg(feature = "build")]
pub use options::{AmbiguityCheck, BuildOptions};
#[cfg(feature = "build")]
pub use script::build_parser;

use crate::base::{Budget, Result};
use crate::grammar::Grammar;
#[cfg(feature = "build")]
use crate::write::Written;

#[cfg(feature = "build")]
impl Grammar {
    /// Writes a Rust module that parses this grammar into a typed syntax tree. [`typed`] describes
    /// the module, and [`build_parser`] writes it from a build script. [`BuildOptions::to_rust`] also looks for
    /// ambiguity.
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
    /// Fails if preparing the grammar passes a limit of the budget, or if its repetitions nest too deeply
    /// for a Rust type.
    pub fn to_rust(&self, budget: &Budget) -> Result<Written> {
        BuildOptions::new().ambiguity(AmbiguityCheck::Skip).to_rust(self, budget)
    }
}
