//! The leftmost and the rightmost derivation of a tree.
//!
//! Only the rules are stored. The sentential forms have quadratic size together, so they are made again each
//! time that they are shown.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::base::prose::{columns, visible};
use crate::base::{Budget, Result};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::parse::flat::Tree;
use crate::write::Grid;

/// An estimate of the memory that one symbol of a sentential form takes, once it is shown.
const BYTES_PER_SYMBOL: usize = 64;

/// The sentential forms from the start symbol to the sentence, each with the rule that gave it.
#[derive(Clone, Debug)]
pub struct Derivation {
    grammar: Grammar,
    order: DerivationOrder,
    rules: Vec<RuleId>,
}

/// Which variable of a form each step replaces.
#[derive(Clone, Copy, Debug)]
enum DerivationOrder {
    Leftmost,
    Rightmost,
}

impl Tree {
    /// Returns the derivation that always replaces the first variable.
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
    /// Fails if the sentential forms together exceed the memory limit.
    pub fn leftmost_derivation(&self, budget: &Budget) -> Result<Derivation> {
        Derivation::new(self, DerivationOrder::Leftmost, budget)
    }

    /// Returns the derivation that always replaces the last variable.
    ///
    /// # Errors
    ///
    /// Fails if the sentential forms together exceed the memory limit.
    pub fn rightmost_derivation(&self, budget: &Budget) -> Result<Derivation> {
        Derivation::new(self, DerivationOrder::Rightmost, budget)
    }
}

impl Derivation {
    fn new(tree: &Tree, order: DerivationOrder, budget: &Budget) -> Result<Self> {
        let mut rules = Vec::new();
        let mut form_length = 1;
        let mut symbols_in_all_forms: usize = 0;
        let mut stack = vec![tree.root()];
        while let Some(node) = stack.pop() {
            let Some(rule) = node.rule_id() else { continue };
            rules.push(rule);
            form_length = form_length - 1 + node.children().len();
            symbols_in_all_forms = symbols_in_all_forms.saturating_add(form_length);
            // The child that is to be replaced first goes on top.
            match order {
                DerivationOrder::Leftmost => stack.extend(node.children().rev()),
                DerivationOrder::Rightmost => stack.extend(node.children()),
            }
        }
        budget.start().check("the derivation", symbols_in_all_forms.saturating_mul(BYTES_PER_SYMBOL))?;
        Ok(Self { grammar: tree.grammar().clone(), order, rules })
    }

    /// Returns the sentential forms in the grammar's style, from the start symbol on.
    pub fn forms(&self) -> impl Iterator<Item = String> {
        let mut form = vec![Symbol::Var(self.grammar.cfg().start())];
        let first = self.show_form(&form);
        let later = self.rules.iter().map(move |&rule| {
            self.apply(rule, &mut form);
            self.show_form(&form)
        });
        std::iter::once(first).chain(later)
    }

    /// Returns the derivation as one grid, with a row for each sentential form.
    #[doc(hidden)]
    pub fn grids(&self) -> Vec<Grid> {
        let title = match self.order {
            DerivationOrder::Leftmost => "Leftmost derivation",
            DerivationOrder::Rightmost => "Rightmost derivation",
        };
        let mut grid = Grid::new(title, &["Sentential form", "By the rule"]).with_rules_in(1);
        let rules = std::iter::once(String::new()).chain(self.shown_rules());
        for (form, rule) in self.forms().zip(rules) {
            grid.push(&[form, rule]);
        }
        vec![grid]
    }

    /// Replaces the first or the last variable of `form` by the right side of `rule`.
    fn apply(&self, rule: RuleId, form: &mut Vec<Symbol>) {
        let is_variable = |symbol: &Symbol| symbol.var().is_some();
        let position = match self.order {
            DerivationOrder::Leftmost => form.iter().position(is_variable),
            DerivationOrder::Rightmost => form.iter().rposition(is_variable),
        };
        let position = position.expect("each rule of a tree replaces a variable");
        form.splice(position..=position, self.grammar.cfg()[rule].rhs.iter().copied());
    }

    fn show_form(&self, form: &[Symbol]) -> String {
        visible(&self.grammar.show(form))
    }

    fn shown_rules(&self) -> impl Iterator<Item = String> {
        self.rules.iter().map(|&rule| visible(&self.grammar.show_rule(&self.grammar.cfg()[rule])))
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut forms = self.forms();
        let start = forms.next().unwrap_or_default();
        let mut rows = vec![vec![format!("  {start}")]];
        for (form, rule) in forms.zip(self.shown_rules()) {
            rows.push(vec![format!("⇒ {form}"), format!("by {rule}")]);
        }
        f.write_str(&columns(&rows, ""))
    }
}

#[derive(Serialize)]
struct DerivationJson {
    forms: Vec<String>,
    rules: Vec<String>,
}

impl Serialize for Derivation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = DerivationJson { forms: self.forms().collect(), rules: self.shown_rules().collect() };
        json.serialize(serializer)
    }
}
