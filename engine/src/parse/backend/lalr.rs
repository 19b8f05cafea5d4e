//! The shift-reduce parser that runs an [`LalrTable`].
//!
//! Invariant: the parse stack, with the current state on top, is the automaton's path over some symbols that
//! derive the input so far. For each terminal the driver reduces as long as the table says so, and then
//! shifts. With `S → ( S ) | a` on `(a)`, and with the symbols shown in place of their states:
//!
//! ```text
//! stack    lookahead   action
//!          (           shift
//! (        a           shift
//! ( a      )           reduce S → a, then shift
//! ( S )    $           reduce S → ( S ), then shift, which accepts
//! ```
//!
//! The tree is built in the same pass, a node for each reduction. At a cell with a conflict the driver stands
//! still while [`Forks`] reads on, and then catches up with the actions that turned out to be right. If that
//! leaves a doubt, the driver gives up. So an input that it accepts has exactly one tree.
//!
//! Cost: one step for each token and each node of the tree. Knuth, Information and Control 8(6), 1965.

use std::mem;
use std::ops::Range;

use super::answer::{Answer, Derivations, Want};
use super::lalr_forks::{Forks, Survivors};
use super::lalr_table::{ERROR_CELL, LalrTable, RuleShape};
use crate::base::{Count, Meter, Result};
use crate::grammar::{RuleId, TermId, TreeOrder};
use crate::lex::{Sink, TokenList};
use crate::parse::flat::TreeBuilder;
use crate::parse::run::{OnlineParser, ParseAlgorithm, Run};

/// The budget is checked once for every so many bytes of input.
const BYTES_PER_CHECK: usize = 1 << 14;

/// How a parse with the table has ended.
pub(super) enum LalrOutcome {
    /// There is no answer if the input is rejected.
    Done(Option<Answer>),
    /// The input meets a conflict that the table cannot settle.
    GaveUp,
}

/// Parses the input with the table.
#[inline]
pub(super) fn answer(run: &mut Run, table: &LalrTable, want: Want) -> Result<LalrOutcome> {
    run.algorithm = ParseAlgorithm::Lalr;
    if want.keeps_forest() { build_tree(run, table) } else { recognize(run, table) }
}

fn recognize(run: &mut Run, table: &LalrTable) -> Result<LalrOutcome> {
    let mut driver = LalrDriver::new(run, table, ());
    let is_accepted = driver.take_input(run)? && driver.accept();
    if !is_accepted {
        return Ok(driver.failure());
    }
    run.scratch.lalr_stack = driver.stack;
    Ok(LalrOutcome::Done(Some(Answer {
        count: Count::from(1),
        tokens: TokenList::default(),
        derivations: None,
    })))
}

pub(super) fn build_tree(run: &mut Run, table: &LalrTable) -> Result<LalrOutcome> {
    let prepared = run.prepared;
    let text = run.input.text();
    let builder = TreeBuilder::new(prepared.layout(), text.len(), mem::take(&mut run.scratch.tree_stacks));
    let mut driver = LalrDriver::new(run, table, builder);
    if !driver.take_input(run)? {
        return Ok(driver.failure());
    }
    // ANTLR takes the end terminal wherever a rule offers it, and so may have a tree with more of them.
    let follows_antlr = prepared.grammar.model().tree_order == TreeOrder::Antlr;
    let is_first = !(follows_antlr && prepared.end.is_some_and(|end| driver.could_take(end)));
    if !driver.accept() {
        return Ok(driver.failure());
    }
    driver.check_budget()?;

    let (tree, tree_stacks) = driver.output.finish(text.into());
    run.scratch.tree_stacks = tree_stacks;
    run.scratch.lalr_stack = driver.stack;
    let tokens = if is_first { TokenList::default() } else { tree.tokens() };
    let derivations = Some(Derivations::Only { tree, is_first });
    Ok(LalrOutcome::Done(Some(Answer { count: Count::from(1), tokens, derivations })))
}

/// What a driver makes of its steps: a tree, or nothing. The driver is compiled for each on its own.
trait LalrOutput {
    fn shift(&mut self, _span: Range<usize>) {}

    fn reduce(&mut self, _rule: RuleId) {}

    fn check_budget(&self, stack_bytes: usize, meter: &Meter) -> Result<()> {
        meter.check("the parse stack", stack_bytes)
    }
}

impl LalrOutput for () {}

impl LalrOutput for TreeBuilder<'_> {
    #[inline(always)]
    fn shift(&mut self, span: Range<usize>) {
        TreeBuilder::shift(self, span);
    }

    #[inline(always)]
    fn reduce(&mut self, rule: RuleId) {
        TreeBuilder::reduce(self, rule);
    }

    fn check_budget(&self, stack_bytes: usize, meter: &Meter) -> Result<()> {
        TreeBuilder::check_budget(self, stack_bytes, meter)
    }
}

