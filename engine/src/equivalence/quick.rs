//! A quick search for a sentence that only one of two grammars derives.
//!
//! Fuzzing asks this of hundreds of small grammars, and must get the same answer on every machine. So the
//! search is bounded by length and by memory, and never by the clock. It proves nothing, but a difference
//! that it finds is certain, because Earley's algorithm has confirmed it.
//!
//! 1. The word sets compare all sentences, length by length. They go well beyond the length at which every
//!    rule of both grammars has been used, unless they outgrow their memory first.
//! 2. A rule that they have not reached by then is tried on a shortest sentence that uses it.

use super::alphabet::Alphabet;
use super::lexers_of;
use super::search::{RuleComparison, RuleDifference, WordSetComparison, difference_in};
use super::texts::TextSearch;
use crate::analysis::{Contexts, Shortest, trimmed};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, LexerKind, Rule, Symbol, TermId};
use crate::language::or_unknown;
use crate::lex::LexerComparison;
use crate::meaning::Meaning;

/// The memory of the word sets. They fill it in a few milliseconds.
const WORD_SET_BYTES: usize = 1 << 20;
/// The word sets go this many terminals beyond the length at which every rule has been used.
const EXTRA_LENGTH: usize = 12;
/// No longer sentence is tried.
const LONGEST_TRIED: usize = 200;
/// Of each grammar, at most this many sentences are tried one by one.
const MAX_SINGLE_SENTENCES: usize = 64;

/// A sentence that only one of two grammars derives.
#[derive(Clone, Debug)]
pub(crate) struct SentenceDifference {
    pub(crate) sentence: Vec<String>,
    pub(crate) in_left: bool,
}

/// Looks for a short sentence that tells two grammars apart. It is not ε if `ignores_empty` is set.
pub(crate) fn quick_difference(
    left: &Grammar,
    right: &Grammar,
    ignores_empty: bool,
    meter: &Meter,
) -> Result<Option<SentenceDifference>> {
    let meanings = [Meaning::new(left, meter)?, Meaning::new(right, meter)?];
    // Where all terminals are literals, their names say which are the same. Otherwise the lexers say so.
    let names_suffice = has_only_literals(left) && has_only_literals(right);
    let lexers = if names_suffice {
        LexerComparison::Unproven { clues: Vec::new() }
    } else {
        lexers_of(&meanings, meter)?
    };
    let alphabet = Alphabet::new(&meanings, &lexers);
    let mut languages = alphabet.languages(&meanings);
    if ignores_empty {
        languages = languages.each_ref().map(with_empty_sentence);
    }

    let Some(difference) = search(&languages, meter)? else { return Ok(None) };
    // Two tokens that were not paired may still match the same text, so then only a text is evidence.
    if !names_suffice && TextSearch::new(&meanings, meter)?.confirm(&difference, &alphabet, meter)?.is_none()
    {
        return Ok(None);
    }
    Ok(Some(SentenceDifference {
        sentence: alphabet.names(&difference.sentence),
        in_left: difference.in_left,
    }))
}

fn has_only_literals(grammar: &Grammar) -> bool {
    grammar.lexicon().tokens.is_empty() && grammar.lexicon().lexer_kind != LexerKind::Chars
}

/// The same language with ε added, under a new start symbol.
fn with_empty_sentence(cfg: &Cfg) -> Cfg {
    trimmed(&cfg.with_new_start([vec![Symbol::Var(cfg.start())], Vec::new()]))
}

/// All rules of both sides must be useful.
fn search(cfgs: &[Cfg; 2], meter: &Meter) -> Result<Option<RuleDifference>> {
    let covers = cfgs.each_ref().map(RuleCover::new);
    let cover_length = covers[0].longest().max(covers[1].longest());
    let bounded = meter.at_most_memory(WORD_SET_BYTES).with_max_length(cover_length + EXTRA_LENGTH);
    let mut first_open_length = 0;
    let compared = WordSetComparison::new(cfgs, &bounded).run(&bounded, |length| first_open_length = length);
    match or_unknown(compared)? {
        Some(RuleComparison::Differ(difference)) => return Ok(Some(difference)),
        Some(RuleComparison::Same(_)) => return Ok(None),
        _ => meter.time()?,
    }

    for cover in &covers {
        for sentence in cover.sentences_from(first_open_length, meter)? {
            if let Some(difference) = difference_in(cfgs, sentence, false, meter)? {
                return Ok(Some(difference));
            }
        }
    }
    Ok(None)
}

/// For each rule, a shortest sentence that uses it.
struct RuleCover<'a> {
    cfg: &'a Cfg,
    shortest: Shortest,
    contexts: Contexts,
}

impl<'a> RuleCover<'a> {
    fn new(cfg: &'a Cfg) -> Self {
        let shortest = Shortest::new(cfg);
        let contexts = Contexts::new(cfg, &shortest);
        Self { cfg, shortest, contexts }
    }

    /// The length of a rule's sentence, unless that is too long to try.
    fn length(&self, rule: &Rule) -> Option<usize> {
        let length = self.contexts.length(rule.lhs)?.saturating_add(self.shortest.of_all(&rule.rhs)?);
        (length <= LONGEST_TRIED).then_some(length)
    }

    fn longest(&self) -> usize {
        self.cfg.rules().filter_map(|(_, rule)| self.length(rule)).max().unwrap_or(0)
    }

    /// The first few sentences that have at least so many terminals.
    fn sentences_from(&self, least: usize, meter: &Meter) -> Result<Vec<Vec<TermId>>> {
        let mut sentences = Vec::new();
        for (_, rule) in self.cfg.rules() {
            if sentences.len() == MAX_SINGLE_SENTENCES {
                break;
            }
            if self.length(rule).is_some_and(|length| length >= least) {
                let form = self.contexts.wrap(self.cfg, rule.lhs, &rule.rhs);
                let sentence = self.shortest.sentence(self.cfg, &form, meter)?;
                if !sentences.contains(&sentence) {
                    sentences.push(sentence);
                }
            }
        }
        Ok(sentences)
    }
}
