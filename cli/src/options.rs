//! The flags that every command takes.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, thread};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use gramlab::{Budget, Format, LexerKind, Notation, ReadOptions};
use gramlab_workbench::Settings;

const MEGABYTE: usize = 1 << 20;
const DEFAULT_MAX_MEMORY: usize = 2048 * MEGABYTE;

/// A search that gets no time at all should still end in its answer, which is `unknown`, and not in an
/// error while its grammar is read.
const MIN_PREPARATION_TIME: Duration = Duration::from_secs(2);

/// How results are printed. Each command takes some of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    Text,
    Json,
    Markdown,
    Latex,
    Svg,
    Dot,
    Sexp,
    Csv,
}

impl OutputFormat {
    /// Returns the format that a file's extension names.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "md" | "markdown" => Some(Self::Markdown),
            "tex" | "latex" => Some(Self::Latex),
            "dot" | "gv" => Some(Self::Dot),
            "json" => Some(Self::Json),
            "sexp" => Some(Self::Sexp),
            "svg" => Some(Self::Svg),
            _ => None,
        }
    }
}

impl std::fmt::Display for OutputFormat {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum NotationName {
    Compact,
    Spaced,
    Quoted,
}

impl From<NotationName> for Notation {
    fn from(name: NotationName) -> Self {
        match name {
            NotationName::Compact => Self::Compact,
            NotationName::Spaced => Self::Spaced,
            NotationName::Quoted => Self::Quoted,
        }
    }
}

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// How to print the result [default: by the extension of --output, or else text]
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) format: Option<OutputFormat>,
    /// Write the result to this file once it is complete; `-` is standard output
    #[arg(short, long, global = true, value_name = "FILE", help_heading = "Output")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading the grammar")]
struct ReadingFlags {
    /// Start from this variable [default: the first rule, or the one that the grammar names]
    #[arg(long, global = true, value_name = "NAME")]
    start: Option<String>,
    /// The grammar's format [default: by extension and content]
    #[arg(long, global = true, value_name = "FORMAT", value_parser = grammar_format())]
    from: Option<Format>,
    /// Take the tokens of a Bison grammar from this Flex file [default: the input is token names]
    #[arg(long, global = true, value_name = "FILE.l")]
    scanner: Option<PathBuf>,
    /// Whether a text grammar is written like `aSb`, `a S b` or `'a' S 'b'` [default: guessed]
    #[arg(long, global = true)]
    notation: Option<NotationName>,
    /// How an input is tokenized [default: as the grammar or its format says]
    #[arg(long, global = true, value_name = "KIND", value_parser = lexer_kind())]
    lexer: Option<LexerKind>,
    /// Read this symbol as ε, the empty text
    #[arg(long, global = true, value_name = "SYMBOL", allow_hyphen_values = true)]
    epsilon: Option<String>,
    /// Read this symbol as |, which separates alternatives
    #[arg(long, global = true, value_name = "SYMBOL", allow_hyphen_values = true)]
    or: Option<String>,
    /// Look for imports in this folder too; may be repeated
    #[arg(long, global = true, value_name = "DIR")]
    import_path: Vec<PathBuf>,
    /// Ignore %left, %right, %nonassoc and %prec
    #[arg(long, global = true)]
    no_precedence: bool,
    /// Read as under %fields, and keep ANTLR's labels of elements
    #[arg(long, global = true)]
    fields: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
struct LimitFlags {
    /// Give up after this time [default: 10 for a search, 5 for a trial of `fuzz`, otherwise none]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The most memory for charts, tables and trees [default: 2048, or less under a `ulimit`]
    #[arg(long, global = true, value_name = "MB")]
    max_memory: Option<usize>,
    /// The most symbols in a grammar that is read or made [default: 2000000]
    #[arg(long, global = true, value_name = "N")]
    max_size: Option<usize>,
    /// The deepest nesting of groups and operators in a rule [default: 250]
    #[arg(long, global = true, value_name = "N")]
    max_nesting: Option<usize>,
    /// The most digits in a count [default: 1000000]
    #[arg(long, global = true, value_name = "N")]
    max_digits: Option<u64>,
    /// The most backtracking steps in one match of a token's regex [default: 1000000]
    #[arg(long, global = true, value_name = "N")]
    max_backtracking: Option<usize>,
    /// The most edges in the picture of a forest [default: 2000]
    #[arg(long, global = true, value_name = "N")]
    max_edges: Option<usize>,
}

/// Parses the name of a grammar format, and lets `--help` list the names.
pub(crate) fn grammar_format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<Format>())
}

