//! What separates alternatives besides `|`, and what stands for the empty one.

use super::Reader;
use super::lexeme::{Kind, Lexeme, text_of, trim};
use super::normalize::Page;
use super::outline::Outline;
use crate::grammar::spelling::is_epsilon_word;

/// Whether a whole alternative is a sign for ε.
pub(super) fn is_epsilon(reader: &Reader, alternative: &[Lexeme]) -> bool {
    match alternative {
        [only] if is_epsilon_word(only.text) || ["ε", "%empty", "''", "\"\""].contains(&only.text) => true,
        _ => reader.options.epsilon.as_ref().is_some_and(|sign| *sign == text_of(alternative)),
    }
}

/// Makes a bar of each `--or` symbol, and of each slash if slashes separate alternatives here.
pub(super) fn mark(reader: &mut Reader, page: &Page, outline: &mut Outline, quoted: bool) {
    if let Some(separator) = &reader.options.separator {
        return make_bars(outline, separator);
    }
    let mut lexemes = outline.rules.iter().flat_map(|rule| &rule.body);
    let Some(slash) = lexemes.clone().find(|lexeme| lexeme.text == "/") else { return };
    let span = page.span(slash.range());
    let is_beside_epsilon = outline.alternatives().any(|alternative| {
        let mut sides = alternative.split(|lexeme| lexeme.text == "/");
        sides.clone().count() > 1 && sides.any(|side| is_epsilon(reader, trim(side)))
    });
    let is_in_name = |rule: &super::outline::RawRule| rule.name.contains('/');
    if is_beside_epsilon {
        reader
            .warn(span, "`/` stands beside ε, so it is read as separating alternatives")
            .help("write `|` to say so, or quote all terminals if `/` is one");
        make_bars(outline, "/");
    } else if (quoted || !lexemes.any(|lexeme| ["+", "-", "*"].contains(&lexeme.text)))
        && !outline.rules.iter().any(is_in_name)
    {
        reader
            .warn(span, "`/` is read as a terminal")
            .help("if it separates alternatives, write `|` or pass `--or /`");
    }
}

fn make_bars(outline: &mut Outline, separator: &str) {
    for rule in &mut outline.rules {
        let (mut rest, mut body) = (&rule.body[..], Vec::new());
        while let Some(&first) = rest.first() {
            let length =
                (1..=rest.len().min(separator.len())).find(|&length| text_of(&rest[..length]) == separator);
            body.push(if length.is_some() { Lexeme { kind: Kind::Bar, ..first } } else { first });
            rest = &rest[length.unwrap_or(1)..];
        }
        rule.body = body;
    }
}
