//! The exit status, and how a run ends when its output cannot be written.

use std::io::Read;

use crate::run::{Finished, SUMS, command, run};

#[test]
fn the_exit_status_tells_the_outcome() {
    let long = "a+".repeat(20_000) + "a";
    let backtracks = "s -> A | 'a'+\nA = /(?=a)(a|aa|\\1)+b/";
    let letters = "a".repeat(12);
    let two_lines = format!("a\n{}", "a".repeat(60));
    let cases: &[(&[&str], i32, &str)] = &[
        (&["parse", SUMS, "a+a"], 0, ""),
        (&["parse", SUMS, "a+"], 1, "input:1:3"),
        (&["count", "nowhere.cfg", "a"], 2, "nowhere.cfg"),
        (&["check", "- S -> a\n- T -> b"], 2, "`- S -> a` begins with `-`"),
        (&["count", SUMS, "-1+2"], 2, "`-1+2` begins with `-`"),
        (&["count", SUMS, "-x"], 2, "unexpected argument"),
        (&["check", "--", "- S -> a"], 0, ""),
        (&["count", ".", "a"], 2, "folder"),
        (&["count", SUMS, "a", "--format", "svg"], 2, "text, json"),
        (&["count", SUMS, &long, "--backend", "cyk", "--max-memory", "10"], 3, "--max-memory"),
        (&["convert", "s -> (('a' | 'b')* | 'c')+", "--max-nesting", "2"], 3, "--max-nesting"),
        (&["convert", "s -> 'a'{5000000}"], 3, "--max-size"),
        (&["count", "s -> ('a'?){6000}", "a"], 3, "--max-size"),
        (&["convert", "s -> ('a'?){6000}", "--max-size", "2250000"], 0, ""),
        (&["convert", "s -> A\nA = /(a{1000}){500}/"], 3, "--max-memory"),
        (&["convert", "s -> A\nA = /(a{1000}){500}/", "--max-memory", "8000"], 0, ""),
        (&["count", backtracks, &letters], 0, ""),
        (&["count", backtracks, &letters, "--max-backtracking", "50"], 3, "--max-backtracking"),
        (&["parse", SUMS, "a+a+a", "--forest", "--max-edges", "9"], 3, "--max-edges"),
        (&["generate", SUMS, "--random", "1", "--length", "2"], 1, "no sentence"),
        (&["count", "S -> SS | a", &two_lines, "--lines", "--max-digits", "20"], 3, "in line 2"),
        (&["ambiguity", SUMS], 1, ""),
        (&["equiv", "S -> aSb | ε", "S -> aSb | aaaaaaaSbbbbbb | ε", "--max-length", "8"], 3, "--max-length"),
    ];
    for &(arguments, expected, message) in cases {
        let Finished { status, stderr, .. } = run(arguments);
        assert!(
            status == expected && stderr.contains(message),
            "{:?} gave {status}: {stderr}",
            &arguments[..2]
        );
    }
}

#[test]
fn generate_says_what_its_sentences_do_not_show() {
    let weighted = "S -> 'a' S [0.3] | 'b' [0.7]";
    let not_followed = "warning: random sentences do not follow the probabilities of the rules\n";
    // Each case has the number of sentences, and all that is said beside them.
    let cases: &[(&[&str], usize, &str)] = &[
        (&["generate", "S -> aS"], 0, "the language is empty: the grammar has no sentence\n"),
        (
            &["generate", "S -> aaa", "--max-length", "2"],
            0,
            "the grammar has no sentence of length 2 or less\n",
        ),
        (&["generate", "S -> aaa", "--max-length", "3"], 1, ""),
        (&["generate", weighted, "--random", "2"], 2, not_followed),
        (&["generate", weighted, "--random", "2", "--length", "3"], 2, not_followed),
        (&["generate", weighted, "--max-length", "2"], 2, ""),
        (&["generate", "S -> aS | b", "--random", "2"], 2, ""),
    ];
    for &(arguments, sentences, message) in cases {
        let Finished { status, stdout, stderr } = run(arguments);
        assert_eq!(
            (status, stdout.lines().count(), stderr.as_str()),
            (0, sentences, message),
            "{arguments:?}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["generate", "S -> aS | bS | ε", "--max-length", "99"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let finished = Finished::from(child.wait_with_output().unwrap());
    assert_eq!((finished.status, finished.stderr.as_str()), (0, ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    let finished = crate::run::finish(command(&["convert", SUMS]).stdout(full));
    assert_eq!(finished.status, 2);
    assert!(finished.stderr.contains("cannot write"));
}

#[test]
fn a_deep_tree_is_printed_as_json() {
    let finished = run(&["parse", "S -> aS | b", &("a".repeat(50_000) + "b"), "--format", "json"]);
    assert_eq!(finished.status, 0, "{}", finished.stderr);
    assert_eq!(finished.stdout.matches(r#""n":"S""#).count(), 50_001);
}
