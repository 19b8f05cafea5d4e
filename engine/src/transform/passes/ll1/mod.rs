//! Makes a grammar LL(1), or says which conflict stays.
//!
//! Left recursion goes first. Then each round finds the [`conflicts`], and makes the first kind of
//! [`edits`] that applies. Only rules that take part in a conflict are touched.
//!
//! | Conflict | Edit |
//! |---|---|
//! | two alternatives begin with the same symbol | factor it out |
//! | they can begin with the same terminal, or both be empty | substitute the variable that begins one |
//! | a terminal can begin a nullable variable and also follow it | substitute it, with what follows it |
//!
//! New variables are [`known`] by the alternatives that they stand for, so that the same ones get the same
//! variable again. That ends the work on a recursive grammar. With `A → aA | b` and `B → aB | c`:
//!
//! ```text
//! S → A | B      becomes      S → aA | b | aB | c      and, since A | B is S,      S → aS | b | c
//! ```
//!
//! Invariant: read as equations, the rules hold for the languages that the variables were made for, and no
//! variable is left-recursive. Such equations have only one solution, by induction on the length of a
//! sentence and then along the left edges. So the rules derive just those languages.
//!
//! Whether a language has an LL(1) grammar is undecidable, so the rounds and the size are bounded. A round
//! costs what FIRST and FOLLOW do. After Foster, "A syntax improving program", 1968.

mod conflicts;
mod edits;
mod known;
mod refusal;

use conflicts::{Ll1Conflicts, Ll1Remedy};
use known::KnownVariables;
use refusal::ConflictHistory;

use super::left_recursion::{self, TurnOrder};
use super::useless;
use crate::analysis::{trimmed, useful_rules};
use crate::base::Result;
use crate::grammar::Cfg;
use crate::transform::pipeline::Pipeline;

/// A grammar gets this many rounds, and one more for each of its symbols, up to the most.
const MIN_ROUNDS: usize = 30;
const MAX_ROUNDS: usize = 300;

pub(super) fn run(pipeline: &mut Pipeline) -> Result<()> {
    let useful = trimmed(pipeline.cfg());
    if !is_left_recursive(&useful) && Ll1Conflicts::new(&useful, &pipeline.meter)?.remedy().is_none() {
        pipeline.remark("The grammar is LL(1) already.");
        return pipeline.rewrite("ll1", "Look for conflicts", |_| Ok(()));
    }

    let mut history = ConflictHistory::new(pipeline.grammar());
    remove_any_useless(pipeline)?;
    if edits::has_left_repetition(pipeline.cfg()) {
        pipeline.rewrite("left-recursion", "Let repetitions grow to the right", edits::turn_repetitions)?;
    }
    if is_left_recursive(pipeline.cfg()) {
        left_recursion::run_in_order(pipeline, TurnOrder::LastFirst)?;
    }

    let mut is_ll1 = false;
    pipeline.attempt(|trial| {
        is_ll1 = remove_conflicts(trial, &mut history)?;
        Ok(())
    })?;
    if !is_ll1 {
        return Err(history.refusal(&pipeline.meter));
    }
    remove_any_useless(pipeline)
}

/// Edits round by round, and tells whether the conflicts came to an end.
fn remove_conflicts(pipeline: &mut Pipeline, history: &mut ConflictHistory) -> Result<bool> {
    let mut known = KnownVariables::default();
    for round in 0..MAX_ROUNDS.min(MIN_ROUNDS + pipeline.cfg().size()) {
        // A known variable may have come to stand at its own left edge, where the invariant fails.
        if is_left_recursive(pipeline.cfg()) {
            return Ok(false);
        }
        let conflicts = Ll1Conflicts::new(pipeline.cfg(), &pipeline.meter)?;
        let Some(remedy) = conflicts.remedy() else { return Ok(true) };
        history.record(round, pipeline.grammar(), &conflicts, &known);
        pipeline.rewrite(remedy.name(), remedy.title(), |rewrite| match remedy {
            Ll1Remedy::Factor => edits::factor(rewrite, &conflicts, &mut known),
            Ll1Remedy::Substitute => edits::substitute(rewrite, &conflicts, &mut known),
            Ll1Remedy::TakeContext => edits::take_context(rewrite, &conflicts, &mut known),
        })?;
    }
    Ok(false)
}

fn is_left_recursive(cfg: &Cfg) -> bool {
    left_recursion::components(cfg).has_cycle()
}

fn remove_any_useless(pipeline: &mut Pipeline) -> Result<()> {
    if useful_rules(pipeline.cfg()).contains(&false) { useless::run(pipeline) } else { Ok(()) }
}
