//! The predictive and the shift-reduce parser of the textbooks, which a table drives one move at a time.
//!
//! At a conflict each goes on with one action. The shift-reduce parser asks the declared precedence, and then
//! does as Yacc does: it shifts, or else reduces by the earliest rule. The predictive parser takes the
//! earliest rule that is not empty, which gives an `else` to the nearest `if`.
//!
//! Such a choice can lead round in a circle without reading, as `E → E+T` does in a predictive parse. While
//! the lookahead stays, what a parser does above a place of its stack depends only on what it began there.
//! So it will never stop if it begins the same thing again before it has gone below that place.
//!
//! Cost: apart from the search in a row, each move takes time in the length of its rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{ParsingCells, TableAction};
use crate::analysis::lr::{START_STATE, Yacc};
use crate::check::class::Class;
use crate::grammar::{Symbol, TermId, VarId};
use crate::parse::ViewInput;

/// One place of the parse stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct StackEntry {
    /// At the bottom of a shift-reduce parser's stack there is a state without a symbol.
    pub(super) symbol: Option<Symbol>,
    /// A predictive parser has no states.
    pub(super) state: Option<usize>,
}

/// What a parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MachineMove {
    /// It follows its table.
    Table(TableAction),
    /// A predictive parser finds the next terminal on top of its stack, and drops both.
    Match,
    /// It has no action, and rejects the input.
    Error,
    /// It would go on forever without reading.
    Loop,
}

/// One step, with what it does to the parse stack.
#[derive(Clone, Debug)]
pub(super) struct MachineStep<'a> {
    pub(super) taken: MachineMove,
    /// The row of the table that was asked, if one was.
    pub(super) row: Option<usize>,
    /// All actions of the cell that was asked.
    pub(super) offered: &'a [TableAction],
    /// Whether precedence alone chose among them.
    pub(super) is_settled: bool,
    pub(super) popped: usize,
    /// The last of these is the new top.
    pub(super) pushed: Vec<StackEntry>,
}

impl MachineStep<'_> {
    fn new(taken: MachineMove) -> Self {
        Self { taken, row: None, offered: &[], is_settled: false, popped: 0, pushed: Vec::new() }
    }

    pub(super) fn is_last(&self) -> bool {
        matches!(self.taken, MachineMove::Table(TableAction::Accept) | MachineMove::Error | MachineMove::Loop)
    }
}

/// A variable that a parser has begun to work on, in a state if it has states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct MachineTask {
    var: VarId,
    state: Option<usize>,
}

/// The tasks since the last terminal was read, from places of the stack that have not been popped since.
#[derive(Default)]
struct LoopGuard {
    /// Each task with the height of the stack below it, which never falls along the list.
    tasks: Vec<(MachineTask, usize)>,
    is_open: FxHashSet<MachineTask>,
}

impl LoopGuard {
    /// Notes a task, and tells whether it is new.
    fn begin(&mut self, task: MachineTask, height: usize) -> bool {
        self.close_from(height + 1);
        self.tasks.push((task, height));
        self.is_open.insert(task)
    }

    /// Forgets the tasks at this height and above.
    fn close_from(&mut self, height: usize) {
        while let Some((task, _)) = self.tasks.pop_if(|(_, below)| *below >= height) {
            self.is_open.remove(&task);
        }
    }
}

/// A parser in the middle of an input.
pub(super) struct TableMachine<'a> {
    table: &'a ParsingCells,
    input: &'a ViewInput,
    precedence: Yacc<'a>,
    /// The row of each useful variable in an LL table.
    rows: FxHashMap<VarId, usize>,
    guard: LoopGuard,
    pub(super) stack: Vec<StackEntry>,
    /// The number of terminals that have been read.
    pub(super) position: usize,
}

impl<'a> TableMachine<'a> {
    pub(super) fn new(table: &'a ParsingCells, input: &'a ViewInput) -> Self {
        let stack = if table.class == Class::Ll1 {
            vec![
                predicted(Symbol::Term(table.alphabet.end())),
                predicted(Symbol::Var(table.grammar.cfg().start())),
            ]
        } else {
            vec![StackEntry { symbol: None, state: Some(START_STATE) }]
        };
        let rows = table.rows.iter().enumerate().filter_map(|(index, row)| Some((row.var?, index))).collect();
        let precedence = Yacc::new(&table.grammar);
        Self { table, input, precedence, rows, guard: LoopGuard::default(), stack, position: 0 }
    }

