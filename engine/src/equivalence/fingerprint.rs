//! A fingerprint of all sentences of one length, with their numbers of trees.
//!
//! Give each pair of position and terminal a weight, and sum over all trees the product of their leaves'
//! weights. That is a polynomial of degree `n` in the weights, with one term for each sentence, whose
//! coefficient is its number of trees. For `S → aS | b | AA; A → a | b` and the length 2 it is
//!
//! ```text
//! a₁a₂ + 2·a₁b₂ + b₁a₂ + b₁b₂          (`ab` has two trees)
//! ```
//!
//! The inside algorithm, which is CYK with sums and products, evaluates it in O(|G|·n³) although it can have
//! exponentially many terms. The weights are random numbers modulo a random prime `p` of 61 bits.
//!
//! A sentence could have infinitely many trees, so not all are counted. Trees that differ only in how a
//! variable derives ε count as one, and no tree goes round a cycle such as `A ⇒ B ⇒ A`. Every sentence still
//! keeps at least one tree.
//!
//! # The chance of error
//!
//! Take two different polynomials, and fix one coefficient of their difference that is not zero. They can get
//! the same fingerprint only in two ways.
//!
//! 1. `p` divides that coefficient. A number of `B` bits has at most `B / 60` such prime factors, among more
//!    than 2⁵⁴ primes. [`longest_safe_length`] keeps `B` below 2¹⁸, so this chance is below 2⁻⁴¹.
//! 2. The weights are a root of their difference. That chance is at most `n / p` (Schwartz and Zippel), which
//!    is below 2⁻⁴⁹ since `n` is at most 2,000.
//!
//! Together that is below 2⁻⁴⁰. It holds for every grammar, even one that was made to fool this method,
//! because the prime and the weights are drawn afresh for each comparison. Barring such an error, every run
//! reports the same sentence.

use std::hash::{BuildHasher, RandomState};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::analysis::{Derivable, nullable};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, TermId, VarId};
use crate::language::{BinaryGrammar, RightSide};

/// The primes lie in this range.
const PRIMES: std::ops::Range<u64> = 1 << 60..1 << 61;
/// This many products of two numbers below 2⁶¹, and a remainder, fit in 128 bits.
const PRODUCTS_PER_SUM: usize = 63;
/// No length beyond this is compared.
const MAX_LENGTH: usize = 2000;
/// No length is compared at which a number of trees could have more bits than this.
const MAX_COUNT_BITS: f64 = (1 << 18) as f64;

/// For each position, the weight of each terminal there.
type Weights = Vec<Vec<u64>>;

/// Compares the lengths from 1 up, and tells `reached` of each length below which all agree. Returns the
/// first sentence with different numbers of trees, which may still be in both languages.
pub(super) fn compare(
    cfgs: &[Cfg; 2],
    meter: &Meter,
    reached: impl Fn(usize),
) -> Result<Option<Vec<TermId>>> {
    // The standard library seeds its hash maps from the operating system.
    let mut rng = ChaCha8Rng::seed_from_u64(RandomState::new().hash_one(0));
    let prime = random_prime(&mut rng);
    let grammars = cfgs.each_ref().map(BinaryGrammar::new);

    let mut last_length = meter.max_length().min(MAX_LENGTH);
    for grammar in &grammars {
        last_length = last_length.min(longest_safe_length(grammar));
    }
    if let [Some(left), Some(right)] = grammars.each_ref().map(BinaryGrammar::longest) {
        last_length = last_length.min(left.max(right));
    }

    let [mut left, mut right] = grammars.each_ref().map(|grammar| Inside::new(grammar, prime));
    let mut weights = Weights::new();
    for length in 1..=last_length {
        let next: Vec<u64> = cfgs[0].terms().map(|_| rng.random_range(1..prime)).collect();
        let agree = left.push(&next, meter)? == right.push(&next, meter)?;
        weights.push(next);
        if !agree {
            drop([left, right]);
            return locate(&grammars, weights, prime, meter).map(Some);
        }
        reached(length + 1);
    }
    Ok(None)
}

/// Each prime of the range is equally likely.
fn random_prime(rng: &mut ChaCha8Rng) -> u64 {
    loop {
        let candidate = rng.random_range(PRIMES);
        if primal_check::miller_rabin(candidate) {
            return candidate;
        }
    }
}

/// The greatest length at which no sentence can have more than [`MAX_COUNT_BITS`] bits' worth of trees.
///
/// A tree of `n` leaves has `2n − 1` different spans, in one of fewer than `4ⁿ` shapes. For each span it
/// chooses a chain of rules that keep the whole span, which are unit rules and pairs with one empty side, and
/// then one rule that ends the chain.
fn longest_safe_length(grammar: &BinaryGrammar) -> usize {
    let nullable = nullable(&grammar.cfg);
    // For each variable, the logarithm of the number of such choices. The variables are sorted so that a
    // chain leads only to lower numbers.
    let mut bits = vec![0.0_f64; grammar.cfg.var_count()];
    for var in grammar.cfg.vars() {
        let mut choices = Vec::new();
        for right_side in grammar.right_sides(var) {
            choices.push(0.0);
            match right_side {
                RightSide::Unit(only) => choices.push(bits[only.index()]),
                RightSide::Pair(left, right) => {
                    for (whole, empty) in [(left, right), (right, left)] {
                        if nullable.contains(empty) {
                            choices.push(bits[whole.index()]);
                        }
                    }
                }
                RightSide::Empty | RightSide::Term(_) => {}
            }
        }
        // A sum is at most its largest part times the number of parts.
        let largest = choices.iter().copied().fold(0.0, f64::max);
        bits[var.index()] = largest + (choices.len().max(1) as f64).log2();
    }
    let bits_per_span = bits.into_iter().fold(0.0, f64::max);
    (MAX_COUNT_BITS / (2.0 * bits_per_span + 2.0)) as usize
}

