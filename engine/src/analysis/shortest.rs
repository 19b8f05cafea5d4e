//! A shortest sentence of each variable, and a shortest context for it.
//!
//! Knuth, "A generalization of Dijkstra's algorithm", Information Processing Letters 6(1), 1977.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId, VarId};

/// Lengths saturate, since `n` rules can have a shortest sentence of 2ⁿ terminals.
#[derive(Debug)]
pub(crate) struct Shortest {
    /// For each productive variable, the length and the first rule of a shortest derivation.
    best: Vec<Option<(usize, RuleId)>>,
}

impl Shortest {
    pub(crate) fn new(cfg: &Cfg) -> Self {
        let mut users = vec![Vec::new(); cfg.var_count()];
        cfg.rules().for_each(|(id, rule)| rule.vars().for_each(|var| users[var.index()].push(id)));
        let mut missing: Vec<usize> = cfg.rules().map(|(_, rule)| rule.vars().count()).collect();
        let ready = cfg.rules().filter(|(id, _)| missing[id.index()] == 0);
        let mut heap: BinaryHeap<_> = ready.map(|(id, rule)| Reverse((rule.rhs.len(), id))).collect();
        let mut shortest = Self { best: vec![None; cfg.var_count()] };
        while let Some(Reverse((length, id))) = heap.pop() {
            let var = cfg[id].lhs.index();
            if shortest.best[var].is_some() {
                continue;
            }
            shortest.best[var] = Some((length, id));
            for &user in &users[var] {
                missing[user.index()] -= 1;
                if missing[user.index()] == 0 {
                    heap.extend(shortest.of_all(&cfg[user].rhs).map(|length| Reverse((length, user))));
                }
            }
        }
        shortest
    }

    pub(crate) fn of(&self, symbol: Symbol) -> Option<usize> {
        symbol.var().map_or(Some(1), |var| Some(self.best[var.index()]?.0))
    }

    /// The first rule of a shortest derivation from a productive variable.
    pub(crate) fn rule(&self, var: VarId) -> RuleId {
        self.best[var.index()].expect("the variable is productive").1
    }

    pub(crate) fn of_all(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0, |sum: usize, &symbol| Some(sum.saturating_add(self.of(symbol)?)))
    }

    /// A shortest sentence that these productive symbols derive.
    pub(crate) fn sentence(&self, cfg: &Cfg, symbols: &[Symbol], meter: &Meter) -> Result<Vec<TermId>> {
        meter.size("a shortest sentence", self.of_all(symbols).unwrap_or(0))?;
        let mut stack: Vec<Symbol> = symbols.iter().rev().copied().collect();
        let mut sentence = Vec::new();
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Term(term) => sentence.push(term),
                Symbol::Var(var) => {
                    let best = self.best[var.index()].filter(|&(length, _)| length > 0);
                    stack.extend(best.iter().flat_map(|&(_, rule)| cfg[rule].rhs.iter().rev()));
                }
            }
        }
        Ok(sentence)
    }
}

/// For each useful variable `A`, a derivation `S ⇒* u A v` with `uv` as short as can be.
#[derive(Debug)]
pub(crate) struct Contexts {
    lengths: Vec<Option<usize>>,
    /// The rule and the position at which that derivation brings the variable in.
    parents: Vec<Option<(RuleId, usize)>>,
}

impl Contexts {
    pub(crate) fn new(cfg: &Cfg, shortest: &Shortest) -> Self {
        let mut contexts =
            Self { lengths: vec![None; cfg.var_count()], parents: vec![None; cfg.var_count()] };
        let mut heap = BinaryHeap::from([Reverse((0_usize, cfg.start(), None))]);
        while let Some(Reverse((length, var, parent))) = heap.pop() {
            if contexts.lengths[var.index()].is_some() {
                continue;
            }
            (contexts.lengths[var.index()], contexts.parents[var.index()]) = (Some(length), parent);
            for (id, rule) in cfg.rules_of(var) {
                let Some(whole) = shortest.of_all(&rule.rhs) else { continue };
                for (position, &symbol) in rule.rhs.iter().enumerate() {
                    let around = length.saturating_add(whole - shortest.of(symbol).unwrap_or(0));
                    heap.extend(symbol.var().map(|child| Reverse((around, child, Some((id, position))))));
                }
            }
        }
        contexts
    }

    /// The length of `uv`.
    pub(crate) fn length(&self, var: VarId) -> Option<usize> {
        self.lengths[var.index()]
    }

    /// The sentential form `α middle β`, where `S ⇒* α var β` and `αβ` derives `uv`.
    pub(crate) fn wrap(&self, cfg: &Cfg, mut var: VarId, middle: &[Symbol]) -> Vec<Symbol> {
        let (mut form, mut after) = (Vec::new(), Vec::new());
        while let Some((id, position)) = self.parents[var.index()] {
            form.extend(cfg[id].rhs[..position].iter().rev());
            after.extend(&cfg[id].rhs[position + 1..]);
            var = cfg[id].lhs;
        }
        form.reverse();
        form.extend(middle.iter().chain(after));
        form
    }
}
