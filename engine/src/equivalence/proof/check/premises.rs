//! Both grammars as one set of rules without ε. A certificate is about these rules.
//!
//! Each variable keeps its sentences other than ε: a rule is written once for each choice of nullable variables
//! to leave out, so `S → aSb | ε` becomes `S → aSb | ab`. Then every symbol stands for at least one terminal,
//! and a part of a form has shorter sentences than the whole form. All inductions rest on that.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::analysis::{nullable, reachable_from, trimmed};
use crate::grammar::{Cfg, Rule, Symbol, TermId, VarId};

/// The most variables of both grammars together, and the most terminals. A set of either is one `u128`.
const MAX_SYMBOLS: usize = u128::BITS as usize;
/// The most symbols in the rules of one grammar, and in the cases of both. The proofs are for exercises.
const MAX_SIZE: usize = 6000;

pub(crate) struct Premises {
    /// The useful rules of both grammars. The variables of the left one come first.
    pub(crate) cfg: Cfg,
    pub(crate) starts: [VarId; 2],
    /// For each variable, where it comes from.
    pub(crate) origins: Vec<VarOrigin>,
    /// For each terminal, its number in the grammars. Those that no useful rule has are left out.
    pub(crate) term_origins: Vec<TermId>,
    /// For each variable, its right sides with all unit rules followed.
    cases: Vec<Vec<Vec<Symbol>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VarOrigin {
    pub(crate) side: usize,
    /// The variable's number in the grammar of that side.
    pub(crate) var: VarId,
    /// Whether it derives ε there.
    pub(crate) is_nullable: bool,
}

impl Premises {
    /// Returns `None` if the grammars are too large. They must number their terminals in the same way.
    pub(crate) fn new(cfgs: &[Cfg; 2]) -> Option<Self> {
        let mut terms = IndexSet::<TermId, FxBuildHasher>::default();
        let mut origins = IndexSet::<VarOrigin, FxBuildHasher>::default();
        let mut starts = [VarId::default(); 2];
        let mut rules = Vec::new();
        for (side, cfg) in cfgs.iter().enumerate() {
            let nullable = nullable(cfg);
            let mut renumber = |var: VarId| {
                let origin = VarOrigin { side, var, is_nullable: nullable.contains(var) };
                let (index, _is_new) = origins.insert_full(origin);
                VarId::new(index)
            };
            starts[side] = renumber(cfg.start());
            for (_, rule) in without_epsilon(cfg)?.rules() {
                let mut rule = Rule::new(renumber(rule.lhs), rule.rhs.clone());
                for symbol in &mut rule.rhs {
                    match symbol {
                        Symbol::Var(var) => *var = renumber(*var),
                        Symbol::Term(term) => {
                            let (index, _is_new) = terms.insert_full(*term);
                            *term = TermId::new(index);
                        }
                    }
                }
                rules.push(rule);
            }
        }
        if origins.len().max(terms.len()) > MAX_SYMBOLS {
            return None;
        }
        let cfg = Cfg::new(terms.len(), origins.len(), starts[0], rules);
        Some(Self {
            cases: cases_of(&cfg)?,
            cfg,
            starts,
            origins: origins.into_iter().collect(),
            term_origins: terms.into_iter().collect(),
        })
    }

    /// Forms that together have the sentences of `var`. Each is one terminal, or has at least two symbols.
    pub(crate) fn cases(&self, var: VarId) -> &[Vec<Symbol>] {
        &self.cases[var.index()]
    }
}

/// The useful rules for the sentences other than ε. `None` if they are too large.
fn without_epsilon(cfg: &Cfg) -> Option<Cfg> {
    let nullable = nullable(cfg);
    let mut rules = IndexSet::<Rule, FxBuildHasher>::default();
    let mut size = 0;
    for (_, rule) in cfg.rules() {
        // Each nullable symbol doubles the variants of the rule: they go on with it, and without it.
        let mut variants = vec![Vec::new()];
        for &symbol in &rule.rhs {
            let without_it = if nullable.has(symbol) { variants.clone() } else { Vec::new() };
            for variant in &mut variants {
                variant.push(symbol);
            }
            size += variants.len() + without_it.iter().map(Vec::len).sum::<usize>();
            variants.extend(without_it);
            if size > MAX_SIZE {
                return None;
            }
        }
        for rhs in variants {
            if !rhs.is_empty() && rhs != [Symbol::Var(rule.lhs)] {
                rules.insert(Rule::new(rule.lhs, rhs));
            }
        }
    }
    Some(trimmed(&cfg.with_rules(rules.into_iter().collect())))
}

/// The [`cases`](Premises::cases) of each variable. `None` if they are too large.
fn cases_of(cfg: &Cfg) -> Option<Vec<Vec<Vec<Symbol>>>> {
    let mut all = Vec::new();
    let mut size = 0;
    for var in cfg.vars() {
        let by_units = reachable_from(cfg, var, |rule| rule.unit().is_some());
        let mut cases = IndexSet::<Vec<Symbol>, FxBuildHasher>::default();
        for (_, rule) in cfg.rules() {
            if by_units.contains(rule.lhs) && rule.unit().is_none() {
                cases.insert(rule.rhs.clone());
            }
        }
        size += cases.iter().map(Vec::len).sum::<usize>();
        if size > MAX_SIZE {
            return None;
        }
        all.push(cases.into_iter().collect());
    }
    Some(all)
}
