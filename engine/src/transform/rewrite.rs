//! A grammar that one pass is editing, with the record of what it does and why.
//!
//! A pass takes a variable's alternatives and gives back those that it keeps and those that it adds.
//! Invariant: no variable has an alternative twice, and the whole stays within the size limit.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::names::Names;
use super::plain::derived;
use super::steps::{Change, Finding, Phrase, Step};
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, Rule, Symbol, VarId, Variable};

/// The right sides of one variable, in order.
pub(super) type Alternatives = IndexSet<Vec<Symbol>, FxBuildHasher>;

/// The most bytes that a symbol costs, in the copies of a grammar that are alive at one time.
const BYTES_PER_SYMBOL: usize = 128;

#[derive(Debug)]
pub(super) struct Rewrite<'a> {
    /// The grammar as it was before the pass.
    pub(super) before: &'a Grammar,
    pub(super) meter: &'a Meter,
    pub(super) names: Names,
    variables: Vec<Variable>,
    alternatives: Vec<Alternatives>,
    /// Variables are printed by rank, and then by number.
    ranks: Vec<usize>,
    start: VarId,
    size: usize,
    /// What a limit's message calls the result.
    subject: String,
    record: Option<Record>,
}

#[derive(Debug, Default)]
struct Record {
    findings: Vec<Finding>,
    changes: Vec<Change>,
    /// The symbols in all changes.
    size: usize,
    /// What was last taken. To add one of these again is no news.
    taken: (VarId, Alternatives),
}

impl<'a> Rewrite<'a> {
    pub(super) fn new(before: &'a Grammar, pass: &str, is_recorded: bool, meter: &'a Meter) -> Self {
        let cfg = before.cfg();
        let alternatives = |var| cfg.rules_of(var).map(|(_, rule)| rule.rhs.clone()).collect();
        let rank = |var| cfg.rule_ids(var).first().map_or(usize::MAX, |first| first.index() + 1);
        let alternatives: Vec<Alternatives> = cfg.vars().map(alternatives).collect();
        Self {
            before,
            meter,
            names: Names::new(before),
            variables: before.model().variables.clone(),
            size: alternatives.iter().map(size).sum(),
            alternatives,
            ranks: cfg.vars().map(rank).collect(),
            start: cfg.start(),
            subject: format!("the result of `{pass}`"),
            record: is_recorded.then(Record::default),
        }
    }

    pub(super) fn name(&self, var: VarId) -> &str {
        &self.variables[var.index()].name
    }

    /// A variable's alternatives as they are now.
    pub(super) fn of(&self, var: VarId) -> &Alternatives {
        &self.alternatives[var.index()]
    }

    /// Whether some right side now has `var` in it.
    pub(super) fn uses(&self, var: VarId) -> bool {
        self.alternatives.iter().flatten().any(|rhs| rhs.contains(&Symbol::Var(var)))
    }

    /// A new variable, which is printed after all others.
    pub(super) fn fresh(&mut self, name: String) -> VarId {
        self.variables.push(Variable::named(name));
        self.alternatives.push(Alternatives::default());
        self.ranks.push(usize::MAX);
        VarId::new(self.variables.len() - 1)
    }

    /// A new variable, which is printed after `parent`.
    pub(super) fn fresh_after(&mut self, parent: VarId, name: String) -> VarId {
        let var = self.fresh(name);
        self.ranks[var.index()] = self.ranks[parent.index()];
        var
    }

    /// The new variable `A'` for `A`.
    pub(super) fn primed(&mut self, parent: VarId) -> VarId {
        let name = self.names.primed(&self.variables[parent.index()].name);
        self.fresh_after(parent, name)
    }

    /// Makes `var` the start symbol, which is printed first.
    pub(super) fn set_start(&mut self, var: VarId) {
        self.start = var;
        self.ranks[var.index()] = 0;
    }

    /// Takes all of a variable's alternatives. Each is then to be kept or discarded.
    pub(super) fn take(&mut self, var: VarId) -> Alternatives {
        let taken = std::mem::take(&mut self.alternatives[var.index()]);
        self.size -= size(&taken);
        if let Some(record) = &mut self.record {
            record.taken = (var, taken.clone());
        }
        taken
    }

    pub(super) fn keep(&mut self, var: VarId, rhs: Vec<Symbol>) {
        let symbols = rhs.len() + 1;
        if self.alternatives[var.index()].insert(rhs) {
            self.size += symbols;
        }
    }

    pub(super) fn discard(&mut self, var: VarId, rhs: &[Symbol], reason: impl FnOnce() -> Phrase) {
        if let Some(record) = &mut self.record {
            record.push(Change { is_added: false, rule: Rule::new(var, rhs), reason: reason() });
        }
    }

    /// Adds a rule, unless it is there.
    pub(super) fn add(
        &mut self,
        var: VarId,
        rhs: Vec<Symbol>,
        reason: impl FnOnce() -> Phrase,
    ) -> Result<()> {
        if let Some(record) = &mut self.record {
            let was_taken = record.taken.0 == var && record.taken.1.contains(&rhs);
            if !was_taken && !self.alternatives[var.index()].contains(&rhs) {
                record.push(Change { is_added: true, rule: Rule::new(var, &rhs[..]), reason: reason() });
                self.check_working(0)?;
            }
        }
        self.keep(var, rhs);
        self.meter.size(&self.subject, self.size)?;
        self.meter.check(&self.subject, self.size.saturating_mul(BYTES_PER_SYMBOL))
    }

    /// Checks that the working may hold this many more symbols.
    pub(super) fn check_working(&self, more: usize) -> Result<()> {
        let size = self.record.as_ref().map_or(0, |record| record.size) + more;
        self.meter.check("the working", size.saturating_mul(BYTES_PER_SYMBOL))
    }

    pub(super) fn is_recorded(&self) -> bool {
        self.record.is_some()
    }

    /// Records something that the pass has worked out.
    pub(super) fn find(&mut self, finding: impl FnOnce() -> Finding) {
        if let Some(record) = &mut self.record {
            record.findings.push(finding());
        }
    }

    pub(super) fn finish(mut self, pass: &'static str, title: &'static str) -> Step {
        let mut order: Vec<VarId> = (0..self.variables.len()).map(VarId::new).collect();
        order.sort_by_key(|var| self.ranks[var.index()]);
        let mut rules = Vec::new();
        for var in order {
            let alternatives = std::mem::take(&mut self.alternatives[var.index()]);
            rules.extend(alternatives.into_iter().map(|rhs| Rule::new(var, rhs)));
        }
        let grammar = derived(self.before, self.variables, self.start, rules).into();
        let Record { findings, changes, .. } = self.record.unwrap_or_default();
        Step { pass, title, findings, changes: Some(changes), grammar }
    }
}

impl Record {
    fn push(&mut self, change: Change) {
        self.size += change.rule.rhs.len() + 1 + change.reason.size();
        self.changes.push(change);
    }
}

fn size(alternatives: &Alternatives) -> usize {
    alternatives.iter().map(|rhs| rhs.len() + 1).sum()
}
