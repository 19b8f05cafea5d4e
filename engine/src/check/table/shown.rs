//! A parsing table as text, as grids, as JSON, and cell by cell.
//!
//! A cell of an LL(1) table holds the number of the rule to expand. A cell of an LR table holds `s3` to
//! shift and go to state 3, `r2` to reduce rule 2, or `acc` to accept; under a variable it holds the state
//! to go to. A cell with a conflict holds all its actions, as in `s3/r2`.

use std::collections::BTreeSet;
use std::fmt;

use indexmap::IndexMap;
use serde::{Serialize, Serializer};

use super::cells::{NumberedRuleJson, ParsingCells, ParsingRow, StateItem, TableAction};
use crate::base::prose::columns;
use crate::base::{Budget, Result};
use crate::check::class::Class;
use crate::check::conflict::show_item;
use crate::grammar::{Grammar, RuleRef, Symbol, SymbolJson, SymbolRef};
use crate::write::Grid;

/// A table with more columns than this is too wide to read, so its cells are listed instead.
const MAX_GRID_COLUMNS: usize = 40;

/// The parsing table of one [`Class`], for the rules without their precedence.
///
/// It displays as the numbered rules, the items of each state if it is an LR table, and then the cells.
#[derive(Clone, Debug)]
pub struct Table {
    table: ParsingCells,
}

/// A cell of a [`Table`] that is not empty.
#[derive(Clone, Copy, Debug)]
pub struct TableCell<'a> {
    row: usize,
    variable: Option<&'a str>,
    column: SymbolRef<'a>,
    actions: &'a [TableAction],
}

impl<'a> TableCell<'a> {
    /// Returns the index of the cell's row. In an LR table that is the number of the state.
    pub fn row(self) -> usize {
        self.row
    }

    /// Returns the variable of the cell's row, if the table is an LL table.
    pub fn variable(self) -> Option<&'a str> {
        self.variable
    }

    /// Returns the symbol of the cell's column. The end of the input is the terminal `$`, or `$$` if the
    /// grammar has a `$` of its own.
    pub fn column(self) -> SymbolRef<'a> {
        self.column
    }

    /// Returns the actions. More than one are a conflict.
    pub fn actions(self) -> &'a [TableAction] {
        self.actions
    }
}

impl Grammar {
    /// Builds the parsing table of a class. If the grammar is not in the class, some cells of the table
    /// hold several actions. A grammar that is already augmented with `S' -> S` gets no second start rule.
    ///
    /// ```
    /// let grammar: gramlab::Grammar = "S -> aS | b".parse()?;
    /// let table = grammar.table(gramlab::Class::Slr1, &gramlab::Budget::new())?;
    /// assert!(table.to_string().contains("S -> a • S"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the table passes a limit of the budget, as the canonical LR(1) table of a large grammar does.
    pub fn table(&self, class: Class, budget: &Budget) -> Result<Table> {
        Ok(Table { table: ParsingCells::new(self, class, &budget.start())? })
    }
}

impl Table {
    /// Returns the class whose table this is.
    pub fn class(&self) -> Class {
        self.table.class
    }

