//! What `parse` and `count` share: the grammar, the input and the flags for both.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
pub(super) use gramlab::internals::retry_with_composed_accents;
use gramlab::{Backend, Lexing, Parser, ParserOptions, Recovered};

use super::lines::{LineJob, LineRunner};
use crate::input::{BatchReader, Origin};
use crate::messages::{ErrorWithFlags, shell_word};
use crate::output::{Failure, tell};
use crate::{Context, Outcome};

/// This many errors of one input are shown with their lines. Each further one gets a single line.
const MAX_QUOTED_ERRORS: usize = 50;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum BackendName {
    Auto,
    Cyk,
    Earley,
    Both,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Inputs {
    /// A file, `-` for standard input, `@example`, or the grammar itself
    grammar: PathBuf,
    /// The text to parse; write '' for the empty text [default: standard input]
    input: Option<OsString>,
    /// Read the input from this file
    #[arg(short, long, conflicts_with = "input")]
    file: Option<PathBuf>,
    /// Take each line as an input of its own, and print one result for each
    #[arg(long)]
    pub(super) lines: bool,
    /// Take the input as names of terminals, separated by white space
    #[arg(long, conflicts_with = "chars")]
    tokens: bool,
    /// Match the input character by character, white space included, without a lexer
    #[arg(long)]
    chars: bool,
    /// The parsing algorithm; `both` runs CYK and Earley, and checks that they agree
    #[arg(long, default_value = "auto")]
    backend: BackendName,
}

impl Inputs {
    /// Returns where the input comes from, unless it is an argument.
    fn origin(&self) -> Origin<'_> {
        self.file.as_deref().map_or(Origin::Stdin, Origin::of_argument)
    }

    /// Reads the grammar, prints its warnings, and prepares a parser for it.
    pub(super) fn parser(&self, context: &Context) -> Result<Parser, Failure> {
        if self.input.is_none() {
            if self.origin() == Origin::Stdin && Origin::of_argument(&self.grammar) == Origin::Stdin {
                let message = "the grammar and the input cannot both come from standard input";
                return Err(Failure::Usage(message.to_owned()));
            }
            context.protect_input(self.origin())?;
        }
        let backend = match self.backend {
            BackendName::Auto => Backend::Auto,
            BackendName::Cyk => Backend::Cyk,
            BackendName::Earley => Backend::Earley,
            BackendName::Both => Backend::Both,
        };
        let lexing = if self.tokens {
            Lexing::Names
        } else if self.chars {
            Lexing::Chars
        } else {
            Lexing::Grammar
        };
        let options = ParserOptions::new().backend(backend).lexing(lexing).budget(context.budget.clone());
        let parser = options.build(&context.grammar(&self.grammar)?)?;
        context.warn(parser.warnings());
        Ok(parser)
    }

    /// Reads the whole input.
    pub(super) fn text(&self, context: &Context) -> Result<String, Failure> {
        if let Some(argument) = &self.input {
            return Ok(context.decode(argument.as_encoded_bytes().to_vec(), "input"));
        }
        let origin = self.origin();
        let bytes = origin.read_all(context.options.max_memory())?;
        Ok(context.decode(bytes, &origin.name()))
    }

    /// Says on standard error why the input was rejected.
    pub(super) fn explain(&self, rejection: gramlab::Error) {
        let Some(argument) = &self.input else {
            tell(&ErrorWithFlags(&rejection.in_file(&self.origin().name())));
            return;
        };
        tell(&ErrorWithFlags(&rejection));
        if Path::new(argument).is_file() {
            let path = shell_word(&argument.to_string_lossy());
            tell(&format_args!("  = help: to parse the file of that name, write `-f {path}`"));
        }
    }

    /// Shows on standard error all the errors of the input, each with its mend.
    pub(super) fn explain_all(&self, mut recovered: Recovered) {
        if self.input.is_none() {
            recovered = recovered.in_file(&self.origin().name());
        }
        let mut messages = Vec::new();
        for (index, error) in recovered.errors().iter().enumerate() {
            messages.push(if index < MAX_QUOTED_ERRORS {
                format!("{:#}\n", ErrorWithFlags(error.error()))
            } else {
                format!("{}: {}; {}", error.rejection().location(), error.error().message(), error.mend())
            });
        }
        tell(&messages.join("\n").trim_end());
    }

    /// Does a job for each line of the input, and prints the results in order.
    pub(super) fn each_line(&self, context: &mut Context, parser: &Parser, job: LineJob) -> Outcome {
        let mut runner = LineRunner::new(context, parser, job);
        if self.input.is_some() {
            runner.run_batch(&self.text(context)?, context)?;
            return Ok(runner.status());
        }
        let name = self.origin().name();
        let mut reader = BatchReader::open(self.origin(), context.options.max_memory())?;
        let mut has_warned = false;
        while let Some(batch) = reader.next_batch()? {
            if !has_warned && let Some(warning) = batch.encoding_warning(&name, runner.next_line()) {
                context.warn(&[warning]);
                has_warned = true;
            }
            runner.run_batch(batch.text(), context)?;
        }
        Ok(runner.status())
    }
}
