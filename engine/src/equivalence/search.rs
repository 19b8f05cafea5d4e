//! Compares the sentences of two sets of rules over the same terminals.
//!
//! The proofs come first. Then two searches go through the lengths:
//!
//! - The word sets are exact, but their memory can grow exponentially with the length.
//! - The fingerprints are randomized and take polynomial time, but they serve only while both grammars give
//!   each sentence the same number of trees.
//!
//! Both find the same sentence, but the result also says whether it rests on chance, and that must not depend
//! on which thread is faster. So the word sets run with a fixed allowance of memory, and their word counts
//! whenever they finish within it. Only if they do not is the fingerprints' result used. If that is not final
//! either, the word sets run again with all the memory.

use std::thread;
use std::time::Duration;

use gramlab_earley::Chart;

use super::fingerprint;
use super::regular::{RegularComparison, compare_regular};
use crate::analysis::trimmed;
use crate::base::{Error, Meter, Result};
use crate::grammar::{Cfg, TermId};
use crate::language::{Proof, Race, Searched, WordSet, WordSets, WordStore, are_alike, or_unknown};
use crate::parse::earley_grammar;

/// The memory of the word sets' first run. They fill it in a fraction of a second.
const ALLOWANCE: usize = 32 << 20;
/// Each of the two groups of proofs gets one of this many parts of the time.
const SHARES_FOR_PROOFS: usize = 8;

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

/// All rules of both sides must be useful. `other_proof` is tried after the proofs that need only the rules.
pub(super) fn compare_rules(
    cfgs: &[Cfg; 2],
    other_proof: impl Fn(&Meter) -> Result<Option<Proof>>,
    meter: &Meter,
) -> Result<RuleComparison> {
    if let Some(difference) = difference_in(cfgs, Vec::new(), false, meter)? {
        return Ok(RuleComparison::Differ(difference));
    }
    if let Some(answer) = or_unknown(prove(cfgs, &meter.slice(SHARES_FOR_PROOFS)))? {
        return Ok(answer);
    }
    if let Some(proof) = or_unknown(other_proof(&meter.slice(SHARES_FOR_PROOFS)))? {
        return Ok(RuleComparison::Same(proof));
    }

    let mut searched = Searched::default();
    // The empty sentence has been compared.
    searched.reach_below(1, false);
    let mut answer = race(cfgs, &mut searched, meter)?;
    if answer.is_none() && searched.first_open_length() <= meter.max_length() {
        let reached = |length| searched.reach_below(length, false);
        answer = or_unknown(compare_word_sets(cfgs, meter, reached))?;
    }
    meter.cancelled()?;
    Ok(answer.unwrap_or(RuleComparison::Undecided(searched)))
}

/// Tries to prove that two sets of rules over the same terminals have the same sentences. Useless rules are
/// allowed. It runs on one thread and does a bounded amount of work, so `None` says nothing about the languages.
#[allow(dead_code, reason = "the repairs of ambiguous grammars call it")]
pub(crate) fn prove_same_language(cfgs: &[Cfg; 2], meter: &Meter) -> Result<Option<Proof>> {
    let cfgs = cfgs.each_ref().map(trimmed);
    let answer = or_unknown(prove(&cfgs, &meter.at_most_memory(ALLOWANCE)))?;
    meter.time()?;
    Ok(match answer {
        Some(RuleComparison::Same(proof)) => Some(proof),
        _ => None,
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
fn race(cfgs: &[Cfg; 2], searched: &mut Searched, meter: &Meter) -> Result<Option<RuleComparison>> {
    thread::scope(|scope| {
        let mut race = Race::new(scope, meter);
        race.start(4, |meter, send| {
            let reached = |length| send(ComparisonNews::Reached { length, randomized: false });
            if let Some(answer) = compare_word_sets(cfgs, &meter.at_most_memory(ALLOWANCE), reached)? {
                send(ComparisonNews::Exact(answer));
            }
            Ok(())
        })?;
        race.start(4, |meter, send| {
            let reached = |length| send(ComparisonNews::Reached { length, randomized: true });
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

/// Compares the sets of sentences, one length after another, and tells `reached` of each length below which
/// they agree. `None` if they agree up to the meter's greatest length.
fn compare_word_sets(
    cfgs: &[Cfg; 2],
    meter: &Meter,
    mut reached: impl FnMut(usize),
) -> Result<Option<RuleComparison>> {
    let mut sides = cfgs.each_ref().map(WordSets::new);
    // Both sides share one store, in which equal sets are the same node.
    let mut store = WordStore::new(meter);
    while let Some(length) = sides.iter().filter_map(WordSets::next_length).min() {
        if length > meter.max_length() {
            reached(meter.max_length() + 1);
            return Ok(None);
        }
        reached(length);
        meter.time()?;
        let mut sentences = [WordSet::NONE; 2];
        for (side, sets) in sides.iter_mut().enumerate() {
            if sets.next_length() == Some(length) {
                sentences[side] = sets.sentences(&mut store)?;
            }
        }
        let [left, right] = sentences;
        if left != right {
            return confirmed(cfgs, store.difference(left, right), meter).map(Some);
        }
    }
    let proof = Proof::new("finite languages", "every sentence of both has been compared");
    Ok(Some(RuleComparison::Same(proof)))
}

/// The difference that an exact method has found. Earley must see it too.
fn confirmed(cfgs: &[Cfg; 2], sentence: Vec<TermId>, meter: &Meter) -> Result<RuleComparison> {
    match difference_in(cfgs, sentence, false, meter)? {
        Some(difference) => Ok(RuleComparison::Differ(difference)),
        None => Err(Error::disagreement("the search has found a difference that Earley does not confirm")),
    }
}

/// The sentence as a difference, if exactly one side derives it.
fn difference_in(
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
