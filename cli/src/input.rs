//! Reading inputs: whole, or line by line in constant memory.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::output::Failure;

/// What messages call a file, or standard input.
pub(crate) fn name(path: Option<&Path>) -> String {
    path.map_or("stdin".to_owned(), |path| path.display().to_string())
}

fn unreadable(path: Option<&Path>) -> impl Fn(io::Error) -> Failure {
    move |error| match path {
        Some(path) if path.is_dir() => {
            Failure::Usage(format!("`{}` is a folder, not a file", path.display()))
        }
        _ => Failure::Usage(format!("cannot read `{}`: {error}", name(path))),
    }
}

fn open(path: Option<&Path>) -> Result<Box<dyn Read>, Failure> {
    Ok(match path {
        Some(path) => Box::new(File::open(path).map_err(unreadable(Some(path)))?),
        None => Box::new(io::stdin()),
    })
}

pub(crate) fn read_all(path: Option<&Path>, max_bytes: usize) -> Result<Vec<u8>, Failure> {
    let expected = path.and_then(|path| path.metadata().ok()).map_or(0, |file| file.len() as usize);
    let mut bytes = Vec::with_capacity(expected.min(max_bytes) + 1);
    open(path)?
        .take((max_bytes as u64).saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(unreadable(path))?;
    if bytes.len() > max_bytes { Err(Failure::TooLarge(format!("`{}`", name(path)))) } else { Ok(bytes) }
}

/// With its accents composed, as a grammar's are.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect::<String>().into() }
}

/// Hands over whole lines as soon as they have arrived, many at a time.
pub(crate) fn in_batches(
    path: Option<&Path>,
    max_bytes: usize,
    mut each: impl FnMut(&str) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (mut source, mut chunk, mut held) = (open(path)?, vec![0; 1 << 20], Vec::new());
    let mut ended_in_cr = false;
    let mut hand_over = |bytes: &[u8]| {
        let text = decode_lines(bytes);
        let lines = text.strip_prefix('\n').filter(|_| ended_in_cr).unwrap_or(&text);
        ended_in_cr = text.ends_with('\r');
        each(lines)
    };
    loop {
        let searched = held.len();
        match source.read(&mut chunk) {
            Ok(0) => return hand_over(&held),
            Ok(length) => held.extend(&chunk[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(unreadable(path)(error)),
        }
        if let Some(lines) = whole_lines(&held, searched) {
            hand_over(&held[..lines.end])?;
            held.drain(lines);
        }
        if held.len() > max_bytes {
            return Err(Failure::TooLarge(format!("a line of `{}`", name(path))));
        }
    }
}

/// Outside UTF-16 and UTF-32 each line is decoded alone, so that its reading does not depend on its batch.
fn decode_lines(bytes: &[u8]) -> Cow<'_, str> {
    if str::from_utf8(bytes).is_ok()
        || bytes.contains(&0)
        || bytes.starts_with(b"\xFF\xFE")
        || bytes.starts_with(b"\xFE\xFF")
    {
        return gramlab::decode(bytes);
    }
    bytes
        .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
        .map(gramlab::decode)
        .collect::<String>()
        .into()
}

/// The bytes of the whole lines, if one ends after the first `searched` bytes. UTF-16's byte-order mark
/// is left out, so that it stays for the next batch. UTF-16 without it, and UTF-32, are decoded
/// in one piece.
fn whole_lines(bytes: &[u8], searched: usize) -> Option<Range<usize>> {
    let (mark, ends): (usize, [&[u8]; 2]) = match bytes {
        [0xFF, 0xFE] | [0xFF, 0xFE, 0] | [0xFF, 0xFE, 0, 0, ..] => return None,
        [0xFF, 0xFE, ..] => (2, [b"\n\0", b"\r\0"]),
        [0xFE, 0xFF, ..] => (2, [b"\0\n", b"\0\r"]),
        _ if bytes.iter().take(4).any(|&byte| byte == 0) => return None,
        _ => (0, [b"\n", b"\r"]),
    };
    let width = ends[0].len();
    let first = searched - searched % width;
    let last = bytes[first..].chunks_exact(width).rposition(|unit| ends.contains(&unit))?;
    Some(mark..first + (last + 1) * width)
}
