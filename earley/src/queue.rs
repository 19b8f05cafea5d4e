//! A priority queue that is fast while it holds one value, as it mostly does on deterministic input.
//!
//! The greatest value has a field of its own. The code for the heap behind it is kept out of line, so
//! that the parser's inner loop stays small.

use std::collections::BinaryHeap;

/// A queue that gives its greatest value first.
#[derive(Debug)]
pub(crate) struct ShortQueue<T> {
    /// This is `None` only if the whole queue is empty.
    greatest: Option<T>,
    rest: BinaryHeap<T>,
}

impl<T: Copy + Ord> ShortQueue<T> {
    pub(crate) fn new() -> Self {
        Self { greatest: None, rest: BinaryHeap::new() }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) {
        match self.greatest {
            None => self.greatest = Some(value),
            Some(greatest) => self.push_beside(greatest, value),
        }
    }

    #[inline(never)]
    fn push_beside(&mut self, greatest: T, value: T) {
        self.greatest = Some(greatest.max(value));
        self.rest.push(greatest.min(value));
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let greatest = self.greatest.take()?;
        if !self.rest.is_empty() {
            self.promote_runner_up();
        }
        Some(greatest)
    }

    #[inline(never)]
    fn promote_runner_up(&mut self) {
        self.greatest = self.rest.pop();
    }
}
