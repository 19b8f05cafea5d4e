//! Work is bounded by amounts and not by the clock, so that a repair is the same on every machine.

use crate::base::{ErrorKind, Meter, Result};

/// The result of an attempt whose meter allowed it only so much memory or size, or `None` if it needed more.
/// It is still an error if the time of the whole work is up.
pub(super) fn within_limits<T>(attempt: Result<T>, meter: &Meter) -> Result<Option<T>> {
    match attempt {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.kind() == ErrorKind::Limit => meter.time().map(|()| None),
        Err(error) => Err(error),
    }
}

/// How hard one search tries.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// The most candidates for which edits are proposed.
    pub(super) expansions: usize,
    /// The most proofs, of either kind, that may fail.
    pub(super) failed_proofs: usize,
    /// The steps on word sets after which no longer sentences of one grammar are tried.
    pub(super) survey_steps: u32,
    /// The steps on word sets after which the search ends.
    pub(super) total_steps: u32,
}

impl Effort {
    /// For a grammar that is searched as a whole.
    pub(super) const THOROUGH: Self =
        Self { expansions: 40, failed_proofs: 8, survey_steps: 20_000, total_steps: 4_000_000 };
    /// For one of the many places in a large grammar.
    pub(super) const BRIEF: Self =
        Self { expansions: 4, failed_proofs: 2, survey_steps: 6000, total_steps: 200_000 };
}
