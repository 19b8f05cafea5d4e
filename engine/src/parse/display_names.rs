//! Applies the names that a grammar gives its symbols for messages, as in `%display expr "an expression"`.
//!
//! Where a named variable can begin, its name stands for all the terminals that can begin it. If several can, the
//! one with the most such terminals goes first, so "a statement" hides the "an expression" that may begin one.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::analysis::First;
use crate::base::Budget;
use crate::grammar::{Cfg, Grammar, TermId, Terminal, VarId};

/// The display names of one prepared grammar.
#[derive(Debug, Default)]
pub(super) struct DisplayNameIndex {
    of_terminals: FxHashMap<TermId, String>,
    /// The variables that have a name, in the order in which they claim terminals.
    pub(super) variables: Vec<DisplayedVariable>,
}

#[derive(Debug)]
pub(super) struct DisplayedVariable {
    pub(super) var: VarId,
    pub(super) text: String,
    /// The terminals that can begin the variable.
    pub(super) first: Vec<TermId>,
}

impl DisplayNameIndex {
    /// `cfg` has the rules over `alphabet` that are parsed, and `origins` the user's variable for each of its own.
    pub(super) fn new(grammar: &Grammar, alphabet: &[Terminal], cfg: &Cfg, origins: &[VarId]) -> Self {
        let mut index = Self::default();
        let names = &grammar.model().display_names;
        if names.is_empty() {
            return index;
        }
        for (term, terminal) in cfg.terms().zip(alphabet) {
            if let Some(text) = names.of_terminal(terminal) {
                index.of_terminals.insert(term, text.to_owned());
            }
        }
        // If the sets would be too large, messages do without the names of variables.
        let Ok(first) = First::new(cfg, &Budget::new().start()) else { return index };
        for (var, &origin) in cfg.vars().zip(origins) {
            if let Some(text) = names.of_variable(grammar.variable(origin)) {
                let first = first.of_var(var).collect();
                index.variables.push(DisplayedVariable { var, text: text.to_owned(), first });
            }
        }
        index
            .variables
            .sort_by_key(|variable| (Reverse(variable.first.len()), origins[variable.var.index()]));
        index
    }

    pub(super) fn of_terminal(&self, term: TermId) -> Option<&str> {
        self.of_terminals.get(&term).map(String::as_str)
    }
}
