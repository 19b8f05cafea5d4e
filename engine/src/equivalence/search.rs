//! Compares the sentences of two sets of rules over the same terminals.
//!
//! The cheapest proofs come first, then a glance at the short sentences, which settles nearly every wrong
//! answer to an exercise, and then the other proofs. After that two searches go through the lengths:
//!
//! - The word sets are exact, but their memory can grow exponentially with the length.
//! - The fingerprints are randomized and take polynomial time, but they serve only while both grammars give
//!   each sentence the same number of trees.
//!
//! Both find the same sentence, but the result also says whether it rests on chance, and that must not depend
//! on which thread is faster. So the word sets run with a fixed allowance of memory, and their word counts
//! whenever they finish within it. Only if they do not is the fingerprints' result used. If that is not final
//! either, the word sets go on with all the memory.

use std::thread;
use std::time::Duration;

use gramlab_earley::Chart;

use super::fingerprint;
use super::proof;
use super::regular::{RegularComparison, compare_regular};
use crate::analysis::trimmed;
use crate::base::{Error, Meter, Result};
use crate::grammar::{Cfg, TermId};
use crate::language::{Proof, Race, Searched, WordSet, WordSets, WordStore, are_alike, or_unknown};
use crate::parse::earley_grammar;

/// The glance at short sentences ends at this length, or when it has filled this much memory.
const GLANCE_LENGTH: usize = 12;
const GLANCE_BYTES: usize = 256 << 10;
/// The memory of the word sets while they run beside the fingerprints. They fill it in a fraction of a second.
const ALLOWANCE: usize = 32 << 20;
/// The eighths of the memory that each of the two searches may use while they run side by side.
const EIGHTHS_EACH: usize = 4;
/// A group of proofs whose work has no bound of its own gets one of this many parts of the time.
pub(super) const SHARES_FOR_PROOFS: usize = 8;

#[derive(Debug)]
pub(super) enum RuleComparison {
    Same(Proof),
    Differ(RuleDifference),
    Undecided(Searched),
}

/// A shortest sentence that only one side derives.
#[derive(Debug)]
pub(super) struct RuleDifference {
    pub(super) sentence: Vec<TermId>,
    pub(super) in_left: bool,
    /// Whether a randomized method has ruled out the shorter sentences.
    pub(super) randomized: bool,
}

/// What a search tells the thread that runs the race.
enum ComparisonNews {
    /// Both sides agree on every sentence that is shorter than this.
    Reached { length: usize, randomized: bool },
    /// The word sets have an answer.
    Exact(RuleComparison),
    /// The fingerprints have found a difference.
    Randomized(RuleDifference),
}

/// All rules of both sides must be useful. `other_proofs` are tried before the long searches.
pub(super) fn compare_rules(
    cfgs: &[Cfg; 2],
    other_proofs: impl FnOnce() -> Result<Option<Proof>>,
    meter: &Meter,
) -> Result<RuleComparison> {
    if let Some(difference) = difference_in(cfgs, Vec::new(), false, meter)? {
        return Ok(RuleComparison::Differ(difference));
    }
    if let Some(answer) = or_unknown(prove(cfgs, &meter.slice(SHARES_FOR_PROOFS)))? {
        return Ok(answer);
    }
    let mut searched = Searched::default();
    // The empty sentence has been compared.
    searched.reach_below(1, false);
    let mut word_sets = WordSetComparison::new(cfgs, meter);
    let glance = meter.at_most_memory(GLANCE_BYTES).with_max_length(meter.max_length().min(GLANCE_LENGTH));
    if let Some(answer) = or_unknown(word_sets.run(&glance, |length| searched.reach_below(length, false)))? {
        return Ok(answer);
    }
    if let Some(proof) = other_proofs()? {
        return Ok(RuleComparison::Same(proof));
    }

    let mut answer = race(&mut word_sets, &mut searched, meter)?;
    if answer.is_none() && searched.first_open_length() <= meter.max_length() {
        let reached = |length| {
            report_length(length, meter);
            searched.reach_below(length, false);
        };
        answer = or_unknown(word_sets.run(meter, reached))?;
    }
    meter.cancelled()?;
    Ok(answer.unwrap_or(RuleComparison::Undecided(searched)))
}

/// Tries to prove that two sets of rules over the same terminals have the same sentences. Useless rules are
/// allowed. It runs on one thread and does a bounded amount of work, so `None` says nothing about the languages.
pub(crate) fn prove_same_language(cfgs: &[Cfg; 2], meter: &Meter) -> Result<Option<Proof>> {
    let cfgs = cfgs.each_ref().map(trimmed);
    let answer = or_unknown(prove(&cfgs, &meter.at_most_memory(ALLOWANCE)))?;
    Ok(match answer {
        Some(RuleComparison::Same(proof)) => Some(proof),
        Some(_) => None,
        None => proof::summary(&cfgs, meter)?,
    })
}

/// The proofs that need no search. For regular grammars that also finds a difference.
fn prove(cfgs: &[Cfg; 2], meter: &Meter) -> Result<Option<RuleComparison>> {
    if are_alike(cfgs, meter)? {
        let proof = Proof::new("same rules", "the useful rules are the same but for names and order");
        return Ok(Some(RuleComparison::Same(proof)));
    }
    Ok(match compare_regular(cfgs, meter)? {
        RegularComparison::Unsure => None,
        RegularComparison::Equal => {
            let proof = Proof::new("finite automata", "both languages are regular, and their automata agree");
            Some(RuleComparison::Same(proof))
        }
        RegularComparison::Differ(sentence) => Some(confirmed(cfgs, sentence, meter)?),
    })
}

