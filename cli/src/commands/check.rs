//! `gramlab check`.

use std::fmt::Display;
use std::io::Write;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gramlab::{Class, Report, Table};
use serde::Serialize;

use super::views;
use crate::options::OutputFormat;
use crate::output::Status;
use crate::{Context, Outcome};

/// Find faults in a grammar, and show its FIRST and FOLLOW sets and its LL and LR classes
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab check @dangling-else
  gramlab check parser.y --all
  gramlab check @arithmetic --table ll1,slr1
  gramlab check @arithmetic --table slr1 -o handout.tex

The exit status is 0 whatever is found, as long as the grammar can be read.")]
pub(crate) struct Check {
    /// A file, `-` for standard input, `@example`, or the grammar itself
    grammar: PathBuf,
    /// Print long lists in full, and every conflict with its examples
    #[arg(long)]
    all: bool,
    /// Also show the parsing tables of these classes
    #[arg(long, value_name = "CLASS[,CLASS]", value_delimiter = ',', value_parser = class(), ignore_case = true)]
    table: Vec<Class>,
}

#[derive(Serialize)]
struct CheckJson {
    #[serde(flatten)]
    report: Report,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tables: Vec<Table>,
}

fn class() -> impl TypedValueParser<Value = Class> {
    PossibleValuesParser::new(Class::ALL.iter().map(|class| class.name()))
        .try_map(|name| name.parse::<Class>())
}

impl Check {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = context.format(views::TABLE_FORMATS)?;
        let grammar = context.grammar(&self.grammar)?;
        let report = grammar.check(&context.budget)?;
        let mut tables = Vec::new();
        for &class in &self.table {
            tables.push(grammar.table(class, &context.budget)?);
        }

        let out = context.out();
        if format == OutputFormat::Json {
            out.json(&CheckJson { report, tables })?;
            return Ok(Status::Yes);
        }
        if views::is_document(format) {
            let mut grids = report.grids();
            grids.extend(tables.iter().flat_map(Table::grids));
            views::print_grids(&grids, format, out)?;
            return Ok(Status::Yes);
        }
        let text: &dyn Display = if self.all { &report.in_full() } else { &report.in_brief("--all") };
        // In a pipe, each finding stays one line for `grep` and for editors.
        match out.page_width() {
            Some(width) => write!(out, "{text:width$}")?,
            None => write!(out, "{text}")?,
        }
        for table in &tables {
            write!(out, "\n{table}")?;
        }
        Ok(Status::Yes)
    }
}
