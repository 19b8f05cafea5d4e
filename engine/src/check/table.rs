//! The LL(1) and LR parsing tables, as textbooks draw them. A cell with a conflict holds every action.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::{Serialize, Serializer};

use super::Class;
use super::classes::Predictions;
use super::conflict::show_item;
use super::sets::Alphabet;
use crate::analysis::lr::{Automaton, Canonical, Lookaheads, State};
use crate::analysis::{ones, useful_rules};
use crate::base::prose::columns;
use crate::base::{Budget, Meter, Result};
use crate::grammar::{Grammar, RuleId, Symbol, TermId};

/// The parsing table of one [`Class`], for the rules without their precedence.
#[derive(Clone, Debug, Serialize)]
pub struct Table {
    class: Class,
    /// The cells number them from 1.
    rules: Vec<String>,
    rows: Vec<Row>,
    #[serde(skip)]
    bytes: usize,
}

/// A variable of an LL table, or a state of an LR table.
#[derive(Clone, Debug, Serialize)]
struct Row {
    name: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    items: Vec<String>,
    #[serde(serialize_with = "by_heading")]
    cells: BTreeMap<Symbol, Cell>,
}

#[derive(Clone, Debug)]
struct Cell {
    heading: String,
    actions: Vec<String>,
}

fn by_heading<S: Serializer>(cells: &BTreeMap<Symbol, Cell>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(cells.values().map(|cell| (&cell.heading, &cell.actions)))
}

impl Grammar {
    /// Builds a parsing table.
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
    /// If it passes a limit, as the canonical LR(1) table of a large grammar does.
    pub fn table(&self, class: Class, budget: &Budget) -> Result<Table> {
        let rules = self.rules().map(|rule| rule.to_string()).collect();
        let table = Table { class, rules, rows: Vec::new(), bytes: 0 };
        let mut builder =
            Builder { grammar: self, alphabet: Alphabet::new(self), table, meter: &budget.start() };
        match class {
            Class::Ll1 => builder.predictive(),
            Class::Lr0 => builder.on_lr0_states(Lookaheads::lr0),
            Class::Slr1 => builder.on_lr0_states(Lookaheads::slr),
            Class::Lalr1 => builder.on_lr0_states(Lookaheads::lalr),
            Class::Lr1 => builder.canonical(),
        }?;
        Ok(builder.table)
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    alphabet: Alphabet,
    table: Table,
    meter: &'a Meter,
}

/// What an LR state does, before the states are numbered for people.
struct Behaviour<'a> {
    items: Vec<String>,
    moves: &'a [(Symbol, u32)],
    reductions: Vec<(TermId, RuleId)>,
}

