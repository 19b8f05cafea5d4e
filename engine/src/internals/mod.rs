//! What the command, the workbench, the Python package and the fuzzer need beyond the public API. Any of it may
//! change in any release, and so may each method that is hidden from the documentation.

#[cfg(feature = "internals")]
mod hooks;

#[cfg(feature = "internals")]
pub use hooks::*;

#[cfg(feature = "build")]
pub use crate::ambiguity::AmbiguitySummary;
pub use crate::base::Setting;
#[cfg(feature = "full")]
pub use crate::equivalence::Marks;
#[cfg(feature = "full")]
pub use crate::parse::TokenTable;
#[cfg(feature = "build")]
pub use crate::write::Grid;
