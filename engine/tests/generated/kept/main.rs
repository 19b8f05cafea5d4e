//! Runs modules that released versions of the generator wrote, as a crate that keeps them among its sources does.
//!
//! **The modules in this folder are never written again.** If a test here fails, the library has broken programs
//! that were built on a release, and it is the library that must change. A new version of modules adds files.
//!
//! Each module of version 2 was made from the grammar of the same name. Together they use all that is stored:
//!
//! | Module | Has |
//! |---|---|
//! | `statements` | a table without conflicts, levels of precedence, fields, display names, delimiters and warnings |
//! | `modes` | modes, ANTLR's patterns, an empty token, ranks, the end terminal and ANTLR's tree |
//! | `conflicts` | the contextual lexer, priorities, conflicts in the table, and Bison's precedence |
//! | `chars` | the lexer of characters, with classes and words |
//! | `regexes` | patterns that are compiled when the module is loaded, and their delimiters |
//! | `dynamic` | the dynamic lexer, and no table |

use gramlab::{ErrorKind, Node, Parser};

/// Includes a module, and makes its JSON known. Lints that are younger than a module do not count.
macro_rules! kept {
    ($module:ident: $file:literal) => {
        #[allow(warnings, clippy::all)]
        mod $module {
            include!($file);
            pub const JSON: &str = GRAMMAR;
        }
    };
}

#[cfg(feature = "full")]
kept!(calc: "v1_calc.rs");
kept!(statements: "v2_statements.rs");
kept!(modes: "v2_modes.rs");
kept!(conflicts: "v2_conflicts.rs");
kept!(chars: "v2_chars.rs");
#[cfg(feature = "regex")]
kept!(regexes: "v2_regexes.rs");
#[cfg(feature = "regex")]
kept!(dynamic: "v2_dynamic.rs");

/// The tokens under a node, with brackets around each variable that has several children.
fn bracketed(node: Node) -> String {
    let children: Vec<String> = node.flat_children().map(bracketed).filter(|text| !text.is_empty()).collect();
    match children.len() {
        0 => node.text().to_owned(),
        1 => children.concat(),
        _ => format!("[{}]", children.join(" ")),
    }
}

/// Checks the number of trees of each text, and the first of them.
#[track_caller]
fn assert_parses(parser: &Parser, cases: &[(&str, &str, &str)]) {
    for &(text, count, tree) in cases {
        assert_eq!(parser.count(text).unwrap().to_string(), count, "{text}");
        assert_eq!(bracketed(parser.first(text).unwrap().root()), tree, "{text}");
    }
}

/// Checks the column at which each text is rejected, and that one mend makes a sentence of it.
#[track_caller]
fn assert_rejects(parser: &Parser, cases: &[(&str, usize)]) {
    for &(text, column) in cases {
        let error = parser.parse(text).unwrap_err();
        assert_eq!(error.rejection().unwrap().location().column(), column, "{error}");
        let recovered = parser.recover(text).unwrap();
        assert_eq!(recovered.errors().len(), 1, "{text}");
        assert_eq!(recovered.tree().root().name(), parser.grammar().start(), "{text}");
    }
}

#[cfg(feature = "full")]
#[test]
fn a_module_of_version_1_parses() {
    let tree = calc::parse("let a = 1; max(a, 2) - 3 * a").unwrap();
    let calc::Program::Program(mut lets, result, None) = tree.root().get() else { panic!("{tree:?}") };
    let (name, value) = lets.next().unwrap();
    assert_eq!((name.text(), value.text()), ("a", "1"));
    let calc::Expr::Minus(left, right) = result.get() else { panic!("{result:?}") };
    assert!(matches!(left.get(), calc::Expr::Pick(..)) && matches!(right.get(), calc::Expr::Multiply(..)));
    assert_rejects(calc::parser(), &[("1 + + 2", 5), ("min(1)", 6)]);
}

#[test]
fn a_table_without_conflicts_parses() {
    let cases = [
        ("let a = b - c - d;", "1", "[let a = [[b - c] - d] ;]"),
        ("let a = -b ^ c ^ d < e;", "1", "[let a = [[[- b] ^ [c ^ d]] < e] ;]"),
        ("let lets = \"é;\"; let b = f();", "1", "[let lets = \"é;\" ; let b = [f ( )] ;]"),
    ];
    assert_parses(statements::parser(), &cases);
    assert_rejects(
        statements::parser(),
        &[("let a = b < c < d;", 15), ("let a b;", 7), ("let a = f(b;", 12)],
    );
}

#[test]
fn fields_and_comments_are_read() {
    use statements::{Expr, Program};

    let tree = statements::parse("let a = # why\n f(b < c, d,);").unwrap();
    let Program::Program(mut lets) = tree.root().get();
    let (_, value) = lets.next().unwrap();
    assert_eq!(value.comments_before().next().unwrap().text(), "# why");
    let Expr::Call { name, mut args } = value.get() else { panic!("{value:?}") };
    assert_eq!((name.text(), args.len(), args.separators().count()), ("f", 2, 2));
    let Expr::Less { left, right } = args.next().unwrap().get() else { panic!("{value:?}") };
    assert_eq!((left.text(), right.text()), ("b", "c"));
}

