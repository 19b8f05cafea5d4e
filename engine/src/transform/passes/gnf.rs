//! Greibach normal form: simplify, remove left recursion, substitute leading variables until each
//! rule begins with a terminal, and give the other terminals variables.
//!
//! Substitution is exponential in how deep variables lead to one another. After [`left_corner`] that
//! depth is one, so it takes over where the result would be large.

use super::left_recursion::{self, RepeatEnding};
use super::{cnf, left_corner, mixed};
use crate::base::Result;
use crate::grammar::VarId;
use crate::transform::pipeline::Pipeline;

pub(super) fn run(pipeline: &mut Pipeline) -> Result<()> {
    cnf::simplify(pipeline)?;
    let by_substitution = |trial: &mut Pipeline| {
        left_recursion::by_substitution(trial, RepeatEnding::Copies, left_recursion::TurnOrder::AsWritten)?;
        lead_with_terminals(trial)
    };
    if !pipeline.attempt(by_substitution)? {
        pipeline.remark(left_corner::REMARK);
        left_corner::run(pipeline, left_corner::CornerScope::All)?;
        lead_with_terminals(pipeline)?;
    }
    pipeline.rewrite("gnf", "Give the later terminals their own variables", |rewrite| mixed::wrap(rewrite, 1))
}

/// Without left recursion, each variable can be done after those that it begins with.
fn lead_with_terminals(pipeline: &mut Pipeline) -> Result<()> {
    pipeline.rewrite("gnf", "Substitute until each rule begins with a terminal", |rewrite| {
        for &var in left_recursion::components(rewrite.before.cfg()).iter().flatten() {
            left_recursion::substitute(rewrite, VarId::new(var), |_| true)?;
        }
        Ok(())
    })
}
