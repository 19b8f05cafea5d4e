use std::collections::{HashMap, HashSet};

use gramlab::{Backend, Budget, ErrorKind, Example, Limit};

use crate::{grammar, parser};

#[test]
fn sentences_come_once_each_and_the_shortest_first() {
    let cases = [
        ("S -> SS | (S) | ε", 4, ",(),(()),()()"),
        ("S -> AA\nA -> x | y | ε", usize::MAX, ",x,y,xx,xy,yx,yy"),
        ("s -> 'go' 'on'?", usize::MAX, "go,go on"),
        ("S -> Sx", usize::MAX, ""),
        // Nothing follows the end of the input, and an input is one sentence however often it ends.
        ("s -> line+\nline -> 'a' (';' | %eof)", 4, "a,a;,a; a,a; a;"),
        ("s -> 'a' %eof+", usize::MAX, "a"),
    ];
    for (text, max_length, expected) in cases {
        let sentences = grammar(text).sentences(&Budget::new().max_length(max_length)).unwrap();
        assert_eq!(
            sentences.map(|sentence| sentence.unwrap().to_string()).collect::<Vec<_>>().join(","),
            expected
        );
    }
}

#[test]
fn each_tree_is_equally_likely() {
    // `xxx` has two of the four trees of length 3.
    let random = grammar("S -> A | yxy | yyy\nA -> AA | x").random_sentences(3, 1, &Budget::new()).unwrap();
    assert!(random.is_uniform());
    let mut seen = HashMap::<String, i32>::new();
    random.take(4000).for_each(|sentence| *seen.entry(sentence.unwrap().to_string()).or_default() += 1);
    for (sentence, expected) in [("xxx", 2000), ("yxy", 1000), ("yyy", 1000)] {
        assert!((seen[sentence] - expected).abs() < 120, "{seen:?}");
    }
    assert!(!grammar("S -> SS | x | ε").random_sentences(3, 1, &Budget::new()).unwrap().is_uniform());
    assert_eq!(
        grammar("S -> xxS | ε").random_sentences(3, 1, &Budget::new()).unwrap_err().kind(),
        ErrorKind::NoSentence
    );
}

#[test]
fn generated_text_is_accepted() {
    let grammars = [
        "s -> ('let' NAME '=' (NUM | STR))+\nNAME = /[a-z]+/\nNUM = /-?[0-9]+(\\.[0-9]+)?/\nSTR = /\"[^\"]*?\"/",
        "%lexer chars\ns -> (/[^,]/ | %i'ab' ',')+",
        "s -> ('<' | '=' | '<=')+",
        "%lexer contextual\ns -> ('a' | 'a' ':' ID)+\nID = /[ab]/\n%skip / /",
        "%lexer exact\ns -> (S | 'x')+\n%more '<' %push tag\nS = /[a-z]*>/ %in tag %pop",
        "s -> ANY+\nID = /[a-z0-9A-Z]/\nANY = /[^ ]/",
        "%lexer dynamic\ns -> (A | B)+\nA = /a+/\nB = /a?b/\n%skip / /",
        "s -> (NAME | 'a' | 'foo' | 'x')+\nNAME = /[a-z]+/",
        "s -> (N | '.' | '-' | '--' | '/' | '*')+\nN = /[0-9]+(\\.[0-9]*)?/\n%skip / |\\/\\*.*/",
        "s -> W+\nW = /\\p{Greek}+/\n%skip /;/",
    ];
    for text in grammars {
        let parser = parser(text, Backend::Earley);
        let uniform = grammar(text).random_sentences(12, 3, &Budget::new()).unwrap().take(20);
        let varied = grammar(text).varied_sentences(3, &Budget::new()).unwrap().take(20);
        let cover = grammar(text).cover(3, &Budget::new()).unwrap();
        for sentence in uniform.chain(varied).chain(cover.sentences().iter().cloned().map(Ok)) {
            assert_eq!(
                parser.recognize(sentence.unwrap().text().unwrap()).map_err(|error| error.to_string()),
                Ok(())
            );
        }
    }
}

