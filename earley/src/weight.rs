//! What an item carries: nothing when recognizing, its number of derivations when counting.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::Grammar;
use crate::ledger::Ledger;

/// A semiring without zero: an item that has no derivation is not in the chart.
pub trait Weight: Clone {
    /// Whether a second derivation of an item changes its weight, so that order matters.
    const COUNTS: bool;
    /// The weight of a single derivation.
    const ONE: Self;
    /// The weight of a variable that derives itself.
    const CYCLE: Self;

    /// The weight of all the ways in which a nullable variable derives ε.
    fn of_empty(grammar: &Grammar, variable: u32, ledger: &mut Ledger) -> Self;
    /// Joins the derivations of two adjacent parts.
    fn times(&self, other: &Self, ledger: &mut Ledger) -> Self;
    /// Adds further derivations of the same part.
    fn add(&mut self, other: &Self, ledger: &mut Ledger);
    /// The memory that this weight holds outside the chart's arrays.
    fn heap_bytes(&self) -> usize;
}

impl Weight for () {
    const COUNTS: bool = false;
    const ONE: Self = ();
    const CYCLE: Self = ();

    fn of_empty(_: &Grammar, _: u32, _: &mut Ledger) {}
    fn times(&self, (): &Self, _: &mut Ledger) {}
    fn add(&mut self, (): &Self, _: &mut Ledger) {}
    fn heap_bytes(&self) -> usize {
        0
    }
}

/// A positive number of derivations, in a machine word until that overflows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tally {
    /// A number below 2⁶⁴.
    Small(u64),
    /// A larger number, shared between the items that merely pass it on.
    Big(Arc<BigUint>),
    /// A finite number with more bits than the grammar allows, or one that the chart's watch has refused.
    TooLarge,
    /// Infinitely many.
    Infinite,
}

impl Tally {
    fn bits(&self) -> u64 {
        if let Self::Big(number) = self { number.bits() } else { 64 }
    }

    #[cold]
    fn times_large(&self, other: &Self, ledger: &mut Ledger) -> Self {
        let bits = self.bits() + other.bits();
        let product = match (self, other) {
            (Self::Infinite, _) | (_, Self::Infinite) => return Self::Infinite,
            (Self::TooLarge, _) | (_, Self::TooLarge) => return Self::TooLarge,
            (Self::Small(1), same) | (same, Self::Small(1)) => return same.clone(),
            (Self::Big(_), Self::Big(_)) if bits - 1 > ledger.max_bits => return Self::TooLarge,
            _ if !ledger.may_make(bits) => return Self::TooLarge,
            (Self::Small(a), Self::Small(b)) => BigUint::from(*a) * b,
            (Self::Small(a), Self::Big(b)) | (Self::Big(b), Self::Small(a)) => &**b * a,
            (Self::Big(a), Self::Big(b)) => &**a * &**b,
        };
        if product.bits() > ledger.max_bits { Self::TooLarge } else { Self::Big(Arc::new(product)) }
    }

    #[cold]
    fn add_large(&mut self, other: &Self, ledger: &mut Ledger) {
        let bits = self.bits().max(other.bits());
        let is_in_place = matches!(&*self, Self::Big(number) if Arc::strong_count(number) == 1);
        match (&mut *self, other) {
            (Self::Infinite, _) => {}
            (_, Self::Infinite | Self::TooLarge) => *self = other.clone(),
            (Self::TooLarge, _) => {}
            _ if !(if is_in_place { ledger.may_read(bits) } else { ledger.may_make(bits) }) => {
                *self = Self::TooLarge;
            }
            (Self::Small(a), Self::Small(b)) => *self = Self::Big(Arc::new(BigUint::from(*a) + b)),
            (Self::Small(a), Self::Big(b)) => *self = Self::Big(Arc::new(&**b + *a)),
            (Self::Big(a), Self::Small(b)) => *Arc::make_mut(a) += *b,
            (Self::Big(a), Self::Big(b)) => *Arc::make_mut(a) += &**b,
        }
    }
}

impl Weight for Tally {
    const COUNTS: bool = true;
    const ONE: Self = Self::Small(1);
    const CYCLE: Self = Self::Infinite;

    fn of_empty(grammar: &Grammar, variable: u32, ledger: &mut Ledger) -> Self {
        grammar.empty_trees(variable, ledger)
    }

    #[inline]
    fn times(&self, other: &Self, ledger: &mut Ledger) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(product) = a.checked_mul(*b)
        {
            return Self::Small(product);
        }
        self.times_large(other, ledger)
    }

    #[inline]
    fn add(&mut self, other: &Self, ledger: &mut Ledger) {
        if let (Self::Small(a), Self::Small(b)) = (&mut *self, other)
            && let Some(sum) = a.checked_add(*b)
        {
            return *a = sum;
        }
        self.add_large(other, ledger);
    }

    fn heap_bytes(&self) -> usize {
        match self {
            Self::Big(number) => (number.bits() as usize / 8 + 64) / Arc::strong_count(number),
            _ => 0,
        }
    }
}
