//! Going on after errors, display names, and what may come after a prefix.

use gramlab::{Backend, Drawing, ErrorKind, Format, Lexing, ParserOptions, Recovered};

use crate::{grammar, parser};

const BLOCKS: &str = r#"NAME = /[a-z]+/
STRING = /"[^"\n]*"/
%skip /\s+/
%skip /\/\*([^*]|\*+[^*\/])*\*+\//
program -> statement*
statement -> sum ';' | 'while' '(' sum ')' '{' statement* '}' | NAME '=' sum ';'
sum -> sum '+' term | sum '/' term | term
term -> NAME | STRING | '*' term | NAME '(' (sum (',' sum)*)? ')' | '(' sum ')'"#;

fn recover(text: &str, input: &str) -> Recovered {
    parser(text, Backend::Auto).recover(input).unwrap()
}

fn mends(recovered: &Recovered) -> String {
    recovered.errors().iter().map(|error| error.mend().to_string()).collect::<Vec<_>>().join("; ")
}

#[test]
fn each_mistake_gets_the_mend_that_a_person_would_make() {
    let cases = [
        ("a = b; f(c);", ""),
        ("a = b c = d;", "insert `;` at 1:6"),
        ("f(a, b; g(c);", "insert `)` at 1:7"),
        ("f(a b, c);", "insert `,` at 1:4"),
        ("f(a, b,);", "delete `,` at 1:7"),
        ("a = ((((b; c;", "insert `) ) ) )` at 1:10"),
        ("whle (a + b) { c; }", "replace `whle` with `while` at 1:1"),
        ("while (a) b; c; }", "insert `{` at 1:10"),
        ("a = b § + c;", "delete `§` at 1:7"),
        ("a; ) ) , = ) , b = c;", "delete `) ) , = ) ,` at 1:4"),
        ("while (a) { f(b +", "insert `NAME ) ; }` at 1:18"),
        ("f(\"open);\ng(a);", "insert `\"` at 1:8"),
        ("a; /* open\nb = c;", "insert `*/` at 1:11"),
        ("a; /* open\nand more prose", "insert `*/` at 2:15"),
        ("a;\n= b;", "delete `=` at 2:1"),
        ("a = b\nc = d + e + f;\ng(h i);\n", "insert `;` at 1:6; insert `,` at 3:4"),
    ];
    for (input, expected) in cases {
        assert_eq!(mends(&recover(BLOCKS, input)), expected, "{input}");
    }
}

#[test]
fn a_mend_does_not_swallow_the_errors_that_follow_closely() {
    let cases = [
        (
            "while (a {\n\"b + c;\n}\nd = ;\ne = f;",
            "insert `)` at 1:9; insert `\"` at 2:7; insert `NAME` at 4:5",
        ),
        ("f(a b\n= = c); d;", "insert `,` at 1:4; replace `= =` with `,` at 2:1"),
        ("f(a b, § c); d;", "insert `,` at 1:4; delete `§` at 1:8"),
        ("a = ((((((b;\nc;\nd;", "insert `) ) ) ) ) )` at 1:12"),
    ];
    for (input, expected) in cases {
        assert_eq!(mends(&recover(BLOCKS, input)), expected, "{input}");
    }
}

#[test]
fn blocks_that_are_left_open_cause_no_errors_in_later_functions() {
    let functions = "NAME = /[a-z]+/\nfile -> ('int' NAME '(' 'int' NAME ')' block)*\n\
        block -> '{' ('int' NAME ';' | block)* '}'";
    let input = format!("int f(int a) {{ {{ {{ int b;\n{}", "int g(int c) { int d; }\n".repeat(5));
    assert_eq!(mends(&recover(functions, &input)), "insert `} } }` at 1:26");
}

