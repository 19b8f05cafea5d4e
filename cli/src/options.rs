//! The flags that every command takes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use gramlab::{Budget, Format, Notation, ReadOptions};

/// How results are printed. Each command takes some of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    Text,
    Json,
    Markdown,
    Latex,
    Svg,
    Dot,
}

impl OutputFormat {
    /// The format that a file's extension names.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "md" => Some(Self::Markdown),
            "tex" => Some(Self::Latex),
            "gv" => Some(Self::Dot),
            "text" => None,
            other => Self::from_str(other, false).ok(),
        }
    }
}

impl std::fmt::Display for OutputFormat {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Style {
    Compact,
    Spaced,
    Quoted,
}

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// How to print the result [default: by the extension of --output, or else text]
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) format: Option<OutputFormat>,
    /// Write the result to this file, which is replaced whole or not at all
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "Output")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading the grammar")]
struct Reading {
    /// Another start symbol
    #[arg(long, global = true, value_name = "NAME")]
    start: Option<String>,
    /// The grammar's format [default: by extension and content]
    #[arg(long, global = true, value_name = "FORMAT", value_parser = grammar_format())]
    from: Option<Format>,
    /// How the symbols of a text grammar are told apart [default: guessed]
    #[arg(long, global = true)]
    notation: Option<Style>,
    /// This symbol means ε
    #[arg(long, global = true, value_name = "SYMBOL", allow_hyphen_values = true)]
    epsilon: Option<String>,
    /// This symbol separates alternatives, as | does
    #[arg(long, global = true, value_name = "SYMBOL", allow_hyphen_values = true)]
    or: Option<String>,
    /// Ignore %left, %right, %nonassoc and %prec
    #[arg(long, global = true)]
    no_precedence: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
struct Limits {
    /// Time [default: 10 for a search, otherwise none]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Memory for charts, tables and trees [default: 2048, or less under a `ulimit`]
    #[arg(long, global = true, value_name = "MB")]
    max_memory: Option<usize>,
    /// Symbols in a grammar that is read or made [default: 2000000]
    #[arg(long, global = true, value_name = "N")]
    max_size: Option<usize>,
    /// Depth of groups and operators in a rule [default: 250]
    #[arg(long, global = true, value_name = "N")]
    max_nesting: Option<usize>,
    /// Digits of a count [default: 1000000]
    #[arg(long, global = true, value_name = "N")]
    max_digits: Option<u64>,
    /// Backtracking steps in one match of a token's regex [default: 1000000]
    #[arg(long, global = true, value_name = "N")]
    max_backtracking: Option<usize>,
    /// Edges in the picture of a forest [default: 2000]
    #[arg(long, global = true, value_name = "N")]
    max_edges: Option<usize>,
}

pub(crate) fn grammar_format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<Format>())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

/// What is left to work with under the process's `ulimit`: a third, since vectors double.
#[cfg(unix)]
fn system_limit() -> u64 {
    let [space, data] =
        [rlimit::Resource::AS, rlimit::Resource::DATA].map(|limit| limit.get_soft().unwrap_or(u64::MAX));
    // The allocator reserves 64 MB of address space for each thread.
    let in_space = (space.saturating_sub(240 << 20) / 3).max(space / 12);
    in_space.min(data.saturating_sub(24 << 20) / 3)
}

#[cfg(not(unix))]
fn system_limit() -> u64 {
    u64::MAX
}

impl Options {
    /// In bytes.
    pub(crate) fn max_memory(&self) -> usize {
        let default = || system_limit().clamp(1 << 20, 2048 << 20) as usize;
        self.limits.max_memory.map_or_else(default, |megabytes| megabytes.saturating_mul(1 << 20))
    }

    pub(crate) fn timeout(&self) -> Option<Duration> {
        self.limits.timeout
    }

    pub(crate) fn budget(&self) -> Budget {
        let Limits { timeout, max_size, max_nesting, max_digits, max_backtracking, max_edges, .. } =
            self.limits;
        let budget = Budget::new().max_memory(self.max_memory());
        let budget = timeout.into_iter().fold(budget, Budget::timeout);
        let budget = max_size.into_iter().fold(budget, Budget::max_size);
        let budget = max_nesting.into_iter().fold(budget, Budget::max_nesting);
        let budget = max_backtracking.into_iter().fold(budget, Budget::max_backtracking);
        let budget = max_edges.into_iter().fold(budget, Budget::max_edges);
        max_digits.into_iter().fold(budget, Budget::max_digits)
    }

    pub(crate) fn read_options(&self) -> ReadOptions {
        let Reading { start, from, notation, epsilon, or, no_precedence } = &self.reading;
        let notation = notation.map(|style| match style {
            Style::Compact => Notation::Compact,
            Style::Spaced => Notation::Spaced,
            Style::Quoted => Notation::Quoted,
        });
        // A search's time is for the search.
        let options =
            ReadOptions::new().budget(self.budget().timeout(Duration::MAX)).precedence(!no_precedence);
        let options = start.iter().fold(options, ReadOptions::start);
        let options = from.iter().copied().fold(options, ReadOptions::format);
        let options = notation.into_iter().fold(options, ReadOptions::notation);
        let options = epsilon.iter().fold(options, ReadOptions::epsilon);
        or.iter().fold(options, ReadOptions::separator)
    }
}
