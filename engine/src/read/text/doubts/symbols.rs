//! Doubts about how the symbols of an unquoted grammar were cut.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{about_epsilon, about_glue, about_misspelling, is_capitalized};
use crate::base::Span;
use crate::base::prose::{code, lookalike};
use crate::grammar::Notation;
use crate::grammar::spelling::is_capital;
use crate::read::Reader;
use crate::read::text::lexeme::{Lexeme, extent};
use crate::read::text::normalize::Page;
use crate::read::text::outline::Outline;
use crate::read::text::style::is_short;
use crate::read::text::unquoted::Piece;

/// Words that courses use as terminals, and that the compact style spells out.
const COMMON_WORDS: [&str; 14] = [
    "int",
    "if",
    "then",
    "else",
    "true",
    "false",
    "not",
    "and",
    "or",
    "number",
    "digit",
    "letter",
    "ident",
    "identifier",
];

struct Doubter<'a, 'r> {
    reader: &'a mut Reader<'r>,
    page: &'a Page,
    outline: &'a Outline<'a>,
    cut: &'a [Vec<Piece>],
    left_sides: FxHashSet<&'a str>,
    /// Whether the variables are a textbook's: short, and without angle brackets.
    is_textbook: bool,
    /// The texts that have been looked at, or warned of.
    seen: FxHashSet<&'a str>,
}

/// `cut` holds every alternative.
pub(in crate::read::text) fn about_symbols(
    reader: &mut Reader,
    page: &Page,
    outline: &Outline,
    cut: &[Vec<Piece>],
    notation: Notation,
) {
    let (left_sides, angled) = (outline.left_sides(), reader.syntax.style.angled);
    let is_textbook = !angled && left_sides.iter().all(|name| is_short(name));
    let mut doubter =
        Doubter { reader, page, outline, cut, left_sides, is_textbook, seen: FxHashSet::default() };
    doubter.empty_words();
    if notation == Notation::Compact {
        doubter.spelled_words();
        doubter.left_sides_with_context();
    } else {
        doubter.terminals();
    }
    if angled {
        doubter.bare_capitals();
    }
    if let Some(range) = cut.iter().find_map(|pieces| looks_like_ebnf(pieces, is_textbook, angled)) {
        reader
            .warn(page.span(range), "this looks like EBNF, but its brackets and signs are read as terminals")
            .help(
                "EBNF is for the quoted style: put each terminal in quotes, as in `sum -> term {'+' term}`",
            );
    }
}

