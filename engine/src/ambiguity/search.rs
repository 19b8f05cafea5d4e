//! Decides whether rules are ambiguous, by running three searches and the proofs side by side. The lexer plays
//! no part here. A *witness* is a sentence with two trees, and a rule is *useful* if some sentence's tree has
//! it.
//!
//! The question is undecidable, so any of them may run until the budget ends.
//!
//! | Method | Finds | Memory |
//! |---|---|---|
//! | the word sets, which hold every sentence of one length after another | a shortest witness | 5/8 |
//! | sampling, which parses random derivations | long witnesses, where the word sets grow too fast | 1/8 |
//! | pairs of derivations, which take turns with sampling | very long witnesses whose trees stay close | of the same 1/8 |
//! | the proofs, in a fixed order | that there is no witness | 2/8 |
//!
//! A witness and a proof cannot both exist, so the verdict does not depend on which thread is faster. When
//! sampling finds a witness, the word sets still get [`GRACE`] to find a shortest one, which is preferred.
//! Only if they need longer does speed decide which witness is given.
//!
//! For `E → E+E | a`, the word sets rule out the lengths 1 to 4 and then report `a+a+a`. If sampling has come
//! upon `a+a+a+a` before that, it is held back and then dropped.

use std::ops::ControlFlow;
use std::thread;
use std::time::{Duration, Instant};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::pairs::PairSearch;
use super::proof::{ProofMethod, prove};
use super::sampling::Sampling;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, TermId};
use crate::language::{Overlap, Proof, Race, Searched, WordSets, WordStore, or_unknown};

/// How long the search for a shortest witness goes on once some witness is known.
const GRACE: Duration = Duration::from_millis(900);
/// When many witnesses are wanted, sampling ends after this many.
const MAX_SAMPLES: usize = 2000;
/// Sampling has its thread to itself for this many rounds for each rule, in which it finds most of what it will.
const FIRST_SWEEPS: usize = 32;
/// After that, it takes turns of this many rounds with the pairs of derivations.
const ROUNDS_PER_TURN: usize = 64;
/// A turn of the pairs has this many steps, which take about as long.
const STEPS_PER_TURN: usize = 2048;
/// The memory of one entry of a hash set, with its share of the empty slots.
const BYTES_PER_ENTRY: usize = 64;

/// The eighths of the memory that each method gets. Where no proof runs, the word sets get that share too.
const WORD_SET_EIGHTHS: usize = 5;
const SAMPLING_EIGHTHS: usize = 1;
const PROOF_EIGHTHS: usize = 2;
/// The list of ambiguities may take one of this many parts of the word sets' memory, on top of that.
const LIST_PARTS: usize = 8;

#[derive(Debug)]
pub(crate) enum Decision {
    /// This sentence has two trees. `searched` gives the lengths that are known to be free of ambiguity.
    Ambiguous {
        sentence: Vec<TermId>,
        searched: Searched,
    },
    Unambiguous(Proof),
    Undecided(Searched),
}

/// What a method tells the thread that runs the race.
enum SearchNews {
    /// The word sets have seen every sentence that is shorter than this.
    Reached(usize),
    /// The word sets have found an ambiguous sentence.
    Listed(Vec<TermId>),
    /// Sampling, or a pair of derivations, has found an ambiguous sentence.
    Sampled(Vec<TermId>),
    Proved(Proof),
    /// The word sets have reached the budget's greatest length, or have seen all of a finite language.
    Ended {
        is_exhaustive: bool,
    },
}

/// How many ambiguous sentences the word sets report.
#[derive(Clone, Copy, PartialEq, Eq)]
enum HowMany {
    TheFirst,
    /// One for each pair of rules that compete.
    OnePerPlace,
}

/// Runs all methods until one has an answer, or the budget ends. All rules of `cfg` must be useful.
pub(crate) fn decide(cfg: &Cfg, meter: &Meter) -> Result<Decision> {
    // The first proof, LALR(1), settles most unambiguous grammars in less time than threads take to start.
    let (first_proof, other_proofs) = ProofMethod::ALL.split_at(1);
    if let Some(proof) = or_unknown(prove(cfg, first_proof, meter))? {
        return Ok(Decision::Unambiguous(proof));
    }
    thread::scope(|scope| {
        let mut race = Race::new(scope, meter);
        race.start(WORD_SET_EIGHTHS, |meter, send| list(cfg, HowMany::TheFirst, meter, send))?;
        let sampling = race.start(SAMPLING_EIGHTHS, |meter, send| {
            send(SearchNews::Sampled(find_long_witness(cfg, meter)?));
            Ok(())
        })?;
        let proving = race.start(PROOF_EIGHTHS, |meter, send| {
            if let Some(proof) = prove(cfg, other_proofs, meter)? {
                send(SearchNews::Proved(proof));
            }
            Ok(())
        })?;

        let mut searched = Searched::default();
        let mut sampled = None;
        let mut sampled_at: Option<Instant> = None;
        let mut has_seen_all = false;
        loop {
            let patience = sampled_at.map_or(Duration::MAX, |at| GRACE.saturating_sub(at.elapsed()));
            let Some(news) = race.next(patience)? else { break };
            match news {
                SearchNews::Reached(length) => searched.reach_below(length, false),
                SearchNews::Listed(sentence) => return Ok(Decision::Ambiguous { sentence, searched }),
                SearchNews::Proved(proof) => return Ok(Decision::Unambiguous(proof)),
                SearchNews::Sampled(sentence) => {
                    proving.cancel();
                    sampled = Some(sentence);
                    sampled_at = Some(Instant::now());
                }
                SearchNews::Ended { is_exhaustive } => {
                    // The proofs go on: one with a name tells more than "every sentence has been tried".
                    sampling.cancel();
                    has_seen_all = is_exhaustive;
                }
            }
        }
        meter.cancelled()?;
        // A caller who sets a greatest length asks only about sentences up to it.
        Ok(match sampled {
            Some(sentence) if sentence.len() <= meter.max_length() => {
                Decision::Ambiguous { sentence, searched }
            }
            _ if has_seen_all => {
                Decision::Unambiguous(Proof::new("finite language", "every sentence has been tried"))
            }
            _ => Decision::Undecided(searched),
        })
    })
}

