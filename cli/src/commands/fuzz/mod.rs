//! `gramlab fuzz`. The library draws, judges and shrinks the inputs, and this module runs a program on them.

mod group;
mod program;
mod replay;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gramlab::fuzz::{Form, FuzzOptions, Verdict};
use gramlab::{Budget, Format, Pass};
use program::Program;
use replay::replay_command;
use serde::Serialize;

use super::transform::pass;
use crate::options::{OutputFormat, grammar_format};
use crate::output::{Failure, Status};
use crate::{Context, Outcome};

const FORMATS: &[OutputFormat] = &[OutputFormat::Text, OutputFormat::Json];
const DEFAULT_TRIAL_TIME: Duration = Duration::from_secs(5);

/// Find a small input on which your converter or parser fails
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab fuzz transform --form cnf -- python3 to_cnf.py
  gramlab fuzz parser @json -- ./my-json-parser

The exit status is 0 if every trial passes, 1 if one fails, and 2 if the program cannot be started.")]
pub(crate) struct Fuzz {
    #[command(subcommand)]
    subject: FuzzSubject,
}

#[derive(Debug, clap::Subcommand)]
enum FuzzSubject {
    Transform(FuzzTransform),
    Parser(FuzzParser),
}

/// Test a program that rewrites grammars, or gramlab's own passes
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab fuzz transform --form cnf -- python3 to_cnf.py
  gramlab fuzz transform --to json --given no-epsilon --form no-unit -- java RemoveUnits
  gramlab fuzz transform left-recursion,left-factor --runs 5000

The program gets a grammar on its standard input, and prints one of the same language in any format.
--timeout is the time for one trial, 5 seconds by default. The flags for reading apply to what it prints.")]
struct FuzzTransform {
    /// gramlab's own passes to test, in place of a program
    #[arg(value_name = "PASS[,PASS]", num_args = 1, action = clap::ArgAction::Set, value_delimiter = ',')]
    #[arg(value_parser = pass(), ignore_case = true, hide_possible_values = true)]
    #[arg(required_unless_present = "command", conflicts_with_all = ["command", "to"])]
    passes: Vec<Pass>,
    /// The program and its arguments. It is started once for each trial, without a shell
    #[arg(last = true)]
    command: Vec<OsString>,
    /// The format in which the program gets its grammar [default: quoted text, which NLTK reads too]
    #[arg(long, value_name = "FORMAT", value_parser = grammar_format())]
    to: Option<Format>,
    /// A form that every result must have; may be repeated
    #[arg(long, value_name = "NAME", value_parser = form(), value_delimiter = ',', ignore_case = true)]
    form: Vec<Form>,
    /// Give the program only grammars of this form; may be repeated
    #[arg(long, value_name = "NAME", value_parser = form(), value_delimiter = ',', ignore_case = true)]
    #[arg(hide_possible_values = true)]
    given: Vec<Form>,
    /// Let the result leave out the empty sentence
    #[arg(long)]
    drop_empty: bool,
    #[command(flatten)]
    trials: TrialFlags,
}

/// Test a program that parses a grammar's language, on sentences and near misses
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab fuzz parser @json -- ./my-json-parser
  gramlab fuzz parser calc.cfg --max-length 50 --runs 5000 -- python3 calc.py

The program gets a text on its standard input, and exits with 0 to accept it or with 1 to reject it.
--timeout is the time for one trial, 5 seconds by default.")]
struct FuzzParser {
    /// A file, `-` for standard input, `@example`, or the grammar itself
    grammar: PathBuf,
    /// The program and its arguments. It is started once for each trial, without a shell
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
    /// Give the program no sentence of more than N terminals [default: 2500]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    #[command(flatten)]
    trials: TrialFlags,
}

#[derive(Debug, clap::Args)]
struct TrialFlags {
    /// The number of trials
    #[arg(long, value_name = "N", default_value_t = 500)]
    runs: usize,
    /// The seed from which the inputs are drawn
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// How many trials run at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<usize>,
}

