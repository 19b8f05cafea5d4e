//! Runs the parsers that the build script has generated. Clippy checks them as part of this crate.

#![deny(warnings)]

mod named;

use std::process::Command;

use gramlab::ErrorKind;
use gramlab::typed::Typed;
use logos::Logos;

/// Includes each generated file as a module, and lists the files in `FILES`.
macro_rules! modules {
    ($($module:ident: $file:literal),*) => {
        $(mod $module {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        })*
        const FILES: &[&str] = &[$($file),*];
    };
}

modules!(
    ahead: "ahead.rs",
    awkward: "awkward.rs",
    calls: "Calls.rs",
    contextual: "contextual.rs",
    fields: "fields.rs",
    labels: "Labels.rs",
    lazy: "lazy.rs",
    lists: "lists.rs",
    modes: "Modes.rs",
    sums: "sums.rs",
    tokens: "tokens.rs",
    version: "version.rs"
);

#[test]
fn awkward_names_become_variants() {
    let cases = [
        ("fn", "Type(type@0..2)"),
        ("Self ok", "Self2(Self@0..7)"),
        ("option \"#", "Option(option@0..9)"),
        ("option \u{202e}", "Option(option@0..10)"),
        ("if", "IfStmt(if_stmt@0..2)"),
        ("unless", "IfStmt2(if-stmt@0..6)"),
        ("groß", "Größe(größe@0..5)"),
        ("→", "式(式@0..3)"),
        ("a", "Alpha(α@0..1)"),
        ("3", "N2d(2d@0..1)"),
        ("prime", "EPrime(E'@0..5)"),
    ];
    for (input, expected) in cases {
        assert_eq!(format!("{:?}", awkward::parse(input).unwrap().root().get()), expected);
    }
}

#[test]
fn operators_are_options_iterators_and_enums() {
    use lists::{List, ListChoice};

    fn describe(list: Typed<List>) -> String {
        match list.get() {
            List::Numbers(None, end) => format!("none {}", end.is_some()),
            List::Numbers(Some((first, rest)), _) => format!("{} and {} more", first.text(), rest.len()),
            List::Sum(first, rest) => {
                let mut text = first.text().to_owned();
                // The terms are taken backwards, to try that end of the iterator too.
                for (sign, number) in rest.rev() {
                    let word = match sign.get() {
                        ListChoice::Plus => "plus",
                        ListChoice::Minus => "minus",
                    };
                    text += &format!(" {word} {}", number.text());
                }
                text
            }
            List::Rows(rows) => format!("{:?}", rows.map(Iterator::count).collect::<Vec<_>>()),
            List::Bounded(numbers, pairs) => format!("{} {}", numbers.len(), pairs.len()),
            List::Wide(rows) => {
                rows.map(|(first, _, (.., last))| [first.text(), last.text()].concat()).collect()
            }
            List::Nested(inner) => describe(inner),
        }
    }
    let cases = [
        ("[]", "none false"),
        ("([];)", "none true"),
        ("[7, 8, 9]", "7 and 2 more"),
        ("sum 1 + 2 - 3", "1 minus 3 plus 2"),
        ("rows 1 2; 3; 4 5 6;", "[2, 1, 3]"),
        ("some 1 2", "2 0"),
        ("some 1 2 3 4 a b a b a b", "4 3"),
        ("wide 1 0 0 0 0 0 0 0 0 0 0 0 0 2", "12"),
    ];
    for (input, expected) in cases {
        assert_eq!(describe(lists::parse(input).unwrap().root()), expected, "{input}");
    }
}

#[test]
fn walking_a_typed_tree_allocates_nothing() {
    use lists::List;

    /// Opens every field, from both ends of each list, and returns the bytes of all numbers.
    fn digits(list: Typed<List>) -> usize {
        let length = |number: gramlab::Node| number.text().len();
        match list.get() {
            List::Numbers(None, _) => 0,
            List::Numbers(Some((first, rest)), _) => length(first) + rest.clone().map(length).sum::<usize>(),
            List::Sum(first, rest) => {
                length(first) + rest.rev().map(|(_, number)| length(number)).sum::<usize>()
            }
            List::Rows(rows) => rows.rev().flatten().map(length).sum(),
            List::Bounded(numbers, _) => numbers.rev().map(length).sum(),
            List::Wide(rows) => rows.map(|(first, _, (.., last))| length(first) + length(last)).sum(),
            List::Nested(inner) => digits(inner),
        }
    }
    let cases = [
        ("([7, 88, 999];)", 6),
        ("sum 1 + 22 - 3", 4),
        ("rows 1 2; 3; 4 5 66;", 7),
        ("some 1 2 3 44 a b a b a b", 5),
        ("wide 1 0 0 0 0 0 0 0 0 0 0 0 0 22", 3),
    ];
    for (input, expected) in cases {
        let tree = lists::parse(input).unwrap();
        let allocations =
            allocation_counter::measure(|| assert_eq!(digits(tree.root()), expected, "{input}"));
        assert_eq!(allocations.count_total, 0, "{input}");
    }
}

