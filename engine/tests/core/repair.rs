use std::time::Duration;

use gramlab::{Budget, ErrorKind};

use crate::grammar;

#[test]
fn repairs_look_like_the_textbooks() {
    let cases = [
        ("L -> L,L | x", "L -> L,L_1 | L_1\nL_1 -> x\n"),
        ("E -> E+E | -E | E! | a", "E -> E+T | T\nT -> -T | F\nF -> F! | a\n"),
        ("S -> iS | iSeS | s", "S -> iS | i S_1 e S | s\nS_1 -> i S_1 e S_1 | s\n"),
        ("S -> OOz\nO -> o | ε", "S -> OOz | Oz | z\nO -> o\n"),
        ("S -> A | x\nA -> S | y", "S -> y | x\n"),
        ("S -> SSS | x", "S -> S S_1 S_1 | S_1\nS_1 -> x\n"),
        ("S -> xS | y", "S -> xS | y\n"),
        (
            "%right '^'\ne -> e '+' e | e '^' e | 'n'",
            "e -> e '+' e_1 | e_1\ne_1 -> e_2 '^' e_1 | e_2\ne_2 -> 'n'\n",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(
            grammar(text).disambiguate(&Budget::new()).unwrap().grammar().to_string(),
            expected,
            "{text:?}"
        );
    }
}

#[test]
fn nothing_is_claimed_of_an_inherently_ambiguous_language() {
    let inherent = grammar("S -> XC | AY\nX -> aXb | ε\nY -> bYc | ε\nA -> aA | ε\nC -> cC | ε");
    let error = inherent.disambiguate(&Budget::new().timeout(Duration::from_secs(60))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoRepair);
}

#[test]
fn sentences_that_precedence_forbids_stay_forbidden() {
    let cases = [
        ("%left 'n' '-'\n%nonassoc '['\ne -> 'n' | '-' e %prec '[' | e '[' e ']' | e e", "-n[n]"),
        ("%precedence '*'\n%precedence 't'\ne -> 'n' | g '*' e | e '*'\ng -> 't' e", "tn**n"),
        (
            "%right 'i' '+'\n%left '!'\ne -> 'n' | 'i' e '+' e | 'i' e '+' e '!' | e '+' | e '+' '-' e",
            "iin+n+n",
        ),
    ];
    for (text, forbidden) in cases {
        let (declared, budget) = (grammar(text), Budget::new().max_length(9));
        let bare = gramlab::ReadOptions::new().precedence(false).read(text).unwrap();
        match declared.disambiguate(&budget) {
            Ok(repaired) => assert_eq!(
                gramlab::Parser::new(repaired.grammar()).unwrap().count(forbidden).unwrap(),
                0,
                "{text}"
            ),
            Err(error) => assert_eq!(error.kind(), ErrorKind::NoRepair, "{text}"),
        }
        assert!(
            matches!(declared.compare(&bare, &budget).unwrap(), gramlab::Comparison::Different(_)),
            "{text}"
        );
    }
}
