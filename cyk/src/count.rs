//! Exact counts without big integers in the inner loop.
//!
//! The plan is first run in floating point. That settles infinite and small counts, and tells how
//! many bits a large one has. It is then run modulo enough primes, sixteen at a time in vector lanes,
//! and the Chinese remainder theorem gives the count. Memory does not grow with the count's length.

use pulp::{Arch, Simd, WithSimd};

use crate::arithmetic::{Arithmetic, Floats, LANES, Magnitude, Magnitudes, Residues};
use crate::chart::Table;
use crate::plan::{Plan, Span, Stage};
use crate::primes::{self, Congruence};
use crate::{Grammar, Number, Progress, Watch};

/// No count is attempted beyond this many bits, which is well within the supply of primes.
const MAX_BITS: u64 = 1 << 26;

pub(crate) fn run<E>(
    arch: Arch,
    grammar: &Grammar,
    tokens: &[u32],
    table: &Table,
    max_bits: u64,
    watch: Watch<E>,
) -> Result<Number, E> {
    let plan = Plan::new(grammar, tokens, table, watch)?;
    let float = Sums::new(&plan, watch)?.evaluate(arch, grammar, &Floats, watch)?;
    let magnitude = match float.is_finite() {
        true => Magnitude::new(float),
        false => Sums::new(&plan, watch)?.evaluate(arch, grammar, &Magnitudes, watch)?,
    };
    if let Some(exact) = magnitude.exact() {
        return Ok(Number::Finite(exact.into()));
    }
    let bits = match magnitude.bits() {
        None => return Ok(Number::Infinite),
        Some(bits) if bits > max_bits.min(MAX_BITS) + 2 => return Ok(Number::TooLarge),
        Some(bits) => bits,
    };
    let mut sums = Sums::new(&plan, watch)?;
    let (mut supply, mut count) = (primes::descending(), Congruence::new());
    while count.modulus.bits() <= bits {
        let primes = [(); LANES].map(|()| supply.next().expect("MAX_BITS is within the supply of primes"));
        let residues = sums.evaluate(arch, grammar, &Residues::new(primes), watch)?;
        for (residue, prime) in residues.0.into_iter().zip(primes) {
            count.add(residue, prime);
        }
    }
    Ok(Number::Finite(count.value))
}

/// The memory for running a plan.
struct Sums<'p, A: Arithmetic> {
    plan: &'p Plan,
    bytes: usize,
    weights: Vec<A::Value>,
    /// The finished value of each useful span.
    values: Vec<A::Value>,
    /// One sum for each useful span of the current start, after one that takes all that is not useful.
    sums: Vec<A::Sum>,
    /// For each slot of the current start and each end, the index of its sum.
    places: Vec<u32>,
    stride: usize,
}

impl<'p, A: Arithmetic> Sums<'p, A> {
    fn new<E>(plan: &'p Plan, watch: Watch<E>) -> Result<Self, E> {
        let stride = plan.stages.len() + 1;
        let most = |size: fn(&Stage) -> usize| plan.stages.iter().map(size).max().unwrap_or(0);
        let (places, sums) = (stride * most(|stage| stage.rows.len()), 1 + most(|stage| stage.spans.len()));
        let bytes =
            plan.bytes() + plan.ends.len() * size_of::<A::Value>() + sums * size_of::<A::Sum>() + 4 * places;
        watch(Progress { done: 0.0, bytes })?;
        let (values, sums) = (vec![A::Value::default(); plan.ends.len()], vec![A::Sum::default(); sums]);
        Ok(Self { plan, bytes, weights: Vec::new(), values, sums, places: vec![0; places], stride })
    }

    /// The value of the root.
    fn evaluate<E>(
        &mut self,
        arch: Arch,
        grammar: &Grammar,
        arithmetic: &A,
        watch: Watch<E>,
    ) -> Result<A::Value, E> {
        self.weights = grammar.weights.iter().map(|weight| arithmetic.convert(weight)).collect();
        let is_one: Vec<bool> =
            grammar.weights.iter().map(|weight| *weight == Number::Finite(1_u8.into())).collect();
        let plan = self.plan;
        for (start, stage) in plan.stages.iter().enumerate().rev() {
            arch.dispatch(RunStage { sums: self, arithmetic, is_one: &is_one, stage, start });
            if start % 8 == 0 {
                let done = (1.0 - start as f64 / plan.stages.len() as f64).powi(3);
                watch(Progress { done, bytes: self.bytes })?;
            }
        }
        Ok(self.values[plan.rows[0].cells.end as usize - 1])
    }
}

/// The work for one start, as a value that can be compiled for each instruction set.
struct RunStage<'s, 'p, A: Arithmetic> {
    sums: &'s mut Sums<'p, A>,
    arithmetic: &'s A,
    is_one: &'s [bool],
    stage: &'s Stage,
    start: usize,
}

impl<A: Arithmetic> WithSimd for RunStage<'_, '_, A> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self { sums: state, arithmetic, is_one, stage, start } = self;
        let (plan, stride) = (state.plan, state.stride);
        let (spans, place) =
            (&plan.spans[stage.spans.clone()], |span: &Span| span.slot as usize * stride + span.end as usize);
        // A stage has one cell for each of its spans, so its cells have the same range.
        let cells = stage.spans.clone();
        for row in stage.rows.iter().map(|&row| &plan.rows[row as usize]) {
            for cell in row.cells.start as usize..row.cells.end as usize {
                state.places[row.slot as usize * stride + plan.ends[cell] as usize] =
                    (1 + cell - cells.start) as u32;
            }
        }
        let sums = &mut state.sums[..=cells.len()];
        sums.fill(A::Sum::default());
        for &(slot, weight) in &stage.lexical {
            sums[state.places[slot as usize * stride + start + 1] as usize] =
                A::widen(&state.weights[weight as usize]);
        }

        let mut room = A::CAPACITY;
        for span in spans.iter().rev() {
            let own = state.places[place(span)] as usize;
            let value = arithmetic.finish(&sums[own]);
            state.values[cells.start + own - 1] = value;

            for step in &plan.steps[span.steps.start as usize..span.steps.end as usize] {
                if room == 0 {
                    sums.iter_mut().for_each(|sum| *sum = A::widen(&arithmetic.finish(sum)));
                    room = A::CAPACITY;
                }
                room -= 1;
                let mut left = value;
                if !is_one[step.weight as usize] {
                    let mut product = A::Sum::default();
                    A::add_product(&mut product, &value, &state.weights[step.weight as usize]);
                    left = arithmetic.finish(&product);
                }
                let right = &plan.rows[step.right as usize].cells;
                let right = right.start as usize..right.end as usize;
                let places = &state.places[step.head_slot as usize * stride..][..stride];
                for (&end, right) in plan.ends[right.clone()].iter().zip(&state.values[right]) {
                    A::add_product(&mut sums[places[end as usize] as usize], &left, right);
                }
            }
        }
        spans.iter().for_each(|span| state.places[place(span)] = 0);
    }
}
