//! Finds the cheapest way to fold a form into a variable, and guesses the lemmas that it needs.
//!
//! This is CYK with costs, on a form in place of a sentence. For each stretch it finds the *rows* that the
//! stretch can be folded into, and from those the single symbols. A row folds into a variable by a rule, by a
//! conjecture of the pool, or by a new conjecture that the samples allow. New ones cost most, so a proof reuses
//! what it has.
//!
//! To fold `SS` into `T`, given `S ⊆ T`, the rows of the whole form are `SS`, `ST`, `TS` and `TT`. No rule of
//! `T → aT | a` has any of them, so one becomes a conjecture. The choice is `TT ⊆ T`, because variables of the
//! other grammar cost extra: an induction seldom gets back to them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::super::certificate::{CaseStep, Fold, FoldReason};
use super::super::check::OpenCase;
use super::super::effort::Effort;
use super::pool::{ClosedCases, ConjecturePool, ConjectureStanding};
use super::rows::RowId;
use super::samples::Samples;
use super::sets::VarSet;
use crate::grammar::{Symbol, VarId};

const RULE_COST: usize = 1;
const CONJECTURE_COST: usize = 2;
/// Of the rows of a stretch that only a new conjecture could fold, this many of the cheapest are kept.
const MAX_GUESSED_ROWS: usize = 32;

/// The new conjectures that a folding may make.
pub(super) struct GuessLimits {
    /// The most symbols in one.
    pub(super) symbols: usize,
    /// For each start and end in the form, the variables that might include that stretch.
    pub(super) passing: Vec<Vec<VarSet>>,
}

/// The conjecture `form ⊆ var` whose cases are being folded.
pub(super) struct FoldingGoal {
    pub(super) index: usize,
    pub(super) form: Vec<Symbol>,
    pub(super) var: VarId,
    /// The conjectures that may not be used on a whole form, since that would go in a circle.
    pub(super) barred: Vec<usize>,
}

/// A stretch of the form, folded into a row or into one symbol.
#[derive(Clone, Copy)]
struct FoldedStretch<T> {
    into: T,
    cost: usize,
    /// Its last step, as an index into [`FoldChart::trail`].
    last_step: usize,
}

/// Every trail begins with [`TrailStep::Given`].
const GIVEN: usize = 0;

#[derive(Clone, Copy)]
enum TrailStep {
    /// A symbol of the form, as it is.
    Given,
    /// A row, and a symbol after it.
    Joined { row: usize, symbol: usize },
    /// The row that the step `after` has made is folded. Without a reason, it is a new conjecture.
    Folded { after: usize, at: usize, row: RowId, var: VarId, reason: Option<FoldReason>, is_whole: bool },
}

#[derive(Clone, Default)]
struct StretchCell {
    rows: Vec<FoldedStretch<RowId>>,
    symbols: Vec<FoldedStretch<Symbol>>,
}

/// A way to fold one of a cell's rows. These sort by cost first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FoldOffer {
    cost: usize,
    var: VarId,
    /// The row's index in its cell.
    row: usize,
    /// The index among the row's known folds, or `None` for a new conjecture.
    known: Option<usize>,
}

pub(super) struct FormFolder<'a, 'm> {
    pub(super) pool: &'a mut ConjecturePool,
    pub(super) samples: &'a mut Samples,
    pub(super) effort: &'a mut Effort<'m>,
    pub(super) case: &'a OpenCase,
    pub(super) goal: &'a FoldingGoal,
    pub(super) guesses: Option<GuessLimits>,
}

/// The table of one folding.
struct FoldChart {
    /// The cell of each start and end.
    cells: Vec<Vec<StretchCell>>,
    trail: Vec<TrailStep>,
}

impl FoldChart {
    fn record(&mut self, step: TrailStep) -> usize {
        self.trail.push(step);
        self.trail.len() - 1
    }
}

impl FormFolder<'_, '_> {
    /// Folds the case into the goal's variable. The new conjectures that this uses are added to the pool.
    pub(super) fn fold(&mut self) -> Option<ClosedCases> {
        let length = self.case.form.len();
        self.effort.spend(4 * length * length);
        if self.effort.is_spent() {
            return None;
        }
        let mut chart = FoldChart {
            cells: vec![vec![StretchCell::default(); length + 1]; length],
            trail: vec![TrailStep::Given],
        };
        for start in (0..length).rev() {
            for end in start + 1..=length {
                let rows = self.joined_rows(&mut chart, start, end);
                chart.cells[start][end] = self.fold_rows(&mut chart, rows, start, end);
            }
            if self.effort.is_spent() {
                return None;
            }
        }
        let whole = &chart.cells[0][length];
        let found = whole.symbols.iter().find(|folded| folded.into == Symbol::Var(self.goal.var)).copied();
        let by_pivot = self.fold_by_pivot(&mut chart);
        let cheapest = found.into_iter().chain(by_pivot).min_by_key(|folded| folded.cost)?;
        Some(self.retrace(&chart.trail, cheapest.last_step))
    }

