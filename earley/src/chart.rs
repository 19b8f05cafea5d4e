//! The chart: a parse that takes one token at a time, and has one Earley set for each token taken.

use std::sync::Arc;

use crate::builder::{ScannedItem, SetBuilder};
use crate::ending::RuleRest;
use crate::forest::Forest;
use crate::grammar::Grammar;
use crate::ledger::Ledger;
use crate::outlook::Outlook;
use crate::sets::FinishedSets;
use crate::signature::SetSignatures;
use crate::weight::Weight;

/// Predictions are kept from one input to the next, unless they have grown past this much memory.
const MAX_KEPT_PREDICTION_BYTES: usize = 16 << 20;

/// A parse in progress. It can be [`reset`](Self::reset) and used for the next input.
#[derive(Debug)]
pub struct Chart<W> {
    grammar: Arc<Grammar>,
    builder: SetBuilder<W>,
    signatures: SetSignatures,
}

impl<W: Weight> Chart<W> {
    /// A chart that stands before the first token.
    pub fn new(grammar: Arc<Grammar>) -> Self {
        let builder = SetBuilder::new(&grammar);
        let mut chart = Self { grammar, builder, signatures: SetSignatures::default() };
        chart.reset(false);
        chart
    }

    /// Whether the chart was made for this very grammar, and not merely for an equal one.
    pub fn is_of(&self, grammar: &Arc<Grammar>) -> bool {
        Arc::ptr_eq(&self.grammar, grammar)
    }

    /// Goes back before the first token, keeping the memory and the predictions made so far.
    /// With `record`, the chart takes the notes that a [`Forest`] needs.
    pub fn reset(&mut self, record: bool) {
        if self.builder.sets.predictions.bytes() > MAX_KEPT_PREDICTION_BYTES {
            self.builder.sets = FinishedSets::new(&self.grammar);
        }
        self.builder.reset(&self.grammar, record);
        self.signatures.truncate(0);
    }

    /// Sets the callback that limits arithmetic on big integers. Call this before the first token.
    ///
    /// Until the next reset, the callback is now and then given the bytes that big integers hold. Once it
    /// returns `false`, each count that needs more such arithmetic becomes
    /// [`Tally::TooLarge`](crate::Tally::TooLarge).
    pub fn watch(&mut self, callback: impl Fn(usize) -> bool + Send + Sync + 'static) {
        self.builder.ledger = Ledger::new(self.grammar.max_bits, Some(Box::new(callback)));
    }

    /// Lets the chart drop the sets at its end that no item leads back to, until the next reset. On a
    /// deterministic grammar the sets then behave much like a parse stack, and stay in the processor's cache.
    ///
    /// A set's number is then no longer a position in the input. So the chart may only take tokens and finish:
    /// it can keep no record, and cannot resume from a [`Frontier`] or give an [`ending`](Self::ending).
    pub fn keep_only_open_sets(&mut self) {
        debug_assert!(self.builder.record.is_none(), "a forest needs all sets");
        self.builder.drops_closed_sets = true;
    }

    /// Takes the next token and returns `true`, if some sentence goes on with it. Otherwise the chart
    /// stays where it was.
    #[inline]
    pub fn push(&mut self, token: u32) -> bool {
        self.builder.build_set(&self.grammar, token, true)
    }

    /// Whether [`push`](Self::push) would take this token, which may be [`Grammar::end`].
    pub fn allows(&mut self, token: u32) -> bool {
        self.builder.build_set(&self.grammar, token, false)
    }

    /// Ends the input, if it is a sentence, and gives the weight of all its derivations.
    pub fn finish(&mut self) -> Option<W> {
        let is_sentence = self.push(self.grammar.end());
        if is_sentence { Some(self.builder.accepted_weight()) } else { None }
    }

    /// The forest of a finished chart, if it has kept a record.
    pub fn take_forest(&mut self) -> Option<Forest> {
        let record = self.builder.record.take()?;
        Some(Forest::new(Arc::clone(&self.grammar), &self.builder.sets, record))
    }

    /// The number of times that an item has moved so far, which is a measure of time.
    pub fn work(&self) -> u64 {
        self.builder.work
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        self.builder.bytes()
    }
}

/// The items that have just taken a token. With the finished sets, they are all that a parse goes on from.
#[derive(Debug, Default)]
pub struct Frontier(Vec<ScannedItem<()>>);

impl Frontier {
    /// Removes all items, and keeps the memory.
    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// A recognizer can follow many rows of tokens at once, which may part and meet again.
///
/// An item finds the set of its origin by number, and never assumes that the set before is that of the token
/// before. So the sets of all rows can share one chart. Where rows meet, their frontiers are joined.
impl Chart<()> {
    /// Adds the items that took the last token to `frontier`.
    pub fn add_to(&self, frontier: &mut Frontier) {
        frontier.0.extend_from_slice(&self.builder.scanned);
    }

    /// Makes the next token follow a frontier that was taken from this chart since its last reset.
    pub fn resume(&mut self, frontier: &Frontier) {
        debug_assert!(self.builder.record.is_none(), "a forest is of one row of tokens");
        self.builder.scanned.clone_from(&frontier.0);
    }

    /// The number of sets in the chart, which is one for each token that any row has taken.
    pub fn set_count(&self) -> usize {
        self.builder.sets.headers.len()
    }

    /// Forgets all sets but the first `kept`. The chart must then [`resume`](Self::resume) from a frontier that
    /// was taken when it had no more than those.
    pub fn drop_sets_from(&mut self, kept: usize) {
        self.builder.drop_sets_from(kept);
        self.signatures.truncate(kept);
    }

    /// A hash of the state after the last token. Rows of tokens that have the same one go on alike.
    pub fn signature(&mut self) -> u64 {
        self.signatures.of_frontier(&self.grammar, &self.builder)
    }
}

/// A recognizer can tell how its input may go on.
impl Chart<()> {
    /// What can follow the tokens taken so far.
    pub fn outlook(&mut self) -> Outlook {
        self.builder.outlook(&self.grammar)
    }

    /// Whether the variable with this index can begin at the point that `outlook` is of.
    pub fn predicts(&self, outlook: &Outlook, variable: u32) -> bool {
        self.builder.sets.predictions.contains(outlook.predicted, self.grammar.variable(variable))
    }

    /// The rests of rules that finish a sentence with the fewest terminals, from the innermost rule outwards.
    ///
    /// `lengths` has the length of a shortest sentence of each symbol. If every ending is longer than
    /// `max_length`, the result is the beginning of one that gets out of the earliest rule within that length.
    pub fn ending(&mut self, lengths: &[usize], max_length: usize) -> Vec<RuleRest> {
        self.builder.ending(&self.grammar, lengths, max_length)
    }
}
