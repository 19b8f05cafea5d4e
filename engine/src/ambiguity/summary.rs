//! Sums up many witnesses by the rules that compete in them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::witness::Witness;
use crate::base::Location;
use crate::base::prose::{DEFAULT_WIDTH, counted, hanging, listed, placed};
use crate::grammar::{RuleId, RuleRef};
use crate::parse::Cause;

/// For each rule, the number of witnesses in which it competes. The rule with the most comes first, and is the
/// best one to repair first.
///
/// It displays as a list within the formatter's width, and it serializes.
///
/// ```
/// use gramlab::internals::AmbiguitySummary;
/// use gramlab::{Ambiguity, Budget, Grammar};
///
/// let grammar: Grammar = "E -> E+E | E*E | a".parse()?;
/// let verdicts = grammar.ambiguities(&Budget::new().max_length(5))?;
/// let summary = AmbiguitySummary::new(verdicts.iter().filter_map(Ambiguity::witness));
/// assert!(summary.to_string().starts_with("Summary: 3 ambiguities were found, in 2 rules."));
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct AmbiguitySummary {
    ambiguities: usize,
    rules: Vec<RuleTally>,
}

#[derive(Clone, Debug, Serialize)]
struct RuleTally {
    rule: String,
    line: Option<usize>,
    #[serde(skip)]
    location: Option<Location>,
    ambiguities: usize,
    causes: Vec<Cause>,
}

impl AmbiguitySummary {
    /// Sums up witnesses of one grammar.
    pub fn new<'a>(witnesses: impl IntoIterator<Item = &'a Witness>) -> Self {
        let mut ambiguities = 0;
        let mut tallies = BTreeMap::<RuleId, RuleTally>::new();
        for witness in witnesses {
            ambiguities += 1;
            let cause = witness.cause();
            let mut rules = witness.rules().to_vec();
            rules.dedup();
            for id in rules {
                let tally =
                    tallies.entry(id).or_insert_with(|| RuleTally::new(RuleRef::new(witness.grammar(), id)));
                tally.ambiguities += 1;
                if !tally.causes.contains(&cause) {
                    tally.causes.push(cause);
                }
            }
        }
        let mut rules: Vec<RuleTally> = tallies.into_values().collect();
        rules.sort_by_key(|tally| Reverse(tally.ambiguities));
        Self { ambiguities, rules }
    }
}

impl RuleTally {
    fn new(rule: RuleRef) -> Self {
        let location = rule.location();
        let line = location.as_ref().map(Location::line);
        Self { rule: rule.to_string(), line, location, ambiguities: 0, causes: Vec::new() }
    }
}

impl fmt::Display for AmbiguitySummary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = f.width().unwrap_or(DEFAULT_WIDTH);
        let found = match self.ambiguities {
            1 => "1 ambiguity was".to_owned(),
            number => format!("{number} ambiguities were"),
        };
        let rules = counted(self.rules.len(), "rule");
        let heading =
            format!("Summary: {found} found, in {rules}. Each rule has the number that it takes part in.");
        f.write_str(&hanging("", &heading, width))?;
        for tally in &self.rules {
            let label = format!("{:5}  ", tally.ambiguities);
            let rule = format!("{}   ({})", tally.rule, listed(&tally.causes, "and", usize::MAX));
            f.write_str(&placed(&label, &rule, tally.location.as_ref(), width))?;
        }
        Ok(())
    }
}
