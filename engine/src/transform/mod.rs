//! Rewrites from grammar to grammar.
//!
//! A [`Pipeline`] first makes a grammar [`plain`], and then runs [`passes`] on it. Each pass edits a
//! [`rewrite`], which records the [`steps`] that people read.
//!
//! Two rewrites serve the parser and keep every tree: [`precedence`] applies the declarations, and
//! [`weighted`] makes the normal form with which the CYK backend counts.

mod derived;
mod names;
mod pass;
mod passes;
mod pipeline;
mod plain;
mod precedence;
mod rewrite;
mod steps;
#[cfg(feature = "full")]
mod weighted;

pub(crate) use names::FreshNames;
pub use pass::Pass;
pub(crate) use pipeline::Pipeline;
pub(crate) use precedence::{Bans, Resolved, means_the_same_in_bison};
pub(crate) use steps::Step;
pub use steps::{ChangeRef, StepRef, Transformed};
#[cfg(feature = "full")]
pub(crate) use weighted::Cnf;

use crate::base::{Budget, Result};
use crate::grammar::Grammar;

/// The settings for a transformation: whether to keep ε, whether to record the working, and the budget.
///
/// ```
/// use gramlab::{Pass, TransformOptions};
///
/// let options = TransformOptions::new().drop_empty(true).steps(true);
/// let result = options.apply(&"S -> aSb | ε".parse()?, &[Pass::Epsilon])?;
/// assert_eq!(result.grammar().to_string(), "S -> aSb | ab\n");
/// assert!(result.to_string().contains("Nullable"));
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TransformOptions {
    drop_empty: bool,
    steps: bool,
    budget: Budget,
}

impl TransformOptions {
    /// Creates options that keep the whole language, record no working, and have the default budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether the result leaves out ε, so that it rejects the empty text.
    pub fn drop_empty(self, drop_empty: bool) -> Self {
        Self { drop_empty, ..self }
    }

    /// Sets whether to record the working. The resulting grammar is the same either way.
    pub fn steps(self, steps: bool) -> Self {
        Self { steps, ..self }
    }

    /// Sets what all the passes together may spend.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Runs the passes in order.
    ///
    /// # Errors
    ///
    /// Fails if a result, or the working, passes a limit of the budget, or if [`Pass::Ll1`] finds no grammar.
    pub fn apply(&self, grammar: &Grammar, passes: &[Pass]) -> Result<Transformed> {
        let mut pipeline = Pipeline::new(grammar, self.steps, &self.budget.start())?;
        if self.drop_empty {
            pipeline.drop_empty(passes)?;
        }
        for &pass in passes {
            pipeline.run(pass)?;
        }
        Ok(pipeline.finish())
    }
}

impl Grammar {
    /// Runs the passes in order. [`TransformOptions`] can also drop ε and show the working.
    ///
    /// The result accepts the same texts. Precedence and EBNF operators have become plain
    /// rules, and its [`warnings`](Self::warnings) name the declarations that could not be honoured.
    ///
    /// ```
    /// use gramlab::{Budget, Grammar, Pass};
    ///
    /// let grammar: Grammar = "E -> E+a | a".parse()?;
    /// let result = grammar.transform(&[Pass::LeftRecursion], &Budget::new())?;
    /// assert_eq!(result.to_string(), "E -> aE'\nE' -> +aE' | ε\n");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a result passes a limit of the budget, or if [`Pass::Ll1`] finds no grammar.
    pub fn transform(&self, passes: &[Pass], budget: &Budget) -> Result<Self> {
        Ok(TransformOptions::new().budget(budget.clone()).apply(self, passes)?.grammar().clone())
    }
}
