//! The answers to the page's questions, without a browser.

use std::sync::mpsc;
use std::time::Duration;

use gramlab::Budget;
use serde_json::{Value, json};

const SUMS: &str = "E -> E+E | a";
const ACCENTED: &str = "%lexer chars\ns -> 'é' 'x'";
const DECLARED: &str = "%left '+' '-'\ne -> e ('+' | '-') e | 'n'";

/// Returns all lines of the response: the reports of progress, and then the answer.
fn respond(grammar: &str, mut question: Value, budget: Budget) -> Vec<Value> {
    question["files"] = json!([{"name": "grammar", "text": grammar}]);
    let (sender, lines) = mpsc::channel();
    let send = move |line: &str| sender.send(line.to_owned()).unwrap();
    gramlab_workbench::respond(question.to_string().as_bytes(), budget, send);
    lines.try_iter().map(|line| serde_json::from_str(&line).unwrap()).collect()
}

fn ask_within(budget: Budget, grammar: &str, question: Value) -> Value {
    respond(grammar, question, budget).pop().unwrap()
}

fn ask(grammar: &str, question: Value) -> Value {
    ask_within(Budget::new(), grammar, question)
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
        // The page counts two units for an `é` whose accent is typed apart, also if the parser has composed it.
        (ACCENTED, parse("e\u{301}x"), "/trees/0/start", json!([0, 0, 2])),
        (ACCENTED, parse("e\u{301}xx"), "/rejection/0/place/start", json!(3)),
        (ACCENTED, json!({"subject": "earley", "input": "e\u{301}x"}), "/spans", json!([[0, 2], [2, 3]])),
        (ACCENTED, json!({"subject": "tests", "inputs": ["e\u{301}x"]}), "/results/0/count", json!("1 tree")),
        ("s -> t\r\nt -> 'a' (", json!({"subject": "reading"}), "/messages/0/place/start", json!(17)),
        ("s -> 'a' [1.0]", parse("a"), "/hasProbabilities", json!(true)),
        (SUMS, json!({"subject": "repair", "partial": true}), "/isPartial", json!(false)),
        ("s -> 'a'*", parse("aaa"), "/trees/0/parent", json!([0, 0, 0, 0])),
        ("s -> ('a'", parse("a"), "/isGrammarBroken", json!(true)),
        ("s -> 'a' s (", json!({"subject": "reading"}), "/messages/0/place/start", json!(11)),
        (SUMS, json!({"subject": "tests", "inputs": ["a", "a+"]}), "/results/1/column", json!(3)),
        (SUMS, json!({"subject": "cyk", "input": "a+".repeat(30)}), "/working", Value::Null),
        (SUMS, json!({"subject": "check"}), "/report/size/rules", json!(2)),
        (SUMS, json!({"subject": "check"}), "/report/classes/lalr1", json!(false)),
        (SUMS, json!({"subject": "check"}), "/report/conflicts/shift_reduce", json!(1)),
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
fn the_first_report_of_progress_is_always_sent() {
    let lines = respond(SUMS, json!({"subject": "sentences", "choice": "cover", "seed": 0}), Budget::new());
    assert!(lines[0]["progress"].is_string(), "{lines:?}");
}

#[test]
fn a_repair_that_fails_offers_a_partial_one() {
    let grammar = "S -> PP\nP -> aPa | bPb | aaPaa | ε";
    let patient = || Budget::new().timeout(Duration::from_secs(600));
    let refusal = ask_within(patient(), grammar, json!({"subject": "repair", "partial": false}));
    assert_eq!(refusal["failure"][0]["fixes"][1]["setting"], "repair", "{refusal}");

    let repair = ask_within(patient(), grammar, json!({"subject": "repair", "partial": true}));
    assert_eq!(repair["text"], "S -> PP\nP -> aPa | bPb | ε\n");
    assert!(repair["isPartial"] == true && repair["warnings"][0]["place"]["line"] == 1, "{repair}");
}

#[test]
fn tests_end_at_the_input_that_passes_a_limit() {
    let question = json!({"subject": "tests", "inputs": ["a", "a".repeat(60), "aa"]});
    let answer = ask_within(Budget::new().max_digits(20), "S -> SS | a", question);
    assert_eq!(answer["results"], json!([{"count": "1 tree"}]));
    assert_eq!(answer["obstacle"][0]["isError"], true);
}

#[test]
fn a_result_comes_without_its_steps_if_only_those_are_too_large() {
    // Each of the 100 variables gets the rules of all the others.
    let rules: Vec<String> =
        (0..100).map(|index| format!("s{index} -> s{} | 'k{index}'", (index + 1) % 100)).collect();
    let question = json!({"subject": "transform", "passes": "unit"});
    let answer = ask_within(Budget::new().max_memory(4 << 20), &rules.join("\n"), question);
    assert!(answer["rules"] == 10_000 && answer["steps"].is_null(), "{answer}");
}

#[test]
fn a_tree_of_any_depth_is_flattened() {
    let depth = 15_000;
    let input = "(".repeat(depth) + &")".repeat(depth);
    let answer = ask("S -> (S) | ε", json!({"subject": "parse", "input": input, "tree": 0}));
    assert_eq!(answer["trees"][0]["parent"].as_array().unwrap().len(), 3 * depth + 1);
}
