//! Tracks the memory and the work that big integers take, and refuses more once a limit is passed.
//!
//! The caller that feeds tokens to the parser, here called its *owner*, checks its limits of time and memory
//! between tokens. That is not enough when it asks for the number of parse trees, because a single token can
//! cause thousands of products of numbers with a million digits. So every operation on big integers asks the
//! [`Ledger`]. After each mebibyte of numbers, the ledger passes the question on to the owner's
//! callback, with the memory in use.
//!
//! Invariant: a refusal is final. From then on every operation on big integers gives
//! `Tally::TooLarge`, which takes no time and is never mistaken for a count. So the parser finishes its
//! token quickly and needs no error path in its inner loop. The memory figure also stays as it was, so
//! that the owner, checking again, meets the same limit and can report it.
//!
//! Lists of factors keep an exact account of their memory, in a gauge. That would be too slow for plain big
//! integers, so their figure is an estimate in two parts. While the Earley set of a token is built, every new
//! number is counted, even if it is dropped again. When the set is finished, only the numbers that it stores
//! stay counted:
//!
//! ```text
//!                                   settled   unsettled   the callback
//! products of 600 KiB                     0     600 KiB
//! as many again                           0   1,200 KiB   is asked with 1,200 KiB, and agrees
//! the set keeps half of them        600 KiB           0
//! products of 1,200 KiB             600 KiB   1,200 KiB   is asked with 1,800 KiB, and refuses
//! ```
//!
//! Cost: a few additions for each operation on big integers. Counts that fit in a `u64` never get here.

use std::fmt;

use crate::factors::{MemoryGauge, bytes_of};

/// The callback is asked each time that numbers of this many bytes have been worked on.
const BYTES_PER_CHECK: usize = 1 << 20;

/// A sweep looks at an item in about the time that it takes to make this many bytes of numbers.
const BYTES_PER_SWEPT_ITEM: usize = 32;

/// Is given the bytes that big integers hold, and returns whether the work may go on.
type LimitCallback = Box<dyn Fn(usize) -> bool + Send + Sync>;

/// The account of the big integers of one parse.
#[derive(Default)]
pub struct Ledger {
    /// The most bits that a number may have. `Tally`'s arithmetic makes a larger product `TooLarge`. That is
    /// no refusal: other products go on.
    pub(crate) max_bits: u64,
    /// Without a callback, nothing is ever refused.
    callback: Option<LimitCallback>,
    /// The bytes of the numbers that finished sets store.
    settled_bytes: usize,
    /// The bytes of all numbers that were made since the last set was finished.
    unsettled_bytes: usize,
    /// The bytes that were worked on since the callback was last asked.
    unchecked_bytes: usize,
    /// The bytes of the lists of factors. It is made with the first of them, since most parses have none.
    gauge: Option<MemoryGauge>,
    /// What the gauge showed after the last sweep.
    swept_bytes: usize,
    refused: bool,
}

impl Ledger {
    pub(crate) fn new(max_bits: u64, callback: Option<LimitCallback>) -> Self {
        Self { max_bits, callback, ..Self::default() }
    }

    /// Whether a new number of this many bits may be made. That takes both memory and time.
    #[inline]
    pub(crate) fn may_allocate(&mut self, bits: u64) -> bool {
        if self.refused {
            return false;
        }
        self.unsettled_bytes = self.unsettled_bytes.saturating_add(bytes_of(bits));
        self.may_update(bits)
    }

    /// Whether a number of this many bits may be changed in place. That takes only time.
    #[inline]
    pub(crate) fn may_update(&mut self, bits: u64) -> bool {
        if self.refused {
            return false;
        }
        self.unchecked_bytes += bytes_of(bits);
        if self.unchecked_bytes >= BYTES_PER_CHECK {
            self.ask_callback();
        }
        !self.refused
    }

    #[cold]
    fn ask_callback(&mut self) {
        self.unchecked_bytes = 0;
        if self.callback.as_ref().is_some_and(|may_go_on| !may_go_on(self.bytes())) {
            self.refused = true;
            // The figure must stay as it is, but the gauge would fall as factors are dropped.
            self.settled_bytes += self.factor_bytes();
            self.gauge = None;
        }
    }

    /// The gauge for new lists of factors, if any may be made.
    pub(crate) fn gauge_unless_refused(&mut self) -> Option<&MemoryGauge> {
        if self.refused { None } else { Some(self.gauge.get_or_insert_default()) }
    }

    /// Whether the factors have grown by enough to pay for a sweep of `stored_items`.
    #[inline]
    pub(crate) fn wants_sweep(&self, stored_items: usize) -> bool {
        self.gauge.as_ref().is_some_and(|gauge| {
            gauge.bytes() > 2 * self.swept_bytes + BYTES_PER_CHECK.max(BYTES_PER_SWEPT_ITEM * stored_items)
        })
    }

    /// Notes that a sweep has left plain big integers of `stored_bytes`.
    pub(crate) fn note_sweep(&mut self, stored_bytes: usize) {
        self.settled_bytes = stored_bytes;
        self.swept_bytes = self.factor_bytes();
    }

    fn factor_bytes(&self) -> usize {
        self.gauge.as_ref().map_or(0, MemoryGauge::bytes)
    }

    /// Notes that a set is finished, and that it stores big integers of `stored_bytes`.
    #[inline]
    pub(crate) fn settle(&mut self, stored_bytes: usize) {
        if !self.refused {
            self.settled_bytes += stored_bytes;
            self.unsettled_bytes = 0;
        }
    }

    pub(crate) fn has_refused(&self) -> bool {
        self.refused
    }

    /// The estimate of the memory that big integers hold.
    pub(crate) fn bytes(&self) -> usize {
        (self.settled_bytes + self.factor_bytes()).saturating_add(self.unsettled_bytes)
    }
}

impl fmt::Debug for Ledger {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Ledger").field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}
