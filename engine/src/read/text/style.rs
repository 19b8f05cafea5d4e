//! Chooses how the symbols of a file are told apart.

use super::Reader;
use super::lexeme::{Kind, Lexeme, regex_length, text_of};
use super::outline::Outline;
use super::separators::is_epsilon;
use crate::grammar::Notation;
use crate::grammar::spelling::{is_capital, is_subscript};

/// The length of the subscript and the primes that `text` begins with.
pub(super) fn ornament_length(text: &str) -> usize {
    let rest = match text.strip_prefix('_') {
        Some(index) if index.starts_with(|c: char| c.is_ascii_digit()) => {
            index.trim_start_matches(|c: char| c.is_ascii_digit())
        }
        Some(index) => index.strip_prefix(char::is_alphabetic).unwrap_or(text),
        None => text.trim_start_matches(is_subscript),
    };
    text.len() - rest.trim_start_matches('\'').len()
}

/// Whether `name` is a capital, as [`is_capital`] has it, perhaps with one lower-case letter after it.
pub(super) fn is_short(name: &str) -> bool {
    let mut chars = name.chars();
    is_capital(name)
        || matches!((chars.next(), chars.next()), (Some(first), Some(second))
            if second.is_lowercase() && is_capital(&format!("{first}{}", chars.as_str())))
}

pub(super) fn is_quoted(outline: &Outline) -> bool {
    let decides = |lexeme: &Lexeme| match lexeme.kind {
        Kind::Quoted => lexeme.text.len() > 2,
        Kind::Directive => lexeme.text != "%empty",
        _ => false,
    };
    let is_regex = |body: String| {
        body.starts_with('/') && body.contains(['[', '\\']) && regex_length(&body) == Some(body.len())
    };
    !outline.declarations.is_empty()
        || outline.rules.iter().any(|rule| rule.body.iter().any(decides))
        || outline.rules.iter().any(|rule| is_regex(text_of(&rule.body).trim().to_owned()))
}

/// The style of a file that quotes nothing.
pub(super) fn guess(reader: &Reader, outline: &Outline) -> Notation {
    let names = outline.left_sides();
    let alternatives = || outline.alternatives().filter(|alternative| !is_epsilon(reader, alternative));
    let has_space = |alternative: &&[Lexeme]| alternative.iter().any(Lexeme::is_space);
    let is_word = |lexeme: &&Lexeme| lexeme.kind == Kind::Word;
    let is_long = |word: &str| match names.contains(word) {
        true => !is_short(word),
        false => {
            word.chars().count() > 1 && word.chars().all(char::is_lowercase) && !["id", "num"].contains(&word)
        }
    };
    if outline.rules.first().is_none_or(|rule| !is_short(rule.lhs.text))
        || alternatives().filter(has_space).flatten().filter(is_word).any(|word| is_long(word.text))
    {
        return Notation::Spaced;
    }
    let longest = names.iter().map(|name| name.len()).max().unwrap_or(0);
    let holds_name = |word: &str| {
        let mut parts = (0..word.len())
            .flat_map(|start| (start + 1..=start + longest).filter_map(move |end| word.get(start..end)));
        !names.contains(word) && parts.any(|part| names.contains(part))
    };
    let is_glued = alternatives().flatten().filter(is_word).any(|word| holds_name(word.text));
    let is_dense =
        outline.rules.iter().all(|rule| is_short(rule.lhs.text)) && !alternatives().any(|a| has_space(&a));
    if is_glued || is_dense { Notation::Compact } else { Notation::Spaced }
}