#[test]
fn messages_have_the_display_names_and_the_delimiters() {
    let cases = [("let = b;", "a name"), ("let a = ;", "an expression"), ("let a = b", "a semicolon")];
    for (text, name) in cases {
        let error = statements::parse(text).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }

    let (tree, errors) = statements::recover("let a = \"b;").unwrap().into_parts();
    assert_eq!(errors[0].rejection().unclosed().unwrap().column(), 9);
    assert!(tree.root().text().starts_with("let a = \"b"));

    let warning = &statements::parser().grammar().warnings()[0];
    assert!(warning.message().contains("no probability") && warning.location().is_some(), "{warning}");
}

#[test]
fn modes_and_ranks_parse_as_in_antlr() {
    let cases = [
        ("a = b = c * d * e", "1", "[a = [b = [[c * d] * e]]]"),
        ("a ! b * c", "2", "[a ! [b * c]]"),
        (r#""a $b c\d" * e"#, "1", r#"[[" a  $ b  c \d "] * e]"#),
        ("a??", "3", "[a ? ?]"),
    ];
    assert_parses(modes::parser(), &cases);
    assert_rejects(modes::parser(), &[("a * * b", 5), ("\"a $ b\"", 5)]);

    // The lazy loop leaves both marks to the other one.
    let tree = modes::SyntaxTree::new(modes::parser().first("a??").unwrap()).unwrap();
    let modes::File::File(expr) = tree.root().get();
    let modes::Expr::NameQuestionQuestion(_, lazy, greedy) = expr.get() else { panic!("{expr:?}") };
    assert_eq!((lazy.len(), greedy.len()), (0, 2));
}

#[test]
fn a_table_with_conflicts_parses() {
    let cases = [
        ("ab = ?", "1", "[ab = ?]"),
        ("ab = ab", "1", "[ab = ab]"),
        ("->>", "1", "[-> >]"),
        ("# + # + #", "1", "[[# + #] + #]"),
        ("# * # * #", "2", "[[# * #] * #]"),
    ];
    assert_parses(conflicts::parser(), &cases);
    assert_rejects(conflicts::parser(), &[("ab = x", 6), ("# + * #", 5)]);
    assert_eq!(conflicts::parse("# * # * #").unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(conflicts::parse_all("# * # * #").unwrap().count(), 2);
}

#[test]
fn characters_are_terminals() {
    let tree = chars::parse("VeR1.20").unwrap();
    let chars::Version::Version(major, mut rest) = tree.root().get();
    assert_eq!((major.text(), rest.next().unwrap().text()), ("1", "20"));
    assert_rejects(chars::parser(), &[("ver 1", 4), ("ver1.2.3.4", 9)]);
}

#[cfg(feature = "regex")]
#[test]
fn patterns_are_compiled_when_the_module_is_loaded() {
    let cases = [("é /* a */ <<><>> ab", "1", "[é <<><>> ab]"), ("e\u{301}", "1", "e\u{301}")];
    assert_parses(regexes::parser(), &cases);
    assert_rejects(regexes::parser(), &[("é a:", 3), ("é >", 3)]);
    let error = regexes::parse("é /* a").unwrap_err();
    assert_eq!(error.rejection().unwrap().unclosed().unwrap().column(), 3);
}

#[cfg(feature = "regex")]
#[test]
fn the_dynamic_lexer_tries_every_tokenization() {
    let cases = [("abc", "1", "[ab c]"), ("abc12", "2", "[a bc 12]"), ("!", "infinite", "!")];
    assert_parses(dynamic::parser(), &cases);
    assert_rejects(dynamic::parser(), &[("abc!", 4), ("ab", 3)]);
}

/// Whatever a module stores, the library must make of it what it makes of the module's JSON.
#[cfg(feature = "full")]
#[test]
fn the_stored_parser_is_that_of_the_json() {
    use gramlab::{Backend, Format, Grammar, ParserOptions};

    let cases: [(&Parser, &str, &[&str]); 6] = [
        (statements::parser(), statements::JSON, &["let a=", "let", "b", "-", "<", ";", "\"", "#"]),
        (modes::parser(), modes::JSON, &["a", "\"", "$", "\\", "!", "?", " "]),
        (conflicts::parser(), conflicts::JSON, &["a", "=", "?", "-", ">", "#", "+"]),
        (chars::parser(), chars::JSON, &["ver", "1", ".", "V"]),
        (regexes::parser(), regexes::JSON, &["é", "a", ":", "<", ">", "/*", "*/"]),
        (dynamic::parser(), dynamic::JSON, &["a", "b", "c", "1", " "]),
    ];
    for (stored, json, parts) in cases {
        let grammar: Grammar = json.parse().unwrap();
        let written = |grammar: &Grammar| grammar.write(Format::Json).unwrap().to_string();
        assert_eq!(written(stored.grammar()), written(&grammar));

        let anew = ParserOptions::new().backend(Backend::Earley).build(&grammar).unwrap();
        let mut texts = vec![String::new()];
        for _ in 0..3 {
            texts =
                texts.iter().flat_map(|text| parts.iter().map(move |part| format!("{text}{part}"))).collect();
            for text in &texts {
                let answers = |parser: &Parser| {
                    let recovered = parser.recover(text).unwrap();
                    let errors: Vec<String> = recovered.errors().iter().map(ToString::to_string).collect();
                    let next = parser.continuation(text).ok().map(|next| next.to_string());
                    (parser.count(text).unwrap(), recovered.tree().to_json_with_spans(), errors, next)
                };
                assert_eq!(answers(stored), answers(&anew), "{text:?}");
            }
        }
    }
}
