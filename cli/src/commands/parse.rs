//! `gramlab parse`.

use std::io::Write;

use gramlab::{Difference, Drawing, Forest, Parser, Tree};
use serde_json::json;

use super::draw;
use super::inputs::{Inputs, in_either_form};
use super::views::{View, Views};
use crate::options::OutputFormat;
use crate::output::{Failure, Output, Status};
use crate::{Context, Outcome};

/// Parse an input: the verdict, the number of trees, and the first trees
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab parse 'E -> E+E | a' a+a+a
  gramlab parse 'S -> aSb | ab' aabb --show leftmost,cyk
  gramlab parse Java.g4 -f Main.java --recognize
  gramlab parse @dangling-else 'if c then if c then s else s' --format svg -o trees.svg")]
pub(crate) struct Parse {
    #[command(flatten)]
    inputs: Inputs,
    /// The verdict only: no count, no trees
    #[arg(long, conflicts_with = "trees")]
    recognize: bool,
    /// How many different trees to show
    #[arg(long, value_name = "N", default_value_t = 2)]
    trees: usize,
    /// Also show the parse as textbooks do
    #[arg(long, value_name = "VIEW[,VIEW]", value_delimiter = ',', conflicts_with_all = ["lines", "recognize"])]
    show: Vec<View>,
    /// Draw all the trees as one graph, in SVG or DOT
    #[arg(long, conflicts_with_all = ["recognize", "trees", "lines", "show"])]
    forest: bool,
}

enum Verdict {
    Recognized,
    Parsed(Box<Forest>, Vec<Tree>),
    Rejected(gramlab::Error),
}

impl Parse {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = match self.forest {
            true => context.format(draw::DIAGRAM_FORMATS)?,
            false if self.recognize || self.inputs.lines || !self.show.is_empty() => {
                context.format(&[OutputFormat::Text, OutputFormat::Json])?
            }
            false => context.format(draw::TREE_FORMATS)?,
        };
        let parser = self.inputs.parser(context)?;
        if self.inputs.lines {
            return self.inputs.each_line(context, &parser, &|parser, line| {
                let verdict =
                    self.verdict(parser, line, if format == OutputFormat::Json { self.trees } else { 0 })?;
                let printed =
                    if format == OutputFormat::Json { verdict.to_json() } else { verdict.summary() };
                Ok((!matches!(verdict, Verdict::Rejected(_)), printed))
            });
        }
        let text = self.inputs.text(context)?;
        let verdict = self.verdict(&parser, &text, self.trees)?;
        let (text, trees) = match &verdict {
            Verdict::Parsed(_, trees) => (trees.first().map_or(&*text, Tree::input), &trees[..]),
            _ => (&*text, &[][..]),
        };
        let views = Views::new(&self.show, &parser, text, trees, &context.budget)?;
        match format {
            OutputFormat::Json => writeln!(context.out(), "{}", views.added_to(verdict.to_json())?)?,
            _ if draw::is_picture(format) => self.draw(&verdict, format, context)?,
            _ => verdict.print(context.out()).and_then(|()| views.print(context.out()))?,
        }
        let Verdict::Rejected(rejection) = verdict else { return Ok(Status::Yes) };
        context.out().flush()?;
        self.inputs.explain(rejection);
        Ok(Status::No)
    }

    /// A rejected input has no picture.
    fn draw(&self, verdict: &Verdict, format: OutputFormat, context: &mut Context) -> Result<(), Failure> {
        let picture = match verdict {
            Verdict::Parsed(forest, _) if self.forest => draw::diagram(&forest.diagram()?, format),
            Verdict::Parsed(_, trees) => draw::trees(trees, format),
            _ => {
                context.discard_output();
                return Ok(());
            }
        };
        Ok(context.out().write_all(picture.as_bytes())?)
    }

    fn verdict(&self, parser: &Parser, text: &str, trees: usize) -> gramlab::Result<Verdict> {
        let attempt = |text: &str| match self.recognize {
            true => parser.recognize(text).map(|()| Verdict::Recognized),
            false => parser.parse(text).and_then(|forest| {
                let trees = forest.first_trees(trees)?;
                Ok(Verdict::Parsed(Box::new(forest), trees))
            }),
        };
        match in_either_form(text, attempt, |verdict| {
            verdict.as_ref().is_err_and(|error| error.rejection().is_some())
        }) {
            Err(error) if error.rejection().is_some() => Ok(Verdict::Rejected(error)),
            verdict => verdict,
        }
    }
}

fn difference(trees: &[Tree]) -> Option<Difference<'_>> {
    Difference::between(trees.first()?, trees.get(1)?)
}

impl Verdict {
    fn summary(&self) -> String {
        match self {
            Self::Recognized => "accepted".to_owned(),
            Self::Parsed(forest, _) => format!("accepted, {}", forest.count().of_trees()),
            Self::Rejected(error) => {
                let place = error
                    .rejection()
                    .map(|at| format!(" at {}:{}", at.location().line(), at.location().column()));
                format!("rejected{}", place.unwrap_or_default())
            }
        }
    }

    fn print(&self, out: &mut Output) -> std::io::Result<()> {
        writeln!(out, "{}", self.summary())?;
        let Self::Parsed(_, trees) = self else { return Ok(()) };
        if !trees.is_empty() {
            writeln!(out)?;
            out.show(&Drawing::new(trees))?;
        }
        if let Some(difference) = difference(trees) {
            let [first, second] = difference.groupings();
            writeln!(out, "\n{difference}:\n  {first}\n  {second}")?;
        }
        Ok(())
    }

    fn to_json(&self) -> String {
        match self {
            Self::Recognized => json!({ "accepted": true }).to_string(),
            Self::Rejected(error) => {
                json!({ "accepted": false, "count": "0", "error": error.rejection() }).to_string()
            }
            Self::Parsed(forest, trees) => {
                let listed = trees.iter().map(Tree::to_json).collect::<Vec<_>>().join(",");
                let difference = difference(trees)
                    .map(|found| format!(r#","difference":{}"#, json!(found)))
                    .unwrap_or_default();
                format!(r#"{{"accepted":true,"count":"{}","trees":[{listed}]{difference}}}"#, forest.count())
            }
        }
    }
}
