//! What a rejection says: the order of the expected terminals, and strings and comments that are not closed.

use gramlab::{Error, Format, Grammar, Parser};

use crate::grammar;

fn rejected(grammar: &Grammar, input: &str) -> Error {
    Parser::new(grammar).unwrap().recognize(input).unwrap_err()
}

#[test]
fn only_a_bison_grammar_asks_for_its_flex_file() {
    for (text, asks) in [("%token NUM\n%%\ns: NUM ';' ;", true), ("%token NUM\ns -> NUM ';'", false)] {
        let message = rejected(&grammar(text), "12;").to_string();
        assert!(message.contains("by its name"), "{message}");
        assert_eq!(message.contains("ReadOptions::scanner"), asks, "{message}");
    }
}

#[test]
fn closers_and_separators_come_first_in_every_format() {
    let cases = [
        ("e -> e '+' e | e '*' e | e '[' e (',' e)* ']' | 'a'", "a[a", "] , + * ["),
        ("s -> 'if' e 'then' e 'fi'\ne -> e '+' e | 'a' | s", "if a then a", "fi +"),
        ("e -> e '+' e | 'a' | 'if' e 'then' e", "if a", "then +"),
        ("%token CLOSE = ')'\ne -> e '+' e | '(' e CLOSE | 'a'", "(a", "CLOSE +"),
        ("%token PLUS LEFT RIGHT\ne -> e PLUS e | LEFT e RIGHT | 'a'", "LEFT a", "RIGHT PLUS"),
        ("s -> 'z' | ('y' | 'x')+ | 'w' ('v' | 'z')?", "", "z y x w"),
        ("S -> aSb | ab", "a", "a b"),
    ];
    for (text, input, expected) in cases {
        let own = grammar(text);
        let through_json = grammar(&own.write(Format::Json).unwrap().to_string());
        for grammar in [own, through_json] {
            let error = rejected(&grammar, input);
            assert_eq!(
                error.rejection().unwrap().expected().collect::<Vec<_>>().join(" "),
                expected,
                "{text}"
            );
        }
    }
}

const STRINGS: &str = r#"STRING = /"([^"\\\n]|\\["n])*"/
s -> '[' STRING* ']'"#;

const COMMENTS: &str = r"%skip /\s+/
%skip /\/\*([^*]|\*+[^*\/])*\*+\//
NAME = /[a-z]+/
e -> e '/' e | '*' e | NAME";

const ANTLR: &str = r#"grammar G;
s : (NAME | STRING | LONG | CHAR | '/' | '*')* ';' EOF;
NAME : [a-z]+;
LONG : '"""' .*? '"""';
STRING : '"' ~["\n]* '"';
CHAR : '\'' ~['] '\'';
COMMENT : '/*' (COMMENT | .)*? '*/' -> skip;
SPACE : [ \n] -> skip;
OTHER : .;"#;

const MODES: &str = r#"%skip / /
%token OPEN = '"' %push string
TEXT = /[^"\n\\]+/ %in string
%token CLOSE = '"' %in string %pop
%skip '(*' %switch comment
%skip '*)' %in comment %switch ''
%skip /(?s)./ %in comment
s -> (OPEN TEXT? CLOSE)* ';'"#;

const CHARACTERS: &str = r#"%lexer chars
s -> '[' (string | comment | ' ')* ']'
string -> '"' /[^"\n]/* '"'
comment -> '/*' rest
rest -> '*/' | /[^*]/ rest"#;

#[test]
fn an_unclosed_string_or_comment_is_shown_at_its_opening() {
    let lark = "start: ESCAPED_STRING+\n%import common.ESCAPED_STRING\n%import common.C_COMMENT\n\
        %ignore C_COMMENT\n%ignore \" \"";
    let cases = [
        (STRINGS, r#"["a" "open]"#, "string", 6),
        (STRINGS, "[\"open\n\"b\"]", "string", 2),
        (STRINGS, r#"["open\"#, "string", 2),
        (COMMENTS, "/* a", "comment", 1),
        (COMMENTS, "a /* b */ /* c\nd", "comment", 11),
        (ANTLR, "a \"b;", "string", 3),
        (ANTLR, "a 'b", "string", 3),
        (ANTLR, "a \"\"\"b\nc;", "string", 3),
        (ANTLR, "a /* b", "comment", 3),
        (MODES, "\"a\" \"b", "string", 5),
        (MODES, "\"a\" \"b\n;", "string", 5),
        (MODES, "\"a\" (* b;", "comment", 5),
        (CHARACTERS, r#"["a" "b]"#, "string", 6),
        (CHARACTERS, "[\"a\n]", "string", 2),
        (CHARACTERS, "[ /* a ]", "comment", 3),
        (lark, r#""a" "b"#, "string", 5),
        (lark, r#""a" /* b"#, "comment", 5),
        ("%skip /\\{[^}]*\\}/\ns -> 'a'+", "a{ b", "comment", 2),
        ("REGEX = /\\/[^\\/\\n]+\\//\ns -> 'a' REGEX", "a /b", "`REGEX`", 3),
    ];
    for (text, input, noun, column) in cases {
        let error = rejected(&grammar(text), input);
        assert_eq!(error.message(), format!("this {noun} is not closed"), "{input}");
        assert_eq!(error.diagnostics()[0].location().unwrap().column(), column, "{input}");
        assert_eq!(error.rejection().unwrap().unclosed().unwrap().column(), column, "{input}");
    }
}

#[test]
fn other_mistakes_are_not_called_unclosed() {
    let cases = [
        (STRINGS, r#"["bad \q escape"]"#),
        (STRINGS, r#""closed""#),
        (STRINGS, r#"["closed""#),
        (COMMENTS, "a / * b c"),
        (ANTLR, "\"/*\" ?"),
        (MODES, r#""a\b";"#),
        (MODES, "(* a *)"),
        (CHARACTERS, r#"["a""#),
        ("REGEX = /\\/[^\\/\\n]+\\//\ne -> e '/' 'a' | 'a' | REGEX", "a / / a"),
        ("FLOAT = /[0-9]+\\.[0-9]+/\ns -> FLOAT", "1."),
    ];
    for (text, input) in cases {
        let error = rejected(&grammar(text), input);
        assert!(error.rejection().unwrap().unclosed().is_none(), "{error}");
    }
}

#[test]
fn many_open_rules_before_a_missing_quote_are_no_string() {
    // Each `a` begins a rule that the quote would finish, and each is looked at for an opening quote.
    let quote_at_end = grammar("%lexer chars\ns -> 'a' s | 'a' s 'b' | '\"'");
    let error = rejected(&quote_at_end, &"a".repeat(50_000));
    assert_eq!(error.message(), "the input ends too early");
}
