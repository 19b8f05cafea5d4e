//! From a sentence to a text that the grammar's own lexer reads as that sentence.
//!
//! There may be none. Without white space, and with the literals `'<'`, `'='` and `'<='`, the sentence `< =`
//! cannot be written. And the search is not exhaustive, so "none was found" proves nothing. But a text that
//! is returned is right, because the lexer has read it back.
//!
//! The first tries draw a piece for each terminal and join them all with one separator. That nearly always
//! works, and costs one run of the lexer each. After that, the text is built from the left: each new piece
//! gets its own separator and is checked at once, and a terminal that runs out of attempts takes back the one
//! before it.

use super::Meaning;
use crate::base::{Meter, Result};
use crate::grammar::{LexerKind, Notation, TermId};
use crate::lex::{ModeStack, Sampler};

/// How many of the separators are tried for a whole sentence at once.
const QUICK_TRIES: usize = 3;
/// How often a terminal is tried with each separator before the one to its left is changed.
const ROUNDS: usize = 4;
/// The whole search may use up the attempts of each terminal once, and of this many terminals more.
const SETBACKS: usize = 8;
/// Only this many separators are used. A grammar that skips more kinds of text gains nothing from them.
const MAX_SEPARATORS: usize = 8;

#[derive(Debug)]
pub(crate) struct TextFinder {
    meaning: Meaning,
    sampler: Sampler,
    /// What may stand between two pieces, the most natural first. The empty text is among them.
    separators: Vec<String>,
}

/// The search from the left, at one terminal.
struct Attempts {
    /// The length of the text before this terminal's separator.
    length: usize,
    /// The lexer's modes there.
    modes: ModeStack,
    made: usize,
}

impl TextFinder {
    pub(crate) fn new(meaning: &Meaning, seed: u64, meter: &Meter) -> Result<Self> {
        let mut sampler = Sampler::new(meaning.grammar(), seed, meter)?;
        let mut separators = sampler.separators()?;
        separators.truncate(MAX_SEPARATORS);
        // Who writes `aSb` expects `aabb`. Everybody else expects spaces, where spaces are skipped.
        let is_compact = meaning.grammar().model().style.notation == Notation::Compact;
        let has_blank = separators.first().is_some_and(|first| first.trim().is_empty());
        let rank_of_empty = if has_blank && !is_compact { 1 } else { 0 };
        separators.insert(rank_of_empty, String::new());
        Ok(Self { meaning: meaning.clone(), sampler, separators })
    }

    pub(crate) fn separators(&self) -> &[String] {
        &self.separators
    }

    pub(crate) fn sampler(&mut self) -> &mut Sampler {
        &mut self.sampler
    }

    /// A text that is lexed into `sentence`, or `None` if none was found. End terminals take no text.
    pub(crate) fn text(&mut self, sentence: &[TermId], meter: &Meter) -> Result<Option<String>> {
        let mut terms = sentence.to_vec();
        terms.retain(|&term| !self.meaning.end().is(term));
        if terms.is_empty() {
            return self.text_without_terminals(meter);
        }
        for index in 0..self.separators.len().min(QUICK_TRIES) {
            let Some(pieces) = self.pieces(&terms)? else { break };
            let text = pieces.join(&self.separators[index]);
            if self.is_lexed_as(&text, &terms, meter)? {
                return Ok(Some(text));
            }
        }
        self.build_from_the_left(&terms, meter)
    }

    /// The most natural piece of text for each terminal. They have not been checked together.
    pub(crate) fn pieces(&mut self, terms: &[TermId]) -> Result<Option<Vec<String>>> {
        let mut modes = ModeStack::default();
        let mut pieces = Vec::with_capacity(terms.len());
        for &term in terms {
            let Some(piece) = self.sampler.piece(term, &mut modes, 0)? else { return Ok(None) };
            pieces.push(piece);
        }
        Ok(Some(pieces))
    }

    /// The empty text, or one that is skipped, since a token of ANTLR's may match the empty text itself.
    fn text_without_terminals(&mut self, meter: &Meter) -> Result<Option<String>> {
        for text in std::iter::once(String::new()).chain(self.separators.clone()) {
            if self.is_lexed_as(&text, &[], meter)? {
                return Ok(Some(text));
            }
        }
        Ok(None)
    }

    fn build_from_the_left(&mut self, terms: &[TermId], meter: &Meter) -> Result<Option<String>> {
        let attempts_each = ROUNDS * self.separators.len();
        let mut text = String::new();
        // One entry for each terminal that has its piece, and one for the terminal that is being tried.
        let mut stack = vec![Attempts { length: 0, modes: ModeStack::default(), made: 0 }];
        for _ in 0..terms.len().saturating_mul(attempts_each) + SETBACKS * attempts_each {
            meter.time()?;
            let Some(position) = stack.len().checked_sub(1) else { break };
            if position == terms.len() {
                return Ok(Some(text));
            }
            let attempts = &mut stack[position];
            if attempts.made == attempts_each {
                stack.pop();
                continue;
            }
            let separator = attempts.made % self.separators.len();
            let round = attempts.made / self.separators.len();
            attempts.made += 1;

            text.truncate(attempts.length);
            if position > 0 {
                text.push_str(&self.separators[separator]);
            }
            let mut modes = attempts.modes.clone();
            let Some(piece) = self.sampler.piece(terms[position], &mut modes, round)? else { continue };
            text.push_str(&piece);
            if self.is_lexed_as(&text, &terms[..=position], meter)? {
                stack.push(Attempts { length: text.len(), modes, made: 0 });
            }
        }
        Ok(None)
    }

    /// Whether `text` can be lexed into exactly these terminals, which are the beginning of a sentence.
    pub(crate) fn is_lexed_as(&mut self, text: &str, terms: &[TermId], meter: &Meter) -> Result<bool> {
        if self.meaning.grammar().lexicon().lexer_kind == LexerKind::Dynamic {
            return self.sampler.can_read_as(text, terms, meter);
        }
        // Only a contextual lexer needs the parser, which may cost far more.
        if self.sampler.is_contextual() {
            let Some(mut found) = self.meaning.terminals_of(text)? else { return Ok(false) };
            found.retain(|&term| !self.meaning.end().is(term));
            return Ok(found == terms);
        }
        let Some(found) = self.sampler.tokenize(text, meter)? else { return Ok(false) };
        Ok(found.terms.iter().copied().eq(terms.iter().map(|term| term.raw())))
    }
}
