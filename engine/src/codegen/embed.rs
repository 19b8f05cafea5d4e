//! The grammar as a generated module holds it: gramlab's JSON, in ASCII, one rule to a line.

use std::fmt::Write;

use indexmap::IndexMap;
use serde_json::value::RawValue;

use crate::base::{Budget, Result};
use crate::grammar::Grammar;
use crate::read::{Format, ReadOptions};

/// The result has no `#`, so it can stand in a raw string.
pub(super) fn write(grammar: &Grammar) -> Result<String> {
    let document = grammar.write(Format::Json)?.to_string();
    let fields: IndexMap<&str, &RawValue> =
        serde_json::from_str(&document).expect("the document is an object");
    let fields: Vec<_> =
        fields.iter().map(|(key, value)| format!("  \"{key}\": {}", laid_out(value))).collect();
    Ok(escaped(&format!("{{\n{}\n}}", fields.join(",\n"))))
}

pub(super) fn read(json: &str) -> Result<Grammar> {
    ReadOptions::new().format(Format::Json).budget(unlimited()).read(json)
}

/// An embedded grammar has met its limits when the module was generated.
pub(super) fn unlimited() -> Budget {
    Budget::new().max_size(usize::MAX).max_nesting(usize::MAX).max_memory(usize::MAX)
}

fn laid_out(value: &RawValue) -> String {
    match serde_json::from_str::<Vec<&RawValue>>(value.get()) {
        Ok(items) if !items.is_empty() => {
            let lines: Vec<_> = items.iter().map(|item| format!("    {item}")).collect();
            format!("[\n{}\n  ]", lines.join(",\n"))
        }
        _ => value.to_string(),
    }
}

fn escaped(json: &str) -> String {
    let mut ascii = String::with_capacity(json.len());
    for c in json.chars() {
        if matches!(c, '\n' | ' '..='~') && c != '#' {
            ascii.push(c);
            continue;
        }
        for unit in c.encode_utf16(&mut [0; 2]) {
            let _ = write!(ascii, "\\u{unit:04x}");
        }
    }
    ascii
}
