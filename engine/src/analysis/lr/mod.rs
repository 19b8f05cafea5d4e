//! LR automata: the LR(0) states, and the kinds of lookahead on them.
//!
//! The grammar is augmented with `S' → S $`, as Bison does it, and rules that derive no sentence are
//! left out. `$` is the terminal after the last one of the grammar.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `automaton` | the LR(0) states, with their transitions and reductions |
//! | `augmented` | grammars that have a start rule of their own already |
//! | `lalr` | the terminals on which each reduction is made, for LR(0), SLR(1) and LALR(1) |
//! | `conflicts` | the states and terminals that have more than one action |
//! | `precedence` | how Yacc's declarations settle a conflict |
//! | `settled` | the moves that this drops from the LALR(1) table |
//! | `strings` | strings of up to three terminals, and sets of them |
//! | `canonical` | the canonical LR(k) states |

mod augmented;
mod automaton;
mod canonical;
mod conflicts;
mod lalr;
mod precedence;
mod settled;
mod strings;

pub(crate) use augmented::{ShownStates, given_start_rule};
pub(crate) use automaton::{Automaton, Item, START_STATE};
pub(crate) use canonical::{Canonical, State, is_lr1};
pub(crate) use conflicts::Conflict;
pub(crate) use lalr::Lookaheads;
pub(crate) use precedence::{Settlement, Yacc};
pub(crate) use settled::{DroppedMove, LalrAutomaton, SettledTable};
