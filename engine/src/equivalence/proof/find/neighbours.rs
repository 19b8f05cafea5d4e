//! Which terminals can begin and end the sentences of each variable, and which can stand side by side in them.
//!
//! For `S → aSb | ab`, a sentence begins with `a`, ends with `b`, and has only the pairs `aa`, `ab` and `bb`.
//! So it lies in `a⁺b⁺`. That gives the automaton of a language that counts, and the order of a bounded one.

use super::super::certificate::{SentenceDfa, SentenceState};
use super::super::check::Premises;
use super::sets::members;
use crate::grammar::{Symbol, TermId};

/// Sets of terminals are the bits of one number.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Neighbours {
    first: u128,
    last: u128,
    /// For each terminal, those that can come right after it.
    after: Vec<u128>,
}

impl Neighbours {
    pub(super) fn none(terms: usize) -> Self {
        Self { first: 0, last: 0, after: vec![0; terms] }
    }

    pub(super) fn of_each_var(premises: &Premises) -> Vec<Self> {
        let mut all = vec![Self::none(premises.cfg.term_count()); premises.cfg.var_count()];
        loop {
            let before = all.clone();
            for (_, rule) in premises.cfg.rules().rev() {
                let mut own = all[rule.lhs.index()].clone();
                own.add_rule(&rule.rhs, &all);
                all[rule.lhs.index()] = own;
            }
            if all == before {
                return all;
            }
        }
    }

    fn add_rule(&mut self, rhs: &[Symbol], of_var: &[Self]) {
        let first = |symbol| match symbol {
            Symbol::Term(term) => 1 << TermId::index(term),
            Symbol::Var(var) => of_var[var.index()].first,
        };
        let last = |symbol| match symbol {
            Symbol::Term(term) => 1 << TermId::index(term),
            Symbol::Var(var) => of_var[var.index()].last,
        };
        self.first |= first(rhs[0]);
        self.last |= last(rhs[rhs.len() - 1]);
        for pair in rhs.windows(2) {
            for term in members(last(pair[0])) {
                self.after[term] |= first(pair[1]);
            }
        }
        for var in rhs.iter().filter_map(|symbol| symbol.var()) {
            self.add_pairs(&of_var[var.index()]);
        }
    }

    fn add_pairs(&mut self, other: &Self) {
        for (own, others) in self.after.iter_mut().zip(&other.after) {
            *own |= others;
        }
    }

    /// Widens this to the sentences of both.
    pub(super) fn add(&mut self, other: &Self) {
        self.first |= other.first;
        self.last |= other.last;
        self.add_pairs(other);
    }

    /// The terminals that occur.
    pub(super) fn terms(&self) -> Vec<TermId> {
        let all = self.after.iter().fold(self.first, |all, after| all | after);
        members(all).map(TermId::new).collect()
    }

    /// An order of the terminals to which every sentence keeps, if there is one.
    pub(super) fn order(&self) -> Option<Vec<TermId>> {
        let can_follow = |a: TermId, b: TermId| a != b && self.after[a.index()] >> b.index() & 1 == 1;
        let mut left = self.terms();
        let mut order = Vec::new();
        while !left.is_empty() {
            let next = left.iter().position(|&term| !left.iter().any(|&other| can_follow(other, term)))?;
            order.push(left.remove(next));
        }
        Some(order)
    }

    /// The minimal automaton of all sentences with these ends and pairs. `None` if it is too large.
    pub(super) fn automaton(&self) -> Option<SentenceDfa> {
        #[derive(Clone, Copy, PartialEq)]
        struct Outlook {
            accepts: bool,
            next: u128,
        }
        let after = |term: usize| Outlook { accepts: self.last >> term & 1 == 1, next: self.after[term] };

        // Whether ε is accepted does not matter, so the start is one of the other states if it can be.
        let start = Outlook { accepts: true, next: self.first };
        let accepts = self.terms().iter().any(|term| after(term.index()) == start);
        let mut outlooks = vec![Outlook { accepts, ..start }];
        let mut dfa = SentenceDfa::default();
        while let Some(&outlook) = outlooks.get(dfa.states.len()) {
            let mut next = vec![None; self.after.len()];
            for term in members(outlook.next) {
                if !outlooks.contains(&after(term)) {
                    outlooks.push(after(term));
                }
                next[term] = outlooks.iter().position(|&known| known == after(term));
            }
            dfa.states.push(SentenceState { accepts: outlook.accepts, next });
        }
        if dfa.states.len() > SentenceDfa::MAX_STATES { None } else { Some(dfa) }
    }
}