impl<'a> Doubter<'a, '_> {
    fn pieces(&self) -> impl Iterator<Item = &'a Piece> + use<'a> {
        self.cut.iter().flatten()
    }

    fn span(&self, piece: &Piece) -> Span {
        self.page.span(piece.range.clone())
    }

    fn empty_words(&mut self) {
        let (cut, mut asked) = (self.cut, FxHashSet::default());
        for (lexemes, pieces) in self.outline.alternatives().zip(cut) {
            let (text, Some(first)) = (&self.page.text[extent(lexemes)], pieces.first()) else { continue };
            let is_defined =
                pieces.iter().any(|piece| piece.is_variable && self.left_sides.contains(&*piece.name));
            let among_others =
                |other: &Vec<Piece>| other.len() > 1 && other.iter().any(|piece| piece.name == first.name);
            let occurs_elsewhere = || text != "e" && cut.iter().any(among_others);
            if !is_defined
                && asked.insert(text)
                && about_epsilon(self.reader, text, self.page.span(extent(lexemes)), occurs_elsewhere)
            {
                self.seen.insert(text);
            }
        }
    }

    /// The `int` of `E -> E+E | int`.
    fn spelled_words(&mut self) {
        if let Some(word) =
            self.outline.alternatives().flatten().find(|word| COMMON_WORDS.contains(&word.text))
        {
            let message =
                format!("`{}` is read as {} terminals, one for each letter", word.text, word.text.len());
            let help = "if it is one, put spaces between all symbols and pass `--notation spaced`";
            self.reader.warn(self.page.span(word.range()), message).help(help);
        }
    }

    /// The `Ab` of `Ab -> bA`, where `A` and `b` are symbols too.
    fn left_sides_with_context(&mut self) {
        let symbols: FxHashSet<&str> = self.pieces().map(|piece| &*piece.name).collect();
        let is_pair = |lhs: &Lexeme| {
            lhs.text.split_at_checked(1).is_some_and(|(variable, after)| {
                self.left_sides.contains(variable)
                    && after.starts_with(char::is_lowercase)
                    && symbols.contains(after)
            })
        };
        if let Some(lhs) = self.outline.rules.iter().map(|rule| rule.lhs).find(is_pair) {
            self.reader
                .warn(self.page.span(lhs.range()), format!("{} is read as one variable", code(lhs.text)))
                .help("if it is two symbols, the grammar is not context-free");
        }
    }

    /// Words of the spaced style that may be several symbols, or a misspelt variable.
    fn terminals(&mut self) {
        let is_dense = self.outline.alternatives().flatten().all(|lexeme| !lexeme.is_space());
        let keywords = self.keywords();
        for piece in self.pieces().filter(|piece| !piece.is_variable) {
            let (name, span) = (&*piece.name, self.span(piece));
            if !self.seen.insert(name) || self.reader.has_warned_enough() {
                continue;
            }
            let holds_variable = |word: &str| {
                word.len() > 1 && word.chars().any(|c| self.left_sides.contains(&*c.to_string()))
            };
            let variable = lookalike(name, self.outline.rules.iter().map(|rule| &*rule.name));
            if self.is_textbook && holds_variable(name) && !is_capitalized(name) {
                about_glue(self.reader, name, span, " or pass `--notation compact`");
            } else if is_dense
                && (holds_variable(name)
                    || holds_variable(&name.replace(char::is_lowercase, " ").to_lowercase()))
            {
                about_glue(self.reader, name, span, "");
            } else if variable.is_some() && !keywords.contains(name) {
                about_misspelling(self.reader, name, span, variable);
            }
        }
    }

    /// The terminals that are named like their variable, and that cannot be a slip for it: as that, the
    /// `noun` of `Noun -> noun` would be a cycle, and the `if` of `If -> if c then s` would never end.
    fn keywords(&self) -> FxHashSet<&'a str> {
        let left_sides = self.outline.rules.iter().flat_map(|rule| rule.alternatives().map(|_| &*rule.name));
        let (mut keywords, mut in_every_rule) =
            (FxHashSet::default(), FxHashMap::<&str, Option<&str>>::default());
        for (lhs, pieces) in left_sides.zip(self.cut) {
            let own = pieces.iter().find(|piece| !piece.is_variable && piece.name.eq_ignore_ascii_case(lhs));
            let own = own.map(|piece| &*piece.name);
            keywords.extend(own.filter(|_| pieces.len() == 1));
            in_every_rule.entry(lhs).and_modify(|all| *all = all.and(own)).or_insert(own);
        }
        keywords.extend(in_every_rule.into_values().flatten());
        keywords
    }

    fn bare_capitals(&mut self) {
        let mut bare: FxHashSet<&str> = self.outline.rules.iter().map(|rule| rule.lhs.text).collect();
        for piece in self.pieces().filter(|piece| piece.is_variable && is_capital(&piece.name)) {
            let (name, span) = (&*piece.name, self.span(piece));
            if !self.page.text[piece.range.start..].starts_with('<') && bare.insert(name) {
                let help = format!("write `<{name}>` to say so, or quote all terminals if it is one");
                self.reader.warn(span, format!("the bare capital `{name}` is read as a variable")).help(help);
            }
        }
    }
}

fn looks_like_ebnf(pieces: &[Piece], is_textbook: bool, angled: bool) -> Option<std::ops::Range<usize>> {
    let is = |at: usize, signs: &[&str]| {
        pieces.get(at).is_some_and(|piece| !piece.is_variable && signs.contains(&&*piece.name))
    };
    let open = (0..pieces.len()).find(|&at| is(at, &["{", "["]));
    let pair = open.and_then(|open| Some((open, (open..pieces.len()).find(|&at| is(at, &["}", "]"]))?)));
    let pair = pair.filter(|&(open, close)| match is_textbook {
        true => {
            open > 0 && close - open > 2 && !pieces[open + 1].is_variable && pieces[close - 1].is_variable
        }
        false => close - open > 1 && (angled || close - open + 1 < pieces.len()),
    });
    let last = pieces.len().checked_sub(1).filter(|&last| last > 0 && is(last, &["*", "+", "?"]));
    let postfix = last
        .filter(|&last| pieces[last - 1].range.end == pieces[last].range.start)
        .filter(|&last| is(last - 1, &[")"]) || (!is_textbook && pieces[last - 1].is_variable));
    let (first, last) = pair.or(postfix.map(|last| (last - 1, last)))?;
    Some(pieces[first].range.start..pieces[last].range.end)
}
