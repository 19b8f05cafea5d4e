//! Runs several methods at once on one budget, each on a thread of its own.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};
use std::time::Duration;

use crate::base::{Cancel, Diagnostic, Error, ErrorKind, Meter, Result};

/// Makes a limit that was reached into "nothing found".
pub(crate) fn or_unknown<T>(result: Result<Option<T>>) -> Result<Option<T>> {
    result.or_else(|error| {
        if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Cancelled) { Ok(None) } else { Err(error) }
    })
}

/// The methods report values of type `T`. Dropping the race stops them all.
pub(crate) struct Race<'scope, 'env, T> {
    scope: &'scope Scope<'scope, 'env>,
    meter: &'scope Meter,
    stops: Vec<Cancel>,
    sender: Option<Sender<Result<T>>>,
    receiver: Receiver<Result<T>>,
}

impl<'scope, 'env, T: Send + 'scope> Race<'scope, 'env, T> {
    pub(crate) fn new(scope: &'scope Scope<'scope, 'env>, meter: &'scope Meter) -> Self {
        let (sender, receiver) = mpsc::channel();
        Self { scope, meter, stops: Vec::new(), sender: Some(sender), receiver }
    }

    /// Starts a method with this many eighths of the memory. It reports through the function that it
    /// is given. Returns the switch that stops it alone.
    pub(crate) fn start(
        &mut self,
        eighths: usize,
        method: impl FnOnce(&Meter, &dyn Fn(T)) -> Result<()> + Send + 'scope,
    ) -> Result<Cancel> {
        let (stop, sender) =
            (Cancel::new(), self.sender.clone().expect("methods are started before any report is read"));
        let meter = self.meter.share(eighths, &stop);
        // Sending fails only when the race is over.
        let run = move || {
            if let Err(error) = or_unknown(method(&meter, &|report| drop(sender.send(Ok(report)))).map(Some))
            {
                drop(sender.send(Err(error)));
            }
        };
        let spawned = thread::Builder::new().spawn_scoped(self.scope, run);
        spawned.map_err(|error| {
            Error::new(ErrorKind::Limit, Diagnostic::error(format!("cannot start a thread: {error}")))
        })?;
        self.stops.push(stop.clone());
        Ok(stop)
    }

    /// The next report, or `None` once all methods have ended or `patience` has run out.
    pub(crate) fn next(&mut self, patience: Duration) -> Result<Option<T>> {
        self.sender = None;
        self.receiver.recv_timeout(patience).ok().transpose()
    }
}

impl<T> Drop for Race<'_, '_, T> {
    fn drop(&mut self) {
        self.stops.iter().for_each(Cancel::cancel);
    }
}
