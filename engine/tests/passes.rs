//! The passes, `check` and the textbook views, on grammars whose answers are known.

use gramlab::{Budget, Class, ErrorKind, Grammar, Parser, Pass, TransformOptions};
use serde_json::{Value, json};

const LAYERED: &str = "E -> E+T | T; T -> T*F | F; F -> (E) | a";

fn grammar(text: &str) -> Grammar {
    text.parse().unwrap()
}

fn transform(text: &str, passes: &str) -> gramlab::Result<Grammar> {
    let passes: Vec<Pass> = passes.split(',').map(|name| name.parse().unwrap()).collect();
    grammar(text).transform(&passes, &Budget::new().max_size(50_000))
}

fn check(text: &str) -> Value {
    json!(grammar(text).check(&Budget::new()).unwrap())
}

/// `S → A0 A1 …`, in which each variable may be empty.
fn optional_symbols(count: usize) -> String {
    let names: Vec<String> = (0..count).map(|n| format!("A{n}")).collect();
    let rules: Vec<String> =
        names.iter().map(|name| format!("{name} -> '{}' | ε", name.to_lowercase())).collect();
    format!("S -> {}\n{}", names.join(" "), rules.join("\n"))
}

#[test]
fn passes_give_the_answers_of_the_courses() {
    let cases = [
        ("epsilon", "S -> aSb | ε", "S' -> S | ε; S -> aSb | ab"),
        ("epsilon", "S -> AA; A -> a | ε", "S -> AA | A | ε; A -> a"),
        ("epsilon", "S -> aAB; A -> B | AB; B -> ε", "S -> a"),
        ("unit", "S -> a | A | c; A -> S | b", "S -> a | b | c; A -> a | b | c"),
        ("useless", "S -> AB | a; A -> a; B -> bB", "S -> a"),
        ("useless", "S -> aS", "%start S"),
        ("mixed", "S -> a+S | a", "S -> T_a T_plus S | a; T_a -> a; T_plus -> +"),
        ("long", "S -> abcd | bbcd", "S -> aM_1 | bM_1; M_1 -> bM_2; M_2 -> cd"),
        ("long", "S -> abM_1; M_1 -> c", "S -> aM_2; M_1 -> c; M_2 -> bM_1"),
        ("cnf", "S -> aS | A; A -> b", "S -> T_a S | b; T_a -> a"),
        ("gnf", "S -> Sab | c", "S -> c | cS'; S' -> aT_b | a T_b S'; T_b -> b"),
        (
            "left-recursion",
            "S -> Aa | b; A -> Ac | Sd | ε",
            "S -> Aa | b; A -> bdA' | A'; A' -> cA' | adA' | ε",
        ),
        (
            "left-recursion",
            "A -> Aa | Bb | ε; B -> Ac | d",
            "A -> BbA' | A'; A' -> aA' | ε; B -> A'cB' | dB'; B' -> bA'cB' | ε",
        ),
        ("left-recursion", "S -> NSa | b; N -> ε", "S -> bS'; S' -> aS' | ε"),
        ("left-factor", "S -> abc | abd | ae | f", "S -> aS' | f; S' -> bS'' | e; S'' -> c | d"),
        (
            "useless",
            "list -> 'a' item*\nitem -> 'b'",
            "list -> 'a' item_star; item -> 'b'; item_star -> ε | item_star item",
        ),
        (
            "useless",
            "%left '+'\n%left '*'\nE -> E '+' E | E '*' E | 'a'",
            "E -> E '+' T | T; T -> T '*' F | F; F -> 'a'",
        ),
    ];
    for (passes, before, expected) in cases {
        let after = transform(before, passes).unwrap().to_string();
        assert_eq!(after.trim_end().replace('\n', "; "), expected, "{passes} of {before:?}");
    }
}

#[test]
fn only_what_must_explode_reaches_the_limit() {
    let error = transform(&optional_symbols(40), "epsilon").unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("Budget::max_size"), "{error}");

    let doubling: String =
        (0..20).map(|n| format!("A{n} -> A{0} 'a' | A{0} 'b' | 'c'\n", (n + 1) % 20)).collect();
    let chain: String = (0..3000).map(|n| format!("A{n} -> A{} | 'a{n}'\n", n + 1)).collect();
    let cases = [
        ("cnf", optional_symbols(40), "a3 a17 a39", "a17 a3"),
        ("epsilon", format!("S -> {}\nA -> a | ε", "A".repeat(60)), "aaa", "b"),
        ("left-recursion", doubling.clone(), "cabba", "cac"),
        ("gnf", doubling, "cabba", "cac"),
        ("cnf", chain, "a2999", "a1 a2"),
    ];
    for (passes, before, sentence, other) in cases {
        let parser = Parser::new(&transform(&before, passes).unwrap()).unwrap();
        assert!(
            parser.recognize(sentence).is_ok() && parser.recognize(other).is_err(),
            "{passes}: {sentence}"
        );
    }
}