/// Finds the first sentence whose numbers of trees differ, given weights under which the fingerprints do.
///
/// Setting a weight to zero takes away the sentences that have that terminal there. So at one position after
/// another, the terminals are halved for as long as the fingerprints of what is left still differ.
fn locate(
    grammars: &[BinaryGrammar; 2],
    mut weights: Weights,
    prime: u64,
    meter: &Meter,
) -> Result<Vec<TermId>> {
    let fingerprint = |grammar, weights: &Weights| -> Result<u64> {
        let mut inside = Inside::new(grammar, prime);
        let mut value = 0;
        for at_position in weights {
            value = inside.push(at_position, meter)?;
        }
        Ok(value)
    };
    let mut sentence = Vec::new();
    for position in 0..weights.len() {
        let mut candidates = 0..weights[position].len();
        while candidates.len() > 1 {
            let middle = candidates.start + candidates.len() / 2;
            let both_halves = weights[position].clone();
            weights[position][middle..].fill(0);
            if fingerprint(&grammars[0], &weights)? == fingerprint(&grammars[1], &weights)? {
                // The lower half agrees, so the difference lies in the upper one.
                weights[position] = both_halves;
                weights[position][..middle].fill(0);
                candidates.start = middle;
            } else {
                candidates.end = middle;
            }
        }
        sentence.push(TermId::new(candidates.start));
    }
    Ok(sentence)
}

/// The inside algorithm, one end position at a time. The *value* of a variable on a span is the fingerprint
/// of its trees there.
struct Inside<'a> {
    grammar: &'a BinaryGrammar,
    prime: u64,
    nullable: Derivable,
    /// `rows[var][start]` has the values of the spans from `start`, by length, up to the last that is not zero.
    rows: Vec<Vec<Vec<u64>>>,
    /// `column[var][start]` is the value of the span from `start` to `end`.
    column: Vec<Vec<u64>>,
    end: usize,
    bytes: usize,
}

impl<'a> Inside<'a> {
    fn new(grammar: &'a BinaryGrammar, prime: u64) -> Self {
        let vars = grammar.cfg.var_count();
        Self {
            grammar,
            prime,
            nullable: nullable(&grammar.cfg),
            rows: vec![Vec::new(); vars],
            column: vec![Vec::new(); vars],
            end: 0,
            bytes: 0,
        }
    }

    /// Takes the weights of the terminals at the next position, and gives the fingerprint of that length.
    fn push(&mut self, weights: &[u64], meter: &Meter) -> Result<u64> {
        self.end += 1;
        for (rows, column) in self.rows.iter_mut().zip(&mut self.column) {
            rows.push(Vec::new());
            *column = vec![0; self.end];
        }
        self.bytes += self.rows.len() * (size_of::<Vec<u64>>() + size_of::<u64>());

        // Shorter spans come first, and on one span the variables that others depend on.
        for start in (0..self.end).rev() {
            // There is one of these for each grammar, and a vector may have room for half as much again.
            meter.check("the fingerprints", 3 * self.bytes)?;
            for var in self.grammar.cfg.vars() {
                let mut value = 0;
                for right_side in self.grammar.right_sides(var) {
                    value = self.add(value, self.value(right_side, start, weights));
                }
                if value != 0 {
                    self.record(var, start, value);
                }
            }
        }
        Ok(self.column[self.grammar.cfg.start().index()][0])
    }

    fn record(&mut self, var: VarId, start: usize, value: u64) {
        let length = self.end - start;
        let row = &mut self.rows[var.index()][start];
        self.bytes += size_of::<u64>() * (length - row.len());
        row.resize(length - 1, 0);
        row.push(value);
        self.column[var.index()][start] = value;
    }

    /// What one rule adds to the value of the span from `start` to the end.
    fn value(&self, right_side: RightSide, start: usize, weights: &[u64]) -> u64 {
        let whole = |var: VarId| self.column[var.index()][start];
        match right_side {
            RightSide::Term(term) if start + 1 == self.end => weights[term.index()],
            RightSide::Term(_) | RightSide::Empty => 0,
            RightSide::Unit(only) => whole(only),
            RightSide::Pair(left, right) => {
                // Each split of the span in two, and then the two ways to leave one part empty.
                let mut sum =
                    self.dot(&self.rows[left.index()][start], &self.column[right.index()][start + 1..]);
                if self.nullable.contains(right) {
                    sum = self.add(sum, whole(left));
                }
                if self.nullable.contains(left) {
                    sum = self.add(sum, whole(right));
                }
                sum
            }
        }
    }

    fn add(&self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        if sum >= self.prime { sum - self.prime } else { sum }
    }

    /// The sum of the products of `a` and `b`, place by place. Division is slow, so it is done once a chunk.
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let mut remainder = 0;
        for (a, b) in a.chunks(PRODUCTS_PER_SUM).zip(b.chunks(PRODUCTS_PER_SUM)) {
            let mut sum = u128::from(remainder);
            for (&a, &b) in a.iter().zip(b) {
                sum += u128::from(a) * u128::from(b);
            }
            remainder = if sum == 0 { 0 } else { (sum % u128::from(self.prime)) as u64 };
        }
        remainder
    }
}
