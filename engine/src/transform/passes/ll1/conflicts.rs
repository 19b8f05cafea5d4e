//! The LL(1) conflicts of a grammar, sorted by what can be done about them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use crate::analysis::{BitMatrix, First, reachable};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId, VarId};

/// The kinds of edit, in the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ll1Remedy {
    Factor,
    Substitute,
    TakeContext,
}

impl Ll1Remedy {
    /// The name that its step has in JSON.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Factor => "left-factor",
            Self::Substitute => "substitute",
            Self::TakeContext => "right-context",
        }
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Factor => "Factor out common beginnings",
            Self::Substitute => "Substitute the variables that hide a common beginning",
            Self::TakeContext => "Join nullable endings with what follows them",
        }
    }
}

/// Two rules of a variable between which a predictive parser cannot choose.
#[derive(Clone, Copy, Debug)]
pub(super) struct RuleClash {
    pub(super) var: VarId,
    pub(super) rules: [RuleId; 2],
    /// The terminal before which it cannot. This is `None` if both rules can be empty.
    pub(super) term: Option<TermId>,
}

/// The FIRST/FIRST conflicts of one variable.
#[derive(Debug)]
pub(super) struct FirstConflict {
    /// One of them, for messages.
    pub(super) clash: RuleClash,
    /// Each rule that can begin as another one does, or that can be empty as another one can.
    pub(super) rivals: BTreeSet<RuleId>,
    /// Whether two of those begin with the same symbol.
    pub(super) can_factor: bool,
}

/// The conflicts of the variables that the start symbol reaches. All variables must derive a sentence.
#[derive(Debug)]
pub(super) struct Ll1Conflicts {
    pub(super) first: First,
    pub(super) of_first: Vec<FirstConflict>,
    /// The FIRST/FOLLOW conflicts. The terminal can begin the first rule, and the second can be empty.
    pub(super) of_follow: Vec<RuleClash>,
}

impl Ll1Conflicts {
    pub(super) fn new(cfg: &Cfg, meter: &Meter) -> Result<Self> {
        let first = First::new(cfg, meter)?;
        let follow = first.follow(cfg, meter)?;
        let reachable = reachable(cfg, |_| true);
        let mut conflicts = Self { first, of_first: Vec::new(), of_follow: Vec::new() };
        for var in cfg.left_sides() {
            if reachable.contains(var) && cfg.rule_ids(var).len() > 1 {
                meter.time()?;
                conflicts.add_those_of(var, cfg, &follow);
            }
        }
        Ok(conflicts)
    }

    /// The edit to make next, or `None` if there is no conflict.
    pub(super) fn remedy(&self) -> Option<Ll1Remedy> {
        if self.of_first.iter().any(|conflict| conflict.can_factor) {
            Some(Ll1Remedy::Factor)
        } else if !self.of_first.is_empty() {
            Some(Ll1Remedy::Substitute)
        } else if !self.of_follow.is_empty() {
            Some(Ll1Remedy::TakeContext)
        } else {
            None
        }
    }

    fn add_those_of(&mut self, var: VarId, cfg: &Cfg, follow: &BitMatrix) {
        // The rules that can be empty are listed under `None`.
        let mut by_beginning = BTreeMap::<Option<TermId>, Vec<RuleId>>::new();
        for (id, rule) in cfg.rules_of(var) {
            for term in self.first.of(&rule.rhs) {
                by_beginning.entry(Some(term)).or_default().push(id);
            }
            if self.first.nullable.has_all(&rule.rhs) {
                by_beginning.entry(None).or_default().push(id);
            }
        }

        let mut clash = None;
        let mut rivals = BTreeSet::new();
        for (&term, rules) in &by_beginning {
            if let [one, other, ..] = rules[..] {
                clash.get_or_insert(RuleClash { var, rules: [one, other], term });
                rivals.extend(rules);
            }
        }
        if let Some(clash) = clash {
            let beginnings: FxHashSet<Option<&Symbol>> =
                rivals.iter().map(|&id| cfg[id].rhs.first()).collect();
            self.of_first.push(FirstConflict { clash, can_factor: beginnings.len() < rivals.len(), rivals });
            return;
        }

        // Without rivals, each list has just one rule.
        let Some(empty) = by_beginning.get(&None).map(|rules| rules[0]) else { return };
        for (&term, rules) in &by_beginning {
            if rules[0] != empty && term.is_some_and(|term| follow.contains(var.index(), term.index())) {
                self.of_follow.push(RuleClash { var, rules: [rules[0], empty], term });
            }
        }
    }
}
