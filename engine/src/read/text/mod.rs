//! The text notation: grammars as people type them, or paste them from a slide.
//!
//! The stages, in order:
//!
//! 1. [`normalize`] and [`latex`] replace typography and commands with what they look like.
//! 2. [`outline`] finds the rules and declarations among titles, bullets, Markdown and comments.
//! 3. [`style`] chooses, once for the file, how symbols are told apart.
//! 4. [`unquoted`] or [`quoted`] splits the right sides into symbols.
//!
//! [`probabilities`] are set aside before the last stage. A file that has only rules with probabilities skips
//! all the stages, and is read by [`nltk`].
//!
//! Two principles decide every guess. A file that has a sensible reading as it stands keeps it, so a guess
//! only mends what would be an error or nonsense. And a silent misread is the worst fault, so [`doubts`]
//! warns wherever another reading is plausible.
//!
//! Cost: every stage is linear in the length of the file.

mod delimiters;
mod doubts;
mod headings;
mod latex;
mod lexeme;
mod lexer;
mod names;
mod nltk;
mod normalize;
mod outline;
mod page;
mod probabilities;
mod quoted;
mod separators;
mod style;
mod symbol;
mod unquoted;

pub(super) use lexer::DIRECTIVES;
pub(super) use nltk::begins_with_probability;

use lexer::LexemeChoice;
use outline::PageOutline;
use page::Page;

use super::{File, Reader};
use crate::base::Result;
use crate::grammar::{Notation, Style};

/// What other parts need of the notation: the LaTeX writer typesets its lexemes, and detection skips its strings.
pub(crate) mod notation {
    pub(crate) use super::latex::COMMENT_PREFIX;
    pub(crate) use super::lexeme::{Lexeme, LexemeKind, name_length, text_of};
    pub(crate) use super::lexer::lex_quoted;
}

/// Comments, regexes and angle brackets depend on the style, which depends on the rules. So the rules are
/// first looked at with these lexemes, which lose nothing that could decide the style.
const FIRST_LOOK: LexemeChoice = LexemeChoice { quoted: false, angles: true };

pub(super) fn read(reader: &mut Reader, file: &File) -> Result<()> {
    if nltk::read(reader, file)? {
        return Ok(());
    }
    let mut page = plain_page(reader, file);
    reader.meter.time()?;

    let mut first_look = PageOutline::find(&page.text, FIRST_LOOK, &reader.meter)?;
    let hashes = headings::hashes_to_blank(reader, &page, &first_look, FIRST_LOOK)?;
    if !hashes.is_empty() {
        drop(first_look);
        for range in hashes {
            page.blank(range);
        }
        first_look = PageOutline::find(&page.text, FIRST_LOOK, &reader.meter)?;
    }
    let is_quoted = reader.options.notation == Some(Notation::Quoted) || style::is_quoted(&first_look);
    let is_angled = first_look.rules.iter().any(|rule| rule.is_angled());
    drop(first_look);

    let choice = LexemeChoice { quoted: is_quoted, angles: is_quoted || is_angled };
    let mut outline = PageOutline::find(&page.text, choice, &reader.meter)?;
    outline.report(reader, &page);
    separators::mark(reader, &page, &mut outline, is_quoted);
    let probabilities = probabilities::take(reader, &page, &mut outline, is_quoted);
    doubts::about_lines(reader, &page, &outline, is_quoted);
    if !is_quoted {
        doubts::about_leftovers(reader, &page, &outline);
    }
    reader.check_room_for(outline.alternatives().count())?;

    let notation = if is_quoted {
        quoted::read(reader, &page, &outline)?;
        Notation::Quoted
    } else {
        unquoted::read(reader, &page, &outline)?
    };
    probabilities::attach(reader, &page, probabilities);
    if reader.syntax.start.is_none() {
        reader.syntax.start = outline.axiom.map(|name| (name.content(), page.span(name.range())));
    }
    reader.syntax.style = style_of(&outline, notation, is_angled);
    reader.meter.time()
}

/// Returns the file as it would look on a page, in plain characters.
fn plain_page(reader: &mut Reader, file: &File) -> Page {
    let mut page = Page::of_file(file);
    if let Some(formula) = latex::read_formula(&page) {
        return formula;
    }
    page = normalize::escapes(page);
    if latex::is_latex(&page.text) {
        page = latex::translate(reader, &page);
    }
    normalize::typography(page)
}

/// Notes how the grammar was written, so that it can be printed alike.
fn style_of(outline: &PageOutline, notation: Notation, angled: bool) -> Style {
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
    Style { notation, arrow, angled, reading }
}
