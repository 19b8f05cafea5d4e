//! Transformations and repairs: the result, and the steps that lead to it.

use gramlab::internals::has_precedence;
use gramlab::{Grammar, Limit, Pass, Result, TransformOptions, Transformed};
use serde::Serialize;
use serde_json::Value;

use crate::json::{items_of, shorten, to_value};
use crate::message::Message;
use crate::sources::Sources;

/// The page gets this many changes of a step, and this many entries of each of its other lists.
const MAX_STEP_ENTRIES: usize = 400;
/// The steps of a larger grammar are too many to read, and take long to put into words.
const MAX_RULES_FOR_STEPS: usize = 1000;
/// The editor takes no larger text, and receiving one would keep the page from taking keys.
const MAX_RESULT_BYTES: usize = 2 << 20;
/// The page gets this many lines of a larger result.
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
    /// The steps as the command's JSON has them. There are none if they would be too many.
    steps: Option<Value>,
    /// Whether this is a repair that may have left ambiguities. The warnings then list them.
    is_partial: bool,
}

pub(super) fn transform(grammar: &Grammar, sources: &Sources, passes: &str) -> Result<Rewritten> {
    let passes: Vec<Pass> = passes.split(',').map(str::parse).collect::<Result<_>>()?;
    let options = TransformOptions::new().budget(sources.budget.clone());
    if is_small_enough_for_steps(grammar) {
        match options.clone().steps(true).apply(grammar, &passes) {
            Ok(result) => return Ok(Rewritten::with_steps(grammar, &result, sources)),
            // The steps take far more memory than the result, which may still fit.
            Err(error) if error.limit() == Some(Limit::Memory) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(Rewritten::new(grammar, &options.steps(false).apply(grammar, &passes)?, sources))
}

pub(super) fn repair(grammar: &Grammar, sources: &Sources) -> Result<Rewritten> {
    Ok(Rewritten::with_steps(grammar, &grammar.disambiguate(&sources.budget)?, sources))
}

pub(super) fn repair_partly(grammar: &Grammar, sources: &Sources) -> Result<Rewritten> {
    let repair = grammar.disambiguate_partly(&sources.budget)?;
    let mut answer = Rewritten::with_steps(grammar, repair.result(), sources);
    answer.is_partial = !repair.is_unambiguous();
    answer.warnings.extend(sources.messages(&repair.to_warnings()));
    Ok(answer)
}

fn is_small_enough_for_steps(grammar: &Grammar) -> bool {
    grammar.rules().len() <= MAX_RULES_FOR_STEPS
}

impl Rewritten {
    /// Shows a result with its steps, unless the grammar is too large for that.
    fn with_steps(original: &Grammar, result: &Transformed, sources: &Sources) -> Self {
        let mut answer = Self::new(original, result, sources);
        if is_small_enough_for_steps(original) {
            answer.steps = Some(shortened_steps(result));
        }
        answer
    }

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
            steps: None,
            is_partial: false,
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
