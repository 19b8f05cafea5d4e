//! The grammar as a generated module holds it: gramlab's JSON, in ASCII, one rule to a line.

use indexmap::IndexMap;
use serde_json::value::RawValue;

use crate::base::{Budget, Result};
use crate::grammar::Grammar;
use crate::read::{Format, ReadOptions};

/// The JSON of a grammar. It has no `#`, so nothing in it can end the raw string that it stands in.
pub(super) fn write(grammar: &Grammar) -> Result<String> {
    // A generated parser has one lexer, so it gives a Lark grammar's input no second try.
    let mut model = grammar.model().clone();
    model.lexicon.is_kind_guessed = false;
    let document = Grammar::from(model).write(Format::Json)?.to_string();
    let fields: IndexMap<&str, &RawValue> =
        serde_json::from_str(&document).expect("the document is an object");
    // The writer has made the JSON. All that is added here is line breaks and indentation.
    let mut lines = Vec::new();
    for (key, value) in fields {
        lines.push(format!("  \"{key}\": {}", laid_out(value)));
    }
    let json = format!("{{\n{}\n}}", lines.join(",\n"));
    Ok(escaped(&json))
}

/// Reads what [`write()`] wrote.
pub(super) fn read(json: &str) -> Result<Grammar> {
    ReadOptions::new().format(Format::Json).budget(unlimited()).read(json)
}

/// The budget for reading and preparing an embedded grammar. The grammar was held to the user's limits
/// when the module was generated, and those may have been higher than the defaults.
pub(super) fn unlimited() -> Budget {
    Budget::new().max_size(usize::MAX).max_nesting(usize::MAX).max_memory(usize::MAX)
}

/// The value of a top-level field. An array gets a line for each item, which keeps diffs small.
fn laid_out(value: &RawValue) -> String {
    match serde_json::from_str::<Vec<&RawValue>>(value.get()) {
        Ok(items) if !items.is_empty() => {
            let lines: Vec<_> = items.iter().map(|item| format!("    {item}")).collect();
            format!("[\n{}\n  ]", lines.join(",\n"))
        }
        _ => value.to_string(),
    }
}

/// Replaces `#` and all that is not printable ASCII by `\u` escapes. Such characters occur only inside
/// JSON strings, where an escape means the same.
fn escaped(json: &str) -> String {
    let mut ascii = String::with_capacity(json.len());
    for c in json.chars() {
        if matches!(c, '\n' | ' '..='~') && c != '#' {
            ascii.push(c);
            continue;
        }
        // JSON escapes UTF-16 units, of which a character has one or two.
        for unit in c.encode_utf16(&mut [0; 2]) {
            ascii.push_str(&format!("\\u{unit:04x}"));
        }
    }
    ascii
}
