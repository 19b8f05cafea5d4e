//! The weight of a set of trees: the greatest of their probabilities, and the sum of them.
//!
//! Adding two weights unites two sets, and multiplying them takes one tree from each.
//!
//! A few hundred rules take a product below the least double. The greatest probability is therefore kept as its
//! logarithm. Adding logarithms up would take an `exp` and a `ln` each time, so the sum is kept as a double
//! with a second exponent, which nearly always is the same for both operands.

use std::f64::consts::LN_2;
use std::ops::{AddAssign, Mul};

/// A mantissa lies in `1 / MANTISSA_LIMIT..MANTISSA_LIMIT`. This is 2¹²⁸.
const MANTISSA_LIMIT: f64 = u128::MAX as f64;

/// What one step of the scale stands for: 2²⁵⁶.
const SCALE_STEP: f64 = MANTISSA_LIMIT * MANTISSA_LIMIT;
const LN_SCALE_STEP: f64 = 256.0 * LN_2;

/// Logarithms that differ by less than this are equal but for rounding, as `ln 10 + ln 0.1` and 0 are.
const LOG_ROUNDING: f64 = 1e-13;

/// The number `mantissa · SCALE_STEP^scale`. The scale is whole, or −∞ for 0, or ∞ for a sum that diverges.
#[derive(Clone, Copy, Debug)]
struct WideFloat {
    mantissa: f64,
    scale: f64,
}

impl WideFloat {
    const ZERO: Self = Self { mantissa: 1.0, scale: f64::NEG_INFINITY };
    const INFINITE: Self = Self { mantissa: 1.0, scale: f64::INFINITY };

    /// Takes a positive, finite number.
    fn new(value: f64) -> Self {
        let mut number = Self { mantissa: value, scale: 0.0 };
        while !(1.0 / MANTISSA_LIMIT..MANTISSA_LIMIT).contains(&number.mantissa) {
            number = number.rescaled();
        }
        number
    }

    /// Moves the mantissa one step towards its range, if it is outside.
    #[inline(always)]
    fn rescaled(self) -> Self {
        if self.mantissa < 1.0 / MANTISSA_LIMIT {
            Self { mantissa: self.mantissa * SCALE_STEP, scale: self.scale - 1.0 }
        } else if self.mantissa >= MANTISSA_LIMIT {
            Self { mantissa: self.mantissa / SCALE_STEP, scale: self.scale + 1.0 }
        } else {
            self
        }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        if self.scale == other.scale {
            return Self { mantissa: self.mantissa + other.mantissa, ..self }.rescaled();
        }
        let (larger, smaller) = if self.scale > other.scale { (self, other) } else { (other, self) };
        if larger.scale - smaller.scale > 1.0 {
            // The smaller number is far below the last bit of the larger one.
            return larger;
        }
        Self { mantissa: larger.mantissa + smaller.mantissa / SCALE_STEP, ..larger }.rescaled()
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, scale: self.scale + other.scale }.rescaled()
    }

    fn ln(self) -> f64 {
        self.mantissa.ln() + self.scale * LN_SCALE_STEP
    }
}

/// The weight of a set of trees. Either part is infinite if a cycle makes it grow without bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct TreesWeight {
    /// The natural logarithm of the greatest probability.
    pub(super) best: f64,
    total: WideFloat,
}

impl TreesWeight {
    /// The weight of no tree. A sum begins with it. It must not be multiplied, since 0 · ∞ has no value.
    pub(super) const NONE: Self = Self { best: f64::NEG_INFINITY, total: WideFloat::ZERO };

    /// The weight of a terminal.
    pub(super) const ONE: Self = Self { best: 0.0, total: WideFloat { mantissa: 1.0, scale: 0.0 } };

    /// Returns the weight of one rule, whose probability is positive and finite.
    pub(super) fn of_rule(probability: f64) -> Self {
        Self { best: probability.ln(), total: WideFloat::new(probability) }
    }

    /// Returns the natural logarithm of the sum of the probabilities.
    pub(super) fn log_total(self) -> f64 {
        self.total.ln()
    }

    /// Returns the weight of going round a cycle of this weight any number of times: `1 + w + w² + …`. A total
    /// that is within `margin` of 1 counts as 1.
    pub(super) fn repeated(self, margin: f64) -> Self {
        let best = if self.best > LOG_ROUNDING { f64::INFINITY } else { 0.0 };
        let once = if self.total.scale == 0.0 { self.total.mantissa } else { self.log_total().exp() };
        let total =
            if once < 1.0 - margin { WideFloat::new(1.0 / (1.0 - once)) } else { WideFloat::INFINITE };
        Self { best, total }
    }

    /// Tells whether adding `other` would raise the best probability, or the total by more than this share of it.
    pub(super) fn would_grow_by(self, other: Self, share: f64) -> bool {
        other.best > self.best + LOG_ROUNDING || other.log_total() > self.log_total() + share.ln()
    }
}

impl AddAssign for TreesWeight {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        self.best = if other.best > self.best { other.best } else { self.best };
        self.total = self.total.plus(other.total);
    }
}

impl Mul for TreesWeight {
    type Output = Self;

    #[inline(always)]
    #[allow(clippy::suspicious_arithmetic_impl, reason = "the logarithm of a product is a sum")]
    fn mul(self, other: Self) -> Self {
        Self { best: self.best + other.best, total: self.total.times(other.total) }
    }
}
