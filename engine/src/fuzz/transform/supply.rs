//! The grammars of a test, one for each trial: of the forms that the subject asks for, and in its format.

use super::grow::{GrammarScale, grow};
use super::names::{Repertoire, echo, rename};
use super::specimen::{START, Specimen};
use crate::base::{Budget, Result};
use crate::check::Form;
use crate::fuzz::dice::Dice;
use crate::grammar::{Grammar, Rule, Symbol, TermId};
use crate::language::or_unknown;
use crate::read::{Format, ReadOptions};
use crate::transform::{Pass, TransformOptions};

/// One of this many trials is an echo of an earlier one, if the subject has invented any names.
const TRIALS_PER_ECHO: usize = 6;
/// How many grammars are drawn for one trial, in search of one that the subject can be given.
const MAX_DRAWS: usize = 100;
/// A grammar that has more symbols once it has the given forms is drawn anew.
const MAX_SYMBOLS: usize = 300;

/// The passes that give a grammar a form, in an order in which few of them undo the work of another.
const PREPARING_PASSES: [Pass; 9] = [
    Pass::LeftRecursion,
    Pass::Epsilon,
    Pass::Unit,
    Pass::Mixed,
    Pass::Long,
    Pass::Cnf,
    Pass::Gnf,
    Pass::LeftFactor,
    Pass::Useless,
];

/// A grammar of an earlier trial, and the names of the new variables in what the subject made of it.
#[derive(Debug)]
pub(super) struct Invention {
    pub(super) specimen: Specimen,
    pub(super) names: Vec<String>,
}

/// A specimen as the subject gets it.
#[derive(Debug)]
pub(super) struct Handout {
    pub(super) text: String,
    /// What the text says. A format may have renamed the variables or sorted the rules.
    pub(super) grammar: Grammar,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct GrammarSupply<'a> {
    pub(super) seed: u64,
    pub(super) format: Format,
    /// The forms that every grammar must have.
    pub(super) given: &'a [Form],
}

impl GrammarSupply<'_> {
    /// The grammar of one trial. It depends only on the seed, the trial's number and the inventions.
    pub(super) fn draw(&self, number: usize, inventions: &[Invention]) -> Result<Specimen> {
        // A subject that fails on everything is caught on the plainest grammar, with nothing left to shrink.
        let plainest = Specimen::with_plain_names(START, &[Rule::new(START, [Symbol::Term(TermId::new(0))])]);
        if number == 0 {
            return Ok(plainest);
        }
        let dice = &mut Dice::seeded(self.seed, number);
        if number.is_multiple_of(TRIALS_PER_ECHO) && !inventions.is_empty() {
            let invention = dice.pick(inventions);
            let specimen = echo(&invention.specimen, &invention.names, dice);
            if self.admits(&specimen) {
                return Ok(specimen);
            }
        }
        let repertoire = Repertoire::of(self.format);
        for _ in 0..MAX_DRAWS {
            let mut scale = GrammarScale::of_trial(number, dice);
            // With only 26 variables, a subject would have no names left for its own.
            scale.may_be_large &= repertoire != Repertoire::Characters;
            let Some(mut specimen) = self.in_given_forms(grow(scale, dice))? else { continue };
            rename(&mut specimen, repertoire, dice);
            if self.admits(&specimen) {
                return Ok(specimen);
            }
        }
        Ok(plainest)
    }

    /// Whether the subject may be given this grammar.
    pub(super) fn admits(&self, specimen: &Specimen) -> bool {
        let cfg = specimen.cfg();
        let has_epsilon_rule = specimen.rules.iter().any(|rule| rule.rhs.is_empty());
        // ANTLR's first rule ends in `EOF`, so a start symbol that is used gets a unit rule above it.
        let gets_unit_rule = self.format == Format::Antlr && cfg.uses(START);
        specimen.has_nonempty_sentence()
            && Repertoire::of(self.format).holds(specimen)
            && self.given.iter().all(|form| form.holds(&cfg))
            && !(has_epsilon_rule && self.given.contains(&Form::NoEpsilon))
            && (self.given.is_empty() || !gets_unit_rule)
    }

    pub(super) fn hand_out(&self, specimen: &Specimen) -> Result<Handout> {
        let text = match self.format {
            Format::Text => specimen.to_simple_text(),
            // These formats know the start symbol by its name. Any other would get a unit rule above it.
            Format::Lark => specimen.with_start_name("start").grammar().write(Format::Lark)?.to_string(),
            Format::Gbnf => specimen.with_start_name("root").grammar().write(Format::Gbnf)?.to_string(),
            format => specimen.grammar().write(format)?.to_string(),
        };
        let grammar = ReadOptions::new().format(self.format).read(&text)?;
        Ok(Handout { text, grammar })
    }

    /// Runs the passes that give the forms. `None` if the result is too large to be a good test.
    fn in_given_forms(&self, specimen: Specimen) -> Result<Option<Specimen>> {
        let mut passes = PREPARING_PASSES.to_vec();
        passes.retain(|&pass| self.given.contains(&Form::promised_by(pass)[0]));
        if passes.is_empty() {
            return Ok(Some(specimen));
        }
        let options = TransformOptions::new()
            .drop_empty(self.given.contains(&Form::NoEpsilon))
            .budget(Budget::new().max_size(MAX_SYMBOLS));
        let Some(result) = or_unknown(options.apply(&specimen.grammar(), &passes).map(Some))? else {
            return Ok(None);
        };
        let cfg = result.grammar().cfg();
        Ok(Some(Specimen::with_plain_names(cfg.start(), &cfg.to_rules())))
    }
}
