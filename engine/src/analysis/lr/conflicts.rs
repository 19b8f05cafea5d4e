//! Conflicts, and how Yacc's precedence settles them.

use std::cmp::Ordering;

use super::{Automaton, Lookaheads};
use crate::analysis::ones;
use crate::grammar::{Assoc, Cfg, Grammar, Rank, RuleId, Symbol, TermId};

/// A state and a terminal with more than one action.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub(crate) state: usize,
    pub(crate) term: TermId,
    pub(crate) shifts: bool,
    pub(crate) reductions: Vec<RuleId>,
}

impl Conflict {
    /// Whether more than one action is left.
    pub(crate) fn is_open(&self) -> bool {
        usize::from(self.shifts) + self.reductions.len() > 1
    }
}

impl Lookaheads {
    /// The conflicts, by state and then by terminal.
    pub(crate) fn conflicts<'a>(&'a self, automaton: &'a Automaton) -> impl Iterator<Item = Conflict> + 'a {
        (0..automaton.len()).filter(|&state| !automaton.reduction_range(state).is_empty()).flat_map(
            move |state| {
                let mut taken = vec![0; self.0.row(0).len()];
                for term in automaton.moves(state).iter().filter_map(|(symbol, _)| symbol.term()) {
                    taken[term.index() / 64] |= 1 << (term.index() % 64);
                }
                let mut contested = vec![0; taken.len()];
                for row in automaton.reduction_range(state) {
                    for ((taken, contested), word) in
                        taken.iter_mut().zip(&mut contested).zip(self.0.row(row))
                    {
                        *contested |= *taken & word;
                        *taken |= word;
                    }
                }
                let terms: Vec<TermId> = ones(&contested).map(TermId::new).collect();
                terms.into_iter().map(move |term| {
                    let rows =
                        automaton.reduction_range(state).filter(|&row| self.0.contains(row, term.index()));
                    let shifts = automaton.transition(state, Symbol::Term(term)).is_some();
                    Conflict {
                        state,
                        term,
                        shifts,
                        reductions: rows.map(|row| automaton.reductions[row]).collect(),
                    }
                })
            },
        )
    }
}

/// Who wins between a completed rule and the next terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Settlement {
    Shift,
    Reduce,
    Neither,
}

impl Settlement {
    /// The outcome when the rule's level compares so with the terminal's, and their level has `assoc`.
    pub(crate) fn of(order: Ordering, assoc: Assoc) -> Option<Self> {
        match (order, assoc) {
            (Ordering::Less, _) | (Ordering::Equal, Assoc::Right) => Some(Self::Shift),
            (Ordering::Greater, _) | (Ordering::Equal, Assoc::Left) => Some(Self::Reduce),
            (Ordering::Equal, Assoc::Nonassoc) => Some(Self::Neither),
            (Ordering::Equal, Assoc::Unspecified) => None,
        }
    }
}

/// The level of each terminal and rule, as Yacc assigns them.
#[derive(Debug)]
pub(crate) struct Yacc<'a> {
    grammar: &'a Grammar,
    levels: Vec<Option<usize>>,
}

impl<'a> Yacc<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let mut levels = vec![None; grammar.cfg().term_count() + 1];
        for (index, level) in grammar.model().levels.iter().enumerate() {
            level.terminals.iter().for_each(|term| levels[term.index()] = Some(index));
        }
        Self { grammar, levels }
    }

    /// A rule has the level of its `%prec`, or else that of its last terminal.
    pub(crate) fn rank(&self, rule: RuleId) -> Option<Rank> {
        let cfg: &Cfg = self.grammar.cfg();
        let last = || cfg[rule].rhs.iter().rev().find_map(|symbol| symbol.term());
        let own = self.grammar.model().notes.get(rule.index())?.prec.or_else(last)?;
        self.rank_of(own)
    }

    fn rank_of(&self, term: TermId) -> Option<Rank> {
        let level = self.levels[term.index()]?;
        Some(Rank { level: level as u32, assoc: self.grammar.model().levels[level].assoc })
    }

    pub(crate) fn settle(&self, rule: RuleId, term: TermId) -> Option<Settlement> {
        let (own, next) = (self.rank(rule)?, self.rank_of(term)?);
        Settlement::of(own.level.cmp(&next.level), next.assoc)
    }

    /// Takes from a conflict the actions that lose.
    pub(crate) fn apply(&self, conflict: &mut Conflict) {
        let Conflict { term, shifts, reductions, .. } = conflict;
        reductions.retain(|&rule| {
            let settlement = self.settle(rule, *term).filter(|_| *shifts);
            *shifts &= !matches!(settlement, Some(Settlement::Reduce | Settlement::Neither));
            !matches!(settlement, Some(Settlement::Shift | Settlement::Neither))
        });
    }
}
