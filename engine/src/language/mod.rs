//! Finite views of a grammar's language: its sentences length by length, and a regular superset.
//! Finding ambiguity, comparing languages and generating sentences are all built on these.

mod alike;
mod binary;
mod coverage;
mod listing;
mod race;
mod regular;
mod searched;
mod store;
mod words;

pub(crate) use alike::are_alike;
pub(crate) use binary::{BinaryGrammar, ByLength, RightSide};
pub(crate) use coverage::{Coverage, Scope, ScopeJson};
pub(crate) use listing::Listing;
pub(crate) use race::{Race, or_unknown};
pub(crate) use regular::{Approximation, Moves, NfaState};
pub(crate) use searched::{BY_CHANCE, ProofJson, UnknownJson, one_line};
pub use searched::{Proof, ProofStep, Searched};
pub(crate) use store::{WordSet, WordStore};
pub(crate) use words::{Overlap, WordSets};
