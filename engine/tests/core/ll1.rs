//! The pass `ll1`, on the exercises of compiler courses.

use std::collections::BTreeSet;

use gramlab::{Budget, Class, ErrorKind, Grammar, Pass};

use super::grammar;

fn ll1(text: &str) -> gramlab::Result<Grammar> {
    grammar(text).transform(&[Pass::Ll1], &Budget::new())
}

fn short_sentences(grammar: &Grammar) -> BTreeSet<Vec<String>> {
    let mut sentences = BTreeSet::new();
    for sentence in grammar.sentences(&Budget::new().max_length(6)).unwrap() {
        sentences.insert(sentence.unwrap().terminals().map(str::to_owned).collect());
    }
    sentences
}

#[test]
fn the_result_changes_as_little_as_it_can() {
    let cases = [
        ("S -> aSb | ε; U -> Ua | a", "S -> aSb | ε; U -> Ua | a"),
        ("E -> E+T | T; T -> (E) | a", "E -> TE'; E' -> +TE' | ε; T -> (E) | a"),
        ("S -> aSb | ab", "S -> aS'; S' -> Sb | b"),
        ("S -> Sa | ε", "S -> aS | ε"),
        ("S -> A | B; A -> aA | b; B -> aB | c", "S -> aS | b | c"),
        ("S -> Aab; A -> a | ε", "S -> aS'; S' -> ab | b"),
        ("S -> A | Ax | y; A -> aA | b", "S -> AS' | y; S' -> ε | x; A -> aA | b"),
        ("S -> B | Ax; B -> Ay; A -> aA | b", "S -> AS'; S' -> y | x; A -> aA | b"),
        ("S -> Aa | b; A -> Sc | d", "S -> daS' | bS'; S' -> caS' | ε"),
    ];
    for (before, expected) in cases {
        let after = ll1(before).unwrap().to_string();
        assert_eq!(after.trim_end().replace('\n', "; "), expected, "{before:?}");
    }
}

#[test]
fn exercises_become_ll1_and_keep_their_sentences() {
    let exercises = [
        "E -> E+T | E-T | T; T -> T*F | T/F | F; F -> (E) | a",
        "E -> T+E | T; T -> a | a*T | (E)",
        "S -> (L) | a; L -> L,S | S",
        "S -> SS+ | SS* | a",
        "S -> 0S1 | 01",
        "R -> R+T | T; T -> TF | F; F -> F* | P; P -> a | b",
        "S -> Aa | b; A -> Ac | Sd | e",
        "A -> Bx | y; B -> Cz | w; C -> Av | u",
        "S -> Aa | Bb; A -> cA | ε; B -> cB | ε",
        "S -> Aab; A -> aA | ε",
        "S -> xAa | yAb; A -> aA | ε",
        "S -> ABc; A -> a | ε; B -> ab | ε",
        "S -> aAd | bBd | aBe | bAe; A -> c; B -> c",
        "S -> Aa | bAc | dc | bda; A -> d",
        "S -> L=R | R; L -> *R | a; R -> L",
        "S -> aS | bS | abb",
        "S -> Xabb; X -> Xa | Xb | ε",
        "S -> A | B; A -> ε | a; B -> ε | b",
        "S -> S | Sa | b",
        "S -> NSa | b; N -> ε",
        "S -> S(S) | ε",
        "S -> [L] | [L,] | []; L -> L,a | a",
        "item -> name | call\ncall -> name ( item )",
        "stmt -> id = expr | expr\nexpr -> expr + term | term\nterm -> id | id ( expr ) | num",
        "primary -> call | field | id\ncall -> primary ( )\nfield -> primary . id",
        "block -> begin stmts end\nstmts -> stmt ; stmts | stmt | ε\nstmt -> id := num | id | block",
        "stmt -> if c then stmt fi | if c then stmt else stmt fi | go",
        "prog -> decls stmts\ndecls -> decls id : id ; | ε\nstmts -> stmts id = id ; | ε",
        "list -> '[' (item (',' item)* ','?)? ']'\nitem -> 'n' | list",
        "path -> ('id' '.')* 'id'",
        "%left '+' '-'\n%left '*'\n%right '^'\ne -> e '+' e | e '-' e | e '*' e | e '^' e | '(' e ')' | 'n'",
        "%nonassoc '<'\n%left '-'\n%right NEG\ne -> e '<' e | e '-' e | '-' e %prec NEG | 'n'",
        "%left '+' '-'\n%left '*' '/'\ne -> e ('+' | '-') e | e ('*' | '/') e | 'n'",
    ];
    for text in exercises {
        let after = ll1(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert!(after.check(&Budget::new()).unwrap().is_in(Class::Ll1), "{text} gives\n{after}");
        assert_eq!(short_sentences(&after), short_sentences(&grammar(text)), "{text} gives\n{after}");
    }
}

#[test]
fn a_refusal_names_the_conflict_that_remains_and_its_cause() {
    let cases = [
        ("S -> iS | iSeS | a", "`S' -> eS` and `S' -> ε`", "dangling else"),
        ("S -> A | x=y | iS | iSeS; A -> x", "`e` can begin", "dangling else"),
        ("S -> [L] | [L,] | iSR; L -> L,a | a; R -> eS | ε", "`R -> eS` and `R -> ε`", "two trees"),
        ("E -> E+E | (E) | a", "`+` can begin", "`%left`"),
        ("S -> A | B; A -> aAb | c; B -> aBbb | d", "`S -> A` and `S -> B`", "unambiguous"),
        ("S -> aSa | bSb | ε", "`S -> aSa` and `S -> ε`", "no LL(1) grammar"),
    ];
    for (text, conflict, cause) in cases {
        let error = ll1(text).unwrap_err();
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::NoRepair);
        assert!(message.contains(conflict) && message.contains(cause), "{text}\n{message}");
    }
}
