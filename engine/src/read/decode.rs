//! From bytes to text, for grammars and inputs alike.

use std::borrow::Cow;
use std::io::ErrorKind::IsADirectory;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use rustc_hash::FxHashSet;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::base::{Error, Meter, Result};

/// Decodes a file as people save them: as its byte-order mark says; as UTF-16 if NUL bytes
/// alternate with text; as UTF-8 if it is that; and otherwise as Windows-1252.
///
/// ```
/// assert_eq!(gramlab::decode(b"caf\xE9"), "café");
/// assert_eq!(gramlab::decode(b"\xFF\xFEo\0k\0"), "ok");
/// ```
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(text) = utf32(bytes) {
        return text.into();
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return encoding.decode_without_bom_handling(&bytes[mark..]).0;
    }
    let strictly =
        |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let text = guess_utf16(bytes).and_then(strictly).or_else(|| strictly(UTF_8));
    text.unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(bytes).0)
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let (&mark, units) = units.split_first()?;
    let value = [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|value| value(mark) == 0xFEFF)?;
    units.iter().map(|&unit| char::from_u32(value(unit))).collect()
}

fn guess_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].chunks_exact(2);
    let count = |zero: usize| pairs.clone().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count();
    let (big, little) = (count(0), count(1));
    let alternates = |most: usize, others: usize| 2 * most > pairs.len() && 4 * others <= most;
    match () {
        () if alternates(little, big) => Some(UTF_16LE),
        () if alternates(big, little) => Some(UTF_16BE),
        () => None,
    }
}

/// A grammar's text without a byte-order mark, with LF for every line end, and with composed accents.
pub(super) fn tidy(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text.trim_start_matches('\u{FEFF}'));
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect::<String>().into() }
}

/// Where a text looks like UTF-8 that was read as Windows-1252, as `é`, `ε` and `→` then do.
pub(super) fn garbled(text: &str) -> Option<std::ops::Range<usize>> {
    let is_garbled = |rest: &str| {
        rest.starts_with("â†")
            || rest.strip_prefix(['Ã', 'Î']).is_some_and(|next| next.starts_with(|c| matches!(c, '¡'..='¿')))
    };
    text.match_indices(['Ã', 'Î', 'â'])
        .find(|&(at, _)| is_garbled(&text[at..]))
        .map(|(at, sign)| at..at + sign.len())
}

/// Where a text has more different accented letters and signs in a row than Western words do. Cyrillic, Greek or
/// Chinese look like that when their code page is read as Windows-1252.
pub(crate) fn foreign(text: &str) -> Option<std::ops::Range<usize>> {
    let mut runs = text.split(|c| !matches!(c, '¡'..='ÿ'));
    let run = runs.find(|run| run.chars().collect::<FxHashSet<_>>().len() > 3)?;
    let start = run.as_ptr().addr() - text.as_ptr().addr();
    Some(start..start + run.len())
}

/// Reading a grammar takes up to about this much memory for each byte of it.
const BYTES_PER_BYTE: usize = 64;

pub(super) fn check_size(bytes: usize, meter: &Meter) -> Result<()> {
    meter.check("reading this grammar", bytes.saturating_mul(BYTES_PER_BYTE))
}

/// The text, and whether its encoding had to be guessed.
pub(super) fn read_grammar_file(path: &Path, meter: &Meter) -> Result<(String, bool)> {
    let name = path.display();
    if path.is_dir() {
        return Err(Error::io(format!("`{name}` is a folder, not a grammar file"), IsADirectory.into()));
    }
    let (mut bytes, most) = (Vec::new(), (meter.max_memory() / BYTES_PER_BYTE) as u64);
    std::fs::File::open(path)
        .and_then(|file| file.take(most + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io(format!("cannot read `{name}`: {error}"), error))?;
    let text = decode(&bytes).into_owned();
    refuse_binary(&name.to_string(), &text)?;
    check_size(bytes.len(), meter)?;
    let is_legacy = Encoding::for_bom(&bytes).is_none() && text.as_bytes() != bytes;
    Ok((text, is_legacy))
}

pub(crate) fn is_binary(text: &str) -> bool {
    let head = &text.as_bytes()[..text.len().min(8192)];
    let controls = head.iter().filter(|&&byte| byte < b' ' && !b"\t\n\x0B\x0C\r\x1A".contains(&byte)).count();
    head.contains(&0) || controls > 2 + head.len() / 50 || text.starts_with("%PDF-")
}

pub(super) fn refuse_binary(name: &str, text: &str) -> Result<()> {
    if is_binary(text) {
        return Err(Error::invalid(format!("`{name}` is a binary file, not a grammar"))
            .with_help("save the grammar as plain text, in UTF-8 or UTF-16"));
    }
    Ok(())
}
