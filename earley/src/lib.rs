//! Earley's algorithm on a numbered grammar, exactly as it is written.
//!
//! **This crate is internal to [`gramlab`](https://docs.rs/gramlab) and has no public API**: any
//! release may change it. It shares no code with the CYK backend and never sees a normal form, so each
//! of the two is an independent check on the other.
//!
//! A [`Chart`] takes one token at a time. With the weight `()` it recognizes, with [`Tally`] it
//! counts trees as it goes, and if it is asked to keep a record it gives a [`Forest`] in the end.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | `lists`, `components`, `queue` | small data structures |
//! | `factors`, `ledger`, `tally` | counts, and the limits on large ones |
//! | `rules`, `properties`, `lookahead` | the rules, and what is computed from them |
//! | `grammar` | the dotted rules, and the other tables that parsing reads |
//! | `weight` | what an item carries: nothing, or a count |
//! | `prediction`, `sets` | the finished Earley sets |
//! | `leo` | right recursion in linear time |
//! | `sweep` | freeing the counts that can never be used again |
//! | `record`, `forest` | the notes from which derivations are read back, and that reading |
//! | `builder` | **the algorithm itself**, which builds one set |
//! | `outlook`, `ending` | what can come next, and the shortest way to a sentence |
//! | `signature` | when two rows of tokens lead to the same state |
//! | `chart` | a parse, as the caller sees it |
//!
//! Cost: linear on LR grammars, quadratic on unambiguous ones, cubic in general.
//!
//! Earley, CACM 13(2), 1970. ε-rules after Aycock and Horspool, The Computer Journal 45(6), 2002.
//! Right recursion after Leo, Theoretical Computer Science 82(1), 1991.

mod builder;
mod chart;
mod components;
mod ending;
mod factors;
mod forest;
mod grammar;
mod ledger;
mod leo;
mod lists;
mod lookahead;
mod outlook;
mod prediction;
mod properties;
mod queue;
mod record;
mod rules;
mod sets;
mod signature;
mod sweep;
mod tally;
mod weight;

pub use chart::{Chart, Frontier};
pub use ending::RuleRest;
pub use factors::FactorList;
pub use forest::Forest;
pub use grammar::Grammar;
pub use outlook::Outlook;
pub use rules::Rules;
pub use tally::Tally;
pub use weight::Weight;
