//! From bytes to text, for grammars and inputs alike.
//!
//! `encoding` decodes, and never fails. `doubts` finds the signs that it has guessed wrongly or met
//! damage. This file reads a grammar's file with them.

mod doubts;
mod encoding;

use std::borrow::Cow;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::Path;

pub use doubts::encoding_warning;
pub(super) use doubts::garbled;
pub use encoding::decode;

use crate::base::misread::is_binary;
use crate::base::{Diagnostic, Error, Meter, Result, compose_accents};

/// Reading a grammar takes up to about this many bytes of memory for each byte of its text.
const MEMORY_PER_BYTE: usize = 64;

/// Returns a grammar's text without a byte-order mark, with LF for every line end, and with composed accents.
pub(super) fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{FEFF}');
    if !text.contains('\r') {
        return compose_accents(text);
    }
    let with_lf = text.replace("\r\n", "\n").replace('\r', "\n");
    Cow::Owned(compose_accents(&with_lf).into_owned())
}

/// Fails if the memory limit does not allow reading a grammar of this many bytes.
pub(super) fn check_size(bytes: usize, meter: &Meter) -> Result<()> {
    meter.check("reading this grammar", bytes.saturating_mul(MEMORY_PER_BYTE))
}

/// The text of a grammar's file, with its [`encoding_warning`] if it has one.
pub(super) struct DecodedGrammar {
    pub(super) text: String,
    pub(super) warning: Option<Diagnostic>,
}

/// Reads and decodes a grammar's file. It refuses a folder, a binary file, and a file that is too large.
pub(super) fn read_grammar_file(path: &Path, meter: &Meter) -> Result<DecodedGrammar> {
    let name = path.to_string_lossy();
    if path.is_dir() {
        let message = format!("`{name}` is a folder, not a grammar file");
        return Err(Error::io(message, ErrorKind::IsADirectory.into()));
    }
    // One byte past the limit shows that the file is too large, even if it never ends.
    let max_bytes = (meter.max_memory() / MEMORY_PER_BYTE) as u64;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(max_bytes + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io(format!("cannot read `{name}`: {error}"), error))?;

    let text = decode(&bytes).into_owned();
    refuse_binary(&name, &text)?;
    check_size(bytes.len(), meter)?;
    Ok(DecodedGrammar { text, warning: encoding_warning(&bytes, &name, 1) })
}

/// Fails if the text of the grammar with this name [`is_binary`].
pub(super) fn refuse_binary(name: &str, text: &str) -> Result<()> {
    if is_binary(text) {
        return Err(Error::invalid(format!("`{name}` is a binary file, not a grammar"))
            .with_help("save the grammar as plain text, in UTF-8 or UTF-16"));
    }
    Ok(())
}
