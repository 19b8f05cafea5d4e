//! Bison grammars with the tokens of a Flex scanner.

use gramlab::{ErrorKind, Format, Grammar, Limit, Parser, ReadOptions, Result};

/// Any row of tokens. Each is the only child of a variable, whose name shows which token it is.
const ANY_TOKENS: &str = "%define api.token.prefix {T_}\n%token A B C UNUSED\n%%\n\
                          s: %empty | s a | s b | s c | s p | s m;\na: A; b: B; c: C; p: '+'; m: '-';";

/// Stands for the tokens of an input that is rejected.
const REJECTED: &str = "!";

/// A scanner, and some inputs with their tokens, each as the name of its variable.
type ScannerCase<'a> = (&'a str, &'a [(&'a str, &'a str)]);

fn read(scanner: &str) -> Result<Grammar> {
    ReadOptions::new().scanner_text(scanner).read(ANY_TOKENS)
}

fn tokens(parser: &Parser, input: &str) -> String {
    let forest = match parser.parse(input) {
        Ok(forest) => forest,
        Err(error) if error.kind() == ErrorKind::Rejected => return REJECTED.to_owned(),
        Err(error) => panic!("{error}"),
    };
    let tree = forest.first().unwrap();
    let mut names = String::new();
    let mut node = tree.root();
    while let [before, last] = node.children().collect::<Vec<_>>()[..] {
        names.insert_str(0, last.name());
        node = before;
    }
    names
}

/// The warnings, but for the one about the tokens that a short scanner leaves out.
fn warnings(grammar: &Grammar) -> Vec<String> {
    let all = grammar.warnings().iter().map(ToString::to_string);
    all.filter(|warning| !warning.contains("known to return")).collect()
}

/// Tries each scanner, which must get no warning, as it is read and after it has been converted.
fn check(cases: &[ScannerCase]) {
    for &(scanner, inputs) in cases {
        let grammar = read(scanner).unwrap_or_else(|error| panic!("{scanner}\n{error}"));
        assert_eq!(warnings(&grammar), [""; 0], "{scanner}");
        let converted = [Format::Text, Format::Json].map(|format| grammar.write(format).unwrap().to_string());
        for grammar in [grammar, converted[0].parse().unwrap(), converted[1].parse().unwrap()] {
            let parser = Parser::new(&grammar).unwrap();
            for &(input, expected) in inputs {
                assert_eq!(tokens(&parser, input), expected, "{scanner}\non {input:?} as\n{grammar}");
            }
        }
    }
}

#[test]
fn the_longest_match_wins_and_then_the_earliest_rule() {
    check(&[
        ("%%\nif return A;\n[a-z]+ return B;", &[("if iffy", "ab"), ("i?f", "bb")]),
        ("%option nodefault\n%%\nx* return A;", &[("xx", "a"), ("", ""), ("x x", REJECTED)]),
        // A terminal that is never returned does not match its own name.
        ("%%\nx return A;", &[("B + x", "a")]),
    ]);
}

#[test]
fn patterns_have_the_syntax_of_flex() {
    check(&[
        ("D [0-9]|x\nN {D}+\n%%\n{N}\".*\"{D}{2} return A;", &[("1x.*23", "a"), ("1.*2", "")]),
        ("%%\n[[:alpha:]]{-}[b-y]{+}[0] return A;\n[]^-] return B;", &[("abzB0", "aaaa"), ("]^-", "bbb")]),
        ("%%\n\"ab\"+? return A;\n\\x41\\102\\.$^ return B;", &[("abab", "a"), ("AB.$^", "b")]),
        ("%option caseless\nK go\n%%\n{K} return A;\n(?-i:x{K}) return B;", &[("gO xgo xGo", "aba")]),
        ("%%\n(?xs: a . /* c */\n b)(?# c) return A;\n[^a]c return B;", &[("a\nb\nc", "ab")]),
        ("%option posix-compat\n%%\nab{2} return A;", &[("abab", "a"), ("abb", "")]),
    ]);
}

#[test]
fn bytes_of_utf8_make_characters() {
    check(&[
        ("%%\n[a-z\\200-\\377]+ return A;", &[("é€x 😀", "aa")]),
        ("%%\n\\xE2\\x82(\\xAC|\\xAD) return A;\né return B;", &[("€éè", "ab")]),
        (
            "U [\\x80-\\xBF]\n%%\n[\\xE0-\\xEF]{U}{2} return A;\n[\\xC0-\\xFF]{U}* return B;",
            &[("é€😀", "bab")],
        ),
    ]);
}