    /// Folds the whole case by the goal itself, with a smaller part for its pivot.
    fn fold_by_pivot(&mut self, chart: &mut FoldChart) -> Option<FoldedStretch<Symbol>> {
        let pivot = self.case.pivot.as_ref()?;
        let length = self.case.form.len();
        // For each end, the cheapest way to fold the case up to there into the goal's symbols so far.
        let mut prefixes = vec![None; length + 1];
        prefixes[0] = Some(FoldedStretch { into: RowId::EMPTY, cost: 0, last_step: GIVEN });
        for (position, &symbol) in self.goal.form.iter().enumerate() {
            let mut longer: Vec<Option<FoldedStretch<RowId>>> = vec![None; length + 1];
            for (start, prefix) in prefixes.into_iter().enumerate() {
                let Some(prefix) = prefix else { continue };
                let into = self.pool.rows.longer(prefix.into, symbol)?;
                for (end, best) in longer.iter_mut().enumerate().skip(start + 1) {
                    let symbols = &chart.cells[start][end].symbols;
                    let Some(&part) = symbols.iter().find(|folded| folded.into == symbol) else { continue };
                    let cost = prefix.cost + part.cost;
                    let is_allowed = position != pivot.position || pivot.shrinks_to(start..end);
                    if is_allowed && best.is_none_or(|best| cost < best.cost) {
                        let joined = TrailStep::Joined { row: prefix.last_step, symbol: part.last_step };
                        *best = Some(FoldedStretch { into, cost, last_step: chart.record(joined) });
                    }
                }
            }
            prefixes = longer;
        }
        let FoldedStretch { into: row, cost, last_step: after } = prefixes[length]?;
        let var = self.goal.var;
        let reason = Some(FoldReason::Lemma(self.goal.index));
        // This use is on the whole form, but needs no earlier place in the certificate.
        let last_step = chart.record(TrailStep::Folded { after, at: 0, row, var, reason, is_whole: false });
        Some(FoldedStretch { into: Symbol::Var(var), cost: cost + CONJECTURE_COST, last_step })
    }

    /// The rows of two or more symbols that a stretch folds into, each at its least cost.
    fn joined_rows(&mut self, chart: &mut FoldChart, start: usize, end: usize) -> Vec<FoldedStretch<RowId>> {
        let mut rows = Vec::new();
        for split in start + 1..end {
            for left in &chart.cells[start][split].rows {
                let symbols = &chart.cells[split][end].symbols;
                self.effort.spend(1 + 2 * symbols.len());
                for right in symbols {
                    let cost = left.cost + right.cost;
                    if let Some(into) = self.longer_row(left.into, right.into, cost) {
                        chart.trail.push(TrailStep::Joined { row: left.last_step, symbol: right.last_step });
                        rows.push(FoldedStretch { into, cost, last_step: chart.trail.len() - 1 });
                    }
                }
            }
        }
        self.effort.spend(3 * rows.len());
        // Keep the cheapest way to each row, and of the rows that nothing folds yet only the cheapest few.
        rows.sort_by_key(|row| (row.into, row.cost));
        rows.dedup_by_key(|row| row.into);
        rows.sort_by_key(|row| row.cost);
        let mut guessed = 0;
        rows.retain(|row| {
            if self.pool.of_row(row.into).is_prefix {
                return true;
            }
            guessed += 1;
            guessed <= MAX_GUESSED_ROWS
        });
        rows
    }

    /// The row with one more symbol, if anything might fold it or a longer one.
    fn longer_row(&mut self, row: RowId, symbol: Symbol, cost: usize) -> Option<RowId> {
        if let Some(guesses) = &self.guesses {
            let is_short = self.pool.rows.symbols(row).len() < guesses.symbols;
            let is_as_given = cost == 0 && self.pool.known_vars != VarSet::NONE;
            if is_short || is_as_given {
                return Some(self.pool.extend(row, symbol));
            }
        }
        self.pool.rows.longer(row, symbol).filter(|&longer| self.pool.of_row(longer).is_prefix)
    }

