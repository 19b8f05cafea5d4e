//! Joining accents that were typed apart to their letters.

use std::borrow::Cow;
use std::iter;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

/// Joins each accent that was typed apart to its letter, so that `e` followed by U+0301 becomes `é`.
///
/// A grammar is read this way, so an input with separate accents matches it only after the same step.
/// The text is borrowed exactly when nothing changes.
///
/// This is Unicode's normalization form C, except that a character is never exchanged for another one.
/// The Kelvin sign stays what it is, although it normalizes to the letter `K`.
///
/// ```
/// assert_eq!(gramlab::compose_accents("cafe\u{301}"), "café");
/// assert_eq!(gramlab::compose_accents("300 \u{212A}"), "300 \u{212A}");
/// ```
pub fn compose_accents(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        return Cow::Borrowed(text);
    }
    // Normalize the stretches between the characters that must stay.
    let mut composed = String::with_capacity(text.len());
    let mut stretch_start = 0;
    for (offset, kept) in text.match_indices(changes_on_its_own) {
        composed.extend(text[stretch_start..offset].nfc());
        composed.push_str(kept);
        stretch_start = offset + kept.len();
    }
    composed.extend(text[stretch_start..].nfc());
    if composed == text { Cow::Borrowed(text) } else { Cow::Owned(composed) }
}

/// Returns whether normalization would replace this character even if it stood alone.
fn changes_on_its_own(c: char) -> bool {
    is_nfc_quick(iter::once(c)) == IsNormalized::No
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_was_typed_apart_is_composed() {
        let cases = [
            ("e\u{301}", "é"),
            ("A\u{30A}", "\u{C5}"),
            ("e\u{302}\u{323}", "ệ"), // two accents, in either order
            ("e\u{323}\u{302}", "ệ"),
            ("\u{1112}\u{1161}\u{11AB}", "\u{D55C}"), // a Hangul syllable from its letters
            ("\u{212A}e\u{301}\u{2126}", "\u{212A}é\u{2126}"),
            ("\u{212A}\u{301}", "\u{212A}\u{301}"), // not the letter K with an acute accent
        ];
        for (text, expected) in cases {
            assert_eq!(compose_accents(text), expected);
        }
    }

    #[test]
    fn no_single_character_becomes_another() {
        for c in '\0'..=char::MAX {
            assert!(matches!(compose_accents(c.encode_utf8(&mut [0; 4])), Cow::Borrowed(_)), "{c:?}");
        }
    }
}
