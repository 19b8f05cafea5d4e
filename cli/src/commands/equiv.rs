//! `gramlab equiv`.

use std::io::Write;
use std::path::{Path, PathBuf};

use gramlab::internals::Marks;
use gramlab::{Budget, Comparison, ErrorKind, Grammar};
use indicatif::ProgressBar;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::search::Search;
use crate::options::OutputFormat;
use crate::output::{Failure, Status, tell};
use crate::{Context, Outcome};

/// Answers that are compared at the same time share the memory. Cores stay idle rather than leave each with less.
const MIN_BYTES_PER_ANSWER: usize = 128 << 20;

/// Find a text that only one of two grammars accepts, or prove that there is none
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab equiv 'S -> aSb | ε' 'S -> aSb | ab'
  gramlab equiv 'S -> SS | (S) | ε' 'S -> (S)S | ε' --steps
  gramlab equiv solution.txt answer.txt --max-length 200
  gramlab equiv solution.txt answers/*.txt --timeout 1 -o marks.csv

Tokens, reserved words and white space count as much as the rules do.
The exit status is 0 if they are equivalent, 1 if they differ, and 3 if that is unknown.
With several answers it is 1 if any differs, else 2 if any is unreadable, else 3 if any is unknown.")]
pub(crate) struct Equiv {
    /// The solution: a file, `-`, `@example`, or the grammar itself
    left: PathBuf,
    /// The grammar to compare it with, or several answers, each of which gets its own verdict and timeout
    #[arg(required = true)]
    right: Vec<PathBuf>,
    /// Show the proof of an equivalence, step by step
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    search: Search,
}

/// What is kept of an answer once it has been compared.
struct ComparedAnswer {
    comparison: Comparison,
    warnings: Vec<String>,
}

impl Equiv {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = output_format(context)?;
        if self.steps && format == OutputFormat::Csv {
            return Err(Failure::Usage("a file in the format csv cannot hold `--steps`".to_owned()));
        }
        if let [folder] = &self.right[..]
            && folder.is_dir()
        {
            return Err(Failure::Usage(format!(
                "`{}` is a folder, not a grammar file\n  = help: to mark the answers in it, give `{}`",
                folder.display(),
                folder.join("*").display()
            )));
        }
        let left = read(context, &self.left)?;
        match &self.right[..] {
            [right] if format != OutputFormat::Csv => self.compare_one(context, &left, right, format),
            _ => self.mark(context, &left, format),
        }
    }

    fn compare(&self, left: &Grammar, right: &Grammar, budget: &Budget) -> gramlab::Result<Comparison> {
        if self.steps { left.compare_with_steps(right, budget) } else { left.compare(right, budget) }
    }

    fn compare_one(
        &self,
        context: &mut Context,
        left: &Grammar,
        path: &Path,
        format: OutputFormat,
    ) -> Outcome {
        let right = read(context, path)?;
        let comparison = self.compare(left, &right, &self.search.budget(context))?;
        match format {
            // A pattern such as `answers/*.txt` may match just one file, and a script still wants its name.
            OutputFormat::Json if path.is_file() => {
                let mut marks = Marks::new();
                marks.push(path.to_string_lossy(), comparison.clone(), warnings_of(&right));
                write!(context.out(), "{}", marks.to_json())?;
            }
            OutputFormat::Json => writeln!(context.out(), "{}", comparison.to_json())?,
            _ => write!(context.out(), "{comparison}")?,
        }
        match comparison {
            Comparison::Equivalent(proof) => {
                if self.steps && proof.steps().is_empty() {
                    context.out().flush()?;
                    tell(&"note: this proof has no steps to show beyond its reason");
                }
                Ok(Status::Yes)
            }
            Comparison::Different(_) => Ok(Status::No),
            Comparison::Unknown(_) => self.search.unknown(context),
        }
    }

    fn mark(&self, context: &mut Context, solution: &Grammar, format: OutputFormat) -> Outcome {
        let answers = self.compare_all(context, solution);
        // An answer that the output would replace is no fault of that answer, and must stop the whole run.
        context.keep_grammar_files()?;

        let mut marks = Marks::new();
        let mut statuses = Vec::new();
        let mut has_open_search = false;
        for (path, answer) in self.right.iter().zip(answers) {
            let file = path.to_string_lossy();
            match answer {
                Ok(ComparedAnswer { comparison, warnings }) => {
                    statuses.push(status_of(&comparison));
                    has_open_search |= matches!(comparison, Comparison::Unknown(_));
                    marks.push(file, comparison, warnings);
                }
                Err(Failure::Engine(error)) if error.kind() == ErrorKind::Disagreement => {
                    return Err(error.into());
                }
                Err(failure) => {
                    let reason = headline(&failure);
                    let status = failure.report();
                    statuses.push(status);
                    match status {
                        Status::Unknown => marks.push_past_limit(file, reason),
                        _ => marks.push_unreadable(file, reason),
                    }
                }
            }
        }
        match format {
            OutputFormat::Json => write!(context.out(), "{}", marks.to_json())?,
            OutputFormat::Csv => write!(context.out(), "{}", marks.to_csv())?,
            _ => write!(context.out(), "{marks}")?,
        }
        // Of the statuses other than success, the least is the most telling.
        match statuses.into_iter().filter(|&status| status != Status::Yes).min() {
            Some(Status::Unknown) if has_open_search => self.search.unknown(context),
            Some(status) => Ok(status),
            None => Ok(Status::Yes),
        }
    }

    /// Reads the answers and compares them, several at once. The results are in the order of the answers.
    fn compare_all(&self, context: &Context, solution: &Grammar) -> Vec<Result<ComparedAnswer, Failure>> {
        let memory = context.options.max_memory();
        let at_once = context.options.threads(MIN_BYTES_PER_ANSWER).min(self.right.len());
        // The terminal shows how many answers are done, and not how far each search has got.
        let progress = ProgressBar::new(self.right.len() as u64);
        let budget = self.search.budget(context).max_memory(memory / at_once).on_progress(|_| {});

        // An answer is read only when a thread is free for it. So few are in memory, and warnings come in order.
        let answers = self.right.iter().map(|path| progress.suspend(|| read(context, path))).enumerate();
        let compare = |(index, answer): (usize, Result<Grammar, Failure>)| {
            let compared = answer.and_then(|answer| {
                let comparison = self.compare(solution, &answer, &budget)?;
                Ok(ComparedAnswer { comparison, warnings: warnings_of(&answer) })
            });
            progress.inc(1);
            (index, compared)
        };
        // The system may refuse threads, as it can under a tight `ulimit`.
        let mut results: Vec<_> = match ThreadPoolBuilder::new().num_threads(at_once).build() {
            Ok(pool) => pool.install(|| answers.par_bridge().map(compare).collect()),
            Err(_) => answers.map(compare).collect(),
        };
        progress.finish_and_clear();
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, compared)| compared).collect()
    }
}

/// Only this command writes CSV, so only here does the extension `.csv` choose a format.
fn output_format(context: &Context) -> Result<OutputFormat, Failure> {
    let extension = context.options.output.as_deref().and_then(Path::extension);
    if context.options.format.is_none() && extension.is_some_and(|name| name.eq_ignore_ascii_case("csv")) {
        return Ok(OutputFormat::Csv);
    }
    context.format(&[OutputFormat::Text, OutputFormat::Json, OutputFormat::Csv])
}

/// Reads a grammar, and warns of whatever a verdict on it leaves out.
fn read(context: &Context, path: &Path) -> Result<Grammar, Failure> {
    let grammar = context.grammar(path)?;
    context.warn_of_precedence(&grammar)?;
    context.warn_of_lexer(&grammar)?;
    Ok(grammar)
}

fn warnings_of(grammar: &Grammar) -> Vec<String> {
    grammar.warnings().iter().map(|warning| warning.message().to_owned()).collect()
}

fn status_of(comparison: &Comparison) -> Status {
    match comparison {
        Comparison::Equivalent(_) => Status::Yes,
        Comparison::Different(_) => Status::No,
        Comparison::Unknown(_) => Status::Unknown,
    }
}

/// The first line of a failure's message.
fn headline(failure: &Failure) -> String {
    let message = match failure {
        Failure::Engine(error) => error.message(),
        Failure::Usage(message) => message,
        Failure::TooLarge(_) => "it is too large to hold in memory",
        Failure::Output(_) => "the result cannot be written",
    };
    message.lines().next().unwrap_or_default().to_owned()
}
