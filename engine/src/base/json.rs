//! JSON objects as text, for results that hold trees too deep for a serializer's recursion.

use serde::Serialize;

/// An object on one line, with its fields in the order given.
#[derive(Debug, Default)]
pub(crate) struct Object(Vec<String>);

impl Object {
    pub(crate) fn field(self, name: &str, value: impl Serialize) -> Self {
        self.raw(name, &serde_json::to_string(&value).expect("results have only strings for keys"))
    }

    pub(crate) fn optional(self, name: &str, value: Option<impl Serialize>) -> Self {
        value.into_iter().fold(self, |object, value| object.field(name, value))
    }

    /// A field whose value is JSON already.
    pub(crate) fn raw(mut self, name: &str, json: &str) -> Self {
        self.0.push(format!("\"{name}\":{json}"));
        self
    }

    pub(crate) fn finish(self) -> String {
        format!("{{{}}}", self.0.join(","))
    }
}

/// Begins the result of a search.
pub(crate) fn verdict(verdict: &str) -> Object {
    Object::default().field("verdict", verdict)
}
