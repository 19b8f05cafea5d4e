//! A table for a handout, and its writers for text, Markdown and LaTeX.
//!
//! Every table that gramlab can put in a document first becomes a [`Grid`] of plain strings. Users' text is
//! escaped only when that is written, which for LaTeX is done in `tabular`.

mod tabular;

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::markdown;
use crate::base::prose::visible;

/// In text, a cell that is wider than this does not widen its column.
const MAX_COLUMN_WIDTH: usize = 80;

/// A table of plain strings, with a title, a heading for each column, and notes below it.
///
/// Parsing tables, traces and the other textbook views each give their `grids`. A grid displays as aligned
/// columns, and can be written as Markdown or LaTeX.
///
/// ```
/// let grammar: gramlab::Grammar = "S -> aS | b".parse()?;
/// let grids = grammar.table(gramlab::Class::Ll1, &gramlab::Budget::new())?.grids();
/// assert_eq!(grids[1].headings(), ["", "a", "b"]);
/// assert!(grids[1].to_markdown().ends_with("| S | 1 | 2 |\n"));
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grid {
    title: String,
    headings: Vec<String>,
    /// Each row has one cell for each heading.
    rows: Vec<Vec<String>>,
    notes: Vec<String>,
    /// Whether the headings are symbols of the grammar, and not words.
    has_symbol_headings: bool,
    /// The column whose cells hold a rule. LaTeX sets their `->` as an arrow.
    rule_column: Option<usize>,
    right_aligned_column: Option<usize>,
}

impl Grid {
    pub(crate) fn new(title: impl Into<String>, headings: &[impl AsRef<str>]) -> Self {
        Self {
            title: title.into(),
            headings: headings.iter().map(|heading| visible(heading.as_ref())).collect(),
            rows: Vec::new(),
            notes: Vec::new(),
            has_symbol_headings: false,
            rule_column: None,
            right_aligned_column: None,
        }
    }

    pub(crate) fn with_symbol_headings(self) -> Self {
        Self { has_symbol_headings: true, ..self }
    }

    pub(crate) fn with_rules_in(self, column: usize) -> Self {
        Self { rule_column: Some(column), ..self }
    }

    pub(crate) fn with_right_aligned(self, column: usize) -> Self {
        Self { right_aligned_column: Some(column), ..self }
    }

    /// Adds a row. A short one is filled up with empty cells.
    pub(crate) fn push(&mut self, cells: &[impl AsRef<str>]) {
        debug_assert!(cells.len() <= self.headings.len());
        let mut row: Vec<String> = cells.iter().map(|cell| visible(cell.as_ref())).collect();
        row.resize(self.headings.len(), String::new());
        self.rows.push(row);
    }

    /// Adds a sentence below the grid.
    pub(crate) fn note(&mut self, note: &str) {
        self.notes.push(visible(note));
    }

    /// Returns the title, such as `LL(1) table`.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Returns the heading of each column.
    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    /// Returns the rows. Each has one cell for each heading.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[String]> {
        self.rows.iter().map(Vec::as_slice)
    }

    /// Returns the sentences that stand below the grid.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn is_right_aligned(&self, column: usize) -> bool {
        self.right_aligned_column == Some(column)
    }

    /// Writes the grid as a heading and a table of GitHub's Markdown.
    pub fn to_markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let write_heading = if self.has_symbol_headings { markdown::cell } else { markdown::escape };

        let mut text = format!("## {}\n\n", markdown::escape(&self.title));
        text += &line(self.headings.iter().map(|heading| write_heading(heading)).collect());
        for column in 0..self.headings.len() {
            text += if self.is_right_aligned(column) { "|--:" } else { "|---" };
        }
        text += "|\n";
        for row in &self.rows {
            text += &line(row.iter().map(|cell| markdown::cell(cell)).collect());
        }
        for note in &self.notes {
            text += &format!("\n{}\n", markdown::escape(note));
        }
        text
    }

    /// The headings and the rows in aligned columns, and then the notes.
    fn untitled_text(&self) -> String {
        let lines = || std::iter::once(&self.headings).chain(&self.rows);
        let mut widths = vec![0; self.headings.len()];
        for cells in lines() {
            for (cell, width) in cells.iter().zip(&mut widths) {
                if cell.width() <= MAX_COLUMN_WIDTH {
                    *width = cell.width().max(*width);
                }
            }
        }

        let mut text = String::new();
        for cells in lines() {
            let mut line = String::new();
            for (column, cell) in cells.iter().enumerate() {
                let padding = " ".repeat(widths[column].saturating_sub(cell.width()));
                if self.is_right_aligned(column) {
                    line += &format!("{padding}{cell}  ");
                } else {
                    line += &format!("{cell}{padding}  ");
                }
            }
            text += line.trim_end();
            text.push('\n');
        }
        if !self.notes.is_empty() {
            text += &format!("\n{}\n", self.notes.join("\n"));
        }
        text
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}\n\n{}", self.title, self.untitled_text())
    }
}
