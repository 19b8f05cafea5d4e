//! The workbench's routes, errors and guards. Each test starts a server of its own on a free port.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpStream};
use std::process::Child;

use serde_json::{Value, json};

use crate::run::{SUMS, command, run};

const VIEWS: [&str; 11] = [
    "grammar",
    "parse",
    "cyk",
    "ambiguity",
    "repair",
    "transform",
    "check",
    "sentences",
    "compare",
    "railroad",
    "automaton",
];

/// A running `gramlab serve`, which ends when this is dropped.
struct Workbench {
    process: Child,
    port: u16,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
}

impl Workbench {
    fn start(arguments: &[&str]) -> Self {
        let process = command(&["serve", "--port", "0"]).args(arguments).spawn().unwrap();
        let mut workbench = Self { process, port: 0 };
        let mut line = String::new();
        BufReader::new(workbench.process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let (_, port) = line.split_once("http://127.0.0.1:").expect("the server prints its address");
        workbench.port = port.trim_end_matches(['/', '\n']).parse().unwrap();
        workbench
    }

    fn connect(&self) -> TcpStream {
        TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap()
    }

    /// Sends any text, in which `PORT` stands for the server's port.
    fn send(&self, request: &str) -> Reply {
        let mut stream = self.connect();
        stream.write_all(request.replace("PORT", &self.port.to_string()).as_bytes()).unwrap();
        Reply::read(&stream)
    }

    fn request(&self, method: &str, path: &str, body: &str) -> Reply {
        let length = body.len();
        self.send(&format!(
            "{method} {path} HTTP/1.1\r\nHost: 127.0.0.1:PORT\r\nContent-Length: {length}\r\n\r\n{body}"
        ))
    }

    fn ask(&self, view: &str, question: &Value) -> Value {
        let reply = self.request("POST", &format!("/api/{view}"), &question.to_string());
        assert_eq!(reply.status, 200, "{view}: {}", reply.body);
        reply.json()
    }
}

impl Drop for Workbench {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Reply {
    fn read(mut stream: &TcpStream) -> Self {
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        let is_streamed = head.contains("application/x-ndjson");
        assert!(is_streamed || head.contains(&format!("Content-Length: {}\r\n", body.len())), "{head}");
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        Self { status, head: head.to_owned(), body: body.to_owned() }
    }

