//! `gramlab parse`.

use std::borrow::Cow;
use std::io::{self, Write};

use gramlab::{
    BestTrees, Count, Difference, Drawing, Forest, MendedError, Parser, Recovered, Rejection, Tree,
};
use serde::Serialize;
use serde_json::value::RawValue;

use super::draw;
use super::inputs::{Inputs, retry_with_composed_accents};
use super::lines::LineResult;
use super::views::{self, View, Views};
use crate::options::OutputFormat;
use crate::output::{Failure, Output, Status, tell};
use crate::{Context, Outcome};

/// Parse an input, count its trees, and show the first ones
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab parse 'E -> E+E | a' a+a+a
  gramlab parse 'S -> aSb | ab' aabb --show leftmost,cyk
  gramlab parse 'S -> aS | b' aab --show ll1,slr1 --format latex
  gramlab parse Java.g4 -f Main.java --recognize
  gramlab parse Java.g4 -f Main.java --first --format sexp
  gramlab parse english.pcfg 'I saw stars' --best --trees 3
  gramlab parse @json '[1 2, true, null' --recover
  gramlab parse @dangling-else 'if c then if c then s else s' --format svg -o trees.svg

The exit status is 0 if the input is accepted, and 1 if it is rejected.")]
pub(crate) struct Parse {
    #[command(flatten)]
    inputs: Inputs,
    /// Only say whether the input is accepted, which is the fastest
    #[arg(long, conflicts_with = "trees")]
    recognize: bool,
    /// Only show the first tree, and count nothing; for an ANTLR grammar it is the tree that ANTLR builds
    #[arg(long, conflicts_with_all = ["recognize", "trees", "forest"])]
    first: bool,
    /// Show the most probable trees and the total probability, for rules such as `S -> 'a' S [0.4] | 'b' [0.6]`
    #[arg(long, conflicts_with_all = ["recognize", "first", "forest"])]
    best: bool,
    /// Go on after errors: show each with a mend, and the first tree of the mended input
    #[arg(long, conflicts_with_all = ["recognize", "trees", "forest", "show", "best"])]
    recover: bool,
    /// How many different trees to show
    #[arg(long, value_name = "N", default_value_t = 2)]
    trees: usize,
    /// Give each node of a JSON tree its span, in bytes
    #[arg(long, conflicts_with_all = ["recognize", "forest"])]
    spans: bool,
    /// Also show the tokens, or the parse as textbooks do
    #[arg(long, value_name = "VIEW[,VIEW]", value_delimiter = ',', conflicts_with_all = ["lines", "recognize"])]
    show: Vec<View>,
    /// Draw all the trees as one graph, in SVG or DOT
    #[arg(long, conflicts_with_all = ["recognize", "trees", "lines", "show"])]
    forest: bool,
}

/// What came of parsing one input.
enum ParseResult {
    /// The input is accepted, and no more was asked.
    Recognized,
    /// The first tree, which was found without counting.
    First(Tree),
    /// The most probable trees, which were found without counting.
    Best(BestTrees),
    Parsed {
        forest: Box<Forest>,
        trees: Vec<Tree>,
    },
    /// The errors, of which there may be none, and the tree of the mended input.
    Recovered(Recovered),
    Rejected(gramlab::Error),
}

#[derive(Serialize)]
struct ParseJson<'a> {
    accepted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<&'a Count>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a Rejection>,
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<&'a [MendedError]>,
    /// Each tree writes its own JSON, since it may be too deep for a serializer's recursion.
    #[serde(skip_serializing_if = "Option::is_none")]
    trees: Option<Vec<Box<RawValue>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<Difference<'a>>,
    #[serde(flatten)]
    best: Option<&'a BestTrees>,
    #[serde(flatten)]
    views: &'a Views,
}

impl Parse {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = context.format(self.formats()).map_err(|failure| match failure {
            Failure::Usage(message) if !self.show.is_empty() => {
                Failure::Usage(format!("with `--show`, {message}"))
            }
            other => other,
        })?;
        if self.spans && format != OutputFormat::Json {
            return Err(Failure::Usage("`--spans` needs `--format json`".to_owned()));
        }
        let parser = self.inputs.parser(context)?;
        if self.inputs.lines {
            return self
                .inputs
                .each_line(context, &parser, &|parser, line| self.parse_line(parser, line, format));
        }

