//! `--lines`: one result for each line, worked out on all cores and printed in order.
//!
//! A batch of lines is divided into pieces. A thread does a whole piece and gives one string for it.
//! So the threads share nothing for each line, which matters where a line takes under a microsecond.

use std::borrow::Cow;
use std::io::{self, Write};

use gramlab::{Limit, Parser};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Context;
use crate::output::{Failure, Status, tell};

/// Lines differ in cost, so each thread gets several pieces of a batch.
const PIECES_PER_THREAD: usize = 16;

/// There is at most one thread for every so many bytes of the memory limit. The allocator reserves this much
/// address space for each thread, which counts against a `ulimit`.
const MEMORY_PER_THREAD: usize = 64 << 20;

/// The work to do for each line.
pub(super) type LineJob<'a> = &'a (dyn Fn(&Parser, &str) -> gramlab::Result<LineResult> + Sync);

pub(super) struct LineResult {
    pub(super) is_accepted: bool,
    /// What to print, without a line end.
    pub(super) printed: String,
}

/// Does a job for the lines of one batch after another.
pub(super) struct LineRunner<'a> {
    job: LineJob<'a>,
    /// The parser with all the memory, for a line that needs more than a thread's share.
    whole_parser: &'a Parser,
    /// The parser with one thread's share of the memory.
    thread_parser: Parser,
    /// `None` if the system refuses threads, as it can under a tight `ulimit`.
    pool: Option<ThreadPool>,
    threads: usize,
    lines_done: usize,
    status: Status,
}

/// The results of a piece, up to the first line that fails.
#[derive(Default)]
struct PieceResults<'t> {
    printed: String,
    lines_done: usize,
    has_rejection: bool,
    error: Option<gramlab::Error>,
    /// The line that failed, and those after it.
    not_done: &'t str,
}

impl<'a> LineRunner<'a> {
    pub(super) fn new(context: &Context, parser: &'a Parser, job: LineJob<'a>) -> Self {
        let pool =
            ThreadPoolBuilder::new().num_threads(context.options.threads(MEMORY_PER_THREAD)).build().ok();
        let threads = pool.as_ref().map_or(1, ThreadPool::current_num_threads);
        let thread_budget = context.options.budget().max_memory(context.options.max_memory() / threads);
        Self {
            job,
            whole_parser: parser,
            thread_parser: parser.with_budget(thread_budget),
            pool,
            threads,
            lines_done: 0,
            status: Status::Yes,
        }
    }

    /// Returns the number of the line that comes next, counted from 1.
    pub(super) fn next_line(&self) -> usize {
        self.lines_done + 1
    }

    /// Returns the exit status for the lines so far.
    pub(super) fn status(&self) -> Status {
        self.status
    }

    /// Prints the results of whole lines, which end in LF, CRLF or CR.
    pub(super) fn run_batch(&mut self, text: &str, context: &mut Context) -> Result<(), Failure> {
        if self.lines_done == 0 && text.contains('\0') {
            tell(&"warning: the input looks like a binary file, not like text");
        }
        let text = with_lf_line_ends(text);
        for mut results in self.run_in_parallel(&text) {
            self.print(&results, context)?;
            // What does not fit a thread's share of the memory may fit the whole, since the threads are done.
            if results.error.as_ref().is_some_and(|error| error.limit() == Some(Limit::Memory)) {
                results = self.run_piece(self.whole_parser, results.not_done);
                self.print(&results, context)?;
            }
            if let Some(error) = results.error {
                context.out().flush()?;
                tell(&format_args!("in line {}:", self.next_line()));
                return Err(error.into());
            }
        }
        // Whoever sent these lines may wait for their results before sending more.
        context.out().flush()?;
        Ok(())
    }

    fn run_in_parallel<'t>(&self, text: &'t str) -> Vec<PieceResults<'t>> {
        let pieces = divide(text, self.threads * PIECES_PER_THREAD);
        let run = |piece| self.run_piece(&self.thread_parser, piece);
        match &self.pool {
            Some(pool) => pool.install(|| pieces.into_par_iter().map(run).collect()),
            None => pieces.into_iter().map(run).collect(),
        }
    }

    fn run_piece<'t>(&self, parser: &Parser, piece: &'t str) -> PieceResults<'t> {
        let mut results = PieceResults { not_done: piece, ..PieceResults::default() };
        while !results.not_done.is_empty() {
            let (line, rest) = results.not_done.split_once('\n').unwrap_or((results.not_done, ""));
            match (self.job)(parser, line) {
                Ok(LineResult { is_accepted, printed }) => {
                    results.printed.push_str(&printed);
                    results.printed.push('\n');
                    results.has_rejection |= !is_accepted;
                }
                Err(error) => {
                    results.error = Some(error);
                    break;
                }
            }
            results.lines_done += 1;
            results.not_done = rest;
        }
        results
    }

    fn print(&mut self, results: &PieceResults, context: &mut Context) -> io::Result<()> {
        self.lines_done += results.lines_done;
        if results.has_rejection {
            self.status = Status::No;
        }
        context.out().write_all(results.printed.as_bytes())
    }
}

fn with_lf_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        Cow::Borrowed(text)
    }
}

/// Divides `text` at line ends into about `count` pieces of similar length.
fn divide(mut text: &str, count: usize) -> Vec<&str> {
    let min_length = text.len() / count;
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let length = match text.bytes().skip(min_length).position(|byte| byte == b'\n') {
            Some(to_line_end) => min_length + to_line_end + 1,
            None => text.len(),
        };
        let (piece, rest) = text.split_at(length);
        pieces.push(piece);
        text = rest;
    }
    pieces
}