/// What the table says to a terminal, after the reductions that it calls for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum LalrReply {
    Shift,
    Error,
    Conflict,
}

/// Which parse stacks take the next terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DriverPhase {
    /// The driver's own stack takes it.
    Alone,
    /// The stacks of an unsettled conflict take it.
    Forked,
    /// The driver has given up, and refuses every terminal.
    GaveUp,
}

/// The state of one parse.
struct LalrDriver<'a, Output> {
    table: &'a LalrTable,
    /// These two parts of the table are kept at hand for the inner loop.
    cells: &'a [i32],
    rules: &'a [RuleShape],
    meter: Meter,
    /// The top of the parse stack. It is kept apart, so that it can stay in a register.
    state: u32,
    /// The rest of the parse stack.
    stack: Vec<u32>,
    output: Output,
    /// Whether each terminal is tried before it is taken. An LALR(1) table may reduce a few times before it
    /// refuses a terminal, and that would spoil the stack for the one that a contextual lexer offers instead.
    is_guide: bool,
    phase: DriverPhase,
    /// The byte of the input at which the budget is checked next.
    next_check: usize,
    /// A token that ends before this byte needs nothing but [`take`](Self::take). That is one test for all
    /// of `next_check`, `is_guide` and `phase`.
    plain_until: usize,
    /// It is made at the first conflict.
    forks: Option<Box<Forks>>,
    /// The states that [`trial`](Self::trial) has pushed, and the actions that have settled a conflict. They
    /// are fields only to reuse their memory.
    trial_stack: Vec<u32>,
    actions: Vec<i32>,
}

impl<'a, Output: LalrOutput> LalrDriver<'a, Output> {
    #[inline]
    fn new(run: &mut Run, table: &'a LalrTable, output: Output) -> Self {
        let mut stack = mem::take(&mut run.scratch.lalr_stack);
        stack.clear();
        let is_guide = run.prepared.scanner.is_contextual();
        Self {
            table,
            cells: &table.cells,
            rules: &table.rules,
            meter: run.meter.clone(),
            state: 0,
            stack,
            output,
            is_guide,
            phase: DriverPhase::Alone,
            next_check: BYTES_PER_CHECK,
            plain_until: if is_guide { 0 } else { BYTES_PER_CHECK },
            forks: None,
            trial_stack: Vec::new(),
            actions: Vec::new(),
        }
    }

    /// Takes all terminals of the input. Returns `false` if one of them is refused.
    #[inline]
    fn take_input(&mut self, run: &mut Run) -> Result<bool> {
        Ok(run.drive(self)?.is_none())
    }

    /// Takes the end marker. Returns whether that accepts the input in exactly one way.
    fn accept(&mut self) -> bool {
        let is_taken = self.take_or_fork(self.table.end, 0..0);
        if self.phase == DriverPhase::Forked && is_taken {
            self.phase = DriverPhase::GaveUp;
        }
        is_taken && self.phase == DriverPhase::Alone
    }

    fn failure(&self) -> LalrOutcome {
        if self.phase == DriverPhase::GaveUp { LalrOutcome::GaveUp } else { LalrOutcome::Done(None) }
    }

    #[inline(always)]
    fn cell(&self, state: u32, column: u32) -> i32 {
        self.cells[(state + column) as usize]
    }

    /// Performs the reductions that `term` calls for, and shifts it if the table says so then.
    #[inline(always)]
    fn take(&mut self, term: TermId, span: Range<usize>) -> LalrReply {
        let mut state = self.state;
        loop {
            let cell = self.cell(state, term.raw());
            if cell > ERROR_CELL {
                self.shift(state, cell, span);
                return LalrReply::Shift;
            }
            // `!ERROR_CELL` is no rule either, so one test serves for errors and conflicts.
            let Some(rule) = self.rules.get(!cell as usize) else {
                self.state = state;
                return if cell == ERROR_CELL { LalrReply::Error } else { LalrReply::Conflict };
            };
            state = self.reduce(state, rule);
        }
    }

    #[inline(always)]
    fn shift(&mut self, state: u32, target: i32, span: Range<usize>) {
        self.stack.push(state);
        self.state = target as u32;
        self.output.shift(span);
    }

    /// Reduces with `state` on top of the stack, and returns the new top.
    #[inline(always)]
    fn reduce(&mut self, state: u32, rule: &RuleShape) -> u32 {
        // Pop one state for each symbol of the rule. The first to go is `state`, which is not in `stack`.
        if rule.length == 0 {
            self.stack.push(state);
        } else {
            self.stack.truncate(self.stack.len() + 1 - rule.length as usize);
        }
        if let Some(origin) = rule.origin {
            self.output.reduce(origin);
        }
        self.cell(self.stack[self.stack.len() - 1], rule.lhs_column) as u32
    }

