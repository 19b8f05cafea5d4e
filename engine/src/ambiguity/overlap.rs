//! The ambiguity that the dynamic lexer adds: one text with two tokenizations.
//!
//! If no tokens overlap, each text has one tokenization at most, and the rules alone decide. Otherwise there is
//! no proof, and a witness is looked for by testing. Short sentences are written out with and without
//! separators, and with the texts on which tokens overlap put in. For `s → ('+' | '++')+`, the sentence `++` is
//! written as `++`, on which the parser counts two trees.

use std::time::Duration;

use indexmap::IndexSet;

use super::witness::Witness;
use crate::base::{Budget, Diagnostic, Meter, Result, Setting};
use crate::grammar::{Cfg, Grammar, LexerKind};
use crate::language::or_unknown;
use crate::lex::{TokenOverlap, overlaps};
use crate::meaning::{Meaning, TextFinder, short_sentences, variations};

/// The search for a witness uses the texts of this many overlaps.
const MAX_OVERLAPS: usize = 64;
/// If it takes longer than this to learn whether a warning is needed, the warning is given.
const WARNING_TIME: Duration = Duration::from_secs(2);

/// What stands in the way of a proof that each text has one tokenization at most.
pub(crate) struct OverlapDoubt {
    /// It is empty if a limit was reached before anything was known.
    overlaps: Vec<TokenOverlap>,
}

impl OverlapDoubt {
    /// Returns `None` if `rules`, which hold every tree of the grammar, decide its ambiguity by themselves.
    pub(crate) fn of(grammar: &Grammar, rules: &Cfg, meter: &Meter) -> Result<Option<Self>> {
        if grammar.lexicon().lexer_kind != LexerKind::Dynamic {
            return Ok(None);
        }
        // With its own clock, so that even a search without time examines the tokens of a small grammar.
        Self::find(grammar, rules, MAX_OVERLAPS, &meter.afresh().start_search().slice(2))
    }

    fn find(grammar: &Grammar, rules: &Cfg, most: usize, meter: &Meter) -> Result<Option<Self>> {
        let found = or_unknown(overlaps(grammar, rules, most, meter).map(Some))?;
        meter.cancelled()?;
        Ok(match found {
            Some(overlaps) if overlaps.is_empty() => None,
            found => Some(Self { overlaps: found.unwrap_or_default() }),
        })
    }

    /// Returns a clause that says why a text may have two tokenizations.
    pub(crate) fn reason(&self, grammar: &Grammar) -> String {
        match self.overlaps.first() {
            Some(overlap) => overlap.describe(grammar),
            None => "the tokens could not be compared within the limits".to_owned(),
        }
    }

    /// Tries the texts of short sentences, until one has two trees.
    pub(super) fn find_witness(&self, meaning: &Meaning, meter: &Meter) -> Result<Option<Witness>> {
        let mut finder = TextFinder::new(meaning, 0, meter)?;
        let usual = finder.separators()[0].clone();
        let mut words = IndexSet::new();
        let mut separators = IndexSet::from([usual.clone(), String::new()]);
        for overlap in &self.overlaps {
            words.insert(overlap.text.clone());
            if overlap.terms.contains(&None) {
                separators.insert(overlap.text.clone());
            }
        }

        let mut drawn = Vec::new();
        for sentence in short_sentences(&meaning.language(), meter)? {
            meter.time()?;
            if let Some(pieces) = finder.pieces(&sentence)? {
                drawn.push(pieces);
            }
        }
        // A plain text makes the clearest report, so all of those come before any variation.
        let plain = drawn.iter().flat_map(|pieces| [pieces.join(&usual), pieces.concat()]);
        let varied = drawn.iter().flat_map(|pieces| variations(pieces, &usual, &separators, &words));
        let mut tried = IndexSet::new();
        for text in plain.chain(varied) {
            meter.time()?;
            if tried.insert(text.clone())
                && let Some(witness) = witness_of_text(meaning, &text, false)?
            {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }
}

/// Returns a witness with the first two trees of `text`, if it has two.
pub(super) fn witness_of_text(
    meaning: &Meaning,
    text: &str,
    is_from_entry_rule: bool,
) -> Result<Option<Witness>> {
    if meaning.parser().count(text)? <= 1 {
        return Ok(None);
    }
    let trees = meaning.parser().parse(text)?.first_trees(2)?;
    let terms: Vec<_> = trees[0].root().descendants().filter_map(|node| node.symbol().term()).collect();
    let trees = [trees[0].clone(), trees[1].clone()];
    Ok(Some(Witness::new(&terms, trees, text, is_from_entry_rule)))
}

impl Grammar {
    /// Returns the warning to show beside a verdict on this grammar, if the verdict may not hold for all that a
    /// [`Parser`](crate::Parser) accepts.
    ///
    /// That is so for a Lark file whose tokens may overlap, unless its lexer was chosen with
    /// [`ReadOptions::lexer`](crate::ReadOptions::lexer). Verdicts are about the contextual lexer, but a parser
    /// also tries the dynamic one.
    ///
    /// # Errors
    ///
    /// Fails if the work is cancelled, or if the grammar passes a limit once its precedence is applied.
    pub fn lexer_warning(&self, budget: &Budget) -> Result<Option<Diagnostic>> {
        if !self.lexicon().is_kind_guessed {
            return Ok(None);
        }
        let meter = budget.start();
        let rules = Meaning::new(self, &meter)?.parser_rules();
        let Some(doubt) = OverlapDoubt::find(self, &rules, 1, &meter.at_most(WARNING_TIME))? else {
            return Ok(None);
        };
        let mut warning = Diagnostic::warning(
            "the verdict is about the contextual lexer, which tokenizes a text in one way",
        );
        warning.help(doubt.reason(self));
        warning.suggest(
            "Lark by default tries every way, and so does ",
            Setting::Lexer(LexerKind::Dynamic),
            "",
        );
        Ok(Some(warning))
    }
}
