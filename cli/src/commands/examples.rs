//! `gramlab examples`.

use std::io::{self, Write};

use gramlab::Example;

use crate::options::OutputFormat;
use crate::output::Status;
use crate::{Context, Outcome};

/// List the built-in grammars, or print one
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab examples
  gramlab examples json -o json.cfg
  gramlab parse @dangling-else 'if c then if c then s else s'")]
pub(crate) struct Examples {
    /// The example to print
    name: Option<String>,
}

impl Examples {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let is_json = context.format(&[OutputFormat::Text, OutputFormat::Json])? == OutputFormat::Json;
        let name = self.name.as_deref().map(|name| name.strip_prefix('@').unwrap_or(name));
        let out = context.out();
        match (name.map(str::parse::<Example>).transpose()?, is_json) {
            (Some(example), true) => out.json(&example)?,
            (Some(example), false) => write!(out, "{}", example.text())?,
            (None, true) => Example::ALL.iter().try_for_each(|example| out.json(example))?,
            (None, false) => list(out)?,
        }
        Ok(Status::Yes)
    }
}

fn list(out: &mut impl Write) -> io::Result<()> {
    let width = Example::ALL.iter().map(|example| example.name().len()).max().unwrap_or(0);
    for example in Example::ALL {
        writeln!(out, "@{:width$}  {}", example.name(), example.description())?;
    }
    Ok(())
}
