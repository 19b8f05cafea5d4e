//! `gramlab count`.

use std::io::Write;

use gramlab::Parser;

use super::inputs::{Inputs, in_either_form};
use crate::options::OutputFormat;
use crate::output::Status;
use crate::{Context, Outcome};

/// Print the exact number of parse trees, or `infinite`
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab count 'E -> E+E | a' a+a+a+a
  gramlab count english.cfg --lines --backend both < sentences.txt")]
pub(crate) struct Count {
    #[command(flatten)]
    inputs: Inputs,
}

impl Count {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = context.format(&[OutputFormat::Text, OutputFormat::Json])?;
        let result = |parser: &Parser, text: &str| {
            let count = in_either_form(
                text,
                |text| parser.count(text),
                |count| count.as_ref().is_ok_and(|count| *count == 0),
            )?;
            let accepted = count != 0;
            Ok((
                accepted,
                match format {
                    OutputFormat::Json => format!(r#"{{"accepted":{accepted},"count":"{count}"}}"#),
                    _ => count.to_string(),
                },
            ))
        };
        let parser = self.inputs.parser(context)?;
        if self.inputs.lines {
            return self.inputs.each_line(context, &parser, &result);
        }
        let text = self.inputs.text(context)?;
        let (accepted, printed) = result(&parser, &text)?;
        writeln!(context.out(), "{printed}")?;
        if accepted {
            return Ok(Status::Yes);
        }
        context.out().flush()?;
        parser.recognize(&text).unwrap_or_else(|rejection| self.inputs.explain(rejection));
        Ok(Status::No)
    }
}
