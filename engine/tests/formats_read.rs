//! Tests the readers of foreign formats: what their grammars match, and what is said of bad ones.

use std::path::PathBuf;
use std::time::Duration;

use gramlab::{Budget, ErrorKind, Format, Grammar, LexerKind, Limit, Parser, ReadOptions, Result};

/// A grammar, inputs that it accepts, and inputs that it rejects.
type MatchCase<'a> = (&'a str, &'a [&'a str], &'a [&'a str]);

fn read(format: Format, text: &str) -> Result<Grammar> {
    let mut options = ReadOptions::new().format(format);
    if format == Format::Lark {
        // A second try with the dynamic lexer would hide which token wins.
        options = options.lexer(LexerKind::Contextual);
    }
    options.read(text)
}

fn assert_matches(grammar: &Grammar, (text, accepted, rejected): MatchCase) {
    let parser = Parser::new(grammar).unwrap();
    for input in accepted {
        parser.recognize(input).unwrap_or_else(|error| panic!("{text}\non {input:?}: {error}"));
    }
    for input in rejected {
        let verdict = parser.recognize(input).map_err(|error| error.kind());
        assert_eq!(verdict, Err(ErrorKind::Rejected), "{text}\non {input:?}");
    }
}

/// Reads the grammar of each case, and tries it on the case's inputs.
fn check(format: Format, cases: &[MatchCase]) {
    for &(text, accepted, rejected) in cases {
        let grammar = read(format, text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_matches(&grammar, (text, accepted, rejected));
    }
}

/// Saves files in a new folder, and loads the first.
fn load(folder: &str, files: &[(&str, &str)]) -> Result<Grammar> {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(folder);
    std::fs::create_dir_all(&folder).unwrap();
    for (name, text) in files {
        std::fs::write(folder.join(name), text).unwrap();
    }
    let (main_file, _) = files[0];
    Grammar::load(folder.join(main_file))
}

#[test]
fn bison_drops_code_and_keeps_rules() {
    check(
        Format::Bison,
        &[
            (
                "%{ char *s = \"%}\"; %}\n%%\ns: 'a' { f('}', \"}\"); /* } */ } 'b' { // }\n } ;\n%%\n} '",
                &["ab"],
                &["a"],
            ),
            ("%%\ns: 'a' { R\"x(})\")x\"; 1'000; } | 'b' { s := `}` }", &["a", "b"], &["ab"]),
            (
                "%token <std::pair<a, b>> LE 300 \"<=\" N\n%%\ne[r]: N[a] \"<=\" N | N LE",
                &["N <= N", "N LE N", "N <="],
                &["N"],
            ),
            ("%define api.pure full\n%start t\n%%\ns: 'a' t: s B; | %empty\n%token B;", &["a B", ""], &["a"]),
            ("%token END 0\n%%\ns: '\\x41' '\\102' END", &["AB"], &["AB END"]),
        ],
    );
}

#[test]
fn the_return_types_of_grmtools_are_dropped() {
    let text = "%parse-param state: &mut Vec<u8>\n%avoid_insert \"N\"\n%epp N \"a number\"\n%%\n\
                Sum -> Result<std::num::Wrapping<i32>, ()>: Sum '+' Term { Ok($1? + $3?) } | Term { $1 };\n\
                Term->&'input str : 'N' { \"\" };\n%%\nuse std::fmt;";
    check(Format::Bison, &[(text, &["N + N"], &["N +"])]);
    assert!(read(Format::Bison, text).unwrap().warnings().is_empty());
}

#[test]
fn bison_keeps_the_places_of_mid_rule_actions() {
    let grammar = read(Format::Bison, "%%\ns: {} 'a' <t>{} {} 'b' {} %prec 'a';").unwrap();
    assert!(grammar.write(Format::Json).unwrap().to_string().contains(r#""actions":[0,1,1]"#));
}

#[test]
fn abnf_matches_characters() {
    check(
        Format::Abnf,
        &[
            (
                "   a = \"x\" B ; note\n       %s\"Y\"\n   b = 2*3DIGIT\n   B =/ %x2D.2D",
                &["X12Y", "x--Y"],
                &["x1Y", "x12y", "x1234Y"],
            ),
            ("a = *2(\"a\" / \"b\") [%d48-57] 0<gone>", &["", "ab7"], &["aba", "a 7"]),
            ("a = 1#HEXDIG", &["a", "a, 1,F"], &["", "a,"]),
            ("a = %x80-10FFFF / <prose>", &["é", "😀"], &["e", ""]),
        ],
    );
}

#[test]
fn ebnf_is_read_in_each_dialect() {
    check(
        Format::Ebnf,
        &[
            ("[1] a ::= [01] /* c */\n[2a] b ::= 'x'", &["0"], &["2"]),
            (
                "s ::= (c - ['\"] - v)+ #x21 [ WFC: x ]\nc ::= [^#xA]\nv ::= 'a' | 'e'",
                &["b c!"],
                &["a!", "'!", "!"],
            ),
            (
                "(* a (* b *) *) my list = 2 * item, {',', item}-;\nitem = 'x' | (/ 'y' /), 'z'.",
                &["x x , y z"],
                &["x x"],
            ),
            ("s = {letter - 'b'}; letter = 'a' | 'b' | 'c';", &["a c", "ca"], &["b"]),
            ("N = D { D } [ \".\" ] .\nD = \"0\" … \"9\" .", &["12."], &["1 2"]),
            ("s ::= 'a' [ rest ] { 'c' }\nrest ::= 'b'", &["a b c c", "a"], &["a r"]),
        ],
    );
}

#[test]
fn an_exception_between_regular_sides_is_exact_and_has_one_tree() {
    let cases: [MatchCase; 9] = [
        ("s ::= [a-z]+ - ('do' | 'end')", &["door", "d", "en", "ends"], &["do", "end", ""]),
        ("s ::= '<?' (c* - (c* '?>' c*)) '?>'\nc ::= [^#x0]", &["<??>", "<?é??>"], &["<??>?>"]),
        ("s ::= ('a' | 'a' 'a')* - 'aa'", &["", "a", "aaaa"], &["aa"]),
        ("s ::= l - r\nl ::= [ab] | l [ab]\nr ::= 'b' | 'a' r", &["a", "ba", "abb"], &["b", "aab"]),
        ("s ::= [a]* - e\ne ::= ('a' o)?\no ::= 'a' e", &["a", "aaa"], &["", "aaaa"]),
        ("s ::= [a-c]+ - ([ab]+ - 'ab') - 'c'", &["ab", "cc"], &["a", "ba", "c"]),
        ("s ::= 'x' | ('ab' - [ab]+)", &["x"], &["ab", ""]),
        ("s = name - 'ab', ';'; name = l, {l}; l = 'a' | 'b';", &["aba ;", "a;"], &["ab;", "a b ;"]),
        ("s = {'go' | 'stop' | NAME} - ('stop', 'go');", &["go stop", "stop go NAME"], &["stop go"]),
    ];
    check(Format::Ebnf, &cases);
    for (text, accepted, _) in cases {
        let parser = Parser::new(&read(Format::Ebnf, text).unwrap()).unwrap();
        for input in accepted {
            assert_eq!(parser.count(input).unwrap().to_string(), "1", "{text} on {input:?}");
        }
    }
}

#[test]
fn iso_ebnf_may_spell_names_beside_keywords() {
    check(
        Format::Ebnf,
        &[
            (
                "s = 'put', n, ':=', n; n = l, {l}; l = 'x' | 'y';",
                &["put xy := yx", "putx:=y"],
                &["put xz := y"],
            ),
            ("s = 'to', {'t' | 'o' | 'm'}, ';';", &["to motto ;", "to to;"], &["motto ;"]),
            ("s = ('a' | 'the'), 'cat';", &["a cat"], &["acat ."]),
        ],
    );
}

#[test]
fn antlr_lexes_the_input_with_its_own_tokens() {
    check(
        Format::Antlr,
        &[
            (
                "grammar G; s[int[] x] returns [int y] @init {f('}');} : a+=ID ('if' b=ID)? EOF # L; catch [E e] {}\n\
             ID: L+; fragment L: [\\p{L}_]; C: '/*' .*? '*/' -> channel(HIDDEN); WS: ' ' -> skip;",
                &["é /* */ if /* * */ iffy"],
                &["if", "a /* */ */", "a\n"],
            ),
            (
                "grammar G; options { caseInsensitive = true; } s: 'go' X Y; X: ~[a-y]; Y options { caseInsensitive = false; }: 'y';",
                &["GOZy", "go1y"],
                &["goAy", "gozY"],
            ),
            (
                "grammar G; s: ~(A | 'b') . ; t: 'c'; A: 'a'; B: 'b'; D: '0'..'9';",
                &["ca", "1c"],
                &["aa", "ba"],
            ),
            ("grammar G; s: C; C: '(' (C | ~[()])* ')';", &["(a(b(c))())"], &["(()"]),
            ("grammar G; s: T; T: 'a' | 'ab' .*? 'c';", &["a", "abxc"], &["abcc"]),
            (
                "grammar G; s: l+; l: 'a' (';' | EOF); C: '#' ~[\\n]* ('\\n' | EOF) -> skip;",
                &["a;a", "a;#x"],
                &["aa"],
            ),
            ("grammar G; s: ID WS?; ID: [A-Z]+; WS: ' ' -> skip;", &["WS"], &["A WS"]),
        ],
    );
}

#[test]
fn antlr_follows_imports_and_lexer_modes() {
    let files = [
        ("P.g4", "parser grammar P; options { tokenVocab = L; } import Base; s: item+ EOF; word: ID;"),
        ("Base.g4", "parser grammar Base; item: word | STR | '+'; word: STR STR;"),
        (
            "L.g4",
            "lexer grammar L; tokens { STR } PLUS: '+'; ID: [a-z]+; Q: '\"' -> more, pushMode(S);\n\
             mode S; END: '\"' -> type(STR), popMode; ANY: . -> more;",
        ),
    ];
    assert_matches(&load("split", &files).unwrap(), ("split", &["a+\"b 1\"c"], &["\"a", "1"]));
}

#[test]
fn lark_tries_only_the_tokens_that_can_come_next() {
    check(
        Format::Lark,
        &[
            ("start: \"let\" CNAME\n%import common (CNAME, WS)\n%ignore WS", &["let let"], &["let"]),
            (
                "a: \"x\"\n?start: sep{a, \",\"} -> all\n  // c\n  | \"y\"i~2..3\nsep{x, s}: x (s x)*",
                &["x,x", "yY"],
                &["x,", "y"],
            ),
            ("start: A B | C \"!\"\nA.2: \"a\"\nB: \"b\"\nC: /a+b/", &["ab"], &["ab!"]),
            (
                "start: N\nN: [\"-\"] (\"0\"..\"9\")+\n%extend N: \"x\"\n%override start: N \";\"",
                &["-12;", "x;"],
                &["1"],
            ),
            (r"start: /[[&&\]]\<{a{,2}(?!b)/ /c d # e/x", &["[<{aacd", "&<{cd"], &["[<{aaacd"]),
            (
                "start: S C\n%import common.ESCAPED_STRING -> S\n%import common.C_COMMENT -> C",
                &[r#""a\"\\"/***/"#],
                &[r#""a"b"/**/"#],
            ),
        ],
    );
}

#[test]
fn lark_imports_keep_their_own_names() {
    let files = [
        ("main.lark", "start: pair item\nitem: \"m\"\n%import .lib.pair"),
        ("lib.lark", "pair: item item\nitem: \"l\""),
    ];
    assert_matches(&load("lark", &files).unwrap(), ("imports", &["llm"], &["mmm"]));
}

#[test]
fn imports_that_fail_are_named() {
    let cases: [(&[(&str, &str)], &str); 3] = [
        (&[("A.g4", "grammar A; import Gone; s: 'a';")], "Gone.g4"),
        (&[("a.lark", "start: x\n%import .gone.x")], "gone.lark"),
        (&[("b.lark", "start: x\n%import .c.x"), ("c.lark", "x: start\n%import .b.start")], "cycle"),
    ];
    for (files, says) in cases {
        let error = load("failing", files).unwrap_err().to_string();
        assert!(error.contains(says), "{error}");
    }
}

#[test]
fn what_cannot_be_honoured_gets_a_warning() {
    let cases = [
        (Format::Bison, "%%\ns: %?{ x } 'a';", "predicate"),
        (Format::Bison, "%%\ns: 'a' %dprec 1;", "%dprec"),
        (Format::Bison, "%%\nexpr: 'a' exrp | 'b';", "did you mean `expr`"),
        (Format::Abnf, "a = <some words>", "prose"),
        (Format::Ebnf, "a ::= [a-z]+ - b\nb ::= 'x' b? 'y'", "not regular"),
        (Format::Ebnf, "a ::= 'x' | 'y' (a - 'x')", "not regular"),
        (Format::Ebnf, "a ::= b - 'z'\nb ::= c 'x' | 'w'\nc ::= b 'y' | 'z' c", "not regular"),
        (Format::Ebnf, "a = 9999999 * 'x' - 'y';", "too large"),
        (Format::Ebnf, "a = ? words ?;", "prose"),
        (Format::Antlr, "grammar G; s: {x}? 'a';", "predicate"),
        (Format::Antlr, "grammar G; tokens { IN } s: IN ID; ID: [A-Z]+;", "never matches"),
        (Format::Lark, "start: _INDENT\n%declare _INDENT", "indenter"),
        (Format::Lark, "start.2: \"a\"", "priority"),
    ];
    for (format, text, says) in cases {
        let grammar = read(format, text).unwrap();
        let said = grammar
            .warnings()
            .iter()
            .any(|warning| warning.location().is_some() && warning.to_string().contains(says));
        assert!(said, "{text}: {:?}", grammar.warnings());
    }
}

#[test]
fn errors_have_a_place_and_a_cause() {
    let jflap =
        "<structure><type>grammar</type>\n<production><left>aB</left><right/></production></structure>";
    let cases = [
        (Format::Bison, "%%\ns: 'a' { f(;", ":2:8", "never closed"),
        (Format::Bison, "%token s\n%%\ns: 'a';", ":3:1", "declared as a token"),
        (Format::Abnf, "a = %x5A-41", ":1:5", "no character"),
        (Format::Abnf, "a = \"x\"\nsome prose", ":2:1", "begins no rule"),
        (Format::Ebnf, "a ::= ('x'", ":1:7", "never closed"),
        (Format::Antlr, "grammar G;\ns: 'a'\nt: 'b';", ":2:4", "needs a `;`"),
        (Format::Antlr, "grammar G; s: A;\nA: B;", ":2:4", "no token or fragment"),
        (Format::Antlr, "lexer grammar L; A: 'a';", ":1:15", "lexer rules only"),
        (Format::Lark, "start: A\nA: \"a\" A", ":2:8", "recursive"),
        (Format::Lark, "start: t{\"a\", \"b\"}\nt{x}: x", ":1:8", "takes 1 argument"),
        (Format::Jflap, jflap, ":2:13", "not context-free"),
        (Format::Json, r#"{"version": 2, "grammar": 0}"#, ":1:1", "version 2"),
        (Format::Json, "{\"start\": \"S\",\n\"rules\": [{\"lhs\": \"S\"}]}", ":2:", "`rhs`"),
    ];
    for (format, text, place, says) in cases {
        let error = read(format, text).unwrap_err().to_string();
        assert!(error.contains(place) && error.contains(says), "{text}\n{error}");
    }
}

#[test]
fn depth_and_growth_end_at_a_limit() {
    let doubling: String = (0..60).map(|n| format!("A{n}: A{0} A{0};", n + 1)).collect();
    let cases = [
        (Format::Abnf, format!("a = {}\"x\"{}", "[".repeat(50_000), "]".repeat(50_000))),
        (Format::Abnf, "a = 99999999999\"x\"".to_owned()),
        (Format::Ebnf, format!("a ::= {}'x'{}", "(".repeat(50_000), ")*".repeat(50_000))),
        (Format::Antlr, format!("grammar G; s: A0; {doubling} A60: 'a';")),
        (Format::Lark, "start: t{\"a\"}\nt{x}: t{p{x, x}}\np{x, y}: x y".to_owned()),
    ];
    for (format, text) in cases {
        assert_eq!(read(format, &text).unwrap_err().kind(), ErrorKind::Limit, "{format:?}");
    }
    assert_eq!(read(Format::Jflap, &"<a>".repeat(50_000)).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn the_format_is_told_from_the_content() {
    let cases = [
        ("%token A\n%%\ns: A { $$->x = 1; };", "Bison"),
        ("/* G */ grammar G;\ns: 'a'; W: ' ' -> skip;", "ANTLR"),
        ("start: WORD\n%import common.WORD", "Lark"),
        ("start: \"a\" W\nW: /b+/", "Lark"),
        ("\n    pair: WORD WORD\n    %import common.WORD\n", "Lark"),
        ("\n    pair: W W\n    W: /b+/\n", "Lark"),
        ("a = 1*DIGIT", "ABNF"),
        ("a = %x41", "ABNF"),
        ("a = \"x\"\n  / \"y\"\n", "ABNF"),
        ("root ::= start\nstart ::= \"a\"", "style"),
        ("a ::= [a-z]+", "W3C EBNF"),
        ("a = 'x', b;\nb = 'y';", "ISO EBNF"),
        (r#"{"start": "S", "rules": []}"#, "JSON"),
        (
            "<structure><type>grammar</type><production><left>S</left><right/></production></structure>",
            "JFLAP",
        ),
        ("List : List , item | item ;", "style"),
        ("<a> ::= \"x\" <a> | \"y\"", "style"),
        ("s = s ',' NUM | NUM ;\nNUM = /[0-9]+/", "style"),
        ("s ::= 'a' [s]\nN = /[a-z]/", "style"),
        ("%left '+'\ne: e '+' e | 'n';", "style"),
        ("E = E * E | E / E | a", "style"),
    ];
    for (text, reading) in cases {
        let grammar: Grammar = text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert!(grammar.read_as().contains(reading), "{text}: {}", grammar.read_as());
    }
    for text in [
        "module.exports = grammar({ name: 'x', rules: { a: $ => 'a' } })",
        "Sum <- N ('+' N)*",
        "a = { \"x\" ~ b }",
    ] {
        assert!(text.parse::<Grammar>().unwrap_err().to_string().contains("scope"), "{text}");
    }
}

#[test]
fn antlr_knows_the_unicode_blocks() {
    let text = r"grammar G; s: A B; A: [\p{InGreek_and_Coptic}\p{InHiragana}]; B: [\P{InBasic_Latin}];";
    check(Format::Antlr, &[(text, &["λé", "あж"], &["éé", "λa"])]);
}

#[test]
fn an_edit_to_the_rules_of_an_operator_in_json_is_not_lost_silently() {
    let json = read(Format::Text, "s -> 'a'? 'b'").unwrap().write(Format::Json).unwrap().to_string();
    assert!(read(Format::Json, &json).unwrap().warnings().is_empty());
    let edited = read(Format::Json, &json.replace(r#""rhs":[]"#, r#""rhs":[{"t":"c"}]"#)).unwrap();
    assert!(edited.warnings()[0].message().contains("are ignored"));
}

#[test]
fn a_missing_file_has_its_cause() {
    let error = Grammar::load("no such file.cfg").unwrap_err();
    let cause = std::error::Error::source(&error).and_then(|source| source.downcast_ref::<std::io::Error>());
    assert_eq!((error.kind(), cause.unwrap().kind()), (ErrorKind::Io, std::io::ErrorKind::NotFound));
}

#[test]
fn lark_settles_a_tie_by_the_length_of_its_own_regex() {
    let text = "start: SIGNED_INT | WORD \"()\"\nWORD: /[a-z0-9_\\xc0-\\xff]+/i\n%import common.SIGNED_INT";
    check(Format::Lark, &[(text, &["1", "a1()"], &["1()"])]);
}

#[test]
fn a_warning_is_not_repeated_without_end() {
    let text = format!("grammar G; s: {} 'a' B;", "{p}? ".repeat(100));
    let grammar = read(Format::Antlr, &text).unwrap();
    let [.., last_predicate, other] = grammar.warnings() else { panic!() };
    assert_eq!(grammar.warnings().len(), 4);
    assert!(last_predicate.to_string().contains("97 more places") && other.message().contains("`B`"));
}

#[test]
fn a_code_page_other_than_the_western_one_is_named() {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("legacy.cfg");
    let cases: [(&[u8], usize); 3] = [
        (b"s -> '\xEF\xEE\xEA\xE0'", 1), // Russian in Windows-1251
        (b"s -> 'cr\xE9\xE9e'", 0),      // French in Windows-1252
        ("s -> 'àáâã'".as_bytes(), 0),   // UTF-8
    ];
    for (bytes, warnings) in cases {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(Grammar::load(&path).unwrap().warnings().len(), warnings, "{bytes:?}");
    }
}

#[test]
fn a_token_and_a_variable_cannot_share_a_name() {
    let json = r#"{"start": "x", "rules": [{"lhs": "x", "rhs": [{"t": "x", "kind": "token"}]}]}"#;
    assert!(read(Format::Json, json).unwrap_err().message().contains("cannot be a variable"));
    let nameless = "%token /a/ = /a/\ns -> /a/ <\\u{2f}a\\u{2f}>\n<\\u{2f}a\\u{2f}> -> 'b'";
    check(Format::Text, &[(nameless, &["ab"], &["aa"])]);
}

#[test]
fn no_name_may_be_empty() {
    let labelled = r#"{"start": "s", "rules": [{"lhs": "s", "rhs": [], "label": ""}]}"#;
    let ranked = r#"{"start": "s", "rules": [{"lhs": "s", "rhs": [], "prec": {"t": ""}}]}"#;
    for json in [labelled, ranked] {
        assert!(read(Format::Json, json).unwrap_err().message().ends_with("cannot be empty"), "{json}");
    }
    assert_eq!(read(Format::Ebnf, "s ::= 'a'\n< > ::= 'b'").unwrap_err().message(), "a name cannot be empty");
}

#[test]
fn every_reader_stops_when_the_time_is_up() {
    // Each copy of the rule has its own number in place of the `@`.
    let rules = |rule: &str| -> String { (0..5000).map(|n| rule.replace('@', &n.to_string())).collect() };
    let productions = rules("<production><left>S</left><right>@</right></production>");
    let json_rules = rules(r#",{"lhs": "r@", "rhs": []}"#);
    let cases = [
        (Format::Bison, rules("r@: 'a';\n")),
        (Format::Abnf, rules("r@ = \"a\"\n")),
        (Format::Ebnf, rules("r@ ::= 'a'\n")),
        (Format::Antlr, rules("r@: 'a';\n")),
        (Format::Lark, rules("r@: \"a\"\n")),
        (Format::Text, rules("r@ -> 'a'\n")),
        (Format::Jflap, format!("<structure><type>grammar</type>{productions}</structure>")),
        (Format::Json, format!(r#"{{"start": "s", "rules": [{{"lhs": "s", "rhs": []}}{json_rules}]}}"#)),
    ];
    for (format, text) in cases {
        assert!(read(format, &text).is_ok(), "{format:?}");
        let no_time = ReadOptions::new().format(format).budget(Budget::new().timeout(Duration::ZERO));
        assert_eq!(no_time.read(&text).unwrap_err().limit(), Some(Limit::Time), "{format:?}");
    }
}

#[test]
fn a_long_run_of_optional_symbols_is_refused_at_its_rule() {
    let text = format!("s = t\nt = {}", "[\"a\"] ".repeat(6000));
    let error = read(Format::Abnf, &text).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Size));
    assert_eq!(error.message(), "this rule has too many optional symbols in a row");
    assert_eq!(error.diagnostics()[0].location().unwrap().line(), 2);
}

#[test]
fn growth_in_the_square_of_the_file_ends_at_the_limit_on_size() {
    let nested_ranges: String = (0x100..0x4000).map(|high| format!(" / %x20-{high:X}")).collect();
    let nested_exceptions = format!("{}'a'{}", "(".repeat(20_000), " - 'b')".repeat(20_000));
    let cases = [
        (Format::Abnf, format!("s = %x20{nested_ranges}")),
        (Format::Ebnf, format!("s = {nested_exceptions};")),
    ];
    for (format, text) in cases {
        assert_eq!(read(format, &text).unwrap_err().limit(), Some(Limit::Size), "{format:?}");
    }
}

#[test]
fn bounded_repeats_of_one_operand_keep_their_own_bounds() {
    check(
        Format::Abnf,
        &[
            ("s = *2\"a\" \",\" *4\"a\"", &[",", "aa,aaaa"], &["aaa,", ",aaaaa"]),
            ("s = *4\"a\" \",\" 2*3\"a\"", &[",aa", "aaaa,aaa"], &[",a", ",aaaa", "aaaaa,aa"]),
        ],
    );
}

#[test]
fn a_language_that_is_empty_for_lack_of_a_definition_is_called_so() {
    let cases = [
        (Format::Text, "<sum> ::= <sum> '+' <number> | <number>", true),
        (Format::Ebnf, "pair = 'a', space, 'b'; space = ? white space ?;", true),
        (Format::Abnf, "pair = \"a\" <any text>\n", true),
        (Format::Text, "<sum> ::= <sum> '+' <number> | '0'", false),
        (Format::Text, "<sum> ::= <sum> '+' <number>", false), // no rule for `number` would help
        (Format::Text, "%start sum", false),
    ];
    for (format, text, expected) in cases {
        let grammar = read(format, text).unwrap();
        let says_so =
            grammar.warnings().iter().any(|warning| warning.message().contains("language is empty"));
        assert_eq!(says_so, expected, "{text}");
    }
}

#[test]
fn alternatives_count_against_the_limit_on_memory() {
    // The files are short enough for the limit, and all that they make is too small for the limit on size.
    let cases = [
        (Format::Antlr, "grammar G; s: 'a'", "|", ";"),
        (Format::Bison, "%%\ns: 'a'", "|", ";"),
        (Format::Lark, "start: \"a\"", "|", ""),
        (Format::Gbnf, "root ::= \"a\"", "|", ""),
        (Format::Abnf, "s = s", "/s", "\n"),
        (Format::Ebnf, "s ::= s", "|s", ""),
        (Format::Text, "s -> 'a'", "|s", ""),
    ];
    for (format, before, alternative, after) in cases {
        let text = format!("{before}{}{after}", alternative.repeat(10_000));
        let options = ReadOptions::new().format(format).budget(Budget::new().max_memory(2 << 20));
        assert_eq!(options.read(&text).unwrap_err().limit(), Some(Limit::Memory), "{format:?}");
    }
}
