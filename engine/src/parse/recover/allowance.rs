//! The fixed amount of work that recovery may do for one input, and each error's share of it.
//!
//! Work is counted and not timed, so that every run finds the same mends. A unit is about a nanosecond.
//!
//! Part of the work is for searching. An error may use what is left of that part, divided by the number of errors
//! that seem yet to come. So a few errors get a thorough search each, and thousands a short one. The rest is a
//! reserve for what each error needs in any case: its message, and skipping to a safe token.

/// The work that may go into searches for the best mend.
const SEARCH_WORK: u64 = 360_000_000;
/// Once this much is spent, the rest of the input is given up.
const TOTAL_WORK: u64 = 450_000_000;
/// At least this many more errors are always reckoned with.
const MIN_ERRORS_AHEAD: u64 = 5;

#[derive(Debug, Default)]
pub(super) struct WorkAllowance {
    spent: u64,
}

impl WorkAllowance {
    pub(super) fn spend(&mut self, work: u64) {
        self.spent = self.spent.saturating_add(work);
    }

    /// Returns the work that is left in all.
    pub(super) fn left(&self) -> u64 {
        TOTAL_WORK.saturating_sub(self.spent)
    }

    /// Returns the work for the search at an error, given the errors before it and the bytes on both sides of it.
    pub(super) fn share(&self, earlier_errors: usize, bytes_before: usize, bytes_after: usize) -> u64 {
        let earlier = earlier_errors as u64;
        let at_this_rate = earlier * bytes_after as u64 / bytes_before.max(1) as u64;
        // A few errors at the start of a long file say little about the rest of it.
        let errors_ahead = MIN_ERRORS_AHEAD + at_this_rate.min(earlier * earlier);
        SEARCH_WORK.saturating_sub(self.spent) / errors_ahead
    }
}
