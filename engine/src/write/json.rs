//! Writes gramlab's own JSON.

use serde::{Serialize, Serializer};
use serde_json::json;

use crate::grammar::{Grammar, SymbolRef};

impl Serialize for Grammar {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let symbol = |symbol| match symbol {
            SymbolRef::Terminal(name) => json!({ "t": name }),
            SymbolRef::Variable(name) => json!({ "n": name }),
        };
        let rules = self
            .rules()
            .map(|rule| json!({ "lhs": rule.lhs(), "rhs": rule.rhs().map(symbol).collect::<Vec<_>>() }));
        json!({ "start": self.start(), "rules": rules.collect::<Vec<_>>() }).serialize(serializer)
    }
}
