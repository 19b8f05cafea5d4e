//! Parsing: verdicts, counts and trees, in the user's own rules, from any backend.
//!
//! Each part uses only those above it.
//!
//! | Part | Job |
//! |---|---|
//! | `options` | the user's choice of backend and of lexing |
//! | `first` | the search for the tree that ANTLR builds |
//! | `punctuation`, `endings`, `display_names`, `error_facts` | what is worked out for a grammar once an input is rejected |
//! | `flat` | a tree as one flat array: its layout, its builder and its nodes |
//! | `scratch` | the memory of one parse, which the next one uses again |
//! | `prepared` | what is worked out once for a grammar |
//! | `run` | one input, and how its terminals reach a backend |
//! | `backend` | the LALR(1) table, Earley, CYK, and the choice among them |
//! | `dynamic` | all tokenizations of one text, brought into a form that a backend takes |
//! | `expectation`, `hints`, `rejection` | the error for an input that is not a sentence |
//! | `trees` | forests, the list of their trees, and where two trees differ |
//! | `parser` | the public [`Parser`], which ties these together |
//! | `stored` | a parser as the static data of a generated module |
//! | `best` | the most probable trees; `prepared` only keeps its form of the grammar |
//! | `resumable` | a recognizer that can go back |
//! | `recover`, `continuation` | going on after errors, and what may come after a prefix |
//! | `views` | a parse as textbooks show it |

mod backend;
#[cfg(feature = "full")]
mod best;
#[cfg(feature = "build")]
mod continuation;
mod display_names;
mod dynamic;
mod endings;
mod error_facts;
mod expectation;
mod first;
mod flat;
mod hints;
mod options;
mod parser;
mod prepared;
mod punctuation;
mod recover;
mod rejection;
mod resumable;
mod run;
mod scratch;
mod stored;
#[cfg(test)]
mod tests;
mod trees;
#[cfg(feature = "full")]
mod views;

#[cfg(feature = "full")]
pub use best::BestTrees;
#[cfg(feature = "build")]
pub use continuation::{Continuation, NextTerminal};
pub use flat::{Children, Comment, Comments, Node, Tree};
pub(crate) use flat::{FieldReader, ListForm, RepeatReader, RowField, is_field, row_fields};
pub use options::{Backend, Lexing};
pub use parser::{Parser, ParserOptions, TerminalId};
pub(crate) use prepared::earley_grammar;
pub use recover::{Mend, MendedError, Recovered};
#[cfg(feature = "build")]
pub(crate) use trees::SharedNode;
pub use trees::{Cause, Difference, Forest, IntoTrees, Trees};
#[cfg(feature = "full")]
pub(crate) use views::ViewInput;
#[cfg(feature = "full")]
pub use views::{CykTable, Derivation, EarleySets, TokenTable};
