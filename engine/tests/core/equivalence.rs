use gramlab::{Budget, Comparison};

use crate::grammar;

/// The side that has the sentence, and the sentence; or the proof; or `unknown`.
fn compare(left: &str, right: &str, budget: &Budget) -> String {
    match grammar(left).compare(&grammar(right), budget).unwrap() {
        Comparison::Different(found) => {
            format!("{}{}", if found.is_in_left() { '<' } else { '>' }, found.sentence().collect::<String>())
        }
        Comparison::Equivalent(proof) => proof.to_string(),
        Comparison::Unknown(searched) => format!("unknown to {}", searched.length().unwrap()),
    }
}

#[test]
fn languages_are_compared_by_their_sentences() {
    let cases = [
        ("S -> (S) | x", "A -> x | (B)\nB -> (A) | x", "same rules"),
        ("S -> xyS | x", "S -> Syx | x", "finite automata"),
        ("S -> Sx", "S -> xS", "same rules"),
        ("E -> E+E | E*E | (E) | a", "S -> P | S+P\nP -> A | P*A\nA -> a | (S)", "rewriting"),
        ("S -> aSb | ab", "S -> AX | AB\nX -> SB\nA -> a\nB -> b", "rewriting"),
        ("%lexer chars\ns -> /[a-f]/ | /[d-z]/", "%lexer chars\ns -> /[a-z]/", "finite automata"),
        ("%lexer chars\ns -> /[a-c]/ 'x'", "s -> 'ax' | 'bx'", "<cx"),
        ("S -> (S)S | ε", "S -> (S) | ()S | ε", "<(())()"),
        ("S -> xS | ε", "S -> xxxS | xxxxxS | x | xx | ε", "finite automata"),
        ("%nonassoc '<'\ne -> e '<' e | 'n'", "e -> e '<' e | 'n'", ">n<n<n"),
        ("S -> SS | (S) | ε", "S -> S(S) | ε", "unknown to 30"),
        ("s -> N\nN = /[0-9]+/", "s -> N\nN = /[0-7]+/", "unknown to 0"),
    ];
    for (left, right, expected) in cases {
        assert_eq!(compare(left, right, &Budget::new().max_length(30)), expected, "{left:?} and {right:?}");
    }
}

#[test]
fn fingerprints_reach_beyond_the_word_sets() {
    let (mirror, budget) = ("S -> aSa | bSb | cSc | m", Budget::new().max_memory(16 << 20).max_length(70));
    assert_eq!(compare(mirror, "S -> Ta | bSb | cSc | m\nT -> aS", &budget), "unknown to 70");
    let extra = format!("{mirror} | WWWWWmb\nW -> abcabcabca");
    assert_eq!(compare(mirror, &extra, &budget), format!(">{}mb", "abcabcabca".repeat(5)));
}

#[test]
fn a_difference_that_is_only_one_of_style_says_so() {
    let comparison = grammar("S -> 00 S | 11").compare(&grammar("S -> 00S | 11"), &Budget::new()).unwrap();
    assert!(comparison.to_string().contains("`00` is one terminal in one grammar"), "{comparison}");
}
