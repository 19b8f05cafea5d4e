//! All the trees of one input, and the iterators that build them one at a time.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::derivations::DerivationLister;
use super::difference::Difference;
use super::goals::GoalOracle;
use super::lister::{TreeInput, TreeLister};
#[cfg(feature = "build")]
use super::shared::{self, SharedNode};
use crate::base::{Budget, Count, Diagnostic, Error, ErrorKind, Result, Source};
use crate::lex::TokenList;
use crate::parse::backend::Derivations;
use crate::parse::dynamic::{Accepted, EncodedLattice};
use crate::parse::flat::Tree;
use crate::parse::prepared::Prepared;

/// The memory that a list of trees allows for a node. It leaves room to write the node as JSON.
pub(in crate::parse) const BYTES_PER_SHOWN_NODE: usize = 128;

/// All the trees of one input. There is at least one, and there may be infinitely many.
///
/// The trees are counted at once, but each is built only when it is asked for.
#[derive(Debug)]
pub struct Forest {
    pub(in crate::parse) prepared: Arc<Prepared>,
    pub(in crate::parse) budget: Budget,
    pub(in crate::parse) source: Arc<Source>,
    pub(in crate::parse) tokens: TokenList,
    count: Count,
    /// Reading Earley's forest fills in parts of it, so readers take turns.
    derivations: Mutex<Derivations>,
    /// If the input has several tokenizations, `tokens` and `derivations` are of this encoding of them.
    pub(in crate::parse) encoding: Option<Box<EncodedLattice>>,
}

/// An iterator over the trees of a [`Forest`]. No tree comes twice, and every backend gives the same order.
#[derive(Debug)]
pub struct Trees<'a> {
    forest: &'a Forest,
    /// An error ends the iteration, by setting this to `None`.
    lister: Option<TreeLister>,
}

/// An iterator like [`Trees`] that owns its forest.
#[derive(Debug)]
pub struct IntoTrees {
    forest: Forest,
    lister: Option<TreeLister>,
}

impl Forest {
    pub(in crate::parse) fn new(
        prepared: Arc<Prepared>,
        budget: Budget,
        text: &str,
        accepted: Accepted,
    ) -> Self {
        let Accepted { answer, encoding } = accepted;
        let derivations = answer.derivations.expect("a forest was asked for");
        let source = match &derivations {
            Derivations::Only { tree, .. } => Arc::clone(tree.source()),
            _ => Source::new("input", text),
        };
        Self {
            encoding,
            prepared,
            budget,
            source,
            tokens: answer.tokens,
            count: answer.count,
            derivations: Mutex::new(derivations),
        }
    }

    /// Returns the exact number of trees.
    pub fn count(&self) -> &Count {
        &self.count
    }

