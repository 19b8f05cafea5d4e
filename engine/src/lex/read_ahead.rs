//! Keeps the lexer from reading the same text again and again.
//!
//! A token such as `/[^"]+/` may read to the end of the text from every place. If its match is never taken,
//! because the parser refuses it or another token has priority, lexing is quadratic. But two runs of an automaton
//! that are in one state at one byte go on alike. So a long run leaves *notes* of what it found, and later runs
//! stop where they meet a note. With `A = 'a'` and `REST = /[a-z]+/`, on a text of 200 letters `a`:
//!
//! ```text
//! the run from byte 0    reads to the end, and notes "REST ends at 200" at the bytes 32, 64, … 192
//! the run from byte 1    meets the note at 64, in the same state, and stops there
//! ```
//!
//! Invariant: the note at a checkpoint has each entry's longest match that ends at its byte or later.
//!
//! Cost: each checkpoint is passed once, so the automaton's work is linear in the text (after Reps, TOPLAS 20(2),
//! 1998). Where notes cannot help, as with a regex that backtracks, what is read in vain is held to a limit.

use std::collections::BTreeMap;

use super::entry::{Match, too_slow};
use crate::base::{Meter, Result};

/// Reading this many bytes in vain is free for each token, and as much again is allowed for each byte of the input.
const FREE_OVERRUN: usize = 64;

/// A run of the automaton leaves a note at each multiple of this many bytes, once it is that long itself.
const BYTES_PER_NOTE: usize = 32;

/// What a lexer remembers of having read ahead in one text.
#[derive(Debug)]
pub(super) struct ReadAhead {
    /// The bytes that may still be read in vain.
    pub(super) overrun_left: usize,
    /// The furthest end of a long match that the parser has refused.
    refused_end: usize,
    notes: BTreeMap<Checkpoint, Vec<Match>>,
}

/// A byte of the text, with the state that the automaton of a mode has before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Checkpoint {
    at: usize,
    mode: usize,
    state: TokenState,
}

/// A state of the automaton of a mode's tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TokenState {
    #[cfg(feature = "regex")]
    Lazy(regex_automata::hybrid::LazyStateID),
    /// The offset of a row of a finished mode.
    Row(i32),
}

/// One run of an automaton, which collects the longest match of each entry.
pub(super) struct NotedRun<'a> {
    notes: &'a mut BTreeMap<Checkpoint, Vec<Match>>,
    mode: usize,
    pub(super) start: usize,
    matches: Vec<Match>,
    /// The checkpoints at which this run was the first.
    passed: Vec<Checkpoint>,
}

impl ReadAhead {
    /// Allows `max_overrun` bytes to be read in vain in `text`, beyond those that are free.
    #[inline]
    pub(super) fn new(max_overrun: usize, text: &str) -> Self {
        let overrun_left = max_overrun.saturating_add(FREE_OVERRUN.saturating_mul(text.len()));
        Self { overrun_left, refused_end: 0, notes: BTreeMap::new() }
    }

    pub(super) fn unlimited() -> Self {
        Self::new(usize::MAX, "")
    }

    /// Accounts for having read up to the byte `read` to find the match `best`.
    pub(super) fn pay_for_overrun(&mut self, best: Option<Match>, read: usize, meter: &Meter) -> Result<()> {
        let overrun = best.map_or(0, |best| read - best.end);
        if overrun > FREE_OVERRUN {
            meter.time()?;
        }
        self.pay(overrun)
    }

    /// Accounts for bytes that may have been read in vain.
    pub(super) fn pay(&mut self, bytes: usize) -> Result<()> {
        if bytes > FREE_OVERRUN {
            self.overrun_left = self.overrun_left.checked_sub(bytes).ok_or_else(too_slow)?;
        }
        Ok(())
    }

    /// Remembers that the parser has refused a match from `start` to `end`.
    pub(super) fn refuse(&mut self, start: usize, end: usize) {
        if end - start > FREE_OVERRUN {
            self.refused_end = self.refused_end.max(end);
        }
    }

    /// Whether the byte `at` lies in a long match that was refused. A run from there is likely to read the rest
    /// of that match again, so it must use the notes.
    #[inline]
    pub(super) fn is_refused(&self, at: usize) -> bool {
        at < self.refused_end
    }

    /// Drops the notes before a byte, which a lexer that goes from left to right will not meet again.
    pub(super) fn forget_before(&mut self, at: usize) {
        while self.notes.first_key_value().is_some_and(|(checkpoint, _)| checkpoint.at < at) {
            self.notes.pop_first();
        }
    }

    /// Begins a run at the byte `start`, in the mode with this index.
    pub(super) fn run(&mut self, mode: usize, start: usize) -> NotedRun<'_> {
        NotedRun { notes: &mut self.notes, mode, start, matches: Vec::new(), passed: Vec::new() }
    }
}

impl NotedRun<'_> {
    /// Tells whether an earlier run had this state before the byte `at`. If so, this one takes over its matches,
    /// and need not go on.
    #[inline]
    pub(super) fn meets_note(&mut self, at: usize, state: TokenState) -> bool {
        if !at.is_multiple_of(BYTES_PER_NOTE) || at - self.start < BYTES_PER_NOTE {
            return false;
        }
        let checkpoint = Checkpoint { at, mode: self.mode, state };
        let Some(later_matches) = self.notes.get(&checkpoint) else {
            self.passed.push(checkpoint);
            return false;
        };
        for &found in later_matches {
            replace_shorter(&mut self.matches, found);
        }
        true
    }

    #[inline]
    pub(super) fn add(&mut self, found: Match) {
        replace_shorter(&mut self.matches, found);
    }

    /// Leaves the notes of this run, and returns its matches.
    pub(super) fn finish(self) -> Vec<Match> {
        for checkpoint in self.passed {
            let later_matches = self.matches.iter().copied().filter(|found| found.end >= checkpoint.at);
            self.notes.insert(checkpoint, later_matches.collect());
        }
        self.matches
    }
}

/// Adds a match, in place of an earlier one of the same entry.
#[inline]
fn replace_shorter(matches: &mut Vec<Match>, found: Match) {
    match matches.iter_mut().find(|shorter| shorter.entry == found.entry) {
        Some(shorter) => *shorter = found,
        None => matches.push(found),
    }
}