#[derive(Serialize)]
struct ReplayableVerdict<'a> {
    #[serde(flatten)]
    verdict: &'a Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    replay: Option<String>,
}

fn form() -> impl TypedValueParser<Value = Form> {
    PossibleValuesParser::new(Form::ALL.iter().map(|form| form.name())).try_map(|name| name.parse::<Form>())
}

impl Fuzz {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        // A format that is not available is refused before any trial.
        context.format(FORMATS)?;
        match &self.subject {
            FuzzSubject::Transform(subject) => subject.run(context),
            FuzzSubject::Parser(subject) => subject.run(context),
        }
    }
}

impl FuzzTransform {
    fn run(&self, context: &mut Context) -> Outcome {
        let mut options = self.trials.options(context, context.budget.clone()).drop_empty(self.drop_empty);
        for &form in &self.form {
            options = options.form(form);
        }
        for &form in &self.given {
            options = options.given(form);
        }
        if self.command.is_empty() {
            let budget = context.options.budget().timeout(trial_time(context));
            let verdict = options.passes(&self.passes, &budget)?;
            return print(context, &verdict, &self.own_command());
        }
        let program = prepare(&self.command, context)?;
        let verdict = options
            .read_output_with(context.options.read_options())
            .transform_text(self.to.unwrap_or(Format::Text), |grammar| program.transform(grammar))?;
        print(context, &verdict, &shown(&self.command))
    }

    /// The command that runs the passes on a grammar from standard input.
    fn own_command(&self) -> Vec<String> {
        let passes: Vec<&str> = self.passes.iter().map(|pass| pass.name()).collect();
        let mut words = vec!["gramlab".to_owned(), "transform".to_owned(), passes.join(","), "-".to_owned()];
        if self.drop_empty {
            words.push("--drop-empty".to_owned());
        }
        words
    }
}

impl FuzzParser {
    fn run(&self, context: &mut Context) -> Outcome {
        let grammar = context.grammar(&self.grammar)?;
        context.warn_of_precedence(&grammar)?;
        let mut budget = context.budget.clone();
        if let Some(terminals) = self.max_length {
            budget = budget.max_length(terminals);
        }
        let program = prepare(&self.command, context)?;
        let verdict = self.trials.options(context, budget).parser(&grammar, |text| program.accepts(text))?;
        print(context, &verdict, &shown(&self.command))
    }
}

impl TrialFlags {
    fn options(&self, context: &Context, budget: Budget) -> FuzzOptions {
        /// A trial has a thread of its own, three for the program's streams, and what it reads from those.
        const BYTES_PER_TRIAL: usize = 64 << 20;

        let jobs = self.jobs.unwrap_or_else(|| context.options.threads(BYTES_PER_TRIAL));
        // `--timeout` is for one trial, and the whole test has no limit.
        FuzzOptions::new().runs(self.runs).seed(self.seed).threads(jobs).budget(budget.timeout(Duration::MAX))
    }
}

fn trial_time(context: &Context) -> Duration {
    context.options.timeout().unwrap_or(DEFAULT_TRIAL_TIME)
}

fn prepare<'a>(words: &'a [OsString], context: &Context) -> Result<Program<'a>, Failure> {
    group::stop_all_on_signal().map_err(|error| Failure::Usage(format!("cannot handle signals: {error}")))?;
    Ok(Program { words, timeout: trial_time(context) })
}

fn shown(words: &[OsString]) -> Vec<String> {
    words.iter().map(|word| word.to_string_lossy().into_owned()).collect()
}

fn print(context: &mut Context, verdict: &Verdict, command: &[String]) -> Outcome {
    let replay = verdict.finding().map(|finding| replay_command(finding.text(), command));
    let status = if replay.is_some() { Status::No } else { Status::Yes };
    if context.format(FORMATS)? == OutputFormat::Json {
        context.out().json(&ReplayableVerdict { verdict, replay })?;
        return Ok(status);
    }
    write!(context.out(), "{verdict}")?;
    if let Some(replay) = replay {
        writeln!(context.out(), "To see it again:\n  {replay}")?;
    }
    Ok(status)
}
