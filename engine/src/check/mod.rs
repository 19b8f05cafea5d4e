//! Tells what kind of grammar this is: its faults, its language, its sets, and its LL and LR classes.
//!
//! Five files each work out one part of the [`Report`], in the user's names:
//!
//! - [`properties`]: the size, the language and each normal [`Form`];
//! - [`findings`]: faults, shapes that invite ambiguity, and the sentences that are [`lost`] to precedence;
//! - [`sets`]: nullable, FIRST and FOLLOW;
//! - [`membership`]: the conflicts that keep the grammar out of each [`Class`];
//! - [`bison`]: the conflicts that remain after precedence, as Bison counts them.
//!
//! [`diagnosis`] adds to a [`conflict`] its example inputs, and whether it is an ambiguity.
//! [`report`] puts the parts together, and [`text`] and [`conflict_text`] lay them out.
//! [`table`] builds a whole parsing [`Table`], which is too large to be part of every report.

mod alphabet;
mod bison;
mod class;
mod conflict;
mod conflict_text;
mod diagnosis;
mod findings;
mod form;
mod lark;
mod lost;
mod membership;
mod predict;
mod properties;
mod report;
mod sets;
mod short_forms;
pub(crate) mod table;
mod text;

pub use class::Class;
pub use form::Form;
pub use report::Report;
pub use table::{Table, TableAction, TableCell, Trace, TraceStep};
