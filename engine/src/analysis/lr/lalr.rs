//! The terminals on which each reduction is made.
//!
//! LALR(1) after DeRemer and Pennello, TOPLAS 4(4), 1982.

use super::Automaton;
use crate::analysis::{BitMatrix, First, nullable, trimmed};
use crate::base::{Meter, Result};
use crate::grammar::Symbol;

/// One row of terminals for each entry of [`Automaton::reductions`].
#[derive(Debug)]
pub(crate) struct Lookaheads(pub(crate) BitMatrix);

impl Lookaheads {
    fn empty(automaton: &Automaton, meter: &Meter) -> Result<BitMatrix> {
        BitMatrix::new(automaton.reductions.len(), automaton.cfg.term_count() + 1, meter)
    }

    /// Every terminal.
    pub(crate) fn lr0(automaton: &Automaton, meter: &Meter) -> Result<Self> {
        let mut all = BitMatrix::new(1, automaton.cfg.term_count() + 1, meter)?;
        automaton.cfg.terms().for_each(|term| all.insert(0, term.index()));
        let mut rows = Self::empty(automaton, meter)?;
        (0..automaton.reductions.len()).for_each(|row| rows.add(row, all.row(0)));
        Ok(Self(rows))
    }

    /// FOLLOW of the left side.
    pub(crate) fn slr(automaton: &Automaton, meter: &Meter) -> Result<Self> {
        let live = trimmed(&automaton.cfg);
        let follow = First::new(&live, meter)?.follow(&live, meter)?;
        let mut rows = Self::empty(automaton, meter)?;
        for (row, &rule) in automaton.reductions.iter().enumerate() {
            rows.add(row, follow.row(automaton.cfg[rule].lhs.index()));
        }
        Ok(Self(rows))
    }

    pub(crate) fn lalr(automaton: &Automaton, meter: &Meter) -> Result<Self> {
        let (cfg, nullable) = (&automaton.cfg, nullable(&automaton.cfg));
        // The transitions on variables, numbered among themselves.
        let (mut gotos, mut numbers) = (Vec::new(), vec![0; automaton.transitions.len()]);
        for (state, index) in
            (0..automaton.len()).flat_map(|state| automaton.transition_range(state).map(move |i| (state, i)))
        {
            if let (Symbol::Var(var), target) = automaton.transitions[index] {
                numbers[index] = gotos.len() as u32;
                gotos.push((state, var, target as usize));
            }
        }

        let mut follow = BitMatrix::new(gotos.len(), cfg.term_count() + 1, meter)?;
        let mut reads = Vec::new();
        for (number, &(.., target)) in gotos.iter().enumerate() {
            for index in automaton.transition_range(target) {
                match automaton.transitions[index].0 {
                    Symbol::Term(term) => follow.insert(number, term.index()),
                    Symbol::Var(var) => {
                        reads.extend(nullable.contains(var).then_some((number as u32, numbers[index])))
                    }
                }
            }
            meter.check("the LALR(1) lookaheads", 32 * reads.len())?;
        }
        follow.close(reads);

        let (mut includes, mut lookback) = (Vec::new(), Vec::new());
        for (number, &(from, var, _)) in (0..).zip(&gotos) {
            meter.check("the LALR(1) lookaheads", 32 * includes.len() + 16 * lookback.len())?;
            for &rule in automaton.live_rules(var) {
                let (rhs, mut state) = (&cfg[rule].rhs, from);
                let last_needed = rhs.iter().rposition(|&symbol| !nullable.has(symbol)).unwrap_or(0);
                for (position, &symbol) in rhs.iter().enumerate() {
                    let index =
                        automaton.transition(state, symbol).expect("a predicted rule can be followed");
                    includes.extend(
                        (position >= last_needed && symbol.var().is_some()).then(|| (numbers[index], number)),
                    );
                    state = automaton.transitions[index].1 as usize;
                }
                let reductions = automaton.reduction_range(state);
                lookback.push((
                    reductions.start + automaton.reductions[reductions].partition_point(|&r| r < rule),
                    number,
                ));
            }
        }
        follow.close(includes);

        let mut rows = Self::empty(automaton, meter)?;
        lookback.into_iter().for_each(|(row, number)| rows.add(row, follow.row(number as usize)));
        Ok(Self(rows))
    }
}
