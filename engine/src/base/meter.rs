//! Holding work to a budget.

use std::fmt;
use std::time::{Duration, Instant};

use super::{Budget, Cancel, Diagnostic, Error, ErrorKind, Limit, Progress, Result};

/// A budget whose clock is running. Each check gives the error that names the flag to raise.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    budget: Budget,
    deadline: Option<Instant>,
}

impl Budget {
    /// Starts the clock.
    pub(crate) fn start(&self) -> Meter {
        Meter {
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            budget: self.clone(),
        }
    }

    /// Starts the clock of a search, which would otherwise never end.
    pub(crate) fn start_search(&self) -> Meter {
        self.clone().timeout(self.timeout.unwrap_or(Duration::from_secs(10))).start()
    }
}

impl Meter {
    /// Checks the switches.
    pub(crate) fn cancelled(&self) -> Result<()> {
        if self.budget.cancels.iter().any(Cancel::is_cancelled) {
            return Err(Error::new(ErrorKind::Cancelled, Diagnostic::error("the work was cancelled")));
        }
        Ok(())
    }

    /// Checks the clock and the switches.
    pub(crate) fn time(&self) -> Result<()> {
        self.cancelled()?;
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            let seconds = self.budget.timeout.unwrap_or_default().as_secs_f64();
            return Err(Error::past(Limit::Time, format!("no answer within {seconds} s")));
        }
        Ok(())
    }

    /// Checks the time, and that `what` may hold this many bytes.
    pub(crate) fn check(&self, what: &str, bytes: usize) -> Result<()> {
        if bytes > self.budget.memory {
            let limit = match self.budget.memory {
                bytes @ ..0x10_0000 => format!("{bytes} bytes"),
                bytes => format!("{} MB", bytes >> 20),
            };
            return Err(Error::past(Limit::Memory, format!("{what} needs more than {limit} of memory")));
        }
        self.time()
    }

    /// Checks that `what`, a grammar, may have this many symbols.
    pub(crate) fn size(&self, what: &str, symbols: usize) -> Result<()> {
        if symbols > self.budget.size {
            return Err(Error::past(
                Limit::Size,
                format!("{what} would have more than {} symbols", self.budget.size),
            ));
        }
        Ok(())
    }

    pub(crate) fn nesting(&self, depth: usize) -> Result<()> {
        if depth > self.budget.nesting {
            return Err(Error::past(
                Limit::Nesting,
                format!("a rule nests more than {} deep", self.budget.nesting),
            ));
        }
        Ok(())
    }

    pub(crate) fn edges(&self, edges: usize) -> Result<()> {
        if edges > self.budget.edges {
            let message =
                format!("the forest is too large to draw: it has more than {} edges", self.budget.edges);
            return Err(Error::past(Limit::Edges, message));
        }
        Ok(())
    }

    /// The bytes that the automaton of one token may take.
    pub(crate) fn max_regex_bytes(&self) -> usize {
        (self.budget.memory / 256).max(8 << 20)
    }

    pub(crate) fn max_backtracking(&self) -> usize {
        self.budget.backtracking
    }

    pub(crate) fn max_memory(&self) -> usize {
        self.budget.memory
    }

    pub(crate) fn max_length(&self) -> usize {
        self.budget.length
    }

    /// The number of bits that hold any count within the limit.
    pub(crate) fn max_bits(&self) -> u64 {
        (self.budget.digits as f64 * std::f64::consts::LOG2_10).ceil() as u64
    }

    pub(crate) fn too_many_digits(&self) -> Error {
        Error::past(
            Limit::Digits,
            format!("the count is finite, but has more than {} digits", self.budget.digits),
        )
    }

    pub(crate) fn report(&self, doing: fmt::Arguments) {
        if let Some(watcher) = &self.budget.watcher {
            watcher(&Progress(doing));
        }
    }

    /// A meter with some eighths of the memory, for one of several methods, which `stop` ends too.
    pub(crate) fn share(&self, eighths: usize, stop: &Cancel) -> Self {
        let budget = self.budget.clone().max_memory(self.budget.memory / 8 * eighths).cancel_with(stop);
        Self { budget, deadline: self.deadline }
    }

    /// A meter that ends after `time` at the latest.
    pub(crate) fn at_most(&self, time: Duration) -> Self {
        let soon = Instant::now().checked_add(time);
        Self { budget: self.budget.clone(), deadline: self.deadline.into_iter().chain(soon).min() }
    }

    /// A meter that ends a second later, for sorting what a search has found.
    pub(crate) fn extended(&self) -> Self {
        Self {
            budget: self.budget.clone(),
            deadline: self.deadline.and_then(|end| end.checked_add(Duration::from_secs(1))),
        }
    }

    /// A meter that allows a grammar this many symbols at most.
    pub(crate) fn at_most_size(&self, symbols: usize) -> Self {
        let mut meter = self.clone();
        meter.budget.size = symbols.min(self.budget.size);
        meter
    }

    /// A meter that ends after one of so many equal parts of the time that is left.
    pub(crate) fn slice(&self, parts: usize) -> Self {
        self.at_most(self.remaining().map_or(Duration::MAX, |left| left / parts as u32))
    }

    /// The time that is left, if there is a limit.
    pub(crate) fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// The same limits with a fresh clock, for showing a result that is already found.
    pub(crate) fn afresh(&self) -> Budget {
        self.budget
            .clone()
            .timeout(self.budget.timeout.map_or(Duration::MAX, |timeout| timeout.max(Duration::from_secs(2))))
    }
}
