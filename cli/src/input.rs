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

/// Hands over whole lines as soon as they have arrived, many at a time.
pub(crate) fn in_batches(
    path: Option<&Path>,
    max_bytes: usize,
    mut each: impl FnMut(&str) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (mut source, mut chunk, mut held) = (open(path)?, vec![0; 1 << 20], Vec::new());
    let (mut encoding, mut searched, mut ended_in_cr) = (None, 0, false);
    let mut hand_over = |text: &str| {
        let lines = text.strip_prefix('\n').filter(|_| ended_in_cr).unwrap_or(text);
        ended_in_cr = text.ends_with('\r');
        each(lines)
    };
    loop {
        match source.read(&mut chunk) {
            Ok(0) => break,
            Ok(length) => held.extend(&chunk[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(unreadable(path)(error)),
        }
        encoding = encoding.or_else(|| Encoding::settle(&mut held));
        let Some(encoding) = encoding else { continue };
        if let Some(end) = encoding.last_line_end(&held, searched) {
            hand_over(&encoding.decode(&held[..end]))?;
            held.drain(..end);
        }
        searched = held.len();
        if held.len() > max_bytes {
            return Err(Failure::TooLarge(format!("a line of `{}`", name(path))));
        }
    }
    hand_over(&encoding.map_or_else(|| gramlab::decode(&held), |encoding| encoding.decode(&held)))
}

/// How a stream is written. Its beginning settles that, so that no line's reading depends on its batch.
#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8 or Windows-1252, line by line.
    Narrow,
    /// The UTF-16 or UTF-32 that this byte-order mark stands for.
    Wide(&'static [u8]),
}

impl Encoding {
    const MARKS: [&[u8]; 4] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF", b"\xFF\xFE", b"\xFE\xFF"];
    /// The bytes from which UTF-16 without a mark is told.
    const SAMPLE: usize = 4096;

    /// The encoding, once enough has arrived to tell. A wide mark is taken off `head`.
    fn settle(head: &mut Vec<u8>) -> Option<Self> {
        if Self::MARKS.iter().any(|mark| mark.len() > head.len() && mark.starts_with(head)) {
            return None;
        }
        if let Some(mark) = Self::MARKS.into_iter().find(|mark| head.starts_with(mark)) {
            head.drain(..mark.len());
            return Some(Self::Wide(mark));
        }
        let Some(sample) = head.get(..Self::SAMPLE) else {
            let has_line = Self::Narrow.last_line_end(head, 0).is_some();
            return (has_line && !head.contains(&0)).then_some(Self::Narrow);
        };
        // The sample may end within a surrogate pair.
        let samples = [sample, &sample[..Self::SAMPLE - 2]];
        let fits = |wide: &Self| samples.iter().any(|sample| wide.decode(sample) == gramlab::decode(sample));
        Some(Self::MARKS.into_iter().map(Self::Wide).find(fits).unwrap_or(Self::Narrow))
    }

    /// Where the last line ends, if one does after the first `searched` bytes.
    fn last_line_end(self, bytes: &[u8], searched: usize) -> Option<usize> {
        let (width, low) = match self {
            Self::Narrow => (1, 0),
            Self::Wide(mark) => (mark.len(), if mark[0] == 0xFF { 0 } else { mark.len() - 1 }),
        };
        let is_end = |unit: &[u8]| {
            matches!(unit[low], b'\n' | b'\r') && unit.iter().filter(|&&byte| byte != 0).count() == 1
        };
        let first = searched - searched % width;
        Some(first + width * (bytes[first..].chunks_exact(width).rposition(is_end)? + 1))
    }

    fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match (self, str::from_utf8(bytes)) {
            (Self::Wide(mark), _) => gramlab::decode(&[mark, bytes].concat()).into_owned().into(),
            (Self::Narrow, Ok(text)) => text.strip_prefix('\u{FEFF}').unwrap_or(text).into(),
            (Self::Narrow, Err(_)) => {
                let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
                lines.map(gramlab::decode).collect::<String>().into()
            }
        }
    }
}
