//! Carries a grammar from one pass to the next, and keeps their steps.

use super::derived::pruned;
use super::precedence::Resolved;
use super::rewrite::Rewrite;
use super::steps::{Observation, Step, Transformed};
use crate::base::{ErrorKind, Meter, Result};
use crate::grammar::{Cfg, Grammar, Variable};

/// A result is *small* if it has at most this many symbols, plus [`SMALL_GROWTH`] times those of the
/// grammar. Every exercise of a course stays below that, and so gets the method of the course.
const SMALL_SIZE: usize = 2000;
const SMALL_GROWTH: usize = 4;

/// A plain grammar on its way through passes. Terminals keep their numbers throughout, and
/// variables until [`finish`](Self::finish). To try a pass without committing to it, run it on a clone.
#[derive(Clone, Debug)]
pub(crate) struct Pipeline {
    grammar: Grammar,
    /// The working, if it is recorded.
    steps: Option<Vec<Step>>,
    /// What the next step says first.
    remarks: Vec<&'static str>,
    /// Whether ε stays in the language.
    pub(super) keeps_empty: bool,
    pub(super) meter: Meter,
}

impl Pipeline {
    /// Starts from `grammar`, with its precedence and its EBNF operators written as plain rules.
    pub(crate) fn new(grammar: &Grammar, records_steps: bool, meter: &Meter) -> Result<Self> {
        let plain = Resolved::new(grammar, meter)?.to_grammar(grammar);
        let mut pipeline = Self {
            grammar: plain.clone(),
            steps: records_steps.then(Vec::new),
            remarks: Vec::new(),
            keeps_empty: true,
            meter: meter.clone(),
        };
        let has_operators = grammar.model().variables.iter().any(Variable::is_operator);
        if has_operators {
            pipeline.remark("Each EBNF operator becomes a variable with rules of its own.");
        }
        if grammar.has_precedence() {
            pipeline.remark("Precedence becomes layers of variables, which allow the same trees.");
        }
        if has_operators || grammar.has_precedence() {
            pipeline.advance(Step::new("plain", "Write the grammar as plain rules", plain));
        }
        Ok(pipeline)
    }

    /// The same pipeline, with other limits for the passes to come.
    pub(crate) fn with_meter(self, meter: &Meter) -> Self {
        Self { meter: meter.clone(), ..self }
    }

    /// The grammar so far.
    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub(super) fn cfg(&self) -> &Cfg {
        self.grammar.cfg()
    }

    /// Goes on from the grammar of `step`, which must be plain.
    pub(crate) fn advance(&mut self, mut step: Step) {
        self.grammar = step.grammar.clone();
        let remarks = self.remarks.drain(..).map(|remark| Observation::Remark(remark.into()));
        step.observations.splice(..0, remarks);
        if let Some(steps) = &mut self.steps {
            steps.push(step);
        }
    }

    /// Explains why the next step is taken.
    pub(super) fn remark(&mut self, remark: &'static str) {
        self.remarks.push(remark);
    }

    /// Takes one step, which `edit` makes.
    pub(super) fn rewrite(
        &mut self,
        pass: &'static str,
        title: &'static str,
        edit: impl FnOnce(&mut Rewrite) -> Result<()>,
    ) -> Result<()> {
        self.meter.time()?;
        let mut rewrite = Rewrite::new(&self.grammar, pass, self.steps.is_some(), &self.meter);
        edit(&mut rewrite)?;
        self.advance(rewrite.finish(pass, title));
        Ok(())
    }

    /// Takes the steps of `method` if the grammar stays small all the while, and tells whether it did.
    pub(super) fn attempt(&mut self, method: impl FnOnce(&mut Self) -> Result<()>) -> Result<bool> {
        let small_size = SMALL_SIZE + SMALL_GROWTH * self.cfg().size();
        let mut trial = Self { meter: self.meter.at_most_size(small_size), ..self.clone() };
        match method(&mut trial) {
            Ok(()) => {
                *self = Self { meter: self.meter.clone(), ..trial };
                Ok(true)
            }
            Err(error) if error.kind() == ErrorKind::Limit => {
                // Another method may make a smaller result, but it cannot bring back the time.
                self.meter.time()?;
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }

    pub(crate) fn finish(self) -> Transformed {
        Transformed { grammar: pruned(&self.grammar), steps: self.steps }
    }
}