#[test]
fn the_empty_text_is_dropped_also_where_the_end_of_the_input_derives_it() {
    let cases = [
        ("s -> 'a'* %eof", "aa"),
        ("s -> end end | 'a' end\nend -> %eof | ';'", ";"),
        ("s -> s 'a' | s %eof | ε", "a"),
    ];
    for (text, sentence) in cases {
        assert!(Parser::new(&grammar(text)).unwrap().recognize("").is_ok(), "{text}");
        for &pass in Pass::ALL {
            let result = match TransformOptions::new().drop_empty(true).apply(&grammar(text), &[pass]) {
                Err(error) if pass == Pass::Ll1 && error.kind() == ErrorKind::NoRepair => continue,
                result => result.unwrap(),
            };
            let parser = Parser::new(&grammar(&result.to_string())).unwrap();
            assert!(parser.recognize("").is_err() && parser.recognize(sentence).is_ok(), "{pass}:\n{result}");
        }
    }
}

#[test]
fn the_working_is_one_record_in_every_format() {
    let options = TransformOptions::new().steps(true);
    let worked = options.apply(&grammar("S -> A%; A -> B; B -> b | ε"), Pass::SIMPLIFY).unwrap();
    let steps = &json!(worked)["steps"];
    let rounds = json!([[{"variable": "B", "by": "B -> ε"}], [{"variable": "A", "by": "A -> B"}]]);
    assert_eq!(steps[0]["nullable"], rounds);
    assert_eq!(steps[1]["unit_pairs"], json!([["A", "B"]]));
    assert_eq!(
        steps[2]["changes"],
        json!([{"action": "remove", "rule": "B -> b", "reason": "B is unreachable"}])
    );
    assert!(worked.to_string().contains("S -> A% without A"));
    assert!(worked.to_markdown().contains("- add `S -> %` (`S -> A%` without `A`)"));
    assert!(worked.to_latex().contains(r"\item add $S \rightarrow \texttt{\%}$"));
}

#[test]
fn each_class_is_told_from_its_neighbours() {
    use Class::{Lalr1, Ll1, Lr0, Lr1, Slr1};
    let cases: [(&str, &[Class]); 7] = [
        ("S -> (S) | a", &[Ll1, Lr0, Slr1, Lalr1, Lr1]),
        ("S -> a | B; B -> aB", &[Ll1, Lr0, Slr1, Lalr1, Lr1]), // useless rules play no part
        (LAYERED, &[Slr1, Lalr1, Lr1]),
        ("S -> AaAb | BbBa; A -> ε; B -> ε", &[Ll1, Lalr1, Lr1]),
        ("S -> aAd | bBd | aBe | bAe; A -> c; B -> c", &[Lr1]),
        ("S -> Aa | Ba; A -> c; B -> c", &[]),
        ("%left '+'\nE -> E '+' E | 'a'", &[]), // nor does precedence
    ];
    for (text, expected) in cases {
        let report = grammar(text).check(&Budget::new()).unwrap();
        for &class in Class::ALL {
            assert_eq!(report.is_in(class), expected.contains(&class), "{class} of {text:?}");
            let table = json!(grammar(text).table(class, &Budget::new()).unwrap());
            let mut cells =
                table["rows"].as_array().unwrap().iter().flat_map(|row| row["cells"].as_object().unwrap());
            assert_eq!(
                cells.all(|(_, actions)| actions[1].is_null()),
                report.is_in(class),
                "{class} table of {text:?}"
            );
        }
    }
}

