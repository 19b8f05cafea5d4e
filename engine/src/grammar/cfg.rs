//! The bare context-free grammar: numbered symbols and rules, without names.
//!
//! Analyses, proofs and backends work on this, so they serve derived grammars as well as the user's.

use std::ops::{Index, Range};

use crate::base::sort_by_number;

/// Declares an index with a type of its own, so that a variable cannot be mistaken for a terminal or a rule.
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

/// One symbol of a right side. All terminals sort before all variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Term(TermId),
    Var(VarId),
}

impl Symbol {
    /// The variable, if this symbol is one.
    pub(crate) fn var(self) -> Option<VarId> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }

    /// The terminal, if this symbol is one.
    pub(crate) fn term(self) -> Option<TermId> {
        if let Self::Term(term) = self { Some(term) } else { None }
    }
}

/// A rule `lhs → rhs`. An empty right side stands for ε.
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

    /// This rule with each terminal `t` replaced by the symbols `spellings[t]`.
    pub(crate) fn substituted(&self, spellings: &[Vec<Symbol>]) -> Self {
        let mut rhs = Vec::with_capacity(self.rhs.len());
        for &symbol in &self.rhs {
            match symbol {
                Symbol::Term(term) => rhs.extend_from_slice(&spellings[term.index()]),
                Symbol::Var(_) => rhs.push(symbol),
            }
        }
        Self { lhs: self.lhs, rhs }
    }

    /// Whether the rule is `A → A α` with `α` not empty, as an infix or a postfix operator is.
    pub(crate) fn begins_open(&self) -> bool {
        self.rhs.len() > 1 && self.rhs[0] == Symbol::Var(self.lhs)
    }

    /// Whether the rule is `A → α A` with `α` not empty, as an infix or a prefix operator is.
    pub(crate) fn ends_open(&self) -> bool {
        self.rhs.len() > 1 && self.rhs.last() == Some(&Symbol::Var(self.lhs))
    }

    /// Whether the rule is `A → A … A`, which can group to the left or to the right.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.begins_open() && self.ends_open()
    }

    /// The `B` of a unit rule `A → B`, or `None` for any other rule.
    pub(crate) fn unit(&self) -> Option<VarId> {
        if let [Symbol::Var(var)] = self.rhs[..] { Some(var) } else { None }
    }
}

/// Rules over numbered variables and terminals, with a start symbol. A variable may have no rules.
#[derive(Clone, Debug)]
pub(crate) struct Cfg {
    /// The number of terminals.
    terms: usize,
    start: VarId,
    rules: Vec<Rule>,
    /// The numbers of all rules, grouped by their left sides.
    by_lhs: Vec<RuleId>,
    /// The rules of variable `A` are `by_lhs[ranges[A]]`, in their own order.
    ranges: Vec<Range<usize>>,
}

impl Cfg {
    /// A grammar with `terms` terminals and `vars` variables. A rule's number is its index in `rules`.
    pub(crate) fn new(terms: usize, vars: usize, start: VarId, rules: Vec<Rule>) -> Self {
        let lhs = |id: &RuleId| rules[id.index()].lhs;
        let mut by_lhs: Vec<RuleId> = (0..rules.len()).map(RuleId::new).collect();
        // The sort is stable, so the rules of each variable keep their order.
        sort_by_number(&mut by_lhs, |id| lhs(id).raw());

        // A variable without rules keeps its empty range.
        let mut ranges = vec![0..0; vars];
        let mut first = 0;
        for group in by_lhs.chunk_by(|a, b| lhs(a) == lhs(b)) {
            let var = lhs(&group[0]);
            ranges[var.index()] = first..first + group.len();
            first += group.len();
        }
        Self { terms, start, rules, by_lhs, ranges }
    }

    /// A grammar with other rules over the same symbols, and with the same start symbol.
    pub(crate) fn with_rules(&self, rules: Vec<Rule>) -> Self {
        Self::new(self.terms, self.var_count(), self.start, rules)
    }

    /// A copy of the rules, from which to make another grammar.
    pub(crate) fn to_rules(&self) -> Vec<Rule> {
        self.rules.clone()
    }

    /// This grammar under a new start symbol with these right sides. The new variable and its rules come
    /// last, so the others keep their numbers. A right side may have terminals that are new too.
    pub(crate) fn with_new_start(&self, right_sides: impl IntoIterator<Item = Vec<Symbol>>) -> Self {
        let start = VarId::new(self.var_count());
        let mut terms = self.terms;
        let mut rules = self.to_rules();
        for rhs in right_sides {
            for term in rhs.iter().filter_map(|symbol| symbol.term()) {
                terms = terms.max(term.index() + 1);
            }
            rules.push(Rule::new(start, rhs));
        }
        Self::new(terms, self.var_count() + 1, start, rules)
    }

    /// The same rules with another start symbol.
    pub(crate) fn starting_at(&self, start: VarId) -> Self {
        Self { start, ..self.clone() }
    }

    /// The grammar with every right side reversed.
    pub(crate) fn mirrored(&self) -> Self {
        let mut mirrored = self.clone();
        for rule in &mut mirrored.rules {
            rule.rhs.reverse();
        }
        mirrored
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

    /// Every rule with its number, in order.
    pub(crate) fn rules(
        &self,
    ) -> impl DoubleEndedIterator<Item = (RuleId, &Rule)> + ExactSizeIterator + Clone {
        self.rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule))
    }

    /// The numbers of the rules of `var`, in rising order.
    pub(crate) fn rule_ids(&self, var: VarId) -> &[RuleId] {
        &self.by_lhs[self.ranges[var.index()].clone()]
    }

    /// The rules of `var` with their numbers, in order.
    pub(crate) fn rules_of(&self, var: VarId) -> impl DoubleEndedIterator<Item = (RuleId, &Rule)> + Clone {
        self.rule_ids(var).iter().map(|&id| (id, &self[id]))
    }

    /// The variables that have rules, in the order of their first rules.
    pub(crate) fn left_sides(&self) -> impl Iterator<Item = VarId> {
        let first_rules = self.rules().filter(|&(id, rule)| self.rule_ids(rule.lhs)[0] == id);
        first_rules.map(|(_, rule)| rule.lhs)
    }

    /// For each terminal, whether some rule has it.
    pub(crate) fn used_terminals(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.terms];
        for rule in &self.rules {
            for term in rule.rhs.iter().filter_map(|symbol| symbol.term()) {
                is_used[term.index()] = true;
            }
        }
        is_used
    }

    /// Whether each right side is one terminal or two variables. A start symbol that no rule uses may also
    /// have an ε-rule.
    pub(crate) fn is_cnf(&self) -> bool {
        let may_start_be_empty = !self.uses(self.start);
        self.rules.iter().all(|rule| match rule.rhs[..] {
            [] => rule.lhs == self.start && may_start_be_empty,
            [Symbol::Term(_)] | [Symbol::Var(_), Symbol::Var(_)] => true,
            _ => false,
        })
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
