//! Quick looks at some rules: their short sentences, the rules that compete for those, and a proof that none do.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::effort::within_limits;
use crate::ambiguity::ProofMethod;
use crate::analysis::{nullable, unit_cycles};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId};
use crate::language::{Overlap, Proof, WordSet, WordSets, WordStore};

/// The memory that the word sets of one survey or one search may take.
pub(super) const WORD_MEMORY: usize = 128 << 20;

/// A proof method gets this much memory, which bounds its work, and so much more for each symbol of the rules.
const PROOF_MEMORY: usize = 2 << 20;
const PROOF_MEMORY_PER_SYMBOL: usize = 256;

/// A survey of ambiguous rules tries at least this many lengths, and this many beyond the first witness.
const MIN_LENGTHS: usize = 11;
const LENGTHS_AFTER_WITNESS: usize = 4;
/// A survey tries at most this many lengths.
const MAX_LENGTHS: usize = 100;
/// Until it has found a witness, a survey may take this many times its steps.
const PATIENCE: u32 = 5;

/// Pairs of rules at which two trees of a sentence part. A rule that splits it in two ways is its own rival.
pub(super) type RivalRules = BTreeSet<[RuleId; 2]>;

/// A sentence with two trees, and the rules at which those part.
#[derive(Clone, Debug)]
pub(super) struct Clash {
    pub(super) sentence: Vec<TermId>,
    pub(super) rules: [RuleId; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SurveyEnd {
    AtFirstClash,
    BeyondFirstClash,
}

/// What the short sentences of some rules show.
#[derive(Debug, Default)]
pub(super) struct Survey {
    /// The length of the longest sentences that were tried.
    pub(super) horizon: usize,
    pub(super) rivals: RivalRules,
    /// A shortest witness.
    pub(super) clash: Option<Clash>,
}

impl Survey {
    /// Goes a few lengths beyond the first witness, if `steps` allow that. It takes more steps to find the first.
    /// All rules of `cfg` must be useful.
    pub(super) fn new(cfg: &Cfg, steps: u32, meter: &Meter) -> Result<Self> {
        Self::until(SurveyEnd::BeyondFirstClash, cfg, steps, meter)
    }

    /// A shortest witness, if about so many steps find one. All rules of `cfg` must be useful.
    pub(super) fn first_clash(cfg: &Cfg, steps: u32, meter: &Meter) -> Result<Option<Clash>> {
        Ok(Self::until(SurveyEnd::AtFirstClash, cfg, steps, meter)?.clash)
    }

    /// If the word sets run out of memory, the survey has what was found until then.
    fn until(end: SurveyEnd, cfg: &Cfg, steps: u32, meter: &Meter) -> Result<Self> {
        let mut survey = Self::default();
        let attempt = survey.run(end, cfg, steps, &meter.at_most_memory(WORD_MEMORY));
        within_limits(attempt, meter)?;
        Ok(survey)
    }

    fn run(&mut self, end: SurveyEnd, cfg: &Cfg, steps: u32, meter: &Meter) -> Result<()> {
        let stops_at_first = end == SurveyEnd::AtFirstClash;
        let mut sets = WordSets::new(cfg);
        let mut store = WordStore::new(meter);
        let shortest = sets.next_length().unwrap_or_default();
        let mut last = shortest.saturating_add(MAX_LENGTHS);
        let mut max_steps = if stops_at_first { steps } else { steps * PATIENCE };
        while let Some(length) = sets.next_length()
            && length <= last
            && store.steps() < max_steps
        {
            self.horizon = length;
            let mut on_overlap = |sets: &WordSets, store: &WordStore, overlap: Overlap| {
                let rules = sets.rules_at(&overlap);
                self.rivals.insert(rules);
                if self.clash.is_none() {
                    self.clash = Some(Clash { sentence: sets.witness(store, &overlap, meter)?, rules });
                    last = (shortest + MIN_LENGTHS).max(length + LENGTHS_AFTER_WITNESS);
                    max_steps = steps;
                }
                Ok(!stops_at_first)
            };
            if sets.round(&mut store, Some(&mut on_overlap))?.is_none() {
                return Ok(());
            }
        }
        add_cycles(cfg, &mut self.rivals);
        Ok(())
    }
}

/// Adds the rules by which a variable derives itself alone. The word sets merge those away.
fn add_cycles(cfg: &Cfg, rivals: &mut RivalRules) {
    let nullable = nullable(cfg);
    let cycles = unit_cycles(cfg, &nullable);
    for (id, rule) in cfg.rules().filter(|(_, rule)| cycles.is_cyclic(rule.lhs.index())) {
        let mut solid = rule.rhs.iter().filter(|&&symbol| !nullable.has(symbol));
        let is_on_cycle = match (solid.next(), solid.next()) {
            (None, _) => rule.vars().any(|var| cycles.joins(var, rule.lhs)),
            (Some(&Symbol::Var(var)), None) => cycles.joins(var, rule.lhs),
            _ => false,
        };
        if is_on_cycle {
            rivals.insert([id, id]);
        }
    }
}

/// The short sentences of some rules, with which those of edited rules are compared.
pub(super) struct ShortSentences {
    store: WordStore,
    horizon: usize,
    /// The sets of the lengths that have any sentences, in order.
    sets: Vec<WordSet>,
}

impl ShortSentences {
    pub(super) fn new(cfg: &Cfg, horizon: usize, meter: &Meter) -> Result<Self> {
        let mut store = WordStore::new(meter);
        let mut rounds = WordSets::new(cfg);
        let mut sets = Vec::new();
        while rounds.next_length().is_some_and(|length| length <= horizon) {
            sets.push(rounds.sentences(&mut store)?);
        }
        sets.retain(|&set| set != WordSet::NONE);
        Ok(Self { store, horizon, sets })
    }

    pub(super) fn steps(&self) -> u32 {
        self.store.steps()
    }

    /// The rivals in `cfg`, or `None` if it has other short sentences. All its rules must be useful.
    pub(super) fn rivals_in(&mut self, cfg: &Cfg) -> Result<Option<RivalRules>> {
        let mut rounds = WordSets::new(cfg);
        let mut expected = self.sets.iter();
        let mut rivals = RivalRules::new();
        let mut on_overlap = |sets: &WordSets, _: &WordStore, overlap: Overlap| {
            rivals.insert(sets.rules_at(&overlap));
            Ok(true)
        };
        while rounds.next_length().is_some_and(|length| length <= self.horizon) {
            let set = rounds.round(&mut self.store, Some(&mut on_overlap))?.unwrap_or(WordSet::NONE);
            if set != WordSet::NONE && expected.next() != Some(&set) {
                return Ok(None);
            }
        }
        if expected.next().is_some() {
            return Ok(None);
        }
        add_cycles(cfg, &mut rivals);
        Ok(Some(rivals))
    }
}

/// A proof that `cfg` is unambiguous, if a bounded amount of work finds one. All its rules must be useful.
pub(super) fn quick_proof(cfg: &Cfg, meter: &Meter) -> Result<Option<Proof>> {
    let bounded = meter.at_most_memory(PROOF_MEMORY + PROOF_MEMORY_PER_SYMBOL * cfg.size());
    for method in ProofMethod::ALL {
        if within_limits(method.proves(cfg, &bounded), meter)? == Some(true) {
            return Ok(Some(method.proof()));
        }
    }
    Ok(None)
}

/// Whether `cfg` is LALR(1), as far as the meter's memory lets that be known. All its rules must be useful.
pub(super) fn is_lalr(cfg: &Cfg, meter: &Meter) -> Result<bool> {
    Ok(within_limits(ProofMethod::Lalr.proves(cfg, meter), meter)? == Some(true))
}

/// `cfg` with one word of each class. A *word* is a terminal that stands only alone in its rules, and the words
/// of a class have the same left sides.
///
/// A word can take the place of another of its class in any tree. So the result is ambiguous exactly if `cfg`
/// is, and a lexicon of thousands of words costs the proofs nothing.
pub(super) fn with_one_word_of_each_class(cfg: &Cfg) -> Cfg {
    let mut left_sides = vec![Vec::new(); cfg.term_count()];
    let mut is_word = vec![true; cfg.term_count()];
    for (_, rule) in cfg.rules() {
        for term in rule.rhs.iter().filter_map(|symbol| symbol.term()) {
            is_word[term.index()] &= rule.rhs.len() == 1;
            left_sides[term.index()].push(rule.lhs);
        }
    }
    let mut classes = IndexSet::<_, FxBuildHasher>::default();
    let mut dropped = FxHashSet::default();
    for term in cfg.terms().filter(|term| is_word[term.index()]) {
        if !classes.insert(&left_sides[term.index()]) {
            dropped.insert(Symbol::Term(term));
        }
    }
    let mut rules = cfg.to_rules();
    rules.retain(|rule| !rule.rhs.iter().any(|symbol| dropped.contains(symbol)));
    cfg.with_rules(rules)
}
