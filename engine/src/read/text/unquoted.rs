//! Cuts right sides into symbols in the compact and the spaced style.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::lexeme::{self, Lexeme, extent, name_length, text_of};
use super::normalize::Page;
use super::outline::{Outline, refuse_left_side};
use super::separators::is_epsilon;
use super::style::{is_short, ornament_length};
use super::{Reader, doubts};
use crate::grammar::spelling::is_capital;
use crate::grammar::{Notation, Notes, Terminal};
use crate::read::syntax::{Alternative, Definition, Kind};

/// One symbol of a right side.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) name: String,
    pub(super) is_variable: bool,
    pub(super) range: Range<usize>,
}

impl Piece {
    fn new(name: &str, is_variable: bool, start: usize) -> Self {
        Self { name: name.to_owned(), is_variable, range: start..start + name.len() }
    }
}

struct Cutter<'a> {
    page: &'a str,
    /// The left sides that are written without angle brackets.
    names: FxHashSet<&'a str>,
    longest: usize,
}

pub(super) fn read(reader: &mut Reader, page: &Page, outline: &Outline, notation: Notation) {
    let bare = || outline.rules.iter().filter(|rule| !rule.is_angled()).map(|rule| rule.lhs);
    for lhs in bare().filter(|lhs| notation == Notation::Compact && !is_short(lhs.text)) {
        refuse_left_side(reader, page, lhs.range())
            .help("if it is one name, pass `--notation spaced` and put spaces between symbols");
    }
    let names: FxHashSet<&str> = bare().map(|lhs| lhs.text).collect();
    let cutter =
        Cutter { page: &page.text, longest: names.iter().map(|name| name.len()).max().unwrap_or(0), names };
    let mut cut: Vec<Vec<Piece>> = Vec::new();
    for alternative in outline.alternatives() {
        let is_variable = matches!(alternative, [only] if cutter.names.contains(only.text));
        let mut pieces = match notation {
            _ if is_epsilon(reader, alternative) && !is_variable => Vec::new(),
            Notation::Compact => cutter.compact(alternative),
            _ => cutter.spaced(alternative),
        };
        pieces.retain(|piece| piece.name != "ε" && Some(&piece.name) != reader.options.epsilon.as_ref());
        cut.push(pieces);
    }
    if notation == Notation::Spaced && outline.rules.iter().all(|rule| is_capital(rule.lhs.text)) {
        split_runs_of_terminals(&mut cut);
    }
    doubts::about_symbols(reader, page, outline, &cut, notation);

    let mut cut = cut.into_iter();
    for rule in &outline.rules {
        let mut alternatives = Vec::new();
        for (lexemes, pieces) in rule.alternatives().zip(cut.by_ref()) {
            let items = pieces.into_iter().map(|Piece { name, is_variable, range }| {
                let kind =
                    if is_variable { Kind::Variable(name) } else { Kind::Terminal(Terminal::literal(name)) };
                reader.syntax.add(kind, page.span(range))
            });
            let span = Some(page.span(if lexemes.is_empty() { rule.arrow.range() } else { extent(lexemes) }));
            alternatives
                .push(Alternative { items: items.collect(), notes: Notes { span, ..Notes::default() } });
        }
        reader.syntax.definitions.push(Definition {
            name: rule.name.clone(),
            span: page.span(rule.lhs.range()),
            alternatives,
        });
    }
    reader.syntax.start = outline.axiom.map(|name| (name.content(), page.span(name.range())));
}

