//! The parser against brute force, on seeded random grammars and all their short inputs.

use std::collections::BTreeSet;
use std::sync::Arc;

use gramlab_earley::{Chart, Forest, Tally};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::notation::{LetterGrammar, LetterRule, accepts, count, run, shown, symbol};
use crate::oracle::{BruteForce, VariableSpan};

const VARIABLES: &[u8] = b"SAB";
const TERMINALS: &[u8] = b"ab";

/// Grammars whose chains of right recursion are long, pass predicted items, or have nullable parts.
const RIGHT_RECURSIVE: [&str; 7] = [
    "S -> aS | b | ε",
    "S -> aA | b; A -> S",
    "S -> aA | a; A -> bS | b",
    "S -> aSN | b; N -> ε | M; M -> ε",
    "S -> aA | b; A -> NSN; N -> ε | M; M -> ε",
    "S -> AS | A; A -> a | ab | b",
    "S -> AA; A -> aA | bA | a",
];

/// Draws grammars so small that ε-rules, cycles and useless rules are all common.
fn random_grammars(seed: u64, count: usize) -> Vec<LetterGrammar> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let symbols = [VARIABLES, TERMINALS, TERMINALS].concat();
    let mut grammars = Vec::new();
    for _ in 0..count {
        let mut rules = Vec::new();
        for index in 0..rng.random_range(4..=8) {
            let length = rng.random_range(0..=3);
            let rhs = (0..length).map(|_| symbols[rng.random_range(0..symbols.len())]).collect();
            rules.push(LetterRule { lhs: VARIABLES[index % VARIABLES.len()], rhs });
        }
        grammars.push(LetterGrammar { rules });
    }
    grammars
}

/// All inputs of up to `max_length` terminals.
fn inputs(max_length: usize) -> Vec<String> {
    let mut inputs = vec![String::new()];
    let mut done = 0;
    while inputs[done].len() < max_length {
        for &terminal in TERMINALS {
            inputs.push(format!("{}{}", inputs[done], char::from(terminal)));
        }
        done += 1;
    }
    inputs
}

#[test]
fn verdicts_and_counts_equal_brute_force() {
    let mut results = Vec::new();
    for grammar in random_grammars(1, 300) {
        let prepared = grammar.prepare();
        for input in inputs(4) {
            let expected = BruteForce::new(&grammar, &input).count();
            assert_eq!(count(&prepared, &input), expected, "{grammar:?} on {input:?}");
            assert_eq!(accepts(&prepared, &input), expected != "0", "{grammar:?} on {input:?}");
            results.push(expected);
        }
    }
    for kind in ["0", "1", "2", "infinite"] {
        let cases = results.iter().filter(|&result| result == kind).count();
        assert!(cases >= 50, "only {cases} cases have the count {kind}");
    }
}

#[test]
fn a_token_is_taken_exactly_if_some_sentence_goes_on_with_it() {
    let mut taken = 0;
    let mut refused = 0;
    for grammar in random_grammars(2, 150) {
        let mut chart = Chart::<()>::new(grammar.prepare());
        for input in &inputs(4)[1..] {
            chart.reset(false);
            let is_taken = input.bytes().all(|token| chart.push(u32::from(token)));
            assert_eq!(is_taken, BruteForce::new(&grammar, input).is_prefix(), "{grammar:?} on {input:?}");
            taken += usize::from(is_taken);
            refused += usize::from(!is_taken);
        }
    }
    assert!(taken >= 500 && refused >= 500, "{taken} inputs were taken and {refused} refused");
}

#[test]
fn forests_have_the_rules_and_splits_that_brute_force_finds() {
    let mut spans = 0;
    for grammar in random_grammars(3, 300) {
        spans += check_forests(&grammar, 4);
    }
    assert!(spans >= 2000, "only {spans} spans were checked");
}

