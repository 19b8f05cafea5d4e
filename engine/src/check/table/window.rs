//! A part of a parsing table, and one state of the automaton, for a page that cannot hold the whole.
//!
//! Unlike a [`Table`](super::Table), these tell which actions the declared precedence drops.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::cells::{ParsingCells, TableAction};
use crate::analysis::lr::Yacc;
use crate::analysis::with_open_groups;
use crate::base::{Budget, Result};
use crate::check::class::Class;
use crate::check::conflict::{PlacedRule, show_item};
use crate::grammar::{Grammar, Symbol};

const ROWS_PER_PAGE: usize = 25;
const COLUMNS_PER_PAGE: usize = 50;
/// The most items of a state that are listed.
const MAX_ITEMS: usize = 2000;

/// Some rows and columns of a parsing table. It serializes as JSON.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TableWindow {
    class: Class,
    rows: Vec<WindowRow>,
    row_count: usize,
    rows_per_page: usize,
    columns: Vec<WindowColumn>,
    /// Which page of the columns this is, and how many there are.
    page: usize,
    pages: usize,
    /// The rules that the cells name, by their numbers.
    rules: BTreeMap<usize, PlacedRule>,
    #[serde(flatten)]
    totals: ConflictTotals,
}

#[derive(Debug, Serialize)]
struct WindowRow {
    index: usize,
    name: String,
    cells: Vec<WindowCell>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct WindowColumn {
    heading: String,
    is_variable: bool,
}

#[derive(Debug, Serialize)]
struct WindowCell {
    column: String,
    /// The actions that precedence leaves. More than one are a conflict.
    kept: Vec<TableAction>,
    dropped: Vec<TableAction>,
}

/// The cells of the whole table in which actions compete.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct ConflictTotals {
    has_precedence: bool,
    conflicts: usize,
    settled: usize,
    conflict_rows: BTreeSet<usize>,
}

/// One state of the LALR(1) automaton. It serializes as JSON.
#[derive(Debug, Serialize)]
pub struct StateWindow {
    state: usize,
    states: usize,
    items: Vec<WindowItem>,
    moves: Vec<WindowMove>,
    reductions: Vec<WindowReduction>,
    /// The cells in which actions compete.
    contested: Vec<WindowCell>,
    rules: BTreeMap<usize, PlacedRule>,
    /// The states that have a move to this one.
    from: Vec<usize>,
    #[serde(flatten)]
    totals: ConflictTotals,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct WindowItem {
    #[serde(flatten)]
    item: PlacedRule,
    is_kernel: bool,
}

#[derive(Debug, Serialize)]
struct WindowMove {
    symbol: String,
    state: usize,
}

#[derive(Debug, Serialize)]
struct WindowReduction {
    #[serde(flatten)]
    rule: PlacedRule,
    on: Vec<String>,
}

impl StateWindow {
    /// Returns the number of states in the automaton.
    pub fn states(&self) -> usize {
        self.states
    }
}

/// Returns the page of rows that has `row`, with one `page` of the columns that those rows use.
///
/// # Errors
///
/// Fails if the table passes a limit of the budget.
pub fn table_window(
    grammar: &Grammar,
    class: Class,
    row: usize,
    page: usize,
    budget: &Budget,
) -> Result<TableWindow> {
    let table = cells_of(grammar, class, budget)?;
    let reader = CellReader::new(&table);
    let row_count = table.rows.len();
    let first = row.min(row_count.saturating_sub(1)) / ROWS_PER_PAGE * ROWS_PER_PAGE;
    let shown_rows = first..row_count.min(first + ROWS_PER_PAGE);

    // The columns with conflicts come first in the paging, so that a conflict is on the first page.
    let mut with_conflict = BTreeSet::new();
    let mut used = BTreeSet::new();
    for index in shown_rows.clone() {
        for (&column, actions) in &table.rows[index].cells {
            used.insert(column);
            if reader.kept(index, column, actions).len() > 1 {
                with_conflict.insert(column);
            }
        }
    }
    let pages = used.len().div_ceil(COLUMNS_PER_PAGE).max(1);
    let page = page.min(pages - 1);
    let in_order = with_conflict.iter().chain(used.difference(&with_conflict));
    let symbols: BTreeSet<Symbol> =
        in_order.skip(page * COLUMNS_PER_PAGE).take(COLUMNS_PER_PAGE).copied().collect();

    let mut rows = Vec::new();
    for index in shown_rows {
        let cells = symbols.iter().filter_map(|&column| reader.cell(index, column)).collect();
        rows.push(WindowRow { index, name: table.row_name(index), cells });
    }
    let column = |&symbol: &Symbol| WindowColumn {
        heading: table.heading(symbol),
        is_variable: symbol.var().is_some(),
    };
    Ok(TableWindow {
        class,
        rules: reader.rules_of(rows.iter().flat_map(|row| &row.cells)),
        rows,
        row_count,
        rows_per_page: ROWS_PER_PAGE,
        columns: symbols.iter().map(column).collect(),
        page,
        pages,
        totals: reader.totals(),
    })
}

/// Returns a state of the LALR(1) automaton, or the last one if there are fewer.
///
/// # Errors
///
/// Fails if the table passes a limit of the budget.
pub fn state_window(grammar: &Grammar, state: usize, budget: &Budget) -> Result<StateWindow> {
    let table = cells_of(grammar, Class::Lalr1, budget)?;
    let reader = CellReader::new(&table);
    let state = state.min(table.rows.len() - 1);

    let mut items = Vec::new();
    for (index, entry) in table.rows[state].items.iter().take(MAX_ITEMS).enumerate() {
        let text = show_item(&table.grammar, &table.alphabet, entry.item);
        let item = PlacedRule::new(&table.grammar, entry.item.rule, text);
        items.push(WindowItem { item, is_kernel: index == 0 || entry.item.position > 0 });
    }

    let mut moves = Vec::new();
    let mut lookaheads: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    let mut contested = Vec::new();
    for cell in table.rows[state].cells.keys().filter_map(|&column| reader.cell(state, column)) {
        for &action in &cell.kept {
            if let Some(state) = target_of(action) {
                moves.push(WindowMove { symbol: cell.column.clone(), state });
            } else if let TableAction::Reduce(number) = action {
                lookaheads.entry(number).or_default().push(cell.column.clone());
            }
        }
        if cell.kept.len() + cell.dropped.len() > 1 {
            contested.push(cell);
        }
    }
    contested.sort_by_key(|cell| cell.kept.len() <= 1);

    let leads_here = |&source: &usize| {
        table.rows[source].cells.values().flatten().any(|&action| target_of(action) == Some(state))
    };
    Ok(StateWindow {
        state,
        states: table.rows.len(),
        items,
        moves,
        reductions: lookaheads
            .into_iter()
            .map(|(number, on)| WindowReduction { rule: reader.rule(number), on })
            .collect(),
        rules: reader.rules_of(contested.iter()),
        contested,
        from: (0..table.rows.len()).filter(leads_here).collect(),
        totals: reader.totals(),
    })
}

/// Operators in groups are written out for an LR table, as they are for the report and the automaton's picture.
/// Their precedence could not settle a cell otherwise.
fn cells_of(grammar: &Grammar, class: Class, budget: &Budget) -> Result<ParsingCells> {
    let grammar = if class == Class::Ll1 { grammar.clone() } else { with_open_groups(grammar) };
    ParsingCells::new(&grammar, class, &budget.start())
}

fn target_of(action: TableAction) -> Option<usize> {
    match action {
        TableAction::Shift(state) | TableAction::Goto(state) => Some(state),
        _ => None,
    }
}

/// Reads the cells of a table with the declared precedence applied.
struct CellReader<'a> {
    table: &'a ParsingCells,
    precedence: Yacc<'a>,
}

