//! Earley's algorithm: builds the set that stands between the last token and the next one.
//!
//! An *item* is a dotted rule `A → α • β` with an *origin* `i`. In the set `j` it says that `α` derives
//! the tokens `i..j`, and that an `A` can begin at `i`. Its weight stands for all derivations of `α`
//! there. A set is built in three steps:
//!
//! 1. **Complete.** The items that took the last token enter the set. Each that is at the end of its rule
//!    moves on the items that wait for its left side in the set of its origin, and those enter too.
//! 2. **Predict.** The variables that the items wait for give the set's row of predictions.
//! 3. **Scan.** The items that wait for the next token take it, and so start the next set.
//!
//! Only the items that wait for a variable are *stored*, since only they can be moved later. Predicted items
//! are kept as just a set of variables, the *row*.
//!
//! For `E → E + E | a` on `a+a`, with each item's origin after it:
//!
//! ```text
//! set  next   took the last token    entered by completion              stored          predicts
//!  0    a                                                               accept → • E $  E
//!  1    +     E → a •, 0             E → E • + E, 0
//!  2    a     E → E + • E, 0                                            E → E + • E     E
//!  3    $     E → a •, 2             E → E + E •, 0; accept → E • $, 0
//! ```
//!
//! This departs from the textbook in three ways. A set is built only when the token after it is known, so
//! items that cannot go on with that token are never made. And empty spans are never completed: the dot steps
//! over a nullable variable at once, and the weight is multiplied by its number of trees for ε. Lastly, a
//! chain of right recursion is climbed in one step, with the product of its weights, as the module `leo`
//! explains.
//!
//! Invariant: the weight of a completed variable is final before it moves any item. A completion moves
//! stored items, which have an earlier origin, and predicted items, which have the same origin. So
//! origins are handled from the latest to the earliest. Within an origin, a variable is completed after
//! all those that can take its whole span; where they form a cycle, the count is infinite anyway.
//!
//! This order also finds duplicates without hashing. Only one origin is open at a time, so an item is
//! known by its dot alone, and a *stamp* on the dot tells whether it has been seen for this origin.
//!
//! Cost: a set has O(|G|·n) items, and O(|G|·n²) moves lead to them at worst.

use std::cmp::Reverse;
use std::mem;

use crate::grammar::{AfterDot, Grammar};
use crate::ledger::Ledger;
use crate::leo::{ChainLink, ClimbedLink};
use crate::lookahead::TokenFilter;
use crate::queue::ShortQueue;
use crate::record::ForestRecord;
use crate::sets::{FinishedSets, WaitingItem};
use crate::sweep::OpenVariable;
use crate::weight::{Weight, empty_before};

/// Marks the end of a linked list of pending items.
const END_OF_LIST: u32 = u32::MAX;

/// An item that has just moved over a token.
#[derive(Clone, Debug)]
pub(crate) struct ScannedItem<W> {
    pub(crate) dot: u32,
    pub(crate) origin: u32,
    weight: W,
}

/// An item that has moved over a symbol, and enters the set when its origin has its turn.
#[derive(Clone, Debug)]
struct PendingItem<W> {
    dot: u32,
    /// The index of the next pending item with the same origin, or `END_OF_LIST`.
    next: u32,
    weight: W,
}

/// When a dot was last seen, and where its item was put then.
#[derive(Clone, Copy, Debug, Default)]
struct DotSighting {
    stamp: u64,
    /// An index into `scanning` if a terminal follows the dot, and otherwise into the stored items.
    index: u32,
}

/// When a variable was last completed, and the weight of all its rules over that span.
#[derive(Clone, Debug)]
struct VariableTotal<W> {
    stamp: u64,
    weight: W,
}

/// A completed variable in the low half, with its rank in the order of completion in the high half.
/// As two fields they would be stored in halves and loaded whole, which stalls the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct RankedVariable(u64);

impl RankedVariable {
    #[inline(always)]
    fn new(rank: u32, variable: u32) -> Self {
        Self(u64::from(rank) << u32::BITS | u64::from(variable))
    }

    #[inline(always)]
    fn variable(self) -> u32 {
        self.0 as u32
    }
}

/// What stays the same while one set is built.
#[derive(Clone, Copy)]
struct SetContext<'a> {
    grammar: &'a Grammar,
    /// The token after the set.
    token: u32,
    lookahead: TokenFilter<'a>,
}

impl SetContext<'_> {
    /// Whether an item at `dot` may lead anywhere, given the next token.
    #[inline]
    fn may_go_on(self, dot: u32) -> bool {
        self.lookahead.admits(self.grammar.viable_tokens[dot as usize])
    }
}

