//! Derived rules that remember which of the user's rules they come from.

use crate::analysis::useful_rules;
use crate::grammar::{Cfg, Rule, RuleId};

#[derive(Clone, Debug)]
pub(crate) struct TracedRules {
    pub(crate) cfg: Cfg,
    /// For each rule of `cfg`, the user's rule. A unit rule that only joins variants has none.
    pub(crate) origins: Vec<Option<RuleId>>,
}

impl TracedRules {
    /// The rules that take part in the derivation of some sentence.
    pub(crate) fn trimmed(&self) -> Self {
        let is_useful = useful_rules(&self.cfg);
        self.filtered(|id, _| is_useful[id.index()])
    }

    /// The rules for which `is_kept` holds.
    pub(crate) fn filtered(&self, is_kept: impl Fn(RuleId, &Rule) -> bool) -> Self {
        let mut rules = Vec::new();
        let mut origins = Vec::new();
        for (id, rule) in self.cfg.rules() {
            if is_kept(id, rule) {
                rules.push(rule.clone());
                origins.push(self.origins[id.index()]);
            }
        }
        Self { cfg: self.cfg.with_rules(rules), origins }
    }
}
