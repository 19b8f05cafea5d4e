//! A weighted random choice, which takes logarithmic time even among the words of a large lexicon.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// Items, each with a chance in proportion to its weight.
#[derive(Clone, Debug, Default)]
pub(super) struct Lottery<T> {
    items: Vec<T>,
    /// For each item, the sum of the weights up to and including its own.
    sums: Vec<f64>,
}

impl<T: Copy> Lottery<T> {
    /// Adds an item, unless its weight is zero.
    pub(super) fn add(&mut self, item: T, weight: f64) {
        if weight > 0.0 {
            self.sums.push(self.total() + weight);
            self.items.push(item);
        }
    }

    pub(super) fn total(&self) -> f64 {
        self.sums.last().copied().unwrap_or(0.0)
    }

    /// Draws an item. There must be one.
    pub(super) fn draw(&self, rng: &mut ChaCha8Rng) -> T {
        let point = rng.random::<f64>() * self.total();
        let index = self.sums.partition_point(|&sum| sum <= point);
        self.items[index.min(self.items.len() - 1)]
    }
}