/// A module's stored parser, and one that is prepared from its grammar, must say the same of every text.
#[test]
fn a_stored_parser_agrees_with_one_that_is_prepared_anew() {
    let cases: [(&gramlab::Parser, &[&str]); 7] = [
        (lists::parser(), &["[", "]", "sum ", "sum", "1", "+", ",", "x"]),
        (labels::parser(), &["a", "+", "*", " ", "("]),
        (version::parser(), &["VER", "1", ".", " "]),
        (ahead::parser(), &["if", "i", " ", "=", "?", "1", ".", "é", "/*"]),
        (contextual::parser(), &["a", "b", "x", " ", "1"]),
        (modes::parser(), &["\"", "a", "{", "}", "\\", " "]),
        (lazy::parser(), &["/*", "*/", "a", " "]),
    ];
    for (stored, parts) in cases {
        let options = gramlab::ParserOptions::new().backend(gramlab::Backend::Earley);
        let anew = options.build(stored.grammar()).unwrap();
        let mut texts = vec![String::new()];
        let mut accepted = 0;
        for _ in 0..4 {
            texts =
                texts.iter().flat_map(|text| parts.iter().map(move |part| format!("{text}{part}"))).collect();
            for text in &texts {
                let answer = |parser: &gramlab::Parser| {
                    parser
                        .parse(text)
                        .and_then(|forest| forest.unique())
                        .map_err(|error| format!("{error:?}"))
                };
                assert_eq!(answer(stored), answer(&anew), "{text:?}");
                accepted += usize::from(stored.recognize(text).is_ok());
            }
        }
        assert!(accepted >= 3, "only {accepted} texts of {parts:?} are accepted");
    }
}

#[test]
fn a_table_without_conflicts_gives_the_trees_and_the_errors_of_the_forest() {
    let message = |error: gramlab::Error| error.to_string();
    for text in ["", "a 1", "ab cd x ff", "ab", "1 a", "a 1 %"] {
        let by_table = contextual::parse(text).map(|tree| tree.untyped().clone());
        let by_forest = contextual::parser().parse(text).and_then(|forest| forest.unique());
        assert_eq!(by_table.map_err(message), by_forest.map_err(message), "{text:?}");
    }
}

