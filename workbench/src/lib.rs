//! The workbench: a web page, and the answers to its questions.
//!
//! This crate has no public API. What it exports is for the `gramlab` command, and may change in any release.
//!
//! The page runs in two forms, which differ only in how a question reaches `respond`. `gramlab serve` takes it
//! over HTTP. The static form compiles `src/bin/engine.rs` to WebAssembly, and runs that in a worker.
//!
//! A question holds all that is needed to answer it, and no file is ever opened. An answer holds only what the
//! page is about to show, such as a few rows of a table. `page/answers.d.ts` describes each answer for the page.

mod common;
mod files;
mod json;
mod message;
mod place;
mod question;
mod sources;
mod views;

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

#[doc(hidden)]
pub use common::{ListedExample, MAX_CYK_TERMINALS, MAX_SENTENCES, TreeWindow};
#[doc(hidden)]
pub use files::{PageFile, page_file};
use gramlab::{Budget, Progress};
use json::to_json;
use question::Question;
#[doc(hidden)]
pub use question::{GrammarFile, Settings};
use serde::Serialize;

/// The page is told of progress at most this often.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// The most time that a question can ask for.
const MAX_SECONDS: u64 = 120;

#[derive(Serialize)]
struct ProgressLine {
    progress: String,
}

#[derive(Serialize)]
struct RefusalLine {
    error: String,
}

/// Answers a question of the page. `send` gets lines of JSON: some reports of progress, and then the answer.
#[doc(hidden)]
pub fn respond(question: &[u8], mut budget: Budget, send: impl Fn(&str) + Send + Sync + 'static) {
    let question: Question = match serde_json::from_slice(question) {
        Ok(question) => question,
        Err(error) => {
            send(&to_json(&RefusalLine { error: error.to_string() }));
            return;
        }
    };
    if let Some(seconds) = question.seconds {
        budget = budget.timeout(Duration::from_secs(seconds.min(MAX_SECONDS)));
    }

    let send = Arc::new(send);
    let send_progress = Arc::clone(&send);
    // The first report is due at once, since the step that it announces may be the long one.
    let next_report = Mutex::new(Instant::now());
    let on_progress = move |progress: &Progress| {
        // If another thread is reporting, this report can be left out.
        if let Ok(mut next_report) = next_report.try_lock()
            && Instant::now() >= *next_report
        {
            *next_report = Instant::now() + PROGRESS_INTERVAL;
            send_progress(&to_json(&ProgressLine { progress: progress.to_string() }));
        }
    };
    send(&views::answer(&question, budget.on_progress(on_progress)));
}
