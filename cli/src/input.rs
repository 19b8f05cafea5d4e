//! Reading inputs: whole, or line by line in constant memory.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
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

/// The lines of a text, which end in LF, CRLF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

/// Hands over whole lines as soon as they have arrived, many at a time.
pub(crate) fn in_batches(
    path: Option<&Path>,
    max_bytes: usize,
    mut each: impl FnMut(&str) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (mut source, mut chunk, mut held) = (open(path)?, vec![0; 1 << 18], Vec::new());
    let (mut is_first, mut is_wide, mut ended_in_cr) = (true, false, false);
    loop {
        let mut fresh = match source.read(&mut chunk) {
            Ok(0) => return if held.is_empty() { Ok(()) } else { each(&gramlab::decode(&held)) },
            Ok(length) => &chunk[..length],
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(unreadable(path)(error)),
        };
        // UTF-16 cannot be cut at a byte, and is decoded in one piece.
        is_wide |= std::mem::take(&mut is_first) && fresh.iter().take(4).any(|byte| matches!(byte, 0 | 0xFE));
        if std::mem::take(&mut ended_in_cr) {
            fresh = fresh.strip_prefix(b"\n").unwrap_or(fresh);
        }
        let whole = fresh
            .iter()
            .rposition(|byte| matches!(byte, b'\n' | b'\r'))
            .filter(|_| !is_wide)
            .map_or(0, |last| last + 1);
        if whole > 0 {
            held.extend(&fresh[..whole]);
            each(&gramlab::decode(&held))?;
            held.clear();
            ended_in_cr = fresh.ends_with(b"\r");
        }
        held.extend(&fresh[whole..]);
        if held.len() > max_bytes {
            return Err(Failure::TooLarge(format!("a line of `{}`", name(path))));
        }
    }
}
