//! What every stage needs: places in files, messages, errors, budgets and counts.

mod accents;
mod budget;
mod count;
mod diagnostic;
mod error;
mod meter;
pub(crate) mod misread;
pub(crate) mod prose;
mod setting;
mod sorting;
mod source;
pub(crate) mod stored;
pub(crate) mod typography;

pub use accents::compose_accents;
pub use budget::{Budget, Cancel, Limit, Progress};
pub use count::Count;
pub use diagnostic::Diagnostic;
pub use error::{Error, ErrorKind, Rejection};
pub(crate) use meter::Meter;
pub use setting::Setting;
pub(crate) use sorting::sort_by_number;
pub use source::Location;
pub(crate) use source::{Source, Sources, Span};

/// The result of anything in gramlab that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;
