//! LR automata: the LR(0) states, and three kinds of lookahead on them.
//!
//! The grammar is augmented with `S' → S $`, as Bison does it, and rules that derive no sentence are
//! left out. `$` is the terminal after the last.

mod automaton;
mod canonical;
mod conflicts;
mod lalr;

pub(crate) use automaton::{Automaton, Item};
pub(crate) use canonical::{Canonical, State, is_lr1};
pub(crate) use conflicts::{Conflict, Settlement, Yacc};
pub(crate) use lalr::Lookaheads;
