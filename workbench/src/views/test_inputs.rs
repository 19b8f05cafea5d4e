//! The verdict on each input in the user's lists of tests.

use gramlab::{Grammar, Parser, Result};
use serde::Serialize;

use super::input::ParsedInput;
use crate::message::Message;
use crate::sources::Sources;

#[derive(Serialize)]
pub(super) struct TestsAnswer {
    results: Vec<TestVerdict>,
    /// If an input passes a limit, this says which limit. `results` then ends before that input.
    obstacle: Option<Vec<Message>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum TestVerdict {
    Accepted { count: String },
    Rejected { line: usize, column: usize, reason: String },
}

pub(super) fn tests(grammar: &Grammar, sources: &Sources, inputs: &[String]) -> Result<TestsAnswer> {
    let parser = sources.parser_options().build(grammar)?;
    let mut results = Vec::new();
    for input in inputs {
        match verdict_on(input, &parser) {
            Ok(verdict) => results.push(verdict),
            // Each further input could take the whole time again.
            Err(error) => return Ok(TestsAnswer { results, obstacle: Some(sources.failure(&error)) }),
        }
    }
    Ok(TestsAnswer { results, obstacle: None })
}

fn verdict_on(input: &str, parser: &Parser) -> Result<TestVerdict> {
    let error = match ParsedInput::new(input, |text| parser.parse(text))?.verdict {
        Ok(forest) => return Ok(TestVerdict::Accepted { count: forest.count().of_trees() }),
        Err(error) => error,
    };
    let location = error.rejection().expect("any other error has been returned").location();
    Ok(TestVerdict::Rejected {
        line: location.line(),
        column: location.column(),
        reason: error.message().to_owned(),
    })
}
