//! Probabilities on rules: reading and writing them, and the most probable trees.

use gramlab::SymbolRef::Terminal;
use gramlab::{
    Backend, Budget, Diagnostic, ErrorKind, Format, Grammar, GrammarBuilder, Pass, RuleRef, SymbolRef, Tree,
};

use super::{brackets, grammar, parser};

const BACKENDS: [Backend; 4] = [Backend::Auto, Backend::Cyk, Backend::Earley, Backend::Both];

/// The rules by their plain names, each with its probability.
fn listing(grammar: &Grammar) -> String {
    let show = |rule: RuleRef| {
        let mut text = format!("{}:", rule.lhs());
        for symbol in rule.rhs() {
            text += &match symbol {
                SymbolRef::Terminal(name) => format!(" '{name}'"),
                SymbolRef::Variable(name) => format!(" {name}"),
            };
        }
        if let Some(probability) = rule.probability() {
            text += &format!(" ={probability:?}");
        }
        text
    };
    grammar.rules().map(show).collect::<Vec<_>>().join("; ")
}

fn messages(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(Diagnostic::message).collect::<Vec<_>>().join("; ")
}

fn converted(grammar: &Grammar, format: Format) -> Grammar {
    grammar.write(format).unwrap().to_string().parse().unwrap()
}

#[test]
fn probabilities_are_read_and_survive_text_and_json() {
    let cases = [
        ("S -> 'a' S [0.4] | 'b' [.6]", "S: 'a' S =0.4; S: 'b' =0.6"),
        ("S -> 'a' [1]", "S: 'a' =1.0"),
        ("S -> 'a'[1e-05]|[0.99999] # a comment", "S: 'a' =1e-5; S: =0.99999"),
        ("S -> 'a' [0] \\\n | '' [1.]", "S: 'a' =0.0; S: =1.0"),
        ("S -> aSb [0.3] | ε [0.7]", "S: 'a' S 'b' =0.3; S: =0.7"),
        ("S -> go S [2.5E-1] | stop [0.75]", "S: 'go' S =0.25; S: 'stop' =0.75"),
        ("<s> ::= 'a' <s> [0.5] | 'b' [0.5]", "s: 'a' s =0.5; s: 'b' =0.5"),
        ("S -> 'a'? [0.5] | 'b' [0.5]", "S: 'a'? =0.5; S: 'b' =0.5; 'a'?: 'a'; 'a'?:"),
        ("S -> 'a' [0.5] %name A | 'b' %name B [0.5]", "S: 'a' =0.5; S: 'b' =0.5"),
        (
            "S -> ('a' | 'b') [0.2] | 'c' [0.8]",
            "S: ('a' | 'b') =0.2; S: 'c' =0.8; ('a' | 'b'): 'a'; ('a' | 'b'): 'b'",
        ),
        // The names of a treebank.
        (
            "S/NP -> NP-SBJ NP|<DT-NN> [1.0]\nNP-SBJ -> PRP$ [1.0]\nPRP$ -> \"'s\" [1.0]\nNP|<DT-NN> -> -LRB- [1.0]\n-LRB- -> '(' [1.0]",
            "S/NP: NP-SBJ NP|<DT-NN> =1.0; NP-SBJ: PRP$ =1.0; PRP$: ''s' =1.0; NP|<DT-NN>: -LRB- =1.0; -LRB-: '(' =1.0",
        ),
        (
            "S -> `` , '' # [1.0]\n`` -> '``' [1.0]\n, -> ',' [1.0]\n'' -> \"''\" [1.0]\n# -> '#' [1.0]",
            "S: `` , '' # =1.0; ``: '``' =1.0; ,: ',' =1.0; '': '''' =1.0; #: '#' =1.0",
        ),
    ];
    for (text, expected) in cases {
        let read = grammar(text);
        assert_eq!(messages(read.warnings()), "", "{text}");
        assert_eq!(listing(&read), expected, "{text}");
        for format in [Format::Text, Format::Json] {
            assert_eq!(listing(&converted(&read, format)), expected, "{text} as {format}");
        }
    }
    let printed = "Grammar with 2 productions (start state = S)\n    A -> 'a' [1.0]\n    S -> A A [1.0]";
    assert_eq!(grammar(printed).start(), "S");
}

#[test]
fn plain_rules_are_written_as_nltk_writes_them() {
    let long = format!("S -> '{0}' [0.5]\nS -> '{0}' S [0.5]\n", "a".repeat(60));
    for text in ["%start S\nPRP$ -> 'its' [0.00001] | [0.99999]\nS -> PRP$ , [1.0]\n, -> ',' [1.0]\n", &long]
    {
        assert_eq!(grammar(text).to_string(), text);
    }
}

#[test]
fn other_numbers_in_brackets_are_no_probabilities() {
    for text in ["S -> a[0] | a[1]", "S -> a [1]", "S -> a[2.5]", "S -> a [0.5] | b", "S -> 'a' [1] | 'b'"] {
        assert!(grammar(text).rules().all(|rule| rule.probability().is_none()), "{text}");
    }
}

