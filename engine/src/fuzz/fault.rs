//! What a subject says when it has no answer.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::finding::{Finding, FindingKind};
use crate::base::{Error, ErrorKind, Limit, Result};

/// Why a subject has no answer for one trial.
///
/// An [`Error`] of gramlab converts to it, so a subject can use `?`. Running out of time becomes a timeout.
/// Any other limit, and a cancellation, end the whole test with that error. The rest are crashes.
#[derive(Clone, Debug)]
pub struct Fault {
    cause: FaultCause,
    log: String,
}

#[derive(Clone, Debug)]
enum FaultCause {
    Crash(String),
    Timeout(String),
    Abort(Error),
}

impl Fault {
    /// Makes the fault of a subject that has failed. `message` says how, such as "the program exited with
    /// status 1".
    pub fn crash(message: impl Into<String>) -> Self {
        Self { cause: FaultCause::Crash(message.into()), log: String::new() }
    }

    /// Makes the fault of a subject that took too long. `message` says so, with the time that it had.
    pub fn timeout(message: impl Into<String>) -> Self {
        Self { cause: FaultCause::Timeout(message.into()), log: String::new() }
    }

    /// Makes a fault that is no finding, as when a program cannot be started. It ends the whole test with an
    /// error of this message.
    pub fn abort(message: impl Into<String>) -> Self {
        Self { cause: FaultCause::Abort(Error::invalid(message)), log: String::new() }
    }

    /// Adds what the subject had to say, such as its standard error or a traceback. The report shows its end.
    #[must_use]
    pub fn with_log(self, log: impl Into<String>) -> Self {
        Self { log: log.into(), ..self }
    }

    /// The finding that this fault is on `input`, or the error that ends the test.
    pub(super) fn into_finding(self, input: &str) -> Result<Finding> {
        let mut finding = match self.cause {
            FaultCause::Crash(message) => Finding::new(FindingKind::Crash, input, message),
            FaultCause::Timeout(message) => Finding::new(FindingKind::Timeout, input, message),
            FaultCause::Abort(error) => return Err(error),
        };
        finding.log = self.log;
        Ok(finding)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Limit if error.limit() == Some(Limit::Time) => Self::timeout(error.message()),
            ErrorKind::Limit | ErrorKind::Cancelled => {
                Self { cause: FaultCause::Abort(error), log: String::new() }
            }
            _ => Self::crash("the function returned an error").with_log(error.to_string()),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.cause {
            FaultCause::Crash(message) | FaultCause::Timeout(message) => f.write_str(message),
            FaultCause::Abort(error) => f.write_str(error.message()),
        }
    }
}

impl std::error::Error for Fault {}

/// Calls a subject, and takes a panic for a crash.
pub(super) fn guarded<T>(subject: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    // A panic may leave the subject's own state broken. At worst, that spoils the shrinking of this finding.
    match catch_unwind(AssertUnwindSafe(subject)) {
        Ok(answer) => answer,
        Err(payload) => Err(Fault::crash("the function panicked").with_log(panic_message(&*payload))),
    }
}

fn panic_message(payload: &dyn Any) -> &str {
    match payload.downcast_ref::<String>() {
        Some(message) => message,
        None => payload.downcast_ref::<&str>().copied().unwrap_or_default(),
    }
}
