//! Checks claims about bounded languages, whose sentences have their terminals in a fixed order.
//!
//! A sentence of `a*b*c*` is known by its *Parikh vector*, which says how often each terminal occurs. So one
//! such language includes another exactly if its *image*, the set of its vectors, does.
//!
//! The true images solve the equations of the rules: a variable's image is the union over its cases of the sums
//! of their symbols' images. No other sets without the zero vector do, by induction on the sum of a vector,
//! since a case splits it into smaller ones. So it is enough to put the claimed images into the equations. For
//! `S → aSb | ab`, the claim `{(n, n) | n ≥ 1}` gives `{(n + 1, n + 1) | n ≥ 1} ∪ {(1, 1)}`, which is the claim.
//!
//! Unions of linear sets are compared as automata that read all entries of a vector in binary, lowest digits
//! first. The automaton of `base + n₁·p₁ + n₂·p₂` does long addition: it starts with the carry `base`, guesses
//! the next digit of each `nᵢ`, reads the lowest digits of the sum, and carries the rest. It accepts when no
//! carry is left. Carries stay small, so it is finite. The idea is Büchi's, 1960.

use super::super::certificate::{LinearSet, ParikhImages, ParikhVector, SentenceDfa, SentenceState};
use super::super::effort::Effort;
use super::Premises;
use super::fit::DfaReach;
use super::subsets::SubsetQueue;
use crate::grammar::{Symbol, TermId, VarId};

/// Sums with more linear sets than this are given up.
const MAX_LINEAR_SETS: usize = 256;
/// The automaton of a linear set has up to two moves to the power of its periods.
const MAX_PERIODS: usize = 10;

const ZERO: ParikhVector = [0; _];

/// Whether the image that is claimed for `var`, if any, solves its equation.
pub(crate) fn solves_equation(
    premises: &Premises,
    images: &ParikhImages,
    var: VarId,
    effort: &mut Effort,
) -> bool {
    let Some(claimed) = images.of(var) else { return true };
    let mut by_rules = Vec::new();
    for case in premises.cases(var) {
        let Some(image) = image_of(images, case) else { return false };
        by_rules.extend(image);
    }
    claimed.iter().all(|set| set.base != ZERO)
        && includes(claimed, &by_rules, effort)
        && includes(&by_rules, claimed, effort)
}

/// Whether `form ⊆ var` follows from the images. `in_order` must come from [`order_reach`].
pub(crate) fn follows_by_counting(
    images: &ParikhImages,
    in_order: &DfaReach,
    form: &[Symbol],
    var: VarId,
    effort: &mut Effort,
) -> bool {
    if !in_order.accepts_all(form) || !in_order.accepts_all(&[Symbol::Var(var)]) {
        return false;
    }
    match (images.of(var), image_of(images, form)) {
        (Some(larger), Some(smaller)) => includes(larger, &smaller, effort),
        _ => false,
    }
}

/// Tells the forms whose sentences keep to `order`. A state is the place in it of the last terminal.
pub(crate) fn order_reach(premises: &Premises, order: &[TermId]) -> DfaReach {
    let mut dfa = SentenceDfa::default();
    for last in 0..order.len().max(1) {
        let next = |term| place_in(order, term).filter(|&place| place >= last);
        dfa.states.push(SentenceState { accepts: true, next: premises.cfg.terms().map(next).collect() });
    }
    DfaReach::new(premises, &dfa)
}

fn place_in(order: &[TermId], term: TermId) -> Option<usize> {
    order.iter().position(|&other| other == term)
}

/// The sum of the images of a form's symbols. `None` if one has none, or the sum is too large.
pub(crate) fn image_of(images: &ParikhImages, form: &[Symbol]) -> Option<Vec<LinearSet>> {
    let mut image = vec![LinearSet::default()];
    for &symbol in form {
        match symbol {
            Symbol::Var(var) => image = sums(&image, images.of(var)?)?,
            Symbol::Term(term) => {
                let place = place_in(&images.order, term)?;
                for set in &mut image {
                    set.base[place] += 1;
                }
            }
        }
    }
    Some(image)
}

/// All sums of a vector of each union. `None` if that is too large.
pub(crate) fn sums(left: &[LinearSet], right: &[LinearSet]) -> Option<Vec<LinearSet>> {
    if left.len() * right.len() > MAX_LINEAR_SETS {
        return None;
    }
    let mut sums = Vec::new();
    for a in left {
        for b in right {
            let mut periods = [&a.periods[..], &b.periods[..]].concat();
            periods.sort_unstable();
            periods.dedup();
            sums.push(LinearSet { base: added(a.base, b.base), periods });
        }
    }
    sums.sort_unstable();
    sums.dedup();
    Some(sums)
}

fn added(a: ParikhVector, b: ParikhVector) -> ParikhVector {
    std::array::from_fn(|place| a[place] + b[place])
}

/// A state of the automaton of a union: one of its linear sets, and the carry.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct CarryState {
    set: usize,
    carry: ParikhVector,
}

struct DigitMove {
    digits: ParikhVector,
    to: CarryState,
}

/// Whether every vector of the union `smaller` is in `larger`. It also says no when the effort is spent.
fn includes(larger: &[LinearSet], smaller: &[LinearSet], effort: &mut Effort) -> bool {
    if larger.iter().chain(smaller).any(|set| set.periods.len() > MAX_PERIODS) {
        return false;
    }
    let mut queue = SubsetQueue::new();
    for state in start_states(smaller) {
        queue.push(state, start_states(larger), effort);
    }
    // The rivals are the states in which `larger` can be after the digits that have led `smaller` to `state`.
    while let Some((state, rivals)) = queue.pop() {
        let is_missed = state.carry == ZERO && rivals.iter().all(|rival| rival.carry != ZERO);
        let own_moves = digit_moves(smaller, state);
        // The work is paid for in advance, since the rivals' moves could fill the memory.
        let rival_move_count: usize = rivals.iter().map(|rival| 1 << larger[rival.set].periods.len()).sum();
        effort.spend(own_moves.len().saturating_mul(rival_move_count));
        if is_missed || effort.is_spent() {
            return false;
        }
        let rival_moves: Vec<DigitMove> =
            rivals.iter().flat_map(|&rival| digit_moves(larger, rival)).collect();
        for own in own_moves {
            let matching = rival_moves.iter().filter(|rival| rival.digits == own.digits);
            queue.push(own.to, matching.map(|rival| rival.to).collect(), effort);
        }
    }
    true
}

fn start_states(union: &[LinearSet]) -> Vec<CarryState> {
    union.iter().enumerate().map(|(set, linear)| CarryState { set, carry: linear.base }).collect()
}

/// One move for each choice of the periods whose factor has a 1 as its next digit.
fn digit_moves(union: &[LinearSet], from: CarryState) -> Vec<DigitMove> {
    let mut totals = vec![from.carry];
    for &period in &union[from.set].periods {
        for index in 0..totals.len() {
            totals.push(added(totals[index], period));
        }
    }
    let to_move = |total: ParikhVector| DigitMove {
        digits: total.map(|entry| entry % 2),
        to: CarryState { set: from.set, carry: total.map(|entry| entry / 2) },
    };
    totals.into_iter().map(to_move).collect()
}
