//! Fills the cells of a parsing table, and numbers its rules and states.
//!
//! Rules are numbered from 1. In an LR table the start rule is number 0, whether it is the added
//! `$accept → S $` or the user's own `S' → S`. So a grammar gets the same table either way.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::analysis::lr::{
    Automaton, Canonical, Conflict, Item, Lookaheads, ShownStates, State, Yacc, given_start_rule,
};
use crate::analysis::{ones, useful_rules};
use crate::base::{Meter, Result};
use crate::check::alphabet::LookaheadNames;
use crate::check::class::Class;
use crate::check::lark::as_its_tool_builds_it;
use crate::check::predict::Ll1Predictions;
use crate::grammar::{Grammar, RuleId, RuleJson, Symbol, TermId, VarId};

/// The memory allowed for one action: its cell, its text, and its share of the output.
const BYTES_PER_ACTION: usize = 256;
/// The memory allowed for one item, and for each of its symbols and lookaheads once it is written.
const BYTES_PER_ITEM: usize = 128;
const BYTES_PER_ITEM_SYMBOL: usize = 16;

/// What a cell of a parsing table tells the parser to do. Rules and states have the table's numbers.
///
/// It displays as in a textbook's table: `s3`, `r2`, `acc`, or the bare number of a rule or a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(tag = "kind", content = "number", rename_all = "lowercase")]
#[non_exhaustive]
pub enum TableAction {
    /// The input is a sentence.
    Accept,
    /// Take the next terminal, and go to this state.
    Shift(usize),
    /// Replace the right side of this rule, on top of the parse stack, by its variable.
    Reduce(usize),
    /// After a reduction to the variable of the column, go to this state.
    Goto(usize),
    /// Replace the variable on top of the parse stack by the right side of this rule.
    Expand(usize),
}

impl fmt::Display for TableAction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Accept => f.write_str("acc"),
            Self::Shift(state) => write!(f, "s{state}"),
            Self::Reduce(rule) => write!(f, "r{rule}"),
            Self::Goto(number) | Self::Expand(number) => write!(f, "{number}"),
        }
    }
}

/// The row of a variable in an LL table, or of a state in an LR table.
#[derive(Clone, Debug, Default)]
pub(super) struct ParsingRow {
    /// The variable of a row in an LL table. The row of a state has that state's number as its index.
    pub(super) var: Option<VarId>,
    pub(super) items: Vec<StateItem>,
    /// The cells that are not empty, each with its sorted actions. Terminals sort before variables, which is
    /// the order of the columns.
    pub(super) cells: BTreeMap<Symbol, Vec<TableAction>>,
}

/// An item of an LR state. Only those of the canonical LR(1) table have lookaheads.
#[derive(Clone, Debug)]
pub(super) struct StateItem {
    pub(super) item: Item,
    pub(super) lookaheads: Vec<TermId>,
}

/// A parsing table, in numbers.
#[derive(Clone, Debug)]
pub(super) struct ParsingCells {
    pub(super) class: Class,
    /// The grammar whose rules the table has.
    pub(super) grammar: Grammar,
    pub(super) alphabet: LookaheadNames,
    /// The user's own start rule, if this is the LR table of a grammar that is already augmented.
    pub(super) start_rule: Option<RuleId>,
    pub(super) rows: Vec<ParsingRow>,
}

/// A rule in the JSON of a table or a trace.
#[derive(Serialize)]
pub(super) struct NumberedRuleJson<'a> {
    number: usize,
    #[serde(flatten)]
    rule: RuleJson<'a>,
}

impl ParsingCells {
    pub(super) fn new(grammar: &Grammar, class: Class, meter: &Meter) -> Result<Self> {
        let mut table = Self {
            class,
            grammar: grammar.clone(),
            alphabet: LookaheadNames::new(grammar),
            start_rule: None,
            rows: Vec::new(),
        };
        if class != Class::Ll1 {
            table.grammar = as_its_tool_builds_it(grammar, meter)?;
            table.start_rule = given_start_rule(&table.grammar);
        }
        let mut filler = CellFiller { table, states: ShownStates::default(), bytes: 0, meter };
        match class {
            Class::Ll1 => filler.add_ll1_rows()?,
            Class::Lr0 => filler.add_lr0_states(Lookaheads::lr0)?,
            Class::Slr1 => filler.add_lr0_states(Lookaheads::slr)?,
            Class::Lalr1 => filler.add_lr0_states(Lookaheads::lalr)?,
            Class::Lr1 => filler.add_lr1_states()?,
        }
        Ok(filler.table)
    }

