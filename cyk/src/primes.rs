//! Primes for modular counting, and the Chinese remainder theorem that joins the results.

use num_bigint::BigUint;

use crate::arithmetic::{PRIME_BITS, remainder};

/// The odd primes below 2^`PRIME_BITS`, from the largest down. Their product has 96 million bits.
pub(crate) fn descending() -> impl Iterator<Item = u32> {
    let is_prime = |&n: &u32| (3..=n.isqrt()).step_by(2).all(|divisor| n % divisor != 0);
    (3..1 << PRIME_BITS).rev().step_by(2).filter(is_prime)
}

/// The least number that has all the residues seen so far (Garner's method).
pub(crate) struct Congruence {
    pub(crate) value: BigUint,
    pub(crate) modulus: BigUint,
}

impl Congruence {
    pub(crate) fn new() -> Self {
        Self { value: BigUint::ZERO, modulus: 1_u8.into() }
    }

    pub(crate) fn add(&mut self, residue: u32, prime: u32) {
        let lacking = (residue + prime - remainder(&self.value, prime)) % prime;
        let times = u64::from(lacking) * inverse(remainder(&self.modulus, prime), prime) % u64::from(prime);
        self.value += &self.modulus * times;
        self.modulus *= prime;
    }
}

/// The inverse modulo a prime, by Fermat's little theorem.
fn inverse(number: u32, prime: u32) -> u64 {
    let (number, exponent, prime) = (u64::from(number), prime - 2, u64::from(prime));
    (0..PRIME_BITS).rev().fold(1, |power, bit| {
        let square = power * power % prime;
        if exponent >> bit & 1 == 1 { square * number % prime } else { square }
    })
}
