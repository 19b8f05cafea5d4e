//! FIRST and FOLLOW: the terminals that can begin a variable, and those that can come right after it.
//!
//! Both are computed in the same way. The rules put some terminals into a variable's set directly, and
//! say that its set includes those of some other variables. [`BitMatrix::close`] then follows these
//! inclusions. For `S → A B c`, where `A` and `B` are nullable, FIRST(S) holds `c` and includes FIRST(A)
//! and FIRST(B). For `S → a B`, FOLLOW(B) includes FOLLOW(S).
//!
//! In the matrices a row is a variable and a column is a terminal. The column after the last terminal
//! stands for the end of the input.

use super::bits::{BitMatrix, ones};
use super::derive::{Derivable, corners, nullable, reachable};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Symbol, TermId, VarId};

/// FIRST of every variable. The sets hold only terminals; `nullable` tells which would also hold ε.
#[derive(Debug)]
pub(crate) struct First {
    pub(crate) nullable: Derivable,
    sets: BitMatrix,
}

impl First {
    pub(crate) fn new(cfg: &Cfg, meter: &Meter) -> Result<Self> {
        let nullable = nullable(cfg);
        let mut sets = BitMatrix::new(cfg.var_count(), cfg.term_count() + 1, meter)?;
        let mut inclusions = Vec::new();
        for (_, rule) in cfg.rules() {
            for &symbol in corners(&rule.rhs, &nullable) {
                match symbol {
                    Symbol::Term(term) => sets.insert(rule.lhs.index(), term.index()),
                    Symbol::Var(var) => inclusions.push((rule.lhs.raw(), var.raw())),
                }
            }
        }
        sets.close(inclusions);
        Ok(Self { nullable, sets })
    }

    /// The terminals that can begin `var`, in rising order.
    pub(crate) fn of_var(&self, var: VarId) -> impl Iterator<Item = TermId> + Clone {
        ones(self.sets.row(var.index())).map(TermId::new)
    }

    /// The same as a row of bits.
    pub(crate) fn row(&self, var: VarId) -> &[usize] {
        self.sets.row(var.index())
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

    /// Whether `term` can begin `symbols`.
    pub(crate) fn can_begin(&self, symbols: &[Symbol], term: TermId) -> bool {
        corners(symbols, &self.nullable).iter().any(|&symbol| match symbol {
            Symbol::Term(own) => own == term,
            Symbol::Var(var) => self.sets.contains(var.index(), term.index()),
        })
    }

    /// For each variable, what can come right after it in a sentential form.
    pub(crate) fn follow(&self, cfg: &Cfg, meter: &Meter) -> Result<BitMatrix> {
        let end_of_input = cfg.term_count();
        let mut follow = BitMatrix::new(cfg.var_count(), end_of_input + 1, meter)?;
        follow.insert(cfg.start().index(), end_of_input);

        // The rules of an unreachable variable are in no sentential form.
        let reachable = reachable(cfg, |_| true);
        let mut inclusions = Vec::new();
        for (_, rule) in cfg.rules().filter(|(_, rule)| reachable.contains(rule.lhs)) {
            meter.time()?;
            for (position, &symbol) in rule.rhs.iter().enumerate() {
                let Symbol::Var(var) = symbol else { continue };
                let next_symbols = corners(&rule.rhs[position + 1..], &self.nullable);
                for &next in next_symbols {
                    match next {
                        Symbol::Term(term) => follow.insert(var.index(), term.index()),
                        Symbol::Var(next) => follow.add(var.index(), self.sets.row(next.index())),
                    }
                }
                let can_end_rule = next_symbols.last().is_none_or(|&last| self.nullable.has(last));
                if can_end_rule {
                    inclusions.push((var.raw(), rule.lhs.raw()));
                }
            }
        }
        follow.close(inclusions);
        Ok(follow)
    }
}
