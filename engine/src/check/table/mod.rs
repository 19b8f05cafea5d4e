//! The LL(1) and LR parsing tables as textbooks draw them, and the traces of the parsers that they drive.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `cells` | the actions of each cell, and the numbers of rules and states |
//! | `shown` | the public [`Table`], as text, grids and JSON |
//! | `machine` | the predictive and the shift-reduce parser, one move at a time |
//! | `trace` | the public [`Trace`] of such a parser |
//! | `sets` | the grids of a report |
//! | `window` | a part of a table, for the workbench |

mod cells;
mod machine;
mod sets;
mod shown;
mod trace;
#[cfg(feature = "internals")]
pub(crate) mod window;

pub use cells::TableAction;
pub use shown::{Table, TableCell};
pub use trace::{Trace, TraceStep};
