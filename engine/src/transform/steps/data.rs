//! The working as values, for a program that shows it in a way of its own.

use super::markup::Markup;
use super::step::{Observation, RuleChange, Step};
use crate::grammar::{Grammar, Symbol, SymbolRef};

/// One step of the working of a [`Transformed`](crate::Transformed) grammar.
#[derive(Clone, Copy, Debug)]
pub struct StepRef<'a> {
    pub(super) step: &'a Step,
}

/// A rule that a step adds or removes.
#[derive(Clone, Copy, Debug)]
pub struct ChangeRef<'a> {
    grammar: &'a Grammar,
    change: &'a RuleChange,
}

impl<'a> StepRef<'a> {
    /// Returns the name that the step has in JSON, such as `left-recursion`.
    pub fn pass(self) -> &'a str {
        self.step.pass
    }

    /// Returns a heading, such as `Remove the unit rules`.
    pub fn title(self) -> &'a str {
        self.step.title
    }

    /// Returns the sentences that explain the step.
    pub fn remarks(self) -> impl Iterator<Item = String> {
        self.step.observations.iter().filter_map(move |observation| match observation {
            Observation::Remark(remark) => Some(Markup::Text.wording(&self.step.grammar, remark)),
            _ => None,
        })
    }

    /// Returns the changes in order. A step that makes the whole grammar anew lists none.
    pub fn changes(self) -> impl ExactSizeIterator<Item = ChangeRef<'a>> {
        let changes = self.step.changes.as_deref().unwrap_or_default();
        changes.iter().map(move |change| ChangeRef { grammar: &self.step.grammar, change })
    }

    /// Returns the grammar after the step.
    pub fn grammar(self) -> Grammar {
        self.step.result()
    }
}

impl<'a> ChangeRef<'a> {
    /// Returns whether the rule is added. Otherwise it is removed.
    pub fn is_added(self) -> bool {
        self.change.is_added
    }

    /// Returns the name of the variable on the rule's left side.
    pub fn lhs(self) -> &'a str {
        self.grammar.name(Symbol::Var(self.change.rule.lhs))
    }

    /// Returns the symbols of the rule's right side.
    pub fn rhs(self) -> impl ExactSizeIterator<Item = SymbolRef<'a>> {
        self.change.rule.rhs.iter().map(move |&symbol| self.grammar.symbol_ref(symbol))
    }

    /// Returns the rule in the grammar's style.
    pub fn rule(self) -> String {
        self.grammar.show_rule(&self.change.rule)
    }

    /// Says why the rule is added or removed.
    pub fn reason(self) -> String {
        Markup::Text.wording(self.grammar, &self.change.reason)
    }
}