        let text = self.inputs.text(context)?;
        let result = self.parse(&parser, &text, self.trees)?;
        // The trees may be of the text with its accents composed, and the views must be of the same text.
        let parsed_text = result.trees().first().map_or(text.as_str(), Tree::input);
        let shows_spans = self.spans || (self.recover && format == OutputFormat::Json);
        if shows_spans && parsed_text != text {
            tell(
                &"warning: the input has decomposed accents, so spans count the bytes of its composed form, NFC",
            );
        }
        let views = Views::new(&self.show, &parser, parsed_text, result.trees(), &context.budget)?;
        if format == OutputFormat::Json {
            writeln!(context.out(), "{}", self.to_json(&result, &views))?;
        } else if !self.show.is_empty() && views::is_document(format) {
            views::print_grids(&views.grids(), format, context.out())?;
        } else if format == OutputFormat::Sexp {
            print_sexps(&result, context)?;
        } else if draw::is_picture(format) {
            self.draw(&result, format, context)?;
        } else {
            result.print(context.out())?;
            views.print(context.out())?;
        }

        if result.is_accepted() {
            return Ok(Status::Yes);
        }
        context.out().flush()?;
        match result {
            ParseResult::Rejected(rejection) => self.inputs.explain(rejection),
            ParseResult::Recovered(recovered) => self.inputs.explain_all(recovered),
            _ => {}
        }
        Ok(Status::No)
    }

    /// Returns the output formats that can show what the flags ask for.
    fn formats(&self) -> &'static [OutputFormat] {
        if self.forest {
            draw::DIAGRAM_FORMATS
        } else if !self.show.is_empty() {
            views::TABLE_FORMATS
        } else if self.recognize {
            &[OutputFormat::Text, OutputFormat::Json]
        } else if self.inputs.lines {
            &[OutputFormat::Text, OutputFormat::Json, OutputFormat::Sexp]
        } else {
            &[
                OutputFormat::Text,
                OutputFormat::Json,
                OutputFormat::Sexp,
                OutputFormat::Svg,
                OutputFormat::Dot,
                OutputFormat::Latex,
            ]
        }
    }

    fn parse_line(&self, parser: &Parser, line: &str, format: OutputFormat) -> gramlab::Result<LineResult> {
        // Each result is one line. That has room for one s-expression, and for no drawing.
        let max_trees = match format {
            OutputFormat::Json => self.trees,
            OutputFormat::Sexp => 1,
            _ if self.best => self.trees.min(1),
            _ => 0,
        };
        let result = self.parse(parser, line, max_trees)?;
        let printed = match (format, result.trees()) {
            (OutputFormat::Json, _) => self.to_json(&result, &Views::default()),
            (OutputFormat::Sexp, [tree]) => tree.to_sexp(),
            _ => result.summary(),
        };
        Ok(LineResult { is_accepted: result.is_accepted(), printed })
    }

    /// Parses the text, and builds up to `max_trees` trees. A rejection is a result, and not an error.
    fn parse(&self, parser: &Parser, text: &str, max_trees: usize) -> gramlab::Result<ParseResult> {
        let result = if self.recover {
            recover(parser, text).map(ParseResult::Recovered)
        } else {
            let attempt = |text: &str| self.parse_exactly(parser, text, max_trees);
            retry_with_composed_accents(text, attempt, |result| {
                result.as_ref().is_err_and(|error| error.rejection().is_some())
            })
        };
        match result {
            Err(error) if error.rejection().is_some() => Ok(ParseResult::Rejected(error)),
            other => other,
        }
    }

    fn parse_exactly(&self, parser: &Parser, text: &str, max_trees: usize) -> gramlab::Result<ParseResult> {
        if self.recognize {
            parser.recognize(text)?;
            return Ok(ParseResult::Recognized);
        }
        if self.first {
            return Ok(ParseResult::First(parser.first(text)?));
        }
        if self.best {
            return Ok(ParseResult::Best(parser.best(text, max_trees)?));
        }
        let forest = parser.parse(text)?;
        let trees = forest.first_trees(max_trees)?;
        Ok(ParseResult::Parsed { forest: Box::new(forest), trees })
    }

    fn draw(&self, result: &ParseResult, format: OutputFormat, context: &mut Context) -> Result<(), Failure> {
        let picture = match result {
            ParseResult::Rejected(_) => {
                // A rejected input has no picture.
                context.discard_output();
                return Ok(());
            }
            ParseResult::Parsed { forest, .. } if self.forest => draw::diagram(&forest.diagram()?, format),
            _ => draw::trees(result.trees(), format),
        };
        context.out().write_all(picture.as_bytes())?;
        Ok(())
    }

    fn to_json(&self, result: &ParseResult, views: &Views) -> String {
        let zero = Count::from(0);
        let mut json = ParseJson {
            accepted: result.is_accepted(),
            count: None,
            error: None,
            errors: None,
            trees: None,
            difference: result.difference(),
            best: None,
            views,
        };
        match result {
            ParseResult::Recognized => {}
            ParseResult::First(tree) => json.trees = Some(vec![self.tree_json(tree)]),
            ParseResult::Best(best) => {
                json.trees = Some(best.trees().iter().map(|tree| self.tree_json(tree)).collect());
                json.best = Some(best);
            }
            ParseResult::Parsed { forest, trees } => {
                json.count = Some(forest.count());
                json.trees = Some(trees.iter().map(|tree| self.tree_json(tree)).collect());
            }
            ParseResult::Recovered(recovered) => {
                json.error = recovered.errors().first().map(MendedError::rejection);
                json.errors = Some(recovered.errors());
                json.trees = Some(vec![self.tree_json(recovered.tree())]);
            }
            ParseResult::Rejected(error) => {
                json.count = if self.first || self.best || self.recover { None } else { Some(&zero) };
                json.error = error.rejection();
            }
        }
        serde_json::to_string(&json).expect("all keys are strings")
    }

    fn tree_json(&self, tree: &Tree) -> Box<RawValue> {
        let json = if self.spans { tree.to_json_with_spans() } else { tree.to_json() };
        RawValue::from_string(json).expect("a tree writes valid JSON")
    }
}

