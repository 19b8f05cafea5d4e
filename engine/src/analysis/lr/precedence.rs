//! How Yacc's declarations of precedence settle a conflict between a shift and a reduction.
//!
//! The level of the completed rule is compared with that of the next terminal, and the higher one wins.
//! On the same level, the associativity decides. With `%left '+'` and then `%left '*'`, the parser that
//! has read `e + e` shifts a `*`, and reduces before another `+`.

use std::cmp::Ordering;

use super::conflicts::Conflict;
use crate::grammar::{Assoc, Grammar, Rank, RuleId, TermId};

/// Which action wins between a completed rule and the next terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Settlement {
    Shift,
    Reduce,
    /// Both actions are removed, so that the terminal is a syntax error.
    Neither,
}

impl Settlement {
    /// The outcome when the rule's level compares with the terminal's as `order` says. `assoc` is that of
    /// the terminal's level. `None` means that the conflict stays.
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
    /// For each terminal, `$` included, the index of its level if it has one.
    levels: Vec<Option<usize>>,
}

impl<'a> Yacc<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let mut levels = vec![None; grammar.cfg().term_count() + 1];
        for (index, level) in grammar.model().levels.iter().enumerate() {
            for term in &level.terminals {
                levels[term.index()] = Some(index);
            }
        }
        Self { grammar, levels }
    }

    /// The level of a rule, which is that of its `%prec`, or else that of its last terminal.
    pub(crate) fn rank(&self, rule: RuleId) -> Option<Rank> {
        // The rule that augments the grammar has no notes, and no level.
        let notes = self.grammar.model().notes.get(rule.index())?;
        let last_terminal = || self.grammar.cfg()[rule].rhs.iter().rev().find_map(|symbol| symbol.term());
        self.rank_of(notes.prec.or_else(last_terminal)?)
    }

    /// The level of a terminal.
    pub(crate) fn rank_of(&self, term: TermId) -> Option<Rank> {
        let level = self.levels[term.index()]?;
        Some(Rank::new(level as u32, self.grammar.model().levels[level].assoc))
    }

    /// Decides between reducing by `rule` and shifting `term`, if the declarations do.
    pub(crate) fn settle(&self, rule: RuleId, term: TermId) -> Option<Settlement> {
        let of_rule = self.rank(rule)?;
        let of_term = self.rank_of(term)?;
        Settlement::of(of_rule.level.cmp(&of_term.level), of_term.assoc)
    }

    /// Removes from a conflict the actions that lose.
    pub(crate) fn apply(&self, conflict: &mut Conflict) {
        let Conflict { term, shifts, reductions, .. } = conflict;
        // The reductions meet the shift in order. Precedence never decides between two reductions, so
        // once the shift has lost, all the later ones stay.
        let mut is_error = false;
        reductions.retain(|&rule| {
            if !*shifts {
                return true;
            }
            let Some(settlement) = self.settle(rule, *term) else { return true };
            *shifts = settlement == Settlement::Shift;
            is_error = settlement == Settlement::Neither;
            settlement == Settlement::Reduce
        });
        // Bison writes the error of `%nonassoc` over the one reduction that may be left. Several are still a
        // conflict, which keeps its moves.
        if is_error && reductions.len() == 1 {
            reductions.clear();
        }
    }
}
