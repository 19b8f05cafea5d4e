//! Runs several methods at once on one budget, each on a thread of its own.
//!
//! The methods send what they find to the caller, who reads it with [`Race::next`] and decides when enough is
//! known. A method that reaches a limit just ends: the others may still succeed.
//!
//! WebAssembly has no threads, so there the methods take turns. A method cannot be paused: it is stopped at
//! the end of its turn, and begins again with a longer one. The turns grow geometrically, so the repeated work
//! is only a fraction of the whole. The caller must not mind getting a message twice.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use crate::base::{Cancel, Diagnostic, Error, ErrorKind, Meter, Result};

const FIRST_TURN: Duration = Duration::from_millis(25);
/// Each turn of a method is this many times as long as its last.
const TURN_GROWTH: u32 = 4;
/// A method may divide its time and give up on a part. So only one that ends within one of this many parts of
/// its turn is known to have nothing more to do.
const PARTS_OF_TURN: u32 = 10;

/// Turns a limit that was reached, or a cancellation, into "nothing found".
pub(crate) fn or_unknown<T>(result: Result<Option<T>>) -> Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Cancelled) => Ok(None),
        other => other,
    }
}

/// A method that is ready to run with a meter.
type Entrant<'scope> = Box<dyn FnMut(&Meter) + Send + 'scope>;

/// A method that waits for its turn.
struct Turn<'scope> {
    entrant: Entrant<'scope>,
    meter: Meter,
    length: Duration,
}

/// Methods that are running, and that send messages of type `T`. Dropping the race stops them all.
pub(crate) struct Race<'scope, 'env, T> {
    scope: &'scope Scope<'scope, 'env>,
    meter: &'scope Meter,
    has_threads: bool,
    /// Without threads, the methods that have not ended.
    turns: VecDeque<Turn<'scope>>,
    stops: Vec<Cancel>,
    /// It is given up at the first read, so that the channel closes when the last method ends.
    sender: Option<Sender<Result<T>>>,
    receiver: Receiver<Result<T>>,
}

impl<'scope, 'env, T: Send + 'scope> Race<'scope, 'env, T> {
    pub(crate) fn new(scope: &'scope Scope<'scope, 'env>, meter: &'scope Meter) -> Self {
        let (sender, receiver) = mpsc::channel();
        let has_threads = !cfg!(target_family = "wasm");
        let turns = VecDeque::new();
        Self { scope, meter, has_threads, turns, stops: Vec::new(), sender: Some(sender), receiver }
    }

    /// Starts a method with this many eighths of the memory. The method gets its meter, and a function that
    /// sends a message. Returns the switch that stops this method alone.
    pub(crate) fn start(
        &mut self,
        eighths: usize,
        mut method: impl FnMut(&Meter, &dyn Fn(T)) -> Result<()> + Send + 'scope,
    ) -> Result<Cancel> {
        let sender = self.sender.clone().expect("methods are started before any message is read");
        let stop = Cancel::new();
        let meter = self.meter.share(eighths, &stop);
        let mut entrant = move |meter: &Meter| {
            // Sending fails only when the race is over, and then nobody needs the message.
            let send = |message| drop(sender.send(message));
            let ending = method(meter, &|message| send(Ok(message)));
            if let Err(error) = or_unknown(ending.map(Some)) {
                send(Err(error));
            }
        };
        if !self.has_threads {
            self.turns.push_back(Turn { entrant: Box::new(entrant), meter, length: FIRST_TURN });
        } else if let Err(error) = thread::Builder::new().spawn_scoped(self.scope, move || entrant(&meter)) {
            let message = Diagnostic::error(format!("cannot start a thread: {error}"));
            return Err(Error::new(ErrorKind::Limit, message));
        }
        self.stops.push(stop.clone());
        Ok(stop)
    }

    /// The next message, or `None` once all methods have ended or `patience` has run out.
    pub(crate) fn next(&mut self, patience: Duration) -> Result<Option<T>> {
        self.sender = None;
        if self.has_threads {
            return self.receiver.recv_timeout(patience).ok().transpose();
        }
        let began = Instant::now();
        loop {
            if let Ok(message) = self.receiver.try_recv() {
                return message.map(Some);
            }
            let time_left = patience.saturating_sub(began.elapsed());
            if time_left.is_zero() {
                return Ok(None);
            }
            let Some(turn) = self.turns.pop_front() else { return Ok(None) };
            self.take_turn(turn, time_left);
        }
    }

    /// Runs a method for its turn, or for `time_left` if that is less. If it may have more to do, it goes to
    /// the end of the queue.
    fn take_turn(&mut self, mut turn: Turn<'scope>, time_left: Duration) {
        if turn.meter.time().is_err() {
            return;
        }
        if self.turns.is_empty() {
            // The last method needs to make room for no other.
            (turn.entrant)(&turn.meter.at_most(time_left));
            return;
        }
        let length = turn.length.min(time_left);
        let began = Instant::now();
        (turn.entrant)(&turn.meter.at_most(length));
        if began.elapsed() > length / PARTS_OF_TURN {
            turn.length = turn.length.saturating_mul(TURN_GROWTH);
            self.turns.push_back(turn);
        }
    }
}

impl<T> Drop for Race<'_, '_, T> {
    fn drop(&mut self) {
        for stop in &self.stops {
            stop.cancel();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Budget;

    #[test]
    fn without_threads_a_method_that_never_ends_does_not_keep_the_others_waiting() {
        let meter = Budget::new().start();
        let first_message = thread::scope(|scope| {
            let mut race = Race::new(scope, &meter);
            race.has_threads = false;
            race.start(4, |meter, _| {
                loop {
                    meter.time()?;
                }
            })?;
            race.start(4, |meter, send| {
                // This is more than the first turn, so the method needs a later one.
                thread::sleep(2 * FIRST_TURN);
                meter.time()?;
                send("found");
                Ok(())
            })?;
            race.next(Duration::MAX)
        });
        assert_eq!(first_message.unwrap(), Some("found"));
    }
}
