//! Reading and writing the labels of fields, and separated lists.

use gramlab::{Budget, Format, Grammar, Limit, ReadOptions};

use crate::grammar;

fn with_fields(right_side: &str) -> String {
    format!("%fields\n\ns -> {right_side}\na -> 'a'\n")
}

#[test]
fn labels_and_lists_survive_text_and_json() {
    let cases = [
        ("left:a '+' right:a", "left:a '+' right:a"),
        ("x: a sign:'-' <two words>:a", "x:a sign:'-' <two words>:a"),
        ("x:a* y:a*", "x:a* y:a*"),
        ("('else' other:a)?", "other:('else' a)?"),
        ("(k:a '=' v:a)*", "k_v:(a '=' a)*"),
        ("(one:a | two:'b')", "one_or_two:(a | 'b')"),
        ("a+ % ','", "a (',' a)*"),
        ("(a+ % ',')+ % ','", "a (',' a)* (',' a (',' a)*)*"),
        ("xs:a+ %% ','", "xs:a xs:(',' a)* ','?"),
        ("xs:a*%%','", "xs:(a (',' a)* ','?)?"),
        ("xs:(a (',' a)*)", "xs:a xs:(',' a)*"),
    ];
    for (written, printed) in cases {
        let read = grammar(&with_fields(written));
        assert!(read.warnings().is_empty(), "{written}");
        let json = read.write(Format::Json).unwrap().to_string();
        for again in [&read, &grammar(&read.to_string()), &grammar(&json)] {
            assert_eq!(again.to_string(), with_fields(printed));
        }
    }
}

#[test]
fn bad_labels_and_lists_are_errors() {
    let cases = [
        ("a x:", "stands before no symbol"),
        ("x:| a", "stands before no symbol"),
        ("x:ε", "stands before no symbol"),
        ("x:''", "names no symbol"),
        ("x:y:a", "only one label"),
        ("a % ','", "the sign of a list"),
        ("a? % ','", "the sign of a list"),
        ("a* % a", "the sign of a list"),
        ("a* %", "the sign of a list"),
        ("a* % ','?", "cannot follow the separator"),
    ];
    for (written, message) in cases {
        let error = with_fields(written).parse::<Grammar>().unwrap_err();
        assert!(error.message().contains(message), "{written}: {error}");
    }
}

#[test]
fn lists_nest_at_most_eight_deep() {
    let nested = |depth: usize| format!("{}a{}+ % ','", "(".repeat(depth - 1), "+ % ',')".repeat(depth - 1));
    let cases = [
        (nested(8), true),
        (format!("({} {})+ % ';'", nested(7), nested(7)), true),
        ("a+ % ',' ".repeat(20), true),
        (nested(9), false),
        (format!("({} a+ % ',')* % ';'", nested(8)), false),
        (nested(22), false),
    ];
    for (written, is_read) in cases {
        match with_fields(&written).parse::<Grammar>() {
            Ok(_) => assert!(is_read, "{written}"),
            Err(error) => {
                assert!(!is_read && error.message().contains("more than 8 deep"), "{written}: {error}")
            }
        }
    }
}

#[test]
fn copies_of_a_long_name_count_against_the_limit_on_size() {
    let name = "x".repeat(1000);
    let symbols: String = (0..100).map(|number| format!("'{number}' ")).collect();
    let label = with_fields(&format!("{name}:({})", "a ".repeat(100)));
    let display_name = format!("%display {symbols} '{name}'\ns -> {symbols}");
    let options = ReadOptions::new().budget(Budget::new().max_size(1000));
    for text in [label, display_name] {
        assert!(options.read(&text.replace(&name, "x")).is_ok());
        assert_eq!(options.read(&text).unwrap_err().limit(), Some(Limit::Size));
    }
}

#[test]
fn an_operator_is_refused_before_its_name_takes_gigabytes() {
    // Each operator repeats some copies of the one before it.
    let mut operators = vec![r#"{"name":"0","kind":"repeat","body":[{"t":"a"}],"min":0}"#.to_owned()];
    for (inner, copies) in [500, 500, 20_000].into_iter().enumerate() {
        let body = vec![format!(r#"{{"n":"{inner}"}}"#); copies].join(",");
        operators.push(format!(r#"{{"name":"{}","kind":"repeat","body":[{body}],"min":0}}"#, inner + 1));
    }
    let rules = r#"[{"lhs":"s","rhs":[{"n":"3"}]}]"#;
    let json =
        format!(r#"{{"version":1,"start":"s","rules":{rules},"operators":[{}]}}"#, operators.join(","));
    assert_eq!(json.parse::<Grammar>().unwrap_err().limit(), Some(Limit::Size));
}

#[test]
fn a_label_that_cannot_be_kept_gets_a_warning() {
    let cases = [
        ("x:a x:a", "the later one is `x2`"),
        ("(sign:'-' a)*", "a repeated literal is no field"),
        ("outer:('-' inner:a)?", "takes the place of `inner`"),
    ];
    for (written, message) in cases {
        let read = grammar(&with_fields(written));
        let module = read.to_rust(&Budget::new()).unwrap();
        let warnings = [read.warnings(), module.warnings()].concat();
        assert!(
            matches!(&warnings[..], [only] if only.message().contains(message)),
            "{written}: {warnings:?}"
        );
    }
    for format in [Format::Antlr, Format::Bison, Format::Latex] {
        let written = grammar(&with_fields("x:a")).write(format).unwrap();
        assert!(written.warnings().iter().any(|warning| warning.message().contains("labels of fields")));
    }
}

#[test]
fn nothing_changes_unless_fields_are_asked_for() {
    assert_eq!(grammar("s -> x:'a' 'b'* % 'c'").to_string(), "s -> 'x' ':' 'a' 'b'* '%' 'c'\n");

    let antlr = "grammar G; s : xs+=A (',' xs+=A)* ; A : [a-z] ;";
    let module = |grammar: &Grammar| grammar.to_rust(&Budget::new()).unwrap().to_string();
    assert!(module(&grammar(antlr)).contains("S(gramlab::Node<'t>, typed::Repeat<'t, gramlab::Node<'t>>),"));
    let labelled = ReadOptions::new().fields(true).read(antlr).unwrap();
    for read in [&labelled, &grammar(&labelled.to_string())] {
        assert!(module(read).contains("xs: typed::Separated<'t, gramlab::Node<'t>>,"));
    }
}
