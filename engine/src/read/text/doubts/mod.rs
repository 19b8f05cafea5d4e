//! Warnings for the places where another reading is plausible. Each names the way to get it.

mod ebnf;
mod leftovers;
mod lines;
mod symbols;
mod words;

pub(super) use leftovers::about_leftovers;
pub(super) use lines::about_lines;
pub(super) use symbols::about_symbols;
pub(super) use words::{about_epsilon, about_glue, about_misspelling, may_mean_epsilon};
