//! Runs the program under test once, whatever it does.
//!
//! Each of the program's three streams has a thread of its own, so no full pipe can block the trial. The
//! trial is over when the program and its children have ended and both outputs are closed. If that takes too
//! long, or an output grows too large, all of them are killed.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use gramlab::fuzz::Fault;

use super::group::{Pipes, ProcessGroup};

const MAX_OUTPUT_MEGABYTES: usize = 16;
const MAX_OUTPUT_BYTES: usize = MAX_OUTPUT_MEGABYTES << 20;
/// A program ends moments after it has closed its outputs, so the first wait for that is short.
const SHORTEST_PAUSE: Duration = Duration::from_micros(100);
/// The waits double, up to this.
const LONGEST_PAUSE: Duration = Duration::from_millis(20);

#[derive(Debug)]
pub(super) struct Program<'a> {
    /// The program's name, and then its arguments.
    pub(super) words: &'a [OsString],
    pub(super) timeout: Duration,
}

/// The status and the output of a program that has ended by itself.
#[derive(Debug)]
struct FinishedRun {
    status: ExitStatus,
    stdout: Vec<u8>,
    stderr: Vec<u8>,
}

#[derive(Clone, Copy, Debug)]
enum OutputStream {
    Stdout,
    Stderr,
}

/// All that came from one stream, or its beginning if that is already too much.
#[derive(Debug)]
struct Captured {
    stream: OutputStream,
    bytes: Vec<u8>,
}

impl Program<'_> {
    /// Returns what the program prints for a grammar.
    pub(super) fn transform(&self, grammar: &str) -> Result<String, Fault> {
        let finished = self.run(grammar)?;
        if !finished.status.success() {
            return Err(finished.crash());
        }
        Ok(gramlab::decode(&finished.stdout).into_owned())
    }

    /// Returns whether the program accepts a text.
    pub(super) fn accepts(&self, text: &str) -> Result<bool, Fault> {
        let finished = self.run(text)?;
        match finished.status.code() {
            Some(0) => Ok(true),
            Some(1) => Ok(false),
            _ => Err(finished.crash()),
        }
    }

    fn run(&self, input: &str) -> Result<FinishedRun, Fault> {
        let (name, arguments) = self.words.split_first().expect("the command line requires a program");
        let cannot_run = |error| Fault::abort(format!("cannot run `{}`: {error}", name.display()));
        let (mut group, pipes) =
            ProcessGroup::start(Command::new(name).args(arguments)).map_err(cannot_run)?;
        let captures = connect(pipes, input).map_err(cannot_run)?;

        let began = Instant::now();
        let time_left = || self.timeout.saturating_sub(began.elapsed());
        let mut stdout = None;
        let mut stderr = None;
        while stdout.is_none() || stderr.is_none() {
            let Ok(captured) = captures.recv_timeout(time_left()) else {
                return Err(self.out_of_time(group.has_leader_ended().map_err(cannot_run)?));
            };
            if captured.bytes.len() > MAX_OUTPUT_BYTES {
                return Err(flood(captured.stream));
            }
            match captured.stream {
                OutputStream::Stdout => stdout = Some(captured.bytes),
                OutputStream::Stderr => stderr = Some(captured.bytes),
            }
        }

        // Closed outputs do not show that the processes have ended, and no call waits for a whole group.
        let mut pause = SHORTEST_PAUSE;
        loop {
            let has_ended = group.has_leader_ended().map_err(cannot_run)?;
            if has_ended && !group.has_followers() {
                break;
            }
            if time_left().is_zero() {
                return Err(self.out_of_time(has_ended));
            }
            thread::sleep(pause);
            pause = LONGEST_PAUSE.min(2 * pause);
        }
        let status = group.stop().map_err(cannot_run)?;
        Ok(FinishedRun { status, stdout: stdout.unwrap_or_default(), stderr: stderr.unwrap_or_default() })
    }

    fn out_of_time(&self, has_ended: bool) -> Fault {
        let seconds = self.timeout.as_secs_f64();
        Fault::timeout(if has_ended {
            format!("the program ended, but left a process behind that was still running after {seconds} s")
        } else {
            format!("the program did not end within {seconds} s")
        })
    }
}

impl FinishedRun {
    fn crash(&self) -> Fault {
        let message = match self.status.code() {
            Some(code) => format!("the program exited with status {code}"),
            None => format!("the program was ended by {}", self.status).replace("signal: ", "signal "),
        };
        Fault::crash(message).with_log(String::from_utf8_lossy(&self.stderr))
    }
}

fn flood(stream: OutputStream) -> Fault {
    let name = match stream {
        OutputStream::Stdout => "standard output",
        OutputStream::Stderr => "standard error",
    };
    Fault::crash(format!("the program was stopped after writing {MAX_OUTPUT_MEGABYTES} MB to its {name}"))
}

/// Starts to feed the program and to read its outputs. Each output is sent once it has ended or overflowed.
///
/// Nobody waits for these threads, since a process that has left its group can hold a pipe open for ever.
fn connect(pipes: Pipes, input: &str) -> io::Result<Receiver<Captured>> {
    let Pipes { mut stdin, stdout, stderr } = pipes;
    let input = input.to_owned();
    // A program may close its input early, as a parser does at the first error. It is judged by its answer.
    thread::Builder::new().spawn(move || drop(stdin.write_all(input.as_bytes())))?;
    let (sender, receiver) = mpsc::channel();
    capture(stdout, OutputStream::Stdout, sender.clone())?;
    capture(stderr, OutputStream::Stderr, sender)?;
    Ok(receiver)
}

fn capture(
    pipe: impl Read + Send + 'static,
    stream: OutputStream,
    sender: Sender<Captured>,
) -> io::Result<()> {
    thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        // A pipe that cannot be read has ended, and a trial that takes no message is over.
        let _ = pipe.take(MAX_OUTPUT_BYTES as u64 + 1).read_to_end(&mut bytes);
        let _ = sender.send(Captured { stream, bytes });
    })?;
    Ok(())
}