impl<'a> CellReader<'a> {
    fn new(table: &'a ParsingCells) -> Self {
        Self { table, precedence: Yacc::new(&table.grammar) }
    }

    fn kept(&self, row: usize, column: Symbol, actions: &[TableAction]) -> Vec<TableAction> {
        match column {
            Symbol::Term(term) if actions.len() > 1 && self.table.class != Class::Ll1 => {
                self.table.after_precedence(&self.precedence, row, term, actions)
            }
            _ => actions.to_vec(),
        }
    }

    fn cell(&self, row: usize, column: Symbol) -> Option<WindowCell> {
        let actions = self.table.rows[row].cells.get(&column)?;
        let kept = self.kept(row, column, actions);
        let dropped = actions.iter().copied().filter(|action| !kept.contains(action)).collect();
        Some(WindowCell { column: self.table.heading(column), kept, dropped })
    }

    fn rule(&self, number: usize) -> PlacedRule {
        let rule = self.table.rule_numbered(number);
        PlacedRule::new(&self.table.grammar, rule, self.table.show_rule(rule))
    }

    fn rules_of<'c>(&self, cells: impl Iterator<Item = &'c WindowCell>) -> BTreeMap<usize, PlacedRule> {
        let mut rules = BTreeMap::new();
        for action in cells.flat_map(|cell| cell.kept.iter().chain(&cell.dropped)) {
            if let TableAction::Reduce(number) | TableAction::Expand(number) = *action {
                rules.entry(number).or_insert_with(|| self.rule(number));
            }
        }
        rules
    }

    fn totals(&self) -> ConflictTotals {
        let mut totals =
            ConflictTotals { has_precedence: self.table.grammar.has_precedence(), ..Default::default() };
        for (index, row) in self.table.rows.iter().enumerate() {
            for (&column, actions) in row.cells.iter().filter(|(_, actions)| actions.len() > 1) {
                if self.kept(index, column, actions).len() > 1 {
                    totals.conflicts += 1;
                    totals.conflict_rows.insert(index);
                } else {
                    totals.settled += 1;
                }
            }
        }
        totals
    }
}
