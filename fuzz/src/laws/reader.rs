//! Reading never panics, and what is read prints and reads back the same.

use std::collections::HashSet;

use gramlab::{Format, Grammar, ReadOptions};

use super::{budget, rules};
use crate::Scrawl;

/// Any bytes are a text grammar that reads back, or get a message that can be shown.
pub fn hold_of_text(file: &Scrawl) {
    match ReadOptions::new().format(Format::Text).budget(budget()).read(&gramlab::decode(&file.0)) {
        Ok(grammar) => {
            grammar.warnings().iter().for_each(|warning| assert!(!warning.to_string().is_empty()));
            reads_back(&grammar);
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

/// The printed grammar has the same start symbol and rules when it is read, with no hint of its format.
pub fn reads_back(grammar: &Grammar) {
    let printed = grammar.to_string();
    let read: Grammar = printed.parse().unwrap_or_else(|error| panic!("{error}\nin the printed\n{printed}"));
    assert_eq!(read.start(), grammar.start(), "the start symbol of the printed\n{printed}");
    let [before, after] = [grammar, &read].map(|grammar| HashSet::<_>::from_iter(rules(grammar)));
    assert_eq!(after, before, "the rules of the printed\n{printed}");
}
