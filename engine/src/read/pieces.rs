//! Token definitions that refer to each other, as ANTLR's and Lark's do, and their regexes.
//!
//! A definition is regex text with holes. Filling them can make it exponentially longer, so the
//! length is watched as it grows. Cost: linear in the text that is made.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::Reader;
use crate::base::prose::code;
use crate::base::{Result, Span};
use crate::grammar::CharSet;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Piece {
    /// Regex text that an operator can follow as it is: one character, a class or a group.
    Atom(String),
    /// Regex text that needs brackets before an operator.
    Sequence(String),
    /// The pieces of another definition.
    Use(String, Span),
    Open,
    Bar,
    Close,
    /// A postfix operator, such as `*`, `{2,3}` or the lazy `+?`.
    Repeat(String),
}

impl Piece {
    pub(super) fn literal(text: &str, ignore_case: bool) -> Self {
        let regex: String = text.chars().map(escape).collect();
        match () {
            () if ignore_case && has_case(text) => Self::Atom(format!("(?i:{regex})")),
            () if text.chars().count() == 1 => Self::Atom(regex),
            () => Self::Sequence(regex),
        }
    }

    /// Its regex text. For a use, that is not known yet.
    pub(super) fn text(&self) -> &str {
        match self {
            Self::Atom(text) | Self::Sequence(text) | Self::Repeat(text) => text,
            Self::Use(..) => "",
            Self::Open => "(?:",
            Self::Bar => "|",
            Self::Close => ")",
        }
    }

    /// Whether an operator may follow it.
    pub(super) fn ends_item(&self) -> bool {
        matches!(self, Self::Atom(_) | Self::Sequence(_) | Self::Use(..) | Self::Close)
    }
}

/// The regex of one character, in ASCII.
pub(super) fn escape(c: char) -> String {
    match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        '#' | '&' | '-' | '~' => c.to_string(),
        ' '..='~' => regex_syntax::escape(c.encode_utf8(&mut [0; 4])),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}

pub(super) fn has_case(text: &str) -> bool {
    text.chars().any(|c| c.is_lowercase() || c.is_uppercase())
}

/// The regex that matches nothing.
pub(super) fn nothing() -> String {
    CharSet::new([]).to_string()
}

/// The parts of a definition between its outermost bars.
pub(super) fn alternatives(pieces: &[Piece]) -> impl Iterator<Item = &[Piece]> {
    let mut depth = 0usize;
    pieces.split(move |piece| {
        depth =
            (depth + usize::from(*piece == Piece::Open)).saturating_sub(usize::from(*piece == Piece::Close));
        depth == 0 && *piece == Piece::Bar
    })
}

#[derive(Debug, Default)]
pub(super) struct Expansion {
    pub(super) regex: String,
    /// Whether it has a lazy [`Piece::Repeat`].
    pub(super) is_lazy: bool,
    /// The first use of a definition inside itself that was cut off.
    pub(super) recursion: Option<(String, Span)>,
}

#[derive(Debug, Default)]
pub(super) struct Definitions {
    /// Each with whether it has an outermost bar.
    named: FxHashMap<String, (Vec<Piece>, bool)>,
    /// The number of pieces that were written out so far, for all tokens.
    written: usize,
}

impl Definitions {
    /// Defines `name`, unless it is defined already.
    pub(super) fn define(&mut self, name: &str, pieces: Vec<Piece>) {
        if let Entry::Vacant(entry) = self.named.entry(name.to_owned()) {
            let has_bar = alternatives(&pieces).nth(1).is_some();
            entry.insert((pieces, has_bar));
        }
    }

    /// The regex of `pieces`, in which a definition lies at most `depth` times inside itself.
    /// It is `None` if that takes recursion and more than `most` bytes.
    pub(super) fn expand(
        &mut self,
        reader: &mut Reader,
        pieces: &[Piece],
        depth: usize,
        most: usize,
    ) -> Result<Option<Expansion>> {
        let mut expansion = Expansion::default();
        let mut active = FxHashMap::<&str, usize>::default();
        // For each definition that is being written: its name, what is left, and what closes it.
        let mut stack = vec![("", pieces, "")];
        let mut has_recursed = false;
        while let Some((name, pieces, closer)) = stack.pop() {
            let regex = &mut expansion.regex;
            let Some((piece, rest)) = pieces.split_first() else {
                regex.push_str(closer);
                active.entry(name).and_modify(|count| *count -= 1);
                continue;
            };
            stack.push((name, rest, closer));
            let (is_repeated, before) = (matches!(rest.first(), Some(Piece::Repeat(_))), regex.len());
            match piece {
                Piece::Sequence(text) if is_repeated => regex.extend(["(?:", text, ")"]),
                Piece::Repeat(operator) => {
                    regex.push_str(operator);
                    expansion.is_lazy |= operator.len() > 1 && operator.ends_with('?');
                }
                Piece::Use(name, span) => match (self.named.get(name), active.entry(name).or_default()) {
                    (None, _) => {
                        reader.error(*span, format!("no token or fragment is named {}", code(name)));
                    }
                    (Some(_), count) if *count >= depth => {
                        regex.push_str(&nothing());
                        expansion.recursion.get_or_insert_with(|| (name.clone(), *span));
                    }
                    (Some((pieces, has_bar)), count) => {
                        has_recursed |= *count > 0;
                        *count += 1;
                        let is_bracketed =
                            *has_bar || (is_repeated && !matches!(pieces[..], [Piece::Atom(_)]));
                        regex.push_str(if is_bracketed { "(?:" } else { "" });
                        stack.push((name, pieces, if is_bracketed { ")" } else { "" }));
                    }
                },
                _ => regex.push_str(piece.text()),
            }
            if has_recursed && regex.len() > most {
                return Ok(None);
            }
            self.written += 1 + (regex.len() - before) / 16;
            reader.meter.size("the tokens, with all that they use written out,", self.written)?;
        }
        Ok(Some(expansion))
    }
}
