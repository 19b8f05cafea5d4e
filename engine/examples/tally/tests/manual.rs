//! The manual shows this crate's files, and what it prints.

use std::fs::File;
use std::process::Command;

const MANUAL: &str = include_str!("../../../../docs/library.md");

fn assert_shown(text: &str) {
    let block = format!("\n{}\n```", text.trim_end()).replace('\r', "");
    assert!(MANUAL.replace('\r', "").contains(&block), "the manual lacks:\n{text}");
}

#[test]
fn the_manual_shows_the_files_as_they_are() {
    assert_shown(include_str!("../src/tally.cfg"));
    assert_shown(include_str!("../src/main.rs"));
    assert_shown(include_str!("../samples/trip.tally"));
    assert_shown(include_str!("../samples/slips.tally"));
}

#[test]
fn the_samples_print_what_the_manual_shows() {
    for (sample, errors) in [("samples/trip.tally", 0), ("samples/slips.tally", 3)] {
        let input = File::open(sample).unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_gramlab-tally")).stdin(input).output().unwrap();
        assert_eq!(output.status.success(), errors == 0, "{sample}");
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(printed.lines().filter(|line| line.starts_with("error")).count(), errors, "{sample}");
        assert_shown(&printed);
    }
}
