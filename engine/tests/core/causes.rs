//! The cause of an ambiguity, its remedy, and the report on it.

use gramlab::internals::AmbiguitySummary;
use gramlab::{Ambiguity, Budget, Cause, Format, Grammar, Parser, Pass, ReadOptions, Witness};

use crate::grammar;

fn witness(grammar: &Grammar) -> Witness {
    grammar.ambiguity(&Budget::new()).unwrap().witness().expect("the grammar is ambiguous").clone()
}

fn read(format: Format, text: &str) -> Grammar {
    ReadOptions::new().format(format).read(text).unwrap()
}

fn is_unambiguous(text: &str) -> bool {
    matches!(grammar(text).ambiguity(&Budget::new()).unwrap(), Ambiguity::Unambiguous(_))
}

#[test]
fn a_shape_has_one_cause_however_it_is_written() {
    use Cause::{DanglingAttachment, Epsilon, OverlappingAlternatives, OverlappingSplit, SymmetricRecursion};
    let cases = [
        ("s -> 'if' s ('else' s)? | 'x'", DanglingAttachment),
        ("S -> iSO | x; O -> eS | ε", DanglingAttachment),
        ("S -> iT | x; T -> S | SeS", DanglingAttachment),
        ("s -> 'try' s 'catch'* | 'x'", DanglingAttachment),
        ("s -> 'try' s 'catch'+ | 'x'", DanglingAttachment),
        ("s -> 'if' s ('elif' s)* ('else' s)? | 'x'", DanglingAttachment),
        ("S -> A | B | x; A -> iS; B -> iSeS", DanglingAttachment),
        ("S -> A | B | x; A -> iS; B -> AeS", DanglingAttachment),
        ("S -> A | x; A -> iS | AeS", DanglingAttachment),
        ("E -> B | n; B -> E+E", SymmetricRecursion),
        ("E -> -E | E! | n", OverlappingAlternatives),
        ("s -> ('a'+)+", OverlappingAlternatives),
        ("S -> AB; A -> a | ε; B -> a | ε", OverlappingSplit),
        ("s -> 'a'+ 'a'+", OverlappingSplit),
        ("S -> Ab | b; A -> a | ε", Epsilon),
        ("S -> A | B; A -> a | ε; B -> b | ε", Epsilon),
        ("s -> 'a'? 'a'? 'b'", Epsilon),
    ];
    for (text, cause) in cases {
        let witness = witness(&grammar(text));
        assert_eq!(witness.cause(), cause, "{text:?}");
        let without_epsilon = grammar(text).transform(&[Pass::Epsilon], &Budget::new()).unwrap();
        let trees = Parser::new(&without_epsilon).unwrap().count(witness.trees()[0].input()).unwrap();
        assert_eq!(trees == 1, cause == Epsilon, "{text:?}");
    }
}

#[test]
fn an_alternative_that_is_written_twice_is_called_that() {
    for text in ["main -> \"a\" | \"a\"", "main -> null | null", "main -> \"b\" (\"a\" | \"a\")"] {
        let witness = witness(&read(Format::Nearley, text));
        assert_eq!(witness.cause(), Cause::OverlappingAlternatives, "{text:?}");
        assert!(witness.difference().remedy().contains("written twice"), "{text:?}");
    }
}

#[test]
fn a_declaration_that_is_advised_works() {
    let cases = [
        "e -> e '+' e | 'n'",
        "e -> e ('+' | '-') e | 'n'",
        "e -> e '?' e ':' e | 'n'",
        "e -> '-' e | e '!' | 'n'",
        "e -> sum | 'n'\nsum -> e '+' e",
        "s -> 'if' 'c' 'then' s | 'if' 'c' 'then' s 'else' s | 'x'",
        "%%\ne: e \"&&\" e | 'n';",
        "%%\ns: IF '(' ')' s | IF '(' ')' s ELSE s | ';';",
    ];
    for text in cases {
        let remedy = witness(&grammar(text)).difference().remedy();
        let declaration = remedy.split('`').nth(1).unwrap();
        assert!(
            declaration.starts_with('%') && is_unambiguous(&format!("{declaration}\n{text}")),
            "{remedy}"
        );
    }
}

