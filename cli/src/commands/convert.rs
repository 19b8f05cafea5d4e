//! `gramlab convert`.

use std::path::PathBuf;

use gramlab::Format;

use crate::options::{OutputFormat, grammar_format};
use crate::output::{Status, tell};
use crate::{Context, Outcome};

/// Print the grammar as it was understood, or in another format
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab convert exercise.txt
  gramlab convert parser.y  --to lark
  gramlab convert parser.y -o Parser.g4")]
pub(crate) struct Convert {
    /// A file, `-`, `@example`, or the grammar itself
    grammar: PathBuf,
    /// The format to write [default: by the extension of --output, or else text]
    #[arg(long, value_name = "FORMAT", value_parser = grammar_format())]
    to: Option<Format>,
}

impl Convert {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = match self.to.or(context.foreign_format()) {
            Some(format) => format,
            None => match context.format(&[OutputFormat::Text, OutputFormat::Json, OutputFormat::Latex])? {
                OutputFormat::Json => Format::Json,
                OutputFormat::Latex => Format::Latex,
                _ => Format::Text,
            },
        };
        let grammar = context.grammar(&self.grammar)?;

        if self.to.is_none() && format == Format::Text {
            tell(&format_args!("read as {}", grammar.read_as()));
        }
        context.write_grammar(&grammar, format)?;
        Ok(Status::Yes)
    }
}
