//! What an item carries: nothing when recognizing, and its number of derivations when counting.
//!
//! The parser is written once for any [`Weight`]. With `()`, the compiler removes all the arithmetic.

use crate::grammar::{AfterDot, DotEntry, Grammar};
use crate::ledger::Ledger;
use crate::tally::Tally;

/// A semiring without zero: an item that has no derivation is not in the chart.
pub trait Weight: Clone {
    /// Whether a second derivation of an item changes its weight.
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
    /// The same weight, in the form that the caller gets.
    fn into_result(self) -> Self;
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

    fn into_result(self) {}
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
        self.product(other, ledger)
    }

    #[inline]
    fn add(&mut self, other: &Self, ledger: &mut Ledger) {
        self.increase(other, ledger);
    }

    fn heap_bytes(&self) -> usize {
        self.shared_bytes()
    }

    fn into_result(self) -> Self {
        self.multiplied_out()
    }
}

/// The weight with which the symbols before `dot` in its rule derive ε. They must all be nullable.
#[inline]
pub(crate) fn empty_before<W: Weight>(grammar: &Grammar, dot: u32, ledger: &mut Ledger) -> W {
    let before = grammar.dots[..dot as usize].iter().rev();
    if W::COUNTS { empty_up_to_end(grammar, before, ledger) } else { W::ONE }
}

/// The weight with which the rest of a rule, after the symbol at `dot`, derives ε. It must be nullable.
pub(crate) fn empty_after<W: Weight>(grammar: &Grammar, dot: u32, ledger: &mut Ledger) -> W {
    let after = grammar.dots[dot as usize + 1..].iter();
    if W::COUNTS { empty_up_to_end(grammar, after, ledger) } else { W::ONE }
}

/// Multiplies the weights for ε of the symbols at `dots`, up to the first end of a rule. Going forward
/// that is this rule's own end, and going backward it is the end of the rule before.
#[inline]
fn empty_up_to_end<'a, W: Weight>(
    grammar: &Grammar,
    dots: impl Iterator<Item = &'a DotEntry>,
    ledger: &mut Ledger,
) -> W {
    let mut weight = W::ONE;
    for dot in dots {
        if dot.next == AfterDot::End {
            break;
        }
        debug_assert_eq!(dot.next, AfterDot::Nullable);
        weight = weight.times(&W::of_empty(grammar, dot.symbol, ledger), ledger);
    }
    weight
}
