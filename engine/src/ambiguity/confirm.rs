//! From a sentence with two trees to an input with two trees.
//!
//! The searches see only rules. What they find is a witness if some text is lexed into that sentence, and
//! the parser then finds the two trees too.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::entries::Entries;
use super::overlap::witness_of_text;
use super::witness::Witness;
use crate::analysis::trimmed;
use crate::base::prose::code;
use crate::base::{Error, ErrorKind, Meter, Result};
use crate::grammar::{Cfg, LexerKind, TermId};
use crate::meaning::{Meaning, TextFinder};
use crate::parse::Tree;

pub(super) struct Referee<'a> {
    entries: &'a Entries,
    meter: &'a Meter,
    /// The grammar from each start symbol that has been needed, by its index.
    readers: FxHashMap<usize, (Meaning, TextFinder)>,
}

impl<'a> Referee<'a> {
    pub(super) fn new(entries: &'a Entries, meter: &'a Meter) -> Self {
        Self { entries, meter, readers: FxHashMap::default() }
    }

    /// The witnesses for an ambiguous sentence of the entries' rules: the first tree with each of the next
    /// `most`. There are none if no text was found for the sentence.
    pub(super) fn confirm(&mut self, sentence: &[TermId], most: usize) -> Result<Vec<Witness>> {
        let meter = self.meter.afresh().start();
        let (start, sentence) = self.entries.unmark(sentence);
        let (meaning, finder) = match self.readers.entry(start) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let meaning = self.entries.meaning_from(start, &meter)?;
                let finder = TextFinder::new(&meaning, 0, &meter)?;
                new.insert((meaning, finder))
            }
        };

        let Some(text) = finder.text(sentence, &meter)? else { return Ok(Vec::new()) };
        let is_from_entry_rule = start > 0;
        // The parser takes no more end terminals than it needs, which may be fewer than the sentence has.
        if meaning.terminals_of(&text)?.as_deref() != Some(sentence) {
            // The dynamic lexer may have found another tokenization beside that of the sentence.
            if meaning.grammar().lexicon().lexer_kind == LexerKind::Dynamic {
                return Ok(witness_of_text(meaning, &text, is_from_entry_rule)?.into_iter().collect());
            }
            return Ok(Vec::new());
        }

        let forest = meaning.parser().parse_sentence(sentence);
        let trees = match forest.and_then(|forest| forest.first_trees(most + 1)) {
            Ok(trees) if trees.len() > 1 => trees,
            Err(error) if error.kind() != ErrorKind::Rejected => return Err(error),
            _ => {
                let sentence = code(&meaning.grammar().show_sentence(sentence));
                return Err(Error::disagreement(format!(
                    "the search takes {sentence} for ambiguous, but Earley does not"
                )));
            }
        };
        let witness = |other: &Tree| {
            Witness::new(sentence, [trees[0].clone(), other.clone()], &text, is_from_entry_rule)
        };
        Ok(trees[1..].iter().map(witness).collect())
    }

    /// The entries' useful rules, less those with a terminal for which no text can be drawn.
    pub(super) fn writable_rules(&self) -> Result<Cfg> {
        let meaning = self.entries.meaning();
        let mut finder = TextFinder::new(meaning, 0, &self.meter.afresh().start())?;
        // The markers come after the user's terminals, and need no text.
        let mut is_writable = vec![true; self.entries.rules.term_count()];
        for term in meaning.grammar().cfg().terms() {
            is_writable[term.index()] = meaning.end().is(term) || finder.sampler().has_word(term)?;
        }
        let mut rules = self.entries.rules.to_rules();
        rules.retain(|rule| {
            rule.rhs.iter().filter_map(|symbol| symbol.term()).all(|term| is_writable[term.index()])
        });
        Ok(trimmed(&self.entries.rules.with_rules(rules)))
    }

    /// Says why a sentence that [`confirm`](Self::confirm) has refused is no witness.
    pub(super) fn explain_refusal(&self, sentence: &[TermId]) -> String {
        let (_, sentence) = self.entries.unmark(sentence);
        let shown = code(&self.entries.meaning().grammar().show_sentence(sentence));
        format!("The rules give {shown} two trees, but no input was found that is read as that sentence.")
    }
}