impl ParseResult {
    fn is_accepted(&self) -> bool {
        match self {
            Self::Rejected(_) => false,
            Self::Recovered(recovered) => recovered.errors().is_empty(),
            _ => true,
        }
    }

    fn trees(&self) -> &[Tree] {
        match self {
            Self::First(tree) => std::slice::from_ref(tree),
            Self::Best(best) => best.trees(),
            Self::Recovered(recovered) => std::slice::from_ref(recovered.tree()),
            Self::Parsed { trees, .. } => trees,
            _ => &[],
        }
    }

    /// Finds where the first two trees part, if there are two.
    fn difference(&self) -> Option<Difference<'_>> {
        let [first, second, ..] = self.trees() else { return None };
        Difference::between(first, second)
    }

    /// Returns the result in one line, such as `accepted, 2 trees`.
    fn summary(&self) -> String {
        match self {
            Self::Recognized | Self::First(_) => "accepted".to_owned(),
            Self::Best(best) => format!("accepted, {best}"),
            Self::Parsed { forest, .. } => format!("accepted, {}", forest.count().of_trees()),
            Self::Recovered(recovered) => match recovered.errors() {
                [] => "accepted".to_owned(),
                [_] => "rejected, 1 error".to_owned(),
                errors => format!("rejected, {} errors", errors.len()),
            },
            Self::Rejected(error) => match error.rejection().map(Rejection::location) {
                Some(place) => format!("rejected at {}:{}", place.line(), place.column()),
                None => "rejected".to_owned(),
            },
        }
    }

    fn print(&self, out: &mut Output) -> io::Result<()> {
        writeln!(out, "{}", self.summary())?;
        if !self.trees().is_empty() {
            writeln!(out)?;
            // A long tree would flood a terminal, but a pager or a file can hold it.
            let drawing = Drawing::new(self.trees());
            out.show(&if out.is_terminal() { drawing } else { drawing.whole() })?;
        }
        if let Some(difference) = self.difference() {
            let [first, second] = difference.groupings();
            writeln!(out, "\n{difference}:\n  {first}\n  {second}")?;
        }
        Ok(())
    }
}

/// Recovers from the errors of the text. Composing its accents moves all later spans, so the composed text is
/// taken only if it needs less mending.
fn recover(parser: &Parser, text: &str) -> gramlab::Result<Recovered> {
    let as_typed = parser.recover(text)?;
    if !as_typed.errors().is_empty()
        && let Cow::Owned(composed) = gramlab::compose_accents(text)
    {
        let as_composed = parser.recover(&composed)?;
        if mending_needed(&as_composed) < mending_needed(&as_typed) {
            return Ok(as_composed);
        }
    }
    Ok(as_typed)
}

/// Returns a key that sorts by the number of errors, and then by the text that is deleted, however it is composed.
fn mending_needed(recovered: &Recovered) -> impl Ord + use<> {
    let errors = recovered.errors();
    let deleted = errors.iter().map(|error| gramlab::compose_accents(error.mend().deleted()).len());
    (errors.len(), deleted.sum::<usize>())
}

fn print_sexps(result: &ParseResult, context: &mut Context) -> io::Result<()> {
    if matches!(result, ParseResult::Rejected(_)) {
        context.discard_output();
    }
    for tree in result.trees() {
        writeln!(context.out(), "{}", tree.to_sexp())?;
    }
    Ok(())
}