    fn json(&self) -> Value {
        assert!(self.head.contains("Content-Type: application/json"), "{}", self.head);
        serde_json::from_str(&self.body).unwrap()
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not a string"))
}

#[test]
fn the_page_is_served_with_its_policy() {
    let workbench = Workbench::start(&[]);
    let files = [
        ("/", "text/html", "<title>gramlab</title>"),
        ("/?from=link", "text/html", "<title>gramlab</title>"),
        ("/page.css", "text/css", "color-scheme"),
        ("/page.js", "text/javascript", "startPage"),
        ("/views/cyk.js", "text/javascript", "triangle"),
    ];
    for (path, media_type, content) in files {
        let reply = workbench.request("GET", path, "");
        assert!(reply.status == 200 && reply.body.contains(content), "{path}");
        for expected in [media_type, "Content-Security-Policy: default-src 'none'", "nosniff", "no-store"] {
            assert!(reply.head.contains(expected), "{path}: {}", reply.head);
        }
    }
}

#[test]
fn the_examples_come_with_the_grammar_to_open_on() {
    for (arguments, opening) in [(&[][..], Value::Null), (&["S->a"], json!("S -> a\n"))] {
        let list = Workbench::start(arguments).request("GET", "/api/examples", "").json();
        assert_eq!(list["opening"], opening);
        let first = &list["examples"][0];
        assert_eq!((text(&first["name"]), text(&first["input"])), ("sums", "a+a+a"));
        assert!(text(&first["grammar"]).contains(SUMS) && !text(&first["description"]).is_empty());
    }
}

#[test]
fn the_page_opens_on_the_files_as_they_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let parser = "parser grammar P;  // a comment\noptions { tokenVocab = L; }\ns : A ; t : s ;\n";
    let lexer = "lexer grammar L;\nA : 'a' ;\n";
    let broken = "S -> 'a' (";
    for (name, text) in [("P.g4", parser), ("L.g4", lexer), ("broken.cfg", broken)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let opening = |name: &str| {
        let workbench = Workbench::start(&[folder.path().join(name).to_str().unwrap(), "--start", "t"]);
        workbench.request("GET", "/start.json", "").json()["opening"].take()
    };
    let whole = opening("P.g4");
    assert_eq!(whole["files"], json!([{"name": "P.g4", "text": parser}, {"name": "L.g4", "text": lexer}]));
    assert_eq!(whole["settings"]["start"], "t");
    assert_eq!(opening("broken.cfg")["files"], json!([{"name": "broken.cfg", "text": broken}]));
}

#[test]
fn the_page_gets_its_answer_as_the_last_line() {
    let question =
        json!({"subject": "parse", "files": [{"name": "g", "text": SUMS}], "input": "a+a+a", "tree": 0});
    let reply = Workbench::start(&[]).request("POST", "/ask", &question.to_string());
    let answer: Value = serde_json::from_str(reply.body.lines().last().unwrap()).unwrap();
    assert_eq!(answer["count"], "2 trees");
}

#[test]
fn each_view_answers_with_its_fields() {
    let workbench = Workbench::start(&["--timeout", "600"]);
    let question = json!({ "grammar": SUMS, "input": "a+a+a", "other": "E -> a", "passes": "unit,cnf" });
    // The view, all its fields, and a part of what one of them says.
    let cases = [
        ("grammar", "text reading diagnostics", "/text", SUMS),
        ("parse", "verdict count svg text more", "/count", "2 trees"),
        ("cyk", "table text", "/table/rows/4/0/variables/0", "E"),
        ("ambiguity", "verdict sentence text svg", "/sentence", "a+a+a"),
        ("repair", "text", "/text", "E -> E+"),
        ("transform", "text", "/text", "-> a"),
        ("check", "text", "/text", "FOLLOW"),
        ("sentences", "sentences", "/sentences/2", "a+a+a"),
        ("compare", "verdict text", "/verdict", "different"),
        ("railroad", "svg", "/svg", "<svg"),
        ("automaton", "svg", "/svg", "<svg"),
    ];
    assert_eq!(cases.map(|(view, ..)| view), VIEWS);
    for (view, fields, pointer, expected) in cases {
        let answer = workbench.ask(view, &question);
        let actual: Vec<&str> = answer.as_object().unwrap().keys().map(String::as_str).collect();
        assert_eq!(actual.join(" "), fields, "{view}");
        assert!(text(answer.pointer(pointer).unwrap()).contains(expected), "{view}: {answer}");
    }
    assert_eq!(workbench.ask("ambiguity", &json!({ "grammar": "S -> aS | b" }))["verdict"], "unambiguous");
}

#[test]
fn trees_are_shown_two_at_a_time() {
    let workbench = Workbench::start(&[]);
    // The input has 5 trees, so the last pair begins at index 3.
    for (first, has_more, has_two) in
        [(0, true, true), (2, true, true), (3, false, true), (u32::MAX, false, false)]
    {
        let answer = workbench.ask("parse", &json!({ "grammar": SUMS, "input": "a+a+a+a", "tree": first }));
        assert_eq!((answer["more"] == true, answer["text"].is_string()), (has_more, has_two), "{first}");
    }
    let rejected = workbench.ask("parse", &json!({ "grammar": SUMS, "input": "a++" }));
    assert!(rejected["verdict"] == "rejected" && text(&rejected["text"]).contains("input:1:3"), "{rejected}");
}

#[test]
fn every_view_gives_the_place_of_an_error_in_the_grammar() {
    let workbench = Workbench::start(&[]);
    for view in VIEWS {
        let answer = workbench.ask(view, &json!({ "grammar": "s -> 'a'\nt -> ('b'" }));
        assert!(text(&answer["error"]).contains("grammar:2:"), "{view}: {answer}");
        let diagnostic = &answer["diagnostics"][0];
        assert!(diagnostic["level"] == "error" && diagnostic["line"] == 2, "{view}: {answer}");
    }
}

#[test]
fn a_question_without_an_answer_gets_an_error() {
    let workbench = Workbench::start(&["--max-digits", "20"]);
    let cases = [
        ("grammar", json!({}), "no rule"),
        ("transform", json!({ "grammar": SUMS, "passes": "polish" }), "polish"),
        ("compare", json!({ "grammar": SUMS, "other": "s -> ('a'" }), "second grammar:1:"),
        ("cyk", json!({ "grammar": "S -> aS | a", "input": "a".repeat(41) }), "40 terminals"),
        ("cyk", json!({ "grammar": "S -> SS | a", "input": "a".repeat(5000) }), "40 terminals"),
        ("parse", json!({ "grammar": "S -> SS | a", "input": "a".repeat(60) }), "`--max-digits N`"),
    ];
    for (view, question, expected) in cases {
        let answer = workbench.ask(view, &question);
        assert!(text(&answer["error"]).contains(expected), "{view}: {answer}");
    }
}

#[test]
fn the_help_of_a_warning_names_the_flag() {
    let answer = Workbench::start(&[]).ask("grammar", &json!({ "grammar": "S -> aS | $" }));
    let warning = &answer["diagnostics"][0];
    assert!(warning["level"] == "warning" && warning["help"].to_string().contains("--epsilon"), "{answer}");
}

#[test]
fn users_text_stays_text_in_pictures() {
    let workbench = Workbench::start(&[]);
    for view in ["parse", "railroad", "automaton"] {
        let answer = workbench.ask(view, &json!({ "grammar": "s -> '<b>'", "input": "<b>" }));
        let svg = text(&answer["svg"]);
        assert!(svg.contains("&lt;b") && !svg.contains("<b>"), "{view}: {svg}");
    }
}

#[test]
fn a_grammar_in_a_request_cannot_import_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let words = folder.path().join("words.lark");
    std::fs::write(&words, "WORD: \"private\"\n").unwrap();
    // The server opens on a grammar in that folder, which must not make the folder a place to look in.
    let opening = folder.path().join("main.lark");
    let grammar = "%import words.WORD\nstart: WORD\n";
    std::fs::write(&opening, grammar).unwrap();

