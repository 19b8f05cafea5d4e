//! `equiv` with several answers.

use std::fs;

use tempfile::TempDir;

use crate::run::{Finished, command, finish};

/// A folder with a solution, and an answer for each verdict.
fn class() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("key", "S -> aSb | ε"),
        ("right", "T -> ε | aU\nU -> Tb"),
        ("wrong", "S -> aSb | ε | +"),
        ("late", "S -> aSb | aaaaaaaSbbbbbb | ε"),
        ("broken", "s -> 'a' (\n"),
        ("=1+1,x", "S -> aSb | ε"),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn mark(folder: &TempDir, arguments: &[&str]) -> Finished {
    finish(command(&["equiv", "--max-length", "8", "key"]).args(arguments).current_dir(folder))
}

#[test]
fn the_status_is_that_of_the_most_telling_answer() {
    let folder = class();
    let cases: [(&[&str], i32); 5] = [
        (&["right", "key"], 0),
        (&["right", "late"], 3),
        (&["late", "broken", "right"], 2),
        (&["late", "missing"], 2),
        (&["broken", "late", "wrong", "right"], 1),
    ];
    for (answers, status) in cases {
        assert_eq!(mark(&folder, answers).status, status, "{answers:?}");
    }
}

#[test]
fn json_has_a_line_for_each_answer_in_the_order_given() {
    let marked = mark(&class(), &["late", "broken", "wrong", "right", "--format", "json"]);
    let mut verdicts = Vec::new();
    for line in marked.stdout.lines() {
        let json: serde_json::Value = serde_json::from_str(line).unwrap();
        verdicts.push(format!("{} {}", json["file"].as_str().unwrap(), json["verdict"].as_str().unwrap()));
    }
    assert_eq!(verdicts, ["late unknown", "broken unreadable", "wrong different", "right equivalent"]);
}

#[test]
fn no_cell_of_the_csv_is_a_formula() {
    let folder = class();
    assert_eq!(mark(&folder, &["=1+1,x", "wrong", "-o", "marks.csv"]).status, 1);
    let expected = "file,verdict,detail,text\n\
                    \"'=1+1,x\",equivalent,\"proof: same rules\",\n\
                    wrong,different,\"wrongly accepts `+`\",\"'+\"\n";
    assert_eq!(fs::read_to_string(folder.path().join("marks.csv")).unwrap(), expected);
}

#[test]
fn a_name_cannot_forge_a_row_of_the_table() {
    let marked = mark(&class(), &["a\nb\u{1b}[2K", "right"]);
    assert_eq!(marked.stdout.lines().count(), 3, "{}", marked.stdout);
    assert!(marked.stdout.starts_with(r"a\nb\u{1b}[2K  unreadable"), "{}", marked.stdout);
}

#[test]
fn the_marks_never_replace_an_answer() {
    let folder = class();
    assert_eq!(mark(&folder, &["right", "wrong", "-o", "wrong"]).status, 2);
    assert_eq!(fs::read_to_string(folder.path().join("wrong")).unwrap(), "S -> aSb | ε | +");
}
