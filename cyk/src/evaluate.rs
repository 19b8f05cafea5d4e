//! Runs a plan in one arithmetic.
//!
//! The values of a large plan do not fit in the cache, and every start reads nearly all of them. So
//! the ends are cut into tiles, and all starts are run for one tile before the next: the right halves
//! that end in a tile stay in the cache, and only the left halves stream by.

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};

use crate::arithmetic::Arithmetic;
use crate::plan::{Plan, Span, Stage};
use crate::{Grammar, Number, Progress, Watch};

/// The values that end in one tile should take about this much.
const TILE_BYTES: usize = if cfg!(test) { 1 << 10 } else { 1 << 21 };

/// The memory for running a plan.
pub(crate) struct Sums<'p, A: Arithmetic> {
    plan: &'p Plan,
    bytes: usize,
    tile_width: usize,
    /// `None` for the weight one.
    weights: Vec<Option<A::Value>>,
    /// The finished value of each useful span.
    values: Vec<A::Value>,
    /// For each row, its cells that end in the current tile.
    windows: Vec<Range<u32>>,
    /// One sum for each span of the current start and tile, after one that takes all that is not useful.
    sums: Vec<A::Sum>,
    /// The end of the span of each sum.
    sum_ends: Vec<u32>,
    /// For each slot of the current start and each end, the index of its sum.
    places: Vec<u32>,
}

impl<'p, A: Arithmetic> Sums<'p, A> {
    pub(crate) fn new<E>(plan: &'p Plan, watch: Watch<E>) -> Result<Self, E> {
        let most = |size: fn(&Stage) -> usize| plan.stages.iter().map(size).max().unwrap_or(0);
        let (ends, value_bytes) = (plan.stages.len() + 1, plan.ends.len() * size_of::<A::Value>());
        let (places, sums) = (ends * most(|stage| stage.rows.len()), 1 + most(|stage| stage.spans.len()));
        let bytes = plan.bytes() + value_bytes + sums * size_of::<A::Sum>() + 4 * places;
        watch(Progress { done: 0.0, bytes })?;
        // Each tile goes over the steps again, which pays only if they are long.
        let products: usize = plan.steps.iter().map(|step| plan.rows[step.right as usize].cells.len()).sum();
        let tiles = (value_bytes / TILE_BYTES).min(products / (4 * plan.steps.len() + 1)).max(1);
        Ok(Self {
            plan,
            bytes,
            tile_width: ends.div_ceil(tiles),
            weights: Vec::new(),
            values: vec![A::Value::default(); plan.ends.len()],
            windows: Vec::new(),
            sums: vec![A::Sum::default(); sums],
            sum_ends: vec![0; sums],
            places: vec![0; places],
        })
    }

    /// The value of the root.
    pub(crate) fn evaluate<E>(
        &mut self,
        arch: Arch,
        grammar: &Grammar,
        arithmetic: &A,
        watch: Watch<E>,
    ) -> Result<A::Value, E> {
        let (plan, one) = (self.plan, Number::Finite(1_u8.into()));
        self.weights = grammar
            .weights
            .iter()
            .map(|weight| (*weight != one).then(|| arithmetic.convert(weight)))
            .collect();
        self.windows = plan.rows.iter().map(|row| row.cells.start..row.cells.start).collect();
        let (n, one) = (plan.stages.len(), arithmetic.convert(&one));
        for tile in
            (0..=n).step_by(self.tile_width).map(|first| first..first + self.tile_width).collect::<Vec<_>>()
        {
            for (start, stage) in plan.stages.iter().enumerate().take(tile.end - 1).rev() {
                arch.dispatch(RunStage { state: self, arithmetic, one, stage, start, tile: tile.clone() });
                if start % 16 == 0 {
                    let reached = tile.start as f64 + tile.len() as f64 * (1.0 - start as f64 / n as f64);
                    watch(Progress { done: (reached / n as f64).min(1.0).powi(3), bytes: self.bytes })?;
                }
            }
        }
        Ok(self.values[plan.rows[0].cells.end as usize - 1])
    }
}

/// The work for one start and tile, as a value that can be compiled for each instruction set.
struct RunStage<'s, 'p, A: Arithmetic> {
    state: &'s mut Sums<'p, A>,
    arithmetic: &'s A,
    one: A::Value,
    stage: &'s Stage,
    start: usize,
    tile: Range<usize>,
}