#[test]
fn a_rule_that_is_advised_works() {
    for (text, operands) in
        [("E -> E+E | a", "T -> a"), ("T -> TT | a", "T2 -> a"), ("list -> list , list | x", "operand -> x")]
    {
        let remedy = witness(&grammar(text)).difference().remedy();
        let mended = format!("{}\n{operands}", remedy.split('`').nth(1).unwrap());
        assert!(is_unambiguous(&mended), "{remedy}");
        let comparison = grammar(text).compare(&grammar(&mended), &Budget::new().max_length(7)).unwrap();
        assert!(!matches!(comparison, gramlab::Comparison::Different(_)), "{remedy}");
    }
}

#[test]
fn left_is_advised_only_where_it_is_new_and_possible() {
    let ignoring = ReadOptions::new().precedence(false).read("%left '+'\ne -> e '+' e | 'n'").unwrap();
    let cases = [
        (grammar("%left '+'\ne -> e '+' e | e '*' e | 'n'"), "leaves out `'*'`"),
        (grammar("%left '+'\ne -> e op e | 'n'\nop -> '+'"), "one alternative for each operator"),
        (grammar("%left '+'\ne -> e '+' e | e e | 'n'"), "has no operator of its own"),
        (grammar("%precedence '+'\n%%\ne: e '+' e | 'n';"), "associativity"),
        (grammar("%left 'else'\ns -> 'if' s | 'if' s 'else' s | 'x'"), "leaves out `'if'`"),
        (ignoring, "ignored on request"),
        (grammar("E -> E+E | a"), "one side only"),
        (read(Format::Lark, "start: e\ne: e \"+\" e | \"n\"\n"), "one side only"),
        (read(Format::Abnf, "e = e \"+\" e / \"1\"\n"), "one side only"),
        (read(Format::Antlr, "grammar G; s: 'if' s | 'if' s 'else' s | 'x';"), "nearest"),
    ];
    for (grammar, expected) in cases {
        let report = witness(&grammar).to_string();
        let remedy = witness(&grammar).difference().remedy();
        assert!(
            remedy.contains(expected) && !report.contains("%left") && !report.contains("%right"),
            "{report}"
        );
    }
}

#[test]
fn a_report_keeps_to_its_width() {
    let levels: String = (0..30)
        .map(|index| format!("expression_level_{index} -> expression_level_{}\n", index + 1))
        .collect();
    let text = format!(
        "statement -> 'if' '(' expression_level_0 ')' statement ('otherwise' statement)? | 'nothing_at_all' ';'\n\
         {levels}expression_level_30 -> 'identifier'"
    );
    let verdicts = grammar(&text).ambiguities(&Budget::new().max_length(13)).unwrap();
    let summary = AmbiguitySummary::new(verdicts.iter().filter_map(Ambiguity::witness));
    for width in [40, 60, 80, 120] {
        let report = format!("{:width$}{summary:width$}", verdicts[0]);
        assert!(report.lines().all(|line| line.chars().count() <= width), "{width}:\n{report}");
    }
}

#[test]
fn the_summary_begins_with_the_rule_that_competes_most() {
    let verdicts = grammar("E -> -E | E+E | E! | a").ambiguities(&Budget::new().max_length(5)).unwrap();
    let summary = serde_json::json!(AmbiguitySummary::new(verdicts.iter().filter_map(Ambiguity::witness)));
    assert_eq!(summary["ambiguities"], 4);
    assert_eq!(summary["rules"][0]["rule"], "E -> E+E");
    assert_eq!(summary["rules"][0]["ambiguities"], 3);
}

#[test]
fn a_post_correspondence_problem_is_solved() {
    // The pairs are 001/0, 01/011, 01/101 and 10/001. A shortest solution has 66 of them.
    let text = "S -> A | B\n\
        A -> 001Aa | 01Ab | 01Ac | 10Ad | 001a | 01b | 01c | 10d\n\
        B -> 0Ba | 011Bb | 101Bc | 001Bd | 0a | 011b | 101c | 001d";
    let witness = witness(&grammar(text));
    assert!(witness.sentence().filter(|name| name.starts_with(char::is_alphabetic)).count() >= 66);
}
