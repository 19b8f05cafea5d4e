//! The comments of a tree's input.

use gramlab::{Backend, Comments};

use crate::parser;

const WORDS: &str = "W = /[a-z]+/\nS = /\"[^\"]*\"/\n%skip /\\s+|#.*|\\/\\*.*?\\*\\//\ns -> (W | S)*";

fn texts(comments: Comments<'_>) -> Vec<&str> {
    comments.map(|comment| comment.text()).collect()
}

#[test]
fn comments_are_found_under_every_lexer() {
    // In a quotation `#` begins no comment, but `!` does.
    let modes = "%lexer exact\n%token Q = '\"' %push q\n%token E = '\"' %in q %pop\nT = /[a-z#]+/ %in q\n\
                 %skip /![a-z#]*;/ %in q\n%skip /#[a-z!]*;| /\ns -> (Q T* E)*";
    let piecewise = "%lexer exact\n%skip / /\n%skip /</ %push c\n%skip /</ %in c %push c\n\
                     %skip />/ %in c %pop\n%skip /[^<>]/ %in c\ns -> 'a'*";
    let more = "%lexer exact\n%more /</ %push c\n%skip />/ %in c %pop\n%more /[^>]/ %in c\ns -> 'a'*";
    let contextual = "%lexer contextual\nTAG = /#[a-z]+/\n%skip / |#[a-z]+/\ns -> 'tag' TAG 'end'";
    let dynamic = "%lexer dynamic\nW = /[a-z]+/\n%skip / |#[0-9]+/\ns -> W W";
    let cases: [(&str, &str, &[&str]); 10] = [
        (WORDS, "# one \na /* é */ /*2*/ \"# no\" # last", &["# one", "/* é */", "/*2*/", "# last"]),
        (WORDS, " # alone\n", &["# alone"]),
        (WORDS, "", &[]),
        ("s -> 'a' 'b'", " a \n b ", &[]),
        ("%lexer chars\ns -> 'a' '#'", "a#", &[]),
        (modes, "#a!; \"a#b!c#;d\"#e;", &["#a!;", "!c#;", "#e;"]),
        (piecewise, "a <x <y> z> <w>a", &["<x <y> z>", "<w>"]),
        (more, "a<x y><>a", &["<x y>", "<>"]),
        (contextual, "#a tag #b #c end", &["#a", "#c"]),
        (dynamic, "a #1 b#2", &["#1", "#2"]),
    ];
    for (grammar, input, expected) in cases {
        for backend in [Backend::Auto, Backend::Earley] {
            let tree = parser(grammar, backend).first(input).unwrap();
            assert_eq!(texts(tree.comments()), expected, "{input}");
        }
    }
}

#[test]
fn a_node_has_the_comments_of_the_gaps_beside_it() {
    let tree = parser(WORDS, Backend::Auto).first("/*0*/ a /*1*/\n/*2*/ b c /*3*/").unwrap();
    let leaves: Vec<_> = tree.root().flat_children().collect();
    let before: Vec<_> = leaves.iter().map(|leaf| texts(leaf.comments_before()).concat()).collect();
    let after: Vec<_> = leaves.iter().map(|leaf| texts(leaf.comments_after()).concat()).collect();
    assert_eq!(before, ["/*0*/", "/*1*//*2*/", ""]);
    assert_eq!(after, ["/*1*//*2*/", "", "/*3*/"]);
    assert_eq!(texts(tree.root().comments_before()), ["/*0*/"]);
    assert_eq!(tree.comments().nth(2).unwrap().location().line(), 2);
}

#[test]
fn text_that_recovery_deletes_is_no_comment() {
    let grammar = "S = /\"[^\"]*\"/\n%skip /\\s+|#.*/\ns -> 'a' 'b' 'c' 'd' | S";
    let cases = ["a # one\n b \"# no\" c # two\n d", "a # one\n b § c # two\n d", "a # one\n c # two\n d"];
    for input in cases {
        let recovered = parser(grammar, Backend::Auto).recover(input).unwrap();
        assert_eq!(texts(recovered.tree().comments()), ["# one", "# two"], "{input}");
    }
}
