//! Sentences of a grammar, with text that its parser accepts.
//!
//! Each file uses only those above it.
//!
//! | File | Job |
//! |---|---|
//! | `spacing`, `text` | where a person would put blanks, and a checked text for a row of terminals |
//! | `sentence` | a sentence with its text |
//! | `listing` | every sentence, the shortest first |
//! | `counts`, `uniform` | random sentences of one length, each tree equally likely |
//! | `rules`, `tree` | the rules that a text can use, and derivations in them |
//! | `shapes`, `taste`, `lottery`, `weights` | how likely each rule is in a sentence of natural shape |
//! | `grow`, `varied` | random derivations of natural shape, and their sentences |
//! | `unused`, `packing`, `cover` | derivations that together use every rule, and why some rules are left |

mod counts;
mod cover;
mod grow;
mod listing;
mod lottery;
mod packing;
mod rules;
mod sentence;
mod shapes;
mod spacing;
mod taste;
#[cfg(test)]
mod tests;
mod text;
mod tree;
mod uniform;
mod unused;
mod varied;
mod weights;

pub use cover::Cover;
pub(crate) use cover::covering_trees;
pub(crate) use grow::TreeGrower;
pub use listing::Sentences;
pub(crate) use rules::UsableRules;
pub use sentence::Sentence;
pub(crate) use text::TextWriter;
pub use uniform::RandomSentences;
pub use varied::VariedSentences;
