//! `gramlab transform`, and its two shorthands `cnf` and `simplify`.

use std::io::Write;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gramlab::{Format, Pass, TransformOptions, Transformed};

use crate::options::OutputFormat;
use crate::output::{Failure, Status};
use crate::{Context, Outcome};

/// The formats that [`print`] knows.
pub(super) const FORMATS: &[OutputFormat] =
    &[OutputFormat::Text, OutputFormat::Json, OutputFormat::Markdown, OutputFormat::Latex];

/// Convert a grammar to Chomsky normal form
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab cnf 'S -> aSb | ε'
  gramlab cnf @cnf-exercise --steps
  gramlab cnf exercise.txt --steps --format latex -o solution.tex")]
pub(crate) struct Cnf {
    #[command(flatten)]
    arguments: TransformArguments,
}

/// Remove the ε-rules, the unit rules and the useless rules, in this order
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab simplify 'S -> aA | B; A -> a | ε; B -> bB'
  gramlab simplify exercise.txt --steps --drop-empty")]
pub(crate) struct Simplify {
    #[command(flatten)]
    arguments: TransformArguments,
}

/// Rewrite a grammar with passes that keep its language, such as left-recursion or gnf
#[derive(Debug, clap::Args)]
#[command(after_help = "Passes:
  epsilon         remove the ε-rules
  unit            remove the unit rules, such as A -> B
  useless         remove what derives no sentence, then what is unreachable
  mixed           replace each terminal that is not alone in its rule by a variable
  long            split right sides of three or more symbols
  cnf             convert to Chomsky normal form
  gnf             convert to Greibach normal form
  left-recursion  remove left recursion, also the indirect and the hidden kind
  left-factor     factor out the common beginnings of alternatives
  ll1             substitute and factor until the grammar is LL(1); exit status 1 if that fails

Examples:
  gramlab transform left-recursion,left-factor @arithmetic
  gramlab transform ll1 'S -> a | A; A -> a(S)' --steps
  gramlab transform epsilon 'S -> (S) | SS | ε' --steps")]
pub(crate) struct Transform {
    /// The passes, in order and separated by commas
    #[arg(value_name = "PASS[,PASS]", required = true, num_args = 1, action = clap::ArgAction::Set)]
    #[arg(value_delimiter = ',', value_parser = pass(), ignore_case = true, hide_possible_values = true)]
    passes: Vec<Pass>,
    #[command(flatten)]
    arguments: TransformArguments,
}

#[derive(Debug, clap::Args)]
struct TransformArguments {
    /// A file, `-` for standard input, `@example`, or the grammar itself
    grammar: PathBuf,
    /// Show each step, as a worked exercise does
    #[arg(long)]
    steps: bool,
    /// Leave the empty sentence out of the language, so that no ε-rule remains
    #[arg(long)]
    drop_empty: bool,
}

pub(super) fn pass() -> impl TypedValueParser<Value = Pass> {
    PossibleValuesParser::new(Pass::ALL.iter().map(|pass| pass.name())).try_map(|name| name.parse::<Pass>())
}

impl Cnf {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        self.arguments.run(context, &[Pass::Cnf])
    }
}

impl Simplify {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        self.arguments.run(context, Pass::SIMPLIFY)
    }
}

impl Transform {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        self.arguments.run(context, &self.passes)
    }
}

impl TransformArguments {
    fn run(&self, context: &mut Context, passes: &[Pass]) -> Outcome {
        let format = context.format(FORMATS)?;
        let grammar = context.grammar(&self.grammar)?;
        let options = TransformOptions::new()
            .steps(self.steps)
            .drop_empty(self.drop_empty)
            .budget(context.budget.clone());
        let result = options.apply(&grammar, passes)?;
        context.warn(result.grammar().warnings());
        print(context, &result, format, self.steps)?;
        Ok(Status::Yes)
    }
}

/// Prints a rewritten grammar in one of the [`FORMATS`], or in the one that the output file's name asks for.
pub(super) fn print(
    context: &mut Context,
    result: &Transformed,
    format: OutputFormat,
    has_steps: bool,
) -> Result<(), Failure> {
    if let Some(foreign) = context.foreign_format() {
        if has_steps {
            return Err(Failure::Usage(format!("a file in the format {foreign} cannot hold `--steps`")));
        }
        return context.write_grammar(result.grammar(), foreign);
    }
    // These are documents for people. JSON still reads back as a grammar when it has steps.
    let is_document = format == OutputFormat::Markdown || (has_steps && format != OutputFormat::Json);
    if is_document {
        context.keep_grammar_files()?;
    }
    if format == OutputFormat::Latex {
        context.warn(result.grammar().write(Format::Latex)?.warnings());
    }
    let out = context.out();
    match format {
        OutputFormat::Json => out.json(result)?,
        OutputFormat::Markdown => write!(out, "{}", result.to_markdown())?,
        OutputFormat::Latex => write!(out, "{}", result.to_latex())?,
        _ => write!(out, "{result}")?,
    }
    Ok(())
}
