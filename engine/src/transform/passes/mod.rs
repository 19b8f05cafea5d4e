//! The passes, one module each. Every one keeps the language.
//!
//! | Pass | Afterwards | Size |
//! |---|---|---|
//! | [`epsilon`] | no ε-rule, but on a start symbol that no rule uses | exponential in the longest rule |
//! | [`unit`](mod@unit) | no rule `A → B` | quadratic |
//! | [`useless`] | every rule helps derive a sentence | smaller |
//! | [`mixed`] | a terminal stands only alone | linear |
//! | [`long`] | no right side has more than two symbols | linear |
//! | [`cnf`] | all of the above | quadratic |
//! | [`left_recursion`] | no `A ⇒⁺ A α` | polynomial |
//! | [`gnf`] | a right side is one terminal and then variables | polynomial |
//! | [`left_factor`] | a variable's alternatives begin with different symbols | linear |
//! | [`ll1`] | the next terminal tells which rule to take; or the pass fails | small, once left recursion is gone |
//!
//! Where the method of the courses can explode, it is used while its result stays small.
//!
//! No pass touches the terminals or the tokens. What a lexer does, even a contextual one, depends only on
//! those and on the language, so every pass also keeps the set of texts that are accepted.

mod cnf;
mod epsilon;
mod gnf;
mod leading_end;
mod left_corner;
mod left_factor;
mod left_recursion;
mod ll1;
mod long;
mod mixed;
mod unit;
mod useless;

use super::pass::Pass;
use super::pipeline::Pipeline;
use crate::analysis::{First, nullable};
use crate::base::Result;
use crate::grammar::{TermId, TermKind};

impl Pipeline {
    /// Leaves the empty text out of the language, either at once or by one of the `passes` to come.
    pub(super) fn drop_empty(&mut self, passes: &[Pass]) -> Result<()> {
        self.keeps_empty = false;
        if let Some(end) = self.leading_end()? {
            epsilon::run_without_exploding(self)?;
            return leading_end::run(self, end);
        }
        let is_left_to_pass = passes.iter().any(|pass| matches!(pass, Pass::Epsilon | Pass::Cnf | Pass::Gnf));
        if is_left_to_pass || !nullable(self.cfg()).contains(self.cfg().start()) {
            return Ok(());
        }
        epsilon::run_without_exploding(self)
    }

    /// The terminal for the end of the input, if a sentence can begin with it.
    fn leading_end(&self) -> Result<Option<TermId>> {
        let is_end = |term: &TermId| self.grammar().terminal(*term).kind == TermKind::End;
        if !self.cfg().terms().any(|term| is_end(&term)) {
            return Ok(None);
        }
        let first = First::new(self.cfg(), &self.meter)?;
        Ok(first.of_var(self.cfg().start()).find(is_end))
    }

    /// Runs one pass on the grammar so far.
    pub(crate) fn run(&mut self, pass: Pass) -> Result<()> {
        match pass {
            Pass::Epsilon => epsilon::run(self),
            Pass::Unit => unit::run(self),
            Pass::Useless => useless::run(self),
            Pass::Mixed => mixed::run(self),
            Pass::Long => long::run(self),
            Pass::Cnf => cnf::run(self),
            Pass::Gnf => gnf::run(self),
            Pass::LeftRecursion => left_recursion::run(self),
            Pass::LeftFactor => left_factor::run(self),
            Pass::Ll1 => ll1::run(self),
        }
    }
}
