//! The generator's brief search for ambiguity.

use gramlab::{AmbiguityCheck, Budget, BuildOptions, ErrorKind, Written};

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
