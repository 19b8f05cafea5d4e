//! A line on the terminal that says what long work is doing.

use std::io::IsTerminal;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use gramlab::Budget;
use indicatif::ProgressBar;

/// Appears only once the work has taken long enough for someone to wonder.
#[derive(Debug, Default)]
pub(crate) struct Spinner(Arc<OnceLock<ProgressBar>>);

impl Spinner {
    pub(crate) fn watch(&self, budget: Budget) -> Budget {
        if !std::io::stderr().is_terminal() {
            return budget;
        }
        let (bar, began) = (Arc::clone(&self.0), Instant::now());
        budget.on_progress(move |progress| {
            if began.elapsed() > Duration::from_millis(400) {
                let bar = bar.get_or_init(ProgressBar::new_spinner);
                bar.set_message(progress.to_string());
                bar.tick();
            }
        })
    }

    /// Clears the line for good, before results are printed.
    pub(crate) fn stop(&self) {
        self.0.get_or_init(ProgressBar::hidden).finish_and_clear();
    }
}
