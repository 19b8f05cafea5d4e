//! The parser generator: from a grammar to a Rust module with a typed syntax tree.
//!
//! The generated module holds a finished parser as static data, which the library runs.
//!
//! | File | Job |
//! |---|---|
//! | `options`, `script` | run the steps below, for any caller and for a build script |
//! | `embed` | writes the grammar as JSON |
//! | `plan`, `naming`, `identifier` | decide the types, choose words for them, and make those valid in Rust |
//! | `data` | works out the parser of that JSON, and writes it as numbers |
//! | `emit` | writes the text of the module |
//! | `typed` | all that the generated code calls besides the parser |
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
