//! The verdicts on several answers to one exercise, as a table, as JSON and as CSV.
//!
//! `S → aSb | e` wrongly rejects ε, but its author may well have meant ε by `e`. Whoever marks from the table
//! alone must see that. So a verdict comes with *notes*: the warnings on the answer, and what else may explain
//! a difference.

use std::fmt;

use serde::Serialize;

use super::{Comparison, ComparisonJson};
use crate::base::prose::{abridged, columns, counted, visible};
use crate::language::{Searched, one_line};

/// A text in the table is shortened to this many characters. JSON and CSV have all of it.
const MAX_TEXT_CHARS: usize = 60;
/// A spreadsheet takes a cell that begins with one of these for a formula.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

/// The verdicts on several answers, each compared with one solution. It displays as a table with a summary.
///
/// ```
/// use gramlab::internals::Marks;
/// use gramlab::{Budget, Grammar};
///
/// let solution: Grammar = "S -> aSb | ε".parse()?;
/// let mut marks = Marks::new();
/// for (name, text) in [("one.txt", "T -> ε | aTb"), ("two.txt", "S -> aSb | ab")] {
///     marks.push(name, solution.compare(&text.parse()?, &Budget::new())?, Vec::new());
/// }
/// assert!(marks.to_string().ends_with("2 answers: 1 equivalent, 1 different.\n"));
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Marks {
    answers: Vec<MarkedAnswer>,
}

#[derive(Clone, Debug)]
struct MarkedAnswer {
    file: String,
    outcome: AnswerOutcome,
    notes: Vec<String>,
}

#[derive(Clone, Debug)]
enum AnswerOutcome {
    Compared(Comparison),
    /// Why the answer could not be read.
    Unreadable(String),
    /// Which limit kept the answer from being compared.
    PastLimit(String),
}

#[derive(Serialize)]
struct MarkedAnswerJson<'a> {
    file: &'a str,
    #[serde(flatten)]
    outcome: AnswerOutcomeJson<'a>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
}

#[derive(Serialize)]
#[serde(untagged)]
enum AnswerOutcomeJson<'a> {
    Compared(ComparisonJson<'a>),
    Unreadable { verdict: &'a str, error: &'a str },
}

impl Marks {
    /// Makes an empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an answer, with the warnings that reading it gave. The solution must be the left grammar of the
    /// comparison.
    pub fn push(&mut self, file: impl Into<String>, comparison: Comparison, warnings: Vec<String>) {
        let mut notes = warnings;
        if let Comparison::Different(found) = &comparison {
            notes.extend(found.notes());
        }
        self.answers.push(MarkedAnswer {
            file: file.into(),
            outcome: AnswerOutcome::Compared(comparison),
            notes,
        });
    }

    /// Adds an answer that could not be read, with a sentence that says why.
    pub fn push_unreadable(&mut self, file: impl Into<String>, reason: impl Into<String>) {
        let outcome = AnswerOutcome::Unreadable(reason.into());
        self.answers.push(MarkedAnswer { file: file.into(), outcome, notes: Vec::new() });
    }

    /// Adds an answer that passes a limit, with a sentence that says which. It may still be right, so its verdict
    /// is `unknown`.
    pub fn push_past_limit(&mut self, file: impl Into<String>, reason: impl Into<String>) {
        let outcome = AnswerOutcome::PastLimit(reason.into());
        self.answers.push(MarkedAnswer { file: file.into(), outcome, notes: Vec::new() });
    }

    /// One line of JSON for each answer: that of its [`Comparison`], with its name in `file`, and its `notes` if
    /// it has any. An answer that could not be read has the verdict `unreadable`, and the reason in `error`.
    pub fn to_json(&self) -> String {
        let mut lines = String::new();
        for answer in &self.answers {
            lines += &answer.to_json();
            lines.push('\n');
        }
        lines
    }

    /// A header and one record for each answer, with the columns `file`, `verdict`, `detail`, `text` and `notes`.
    /// The text is the one that tells the grammars apart. A cell that a spreadsheet would run as a formula gets
    /// an apostrophe in front.
    pub fn to_csv(&self) -> String {
        let mut csv = String::from("file,verdict,detail,text,notes\n");
        for MarkedAnswer { file, outcome, notes } in &self.answers {
            let text = match outcome {
                AnswerOutcome::Compared(Comparison::Different(found)) => found.text(),
                _ => "",
            };
            let cells = [file, outcome.verdict(), &outcome.detail(), text, &visible(&notes.join("; "))];
            csv += &cells.map(csv_cell).join(",");
            csv.push('\n');
        }
        csv
    }

