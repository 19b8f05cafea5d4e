//! The three algorithms that parse, and the choice among them.
//!
//! Each algorithm is a function from a [`Run`] to an [`Answer`], or to `None` if it rejects the input. Earley
//! and CYK are crates of their own, so their files here only feed them and keep them within the budget.

mod answer;
mod auto;
mod cost;
#[cfg(feature = "full")]
mod cyk;
mod earley;
mod lalr;
mod lalr_forks;
mod lalr_table;
mod lalr_units;
mod tokenize;

pub(super) use answer::{Answer, Derivations, TokenizedInput, Want};
pub(super) use auto::{LalrCache, table_to_store, tree_by_table};
#[cfg(feature = "full")]
pub(super) use cyk::CykChartReader;
pub(super) use earley::{DeadEnd, find_dead_end};
pub(super) use lalr_table::{LalrTable, RuleShape};
pub(super) use tokenize::{tokenize, tokenize_unguided};

use super::options::Backend;
use super::run::Run;
use crate::base::{Count, Result};

/// Runs `backend` on the input. Returns `None` if the input is rejected.
pub(super) fn answer(
    run: &mut Run,
    backend: Backend,
    lalr: &LalrCache,
    want: Want,
) -> Result<Option<Answer>> {
    match backend {
        Backend::Auto => auto::answer(run, lalr, want),
        Backend::Earley => earley::answer(run, want),
        #[cfg(feature = "full")]
        Backend::Cyk => cyk::answer(run, want),
        #[cfg(feature = "full")]
        Backend::Both => cross_check(run, want),
        #[cfg(not(feature = "full"))]
        Backend::Cyk | Backend::Both => Err(crate::Error::invalid("CYK needs the feature `full` of gramlab")),
    }
}

/// Returns Earley's answer, after making sure that CYK finds as many trees.
#[cfg(feature = "full")]
fn cross_check(run: &mut Run, want: Want) -> Result<Option<Answer>> {
    // Only Earley's forest is returned, so CYK need not keep one.
    let want_of_cyk = if want.counts() { Want::Count } else { Want::Verdict };
    let by_cyk = cyk::answer(run, want_of_cyk)?;
    let by_earley = earley::answer(run, want)?;
    let cyk_count = count_of(by_cyk.as_ref());
    let earley_count = count_of(by_earley.as_ref());
    if cyk_count != earley_count {
        return Err(run.disagreement(&format!("CYK finds {cyk_count} trees and Earley {earley_count}")));
    }
    Ok(by_earley)
}

fn count_of(answer: Option<&Answer>) -> Count {
    match answer {
        Some(answer) => answer.count.clone(),
        None => Count::from(0),
    }
}
