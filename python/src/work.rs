//! Runs the engine within limits, without the interpreter's lock, and so that Ctrl-C stops it.
//!
//! Python notices a signal only when its main thread asks for it. So the work goes to a thread of its own, while
//! the caller waits and asks now and then. If a signal's handler raises, the caller cancels the work, waits for
//! it to end, and passes the exception on. No thread outlives its call, which keeps `fork` safe.

use std::convert::Infallible;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{panic, thread};

use gramlab::{Budget, Cancel};
use pyo3::prelude::*;

use crate::failure::Outcome;

/// The time between two checks for a signal. A person takes this for no delay.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// The stack of a main thread, which is what the engine has in the command.
const STACK_BYTES: usize = 8 << 20;

/// The fields of `gramlab.Limits`. One that is `None` keeps the engine's default.
#[derive(Clone, Copy, Debug, FromPyObject)]
pub(crate) struct Limits {
    timeout: Option<f64>,
    #[pyo3(attribute("_memory_in_force"))]
    pub(crate) max_memory: usize,
    max_size: Option<usize>,
    max_nesting: Option<usize>,
    max_digits: Option<u64>,
    max_backtracking: Option<usize>,
}

impl Limits {
    pub(crate) fn budget(&self, cancel: &Cancel) -> Budget {
        let mut budget = Budget::new().max_memory(self.max_memory).cancel_with(cancel);
        if let Some(seconds) = self.timeout {
            // Python has checked the sign, so only a time too long to hold fails, as infinity does.
            budget = budget.timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if let Some(symbols) = self.max_size {
            budget = budget.max_size(symbols);
        }
        if let Some(depth) = self.max_nesting {
            budget = budget.max_nesting(depth);
        }
        if let Some(digits) = self.max_digits {
            budget = budget.max_digits(digits);
        }
        if let Some(steps) = self.max_backtracking {
            budget = budget.max_backtracking(steps);
        }
        budget
    }

    /// Runs `work` as [`interruptibly`] does, with a budget of these limits.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(Budget) -> Outcome<T> + Send,
    ) -> PyResult<T> {
        let cancel = Cancel::new();
        let budget = self.budget(&cancel);
        interruptibly(py, &cancel, || work(budget))
    }
}

/// Adds the greatest length of a sentence to a budget, if there is one.
pub(crate) fn up_to(max_length: Option<usize>, budget: Budget) -> Budget {
    match max_length {
        Some(terminals) => budget.max_length(terminals),
        None => budget,
    }
}

/// Runs `work` while other Python threads go on. `cancel` must be a switch that stops it.
pub(crate) fn interruptibly<T: Send>(
    py: Python<'_>,
    cancel: &Cancel,
    work: impl FnOnce() -> Outcome<T> + Send,
) -> PyResult<T> {
    with_requests(py, cancel, |_| work(), |_, request: Infallible| match request {})
}

/// Does what [`interruptibly`] does, for work that needs Python now and then. It sends a request, which `serve`
/// takes on the caller's thread. An exception from `serve` ends the work as Ctrl-C does.
pub(crate) fn with_requests<T: Send, R: Send>(
    py: Python<'_>,
    cancel: &Cancel,
    work: impl FnOnce(&Sender<R>) -> Outcome<T> + Send,
    serve: impl Fn(Python<'_>, R) -> PyResult<()> + Sync,
) -> PyResult<T> {
    let outcome = py.detach(|| {
        thread::scope(|scope| -> PyResult<Outcome<T>> {
            let (sender, requests) = mpsc::channel();
            let worker =
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || work(&sender))?;
            loop {
                let request = match requests.recv_timeout(SIGNAL_INTERVAL) {
                    Ok(request) => Some(request),
                    Err(RecvTimeoutError::Timeout) => None,
                    // The channel closes when the work ends, even by a panic.
                    Err(RecvTimeoutError::Disconnected) => break,
                };
                // This does nothing while the interpreter shuts down.
                let attended = Python::try_attach(|py| {
                    py.check_signals()?;
                    match request {
                        Some(request) => serve(py, request),
                        None => Ok(()),
                    }
                });
                if let Some(Err(exception)) = attended {
                    cancel.cancel();
                    return Err(exception);
                }
            }
            Ok(worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
        })
    })?;
    Ok(outcome?)
}
