//! A grammar that is repaired as far as gramlab can, with a list of what remains.

use std::fmt;

use serde::Serialize;

use super::sweep::StuckSpot;
use crate::base::prose::{abridged, code, counted};
use crate::base::{Diagnostic, Location};
use crate::grammar::{Grammar, Symbol, VarId};
use crate::transform::Transformed;

/// A message shows at most this many characters of a sentence or a rule.
const MAX_SHOWN: usize = 200;

/// A grammar of the same language with fewer ambiguities, from [`Grammar::disambiguate_partly`].
///
/// It displays as the grammar, with what remains in comments below it. It serializes as the grammar with the
/// further fields `unambiguous`, `remaining` and, if the working is kept, `steps`.
#[derive(Clone, Debug, Serialize)]
pub struct PartialRepair {
    #[serde(flatten)]
    pub(super) result: Transformed,
    #[serde(rename = "unambiguous")]
    pub(super) is_unambiguous: bool,
    pub(super) remaining: Vec<RemainingAmbiguity>,
    /// A sentence on why the result is not proven, if it is not that ambiguities remain.
    #[serde(rename = "reason", skip_serializing_if = "Option::is_none")]
    pub(super) obstacle: Option<String>,
}

/// An ambiguity that a [`PartialRepair`] still has. It displays as one sentence.
#[derive(Clone, Debug, Serialize)]
pub struct RemainingAmbiguity {
    variable: String,
    example: String,
    rules: Vec<String>,
    #[serde(skip)]
    location: Option<Location>,
}

impl PartialRepair {
    /// Returns the grammar with the steps that lead to it. It has the language of the original one.
    pub fn result(&self) -> &Transformed {
        &self.result
    }

    /// Returns whether the result is proven unambiguous.
    pub fn is_unambiguous(&self) -> bool {
        self.is_unambiguous
    }

    /// Returns the ambiguities that are known to remain. There may be others, unless the result is proven.
    pub fn remaining(&self) -> &[RemainingAmbiguity] {
        &self.remaining
    }

    /// Drops the working, so that it is neither displayed nor serialized.
    #[must_use]
    pub fn without_steps(self) -> Self {
        Self { result: self.result.without_steps(), ..self }
    }

    /// Returns what remains as warnings, for output that has no room for comments.
    #[doc(hidden)]
    pub fn to_warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for remaining in &self.remaining {
            warnings.push(Diagnostic::warning(remaining.to_string()).at(remaining.location.clone()));
        }
        if let Some(obstacle) = &self.obstacle {
            warnings.push(Diagnostic::warning("the result is not proven unambiguous").with_help(obstacle));
        }
        warnings
    }
}

impl fmt::Display for PartialRepair {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.result)?;
        if !self.remaining.is_empty() {
            let places = counted(self.remaining.len(), "place");
            writeln!(
                f,
                "\n# The language is unchanged. The grammar is still ambiguous in at least {places}:"
            )?;
        }
        for remaining in &self.remaining {
            writeln!(f, "# - {remaining}")?;
        }
        if let Some(obstacle) = &self.obstacle {
            writeln!(f, "\n# The result is not proven unambiguous: {obstacle}.")?;
        }
        Ok(())
    }
}

impl RemainingAmbiguity {
    /// `variable` has two trees for `form`, which part at rules that are not known.
    pub(super) fn of_form(grammar: &Grammar, variable: VarId, form: &[Symbol]) -> Self {
        Self {
            variable: grammar.name(Symbol::Var(variable)).to_owned(),
            example: grammar.show(form),
            rules: Vec::new(),
            location: grammar.locate(grammar.variable(variable).span),
        }
    }

    pub(super) fn of_spot(grammar: &Grammar, spot: &StuckSpot) -> Self {
        let mut rules: Vec<String> = spot.rules.iter().map(|rule| grammar.show_rule(rule)).collect();
        rules.dedup();
        Self { rules, ..Self::of_form(grammar, spot.root, &spot.form) }
    }

    /// Returns the name of a variable of the result that has two trees for the example.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// Returns a row of terminals and variables with two trees, written as a right side is.
    pub fn example(&self) -> &str {
        &self.example
    }

    /// Returns the two rules that compete, or the one that splits the example in two ways. It is empty if the
    /// example is a whole sentence that a search of the whole grammar has found.
    pub fn rules(&self) -> &[String] {
        &self.rules
    }

    /// Returns the place at which the variable, or the one that it was made from, is defined.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl fmt::Display for RemainingAmbiguity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shown = |text: &str| code(&abridged(text, MAX_SHOWN));
        write!(f, "{} keeps two trees for {}", shown(&self.variable), shown(&self.example))?;
        match &self.rules[..] {
            [first, second] => write!(f, ", by {} and by {}", shown(first), shown(second)),
            [only] => write!(f, ", by {}", shown(only)),
            _ => Ok(()),
        }
    }
}
