//! `gramlab generate`.

use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use gramlab::Sentence;

use crate::options::OutputFormat;
use crate::output::{Status, tell};
use crate::{Context, Outcome};

/// How many sentences are listed if no length is given.
const SAMPLE: usize = 20;

/// Print sentences: all of them in order of length, or random ones
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab generate 'S -> (S)S | ε' --max-length 6
  gramlab generate @json --random 5 --length 21 --seed 7

One sentence a line; an empty line is ε. Without flags, the first 20.")]
pub(crate) struct Generate {
    /// A file, `-`, `@example`, or the grammar itself
    grammar: PathBuf,
    /// Every sentence of up to N terminals, once each, the shortest first
    #[arg(long, value_name = "N", conflicts_with = "random")]
    max_length: Option<usize>,
    /// K random sentences, each parse tree equally likely
    #[arg(long, value_name = "K", requires = "length")]
    random: Option<usize>,
    /// The number of terminals in each random sentence
    #[arg(long, value_name = "N", requires = "random")]
    length: Option<usize>,
    /// The seed of the random sentences [default: 0]
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
}

impl Generate {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = context.format(&[OutputFormat::Text, OutputFormat::Json])?;
        let grammar = context.grammar(&self.grammar)?;
        context.warn_of_precedence(&grammar)?;
        if let Some((how_many, length)) = self.random.zip(self.length) {
            let sentences = grammar.random_sentences(length, self.seed.unwrap_or(0), &context.budget)?;
            if !sentences.is_uniform() {
                tell(
                    &"warning: a cycle gives some sentences infinitely many trees, so the trees cannot be equally likely",
                );
            }
            return print(context, format, sentences.take(how_many));
        }
        let mut sentences =
            grammar.sentences(&context.budget.clone().max_length(self.max_length.unwrap_or(usize::MAX)))?;
        let status =
            print(context, format, sentences.by_ref().take(self.max_length.map_or(SAMPLE, |_| usize::MAX)))?;
        if sentences.next().is_some() {
            context.out().flush()?;
            tell(&format_args!(
                "these are the first {SAMPLE}; `--max-length N` lists all of up to N terminals"
            ));
        }
        Ok(status)
    }
}

fn print(
    context: &mut Context,
    format: OutputFormat,
    sentences: impl Iterator<Item = gramlab::Result<Sentence>>,
) -> Outcome {
    let (out, mut has_warned, mut flushed) = (context.out(), false, None::<Instant>);
    for sentence in sentences {
        let sentence = sentence?;
        if format == OutputFormat::Json {
            out.json(&sentence)?;
        } else {
            if sentence.text().is_none() && !std::mem::replace(&mut has_warned, true) {
                tell(
                    &"warning: no text was found for some sentences; they are printed as terminal names, for `--tokens`",
                );
            }
            writeln!(out, "{sentence}")?;
        }
        if flushed.is_none_or(|when| when.elapsed() > Duration::from_millis(20)) {
            out.flush()?;
            flushed = Some(Instant::now());
        }
    }
    Ok(Status::Yes)
}
