//! `gramlab convert`.

use std::io::Write;
use std::path::PathBuf;

use gramlab::Format;

use crate::options::{OutputFormat, grammar_format};
use crate::output::{Status, tell};
use crate::{Context, Outcome};

/// Print the grammar as it was understood, or in another format
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab convert exercise.txt
  gramlab convert parser.y --to antlr -o Parser.g4")]
pub(crate) struct Convert {
    /// A file, `-`, `@example`, or the grammar itself
    grammar: PathBuf,
    /// The format to write [default: text]
    #[arg(long, value_name = "FORMAT", value_parser = grammar_format())]
    to: Option<Format>,
}

impl Convert {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = self.to.unwrap_or(
            match context.format(&[OutputFormat::Text, OutputFormat::Json, OutputFormat::Latex])? {
                OutputFormat::Json => Format::Json,
                OutputFormat::Latex => Format::Latex,
                _ => Format::Text,
            },
        );
        let grammar = context.grammar(&self.grammar)?;
        let written = grammar.write(format)?;
        context.warn(written.warnings());
        if self.to.is_none() && format == Format::Text {
            tell(&format_args!("read as {}", grammar.reading()));
        }
        write!(context.out(), "{written}")?;
        Ok(Status::Yes)
    }
}
