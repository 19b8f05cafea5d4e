//! The settings of a test.

use std::num::NonZero;
use std::thread;

use crate::base::Budget;
use crate::check::Form;
use crate::read::ReadOptions;

const DEFAULT_RUNS: usize = 500;

/// The settings for testing a transformation or a parser.
#[derive(Clone, Debug)]
#[must_use]
pub struct FuzzOptions {
    pub(super) runs: usize,
    pub(super) seed: u64,
    pub(super) threads: usize,
    pub(super) budget: Budget,
    pub(super) promised: Vec<Form>,
    pub(super) given: Vec<Form>,
    pub(super) drop_empty: bool,
    pub(super) reading: ReadOptions,
}

impl Default for FuzzOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl FuzzOptions {
    /// Starts with 500 trials on all cores, the seed 0, and no promise but to keep the language.
    pub fn new() -> Self {
        Self {
            runs: DEFAULT_RUNS,
            seed: 0,
            threads: thread::available_parallelism().map_or(1, NonZero::get),
            budget: Budget::new(),
            promised: Vec::new(),
            given: Vec::new(),
            drop_empty: false,
            reading: ReadOptions::new(),
        }
    }

    /// Sets the number of trials.
    pub fn runs(self, runs: usize) -> Self {
        Self { runs, ..self }
    }

    /// Sets the seed from which all inputs are drawn.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets how many trials run at once. With 1, the subject is called on the caller's own thread.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets the limits, the cancellation and the progress of the whole test. They are checked between trials.
    ///
    /// [`Budget::max_length`] bounds the sentences that a parser is given.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Adds a form that every result of a transformation must have.
    pub fn form(mut self, form: Form) -> Self {
        self.promised.push(form);
        self
    }

    /// Gives a transformation only grammars of this form. With [`Form::NoEpsilon`], not even the start symbol
    /// has an ε-rule.
    pub fn given(mut self, form: Form) -> Self {
        self.given.push(form);
        self
    }

    /// Sets whether the result of a transformation may differ from its input in the empty sentence.
    pub fn drop_empty(self, drop_empty: bool) -> Self {
        Self { drop_empty, ..self }
    }

    /// Sets how [`transform_text`](Self::transform_text) reads what its subject prints.
    #[doc(hidden)]
    pub fn read_output_with(self, reading: ReadOptions) -> Self {
        Self { reading, ..self }
    }
}