    /// Whether `rule` is the `$accept → S $` of the automaton.
    pub(super) fn is_added(&self, rule: RuleId) -> bool {
        rule.index() == self.grammar.cfg().rule_count()
    }

    /// The number that the table gives a rule.
    pub(super) fn number_of(&self, rule: RuleId) -> usize {
        match self.start_rule {
            Some(start) if rule == start => 0,
            Some(start) if rule > start => rule.index(),
            _ if self.is_added(rule) => 0,
            _ => rule.index() + 1,
        }
    }

    /// The rule that a cell means by `number`, which is never 0.
    pub(super) fn rule_numbered(&self, number: usize) -> RuleId {
        match self.start_rule {
            Some(start) if number > start.index() => RuleId::new(number),
            _ => RuleId::new(number - 1),
        }
    }

    /// The rules of the grammar, in the order of their numbers.
    pub(super) fn rules_in_order(&self) -> Vec<RuleId> {
        let mut rules: Vec<RuleId> = self.grammar.cfg().rules().map(|(id, _)| id).collect();
        rules.sort_by_key(|&rule| self.number_of(rule));
        rules
    }

    pub(super) fn show_rule(&self, rule: RuleId) -> String {
        self.grammar.show_rule(&self.grammar.cfg()[rule])
    }

    pub(super) fn rules_json(&self) -> Vec<NumberedRuleJson<'_>> {
        let mut rules = Vec::new();
        for id in self.rules_in_order() {
            rules.push(NumberedRuleJson {
                number: self.number_of(id),
                rule: RuleJson::new(&self.grammar, id),
            });
        }
        rules
    }

    /// A symbol in the grammar's style. It may be the end of the input.
    pub(super) fn heading(&self, column: Symbol) -> String {
        match column {
            Symbol::Term(term) => self.alphabet.shown(term).to_owned(),
            Symbol::Var(var) => self.grammar.show_var(var),
        }
    }

    /// The actions of a cell that the declared precedence leaves.
    pub(super) fn after_precedence(
        &self,
        precedence: &Yacc,
        state: usize,
        term: TermId,
        actions: &[TableAction],
    ) -> Vec<TableAction> {
        let mut conflict = Conflict { state, term, shifts: false, reductions: Vec::new() };
        for &action in actions {
            match action {
                TableAction::Reduce(number) => conflict.reductions.push(self.rule_numbered(number)),
                _ => conflict.shifts = true,
            }
        }
        precedence.apply(&mut conflict);
        let is_left = |action: &TableAction| match *action {
            TableAction::Reduce(number) => {
                conflict.reductions.binary_search(&self.rule_numbered(number)).is_ok()
            }
            _ => conflict.shifts,
        };
        actions.iter().copied().filter(is_left).collect()
    }

    /// The variable or the number by which a row is called.
    pub(super) fn row_name(&self, row: usize) -> String {
        match self.rows[row].var {
            Some(var) => self.grammar.show_var(var),
            None => row.to_string(),
        }
    }
}

impl ParsingRow {
    fn add(&mut self, column: Symbol, action: TableAction) {
        let actions = self.cells.entry(column).or_default();
        actions.insert(actions.partition_point(|&other| other < action), action);
    }
}

/// What an LR state holds and does, with the automaton's own numbers for the states.
struct LrStateContents<'a> {
    items: Vec<StateItem>,
    /// Each symbol that can be shifted, with the state that it leads to.
    moves: &'a [(Symbol, u32)],
    /// Each lookahead with a rule that is reduced on it.
    reductions: Vec<(TermId, RuleId)>,
}

struct CellFiller<'a> {
    table: ParsingCells,
    /// States are added in the order in which they were found. So a state is hidden before any later one is
    /// mentioned, and no number changes once it is given.
    states: ShownStates,
    /// The memory that the rows take.
    bytes: usize,
    meter: &'a Meter,
}