#[test]
fn leaps_over_right_recursion_lose_no_tree() {
    for text in RIGHT_RECURSIVE {
        let spans = check_forests(&LetterGrammar::read(text), 6);
        assert!(spans >= 20, "only {spans} spans of {text:?} were checked");
    }
}

/// Checks the count and the forest of each short input. Returns the number of spans in the forests.
///
/// One chart serves all inputs, and is asked about every token before it is given the right one.
/// Neither may leave a trace.
fn check_forests(grammar: &LetterGrammar, max_length: usize) -> usize {
    let prepared = grammar.prepare();
    let mut chart = Chart::<Tally>::new(Arc::clone(&prepared));
    let mut spans = 0;
    for input in &inputs(max_length)[1..] {
        let oracle = BruteForce::new(grammar, input);
        if !oracle.derives(&[grammar.start()], 0, input.len()) {
            chart.reset(true);
            assert_eq!(run(&mut chart, input), None, "{grammar:?} on {input:?}");
            continue;
        }
        chart.reset(true);
        for token in input.bytes() {
            chart.allows(prepared.end());
            let allowed: Vec<u8> =
                TERMINALS.iter().copied().filter(|&next| chart.allows(symbol(next))).collect();
            assert!(allowed.contains(&token) && chart.push(symbol(token)), "{grammar:?} on {input:?}");
        }
        assert_eq!(shown(chart.finish()), oracle.count(), "{grammar:?} on {input:?}");

        let forest = chart.take_forest().expect("the chart has kept a record");
        chart.reset(false);
        chart.keep_only_open_sets();
        assert_eq!(shown(run(&mut chart, input)), oracle.count(), "open sets of {grammar:?} on {input:?}");

        let mut walk = ForestWalk { grammar, input, oracle, forest, visited: BTreeSet::new() };
        walk.check_variable((grammar.start(), 0, input.len()));
        spans += walk.visited.len();
    }
    spans
}

/// Goes through a forest from the root down, and compares each answer with the oracle's.
struct ForestWalk<'a> {
    grammar: &'a LetterGrammar,
    input: &'a str,
    oracle: BruteForce<'a>,
    forest: Forest,
    visited: BTreeSet<VariableSpan>,
}

impl ForestWalk<'_> {
    fn check_variable(&mut self, span: VariableSpan) {
        let (variable, start, end) = span;
        if start == end || !self.visited.insert(span) {
            return;
        }
        let mut expected = Vec::new();
        for (number, rule) in (0..).zip(&self.grammar.rules) {
            if rule.lhs == variable && self.oracle.derives(&rule.rhs, start, end) {
                expected.push(number);
            }
        }
        let mut rules = Vec::new();
        self.forest.rules(symbol(variable), start as u32..end as u32, &mut rules);
        assert_eq!(rules, expected, "the rules of {span:?} in {:?} on {:?}", self.grammar, self.input);

        for rule in rules {
            self.check_symbols(rule, self.grammar.rules[rule as usize].rhs.len(), start, end);
        }
    }

    /// Checks how the first `length` symbols of a rule derive `start..end`.
    fn check_symbols(&mut self, rule: u32, length: usize, start: usize, end: usize) {
        if start == end {
            return;
        }
        let symbols = &self.grammar.rules[rule as usize].rhs[..length];
        let position = length - 1;
        if !symbols[position].is_ascii_uppercase() {
            self.check_symbols(rule, position, start, end - 1);
            return;
        }

        let mut splits = Vec::new();
        self.forest.splits(rule, position as u32, start as u32..end as u32, &mut splits);
        let splits: Vec<usize> = splits.into_iter().map(|split| split as usize).collect();
        assert_eq!(
            splits,
            self.oracle.splits(symbols, start, end),
            "position {position} of rule {rule} over {start}..{end} in {:?} on {:?}",
            self.grammar,
            self.input
        );
        for split in splits {
            self.check_variable((symbols[position], split, end));
            self.check_symbols(rule, position, start, split);
        }
    }
}
