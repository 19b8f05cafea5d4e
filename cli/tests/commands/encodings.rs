//! Input as people save it: encodings, line ends, damaged bytes and accents.

use crate::run::{SUMS, run, run_with_input};

const ANY_WORDS: &str = "s -> WORD*\nWORD = /[^ \\r\\n]+/";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn utf32(text: &str, to_bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(to_bytes).collect()
}

#[test]
fn lines_keep_their_order_in_any_encoding_and_with_any_ending() {
    let text = "a+a+a\n\na\na+a+a+a\n".repeat(20_000);
    let counts = "2\n0\n1\n5\n".repeat(20_000);
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{windows}");
    let encodings = [
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        utf32(&marked, u32::to_le_bytes),
        utf32(&marked, u32::to_be_bytes),
        marked.as_bytes().into(),
        windows.into(),
    ];
    for (index, bytes) in encodings.iter().enumerate() {
        let finished = run_with_input(&["count", SUMS, "--lines"], bytes);
        assert!(finished.status == 1 && finished.stdout == counts, "encoding {index}");
        assert_eq!(finished.stderr, "");
    }
}

#[test]
fn utf16_without_a_mark_is_streamed_however_it_begins() {
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        for lines in [1, 100_000] {
            let input = utf16(&"αβ+a+a\n".repeat(lines), to_bytes);
            let finished =
                run_with_input(&["count", "E -> E+E | a | αβ", "--lines", "--max-memory", "1"], &input);
            assert!(finished.status == 0 && finished.stdout == "2\n".repeat(lines), "{}", finished.stderr);
        }
    }
}

#[test]
fn a_line_is_decoded_whatever_its_neighbours_are() {
    assert_eq!(run_with_input(&["count", "S -> é", "--lines"], b"\xC3\xA9\n\xE9\n").stdout, "1\n1\n");
}

#[test]
fn doubtful_bytes_get_one_warning_with_their_place() {
    let russian = b"ok \xEF\xF0\xE8\xE2\xE5\xF2\r\n";
    // More than a pipe holds, so that `--lines` gets it in several batches.
    let filler = b"some words\r\n".repeat(10_000);
    let late_and_twice = [&filler[..], russian, &filler, russian].concat();
    let cases: [(&[u8], Option<&str>); 7] = [
        (russian, Some("stdin:1:4")),
        (&late_and_twice, Some("stdin:10001:4")),
        (b"caf\xC3\xA9\nab\xFF\n", Some("stdin:2:3")),
        (b"\xEF\xBB\xBFa\nb\xE9\n", Some("stdin:2:2")),
        (b"\xFF\xFEa\0\n\0\x00\xDC", Some("stdin:2:1")),
        (b"caf\xE9 cr\xE8me\n", None),
        ("привет àáâã \u{FFFD}\n".as_bytes(), None),
    ];
    for (bytes, place) in cases {
        for arguments in [&["count", ANY_WORDS][..], &["count", ANY_WORDS, "--lines"]] {
            let finished = run_with_input(arguments, bytes);
            let stderr = finished.stderr;
            assert_eq!(finished.status, 0, "{stderr}");
            assert_eq!(stderr.matches("warning:").count(), usize::from(place.is_some()), "{stderr}");
            assert!(place.is_none_or(|place| stderr.contains(place)), "{place:?}: {stderr}");
        }
    }
}

#[cfg(unix)]
#[test]
fn an_argument_is_decoded_like_a_file() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    use crate::run::{command, finish};

    let western = finish(command(&["count", "S -> é"]).arg(OsStr::from_bytes(b"\xE9")));
    assert_eq!((western.stdout.as_str(), western.stderr.as_str()), ("1\n", ""));
    let russian =
        finish(command(&["count", ANY_WORDS]).arg(OsStr::from_bytes(b"a \xEF\xF0\xE8\xE2\xE5\xF2")));
    assert!(russian.stderr.contains("code page") && russian.stderr.contains("input:1:3"), "{russian:?}");
}

#[test]
fn accents_may_be_typed_apart_but_no_character_passes_for_another() {
    let cases = [
        ("é", "e\u{301}", true),
        ("e\u{301}", "é", true),
        ("é\u{2126}", "e\u{301}\u{2126}", true), // the ohm sign matches itself
        ("K", "\u{212A}", false),                // the Kelvin sign
        ("\u{212A}", "K", false),
        ("éK", "e\u{301}\u{212A}", false),
        ("\u{3A9}", "\u{2126}", false),
        ("\u{C5}", "\u{212B}", false),   // the ångström sign
        ("\u{8C48}", "\u{F900}", false), // a compatibility ideograph
        (";", "\u{37E}", false),         // the Greek question mark
        ("`", "\u{1FEF}", false),
    ];
    for (pattern, input, is_accepted) in cases {
        let grammar = format!("s -> WORD\nWORD = /{pattern}/");
        for mode in [&["count"][..], &["parse"], &["parse", "--recognize", "--lines"]] {
            let finished = run(&[mode, &[&grammar, input]].concat());
            assert_eq!(finished.status, i32::from(!is_accepted), "{pattern:?} on {input:?}: {finished:?}");
        }
    }
}

#[test]
fn mends_are_placed_in_the_text_as_typed_unless_it_needs_composing() {
    let cases = [("s -> /[^ ;]+/ ';'", r#""span":[3,3]"#, false), ("s -> /é/ ';'", r#""span":[2,2]"#, true)];
    for (grammar, span, warns) in cases {
        let finished = run(&["parse", grammar, "e\u{301}", "--recover", "--format", "json"]);
        assert!(finished.stdout.contains(span), "{finished:?}");
        assert_eq!(finished.stderr.contains("spans count the bytes"), warns, "{finished:?}");
    }
}