/// The finished sets, and the working memory for the next one.
#[derive(Debug)]
pub(crate) struct SetBuilder<W> {
    pub(crate) sets: FinishedSets<W>,
    /// The notes for a forest, if one is wanted.
    pub(crate) record: Option<ForestRecord>,
    /// Whether the sets after the latest origin of the scanned items are dropped, and their numbers used again.
    pub(crate) drops_closed_sets: bool,
    /// The items that took the last token.
    pub(crate) scanned: Vec<ScannedItem<W>>,
    /// The items that take the next token.
    scanning: Vec<ScannedItem<W>>,

    /// One linked list for each origin, which begins at `first_pending[origin]`.
    pending: Vec<PendingItem<W>>,
    first_pending: Vec<u32>,
    /// The origins that have pending items, the latest first.
    origins: ShortQueue<u32>,

    /// A number that no other turn of an origin has had, in this set or an earlier one.
    stamp: u64,
    /// One entry for each dot.
    sightings: Vec<DotSighting>,
    /// One entry for each symbol.
    totals: Vec<VariableTotal<W>>,
    /// The variables that are complete from the current origin and have not yet moved any item.
    agenda: ShortQueue<Reverse<RankedVariable>>,
    /// Scratch memory for compressing a chain of right recursion.
    path: Vec<ClimbedLink<W>>,

    /// The number of pending items so far.
    pub(crate) work: u64,
    pub(crate) ledger: Ledger,
}

