//! The working as JSON.

use indexmap::IndexMap;
use serde::{Serialize, Serializer};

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
            rounds: IndexMap<&'a str, Vec<Vec<Member<'a>>>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            unit_pairs: Option<Vec<[&'a str; 2]>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            changes: Option<Vec<Edit>>,
            grammar: Grammar,
            text: String,
        }
        let (mut remarks, mut rounds, mut unit_pairs) = (Vec::new(), IndexMap::new(), None);
        for finding in &self.findings {
            match finding {
                Finding::Remark(remark) => remarks.push(Markup::Text.phrase(&self.grammar, remark)),
                Finding::Rounds(name, all) => {
                    _ = rounds.insert(*name, all.iter().map(|round| self.round(round)).collect())
                }
                Finding::UnitPairs(pairs) => {
                    let pairs =
                        pairs.iter().flat_map(|(from, others)| others.iter().map(move |to| [*from, *to]));
                    unit_pairs = Some(pairs.map(|pair| pair.map(|var| self.name(var))).collect());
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
            rounds,
            unit_pairs,
            changes,
            text: grammar.to_string(),
            grammar,
        }
        .serialize(serializer)
    }
}

#[derive(Serialize)]
struct Member<'a> {
    variable: &'a str,
    by: Option<String>,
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

    fn round(&self, round: &Round) -> Vec<Member<'_>> {
        let show = |rule: &Option<_>| rule.as_ref().map(|rule| self.grammar.show_rule(rule));
        round.iter().map(|(var, rule)| Member { variable: self.name(*var), by: show(rule) }).collect()
    }

    fn edit(&self, change: &Change) -> Edit {
        Edit {
            action: if change.is_added { "add" } else { "remove" },
            rule: self.grammar.show_rule(&change.rule),
            reason: Markup::Text.phrase(&self.grammar, &change.reason),
        }
    }
}
