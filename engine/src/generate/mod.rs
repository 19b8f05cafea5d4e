//! Sentences of a grammar: all of them in order, or random ones.

mod listing;
mod uniform;

use std::fmt;

pub use listing::Sentences;
use serde::{Serialize, Serializer};
pub use uniform::RandomSentences;

use crate::base::Meter;
use crate::grammar::{Grammar, TermId};
use crate::lex::Sampler;

/// A sentence of a grammar. It displays as [`text`](Self::text), or else as its terminals' names,
/// and is serialized as the list of those names.
#[derive(Clone, Debug)]
pub struct Sentence {
    grammar: Grammar,
    terms: Vec<TermId>,
    text: Option<String>,
}

impl Sentence {
    fn new(grammar: &Grammar, terms: Vec<TermId>, sampler: &mut Sampler, meter: &Meter) -> Self {
        Self { grammar: grammar.clone(), text: sampler.text(&terms, meter), terms }
    }

    /// The names of its terminals.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> {
        self.terms.iter().map(|&term| &*self.grammar.terminal(term).name)
    }

    /// A text that the grammar's own tokens cut into this sentence, with samples for regex tokens and
    /// character classes. `None` if none was found, as when a token can never win.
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
