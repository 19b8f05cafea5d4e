//! FIRST and FOLLOW. A column is a terminal, and the one after the last stands for the end of the input.

use super::{BitMatrix, Derivable, corners, nullable, ones, reachable};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Symbol, TermId, VarId};

#[derive(Debug)]
pub(crate) struct First {
    pub(crate) nullable: Derivable,
    sets: BitMatrix,
}

impl First {
    pub(crate) fn new(cfg: &Cfg, meter: &Meter) -> Result<Self> {
        let (nullable, mut edges) = (nullable(cfg), Vec::new());
        let mut sets = BitMatrix::new(cfg.var_count(), cfg.term_count() + 1, meter)?;
        for (_, rule) in cfg.rules() {
            for &symbol in corners(&rule.rhs, &nullable) {
                match symbol {
                    Symbol::Term(term) => sets.insert(rule.lhs.index(), term.index()),
                    Symbol::Var(var) => edges.push((rule.lhs.raw(), var.raw())),
                }
            }
        }
        sets.close(edges);
        Ok(Self { nullable, sets })
    }

    pub(crate) fn of_var(&self, var: VarId) -> impl Iterator<Item = TermId> + Clone {
        ones(self.sets.row(var.index())).map(TermId::new)
    }

    /// The terminals that can begin `symbols`, in rising order.
    pub(crate) fn of(&self, symbols: &[Symbol]) -> Vec<TermId> {
        let mut terms = Vec::new();
        for &symbol in corners(symbols, &self.nullable) {
            match symbol {
                Symbol::Term(term) => terms.push(term),
                Symbol::Var(var) => terms.extend(self.of_var(var)),
            }
        }
        terms.sort_unstable();
        terms.dedup();
        terms
    }

    /// For each variable, what can come right after it in a sentential form.
    pub(crate) fn follow(&self, cfg: &Cfg, meter: &Meter) -> Result<BitMatrix> {
        let mut follow = BitMatrix::new(cfg.var_count(), cfg.term_count() + 1, meter)?;
        follow.insert(cfg.start().index(), cfg.term_count());
        let (reachable, mut edges) = (reachable(cfg, |_| true), Vec::new());
        for (_, rule) in cfg.rules().filter(|(_, rule)| reachable.contains(rule.lhs)) {
            meter.time()?;
            for (position, var) in
                rule.rhs.iter().enumerate().filter_map(|(position, s)| Some((position, s.var()?)))
            {
                let rest = corners(&rule.rhs[position + 1..], &self.nullable);
                for &symbol in rest {
                    match symbol {
                        Symbol::Term(term) => follow.insert(var.index(), term.index()),
                        Symbol::Var(next) => follow.add(var.index(), self.sets.row(next.index())),
                    }
                }
                if rest.last().is_none_or(|&last| self.nullable.has(last)) {
                    edges.push((var.raw(), rule.lhs.raw()));
                }
            }
        }
        follow.close(edges);
        Ok(follow)
    }
}
