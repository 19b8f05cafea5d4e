//! The workbench: a web page, and the answers to its questions. This crate has no public API.
//!
//! The page runs in two forms, which differ only in how a question reaches [`respond`]. `gramlab serve` takes it
//! over HTTP. The static form compiles `src/bin/engine.rs` to WebAssembly, and runs that in a worker.
//!
//! A question holds all that is needed to answer it, and no file is ever opened. An answer holds only what the
//! page is about to show, such as a few rows of a table. `page/answers.d.ts` describes each answer for the page.

mod files;
mod message;
mod place;
mod question;
mod sources;
mod views;

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

pub use files::{PageFile, page_file};
use gramlab::{Budget, Progress};
use question::Question;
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
pub fn respond(question: &[u8], mut budget: Budget, send: impl Fn(&str) + Send + Sync + 'static) {
    let question: Question = match serde_json::from_slice(question) {
        Ok(question) => question,
        Err(error) => return send(&to_json(&RefusalLine { error: error.to_string() })),
    };
    if let Some(seconds) = question.seconds {
        budget = budget.timeout(Duration::from_secs(seconds.min(MAX_SECONDS)));
    }

    let send = Arc::new(send);
    let send_progress = Arc::clone(&send);
    let last_report = Mutex::new(Instant::now());
    let on_progress = move |progress: &Progress| {
        // If another thread is reporting, this report can be left out.
        if let Ok(mut last_report) = last_report.try_lock()
            && last_report.elapsed() >= PROGRESS_INTERVAL
        {
            *last_report = Instant::now();
            send_progress(&to_json(&ProgressLine { progress: progress.to_string() }));
        }
    };
    send(&views::answer(&question, budget.on_progress(on_progress)));
}

fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("all keys are strings")
}

/// Returns the JSON that the command prints for a value of the library, to be shortened for the page.
fn to_value(value: &impl Serialize) -> serde_json::Value {
    serde_json::to_value(value).expect("all keys are strings")
}
