//! The answers to the page's questions, without a browser.

use std::sync::mpsc;

use gramlab::Budget;
use serde_json::{Value, json};

const SUMS: &str = "E -> E+E | a";
const DECLARED: &str = "%left '+' '-'\ne -> e ('+' | '-') e | 'n'";

fn ask(grammar: &str, mut question: Value) -> Value {
    question["files"] = json!([{"name": "grammar", "text": grammar}]);
    let (sender, lines) = mpsc::channel();
    let send = move |line: &str| sender.send(line.to_owned()).unwrap();
    gramlab_workbench::respond(question.to_string().as_bytes(), Budget::new(), send);
    serde_json::from_str(&lines.try_iter().last().unwrap()).unwrap()
}

#[test]
fn each_question_has_its_answer() {
    let parse = |input: &str| json!({"subject": "parse", "input": input, "tree": 0});
    let lalr = json!({"subject": "table", "class": "lalr1", "row": 0, "page": 0});
    let cell =
        json!({"subject": "conflict", "class": "lalr1", "row": 4, "terminal": "+", "rules": ["E -> E+E"]});
    let cases = [
        (SUMS, parse("a+a"), "/trees/0/parent", json!([0, 0, 1, 0, 0, 4])),
        (SUMS, parse("a+a+a"), "/trees/1/marked", json!(0)),
        // The page counts two units for an emoji.
        ("s -> '😀' 'a'", parse("😀b"), "/rejection/0/place/start", json!(2)),
        ("s -> 'a'*", parse("aaa"), "/trees/0/parent", json!([0, 0, 0, 0])),
        ("s -> ('a'", parse("a"), "/isGrammarBroken", json!(true)),
        ("s -> 'a' s (", json!({"subject": "reading"}), "/messages/0/place/start", json!(11)),
        (SUMS, json!({"subject": "tests", "inputs": ["a", "a+"]}), "/results/1/column", json!(3)),
        (SUMS, json!({"subject": "cyk", "input": "a+".repeat(30)}), "/working", Value::Null),
        (SUMS, lalr.clone(), "/conflictRows", json!([4])),
        (DECLARED, lalr, "/conflicts", json!(0)),
        (SUMS, cell, "/conflict/verdict", json!("ambiguous")),
        (SUMS, json!({"subject": "automaton", "state": 3, "whole": false}), "/from", json!([2, 4])),
        (
            SUMS,
            json!({"subject": "sets", "filter": "e", "page": 7}),
            "/items",
            json!([["E", "no", "a", "+ $"]]),
        ),
        (SUMS, json!({"subject": "compare", "other": "S -> '"}), "/outcome/verdict", json!("different")),
        (
            SUMS,
            json!({"subject": "compare", "other": "S -> 'a' ("}),
            "/messages/0/place/file",
            json!("/other"),
        ),
        (SUMS, json!({"subject": "transform", "passes": "none"}), "/failure/0/isError", json!(true)),
    ];
    for (grammar, question, pointer, expected) in cases {
        let answer = ask(grammar, question.clone());
        assert_eq!(answer.pointer(pointer), Some(&expected), "{question}: {answer}");
    }
}

#[test]
fn the_picture_of_the_automaton_has_the_states_of_the_table() {
    let answer = ask(SUMS, json!({"subject": "automaton", "state": 0, "whole": true}));
    let drawn_states = answer["svg"].as_str().unwrap().matches(">State ").count();
    assert_eq!(answer["states"], drawn_states);
}

#[test]
fn a_tree_of_any_depth_is_flattened() {
    let depth = 15_000;
    let input = "(".repeat(depth) + &")".repeat(depth);
    let answer = ask("S -> (S) | ε", json!({"subject": "parse", "input": input, "tree": 0}));
    assert_eq!(answer["trees"][0]["parent"].as_array().unwrap().len(), 3 * depth + 1);
}