    /// Completes a cell, by Dijkstra's algorithm: each symbol that is found is a row too, and may fold further.
    fn fold_rows(
        &mut self,
        chart: &mut FoldChart,
        rows: Vec<FoldedStretch<RowId>>,
        start: usize,
        end: usize,
    ) -> StretchCell {
        let is_whole = end - start == self.case.form.len();
        let mut cell = StretchCell { rows, symbols: Vec::new() };
        let mut found = VarSet::NONE;
        if end == start + 1 {
            self.add_symbol(
                &mut cell,
                FoldedStretch { into: self.case.form[start], cost: 0, last_step: GIVEN },
            );
            if let Symbol::Var(var) = self.case.form[start] {
                found.insert(var);
            }
        }
        let mut offers = BinaryHeap::new();
        let mut offered_rows = 0;
        while !(is_whole && found.contains(self.goal.var)) {
            for index in offered_rows..cell.rows.len() {
                self.offer_known(&cell, index, is_whole, &mut offers);
                self.offer_guesses(&cell, index, start, end, &mut offers);
            }
            offered_rows = cell.rows.len();

            let Some(Reverse(FoldOffer { cost, var, row, known })) = offers.pop() else { break };
            self.effort.spend(3);
            let FoldedStretch { into: row, last_step: after, .. } = cell.rows[row];
            if found.contains(var) {
                continue;
            }
            if known.is_none() && !self.pool.is_plausible(row, var, self.samples, self.effort) {
                continue;
            }
            found.insert(var);
            let reason = known.map(|index| {
                let (_, reason) = self.pool.of_row(row).folds[index];
                reason
            });
            let last_step = chart.record(TrailStep::Folded { after, at: start, row, var, reason, is_whole });
            self.add_symbol(&mut cell, FoldedStretch { into: Symbol::Var(var), cost, last_step });
        }
        cell
    }

    fn add_symbol(&mut self, cell: &mut StretchCell, symbol: FoldedStretch<Symbol>) {
        cell.symbols.push(symbol);
        if let Some(into) = self.longer_row(RowId::EMPTY, symbol.into, symbol.cost) {
            cell.rows.push(FoldedStretch { into, cost: symbol.cost, last_step: symbol.last_step });
        }
    }

    /// Offers to fold a row of the cell by each rule and each conjecture that may be used on it.
    fn offer_known(
        &self,
        cell: &StretchCell,
        index: usize,
        is_whole: bool,
        offers: &mut BinaryHeap<Reverse<FoldOffer>>,
    ) {
        let row = cell.rows[index];
        for (known, &(var, reason)) in self.pool.of_row(row.into).folds.iter().enumerate() {
            let cost = match reason {
                FoldReason::Rule(_) => RULE_COST,
                FoldReason::Lemma(used) => {
                    let is_dropped =
                        matches!(self.pool.conjectures[used].standing, ConjectureStanding::Dropped);
                    if is_dropped || (is_whole && self.goal.barred.contains(&used)) {
                        continue;
                    }
                    CONJECTURE_COST
                }
            };
            offers.push(Reverse(FoldOffer { cost: row.cost + cost, var, row: index, known: Some(known) }));
        }
    }

    /// Offers to fold a row of the cell by each new conjecture that no sample has refuted so far.
    fn offer_guesses(
        &self,
        cell: &StretchCell,
        index: usize,
        start: usize,
        end: usize,
        offers: &mut BinaryHeap<Reverse<FoldOffer>>,
    ) {
        let Some(guesses) = &self.guesses else { return };
        let row = cell.rows[index];
        let symbols = self.pool.rows.symbols(row.into);
        let knowledge = self.pool.of_row(row.into);
        let mut candidates = guesses.passing[start][end];
        candidates.keep(knowledge.passing);
        if symbols.len() > guesses.symbols {
            candidates.keep(self.pool.known_vars);
        }

        for var in candidates.iter() {
            if knowledge.folds.iter().any(|&(known, _)| known == var) {
                continue;
            }
            let cost = self.pool.cost(symbols, var);
            offers.push(Reverse(FoldOffer { cost: row.cost + cost, var, row: index, known: None }));
        }
    }

    /// The folds that lead to a step. They go from right to left, so that no fold moves a later one's stretch.
    fn retrace(&mut self, trail: &[TrailStep], last_step: usize) -> ClosedCases {
        let mut closed = ClosedCases::default();
        let mut folds = Vec::new();
        let mut pending = vec![last_step];
        while let Some(step) = pending.pop() {
            match trail[step] {
                TrailStep::Given => {}
                TrailStep::Joined { row, symbol } => pending.extend([symbol, row]),
                TrailStep::Folded { after, at, row, var, reason, is_whole } => {
                    let by = reason.unwrap_or_else(|| {
                        let form = self.pool.rows.symbols(row).to_vec();
                        FoldReason::Lemma(self.pool.conjecture(&form, var))
                    });
                    if let FoldReason::Lemma(used) = by {
                        closed.support.all.push(used);
                        if is_whole {
                            closed.support.on_whole.push(used);
                        }
                    }
                    folds.push(Fold { at, by });
                    pending.push(after);
                }
            }
        }
        folds.reverse();
        closed.steps.push(CaseStep::Close(folds));
        closed
    }
}
