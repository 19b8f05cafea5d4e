//! The bare context-free grammar: numbered symbols and rules, without names.
//!
//! Analyses, proofs and backends work on this, so they serve derived grammars as well as the user's.

use std::ops::{Index, Range};

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }

            /// The plain number that a backend or a graph takes.
            pub(crate) const fn raw(self) -> u32 {
                self.0
            }
        }
    };
}

index_type!(
    /// A variable, which others call a nonterminal.
    VarId
);
index_type!(
    /// A terminal.
    TermId
);
index_type!(
    /// A rule: one alternative of a variable.
    RuleId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Term(TermId),
    Var(VarId),
}

impl Symbol {
    pub(crate) fn var(self) -> Option<VarId> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }

    pub(crate) fn term(self) -> Option<TermId> {
        if let Self::Term(term) = self { Some(term) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rule {
    pub(crate) lhs: VarId,
    pub(crate) rhs: Vec<Symbol>,
}

impl Rule {
    pub(crate) fn new(lhs: VarId, rhs: impl Into<Vec<Symbol>>) -> Self {
        Self { lhs, rhs: rhs.into() }
    }

    /// The variables of the right side.
    pub(crate) fn vars(&self) -> impl DoubleEndedIterator<Item = VarId> + Clone {
        self.rhs.iter().filter_map(|symbol| symbol.var())
    }

    /// With each terminal replaced by the symbols at its index.
    pub(crate) fn substituted(&self, spellings: &[Vec<Symbol>]) -> Self {
        let rhs = self.rhs.iter().flat_map(|symbol| {
            symbol.term().map_or(std::slice::from_ref(symbol), |term| &spellings[term.index()])
        });
        Self { lhs: self.lhs, rhs: rhs.copied().collect() }
    }

    /// Whether it is `A → A α`, with something in `α`.
    pub(crate) fn begins_open(&self) -> bool {
        self.rhs.len() > 1 && self.rhs[0] == Symbol::Var(self.lhs)
    }

    /// Whether it is `A → α A`, with something in `α`.
    pub(crate) fn ends_open(&self) -> bool {
        self.rhs.len() > 1 && self.rhs.last() == Some(&Symbol::Var(self.lhs))
    }

    /// Whether it is `A → A … A`.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.begins_open() && self.ends_open()
    }

    /// The `B` of a rule `A → B`.
    pub(crate) fn unit(&self) -> Option<VarId> {
        if let [Symbol::Var(var)] = self.rhs[..] { Some(var) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Cfg {
    terms: usize,
    start: VarId,
    rules: Vec<Rule>,
    /// The rules of variable `A` are `by_lhs[ranges[A]]`, in their own order.
    by_lhs: Vec<RuleId>,
    ranges: Vec<Range<usize>>,
}

impl Cfg {
    pub(crate) fn new(terms: usize, vars: usize, start: VarId, rules: Vec<Rule>) -> Self {
        let mut by_lhs: Vec<RuleId> = (0..rules.len()).map(RuleId::new).collect();
        by_lhs.sort_by_key(|id| rules[id.index()].lhs);
        let (mut ranges, mut first) = (vec![0..0; vars], 0);
        for group in by_lhs.chunk_by(|a, b| rules[a.index()].lhs == rules[b.index()].lhs) {
            ranges[rules[group[0].index()].lhs.index()] = first..first + group.len();
            first += group.len();
        }
        Self { terms, start, rules, by_lhs, ranges }
    }

    /// Other rules over the same symbols.
    pub(crate) fn with_rules(&self, rules: Vec<Rule>) -> Self {
        Self::new(self.terms, self.var_count(), self.start, rules)
    }

    pub(crate) fn start(&self) -> VarId {
        self.start
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms
    }

    pub(crate) fn var_count(&self) -> usize {
        self.ranges.len()
    }

    pub(crate) fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// The number of symbols in all rules, left sides included.
    pub(crate) fn size(&self) -> usize {
        self.rules.iter().map(|rule| rule.rhs.len() + 1).sum()
    }

    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = TermId> + Clone + use<> {
        (0..self.terms).map(TermId::new)
    }

    pub(crate) fn vars(&self) -> impl DoubleEndedIterator<Item = VarId> + Clone + use<> {
        (0..self.var_count()).map(VarId::new)
    }

    pub(crate) fn rules(
        &self,
    ) -> impl DoubleEndedIterator<Item = (RuleId, &Rule)> + ExactSizeIterator + Clone {
        self.rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule))
    }

    pub(crate) fn rule_ids(&self, var: VarId) -> &[RuleId] {
        &self.by_lhs[self.ranges[var.index()].clone()]
    }

    pub(crate) fn rules_of(&self, var: VarId) -> impl DoubleEndedIterator<Item = (RuleId, &Rule)> + Clone {
        self.rule_ids(var).iter().map(|&id| (id, &self[id]))
    }

    /// The variables that have rules, in the order of their first rules.
    pub(crate) fn left_sides(&self) -> impl Iterator<Item = VarId> {
        self.rules().filter(|&(id, rule)| self.rule_ids(rule.lhs)[0] == id).map(|(_, rule)| rule.lhs)
    }

    /// Whether some right side has `var` in it.
    pub(crate) fn uses(&self, var: VarId) -> bool {
        self.rules.iter().any(|rule| rule.rhs.contains(&Symbol::Var(var)))
    }
}

impl Index<RuleId> for Cfg {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }
}
