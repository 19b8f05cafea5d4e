//! Signs that a text is no text at all, or was decoded from the wrong code page.

use std::ops::Range;

/// Returns whether the beginning of a decoded file shows that it is no text.
pub(crate) fn is_binary(text: &str) -> bool {
    const SAMPLE_BYTES: usize = 8192;
    /// Pasted text may bring a stray control character or two along.
    const STRAY_CONTROLS: usize = 2;
    /// One more is tolerated in so many bytes. Random bytes have one in ten.
    const BYTES_PER_CONTROL: usize = 50;
    /// White space, and the mark with which DOS ended a file.
    const USUAL_CONTROLS: &[u8] = b"\t\n\x0B\x0C\r\x1A";

    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    let odd_controls = sample.iter().filter(|&&byte| byte < b' ' && !USUAL_CONTROLS.contains(&byte)).count();
    let tolerated = STRAY_CONTROLS + sample.len() / BYTES_PER_CONTROL;
    sample.contains(&0) || odd_controls > tolerated || text.starts_with("%PDF-")
}

/// Finds a run of accented letters and signs that no Western text has, but that another code page
/// gives when it is read as Windows-1252.
pub(crate) fn foreign(text: &str) -> Option<Range<usize>> {
    let mut searched = 0;
    while let Some(offset) = text[searched..].find(is_upper_half) {
        let start = searched + offset;
        let end = text[start..].find(|c| !is_upper_half(c)).map_or(text.len(), |length| start + length);
        if is_foreign_run(&text[..start], &text[start..end], &text[end..]) {
            return Some(start..end);
        }
        searched = end;
    }
    None
}

/// Returns whether Windows-1252 has this character above ASCII. Its quotes, dashes and no-break space
/// do not count, since they stand beside accented letters in good Western text.
fn is_upper_half(c: char) -> bool {
    if c.is_ascii() {
        return false;
    }
    matches!(c, '\u{80}'..='\u{9F}' | '¡'..='ÿ') || "€‚ƒ†‡ˆ‰Š‹ŒŽ˜™š›œžŸ".contains(c)
}

/// Judges a whole run of [`is_upper_half`] characters, given the text on both sides of it.
fn is_foreign_run(before: &str, run: &str, after: &str) -> bool {
    /// Western words have up to three different accented letters in a row, as Icelandic's `þýðing` has.
    const MAX_WESTERN: usize = 3;

    // The five bytes to which Windows-1252 gives no meaning are read as control characters.
    if run.contains(char::is_control) {
        return true;
    }
    let mut different = Vec::new();
    for c in run.chars() {
        if !different.contains(&c) {
            different.push(c);
        }
        if different.len() > MAX_WESTERN {
            return true;
        }
    }

    // Chinese code pages have Greek, Cyrillic and pinyin in rows whose first byte is read as
    // a rare sign: `ε` is read as `¦Å`.
    if different.len() > 1 && run.starts_with(['¤', '¦', '§', '¨']) {
        return true;
    }

    let letters_before = before.bytes().rev().take_while(u8::is_ascii_alphabetic).count();
    let letters_after = after.bytes().take_while(u8::is_ascii_alphabetic).count();
    // A short word of another alphabet has no plain letter at all: `мир` is read as `ìèð`.
    let is_whole_word = letters_before + letters_after == 0 && run.chars().all(char::is_alphabetic);
    if is_whole_word && different.len() == MAX_WESTERN {
        return true;
    }
    // Central European letters become signs in the middle of a word: `słowo` is read as `s³owo`.
    let is_inside_word = letters_before > 0 && letters_after > 0 && letters_before + letters_after > 2;
    is_inside_word && run.contains(['¹', '³', '¿', '£', '¥', '¶', '¾'])
}
