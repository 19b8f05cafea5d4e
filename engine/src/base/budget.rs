//! Limits on long work, its cancellation and its progress: one mechanism for every stage.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Diagnostic, Error, ErrorKind, Result};

/// What one call may spend. Work that would spend more ends with [`ErrorKind::Limit`], or with the
/// verdict "unknown" if it is a search.
///
/// ```
/// use gramlab::{Budget, ErrorKind, Grammar, Pass};
///
/// let grammar: Grammar = "S -> AAAABBBBAAAABBBB\nA -> a | ε\nB -> b | ε".parse()?;
/// let error = grammar.transform(&[Pass::Epsilon], &Budget::new().max_size(100)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Budget {
    timeout: Option<Duration>,
    memory: usize,
    size: usize,
    nesting: usize,
    digits: u64,
    length: usize,
    cancels: Vec<Cancel>,
    watcher: Option<Arc<Watcher>>,
}

type Watcher = dyn Fn(&Progress) + Send + Sync;

/// A switch that stops work from another thread. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// What long work is doing. It displays as a short phrase.
#[derive(Debug)]
pub struct Progress<'a>(fmt::Arguments<'a>);

impl Default for Budget {
    fn default() -> Self {
        Self::new()
    }
}

impl Budget {
    /// The default limits, which the methods below state.
    pub fn new() -> Self {
        let (cancels, watcher) = (Vec::new(), None);
        Self {
            timeout: None,
            memory: 2048 << 20,
            size: 2_000_000,
            nesting: 250,
            digits: 1_000_000,
            length: usize::MAX,
            cancels,
            watcher,
        }
    }

    /// The time for each call. By default a search has ten seconds, and other work has no limit.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// The bytes that charts, tables and trees may take. The default is 2 GiB.
    pub fn max_memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// The number of symbols, left sides included, in a grammar that is read or made. The default is
    /// 2,000,000.
    pub fn max_size(self, symbols: usize) -> Self {
        Self { size: symbols, ..self }
    }

    /// How deep groups and operators may nest in a rule. The default is 250.
    pub fn max_nesting(self, depth: usize) -> Self {
        Self { nesting: depth, ..self }
    }

    /// The decimal digits of a count. The default is 1,000,000, and the least is 20.
    pub fn max_digits(self, digits: u64) -> Self {
        Self { digits: digits.max(20), ..self }
    }

    /// The number of terminals up to which a search tries every sentence. By default only time ends it.
    pub fn max_length(self, terminals: usize) -> Self {
        Self { length: terminals, ..self }
    }

    /// Stops the work once `cancel` is switched.
    pub fn cancel_with(mut self, cancel: &Cancel) -> Self {
        self.cancels.push(cancel.clone());
        self
    }

    /// Calls `watcher` now and then during long work, from any thread.
    pub fn on_progress(self, watcher: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { watcher: Some(Arc::new(watcher)), ..self }
    }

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

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Budget")
            .field("timeout", &self.timeout)
            .field("memory", &self.memory)
            .finish_non_exhaustive()
    }
}

impl Cancel {
    /// A switch that is off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops all work whose budget has this switch, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it has been switched.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl fmt::Display for Progress<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A budget whose clock is running. Each check gives the error that names the flag to raise.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    budget: Budget,
    deadline: Option<Instant>,
}

#[cold]
fn limit(message: String, flag: &str) -> Error {
    Error::new(ErrorKind::Limit, Diagnostic::error(message).with_help(format!("`{flag}` raises this limit")))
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
            return Err(limit(format!("no answer within {seconds} s"), "--timeout SECONDS"));
        }
        Ok(())
    }

    /// Checks the time, and that `what` may hold this many bytes.
    pub(crate) fn check(&self, what: &str, bytes: usize) -> Result<()> {
        if bytes > self.budget.memory {
            let megabytes = self.budget.memory >> 20;
            return Err(limit(format!("{what} needs more than {megabytes} MB of memory"), "--max-memory MB"));
        }
        self.time()
    }

    /// Checks that `what`, a grammar, may have this many symbols.
    pub(crate) fn size(&self, what: &str, symbols: usize) -> Result<()> {
        if symbols > self.budget.size {
            return Err(limit(
                format!("{what} would have more than {} symbols", self.budget.size),
                "--max-size N",
            ));
        }
        Ok(())
    }

    pub(crate) fn nesting(&self, depth: usize) -> Result<()> {
        if depth > self.budget.nesting {
            return Err(limit(
                format!("a rule nests more than {} deep", self.budget.nesting),
                "--max-nesting N",
            ));
        }
        Ok(())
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
        limit(
            format!("the count is finite, but has more than {} digits", self.budget.digits),
            "--max-digits N",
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
