//! The dynamic lexer, and what else it takes to parse a Lark file as Lark does.

use std::collections::HashSet;

use gramlab::{
    Ambiguity, Backend, Budget, Cause, Class, Comparison, ErrorKind, Format, Grammar, LexerKind, Parser,
    ParserOptions, ReadOptions, Tree,
};

use crate::grammar;

fn dynamic(text: &str) -> Grammar {
    grammar(&format!("%lexer dynamic\n{text}"))
}

fn lark(text: &str) -> Grammar {
    ReadOptions::new().format(Format::Lark).read(text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// The leaves of a tree, as in `INT@0..1 ..@1..3`.
fn leaves(tree: &Tree) -> String {
    let leaves = tree.root().descendants().filter(|node| node.is_terminal());
    leaves.map(|leaf| format!("{leaf:?}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_trees_of_all_tokenizations_are_counted_and_listed() {
    let long_word = format!("{}b", "a".repeat(100));
    let cases = [
        ("s -> ('+' | '++')+", "++++++++++", 89), // a Fibonacci number
        ("s -> s s | '+' | '++'", "+++", 4),      // two trees of three tokens, and two tokenizations of two
        ("s -> F | I '..' I\nI = /[0-9]+/\nF = /[0-9]+\\.[0-9]*/", "3..7", 1),
        ("s -> A A\nA = /a+/", "aa", 0), // a token has only its own match
        ("s -> A | B\nA = /a/ %priority 1\nB = /a/", "a", 2),
        ("s -> 'a' 'b'\n%skip / /\n%skip / +/", " a   b ", 1), // ways to skip are no tokenizations
        ("s -> A\nA = / ?a/\n%skip / /", " a", 2),
        ("s -> 'a' ' '?\n%skip / /", "a  ", 3),
        ("s -> ' '*\n%skip / /", "  ", 4), // the whole text may be skipped
        ("s -> 'a'*\n%skip / /", "  ", 1),
        ("s -> (A | 'a')+ 'b'\nA = /a+/", &long_word, 101),
        ("s -> 'a'* A 'b'? | 'a'* B\nA = /a+/\nB = /a+bc|aaa/", &long_word, 100),
        ("s -> ('a' | 'aa')+ %eof %eof\n%skip / /", "aa ", 2),
        ("%left '+'\ne -> e '+' e | 'a' | 'a+a'", "a+a+a", 3),
    ];
    for (text, input, expected) in cases {
        for backend in [Backend::Auto, Backend::Cyk, Backend::Earley] {
            let parser = ParserOptions::new().backend(backend).build(&dynamic(text)).unwrap();
            assert_eq!(parser.count(input).unwrap(), expected, "{backend:?}: {text} on {input:?}");
            assert_eq!(parser.recognize(input).is_ok(), expected > 0);
            let Ok(forest) = parser.parse(input) else { continue };
            let nodes = |tree: Tree| format!("{:?}", tree.root().descendants().collect::<Vec<_>>());
            let trees: HashSet<String> = forest.trees().map(|tree| nodes(tree.unwrap())).collect();
            assert_eq!(trees.len() as u64, expected, "{backend:?}: {text} on {input:?}");
        }
    }
}

#[test]
fn each_tree_has_the_spans_of_its_own_tokens() {
    let parser = Parser::new(&dynamic("s -> 'if' N | N\nN = /[a-z]+/\n%skip / /")).unwrap();
    let mut trees: Vec<String> =
        parser.parse(" iffy ").unwrap().trees().map(|tree| leaves(&tree.unwrap())).collect();
    trees.sort();
    assert_eq!(trees, ["N@1..5", "if@1..3 N@3..5"]);
}

#[test]
fn a_rejection_is_at_the_furthest_place_that_any_tokenization_reaches() {
    let parser =
        Parser::new(&dynamic("s -> 'ab' 'x' | 'a' 'bc' 'y' | 'abc' 'z' | 'abc'\n%skip / /")).unwrap();
    let error = parser.recognize("abc x").unwrap_err();
    let rejection = error.rejection().unwrap();
    assert_eq!(error.message(), "`x` cannot come here");
    assert_eq!(rejection.expected().collect::<Vec<_>>(), ["y", "z"]);
    assert!(rejection.could_end());
    assert_eq!(parser.recognize("ab ").unwrap_err().message(), "the input ends too early");
}

#[test]
fn the_dynamic_lexer_has_no_modes() {
    let error = "%lexer dynamic\ns -> A B\nA = /a/ %pop\nB = /b/ %pop".parse::<Grammar>().unwrap_err();
    assert!(error.message().contains("has no modes"), "{error}");
    assert_eq!(error.diagnostics().len(), 1, "{error}");
}

#[test]
fn ambiguity_speaks_of_text() {
    let cases = [
        ("s -> ('+' | '++')+", "overlapping-tokens"),
        ("s -> 'if' | N\nN = /[a-z]+/", "overlapping-tokens"),
        ("s -> 'a' ' '?\n%skip / /", "overlapping-tokens"),
        ("s -> s s | N\nN = /[a-z]+/\n%skip / /", "symmetric-recursion"),
        ("s -> N+\nN = /[a-z]+/\n%skip / /", "unambiguous"),
        ("s -> N ('<' | '<=') N\nN = /[a-z]+/\n%skip / /", "unambiguous"),
        ("s -> 'if' '(' N ')'\nN = /[a-z]+/", "unambiguous"), // the two never come at one place
        ("s -> 'a' 'b' 'c' | 'ab' 'd'", "unknown"),
    ];
    for (text, expected) in cases {
        let grammar = dynamic(text);
        let verdict = match grammar.ambiguity(&Budget::new()).unwrap() {
            Ambiguity::Ambiguous(witness) => {
                assert!(
                    Parser::new(&grammar).unwrap().count(witness.sample().unwrap()).unwrap() > 1,
                    "{text}"
                );
                witness.cause().to_string()
            }
            Ambiguity::Unambiguous(_) => "unambiguous".to_owned(),
            Ambiguity::Unknown(_) => "unknown".to_owned(),
        };
        assert_eq!(verdict, expected, "{text}");
    }
    assert_eq!(dynamic(cases[0].0).disambiguate(&Budget::new()).unwrap_err().kind(), ErrorKind::NoRepair);
}

#[test]
fn the_dynamic_lexer_is_not_taken_for_the_contextual_one() {
    let rules = "s -> 'a' 'bc' | 'ab'";
    let contextual = grammar(&format!("%lexer contextual\n{rules}"));
    let Comparison::Different(found) = dynamic(rules).compare(&contextual, &Budget::new()).unwrap() else {
        panic!()
    };
    assert_eq!(found.text(), "abc");
}

#[test]
fn a_lark_file_gets_a_second_try_unless_its_lexer_is_chosen() {
    let text = "start: \"a\" \"bc\" | \"ab\" | \"a\" \"b\"";
    let counts =
        |grammar: &Grammar| ["ab", "abc"].map(|input| Parser::new(grammar).unwrap().count(input).unwrap());
    let chosen = |kind| ReadOptions::new().format(Format::Lark).lexer(kind).read(text).unwrap();
    assert_eq!(counts(&lark(text)), [1, 1]);
    assert_eq!(counts(&chosen(LexerKind::Contextual)), [1, 0]);
    assert_eq!(counts(&chosen(LexerKind::Dynamic)), [2, 1]);

    // Verdicts are about the contextual lexer, and say so where it matters.
    let budget = Budget::new();
    assert!(matches!(lark(text).ambiguity(&budget).unwrap(), Ambiguity::Unambiguous(_)));
    assert!(lark(text).lexer_warning(&budget).unwrap().is_some());
    assert!(chosen(LexerKind::Contextual).lexer_warning(&budget).unwrap().is_none());
    assert!(lark("start: \"a\" | /b+/\n%ignore \" \"").lexer_warning(&budget).unwrap().is_none());
    let Ambiguity::Ambiguous(witness) = chosen(LexerKind::Dynamic).ambiguity(&budget).unwrap() else {
        panic!()
    };
    assert_eq!(witness.cause(), Cause::OverlappingTokens);
}

#[test]
fn json_keeps_the_second_try_unless_a_lexer_is_chosen() {
    let json = lark("start: \"a\" \"bc\" | \"ab\"").write(Format::Json).unwrap().to_string();
    let accepts = |grammar: Grammar| Parser::new(&grammar).unwrap().recognize("abc").is_ok();
    assert!(accepts(grammar(&json)));
    assert!(!accepts(ReadOptions::new().lexer(LexerKind::Contextual).read(&json).unwrap()));
    assert!(!accepts(grammar(&json.replace(",\"second_try\":true", ""))));

    let with_modes = grammar("%lexer contextual\nA = /a/ %pop\ns -> A").write(Format::Json).unwrap();
    for faulty in [
        json.replace("contextual", "exact"),
        with_modes.to_string().replacen('{', "{\"second_try\":true,", 1),
    ] {
        assert!(faulty.parse::<Grammar>().unwrap_err().message().contains("`second_try` needs"), "{faulty}");
    }
}

#[test]
fn json_keeps_the_entry_rules_unless_a_start_is_chosen() {
    let antlr = grammar("grammar G;\nfirst: 'a';\nsecond: 'b'? 'b'?;");
    let json = antlr.write(Format::Json).unwrap().to_string();
    let is_ambiguous = |options: ReadOptions| {
        options.read(&json).unwrap().ambiguity(&Budget::new()).unwrap().witness().is_some()
    };
    assert!(is_ambiguous(ReadOptions::new()));
    assert!(!is_ambiguous(ReadOptions::new().start("first")));
}

#[test]
fn long_matches_that_are_not_taken_are_not_read_again() {
    let rules = "s -> (A | '!' REST)*";
    let text = format!("{}!{}", "a".repeat(10_000), "b".repeat(200));
    for tokens in ["A = /a/\nREST = /[a-z]+/", "A = /a/ %priority 1\nREST = /[a-z]+/"] {
        let parser = Parser::new(&grammar(&format!("%lexer contextual\n{tokens}\n{rules}"))).unwrap();
        let tree = parser.parse(&text).unwrap().unique().unwrap();
        assert!(leaves(&tree).ends_with("A@9999..10000 !@10000..10001 REST@10001..10201"), "{tokens}");
    }

    // A regex that backtracks leaves no notes, so it is held to the limit.
    let backtracks = grammar(&format!("%lexer contextual\nA = /a/\nREST = /(?!x)[a-z]+/\n{rules}"));
    let parser =
        ParserOptions::new().budget(Budget::new().max_backtracking(1000)).build(&backtracks).unwrap();
    assert!(parser.recognize(&"a".repeat(200)).is_ok());
    assert_eq!(parser.recognize(&text).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn tokens_match_what_they_match_in_lark() {
    // The definitions behind `start: T`, texts that are accepted, and texts that are rejected.
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("T: /a|ab/", &["a"], &["ab"]),
        ("T: \"a\" | \"ab\"", &["a", "ab"], &[]),
        ("T: A | B\nA: \"a\"\nB: \"ab\"", &["a", "ab"], &[]),
        ("T: \"aab\" | /a+/", &["aa"], &["aab"]), // the one that could be longer is tried first
        ("T: (\"x\" | \"xy\") \"z\"?", &["xyz", "xz"], &[]),
        ("%import common (LETTER, WORD)\n%extend LETTER: \"ø\"\nT: WORD", &["søt"], &["s1"]),
        ("%import common (DIGIT, NUMBER)\n%extend DIGIT: \"x\"\nT: NUMBER", &["x.1ex", ".x", "1"], &["e"]),
        ("%import common (LETTER, WORD)\n%override LETTER: \"ø\"\nT: WORD", &["st"], &["ø"]),
        ("%import python.STRING -> T", &["''", "rB'\\''", "\"a\""], &["'''", "'a\nb'", "x''"]),
        ("%import python.LONG_STRING -> T", &["'''a\n'b'''"], &["'''a''''"]),
        ("%import python.IMAG_NUMBER -> T", &["1_0.e-3j", "2J", ".5j"], &["1_j"]),
        ("%import lark.REGEXP -> T", &["/a\\/b/i"], &["//"]),
    ];
    for &(definitions, accepted, rejected) in cases {
        let grammar = lark(&format!("start: T\n{definitions}"));
        let written = [Format::Text, Format::Json, Format::Lark].map(|format| {
            ReadOptions::new().format(format).read(&grammar.write(format).unwrap().to_string()).unwrap()
        });
        for grammar in written.iter().chain([&grammar]) {
            let parser = Parser::new(grammar).unwrap();
            for input in accepted.iter().chain(rejected) {
                assert_eq!(
                    parser.recognize(input).is_ok(),
                    accepted.contains(input),
                    "{grammar}on {input:?}"
                );
            }
        }
    }
    assert_eq!(Parser::new(&lark("start: number\n%import python.number")).unwrap().count("0x1F").unwrap(), 1);
}

#[test]
fn conflicts_are_those_of_larks_own_table() {
    let cases = [
        ("start: (\"a\" \"/\")? \"a\"", true),
        ("start: \"a\"* \"b\" | \"a\"+ \"c\"", true),
        ("start: (\"a\" | \"b\") \"c\" \"d\" | \"a\" \"c\" \"e\"", true),
        ("start: \"a\"~0..2 \"a\" \"b\"", true),
        ("start: \"a\"* \"a\"*", false),
    ];
    for (text, expected) in cases {
        assert_eq!(lark(text).check(&Budget::new()).unwrap().is_in(Class::Lalr1), expected, "{text}");
    }
}