    /// Returns the rule that the actions mean by `number`. Those numbers begin at 1.
    pub fn rule(&self, number: usize) -> Option<RuleRef<'_>> {
        if number == 0 {
            return None;
        }
        let count = self.table.grammar.cfg().rule_count() - usize::from(self.table.start_rule.is_some());
        (number <= count).then(|| RuleRef::new(&self.table.grammar, self.table.rule_numbered(number)))
    }

    /// Returns the cells that are not empty, row by row.
    ///
    /// ```
    /// use gramlab::{Budget, Class, Grammar, SymbolRef, TableAction};
    ///
    /// let table = "E -> E+E | a".parse::<Grammar>()?.table(Class::Lalr1, &Budget::new())?;
    /// let conflict = table.cells().find(|cell| cell.actions().len() > 1).unwrap();
    /// assert_eq!(conflict.column(), SymbolRef::Terminal("+"));
    /// assert_eq!(conflict.actions(), [TableAction::Shift(3), TableAction::Reduce(1)]);
    /// assert_eq!(table.rule(1).unwrap().to_string(), "E -> E+E");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn cells(&self) -> impl Iterator<Item = TableCell<'_>> {
        self.table.rows.iter().enumerate().flat_map(move |(index, row)| {
            let variable = row.var.map(|var| self.table.grammar.name(Symbol::Var(var)));
            row.cells.iter().map(move |(&column, actions)| TableCell {
                row: index,
                variable,
                column: self.symbol(column),
                actions,
            })
        })
    }

    /// Returns the numbered rules, the items of the states if it is an LR table, and the cells.
    #[doc(hidden)]
    pub fn grids(&self) -> Vec<Grid> {
        let mut rules = Grid::new("Rules", &["Number", "Rule"]).with_rules_in(1);
        for line in self.numbered_rules() {
            rules.push(&line);
        }
        if self.table.class == Class::Ll1 {
            return vec![rules, self.cell_grid()];
        }
        let mut states =
            Grid::new(format!("{} states", self.table.class), &["State", "Item"]).with_rules_in(1);
        for (state, row) in self.table.rows.iter().enumerate() {
            for (index, item) in self.shown_items(row).into_iter().enumerate() {
                let name = if index == 0 { state.to_string() } else { String::new() };
                states.push(&[name, item]);
            }
        }
        vec![rules, states, self.cell_grid()]
    }

    fn cell_grid(&self) -> Grid {
        let title = format!("{} table", self.table.class);
        let symbols = self.column_symbols();
        if symbols.len() <= MAX_GRID_COLUMNS {
            let mut grid = Grid::new(title, &self.headings(&symbols)).with_symbol_headings();
            for line in self.full_rows(&symbols) {
                grid.push(&line);
            }
            return grid;
        }
        let mut grid = Grid::new(title, &["Row", "Symbol", "Action"]);
        for (index, row) in self.table.rows.iter().enumerate() {
            for (&column, actions) in &row.cells {
                grid.push(&[self.table.row_name(index), self.table.heading(column), cell_text(actions)]);
            }
        }
        grid
    }

    fn symbol(&self, column: Symbol) -> SymbolRef<'_> {
        match column {
            Symbol::Term(term) => SymbolRef::Terminal(self.table.alphabet.name(term)),
            Symbol::Var(_) => self.table.grammar.symbol_ref(column),
        }
    }

    fn numbered_rules(&self) -> Vec<Vec<String>> {
        let line = |id| vec![self.table.number_of(id).to_string(), self.table.show_rule(id)];
        self.table.rules_in_order().into_iter().map(line).collect()
    }

    fn shown_items(&self, row: &ParsingRow) -> Vec<String> {
        let mut items = Vec::new();
        for StateItem { item, lookaheads } in &row.items {
            let mut shown = show_item(&self.table.grammar, &self.table.alphabet, *item);
            if !lookaheads.is_empty() {
                let names: Vec<&str> =
                    lookaheads.iter().map(|&term| self.table.alphabet.shown(term)).collect();
                shown = format!("{shown}  [{}]", names.join(" "));
            }
            items.push(shown);
        }
        items
    }

    /// The symbol of each column that is not empty.
    fn column_symbols(&self) -> BTreeSet<Symbol> {
        self.table.rows.iter().flat_map(|row| row.cells.keys().copied()).collect()
    }

    /// The top line, which is empty above the names of the rows.
    fn headings(&self, symbols: &BTreeSet<Symbol>) -> Vec<String> {
        let mut headings = vec![String::new()];
        headings.extend(symbols.iter().map(|&symbol| self.table.heading(symbol)));
        headings
    }

    /// A line for each row, with its name and one entry for each column.
    fn full_rows(&self, symbols: &BTreeSet<Symbol>) -> Vec<Vec<String>> {
        let mut lines = Vec::new();
        for (index, row) in self.table.rows.iter().enumerate() {
            let mut line = vec![self.table.row_name(index)];
            for column in symbols {
                line.push(row.cells.get(column).map_or_else(String::new, |actions| cell_text(actions)));
            }
            lines.push(line);
        }
        lines
    }

    /// A line for each row, which lists the cells that are not empty, each after its heading.
    fn cell_lists(&self) -> Vec<Vec<String>> {
        let mut lines = Vec::new();
        for (index, row) in self.table.rows.iter().enumerate() {
            let mut cells = Vec::new();
            for (&column, actions) in &row.cells {
                cells.push(format!("{} {}", self.table.heading(column), cell_text(actions)));
            }
            lines.push(vec![self.table.row_name(index), cells.join(", ")]);
        }
        lines
    }
}

