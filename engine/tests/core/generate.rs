use std::collections::HashMap;

use gramlab::{Backend, Budget, ErrorKind};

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
        "s -> W+\nW = /\\p{Greek}+/\n%skip /;/",
    ];
    for text in grammars {
        let parser = parser(text, Backend::Earley);
        for sentence in grammar(text).random_sentences(12, 3, &Budget::new()).unwrap().take(20) {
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
