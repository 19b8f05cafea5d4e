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
        ("large", "s -> ('a'?){6000}"),
        ("e", "S -> aSb | e"),
        ("upside", "A -> ab | aAb\nS -> A | ε"),
        ("exact", "%lexer exact\ns -> 'a' s 'b' | ε"),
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
    let cases: [(&[&str], i32); 7] = [
        (&["right", "key"], 0),
        (&["right", "late"], 3),
        (&["late", "broken", "right"], 2),
        (&["late", "missing"], 2),
        (&["large", "right"], 3),
        (&["large", "broken"], 2),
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
fn an_answer_past_a_limit_is_unknown() {
    let marked = mark(&class(), &["large", "right", "--format", "json"]);
    let json: serde_json::Value = serde_json::from_str(marked.stdout.lines().next().unwrap()).unwrap();
    assert_eq!(json["verdict"], "unknown");
    assert_eq!(json["searched_length"], -1);
    assert!(json["reason"].as_str().unwrap().contains("too many optional symbols"), "{json}");
    assert!(
        marked.stderr.contains("--max-size") && !marked.stderr.contains("--timeout"),
        "{}",
        marked.stderr
    );
}

#[test]
fn every_format_notes_what_may_explain_a_difference() {
    let folder = class();
    let cases = [
        ("e", "`e` is read as it stands"),
        ("upside", "the sentences of `A` use only 2 of the 4 rules"),
        ("exact", "tokens or white space"),
    ];
    for (answer, note) in cases {
        for format in ["text", "json", "csv"] {
            let marked = mark(&folder, &["right", answer, "--format", format]);
            let row = marked.stdout.lines().find(|row| row.contains("different")).unwrap();
            assert!(row.contains(note), "{format}: {row}");
        }
    }
}

#[test]
fn a_folder_in_place_of_the_answers_is_told_how_to_name_them() {
    let marked = mark(&class(), &["."]);
    assert_eq!(marked.status, 2);
    assert!(marked.stderr.contains("to mark the answers in it"), "{}", marked.stderr);
}

#[test]
fn no_cell_of_the_csv_is_a_formula() {
    let folder = class();
    assert_eq!(mark(&folder, &["=1+1,x", "wrong", "-o", "marks.csv"]).status, 1);
    let expected = "file,verdict,detail,text,notes\n\
                    \"'=1+1,x\",equivalent,\"proof: same rules\",,\n\
                    wrong,different,\"wrongly accepts `+`\",\"'+\",\n";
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
