//! The trace of a predictive or a shift-reduce parse: the stack, the input and the action of each step.
//!
//! Whole stacks and inputs would make a trace quadratic. So a step shows only the top of the one and the
//! beginning of the other, and its JSON says what it pops and pushes, from which the rest can be rebuilt.

use std::fmt;

use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use super::cells::{NumberedRuleJson, ParsingCells, TableAction};
use super::machine::{MachineMove, MachineStep, StackEntry, TableMachine};
use crate::analysis::with_open_groups;
use crate::base::prose::{abridged, counted, listed};
use crate::base::{ErrorKind, Result};
use crate::check::class::Class;
use crate::grammar::Symbol;
use crate::parse::{Parser, ViewInput};
use crate::write::Grid;

/// The columns of text that are shown of a stack, and of the rest of the input.
const MAX_SHOWN_WIDTH: usize = 72;
/// The characters that are shown of a symbol's name.
const MAX_NAME_CHARS: usize = 32;
/// The terminals that an error lists as expected, and the actions that a conflict lists.
const MAX_LISTED: usize = 6;
/// The memory allowed for a step with its text and its share of the output, and for each entry that it pushes.
const BYTES_PER_STEP: usize = 1024;
const BYTES_PER_PUSH: usize = 128;

/// The steps that the parser of one [`Class`] takes on an input, up to its verdict.
///
/// Rules and states have the numbers of [`Grammar::table`](crate::Grammar::table), unless a shift-reduce parser
/// needs a rule for each operator of a group. It displays as a line for each step, followed by notes on any
/// conflicts that were met.
#[derive(Clone, Debug)]
pub struct Trace {
    table: ParsingCells,
    input: ViewInput,
    first_stack: Vec<ShownStackEntry>,
    steps: Vec<TraceStep>,
    notes: Vec<String>,
}

/// One step of a [`Trace`]: where the parser stands, and what it does there.
#[derive(Clone, Debug, Serialize)]
pub struct TraceStep {
    stack: String,
    input: String,
    action: String,
    kind: &'static str,
    position: usize,
    #[serde(skip)]
    taken: MachineMove,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<usize>,
    /// The name of the row and the heading of the column of the cell that was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<[String; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conflict: Vec<TableAction>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    settled: bool,
    pop: usize,
    push: Vec<ShownStackEntry>,
}

#[derive(Clone, Debug, Serialize)]
struct ShownStackEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    symbol: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<usize>,
}

impl TraceStep {
    /// Returns the parse stack before the step, with its top on the right. A deep one begins with `…`.
    pub fn stack(&self) -> &str {
        &self.stack
    }

    /// Returns the input that is still to be read. A long one ends with `…`.
    pub fn input(&self) -> &str {
        &self.input
    }

    /// Returns the number of terminals that have been read before the step.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Says in words what the parser does, such as `shift 3`.
    pub fn action(&self) -> &str {
        &self.action
    }

    /// Returns the action of the table that is taken. There is none for a match or an error.
    pub fn table_action(&self) -> Option<TableAction> {
        if let MachineMove::Table(action) = self.taken { Some(action) } else { None }
    }

    /// Returns the actions among which the parser had to choose. The list is empty where it had no choice.
    pub fn conflict(&self) -> &[TableAction] {
        &self.conflict
    }
}

impl Parser {
    /// Runs the table of `class` on `text`, whether or not the text is in the language. The table of
    /// [`Class::Ll1`] gives a predictive parse, and the others a shift-reduce parse.
    ///
    /// At a conflict the parser takes one action, and the trace says so. It may then reject a sentence.
    ///
    /// ```
    /// let parser = gramlab::Parser::new(&"S -> aS | b".parse()?)?;
    /// let trace = parser.trace("ab", gramlab::Class::Slr1)?;
    /// assert!(trace.is_accepted());
    /// assert_eq!(trace.steps()[2].stack(), "0 a 1 b 2");
    /// assert_eq!(trace.steps()[2].action(), "reduce 2: S -> b");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the table or the trace exceeds a limit.
    pub fn trace(&self, text: &str, class: Class) -> Result<Trace> {
        let meter = self.start_meter();
        let input = ViewInput::new(self, text)?;
        // Precedence settles a conflict by a rule's own terminal, which a group would hide.
        let grammar =
            if class == Class::Ll1 { self.grammar().clone() } else { with_open_groups(self.grammar()) };
        let table = ParsingCells::new(&grammar, class, &meter)?;
        let writer = StepWriter::new(&table, &input);
        let mut machine = TableMachine::new(&table, &input);
        let first_stack = writer.entries(&machine.stack);

        let mut steps = Vec::new();
        let mut bytes = 0;
        loop {
            let step = machine.decide();
            bytes += BYTES_PER_STEP + BYTES_PER_PUSH * step.pushed.len() + size_of_val(step.offered);
            meter.check("the trace", bytes)?;
            steps.push(writer.step(&machine, &step));
            if step.is_last() {
                break;
            }
            machine.apply(&step);
        }

        let is_sentence = match self.recognize(text) {
            Ok(()) => true,
            Err(error) if error.kind() == ErrorKind::Rejected => false,
            Err(error) => return Err(error),
        };
        let mut trace = Trace { table, input, first_stack, steps, notes: Vec::new() };
        if !grammar.is(self.grammar()) {
            trace
                .note("Each operator of a group has a rule of its own here, so that its precedence applies.");
        }
        trace.note_conflicts();
        trace.note_verdict(is_sentence);
        Ok(trace)
    }
}

