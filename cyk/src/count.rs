//! Exact counts without big integers in the inner loop.
//!
//! The plan is first run in floating point. That settles infinite and small counts, and tells how
//! many bits a large one has. It is then run modulo enough primes, sixteen at a time in vector lanes,
//! and the Chinese remainder theorem gives the count. Memory does not grow with the count's length.

use pulp::Arch;

use crate::arithmetic::{Floats, LANES, Magnitude, Magnitudes, Residues};
use crate::chart::Table;
use crate::evaluate::Sums;
use crate::plan::Plan;
use crate::primes::{self, Congruence};
use crate::{Grammar, Number, Watch};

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