impl<A: Arithmetic> RunStage<'_, '_, A> {
    /// The index into `places` of a slot's first end.
    #[inline(always)]
    fn row_of(&self, slot: u32) -> usize {
        slot as usize * (self.state.plan.stages.len() + 1)
    }

    /// Moves the windows of the start's rows on to the tile, and gives each cell in them an empty sum.
    /// Returns the number of sums.
    #[inline(always)]
    fn open(&mut self) -> usize {
        let (plan, mut used) = (self.state.plan, 1);
        for (slot, &row) in (0..).zip(&self.stage.rows) {
            let (places, window) = (self.row_of(slot), &mut self.state.windows[row as usize]);
            window.start = window.end;
            let later = &plan.ends[window.end as usize..plan.rows[row as usize].cells.end as usize];
            for &end in later.iter().take_while(|&&end| (end as usize) < self.tile.end) {
                self.state.places[places + end as usize] = used as u32;
                self.state.sum_ends[used] = end;
                (window.end, used) = (window.end + 1, used + 1);
            }
        }
        self.state.sums[..used].fill(A::Sum::default());
        for &(slot, weight) in &self.stage.lexical {
            let place = self.state.places[self.row_of(slot) + self.start + 1];
            self.state.sums[place as usize] =
                A::widen(&self.state.weights[weight as usize].unwrap_or(self.one));
        }
        used
    }

    /// Makes the sum of a span that ends in the tile into its value.
    #[inline(always)]
    fn finish(&mut self, span: &Span) {
        let place = self.row_of(span.slot) + span.end as usize;
        let sum = &self.state.sums[std::mem::take(&mut self.state.places[place]) as usize];
        self.state.values[span.cell as usize] = self.arithmetic.finish(sum);
    }
}

impl<A: Arithmetic> WithSimd for RunStage<'_, '_, A> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) {
        let (plan, arithmetic, used, tile_end) =
            (self.state.plan, self.arithmetic, self.open(), self.tile.end);
        let mut room = A::CAPACITY;
        for span in plan.spans[self.stage.spans.clone()]
            .iter()
            .rev()
            .take_while(|span| (span.end as usize) < tile_end)
        {
            if span.end as usize >= self.tile.start {
                self.finish(span);
            }
            for step in &plan.steps[span.steps.start as usize..span.steps.end as usize] {
                let window = self.state.windows[step.right as usize].clone();
                if window.is_empty() {
                    continue;
                }
                let mut left = self.state.values[span.cell as usize];
                if let Some(weight) = &self.state.weights[step.weight as usize] {
                    let mut product = A::Sum::default();
                    A::add_product(&mut product, &left, weight);
                    left = arithmetic.finish(&product);
                }
                let places = &self.state.places[self.row_of(step.head_slot)..];
                let (sums, window) =
                    (&mut self.state.sums[..used], window.start as usize..window.end as usize);
                if room == 0 {
                    sums.iter_mut().for_each(|sum| *sum = A::widen(&arithmetic.finish(sum)));
                    room = A::CAPACITY;
                }
                room -= 1;
                let (ends, rights) = (&plan.ends[window.clone()], &self.state.values[window]);
                match run_of_sums(ends, places, &self.state.sum_ends) {
                    Some(run) => sums[run]
                        .iter_mut()
                        .zip(rights)
                        .for_each(|(sum, right)| A::add_product(sum, &left, right)),
                    None => {
                        for (&end, right) in ends.iter().zip(rights) {
                            A::add_product(&mut sums[places[end as usize] as usize], &left, right);
                        }
                    }
                }
            }
        }
    }
}

/// The sums for these ends, if they are many and lie side by side. On very ambiguous input they mostly
/// do, and then no product needs a look-up.
#[inline(always)]
fn run_of_sums(ends: &[u32], places: &[u32], sum_ends: &[u32]) -> Option<Range<usize>> {
    let &[first, _, _, .., last] = ends else { return None };
    let run = places[first as usize] as usize..places[last as usize] as usize + 1;
    (run.start > 0 && sum_ends.get(run.clone()) == Some(ends)).then_some(run)
}
