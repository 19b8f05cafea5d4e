//! The record of what one pass found and did.

use super::wording::Wording;
use crate::analysis::Derivable;
use crate::grammar::{Cfg, Grammar, Rule, VarId};
use crate::transform::derived::pruned;

/// What one pass found and did. All its symbols are those of `grammar`.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// Its name in JSON.
    pub(in crate::transform) pass: &'static str,
    pub(in crate::transform) title: &'static str,
    pub(in crate::transform) observations: Vec<Observation>,
    /// A step that makes a whole new grammar lists none.
    pub(in crate::transform) changes: Option<Vec<RuleChange>>,
    /// The grammar afterwards.
    pub(in crate::transform) grammar: Grammar,
}

impl Step {
    /// A step that arrives at `grammar`. `pass` is its name in JSON.
    pub(crate) fn new(pass: &'static str, title: &'static str, grammar: Grammar) -> Self {
        Self { pass, title, observations: Vec::new(), changes: None, grammar }
    }

    /// Adds a sentence of explanation.
    pub(crate) fn saying(mut self, remark: impl Into<Wording>) -> Self {
        self.observations.push(Observation::Remark(remark.into()));
        self
    }

    /// Lists rules that the step removes and adds, all for one reason.
    pub(crate) fn exchanging(mut self, removed: &[Rule], added: &[Rule], reason: &str) -> Self {
        let change =
            |is_added, rule: &Rule| RuleChange { is_added, rule: rule.clone(), reason: reason.into() };
        let changes = self.changes.get_or_insert_default();
        changes.extend(removed.iter().map(|rule| change(false, rule)));
        changes.extend(added.iter().map(|rule| change(true, rule)));
        self
    }

    /// The grammar afterwards, as it is shown.
    pub(super) fn result(&self) -> Grammar {
        pruned(&self.grammar)
    }
}

/// Something that a pass works out before it changes the rules.
#[derive(Clone, Debug)]
pub(in crate::transform) enum Observation {
    Remark(Wording),
    /// A set of variables that grows in rounds. Its name is an adjective, such as `nullable`.
    Rounds {
        name: &'static str,
        rounds: Vec<Vec<NewMember>>,
    },
    UnitPairs(Vec<UnitReach>),
}

impl Observation {
    pub(in crate::transform) fn rounds(name: &'static str, cfg: &Cfg, set: &Derivable) -> Self {
        let mut rounds = Vec::new();
        for round in set.rounds() {
            let members =
                round.into_iter().map(|(var, by)| NewMember { var, by: by.map(|id| cfg[id].clone()) });
            rounds.push(members.collect());
        }
        Self::Rounds { name, rounds }
    }
}

impl From<Wording> for Observation {
    fn from(remark: Wording) -> Self {
        Self::Remark(remark)
    }
}

/// A variable that joins a set.
#[derive(Clone, Debug)]
pub(in crate::transform) struct NewMember {
    pub(super) var: VarId,
    /// The rule that brings it in. The start symbol is reachable without one.
    pub(super) by: Option<Rule>,
}

/// A variable, with the others that unit rules lead it to.
#[derive(Clone, Debug)]
pub(in crate::transform) struct UnitReach {
    pub(in crate::transform) from: VarId,
    pub(in crate::transform) to: Vec<VarId>,
}

/// A rule that is added or removed.
#[derive(Clone, Debug)]
pub(in crate::transform) struct RuleChange {
    pub(in crate::transform) is_added: bool,
    pub(in crate::transform) rule: Rule,
    pub(in crate::transform) reason: Wording,
}

impl RuleChange {
    pub(super) fn verb(&self) -> &'static str {
        if self.is_added { "add" } else { "remove" }
    }
}
