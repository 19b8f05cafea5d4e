//! The account of large numbers.
//!
//! The chart's owner looks at its limits between tokens. But one token can multiply thousands of numbers
//! of a million digits each, so that arithmetic asks as it goes. Once it is refused, every large result
//! is `Tally::TooLarge`, which costs nothing and is never mistaken for a count.

use std::fmt;

/// The bytes of numbers that are worked on between two questions.
const INTERVAL: usize = 1 << 20;

/// Says whether to go on, given the bytes that large numbers hold.
type Watch = Box<dyn Fn(usize) -> bool + Send + Sync>;

/// What large numbers have cost, and what they may.
#[derive(Default)]
pub struct Ledger {
    pub(crate) max_bits: u64,
    watch: Option<Watch>,
    /// The bytes of the numbers in finished sets, and of all those made since.
    kept: usize,
    made: usize,
    unwatched: usize,
    refused: bool,
}

impl Ledger {
    pub(crate) fn new(max_bits: u64, watch: Option<Watch>) -> Self {
        Self { max_bits, watch, ..Self::default() }
    }

    /// Whether a new number of so many bits may be made.
    pub(crate) fn may_make(&mut self, bits: u64) -> bool {
        self.made += if self.refused { 0 } else { bits as usize / 8 };
        self.may_read(bits)
    }

    /// Whether there is time to go through a number of so many bits.
    pub(crate) fn may_read(&mut self, bits: u64) -> bool {
        self.unwatched += bits as usize / 8;
        if self.unwatched >= INTERVAL && !self.refused {
            self.unwatched = 0;
            self.refused = self.watch.as_ref().is_some_and(|watch| !watch(self.bytes()));
        }
        !self.refused
    }

    /// Ends a piece of work, of whose numbers so many bytes stay. A refused account stands as it was.
    #[inline]
    pub(crate) fn settle(&mut self, kept: usize) {
        if !self.refused {
            (self.kept, self.made) = (self.kept + kept, 0);
        }
    }

    pub(crate) fn has_refused(&self) -> bool {
        self.refused
    }

    pub(crate) fn bytes(&self) -> usize {
        self.kept + self.made
    }
}

impl fmt::Debug for Ledger {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Ledger").field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}
