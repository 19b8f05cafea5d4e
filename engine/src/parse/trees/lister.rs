//! Lists the trees of an input: first ANTLR's, if the grammar asks for that, and then the backend's.
//!
//! ANTLR's tree is one of the backend's, so that one is passed over when its turn comes.
//!
//! There is one exception. A backend is given the end terminal only until the input is a sentence, but ANTLR
//! takes it wherever a rule offers it, as `EOF?` does. If that makes a difference, ANTLR's tree stands for the
//! one that ANTLR's order picks among the backend's. So there are always as many trees as were counted.

use std::sync::Arc;

use super::derivations::DerivationLister;
use crate::base::{Meter, Result, Source};
use crate::grammar::{Symbol, TermId};
use crate::lex::TokenList;
use crate::parse::first::{self, EndMatching};
use crate::parse::flat::Tree;
use crate::parse::prepared::Prepared;

/// An input with its tokens, and the grammar that parses it.
#[derive(Clone, Copy)]
pub(in crate::parse) struct TreeInput<'a> {
    pub(in crate::parse) prepared: &'a Prepared,
    pub(in crate::parse) source: &'a Arc<Source>,
    pub(in crate::parse) tokens: &'a TokenList,
}

/// The state of an iterator over the trees of one input.
#[derive(Debug)]
pub(super) struct TreeLister {
    /// Whether ANTLR's tree is still to be looked for.
    is_antlr_tree_due: bool,
    /// The backend's tree that has been listed ahead of its turn.
    listed_early: Option<Tree>,
    derivations: DerivationLister,
}

impl TreeLister {
    /// Unless `is_antlr_tree_due`, the trees come in the backend's order.
    pub(super) fn new(is_antlr_tree_due: bool) -> Self {
        Self { is_antlr_tree_due, listed_early: None, derivations: DerivationLister::default() }
    }

    /// Returns the next tree, or `None` if all have been listed. `next_of_backend` builds the backend's next.
    pub(super) fn next(
        &mut self,
        input: TreeInput,
        meter: &Meter,
        next_of_backend: impl Fn(&mut DerivationLister) -> Result<Option<Tree>>,
    ) -> Result<Option<Tree>> {
        if self.is_antlr_tree_due {
            self.is_antlr_tree_due = false;
            if let Some(tree) = input.antlr_tree(meter)? {
                self.listed_early = input.counted_form_of(&tree, meter)?;
                return Ok(Some(tree));
            }
        }
        while let Some(tree) = next_of_backend(&mut self.derivations)? {
            if self.listed_early.as_ref() != Some(&tree) {
                return Ok(Some(tree));
            }
            self.listed_early = None;
        }
        Ok(None)
    }
}

impl TreeInput<'_> {
    /// Builds the tree that ANTLR builds. Returns `None` if the grammar does not ask for it, or there is none.
    pub(in crate::parse) fn antlr_tree(self, meter: &Meter) -> Result<Option<Tree>> {
        let Some(choices) = self.prepared.ordered_choices(meter)? else { return Ok(None) };
        let length = self.length_without_ends();
        let terms = &self.tokens.terms[..length];
        let Some(rules) = first::first_derivation(choices, terms, EndMatching::AtWill, meter)? else {
            return Ok(None);
        };
        // The tree has a leaf for each end terminal in its rules, and each leaf needs a token.
        let mut tokens = TokenList { terms: terms.to_vec(), spans: self.tokens.spans[..length].to_vec() };
        if let Some(end) = self.prepared.end {
            let cfg = self.prepared.grammar.cfg();
            let last_byte = self.source.text.len();
            for &symbol in rules.iter().flat_map(|&rule| &cfg[rule].rhs) {
                if symbol == Symbol::Term(end) {
                    tokens.add(end, last_byte..last_byte);
                }
            }
        }
        // A sentence that is given as tokens has its own places for them.
        let tokens = if tokens.len() == self.tokens.len() { self.tokens } else { &tokens };
        Tree::of_own_rules(self.prepared, self.source, tokens, rules.iter().copied(), meter).map(Some)
    }

    /// Returns the backend's tree that ANTLR's `tree` stands for.
    fn counted_form_of(self, tree: &Tree, meter: &Meter) -> Result<Option<Tree>> {
        let leaves = tree.root().descendants().filter(|node| node.is_terminal());
        if self.prepared.end.is_none() || leaves.count() == self.tokens.len() {
            return Ok(Some(tree.clone()));
        }
        let Some(choices) = self.prepared.ordered_choices(meter)? else { return Ok(None) };
        let Some(rules) = first::first_derivation(choices, &self.tokens.terms, EndMatching::AsListed, meter)?
        else {
            return Ok(None);
        };
        Tree::of_own_rules(self.prepared, self.source, self.tokens, rules.iter().copied(), meter).map(Some)
    }

    /// Returns the number of tokens before the end terminals that a backend has been given.
    fn length_without_ends(self) -> usize {
        let end = self.prepared.end.map(TermId::raw);
        let ends = self.tokens.terms.iter().rev().take_while(|&&term| Some(term) == end).count();
        self.tokens.len() - ends
    }
}
