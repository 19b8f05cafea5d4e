//! Signs that a decoded text is not what its author wrote.
//!
//! Bytes that are not Unicode are read as Windows-1252. That is right for `café`, which deserves no
//! warning, and wrong in two ways that can be seen:
//!
//! | The file is | It says | It is read as |
//! |---|---|---|
//! | in another code page | `привет` | `ïðèâåò` |
//! | UTF-8 with a damaged byte somewhere | `café` | `cafÃ©` |

use std::ops::Range;

use super::encoding::{DecodedAs, Decoding, windows_1252};
use crate::base::misread::foreign;
use crate::base::{Diagnostic, Location, Source};

/// Returns a warning if [`decode`](crate::decode) has probably misread these bytes, because they are
/// in a code page other than Windows-1252 or because some of them are damaged.
///
/// The warning shows the first doubtful place. `file_name` is what it calls the file, and `first_line`
/// is the number of the line with which the bytes begin: 1, unless they are a later part of a stream.
/// Valid Unicode never gets a warning.
///
/// ```
/// assert!(gramlab::encoding_warning(b"caf\xE9", "menu.txt", 1).is_none());
///
/// let russian = b"hello\n\xEF\xF0\xE8\xE2\xE5\xF2";
/// let warning = gramlab::encoding_warning(russian, "greetings.txt", 1).unwrap();
/// assert_eq!(warning.location().unwrap().to_string(), "greetings.txt:2:1");
/// ```
pub fn encoding_warning(bytes: &[u8], file_name: &str, first_line: usize) -> Option<Diagnostic> {
    let Decoding { text, decoded_as } = Decoding::of(bytes);
    let (warning, place) = match decoded_as {
        DecodedAs::Unicode => return None,
        DecodedAs::Damaged { encoding } => {
            let start = text.find(char::REPLACEMENT_CHARACTER)?;
            let message = format!("the text is marked as {encoding}, but is damaged here");
            let warning = Diagnostic::warning(message)
                .with_help("damaged bytes are read as U+FFFD; correct them, and save the file as UTF-8");
            (warning, start..start + char::REPLACEMENT_CHARACTER.len_utf8())
        }
        DecodedAs::Windows1252 => match damaged_utf8(bytes, &text) {
            Some(place) => {
                let message = "this byte is not UTF-8, so the text around it is read as Windows-1252";
                let warning = Diagnostic::warning(message)
                    .with_help("the rest looks like UTF-8; correct this byte, and save the file as UTF-8");
                (warning, place)
            }
            None => {
                let warning = Diagnostic::warning("this text is not UTF-8, and is read as Windows-1252")
                    .with_help("if it is in another code page, save it as UTF-8");
                (warning, foreign(&text)?)
            }
        },
    };
    Some(warning.at(Location::new(Source::excerpt(file_name, text, first_line), place)))
}

/// If the bytes look like UTF-8 but for a few, finds the first of those in `text`, which is the
/// bytes read as Windows-1252.
fn damaged_utf8(bytes: &[u8], text: &str) -> Option<Range<usize>> {
    let mut intact = 0;
    let mut damaged = 0;
    for chunk in bytes.utf8_chunks() {
        intact += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        if !chunk.invalid().is_empty() {
            damaged += 1;
        }
    }
    // The bytes of a code page form a valid sequence now and then, by chance.
    let is_utf8 = intact >= damaged || (garbled(text).is_some() && foreign(text).is_none());
    if !is_utf8 {
        return None;
    }
    let first = bytes.utf8_chunks().next()?;
    let start = windows_1252(first.valid().as_bytes()).len();
    Some(start..start + windows_1252(first.invalid()).len())
}

/// Finds a place where the text looks like UTF-8 that was read as Windows-1252. It knows what becomes
/// of the characters that grammars have most: `é` is `Ã©`, `ε` is `Îµ`, and `→` is `â†’`.
pub(crate) fn garbled(text: &str) -> Option<Range<usize>> {
    const LEADS: [char; 3] = ['Ã', 'Î', 'â'];
    // Most texts have none of them, and a search for one character is much faster than one for any of three.
    if !LEADS.iter().any(|&lead| text.contains(lead)) {
        return None;
    }
    for (start, lead) in text.match_indices(LEADS) {
        let end = start + lead.len();
        let rest = &text[end..];
        let is_garbled = if lead == "â" {
            rest.starts_with('†')
        } else {
            rest.starts_with(|next| matches!(next, '¡'..='¿'))
        };
        if is_garbled {
            return Some(start..end);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use encoding_rs::{
        GBK, IBM866, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
    };

    use super::*;

    #[test]
    fn other_code_pages_get_a_warning_and_western_text_does_not() {
        let cases = [
            (WINDOWS_1251, "привет", true),
            (WINDOWS_1251, "[\"мир\"]", true),
            (KOI8_R, "привет", true),
            (IBM866, "Привет, мир", true),
            (WINDOWS_1253, "καλημέρα", true),
            (WINDOWS_1250, "słowo", true),
            (SHIFT_JIS, "こんにちは", true),
            (GBK, "你好，世界", true),
            (GBK, "S -> aS | ε", true),
            (WINDOWS_1252, "créée à Noël, “déjà…”", false),
            (WINDOWS_1252, "Größe: 5 m³, 3 €; ¿qué?", false),
            (WINDOWS_1252, "þýðing, ação, x³y", false),
        ];
        for (encoding, text, is_doubtful) in cases {
            let (bytes, ..) = encoding.encode(text);
            assert_eq!(encoding_warning(&bytes, "f", 1).is_some(), is_doubtful, "{text}");
        }
    }

    #[test]
    fn a_damaged_byte_is_shown_at_its_place() {
        let cases: [(&[u8], &str); 6] = [
            (b"caf\xC3\xA9\nab\xFFc", "f:11:3"),
            (b"\xE4\xB8\x8A\r\n\xE4\xB8", "f:11:1"), // the file ends within a character
            (b"ab\x81", "f:10:3"),                   // no character of Windows-1252
            (b"\xEF\xBB\xBFa\xE9", "f:10:2"),
            (b"\xFF\xFEa\0\x00\xD8b\0", "f:10:2"), // half of a surrogate pair
            (b"\xFF\xFE\0\0a\0\0\0b\0", "f:10:2"),
        ];
        for (bytes, place) in cases {
            let warning = encoding_warning(bytes, "f", 10).unwrap();
            assert_eq!(warning.location().unwrap().to_string(), place, "{bytes:?}");
        }
    }
}
