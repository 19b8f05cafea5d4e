//! `gramlab generate`.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use gramlab::{Sentence, Sentences};

use crate::options::OutputFormat;
use crate::output::{Failure, Status, tell};
use crate::{Context, Outcome};

/// How many sentences are listed if no length is given.
const DEFAULT_COUNT: usize = 20;
/// The search for a number of sentences with text ends after this many in a row without.
const MAX_LEFT_OUT_IN_A_ROW: usize = 1000;
/// Sentences appear at least this often, also when the next one takes long.
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

/// Print sentences: all of them in order of length, random ones, or a few that use every rule
#[derive(Debug, clap::Args)]
#[command(
    group = clap::ArgGroup::new("drawn").args(["random", "cover"]),
    after_help = "Examples:
  gramlab generate 'S -> (S)S | ε' --max-length 6
  gramlab generate @json --cover
  gramlab generate @json --random 100 --into samples
  gramlab generate @json --random 5 --length 21 --seed 7

Each line is a text that `parse` accepts, and an empty line is ε. Once a sentence has a line break, a line
such as `--- sentence 2 ---` stands before each. Without flags, the first 20 sentences are printed."
)]
pub(crate) struct Generate {
    /// A file, `-`, `@example`, or the grammar itself
    grammar: PathBuf,
    /// Every sentence of up to N terminals, once each, the shortest first; with --random, a limit on their size
    #[arg(long, value_name = "N", conflicts_with_all = ["length", "cover"])]
    max_length: Option<usize>,
    /// A few short sentences that together use every useful rule
    #[arg(long)]
    cover: bool,
    /// K random sentences of varied, natural shape
    #[arg(long, value_name = "K")]
    random: Option<usize>,
    /// Give each random sentence N terminals, and make each parse tree equally likely
    #[arg(long, value_name = "N", requires = "random", conflicts_with = "cover")]
    length: Option<usize>,
    /// The seed of the random choices [default: 0]
    #[arg(long, value_name = "S", requires = "drawn")]
    seed: Option<u64>,
    /// Write the text of each sentence to a new file in this folder
    #[arg(long, value_name = "DIR")]
    into: Option<PathBuf>,
}

impl Generate {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let mut sink = self.sink(context)?;
        let grammar = context.grammar(&self.grammar)?;
        context.warn_of_precedence(&grammar)?;
        let seed = self.seed.unwrap_or(0);
        let mut budget = context.budget.clone();
        if let Some(max_length) = self.max_length {
            budget = budget.max_length(max_length);
        }

        if self.random.is_some() && grammar.rules().any(|rule| rule.probability().is_some()) {
            tell(&"warning: random sentences do not follow the probabilities of the rules");
        }
        if self.cover {
            let cover = grammar.cover(seed, &budget)?;
            sink.take(context, cover.sentences().iter().cloned().map(Ok), None)?;
            context.warn(&cover.warnings());
        } else if let Some(length) = self.length {
            let sentences = grammar.random_sentences(length, seed, &budget)?;
            if !sentences.is_uniform() {
                tell(
                    &"warning: a cycle gives some sentences infinitely many trees, so the trees cannot be \
                       equally likely",
                );
            }
            sink.take(context, sentences, self.random)?;
        } else if self.random.is_some() {
            sink.take(context, grammar.varied_sentences(seed, &budget)?, self.random)?;
        } else {
            self.list(context, &mut sink, grammar.sentences(&budget)?)?;
        }
        Ok(Status::Yes)
    }

    /// Hands all sentences up to the greatest length to the sink, or else the first few.
    fn list(
        &self,
        context: &mut Context,
        sink: &mut SentenceSink,
        sentences: Sentences,
    ) -> Result<(), Failure> {
        let mut sentences = sentences.peekable();
        if sentences.peek().is_none() {
            match self.max_length {
                Some(length) => tell(&format_args!("the grammar has no sentence of length {length} or less")),
                None => tell(&"the language is empty: the grammar has no sentence"),
            }
        }
        let wanted = if self.max_length.is_some() { None } else { Some(DEFAULT_COUNT) };
        let taken = sink.take(context, sentences.by_ref(), wanted)?;
        if wanted == Some(taken) && sentences.next().is_some() {
            tell(&format_args!(
                "these are the first {DEFAULT_COUNT}; `--max-length N` lists all of up to N terminals"
            ));
        }
        Ok(())
    }

    fn sink(&self, context: &Context) -> Result<SentenceSink, Failure> {
        let is_json = context.format(&[OutputFormat::Text, OutputFormat::Json])? == OutputFormat::Json;
        match &self.into {
            None if is_json => Ok(SentenceSink::Json),
            None => Ok(SentenceSink::Lines { has_headings: false }),
            Some(_) if is_json || context.options.output.is_some() => Err(Failure::Usage(
                "`--into` writes a file of text for each sentence, so it takes neither `-o` nor `--format json`"
                    .to_owned(),
            )),
            Some(path) if path.exists() && !path.is_dir() => {
                Err(Failure::Usage(format!("`{}` is a file, and `--into` needs a folder", path.display())))
            }
            Some(path) => Ok(SentenceSink::Files(NumberedFiles::new(path))),
        }
    }
}

