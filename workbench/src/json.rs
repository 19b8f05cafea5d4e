//! Writes answers as JSON, and shortens the library's JSON to what the page shows.

use serde::Serialize;
use serde_json::Value;

pub(crate) fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("all keys are strings")
}

/// Returns the JSON that the command prints for a value of the library.
pub(crate) fn to_value(value: &impl Serialize) -> Value {
    serde_json::to_value(value).expect("all keys are strings")
}

/// Returns the items of a JSON array. Any other value has none.
pub(crate) fn items_of(list: &mut Value) -> &mut [Value] {
    match list {
        Value::Array(items) => items,
        _ => &mut [],
    }
}

/// Keeps the first items of a JSON array, and returns the number of the others.
pub(crate) fn shorten(list: &mut Value, max_items: usize) -> usize {
    let Value::Array(items) = list else { return 0 };
    let left_out = items.len().saturating_sub(max_items);
    items.truncate(max_items);
    left_out
}
