//! Hooks that let the fuzzer hold each method of proof to exhaustive search. They are no public API.
//!
//! They compare rules alone, and pair terminals by name.

use super::alphabet::Alphabet;
use super::proof::{self, InclusionMethod};
use super::search::{RuleComparison, WordSetComparison};
use crate::base::{Budget, Meter, Result};
use crate::grammar::{Cfg, Grammar};
use crate::language::or_unknown;
use crate::lex::LexerComparison;
use crate::meaning::Meaning;

impl Grammar {
    /// The name of each method of proof by induction, and whether it alone proves both grammars equivalent.
    /// The last entry is for all of them together.
    #[doc(hidden)]
    pub fn each_equivalence_proof(&self, other: &Self, budget: &Budget) -> Result<Vec<(&'static str, bool)>> {
        let meter = budget.start();
        let languages = languages(self, other, &meter)?;
        let mut results = Vec::new();
        for method in InclusionMethod::ALL {
            results.push((method.name(), proof::prove(&languages, &[method], &meter)?.is_some()));
        }
        results.push(("all", proof::prove(&languages, &InclusionMethod::ALL, &meter)?.is_some()));
        Ok(results)
    }

    /// The name of each way to spoil the certificate of an equivalence, and whether the checker accepts it.
    #[doc(hidden)]
    pub fn each_forged_proof(&self, other: &Self, budget: &Budget) -> Result<Vec<(&'static str, bool)>> {
        let meter = budget.start();
        let checked = proof::prove(&languages(self, other, &meter)?, &InclusionMethod::ALL, &meter)?;
        Ok(checked.map_or_else(Vec::new, |checked| checked.each_forgery(&meter)))
    }

    /// Whether the word sets find a difference within the budget, with no proof to stop them.
    #[doc(hidden)]
    pub fn differs_in_word_sets(&self, other: &Self, budget: &Budget) -> Result<bool> {
        let meter = budget.start();
        let languages = languages(self, other, &meter)?;
        let answer = or_unknown(WordSetComparison::new(&languages, &meter).run(&meter, |_| {}))?;
        Ok(matches!(answer, Some(RuleComparison::Differ(_))))
    }
}

fn languages(left: &Grammar, right: &Grammar, meter: &Meter) -> Result<[Cfg; 2]> {
    let meanings = [Meaning::new(left, meter)?, Meaning::new(right, meter)?];
    let alphabet = Alphabet::new(&meanings, &LexerComparison::Unproven { clues: Vec::new() });
    Ok(alphabet.languages(&meanings))
}