#[test]
fn a_module_holds_the_grammar_that_it_was_made_from() {
    for (parser, file) in [(ahead::parser(), "ahead.cfg"), (modes::parser(), "Modes.g4")] {
        let grammar =
            gramlab::Grammar::load(format!("{}/grammars/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let json = |grammar: &gramlab::Grammar| grammar.write(gramlab::Format::Json).unwrap().to_string();
        // Going through JSON may renumber the terminals.
        let embedded = json(&grammar).parse().unwrap();
        assert_eq!(json(parser.grammar()), json(&embedded), "{file}");
    }
}

#[test]
fn only_a_lexer_that_no_table_can_hold_needs_regexes_at_run_time() {
    for file in FILES {
        let module = std::fs::read_to_string(format!("{}/{file}", env!("OUT_DIR"))).unwrap();
        assert_eq!(module.contains("needs_regex_feature"), *file == "lazy.rs", "{file}");
    }
}

#[test]
fn antlr_keeps_its_labels_and_precedence() {
    let tree = labels::parse("a + b * c").unwrap();
    let labels::File::File(expr) = tree.root().get();
    let labels::Expr::Sum(.., right) = expr.get() else { panic!("{expr:?} is no sum") };
    assert_eq!(right.text(), "b * c");
    assert_eq!(right.span(), 4..9);
}

#[test]
fn abnf_is_parsed_by_characters() {
    let tree = version::parse("VER1.20.3").unwrap();
    let version::Version::Version(major, rest) = tree.root().get();
    assert_eq!(major.text(), "1");
    assert_eq!(rest.map(Typed::text).collect::<Vec<_>>(), ["20", "3"]);
    assert_eq!(version::parse("ver 1").unwrap_err().kind(), ErrorKind::Rejected);
}

#[test]
fn ambiguity_is_an_error_unless_all_trees_are_asked_for() {
    let error = sums::parse("a+a+a").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
    for part in ["one reading is", "another is"] {
        assert!(error.to_string().contains(part), "{error}");
    }

    let left_operand = |tree: gramlab::Result<sums::SyntaxTree>| match tree.unwrap().root().get() {
        sums::E::Plus(left, _) => left.text().to_owned(),
        sums::E::A => String::new(),
    };
    assert_eq!(sums::parse_all("a+a+a").unwrap().map(left_operand).collect::<Vec<_>>(), ["a+a", "a"]);
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    const DEPTH: usize = 100_000;
    // This leaves five bytes for each level, so any recursion would overflow.
    const STACK_BYTES: usize = 512 * 1024;
    let descend = || {
        let tree = lists::parse(&format!("{}[]{}", "(".repeat(DEPTH), ")".repeat(DEPTH))).unwrap();
        assert_eq!(tree, tree.clone());
        let mut list = tree.root();
        let mut depth = 0;
        while let lists::List::Nested(inner) = list.get() {
            list = inner;
            depth += 1;
        }
        depth
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(descend).unwrap();
    assert_eq!(thread.join().unwrap(), DEPTH);
}

#[test]
fn a_logos_lexer_can_supply_the_tokens() {
    #[derive(Logos)]
    #[logos(skip " +")]
    enum Token {
        #[regex("0x[0-9a-f]+")]
        Number,
        #[token("plus")]
        Plus,
    }
    let parser = tokens::parser();
    let number = parser.terminal("NUMBER").unwrap();
    let plus = parser.terminal("+").unwrap();
    let parse = |text: &str| {
        let tokens = Token::lexer(text).spanned().map(|(token, span)| match token.unwrap() {
            Token::Number => (number, span),
            Token::Plus => (plus, span),
        });
        tokens::SyntaxTree::new(parser.parse_tokens(text, tokens)?.unique()?)
    };

    let tree = parse("0x1 plus 0xff").unwrap();
    let tokens::Sum::Sum(first, mut rest) = tree.root().get();
    assert_eq!(first.text(), "0x1");
    assert_eq!(rest.next().unwrap().text(), "0xff");
    assert_eq!(parse("0x1 plus plus").unwrap_err().rejection().unwrap().location().span(), 9..13);
    assert_eq!(sums::SyntaxTree::new(tree.untyped().clone()).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn rustfmt_finds_nothing_to_change() {
    if !Command::new("rustfmt").arg("--version").output().is_ok_and(|run| run.status.success()) {
        eprintln!("skipped: rustfmt is not installed");
        return;
    }
    // An empty configuration stands for the defaults, and keeps this workspace's own from being found.
    let config = std::path::Path::new(env!("OUT_DIR")).join("rustfmt.toml");
    std::fs::write(&config, "").unwrap();
    let mut rustfmt = Command::new("rustfmt");
    rustfmt.args(["--check", "--edition", "2024", "--config-path"]).arg(config);
    let run = rustfmt.args(FILES).current_dir(env!("OUT_DIR")).output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&[run.stdout, run.stderr].concat()));
}

#[test]
fn parsers_and_their_results_can_be_shared_between_threads() {
    /// Compiles only for a value that can be shared between threads.
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let parse = |text| shared(shared(sums::parser()).parse(text)).map(|forest| forest.count().to_string());
    let counts = std::thread::scope(|scope| {
        let threads = ["a+a+a", "a+a+a+a"].map(|text| scope.spawn(move || parse(text)));
        threads.map(|thread| thread.join().unwrap().unwrap())
    });
    assert_eq!(counts, ["2", "5"]);
    assert_eq!(shared(shared(sums::parse("a").unwrap()).root()).text(), "a");
}

/// Programs are written against these names and types, so they may never change.
#[test]
fn names_and_types_stay_as_released() {
    let text = "N = /[0-9]+/\ns -> ('a' | 'b') ('c' ('d' | N) | 'f') s? | 'if' N 'then' | N s | (',' N s)* %name Row | ε";
    let grammar: gramlab::Grammar = text.parse().unwrap();
    let module = grammar.to_rust(&gramlab::Budget::new()).unwrap().to_string();

    // The definitions of the enums, without their comments and their layout.
    let mut enums = String::new();
    for definition in module.split("pub enum ").skip(1) {
        for line in definition.lines().take_while(|line| *line != "}") {
            if !line.contains("///") {
                enums.push_str(line.trim());
            }
        }
    }
    let start = [
        "S<'t> {",
        "ChoiceChoiceS(Typed<'t, SChoice>,Typed<'t, SChoice2<'t>>,Option<Typed<'t, S<'t>>>,),",
        "IfThen(gramlab::Node<'t>),",
        "NS(gramlab::Node<'t>, Typed<'t, S<'t>>),",
        "Row(typed::Repeat<'t, (gramlab::Node<'t>, Typed<'t, S<'t>>)>),",
        "Empty,",
    ];
    let choices = [
        "SChoice {A,B,",
        "SChoice2<'t> {C(Typed<'t, SChoice3<'t>>),F,",
        "SChoice3<'t> {D,N(gramlab::Node<'t>),",
    ];
    assert_eq!(enums, start.concat() + &choices.concat());
}

#[test]
fn all_trees_outlive_their_input() {
    let trees = sums::parse_all(&String::from("a+a+a")).unwrap();
    assert_eq!(trees.count(), 2);
}

#[test]
fn a_module_recovers_with_a_typed_tree() {
    let recovered = sums::recover("a+").unwrap();
    assert_eq!(recovered.errors().len(), 1);
    assert_eq!(recovered.errors()[0].mend().to_string(), "delete `+` at 1:2");
    assert_eq!(recovered.tree().root().text(), "a");

    let (tree, _) = sums::recover("").unwrap().into_parts();
    assert!(tree.root().untyped().children().all(|leaf| leaf.is_inserted()));
}
