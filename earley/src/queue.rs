//! A priority queue for the case in which it mostly holds one value, as on deterministic input.

use std::collections::BinaryHeap;

#[derive(Debug)]
pub(crate) struct Queue<T> {
    greatest: Option<T>,
    rest: BinaryHeap<T>,
}

impl<T: Copy + Ord> Queue<T> {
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
        let next = if self.rest.is_empty() { None } else { self.pop_rest() };
        std::mem::replace(&mut self.greatest, next)
    }

    #[inline(never)]
    fn pop_rest(&mut self) -> Option<T> {
        self.rest.pop()
    }
}
