use gramlab::{Backend, Lexing, ParserOptions};

use crate::{grammar, parser};

#[test]
fn input_is_lexed_as_the_tokens_say() {
    let cases = [
        ("s -> 'if' NAME\nNAME = /[a-z]+/", "if iffy", "if|iffy"),
        ("s -> A B\nA = /[a-c]+/\nB = /[a-z]+/", "abc abcd", "abc|abcd"),
        ("s -> X+\nX = /a|ab/", "aba", "ab|a"),
        ("s -> C+\nC = /<.*?>/", "<a><b>", "<a>|<b>"),
        ("s -> N '..' N\nN = /[0-9]+(\\.(?!\\.))?/", "1..2.", "1|..|2."),
        ("s -> 'a' '\\n' 'b'", "a \n b", "a|\n|b"),
        ("s -> 'café' 'x'", "cafe\u{301} x", "cafe\u{301}|x"),
        ("s -> 'x'+\n%skip /#[^\\n]*\\n/", "x# no\nx", "x|x"),
        (
            "%lexer contextual\ns -> KEY '=' VALUE\nKEY = /[a-z]+/\nVALUE = /[a-z=]+/ %priority -1",
            "a=b=c",
            "a|=|b=c",
        ),
        (
            "%lexer exact\ns -> Q T E\nQ = /</ %push in\nT = /[^>]+/ %in in\nE = />/ %in in %pop",
            "< a<>",
            "<| a<|>",
        ),
        ("s -> line+\nline -> 'x' (';' | %eof)", "x; x", "x|;|x|"),
    ];
    for (text, input, expected) in cases {
        for backend in [Backend::Both, Backend::Cyk, Backend::Auto] {
            let tree = parser(text, backend).parse(input).unwrap().unique().unwrap();
            let leaves: Vec<_> =
                tree.root().descendants().filter(|node| node.is_terminal()).map(|node| node.text()).collect();
            assert_eq!(leaves.join("|"), expected, "{text:?}");
        }
    }
}

#[test]
fn an_unknown_word_is_reported_whole() {
    let words = parser("S -> 'go' 'to' 'day'", Backend::Auto);
    assert_eq!(words.count("gotoday").unwrap(), 1);
    assert_eq!(words.recognize("go today").unwrap_err().rejection().unwrap().location().text(), "today");
}

#[test]
fn the_lexer_can_be_left_out() {
    let build = |lexing, text| ParserOptions::new().lexing(lexing).build(&grammar(text));
    let forest = build(Lexing::Chars, "s -> 'ab' 'c' | 'a' 'bc'").unwrap().parse("abc").unwrap();
    let firsts = forest.trees().map(|tree| tree.unwrap().root().children().next().unwrap().text().to_owned());
    assert_eq!(firsts.collect::<Vec<_>>(), ["ab", "a"]);
    assert_eq!(build(Lexing::Names, "s -> N '+' N\nN = /[0-9]+/").unwrap().count("N + N").unwrap(), 1);
    assert!(
        build(Lexing::Chars, "s -> N\nN = /[0-9]+/").unwrap_err().to_string().contains("needs the lexer")
    );
}

#[test]
fn faulty_tokens_are_named() {
    let error = |text: &str| text.parse::<gramlab::Grammar>().unwrap_err().to_string();
    assert!(error("s -> A\nA = /a*/").contains("matches the empty string"));
    assert!(error("s -> A\nA = /((a{1000}){1000}){1000}/").contains("too much memory"));
    assert!(error("s -> A\nA = /(a/").contains("grammar:2:5"));
    let shadowed = grammar("s -> A | B\nA = /[a-z]+/\nB = /[a-c]/");
    assert!(shadowed.warnings()[0].message().contains("`B` can never win"));
    let slow = parser("s -> A\nA = /(?=a)(a|aa|\\1)+b/", Backend::Auto).count(&"a".repeat(100));
    assert!(slow.unwrap_err().to_string().contains("too much time"));
}

#[test]
fn a_rejection_names_what_one_cannot_see() {
    let cases = [
        ("E -> E*E | a", "a∗a", "U+2217, which only looks like `*`"),
        ("s -> 'да'", "ïîêà", "code page"),
        ("s -> 'a' | N 'b'\nN = /[0-9]/", "a 1", "read as the token `N`"),
        ("%token ID\ns -> ID", "x", "by its name, such as `ID`"),
        ("a -> 'x'\nsmall -> a\nlarge -> a b\nb -> 'y'", "xy", r#"start("large")"#),
        ("S -> aS | ε", "ε", "give an empty input"),
        ("s -> 'a'+\n%skip /[ \\n]/", "a\u{A0}a", "no-break space"),
        ("s -> 'a'+\n%skip /[ \\n]/", "a\r\na", "carriage return"),
        ("S -> aS | a", "a\u{200B}a", "invisible character U+200B"),
        ("S -> aS | a", "\u{7F}ELF\0\0", "binary"),
        ("%token N = 'n'\ns -> 'N' N", "n", "expected `'N'`"),
    ];
    for (text, input, cause) in cases {
        let error = parser(text, Backend::Auto).recognize(input).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn terminals_belong_to_their_parser() {
    let [own, other] = [(); 2].map(|()| parser("%token N\ns -> 'N' N", Backend::Auto));
    let tokens = [(own.terminal("'N'").unwrap(), 0..1), (own.terminal("N").unwrap(), 1..2)];
    assert_eq!(*own.clone().parse_tokens("ab", tokens.clone()).unwrap().count(), 1);
    assert!(other.parse_tokens("ab", tokens).unwrap_err().message().contains("another parser"));
}

#[test]
fn a_literal_matches_its_accents_apart_but_no_other_character() {
    let cases = [
        ("'\\u{C5}'", "A\u{30A}", 1),
        ("'\\u{212A}'", "K", 0),
        ("'K'", "\u{212A}", 0),
        ("'\\u{212B}'", "A\u{30A}", 0),
    ];
    for (literal, input, expected) in cases {
        assert_eq!(
            parser(&format!("s -> {literal}"), Backend::Auto).count(input).unwrap(),
            expected,
            "{literal}"
        );
    }
}

#[test]
fn a_token_without_its_equals_sign_gets_a_warning() {
    let forgetful = grammar("%token TAG /<[a-z]+>/\ns -> TAG");
    assert!(forgetful.warnings()[0].message().contains("`TAG` gets no pattern"));
}
