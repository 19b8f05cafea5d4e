//! Settles a conflict of the LALR(1) table by reading on with a stack for each of its actions.
//!
//! The stacks build nothing. Each only remembers which action it took at each conflict. As soon as one stack is
//! left, the driver takes the same tokens with the same actions, and goes on alone. With `S → A x y | B x z`,
//! `A → a` and `B → a`, on `axz`:
//!
//! ```text
//! lookahead   stacks
//! x           A x   B x      the conflict: reduce `a` to A, or to B
//! z                 B x z    one is left, so the driver reduces to B, and shifts x and z
//! ```
//!
//! Invariant: the stacks are all the runs of the table over the input so far, one for one. So the input is
//! rejected if none is left, and has exactly one tree if one run accepts. Stacks are never joined, as those of
//! a GLR parser are. Where two become equal or there are too many, the input is likely to be ambiguous, and the
//! table gives up in favour of a general backend.
//!
//! A stack is a linked list that ends in the driver's own stack, so forking copies nothing.
//! Cost: a bounded number of steps for each step of the driver.

use std::ops::Range;

use super::lalr_table::{ERROR_CELL, LalrTable};
use crate::grammar::TermId;

/// The table gives up with more stacks than this.
const MAX_STACKS: usize = 16;

/// It gives up if one terminal leads through more conflicts. Under `S → A S b`, `A → ε` they would never end.
const MAX_CONFLICTS_PER_TERMINAL: usize = 64;

/// It gives up if the stacks have pushed more states than this in all, which bounds their memory.
const MAX_PUSHED: usize = 1 << 18;

/// Two stacks are compared down to this depth. Equal stacks that go unnoticed cost only time.
const COMPARED_DEPTH: usize = 8;

/// How many stacks can take a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Survivors {
    None,
    One,
    Several,
    TooMany,
}

/// A state, with the stack below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct LinkedState {
    state: u32,
    /// One more than the index of the state below, counted through the driver's stack and then through `pushed`.
    /// It is 0 if no state is below.
    below: usize,
}

/// One run of the table.
#[derive(Clone, Copy, Debug)]
struct ForkedStack {
    top: LinkedState,
    /// The index in `choices` of the last action that it took at a conflict.
    last_choice: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct ConflictChoice {
    action: i32,
    previous: Option<usize>,
}

/// The stacks that have come of a conflict, and the tokens that they have taken.
#[derive(Debug, Default)]
pub(super) struct Forks {
    stacks: Vec<ForkedStack>,
    /// The stacks after the terminal that was tried last.
    survivors: Vec<ForkedStack>,
    /// The stacks that have yet to act on that terminal, each with its action.
    waiting: Vec<(ForkedStack, i32)>,
    pushed: Vec<LinkedState>,
    choices: Vec<ConflictChoice>,
    pub(super) tokens: Vec<(TermId, Range<usize>)>,
}

impl Forks {
    /// Begins with the driver's stack alone, which is `shared` with `state` on top. The driver must leave it as
    /// it is until the conflict is settled.
    pub(super) fn begin(&mut self, shared: &[u32], state: u32) {
        self.pushed.clear();
        self.choices.clear();
        self.tokens.clear();
        self.stacks.clear();
        self.stacks.push(ForkedStack { top: LinkedState { state, below: shared.len() }, last_choice: None });
    }

    /// Finds the stacks that can take `term`. Nothing changes until [`take`](Self::take) is called.
    pub(super) fn try_terminal(&mut self, table: &LalrTable, shared: &[u32], term: TermId) -> Survivors {
        let with_action = |stack: ForkedStack| (stack, table.cell(stack.top.state, term.raw()));
        self.survivors.clear();
        self.waiting.clear();
        self.waiting.extend(self.stacks.iter().copied().map(with_action));
        let mut conflicts_met = 0;
        while let Some((mut stack, action)) = self.waiting.pop() {
            if action == ERROR_CELL {
                continue;
            }
            if action > ERROR_CELL {
                stack.top = self.push(shared, stack.top, action);
                self.survivors.push(stack);
            } else if let Some(rule) = table.rule_in(action) {
                for _ in 0..rule.length {
                    stack.top = self.pop(shared, stack.top);
                }
                stack.top = self.push(shared, stack.top, table.cell(stack.top.state, rule.lhs_column));
                self.waiting.push(with_action(stack));
            } else {
                conflicts_met += 1;
                if conflicts_met > MAX_CONFLICTS_PER_TERMINAL {
                    return Survivors::TooMany;
                }
                for &action in table.actions_in(action) {
                    let last_choice = Some(self.choices.len());
                    self.choices.push(ConflictChoice { action, previous: stack.last_choice });
                    self.waiting.push((ForkedStack { last_choice, ..stack }, action));
                }
            }
        }
        match self.survivors.len() {
            0 => Survivors::None,
            1 => Survivors::One,
            count if count > MAX_STACKS || self.pushed.len() > MAX_PUSHED => Survivors::TooMany,
            _ if self.has_equal_survivors(shared) => Survivors::TooMany,
            _ => Survivors::Several,
        }
    }

    /// Goes on with the stacks that could take the terminal that was tried last.
    pub(super) fn take(&mut self, term: TermId, span: Range<usize>) {
        std::mem::swap(&mut self.stacks, &mut self.survivors);
        self.tokens.push((term, span));
    }

    /// Puts into `actions` those that the only stack has taken at conflicts, the last first.
    pub(super) fn winning_actions(&self, actions: &mut Vec<i32>) {
        debug_assert_eq!(self.stacks.len(), 1);
        let mut next = self.stacks[0].last_choice;
        while let Some(index) = next {
            actions.push(self.choices[index].action);
            next = self.choices[index].previous;
        }
    }

    fn push(&mut self, shared: &[u32], top: LinkedState, state: i32) -> LinkedState {
        self.pushed.push(top);
        LinkedState { state: state as u32, below: shared.len() + self.pushed.len() }
    }

    fn pop(&self, shared: &[u32], top: LinkedState) -> LinkedState {
        let index = top.below - 1;
        match shared.get(index) {
            Some(&state) => LinkedState { state, below: index },
            None => self.pushed[index - shared.len()],
        }
    }

    fn has_equal_survivors(&self, shared: &[u32]) -> bool {
        for (index, stack) in self.survivors.iter().enumerate() {
            if self.survivors[..index].iter().any(|earlier| self.are_equal(shared, earlier.top, stack.top)) {
                return true;
            }
        }
        false
    }

    fn are_equal(&self, shared: &[u32], mut one: LinkedState, mut other: LinkedState) -> bool {
        for _ in 0..COMPARED_DEPTH {
            // Only the start state has nothing below it, so two stacks that get there are equal.
            if one == other || one.state != other.state {
                break;
            }
            one = self.pop(shared, one);
            other = self.pop(shared, other);
        }
        one == other
    }
}
