//! `--output`: a file is replaced whole or not at all, and no file that the command reads is lost.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::run::{Finished, SUMS, command, finish};

/// A temporary folder with a few grammars and an input.
struct Folder {
    root: TempDir,
}

impl Folder {
    fn new() -> Self {
        let folder = Self { root: tempfile::tempdir().unwrap() };
        let files = [
            ("sums.txt", SUMS),
            ("other.txt", "E -> E+a | a"),
            ("input.txt", "a+a"),
            ("main.lark", "%import words.WORD\nstart: WORD\n"),
            ("words.lark", "WORD: /[a-z]+/\n"),
            ("P.g4", "parser grammar P; options { tokenVocab = L; } s: A;"),
            ("L.g4", "lexer grammar L; A: 'a';"),
        ];
        for (name, content) in files {
            fs::write(folder.path(name), content).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn contents(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let paths = fs::read_dir(&self.root).unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect()
    }

    /// Runs a command line in the folder. It may end in `< FILE`.
    fn run(&self, line: &str) -> Finished {
        let (arguments, redirected) = line.split_once(" < ").unwrap_or((line, ""));
        let mut command = command(&[]);
        command.args(shlex::split(arguments).unwrap()).current_dir(&self.root);
        if !redirected.is_empty() {
            command.stdin(File::open(self.path(redirected)).unwrap());
        }
        finish(&mut command)
    }

    fn assert_refuses(&self, line: &str) {
        let before = self.contents();
        let finished = self.run(line);
        assert!(finished.status == 2 && finished.stderr.contains("would replace it"), "{line}: {finished:?}");
        assert_eq!(self.contents(), before, "{line}");
    }
}

#[test]
fn a_dash_is_standard_output() {
    let folder = Folder::new();
    let before = folder.contents();
    assert_eq!(folder.run("count sums.txt a+a+a -o -").stdout, "2\n");
    assert_eq!(folder.contents(), before);
}

#[test]
fn a_file_that_is_read_is_not_replaced() {
    let folder = Folder::new();
    for line in [
        "parse sums.txt a+a -o sums.txt",
        "check sums.txt -o ./sums.txt",
        "codegen sums.txt -o sums.txt",
        "equiv sums.txt other.txt -o other.txt",
        "count main.lark a -o words.lark",
        "count P.g4 a -o L.g4",
        "convert sums.txt --scanner other.txt -o other.txt",
        "count sums.txt -f input.txt -o input.txt",
        "count sums.txt --lines -f input.txt -o input.txt",
        "count sums.txt -o input.txt < input.txt",
        "count sums.txt -f - --lines -o input.txt < input.txt",
        "count - a -o sums.txt < sums.txt",
        "cnf sums.txt --steps -o sums.txt",
        "cnf sums.txt --format markdown -o sums.txt",
        "disambiguate sums.txt --steps -o sums.txt",
    ] {
        folder.assert_refuses(line);
    }
}

#[cfg(unix)]
#[test]
fn a_link_does_not_hide_a_file_that_is_read() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("sums.txt", folder.path("soft.txt")).unwrap();
    fs::hard_link(folder.path("sums.txt"), folder.path("hard.txt")).unwrap();
    folder.assert_refuses("count sums.txt a -o soft.txt");
    folder.assert_refuses("count soft.txt a -o sums.txt");
    folder.assert_refuses("count sums.txt a -o hard.txt");
}

#[test]
fn a_grammar_may_replace_a_grammar_and_anything_may_replace_an_unread_file() {
    let cases = [
        ("convert sums.txt --to bison -o sums.txt", "sums.txt", "%%"),
        ("disambiguate sums.txt -o sums.txt", "sums.txt", "E -> E+"),
        ("cnf - --steps --format json -o sums.txt < sums.txt", "sums.txt", r#""rules":"#),
        ("count sums.txt a+a+a -o input.txt < input.txt", "input.txt", "2\n"),
    ];
    for (line, name, expected) in cases {
        let folder = Folder::new();
        let before = folder.read(name);
        assert_eq!(folder.run(line).status, 0, "{line}");
        let after = folder.read(name);
        assert!(after != before && after.contains(expected), "{line}: {after}");
    }
}

#[test]
fn a_run_that_fails_leaves_the_file_as_it_was() {
    let folder = Folder::new();
    let before = folder.contents();
    let finished = folder.run("generate 'S -> aS | bS | ε' --max-length 99 --timeout 0.05 -o other.txt");
    assert_eq!(finished.status, 3);
    assert_eq!(folder.contents(), before);
}

#[test]
fn an_interrupted_run_leaves_the_file_as_it_was() {
    let folder = Folder::new();
    let before = folder.contents();
    let mut child =
        command(&["count", SUMS, "--lines", "-o", "other.txt"]).current_dir(&folder.root).spawn().unwrap();
    // This is more than a pipe holds, so it has written results by now, and waits for more.
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all("a+a\n".repeat(100_000).as_bytes()).unwrap();

    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(folder.contents(), before);
}

#[test]
fn the_name_of_the_file_chooses_its_format() {
    let folder = Folder::new();
    let cases = [
        ("disambiguate sums.txt", "fixed.y", "%%"),
        ("convert sums.txt", "Sums.G4", "grammar "),
        ("convert sums.txt", "sums.json", r#""rules":"#),
        ("parse sums.txt a", "tree.svg", "<svg"),
        ("parse sums.txt a --format text", "tree.svg", "accepted"),
    ];
    for (line, name, expected) in cases {
        assert_eq!(folder.run(&format!("{line} -o {name}")).status, 0);
        assert!(folder.read(name).contains(expected), "{line} to {name}");
    }
}

#[test]
fn each_generated_text_gets_a_new_file() {
    let folder = Folder::new();
    fs::write(folder.path("lines.abnf"), "s = [%s\"a\" %x0A]\n").unwrap();
    fs::write(folder.path("000002.txt"), "mine").unwrap();

    assert_eq!(folder.run("generate lines.abnf --into .").status, 0);
    assert_eq!(["000001.txt", "000002.txt", "000003.txt"].map(|name| folder.read(name)), ["", "mine", "a\n"]);

    assert_eq!(folder.run("generate sums.txt --into sums.txt").status, 2);
    assert_eq!(folder.run("generate sums.txt --into new -o other.txt").status, 2);
    assert_eq!(folder.read("sums.txt"), SUMS);
    assert!(!folder.path("new").exists());

    assert_eq!(folder.run("generate sums.txt --random 3 --into new/deep").status, 0);
    assert_eq!(fs::read_dir(folder.path("new/deep")).unwrap().count(), 3);
}
