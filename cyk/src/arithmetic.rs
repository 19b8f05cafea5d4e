//! The arithmetics in which a plan is run: two for a count's size, and one for its digits.

use num_bigint::BigUint;

use crate::Number;

/// Sums of products, where a sum may be kept in a wider form than a finished value.
pub(crate) trait Arithmetic {
    type Value: Copy + Default;
    type Sum: Copy + Default;

    /// How many products a sum can take before it must be finished.
    const CAPACITY: u32;

    fn convert(&self, weight: &Number) -> Self::Value;
    fn add_product(sum: &mut Self::Sum, left: &Self::Value, right: &Self::Value);
    fn finish(&self, sum: &Self::Sum) -> Self::Value;
    fn widen(value: &Self::Value) -> Self::Sum;
}

/// Plain floating point, which is the fastest, and overflows at 2¹⁰²⁴.
pub(crate) struct Floats;

impl Arithmetic for Floats {
    type Value = f64;
    type Sum = f64;
    const CAPACITY: u32 = u32::MAX;

    fn convert(&self, weight: &Number) -> f64 {
        let Magnitude { mantissa, scale } = Magnitudes.convert(weight);
        mantissa * SCALE.powi(scale)
    }

    #[inline(always)]
    fn add_product(sum: &mut f64, left: &f64, right: &f64) {
        *sum += left * right;
    }

    #[inline(always)]
    fn finish(&self, sum: &f64) -> f64 {
        *sum
    }

    #[inline(always)]
    fn widen(value: &f64) -> f64 {
        *value
    }
}

/// Floating point with an exponent that does not overflow. Exact below 2⁵³.
pub(crate) struct Magnitudes;

/// The number `mantissa · 2^(256 · scale)`. A finished mantissa is below 2²⁵⁶, or infinite.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Magnitude {
    mantissa: f64,
    scale: i32,
}

const SCALE_BITS: i32 = 256;
/// 2²⁵⁶.
const SCALE: f64 = f64::from_bits((1023 + SCALE_BITS as u64) << 52);

impl Magnitude {
    pub(crate) fn new(number: f64) -> Self {
        Magnitudes.finish(&Self { mantissa: number, scale: 0 })
    }

    /// The number itself, if no rounding can have touched it.
    pub(crate) fn exact(self) -> Option<u64> {
        (self.scale == 0 && self.mantissa < (1_u64 << 53) as f64).then_some(self.mantissa as u64)
    }

    /// A number of bits that is enough for it, with one to spare for rounding. `None` if infinite.
    pub(crate) fn bits(self) -> Option<u64> {
        let bits = self.mantissa.log2() + f64::from(self.scale) * f64::from(SCALE_BITS);
        self.mantissa.is_finite().then(|| bits as u64 + 2)
    }

    /// The mantissa at a scale no smaller than its own. From three scales up it is negligible.
    #[inline(always)]
    fn at(self, scale: i32) -> f64 {
        const SHRINK: [f64; 4] = [1.0, 1.0 / SCALE, 1.0 / (SCALE * SCALE), 1.0 / (SCALE * SCALE * SCALE)];
        self.mantissa * SHRINK[(scale - self.scale).min(3) as usize]
    }
}

impl Arithmetic for Magnitudes {
    type Value = Magnitude;
    type Sum = Magnitude;
    const CAPACITY: u32 = u32::MAX;

    fn convert(&self, weight: &Number) -> Magnitude {
        match weight {
            Number::Infinite => Magnitude { mantissa: f64::INFINITY, scale: 0 },
            Number::TooLarge => Magnitude { mantissa: 1.0, scale: i32::MAX },
            Number::Finite(number) => {
                let scale = number.bits().saturating_sub(1) / SCALE_BITS as u64;
                let top = (number >> (scale * SCALE_BITS as u64)).to_u32_digits();
                let mantissa =
                    top.iter().rev().fold(0.0, |high, &low| high * 2_f64.powi(32) + f64::from(low));
                Magnitude { mantissa, scale: scale as i32 }
            }
        }
    }

    #[inline(always)]
    fn add_product(sum: &mut Magnitude, left: &Magnitude, right: &Magnitude) {
        let product = Magnitude {
            mantissa: left.mantissa * right.mantissa,
            scale: left.scale.saturating_add(right.scale),
        };
        let scale = sum.scale.max(product.scale);
        *sum = Magnitude { mantissa: sum.at(scale) + product.at(scale), scale };
    }

    #[inline(always)]
    fn finish(&self, sum: &Magnitude) -> Magnitude {
        let mut value = *sum;
        while value.mantissa >= SCALE && value.mantissa.is_finite() {
            value = Magnitude { mantissa: value.mantissa / SCALE, scale: value.scale.saturating_add(1) };
        }
        value
    }

    #[inline(always)]
    fn widen(value: &Magnitude) -> Magnitude {
        *value
    }
}

/// How many primes are worked with at once.
pub(crate) const LANES: usize = 16;
/// Every prime is below 2 to this power, so that 64 bits hold thousands of products.
pub(crate) const PRIME_BITS: u32 = 26;

/// One number for each prime, aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Lanes<T>(pub(crate) [T; LANES]);

/// Integers modulo several primes, one in each vector lane.
pub(crate) struct Residues {
    primes: [u32; LANES],
    /// ⌊2⁶⁴ / p⌋, for Barrett's reduction.
    inverses: [u64; LANES],
}

impl Residues {
    pub(crate) fn new(primes: [u32; LANES]) -> Self {
        Self { primes, inverses: primes.map(|prime| u64::MAX / u64::from(prime)) }
    }
}

/// The remainder of `number` by `prime`.
pub(crate) fn remainder(number: &BigUint, prime: u32) -> u32 {
    (number % prime).iter_u32_digits().next().unwrap_or(0)
}

impl Arithmetic for Residues {
    type Value = Lanes<u32>;
    type Sum = Lanes<u64>;
    const CAPACITY: u32 = (1 << (64 - 2 * PRIME_BITS)) - 1;

    /// A weight that is not finite takes no part in a count that is, so any value does for it.
    fn convert(&self, weight: &Number) -> Self::Value {
        match weight {
            Number::Finite(number) => Lanes(self.primes.map(|prime| remainder(number, prime))),
            Number::TooLarge | Number::Infinite => Lanes::default(),
        }
    }

    #[inline(always)]
    fn add_product(Lanes(sum): &mut Self::Sum, Lanes(left): &Self::Value, Lanes(right): &Self::Value) {
        // Only the sum that is never read can wrap: that of the spans which are not useful.
        for lane in 0..LANES {
            sum[lane] = sum[lane].wrapping_add(u64::from(left[lane]) * u64::from(right[lane]));
        }
    }

    #[inline(always)]
    fn finish(&self, Lanes(sum): &Self::Sum) -> Self::Value {
        let mut value = [0; LANES];
        for (lane, value) in value.iter_mut().enumerate() {
            let prime = u64::from(self.primes[lane]);
            let quotient = ((u128::from(sum[lane]) * u128::from(self.inverses[lane])) >> 64) as u64;
            let rest = sum[lane] - quotient * prime;
            *value = rest.min(rest.wrapping_sub(prime)) as u32;
        }
        Lanes(value)
    }

    #[inline(always)]
    fn widen(value: &Self::Value) -> Self::Sum {
        Lanes(value.0.map(u64::from))
    }
}
