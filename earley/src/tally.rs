//! Numbers of derivations, which stay in a machine word for as long as they fit.
//!
//! No tally in a chart is zero. So a sum or product with an infinite part is infinite, and otherwise one
//! with a part that is too large is too large.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::factors::{FactorList, MemoryGauge, bytes_of};
use crate::ledger::Ledger;

/// The memory of a big integer beside its digits: the `Arc`, the `Vec` and the allocator's headers.
const BIG_INTEGER_OVERHEAD: usize = 64;

/// Arithmetic on more bits than this gives a list of factors. Below it, plain big integers are faster.
const MAX_PLAIN_BITS: u64 = 4096;

/// A positive number of derivations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tally {
    /// A number below 2⁶⁴.
    Small(u64),
    /// A larger number, shared between the items that merely pass it on.
    Big(Arc<BigUint>),
    /// A very large number, which shares factors with others. The result of a chart never has this form.
    Factored(Arc<FactorList>),
    /// A finite number that was not computed: it has more bits than the grammar allows, or the chart's
    /// callback has refused it.
    TooLarge,
    /// Infinitely many.
    Infinite,
}

type FactorOperation = fn(&Arc<FactorList>, &Arc<FactorList>, &MemoryGauge) -> Arc<FactorList>;

impl Tally {
    #[inline]
    pub(crate) fn product(&self, other: &Self, ledger: &mut Ledger) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(product) = a.checked_mul(*b)
        {
            return Self::Small(product);
        }
        self.large_product(other, ledger)
    }

    #[inline]
    pub(crate) fn increase(&mut self, other: &Self, ledger: &mut Ledger) {
        if let (Self::Small(a), Self::Small(b)) = (&mut *self, other)
            && let Some(sum) = a.checked_add(*b)
        {
            *a = sum;
            return;
        }
        self.large_increase(other, ledger);
    }

    /// The same number, but not as a list of factors.
    pub(crate) fn multiplied_out(self) -> Self {
        match self {
            Self::Factored(list) => Self::Big(Arc::new(list.value().clone())),
            plain => plain,
        }
    }

    /// This tally's share of the memory of its big integer, if it has one. Factors keep their own account.
    pub(crate) fn shared_bytes(&self) -> usize {
        match self {
            Self::Big(number) => (bytes_of(number.bits()) + BIG_INTEGER_OVERHEAD) / Arc::strong_count(number),
            Self::Small(_) | Self::Factored(_) | Self::TooLarge | Self::Infinite => 0,
        }
    }

    /// The bits of a big integer, or else those of a whole word.
    fn bits(&self) -> u64 {
        match self {
            Self::Big(number) => number.bits(),
            Self::Factored(list) => list.min_bits(),
            Self::Small(_) | Self::TooLarge | Self::Infinite => u64::from(u64::BITS),
        }
    }

    /// A number that has been computed, as a list of factors.
    fn to_factors(&self, gauge: &MemoryGauge) -> Arc<FactorList> {
        match self {
            Self::Small(number) => FactorList::new(BigUint::from(*number), None, gauge),
            Self::Big(number) => FactorList::new(BigUint::clone(number), None, gauge),
            Self::Factored(list) => Arc::clone(list),
            Self::TooLarge | Self::Infinite => unreachable!("these need no arithmetic"),
        }
    }

    /// The product or sum of two numbers that have been computed, as a list of factors.
    #[inline(never)]
    fn combine_factors(&self, other: &Self, operation: FactorOperation, ledger: &mut Ledger) -> Self {
        let Some(gauge) = ledger.gauge_unless_refused() else { return Self::TooLarge };
        let list = operation(&self.to_factors(gauge), &other.to_factors(gauge), gauge);
        // How many factors are merged is known only afterwards, so the ledger is asked late.
        let is_allowed = ledger.may_update(list.bits_of_first_factor());
        if is_allowed && list.min_bits() <= ledger.max_bits { Self::Factored(list) } else { Self::TooLarge }
    }

    #[cold]
    fn large_product(&self, other: &Self, ledger: &mut Ledger) -> Self {
        let bits = self.bits() + other.bits();
        let product = match (self, other) {
            // These cases need no arithmetic.
            (Self::Infinite, _) | (_, Self::Infinite) => return Self::Infinite,
            (Self::TooLarge, _) | (_, Self::TooLarge) => return Self::TooLarge,
            (Self::Small(1), factor) | (factor, Self::Small(1)) => return factor.clone(),

            // A product has at most one bit less than its factors together, so the limits come first.
            (Self::Big(_) | Self::Factored(_), Self::Big(_) | Self::Factored(_))
                if bits - 1 > ledger.max_bits =>
            {
                return Self::TooLarge;
            }
            (Self::Factored(_), _) | (_, Self::Factored(_)) => {
                return self.combine_factors(other, FactorList::product, ledger);
            }
            _ if bits > MAX_PLAIN_BITS => return self.combine_factors(other, FactorList::product, ledger),
            _ if !ledger.may_allocate(bits) => return Self::TooLarge,

            (Self::Small(a), Self::Small(b)) => BigUint::from(*a) * b,
            (Self::Small(a), Self::Big(b)) | (Self::Big(b), Self::Small(a)) => b.as_ref() * a,
            (Self::Big(a), Self::Big(b)) => a.as_ref() * b.as_ref(),
        };
        if product.bits() > ledger.max_bits { Self::TooLarge } else { Self::Big(Arc::new(product)) }
    }

    /// A sum grows by one bit at most, so a plain one is not held to `max_bits`. The next product is.
    #[cold]
    fn large_increase(&mut self, other: &Self, ledger: &mut Ledger) {
        let bits = self.bits().max(other.bits());
        // A big integer that no other item shares is changed in place, without new memory.
        let is_in_place = matches!(&*self, Self::Big(number) if Arc::strong_count(number) == 1);
        let mut is_allowed = || if is_in_place { ledger.may_update(bits) } else { ledger.may_allocate(bits) };
        match (&mut *self, other) {
            // These cases need no arithmetic.
            (Self::Infinite, _) => {}
            (_, Self::Infinite | Self::TooLarge) => *self = other.clone(),
            (Self::TooLarge, _) => {}

            (Self::Factored(_), _) | (_, Self::Factored(_)) => {
                *self = self.combine_factors(other, FactorList::sum, ledger);
            }
            _ if bits > MAX_PLAIN_BITS => *self = self.combine_factors(other, FactorList::sum, ledger),
            _ if !is_allowed() => *self = Self::TooLarge,

            (Self::Small(a), Self::Small(b)) => *self = Self::Big(Arc::new(BigUint::from(*a) + b)),
            (Self::Small(a), Self::Big(b)) => *self = Self::Big(Arc::new(b.as_ref() + *a)),
            (Self::Big(a), Self::Small(b)) => *Arc::make_mut(a) += *b,
            (Self::Big(a), Self::Big(b)) => *Arc::make_mut(a) += b.as_ref(),
        }
    }
}
