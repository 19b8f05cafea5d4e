//! What each method can prove. That none proves too much is one of the laws in the `fuzz` crate.

use super::ProofMethod;
use crate::analysis::trimmed;
use crate::grammar::Cfg;
use crate::{Budget, Grammar};

fn useful_rules_of(text: &str) -> Cfg {
    trimmed(text.parse::<Grammar>().unwrap().cfg())
}

#[test]
fn each_method_proves_a_grammar_that_a_weaker_one_does_not() {
    let lr = |k, mirrored| ProofMethod::Lr { k, mirrored };
    let supersets = |depth| ProofMethod::Supersets { depth };
    let cases = [
        ("S -> aAd | bBd | aBe | bAe\nA -> c\nB -> c", ProofMethod::Lalr, lr(1, false)),
        ("S -> Axy | Bxz\nA -> c\nB -> c", lr(1, false), lr(2, false)),
        ("S -> Axxy | Bxxz\nA -> c\nB -> c", lr(2, false), lr(3, false)),
        ("S -> ALy | BLz\nA -> c\nB -> c\nL -> Lx | x", lr(3, false), lr(1, true)),
        ("S -> aSa | bSb | a | b | ε", lr(3, true), supersets(0)),
        ("E -> E+T | T\nT -> (E) | a", supersets(0), supersets(1)),
        ("S -> ALy | BLz\nA -> c\nB -> c\nL -> (L)L | x", lr(3, false), ProofMethod::Noncanonical),
        ("S -> xSy | T\nT -> xTyy | ε", supersets(3), ProofMethod::Counting),
        ("S -> xSy | T\nT -> xxxxxxxxxTyy | z", supersets(3), ProofMethod::Counting),
        (
            "S -> xN | xDS | yUS\nN -> xN | xDN | ε\nD -> y | xDD\nU -> x | yUU",
            supersets(3),
            ProofMethod::Counting,
        ),
    ];
    for (text, weaker, method) in cases {
        let cfg = useful_rules_of(text);
        let meter = Budget::new().start();
        assert!(!weaker.proves(&cfg, &meter).unwrap(), "{weaker:?} on {text:?}");
        assert!(method.proves(&cfg, &meter).unwrap(), "{method:?} on {text:?}");
    }
}

#[test]
fn the_worked_examples_of_the_headers_hold() {
    let cases = [
        ("S -> Aa | Bb\nA -> c\nB -> c", ProofMethod::Noncanonical, true),
        ("S -> ALy | BLz\nA -> c\nB -> c\nL -> Lx | x", ProofMethod::Noncanonical, true),
        ("E -> E+E | a", ProofMethod::Noncanonical, false),
        ("S -> xSy | xSyy | ε", ProofMethod::Counting, false),
        ("S -> xSy | T\nT -> xxxxxTyyyyy | ε", ProofMethod::Counting, false),
        ("E -> E+a | a", ProofMethod::Lalr, true),
    ];
    for (text, method, expected) in cases {
        let proves = method.proves(&useful_rules_of(text), &Budget::new().start()).unwrap();
        assert_eq!(proves, expected, "{method:?} on {text:?}");
    }
}