#[test]
fn random_sentences_end_after_an_error() {
    let cancel = gramlab::Cancel::new();
    let random = grammar("S -> aS | b").random_sentences(3, 0, &Budget::new().cancel_with(&cancel)).unwrap();
    cancel.cancel();
    assert_eq!(random.take(5).map(|sentence| sentence.is_err()).collect::<Vec<_>>(), [true]);
}

#[test]
fn a_sentence_that_cannot_be_written_has_no_text() {
    let sentences = grammar("%lexer exact\ns -> 'a' 'a' | 'aa'").sentences(&Budget::new()).unwrap();
    let texts: Vec<_> = sentences.map(|sentence| sentence.unwrap().text().map(str::to_owned)).collect();
    assert_eq!(texts, [Some("aa".to_owned()), None]);
}

/// The texts of the first so many varied sentences.
fn varied(text: &str, seed: u64, count: usize) -> Vec<String> {
    let sentences = grammar(text).varied_sentences(seed, &Budget::new()).unwrap();
    sentences.take(count).map(|sentence| sentence.unwrap().to_string()).collect()
}

const STATEMENTS: &str = r"
    NAME = /[a-zA-Z_][a-zA-Z_0-9]*/
    NUMBER = /[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?/
    %left '+' '-'
    %left '*'
    %right '!'
    program -> statement+
    statement -> name '=' e ';' | 'while' '(' e ')' '{' statement* '}' | 'return' e? ';'
    e -> e '+' e | e '-' e | e '*' e | '!' e | '(' e ')' | name '(' (e (',' e)*)? ')' | name | NUMBER
    name -> NAME | soft
    soft -> 'get' | 'set' | 'of' | 'from' | 'async' | 'static'
";

#[test]
fn text_is_spaced_as_a_person_would() {
    // Each text is the only sentence of a grammar that has its tokens as literals.
    let cases = [
        ("f ( a , b ) ;", "f(a, b);"),
        ("a . b [ 0 ] . c", "a.b[0].c"),
        ("x = - 1", "x = -1"),
        ("x - - 1 * ( - y )", "x - -1 * (-y)"),
        ("- - x", "- -x"),
        (r#"{ "a" : [ 1 , 2 ] , "b" : { } }"#, r#"{"a": [1, 2], "b": {}}"#),
        ("if ( ! x ) { return - y ; } else { i ++ ; }", "if (!x) { return -y; } else { i++; }"),
        ("while ( x ) ( y ) ;", "while (x) (y);"),
        ("a ? b : c", "a ? b : c"),
        ("a < b", "a < b"),
        ("< p x = 1 > a </ p >", "<p x=1> a </p>"),
        ("select * from t", "select * from t"),
        ("the dog barks . it runs .", "the dog barks. it runs."),
    ];
    for (tokens, expected) in cases {
        let literals: Vec<String> = tokens.split(' ').map(|token| format!("'{token}'")).collect();
        assert_eq!(varied(&format!("start -> {}", literals.join(" ")), 0, 1), [expected]);
    }
}

#[test]
fn the_lexer_has_the_last_word_on_spacing() {
    let cases = [
        ("s -> '[' '[' 'a' ']' ']'\nother -> '[['", "[ [a]]"),
        ("%lexer exact\ns -> 'x' '=' 'y'", "x=y"),
        ("%lexer exact\n%skip /\\n/\ns -> 'x' '=' 'y'", "x=y"),
        ("%lexer exact\n%skip /\\n/\ns -> 'x' '=' '='\nother -> '=='", "x=\n="),
        ("s -> K 'x'\nK = /[sS][eE][tT]/", "SET x"),
    ];
    for (text, expected) in cases {
        assert_eq!(varied(text, 0, 1), [expected], "{text}");
    }
}

#[test]
fn a_cover_uses_every_rule() {
    let grammars = [
        Example::ALL.iter().find(|example| example.name() == "json").unwrap().text(),
        STATEMENTS,
        "S -> aSb | A\nA -> cA | ε",
        "s -> 'a'{2,4} ('b' | 'c')? %eof",
        "s -> line+\nline -> 'a' (';' | %eof)",
        "%lexer chars\ns -> (/[a-c]/ | /[b-e]/ ',')*",
        // The shortest context of `t` runs `<` and `=` together.
        "%lexer exact\ns -> '<' t | '(' t ')' | '<='\nt -> '='",
    ];
    for (index, text) in grammars.into_iter().enumerate() {
        let grammar = grammar(text);
        let parser = parser(text, Backend::Earley);
        let cover = grammar.cover(0, &Budget::new()).unwrap();
        let mut used = HashSet::new();
        for sentence in cover.sentences() {
            assert!(sentence.terminals().len() < 40, "{sentence} is long");
            for tree in parser.parse(sentence.text().unwrap()).unwrap().first_trees(50).unwrap() {
                used.extend(tree.root().descendants().filter_map(|node| Some(node.rule()?.index())));
            }
        }
        let unused: Vec<usize> = (0..grammar.rules().len()).filter(|rule| !used.contains(rule)).collect();
        assert_eq!(unused, cover.unused_rules().map(|rule| rule.index()).collect::<Vec<_>>(), "{text}");
        // Only `s -> '<' t` has no text.
        assert_eq!(unused.len(), usize::from(index == grammars.len() - 1), "{text}");
        assert!(cover.sentences().len() <= grammar.rules().len().div_ceil(2), "{cover}");
    }
}

#[test]
fn a_cover_says_why_it_leaves_a_rule_out() {
    let cases = [
        ("S -> a | B\nB -> bB", "S -> B: unproductive, B -> bB: unproductive"),
        ("S -> a\nT -> b", "T -> b: unreachable"),
        ("s -> 'a' | %eof 'b'", "s -> %eof 'b': end-of-input"),
        (
            "s -> A | B t\nt -> 'c'\nA = /[ab]/\nB = /b/",
            "s -> B t: token-without-text, t -> 'c': token-without-text",
        ),
        ("%lexer exact\ns -> 'a' 'a' | 'aa'", "s -> 'a' 'a': no-text-found"),
        ("%lalr\n%left 'b'\n%left 'a'\ns -> t 'b' | 'a' 'b'\nt -> 'a'", "s -> 'a' 'b': precedence"),
    ];
    for (text, expected) in cases {
        let cover = grammar(text).cover(0, &Budget::new()).unwrap();
        let json = serde_json::to_value(&cover).unwrap();
        let mut reasons = Vec::new();
        for entry in json["unused"].as_array().unwrap() {
            reasons.push(format!(
                "{}: {}",
                entry["rule"].as_str().unwrap(),
                entry["reason"].as_str().unwrap()
            ));
        }
        assert_eq!(reasons.join(", "), expected);
        assert!(cover.warnings()[0].message().contains("not covered, because"));
    }
}

#[test]
fn a_grammar_without_text_has_no_test_data() {
    for text in ["S -> aS", "s -> B\nA = /[ab]/\nB = /b/\nt -> A"] {
        assert_eq!(grammar(text).cover(0, &Budget::new()).unwrap_err().kind(), ErrorKind::NoSentence);
        assert_eq!(
            grammar(text).varied_sentences(0, &Budget::new()).unwrap_err().kind(),
            ErrorKind::NoSentence
        );
    }
    let never_lexed = grammar("%lexer exact\ns -> 'a' 'a'\nt -> 'aa'");
    let mut sentences = never_lexed.varied_sentences(0, &Budget::new()).unwrap();
    assert_eq!(sentences.next().unwrap().unwrap_err().kind(), ErrorKind::NoSentence);
    assert!(sentences.next().is_none());
}

#[test]
fn varied_sentences_have_natural_shapes() {
    let texts = varied(STATEMENTS, 1, 300);
    assert_eq!(texts, varied(STATEMENTS, 1, 300));
    assert_ne!(texts, varied(STATEMENTS, 2, 300));

    let share = |holds: &dyn Fn(&str) -> bool| texts.iter().filter(|text| holds(text)).count() as f64 / 300.0;
    assert!(share(&|text| text.len() < 20) > 0.1);
    assert!(share(&|text| text.len() > 60) > 0.1);
    assert!(share(&|text| text.contains("!!!")) < 0.02);
    assert_eq!(share(&|text| text.is_ascii() && !text.contains(char::is_control)), 1.0);

    let parser = parser(STATEMENTS, Backend::Auto);
    let mut uses = HashMap::<String, usize>::new();
    for text in &texts {
        for rule in parser.first(text).unwrap().root().descendants().filter_map(|node| node.rule()) {
            *uses.entry(rule.to_string()).or_default() += 1;
        }
    }
    assert_eq!(uses.len(), grammar(STATEMENTS).rules().len());
    assert!(uses["name -> NAME"] > 3 * uses["name -> soft"], "{uses:?}");
}

#[test]
fn varied_sentences_grow_and_end_in_every_kind_of_recursion() {
    for text in
        ["S -> aSb | ε", "S -> (S) | ε", "S -> SSS | a", "S -> SS | S | a | ε", "S -> A | a\nA -> S | bA"]
    {
        let lengths: HashSet<usize> = varied(text, 0, 100).iter().map(String::len).collect();
        assert!(lengths.len() > 6 && lengths.iter().all(|&length| length < 100), "{text}: {lengths:?}");

        let short = grammar(text).varied_sentences(0, &Budget::new().max_length(5)).unwrap();
        assert!(short.take(100).all(|sentence| sentence.unwrap().terminals().len() <= 5), "{text}");
    }
}

#[test]
fn an_exponential_derivation_meets_the_limit_on_size() {
    for last in ["'a'", "ε"] {
        let mut text: String = (0..70).map(|level| format!("v{level} -> v{0} v{0}\n", level + 1)).collect();
        text += &format!("v70 -> {last}");
        let error = grammar(&text).cover(0, &Budget::new().max_size(10_000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}

#[test]
fn trees_stay_equally_likely_beyond_the_range_of_floating_point() {
    // Of the 3 · 2^1199 sentences of this length, a third begin with `x`.
    let grammar = grammar("S -> xA | yA | zA\nA -> aA | bA | ε");
    let sentences = grammar.random_sentences(1200, 0, &Budget::new()).unwrap().take(300);
    let texts: Vec<String> = sentences.map(|sentence| sentence.unwrap().to_string()).collect();
    assert!(texts.iter().all(|text| text.len() == 1200));
    assert!((70..130).contains(&texts.iter().filter(|text| text.starts_with('x')).count()));
    assert!((120..180).contains(&texts.iter().filter(|text| text.ends_with('a')).count()));
}

#[test]
fn a_length_with_one_tree_is_found_among_lengths_with_very_many() {
    let grammar = grammar("S -> E | O\nE -> XXE | ε\nX -> a | b | c | d\nO -> ooO | o");
    let sentence = grammar.random_sentences(1501, 0, &Budget::new()).unwrap().next().unwrap().unwrap();
    assert_eq!(sentence.to_string(), "o".repeat(1501));
}

#[test]
fn a_large_lexicon_is_listed_in_little_memory() {
    let words: String = (0..5000).map(|number| format!("N -> w{number}\n")).collect();
    let grammar = grammar(&format!("S -> the N N\n{words}"));
    let sentences = grammar.sentences(&Budget::new().max_memory(20 << 20)).unwrap();
    let texts: Vec<String> = sentences.take(2).map(|sentence| sentence.unwrap().to_string()).collect();
    assert_eq!(texts, ["the w0 w0", "the w0 w1"]);
}

#[test]
fn a_cover_of_many_long_sentences_meets_the_limit_on_memory() {
    let chain: String = (0..300).map(|index| format!("v{index} -> 'a' v{} | 'b'\n", index + 1)).collect();
    let deep = grammar(&format!("{chain}v300 -> 'c'"));
    let error = deep.cover(0, &Budget::new().max_memory(1 << 19)).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Memory));
    assert!(error.message().starts_with("the cover"), "{error}");
}
