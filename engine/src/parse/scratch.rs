//! The memory of one parse, which the next one uses again.

use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use gramlab_earley::{Chart, Tally};

use super::flat::TreeStacks;
use crate::lex;

#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub(super) lexer: lex::Cache,
    pub(super) lalr_stack: Vec<u32>,
    pub(super) tree_stacks: TreeStacks,
    pub(super) recognizer: Option<Box<Chart<()>>>,
    pub(super) counter: Option<Box<Chart<Tally>>>,
    #[cfg(feature = "full")]
    pub(super) arena: gramlab_cyk::Arena,
}

/// The scratch memory of all parses with one grammar. There is as much of it as has been in use at once.
#[derive(Debug, Default)]
pub(super) struct ScratchPool {
    /// A parse that finds this free holds its lock throughout, which is the cheapest way to borrow it.
    first: Mutex<Scratch>,
    #[allow(clippy::vec_box, reason = "a scratch is large, and moves in and out for each parse")]
    spares: Mutex<Vec<Box<Scratch>>>,
}

/// A [`Scratch`] that goes back to its pool when it is dropped.
pub(super) enum PooledScratch<'a> {
    First(MutexGuard<'a, Scratch>),
    /// The scratch is `None` only while it is dropped.
    Spare(Option<Box<Scratch>>, &'a ScratchPool),
}

impl ScratchPool {
    #[inline]
    pub(super) fn get(&self) -> PooledScratch<'_> {
        // After a panic in a parse the lock is poisoned, so what that parse has left is never used.
        if let Ok(first) = self.first.try_lock() {
            return PooledScratch::First(first);
        }
        let spare = self.spares.lock().unwrap_or_else(PoisonError::into_inner).pop();
        PooledScratch::Spare(Some(spare.unwrap_or_default()), self)
    }
}

impl Deref for PooledScratch<'_> {
    type Target = Scratch;

    #[inline]
    fn deref(&self) -> &Scratch {
        match self {
            Self::First(scratch) => scratch,
            Self::Spare(scratch, _) => scratch.as_ref().expect("it has not been dropped"),
        }
    }
}

impl DerefMut for PooledScratch<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Scratch {
        match self {
            Self::First(scratch) => scratch,
            Self::Spare(scratch, _) => scratch.as_mut().expect("it has not been dropped"),
        }
    }
}

impl Drop for PooledScratch<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Self::Spare(scratch, pool) = self
            && let Some(scratch) = scratch.take()
            && !std::thread::panicking()
        {
            pool.spares.lock().unwrap_or_else(PoisonError::into_inner).push(scratch);
        }
    }
}