    let answer =
        Workbench::start(&[opening.to_str().unwrap()]).ask("grammar", &json!({ "grammar": grammar }));
    assert!(answer["error"].is_string() && !answer.to_string().contains("private"), "{answer}");
}

#[test]
fn only_the_workbenchs_own_page_is_answered() {
    let workbench = Workbench::start(&[]);
    let cases = [
        ("Host: localhost:PORT\r\n", 200),
        ("host: 127.0.0.1:PORT\r\norigin: http://127.0.0.1:PORT\r\n", 200),
        ("", 403),
        ("Host: 127.0.0.1\r\n", 403),
        ("Host: other.invalid:PORT\r\n", 403),
        ("Host: 127.0.0.1:PORT\r\nOrigin: http://other.invalid\r\n", 403),
        ("Host: 127.0.0.1:PORT\r\nOrigin: null\r\n", 403),
    ];
    for (headers, status) in cases {
        for start in ["GET /", "POST /api/grammar"] {
            let reply =
                workbench.send(&format!("{start} HTTP/1.1\r\n{headers}Content-Length: 2\r\n\r\n{{}}"));
            assert_eq!(reply.status, status, "{start} with {headers:?}");
        }
    }
}

#[test]
fn a_bad_request_is_refused_with_a_reason() {
    let workbench = Workbench::start(&[]);
    let unfinished = workbench.connect();
    (&unfinished).write_all(b"GET / HT").unwrap();
    unfinished.shutdown(Shutdown::Write).unwrap();

    let replies = [
        (workbench.request("GET", "/Cargo.toml", ""), 404),
        (workbench.request("GET", "/../Cargo.toml", ""), 404),
        (workbench.request("GET", "/api/parse", ""), 404),
        (workbench.request("POST", "/", "{}"), 404),
        (workbench.request("POST", "/api/nothing", "{}"), 404),
        (workbench.request("POST", "/api/parse", "{"), 400),
        (workbench.request("POST", "/api/parse", r#"{"tree": -1}"#), 400),
        (workbench.send("\u{1}\r\n\r\n"), 400),
        (workbench.send("POST /api/parse HTTP/1.1\r\nContent-Length: 1048577\r\n\r\n"), 413),
        (workbench.send("POST /api/parse HTTP/1.1\r\nContent-Length: some\r\n\r\n"), 400),
        (workbench.send("POST /api/parse HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"), 400),
        (Reply::read(&unfinished), 408),
    ];
    for (index, (reply, status)) in replies.iter().enumerate() {
        assert_eq!(reply.status, *status, "request {index}");
        assert!(reply.json()["error"].is_string());
    }
}

#[test]
fn the_seventeenth_request_at_once_is_refused() {
    let workbench = Workbench::start(&[]);
    let waiting: Vec<TcpStream> = (0..16).map(|_| workbench.connect()).collect();
    assert_eq!(Reply::read(&workbench.connect()).status, 503);
    for stream in &waiting {
        stream.shutdown(Shutdown::Write).unwrap();
        assert_eq!(Reply::read(stream).status, 408);
    }
    assert_eq!(workbench.request("GET", "/", "").status, 200);
}

#[test]
fn work_is_cancelled_when_the_client_hangs_up() {
    let workbench = Workbench::start(&["--timeout", "60"]);
    // Counting these trees takes over a hundred million multiplications of big integers.
    let body = json!({ "grammar": "S -> SS | a", "input": "a".repeat(1000) }).to_string();
    let port = workbench.port;
    let length = body.len();
    let request = format!(
        "POST /api/parse HTTP/1.1\r\nHost: localhost:{port}\r\nContent-Length: {length}\r\n\r\n{body}"
    );
    let mut stream = workbench.connect();
    stream.write_all(request.as_bytes()).unwrap();
    // Closing only one direction leaves the other open for the answer.
    stream.shutdown(Shutdown::Write).unwrap();
    let answer = Reply::read(&stream).json();
    assert!(text(&answer["error"]).contains("cancelled"), "{answer}");
}

#[test]
fn a_port_that_is_taken_is_an_error() {
    let workbench = Workbench::start(&[]);
    let second = run(&["serve", "--port", &workbench.port.to_string()]);
    assert!(second.status == 2 && second.stderr.contains("it is taken"), "{second:?}");
}
