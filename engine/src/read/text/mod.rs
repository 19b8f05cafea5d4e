//! The text notation: grammars as people type them, or paste them from a slide.
//!
//! The stages, in order:
//!
//! 1. [`normalize`] replaces typography and [`latex`] with what they look like;
//! 2. [`outline`] finds the rules and declarations among titles, bullets and braces;
//! 3. [`style`] chooses, once for the file, how symbols are told apart;
//! 4. [`unquoted`] or [`quoted`] cuts the right sides into symbols.
//!
//! A silent misread is the worst fault, so [`doubts`] warns wherever another reading is plausible.

mod declarations;
mod decoration;
mod doubts;
mod latex;
mod lexeme;
mod normalize;
mod outline;
mod quoted;
mod separators;
mod style;
mod unquoted;

use lexeme::Dialect;
use outline::Outline;

use super::{File, Reader};
use crate::grammar::{Notation, Style};

pub(super) fn read(reader: &mut Reader, file: &File) {
    let page = normalize::normalize(reader, file);
    // Comments, regexes and angle brackets depend on the style, which depends on the rules.
    let first_look = Outline::find(&page, Dialect { quoted: false, angles: true });
    let quoted = reader.options.notation == Some(Notation::Quoted) || style::is_quoted(&first_look);
    let angled = first_look.rules.iter().any(|rule| rule.is_angled());
    let mut outline = Outline::find(&page, Dialect { quoted, angles: quoted || angled });
    outline.report(reader, &page);
    separators::mark(reader, &page, &mut outline, quoted);
    doubts::about_lines(reader, &page, &mut outline, quoted);

    let notation = match quoted {
        true => Notation::Quoted,
        false => reader.options.notation.unwrap_or_else(|| style::guess(reader, &outline)),
    };
    let reading = match notation {
        Notation::Compact => "compact style",
        Notation::Spaced => "spaced style",
        Notation::Quoted => "quoted style",
    };
    let arrow = match outline.rules.first().map(|rule| rule.arrow.text) {
        Some("::=") => "::=",
        Some(arrow) if !arrow.is_ascii() => "→",
        _ => "->",
    };
    reader.syntax.style = Style { notation, arrow, angled, reading };
    match notation {
        Notation::Quoted => quoted::read(reader, &page, &outline),
        _ => unquoted::read(reader, &page, &outline, notation),
    }
}
