//! A shortest sentence of each variable, and a shortest context for it.
//!
//! Both are found as Dijkstra's algorithm finds shortest paths. A rule is *offered* once the lengths of
//! all its variables are known, and the shortest offer is taken first. A rule is never shorter than one of
//! its parts, so no later offer can beat it, and the first one for a variable is final.
//!
//! For `S → A A | a b c` and `A → a`, the offers are 1 for `A` and 3 for `S`. Taking the first makes the
//! offer 2 for `S`, which is taken before the 3.
//!
//! Lengths saturate, since `n` rules can have a shortest sentence of 2ⁿ terminals.
//!
//! Cost: O(|G| log |G|).
//!
//! Knuth, "A generalization of Dijkstra's algorithm", Information Processing Letters 6(1), 1977.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId, VarId};

/// A rule, and the length of the shortest sentence that it derives. Ties go to the earlier rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct RuleOffer {
    length: usize,
    rule: RuleId,
}

/// A shortest derivation from each productive variable.
#[derive(Debug)]
pub(crate) struct Shortest {
    /// For each variable, the first rule of that derivation.
    best: Vec<Option<RuleOffer>>,
}

impl Shortest {
    pub(crate) fn new(cfg: &Cfg) -> Self {
        // For each variable the rules that use it, and for each rule its variables of unknown length.
        let mut users = vec![Vec::new(); cfg.var_count()];
        let mut missing = vec![0_usize; cfg.rule_count()];
        let mut offers = BinaryHeap::new();
        for (id, rule) in cfg.rules() {
            for var in rule.vars() {
                users[var.index()].push(id);
                missing[id.index()] += 1;
            }
            if missing[id.index()] == 0 {
                offers.push(Reverse(RuleOffer { length: rule.rhs.len(), rule: id }));
            }
        }

        let mut shortest = Self { best: vec![None; cfg.var_count()] };
        while let Some(Reverse(offer)) = offers.pop() {
            let var = cfg[offer.rule].lhs;
            if shortest.best[var.index()].is_some() {
                continue;
            }
            shortest.best[var.index()] = Some(offer);
            for &user in &users[var.index()] {
                missing[user.index()] -= 1;
                if missing[user.index()] == 0 {
                    let length = shortest.of_all(&cfg[user].rhs).expect("no variable of the rule is missing");
                    offers.push(Reverse(RuleOffer { length, rule: user }));
                }
            }
        }
        shortest
    }

    /// The length of a shortest sentence of `symbol`, or `None` if it derives none.
    pub(crate) fn of(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Term(_) => Some(1),
            Symbol::Var(var) => self.best[var.index()].map(|best| best.length),
        }
    }

    /// The length of a shortest sentence of a sequence, or `None` if it derives none.
    pub(crate) fn of_all(&self, symbols: &[Symbol]) -> Option<usize> {
        let mut length: usize = 0;
        for &symbol in symbols {
            length = length.saturating_add(self.of(symbol)?);
        }
        Some(length)
    }

    /// The first rule of a shortest derivation from a productive variable.
    pub(crate) fn rule(&self, var: VarId) -> RuleId {
        self.best[var.index()].expect("the variable is productive").rule
    }

    /// A shortest sentence that these productive symbols derive.
    pub(crate) fn sentence(&self, cfg: &Cfg, symbols: &[Symbol], meter: &Meter) -> Result<Vec<TermId>> {
        meter.size("a shortest sentence", self.of_all(symbols).unwrap_or(0))?;
        // The stack holds the symbols that are still to be expanded, with the leftmost on top.
        let mut stack: Vec<Symbol> = symbols.iter().rev().copied().collect();
        let mut sentence = Vec::new();
        while let Some(symbol) = stack.pop() {
            match symbol {
                Symbol::Term(term) => sentence.push(term),
                Symbol::Var(var) => {
                    // A variable that can be empty is dropped, since its tree for ε may be huge.
                    if let Some(best) = self.best[var.index()]
                        && best.length > 0
                    {
                        stack.extend(cfg[best.rule].rhs.iter().rev());
                    }
                }
            }
        }
        Ok(sentence)
    }
}

/// A place on the right side of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ParentPlace {
    pub(crate) rule: RuleId,
    pub(crate) position: usize,
}

/// A derivation `S ⇒* u var v`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ContextOffer {
    /// The length of `uv`.
    length: usize,
    var: VarId,
    /// Where the last step brings the variable in. The start symbol needs no step.
    parent: Option<ParentPlace>,
}

/// For each useful variable `A`, a derivation `S ⇒* u A v` with `uv` as short as can be.
#[derive(Debug)]
pub(crate) struct Contexts {
    best: Vec<Option<ContextOffer>>,
}

impl Contexts {
    pub(crate) fn new(cfg: &Cfg, shortest: &Shortest) -> Self {
        let mut best = vec![None; cfg.var_count()];
        let mut offers =
            BinaryHeap::from([Reverse(ContextOffer { length: 0, var: cfg.start(), parent: None })]);
        while let Some(Reverse(offer)) = offers.pop() {
            if best[offer.var.index()].is_some() {
                continue;
            }
            best[offer.var.index()] = Some(offer);

            // A child's context is its parent's, and the shortest sentences of its siblings.
            for (id, rule) in cfg.rules_of(offer.var) {
                let Some(whole) = shortest.of_all(&rule.rhs) else { continue };
                for (position, &symbol) in rule.rhs.iter().enumerate() {
                    let Symbol::Var(child) = symbol else { continue };
                    let siblings = whole - shortest.of(symbol).expect("the whole rule is productive");
                    offers.push(Reverse(ContextOffer {
                        length: offer.length.saturating_add(siblings),
                        var: child,
                        parent: Some(ParentPlace { rule: id, position }),
                    }));
                }
            }
        }
        Self { best }
    }

    /// The length of `uv`, or `None` if no derivation of a sentence reaches `var`.
    pub(crate) fn length(&self, var: VarId) -> Option<usize> {
        self.best[var.index()].map(|best| best.length)
    }

    /// Where the last step of that derivation brings `var` in. The start symbol needs no step.
    pub(crate) fn parent(&self, var: VarId) -> Option<ParentPlace> {
        self.best[var.index()]?.parent
    }

    /// The sentential form `α middle β`, where `S ⇒* α var β` and `αβ` derives `uv`.
    pub(crate) fn wrap(&self, cfg: &Cfg, mut var: VarId, middle: &[Symbol]) -> Vec<Symbol> {
        // The walk goes from `var` up to the start symbol, so it meets `α` from right to left.
        let mut form: Vec<Symbol> = Vec::new();
        let mut after: Vec<Symbol> = Vec::new();
        while let Some(parent) = self.parent(var) {
            let rule = &cfg[parent.rule];
            form.extend(rule.rhs[..parent.position].iter().rev());
            after.extend(&rule.rhs[parent.position + 1..]);
            var = rule.lhs;
        }
        form.reverse();
        form.extend(middle);
        form.extend(after);
        form
    }
}
