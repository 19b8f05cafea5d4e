//! `gramlab fuzz` with programs that behave badly. Each is a line for `sh`.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::run::{finish, run};

/// A child that tells on descriptor 3 if it has outlived the test's trial.
const SURVIVOR: &str = "(sleep 20; echo survived >&3)";

/// Prepares gramlab with its standard error as descriptor 3 too, which every process below it inherits. So
/// that stream ends only when all of them have.
fn watched(arguments: &[&str]) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", r#"exec "$@" 3>&2"#, "sh", env!("CARGO_BIN_EXE_gramlab")]).args(arguments);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[test]
fn a_bad_program_is_a_finding_and_leaves_nothing_behind() {
    let mut cases = vec![
        ("echo oops >&2; exit 3".to_owned(), "crash", "exited with status 3"),
        ("kill -KILL $$".to_owned(), "crash", "signal 9"),
        ("yes".to_owned(), "crash", "to its standard output"),
        ("yes >&2".to_owned(), "crash", "to its standard error"),
        ("exec <&-".to_owned(), "unreadable", "is empty"),
        (r"printf 'no \377 grammar'".to_owned(), "unreadable", "no grammar"),
        (format!("{SURVIVOR} & wait"), "timeout", "did not end"),
        (format!("exec >&- 2>&-; {SURVIVOR} & wait"), "timeout", "did not end"),
        (format!("cat; {SURVIVOR} &"), "timeout", "left a process behind"),
    ];
    if cfg!(target_os = "linux") {
        cases.push((format!("cat; exec >&- 2>&-; {SURVIVOR} &"), "timeout", "left a process behind"));
    }
    for (script, kind, message) in cases {
        let seconds = if kind == "timeout" { "1" } else { "60" };
        let arguments =
            ["fuzz", "transform", "--format", "json", "--timeout", seconds, "--", "sh", "-c", &script];
        let finished = finish(&mut watched(&arguments));
        let json: Value = serde_json::from_str(&finished.stdout).unwrap();
        assert_eq!((finished.status, json["kind"].as_str()), (1, Some(kind)), "{script}: {json}");
        assert!(json["message"].as_str().unwrap().contains(message), "{script}: {json}");
        assert_eq!(finished.stderr, "", "{script}");
    }
}

#[test]
fn a_signal_to_gramlab_stops_the_programs_too() {
    let script = format!("{SURVIVOR} & echo started >&3; wait");
    let arguments = ["fuzz", "transform", "--timeout", "60", "--jobs", "2", "--", "sh", "-c", &script];
    for signal in [Signal::INT, Signal::TERM] {
        let mut gramlab = watched(&arguments).spawn().unwrap();
        let mut stderr = BufReader::new(gramlab.stderr.take().unwrap());
        let mut told = String::new();
        stderr.read_line(&mut told).unwrap();
        kill_process(Pid::from_child(&gramlab), signal).unwrap();
        stderr.read_to_string(&mut told).unwrap();
        assert!(told.lines().all(|line| line == "started"), "{told}");
        assert_eq!(gramlab.wait().unwrap().signal(), Some(signal.as_raw()));
    }
}

#[test]
fn a_program_that_cannot_be_started_is_named() {
    for subject in [&["transform"][..], &["parser", "@json"]] {
        let finished = run(&[&["fuzz"], subject, &["--", "./no-such-program"]].concat());
        assert_eq!(finished.status, 2);
        assert!(finished.stderr.contains("`./no-such-program`"), "{}", finished.stderr);
    }
}

#[test]
fn the_replay_gives_the_program_the_same_input() {
    // The program fails on any input that is not empty, and shows that input.
    let script = r#"input=$(od -An -v -tx1); [ -z "$input" ] && exit 1; echo $input >&2; exit 9"#;
    let subjects: [&[&str]; 4] = [
        &["transform"],
        &["transform", "--to", "jflap"],
        &["parser", r#"s -> "-'$%!""#],
        &["parser", "%lexer exact\ns -> '\\t'"],
    ];
    for subject in subjects {
        let finished = run(&[&["fuzz"], subject, &["--format", "json", "--", "sh", "-c", script]].concat());
        let json: Value = serde_json::from_str(&finished.stdout).unwrap();
        let replayed = finish(Command::new("sh").args(["-c", json["replay"].as_str().unwrap()]));
        let bytes: Vec<String> =
            json["text"].as_str().unwrap().bytes().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!((replayed.status, replayed.stderr.trim()), (9, &*bytes.join(" ")), "{json}");
    }
}