impl Cutter<'_> {
    fn compact(&self, alternative: &[Lexeme]) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for lexeme in alternative.iter().filter(|lexeme| !lexeme.is_space()) {
            if lexeme.kind == lexeme::Kind::Angled {
                pieces.push(Piece { name: lexeme.content(), is_variable: true, range: lexeme.range() });
                continue;
            }
            let mut at = 0;
            while let Some(c) = lexeme.text[at..].chars().next() {
                let (before, rest) = lexeme.text.split_at(at);
                let is_name =
                    |&length: &usize| rest.get(..length).is_some_and(|name| self.names.contains(name));
                let stem =
                    (1..=self.longest).rev().find(is_name).or(c.is_uppercase().then_some(c.len_utf8()));
                let is_whole = |word: &&str| {
                    let after = rest.strip_prefix(*word);
                    after.is_some_and(|after| !after.starts_with(char::is_lowercase))
                        && !(before.ends_with(char::is_lowercase)
                            && pieces.last().is_some_and(|last: &Piece| !last.is_variable))
                };
                let length = match stem {
                    Some(stem) => stem + ornament_length(&rest[stem..]),
                    None => ["id", "num"].into_iter().find(is_whole).map_or(c.len_utf8(), str::len),
                };
                pieces.push(Piece::new(&rest[..length], stem.is_some(), lexeme.start + at));
                at += length;
            }
        }
        pieces
    }

    fn spaced(&self, mut rest: &[Lexeme]) -> Vec<Piece> {
        let is_sign =
            |lexeme: &Lexeme| !lexeme.is_space() && !lexeme.is_name() && !"()[]{}".contains(lexeme.text);
        let mut pieces = Vec::new();
        while let Some(first) = rest.first() {
            let mut length = 1;
            if first.kind == lexeme::Kind::Angled {
                pieces.push(Piece { name: first.content(), is_variable: true, range: first.range() });
            } else if first.kind == lexeme::Kind::Word {
                let is_name = |&length: &usize| self.names.contains(&self.page[extent(&rest[..length])]);
                let known = (1..=name_length(rest)).rev().find(is_name);
                length = known.unwrap_or(1);
                let word = &self.page[extent(&rest[..length])];
                let mut piece = Piece::new(word, known.is_some() || is_capital(word), first.start);
                // Among Greek letters, ε is a letter.
                if word != "ε" && !piece.is_variable && word.chars().all(|c| c.is_ascii() || c == 'ε') {
                    piece.name.retain(|c| c != 'ε');
                }
                pieces.extend(Some(piece).filter(|piece| !piece.name.is_empty()));
            } else if is_sign(first) {
                length = rest.iter().take_while(|lexeme| is_sign(lexeme)).count();
                let run = text_of(&rest[..length]);
                if rest.get(length).is_none_or(Lexeme::is_space) {
                    pieces.push(Piece::new(&run, false, first.start));
                } else {
                    pieces.extend(chars(&run, first.start));
                }
            } else if !first.is_space() {
                pieces.push(Piece::new(first.text, false, first.start));
            }
            rest = &rest[length..];
        }
        pieces
    }
}

/// Each character as a terminal.
fn chars(text: &str, start: usize) -> impl Iterator<Item = Piece> {
    text.char_indices().map(move |(at, c)| Piece::new(&text[at..at + c.len_utf8()], false, start + at))
}

/// Reads the `ab` of `S -> a S b | ab` as two terminals.
fn split_runs_of_terminals(cut: &mut [Vec<Piece>]) {
    let terminals = cut.iter().flatten().filter(|piece| !piece.is_variable);
    let singles: FxHashSet<char> = terminals.filter_map(|piece| piece.name.parse().ok()).collect();
    for pieces in cut {
        let split = |piece: Piece| match !piece.is_variable
            && piece.name.chars().all(|c| c.is_alphanumeric() && singles.contains(&c))
        {
            true if piece.name.len() == piece.range.len() => chars(&piece.name, piece.range.start).collect(),
            // An ε has been taken out of the word, so its characters have no places of their own.
            true => chars(&piece.name, 0).map(|one| Piece { range: piece.range.clone(), ..one }).collect(),
            false => vec![piece],
        };
        *pieces = std::mem::take(pieces).into_iter().flat_map(split).collect();
    }
}
