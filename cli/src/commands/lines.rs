//! `--lines`: one result for each line, worked out on all cores and printed in order.
//!
//! A batch of lines is cut into pieces, and a thread does a whole piece and gives one string. So the
//! threads share nothing for each line, which matters where a line takes under a microsecond.

use std::io::Write;

use gramlab::{Limit, Parser};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Context;
use crate::output::{Failure, Status, tell};

/// Lines differ in cost, so each thread gets several pieces of a batch.
const PIECES_PER_THREAD: usize = 16;

/// Whether a line is accepted, and what to print for it.
pub(super) type Job<'a> = &'a (dyn Fn(&Parser, &str) -> gramlab::Result<(bool, String)> + Sync);

pub(super) struct Lines<'a> {
    job: Job<'a>,
    parser: &'a Parser,
    /// The parser under one thread's share of the memory.
    share: Parser,
    /// Without threads, which a tight `ulimit` can refuse, the pieces are done one by one.
    pool: Option<ThreadPool>,
    threads: usize,
    done: usize,
    status: Status,
}

/// The results of a piece, up to the first line that fails.
#[derive(Default)]
struct Results<'t> {
    printed: String,
    lines: usize,
    has_rejection: bool,
    /// The error, and the lines from the one that caused it.
    failure: Option<(gramlab::Error, &'t str)>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(context: &Context, parser: &'a Parser, job: Job<'a>) -> Self {
        let pool = ThreadPoolBuilder::new().build().ok();
        let threads = pool.as_ref().map_or(1, ThreadPool::current_num_threads);
        let budget = context.options.budget().max_memory(context.options.max_memory() / threads);
        Self { job, parser, share: parser.with_budget(budget), pool, threads, done: 0, status: Status::Yes }
    }

    /// Prints the results of whole lines, which end in LF, CRLF or CR.
    pub(super) fn batch(&mut self, text: &str, context: &mut Context) -> Result<(), Failure> {
        if self.done == 0 && text.contains('\0') {
            tell(&"warning: the input looks like a binary file, not like text");
        }
        let unified = text.contains('\r').then(|| text.replace("\r\n", "\n").replace('\r', "\n"));
        let pieces = pieces(unified.as_deref().unwrap_or(text), self.threads * PIECES_PER_THREAD);
        let run = |piece| self.run(&self.share, piece);
        let all: Vec<Results> = match &self.pool {
            Some(pool) => pool.install(|| pieces.into_par_iter().map(run).collect()),
            None => pieces.into_iter().map(run).collect(),
        };
        for mut results in all {
            // What does not fit a thread's share of the memory may fit the whole.
            if let Some((_, rest)) =
                results.failure.take_if(|(error, _)| error.limit() == Some(Limit::Memory))
            {
                self.print(&results, context)?;
                results = self.run(self.parser, rest);
            }
            self.print(&results, context)?;
            if let Some((error, _)) = results.failure {
                context.out().flush()?;
                tell(&format_args!("in line {}:", self.done + 1));
                return Err(error.into());
            }
        }
        Ok(context.out().flush()?)
    }

    pub(super) fn status(&self) -> Status {
        self.status
    }

    fn run<'t>(&self, parser: &Parser, mut piece: &'t str) -> Results<'t> {
        let mut results = Results::default();
        while !piece.is_empty() {
            let (line, rest) = piece.split_once('\n').unwrap_or((piece, ""));
            match (self.job)(parser, line) {
                Ok((accepted, printed)) => {
                    results.printed.extend([&printed, "\n"]);
                    results.has_rejection |= !accepted;
                }
                Err(error) => return Results { failure: Some((error, piece)), ..results },
            }
            results.lines += 1;
            piece = rest;
        }
        results
    }

    fn print(&mut self, results: &Results, context: &mut Context) -> std::io::Result<()> {
        self.done += results.lines;
        if results.has_rejection {
            self.status = Status::No;
        }
        context.out().write_all(results.printed.as_bytes())
    }
}

/// Cuts `text` after line ends into about this many pieces.
fn pieces(mut text: &str, count: usize) -> Vec<&str> {
    let (least, mut pieces) = (text.len() / count, Vec::new());
    while !text.is_empty() {
        let end = text.bytes().skip(least).position(|byte| byte == b'\n');
        let (piece, rest) = text.split_at(end.map_or(text.len(), |end| least + end + 1));
        pieces.push(piece);
        text = rest;
    }
    pieces
}
