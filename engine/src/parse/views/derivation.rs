//! The leftmost and the rightmost derivation of a tree.
//!
//! The sentential forms have quadratic size together, so they are made again each time they are shown.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::base::prose::columns;
use crate::base::{Budget, Result};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::parse::Tree;

/// The sentential forms from the start symbol to the sentence, each with the rule that gave it.
#[derive(Clone, Debug)]
pub struct Derivation {
    grammar: Grammar,
    is_leftmost: bool,
    rules: Vec<RuleId>,
}

impl Tree {
    /// The derivation that always replaces the first variable.
    ///
    /// ```
    /// let tree = gramlab::Parser::new(&"S -> aSb | ε".parse()?)?.parse("ab")?.unique()?;
    /// let derivation = tree.leftmost_derivation(&gramlab::Budget::new())?;
    /// assert_eq!(derivation.forms().collect::<Vec<_>>(), ["S", "aSb", "ab"]);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If its forms together pass the memory limit.
    pub fn leftmost_derivation(&self, budget: &Budget) -> Result<Derivation> {
        Derivation::new(self, true, budget)
    }

    /// The derivation that always replaces the last variable.
    ///
    /// # Errors
    ///
    /// If its forms together pass the memory limit.
    pub fn rightmost_derivation(&self, budget: &Budget) -> Result<Derivation> {
        Derivation::new(self, false, budget)
    }
}

impl Derivation {
    fn new(tree: &Tree, is_leftmost: bool, budget: &Budget) -> Result<Self> {
        let (mut rules, mut pending) = (Vec::new(), vec![tree.root()]);
        let (mut length, mut symbols) = (1, 0_usize);
        while let Some(node) = pending.pop() {
            let Some(rule) = node.rule_id() else { continue };
            rules.push(rule);
            length = length + node.children().len() - 1;
            symbols = symbols.saturating_add(length);
            if is_leftmost { pending.extend(node.children().rev()) } else { pending.extend(node.children()) }
        }
        budget.start().check("the derivation", symbols.saturating_mul(64))?;
        Ok(Self { grammar: tree.grammar().clone(), is_leftmost, rules })
    }

    /// The sentential forms in the grammar's style, from the start symbol on.
    pub fn forms(&self) -> impl Iterator<Item = String> {
        let mut form = vec![Symbol::Var(self.grammar.cfg().start())];
        let start = self.grammar.show(&form);
        let later = self.rules.iter().map(move |&rule| {
            let mut variables = (0..form.len()).filter(|&at| form[at].var().is_some());
            let at = if self.is_leftmost { variables.next() } else { variables.next_back() };
            let at = at.expect("each rule of a tree replaces a variable");
            form.splice(at..=at, self.grammar.cfg()[rule].rhs.iter().copied());
            self.grammar.show(&form)
        });
        std::iter::once(start).chain(later)
    }

    fn shown_rules(&self) -> impl Iterator<Item = String> {
        self.rules.iter().map(|&rule| self.grammar.show_rule(&self.grammar.cfg()[rule]))
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut forms = self.forms();
        let mut rows = vec![vec![format!("  {}", forms.next().unwrap_or_default())]];
        rows.extend(
            forms.zip(self.shown_rules()).map(|(form, rule)| vec![format!("⇒ {form}"), format!("by {rule}")]),
        );
        f.write_str(&columns(&rows, ""))
    }
}

impl Serialize for Derivation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("forms", &self.forms().collect::<Vec<_>>())?;
        map.serialize_entry("rules", &self.shown_rules().collect::<Vec<_>>())?;
        map.end()
    }
}