#[test]
fn context_counts_for_the_length_but_stays_in_the_input() {
    check(&[
        ("%%\nab return B;\na/bb return A;\nabbb return C;", &[("ab", "b"), ("abb", "a"), ("abbb", "c")]),
        ("%%\n[0-9]+/\"..\" return A;\n[0-9]+\\.[0-9]* return B;\n[0-9]+ return C;", &[("12..3 4.", "acb")]),
        ("%%\n^(x|xy) return A;\nx return B;\ny return C;", &[("xy xy\nx", "abca")]),
        ("%%\nx$ return A;\n^x return B;\nx return C;", &[("xxx\nx\nx", "bcaab")]),
        (
            "%%\nxy+z { yyless(1); return A; }\ny+ return B;\nwy { yyless(yyleng - 1); }",
            &[("xyyz wy", "abb")],
        ),
    ]);
}

#[test]
fn start_conditions_choose_the_rules() {
    check(&[
        (
            "%s S\n%x X\n%%\ns BEGIN S;\n<S>x BEGIN(X);\n<S,X>b return B;\na return A;\n<*>0 BEGIN(0);",
            &[("absabxab0ab", "aabba")],
        ),
        (
            "%x X Y\n%%\n<*>\\( yy_push_state(X);\n<X>{\n  \\) yy_pop_state();\n  /* c */\n  <Y>{\n  b |\n  c return B;\n  }\n}\nb return A;",
            &[("b((b)c)b", "abba")],
        ),
    ]);
}

#[test]
fn text_that_is_put_back_is_read_in_the_next_start_condition() {
    check(&[
        (
            "%x X\n%%\n# BEGIN(X);\n[a-z] return A;\n<X>[a-z] return B;\n\
             <X>end |\n<X>. { yyless(0); BEGIN(0); return C; }",
            &[("#xy z", "bbca"), ("#enend", "bbcaaa"), ("#x", "b")],
        ),
        (
            "%x X\n%%\n# BEGIN(X);\n[+] return '+';\n<X>[^+] ;\n<X>[+] { unput(*yytext); BEGIN(0); }\n<X><<EOF>> exit(1);",
            &[("#xy++", "pp"), ("#xy", REJECTED)],
        ),
    ]);
}

#[test]
fn the_end_of_the_input_runs_its_rule() {
    check(&[
        (
            "%x X\n%%\n<*>\\( yy_push_state(X);\n<X>\\) yy_pop_state();\n<X><<EOF>> throw 0;\na return A;",
            &[("a(())", "a"), ("a(()", REJECTED), ("(", REJECTED), ("(a", REJECTED)],
        ),
        (
            "%x X\n%%\n< { BEGIN(X); return A; }\n<X>b return B;\n<X>> BEGIN(0);\n<X><<EOF>> return UNUSED;",
            &[("<b>", "ab"), ("<b", REJECTED), ("<", REJECTED)],
        ),
        ("%x X\n%%\n# BEGIN(X);\n<X><<EOF>> { BEGIN(0); return B; }\n<<EOF>> return 0;", &[("# x", "b")]),
        ("%%\na return A;\nq yyterminate();\nm yymore();", &[("maqa", "a"), ("am", "a")]),
    ]);
    let options = ReadOptions::new().scanner_text("%%\na return A;\n<<EOF>> return END;");
    let grammar = options.read("%token A END\n%%\ns: A END;").unwrap();
    Parser::new(&grammar).unwrap().recognize("a").unwrap();
}

#[test]
fn actions_return_tokens_in_many_ways() {
    let actions = [
        ("return T_A;", "a"),
        ("{ s = \"return B; }\"; /* return C; */\n  return (A); }", "a"),
        ("%{ return yy::parser::token::T_B; %}", "b"),
        ("return yy::parser::make_C(f(1), loc);", "c"),
        ("return symbol_type(token::A, loc);", "a"),
        ("return last = static_cast<kind>(B);", "b"),
        ("return '\\055';", "m"),
        ("return (int) yytext[0];", "p"),
        ("return *yytext;", "p"),
        ("TOKEN(B);", "b"),
        ("return SAVED(C);", "c"),
        ("return keep(1, A);", "a"),
        ("if (x) y(); else { z(); } return B;", "b"),
        ("if (x) return A; else return A;", "a"),
        ("{ n++; continue; return A; }", ""),
        ("ECHO;", ""),
        ("fail();", REJECTED),
        ("return UNUSED;", REJECTED),
    ];
    for (action, expected) in actions {
        let scanner = format!(
            "%{{\n#define TOKEN(t) do {{ n++; \\\n return T_##t; }} while (0)\n#define SAVED(t) (save(), t)\n\
             #define yytext own->text\n%}}\n%%\n\
             [+*]x? {action}\n%%\nstatic int keep(int n, int kind) {{ return kind; }}\nvoid fail() {{ exit(1); }}"
        );
        check(&[(&scanner, &[("+x", expected)])]);
    }
}

