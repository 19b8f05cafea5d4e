//! Unambiguity by counting: weights for the terminals tell apart what regular supersets cannot.
//!
//! # What it computes
//!
//! The test on [supersets](super::supersets) fails where two rules of a variable seem to share a sentence,
//! or where a symbol of a rule seems able to end in two places. This module rules out such a suspicion by
//! giving each terminal a whole number as its *weight*. The weight of a sentence is the sum over its
//! terminals, and [`WeightBounds`] say what the sentences of a symbol, and their prefixes, can weigh.
//!
//! Two rules share no sentence if, under some weights,
//!
//! - their sentences never weigh the same, by their ranges or by their remainders, or
//! - each sentence of one has a prefix that is lighter than all prefixes of the other.
//!
//! A symbol `X` before the rest `R` of its rule can end in two places only if `X` derives both `x` and `xa`,
//! and `R` both `ay` and `y`, with `a` not empty. That cannot be if, under some weights,
//!
//! - each sentence of `X` is lighter than every proper prefix of one, as `x` would be both, or
//! - each prefix of `R` weighs more than two sentences of `X`, or two of `R`, can differ by, as `a` would be
//!   both such a prefix and such a difference.
//!
//! All of this holds from right to left too. Any weights are sound, so they are simply tried in turn: those
//! that balance two terminals of a rule, and all small ones.
//!
//! # Example
//!
//! In `S → xSy | T` with `T → xTyy | ε`, the supersets of `xSy` and of `T` share `xyy`. Let `x` weigh 2 and
//! `y` weigh −1. Every sentence of `T` weighs 0, and every sentence of `xSy` at least 1.
//!
//! # Cost
//!
//! At most [`MAX_WEIGHTS`] weights are tried, with either sign and in either direction. Each takes a few
//! passes over the grammar.

use indexmap::IndexSet;
use num_integer::gcd;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bounds::{Scale, WeightBounds};
use crate::analysis::lr::Item;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Symbol, TermId};

/// Grammars that count are small, and on a larger one the weights would only delay the other proofs.
pub(super) const MAX_SIZE: usize = 1000;

/// The most weights that are tried.
const MAX_WEIGHTS: usize = 400;

/// For so many terminals, all weights up to this size are tried. That keeps them below [`MAX_WEIGHTS`].
const SMALL_WEIGHTS: [i64; 7] = [0, 1, 7, 3, 2, 1, 1];

/// A weight for each terminal.
type Weights = Vec<i64>;

/// Answers whether weights rule out an ambiguity, and remembers what it has worked out.
pub(super) struct Weigher<'a> {
    cfg: &'a Cfg,
    /// The weights that have no scales yet, the next one last.
    untried: Vec<Weights>,
    scales: Vec<Scale>,
    answers: FxHashMap<[Item; 2], bool>,
}

impl<'a> Weigher<'a> {
    /// All rules of `cfg` must be useful.
    pub(super) fn new(cfg: &'a Cfg) -> Self {
        let mut untried = likely_weights(cfg);
        untried.reverse();
        Self { cfg, untried, scales: Vec::new(), answers: FxHashMap::default() }
    }

    /// Whether no two derivations of one sentence can first differ in that one gives a terminal to the
    /// symbol after the dot of `a`, and the other to that of `b`.
    pub(super) fn rules_out(&mut self, a: Item, b: Item, meter: &Meter) -> Result<bool> {
        let items = [a.min(b), a.max(b)];
        // Between two rules, the positions do not matter.
        let question = if a.rule == b.rule { items } else { items.map(|item| Item { position: 0, ..item }) };
        if let Some(&answer) = self.answers.get(&question) {
            return Ok(answer);
        }
        let answer = self.find_scale(question, meter)?;
        self.answers.insert(question, answer);
        Ok(answer)
    }

