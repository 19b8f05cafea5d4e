//! Weighs one accepted input with the backend that was chosen, and builds its best trees.

use std::sync::Arc;

use super::chart::{NodeSpan, WeightChart, WeightedGrammar};
use super::options::OptionTable;
use super::ranking::DerivationRanking;
use super::result::{BestTrees, TreeShelf};
use super::weight::TreesWeight;
use super::{cyk, earley};
use crate::base::{Error, Meter, Result, Source};
use crate::grammar::RuleId;
use crate::lex::TokenList;
use crate::parse::backend::{self, Derivations, Want};
use crate::parse::dynamic::EncodedLattice;
use crate::parse::flat::Tree;
use crate::parse::options::Backend;
use crate::parse::parser::Parser;
use crate::parse::prepared::Prepared;
use crate::parse::run::{DynamicLexing, Input, Run};
use crate::parse::trees::Forest;

/// Up to this many tokens, the automatic backend weighs with CYK without trying Earley first. That covers the
/// sentences of a treebank, on which CYK is far faster, and it is too short for CYK to lose much on others.
const SHORT_INPUT: usize = 128;

/// How far apart the backends' logarithms may be, as a share of them. They add in different orders.
const AGREEMENT: f64 = 1e-9;

impl Parser {
    /// Returns the most probable trees of `text`, up to `most` of them, and its total probability. No trees are
    /// counted.
    ///
    /// ```
    /// let grammar = "S -> S 'a' [0.1] | 'a' S [0.3] | 'a' [0.6]".parse()?;
    /// let best = gramlab::Parser::new(&grammar)?.best("a a", 1)?;
    /// assert_eq!(best.trees()[0].to_sexp(), r#"(S "a" (S "a"))"#);
    /// assert!((best.trees()[0].log_probability().exp() - 0.18).abs() < 1e-12);
    /// assert!((best.total_log_probability().exp() - 0.24).abs() < 1e-12);
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as [`recognize`](Self::recognize) does, and as [`Forest::best`] does.
    pub fn best(&self, text: &str, most: usize) -> Result<BestTrees> {
        self.best_of(Input::Text(text), most)
    }

    /// Does what [`best`](Self::best) does, for the arguments of [`parse_tokens`](Self::parse_tokens). This is for
    /// the Python package, and is not part of the public API.
    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn best_of_tokens(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (crate::TerminalId, std::ops::Range<usize>)>,
        most: usize,
    ) -> Result<BestTrees> {
        self.best_of(Input::Tokens(text, &self.token_list(text, tokens)?), most)
    }

    fn best_of(&self, input: Input, most: usize) -> Result<BestTrees> {
        require_probabilities(&self.prepared)?;
        if let Some(best) = self.best_by_cyk_alone(input, most)? {
            return Ok(best);
        }
        let accepted = self.accept(input, Want::Trees)?;
        self.forest_of(input.text(), accepted).weigh(most, self.backend)
    }

    /// Weighs the input without parsing it first, if CYK is the backend for it. Returns `None` if it is not, or
    /// if the result needs a forest: to explain a rejection, or to list trees of probability 0.
    fn best_by_cyk_alone(&self, input: Input, most: usize) -> Result<Option<BestTrees>> {
        if self.dynamic_lexing == DynamicLexing::Always
            || !matches!(self.backend, Backend::Auto | Backend::Cyk)
        {
            return Ok(None);
        }
        let mut run = Run::new(&self.prepared, self.budget.start(), input)?;
        let tokenized = backend::tokenize(&mut run)?;
        let tokens = &tokenized.tokens;
        if !tokenized.is_whole || (self.backend == Backend::Auto && tokens.len() > SHORT_INPUT) {
            return Ok(None);
        }
        let source = Source::new("input", input.text());
        let input = WeighedInput { prepared: &self.prepared, encoding: None, source: &source, tokens };
        let chart = cyk::fill(weighted(&self.prepared, &run.meter)?, &tokens.terms, &run.meter)?;
        if chart.weight(input.root()).is_none() {
            return Ok(None);
        }
        let shelf = input.best_trees(&chart, most, &run.meter)?;
        if shelf.has_room() && has_impossible_rule(&self.prepared) {
            return Ok(None);
        }
        Ok(Some(shelf.finish(input.weight(&chart).log_total())))
    }
}

impl Forest {
    /// Returns the most probable trees, up to `most` of them, and the total probability of all.
    ///
    /// # Errors
    ///
    /// Fails if the grammar has no probabilities, or if a limit is reached. It also fails if a tree is asked for
    /// and none is the most probable, because the weights on a cycle multiply to more than 1.
    pub fn best(&self, most: usize) -> Result<BestTrees> {
        require_probabilities(&self.prepared)?;
        self.weigh(most, Backend::Auto)
    }

