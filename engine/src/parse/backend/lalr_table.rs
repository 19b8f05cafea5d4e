//! The LALR(1) table of a grammar, laid out for a fast driver.
//!
//! The table is one flat array with a row for each state. A row has a column for each terminal, one for the
//! end marker `$`, and one for each variable. A state is named by the offset of its row, so that looking up a
//! cell takes one addition and no multiplication. A cell is an `i32`:
//!
//! | Cell | Meaning |
//! |---|---|
//! | positive | shift the terminal, or go over the variable, to this state |
//! | zero | error; no move leads to the start state, whose offset is 0 |
//! | negative | reduce by the rule whose number is `!cell` |
//! | negative, with `!cell` past the rules | a conflict: the list of its actions has that number, less the rules |

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::analysis::lr::{Automaton, Lookaheads};
use crate::analysis::ones;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId};

/// The cell for a symbol that cannot come in a state.
pub(super) const ERROR_CELL: i32 = 0;

/// A parser holds the plain table and two faster forms of it, each up to twice as large.
const COPIES_OF_A_CELL: usize = 5;

#[derive(Clone, Debug)]
pub(crate) struct LalrTable {
    /// The cells of a generated parser are static data.
    pub(crate) cells: Cow<'static, [i32]>,
    /// The number of cells in a row.
    pub(crate) width: usize,
    /// For each rule, what reducing by it needs to know.
    pub(crate) rules: Vec<RuleShape>,
    /// For each kind of conflict, its actions as cells.
    pub(crate) conflicts: Vec<Vec<i32>>,
    /// The end marker `$`. Shifting it accepts the input.
    pub(crate) end: TermId,
}

/// All that a reduction needs to know of its rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuleShape {
    /// The number of symbols on the right side.
    pub(crate) length: u32,
    /// The column of the variable on the left side.
    pub(crate) lhs_column: u32,
    /// The user's rule. A unit rule that precedence has added has none, and makes no node.
    pub(crate) origin: Option<RuleId>,
}

impl LalrTable {
    pub(super) fn cell_count(automaton: &Automaton) -> usize {
        automaton.len().saturating_mul(automaton.cfg.term_count() + automaton.cfg.var_count())
    }

    /// Builds the table. Returns `None` if it has more cells than an `i32` can address.
    pub(super) fn new(
        automaton: &Automaton,
        lookaheads: &Lookaheads,
        origins: &[Option<RuleId>],
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let cfg = &automaton.cfg;
        let cell_count = Self::cell_count(automaton);
        if cell_count > i32::MAX as usize / COPIES_OF_A_CELL {
            return Ok(None);
        }
        meter.check("the LALR(1) table", cell_count.saturating_mul(COPIES_OF_A_CELL * size_of::<i32>()))?;

        // The rule that the automaton adds has no origin, and is never reduced.
        let mut rules = Vec::new();
        for ((_, rule), &origin) in cfg.rules().zip(origins) {
            let lhs_column = column(cfg, Symbol::Var(rule.lhs)) as u32;
            rules.push(RuleShape { length: rule.rhs.len() as u32, lhs_column, origin });
        }

        let width = cfg.term_count() + cfg.var_count();
        let state_cell = |state: usize| (state * width) as i32;
        let rule_cell = |rule: RuleId| !(rule.raw() as i32);
        let mut cells = vec![ERROR_CELL; cell_count];
        for (state, row) in cells.chunks_exact_mut(width).enumerate() {
            for &(symbol, target) in automaton.moves(state) {
                row[column(cfg, symbol)] = state_cell(target as usize);
            }
            for reduction in automaton.reduction_range(state) {
                for lookahead in ones(lookaheads.0.row(reduction)) {
                    row[lookahead] = rule_cell(automaton.reductions[reduction]);
                }
            }
        }

        // A cell with several actions holds only the last of them so far.
        let mut conflicts = IndexSet::<Vec<i32>, FxBuildHasher>::default();
        for conflict in lookaheads.conflicts(automaton) {
            meter.time()?;
            let mut actions: Vec<i32> = conflict.reductions.iter().map(|&rule| rule_cell(rule)).collect();
            if conflict.shifts {
                actions.push(state_cell(automaton.target(conflict.state, Symbol::Term(conflict.term))));
            }
            let (number, _) = conflicts.insert_full(actions);
            cells[conflict.state * width + conflict.term.index()] = !((rules.len() + number) as i32);
        }
        let conflicts = conflicts.into_iter().collect();
        Ok(Some(Self { cells: cells.into(), width, rules, conflicts, end: automaton.end() }))
    }

    #[inline(always)]
    pub(super) fn cell(&self, state: u32, column: u32) -> i32 {
        self.cells[(state + column) as usize]
    }

    /// Returns the rule of a negative cell, or `None` if the cell is a conflict.
    #[inline(always)]
    pub(super) fn rule_in(&self, cell: i32) -> Option<&RuleShape> {
        self.rules.get(!cell as usize)
    }

    /// Returns the actions of a cell that is a conflict.
    pub(super) fn actions_in(&self, cell: i32) -> &[i32] {
        &self.conflicts[!cell as usize - self.rules.len()]
    }
}

fn column(cfg: &Cfg, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Term(term) => term.index(),
        Symbol::Var(var) => cfg.term_count() + var.index(),
    }
}
