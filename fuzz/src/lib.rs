//! The laws that gramlab obeys, written once for the fuzz targets and for seeded property tests.
//!
//! A law is a function of a case that panics if it does not hold, and a case is anything that
//! [`Arbitrary`] can draw from bytes. `tests/laws.rs` draws the bytes from a seed, and
//! `cargo fuzz run --sanitizer none TARGET` lets libFuzzer choose them.

mod brute;
pub mod laws;
mod scrawl;
mod sketch;

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use arbitrary::{Arbitrary, Unstructured};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
pub use scrawl::Scrawl;
pub use sketch::Sketch;

/// Checks a law on the case that `bytes` stand for.
///
/// # Panics
///
/// If the law does not hold. The message shows the case.
pub fn check<T: for<'a> Arbitrary<'a> + Debug>(law: impl Fn(&T), bytes: &[u8]) {
    if let Some(case) = failure(&law, bytes) {
        panic!("the law fails on {case}");
    }
}

/// Checks a law on so many cases, which are the same in every run.
///
/// # Panics
///
/// If the law does not hold. The message shows up to 40 cases, the smallest first.
pub fn check_seeded<T: for<'a> Arbitrary<'a> + Debug>(law: impl Fn(&T), cases: u64) {
    let failures = (0..cases).filter_map(|seed| {
        let mut bytes = [0; 256];
        ChaCha8Rng::seed_from_u64(seed).fill_bytes(&mut bytes);
        failure(&law, &bytes)
    });
    let mut failures: Vec<String> = failures.take(40).collect();
    failures.sort_by_key(String::len);
    assert!(failures.is_empty(), "the law fails on\n{}", failures.join("\n"));
}

/// The case that `bytes` stand for, if it breaks the law.
fn failure<T: for<'a> Arbitrary<'a> + Debug>(law: impl Fn(&T), bytes: &[u8]) -> Option<String> {
    let case = T::arbitrary_take_rest(Unstructured::new(bytes)).ok()?;
    catch_unwind(AssertUnwindSafe(|| law(&case))).err().map(|_| format!("{case:?}"))
}

/// Makes a program of a law: a fuzz target under cargo-fuzz, and otherwise one that checks the law on
/// the files that it is given, such as a finding.
#[macro_export]
macro_rules! target {
    ($law:expr) => {
        #[cfg(fuzzing)]
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| $crate::check($law, bytes));

        #[cfg(not(fuzzing))]
        fn main() -> std::io::Result<()> {
            for path in std::env::args_os().skip(1) {
                $crate::check($law, &std::fs::read(path)?);
            }
            Ok(())
        }
    };
}
