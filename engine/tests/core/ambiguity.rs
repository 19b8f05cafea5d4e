use std::time::Duration;

use gramlab::{Ambiguity, Backend, Budget, Cause, Format, Grammar, ReadOptions};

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

/// The verdict in a word or, for a witness, its start symbol and its text.
fn verdict(grammar: &Grammar) -> String {
    match grammar.ambiguity(&Budget::new().max_length(8)).unwrap() {
        Ambiguity::Ambiguous(witness) => {
            let tree = &witness.trees()[0];
            format!("{}: {}", tree.root().name(), witness.sample().unwrap_or(tree.input()))
        }
        Ambiguity::Unambiguous(_) => "unambiguous".to_owned(),
        Ambiguity::Unknown(_) => "unknown".to_owned(),
    }
}

#[test]
fn a_witness_is_an_input_that_can_be_given() {
    let cases = [
        // Nothing follows the end of the input.
        ("s -> 'c' | x | y\nx -> 'a' %eof 'b'\ny -> 'a' %eof 'b'", "unambiguous"),
        ("s -> x %eof | y %eof\nx -> 'a'\ny -> 'a'", "s: a"),
        // The parser has its one tree before it takes the end terminal.
        ("s -> 'a' | x | y\nx -> 'a' %eof\ny -> 'a' %eof", "unknown"),
        // `a a` cannot be written, but a longer sentence can.
        ("%lexer exact\ns -> x | 'a' 'a' | 'aa'\nx -> 'a' 'a'", "unknown"),
        ("%lexer exact\ns -> x | 'a' 'a' | 'aa' | 'b' y y\nx -> 'a' 'a'\ny -> 'c' | 'c' 'c'", "s: bccc"),
        // `IF` never wins, so the witness needs another context.
        ("ID = /i./\n%token IF = 'if'\ns -> IF e | '(' e ')'\ne -> x | 'n'\nx -> 'n'", "s: ( n )"),
        // The text must enter a mode.
        ("%lexer exact\n%more '<' %push tag\n%token T = '>' %in tag %pop\ns -> T | x\nx -> T", "s: <>"),
        ("%lexer contextual\nA = /x/\nB = /x/\ns -> A | B", "unambiguous"),
    ];
    for (text, expected) in cases {
        assert_eq!(verdict(&grammar(text)), expected, "{text:?}");
    }
}

#[test]
fn every_entry_rule_of_an_antlr_grammar_is_examined() {
    let cases = [
        ("word: 'w'; sheet: row+ EOF; row: word+;", "sheet: ww"),
        ("word: 'w'; row: word+; sheet: row+;", "sheet: ww"),
        ("word: 'w'; sum: (sum '+' | '-') '!' | x | y; x: word; y: word;", "sum: w"),
        // An entry rule's alternatives may end in EOF in different ways.
        ("word: 'w'; one: word EOF; many: (word+)+ (';' | EOF);", "many: ww;"),
        // `eol` is a helper, although it can end in EOF.
        ("eol: ';' | EOF; lines: ('w'+)+ eol;", "lines: ww;"),
        // Two entry rules may share a sentence.
        ("first: 'w' EOF; second: 'w' EOF;", "unambiguous"),
    ];
    let options = ReadOptions::new().format(Format::Antlr);
    for (rules, expected) in cases {
        let grammar = options.read(&format!("grammar G; {rules}")).unwrap();
        assert_eq!(verdict(&grammar), expected, "{rules}");
    }
    let chosen = options.start("word").read("grammar G; word: 'w'; sheet: (word+)+ EOF;").unwrap();
    assert_eq!(verdict(&chosen), "unambiguous");
}

#[test]
fn a_proof_says_what_it_covers() {
    let cases = [
        ("S -> aS | b", None, [2, 2]),
        ("S -> iS | iSeS", Some("The language of the grammar is empty"), [0, 2]),
        ("s -> 'a' %eof 'b'", Some("is empty"), [0, 1]),
        ("a -> 'x'+\ne -> e '+' e | a", Some("covers only 1 of the 3 rules"), [1, 3]),
    ];
    for (text, remark, [covered, all]) in cases {
        let verdict = grammar(text).ambiguity(&Budget::new()).unwrap();
        let Ambiguity::Unambiguous(proof) = &verdict else { panic!("{verdict}") };
        assert_eq!(proof.remarks().len(), usize::from(remark.is_some()), "{text:?}");
        assert!(verdict.to_string().contains(remark.unwrap_or("unambiguous")), "{verdict}");
        let json: serde_json::Value = serde_json::from_str(&verdict.to_json()).unwrap();
        assert_eq!(json["coverage"][0]["rules_covered"], covered);
        assert_eq!(json["coverage"][0]["rules"], all);
        assert_eq!(json["remarks"], serde_json::json!(proof.remarks()));

        let repaired = grammar(text).disambiguate(&Budget::new()).unwrap();
        assert_eq!(repaired.grammar().warnings().len(), proof.remarks().len(), "{text:?}");
    }
}

#[test]
fn an_ambiguity_that_needs_a_token_that_never_wins_is_explained() {
    let shadowed = grammar("X = /[a-z]/\nY = /a/\ns -> (X | Y | Y Y)*");
    let verdict = shadowed.ambiguity(&Budget::new()).unwrap();
    assert!(matches!(verdict, Ambiguity::Unknown(_)), "{verdict}");
    assert!(verdict.to_string().contains("Without the terminals for which no text was found"), "{verdict}");
}

#[test]
fn competing_rules_are_listed_without_a_limit_on_time() {
    let budget = Budget::new().timeout(Duration::MAX).max_length(5);
    assert_eq!(grammar("E -> E+E | E*E | a").ambiguities(&budget).unwrap().len(), 3);
}
