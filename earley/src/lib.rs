//! Earley's algorithm on a numbered grammar, exactly as it is written.
//!
//! **This crate is internal to [`gramlab`](https://docs.rs/gramlab) and has no public API**: any
//! release may change it. It shares no code with the CYK backend and never sees a normal form,
//! which is what makes their agreement worth something.
//!
//! A [`Chart`] takes one token at a time. With the weight `()` it recognizes, with [`Tally`] it
//! counts trees as it goes, and if asked to keep a record it becomes a [`Forest`] in the end.
//!
//! Cost: linear on LR grammars, quadratic on unambiguous ones, cubic in general.
//!
//! Earley, CACM 13(2), 1970. ε-rules after Aycock and Horspool, The Computer Journal 45(6), 2002.
//! Right recursion after Leo, Theoretical Computer Science 82(1), 1991.

mod chart;
mod forest;
mod grammar;
mod ledger;
mod leo;
mod lookahead;
mod prediction;
mod properties;
mod queue;
mod sets;
mod weight;

pub use chart::Chart;
pub use forest::Forest;
pub use grammar::{Grammar, Rules};
pub use weight::{Tally, Weight};
