//! The `gramlab` command: arguments, terminal output and exit status. All else is in the library.

mod commands;
mod context;
mod input;
mod messages;
mod options;
mod output;
mod progress;
mod serve;

use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ErrorKind};
use commands::Command;
use context::Context;
use options::Options;
use output::{Failure, Outcome};

/// A workbench for context-free grammars: parse with any grammar, count the trees exactly, and
/// find, explain and repair ambiguity.
#[derive(Debug, Parser)]
#[command(name = "gramlab", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

const AFTER_HELP: &str = "\
GRAMMAR is a file, `-` for standard input, `@name` for a built-in example, or the grammar itself.
`gramlab COMMAND --help` explains a command, with examples.

Examples:
  gramlab parse 'E -> E+E | a' a+a+a
  gramlab ambiguity parser.y
  gramlab cnf --steps 'S -> aSb | ε'

Exit status:
  0  done, accepted, unambiguous, equivalent     3  unknown, or a limit was reached
  1  rejected, ambiguous, different              4  the backends disagree
  2  bad usage, or a file that cannot be read or written";

fn main() -> ExitCode {
    let status = match arguments().and_then(run) {
        Ok(status) => status,
        Err(failure) => failure.report(),
    };
    ExitCode::from(status as u8)
}

/// Reads the command line. clap itself prints help and most errors, and ends the process.
fn arguments() -> Result<Cli, Failure> {
    Cli::try_parse().map_err(|error| match text_taken_for_flags(&error) {
        Some(text) => Failure::Usage(format!(
            "`{text}` begins with `-`, so it is taken for a flag\n  \
             = help: if it is a grammar or an input, put `--` before it, and all flags before that"
        )),
        None => error.exit(),
    })
}

/// Returns the first line of an argument such as `- S -> a` or `-1+2`, if that is what the error is about. clap
/// would quote only its first two characters, and advise passing those.
fn text_taken_for_flags(error: &clap::Error) -> Option<String> {
    let flag = error.get(ContextKind::InvalidArg)?.to_string();
    if error.kind() != ErrorKind::UnknownArgument || !flag.starts_with('-') || flag.starts_with("--") {
        return None;
    }
    let mut arguments = std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    let text = arguments.find(|argument| argument.starts_with(&flag))?;
    let may_be_flags = text[1..].chars().all(char::is_alphabetic);
    if may_be_flags { None } else { text.lines().next().map(str::to_owned) }
}

fn run(Cli { command, options }: Cli) -> Outcome {
    let mut context = Context::new(options, command.result_kind())?;
    let outcome = command.run(&mut context);
    context.finish(outcome)
}
