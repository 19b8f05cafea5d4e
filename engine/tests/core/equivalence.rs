use std::sync::mpsc;
use std::time::Duration;

use gramlab::{Backend, Budget, Comparison};

use crate::{grammar, parser};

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

/// Too little memory for the word sets to get far, and so much time that a busy machine changes no result.
fn small_memory() -> Budget {
    Budget::new().max_memory(16 << 20).timeout(Duration::from_secs(600))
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
        ("S -> SS | x | yz | ε", "S -> Sx | Syz | ε", "regular variables"),
        ("S -> SP | P\nP -> aPa | bPb | a | b | ε", "S -> aS | bS | ε", "regular variables"),
        ("S -> aaSb | aSbb | ε", "S -> aaSb | T\nT -> aTbb | ε", "bounded languages"),
        ("S -> SS | (S) | ε", "S -> S(S) | ε", "counting"),
        ("S -> TaT\nT -> aTbT | bTaT | ε", "S -> a | bSS | SbS | SSb", "counting"),
        ("S -> SS | (S) | [S] | ε", "S -> (S)S | [S]S | ε", "lemmas"),
        (
            "S -> PSP | PS | x\nP -> x | y",
            "S -> AC\nA -> Ax | Ay | ε\nC -> PCP | x\nP -> x | y",
            "lemmas and regular variables",
        ),
        ("S -> SS | (S) | ε", "S -> S(S) | ε | WWWW\nW -> ((()())((", "unknown to 30"),
    ];
    for (left, right, expected) in cases {
        assert_eq!(compare(left, right, &Budget::new().max_length(30)), expected, "{left:?} and {right:?}");
    }
}

#[test]
fn steps_are_in_the_names_of_the_grammars() {
    let left = grammar("%left '+'\nsum -> sum '+' sum | '(' sum ')' | /[a-c]/\ntop -> sum");
    let right = grammar("top -> sum %eof\nsum -> item ('+' item)*\nitem -> '(' sum ')' | /[a-c]/");
    let comparison = left.compare_with_steps(&right, &Budget::new()).unwrap();
    let Comparison::Equivalent(proof) = &comparison else { panic!("{comparison}") };
    let claims: Vec<&str> = proof.steps().iter().map(|step| step.claim()).collect();
    assert!(claims.contains(&"sum ⊆ top") && claims.contains(&"top ⊆ sum"), "{comparison}");

    let json: serde_json::Value = serde_json::from_str(&comparison.to_json()).unwrap();
    assert_eq!(json["steps"].as_array().unwrap().len(), claims.len());
    assert!(!left.compare(&right, &Budget::new()).unwrap().to_json().contains("steps"));
}

#[test]
fn fingerprints_reach_beyond_the_word_sets() {
    let (mirror, budget) = ("S -> aSa | bSb | cSc | m", small_memory().max_length(70));
    let late = format!("{mirror} | WWWWWWWmb\nW -> abcabcabca");
    assert_eq!(compare(mirror, &late, &budget), "unknown to 70");
    let extra = format!("{mirror} | WWWWWmb\nW -> abcabcabca");
    assert_eq!(compare(mirror, &extra, &budget), format!(">{}mb", "abcabcabca".repeat(5)));
}

#[test]
fn the_word_sets_report_the_length_that_they_have_reached() {
    let (sender, reports) = mpsc::channel();
    let budget =
        small_memory().max_length(24).on_progress(move |doing| sender.send(doing.to_string()).unwrap());
    // The numbers of trees differ at once, so the fingerprints give up.
    let outcome = compare("S -> SS | (S) | ε", "S -> S(S) | ε | WWWW\nW -> ((()())((", &budget);
    assert_eq!(outcome, "unknown to 24");
    assert!(reports.try_iter().any(|doing| doing == "comparing every sentence of 24 terminals"));
}

#[test]
fn a_difference_that_is_only_one_of_style_says_so() {
    let comparison = grammar("S -> 00 S | 11").compare(&grammar("S -> 00S | 11"), &Budget::new()).unwrap();
    assert!(comparison.to_string().contains("`00` is one terminal in one grammar"), "{comparison}");
}

#[test]
fn grammars_that_read_a_text_differently_are_different() {
    // The last column is the side that accepts the text, and the text.
    let cases = [
        ("s -> N\nN = /[0-9]+/", "s -> N\nN = /[0-7]+/", "<8"),
        ("s -> ID\nspare -> 'if'\nID = /[a-z]+/", "s -> ID\nID = /[a-z]+/", ">if"),
        ("s -> IF\n%token IF = 'if'\nID = /[a-z]+/", "s -> IF\nID = /[a-z]+/\n%token IF = 'if'", "<if"),
        ("s -> 'a' 'b'", "%lexer exact\ns -> 'a' 'b'", "<a b"),
        ("s -> 'a' 'b'", "%lexer chars\ns -> 'a' 'b'", "<a b"),
        ("s -> 'a' 'b'", "s -> 'ab'", "<a b"),
        ("%lexer exact\ns -> 'a' 'b'\nspare -> 'ab'", "%lexer exact\ns -> 'a' 'b'", ">ab"),
        ("s -> 'a'+\n%skip /;/", "s -> 'a'+\n%skip /[;,]/", ">a,a"),
        ("%lexer contextual\ns -> 'x' A\nA = /x/", "%lexer exact\ns -> 'x' A\nA = /x/", "<xx"),
    ];
    for (left, right, expected) in cases {
        let comparison = grammar(left).compare(&grammar(right), &Budget::new().max_length(8)).unwrap();
        let Comparison::Different(found) = comparison else { panic!("{left:?} and {right:?}: {comparison}") };
        let accepts = |text| parser(text, Backend::Earley).recognize(found.text()).is_ok();
        assert_eq!([accepts(left), accepts(right)], [found.is_in_left(), !found.is_in_left()]);
        let side = if found.is_in_left() { '<' } else { '>' };
        assert_eq!(side, expected.chars().next().unwrap(), "{left:?} and {right:?}");
        // Where several texts would do, which one is found is no promise. The one in the table must be such a text.
        let accepts = |text| parser(text, Backend::Earley).recognize(&expected[1..]).is_ok();
        assert_ne!(accepts(left), accepts(right));
    }
}