#[test]
fn messages_and_mends_show_what_a_user_would_type() {
    let antlr = "grammar G; s: BEGIN NAME SEMI NL; BEGIN: 'begin'; SEMI: ';'; NL: '\\n'; NAME: [a-z]+; WS: ' ' -> skip;";
    let cases = [
        (Lexing::Grammar, "begin a\n", ["expected `;`", "insert `;`"]),
        (Lexing::Grammar, "begin a;", ["expected `NL`", "insert `NL`"]),
        (Lexing::Grammar, "begim a;\n", ["did you mean `begin`?", "with `begin`"]),
        (Lexing::Names, "BEGIN NAME NL", ["expected `SEMI`", "insert `SEMI`"]),
    ];
    for (lexing, input, parts) in cases {
        let parser = ParserOptions::new().lexing(lexing).build(&grammar(antlr)).unwrap();
        let message = parser.recover(input).unwrap().errors()[0].to_string();
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
}

#[test]
fn every_kind_of_grammar_and_lexer_recovers() {
    let modes = "%skip / /\n%token '<' = '<' %push tag\nNAME = /[a-z]+/ %in tag\n%skip / / %in tag\n\
        %token '>' = '>' %in tag %pop\nTEXT = /[0-9]+/\ns -> ('<' NAME '>' | TEXT)*";
    let contextual = "%lexer contextual\n%skip / /\nNAME = /[a-z]+/\ns -> ('let' NAME ';')*";
    let dynamic =
        "%lexer dynamic\nFLOAT = /[0-9]+\\.[0-9]*/\nINT = /[0-9]+/\ns -> ((FLOAT | INT '..' INT) ';')*";
    let cases = [
        ("E -> E+E | (E) | a", "a+(a+a+a", "insert `)` at 1:9"),
        ("S -> SS | a | ε", "aabaaa", "delete `b` at 1:3"),
        ("s -> '[' ('null' | 'true') ']'", "[tru]", "replace `tru` with `true` at 1:2"),
        ("S -> aSb | ab", "", "insert `a b` at 1:1"),
        ("%lexer chars\ns -> ('true' | 'false') (',' s)?", "true,fase,true", "insert `l` at 1:8"),
        ("%lexer chars\ns -> '[' '\"' /[^\"]/* '\"' ']'", "[\"open]", "insert `\"` at 1:7"),
        (modes, "<a 12 <b> 3", "insert `>` at 1:3"),
        (contextual, "let let let a; let let;", "insert `;` at 1:8"),
        (dynamic, "1..2;3.;;4..5;6..7;", "delete `;` at 1:9"),
        ("s -> '(' 'a'* ')' %eof", "(aa", "insert `)` at 1:4"),
        ("%token error\ns -> error | '(' 'a' 'a' ')'", "", "insert `( a a )` at 1:1"),
    ];
    for (text, input, expected) in cases {
        for backend in [Backend::Auto, Backend::Cyk, Backend::Earley] {
            assert_eq!(mends(&parser(text, backend).recover(input).unwrap()), expected, "{text}");
        }
    }
    for (lexing, input, expected) in
        [(Lexing::Names, "if x x", "insert `then` at 1:6"), (Lexing::Chars, "ifxthnx", "insert `e` at 1:6")]
    {
        let parser = ParserOptions::new().lexing(lexing).build(&grammar("s -> 'if' 'x' 'then' 'x'")).unwrap();
        assert_eq!(mends(&parser.recover(input).unwrap()), expected);
    }
    assert_eq!(parser("S -> aS", Backend::Auto).recover("a").unwrap_err().kind(), ErrorKind::Rejected);
}

#[test]
fn an_inserted_leaf_is_marked_in_every_form_of_the_tree() {
    let recovered = recover("S -> (S) | a", "(a").in_file("open.txt");
    let tree = recovered.tree();
    assert!(tree.to_json_with_spans().ends_with(r#"{"t":")","span":[2,2],"inserted":true}]}"#));
    assert_eq!(tree.to_sexp(), r#"(S "(" (S "a") (%inserted ")"))"#);
    let drawing = Drawing::new(std::slice::from_ref(tree));
    for picture in [tree.to_string(), drawing.to_svg(), drawing.to_dot(), drawing.to_latex()] {
        assert!(picture.contains("inserted"), "{picture}");
    }
    let error = &recovered.errors()[0];
    assert!(error.to_string().contains("open.txt:1:3") && error.mend().location().file() == "open.txt");
}

#[test]
fn each_of_thousands_of_errors_on_one_line_is_found() {
    const ERRORS: usize = 3000;
    let line = "é(a, b) + c; d = e + f + g(h); i = j ";
    let recovered = recover(&BLOCKS.replace("[a-z]", "[a-zé]"), &line.repeat(ERRORS));
    assert_eq!(recovered.errors().len(), ERRORS);
    for (index, error) in recovered.errors().iter().enumerate() {
        assert_eq!(error.mend().location().column(), (index + 1) * line.chars().count());
    }
}

#[test]
fn the_rest_is_kept_after_the_outermost_bracket_is_closed_too_early() {
    let input = format!("[a, a] = = = {}]", ", a".repeat(100));
    let recovered = recover("list -> '[' 'a' (',' 'a')* ']'", &input);
    assert_eq!(mends(&recovered), "delete `] = = =` at 1:6");
}

#[test]
fn an_input_with_too_many_errors_still_gets_a_tree() {
    let input = "[a a, a, a, ".repeat(60_000);
    let recovered = recover("list -> '[' item (',' item)* ']'\nitem -> 'a' | list", &input);
    let last = recovered.errors().last().unwrap().mend();
    assert!(recovered.errors().len() > 5000 && last.to_string().contains("too many errors"));
    assert_eq!(last.location().span().end, input.trim_end().len());
}

const NAMED: &str = r#"NUMBER = /[0-9]+/
%left '+' '-'
%left '*'
%display expr "an expression"
%display statement "a statement"
%display '+' '-' '*' "an operator"
%display NUMBER "a number"
block -> '{' statement* '}'
statement -> expr ';' | 'wait' NUMBER ';' | 'return' expr? ';'
expr -> expr '+' expr | expr '-' expr | expr '*' expr | '(' expr ')' | NUMBER"#;

#[test]
fn display_names_stand_in_messages_and_survive_text_and_json() {
    let own = grammar(NAMED);
    let cases = [
        ("{", "expected `}` or a statement"),
        ("{ 1 +", "expected an expression"),
        ("{ return", "expected `;` or an expression"),
        ("{ (1", "expected `)` or an operator"),
        ("{ wait", "expected a number"),
    ];
    for format in [Format::Text, Format::Json, Format::Latex] {
        let written = own.write(format).unwrap();
        assert!(written.warnings().is_empty());
        let parser = parser(&written.to_string(), Backend::Auto);
        for (input, expected) in cases {
            assert_eq!(parser.recognize(input).unwrap_err().diagnostics()[0].hints().next(), Some(expected));
        }
        assert!(parser.recognize("{ 1 +").unwrap_err().rejection().unwrap().expected().eq(["NUMBER", "("]));
    }
    assert_eq!(mends(&recover(NAMED, "{ 1; wait; }")), "insert a number at 1:10");
    let warnings = own.write(Format::Bison).unwrap().warnings().to_vec();
    assert!(warnings.iter().any(|warning| warning.message().contains("display names")));
}

#[test]
fn a_faulty_display_name_is_reported() {
    let cases = [
        ("%display s", "takes one or more symbols"),
        ("%display 'a name'", "takes one or more symbols"),
        ("%display s ' '", "cannot be empty"),
        ("%display s 'one'\n%display s 'two'", "has a display name already"),
    ];
    for (declaration, expected) in cases {
        let error = format!("{declaration}\ns -> 'a'").parse::<gramlab::Grammar>().unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }
    let misspelled = grammar("%display exrp 'an expression'\nexpr -> 'a'");
    assert!(misspelled.warnings()[0].to_string().contains("did you mean `expr`?"));
    // Inside a rule, the word is no directive.
    assert!(grammar("stmt -> print %display").terminals().eq(["print", "%", "display"]));
}

#[test]
fn a_prefix_tells_what_may_follow_it() {
    let dynamic =
        "%lexer dynamic\nFLOAT = /[0-9]+\\./\nINT = /[0-9]+/\ns -> (FLOAT 'f' | INT '.' 'i') 'x'? %eof";
    let cases = [
        (NAMED, "", "{", false),
        (NAMED, "{ return ", "; NUMBER (", false),
        (NAMED, "{ }", "", true),
        ("s -> 'a'+ %eof", "a a", "a", true),
        ("%lexer chars\ns -> 'true' | 'try' | 'tr'", "tr", "u y", true),
        (dynamic, "1.", "f i", false),
        (dynamic, "1.f", "x", true),
    ];
    for (text, prefix, expected, is_sentence) in cases {
        let next = parser(text, Backend::Auto).continuation(prefix).unwrap();
        let names: Vec<&str> = next.terminals().iter().map(|terminal| terminal.name()).collect();
        assert_eq!((names.join(" ").as_str(), next.is_sentence()), (expected, is_sentence), "{prefix}");
    }

    let parser = parser(NAMED, Backend::Auto);
    let next = parser.continuation("{ 1 *").unwrap();
    assert_eq!(next.to_string(), "expected an expression");
    let [number, bracket] = next.terminals() else { panic!("{next:?}") };
    assert_eq!((bracket.text(), number.text(), number.display_name()), (Some("("), None, Some("a number")));
    assert_eq!(parser.continuation("{ ) ").unwrap_err().kind(), ErrorKind::Rejected);
}