    /// A line such as `3 answers: 2 equivalent, 1 different.`
    fn summary(&self) -> String {
        let mut parts = Vec::new();
        for verdict in ["equivalent", "different", "unknown", "unreadable"] {
            let count = self.answers.iter().filter(|answer| answer.outcome.verdict() == verdict).count();
            if count > 0 {
                parts.push(format!("{count} {verdict}"));
            }
        }
        let colon = if parts.is_empty() { "" } else { ": " };
        format!("{}{colon}{}.", counted(self.answers.len(), "answer"), parts.join(", "))
    }
}

impl MarkedAnswer {
    fn to_json(&self) -> String {
        let line = |outcome: AnswerOutcomeJson| {
            one_line(&MarkedAnswerJson { file: &self.file, outcome, notes: &self.notes })
        };
        match &self.outcome {
            AnswerOutcome::Compared(comparison) => line(AnswerOutcomeJson::Compared(comparison.json())),
            AnswerOutcome::Unreadable(error) => {
                line(AnswerOutcomeJson::Unreadable { verdict: self.outcome.verdict(), error })
            }
            AnswerOutcome::PastLimit(reason) => {
                let unknown = Comparison::Unknown(Searched::default().hindered_by(reason));
                line(AnswerOutcomeJson::Compared(unknown.json()))
            }
        }
    }

    /// The cells of the answer's row in the table, which has room for one note.
    fn row(&self) -> Vec<String> {
        let mut row = vec![visible(&self.file), self.outcome.verdict().to_owned(), self.outcome.detail()];
        if let Some((first, others)) = self.notes.split_first() {
            let more =
                if others.is_empty() { String::new() } else { format!(" (and {} more)", others.len()) };
            row.push(format!("note: {}{more}", visible(first)));
        }
        row
    }
}

impl AnswerOutcome {
    fn verdict(&self) -> &'static str {
        match self {
            Self::Compared(Comparison::Equivalent(_)) => "equivalent",
            Self::Compared(Comparison::Different(_)) => "different",
            Self::Compared(Comparison::Unknown(_)) | Self::PastLimit(_) => "unknown",
            Self::Unreadable(_) => "unreadable",
        }
    }

    /// The evidence, in a few words on one line.
    fn detail(&self) -> String {
        let detail = match self {
            Self::Compared(Comparison::Equivalent(proof)) => format!("proof: {proof}"),
            Self::Compared(Comparison::Different(found)) => {
                let mistake = if found.is_in_left() { "wrongly rejects" } else { "wrongly accepts" };
                match found.text() {
                    "" => format!("{mistake} ε"),
                    text => format!("{mistake} `{}`", abridged(text, MAX_TEXT_CHARS)),
                }
            }
            Self::Compared(Comparison::Unknown(searched)) => searched.to_string(),
            Self::Unreadable(reason) | Self::PastLimit(reason) => reason.clone(),
        };
        visible(&detail)
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rows: Vec<Vec<String>> = self.answers.iter().map(MarkedAnswer::row).collect();
        writeln!(f, "{}{}", columns(&rows, ""), self.summary())?;

        for MarkedAnswer { file, outcome, .. } in &self.answers {
            if let AnswerOutcome::Compared(comparison @ Comparison::Equivalent(proof)) = outcome
                && !proof.steps().is_empty()
            {
                write!(f, "\n{}: {comparison}", visible(file))?;
            }
        }
        Ok(())
    }
}

/// A cell that every reader of CSV takes as this text.
fn csv_cell(text: &str) -> String {
    // Spreadsheets skip white space before a formula.
    let is_formula = text.trim_start().starts_with(FORMULA_STARTS) || text.starts_with(['\t', '\r']);
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c));
    if is_plain && !is_formula {
        return text.to_owned();
    }
    let apostrophe = if is_formula { "'" } else { "" };
    format!("\"{apostrophe}{}\"", text.replace('"', "\"\""))
}
