//! What the sentences of each variable can weigh, once each terminal has a weight.
//!
//! The bounds of a right side follow from those of its symbols, and those of a variable cover all its right
//! sides. They are widened in rounds until nothing changes. Then they hold for every sentence, by induction
//! on the height of its tree. A bound that keeps moving is given up, which is always safe and ends the rounds.
//!
//! With `x` weighing 1 and `y` weighing −1, the variable `D → y | xDD` gets these bounds: its sentences weigh
//! exactly −1, and their proper prefixes at least 0. So no sentence of `D` begins with another.

use num_integer::gcd;

use crate::grammar::{Cfg, Symbol};

/// Stands for infinity. A sum that comes near it is given up, so nothing overflows.
const INFINITE: i64 = 1 << 60;

/// How often the bounds of a variable may move before those that still do are given up.
const MAX_MOVES: usize = 8;

/// The weights that differ from `offset` by a multiple of `modulus`. A modulus of 0 allows only the offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Remainder {
    offset: i64,
    modulus: i64,
}

impl Remainder {
    fn new(offset: i64, modulus: i64) -> Self {
        if offset.abs() >= INFINITE {
            return Self { offset: 0, modulus: 1 };
        }
        Self { offset: if modulus == 0 { offset } else { offset.rem_euclid(modulus) }, modulus }
    }

    fn plus(self, other: Self) -> Self {
        Self::new(self.offset + other.offset, gcd(self.modulus, other.modulus))
    }

    fn or(self, other: Self) -> Self {
        Self::new(self.offset, gcd(gcd(self.modulus, other.modulus), self.offset - other.offset))
    }

    /// Whether no weight has both remainders.
    pub(super) fn excludes(self, other: Self) -> bool {
        Self::new(self.offset - other.offset, gcd(self.modulus, other.modulus)).offset != 0
    }
}

/// Bounds on a set of sentences that is not empty. A *prefix* is not empty, and may be the whole sentence.
/// A *proper prefix* may be empty, and is not the whole sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WeightBounds {
    /// No sentence weighs less.
    pub(crate) least: i64,
    /// No sentence weighs more.
    pub(crate) greatest: i64,
    pub(super) remainder: Remainder,
    /// No prefix weighs less.
    pub(crate) least_prefix: i64,
    /// No proper prefix weighs less.
    pub(super) least_proper_prefix: i64,
    /// If this is finite, every sentence has a prefix that weighs at most this much.
    pub(super) dip: i64,
}

impl WeightBounds {
    const OF_EMPTY: Self = Self {
        least: 0,
        greatest: 0,
        remainder: Remainder { offset: 0, modulus: 0 },
        least_prefix: INFINITE,
        least_proper_prefix: INFINITE,
        dip: INFINITE,
    };

    fn of_terminal(weight: i64) -> Self {
        Self {
            least: weight,
            greatest: weight,
            remainder: Remainder::new(weight, 0),
            least_prefix: weight,
            least_proper_prefix: 0,
            dip: weight,
        }
    }

    /// The most by which the weights of two sentences can differ.
    pub(super) fn spread(&self) -> i64 {
        upper_sum(self.greatest, -self.least)
    }

    /// The bounds on one of these sentences followed by one of `next`.
    fn then(&self, next: &Self) -> Self {
        Self {
            least: lower_sum(self.least, next.least),
            greatest: upper_sum(self.greatest, next.greatest),
            remainder: self.remainder.plus(next.remainder),
            least_prefix: self.least_prefix.min(lower_sum(self.least, next.least_prefix)),
            least_proper_prefix: self
                .least_proper_prefix
                .min(lower_sum(self.least, next.least_proper_prefix)),
            dip: self.dip.min(upper_sum(self.greatest, next.dip)),
        }
    }

    /// The bounds on these sentences together with those of `other`.
    fn or(&self, other: &Self) -> Self {
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
            remainder: self.remainder.or(other.remainder),
            least_prefix: self.least_prefix.min(other.least_prefix),
            least_proper_prefix: self.least_proper_prefix.min(other.least_proper_prefix),
            dip: self.dip.max(other.dip),
        }
    }

    /// These bounds without those that have moved since `before`. A modulus can fall only so often.
    fn without_moving(&self, before: &Self) -> Self {
        let settled = |now: i64, before: i64, given_up: i64| if now == before { now } else { given_up };
        Self {
            least: settled(self.least, before.least, -INFINITE),
            greatest: settled(self.greatest, before.greatest, INFINITE),
            remainder: self.remainder,
            least_prefix: settled(self.least_prefix, before.least_prefix, -INFINITE),
            least_proper_prefix: settled(self.least_proper_prefix, before.least_proper_prefix, -INFINITE),
            dip: settled(self.dip, before.dip, INFINITE),
        }
    }
}

/// The sum of two lower bounds. An infinitely high one says that there is nothing to bound.
fn lower_sum(a: i64, b: i64) -> i64 {
    if a.max(b) == INFINITE {
        INFINITE
    } else if a.min(b) == -INFINITE || (a + b).abs() >= INFINITE {
        -INFINITE
    } else {
        a + b
    }
}

/// The sum of two upper bounds.
fn upper_sum(a: i64, b: i64) -> i64 {
    -lower_sum(-a, -b)
}

/// A weight for each terminal and a direction of reading, with the bounds that they give each variable.
pub(crate) struct Scale {
    weights: Vec<i64>,
    /// Whether sentences are read from right to left, so that their prefixes are really suffixes.
    is_mirrored: bool,
    /// A variable has no bounds until one of its sentences is found.
    bounds: Vec<Option<WeightBounds>>,
}

impl Scale {
    pub(crate) fn new(cfg: &Cfg, weights: &[i64], is_mirrored: bool) -> Self {
        let mut scale = Self { weights: weights.to_vec(), is_mirrored, bounds: vec![None; cfg.var_count()] };
        let mut moves = vec![0; cfg.var_count()];
        let mut has_moved = true;
        while has_moved {
            has_moved = false;
            // Variables tend to be written before those that they use.
            for var in cfg.vars().rev() {
                let before = scale.bounds[var.index()];
                let of_rules = cfg.rules_of(var).filter_map(|(_, rule)| scale.known_of_all(&rule.rhs));
                let mut after = of_rules.chain(before).reduce(|a, b| a.or(&b));
                if after == before {
                    continue;
                }
                has_moved = true;
                moves[var.index()] += 1;
                if moves[var.index()] > MAX_MOVES
                    && let (Some(after), Some(before)) = (&mut after, &before)
                {
                    *after = after.without_moving(before);
                }
                scale.bounds[var.index()] = after;
            }
        }
        scale
    }

    pub(super) fn is_mirrored(&self) -> bool {
        self.is_mirrored
    }

    /// The bounds on the sentences of a row of symbols, each of which derives some sentence.
    pub(crate) fn of_all(&self, symbols: &[Symbol]) -> WeightBounds {
        self.known_of_all(symbols).expect("the variables of a useful rule derive a sentence")
    }

    fn known_of_all(&self, symbols: &[Symbol]) -> Option<WeightBounds> {
        let mut all = WeightBounds::OF_EMPTY;
        for &symbol in symbols {
            let one = match symbol {
                Symbol::Term(term) => WeightBounds::of_terminal(self.weights[term.index()]),
                Symbol::Var(var) => self.bounds[var.index()]?,
            };
            all = if self.is_mirrored { one.then(&all) } else { all.then(&one) };
        }
        Some(all)
    }
}
