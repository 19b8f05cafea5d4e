//! The command line from outside: its streams, its exit status, and the manual's examples.

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};

const SUMS: &str = "E -> E+E | a";

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gramlab"));
    command
        .args(arguments)
        .env("NO_COLOR", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut child = command(arguments).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_exit_status_tells_the_outcome() {
    let long = "a+".repeat(20_000) + "a";
    let (backtracks, letters) = ("s -> A | 'a'+\nA = /(?=a)(a|aa|\\1)+b/", "a".repeat(12));
    let cases: &[(&[&str], i32, &str)] = &[
        (&["parse", SUMS, "a+a"], 0, ""),
        (&["parse", SUMS, "a+"], 1, "input:1:3"),
        (&["count", "nowhere.cfg", "a"], 2, "nowhere.cfg"),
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
        (
            &["count", "S -> SS | a", &format!("a\n{}", "a".repeat(60)), "--lines", "--max-digits", "20"],
            3,
            "in line 2",
        ),
        (&["ambiguity", SUMS], 1, ""),
        (&["equiv", "S -> SS | (S) | ε", "S -> (S)S | ε", "--max-length", "8"], 3, "--max-length"),
    ];
    for &(arguments, expected, message) in cases {
        let (status, _, said) = run(arguments, b"");
        assert!(status == expected && said.contains(message), "{:?} gave {status}: {said}", &arguments[..2]);
    }
}

#[test]
fn lines_keep_their_order_in_any_encoding_and_with_any_ending() {
    let (text, counts) = ("a+a+a\n\na\na+a+a+a\n".repeat(20_000), "2\n0\n1\n5\n".repeat(20_000));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{FEFF}{}", text.replace('\n', "\r\n")));
    for bytes in [
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        marked.as_bytes().into(),
        windows.into(),
    ] {
        let (status, printed, _) = run(&["count", SUMS, "--lines"], &bytes);
        assert!(status == 1 && printed == counts);
    }
}

#[test]
fn utf16_without_a_mark_is_streamed_however_it_begins() {
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        for lines in [1, 100_000] {
            let input: Vec<u8> = "αβ+a+a\n".repeat(lines).encode_utf16().flat_map(bytes).collect();
            let (status, printed, said) =
                run(&["count", "E -> E+E | a | αβ", "--lines", "--max-memory", "1"], &input);
            assert!(status == 0 && printed == "2\n".repeat(lines), "{said}");
        }
    }
}

#[test]
fn decomposed_accents_in_the_input_match_a_regex() {
    assert_eq!(run(&["count", "s -> W\nW = /[a-zé]+/"], "cafe\u{301}".as_bytes()).1, "1\n");
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    assert_eq!(run(&["convert", SUMS, "-o", path.to_str().unwrap()], b"").0, 0);
    assert_eq!(
        run(
            &[
                "generate",
                "S -> aS | bS | ε",
                "--max-length",
                "99",
                "--timeout",
                "0.05",
                "-o",
                path.to_str().unwrap()
            ],
            b""
        )
        .0,
        3
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), format!("{SUMS}\n"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["generate", "S -> aS | bS | ε", "--max-length", "99"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let output = command(&["convert", SUMS]).stdout(fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
}

/// Whether the lines are as shown, where a line `…` stands for any lines.
fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => {
            printed.first().is_some_and(|first| first.trim_end() == *line) && matches(rest, &printed[1..])
        }
    }
}

#[test]
fn the_commands_in_the_manual_print_what_it_shows() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    // A packaged crate has no manual.
    let Ok(docs) = fs::read_dir(root.join("docs")) else { return };
    let pages = docs.map(|entry| entry.unwrap().path()).chain([root.join("README.md")]);
    let mut checked = 0;
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let text = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next());
        for example in blocks.flat_map(|block| block.split("\n$ gramlab ").skip(1)) {
            // A command goes on until its quotes are closed.
            let mut ends = example.match_indices('\n').map(|(at, _)| at).chain([example.len()]);
            let (end, words) = ends.find_map(|end| Some((end, shlex::split(&example[..end])?))).unwrap();
            let (line, shown) = (&example[..end], example.get(end + 1..).unwrap_or_default());
            let (_, printed, _) = run(&words.iter().map(String::as_str).collect::<Vec<_>>(), b"");
            let [expected, actual] =
                [shown, &printed].map(|text| text.trim_end().lines().collect::<Vec<_>>());
            assert!(matches(&expected, &actual), "{}: gramlab {line}\n{printed}", page.display());
            checked += 1;
        }
    }
    assert!(checked > 10);
}

#[test]
fn an_interrupted_run_leaves_the_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    fs::write(&path, "before").unwrap();
    let mut child = command(&["count", SUMS, "--lines", "-o", path.to_str().unwrap()]).spawn().unwrap();
    // This is more than a pipe holds, so it has written results by now, and waits for more.
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all("a+a\n".repeat(100_000).as_bytes()).unwrap();

    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(fs::read_to_string(&path).unwrap(), "before");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn the_name_of_the_file_chooses_its_format() {
    let folder = tempfile::tempdir().unwrap();
    let cases: [(&[&str], &str, &str); 5] = [
        (&["disambiguate", SUMS], "fixed.y", "%%"),
        (&["convert", SUMS], "Sums.G4", "grammar "),
        (&["convert", SUMS], "sums.json", r#""rules":"#),
        (&["parse", SUMS, "a"], "tree.svg", "<svg"),
        (&["parse", SUMS, "a", "--format", "text"], "tree.svg", "accepted"),
    ];
    for (arguments, name, expected) in cases {
        let path = folder.path().join(name);
        assert_eq!(run(&[arguments, &["-o", path.to_str().unwrap()]].concat(), b"").0, 0);
        assert!(fs::read_to_string(path).unwrap().contains(expected), "{arguments:?} to {name}");
    }
}

#[test]
fn a_line_is_decoded_whatever_its_neighbours_are() {
    assert_eq!(run(&["count", "S -> é", "--lines"], b"\xC3\xA9\n\xE9\n").1, "1\n1\n");
}
