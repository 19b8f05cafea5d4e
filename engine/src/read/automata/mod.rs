//! Finite automata for the readers, which need them where a format says what no rule or regex can say
//! directly: EBNF's `A - B`, and the trailing context of Flex. The repairs use them too.
//!
//! A symbol is a number, usually a code point, and an edge has a whole range of them. So `[^a]` costs two
//! edges, and no alphabet has to be known beforehand. A state that accepts has a *label*, which tells what
//! it accepts.
//!
//! An automaton can be exponentially larger than its source, so each is held to the limit on size.

mod dfa;
mod nfa;

pub(super) use dfa::side_by_side;
pub(crate) use dfa::{DfaRow, RangeDfa, RangeEdge};
pub(super) use nfa::RangeNfa;
