//! Runs trials on all cores, and shrinks the first that fails.
//!
//! # The same result on any number of threads
//!
//! Trials are numbered, and threads take the numbers in order. Once a trial has failed, no later one is begun,
//! but those that are running are waited for. So every earlier trial has ended too, and the failure with the
//! lowest number is the one that a single thread would have met. An error counts like a failure.
//!
//! # Shrinking
//!
//! A case offers a list of simpler cases, the boldest first. The first of them that fails with the same kind
//! of finding takes its place, until none does. The new case's list is begun where the old one was left and
//! not at its top, since the steps that have just failed to help would mostly fail again.
//!
//! Zeller and Hildebrandt, "Simplifying and isolating failure-inducing input", IEEE Transactions on Software
//! Engineering 28(2), 2002.

use std::hash::Hash;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::finding::{Finding, FindingKind};
use super::options::FuzzOptions;
use super::verdict::Verdict;
use crate::base::{Meter, Result};
use crate::language::Race;

/// Cases are drawn in rounds of this many, so that they can depend on the trials of earlier rounds.
const ROUND: usize = 64;
/// Shrinking ends after about this many trials.
const MAX_SHRINKING_TRIALS: usize = 5000;
/// Each step in shrinking a timeout waits for the whole time, so it ends after this many.
const MAX_TIMEOUT_STEPS: usize = 24;

/// A subject together with the laws that it must obey.
pub(super) trait Examination: Sync {
    type Case: Clone + Eq + Hash + Sync;

    /// Runs one trial. Where only one kind of finding is `wanted`, a case that cannot give it may be skipped.
    fn examine(&self, case: &Self::Case, wanted: Option<FindingKind>) -> Result<Option<Finding>>;

    /// Cases that are strictly simpler, the boldest steps first.
    fn simplifications(&self, case: &Self::Case) -> Result<Vec<Self::Case>>;
}

/// What became of the trial of some number.
struct Numbered<T> {
    number: usize,
    value: T,
}

pub(super) struct Trials<'a> {
    options: &'a FuzzOptions,
    meter: &'a Meter,
}

impl<'a> Trials<'a> {
    pub(super) fn new(options: &'a FuzzOptions, meter: &'a Meter) -> Self {
        Self { options, meter }
    }

    /// Runs the whole test. `draw` gives the cases of a round, one for each number.
    pub(super) fn run<E: Examination>(
        &self,
        examination: &E,
        mut draw: impl FnMut(Range<usize>) -> Result<Vec<E::Case>>,
    ) -> Result<Verdict> {
        let FuzzOptions { runs, seed, .. } = *self.options;
        for first in (0..runs).step_by(ROUND) {
            let cases = draw(first..runs.min(first.saturating_add(ROUND)))?;
            let failure = self.first_failure(cases.len(), |offset| {
                self.meter.report(format_args!("trial {} of {runs}", first + offset + 1));
                examination.examine(&cases[offset], None)
            })?;
            let Some(failure) = failure else { continue };

            let mut case = cases[failure.number].clone();
            let mut finding = failure.value;
            self.shrink(examination, &mut case, &mut finding)?;
            let again = examination.examine(&case, None)?;
            let is_flaky = again.is_none_or(|again| again.kind() != finding.kind());
            return Ok(Verdict { runs: first + failure.number + 1, seed, finding: Some(finding), is_flaky });
        }
        Ok(Verdict::passed(runs, seed))
    }

    /// Replaces a case and its finding by the simplest that is found to fail in the same way.
    fn shrink<E: Examination>(
        &self,
        examination: &E,
        case: &mut E::Case,
        finding: &mut Finding,
    ) -> Result<()> {
        let kind = finding.kind();
        let max_steps = if kind == FindingKind::Timeout { MAX_TIMEOUT_STEPS } else { usize::MAX };
        let mut tried = FxHashSet::default();
        let mut resume_at = 0;
        for step in 0..max_steps {
            let mut candidates = examination.simplifications(case)?;
            let mut listed = FxHashSet::default();
            candidates.retain(|candidate| !tried.contains(candidate) && listed.insert(candidate.clone()));
            // Where each step is slow, it pays to look for a bold one every time.
            if resume_at >= candidates.len() || kind == FindingKind::Timeout {
                resume_at = 0;
            }
            candidates.rotate_left(resume_at);
            let listed_count = candidates.len();
            candidates.truncate(MAX_SHRINKING_TRIALS - tried.len());

            let failure = self.first_failure(candidates.len(), |number| {
                self.meter.report(format_args!("shrinking a failure: step {}, try {}", step + 1, number + 1));
                let found = examination.examine(&candidates[number], Some(kind))?;
                Ok(found.filter(|found| found.kind() == kind))
            })?;
            let Some(failure) = failure else { break };
            *case = candidates[failure.number].clone();
            *finding = failure.value;
            resume_at = (resume_at + failure.number) % listed_count;
            // Later candidates may have run too, but only by the luck of the threads.
            tried.extend(candidates.drain(..=failure.number));
        }
        Ok(())
    }

    /// Runs the trials numbered below `count`, and returns the first that fails.
    fn first_failure(
        &self,
        count: usize,
        trial: impl Fn(usize) -> Result<Option<Finding>> + Sync,
    ) -> Result<Option<Numbered<Finding>>> {
        let next = AtomicUsize::new(0);
        let end = AtomicUsize::new(count);
        // One thread's share of the work ends with its first failure, since its later numbers are higher.
        let work = || loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            if number >= end.load(Ordering::Relaxed) {
                return None;
            }
            let outcome = self.meter.time().and_then(|()| trial(number));
            // Both a finding and an error end the search.
            if let Some(value) = outcome.transpose() {
                end.fetch_min(number, Ordering::Relaxed);
                return Some(Numbered { number, value });
            }
        };

        let threads = self.options.threads.min(count);
        let first = if threads > 1 { self.on_threads(threads, &work)? } else { work() };
        match first {
            Some(Numbered { number, value }) => Ok(Some(Numbered { number, value: value? })),
            None => Ok(None),
        }
    }

    /// Runs `work` on each of so many threads, and returns the result with the lowest number.
    fn on_threads<T: Send>(
        &self,
        threads: usize,
        work: &(impl Fn() -> Option<Numbered<T>> + Sync),
    ) -> Result<Option<Numbered<T>>> {
        thread::scope(|scope| {
            let mut race = Race::new(scope, self.meter);
            for _ in 0..threads {
                // The trials answer to the meter of the whole test, so the race's share of memory is unused.
                race.start(0, |_, send| {
                    send(work());
                    Ok(())
                })?;
            }
            let mut results = Vec::new();
            while let Some(result) = race.next(Duration::MAX)? {
                results.push(result);
            }
            Ok(results.into_iter().flatten().min_by_key(|result| result.number))
        })
    }
}

/// What shrinking tries to drop from a list: all of it, then its halves, its quarters and so on, down to its
/// single items. A long list offers only an even sample of its small chunks.
pub(super) fn chunks(length: usize) -> Vec<Range<usize>> {
    const MAX_OF_ONE_SIZE: usize = 48;

    let mut chunks = Vec::new();
    let mut size = length;
    while size > 0 {
        let stride = size.max(length.div_ceil(MAX_OF_ONE_SIZE));
        chunks.extend((0..length).step_by(stride).map(|start| start..length.min(start + size)));
        size /= 2;
    }
    chunks
}
