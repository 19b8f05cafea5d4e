//! From declarations to the shapes of trees that they forbid.

use std::collections::{BTreeMap, BTreeSet};

use super::yacc;
use crate::analysis::lr::Settlement;
use crate::base::prose::{code, counted};
use crate::base::{Diagnostic, Meter, Result};
use crate::grammar::{Cfg, Grammar, Rank, RuleId, Symbol, TermId};

pub(super) type Rules = BTreeSet<RuleId>;

#[derive(Debug, Default)]
pub(crate) struct Bans {
    /// What may not stand on the left edge of a rule's child at some position.
    pub(super) left: BTreeMap<(RuleId, usize), Rules>,
    /// Whether that edge is followed into other variables, as an LR parser's state does.
    pub(super) left_crosses_variables: bool,
    /// What may not stand on the right edge of a rule's child at some position.
    pub(super) right: BTreeMap<(RuleId, usize), Rules>,
    /// What may not end just before a terminal.
    pub(super) before: BTreeMap<TermId, Rules>,
    /// What may not be used at all.
    pub(super) dropped: Rules,
}

impl Bans {
    pub(crate) fn is_empty(&self) -> bool {
        self.left.is_empty() && self.right.is_empty() && self.before.is_empty() && self.dropped.is_empty()
    }

    /// All that either forbids.
    pub(crate) fn and(mut self, other: Self) -> Self {
        fn merge<K: Ord>(own: &mut BTreeMap<K, Rules>, other: BTreeMap<K, Rules>) {
            other.into_iter().for_each(|(key, rules)| own.entry(key).or_default().extend(rules));
        }
        merge(&mut self.left, other.left);
        merge(&mut self.right, other.right);
        merge(&mut self.before, other.before);
        self.dropped.extend(other.dropped);
        self.left_crosses_variables |= other.left_crosses_variables;
        self
    }

    /// Forbids `rule` on the right edge of the child of `parent` at `position`.
    pub(crate) fn forbid_right(&mut self, parent: RuleId, position: usize, rule: RuleId) {
        self.right.entry((parent, position)).or_default().insert(rule);
    }

    /// Settles by rank between each rule that ends in its own variable and each that begins with it.
    pub(crate) fn rank(
        &mut self,
        cfg: &Cfg,
        rank: impl Fn(RuleId) -> Option<Rank>,
        meter: &Meter,
    ) -> Result<()> {
        let mut pairs = 0;
        for var in cfg.vars() {
            let ranked = || cfg.rules_of(var).filter_map(|(id, rule)| Some((id, rule, rank(id)?)));
            let followers: Vec<_> = ranked().filter(|ranked| ranked.1.begins_open()).collect();
            for (open, rule, own) in ranked().filter(|ranked| ranked.1.ends_open()) {
                pairs += followers.len();
                meter.check("the grammar with its precedence applied", 32 * pairs)?;
                for &(next, _, other) in &followers {
                    let settlement = Settlement::of(own.level.cmp(&other.level), other.assoc);
                    if matches!(settlement, Some(Settlement::Shift | Settlement::Neither)) {
                        self.forbid_right(next, 0, open);
                    }
                    if matches!(settlement, Some(Settlement::Reduce | Settlement::Neither)) {
                        self.left.entry((open, rule.rhs.len() - 1)).or_default().insert(next);
                    }
                }
            }
        }
        Ok(())
    }

    /// The bans that a grammar declares, and a warning for the declarations that none expresses.
    pub(crate) fn declared(grammar: &Grammar, meter: &Meter) -> Result<(Self, Vec<Diagnostic>)> {
        let mut bans = Self::default();
        bans.rank(grammar.cfg(), |rule| grammar.notes(rule).rank, meter)?;
        if grammar.model().levels.is_empty() {
            return Ok((bans, Vec::new()));
        }
        bans.left_crosses_variables = true;
        let ignored = yacc::follow(grammar, &mut bans, meter)?;
        let warning = ignored.first().map(|&(rule, term)| {
            let (shown, next) =
                (grammar.show_rule(&grammar.cfg()[rule]), grammar.show(&[Symbol::Term(term)]));
            let message =
                format!("precedence is not applied between {} and a following {}", code(&shown), code(&next));
            let mut warning = Diagnostic::warning(message).at(grammar.locate(grammar.notes(rule).span));
            warning.help(
                "Bison settles this conflict, but it is not one between operators: both readings are kept",
            );
            if ignored.len() > 1 {
                warning.help(format!("the same holds for {}", counted(ignored.len() - 1, "further pair")));
            }
            warning
        });
        Ok((bans, warning.into_iter().collect()))
    }
}
