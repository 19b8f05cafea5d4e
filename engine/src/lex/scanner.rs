//! The three ways to turn an input into terminals: by tokens, by characters, or by the terminals' names.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::chars::CharMap;
use super::lexer::{Cache, Lexer};
use super::sink::{Sink, Stop};
use crate::base::{Meter, Result};
use crate::grammar::{LexerKind, Lexicon, TermId, TermKind, Terminal};

#[derive(Debug)]
pub(crate) enum Scanner {
    /// The text is lexed by the grammar's literals and tokens.
    Tokens(Lexer),
    /// Each character is a terminal.
    Chars(CharMap),
    /// The text is a list of the terminals' names, with white space between them.
    Names(FxHashMap<String, TermId>),
}

impl Scanner {
    /// The scanner that a grammar asks for.
    #[cfg(feature = "regex")]
    pub(crate) fn new(terminals: &[Terminal], lexicon: &Lexicon, meter: &Meter) -> Result<Self> {
        if lexicon.lexer_kind == LexerKind::Chars {
            return Ok(Self::of_chars(terminals));
        }
        Ok(Self::Tokens(Lexer::new(terminals, lexicon, meter)?))
    }

    pub(crate) fn of_chars(terminals: &[Terminal]) -> Self {
        Self::Chars(CharMap::new(terminals))
    }

    /// The lexer, if the text is lexed by the grammar's literals and tokens.
    pub(crate) fn lexer(&self) -> Option<&Lexer> {
        if let Self::Tokens(lexer) = self { Some(lexer) } else { None }
    }

    /// Whether the terminals of a text depend on which of them the sink refuses.
    pub(crate) fn is_contextual(&self) -> bool {
        matches!(self, Self::Tokens(lexer) if lexer.is_contextual)
    }

    /// Hands the terminals of `text` to `sink`. Returns where that stopped, or `None` at the end of the text.
    #[inline]
    pub(crate) fn scan(
        &self,
        text: &str,
        cache: &mut Cache,
        sink: &mut impl Sink,
        meter: &Meter,
    ) -> Result<Option<Stop>> {
        match self {
            Self::Tokens(lexer) => lexer.scan(text, cache, sink, meter),
            Self::Chars(map) => {
                let tokens = text.char_indices().map(|(at, c)| (map.get(c), at..at + c.len_utf8()));
                feed(tokens, sink)
            }
            Self::Names(names) => {
                let tokens = text.split_whitespace().map(|word| {
                    // A word is a slice of the text, so its address tells its place.
                    let start = word.as_ptr().addr() - text.as_ptr().addr();
                    (names.get(word).copied(), start..start + word.len())
                });
                feed(tokens, sink)
            }
        }
    }
}

/// The terminals by name. A literal may be given with or without its quotes. If a token has the same name
/// as a literal, the name without quotes means the token.
pub(crate) fn names(terminals: &[Terminal]) -> FxHashMap<String, TermId> {
    let mut names = FxHashMap::default();
    // Each of the three rounds overrides the ones before it.
    for (index, terminal) in terminals.iter().enumerate() {
        names.insert(terminal.spelled(), TermId::new(index));
    }
    for (index, terminal) in terminals.iter().enumerate() {
        if terminal.kind == TermKind::Literal {
            names.insert(terminal.name.clone(), TermId::new(index));
        }
    }
    for (index, terminal) in terminals.iter().enumerate() {
        if terminal.kind != TermKind::Literal {
            names.insert(terminal.name.clone(), TermId::new(index));
        }
    }
    names
}

/// Hands a sink tokens whose places are already known. `None` stands for text that is no terminal.
#[inline]
pub(crate) fn feed(
    tokens: impl Iterator<Item = (Option<TermId>, Range<usize>)>,
    sink: &mut impl Sink,
) -> Result<Option<Stop>> {
    for (term, span) in tokens {
        let is_taken = match term {
            Some(term) => sink.push(term, span.clone())?,
            None => false,
        };
        if !is_taken {
            return Ok(Some(Stop { span, term }));
        }
    }
    Ok(None)
}
