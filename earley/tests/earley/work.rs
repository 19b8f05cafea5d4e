//! How the cost grows with the input, measured by the chart's own counters and not by a clock.

use gramlab_earley::{Chart, Tally};

use crate::notation::{LetterGrammar, run, symbol};

/// A chart that has counted `input`, and has taken notes for a forest.
fn finished_chart(grammar: &str, input: &str) -> Chart<Tally> {
    let prepared = LetterGrammar::read(grammar).prepare();
    let end = prepared.end();
    let mut chart = Chart::new(prepared);
    chart.reset(true);
    for token in input.bytes() {
        // Asking for the end completes all that can be, which is the worst case for right recursion.
        chart.allows(end);
        assert!(chart.push(symbol(token)), "{grammar:?} rejects the input");
    }
    assert!(chart.finish().is_some(), "{grammar:?} rejects the input");
    chart
}

#[test]
fn deterministic_grammars_take_linear_work_and_memory() {
    // Each input is the repeated part, and then the last part.
    let cases = [
        ("S -> Sa | a", "a", "a"),
        ("S -> aS | a", "a", "a"),
        ("S -> aS | ε", "a", ""),
        ("S -> aA | a; A -> bS", "ab", "a"),
        ("S -> aA | a; A -> B; B -> S", "a", "a"), // The chain passes predicted items.
        ("S -> aSN | a; N -> ε", "a", "a"),        // Only ε follows the recursion.
        ("S -> Tab; T -> aT | a", "a", "ab"),      // The lookahead cannot tell where `T` ends.
        ("E -> T+E | T; T -> F*T | F; F -> (E) | a", "(a+a)*a+", "a"),
    ];
    for (grammar, repeated, last) in cases {
        let short = finished_chart(grammar, &(repeated.repeat(500) + last));
        let long = finished_chart(grammar, &(repeated.repeat(2000) + last));
        // Four times the input would take sixteen times as much of anything quadratic.
        assert!(long.work() <= 5 * short.work(), "{grammar:?}: {} to {}", short.work(), long.work());
        assert!(long.bytes() <= 5 * short.bytes(), "{grammar:?}: {} to {}", short.bytes(), long.bytes());
    }
}

#[test]
fn the_work_counter_sees_the_cubic_cost_of_ambiguity() {
    let short = finished_chart("S -> SS | a", &"a".repeat(40)).work();
    let long = finished_chart("S -> SS | a", &"a".repeat(80)).work();
    assert!((7 * short..9 * short).contains(&long), "{short} to {long}");
}

#[test]
fn a_chain_of_right_recursion_may_be_deeper_than_the_stack() {
    let length = 200_000;
    let mut chart = Chart::new(LetterGrammar::read("S -> aS | a").prepare());
    chart.reset(true);
    assert_eq!(run(&mut chart, &"a".repeat(length as usize)), Some(Tally::Small(1)));

    let mut forest = chart.take_forest().expect("the chart has kept a record");
    for start in 0..length - 1 {
        let mut rules = Vec::new();
        forest.rules(symbol(b'S'), start..length, &mut rules);
        assert_eq!(rules, [0]);
        let mut splits = Vec::new();
        forest.splits(0, 1, start..length, &mut splits);
        assert_eq!(splits, [start + 1]);
    }
}

#[test]
fn a_chart_that_keeps_only_open_sets_stays_as_small_as_a_parse_stack() {
    let mut chart = Chart::new(LetterGrammar::read("E -> E+T | T; T -> T*F | F; F -> (E) | a").prepare());
    chart.keep_only_open_sets();
    assert_eq!(run(&mut chart, &("(a+a*(a))*a+".repeat(2000) + "a")), Some(Tally::Small(1)));
    assert!(chart.bytes() < 1000, "{} bytes", chart.bytes());
}