/// Runs sampling and the pairs of derivations until one of them finds an ambiguous sentence, or the budget ends
/// with an error. They take turns by counting, so that a grammar always gives the same sentence.
fn find_long_witness(cfg: &Cfg, meter: &Meter) -> Result<Vec<TermId>> {
    let mut sampling = Sampling::new(cfg, meter);
    if let Some(sentence) = sampling.advance(FIRST_SWEEPS * cfg.rule_count())? {
        return Ok(sentence);
    }
    let mut pairs = PairSearch::new(cfg, meter);
    loop {
        if let Some(sentence) = pairs.advance(STEPS_PER_TURN)? {
            return Ok(sentence);
        }
        if let Some(sentence) = sampling.advance(ROUNDS_PER_TURN)? {
            return Ok(sentence);
        }
    }
}

/// Hands ambiguous sentences to `each` until it breaks or the budget ends: first those of the word sets, in
/// order of length, and then those of sampling. All rules of `cfg` must be useful.
pub(super) fn collect(
    cfg: &Cfg,
    meter: &Meter,
    mut each: impl FnMut(&[TermId]) -> Result<ControlFlow<()>>,
) -> Result<()> {
    if cfg.rule_count() == 0 {
        return Ok(());
    }
    let mut sampled = IndexSet::new();
    let flow = thread::scope(|scope| -> Result<ControlFlow<()>> {
        let mut race = Race::new(scope, meter);
        race.start(WORD_SET_EIGHTHS + PROOF_EIGHTHS, |meter, send| {
            list(cfg, HowMany::OnePerPlace, meter, send)
        })?;
        race.start(SAMPLING_EIGHTHS, |meter, send| {
            let mut sampling = Sampling::new(cfg, meter);
            for _ in 0..MAX_SAMPLES {
                if let Some(sentence) = sampling.advance(usize::MAX)? {
                    send(SearchNews::Sampled(sentence));
                }
            }
            Ok(())
        })?;
        while let Some(news) = race.next(Duration::MAX)? {
            match news {
                SearchNews::Listed(sentence) if each(&sentence)?.is_break() => {
                    return Ok(ControlFlow::Break(()));
                }
                SearchNews::Sampled(sentence) if sentence.len() <= meter.max_length() => {
                    sampled.insert(sentence);
                }
                SearchNews::Ended { .. } => break,
                _ => {}
            }
        }
        Ok(ControlFlow::Continue(()))
    })?;
    if flow.is_break() {
        return Ok(());
    }
    meter.cancelled()?;
    sampled.sort_by_key(Vec::len);
    for sentence in &sampled {
        if each(sentence)?.is_break() {
            break;
        }
    }
    Ok(())
}

/// Runs the word sets, one length after another, and sends what they find.
fn list(cfg: &Cfg, how_many: HowMany, meter: &Meter, send: &dyn Fn(SearchNews)) -> Result<()> {
    let mut sets = WordSets::new(cfg);
    let mut store = WordStore::new(meter);
    // A variable can have a place for each pair of its rules, and many places can share a sentence.
    let mut places = FxHashSet::default();
    let mut sent = FxHashSet::default();
    let mut sent_bytes = 0;
    let goes_on = how_many == HowMany::OnePerPlace;
    let mut on_overlap = |sets: &WordSets, store: &WordStore, overlap: Overlap| {
        if !places.insert(overlap.place) {
            return Ok(goes_on);
        }
        let sentence = sets.witness(store, &overlap, meter)?;
        if sent.insert(sentence.clone()) {
            // One copy stays here, and one waits in the channel.
            sent_bytes += 2 * (size_of_val(&*sentence) + BYTES_PER_ENTRY);
            send(SearchNews::Listed(sentence));
        }
        if goes_on {
            let bytes = sent_bytes + BYTES_PER_ENTRY * places.len();
            meter.check("the list of ambiguities", bytes.saturating_mul(LIST_PARTS))?;
        }
        Ok(goes_on)
    };
    while let Some(length) = sets.next_length() {
        send(SearchNews::Reached(length));
        if length > meter.max_length() {
            send(SearchNews::Ended { is_exhaustive: false });
            return Ok(());
        }
        meter.report(format_args!("trying every sentence of {length} terminals"));
        let was_stopped = sets.round(&mut store, Some(&mut on_overlap))?.is_none();
        if was_stopped {
            return Ok(());
        }
    }
    send(SearchNews::Ended { is_exhaustive: true });
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::{HowMany, SearchNews, list};
    use crate::{Budget, Grammar, Limit};

    #[test]
    fn millions_of_overlaps_keep_to_the_memory_and_share_their_sentence() {
        let rules: String = (0..2000).map(|index| format!("s -> v{index}\nv{index} -> 'a'\n")).collect();
        let grammar: Grammar = rules.parse().unwrap();
        let listed = Cell::new(0);
        let count = |news| {
            if let SearchNews::Listed(_) = news {
                listed.set(listed.get() + 1);
            }
        };
        let meter = Budget::new().max_memory(16 << 20).start();
        let error = list(grammar.cfg(), HowMany::OnePerPlace, &meter, &count).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Memory));
        assert_eq!(listed.get(), 1);
    }
}