    fn weigh(&self, most: usize, backend: Backend) -> Result<BestTrees> {
        let meter = self.budget.start();
        let encoding = self.encoding.as_deref();
        let input =
            WeighedInput { prepared: &self.prepared, encoding, source: &self.source, tokens: &self.tokens };
        if let Derivations::Only { tree, .. } = &*self.lock_derivations() {
            let mut shelf = TreeShelf::new(most);
            if shelf.has_room() {
                shelf.add(tree.clone(), &meter)?;
            }
            return Ok(shelf.finish(tree.log_probability()));
        }

        let grammar = match encoding {
            // The encoding's first rules are the user's, and the others only spell out the tokens.
            Some(encoding) => &weigh_rules(&encoding.prepared, &self.prepared, &meter)?,
            None => weighted(&self.prepared, &meter)?,
        };
        let terms = &self.tokens.terms;
        let prefers_cyk = backend == Backend::Auto && terms.len() <= SHORT_INPUT;
        let chart = match &mut *self.lock_derivations() {
            Derivations::Earley(forest) if !prefers_cyk => {
                earley::fill(grammar, terms, input.parsed(), forest, &meter)?
            }
            _ => cyk::fill(grammar, terms, &meter)?,
        };
        if backend == Backend::Both {
            input.compare(&cyk::fill(grammar, terms, &meter)?, &chart, &meter)?;
        }
        let mut shelf = input.best_trees(&chart, most, &meter)?;
        if shelf.has_room() && has_impossible_rule(&self.prepared) {
            self.add_impossible_trees(&mut shelf, &meter)?;
        }
        Ok(shelf.finish(input.weight(&chart).log_total()))
    }

    /// Fills the shelf with trees of probability 0. It has all the others, so only that many are passed over.
    fn add_impossible_trees(&self, shelf: &mut TreeShelf, meter: &Meter) -> Result<()> {
        let mut trees = self.trees();
        while shelf.has_room()
            && let Some(tree) = trees.next().transpose()?
        {
            if tree.log_probability() == f64::NEG_INFINITY {
                shelf.add(tree, meter)?;
            }
        }
        Ok(())
    }
}

fn require_probabilities(prepared: &Prepared) -> Result<()> {
    if prepared.grammar.has_probabilities() {
        return Ok(());
    }
    Err(Error::invalid("the grammar has no probabilities, so no tree is more probable than another")
        .with_help("write one after each alternative, as in `NP -> Det N [0.6] | Name [0.4]`"))
}

fn has_impossible_rule(prepared: &Prepared) -> bool {
    prepared.grammar.rules().any(|rule| rule.probability() == Some(0.0))
}

/// Returns the weighted form of the user's grammar, which is made when it is first needed.
fn weighted<'a>(prepared: &'a Prepared, meter: &Meter) -> Result<&'a WeightedGrammar> {
    if let Some(grammar) = prepared.weighted.get() {
        return Ok(grammar);
    }
    let grammar = weigh_rules(prepared, prepared, meter)?;
    Ok(prepared.weighted.get_or_init(|| grammar))
}

/// Gives the rules of `parsed` the probabilities of those in `users` that they come from, or else 1.
fn weigh_rules(parsed: &Prepared, users: &Prepared, meter: &Meter) -> Result<WeightedGrammar> {
    let probability_of = |rule: RuleId| match users.resolved.rule_origins.get(rule.index()) {
        Some(&Some(origin)) => users.grammar.notes(origin).probability.unwrap_or(1.0),
        _ => 1.0,
    };
    WeightedGrammar::new(parsed.cfg(), probability_of, meter)
}

/// An input, with what is needed to turn its derivations into trees.
struct WeighedInput<'a> {
    prepared: &'a Prepared,
    /// If the input has several tokenizations, the tokens and the chart are of this encoding of them.
    encoding: Option<&'a EncodedLattice>,
    source: &'a Arc<Source>,
    tokens: &'a TokenList,
}

impl WeighedInput<'_> {
    /// Returns the grammar that the chart is of.
    fn parsed(&self) -> &Prepared {
        self.encoding.map_or(self.prepared, |encoding| &encoding.prepared)
    }

    fn root(&self) -> NodeSpan {
        NodeSpan { node: self.parsed().cfg().start().raw(), start: 0, end: self.tokens.len() as u32 }
    }

    fn weight(&self, chart: &WeightChart) -> TreesWeight {
        chart.weight(self.root()).unwrap_or(TreesWeight::NONE)
    }

    /// Builds the best trees whose probability is not 0.
    fn best_trees(&self, chart: &WeightChart, most: usize, meter: &Meter) -> Result<TreeShelf> {
        let mut shelf = TreeShelf::new(most);
        let Some(weight) = chart.weight(self.root()) else { return Ok(shelf) };
        if weight.best == f64::INFINITY && shelf.has_room() {
            return Err(Error::invalid("no tree of this input is the most probable").with_help(
                "a variable derives itself by rules whose weights multiply to more than 1, so each tree has a better one",
            ));
        }
        let mut ranking = DerivationRanking::new(OptionTable::new(self.parsed().cfg(), chart), self.root());
        while shelf.has_room()
            && let Some(mut rules) = ranking.next(meter)?
        {
            let decoded_tokens = self.encoding.map(|encoding| encoding.decode(&mut rules));
            let tokens = decoded_tokens.as_ref().unwrap_or(self.tokens);
            shelf.add(Tree::build(self.prepared, self.source, tokens, &rules, meter)?, meter)?;
        }
        Ok(shelf)
    }

    /// Fails unless both charts give the input the same weight.
    fn compare(&self, by_cyk: &WeightChart, by_earley: &WeightChart, meter: &Meter) -> Result<()> {
        let agree = |one: f64, other: f64| {
            one == other || (one - other).abs() <= AGREEMENT * (1.0 + one.abs().min(other.abs()))
        };
        let cyk = self.weight(by_cyk);
        let earley = self.weight(by_earley);
        if agree(cyk.best, earley.best) && agree(cyk.log_total(), earley.log_total()) {
            return Ok(());
        }
        let run = Run::new(self.prepared, meter.clone(), Input::Text(&self.source.text))?;
        Err(run.disagreement(&format!(
            "the best and the total log probability are {} and {} for CYK, but {} and {} for Earley",
            cyk.best,
            cyk.log_total(),
            earley.best,
            earley.log_total()
        )))
    }
}
