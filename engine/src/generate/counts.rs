//! The number of trees of each variable and length, in floating point.
//!
//! A rule `A → B C` has `Σ count(B, i) · count(C, n − i)` trees of `n` terminals. Such counts soon pass the
//! range of an `f64`, and their digits would make each product slow. So a count is a [`Magnitude`]: 53 bits,
//! and an exponent of its own. No count is ever rounded to zero, so the table knows exactly which lengths occur.
//!
//! Rounding does not pile up from length to length. A choice is taken with the chance `part / total`, where
//! `total` is the sum of the parts as they are stored. In the product of those chances over a tree, each total
//! cancels against the factor that it is of the part above. What remains is the error of each single sum, which
//! is at most 2⁻⁵³ for each of its terms.

use std::ops::Range;

use crate::base::{Meter, Result};
use crate::grammar::VarId;
use crate::language::{BinaryGrammar, RightSide};

/// The layout of an `f64`: the bits of its fraction, and what is added to the exponent above them.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const EXPONENT_BIAS: i32 = f64::MAX_EXP - 1;
/// No count may have a larger exponent, so that sums and differences of exponents cannot overflow.
const MAX_EXPONENT: i32 = i32::MAX / 16;
/// The exponent of zero. A product with it has a lower exponent than any product without.
const ZERO_EXPONENT: i32 = -4 * MAX_EXPONENT;

/// The number `mantissa · 2^exponent`.
#[derive(Clone, Copy, Debug)]
struct Magnitude {
    mantissa: f64,
    exponent: i32,
}

impl Magnitude {
    const ZERO: Self = Self { mantissa: 0.0, exponent: ZERO_EXPONENT };
    const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        Self { mantissa: self.in_units(exponent) + other.in_units(exponent), exponent }
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }

    /// This number divided by `2^exponent`, which must not be far below it. What is too small gives zero.
    #[inline]
    fn in_units(self, exponent: i32) -> f64 {
        let biased = (self.exponent - exponent + EXPONENT_BIAS).max(0);
        self.mantissa * f64::from_bits((biased as u64) << FRACTION_BITS)
    }

    /// The same number with a mantissa in `1..2`. It must not be zero.
    fn normalized(self) -> Self {
        let own_exponent = (self.mantissa.to_bits() >> FRACTION_BITS) as i32 - EXPONENT_BIAS;
        let exponent = self.exponent + own_exponent;
        Self { mantissa: self.in_units(exponent), exponent }
    }
}

/// The counts of one variable, from its shortest length to its longest so far.
#[derive(Clone, Debug, Default)]
struct CountsByLength {
    shortest: usize,
    counts: Vec<Magnitude>,
}

impl CountsByLength {
    fn lengths(&self) -> Range<usize> {
        self.shortest..self.shortest + self.counts.len()
    }

    fn get(&self, length: usize) -> Magnitude {
        if self.lengths().contains(&length) { self.counts[length - self.shortest] } else { Magnitude::ZERO }
    }

    fn slice(&self, lengths: Range<usize>) -> &[Magnitude] {
        &self.counts[lengths.start - self.shortest..lengths.end - self.shortest]
    }

    /// Records the count of a length beyond all others, and returns how many entries that has added.
    fn push(&mut self, length: usize, count: Magnitude) -> usize {
        let old_entries = self.counts.len();
        if old_entries == 0 {
            self.shortest = length;
        }
        self.counts.resize(length - self.shortest, Magnitude::ZERO);
        self.counts.push(count);
        self.counts.len() - old_entries
    }
}

#[derive(Debug)]
pub(super) struct TreeCounts {
    pub(super) grammar: BinaryGrammar,
    by_variable: Vec<CountsByLength>,
}

/// One way to begin a tree of some variable and length.
#[derive(Clone, Copy, Debug)]
pub(super) struct RuleAndSplit {
    pub(super) right_side: RightSide,
    /// The number of terminals that the rule's first symbol gets.
    pub(super) first_length: usize,
}

