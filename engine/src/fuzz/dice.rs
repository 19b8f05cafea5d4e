//! The source of every choice that is made in drawing a case.

use std::ops::RangeInclusive;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Makes choices, from a seed or from a fuzzer's bytes. A roll of 0 always stands for the plainest choice.
pub(super) struct Dice<'a> {
    /// Takes a number of sides, and returns a number below it.
    roll: Box<dyn FnMut(usize) -> usize + 'a>,
}

impl<'a> Dice<'a> {
    pub(super) fn new(roll: impl FnMut(usize) -> usize + 'a) -> Self {
        Self { roll: Box::new(roll) }
    }

    /// Each `stream` of a seed has rolls of its own.
    pub(super) fn seeded(seed: u64, stream: usize) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(stream as u64);
        Self::new(move |sides| rng.random_range(0..sides))
    }

    pub(super) fn below(&mut self, sides: usize) -> usize {
        debug_assert!(sides > 0);
        (self.roll)(sides)
    }

    pub(super) fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub(super) fn one_in(&mut self, sides: usize) -> bool {
        self.below(sides) == sides - 1
    }

    pub(super) fn pick<'i, T>(&mut self, items: &'i [T]) -> &'i T {
        &items[self.below(items.len())]
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for place in 0..items.len() {
            let other = self.within(place..=items.len() - 1);
            items.swap(place, other);
        }
    }
}