/// Puts steps into words.
struct StepWriter<'a> {
    table: &'a ParsingCells,
    input: &'a ViewInput,
    /// The short name of each terminal, the end of the input included, and of each variable.
    terminals: Vec<String>,
    variables: Vec<String>,
}

impl<'a> StepWriter<'a> {
    fn new(table: &'a ParsingCells, input: &'a ViewInput) -> Self {
        let cfg = table.grammar.cfg();
        let short = |symbol| abridged(&table.heading(symbol), MAX_NAME_CHARS);
        let terminals = cfg.terms().chain([table.alphabet.end()]).map(Symbol::Term).map(short).collect();
        Self { table, input, terminals, variables: cfg.vars().map(Symbol::Var).map(short).collect() }
    }

    fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Term(term) => &self.terminals[term.index()],
            Symbol::Var(var) => &self.variables[var.index()],
        }
    }

    fn step(&self, machine: &TableMachine, step: &MachineStep) -> TraceStep {
        let mut action = self.action(machine, step);
        let mut conflict = Vec::new();
        if step.offered.len() > 1 {
            conflict = step.offered.to_vec();
            let remark = if step.is_settled { "precedence settles" } else { "conflict:" };
            action += &format!("  ({remark} {})", listed(step.offered, "or", MAX_LISTED));
        }
        let rule = match step.taken {
            MachineMove::Table(TableAction::Expand(number) | TableAction::Reduce(number)) => Some(number),
            _ => None,
        };
        let asked = step.row.zip(machine.lookahead());
        TraceStep {
            stack: self.top_of(&machine.stack),
            input: self.input_from(machine.position),
            action,
            kind: kind_of(step.taken),
            position: machine.position,
            taken: step.taken,
            rule,
            cell: asked.map(|(row, term)| [self.table.row_name(row), self.table.heading(Symbol::Term(term))]),
            conflict,
            settled: step.is_settled,
            pop: step.popped,
            push: self.entries(&step.pushed),
        }
    }

    fn entries(&self, entries: &[StackEntry]) -> Vec<ShownStackEntry> {
        let show = |entry: &StackEntry| ShownStackEntry {
            symbol: entry.symbol.map(|symbol| self.table.heading(symbol)),
            state: entry.state,
        };
        entries.iter().map(show).collect()
    }

    fn entry_text(&self, entry: StackEntry) -> String {
        match (entry.symbol, entry.state) {
            (Some(symbol), Some(state)) => format!("{} {state}", self.name(symbol)),
            (Some(symbol), None) => self.name(symbol).to_owned(),
            (None, state) => state.unwrap_or_default().to_string(),
        }
    }

    fn top_of(&self, stack: &[StackEntry]) -> String {
        let mut words = as_many_as_fit(stack.iter().rev().map(|&entry| self.entry_text(entry)));
        words.reverse();
        words.join(" ")
    }

    fn input_from(&self, position: usize) -> String {
        let rest = self.input.terms[position..].iter().map(|&term| self.name(Symbol::Term(term)));
        let end =
            if self.input.is_whole { self.name(Symbol::Term(self.table.alphabet.end())) } else { "…" };
        as_many_as_fit(rest.chain([end]).map(str::to_owned)).join(" ")
    }

    fn action(&self, machine: &TableMachine, step: &MachineStep) -> String {
        let kind = kind_of(step.taken);
        match step.taken {
            MachineMove::Table(TableAction::Accept) => kind.to_owned(),
            MachineMove::Table(TableAction::Shift(state) | TableAction::Goto(state)) => {
                format!("{kind} {state}")
            }
            MachineMove::Table(TableAction::Expand(number) | TableAction::Reduce(number)) => {
                format!("{kind} {number}: {}", self.table.show_rule(self.table.rule_numbered(number)))
            }
            MachineMove::Match => format!("{kind} {}", self.entry_text(machine.top())),
            MachineMove::Error => format!("{kind}: {}", self.fault(machine, step)),
            MachineMove::Loop if self.table.class == Class::Ll1 => {
                format!(
                    "stop: {} is left-recursive, and would be expanded forever",
                    self.entry_text(machine.top())
                )
            }
            MachineMove::Loop => "stop: these reductions would repeat forever".to_owned(),
        }
    }

    /// Says why a step has no action.
    fn fault(&self, machine: &TableMachine, step: &MachineStep) -> String {
        let Some(term) = machine.lookahead() else { return "no terminal can be read here".to_owned() };
        let found = self.name(Symbol::Term(term));
        if step.is_settled {
            return format!("{found} is not associative");
        }
        let mut expected = Vec::new();
        if let Some(row) = step.row {
            expected.extend(self.table.rows[row].cells.keys().filter(|symbol| symbol.term().is_some()));
        } else if let Some(top @ Symbol::Term(_)) = machine.top().symbol {
            expected.push(top);
        }
        if expected.is_empty() {
            return "the grammar has no sentence".to_owned();
        }
        let names = expected.iter().map(|&symbol| self.name(symbol));
        format!("expected {}, found {found}", listed(names, "or", MAX_LISTED))
    }
}