#[test]
fn an_action_that_is_not_understood_gets_a_warning_and_a_guess() {
    let cases = [
        ("if (is_type()) return B; return A;", "depends on a condition", "a"),
        ("switch (f()) { case 1: return A; default: return B; }", "depends on a condition", "b"),
        ("if (keeps_comments) return A;", "depends on a condition", ""),
        ("return lookup(yytext, C);", "no token that the grammar declares", "c"),
        ("return lookup(yytext);", "no token that the grammar declares", REJECTED),
        ("BEGIN(saved);", "computed", ""),
        ("yyless(0); return A;", "puts text back", "a"),
        ("REJECT;", "`REJECT`", ""),
        ("while (input() != 0) {}", "reads the input", ""),
    ];
    for (action, says, expected) in cases {
        let grammar = read(&format!("%%\nx {action}")).unwrap();
        let [warning] = &warnings(&grammar)[..] else { panic!("{action}: {:?}", warnings(&grammar)) };
        assert!(warning.contains("scanner:2:3") && warning.contains(says), "{warning}");
        assert_eq!(tokens(&Parser::new(&grammar).unwrap(), "x"), expected, "{action}");
    }
}

#[test]
fn macros_that_nest_too_deep_get_a_warning() {
    let mut definitions = String::from(" #define M1 return A\n");
    for level in 2..=7 {
        definitions += &format!(" #define M{level} M{}\n", level - 1);
    }
    check(&[(&format!("{definitions}%%\nx M6;"), &[("x", "a")])]);
    let found = warnings(&read(&format!("{definitions}%%\nx M7;\ny return A;")).unwrap());
    assert!(found.len() == 1 && found[0].contains("nest too deep"), "{found:?}");
}

#[test]
fn code_that_steers_from_outside_the_rules_gets_a_warning() {
    for scanner in ["%%\n if (is_first) return A;\nx ;", "%x X\n #define YY_USER_INIT BEGIN(X)\n%%\nx ;"] {
        let found = warnings(&read(scanner).unwrap());
        assert!(
            found.len() == 1 && found[0].contains("scanner:2:") && found[0].contains("not run"),
            "{found:?}"
        );
    }
}

#[test]
fn only_a_rule_that_loses_in_all_its_start_conditions_gets_a_warning() {
    let grammar = read("%s S\n%%\n<S>[a-z]+ BEGIN(0);\ns BEGIN(S);\n[a-z]+ return A;\nif return B;").unwrap();
    let [warning] = &warnings(&grammar)[..] else { panic!("{:?}", warnings(&grammar)) };
    assert!(warning.contains("scanner:6:1") && warning.contains("never win"), "{warning}");
}

#[test]
fn errors_in_a_scanner_have_a_place_and_a_cause() {
    let cases = [
        ("a return A;", ":1:1", "`%%`"),
        ("%%\n{X} ;", ":2:1", "no definition of `X`"),
        ("X a{X}\n%%\n{X} ;", ":3:1", "uses itself"),
        ("%%\n(a ;", ":2:1", "never closed"),
        ("%%\n[z-a] ;", ":2:1", "backwards"),
        ("%%\na/b/c ;", ":2:1", "one trailing context"),
        ("%%\n<X>a ;", ":2:1", "start condition `X`"),
        ("%%\na { f(;", ":2:3", "never closed"),
        ("%%\na |", ":2:1", "no rule follows"),
    ];
    for (scanner, place, says) in cases {
        let error = read(scanner).unwrap_err().to_string();
        assert!(error.contains(place) && error.contains(says), "{scanner}\n{error}");
    }
}

#[test]
fn a_scanner_that_explodes_ends_at_a_limit() {
    let doubling: String = (0..40).map(|n| format!("D{n} {{D{0}}}{{D{0}}}\n", n + 1)).collect();
    let cases = [
        (format!("{doubling}D40 a\n%%\n{{D0}} ;"), Limit::Size),
        ("%%\n[ab]*a[ab]{40}/c ;".to_owned(), Limit::Size),
        (format!("%{{\n#define M {}\n%}}\n%%\na M", "M ".repeat(100)), Limit::Size),
        (format!("%%\n{}a ;", "(".repeat(100_000)), Limit::Nesting),
    ];
    for (scanner, limit) in cases {
        let options =
            ReadOptions::new().budget(gramlab::Budget::new().max_size(10_000)).scanner_text(scanner);
        assert_eq!(options.read(ANY_TOKENS).unwrap_err().limit(), Some(limit));
    }
}

#[test]
fn a_grammar_that_is_written_as_bison_still_fits_its_scanner() {
    for scanner in
        ["%%\nx return A;\n. return yytext[0];", "%%\nx return A;\nplus|\"+\" return '+';\n- return '-';"]
    {
        let written = read(scanner).unwrap().write(Format::Bison).unwrap().to_string();
        let again = ReadOptions::new().scanner_text(scanner).read(&written).unwrap();
        assert_eq!(tokens(&Parser::new(&again).unwrap(), "x+-"), "apm", "{written}");
    }
}
