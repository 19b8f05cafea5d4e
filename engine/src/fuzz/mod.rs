//! Test a transformation or a parser of your own on generated input, and get a small input on which it
//! fails.
//!
//! The function under test is called the *subject*, and one call of it a *trial*. This subject removes
//! ε-rules by simply dropping them:
//!
//! ```
//! use gramlab::Grammar;
//! use gramlab::fuzz::{FindingKind, FuzzOptions};
//!
//! let verdict = FuzzOptions::new().drop_empty(true).transform(|grammar| {
//!     let mut json = serde_json::to_value(grammar).unwrap();
//!     json["rules"].as_array_mut().unwrap().retain(|rule| rule["rhs"] != serde_json::json!([]));
//!     Ok(json.to_string().parse::<Grammar>()?)
//! })?;
//! let finding = verdict.finding().unwrap();
//! assert_eq!(finding.kind(), FindingKind::Language);
//! assert_eq!(finding.grammar().unwrap().rules().len(), 2);
//! # Ok::<(), gramlab::Error>(())
//! ```
//!
//! | To test | Use |
//! |---|---|
//! | a function from grammar to grammar | [`FuzzOptions::transform`] |
//! | a function that reads and prints grammars as text | [`FuzzOptions::transform_text`] |
//! | a function that accepts or rejects a text | [`FuzzOptions::parser`] |
//!
//! Trials run on all cores, and the same seed gives the same [`Verdict`] however many there are.
//!
//! A subject that panics has crashed, which is a [`Finding`] like any other. The panic hook still prints each
//! panic. A function cannot be stopped from outside, so one that never returns or overflows its stack takes
//! its caller with it. Run such a subject in a process of its own, and report what became of it as a [`Fault`].

mod dice;
mod fault;
mod finding;
mod options;
mod parser;
pub(crate) mod transform;
mod trials;
mod verdict;

pub use fault::Fault;
pub use finding::{Finding, FindingKind};
pub use options::FuzzOptions;
pub use verdict::Verdict;

pub use crate::check::Form;
