//! Tests of which algorithm answers under [`Backend::Auto`], which the public API does not show.

use super::{Backend, Parser, ParserOptions, Tree};
use crate::base::Budget;

const LAYERED: &str = "E -> E+T | T\nT -> T*F | F\nF -> (E) | a";

fn parser(grammar: &str, backend: Backend) -> Parser {
    ParserOptions::new().backend(backend).build(&grammar.parse().unwrap()).unwrap()
}

/// Returns an automatic parser that has seen enough input to pay for any table in these tests.
fn warmed_up(grammar: &str) -> Parser {
    let auto = parser(grammar, Backend::Auto);
    assert_eq!(auto.count(&"~".repeat(50_000)).unwrap(), 0);
    auto
}

/// All that a parser says of an input. A rejection is given as its message.
#[derive(Debug, PartialEq)]
struct ParseSummary {
    verdict: Result<(), String>,
    count: String,
    trees: Result<Vec<Tree>, String>,
}

fn summary(parser: &Parser, input: &str) -> ParseSummary {
    let trees = parser.parse(input).and_then(|forest| forest.first_trees(3));
    ParseSummary {
        verdict: parser.recognize(input).map_err(|error| error.to_string()),
        count: parser.count(input).unwrap().to_string(),
        trees: trees.map_err(|error| error.to_string()),
    }
}

/// Returns every text of up to `max_length` characters from `alphabet`.
fn all_texts(alphabet: &str, max_length: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut done = 0;
    while texts[done].len() < max_length {
        for character in alphabet.chars() {
            texts.push(format!("{}{character}", texts[done]));
        }
        done += 1;
    }
    texts
}

#[test]
fn the_table_takes_over_once_input_has_paid_for_it() {
    let by_one_input = parser(LAYERED, Backend::Auto);
    assert_eq!(by_one_input.algorithm_for("a+a").unwrap(), "Earley");
    assert_eq!(by_one_input.algorithm_for(&("a+".repeat(5000) + "a")).unwrap(), "LALR(1)");
    assert_eq!(by_one_input.algorithm_for("a+a").unwrap(), "LALR(1)");

    let by_many_clones = parser(LAYERED, Backend::Auto);
    for _ in 0..2000 {
        by_many_clones.with_budget(Budget::new()).recognize("a+a").unwrap();
    }
    assert_eq!(by_many_clones.algorithm_for("a+a").unwrap(), "LALR(1)");
}

#[test]
fn the_table_agrees_with_earley_on_every_short_input() {
    let cases = [
        (LAYERED, "a+*()", 5),
        ("S -> (S)S | ε", "() ", 6),
        ("S -> ABc\nA -> a | ε\nB -> bB | ε", "abc", 5),
        ("%left '+'\n%right '^'\ne -> e '+' e | e '^' e | 'a'", "a+^", 7),
        // This grammar is LALR(1) but not SLR(1).
        ("S -> L=R | R\nL -> *R | a\nR -> L", "a=*", 6),
        // An end terminal makes the driver try each terminal before it takes it.
        ("block -> '{' block? ('}' | %eof)", "{}", 7),
        // These have conflicts, which the next terminal or a later one settles.
        ("L -> LS | ε\nS -> Axy | Bxz\nA -> a | ε\nB -> a | ε", "axyz", 5),
        ("S -> aSa | bSb | a | b | ε", "ab", 8),
        ("s -> ('a' 'b')* 'a' 'c'? %eof", "abc", 6),
        ("%lexer contextual\nA = /a/\nB = /a+/\ns -> (x 'b' A | y 'b' 'c' B)*\nx -> ε\ny -> ε", "abc", 6),
        // Levels are merged, except those that can go on with the same variable.
        ("E -> EO+T | T\nT -> TO*F | F\nF -> F^a | a\nO -> ! | ε", "a+*!^", 5),
    ];
    for (grammar, alphabet, max_length) in cases {
        let auto = warmed_up(grammar);
        let earley = parser(grammar, Backend::Earley);
        let mut accepted = 0;
        for input in all_texts(alphabet, max_length) {
            assert_eq!(auto.algorithm_for(&input).unwrap(), "LALR(1)", "{grammar:?}");
            let expected = summary(&earley, &input);
            assert_eq!(summary(&auto, &input), expected, "{grammar:?} on {input:?}");
            accepted += usize::from(expected.verdict.is_ok());
        }
        assert!(accepted >= 5, "{grammar:?} accepts only {accepted} inputs");
    }
}

#[test]
fn the_table_leaves_ambiguous_input_to_earley() {
    let cases = [
        ("E -> E+E | a", "a+", 7),
        ("S -> iS | iSeS | a", "iea", 6),
        ("S -> AA\nA -> a | ε", "a", 3),
        // The reductions by `A → ε` could go on for ever.
        ("S -> ASb | a | c\nA -> ε", "abc", 4),
    ];
    for (grammar, alphabet, max_length) in cases {
        let auto = warmed_up(grammar);
        let earley = parser(grammar, Backend::Earley);
        for input in all_texts(alphabet, max_length) {
            assert_eq!(summary(&auto, &input), summary(&earley, &input), "{grammar:?} on {input:?}");
        }
    }
    let sums = warmed_up("E -> E+E | a");
    assert_eq!(sums.algorithm_for("a+a").unwrap(), "LALR(1)");
    assert_eq!(sums.algorithm_for("a+a+a").unwrap(), "Earley");
}

#[test]
fn earley_stays_where_the_table_cannot_serve() {
    let doubling: String = (0..40).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1)).collect();
    let huge_empty_tree = format!("S -> A0 'a'\n{doubling}A40 -> ε");
    for grammar in ["S -> A | a\nA -> S", &huge_empty_tree] {
        assert_eq!(warmed_up(grammar).algorithm_for("a").unwrap(), "Earley", "{grammar:?}");
    }
}

#[test]
fn cyk_takes_over_on_dense_input_only() {
    let cases = [
        ("E -> E+E | a", "a+".repeat(100) + "a", "CYK"),
        ("S -> SS | a", "a".repeat(120), "CYK"),
        ("E -> E+E | a", "a+a+a".to_owned(), "Earley"),
        // This input is long and ambiguous, but Earley takes linear time on it.
        ("S -> SA | A\nA -> a | B\nB -> a", "a".repeat(5000), "Earley"),
    ];
    for (grammar, input, expected) in cases {
        let auto = parser(grammar, Backend::Auto);
        assert_eq!(auto.algorithm_for(&input).unwrap(), expected, "{grammar:?}");
        assert_eq!(summary(&auto, &input), summary(&parser(grammar, Backend::Earley), &input), "{grammar:?}");
    }
}

#[test]
fn earley_starts_over_if_cyk_exceeds_a_limit() {
    // The input begins densely enough for CYK, but is too long for its chart.
    let grammar = "S -> Sb | D\nD -> DD | a";
    let input = "a".repeat(150) + &"b".repeat(6000);
    let roomy = parser(grammar, Backend::Auto);
    let tight = roomy.with_budget(Budget::new().max_memory(2 << 20));
    assert_eq!(roomy.algorithm_for(&input).unwrap(), "CYK");
    assert_eq!(tight.algorithm_for(&input).unwrap(), "Earley");
    assert_eq!(tight.count(&input).unwrap(), roomy.count(&input).unwrap());
}
