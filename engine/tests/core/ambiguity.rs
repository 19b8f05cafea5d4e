use std::time::Duration;

use gramlab::{Ambiguity, Backend, Budget, Cause};

use crate::{grammar, parser};

#[test]
fn a_shortest_witness_comes_with_its_cause() {
    let cases = [
        ("L -> L;L | x", "x ; x ; x", Cause::SymmetricRecursion),
        ("S -> xA\nA -> AN | y\nN -> ε", "x y", Cause::Cycle),
        ("S -> OOz\nO -> o | ε", "o z", Cause::Epsilon),
        ("S -> tS | tSuS | v", "t t v u v", Cause::DanglingAttachment),
        ("S -> Ay | xB\nA -> x\nB -> y", "x y", Cause::OverlappingAlternatives),
        ("S -> AA\nA -> x | xx", "x x x", Cause::OverlappingSplit),
        ("%left '+'\ne -> e '+' e | e '*' e | 'n'", "n * n + n", Cause::SymmetricRecursion),
    ];
    for (text, sentence, cause) in cases {
        let Ambiguity::Ambiguous(witness) = grammar(text).ambiguity(&Budget::new()).unwrap() else {
            panic!("{text:?}")
        };
        assert_eq!(witness.sentence().collect::<Vec<_>>().join(" "), sentence);
        assert_eq!((witness.cause(), witness.is_shortest()), (cause, true), "{text:?}");
    }
}

#[test]
fn a_proof_names_its_method() {
    let cases = [
        ("%left '+'\n%left '*'\ne -> e '+' e | e '*' e | 'n'", "LALR(1)"),
        ("S -> xS | y | UV\nU -> UU | u\nV -> Vv", "LALR(1)"),
        ("S -> 0S0 | 1S1 | ε", "regular supersets"),
        ("S -> Sx", "LALR(1)"),
    ];
    for (text, method) in cases {
        let Ambiguity::Unambiguous(proof) = grammar(text).ambiguity(&Budget::new()).unwrap() else {
            panic!("{text:?}")
        };
        assert_eq!(proof.to_string(), method);
    }
}

#[test]
fn finding_nothing_is_no_proof() {
    let far = grammar("S -> P | Q\nP -> xxxxxxxP | xxxxxxx\nQ -> xxxxxxxxxxxQ | xxxxxxxxxxx");
    let Ambiguity::Unknown(searched) = far.ambiguity(&Budget::new().max_length(76)).unwrap() else {
        panic!()
    };
    assert_eq!(searched.length(), Some(76));
    assert!(
        matches!(far.ambiguity(&Budget::new()).unwrap(), Ambiguity::Ambiguous(witness) if witness.sentence().len() == 77)
    );
    assert!(matches!(far.ambiguity(&Budget::new().timeout(Duration::ZERO)).unwrap(), Ambiguity::Unknown(_)));
}

#[test]
fn sampling_finds_a_witness_where_the_word_sets_explode() {
    let mirror = "S -> aSa | bSb | cSc | dSd | m | WmW\nW -> VVVV\nV -> LLLLLLLL\nL -> a";
    let Ambiguity::Ambiguous(witness) =
        grammar(mirror).ambiguity(&Budget::new().max_memory(32 << 20)).unwrap()
    else {
        panic!()
    };
    assert_eq!(witness.sentence().len(), 65);
}

#[test]
fn the_sample_text_of_a_witness_is_ambiguous_too() {
    let text = "sum -> sum '-' sum | NUM\nNUM = /[1-9][0-9]*/";
    let Ambiguity::Ambiguous(witness) = grammar(text).ambiguity(&Budget::new()).unwrap() else { panic!() };
    assert_eq!(parser(text, Backend::Both).count(witness.sample().unwrap()).unwrap(), 2);
}

#[test]
fn each_pair_of_competing_rules_is_listed_once() {
    let found = grammar("E -> E+E | E*E | a").ambiguities(&Budget::new().max_length(7)).unwrap();
    let mut pairs: Vec<_> = found
        .iter()
        .map(|verdict| {
            let Ambiguity::Ambiguous(witness) = verdict else { panic!("{verdict}") };
            witness.difference().nodes().map(|node| node.rule().unwrap().index())
        })
        .collect();
    pairs.sort_unstable();
    assert_eq!(pairs, [[0, 0], [0, 1], [1, 1]]);
    let only = |text| grammar(text).ambiguities(&Budget::new().max_length(3)).unwrap();
    assert!(matches!(only("S -> aS | b")[..], [Ambiguity::Unambiguous(_)]));
    assert!(matches!(only("E -> E+E | a")[..], [Ambiguity::Unknown(_)]));
}
