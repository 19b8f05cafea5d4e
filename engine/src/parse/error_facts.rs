//! What is worked out for a grammar only once some input is rejected.

use std::sync::OnceLock;

use super::display_names::DisplayNameIndex;
use super::endings::Endings;
use super::punctuation::Punctuation;
use crate::lex::TokenDelimiters;

/// The facts that messages and error recovery need. Each is filled in when it is first asked for.
#[derive(Debug, Default)]
pub(super) struct ErrorFacts {
    pub(super) punctuation: OnceLock<Punctuation>,
    pub(super) delimiters: OnceLock<Vec<TokenDelimiters>>,
    pub(super) display_names: OnceLock<DisplayNameIndex>,
    pub(super) endings: OnceLock<Endings>,
}
