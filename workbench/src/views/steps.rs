//! The textbook's algorithms on an input, for the page to step through.
//!
//! Each answer is the JSON that the command prints, without the parts that grow with the grammar.

use gramlab::internals::{has_precedence, token_spans};
use gramlab::{Class, Grammar, Parser, Result};
use serde::Serialize;
use serde_json::Value;

use super::input::ParsedInput;
use crate::common::MAX_CYK_TERMINALS;
use crate::json::{items_of, shorten, to_value};
use crate::message::Message;
use crate::sources::Sources;

/// The most terminals for Earley's sets and for a trace. More would be more steps than anyone follows.
const MAX_EARLEY_TERMINALS: usize = 100;
const MAX_TRACE_TERMINALS: usize = 1000;
/// The page gets this many variables of a cell, and as many ways to derive them.
const MAX_CELL_ENTRIES: usize = 30;
/// The page gets this many items of an Earley set.
const MAX_SET_ITEMS: usize = 150;
/// A normal form of more rules is not shown beside its table.
const MAX_SHOWN_RULES: usize = 10_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Stepped {
    /// Why the grammar's parser rejects the input, if it does. This is the verdict of every view.
    rejection: Option<Vec<Message>>,
    has_precedence: bool,
    /// The stretch of the input that each terminal covers.
    spans: Vec<[u32; 2]>,
    /// There is none if the input has more than `max_terminals`.
    working: Option<Value>,
    max_terminals: usize,
    /// The grammar that the working is about, if that is not the user's.
    rules: Option<String>,
}

/// An input that is about to be stepped through.
struct SteppedInput {
    parser: Parser,
    text: String,
    answer: Stepped,
}

impl SteppedInput {
    fn new(grammar: &Grammar, sources: &Sources, input: &str, max_terminals: usize) -> Result<Self> {
        let parser = sources.parser_options().build(grammar)?;
        let parsed = ParsedInput::new(input, |text| parser.recognize(text))?;
        let mut spans = Vec::new();
        // One terminal too many tells that the input is too long.
        for [start, end] in token_spans(&parser, &parsed.text)?.into_iter().take(max_terminals + 1) {
            spans.push([parsed.offsets.offset(start), parsed.offsets.offset(end)]);
        }
        let answer = Stepped {
            rejection: parsed.verdict.as_ref().err().map(|error| parsed.explain(error)),
            has_precedence: has_precedence(grammar),
            spans,
            working: None,
            max_terminals,
            rules: None,
        };
        Ok(Self { parser, text: parsed.text, answer })
    }

    fn is_too_long(&self) -> bool {
        self.answer.spans.len() > self.answer.max_terminals
    }

    fn finish(self, mut working: Value, needless_fields: &[&str]) -> Stepped {
        if let Value::Object(fields) = &mut working {
            fields.retain(|name, _| !needless_fields.contains(&name.as_str()));
        }
        Stepped { working: Some(working), ..self.answer }
    }
}

pub(super) fn cyk(grammar: &Grammar, sources: &Sources, input: &str) -> Result<Stepped> {
    let mut input = SteppedInput::new(grammar, sources, input, MAX_CYK_TERMINALS)?;
    if input.is_too_long() {
        return Ok(input.answer);
    }
    let table = input.parser.cyk_table(&input.text)?;
    if table.grammar().rules().len() <= MAX_SHOWN_RULES {
        let rules = table.grammar().to_string();
        if rules != grammar.to_string() {
            input.answer.rules = Some(rules);
        }
    }
    let mut working = to_value(&table);
    working["start"] = table.grammar().start().into();
    for row in items_of(&mut working["rows"]) {
        for cell in items_of(row) {
            cell["moreVariables"] = shorten(&mut cell["variables"], MAX_CELL_ENTRIES).into();
            cell["moreWays"] = shorten(&mut cell["ways"], MAX_CELL_ENTRIES).into();
        }
    }
    Ok(input.finish(working, &["grammar", "spans"]))
}

pub(super) fn earley(grammar: &Grammar, sources: &Sources, input: &str) -> Result<Stepped> {
    let input = SteppedInput::new(grammar, sources, input, MAX_EARLEY_TERMINALS)?;
    if input.is_too_long() {
        return Ok(input.answer);
    }
    let mut working = to_value(&input.parser.earley_sets(&input.text)?);
    let mut left_out = Vec::new();
    for set in items_of(&mut working["sets"]) {
        left_out.push(shorten(set, MAX_SET_ITEMS));
    }
    working["moreItems"] = left_out.into();
    Ok(input.finish(working, &["rules", "spans"]))
}

pub(super) fn trace(grammar: &Grammar, sources: &Sources, input: &str, class: Class) -> Result<Stepped> {
    let input = SteppedInput::new(grammar, sources, input, MAX_TRACE_TERMINALS)?;
    if input.is_too_long() {
        return Ok(input.answer);
    }
    let working = to_value(&input.parser.trace(&input.text, class)?);
    Ok(input.finish(working, &["numbered_rules", "spans"]))
}