/// Parses the name of a kind of lexer, and lets `--help` list the names.
fn lexer_kind() -> impl TypedValueParser<Value = LexerKind> {
    PossibleValuesParser::new(LexerKind::ALL.iter().map(|kind| kind.name())).try_map(|name| {
        LexerKind::ALL.iter().copied().find(|kind| kind.name() == name).ok_or("no such lexer")
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const EXPECTED: &str = "expected a number of seconds, such as 10 or 0.5";
    let seconds = text.parse().map_err(|_| EXPECTED)?;
    Duration::try_from_secs_f64(seconds).map_err(|_| EXPECTED)
}

/// Returns the bytes that work may count on under the process's `ulimit`.
#[cfg(unix)]
fn system_limit() -> u64 {
    /// The program, its stacks, and the 64 MB that the allocator reserves for each thread.
    const RESERVED_ADDRESS_SPACE: u64 = 240 << 20;
    /// The program's own data, and the stacks.
    const RESERVED_DATA: u64 = 24 << 20;
    /// While a vector doubles, its old and its new memory are three times what it holds.
    const GROWTH: u64 = 3;
    /// Where there is too little address space, the allocator does without its reserves, and about one
    /// of this many parts is still safe to use.
    const TIGHT_SPACE_PARTS: u64 = 12;

    let address_space = rlimit::Resource::AS.get_soft().unwrap_or(u64::MAX);
    let data = rlimit::Resource::DATA.get_soft().unwrap_or(u64::MAX);
    let in_address_space = address_space.saturating_sub(RESERVED_ADDRESS_SPACE) / GROWTH;
    let in_data = data.saturating_sub(RESERVED_DATA) / GROWTH;
    in_address_space.max(address_space / TIGHT_SPACE_PARTS).min(in_data)
}

#[cfg(not(unix))]
fn system_limit() -> u64 {
    u64::MAX
}

impl Options {
    /// Returns the memory limit in bytes.
    pub(crate) fn max_memory(&self) -> usize {
        match self.limits.max_memory {
            Some(megabytes) => megabytes.saturating_mul(MEGABYTE),
            None => system_limit().clamp(MEGABYTE as u64, DEFAULT_MAX_MEMORY as u64) as usize,
        }
    }

    /// Returns how many threads can work at once: one for each core, if the memory limit gives each so many bytes.
    /// As in other programs that use rayon, `RAYON_NUM_THREADS` stands in for the number of cores.
    pub(crate) fn threads(&self, bytes_each: usize) -> usize {
        let chosen = env::var("RAYON_NUM_THREADS").ok().and_then(|value| value.parse().ok());
        let cores = chosen.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        cores.min(self.max_memory() / bytes_each).max(1)
    }

    pub(crate) fn timeout(&self) -> Option<Duration> {
        self.limits.timeout
    }

    pub(crate) fn scanner(&self) -> Option<&Path> {
        self.reading.scanner.as_deref()
    }

    /// Returns the library's default budget, changed by the flags that were given.
    pub(crate) fn budget(&self) -> Budget {
        let limits = &self.limits;
        let mut budget = Budget::new().max_memory(self.max_memory());
        if let Some(timeout) = limits.timeout {
            budget = budget.timeout(timeout);
        }
        if let Some(symbols) = limits.max_size {
            budget = budget.max_size(symbols);
        }
        if let Some(depth) = limits.max_nesting {
            budget = budget.max_nesting(depth);
        }
        if let Some(digits) = limits.max_digits {
            budget = budget.max_digits(digits);
        }
        if let Some(steps) = limits.max_backtracking {
            budget = budget.max_backtracking(steps);
        }
        if let Some(edges) = limits.max_edges {
            budget = budget.max_edges(edges);
        }
        budget
    }

    /// Returns the budget for reading a grammar and preparing it, which comes before a command's own work.
    pub(crate) fn preparation_budget(&self) -> Budget {
        let timeout = self.timeout().unwrap_or(Duration::MAX);
        self.budget().timeout(timeout.max(MIN_PREPARATION_TIME))
    }

    /// Returns how the flags say that a grammar is to be read.
    pub(crate) fn read_options(&self) -> ReadOptions {
        let reading = &self.reading;
        let budget = self.preparation_budget();
        let mut options =
            ReadOptions::new().budget(budget).precedence(!reading.no_precedence).fields(reading.fields);
        if let Some(variable) = &reading.start {
            options = options.start(variable);
        }
        if let Some(format) = reading.from {
            options = options.format(format);
        }
        if let Some(path) = self.scanner() {
            options = options.scanner(path);
        }
        if let Some(name) = reading.notation {
            options = options.notation(name.into());
        }
        for folder in &reading.import_path {
            options = options.import_path(folder);
        }
        if let Some(kind) = reading.lexer {
            options = options.lexer(kind);
        }
        if let Some(symbol) = &reading.epsilon {
            options = options.epsilon(symbol);
        }
        if let Some(symbol) = &reading.or {
            options = options.separator(symbol);
        }
        options
    }

    /// Returns the same flags as the settings of the workbench's page.
    pub(crate) fn page_settings(&self) -> Settings {
        let reading = &self.reading;
        Settings {
            start: reading.start.clone().unwrap_or_default(),
            format: reading.from.map_or("", Format::name).to_owned(),
            notation: reading.notation.map_or("", |name| Settings::notation_name(name.into())).to_owned(),
            lexer: reading.lexer.map_or("", LexerKind::name).to_owned(),
            epsilon: reading.epsilon.clone().unwrap_or_default(),
            or: reading.or.clone().unwrap_or_default(),
            precedence: if reading.no_precedence { "off" } else { "" }.to_owned(),
            lexing: String::new(),
        }
    }
}
