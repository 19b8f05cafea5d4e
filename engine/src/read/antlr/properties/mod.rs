//! The Unicode properties in ANTLR's sets: `\p{Lu}`, `\p{Greek}`, `\p{InGreek}`, `\p{East_Asian_Width=Wide}`.
//!
//! A property that regexes know stays a name, since its ranges would fill pages. The others are looked up.

#[cfg(feature = "full")]
mod rare;

use crate::grammar::CharSet;

/// The emoji that are also plain text: the parts of flags and keycaps, and a few signs.
const EMOJI_RK: &str = r"[\p{Regional_Indicator}*#0-9\x{A9}\x{AE}\x{2122}\x{3030}\x{303D}]";

/// Returns regex text that matches the characters with a property, and can stand inside a class.
pub(super) fn class_of(name: &str) -> Option<String> {
    let loose = loose_name(name);
    if let Some(class) = antlr_own(&loose) {
        return Some(class);
    }
    let class = format!(r"\p{{{name}}}");
    if CharSet::of_regex(&class).is_some() {
        return Some(class);
    }
    #[cfg(feature = "full")]
    if let Some(set) = rare::members_of(&loose) {
        return Some(set.to_string());
    }
    None
}

/// Returns a name without the case and the separators, which Unicode ignores in it.
fn loose_name(name: &str) -> String {
    name.to_ascii_lowercase().replace(['_', '-', ' '], "")
}

/// Looks up the names that Unicode lacks, or to which it gives another meaning.
fn antlr_own(loose: &str) -> Option<String> {
    let class = match loose {
        "control" => r"\p{C}",
        "ep" => r"\p{Extended_Pictographic}",
        "emojirk" => EMOJI_RK,
        "emojinrk" => return Some(format!(r"[\p{{Emoji}}--{EMOJI_RK}]")),
        "emojipresentation=emojidefault" => r"\p{Emoji_Presentation}",
        "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]",
        "emojipresentation=text" => r"\P{Emoji}",
        _ => return None,
    };
    Some(class.to_owned())
}