#[test]
fn doubtful_probabilities_get_a_warning_and_impossible_ones_an_error() {
    let warned = [
        ("S -> 'a' [0.4] | 'b' [0.3]", "the probabilities of `S` add up to 0.7, not to 1"),
        ("S -> 'a' [3] | 'b' [1]", "the probabilities of `S` add up to 4.0, not to 1"),
        ("S -> 'a' [0.333] | 'b' [0.333] | 'c' [0.333]", ""),
        ("S -> 'a' [0.4] | 'b'", "this rule of `S` has no probability, so it counts as 1"),
        ("S -> A\nA -> 'a' [1.0]", "this rule of `S` has no probability, so it counts as 1"),
    ];
    for (text, expected) in warned {
        assert_eq!(messages(grammar(text).warnings()), expected, "{text}");
    }
    let refused = [
        ("S -> 'a' [-0.5] | 'b' [1.5]", "negative probability"),
        ("S -> a [-0.5] | b [0.5]", "negative probability"),
        (r#"{"start":"S","rules":[{"lhs":"S","rhs":[],"probability":-1}]}"#, "negative probability"),
        (r#"{"start":"S","rules":[{"lhs":"S","rhs":[],"probability":"1"}]}"#, "must be a number"),
        ("S -> 'a' [1e999]", "no number that a double holds"),
        ("S -> 'a' [1e-999]", "no number that a double holds"),
        ("S -> ('a' [0.5] | 'b') [1.0]", "cannot stand inside brackets"),
    ];
    for (text, expected) in refused {
        let error = text.parse::<Grammar>().unwrap_err().to_string();
        assert!(error.contains(expected), "{text}: {error}");
    }
}

#[test]
fn every_double_is_kept_exactly() {
    let build = |probability| {
        GrammarBuilder::new().rule("S", [Terminal("a")]).probability(probability).build(&Budget::new())
    };
    let spread = (1..100).map(|step| f64::from_bits(f64::MAX.to_bits() / 101 * step));
    for probability in spread.chain([0.0, 1.0, 0.1 + 0.2, 5e-324, f64::MAX]) {
        let built = build(probability).unwrap();
        for format in [Format::Text, Format::Json] {
            assert_eq!(converted(&built, format).rules().next().unwrap().probability(), Some(probability));
        }
    }
    for probability in [-1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(build(probability).unwrap_err().kind(), ErrorKind::Invalid);
    }
}

#[test]
fn what_loses_the_probabilities_says_so() {
    const LOSS: &str = "the probabilities are left out";
    let sums = grammar("E -> E '+' E [0.4] | 'a' [0.6]");
    for format in [Format::Bison, Format::Lark, Format::Ebnf, Format::Jflap, Format::Latex] {
        assert!(messages(sums.write(format).unwrap().warnings()).contains(LOSS), "{format}");
    }
    let cnf = sums.transform(&[Pass::Cnf], &Budget::new()).unwrap();
    let repaired = sums.disambiguate(&Budget::new()).unwrap();
    for result in [&cnf, repaired.grammar()] {
        assert_eq!(messages(result.warnings()), LOSS);
        assert!(result.rules().all(|rule| rule.probability().is_none()));
    }
}

fn assert_close(logarithm: f64, expected: f64, case: &str) {
    assert!(
        logarithm == expected || (logarithm - expected).abs() < 1e-6,
        "{case}: {logarithm}, not {expected}"
    );
}

#[test]
fn the_best_trees_and_the_total_are_those_of_the_closed_forms() {
    const INFINITE: f64 = f64::INFINITY;
    let cases: &[(&str, &str, f64, &[f64])] = &[
        ("S -> S 'a' [0.1] | 'a' S [0.3] | 'a' [0.6]", "a a", 0.24, &[0.18, 0.06]),
        // Unit cycles give geometric series.
        ("S -> S [0.5] | 'a' [0.5]", "a", 1.0, &[0.5, 0.25, 0.125]),
        ("S -> A [0.5] | 'a' [0.5]\nA -> S [0.4] | 'b' [0.6]", "a", 0.625, &[0.5, 0.1, 0.02]),
        ("S -> S [0.999999] | 'a' [0.000001]", "a", 1.0, &[1e-6, 0.999999e-6, 0.999998e-6]),
        // The weight of ε is the least root of a quadratic equation, and a double root in the second case.
        ("S -> S S [0.6] | [0.4] | 'a' [0.0]", "", 2.0 / 3.0, &[0.4, 0.096, 0.02304]),
        ("S -> A 'a' [1.0]\nA -> A A [0.5] | [0.5]", "a", 1.0, &[0.5, 0.125, 0.03125]),
        ("S -> S S [0.25] | [0.75] | 'a' [0.1]", "a", 0.2, &[0.1, 0.01875, 0.01875]),
        // Sums that diverge, and cycles that cost nothing.
        ("S -> S [1.0] | 'a' [1.0]", "a", INFINITE, &[1.0, 1.0, 1.0]),
        ("S -> A [10.0] | 'a' [0.5]\nA -> S [0.1]", "a", INFINITE, &[0.5, 0.5, 0.5]),
        ("S -> A 'a' [1.0]\nA -> A A [1.0] | [1.0]", "a", INFINITE, &[1.0, 1.0, 1.0]),
        ("S -> A 'a' [1.0]\nA -> A A [0.6] | [0.6]", "a", INFINITE, &[0.6, 0.216, 0.07776]),
        ("S -> S S [0.5] | [0.5] | 'a' [0.5]", "a", INFINITE, &[0.5, 0.125, 0.125]),
        ("S -> 'a' [0.5] | B [0.5]\nB -> B [2.0] | 'b' [1.0]", "a", 0.5, &[0.5]),
        // Trees of probability 0 come last.
        ("S -> A [0.0] | 'a' [1.0]\nA -> 'a' [1.0]", "a", 1.0, &[1.0, 0.0]),
        ("S -> A [0.0] | 'b' [1.0]\nA -> A [2.0] | 'a' [1.0]", "a", 0.0, &[0.0, 0.0, 0.0]),
        // Precedence removes trees, the rules of operators count as 1, and each tokenization has its trees.
        (
            "%left '+'\n%left '*'\nE -> E '+' E [0.2] | E '*' E [0.3] | 'a' [0.5]",
            "a+a*a+a",
            0.00075,
            &[0.00075],
        ),
        ("S -> A* A? [1.0]\nA -> 'a' [0.3] | 'b' [0.7]", "a b", 0.42, &[0.21, 0.21]),
        ("%lexer dynamic\nS -> '+' S [0.5] | '++' S [0.1] | [0.4]", "++", 0.14, &[0.1, 0.04]),
        ("S -> 'a' %eof [0.25] | 'b' [0.75]", "a", 0.25, &[0.25]),
    ];
    for &(text, input, total, trees) in cases {
        for backend in BACKENDS {
            let case = format!("{backend:?}: {text:?} on {input:?}");
            let parser = parser(text, backend);
            for best in [parser.best(input, 3).unwrap(), parser.parse(input).unwrap().best(3).unwrap()] {
                assert_close(best.total_log_probability(), total.ln(), &case);
                assert_eq!(best.trees().len(), trees.len(), "{case}");
                for (tree, probability) in best.trees().iter().zip(trees) {
                    assert_close(tree.log_probability(), probability.ln(), &case);
                }
                assert!(best.trees().windows(2).all(|pair| pair[0] != pair[1]), "{case}");
            }
        }
    }
}

#[test]
fn all_trees_come_in_order_and_add_up_to_the_total() {
    let text = "S -> S S [0.2] | S 'a' S [0.1] | A A [0.3] | 'a' [0.4]\nA -> 'a' [0.9] | 'a' 'a' [0.1]";
    for backend in BACKENDS {
        let parser = parser(text, backend);
        let mut all: Vec<f64> =
            parser.parse("aaaaa").unwrap().trees().map(|tree| tree.unwrap().log_probability()).collect();
        all.sort_by(|one, other| other.total_cmp(one));
        let best = parser.best("aaaaa", usize::MAX).unwrap();
        assert_eq!(best.trees().iter().map(Tree::log_probability).collect::<Vec<_>>(), all);
        assert_close(best.total_log_probability(), all.iter().map(|log| log.exp()).sum::<f64>().ln(), text);
    }
}

#[test]
fn a_probability_may_be_far_below_the_least_double() {
    // There are 2ⁿ⁻¹ trees, and the best one takes the first rule throughout.
    for backend in BACKENDS {
        let best =
            parser("S -> 'a' S [2e-200] | S 'a' [1e-200] | 'a' [1.0]", backend).best("aaaaa", 1).unwrap();
        assert_eq!(best.to_string(), "total probability 8.1e-799, best tree 1.6e-799");
        assert_eq!(brackets(best.trees()[0].root()), "[a [a [a [a a]]]]");
    }
    let length = 5000;
    for text in ["S -> 'a' S [0.5] | 'a' [0.5]", "S -> S 'a' [0.5] | 'a' [0.5]"] {
        let best = parser(text, Backend::Earley).best(&"a".repeat(length), 2).unwrap();
        assert_eq!(best.trees().len(), 1);
        assert_close(best.total_log_probability(), length as f64 * 0.5_f64.ln(), text);
    }
}

#[test]
fn where_no_tree_is_the_best_the_error_says_why() {
    let cases = [
        ("S -> 'a'", "a", "has no probabilities"),
        ("S -> S [2.0] | 'a' [1.0]", "a", "no tree of this input is the most probable"),
        ("S -> A 'a' [1.0]\nA -> A A [1.0] | [2.0]", "a", "no tree of this input is the most probable"),
        ("S -> 'a' [1.0]", "a a", "expected"),
    ];
    for (text, input, expected) in cases {
        for backend in BACKENDS {
            let error = parser(text, backend).best(input, 1).unwrap_err().to_string();
            assert!(error.contains(expected), "{text}: {error}");
        }
    }
}
