//! The tokens of a Lark grammar: those that its rules use, and those that it ignores.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::Module;
use super::statements::{Entry, Item};
use crate::base::prose::code;
use crate::base::{Result, Span};
use crate::grammar::{Action, Pattern, Terminal, Token, spelling};
use crate::read::Reader;
use crate::read::nest::Bracket;
use crate::read::pieces::{self, Definitions, Piece};

#[derive(Debug)]
pub(super) struct Tokens<'a> {
    module: &'a Module,
    definitions: Definitions,
    /// A string or a regex in a rule means the named token that is just that.
    names: FxHashMap<Piece, &'a str>,
    /// The strings that rules have with their case heeded.
    exact: FxHashSet<&'a str>,
    used: IndexMap<Terminal, Entry>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(reader: &mut Reader, module: &'a Module) -> Self {
        let (mut definitions, mut names, mut exact) =
            (Definitions::default(), FxHashMap::default(), FxHashSet::default());
        for (name, entry) in module {
            if entry.is_token && entry.items.is_some() {
                let pieces = pieces_of(reader, entry);
                if let [only @ (Piece::Atom(_) | Piece::Sequence(_))] = &pieces[..] {
                    names.entry(only.clone()).or_insert(name.as_str());
                }
                definitions.define(name, pieces);
                continue;
            }
            for (item, _) in entry.items.iter().flatten() {
                if let Item::Literal { text, ignore_case: false } = item {
                    exact.insert(text.as_str());
                }
            }
        }
        Self { module, definitions, names, exact, used: IndexMap::new() }
    }

    /// The terminal of the token that the module has under this name.
    pub(super) fn named(&mut self, name: &str) -> Terminal {
        let terminal = Terminal::named(name);
        self.used.entry(terminal.clone()).or_insert_with(|| self.module[name].clone());
        terminal
    }

    /// The terminal of a string in a rule.
    pub(super) fn literal(&mut self, text: &str, ignore_case: bool, span: Span) -> Terminal {
        let piece = Piece::literal(text, ignore_case);
        match self.names.get(&piece) {
            Some(name) => self.named(name),
            None if !ignore_case || !pieces::has_case(text) => Terminal::literal(text),
            None if self.exact.contains(text) => self.regex(&piece, span),
            None => self.anonymous(
                Terminal::literal(text),
                Item::Literal { text: text.to_owned(), ignore_case },
                span,
            ),
        }
    }

    /// The terminal of a regex in a rule.
    pub(super) fn regex(&mut self, piece: &Piece, span: Span) -> Terminal {
        match self.names.get(piece) {
            Some(name) => self.named(name),
            None => self.anonymous(Terminal::of_regex(piece.text()), Item::Regex(piece.clone()), span),
        }
    }

    fn anonymous(&mut self, terminal: Terminal, item: Item, span: Span) -> Terminal {
        self.used.entry(terminal.clone()).or_insert_with(|| Entry::token(Some(vec![(item, span)]), span));
        terminal
    }

    /// Fills in the tokens, in the order that settles ties as Lark does.
    pub(super) fn finish(mut self, reader: &mut Reader, ignored: &[Entry]) -> Result<()> {
        let used = std::mem::take(&mut self.used);
        let named = |entry: &Entry| match entry.items.as_deref() {
            Some([(Item::Name(name), _)]) => {
                self.module.get(name).filter(|named| named.is_token && named.items.is_some())
            }
            _ => None,
        };
        let skipped: Vec<_> =
            ignored.iter().map(|entry| (Action::Skip, named(entry).unwrap_or(entry))).collect();
        let emitted = used.iter().map(|(terminal, entry)| (Action::Emit(terminal.clone()), entry));
        let mut tokens = Vec::new();
        for (action, entry) in emitted.chain(skipped) {
            if entry.items.is_none() {
                reader
                    .warn(entry.span, "this token is only declared, so it matches its own name")
                    .help("the code that would make it, such as an indenter, cannot be run");
                continue;
            }
            let pattern = self.pattern(reader, entry).map_err(|error| reader.place(error, entry.span))?;
            tokens.push((
                rank(entry, &pattern),
                Token { priority: entry.priority, ..Token::new(pattern, action, entry.span) },
            ));
        }
        tokens.sort_by_key(|&(rank, _)| Reverse(rank));
        reader.syntax.tokens = tokens.into_iter().map(|(_, token)| token).collect();
        Ok(())
    }

    fn pattern(&mut self, reader: &mut Reader, entry: &Entry) -> Result<Pattern> {
        if let Some([(Item::Literal { text, ignore_case: false }, _)]) = entry.items.as_deref() {
            return Ok(Pattern::Literal(text.clone()));
        }
        let pieces = pieces_of(reader, entry);
        let expansion = self.definitions.expand(reader, &pieces, 1, usize::MAX)?.unwrap_or_default();
        if let Some((name, span)) = expansion.recursion {
            reader.error(span, format!("the token {} is recursive, which only a rule may be", code(&name)));
        }
        Ok(Pattern::Regex(expansion.regex))
    }
}

/// At equal length a string wins, then the regex that could match the most, then the one that is longer
/// as Lark writes it.
fn rank(entry: &Entry, pattern: &Pattern) -> (bool, usize, usize) {
    let regex = pattern.to_regex();
    let longest = regex_syntax::parse(&regex).ok().and_then(|hir| hir.properties().maximum_len());
    let (is_string, length) = match entry.items.as_deref() {
        Some([(Item::Literal { .. }, _)]) => (true, regex.len()),
        Some([(Item::Regex(_), span)]) => (false, ((span.end - span.start) as usize).saturating_sub(2)),
        _ => (false, regex.len()),
    };
    (is_string, longest.unwrap_or(usize::MAX), entry.length.unwrap_or(length))
}

fn pieces_of(reader: &mut Reader, entry: &Entry) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (item, span) in entry.items.iter().flatten() {
        let piece = match item {
            Item::Name(name) => Piece::Use(name.clone(), *span),
            Item::Literal { text, ignore_case } => Piece::literal(text, *ignore_case),
            Item::Regex(piece) => piece.clone(),
            Item::Open(_) => Piece::Open,
            Item::Close(_) => Piece::Close,
            Item::Bar => Piece::Bar,
            Item::Repeat { min, max } => Piece::Repeat(spelling::repeats(*min, *max)),
            Item::Template(_) | Item::EndTemplate | Item::Alias(_) => {
                reader.error(*span, "a token can have no template and no alias");
                return Vec::new();
            }
        };
        pieces.push(piece);
        if matches!(item, Item::Close(Bracket::Optional)) {
            pieces.push(Piece::Repeat("?".to_owned()));
        }
    }
    pieces
}
