//! The Cocke–Younger–Kasami algorithm on bit vectors, for a numbered, weighted Chomsky normal form.
//!
//! **This crate is internal to [`gramlab`](https://docs.rs/gramlab) and has no public API**: any
//! release may change it. It shares no code with the Earley backend.
//!
//! [`Chart::fill`] finds every span of every variable, and [`Chart::count`] then sums the weights of
//! all trees. Both run with the widest vectors that the processor has: AVX2, NEON or none.
//!
//! Younger, Information and Control 10(2), 1967; bit vectors after Schmid, COLING 2004.

mod arithmetic;
mod chart;
mod count;
mod evaluate;
mod fill;
mod grammar;
mod plan;
mod primes;
#[cfg(test)]
mod tests;

pub use chart::{Arena, Chart};
pub use grammar::{Builder, Grammar, Number};

/// How far the work has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The share of the current phase that is done, from 0 to 1.
    pub done: f64,
    /// The memory in use.
    pub bytes: usize,
}

/// Is told of the progress now and then, and stops the work by returning an error.
pub type Watch<'a, E> = &'a mut dyn FnMut(Progress) -> Result<(), E>;
