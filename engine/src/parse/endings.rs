//! The fewest terminals that turn the beginning of a sentence into a whole one.
//!
//! The Earley chart finds which rules must be finished, and a shortest sentence of each symbol fills them in.

use gramlab_earley::Chart;

use crate::analysis::Shortest;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Symbol, TermId, TermKind, Terminal, VarId};

/// Bison's `error` counts as this many terminals, so that an ending has it only if nothing else is near.
const LENGTH_OF_ERROR: usize = 32;

/// What it takes to find endings in one grammar.
#[derive(Debug)]
pub(super) struct Endings {
    shortest: Shortest,
    /// The length of a shortest sentence of each of the chart's symbols.
    lengths: Vec<usize>,
}

/// The terminals that finish one rule.
#[derive(Debug)]
pub(super) struct EndingStep {
    /// The number of tokens before the rule's beginning.
    pub(super) origin: usize,
    pub(super) terms: Vec<TermId>,
}

/// Tells whether a terminal is Bison's `error`, which is not one that a user would write.
pub(super) fn is_error_token(terminal: &Terminal) -> bool {
    terminal.kind == TermKind::Named && terminal.name == "error"
}

impl Endings {
    pub(super) fn new(cfg: &Cfg, alphabet: &[Terminal]) -> Self {
        let mut lengths: Vec<usize> = alphabet
            .iter()
            .map(|terminal| if is_error_token(terminal) { LENGTH_OF_ERROR } else { 1 })
            .collect();
        let shortest = if lengths.contains(&LENGTH_OF_ERROR) {
            let copies: Vec<Vec<Symbol>> =
                cfg.terms().map(|term| vec![Symbol::Term(term); lengths[term.index()]]).collect();
            Shortest::new(&cfg.with_rules(cfg.rules().map(|(_, rule)| rule.substituted(&copies)).collect()))
        } else {
            Shortest::new(cfg)
        };
        // The chart's end marker stands between the terminals and the variables.
        lengths.push(0);
        lengths.extend(cfg.vars().map(|var| shortest.of(Symbol::Var(var)).unwrap_or(usize::MAX)));
        Self { shortest, lengths }
    }

    /// Tells whether the language has any sentence.
    pub(super) fn exist(&self, cfg: &Cfg) -> bool {
        self.shortest.of(Symbol::Var(cfg.start())).is_some()
    }

    /// Returns a shortest ending of the tokens in `chart`, from the innermost rule outwards. If that has more than
    /// `max_length` terminals, it returns the beginning of some ending.
    pub(super) fn of(
        &self,
        cfg: &Cfg,
        chart: &mut Chart<()>,
        max_length: usize,
        meter: &Meter,
    ) -> Result<Vec<EndingStep>> {
        let mut steps = Vec::new();
        if !self.exist(cfg) {
            return Ok(steps);
        }
        let symbol_of = |&number: &u32| match (number as usize).checked_sub(cfg.term_count() + 1) {
            Some(var) => Symbol::Var(VarId::new(var)),
            None => Symbol::Term(TermId::new(number as usize)),
        };
        let mut length = 0;
        for rest in chart.ending(&self.lengths, max_length) {
            let symbols: Vec<Symbol> = rest.symbols.iter().map(symbol_of).collect();
            let terms = self.shortest.sentence(cfg, &symbols, meter)?;
            length += terms.len();
            meter.size("the shortest way to end this input", length)?;
            steps.push(EndingStep { origin: rest.origin as usize, terms });
        }
        Ok(steps)
    }
}