/// Runs the word sets, within their allowance, beside the fingerprints. `None` if neither has an answer.
fn race(
    word_sets: &mut WordSetComparison,
    searched: &mut Searched,
    meter: &Meter,
) -> Result<Option<RuleComparison>> {
    let cfgs = word_sets.cfgs;
    thread::scope(|scope| {
        let mut race = Race::new(scope, meter);
        race.start(EIGHTHS_EACH, |meter, send| {
            let reached = |length| {
                report_length(length, meter);
                send(ComparisonNews::Reached { length, randomized: false });
            };
            if let Some(answer) = word_sets.run(&meter.at_most_memory(ALLOWANCE), reached)? {
                send(ComparisonNews::Exact(answer));
            }
            Ok(())
        })?;
        race.start(EIGHTHS_EACH, |meter, send| {
            let reached = |length| {
                report_length(length, meter);
                send(ComparisonNews::Reached { length, randomized: true });
            };
            if let Some(suspect) = fingerprint::compare(cfgs, meter, reached)?
                && let Some(difference) = difference_in(cfgs, suspect, true, meter)?
            {
                send(ComparisonNews::Randomized(difference));
            }
            Ok(())
        })?;

        let mut by_chance = None;
        while let Some(news) = race.next(Duration::MAX)? {
            match news {
                ComparisonNews::Reached { length, randomized } => {
                    searched.reach_below(length, randomized);
                    if !randomized && length > meter.max_length() {
                        // All that was asked for is known exactly, so the fingerprints can add nothing.
                        break;
                    }
                }
                ComparisonNews::Exact(answer) => return Ok(Some(answer)),
                ComparisonNews::Randomized(difference) => {
                    by_chance = Some(RuleComparison::Differ(difference))
                }
            }
        }
        Ok(by_chance)
    })
}

/// Tells the budget's callback that a search has come to this length, unless the search ends there.
fn report_length(length: usize, meter: &Meter) {
    if length <= meter.max_length() {
        meter.report(format_args!("comparing every sentence of {length} terminals"));
    }
}

/// Compares the sets of sentences, one length after another. It can go on after a limit has stopped it.
pub(super) struct WordSetComparison<'a> {
    cfgs: &'a [Cfg; 2],
    sides: [WordSets; 2],
    /// Both sides share one store, in which equal sets are the same node.
    store: WordStore,
    /// The length that is being compared, and the sentences of that length that each side has given so far.
    length: Option<usize>,
    sentences: [WordSet; 2],
}

impl<'a> WordSetComparison<'a> {
    pub(super) fn new(cfgs: &'a [Cfg; 2], meter: &Meter) -> Self {
        let sides = cfgs.each_ref().map(WordSets::new);
        Self { cfgs, sides, store: WordStore::new(meter), length: None, sentences: [WordSet::NONE; 2] }
    }

    /// Goes on, and tells `reached` of each length below which the sides agree. `None` if they agree up to the
    /// meter's greatest length.
    pub(super) fn run(
        &mut self,
        meter: &Meter,
        mut reached: impl FnMut(usize),
    ) -> Result<Option<RuleComparison>> {
        self.store.resume(meter);
        for sets in &mut self.sides {
            sets.forget_unfinished_round();
        }
        while !self.has_differed()
            && let Some(length) = self.sides.iter().filter_map(WordSets::next_length).min()
        {
            if length > meter.max_length() {
                reached(meter.max_length() + 1);
                return Ok(None);
            }
            reached(length);
            meter.time()?;
            if self.length != Some(length) {
                self.length = Some(length);
                self.sentences = [WordSet::NONE; 2];
            }
            for (side, sets) in self.sides.iter_mut().enumerate() {
                if sets.next_length() == Some(length) {
                    self.sentences[side] = sets.sentences(&mut self.store)?;
                }
            }
        }
        if self.has_differed() {
            let [left, right] = self.sentences;
            return confirmed(self.cfgs, self.store.difference(left, right), meter).map(Some);
        }
        let proof = Proof::new("finite languages", "every sentence of both has been compared");
        Ok(Some(RuleComparison::Same(proof)))
    }

    /// Whether both sides have given their sentences of the current length, and those differ.
    fn has_differed(&self) -> bool {
        let is_complete = self.sides.iter().all(|sets| sets.next_length() != self.length);
        is_complete && self.sentences[0] != self.sentences[1]
    }
}

/// The difference that an exact method has found. Earley must see it too.
fn confirmed(cfgs: &[Cfg; 2], sentence: Vec<TermId>, meter: &Meter) -> Result<RuleComparison> {
    match difference_in(cfgs, sentence, false, meter)? {
        Some(difference) => Ok(RuleComparison::Differ(difference)),
        None => Err(Error::disagreement("the search has found a difference that Earley does not confirm")),
    }
}

/// The sentence as a difference, if exactly one side derives it.
pub(super) fn difference_in(
    cfgs: &[Cfg; 2],
    sentence: Vec<TermId>,
    randomized: bool,
    meter: &Meter,
) -> Result<Option<RuleDifference>> {
    // What has been found at the last moment is still worth checking.
    let meter = meter.afresh().start();
    let in_left = derives(&cfgs[0], &sentence, &meter)?;
    let in_right = derives(&cfgs[1], &sentence, &meter)?;
    Ok(if in_left == in_right { None } else { Some(RuleDifference { sentence, in_left, randomized }) })
}

fn derives(cfg: &Cfg, sentence: &[TermId], meter: &Meter) -> Result<bool> {
    let mut chart = Chart::<()>::new(earley_grammar(cfg, 0));
    for term in sentence {
        meter.check("the Earley chart", chart.bytes())?;
        if !chart.push(term.raw()) {
            return Ok(false);
        }
    }
    Ok(chart.finish().is_some())
}