    /// The next terminal, or the end of the input. This is `None` before text that is no terminal.
    pub(super) fn lookahead(&self) -> Option<TermId> {
        match self.input.terms.get(self.position) {
            Some(&term) => Some(term),
            None => self.input.is_whole.then(|| self.table.alphabet.end()),
        }
    }

    pub(super) fn top(&self) -> StackEntry {
        self.stack[self.stack.len() - 1]
    }

    /// Decides the next step. It takes effect with [`apply`](Self::apply).
    pub(super) fn decide(&mut self) -> MachineStep<'a> {
        let Some(term) = self.lookahead() else { return MachineStep::new(MachineMove::Error) };
        match self.top() {
            StackEntry { state: Some(state), .. } => self.shift_or_reduce(state, term),
            StackEntry { symbol: Some(Symbol::Var(var)), .. } => self.expand(var, term),
            top if top.symbol != Some(Symbol::Term(term)) => MachineStep::new(MachineMove::Error),
            _ if term == self.table.alphabet.end() => {
                MachineStep::new(MachineMove::Table(TableAction::Accept))
            }
            _ => MachineStep { popped: 1, ..MachineStep::new(MachineMove::Match) },
        }
    }

    pub(super) fn apply(&mut self, step: &MachineStep) {
        self.stack.truncate(self.stack.len() - step.popped);
        self.stack.extend(&step.pushed);
        if matches!(step.taken, MachineMove::Match | MachineMove::Table(TableAction::Shift(_))) {
            self.position += 1;
            self.guard.close_from(0);
        }
    }

    fn cell(&self, row: usize, column: Symbol) -> &'a [TableAction] {
        self.table.rows[row].cells.get(&column).map_or(&[], Vec::as_slice)
    }

    /// A step that has asked a cell, and is an error until an action is taken.
    fn asking(&self, row: usize, term: TermId) -> MachineStep<'a> {
        let offered = self.cell(row, Symbol::Term(term));
        MachineStep { row: Some(row), offered, ..MachineStep::new(MachineMove::Error) }
    }

    /// The right side of the rule that an action expands.
    fn expansion(&self, action: TableAction) -> &'a [Symbol] {
        match action {
            TableAction::Expand(number) => &self.table.grammar.cfg()[self.table.rule_numbered(number)].rhs,
            _ => &[],
        }
    }

    fn expand(&mut self, var: VarId, term: TermId) -> MachineStep<'a> {
        // A start symbol that derives no sentence has no row.
        let Some(&row) = self.rows.get(&var) else { return MachineStep::new(MachineMove::Error) };
        let step = self.asking(row, term);
        let not_empty = step.offered.iter().find(|&&action| !self.expansion(action).is_empty());
        let Some(&action) = not_empty.or(step.offered.first()) else { return step };
        if !self.guard.begin(MachineTask { var, state: None }, self.stack.len() - 1) {
            return MachineStep::new(MachineMove::Loop);
        }
        let pushed = self.expansion(action).iter().rev().copied().map(predicted).collect();
        MachineStep { taken: MachineMove::Table(action), popped: 1, pushed, ..step }
    }

    fn shift_or_reduce(&mut self, state: usize, term: TermId) -> MachineStep<'a> {
        let mut step = self.asking(state, term);
        let left = self.table.after_precedence(&self.precedence, state, term, step.offered);
        step.is_settled = step.offered.len() > 1 && left.len() <= 1;
        // Actions sort in the order in which Yacc prefers them.
        let Some(&action) = left.first() else { return step };
        step.taken = MachineMove::Table(action);
        match action {
            TableAction::Shift(target) => {
                step.pushed.push(StackEntry { symbol: Some(Symbol::Term(term)), state: Some(target) });
            }
            TableAction::Reduce(number) => {
                let rule = &self.table.grammar.cfg()[self.table.rule_numbered(number)];
                let height = self.stack.len() - rule.rhs.len();
                let exposed = self.stack[height - 1].state;
                if !self.guard.begin(MachineTask { var: rule.lhs, state: exposed }, height) {
                    return MachineStep::new(MachineMove::Loop);
                }
                let symbol = Symbol::Var(rule.lhs);
                let Some(&[TableAction::Goto(target)]) = exposed.map(|state| self.cell(state, symbol)) else {
                    unreachable!("the state that predicted a rule has a goto on its variable");
                };
                step.popped = rule.rhs.len();
                step.pushed.push(StackEntry { symbol: Some(symbol), state: Some(target) });
            }
            _ => {}
        }
        step
    }
}

/// A symbol on the stack of a predictive parser.
fn predicted(symbol: Symbol) -> StackEntry {
    StackEntry { symbol: Some(symbol), state: None }
}
