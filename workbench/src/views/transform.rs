//! Transformations and repairs: the result, and the steps that lead to it.

use gramlab::internals::has_precedence;
use gramlab::{Grammar, Pass, Result, TransformOptions, Transformed};
use serde::Serialize;
use serde_json::Value;

use super::steps::{items_of, shorten};
use crate::message::Message;
use crate::sources::Sources;
use crate::to_value;

/// The page gets this many changes of a step, and this many entries of each of its other lists.
const MAX_STEP_ENTRIES: usize = 400;
/// The steps of a larger grammar are too many to read, and take long to put into words.
const MAX_RULES_FOR_STEPS: usize = 1000;
/// The editor takes no larger text, and receiving one would keep the page from taking keys.
const MAX_RESULT_BYTES: usize = 2 << 20;
const LINES_OF_LARGE_RESULT: usize = 150;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Rewritten {
    text: String,
    /// Whether `text` has only the first lines of the result.
    is_too_large: bool,
    rules: usize,
    is_unchanged: bool,
    had_precedence: bool,
    warnings: Vec<Message>,
    /// The steps as the command's JSON has them. There are none for a large grammar.
    steps: Option<Value>,
}

pub(super) fn transform(grammar: &Grammar, sources: &Sources, passes: &str) -> Result<Rewritten> {
    let passes: Vec<Pass> = passes.split(',').map(str::parse).collect::<Result<_>>()?;
    let options = TransformOptions::new().steps(has_steps(grammar)).budget(sources.budget.clone());
    Ok(Rewritten::new(grammar, &options.apply(grammar, &passes)?, sources))
}

pub(super) fn repair(grammar: &Grammar, sources: &Sources) -> Result<Rewritten> {
    Ok(Rewritten::new(grammar, &grammar.disambiguate(&sources.budget)?, sources))
}

fn has_steps(grammar: &Grammar) -> bool {
    grammar.rules().len() <= MAX_RULES_FOR_STEPS
}

impl Rewritten {
    fn new(original: &Grammar, result: &Transformed, sources: &Sources) -> Self {
        let mut text = result.grammar().to_string();
        let is_unchanged = text == original.to_string();
        let is_too_large = text.len() > MAX_RESULT_BYTES;
        if is_too_large {
            text = text.split_inclusive('\n').take(LINES_OF_LARGE_RESULT).collect();
        }
        Self {
            is_unchanged,
            text,
            is_too_large,
            rules: result.grammar().rules().len(),
            had_precedence: has_precedence(original),
            warnings: sources.messages(result.grammar().warnings()),
            steps: has_steps(original).then(|| shortened_steps(result)),
        }
    }
}

fn shortened_steps(result: &Transformed) -> Value {
    let mut steps = to_value(result)["steps"].take();
    for step in items_of(&mut steps) {
        // The step has the same grammar as text too.
        step["grammar"] = Value::Null;
        step["moreChanges"] = shorten(&mut step["changes"], MAX_STEP_ENTRIES).into();
        step["morePairs"] = shorten(&mut step["unit_pairs"], MAX_STEP_ENTRIES).into();
    }
    steps
}
