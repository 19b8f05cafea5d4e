//! The names by which messages call a grammar's symbols, such as "an expression".

use indexmap::IndexMap;

use super::{Model, Symbol, TermKind, Terminal, Variable};

/// A symbol by its name. A variable and a token never share a name, but a literal may have that of either.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DisplayedSymbol {
    pub(crate) name: String,
    pub(crate) is_literal: bool,
}

/// The display names in the order of their declarations.
///
/// They are kept by the names of their symbols, so they outlast any pass that numbers the symbols anew.
#[derive(Clone, Debug, Default)]
pub(crate) struct DisplayNames(pub(super) IndexMap<DisplayedSymbol, String>);

impl DisplayedSymbol {
    pub(crate) fn of_terminal(terminal: &Terminal) -> Self {
        Self { name: terminal.name.clone(), is_literal: terminal.kind == TermKind::Literal }
    }

    pub(crate) fn of_variable(name: &str) -> Self {
        Self { name: name.to_owned(), is_literal: false }
    }
}

impl DisplayNames {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Gives a symbol its display name, and returns the one that it had.
    pub(crate) fn insert(&mut self, symbol: DisplayedSymbol, text: String) -> Option<String> {
        self.0.insert(symbol, text)
    }

    pub(crate) fn of_terminal(&self, terminal: &Terminal) -> Option<&str> {
        self.0.get(&DisplayedSymbol::of_terminal(terminal)).map(String::as_str)
    }

    pub(crate) fn of_variable(&self, variable: &Variable) -> Option<&str> {
        self.0.get(&DisplayedSymbol::of_variable(&variable.name)).map(String::as_str)
    }
}

impl Model {
    /// Returns the symbols of the rules that have a display name, each with that name, as they were declared.
    pub(crate) fn displayed_symbols(&self) -> Vec<(Symbol, &str)> {
        let names = &self.display_names.0;
        if names.is_empty() {
            return Vec::new();
        }
        let mut found = vec![None; names.len()];
        for (_, rule) in self.cfg.rules() {
            for &symbol in rule.rhs.iter().chain(&[Symbol::Var(rule.lhs)]) {
                if let Some((index, _, text)) = names.get_full(&self.displayed(symbol)) {
                    found[index] = Some((symbol, text.as_str()));
                }
            }
        }
        found.into_iter().flatten().collect()
    }

    /// Returns the key under which a symbol's display name is kept.
    pub(crate) fn displayed(&self, symbol: Symbol) -> DisplayedSymbol {
        match symbol {
            Symbol::Term(term) => DisplayedSymbol::of_terminal(&self.terminals[term.index()]),
            Symbol::Var(var) => DisplayedSymbol::of_variable(&self.variables[var.index()].name),
        }
    }
}
