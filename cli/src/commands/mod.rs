//! The commands, one module each.

mod convert;
mod count;
mod inputs;
mod parse;

use clap::Subcommand;

use crate::{Context, Outcome};

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    Parse(parse::Parse),
    Count(count::Count),
    Convert(convert::Convert),
}

impl Command {
    pub(crate) fn run(&self, context: &mut Context) -> Outcome {
        match self {
            Self::Parse(command) => command.run(context),
            Self::Count(command) => command.run(context),
            Self::Convert(command) => command.run(context),
        }
    }
}
