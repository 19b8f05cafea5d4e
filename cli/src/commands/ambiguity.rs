//! `gramlab ambiguity`.

use std::io::Write;
use std::path::PathBuf;

use gramlab::Ambiguity as Verdict;
use gramlab::internals::AmbiguitySummary;

use super::draw;
use super::search::Search;
use crate::options::OutputFormat;
use crate::output::{Status, tell};
use crate::{Context, Outcome};

/// Find a shortest ambiguous sentence, or prove that there is none
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab ambiguity 'E -> E+E | a'
  gramlab ambiguity parser.y --all --timeout 60
  gramlab ambiguity @dangling-else --format svg -o trees.svg

An ANTLR grammar has no start symbol, so without --start all its entry rules are examined.
The exit status is 0 if it is unambiguous, 1 if it is ambiguous, and 3 if that is unknown.")]
pub(crate) struct Ambiguity {
    /// A file, `-`, `@example`, or the grammar itself
    grammar: PathBuf,
    /// Go on until the time is up, list each pair of competing rules once, and sum them up by rule
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    search: Search,
}

impl Ambiguity {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        // A picture shows the trees of one sentence only.
        let formats = if self.all { &[OutputFormat::Text, OutputFormat::Json] } else { draw::TREE_FORMATS };
        let format = context.format(formats)?;
        let grammar = context.grammar(&self.grammar)?;
        let budget = self.search.budget(context);
        context.warn_of_precedence(&grammar)?;
        context.warn_of_lexer(&grammar)?;
        let verdicts =
            if self.all { grammar.ambiguities(&budget)? } else { vec![grammar.ambiguity(&budget)?] };
        for (index, verdict) in verdicts.iter().enumerate() {
            match format {
                OutputFormat::Json => writeln!(context.out(), "{}", verdict.to_json())?,
                _ if draw::is_picture(format) => draw_witness(verdict, format, context)?,
                _ => {
                    if index > 0 {
                        writeln!(context.out())?;
                    }
                    context.out().show(verdict)?;
                }
            }
        }
        if self.all && format == OutputFormat::Text && verdicts[0].witness().is_some() {
            writeln!(context.out())?;
            context.out().show(&AmbiguitySummary::new(verdicts.iter().filter_map(Verdict::witness)))?;
        }
        match verdicts[0] {
            Verdict::Unambiguous(_) => Ok(Status::Yes),
            Verdict::Ambiguous(_) => Ok(Status::No),
            Verdict::Unknown(_) => self.search.unknown(context),
        }
    }
}

/// Without a witness there is no picture, and the verdict goes to standard error.
fn draw_witness(verdict: &Verdict, format: OutputFormat, context: &mut Context) -> std::io::Result<()> {
    let Verdict::Ambiguous(witness) = verdict else {
        context.discard_output();
        context.out().flush()?;
        tell(&verdict.to_string().trim_end());
        return Ok(());
    };
    context.out().write_all(draw::trees(witness.trees(), format).as_bytes())
}
