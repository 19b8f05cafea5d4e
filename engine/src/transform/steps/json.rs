//! The working as JSON.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::{Change, Finding, Markup, Round, Step, Transformed};
use crate::grammar::{Grammar, Symbol, VarId};

impl Serialize for Transformed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct WithSteps<'a> {
            #[serde(flatten)]
            grammar: &'a Grammar,
            steps: &'a [Step],
        }
        match &self.steps {
            Some(steps) => WithSteps { grammar: &self.grammar, steps }.serialize(serializer),
            None => self.grammar.serialize(serializer),
        }
    }
}

impl Serialize for Step {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            pass: &'a str,
            title: &'a str,
            remarks: Vec<String>,
            #[serde(flatten)]
            sets: Map<String, Value>,
            #[serde(skip_serializing_if = "Option::is_none")]
            changes: Option<Vec<Edit>>,
            grammar: Grammar,
            text: String,
        }
        let (mut remarks, mut sets) = (Vec::new(), Map::new());
        for finding in &self.findings {
            match finding {
                Finding::Remark(remark) => remarks.push(Markup::Text.phrase(&self.grammar, remark)),
                Finding::Rounds(name, rounds) => {
                    sets.insert((*name).to_owned(), rounds.iter().map(|round| self.round(round)).collect());
                }
                Finding::UnitPairs(pairs) => {
                    let pairs =
                        pairs.iter().flat_map(|(from, others)| others.iter().map(move |to| [*from, *to]));
                    sets.insert(
                        "unit_pairs".to_owned(),
                        pairs.map(|pair| json!(pair.map(|v| self.name(v)))).collect(),
                    );
                }
            }
        }
        let changes =
            self.changes.as_ref().map(|changes| changes.iter().map(|change| self.edit(change)).collect());
        let grammar = self.result();
        Fields {
            pass: self.pass,
            title: self.title,
            remarks,
            sets,
            changes,
            text: grammar.to_string(),
            grammar,
        }
        .serialize(serializer)
    }
}

#[derive(Serialize)]
struct Edit {
    action: &'static str,
    rule: String,
    reason: String,
}

impl Step {
    fn name(&self, var: VarId) -> &str {
        self.grammar.name(Symbol::Var(var))
    }

    fn round(&self, round: &Round) -> Value {
        let members = round.iter().map(|(var, rule)| {
            json!({ "variable": self.name(*var), "by": rule.as_ref().map(|rule| self.grammar.show_rule(rule)) })
        });
        members.collect()
    }

    fn edit(&self, change: &Change) -> Edit {
        Edit {
            action: if change.is_added { "add" } else { "remove" },
            rule: self.grammar.show_rule(&change.rule),
            reason: Markup::Text.phrase(&self.grammar, &change.reason),
        }
    }
}
