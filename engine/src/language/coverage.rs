//! How much of a grammar a verdict is about.
//!
//! A grammar without sentences is unambiguous, and so is Java if only its rule for identifiers is looked at.
//! Both verdicts are true and would mislead. So every verdict carries its coverage, and remarks on it.

use serde::Serialize;

use crate::analysis::useful_rules;
use crate::base::prose::{code, counted, listed};
use crate::grammar::{Grammar, Symbol, VarId};

/// A remark names at most this many start symbols.
const MAX_NAMES: usize = 6;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Coverage {
    /// The start symbols that were examined.
    starts: Vec<String>,
    /// The number of rules that the user wrote. Those that stand for EBNF operators do not count.
    rules: usize,
    /// How many of them take part in a sentence of a start symbol.
    rules_covered: usize,
    empty_language: bool,
}

impl Coverage {
    pub(crate) fn new(grammar: &Grammar, starts: &[VarId], empty_language: bool) -> Self {
        // One more variable leads to all the start symbols. Its rules come last, so the others keep their numbers.
        let cfg = grammar.cfg();
        let is_useful =
            useful_rules(&cfg.with_new_start(starts.iter().map(|&start| vec![Symbol::Var(start)])));

        let mut rules = 0;
        let mut rules_covered = 0;
        for (id, rule) in cfg.rules() {
            if !grammar.variable(rule.lhs).is_operator() {
                rules += 1;
                if is_useful[id.index()] && !empty_language {
                    rules_covered += 1;
                }
            }
        }
        let starts = starts.iter().map(|&start| grammar.variable(start).name.clone()).collect();
        Self { starts, rules, rules_covered, empty_language }
    }

    /// A sentence on what the verdict covers, unless that is simply the whole grammar. `subject` names the
    /// grammar in the middle of a sentence, as in `the left grammar`.
    pub(crate) fn remark(&self, subject: &str) -> Option<String> {
        let starts = self.start_names();
        let all_rules = counted(self.rules, "rule");
        if self.empty_language {
            Some(format!(
                "The language of {subject} is empty: no sentence derives from {starts}. So this verdict says \
                 nothing about its rules."
            ))
        } else if self.rules_covered < self.rules {
            Some(format!(
                "This verdict covers only {} of the {all_rules} of {subject}. The others take part in no \
                 sentence of {starts}.",
                self.rules_covered
            ))
        } else if self.starts.len() > 1 {
            Some(format!("This verdict covers all {all_rules} of {subject}, from the entry rules {starts}."))
        } else {
            None
        }
    }

    /// A few words on the rules that play no part, if there are any.
    fn gap(&self) -> Option<String> {
        let starts = self.start_names();
        if self.empty_language {
            Some(format!("no sentence derives from {starts}"))
        } else if self.rules_covered < self.rules {
            Some(format!(
                "the sentences of {starts} use only {} of the {} rules",
                self.rules_covered, self.rules
            ))
        } else {
            None
        }
    }

    fn start_names(&self) -> String {
        listed(self.starts.iter().map(|start| code(start)), "and", MAX_NAMES)
    }
}

/// The coverage of the one or two grammars of a verdict.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope(Vec<Coverage>);

/// The fields that a [`Scope`] adds to the JSON of a verdict.
#[derive(Serialize)]
pub(crate) struct ScopeJson<'a> {
    coverage: &'a [Coverage],
    remarks: Vec<String>,
}

impl Scope {
    pub(crate) fn of_one(grammar: Coverage) -> Self {
        Self(vec![grammar])
    }

    pub(crate) fn of_two(left: Coverage, right: Coverage) -> Self {
        Self(vec![left, right])
    }

    pub(crate) fn remarks(&self) -> Vec<String> {
        let subjects: &[&str] =
            if self.0.len() == 1 { &["the grammar"] } else { &["the left grammar", "the right grammar"] };
        self.0.iter().zip(subjects).filter_map(|(coverage, subject)| coverage.remark(subject)).collect()
    }

    /// A few words on the rules of the right grammar that play no part, if there are any.
    pub(crate) fn gap_of_right(&self) -> Option<String> {
        self.0.get(1)?.gap()
    }

    pub(crate) fn json(&self) -> ScopeJson<'_> {
        ScopeJson { coverage: &self.0, remarks: self.remarks() }
    }
}

/// Each remark on a line of its own.
impl std::fmt::Display for Scope {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        for remark in self.remarks() {
            writeln!(f, "{remark}")?;
        }
        Ok(())
    }
}
