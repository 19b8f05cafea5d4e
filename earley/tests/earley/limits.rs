//! The limits on big integers: the number of bits, and the callback.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use gramlab_earley::{Chart, Tally};
use num_bigint::BigUint;

use crate::notation::{LetterGrammar, count, run};

/// A grammar in which `A` has 2^(2^`squarings`) trees for ε, and `start_rules` come first.
fn with_many_empty_trees(start_rules: &str, squarings: u8) -> LetterGrammar {
    let mut text = start_rules.to_owned();
    for level in 0..squarings {
        let next = char::from(b'B' + level);
        text += &format!("; {} -> {next}{next}", char::from(b'A' + level));
    }
    text += &format!("; {} -> ε | Z; Z -> ε", char::from(b'A' + squarings));
    LetterGrammar::read(&text)
}

fn power_of_two(exponent: u64) -> Option<Tally> {
    Some(Tally::Big(Arc::new(BigUint::from(1_u8) << exponent)))
}

/// Gives the chart a callback that allows `max_bytes`. Returns the number of its calls, as it grows.
fn limit_memory(chart: &mut Chart<Tally>, max_bytes: usize) -> Arc<AtomicUsize> {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    chart.watch(move |bytes| {
        counter.fetch_add(1, Ordering::Relaxed);
        bytes <= max_bytes
    });
    calls
}

#[test]
fn a_product_is_given_up_exactly_when_it_has_too_many_bits() {
    // The count is 2²⁵⁶, which has 257 bits.
    let grammar = with_many_empty_trees("Y -> Aa", 8);
    assert_eq!(run(&mut Chart::new(grammar.prepare_with_max_bits(257)), "a"), power_of_two(256));
    assert_eq!(count(&grammar.prepare_with_max_bits(256), "a"), "too large");
}

#[test]
fn a_number_that_is_too_large_spoils_only_the_counts_that_need_it() {
    let grammar = with_many_empty_trees("Y -> Aab | ac | AaX; X -> X | d", 10).prepare_with_max_bits(100);
    for (input, expected) in [("ab", "too large"), ("ac", "1"), ("ad", "infinite"), ("ae", "0")] {
        assert_eq!(count(&grammar, input), expected, "{input:?}");
    }
}

#[test]
fn small_counts_never_reach_the_callback() {
    let mut chart = Chart::new(LetterGrammar::read("S -> SS | a").prepare());
    let calls = limit_memory(&mut chart, 0);
    assert_eq!(run(&mut chart, &"a".repeat(11)), Some(Tally::Small(16796)));
    assert_eq!(calls.load(Ordering::Relaxed), 0);
}

/// Each `a` multiplies the count by 2^(2¹⁴), and the chart stores each partial product.
fn chart_of_growing_products() -> Chart<Tally> {
    Chart::new(with_many_empty_trees("Y -> YAX | X; X -> a", 14).prepare())
}

#[test]
fn a_callback_that_agrees_changes_nothing() {
    let mut chart = chart_of_growing_products();
    let calls = limit_memory(&mut chart, usize::MAX);
    assert_eq!(run(&mut chart, &"a".repeat(201)), power_of_two(200 << 14));
    assert!(calls.load(Ordering::Relaxed) > 0);
    // The count alone has 200 times 2,048 bytes.
    assert!(chart.bytes() >= 200 * 2048);
}

#[test]
fn a_refusal_is_final_and_leaves_the_limit_passed() {
    let mut chart = chart_of_growing_products();
    let calls = limit_memory(&mut chart, 1000);
    assert_eq!(run(&mut chart, &"a".repeat(201)), Some(Tally::TooLarge));
    assert_eq!(calls.load(Ordering::Relaxed), 1);
    assert!((1000..2 << 20).contains(&chart.bytes()), "{} bytes", chart.bytes());

    // A reset forgets both the refusal and the callback.
    chart.reset(false);
    assert_eq!(Arc::strong_count(&calls), 1);
    assert_eq!(run(&mut chart, &"a".repeat(201)), power_of_two(200 << 14));
}

#[test]
fn refused_trees_for_the_empty_span_are_counted_again_for_the_next_input() {
    // The squarings go through two mebibytes within the first token.
    let mut chart = Chart::new(with_many_empty_trees("Y -> Aa", 23).prepare());
    limit_memory(&mut chart, 0);
    assert_eq!(run(&mut chart, "a"), Some(Tally::TooLarge));
    chart.reset(false);
    assert!(run(&mut chart, "a") == power_of_two(1 << 23));
}
