//! Works out the Parikh images of the variables whose sentences keep to one order of the terminals.
//!
//! The variables are solved one recursive component at a time, by Newton's method. Given some vectors of each
//! variable, a rule is made linear: one of its recursive variables stays unknown, and the others take the
//! vectors that are known. Linear equations are solved by elimination, since `X = A + X ∪ B` gives `X = A* + B`.
//! That finds more vectors, and a component of `n` variables has them all after `n + 1` rounds at most.
//!
//! For `S → aSb | aSbb | ab`, `A` is `{(1, 1), (1, 2)}` and `B` is `{(1, 1)}`. One round gives the linear set with
//! the base `(1, 1)` and the periods `(1, 1)` and `(1, 2)`.
//!
//! Cost: unions can grow exponentially. They are simplified at each step, and given up if they stay large.
//!
//! Hopkins and Kozen, LICS 1999; the bound is from Esparza, Kiefer and Luttenberger, STACS 2007.

use rustc_hash::FxHashSet;

use super::super::certificate::{LinearSet, MAX_ORDER, ParikhImages, ParikhVector};
use super::super::check::{MAX_NUMBER, Premises, image_of, solves_equation, sums};
use super::super::effort::Effort;
use super::neighbours::Neighbours;
use crate::analysis::recursion;
use crate::grammar::VarId;

/// A union of more linear sets than this is given up.
const MAX_UNION: usize = 48;

type LinearUnion = Vec<LinearSet>;

/// `X = constant ∪ (factors[0] + X₀) ∪ (factors[1] + X₁) ∪ …`, over the variables of one component.
#[derive(Clone)]
struct LinearEquation {
    constant: LinearUnion,
    factors: Vec<LinearUnion>,
}

pub(super) fn images(premises: &Premises, effort: &mut Effort) -> ParikhImages {
    let neighbours = Neighbours::of_each_var(premises);
    let components = recursion(&premises.cfg);

    // Inner variables come first, and each component joins if there is still an order for all.
    let mut images = ParikhImages { order: Vec::new(), of_var: vec![None; premises.cfg.var_count()] };
    let mut joined = Neighbours::none(premises.cfg.term_count());
    let mut bounded = Vec::new();
    for members in components.iter() {
        let mut wider = joined.clone();
        wider.add(&neighbours[members[0]]);
        if let Some(order) = wider.order().filter(|order| order.len() <= MAX_ORDER) {
            images.order = order;
            joined = wider;
            bounded.push(members);
        }
    }

    for members in bounded {
        let vars: Vec<VarId> = members.iter().copied().map(VarId::new).collect();
        if solve_component(premises, &vars, &mut images, effort).is_none() {
            for &member in members {
                images.of_var[member] = None;
            }
        }
    }
    images
}

fn solve_component(
    premises: &Premises,
    vars: &[VarId],
    images: &mut ParikhImages,
    effort: &mut Effort,
) -> Option<()> {
    for var in vars {
        images.of_var[var.index()] = Some(Vec::new());
    }
    for _ in 0..=vars.len() {
        let mut equations = Vec::new();
        for &var in vars {
            equations.push(linear_equation(premises, var, vars, images, effort)?);
        }
        eliminate(&mut equations, effort)?;
        for (var, equation) in vars.iter().zip(equations) {
            images.of_var[var.index()] = Some(equation.constant);
        }
        if vars.iter().all(|&var| solves_equation(premises, images, var, effort)) {
            return Some(());
        }
    }
    None
}

fn linear_equation(
    premises: &Premises,
    var: VarId,
    unknowns: &[VarId],
    images: &ParikhImages,
    effort: &mut Effort,
) -> Option<LinearEquation> {
    let mut equation = LinearEquation { constant: Vec::new(), factors: vec![Vec::new(); unknowns.len()] };
    for case in premises.cases(var) {
        unite(&mut equation.constant, image_of(images, case)?, effort)?;
        for (position, symbol) in case.iter().enumerate() {
            if let Some(unknown) = unknowns.iter().position(|&unknown| symbol.var() == Some(unknown)) {
                let others = [&case[..position], &case[position + 1..]].concat();
                unite(&mut equation.factors[unknown], image_of(images, &others)?, effort)?;
            }
        }
    }
    Some(equation)
}

