//! The receiving end of a lexer.

use std::ops::Range;

use crate::base::Result;
use crate::grammar::TermId;

/// Takes terminals one at a time. A parser is a sink, and so is a plain list.
pub(crate) trait Sink {
    /// Offers a terminal, with its bytes in the input. A sink that refuses it returns `false` and stays
    /// as it was, so that another terminal can be offered in its place.
    fn push(&mut self, term: TermId, span: Range<usize>) -> Result<bool>;
}

/// The place at which lexing ended before the end of the text.
#[derive(Clone, Debug)]
pub(crate) struct Stop {
    pub(crate) span: Range<usize>,
    /// The terminal that the sink refused, or `None` if no token matches there.
    pub(crate) term: Option<TermId>,
}

/// A terminal, with the bytes that one of its tokens matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MatchedToken {
    pub(crate) term: TermId,
    pub(crate) span: Range<usize>,
}

/// What can follow a place in a text.
#[derive(Debug)]
pub(crate) struct NextTokens {
    /// Sorted by terminal. None comes twice, even if several rows of skipped matches lead to it.
    pub(crate) tokens: Vec<MatchedToken>,
    /// The furthest byte that skipping alone reaches.
    pub(crate) skipped_to: usize,
}

/// Terminals with their places in a text, which is shorter than 4 GiB.
#[derive(Clone, Debug, Default)]
pub(crate) struct TokenList {
    /// The terminals, as the plain numbers that the backends take.
    pub(crate) terms: Vec<u32>,
    /// The bytes of each terminal.
    pub(crate) spans: Vec<Range<u32>>,
}

impl TokenList {
    pub(crate) fn add(&mut self, term: TermId, span: Range<usize>) {
        self.terms.push(term.raw());
        self.spans.push(span.start as u32..span.end as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    /// The memory that the list takes.
    pub(crate) fn bytes(&self) -> usize {
        self.len() * (size_of::<u32>() + size_of::<Range<u32>>())
    }
}

impl Sink for TokenList {
    fn push(&mut self, term: TermId, span: Range<usize>) -> Result<bool> {
        self.add(term, span);
        Ok(true)
    }
}