#[test]
fn grammars_that_accept_the_same_texts_are_equivalent() {
    let cases = [
        ("s -> 'a' %eof", "s -> 'a'"),
        ("s -> 'a' | 'b' %eof 'c'", "s -> 'a' %eof %eof"),
        ("s -> NUM '+' NUM\nNUM = /[0-9]+/", "s -> INT '+' INT\nINT = /[0-9][0-9]*/"),
        ("s -> A B\nA = /a+/\nB = /b+/", "s -> A B\nB = /b+/\nA = /a+/"),
        ("s -> 'a'\nspare -> 'b'", "s -> 'a'"),
        ("%lexer exact\ns -> 'ab' 'c'", "%lexer chars\ns -> 'a' 'bc'"),
        ("%lexer contextual\ns -> 'a'+ 'b'", "%lexer exact\ns -> 'a'+ 'b'"),
        ("%lexer contextual\ns -> 'if' ID\nID = /[a-z]+/", "%lexer contextual\nt -> 'if' N\nN = /[a-z]+/"),
        ("%lexer exact\ns -> s 'a'", "s -> 'b' s"),
    ];
    for (left, right) in cases {
        let comparison = grammar(left).compare(&grammar(right), &Budget::new()).unwrap();
        assert!(matches!(comparison, Comparison::Equivalent(_)), "{left:?} and {right:?}: {comparison}");
    }
}

#[test]
fn a_difference_that_no_text_shows_is_no_verdict() {
    // `a a` cannot be written, since `aa` wins.
    let left = grammar("%lexer exact\ns -> 'a' 'a' | 'aa'");
    let comparison = left.compare(&grammar("%lexer exact\ns -> 'aa'\nspare -> 'a'"), &Budget::new()).unwrap();
    assert!(matches!(comparison, Comparison::Unknown(_)), "{comparison}");
    assert!(comparison.to_string().contains("differ in the sentence `a a`"), "{comparison}");
}

#[test]
fn a_comparison_says_which_side_is_empty() {
    let comparison = grammar("S -> a").compare(&grammar("S -> aS"), &Budget::new()).unwrap();
    assert!(comparison.to_string().contains("The language of the right grammar is empty"), "{comparison}");
    let json: serde_json::Value = serde_json::from_str(&comparison.to_json()).unwrap();
    assert_eq!(json["coverage"][0]["empty_language"], false);
    assert_eq!(json["coverage"][1]["empty_language"], true);
}

#[test]
fn a_number_of_trees_cannot_be_chosen_to_hide_a_difference() {
    // The extra sentence has 2⁶¹ − 31 trees, which is a prime, and is too long for the word sets.
    let mut extra = "S -> aSa | bSb | cSc | m | WWWWWmN\nW -> abcabcabca\nD_0 -> b\n".to_owned();
    for bit in 0..60 {
        // `D_i` derives `b` in 2^i ways.
        extra += &format!("D_{} -> D_{bit} | E_{bit}\nE_{bit} -> D_{bit}\n", bit + 1);
    }
    let number: u64 = (1 << 61) - 31;
    for bit in (0..61).filter(|bit| number >> bit & 1 == 1) {
        extra += &format!("N -> D_{bit}\n");
    }
    let sentence = format!("{}mb", "abcabcabca".repeat(5));
    assert_eq!(parser(&extra, Backend::Earley).count(&sentence).unwrap(), number);
    let budget = small_memory().max_length(60);
    assert_eq!(compare("S -> aSa | bSb | cSc | m", &extra, &budget), format!(">{sentence}"));
}

#[test]
fn whether_a_result_is_randomized_depends_on_the_grammars_alone() {
    // The fingerprints get to the first difference at about the same time as the word sets.
    let mirror = "S -> aSa | bSb | cSc | m";
    for (blocks, is_randomized) in [(1, false), (5, true)] {
        let extra = grammar(&format!("{mirror} | {}mb\nW -> abcabcabca", "W".repeat(blocks)));
        for _ in 0..3 {
            let comparison = grammar(mirror).compare(&extra, &small_memory()).unwrap();
            let Comparison::Different(found) = comparison else { panic!("{comparison}") };
            assert_eq!(found.is_randomized(), is_randomized);
        }
    }
}