    fn find_scale(&mut self, [first, second]: [Item; 2], meter: &Meter) -> Result<bool> {
        let cfg = self.cfg;
        let rhs = &cfg[first.rule].rhs;
        let settles = |scale: &Scale| {
            if first.rule != second.rule {
                return are_disjoint(&scale.of_all(rhs), &scale.of_all(&cfg[second.rule].rhs));
            }
            let (symbol, rest) = rhs[first.position as usize..].split_at(1);
            let symbol = scale.of_all(symbol);
            let rest = scale.of_all(rest);
            if scale.is_mirrored() { have_one_split(&rest, &symbol) } else { have_one_split(&symbol, &rest) }
        };

        let mut tried = 0;
        loop {
            if self.scales[tried..].iter().any(settles) {
                return Ok(true);
            }
            tried = self.scales.len();
            let Some(weights) = self.untried.pop() else { return Ok(false) };
            meter.time()?;
            let negated: Weights = weights.iter().map(|weight| -weight).collect();
            for is_mirrored in [false, true] {
                self.scales.push(Scale::new(cfg, &weights, is_mirrored));
                self.scales.push(Scale::new(cfg, &negated, is_mirrored));
            }
        }
    }
}

/// Whether no sentence other than ε lies within both bounds.
fn are_disjoint(a: &WeightBounds, b: &WeightBounds) -> bool {
    let is_lighter = |a: &WeightBounds, b: &WeightBounds| a.greatest < b.least || a.dip < b.least_prefix;
    is_lighter(a, b) || is_lighter(b, a) || a.remainder.excludes(b.remainder)
}

/// Whether a sentence of `front` followed by one of `back` can be split in only that way.
fn have_one_split(front: &WeightBounds, back: &WeightBounds) -> bool {
    front.greatest < front.least_proper_prefix || front.spread().min(back.spread()) < back.least_prefix
}

/// The weights to try, the likelier first. Of two that differ only in sign, there is one.
pub(crate) fn likely_weights(cfg: &Cfg) -> Vec<Weights> {
    let mut all = IndexSet::<Weights, FxBuildHasher>::default();
    let mut used = IndexSet::<TermId, FxBuildHasher>::default();
    // Under these weights, a sentence weighs its length.
    all.insert(vec![1; cfg.term_count()]);

    for (_, rule) in cfg.rules() {
        let mut terms: Vec<TermId> = rule.rhs.iter().copied().filter_map(Symbol::term).collect();
        terms.sort_unstable();
        let runs: Vec<&[TermId]> = terms.chunk_by(|a, b| a == b).collect();
        used.extend(runs.iter().map(|run| run[0]));
        for (index, one) in runs.iter().enumerate() {
            for other in &runs[..index] {
                if all.len() < MAX_WEIGHTS {
                    all.insert(balancing(cfg, other, one));
                }
            }
        }
    }

    let largest = SMALL_WEIGHTS.get(used.len()).copied().unwrap_or(0);
    for bound in 1..=largest {
        let choices = 2 * bound + 1;
        // Each number spells one weight for each terminal, as its digits. The lower half mirrors the upper.
        let count = choices.pow(used.len() as u32);
        for mut digits in count / 2 + 1..count {
            let mut weights = vec![0; cfg.term_count()];
            for term in used.iter().rev() {
                weights[term.index()] = digits % choices - bound;
                digits /= choices;
            }
            if weights.iter().copied().fold(0, gcd) == 1 {
                all.insert(weights);
            }
        }
    }
    all.into_iter().take(MAX_WEIGHTS).collect()
}

/// The weights under which two runs, each of one terminal, cancel out.
fn balancing(cfg: &Cfg, one: &[TermId], other: &[TermId]) -> Weights {
    let divisor = gcd(one.len(), other.len());
    let mut weights = vec![0; cfg.term_count()];
    weights[one[0].index()] = (other.len() / divisor) as i64;
    weights[other[0].index()] = -((one.len() / divisor) as i64);
    weights
}
