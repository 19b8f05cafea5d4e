//! Counting many small ambiguities takes linear memory, by the chart's own account.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use gramlab_earley::{Chart, Tally};
use num_bigint::BigUint;

use crate::notation::{LetterGrammar, symbol};

/// Each `x` has three trees as an `X`.
const THREE_WAYS: &str = "X -> x | Y | Z; Y -> x; Z -> x";

/// What a count has given, and what it has cost.
struct MeasuredCount {
    count: Option<Tally>,
    peak_bytes: usize,
    /// The calls of the callback, which is one for each mebibyte of arithmetic.
    calls: usize,
}

fn measure(rules: &str, input: &str, keeps_forest: bool) -> MeasuredCount {
    let mut chart = Chart::new(LetterGrammar::read(&format!("{rules}; {THREE_WAYS}")).prepare());
    chart.reset(keeps_forest);
    let peak = Arc::new(AtomicUsize::new(0));
    let calls = Arc::new(AtomicUsize::new(0));
    let shared_peak = Arc::clone(&peak);
    let shared_calls = Arc::clone(&calls);
    chart.watch(move |bytes| {
        shared_peak.fetch_max(bytes, Ordering::Relaxed);
        shared_calls.fetch_add(1, Ordering::Relaxed);
        true
    });
    for letter in input.bytes() {
        assert!(chart.push(symbol(letter)), "{rules:?} rejects the input");
        peak.fetch_max(chart.bytes(), Ordering::Relaxed);
    }
    let count = chart.finish();
    let peak_bytes = peak.load(Ordering::Relaxed).max(chart.bytes());
    MeasuredCount { count, peak_bytes, calls: calls.load(Ordering::Relaxed) }
}

fn big(number: BigUint) -> Option<Tally> {
    Some(Tally::Big(Arc::new(number)))
}

#[test]
fn products_take_linear_memory_and_little_arithmetic() {
    // The counts of all prefixes, written out, would take 160 MB or more.
    const LENGTH: usize = 40_000;
    let list = "x".repeat(LENGTH);
    let power = |base: u8| BigUint::from(base).pow(LENGTH as u32);
    let cases = [
        ("S -> SX | X", list.clone(), power(3)),
        ("S -> XS | X", list.clone(), power(3)),
        ("S -> XS | ε", list.clone(), power(3)),
        ("S -> Lxe; L -> XL | X", list.clone() + "xe", power(3)), // The chain is compressed at each token.
        ("S -> XS) | ε", list.clone() + &")".repeat(LENGTH), power(3)),
        ("S -> S(L) | ε; L -> LX | X", format!("({})", "x".repeat(LENGTH / 8)).repeat(8), power(3)),
        ("S -> SX | SY | Sx | ε", list.clone(), power(5)), // Each sum has a common factor.
        ("S -> L | R; L -> LX | X; R -> YR | Y", list.clone(), power(3) + 1_u8),
    ];
    for (rules, input, expected) in cases {
        for keeps_forest in [false, true] {
            let measured = measure(rules, &input, keeps_forest);
            assert!(measured.count == big(expected.clone()), "{rules:?} is miscounted");
            assert!(measured.peak_bytes < 600 * LENGTH, "{rules:?}: {} bytes", measured.peak_bytes);
            assert!(measured.calls < 20, "{rules:?}: {} MiB of arithmetic", measured.calls);
        }
    }
}

#[test]
fn sums_without_common_factors_take_linear_memory() {
    const LENGTH: usize = 30_000;
    // A piece is one `x` with 3 trees, or two with 9.
    let mut shorter = BigUint::from(1_u8);
    let mut expected = BigUint::from(3_u8);
    for _ in 1..LENGTH {
        let longer = &expected * 3_u8 + shorter * 9_u8;
        shorter = expected;
        expected = longer;
    }
    for rules in ["S -> SP | P; P -> X | XX", "S -> PS | P; P -> X | XX", "S -> SX | SXX | ε"] {
        let measured = measure(rules, &"x".repeat(LENGTH), false);
        assert!(measured.count == big(expected.clone()), "{rules:?} is miscounted");
        assert!(measured.peak_bytes < 600 * LENGTH, "{rules:?}: {} bytes", measured.peak_bytes);
    }
}
