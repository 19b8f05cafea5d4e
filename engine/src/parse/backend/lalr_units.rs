//! Takes the reductions by rules of one symbol out of an LALR(1) table.
//!
//! With ten levels of operators, an operand climbs through up to ten rules such as `E → T`, none of which
//! need make a node. Such a reduction only replaces the top of the parse stack, by a state that the state
//! below decides. So where the climb ends on each lookahead is known as soon as the first move is made, and that
//! move can lead to a *merged* state, which has for each lookahead the action at the end of the climb. With
//! `E → E + T | T` and `T → T * a | a`, from the start state:
//!
//! ```text
//! state          on *    on +           on $
//! after T        shift   reduce E → T   reduce E → T
//! after E                shift          accept
//! merged         shift   shift          accept
//! ```
//!
//! A merged state also needs the moves over variables of all its states. If two of them have a move over the
//! same variable, they are not merged. Each run of the new table is then a run of the old one with some unit
//! reductions left out, and so both accept the same inputs in the same number of ways.
//!
//! Cost: one walk up the levels for each move, and one for each cell of a merged state. The table at most
//! doubles, unless it is small.
//!
//! After Pager, Acta Informatica 9(1), 1977. Here the old states stay, for the moves that are not merged.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::lalr_table::{ERROR_CELL, LalrTable};

/// A merged state stands for at most this many states, which bounds the time to work it out.
const MAX_MERGED: usize = 32;

/// However small a table is, it may grow by this many cells.
const FREE_CELLS: usize = 1 << 16;

/// Returns a table that skips unit reductions. If it `keeps_nodes`, it skips only those that make no node.
pub(super) fn without_unit_reductions(plain: &LalrTable, keeps_nodes: bool) -> LalrTable {
    let merger = UnitMerger::new(plain, keeps_nodes);
    let width = plain.width;
    let max_merged_states = plain.cells.len().max(FREE_CELLS) / width;

    let mut cells = plain.cells.to_vec();
    // The states that each merged state stands for, and a state from which a move leads to it.
    let mut groups = IndexSet::<Vec<usize>, FxBuildHasher>::default();
    let mut sources = Vec::new();
    let mut group = Vec::new();
    for (source, row) in cells.chunks_exact_mut(width).enumerate() {
        for cell in row.iter_mut().filter(|cell| **cell > ERROR_CELL) {
            let target = merger.past_forced_reductions(source, *cell as usize / width);
            *cell = (target * width) as i32;
            if !merger.find_group(source, target, &mut group) {
                continue;
            }
            let number = match groups.get_index_of(&group) {
                Some(number) => number,
                None if groups.len() < max_merged_states && merger.can_merge(&group) => {
                    groups.insert(group.clone());
                    sources.push(source);
                    groups.len() - 1
                }
                None => continue,
            };
            *cell = (plain.cells.len() + number * width) as i32;
        }
    }

    // The moves of the old states are final, so a merged state can copy them.
    for (group, &source) in groups.iter().zip(&sources) {
        for column in 0..width {
            let owner = merger.owner(source, group, column);
            cells.push(cells[owner * width + column]);
        }
    }
    LalrTable {
        cells: cells.into(),
        rules: plain.rules.clone(),
        conflicts: plain.conflicts.clone(),
        ..*plain
    }
}

/// The plain table, with what is known of its unit reductions. States are numbered by row here.
struct UnitMerger<'a> {
    table: &'a LalrTable,
    keeps_nodes: bool,
    states: Vec<UnitReductions>,
}

/// The reductions of one state that may be skipped.
#[derive(Default)]
struct UnitReductions {
    /// The columns of their left sides.
    columns: Vec<usize>,
    /// Whether the state has any other action or move.
    does_more: bool,
}

impl<'a> UnitMerger<'a> {
    fn new(table: &'a LalrTable, keeps_nodes: bool) -> Self {
        let mut merger = Self { table, keeps_nodes, states: Vec::new() };
        for row in table.cells.chunks_exact(table.width) {
            let mut reductions = UnitReductions::default();
            for &cell in row.iter().filter(|&&cell| cell != ERROR_CELL) {
                match merger.skipped_column(cell) {
                    Some(column) if reductions.columns.contains(&column) => {}
                    Some(column) => reductions.columns.push(column),
                    None => reductions.does_more = true,
                }
            }
            merger.states.push(reductions);
        }
        merger
    }

    fn cell(&self, state: usize, column: usize) -> i32 {
        self.table.cells[state * self.table.width + column]
    }

    fn target(&self, state: usize, column: usize) -> usize {
        self.cell(state, column) as usize / self.table.width
    }

    /// If a cell is a reduction that may be skipped, returns the column of its left side.
    fn skipped_column(&self, cell: i32) -> Option<usize> {
        if cell >= ERROR_CELL {
            return None;
        }
        let rule = self.table.rule_in(cell)?;
        let is_needed = rule.length != 1 || (self.keeps_nodes && rule.origin.is_some());
        if is_needed { None } else { Some(rule.lhs_column as usize) }
    }

    /// Follows the move from `source` to `target` past the states that can do nothing but one unit reduction.
    ///
    /// Such a state would have checked the lookahead. Nothing is lost by that: a terminal that cannot come next
    /// is still refused before it is shifted.
    fn past_forced_reductions(&self, source: usize, mut target: usize) -> usize {
        for _ in 0..MAX_MERGED {
            let reductions = &self.states[target];
            match reductions.columns[..] {
                [column] if !reductions.does_more => target = self.target(source, column),
                _ => break,
            }
        }
        target
    }

    /// Puts into `group` the states that unit reductions lead to after the move from `source` to `target`,
    /// with `target` first. Returns whether there are any others, and not too many.
    fn find_group(&self, source: usize, target: usize, group: &mut Vec<usize>) -> bool {
        group.clear();
        group.push(target);
        let mut done = 0;
        while let Some(&state) = group.get(done) {
            for &column in &self.states[state].columns {
                let next = self.target(source, column);
                if !group.contains(&next) {
                    group.push(next);
                }
                if group.len() > MAX_MERGED {
                    return false;
                }
            }
            done += 1;
        }
        group.len() > 1
    }

    /// Tells whether no two states of a group have a move over the same variable.
    fn can_merge(&self, group: &[usize]) -> bool {
        for column in self.table.end.index() + 1..self.table.width {
            let moves = group.iter().filter(|&&state| self.cell(state, column) != ERROR_CELL).count();
            if moves > 1 {
                return false;
            }
        }
        true
    }

    /// Returns the state of a group whose cell the merged state has in `column`.
    fn owner(&self, source: usize, group: &[usize], column: usize) -> usize {
        let mut owner = group[0];
        if column > self.table.end.index() {
            // The column is that of a variable, over which at most one state of the group has a move.
            let has_move = |&state: &usize| self.cell(state, column) != ERROR_CELL;
            return group.iter().copied().find(has_move).unwrap_or(owner);
        }
        // The climb ends, because no variable of a grammar with a table derives itself.
        while let Some(lhs_column) = self.skipped_column(self.cell(owner, column)) {
            owner = self.target(source, lhs_column);
        }
        owner
    }
}
