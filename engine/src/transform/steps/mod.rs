//! The working of a transformation. Each pass records a [`Step`], which [`markup`] and [`json`] render.

mod data;
mod json;
mod markup;
mod step;
mod wording;

use std::fmt;

pub use data::{ChangeRef, StepRef};
use markup::Markup;
use serde::{Serialize, Serializer};
pub(crate) use step::Step;
pub(super) use step::{Observation, RuleChange, UnitReach};
pub(super) use wording::{Wording, wording};

use crate::grammar::Grammar;

/// A transformed grammar, with the working if that was asked for.
///
/// It displays as text, and serializes as the grammar with one more field, `steps`.
#[derive(Clone, Debug)]
pub struct Transformed {
    pub(super) grammar: Grammar,
    pub(super) steps: Option<Vec<Step>>,
}

impl Transformed {
    /// Returns the resulting grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Returns the steps of the working. There are none unless it was recorded.
    ///
    /// ```
    /// use gramlab::{Pass, TransformOptions};
    ///
    /// let result = TransformOptions::new().steps(true).apply(&"S -> a | B; B -> bB".parse()?, &[Pass::Useless])?;
    /// let change = result.steps().next().unwrap().changes().next().unwrap();
    /// assert!(!change.is_added());
    /// assert_eq!([change.rule(), change.reason()], ["S -> B", "B derives no sentence"]);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn steps(&self) -> impl ExactSizeIterator<Item = StepRef<'_>> {
        self.steps.as_deref().unwrap_or_default().iter().map(|step| StepRef { step })
    }

    /// Drops the working, so that only the resulting grammar is displayed and serialized.
    #[must_use]
    pub fn without_steps(self) -> Self {
        Self { steps: None, ..self }
    }

    /// Writes the working and the result in Markdown.
    pub fn to_markdown(&self) -> String {
        self.document(Markup::Markdown)
    }

    /// Writes the working and the result for the body of a LaTeX document.
    pub fn to_latex(&self) -> String {
        self.document(Markup::Latex)
    }

    fn document(&self, markup: Markup) -> String {
        markup.document(self.steps.as_deref().unwrap_or_default(), &self.grammar)
    }
}

impl fmt::Display for Transformed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.document(Markup::Text))
    }
}

impl Serialize for Transformed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.steps {
            Some(steps) => json::GrammarWithSteps { grammar: &self.grammar, steps }.serialize(serializer),
            None => self.grammar.serialize(serializer),
        }
    }
}
