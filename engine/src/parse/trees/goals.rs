//! Reads the record of any backend as *goals* and their *options*.
//!
//! A goal is something to derive over a span of tokens: a variable, or a prefix of a rule. The options of a
//! variable are its rules that derive the span. The options of a prefix are the splits: the tokens at which
//! its last symbol can begin. Taking an option leaves at most two smaller goals. With `E → E + E | a` on
//! `a+a+a`:
//!
//! ```text
//! goal              options     what the first option leaves
//! E over 0..5       E → E + E   E + E over 0..5
//! E + E over 0..5   4, 2        E + over 0..4, and E over 4..5
//! E + over 0..4     3           E over 0..3
//! ```
//!
//! Invariant: a goal is asked about only if it can be derived, and every option can be completed to a
//! derivation. So nobody who follows options ever has to backtrack.

use crate::analysis::Derivable;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, VarId};
#[cfg(feature = "full")]
use crate::parse::backend::CykChartReader;
use crate::parse::backend::Derivations;
use crate::parse::prepared::Prepared;

/// Something to be derived over the tokens `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub(super) subject: GoalSubject,
    pub(super) start: u32,
    pub(super) end: u32,
    /// Whether the goal covers the whole span of the variable that it is a part of.
    ///
    /// Only such a goal can lie on a cycle and have its options reordered. The flag keeps it apart from the
    /// same prefix over the same span within a longer variable, whose options may have been used already and
    /// must keep their order.
    pub(super) is_whole: bool,
}

/// What a [`Goal`] is to derive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum GoalSubject {
    /// A variable. Its options are the numbers of rules.
    Var(VarId),
    /// The first `length` symbols of a rule. Its options are the tokens at which the last of them can begin.
    Prefix { rule: RuleId, length: u32 },
}

/// Finds the options of goals in what a backend has kept.
pub(super) struct GoalOracle<'a, 'b> {
    pub(super) prepared: &'a Prepared,
    pub(super) meter: &'b Meter,
    cfg: &'a Cfg,
    nullable: &'a Derivable,
    derivations: &'b mut Derivations,
}

impl<'a, 'b> GoalOracle<'a, 'b> {
    /// `derivations` must be a forest or a chart. A single derivation has no options to ask about.
    pub(super) fn new(prepared: &'a Prepared, derivations: &'b mut Derivations, meter: &'b Meter) -> Self {
        debug_assert!(!matches!(derivations, Derivations::Only { .. }));
        Self { prepared, meter, cfg: prepared.cfg(), nullable: prepared.nullable(), derivations }
    }

    /// Replaces the content of `options` by the options of `goal`.
    ///
    /// Their order is the same for every backend. Rules come in the grammar's order. The latest split comes
    /// first, which makes the last symbol short and so groups to the left.
    pub(super) fn options(&mut self, goal: Goal, options: &mut Vec<u32>) -> Result<()> {
        options.clear();
        match goal.subject {
            GoalSubject::Var(var) => self.rules(var, goal.start, goal.end, options)?,
            GoalSubject::Prefix { rule, length } => {
                self.splits(rule, length - 1, goal.start, goal.end, options)?;
                options.reverse();
            }
        }
        Ok(())
    }

    /// Appends the rules of `var` that derive `start..end`.
    fn rules(&mut self, var: VarId, start: u32, end: u32, rules: &mut Vec<u32>) -> Result<()> {
        // No backend records empty spans, since the grammar alone decides what derives them.
        if start == end {
            for (id, rule) in self.cfg.rules_of(var) {
                if self.nullable.has_all(&rule.rhs) {
                    rules.push(id.raw());
                }
            }
            return Ok(());
        }
        match &mut *self.derivations {
            Derivations::Earley(forest) => {
                let symbol = self.prepared.earley(self.meter).variable(var.raw());
                forest.rules(symbol, start..end, rules);
            }
            #[cfg(feature = "full")]
            Derivations::Cyk(chart) => {
                chart_reader(self.prepared, chart, self.meter)?.rules(var, start..end, rules)
            }
            Derivations::Only { .. } => unreachable!("a single derivation has no options"),
        }
        Ok(())
    }

    /// Appends, in rising order, the tokens at which the symbol at `position` of `rule` can begin.
    fn splits(
        &mut self,
        rule: RuleId,
        position: u32,
        start: u32,
        end: u32,
        splits: &mut Vec<u32>,
    ) -> Result<()> {
        // The goal is known to be derivable, so where only one split is conceivable, it needs no look-up.
        if start == end || position == 0 {
            splits.push(start);
            return Ok(());
        }
        if self.cfg[rule].rhs[position as usize].term().is_some() {
            splits.push(end - 1);
            return Ok(());
        }
        match &mut *self.derivations {
            Derivations::Earley(forest) => forest.splits(rule.raw(), position, start..end, splits),
            #[cfg(feature = "full")]
            Derivations::Cyk(chart) => {
                chart_reader(self.prepared, chart, self.meter)?.splits(
                    rule,
                    position as usize,
                    start..end,
                    splits,
                );
            }
            Derivations::Only { .. } => unreachable!("a single derivation has no options"),
        }
        Ok(())
    }

    /// Returns the goals that are left after taking an option, from left to right. A terminal and an empty
    /// prefix need no deriving, so they leave no goal.
    pub(super) fn subgoals(&self, goal: Goal, option: u32) -> impl Iterator<Item = Goal> + use<> {
        let subgoals = match goal.subject {
            GoalSubject::Var(_) => {
                let rule = RuleId::new(option as usize);
                [goal.prefix(rule, self.cfg[rule].rhs.len() as u32, goal.end), None]
            }
            GoalSubject::Prefix { rule, length } => {
                let split = option;
                let last_symbol = self.cfg[rule].rhs[length as usize - 1];
                let last = last_symbol.var().map(|var| Goal::variable(var, split, goal.end));
                [goal.prefix(rule, length - 1, split), last]
            }
        };
        subgoals.into_iter().flatten()
    }
}

impl Goal {
    pub(super) fn variable(var: VarId, start: u32, end: u32) -> Self {
        Self { subject: GoalSubject::Var(var), start, end, is_whole: true }
    }

    /// Returns the goal for the first `length` symbols of `rule`, from this goal's start to `end`, unless
    /// `length` is 0.
    fn prefix(self, rule: RuleId, length: u32, end: u32) -> Option<Self> {
        if length == 0 {
            return None;
        }
        let is_whole = self.is_whole && end == self.end;
        Some(Self { subject: GoalSubject::Prefix { rule, length }, start: self.start, end, is_whole })
    }
}

#[cfg(feature = "full")]
fn chart_reader<'a>(
    prepared: &'a Prepared,
    chart: &'a gramlab_cyk::Chart,
    meter: &Meter,
) -> Result<CykChartReader<'a>> {
    Ok(CykChartReader {
        cfg: prepared.cfg(),
        cnf: prepared.cnf(meter)?,
        nullable: prepared.nullable(),
        chart,
    })
}
