//! A parse as textbooks show it: the tokens, the CYK table, Earley's sets, and derivations.
//!
//! These views are for people to read, so they follow the plain algorithms and not the backends.

mod cyk;
mod derivation;
mod earley;
mod input;
mod tokens;

pub use cyk::CykTable;
pub use derivation::Derivation;
pub use earley::EarleySets;
pub(crate) use input::ViewInput;
pub use tokens::TokenTable;