/// The name of a move in JSON.
fn kind_of(taken: MachineMove) -> &'static str {
    match taken {
        MachineMove::Table(TableAction::Accept) => "accept",
        MachineMove::Table(TableAction::Shift(_)) => "shift",
        MachineMove::Table(TableAction::Reduce(_)) => "reduce",
        MachineMove::Table(TableAction::Goto(_)) => "goto",
        MachineMove::Table(TableAction::Expand(_)) => "expand",
        MachineMove::Match => "match",
        MachineMove::Error => "error",
        MachineMove::Loop => "loop",
    }
}

/// The first words, with `…` in place of those for which there is no room.
fn as_many_as_fit(words: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown = Vec::new();
    let mut width = 0;
    for word in words {
        width += word.width() + " ".len();
        if width > MAX_SHOWN_WIDTH {
            shown.push("…".to_owned());
            break;
        }
        shown.push(word);
    }
    shown
}

impl Trace {
    /// Returns the class whose table was run.
    pub fn class(&self) -> Class {
        self.table.class
    }

    /// Returns the steps. The last one accepts, or says why the parser stops.
    pub fn steps(&self) -> &[TraceStep] {
        &self.steps
    }

    /// Returns whether the last step accepts. After a conflict that need not be the grammar's verdict.
    pub fn is_accepted(&self) -> bool {
        self.steps.last().and_then(TraceStep::table_action) == Some(TableAction::Accept)
    }

    /// Returns the trace as one grid, with a row for each step.
    #[doc(hidden)]
    pub fn grids(&self) -> Vec<Grid> {
        let method = if self.class() == Class::Ll1 { "Predictive" } else { "Shift-reduce" };
        let title = format!("{method} parse with the {} table", self.class());
        let mut grid =
            Grid::new(title, &["Step", "Stack", "Input", "Action"]).with_right_aligned(2).with_rules_in(3);
        for (index, step) in self.steps.iter().enumerate() {
            grid.push(&[&(index + 1).to_string(), &step.stack, &step.input, &step.action]);
        }
        for note in &self.notes {
            grid.note(note);
        }
        vec![grid]
    }

    fn note(&mut self, note: &str) {
        self.notes.push(note.to_owned());
    }

    /// Says what was done at the conflicts that precedence did not settle.
    fn note_conflicts(&mut self) {
        let open = self.steps.iter().filter(|step| !step.conflict.is_empty() && !step.settled).count();
        if open == 0 {
            return;
        }
        let class = self.class();
        let steps = counted(open, "step");
        self.note(&format!("The grammar is not {class}: the table offers several actions in {steps}."));
        let has_precedence = self.table.grammar.has_precedence();
        if class == Class::Ll1 {
            self.note("There the parser takes the earliest rule that is not empty, and never goes back.");
            if has_precedence {
                self.note("Precedence plays no part in an LL(1) table.");
            }
        } else {
            self.note("There the parser does as Yacc does: it shifts, or else reduces by the earliest rule.");
            if has_precedence {
                self.note(
                    "Only the level of a rule's own terminal can settle a conflict here, so the grammar's tree may differ.",
                );
            }
        }
    }

    /// Says why the last step differs from the grammar's verdict, if it does.
    fn note_verdict(&mut self, is_sentence: bool) {
        if is_sentence && !self.is_accepted() {
            self.note("The input is a sentence all the same: other choices would accept it.");
        } else if !is_sentence && self.is_accepted() {
            self.note("The rules derive the input, but precedence leaves it no tree.");
        }
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for grid in self.grids() {
            grid.fmt(f)?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct TraceJson<'a> {
    class: Class,
    numbered_rules: Vec<NumberedRuleJson<'a>>,
    input: Vec<&'a str>,
    spans: &'a [[usize; 2]],
    whole: bool,
    accepted: bool,
    /// The parse stack before the first step.
    stack: &'a [ShownStackEntry],
    steps: &'a [TraceStep],
    notes: &'a [String],
}

impl Serialize for Trace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = TraceJson {
            class: self.class(),
            numbered_rules: self.table.rules_json(),
            input: self.input.terms.iter().map(|&term| self.table.alphabet.shown(term)).collect(),
            spans: &self.input.spans,
            whole: self.input.is_whole,
            accepted: self.is_accepted(),
            stack: &self.first_stack,
            steps: &self.steps,
            notes: &self.notes,
        };
        json.serialize(serializer)
    }
}
