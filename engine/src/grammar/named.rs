//! Symbols and rules by name, as the JSON of tables, traces and other views has them.

use serde::Serialize;

use super::{Grammar, RuleId, RuleRef, SymbolRef};

/// A symbol, as `{"t": "a"}` or `{"n": "S"}`.
#[derive(Serialize)]
pub(crate) enum SymbolJson<'a> {
    #[serde(rename = "t")]
    Terminal(&'a str),
    #[serde(rename = "n")]
    Variable(&'a str),
}

impl<'a> From<SymbolRef<'a>> for SymbolJson<'a> {
    fn from(symbol: SymbolRef<'a>) -> Self {
        match symbol {
            SymbolRef::Terminal(name) => Self::Terminal(name),
            SymbolRef::Variable(name) => Self::Variable(name),
        }
    }
}

/// A rule as in the JSON of a grammar, and also as text.
#[derive(Serialize)]
pub(crate) struct RuleJson<'a> {
    lhs: &'a str,
    rhs: Vec<SymbolJson<'a>>,
    text: String,
}

impl<'a> RuleJson<'a> {
    pub(crate) fn new(grammar: &'a Grammar, id: RuleId) -> Self {
        let rule = RuleRef::new(grammar, id);
        Self { lhs: rule.lhs(), rhs: rule.rhs().map(SymbolJson::from).collect(), text: rule.to_string() }
    }
}
