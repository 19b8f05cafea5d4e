//! Grammars that are built from rules in code.

use gramlab::SymbolRef::{Terminal, Variable};
use gramlab::{Budget, ErrorKind, GrammarBuilder, Parser};

use super::{brackets, grammar};

#[test]
fn a_name_may_be_any_text_and_reads_back() {
    for name in ["New York", "ε", "|", "->", "'\"", "-NONE-", "PRP$", "a\nb", "e\u{301}", "%left", "S"] {
        let mut builder = GrammarBuilder::new();
        builder.rule("top", [Variable(name), Terminal("!")]).rule(name, [Terminal(name)]);
        let built = builder.build(&Budget::new()).unwrap();
        assert!(built.warnings().is_empty(), "{name:?}");
        for grammar in [grammar(&built.to_string()), built] {
            let rule = grammar.rules().nth(1).unwrap();
            assert!(rule.lhs() == name && rule.rhs().eq([Terminal(name)]), "{name:?}:\n{grammar}");
            assert_eq!(Parser::new(&grammar).unwrap().count(&format!("{name} !")).unwrap(), 1, "{name:?}");
        }
    }
}

#[test]
fn declarations_mean_what_they_do_in_a_file() {
    let built = GrammarBuilder::new()
        .rule("spare", [])
        .rule("e", [Variable("e"), Terminal("-"), Variable("e")])
        .rule("e", [Variable("e"), Terminal("^"), Variable("e")])
        .rule("e", [Terminal("-"), Variable("e")])
        .prec("neg")
        .label("Negate")
        .rule("e", [Terminal("N")])
        .token("N", "[0-9]+")
        .skip("_")
        .left(["-"])
        .right(["^"])
        .nonassoc(["neg"])
        .start("e")
        .build(&Budget::new())
        .unwrap();
    let parser = Parser::new(&built).unwrap();
    let tree = parser.parse("1-_-2^3^40-5").unwrap().unique().unwrap();
    assert_eq!(brackets(tree.root()), "[[1 - [[- 2] ^ [3 ^ 40]]] - 5]");
    assert_eq!(built.rules().nth(3).unwrap().label(), Some("Negate"));
    assert!(parser.recognize("1 - 2").is_err());
}

#[test]
fn errors_and_warnings_point_at_their_call() {
    let error = GrammarBuilder::new().label("x").rule("s", [Terminal("")]).build(&Budget::new()).unwrap_err();
    let lines: Vec<usize> =
        error.diagnostics().iter().map(|fault| fault.location().unwrap().line()).collect();
    assert_eq!(lines, [1, 2]);

    let error =
        GrammarBuilder::new().rule("s", [Terminal("N")]).token("N", "[0-").build(&Budget::new()).unwrap_err();
    assert!(error.to_string().contains("N = /[0-/"), "{error}");
    assert_eq!(
        GrammarBuilder::new().build(&Budget::new()).unwrap_err().message(),
        "there is no rule in this grammar"
    );

    let error =
        GrammarBuilder::new().rule("s", []).prec("NGE").right(["NEG"]).build(&Budget::new()).unwrap_err();
    assert_eq!(error.message(), "`NGE` has no level of precedence");

    let mut builder = GrammarBuilder::new();
    builder.rule("expr", [Variable("exrp")]);
    assert!(
        builder.build(&Budget::new()).unwrap().warnings()[0].to_string().contains("did you mean `expr`?")
    );
    assert_eq!(builder.build(&Budget::new().max_size(1)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_treebank_has_room() {
    let mut builder = GrammarBuilder::new();
    builder.rule("S", [Variable("T7"), Variable("T49")]);
    for number in 0..25_000 {
        builder.rule(&format!("T{}", number % 50), [Terminal(&format!("word{number}"))]);
    }
    assert_eq!(builder.build(&Budget::new()).unwrap().rules().len(), 25_001);
}
