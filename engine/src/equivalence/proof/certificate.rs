//! A proof of equivalence as plain data: what the search hands to the checker.
//!
//! It speaks of the symbols of the [`Premises`](super::check::Premises), in which no variable derives ε.
//! A *form* is a row of those symbols, and `α ⊆ X` says that `X` derives every sentence of the form `α`.

use crate::grammar::{RuleId, Symbol, TermId, VarId};

/// The most terminals that a bounded language can have.
pub(super) const MAX_ORDER: usize = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Certificate {
    pub(super) descriptions: Vec<Description>,
    pub(super) images: ParikhImages,
    /// Two of these say that each start symbol lies within the other.
    pub(super) lemmas: Vec<Lemma>,
}

/// The claim `form ⊆ var`, and why it holds.
#[derive(Clone, Debug)]
pub(super) struct Lemma {
    pub(super) form: Vec<Symbol>,
    pub(super) var: VarId,
    pub(super) argument: LemmaArgument,
}

#[derive(Clone, Debug)]
pub(super) enum LemmaArgument {
    /// Every sentence of the form fits the description with this index, which is one of the variable.
    Fits(usize),
    /// Both sides are bounded, and the Parikh image of the variable includes that of the form.
    Counts,
    /// A tree of cases, in preorder. Its root is the form.
    Cases(Vec<CaseStep>),
}

/// What is done with one case, which is a form.
#[derive(Clone, Debug)]
pub(super) enum CaseStep {
    /// The variable at this position is replaced by each of its right sides. Those cases follow, in order.
    Split(usize),
    /// These folds, one after the other, turn the form into the lemma's variable.
    Close(Vec<Fold>),
}

/// Replaces a stretch of a form by a variable that derives all its sentences.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fold {
    /// The position at which the stretch begins.
    pub(super) at: usize,
    pub(super) by: FoldReason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FoldReason {
    Rule(RuleId),
    /// The lemma with this index.
    Lemma(usize),
}

/// The claim that `var` derives every sentence but ε that the automaton accepts and the counter allows.
#[derive(Clone, Debug)]
pub(super) struct Description {
    pub(super) var: VarId,
    pub(super) dfa: SentenceDfa,
    pub(super) counter: WeightCounter,
}

/// A deterministic automaton over the terminals. It starts in state 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct SentenceDfa {
    pub(super) states: Vec<SentenceState>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct SentenceState {
    pub(super) accepts: bool,
    /// For each terminal, the state that it leads to. `None` rejects the sentence.
    pub(super) next: Vec<Option<usize>>,
}

impl SentenceDfa {
    /// The most states that an automaton may have, so that a set of them is one `u64`.
    pub(super) const MAX_STATES: usize = u64::BITS as usize;
}

/// Limits on the *weight* of a sentence, which is the sum of the weights of its terminals.
#[derive(Clone, Debug)]
pub(super) struct WeightCounter {
    /// The weight of each terminal.
    pub(super) weights: Vec<i32>,
    /// The weights that the whole sentence may have.
    pub(super) total: WeightRange,
    /// The weights that its prefixes may have, other than ε and the whole sentence.
    pub(super) prefixes: WeightRange,
}

impl WeightCounter {
    pub(super) fn unlimited(weights: Vec<i32>) -> Self {
        Self { weights, total: WeightRange::ALL, prefixes: WeightRange::ALL }
    }

    pub(super) fn is_unlimited(&self) -> bool {
        self.total == WeightRange::ALL && self.prefixes == WeightRange::ALL
    }
}

/// The integers from `low` to `high`. An end at [`INFINITY`](Self::INFINITY) or its negative is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct WeightRange {
    pub(super) low: i32,
    pub(super) high: i32,
}

impl WeightRange {
    pub(super) const INFINITY: i32 = i32::MAX;
    pub(super) const ALL: Self = Self { low: -Self::INFINITY, high: Self::INFINITY };
    pub(super) const EMPTY: Self = Self { low: Self::INFINITY, high: -Self::INFINITY };

    pub(super) fn only(weight: i32) -> Self {
        Self { low: weight, high: weight }
    }

    pub(super) fn includes(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub(super) fn meets(self, other: Self) -> bool {
        self.low.max(other.low) <= self.high.min(other.high)
    }

    /// The least range that includes both.
    pub(super) fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// All sums of a member of each.
    pub(super) fn plus(self, other: Self) -> Self {
        if self == Self::EMPTY || other == Self::EMPTY {
            return Self::EMPTY;
        }
        let mut sum = Self::ALL;
        if self.low > sum.low && other.low > sum.low {
            sum.low = self.low + other.low;
        }
        if self.high < sum.high && other.high < sum.high {
            sum.high = self.high + other.high;
        }
        sum
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(Self { low: -other.high, high: -other.low })
    }
}

/// How often each terminal of [`ParikhImages::order`] occurs in a sentence.
pub(super) type ParikhVector = [u32; MAX_ORDER];

/// The vectors that are `base` plus any number of each of the `periods`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LinearSet {
    pub(super) base: ParikhVector,
    pub(super) periods: Vec<ParikhVector>,
}

/// The claim that the sentences of some variables have exactly these vectors.
#[derive(Clone, Debug, Default)]
pub(super) struct ParikhImages {
    /// The terminals that are counted. A *bounded* sentence has only these, and has them in this order.
    pub(super) order: Vec<TermId>,
    /// For each variable, a union of linear sets, or `None` if nothing is claimed. The list may end early.
    pub(super) of_var: Vec<Option<Vec<LinearSet>>>,
}

impl ParikhImages {
    pub(super) fn of(&self, var: VarId) -> Option<&[LinearSet]> {
        self.of_var.get(var.index())?.as_deref()
    }
}
