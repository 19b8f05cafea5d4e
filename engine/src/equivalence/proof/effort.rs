//! A fixed amount of work. Proofs are bounded by this and not by the clock, so a result repeats on any machine.

use crate::base::Meter;

/// Reading the clock costs more than a unit of work does, so the meter is asked once in this many units.
const UNITS_PER_CHECK: usize = 1 << 14;

/// The work that is left. A unit is about one look-up in a hash table, and the small factors at the calls of
/// [`spend`](Self::spend) are rough counts of those.
///
/// Running out is no error: whoever is refused answers "not proven", which is always safe.
pub(super) struct Effort<'a> {
    left: usize,
    meter: &'a Meter,
}

impl<'a> Effort<'a> {
    pub(super) fn new(units: usize, meter: &'a Meter) -> Self {
        Self { left: units, meter }
    }

    /// Notes work that was done. Nothing is left once the meter's time is up.
    pub(super) fn spend(&mut self, units: usize) {
        let before = self.left;
        self.left = before.saturating_sub(units);
        if before / UNITS_PER_CHECK != self.left / UNITS_PER_CHECK && self.meter.time().is_err() {
            self.left = 0;
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left == 0
    }
}