/// Where sentences go.
enum SentenceSink {
    /// One line of JSON for each, with the names of its terminals.
    Json,
    /// Their texts. From the first one with a line break on, each has a heading.
    Lines {
        has_headings: bool,
    },
    Files(NumberedFiles),
}

impl SentenceSink {
    /// Takes so many sentences, or all of them, and returns how many that were. Only JSON takes those that have
    /// no text, so that `parse` accepts all other output.
    fn take(
        &mut self,
        context: &mut Context,
        mut sentences: impl Iterator<Item = gramlab::Result<Sentence>>,
        wanted: Option<usize>,
    ) -> Result<usize, Failure> {
        let out = context.out();
        let mut taken = 0;
        let mut left_out = 0;
        let mut left_out_in_a_row = 0;
        let mut flushed: Option<Instant> = None;
        // Where a number of sentences is wanted there may be no end to them, and perhaps no text for any.
        while wanted.is_none_or(|wanted| taken < wanted && left_out_in_a_row < MAX_LEFT_OUT_IN_A_ROW) {
            let Some(sentence) = sentences.next().transpose()? else { break };
            match (&mut *self, sentence.text()) {
                (Self::Json, _) => out.json(&sentence)?,
                (Self::Lines { has_headings }, Some(text)) => {
                    *has_headings |= text.contains(['\n', '\r']);
                    if *has_headings {
                        writeln!(out, "--- sentence {} ---", taken + 1)?;
                    }
                    writeln!(out, "{text}")?;
                }
                (Self::Files(files), Some(text)) => files.add(text)?,
                (_, None) => {
                    left_out += 1;
                    left_out_in_a_row += 1;
                    continue;
                }
            }
            taken += 1;
            left_out_in_a_row = 0;
            if flushed.is_none_or(|when| when.elapsed() > FLUSH_INTERVAL) {
                out.flush()?;
                flushed = Some(Instant::now());
            }
        }
        out.flush()?;
        if left_out > 0 {
            tell(&format_args!(
                "warning: no text was found that the grammar's lexer reads as {left_out} of the sentences, so \
                 they are left out\nhelp: `--format json` lists every sentence by the names of its terminals"
            ));
        }
        self.sum_up(taken);
        Ok(taken)
    }

    /// Says on standard error what the output does not show by itself.
    fn sum_up(&self, taken: usize) {
        match self {
            Self::Json | Self::Lines { has_headings: false } => {}
            Self::Lines { has_headings: true } => tell(
                &"warning: a sentence has a line break, so from there on a line `--- sentence N ---` stands \
                  before each\nhelp: `--into DIR` writes each exact text to a file of its own, and `--format \
                  json` lists the terminals of each on one line",
            ),
            Self::Files(files) => tell(&files.summary(taken)),
        }
    }
}

/// New files `000001.txt`, `000002.txt`, … in a folder. A name that is taken is passed over.
struct NumberedFiles {
    folder: PathBuf,
    /// The numbers of the first and the last file that were written, or 0.
    first: u64,
    last: u64,
}

impl NumberedFiles {
    fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), first: 0, last: 0 }
    }

    fn path(&self, number: u64) -> PathBuf {
        self.folder.join(format!("{number:06}.txt"))
    }

    /// Writes a file that holds exactly `text`.
    fn add(&mut self, text: &str) -> io::Result<()> {
        if self.first == 0 {
            fs::create_dir_all(&self.folder).map_err(|error| about(&self.folder, &error))?;
        }
        let mut file = loop {
            self.last += 1;
            // Making a file fails if the name is taken, even by a link, and even a moment ago.
            match File::create_new(self.path(self.last)) {
                Ok(file) => break file,
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(about(&self.path(self.last), &error)),
            }
        };
        if let Err(error) = file.write_all(text.as_bytes()) {
            // Half a text would pass for a sentence. If it cannot be removed, the first error says more.
            let _ = fs::remove_file(self.path(self.last));
            return Err(about(&self.path(self.last), &error));
        }
        if self.first == 0 {
            self.first = self.last;
        }
        Ok(())
    }

    fn summary(&self, files: usize) -> String {
        let first = self.path(self.first);
        let last = self.path(self.last);
        match files {
            0 => "there is no sentence to write".to_owned(),
            1 => format!("wrote `{}`", first.display()),
            _ => format!("wrote {files} files, from `{}` to `{}`", first.display(), last.display()),
        }
    }
}

/// The same error, with the name of the file that it is about.
fn about(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("`{}`: {error}", path.display()))
}