    /// Tells what [`take`](Self::take) would return, without changing the parse stack.
    ///
    /// The trial works on an imagined stack: the first `kept` states of the real one, then `trial_stack`, and
    /// `state` on top.
    fn trial(&mut self, term: TermId) -> LalrReply {
        let mut state = self.state;
        let mut kept = self.stack.len();
        self.trial_stack.clear();
        loop {
            let cell = self.cell(state, term.raw());
            if cell >= ERROR_CELL {
                return if cell == ERROR_CELL { LalrReply::Error } else { LalrReply::Shift };
            }
            let Some(rule) = self.table.rule_in(cell) else { return LalrReply::Conflict };
            // Pop the trial's own states first, and take the rest off the real ones.
            self.trial_stack.push(state);
            let own = self.trial_stack.len().min(rule.length as usize);
            self.trial_stack.truncate(self.trial_stack.len() - own);
            kept -= rule.length as usize - own;
            let uncovered = match self.trial_stack.last() {
                Some(&top) => top,
                None => self.stack[kept - 1],
            };
            state = self.cell(uncovered, rule.lhs_column) as u32;
        }
    }

    /// Tells whether `term` can come next. If there are too many stacks to tell, the driver gives up.
    fn could_take(&mut self, term: TermId) -> bool {
        if self.phase == DriverPhase::Alone {
            let reply = self.trial(term);
            if reply != LalrReply::Conflict {
                return reply == LalrReply::Shift;
            }
        }
        matches!(self.try_with_forks(term), Survivors::One | Survivors::Several)
    }

    /// Takes a token in any phase, after checking the budget if that is due.
    #[inline(never)]
    fn push_with_care(&mut self, term: TermId, span: Range<usize>) -> Result<bool> {
        if span.end >= self.next_check {
            self.next_check = span.end + BYTES_PER_CHECK;
            self.check_budget()?;
        }
        let is_taken = self.take_or_fork(term, span);
        let needs_care = self.is_guide || self.phase != DriverPhase::Alone;
        self.plain_until = if needs_care { 0 } else { self.next_check };
        Ok(is_taken)
    }

    fn take_or_fork(&mut self, term: TermId, span: Range<usize>) -> bool {
        if self.phase == DriverPhase::Alone {
            let mut reply = if self.is_guide { self.trial(term) } else { LalrReply::Shift };
            if reply == LalrReply::Shift {
                reply = self.take(term, span.clone());
            }
            if reply != LalrReply::Conflict {
                return reply == LalrReply::Shift;
            }
        }
        let survivors = self.try_with_forks(term);
        if matches!(survivors, Survivors::None | Survivors::TooMany) {
            return false;
        }
        let mut forks = self.forks.take().expect("the terminal has been tried");
        forks.take(term, span);
        self.phase = DriverPhase::Forked;
        if survivors == Survivors::One {
            self.catch_up(&forks);
        }
        self.forks = Some(forks);
        true
    }

    /// Tries `term` on the stacks of the current conflict, or else on those that come of the driver's own.
    fn try_with_forks(&mut self, term: TermId) -> Survivors {
        let forks = self.forks.get_or_insert_default();
        match self.phase {
            DriverPhase::Alone => forks.begin(&self.stack, self.state),
            DriverPhase::Forked => {}
            DriverPhase::GaveUp => return Survivors::TooMany,
        }
        let survivors = forks.try_terminal(self.table, &self.stack, term);
        if survivors == Survivors::TooMany {
            self.phase = DriverPhase::GaveUp;
            self.plain_until = 0;
        }
        survivors
    }

    /// Takes the tokens that the only stack of `forks` has taken, with its action at each conflict.
    fn catch_up(&mut self, forks: &Forks) {
        forks.winning_actions(&mut self.actions);
        for (term, span) in &forks.tokens {
            while self.take(*term, span.clone()) != LalrReply::Shift {
                let action = self.actions.pop().expect("the stack has met the same conflicts");
                if action > ERROR_CELL {
                    self.shift(self.state, action, span.clone());
                    break;
                }
                self.state = self.reduce(self.state, &self.rules[!action as usize]);
            }
        }
        debug_assert!(self.actions.is_empty());
        self.phase = DriverPhase::Alone;
    }
}

impl<Output: LalrOutput> Sink for LalrDriver<'_, Output> {
    #[inline(always)]
    fn push(&mut self, term: TermId, span: Range<usize>) -> Result<bool> {
        if span.end < self.plain_until && self.take(term, span.clone()) == LalrReply::Shift {
            return Ok(true);
        }
        // After an error or a conflict, the table says the same when it is asked again.
        self.push_with_care(term, span)
    }
}

impl<Output: LalrOutput> OnlineParser for LalrDriver<'_, Output> {
    fn could_end(&mut self) -> bool {
        self.could_take(self.table.end)
    }

    fn check_budget(&self) -> Result<()> {
        self.output.check_budget(size_of_val(&*self.stack), &self.meter)
    }
}
