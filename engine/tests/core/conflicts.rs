//! What `check` says of a conflict: its verdict, its examples and its places.

use std::time::Duration;

use gramlab::{Ambiguity, Budget, Grammar, Parser};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::grammar;

fn check(grammar: &Grammar) -> Value {
    json!(grammar.check(&Budget::new()).unwrap())
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// The verdict on a conflict and the input for each side, as `lookahead 2: c • xy | c • xz`.
fn digest(conflict: &Value) -> String {
    let mut verdict = conflict["verdict"].as_str().unwrap().to_owned();
    if let Some(enough) = conflict["enough"].as_u64() {
        verdict += &format!(" {enough}");
    }
    let inputs: Vec<&str> =
        list(&conflict["sides"]).iter().map(|side| side["example"]["text"].as_str().unwrap_or("?")).collect();
    format!("{verdict}: {}", inputs.join(" | "))
}

#[test]
fn an_lr_conflict_has_a_verdict_and_an_input_for_each_side() {
    let cases = [
        ("E -> E+E | a", "ambiguous: a+a • +a | a+a • +a"),
        ("S -> iSO | a; O -> eS | ε", "ambiguous: iia • ea | iia • ea"),
        ("S -> A | B; A -> a; B -> a", "ambiguous: a • | a •"),
        ("S -> S | a", "ambiguous: a • | a •"),
        // Both sides wait for an `X`, but it must take different parts of the input.
        ("S -> AXy | BX; A -> c; B -> c; X -> x | xy", "ambiguous: c • xy | c • xy"),
        ("S -> Axy | Bxz; A -> c; B -> c", "lookahead 2: c • xy | c • xz"),
        ("S -> Axxxy | cxxxz; A -> c", "lookahead 4: c • xxxz | c • xxxy"),
        ("S -> Axy | Bxz | cxw; A -> c; B -> c", "lookahead 2: c • xw | c • xy | c • xz"),
        ("S -> ALy | BLz; A -> c; B -> c; L -> Lx | x", "lookahead: c • xy | c • xz"),
        ("S -> aAd | bBd | aBe | bAe; A -> c; B -> c", "merging: ac • d | bc • d"),
        ("S -> aSa | a", "unknown: a • aa | aa • a"),
        ("%%\ns: {} 'a' 'b' | 'a' 'c';", "lookahead 2: • 'a' 'c' | • 'a' 'b'"),
        (
            "%left '+'\ne -> e '+' e | e '*' e | 'n'",
            "ambiguous: 'n' '+' 'n' • '*' 'n' | 'n' '+' 'n' • '*' 'n'",
        ),
    ];
    for (text, expected) in cases {
        let found = digest(&check(&grammar(text))["conflicts"]["listed"][0]);
        // Where nothing is proven, which inputs are found is left open.
        let is_unknown =
            expected.starts_with("unknown") && found.starts_with("unknown") && !found.contains('?');
        assert!(found == expected || is_unknown, "{text:?}: {found}");
    }
}

#[test]
fn an_ll_conflict_has_them_too() {
    let cases = [
        ("S -> ab | ac", "lookahead 2: • ab | • ac"),
        ("S -> xAab; A -> a | ε", "lookahead 2: x • aab | x • ab"),
        ("S -> Ab | Ac; A -> aA | a", "lookahead: • ab | • ac"),
        ("S -> Sa | b", "left-recursion: • ba | • b"),
        ("S -> iS | iSeS | a", "ambiguous: • iiaea | • iiaea"),
        ("S -> U | ab | ac; U -> Uu", "lookahead 2: • ab | • ac"),
        ("%left '+'\ne -> e '+' e | 'n'", "left-recursion: • 'n' '+' 'n' | • 'n'"),
    ];
    for (text, expected) in cases {
        assert_eq!(digest(&check(&grammar(text))["explanations"]["ll1"]["listed"][0]), expected, "{text:?}");
    }
}

#[test]
fn a_conflict_names_its_cell_of_the_table() {
    let texts = [
        "E -> E+E | E*E | (E) | a",
        "S -> iS | iSeS | a",
        "S' -> S; S -> SaS | bS | c",
        "S' -> S$; S -> SaS | c",
    ];
    for text in texts {
        let table = json!(grammar(text).table(gramlab::Class::Lalr1, &Budget::new()).unwrap());
        for conflict in list(&check(&grammar(text))["explanations"]["lalr1"]["listed"]) {
            let row = &table["rows"][conflict["state"].as_u64().unwrap() as usize];
            for lookahead in list(&conflict["on"]) {
                let actions = row["cells"][lookahead.as_str().unwrap()].as_array().map(Vec::len);
                assert_eq!(actions, Some(list(&conflict["sides"]).len()), "{text:?}: {conflict}");
            }
        }
    }
}

#[test]
fn the_text_has_each_place_and_keeps_to_its_width() {
    let text =
        "statement -> use ';'\n| IDENTIFIER pair '='\nuse -> head pair\nhead -> IDENTIFIER\npair -> '(' ')'";
    let report = grammar(text).check(&Budget::new()).unwrap();
    for part in ["head -> 'IDENTIFIER'   at grammar:4:", "use -> head • pair", "'IDENTIFIER' • '(' ')' '='"]
    {
        assert!(report.to_string().contains(part), "{part}\n{report}");
    }
    for width in [40, 60, 80] {
        let shown = format!("{report:width$}");
        assert!(shown.lines().all(|line| line.chars().count() <= width), "{shown}");
    }
}

#[test]
fn a_screenful_of_conflicts_is_shown_and_the_others_are_counted() {
    let operators: String = (0..20).map(|index| format!(" | e 'o{index}' e")).collect();
    let report = grammar(&format!("e -> 'n'{operators}")).check(&Budget::new()).unwrap();
    let brief = report.in_brief("--all").to_string();
    let shown = brief.matches("LALR(1) conflict in").count();
    assert!(
        brief.contains(&format!("… and {} more LALR(1) conflicts, which `--all` shows", 20 - shown)),
        "{brief}"
    );
    assert_eq!(report.in_full().to_string().matches("LALR(1) conflict in").count(), 20);
}

#[test]
fn empty_rules_are_said_to_compete_only_if_they_do() {
    let cases = [
        ("S -> AB; A -> ab | ε; B -> ac | ε", false),
        ("S -> AB; A -> aU | b | ε; B -> aU | c | ε; U -> Uu", false),
        ("S -> AA; A -> ε", false),
        ("S -> AB; A -> aC | ε; B -> ac | ε; C -> c", true),
        ("s -> 'a'? 'a'*", true),
    ];
    for (text, expected) in cases {
        let warns =
            list(&check(&grammar(text))["findings"]).iter().any(|finding| finding["kind"] == "epsilon");
        assert_eq!(warns, expected, "{text:?}");
    }
}

#[test]
fn a_lexicon_needs_memory_in_proportion_to_its_words() {
    let words: Vec<String> = (0..12_000).map(|index| format!("'w{index}'")).collect();
    let lexicon = grammar(&format!("s -> w | s w\nw -> {}", words.join(" | ")));
    // A row of bits for the reduction of each word would take 18 MB.
    let report = lexicon.check(&Budget::new().max_memory(16 << 20)).unwrap();
    assert_eq!(report.shift_reduce_conflicts(), 0);
}

/// A small grammar, which in some cases has precedence in Bison's way or in that of the text notation.
fn random_grammar(rng: &mut ChaCha8Rng) -> String {
    let symbols = ["'a'", "'b'", "'c'", "'a'", "'b'", "s", "x", "y"];
    let mut text =
        ["", "", "%left 'a'\n", "%lalr\n%right 'a'\n%nonassoc 'b'\n"].choose(rng).unwrap().to_string();
    for variable in ["s", "x", "y"] {
        for _ in 0..rng.random_range(1..=3) {
            let rhs: Vec<&str> =
                (0..rng.random_range(0..=3)).map(|_| *symbols.choose(rng).unwrap()).collect();
            text +=
                &format!("{variable} -> {}\n", if rhs.is_empty() { "ε".to_owned() } else { rhs.join(" ") });
        }
    }
    text
}

#[test]
fn verdicts_and_examples_agree_with_the_parser() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut ambiguous = 0;
    let mut proven = 0;
    for _ in 0..300 {
        let text = random_grammar(&mut rng);
        let grammar = grammar(&text);
        let parser = Parser::new(&grammar).unwrap();
        let report = check(&grammar);
        let has_precedence = text.starts_with('%');
        for (table, is_settled) in [(&report["conflicts"], true), (&report["explanations"]["ll1"], false)] {
            let conflicts = list(&table["listed"]);
            for conflict in conflicts {
                let mut most_trees = 0;
                for side in list(&conflict["sides"]).iter().filter(|side| side["example"].is_object()) {
                    let names = list(&side["example"]["sentence"]).iter().map(|name| name.as_str().unwrap());
                    let count = parser.count(&names.collect::<Vec<_>>().join(" ")).unwrap();
                    // The LL(1) table knows nothing of precedence.
                    assert!(count != 0 || (has_precedence && !is_settled), "{text}\n{conflict}");
                    most_trees = most_trees.max(if count > 1 { 2 } else { 1 });
                }
                if conflict["verdict"] == "ambiguous" {
                    assert_eq!(most_trees, 2, "{text}\n{conflict}");
                    ambiguous += 1;
                }
            }

            // Two trees part at some conflict, so if each is proven harmless there is no witness.
            let is_harmless =
                |conflict: &Value| conflict["verdict"] == "lookahead" || conflict["verdict"] == "merging";
            if !has_precedence && !conflicts.is_empty() && conflicts.iter().all(is_harmless) {
                let budget = Budget::new().max_length(9).timeout(Duration::from_secs(60));
                assert!(!matches!(grammar.ambiguity(&budget).unwrap(), Ambiguity::Ambiguous(_)), "{text}");
                proven += 1;
            }
        }
    }
    assert!(ambiguous > 100 && proven > 10, "{ambiguous} {proven}");
}
