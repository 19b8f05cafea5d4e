//! Very large counts as products of shared factors, so that many similar counts take little memory and time.
//!
//! A list of `n` statements with two trees each has the counts 2, 4, 8, …, 2ⁿ for its prefixes, and a chart
//! stores them all. Written out, they have n²/2 bits. So such a count is a linked list of factors instead.
//! Multiplying puts a factor in front, and shares the rest of the list with the count that it came from.
//!
//! Invariant: each factor has at least twice the bits of the one in front of it. A new factor that would break
//! this is multiplied with its neighbour, as a carry runs through a binary counter. With the factors' bits:
//!
//! ```text
//! a count                        300 → 1,000 → 9,000
//! times a number of 100 bits     100 → 300 → 1,000 → 9,000      the last three are shared
//! or times one of 400 bits       1,700 → 9,000                  the last one is shared
//! ```
//!
//! So a list has O(log n) factors, and numbers are mostly multiplied with others of their own size, which is
//! where fast multiplication gains. A sum keeps the factors that both lists share: `a·c + b·c = (a + b)·c`.
//!
//! Cost: a chain of `n` small products makes O(n log n) bits in all, in O(log n) times the time of one product
//! of `n` bits. A sum of lists that share nothing takes the time and memory of its digits.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

/// A factor of fewer bits takes in the next one of any size, since a link of the list would cost more.
const MIN_FACTOR_BITS: u64 = 256;

/// The memory of a link beside its fields and digits: the `Arc`'s counters and the allocator's headers.
const LINK_OVERHEAD: usize = 48;

/// The bytes that the factors of one parse hold. Each adds its own when it is made, and takes them off again
/// when it is dropped.
#[derive(Clone, Debug, Default)]
pub(crate) struct MemoryGauge(Arc<AtomicUsize>);

impl MemoryGauge {
    pub(crate) fn bytes(&self) -> usize {
        self.0.load(Ordering::Relaxed)
    }

    fn add(&self, bytes: usize) {
        self.0.fetch_add(bytes, Ordering::Relaxed);
    }

    fn subtract(&self, bytes: usize) {
        self.0.fetch_sub(bytes, Ordering::Relaxed);
    }
}

/// A positive number, as its smallest factor and the list of the others.
#[derive(Debug)]
pub struct FactorList {
    factor: BigUint,
    rest: Option<Arc<FactorList>>,
    /// The product of `factor` and `rest`, once it has been needed.
    product: OnceLock<BigUint>,
    /// The number has at least this many bits, and fewer than one more for each factor.
    min_bits: u64,
    gauge: MemoryGauge,
}

impl FactorList {
    /// The list for `factor` times `rest`.
    pub(crate) fn new(mut factor: BigUint, mut rest: Option<&Arc<Self>>, gauge: &MemoryGauge) -> Arc<Self> {
        while let Some(next) = rest
            && next.factor.bits() < MIN_FACTOR_BITS.max(2 * factor.bits())
        {
            factor *= &next.factor;
            rest = next.rest.as_ref();
        }
        let min_bits = factor.bits() + rest.map_or(0, |rest| rest.min_bits - 1);
        let list =
            Self { factor, rest: rest.cloned(), product: OnceLock::new(), min_bits, gauge: gauge.clone() };
        gauge.add(list.own_bytes());
        Arc::new(list)
    }

    /// The product of two lists, which shares factors with the larger one.
    pub(crate) fn product(a: &Arc<Self>, b: &Arc<Self>, gauge: &MemoryGauge) -> Arc<Self> {
        if a.min_bits > b.min_bits {
            return Self::product(b, a, gauge);
        }
        Self::new(a.value().clone(), Some(b), gauge)
    }

    /// The sum of two lists, which keeps the factors that they share.
    pub(crate) fn sum(a: &Arc<Self>, b: &Arc<Self>, gauge: &MemoryGauge) -> Arc<Self> {
        match Self::shared_rest(a, b) {
            Some(shared) => {
                Self::new(a.product_before(shared) + b.product_before(shared), Some(shared), gauge)
            }
            None => Self::new(a.value() + b.value(), None, gauge),
        }
    }

    pub(crate) fn min_bits(&self) -> u64 {
        self.min_bits
    }

    /// The number itself. It is kept, because the next count mostly has the same rest, and then takes only
    /// one product with a small factor. The recursion is as deep as the list is long, which is logarithmic.
    pub(crate) fn value(&self) -> &BigUint {
        let Some(rest) = &self.rest else { return &self.factor };
        self.product.get_or_init(|| {
            let product = &self.factor * rest.value();
            self.gauge.add(bytes_of(product.bits()));
            product
        })
    }

    /// The size of the one factor that was made for this list, which is a measure of the work that it took.
    pub(crate) fn bits_of_first_factor(&self) -> u64 {
        self.factor.bits()
    }

    /// The longest list with which both end.
    fn shared_rest<'a>(mut a: &'a Arc<Self>, mut b: &'a Arc<Self>) -> Option<&'a Arc<Self>> {
        while !Arc::ptr_eq(a, b) {
            // The bits fall along a list, so the larger of the two cannot be a part of the other.
            if a.min_bits > b.min_bits {
                a = a.rest.as_ref()?;
            } else {
                b = b.rest.as_ref()?;
            }
        }
        Some(a)
    }

    /// The product of the factors in front of `end`, with which this list must end.
    fn product_before(&self, end: &Self) -> BigUint {
        let mut product = BigUint::from(1_u8);
        let mut list = self;
        while !std::ptr::eq(list, end) {
            product *= &list.factor;
            list = list.rest.as_ref().expect("the list ends with the given one");
        }
        product
    }

    /// The memory of the first link alone.
    fn own_bytes(&self) -> usize {
        let product_bytes = self.product.get().map_or(0, |product| bytes_of(product.bits()));
        size_of::<Self>() + LINK_OVERHEAD + bytes_of(self.factor.bits()) + product_bytes
    }
}

impl Drop for FactorList {
    fn drop(&mut self) {
        self.gauge.subtract(self.own_bytes());
    }
}

impl PartialEq for FactorList {
    fn eq(&self, other: &Self) -> bool {
        self.value() == other.value()
    }
}

impl Eq for FactorList {}

/// The bytes that the digits of a number with this many bits take.
pub(crate) fn bytes_of(bits: u64) -> usize {
    (bits / u64::from(u8::BITS)) as usize
}