fn action_texts(actions: &[TableAction]) -> Vec<String> {
    actions.iter().map(TableAction::to_string).collect()
}

fn cell_text(actions: &[TableAction]) -> String {
    action_texts(actions).join("/")
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "Rules\n{}", columns(&self.numbered_rules(), "  "))?;
        for (state, row) in self.table.rows.iter().enumerate() {
            if !row.items.is_empty() {
                writeln!(f, "State {state}\n  {}\n", self.shown_items(row).join("\n  "))?;
            }
        }

        let symbols = self.column_symbols();
        let lines = if symbols.len() <= MAX_GRID_COLUMNS {
            [vec![self.headings(&symbols)], self.full_rows(&symbols)].concat()
        } else {
            self.cell_lists()
        };
        write!(f, "{} table\n{}", self.table.class, columns(&lines, "  "))
    }
}

#[derive(Serialize)]
struct ParsingTableJson<'a> {
    class: Class,
    /// The rules that the cells number from 1, as text.
    rules: Vec<String>,
    rows: Vec<ParsingRowJson<'a>>,
    numbered_rules: Vec<NumberedRuleJson<'a>>,
    columns: Vec<ColumnJson<'a>>,
    conflicts: Vec<ConflictCellJson<'a>>,
}

#[derive(Serialize)]
struct ParsingRowJson<'a> {
    name: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    items: Vec<String>,
    /// The same items, in numbers.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    dots: Vec<DotJson<'a>>,
    cells: IndexMap<String, Vec<String>>,
}

#[derive(Serialize)]
struct DotJson<'a> {
    rule: usize,
    position: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    lookaheads: Vec<&'a str>,
}

#[derive(Serialize)]
struct ColumnJson<'a> {
    heading: String,
    #[serde(flatten)]
    symbol: SymbolJson<'a>,
}

#[derive(Serialize)]
struct ConflictCellJson<'a> {
    row: String,
    column: String,
    actions: &'a [TableAction],
}

impl Table {
    fn row_json(&self, index: usize) -> ParsingRowJson<'_> {
        let table = &self.table;
        let row = &table.rows[index];
        let mut dots = Vec::new();
        for StateItem { item, lookaheads } in &row.items {
            dots.push(DotJson {
                rule: table.number_of(item.rule),
                position: item.position,
                lookaheads: lookaheads.iter().map(|&term| table.alphabet.name(term)).collect(),
            });
        }
        let mut cells = IndexMap::new();
        for (&column, actions) in &row.cells {
            cells.insert(table.heading(column), action_texts(actions));
        }
        ParsingRowJson { name: table.row_name(index), items: self.shown_items(row), dots, cells }
    }
}

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let table = &self.table;
        let mut json = ParsingTableJson {
            class: table.class,
            rules: (1..).map_while(|number| self.rule(number)).map(|rule| rule.to_string()).collect(),
            rows: (0..table.rows.len()).map(|index| self.row_json(index)).collect(),
            numbered_rules: table.rules_json(),
            columns: Vec::new(),
            conflicts: Vec::new(),
        };
        for symbol in self.column_symbols() {
            json.columns
                .push(ColumnJson { heading: table.heading(symbol), symbol: self.symbol(symbol).into() });
        }
        for (index, row) in table.rows.iter().enumerate() {
            for (&symbol, actions) in &row.cells {
                if actions.len() > 1 {
                    let column = table.heading(symbol);
                    json.conflicts.push(ConflictCellJson { row: table.row_name(index), column, actions });
                }
            }
        }
        json.serialize(serializer)
    }
}
