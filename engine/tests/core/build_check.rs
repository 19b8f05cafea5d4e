//! What the generator warns of, and what it refuses.

use gramlab::{
    AmbiguityCheck, Budget, BuildOptions, ErrorKind, Format, LexerKind, Limit, ReadOptions, Written,
};

use crate::grammar;

fn generate(text: &str, check: AmbiguityCheck) -> gramlab::Result<Written> {
    BuildOptions::new().ambiguity(check).to_rust(&grammar(text), &Budget::new())
}

#[test]
fn an_ambiguity_is_a_warning_at_its_rule_or_an_error() {
    let cases = [
        ("s -> e ';'\ne -> e '+' e | 'a'", 2),
        ("%left '+'\ne -> e '+' e | e '*' e | 'a'", 2),
        ("p -> s*\ns -> 'if' s | 'if' s 'else' s | 'x'", 2),
        ("N = /[0-9]+/\ns -> N* N*", 2),
        ("s -> 'a'? | 'b'?", 1),
    ];
    for (text, line) in cases {
        let module = generate(text, AmbiguityCheck::Warn).unwrap();
        let [warning] = module.warnings() else { panic!("{text}: {:?}", module.warnings()) };
        assert!(warning.message().starts_with("the grammar is ambiguous"), "{text}");
        assert_eq!(warning.location().unwrap().line(), line, "{warning}");

        let error = generate(text, AmbiguityCheck::Error).unwrap_err();
        assert_eq!((error.kind(), error.message()), (ErrorKind::Ambiguous, warning.message()));
        assert!(generate(text, AmbiguityCheck::Skip).unwrap().warnings().is_empty());
    }
}

#[test]
fn conflicts_alone_are_no_ambiguity() {
    let cases = [
        "%left '+'\ne -> e '+' e | 'a'",
        "s -> 'a' s 'a' | 'b' s 'b' | ε",
        "s -> x 'a' 'b' | y 'a' 'c'\nx -> 'z'\ny -> 'z'",
        // No input is read as the ambiguous sentence, since the first token always wins.
        "A = /x/\nB = /x/\ns -> A | t\nt -> t t | B",
        // Only the first rule is parsed from.
        "grammar G; s : 'a' s 'a' | 'a' ; other : 'b'* 'b'* ;",
    ];
    for text in cases {
        assert!(generate(text, AmbiguityCheck::Error).is_ok(), "{text}");
    }
}

#[test]
fn a_lark_file_whose_tokens_overlap_is_asked_for_its_lexer() {
    let overlapping = r#"start: "a" "bc" | "ab" "d""#;
    let cases = [
        (overlapping, None, 1),
        (overlapping, Some(LexerKind::Contextual), 0),
        (overlapping, Some(LexerKind::Dynamic), 0),
        ("start: \"a\" | /b+/", None, 0),
    ];
    for (text, lexer_kind, warning_count) in cases {
        let mut reading = ReadOptions::new().format(Format::Lark);
        if let Some(kind) = lexer_kind {
            reading = reading.lexer(kind);
        }
        let module = reading.read(text).unwrap().to_rust(&Budget::new()).unwrap();
        assert_eq!(module.warnings().len(), warning_count, "{text} with {lexer_kind:?}");
        assert!(module.warnings().iter().all(|warning| warning.message().contains("the contextual lexer")));
    }
}

#[test]
fn a_module_is_held_to_the_limit_on_memory() {
    // The item of a list is written twice, so the name of each level is twice as long as that of the one inside.
    let item = "N".repeat(600);
    let nested_lists = format!("%fields\n{item} = /x/\ns -> {}{item}{}", "(".repeat(8), "+ % ',')".repeat(8));
    let many_rules: String = (0..1000).map(|number| format!("s -> 'word{number}'\n")).collect();
    for text in [nested_lists, many_rules] {
        let error = grammar(&text).to_rust(&Budget::new().max_memory(1 << 20)).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Memory));
        assert!(error.message().starts_with("the generated module needs"), "{error}");
    }
}

#[test]
fn warnings_of_labels_have_an_end() {
    let text = format!("%fields\nN = /x/\ns -> {}", "same:N ".repeat(80));
    assert_eq!(generate(&text, AmbiguityCheck::Warn).unwrap().warnings().len(), 50);
}
