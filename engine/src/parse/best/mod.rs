//! The most probable trees of an input, and the probability of all its trees together.
//!
//! The probability of a tree is the product of those of its rules. A set of trees has a *weight*: the greatest
//! probability among them, and the sum of all. A chart gets the weight of each variable over each span, in the
//! way in which counting gets its number of trees. The best trees are then read from that chart.
//!
//! Each part uses only those above it.
//!
//! | Part | Job |
//! |---|---|
//! | `weight`, `tables` | weights that never underflow, and flat tables of them |
//! | `prefixes` | the rules as a tree of prefixes, so that each step joins two things |
//! | `chains` | what follows from a weight within its own span, through unit rules and their cycles |
//! | `empty` | the weights of ε |
//! | `chart` | the weights of one input |
//! | `cyk`, `earley` | the two ways to fill a chart |
//! | `options`, `ranking` | the ways to derive something, best first, and the derivations in order |
//! | `result`, `search` | what users get, and the calls that give it |
//!
//! All these parts leave out the rules of probability 0. `search` adds their trees at the end.

mod chains;
mod chart;
mod cyk;
mod earley;
mod empty;
mod options;
mod prefixes;
mod ranking;
mod result;
mod search;
mod tables;
mod weight;

pub(super) use chart::WeightedGrammar;
pub use result::BestTrees;