impl<W: Weight> SetBuilder<W> {
    /// A builder that must be [`reset`](Self::reset) before its first token.
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self {
            sets: FinishedSets::new(grammar),
            record: None,
            drops_closed_sets: false,
            scanned: Vec::new(),
            scanning: Vec::new(),
            pending: Vec::new(),
            first_pending: Vec::new(),
            origins: ShortQueue::new(),
            stamp: 0,
            sightings: vec![DotSighting::default(); grammar.dots.len()],
            totals: vec![VariableTotal { stamp: 0, weight: W::ONE }; grammar.rules.symbols()],
            agenda: ShortQueue::new(),
            path: Vec::new(),
            work: 0,
            ledger: Ledger::default(),
        }
    }

    /// Goes back before the first token. The stamp keeps rising, so old sightings need no clearing.
    pub(crate) fn reset(&mut self, grammar: &Grammar, record: bool) {
        self.sets.headers.clear();
        self.sets.items.clear();
        self.first_pending.clear();
        self.record = record.then(ForestRecord::default);
        self.drops_closed_sets = false;
        // The first set starts from the accepting rule, as if that had just taken a token.
        self.scanned.clear();
        self.scanned.push(ScannedItem { dot: grammar.accept_dot, origin: 0, weight: W::ONE });
        self.work = 0;
        self.ledger = Ledger::new(grammar.max_bits, None);
    }

    /// The weight of the whole input, once the end marker is taken. Only the accepting rule takes that.
    pub(crate) fn accepted_weight(&self) -> W {
        debug_assert_eq!(self.scanned.len(), 1);
        self.scanned[0].weight.clone().into_result()
    }

    pub(crate) fn bytes(&self) -> usize {
        let scratch =
            size_of_val(&*self.first_pending) + size_of::<PendingItem<W>>() * self.pending.capacity();
        let record = self.record.as_ref().map_or(0, ForestRecord::bytes);
        (self.sets.bytes() + scratch + record).saturating_add(self.ledger.bytes())
    }

    /// Builds the next set with `token` after it, and returns whether some item takes that token.
    /// The set is kept only if one does and `commit` is true.
    pub(crate) fn build_set(&mut self, grammar: &Grammar, token: u32, commit: bool) -> bool {
        let context = SetContext { grammar, token, lookahead: grammar.lookahead.filter(token) };
        if self.drops_closed_sets {
            // No item has an origin after its own set, so nothing leads back to a later set than this.
            let latest_origin = self.scanned.iter().fold(0, |latest, item| item.origin.max(latest));
            self.drop_sets_from(latest_origin as usize + 1);
        }
        let here = self.sets.headers.len() as u32;
        let first_item = self.sets.items.len();
        self.first_pending.push(END_OF_LIST);
        self.scanning.clear();

        // Step 1. An item that waits for the token is scanned as soon as it enters.
        self.complete_all(context);

        // Step 2.
        let predicted = self.sets.finish(grammar, first_item);

        // Step 3, for the predicted items. A symbol's corners are the places where it begins a rule, perhaps
        // after nullable variables.
        for corner in grammar.corners.get(token) {
            if self.sets.predictions.contains(predicted, corner.lhs) {
                let weight = empty_before(grammar, corner.dot, &mut self.ledger);
                self.scanning.push(ScannedItem { dot: corner.dot + 1, origin: here, weight });
            }
        }

        let fits = !self.scanning.is_empty();
        if fits && commit {
            self.keep_set(grammar, first_item);
        } else {
            self.drop_set(first_item);
        }
        fits
    }

    #[inline(always)]
    fn keep_set(&mut self, grammar: &Grammar, first_item: usize) {
        mem::swap(&mut self.scanned, &mut self.scanning);
        let items = &self.sets.items[first_item..];
        if W::COUNTS {
            self.ledger.settle(items.iter().map(|item| item.weight.heap_bytes()).sum());
        }
        if let Some(record) = &mut self.record {
            record.commit(items);
        }
        if W::COUNTS && self.ledger.wants_sweep(self.sets.items.len()) {
            self.sweep(grammar);
        }
    }

    /// Frees the weights that the items which took the last token can never lead to.
    #[cold]
    fn sweep(&mut self, grammar: &Grammar) {
        let left_side =
            |item: &ScannedItem<W>| OpenVariable { variable: grammar.lhs(item.dot), origin: item.origin };
        let stored_bytes = self.sets.sweep(grammar, self.scanned.iter().map(left_side).collect());
        self.ledger.note_sweep(stored_bytes);
    }

    /// Forgets the set that was just built. Chains that it compressed stay so, which changes no result.
    #[inline(always)]
    fn drop_set(&mut self, first_item: usize) {
        self.first_pending.pop();
        self.sets.headers.pop();
        self.sets.items.truncate(first_item);
        if let Some(record) = &mut self.record {
            record.roll_back();
        }
    }

    /// Forgets all sets but the first `kept`. Chains that they compressed lead only to earlier sets.
    #[inline]
    pub(crate) fn drop_sets_from(&mut self, kept: usize) {
        debug_assert!(self.record.is_none(), "a forest is of one row of tokens");
        if kept < self.sets.headers.len() {
            self.sets.items.truncate(self.sets.range(kept as u32).start);
            self.sets.headers.truncate(kept);
            self.first_pending.truncate(kept);
        }
    }

    /// Enters the scanned items into the set, with every item that their completions move.
    #[inline(always)]
    fn complete_all(&mut self, context: SetContext) {
        self.pending.clear();
        // The scanned items are copied, because they are needed again if this set is dropped.
        if let [ScannedItem { dot, origin, ref weight }] = self.scanned[..] {
            // A lone item, which is usual on deterministic input, need not wait for its turn.
            self.stamp += 1;
            self.work += 1;
            self.enter(context, dot, origin, weight.clone());
            self.complete_agenda(context, origin);
        } else {
            self.defer_scanned(context);
        }

        while let Some(origin) = self.origins.pop() {
            self.stamp += 1;
            // `END_OF_LIST` is past the end of `pending`, so it stops this loop.
            let mut next = mem::replace(&mut self.first_pending[origin as usize], END_OF_LIST);
            while let Some(item) = self.pending.get_mut(next as usize) {
                let dot = item.dot;
                let weight = mem::replace(&mut item.weight, W::ONE);
                next = item.next;
                self.enter(context, dot, origin, weight);
            }
            self.complete_agenda(context, origin);
        }
        self.work += self.pending.len() as u64;
    }

    #[inline(always)]
    fn defer_scanned(&mut self, context: SetContext) {
        for index in 0..self.scanned.len() {
            let ScannedItem { dot, origin, ref weight } = self.scanned[index];
            if context.may_go_on(dot) {
                self.defer(dot, origin, weight.clone());
            }
        }
    }

    /// Completes the variables that span from `origin` to here, including those that this leads to.
    #[inline(always)]
    fn complete_agenda(&mut self, context: SetContext, origin: u32) {
        while let Some(Reverse(ranked)) = self.agenda.pop() {
            self.complete(context, ranked.variable(), origin);
        }
    }

    /// Sets an item aside until its origin has its turn.
    #[inline(always)]
    fn defer(&mut self, dot: u32, origin: u32, weight: W) {
        let next = mem::replace(&mut self.first_pending[origin as usize], self.pending.len() as u32);
        if next == END_OF_LIST {
            self.origins.push(origin);
        }
        self.pending.push(PendingItem { dot, next, weight });
    }

    /// Adds derivations to an item of the current origin, and to the items that it becomes when its dot
    /// steps over nullable variables.
    #[inline(always)]
    fn enter(&mut self, context: SetContext, mut dot: u32, origin: u32, mut weight: W) {
        loop {
            let entry = &context.grammar.dots[dot as usize];
            let sighting = &mut self.sightings[dot as usize];
            let is_new = sighting.stamp != self.stamp;
            sighting.stamp = self.stamp;
            if !is_new && !W::COUNTS {
                // A recognizer learns nothing from a second derivation.
                return;
            }

            match entry.next {
                AfterDot::Terminal => {
                    if entry.symbol != context.token {
                        return;
                    }
                    if is_new {
                        sighting.index = self.scanning.len() as u32;
                        self.scanning.push(ScannedItem { dot: dot + 1, origin, weight });
                    } else {
                        self.scanning[sighting.index as usize].weight.add(&weight, &mut self.ledger);
                    }
                    return;
                }
                AfterDot::End => {
                    if !context.lookahead.admits(entry.lookahead) {
                        return;
                    }
                    if is_new && let Some(record) = &mut self.record {
                        record.complete(entry.symbol, origin, entry.rule);
                    }
                    self.schedule(context.grammar, entry.symbol, weight);
                    return;
                }
                AfterDot::Variable | AfterDot::Nullable => {}
            }

            // The item waits for a variable. It is stored if that variable can begin with the next token.
            // A forest must also know where a nullable variable was stepped over.
            if context.lookahead.admits(entry.lookahead)
                || (entry.next == AfterDot::Nullable && self.record.is_some())
            {
                let items = &mut self.sets.items;
                if is_new {
                    sighting.index = items.len() as u32;
                    items.push(WaitingItem { symbol: entry.symbol, origin, dot, weight: weight.clone() });
                } else {
                    items[sighting.index as usize].weight.add(&weight, &mut self.ledger);
                }
            }
            if entry.next == AfterDot::Variable {
                return;
            }

            // The variable is nullable, so the dot also steps over it.
            let empty = W::of_empty(context.grammar, entry.symbol, &mut self.ledger);
            weight = weight.times(&empty, &mut self.ledger);
            dot += 1;
        }
    }

    /// Adds derivations to a variable that spans from the current origin to here. The first ones put it
    /// on the agenda.
    #[inline(always)]
    fn schedule(&mut self, grammar: &Grammar, variable: u32, weight: W) {
        let total = &mut self.totals[variable as usize];
        if total.stamp == self.stamp {
            total.weight.add(&weight, &mut self.ledger);
            return;
        }
        let units = &grammar.facts.units;
        total.stamp = self.stamp;
        total.weight = if W::COUNTS && units.cyclic[variable as usize] { W::CYCLE } else { weight };
        self.agenda.push(Reverse(RankedVariable::new(units.index[variable as usize], variable)));
    }

    /// Moves each item that waits for `variable` in the set `origin` over that variable.
    #[inline(always)]
    fn complete(&mut self, context: SetContext, variable: u32, origin: u32) {
        let grammar = context.grammar;
        let weight = mem::replace(&mut self.totals[variable as usize].weight, W::ONE);
        if grammar.facts.tails.cyclic[variable as usize] {
            self.shorten_chain(grammar, variable, origin);
        }

        // A stored item waits for the turn of its own origin.
        for index in self.sets.perhaps_waiting(origin, variable) {
            let item = &self.sets.items[index];
            if item.symbol == variable && context.may_go_on(item.dot + 1) {
                let moved_weight = item.weight.times(&weight, &mut self.ledger);
                self.defer(item.dot + 1, item.origin, moved_weight);
            }
        }

        // A predicted item has the current origin, so it enters at once.
        let predicted = self.sets.headers[origin as usize].predicted;
        for corner in grammar.corners.get(variable) {
            if context.lookahead.admits(corner.viable_after)
                && self.sets.predictions.contains(predicted, corner.lhs)
            {
                let before = empty_before(grammar, corner.dot, &mut self.ledger);
                let moved_weight = weight.times(&before, &mut self.ledger);
                self.enter(context, corner.dot + 1, origin, moved_weight);
            }
        }
    }

    /// Compresses the chain of right recursion, if any, that completing `variable` is about to climb.
    pub(crate) fn shorten_chain(&mut self, grammar: &Grammar, variable: u32, origin: u32) {
        let Some(ChainLink::Stored(bottom)) = self.sets.link(grammar, origin, variable) else { return };
        self.sets.compress(grammar, bottom, &mut self.path, &mut self.ledger);
        if let Some(record) = &mut self.record {
            record.leap(grammar, bottom, origin, &self.sets.items[bottom]);
        }
    }
}
