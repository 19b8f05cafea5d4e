//! The commands, one module each.
//!
//! A command is a struct of its arguments, whose doc comments are its `--help`, with a method `run`.
//! `inputs`, `lines`, `views` and `search` hold what several commands share.

mod ambiguity;
mod check;
mod codegen;
mod completions;
mod convert;
mod count;
mod disambiguate;
mod draw;
mod equiv;
mod examples;
mod fuzz;
mod generate;
mod inputs;
mod lines;
mod man;
mod parse;
mod search;
mod serve;
mod transform;
mod views;

use clap::Subcommand;

use crate::context::ResultKind;
use crate::{Context, Outcome};

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    Parse(parse::Parse),
    Count(count::Count),
    Check(check::Check),
    Ambiguity(ambiguity::Ambiguity),
    Disambiguate(disambiguate::Disambiguate),
    Equiv(equiv::Equiv),
    Generate(generate::Generate),
    Cnf(transform::Cnf),
    Simplify(transform::Simplify),
    Transform(transform::Transform),
    Fuzz(fuzz::Fuzz),
    Draw(draw::Draw),
    Serve(serve::Serve),
    Convert(convert::Convert),
    Codegen(codegen::Codegen),
    Examples(examples::Examples),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    pub(crate) fn result_kind(&self) -> ResultKind {
        match self {
            Self::Convert(_)
            | Self::Cnf(_)
            | Self::Simplify(_)
            | Self::Transform(_)
            | Self::Disambiguate(_) => ResultKind::Grammar,
            _ => ResultKind::Other,
        }
    }

    pub(crate) fn run(&self, context: &mut Context) -> Outcome {
        match self {
            Self::Parse(command) => command.run(context),
            Self::Count(command) => command.run(context),
            Self::Check(command) => command.run(context),
            Self::Ambiguity(command) => command.run(context),
            Self::Disambiguate(command) => command.run(context),
            Self::Equiv(command) => command.run(context),
            Self::Generate(command) => command.run(context),
            Self::Cnf(command) => command.run(context),
            Self::Simplify(command) => command.run(context),
            Self::Transform(command) => command.run(context),
            Self::Fuzz(command) => command.run(context),
            Self::Draw(command) => command.run(context),
            Self::Serve(command) => command.run(context),
            Self::Convert(command) => command.run(context),
            Self::Codegen(command) => command.run(context),
            Self::Examples(command) => command.run(context),
            Self::Completions(command) => command.run(context),
            Self::Man(command) => command.run(context),
        }
    }
}
