use std::time::Duration;

use gramlab::{Budget, Comparison, ErrorKind, Grammar, Limit, Parser, Transformed};

use crate::{brackets, grammar};

/// No test should fail because the machine is slow.
fn patient() -> Budget {
    Budget::new().timeout(Duration::from_secs(600))
}

fn repaired(text: &str) -> Transformed {
    grammar(text).disambiguate(&patient()).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

/// The names of the steps before the last, which is the proof.
fn steps(repair: &Transformed) -> Vec<String> {
    let json = serde_json::to_value(repair).unwrap();
    let (proof, edits) = json["steps"].as_array().unwrap().split_last().unwrap();
    assert_eq!(proof["pass"], "proof");
    edits.iter().map(|step| step["pass"].as_str().unwrap().to_owned()).collect()
}

fn assert_no_difference(original: &Grammar, repaired: &Grammar) {
    let comparison = original.compare(repaired, &Budget::new().max_length(12)).unwrap();
    assert!(!matches!(comparison, Comparison::Different(_)), "{comparison}from\n{repaired}");
}

#[test]
fn repairs_look_like_the_textbooks() {
    let cases = [
        ("L -> L,L | x", "L -> L,L_1 | L_1\nL_1 -> x\n"),
        ("E -> E+E | -E | E! | a", "E -> E+T | T\nT -> -T | F\nF -> F! | a\n"),
        ("S -> iS | iSeS | s", "S -> iS | i S_1 e S | s\nS_1 -> i S_1 e S_1 | s\n"),
        ("S -> OOz\nO -> o | ε", "S -> OOz | Oz | z\nO -> o\n"),
        ("S -> A | x\nA -> S | y", "S -> A | x\nA -> y\n"),
        ("S -> SSS | x", "S -> S S_1 S_1 | S_1\nS_1 -> x\n"),
        ("S -> xS | y", "S -> xS | y\n"),
        ("S -> SaS | ε", "S -> Sa | ε\n"),
        ("S -> SaS | SbS | ε", "S -> SaS_1 | S_1\nS_1 -> S_1 b | ε\n"),
        (
            "%right '^'\ne -> e '+' e | e '^' e | 'n'",
            "e -> e '+' e_1 | e_1\ne_1 -> e_2 '^' e_1 | e_2\ne_2 -> 'n'\n",
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(repaired(text).grammar().to_string(), expected, "{text:?}");
    }
}

#[test]
fn the_smallest_change_is_made_and_named() {
    let cases = [
        ("S -> aSb | aaSbb | c", "covered", "S -> aSb | c\n"),
        ("S -> WAW; A -> WaW; W -> Wb | ε", "blanks", "S -> WA\nA -> aW\nW -> Wb | ε\n"),
        ("S -> aSb | aSbb | c", "order", "S -> aSb | S_1\nS_1 -> a S_1 b b | c\n"),
        ("E -> E+T | T; T -> E! | a", "narrow", "E -> E+T | T\nT -> T! | a\n"),
        ("S -> aB | ab; B -> b | c", "covered", "S -> aB\nB -> b | c\n"),
        ("S -> (S) | SS | ε", "narrow covered", "S -> S(S) | ε\n"),
        ("S -> AabA; A -> aA | bA | ε", "regular", "S -> aS_1 | bS\nS_1 -> aS_1 | bA\nA -> aA | bA | ε\n"),
        (
            "S -> SS | aSb | bSa | ε",
            "first-return",
            "S -> a S_1 S | b S_2 S | ε\nS_1 -> b | a S_1 S_1\nS_2 -> a | b S_2 S_2\n",
        ),
    ];
    for (text, expected_steps, expected) in cases {
        let repair = repaired(text);
        assert_eq!(steps(&repair).join(" "), expected_steps, "{text:?}");
        assert_eq!(repair.grammar().to_string(), expected, "{text:?}");
    }
}

#[test]
fn exercises_are_repaired() {
    let cases = [
        "S -> aSa | aSb | bSa | bSb | SS | ε",
        "S -> aSb | aSbb | aSbbb | ε",
        "S -> aSB | ε; B -> b | bb | ε",
        "S -> aSb | bY | Ya; Y -> bY | aY | ε",
        "S -> A | B; A -> aAb | ab; B -> abB | ε",
        "S -> aaaaS | aaaaaaaS | ε",
        "S -> TaT; T -> TT | aTb | bTa | a | ε",
        "S -> aB | bA; A -> a | aS | bAA; B -> b | bS | aBB",
        "E -> T+E | T; T -> E*T | (E) | a",
        "box -> '[' row+ ']'\nrow -> item+\nitem -> 'x' | box",
    ];
    for text in cases {
        assert_no_difference(&grammar(text), repaired(text).grammar());
    }
}

#[test]
fn a_rule_that_only_short_sentences_can_do_without_stays() {
    let long = format!("{}b", "a".repeat(40));
    let repair = repaired(&format!("S -> aS | aaS | a | {long}"));
    assert_eq!(Parser::new(repair.grammar()).unwrap().count(&long).unwrap(), 1, "{repair}");
}

#[test]
fn operators_get_their_declared_or_usual_levels() {
    let cases = [
        ("E -> E*E | E-E | E+E | a", "a+a-a*a", "[[a + a] - [a * a]]"),
        ("E -> E*E | E#E | E+E | a", "a+a#a*a", "[a + [a # [a * a]]]"),
        ("E -> E@E | E#E | a", "a@a#a", "[a @ [a # a]]"),
        ("E -> -E | E+E | a", "-a+a", "[[- a] + a]"),
        ("e -> not e | e and e | e or e | x", "not x or x and x", "[[not x] or [x and x]]"),
        ("E -> E+E | E<=E | a", "a+a<=a", "[[a + a] < = a]"),
        ("E -> E*E | T; T -> T+T | a", "a*a+a", "[a * [a + a]]"),
        ("E -> EOE | a; O -> * | + | -", "a+a*a-a", "[[a + [a * a]] - a]"),
        ("%left '*'\n%right '+'\ne -> e o e | 'a'\no -> '+' | '*'", "a*a+a+a", "[a * [a + [a + a]]]"),
        (
            "%left '+'\n%left '*'\n%left '!'\ne -> e o e | '!' e | 'a'\no -> '*' | '+'",
            "!a+a*a",
            "[[! a] + [a * a]]",
        ),
        ("e -> e ('*' | '+') e | 'a'", "a+a*a", "[a + [a * a]]"),
        ("s -> 'i' s ('e' s)? | 'x'", "iixex", "[i [i x [e x]]]"),
    ];
    for (text, input, expected) in cases {
        let repair = repaired(text);
        let tree = Parser::new(repair.grammar()).unwrap().parse(input).unwrap().unique().unwrap();
        assert_eq!(brackets(tree.root()), expected, "{repair}");
    }
}

#[test]
fn hundreds_of_operators_and_thousands_of_words_need_little_memory() {
    let operators: String = (0..300).map(|index| format!("e 'o{index}' e | ")).collect();
    let words: String = (0..5000).map(|index| format!(" | 'w{index}'")).collect();
    let large = grammar(&format!("e -> {operators}word\nword -> 'w'{words}"));
    let repair = large.disambiguate(&patient().max_size(30_000)).unwrap();
    assert_eq!(repair.grammar().rules().len(), large.rules().len() + 300);
}

#[test]
fn a_large_grammar_is_repaired_place_by_place() {
    let fillers: String = (0..60).map(|index| format!(" | 'k{index}' list ';'")).collect();
    let sound = format!(
        "top -> 'p' pair | 'q' nest{fillers}\nlist -> row+\nrow -> 'x'+\nnest -> '(' nest ')' | '(' '(' nest ')' ')' | list"
    );
    let whole = format!("{sound}\npair -> 'y'");
    assert_no_difference(&grammar(&whole), repaired(&whole).grammar());

    let hopeless = grammar(&format!("{sound}\npair -> half half\nhalf -> 'a' half 'a' | 'b' half 'b' | ε"));
    assert_eq!(hopeless.disambiguate(&patient()).unwrap_err().kind(), ErrorKind::NoRepair);
    let repair = hopeless.disambiguate_partly(&patient()).unwrap();
    assert!(!repair.is_unambiguous());
    let [remaining] = repair.remaining() else { panic!("{repair}") };
    assert_eq!((remaining.variable(), remaining.rules()), ("pair", &["pair -> half half".to_owned()][..]));
    assert_eq!(remaining.location().unwrap().line(), 5);
    assert_eq!(Parser::new(repair.result().grammar()).unwrap().count("q((xxx))").unwrap(), 1);

    let repair = repair.without_steps();
    assert_no_difference(&hopeless, &grammar(&repair.to_string()));
    assert_no_difference(&hopeless, &grammar(&serde_json::to_string(&repair).unwrap()));
}

#[test]
fn nothing_is_claimed_of_an_inherently_ambiguous_language() {
    let inherent = grammar("S -> XC | AY\nX -> aXb | ε\nY -> bYc | ε\nA -> aA | ε\nC -> cC | ε");
    let error = inherent.disambiguate(&patient()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoRepair);
}

#[test]
fn a_refusal_names_the_limit_that_ended_the_work() {
    let sums = grammar("E -> E+E | E*E | -E | E! | a");
    let cases = [(patient().max_size(16), Limit::Size), (Budget::new().timeout(Duration::ZERO), Limit::Time)];
    for (budget, limit) in cases {
        assert_eq!(sums.disambiguate(&budget).unwrap_err().limit(), Some(limit));
    }
}

#[test]
fn a_partial_result_says_what_it_leaves_out() {
    let weighted =
        grammar("s -> s '+' s [0.5] | p p [0.5]\np -> 'a' p 'a' [0.4] | 'b' p 'b' [0.4] | ε [0.2]");
    let repair = weighted.disambiguate_partly(&patient()).unwrap();
    let [warning] = repair.result().grammar().warnings() else { panic!("{repair}") };
    assert!(!repair.is_unambiguous() && warning.to_string().contains("probabilities"), "{warning}");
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
        let (declared, budget) = (grammar(text), patient().max_length(9));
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