/// Gauss–Jordan elimination. Afterwards each equation's constant is its least solution.
fn eliminate(equations: &mut [LinearEquation], effort: &mut Effort) -> Option<()> {
    for pivot in 0..equations.len() {
        let loops = star(&std::mem::take(&mut equations[pivot].factors[pivot]), effort)?;
        let mut solved = LinearEquation { constant: Vec::new(), factors: vec![Vec::new(); equations.len()] };
        solved.add_multiple(&loops, &equations[pivot], effort)?;
        for equation in equations.iter_mut() {
            let factor = std::mem::take(&mut equation.factors[pivot]);
            equation.add_multiple(&factor, &solved, effort)?;
        }
        equations[pivot] = solved;
    }
    Some(())
}

impl LinearEquation {
    /// Adds `factor + other` to the right side.
    fn add_multiple(&mut self, factor: &[LinearSet], other: &Self, effort: &mut Effort) -> Option<()> {
        unite(&mut self.constant, sums(factor, &other.constant)?, effort)?;
        for (own, others) in self.factors.iter_mut().zip(&other.factors) {
            unite(own, sums(factor, others)?, effort)?;
        }
        Some(())
    }
}

/// All sums of any number of vectors of a union.
fn star(union: &[LinearSet], effort: &mut Effort) -> Option<LinearUnion> {
    let mut all = vec![LinearSet::default()];
    for set in union {
        let at_least_once = LinearSet { base: set.base, periods: [&set.periods[..], &[set.base]].concat() };
        let with_it = sums(&all, &[at_least_once])?;
        unite(&mut all, with_it, effort)?;
    }
    Some(all)
}

/// Adds linear sets to a union, and keeps that small. `None` if it is too large all the same.
fn unite(union: &mut LinearUnion, mut pending: LinearUnion, effort: &mut Effort) -> Option<()> {
    effort.spend(1);
    while let Some(mut set) = pending.pop() {
        if set.base.iter().any(|&entry| entry > MAX_NUMBER) || effort.is_spent() {
            return None;
        }
        drop_needless_periods(&mut set, effort);
        if union.iter().any(|known| lies_within(&set, known, effort)) {
            continue;
        }
        union.retain(|known| !lies_within(known, &set, effort));
        let partner = union
            .iter()
            .find_map(|known| merged(known, &set, effort).or_else(|| merged(&set, known, effort)));
        match partner {
            // The merged set takes the place of both when its turn comes.
            Some(both) => pending.push(both),
            None => union.push(set),
        }
    }
    union.sort_unstable();
    (union.len() <= MAX_UNION).then_some(())
}

fn drop_needless_periods(set: &mut LinearSet, effort: &mut Effort) {
    for index in (0..set.periods.len()).rev() {
        let period = set.periods.remove(index);
        if !is_sum_of(period, &set.periods, effort) {
            set.periods.insert(index, period);
        }
    }
}

/// One linear set for the union of two, if `upper` is what `lower` becomes after one more period: `{0}` and
/// `{2, 4, 6, …}` give `{0, 2, 4, …}`.
fn merged(lower: &LinearSet, upper: &LinearSet, effort: &mut Effort) -> Option<LinearSet> {
    let step = difference(upper.base, lower.base)?;
    let both = LinearSet { base: lower.base, periods: upper.periods.clone() };
    // A vector of `both` that uses the step is in `upper`. One that does not must be in `lower`.
    let mut other_periods = upper.periods.iter().filter(|&&period| period != step);
    let is_union = upper.periods.contains(&step)
        && other_periods.all(|&period| is_sum_of(period, &lower.periods, effort))
        && lies_within(lower, &both, effort);
    is_union.then_some(both)
}

/// A quick test that `inner` is a subset of `outer`. It may miss that.
fn lies_within(inner: &LinearSet, outer: &LinearSet, effort: &mut Effort) -> bool {
    effort.spend(1);
    difference(inner.base, outer.base).is_some_and(|offset| is_sum_of(offset, &outer.periods, effort))
        && inner.periods.iter().all(|&period| is_sum_of(period, &outer.periods, effort))
}

fn is_sum_of(vector: ParikhVector, periods: &[ParikhVector], effort: &mut Effort) -> bool {
    let mut pending = vec![vector];
    let mut seen = FxHashSet::default();
    while let Some(rest) = pending.pop() {
        if rest == ParikhVector::default() {
            return true;
        }
        effort.spend(2 + periods.len());
        if effort.is_spent() {
            break;
        }
        for smaller in periods.iter().filter_map(|&period| difference(rest, period)) {
            if seen.insert(smaller) {
                pending.push(smaller);
            }
        }
    }
    false
}

/// `larger − smaller`, unless an entry would be negative.
fn difference(mut larger: ParikhVector, smaller: ParikhVector) -> Option<ParikhVector> {
    for (entry, taken) in larger.iter_mut().zip(smaller) {
        *entry = entry.checked_sub(taken)?;
    }
    Some(larger)
}
