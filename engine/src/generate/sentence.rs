//! A generated sentence, and what every way of generating needs to make one.

use std::fmt;

use serde::{Serialize, Serializer};

use super::text::TextWriter;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, TermId};
use crate::lex::TokenStyle;
use crate::meaning::Meaning;

/// A sentence of a grammar. It displays as its [`text`](Self::text) or, if it has none, as the names of its
/// terminals. It is serialized as the list of those names.
#[derive(Clone, Debug)]
pub struct Sentence {
    grammar: Grammar,
    terms: Vec<TermId>,
    text: Option<String>,
}

/// Turns rows of terminals into [`Sentence`]s.
#[derive(Debug)]
pub(super) struct SentenceMaker {
    pub(super) writer: TextWriter,
    /// The rules to generate from. Each of their sentences is a different input that the parser accepts.
    pub(super) rules: Cfg,
    /// The end terminal, if those sentences end in it.
    last_term: Option<TermId>,
}

impl SentenceMaker {
    pub(super) fn new(grammar: &Grammar, seed: u64, meter: &Meter) -> Result<Self> {
        let meaning = Meaning::new(grammar, meter)?;
        let rules = meaning.end().at_most_once(meaning.rules());
        let symbols = rules.rules().flat_map(|(_, rule)| &rule.rhs);
        let last_term = symbols.filter_map(|symbol| symbol.term()).find(|&term| meaning.end().is(term));
        Ok(Self { writer: TextWriter::new(&meaning, seed, meter)?, rules, last_term })
    }

    /// The sentence of these terminals, with a text if one is found.
    pub(super) fn make(&mut self, terms: Vec<TermId>, meter: &Meter) -> Result<Sentence> {
        let text = self.writer.text(&terms, TokenStyle::Plain, meter)?;
        Ok(self.with_text(terms, text))
    }

    /// The sentence of these terminals. However often they end the input, it does so as those of `rules` do.
    pub(super) fn with_text(&self, mut terms: Vec<TermId>, text: Option<String>) -> Sentence {
        let meaning = self.writer.meaning();
        terms.retain(|&term| !meaning.end().is(term));
        if let Some(end) = self.last_term {
            terms.push(end);
        }
        Sentence { grammar: meaning.grammar().clone(), terms, text }
    }
}

/// Where the sentences of a public iterator come from.
pub(super) trait SentenceSource {
    /// The next sentence, or `None` after the last.
    fn next_sentence(&mut self) -> Result<Option<Sentence>>;
}

/// The sentences of a source, up to and including its first error.
#[derive(Debug)]
pub(super) struct UntilError<S> {
    pub(super) source: S,
    has_failed: bool,
}

impl<S> UntilError<S> {
    pub(super) fn new(source: S) -> Self {
        Self { source, has_failed: false }
    }
}

impl<S: SentenceSource> Iterator for UntilError<S> {
    type Item = Result<Sentence>;

    fn next(&mut self) -> Option<Result<Sentence>> {
        if self.has_failed {
            return None;
        }
        let sentence = self.source.next_sentence();
        self.has_failed = sentence.is_err();
        sentence.transpose()
    }
}

impl Sentence {
    /// The names of its terminals. If every sentence of the grammar needs the end of the input, the last one
    /// is `EOF`.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.terms.iter().map(|&term| &*self.grammar.terminal(term).name)
    }

    /// A text that the grammar's parser accepts as this sentence, with samples for regex tokens and character
    /// classes. It is `None` if no such text was found, as when a token can never win.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}

impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.text() {
            Some(text) => f.write_str(text),
            None => f.write_str(&self.terminals().collect::<Vec<_>>().join(" ")),
        }
    }
}

impl Serialize for Sentence {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.terminals())
    }
}