impl CellFiller<'_> {
    fn add_ll1_rows(&mut self) -> Result<()> {
        let predictions = Ll1Predictions::new(self.table.grammar.cfg(), self.meter)?;
        // The predictions count only the useful rules, while the table numbers all rules.
        let mut rule_numbers: Vec<usize> = Vec::new();
        for (number, is_useful) in (1..).zip(useful_rules(self.table.grammar.cfg())) {
            if is_useful {
                rule_numbers.push(number);
            }
        }

        for var in predictions.cfg.left_sides() {
            let mut row = ParsingRow { var: Some(var), ..ParsingRow::default() };
            for (term, rules) in predictions.row(var) {
                for id in rules {
                    row.add(Symbol::Term(term), TableAction::Expand(rule_numbers[id.index()]));
                }
            }
            self.add_row(row)?;
        }
        Ok(())
    }

    /// Adds the states of the LR(0) automaton, which reduce on the lookaheads that `find_lookaheads` gives.
    fn add_lr0_states(
        &mut self,
        find_lookaheads: fn(&Automaton, &Meter) -> Result<Lookaheads>,
    ) -> Result<()> {
        let automaton = Automaton::new(self.table.grammar.cfg(), self.meter)?;
        let Lookaheads(lookaheads) = find_lookaheads(&automaton, self.meter)?;
        for state in 0..automaton.len() {
            let mut items = Vec::new();
            for item in automaton.items(state) {
                items.push(StateItem { item, lookaheads: Vec::new() });
            }
            let mut reductions = Vec::new();
            for reduction in automaton.reduction_range(state) {
                for term in ones(lookaheads.row(reduction)) {
                    reductions.push((TermId::new(term), automaton.reductions[reduction]));
                }
            }
            let contents = LrStateContents { items, moves: automaton.moves(state), reductions };
            self.add_state(&automaton, state, contents)?;
        }
        Ok(())
    }

    /// Adds the states of the canonical LR(1) automaton, whose items have lookaheads.
    fn add_lr1_states(&mut self) -> Result<()> {
        let automaton = Automaton::new(self.table.grammar.cfg(), self.meter)?;
        let mut canonical = Canonical::new(&automaton, 1, None, self.meter)?;
        let mut index = 0;
        while let Some(state) = canonical.next_state()? {
            let mut items = Vec::new();
            let mut reductions = Vec::new();
            for (item, strings) in &state.items {
                let lookaheads: Vec<TermId> = State::terminals(strings).collect();
                let is_complete = automaton.next(*item).is_none();
                if is_complete {
                    reductions.extend(lookaheads.iter().map(|&term| (term, item.rule)));
                }
                items.push(StateItem { item: *item, lookaheads });
            }
            self.add_state(&automaton, index, LrStateContents { items, moves: &state.moves, reductions })?;
            index += 1;
        }
        Ok(())
    }

    fn add_state(&mut self, automaton: &Automaton, state: usize, contents: LrStateContents) -> Result<()> {
        let LrStateContents { mut items, moves, reductions } = contents;
        let end = Symbol::Term(automaton.end());
        let start = Symbol::Var(self.table.grammar.cfg().start());
        let is_augmented = self.table.start_rule.is_some();

        // The automaton shifts the end of the input like any terminal, where a textbook's parser accepts. So
        // the state after that shift gets no row. Nor does the one before it, if the user's own rule accepts.
        for &(symbol, target) in moves {
            if symbol == end || (is_augmented && symbol == start) {
                self.states.hide(target as usize);
            }
        }
        if self.states.is_hidden(state) {
            return Ok(());
        }
        if is_augmented {
            items.retain(|entry| !self.table.is_added(entry.item.rule));
        }
        for entry in &items {
            let symbols = automaton.cfg[entry.item.rule].rhs.len() + entry.lookaheads.len();
            self.bytes += BYTES_PER_ITEM + BYTES_PER_ITEM_SYMBOL * symbols;
        }

        let mut row = ParsingRow { items, ..ParsingRow::default() };
        for &(symbol, target) in moves {
            let number = self.states.number(target as usize);
            match symbol {
                _ if symbol == end => row.add(symbol, TableAction::Accept),
                _ if self.states.is_hidden(target as usize) => {}
                Symbol::Term(_) => row.add(symbol, TableAction::Shift(number)),
                Symbol::Var(_) => row.add(symbol, TableAction::Goto(number)),
            }
        }
        for (term, rule) in reductions {
            if self.table.start_rule != Some(rule) {
                row.add(Symbol::Term(term), TableAction::Reduce(self.table.number_of(rule)));
            } else if Symbol::Term(term) == end {
                row.add(end, TableAction::Accept);
            }
        }
        self.add_row(row)
    }

    fn add_row(&mut self, row: ParsingRow) -> Result<()> {
        self.bytes += BYTES_PER_ACTION * row.cells.values().map(Vec::len).sum::<usize>();
        self.table.rows.push(row);
        self.meter.check("the table", self.bytes)
    }
}
