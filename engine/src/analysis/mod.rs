//! Facts about a bare grammar. Each is a pure function, and none recurses.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `graph` | strongly connected components |
//! | `bits` | sets of terminals as rows of bits, and their closure over a graph |
//! | `derive` | nullable, productive, reachable and recursive variables |
//! | `first` | FIRST and FOLLOW |
//! | `shortest` | a shortest sentence of each variable, and a shortest context for it |
//! | `lr` | LR automata, their lookaheads and their conflicts |
//! | `groups`, `actions` | the rules as Bison sees them: without groups of operators, and with mid-rule actions |

mod actions;
mod bits;
mod derive;
mod first;
mod graph;
mod groups;
pub(crate) mod lr;
mod shortest;

pub(crate) use actions::with_action_variables;
pub(crate) use bits::{BitMatrix, has_bit, ones};
pub(crate) use derive::{
    Derivable, corners, derives_nonempty, is_left_recursive, left_recursion, nullable, productive, reachable,
    reachable_from, recursion, trimmed, unit_cycles, useful_rules,
};
pub(crate) use first::First;
pub(crate) use graph::Components;
pub(crate) use groups::{OpenGroups, Opening, rules_with_level, with_open_groups};
pub(crate) use shortest::{Contexts, ParentPlace, Shortest};