impl TreeCounts {
    pub(super) fn new(grammar: BinaryGrammar, max_length: usize, meter: &Meter) -> Result<Self> {
        let by_variable = vec![CountsByLength::default(); grammar.cfg.var_count()];
        let mut table = Self { grammar, by_variable };
        let max_exponent = meter.max_bits().min(MAX_EXPONENT as u64) as i32;
        let mut entries = 0;
        for length in 0..=max_length {
            meter.report(format_args!("counting the trees of {length} terminals"));
            // At one length a variable depends only on earlier ones, and on itself through a cycle.
            for var in table.grammar.cfg.vars() {
                let mut trees = Magnitude::ZERO;
                for right_side in table.grammar.right_sides(var) {
                    trees = trees.plus(table.trees_of_rule(var, right_side, length));
                }
                if trees.is_zero() {
                    continue;
                }
                let trees = trees.normalized();
                if trees.exponent >= max_exponent {
                    return Err(meter.too_many_digits());
                }
                entries += table.by_variable[var.index()].push(length, trees);
            }
            meter.check("the table of counts", entries * size_of::<Magnitude>())?;
        }
        Ok(table)
    }

    /// The greatest length in the table at which `var` has a tree.
    pub(super) fn longest(&self, var: VarId) -> Option<usize> {
        self.of(var).lengths().next_back()
    }

    /// Lays the trees of `var` and `length` out between 0 and 1, and returns how the one at `point` begins.
    pub(super) fn choose(&self, var: VarId, length: usize, point: f64) -> RuleAndSplit {
        let total = self.of(var).get(length);
        let mut left_over = point * total.mantissa;
        // If rounding leaves a little over at the end, the last choice that has trees takes it.
        let mut chosen = None;
        for right_side in self.grammar.right_sides(var) {
            for first_length in self.first_lengths(var, right_side, length) {
                let trees = self.trees_of_split(right_side, first_length, length);
                if trees.is_zero() {
                    continue;
                }
                let choice = RuleAndSplit { right_side, first_length };
                left_over -= trees.in_units(total.exponent);
                if left_over < 0.0 {
                    return choice;
                }
                chosen = Some(choice);
            }
        }
        chosen.expect("a goal has trees")
    }

    fn of(&self, var: VarId) -> &CountsByLength {
        &self.by_variable[var.index()]
    }

    /// The lengths that the first symbol of a rule of `var` may get, without those that only lead back to `var`.
    fn first_lengths(&self, var: VarId, right_side: RightSide, length: usize) -> Range<usize> {
        match right_side {
            RightSide::Empty if length == 0 => 0..1,
            RightSide::Term(_) if length == 1 => 1..2,
            RightSide::Unit(only) if only != var => length..length + 1,
            RightSide::Pair(left, right) => {
                let firsts = self.of(left).lengths();
                let seconds = self.of(right).lengths();
                let beyond = length + 1;
                let start = firsts.start.max(beyond.saturating_sub(seconds.end));
                let end = firsts.end.min(beyond.saturating_sub(seconds.start));
                let start = if right == var { start.max(1) } else { start };
                let end = if left == var { end.min(length) } else { end };
                start..end
            }
            _ => 0..0,
        }
    }

    fn trees_of_split(&self, right_side: RightSide, first_length: usize, length: usize) -> Magnitude {
        match right_side {
            RightSide::Empty | RightSide::Term(_) => Magnitude::ONE,
            RightSide::Unit(only) => self.of(only).get(length),
            RightSide::Pair(left, right) => {
                self.of(left).get(first_length).times(self.of(right).get(length - first_length))
            }
        }
    }

    /// The sum over all splits of a rule. Nearly all the time goes here.
    fn trees_of_rule(&self, var: VarId, right_side: RightSide, length: usize) -> Magnitude {
        let first_lengths = self.first_lengths(var, right_side, length);
        if first_lengths.is_empty() {
            return Magnitude::ZERO;
        }
        let RightSide::Pair(left, right) = right_side else {
            return self.trees_of_split(right_side, first_lengths.start, length);
        };
        let seconds = self.of(right).slice(length + 1 - first_lengths.end..length + 1 - first_lengths.start);
        let firsts = self.of(left).slice(first_lengths);

        // The sum is kept in units of its largest term so far, which seldom changes.
        let mut sum = Magnitude::ZERO;
        for (first, second) in firsts.iter().zip(seconds.iter().rev()) {
            let product = first.times(*second);
            if product.exponent > sum.exponent {
                sum = Magnitude { mantissa: sum.in_units(product.exponent), exponent: product.exponent };
            }
            sum.mantissa += product.in_units(sum.exponent);
        }
        sum
    }
}