#[test]
fn conflicts_are_counted_as_bison_counts_them() {
    let cases = [
        ("%%\ne: e '+' e | e '*' e | 'a';", 4, 0),
        ("%left '+'\n%%\ne: e '+' e | e '*' e | 'a';", 3, 0),
        ("%precedence '+'\n%%\ne: e '+' e | 'a';", 1, 0),
        ("%%\ns: x | y | z; x: 'a'; y: 'a'; z: 'a';", 0, 2),
        ("%%\ns: {} 'a' 'b' | 'a' 'c';", 1, 0),
        // Precedence removes the only way to the state in which `y` and `z` compete.
        ("%left 'a'\n%%\ns: x 'a' | 'a' 'a' y | 'a' 'a' z; x: 'a'; y: 'b'; z: 'b';", 0, 0),
    ];
    for (text, shift_reduce, reduce_reduce) in cases {
        let report = grammar(text).check(&Budget::new()).unwrap();
        let counts = (report.shift_reduce_conflicts(), report.reduce_reduce_conflicts());
        assert_eq!(counts, (shift_reduce, reduce_reduce), "{text:?}");
    }
}

#[test]
fn the_report_has_the_facts() {
    let cases = [
        (LAYERED, "/first/T", json!(["(", "a"])),
        (LAYERED, "/follow/T", json!(["+", "*", ")", "$"])),
        ("S -> S$ | a", "/follow/S", json!(["$", "$$"])),
        ("S -> aS", "/language/empty", json!(true)),
        ("S -> SN | a; N -> ε", "/language/finite", json!(true)),
        ("S -> SS | a", "/language/finite", json!(false)),
        ("S -> aSb | abc | aa", "/language/shortest", json!(["a", "a"])),
        ("S -> SS | a", "/forms/0", json!("cnf")),
        ("S -> a | B\nB -> bB", "/findings/0/line", json!(2)),
    ];
    for (text, pointer, expected) in cases {
        assert_eq!(check(text).pointer(pointer), Some(&expected), "{pointer} of {text:?}");
    }
}

#[test]
fn faults_and_doubtful_shapes_are_named() {
    let cases: [(&str, &[&str]); 7] = [
        ("S -> a | AB; A -> a; B -> bB", &["unproductive", "unreachable"]),
        ("S -> S | a", &["cycle", "left-recursion"]),
        ("S -> AA; A -> a | ε", &["epsilon"]),
        ("S -> A | B; A -> a | ε; B -> b | ε", &["epsilon"]),
        ("E -> E+E | a", &["symmetric-recursion", "left-recursion"]),
        ("S -> iS | iSeS | a", &["dangling-attachment"]),
        ("E -> T | T+E; T -> (E) | a", &[]),
    ];
    for (text, expected) in cases {
        let report = check(text);
        let kinds: Vec<&Value> =
            report["findings"].as_array().unwrap().iter().map(|found| &found["kind"]).collect();
        assert_eq!(kinds, expected, "{text:?}");
    }
}

#[test]
fn derivations_replace_the_outermost_variable() {
    let tree =
        Parser::new(&grammar("S -> AB; A -> a; B -> bB | ε")).unwrap().parse("ab").unwrap().unique().unwrap();
    let forms = |derivation: gramlab::Derivation| derivation.forms().collect::<Vec<_>>().join(" ");
    assert_eq!(forms(tree.leftmost_derivation(&Budget::new()).unwrap()), "S AB aB abB ab");
    assert_eq!(forms(tree.rightmost_derivation(&Budget::new()).unwrap()), "S AB AbB Ab ab");
}

#[test]
fn the_cyk_table_keeps_every_split() {
    let parser = Parser::new(&grammar("S -> SS | a")).unwrap();
    let ways = [1, 2].map(|split| json!({"variable": "S", "rule": "S -> SS", "index": 0, "split": split}));
    assert_eq!(json!(parser.cyk_table("aaa").unwrap())["rows"][2][0]["ways"], json!(ways));
    assert_eq!(parser.cyk_table(&"a".repeat(5000)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_views_agree_with_the_parser() {
    let grammars =
        ["S -> aSb | SS | ε", "S -> AAb; A -> B | a; B -> ε", "%nonassoc 'b'\nS -> S 'b' S | 'a'", "S -> aS"];
    for text in grammars {
        let parser = Parser::new(&grammar(text)).unwrap();
        for input in ["", "a", "b", "ab", "ba", "aab", "aba", "abab", "ababa", "abx"] {
            let expected = parser.recognize(input).is_ok();
            assert_eq!(
                json!(parser.cyk_table(input).unwrap())["accepted"],
                expected,
                "CYK: {text:?} on {input:?}"
            );
            assert_eq!(
                json!(parser.earley_sets(input).unwrap())["accepted"],
                expected,
                "Earley: {text:?} on {input:?}"
            );
        }
    }
}