    /// Returns an iterator that builds the trees one at a time. If a tree exceeds the budget, the iterator
    /// gives an error and ends.
    pub fn trees(&self) -> Trees<'_> {
        Trees { forest: self, lister: Some(self.lister()) }
    }

    /// Builds the first tree, which takes the earliest rules and groups to the left. For an ANTLR grammar it is
    /// the tree that ANTLR builds.
    ///
    /// # Errors
    ///
    /// Fails if the tree exceeds the budget.
    pub fn first(&self) -> Result<Tree> {
        self.trees().next().expect("a forest has a tree")
    }

    /// Builds the first trees, up to `most` of them.
    ///
    /// # Errors
    ///
    /// Fails if the trees together exceed the budget.
    pub fn first_trees(&self, most: usize) -> Result<Vec<Tree>> {
        let meter = self.budget.start();
        let mut trees = Vec::new();
        let mut nodes = 0;
        for tree in self.trees().take(most) {
            let tree = tree?;
            nodes += tree.len();
            meter.check("showing the trees", nodes.saturating_mul(BYTES_PER_SHOWN_NODE))?;
            trees.push(tree);
        }
        Ok(trees)
    }

    /// Builds the only tree.
    ///
    /// # Errors
    ///
    /// Fails with [`ErrorKind::Ambiguous`] if there are several trees, and the error shows two of the readings.
    /// It also fails if a tree exceeds the budget.
    pub fn unique(&self) -> Result<Tree> {
        let mut trees = self.trees();
        let first = trees.next().expect("a forest has a tree")?;
        match trees.next() {
            None => Ok(first),
            Some(second) => Err(self.ambiguity_error(&first, &second?)),
        }
    }

    fn ambiguity_error(&self, first: &Tree, second: &Tree) -> Error {
        let mut diagnostic =
            Diagnostic::error(format!("the input is ambiguous: it has {}", self.count.of_trees()));
        if let Some(difference) = Difference::between(first, second) {
            let [one, another] = difference.groupings();
            diagnostic = diagnostic.at(difference.nodes()[0].location());
            diagnostic.label(difference.to_string());
            diagnostic.help(format!("one reading is {one}"));
            diagnostic.help(format!("another is {another}"));
        }
        Error::new(ErrorKind::Ambiguous, diagnostic)
    }

    /// Returns all the trees as one graph.
    #[cfg(feature = "build")]
    pub(crate) fn shared(&self) -> Result<Vec<SharedNode<'_>>> {
        let meter = self.budget.start();
        // The LALR(1) table leaves no forest to walk, but then there is only one tree.
        if self.count == 1 {
            return shared::of_tree(&self.first()?, &self.prepared.grammar, &self.source.text, &meter);
        }
        let mut derivations = self.lock_derivations();
        let mut oracle = GoalOracle::new(self.parsed_grammar(), &mut derivations, &meter);
        let first_token_var = self.encoding.as_ref().map(|encoding| encoding.first_token_var);
        shared::of_derivations(&mut oracle, &self.source.text, &self.tokens, first_token_var)
    }

    /// Returns the grammar that the derivations are of.
    fn parsed_grammar(&self) -> &Prepared {
        match &self.encoding {
            Some(encoding) => &encoding.prepared,
            None => &self.prepared,
        }
    }

    /// Builds the first tree of an answer that has no count.
    pub(in crate::parse) fn first_uncounted(&self) -> Result<Tree> {
        let mut lister = TreeLister::new(self.may_follow_antlr());
        Ok(self.list_next_tree(&mut lister)?.expect("a forest has a tree"))
    }

    fn lister(&self) -> TreeLister {
        // Even beside a single tree, ANTLR may choose to match the end of the input more often.
        let has_choice = self.count != 1 || self.prepared.end.is_some();
        TreeLister::new(has_choice && self.may_follow_antlr())
    }

    /// Tells whether ANTLR's tree can be another than the backend's first.
    fn may_follow_antlr(&self) -> bool {
        let is_settled = matches!(*self.lock_derivations(), Derivations::Only { is_first: true, .. });
        // ANTLR's order says nothing about a choice among tokenizations.
        !is_settled && self.encoding.is_none()
    }

    pub(in crate::parse) fn lock_derivations(&self) -> MutexGuard<'_, Derivations> {
        self.derivations.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Advances an iterator over the trees.
    fn next_tree(&self, lister: &mut Option<TreeLister>) -> Option<Result<Tree>> {
        let result = self.list_next_tree(lister.as_mut()?);
        if result.is_err() {
            *lister = None;
        }
        result.transpose()
    }

    fn list_next_tree(&self, lister: &mut TreeLister) -> Result<Option<Tree>> {
        let input = TreeInput { prepared: &self.prepared, source: &self.source, tokens: &self.tokens };
        lister.next(input, &self.budget.start(), |derivations| self.build_next_tree(derivations))
    }

    fn build_next_tree(&self, lister: &mut DerivationLister) -> Result<Option<Tree>> {
        let mut derivations = self.lock_derivations();
        if let Derivations::Only { tree, .. } = &*derivations {
            return Ok(if lister.list_only_tree() { Some(tree.clone()) } else { None });
        }
        // Each tree has the whole budget to itself.
        let meter = self.budget.start();
        let Some(mut rules) =
            lister.next(self.parsed_grammar(), &mut derivations, self.tokens.len(), &meter)?
        else {
            return Ok(None);
        };
        let decoded_tokens = self.encoding.as_ref().map(|encoding| encoding.decode(&mut rules));
        let tokens = decoded_tokens.as_ref().unwrap_or(&self.tokens);
        Tree::build(&self.prepared, &self.source, tokens, &rules, &meter).map(Some)
    }
}

impl Iterator for Trees<'_> {
    type Item = Result<Tree>;

    fn next(&mut self) -> Option<Result<Tree>> {
        self.forest.next_tree(&mut self.lister)
    }
}

impl std::iter::FusedIterator for Trees<'_> {}

impl Iterator for IntoTrees {
    type Item = Result<Tree>;

    fn next(&mut self) -> Option<Result<Tree>> {
        self.forest.next_tree(&mut self.lister)
    }
}

impl std::iter::FusedIterator for IntoTrees {}

impl IntoIterator for Forest {
    type Item = Result<Tree>;
    type IntoIter = IntoTrees;

    fn into_iter(self) -> IntoTrees {
        IntoTrees { lister: Some(self.lister()), forest: self }
    }
}

impl<'a> IntoIterator for &'a Forest {
    type Item = Result<Tree>;
    type IntoIter = Trees<'a>;

    fn into_iter(self) -> Trees<'a> {
        self.trees()
    }
}
