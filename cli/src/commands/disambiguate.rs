//! `gramlab disambiguate`.

use std::io::Write;
use std::path::PathBuf;

use gramlab::Grammar;

use super::transform::{FORMATS, print};
use crate::options::OutputFormat;
use crate::output::Status;
use crate::{Context, Outcome};

/// Rewrite the grammar into one of the same language that is proven unambiguous
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab disambiguate 'E -> E+E | E*E | (E) | a'
  gramlab disambiguate @dangling-else --steps
  gramlab disambiguate large.y --partial -o better.y

Unless precedence is declared, operators associate to the left, familiar ones have their usual
levels, and of the others a later alternative binds tighter.
An `else` goes to the nearest `if`. The exit status is 1 or 3 if no safe rewrite is found.")]
pub(crate) struct Disambiguate {
    /// A file, `-`, `@example`, or the grammar itself
    grammar: PathBuf,
    /// Show the working
    #[arg(long)]
    steps: bool,
    /// Print the repairs that were found even if ambiguities remain, and list those
    #[arg(long)]
    partial: bool,
}

impl Disambiguate {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = context.format(FORMATS)?;
        let grammar = context.grammar(&self.grammar)?;
        context.warn_of_lexer(&grammar)?;
        if self.partial {
            return self.run_partly(context, &grammar, format);
        }
        let mut repaired = match grammar.disambiguate(&context.budget) {
            Ok(repaired) => repaired,
            Err(error) => {
                // A declaration that is not honoured may be why the ambiguity stays.
                context.warn_of_precedence(&grammar)?;
                return Err(error.into());
            }
        };
        context.warn(repaired.grammar().warnings());
        if !self.steps {
            repaired = repaired.without_steps();
        }
        print(context, &repaired, format, self.steps)?;
        Ok(Status::Yes)
    }

    fn run_partly(&self, context: &mut Context, grammar: &Grammar, format: OutputFormat) -> Outcome {
        let mut repair = grammar.disambiguate_partly(&context.budget)?;
        context.warn(repair.result().grammar().warnings());
        if !self.steps {
            repair = repair.without_steps();
        }
        let has_room_for_list =
            context.foreign_format().is_none() && matches!(format, OutputFormat::Text | OutputFormat::Json);
        if !has_room_for_list {
            context.warn(&repair.to_warnings());
            print(context, repair.result(), format, self.steps)?;
        } else if format == OutputFormat::Json {
            context.out().json(&repair)?;
        } else {
            if self.steps {
                context.keep_grammar_files()?;
            }
            write!(context.out(), "{repair}")?;
        }
        if repair.is_unambiguous() {
            return Ok(Status::Yes);
        }
        Ok(if repair.remaining().is_empty() { Status::Unknown } else { Status::No })
    }
}