impl Builder<'_> {
    fn push(&mut self, name: String, items: Vec<String>, actions: Vec<(Symbol, String)>) -> Result<()> {
        self.table.bytes += 256 * actions.len() + items.iter().map(|item| 64 + 2 * item.len()).sum::<usize>();
        let mut cells = BTreeMap::new();
        for (symbol, action) in actions {
            let heading = || match symbol {
                Symbol::Term(term) => self.alphabet.shown(term).to_owned(),
                Symbol::Var(var) => self.grammar.show_var(var),
            };
            cells
                .entry(symbol)
                .or_insert_with(|| Cell { heading: heading(), actions: Vec::new() })
                .actions
                .push(action);
        }
        self.table.rows.push(Row { name, items, cells });
        self.meter.check("the table", self.table.bytes)
    }

    fn predictive(&mut self) -> Result<()> {
        let predictions = Predictions::new(self.grammar.cfg(), self.meter)?;
        let useful = useful_rules(self.grammar.cfg());
        let numbers: Vec<usize> = (1..).zip(useful).filter_map(|(number, is)| is.then_some(number)).collect();
        for var in predictions.cfg.left_sides() {
            let mut actions = Vec::new();
            for (term, rules) in predictions.row(var) {
                actions.extend(rules.iter().map(|id| (Symbol::Term(term), numbers[id.index()].to_string())));
            }
            self.push(self.grammar.show_var(var), Vec::new(), actions)?;
        }
        Ok(())
    }

    fn on_lr0_states(&mut self, lookaheads: fn(&Automaton, &Meter) -> Result<Lookaheads>) -> Result<()> {
        let automaton = Automaton::new(self.grammar.cfg(), self.meter)?;
        let (lookaheads, mut accepting) = (lookaheads(&automaton, self.meter)?, None);
        for state in 0..automaton.len() {
            let items =
                automaton.items(state).into_iter().map(|item| show_item(self.grammar, &self.alphabet, item));
            let mut reductions = Vec::new();
            for row in automaton.reduction_range(state) {
                reductions
                    .extend(ones(lookaheads.0.row(row)).map(|t| (TermId::new(t), automaton.reductions[row])));
            }
            let behaviour = Behaviour { items: items.collect(), moves: automaton.moves(state), reductions };
            self.push_state(state, behaviour, &mut accepting)?;
        }
        Ok(())
    }

    fn canonical(&mut self) -> Result<()> {
        let automaton = Automaton::new(self.grammar.cfg(), self.meter)?;
        let mut canonical = Canonical::new(&automaton, 1, None, self.meter)?;
        let (mut number, mut accepting) = (0, None);
        while let Some(state) = canonical.next_state()? {
            let (mut items, mut reductions) = (Vec::new(), Vec::new());
            for (item, aheads) in &state.items {
                let shown = show_item(self.grammar, &self.alphabet, *item);
                let names: Vec<&str> =
                    State::terminals(aheads).map(|term| self.alphabet.shown(term)).collect();
                items.push(if names.is_empty() { shown } else { format!("{shown}  [{}]", names.join(" ")) });
                if automaton.next(*item).is_none() {
                    reductions.extend(State::terminals(aheads).map(|term| (term, item.rule)));
                }
            }
            self.push_state(number, Behaviour { items, moves: &state.moves, reductions }, &mut accepting)?;
            number += 1;
        }
        Ok(())
    }

    /// To shift the end marker is to accept, so the state after it, `accepting`, gets no row and no number.
    /// States are found in order, so it is known before any later one is mentioned.
    fn push_state(
        &mut self,
        state: usize,
        behaviour: Behaviour,
        accepting: &mut Option<usize>,
    ) -> Result<()> {
        let end = Symbol::Term(self.alphabet.end());
        if let Some(&(_, target)) = behaviour.moves.iter().find(|(symbol, _)| *symbol == end) {
            *accepting = Some(target as usize);
        }
        if *accepting == Some(state) {
            return Ok(());
        }
        let number = |state: usize| state - usize::from(accepting.is_some_and(|accepting| accepting < state));
        let moves = behaviour.moves.iter().map(|&(symbol, target)| match symbol {
            _ if symbol == end => (symbol, "acc".to_owned()),
            Symbol::Term(_) => (symbol, format!("s{}", number(target as usize))),
            Symbol::Var(_) => (symbol, number(target as usize).to_string()),
        });
        let reductions = behaviour
            .reductions
            .iter()
            .map(|&(term, id)| (Symbol::Term(term), format!("r{}", id.index() + 1)));
        self.push(number(state).to_string(), behaviour.items, moves.chain(reductions).collect())
    }
}

impl Table {
    /// A grid, or one line for each row's cells where a grid would be too wide to read.
    fn cells(&self) -> String {
        const MOST_COLUMNS: usize = 40;
        let cells = self.rows.iter().flat_map(|row| &row.cells);
        let headings: BTreeSet<(Symbol, &str)> =
            cells.map(|(&symbol, cell)| (symbol, &*cell.heading)).collect();
        let mut lines = Vec::new();
        if headings.len() <= MOST_COLUMNS {
            lines.push(
                std::iter::once("")
                    .chain(headings.iter().map(|heading| heading.1))
                    .map(str::to_owned)
                    .collect(),
            );
        }
        for row in &self.rows {
            let mut line = vec![row.name.clone()];
            if headings.len() <= MOST_COLUMNS {
                let cells = headings.iter().map(|(symbol, _)| row.cells.get(symbol));
                line.extend(cells.map(|cell| cell.map_or_else(String::new, |cell| cell.actions.join("/"))));
            } else {
                let cells =
                    row.cells.values().map(|cell| format!("{} {}", cell.heading, cell.actions.join("/")));
                line.push(cells.collect::<Vec<_>>().join(", "));
            }
            lines.push(line);
        }
        columns(&lines, "  ")
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rules =
            (1..).zip(&self.rules).map(|(number, rule): (usize, _)| vec![number.to_string(), rule.clone()]);
        writeln!(f, "Rules\n{}", columns(&rules.collect::<Vec<_>>(), "  "))?;
        for row in self.rows.iter().filter(|row| !row.items.is_empty()) {
            writeln!(f, "State {}\n  {}\n", row.name, row.items.join("\n  "))?;
        }
        write!(f, "{} table\n{}", self.class, self.cells())
    }
}
