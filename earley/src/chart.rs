//! The chart: one Earley set for each token taken.
//!
//! A set is built only when the token after it is known, so that items which cannot go on with that
//! token are never stored. Empty spans are never completed: the dot steps over a nullable variable
//! at once, times its number of ε-trees.
//!
//! Invariant: within a set, origins are handled from the latest to the earliest, and within an origin
//! a variable is completed after all those from which it can take the whole span. So each weight is
//! final when it is first used, and duplicates are found by a stamp on the dotted rule, unhashed.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::forest::Record;
use crate::grammar::Next;
use crate::ledger::Ledger;
use crate::leo::Link;
use crate::lookahead::Column;
use crate::queue::Queue;
use crate::sets::{Item, Sets};
use crate::{Forest, Grammar, Weight};

const NONE: u32 = u32::MAX;

/// A parse in progress. It can be [`reset`](Self::reset) and used for the next input.
#[derive(Debug)]
pub struct Chart<W> {
    grammar: Arc<Grammar>,
    state: State<W>,
}

/// An item that has moved over a symbol, and is yet to enter the set being built.
#[derive(Clone, Debug)]
struct Moved<W> {
    dot: u32,
    /// Its origin while in `State::scanned`; the next entry of the same origin in `State::pending`.
    link: u32,
    weight: W,
}

/// When a dotted rule or a variable was last seen, and where it was put then.
#[derive(Clone, Copy, Debug, Default)]
struct Seen {
    stamp: u64,
    index: u32,
}

#[derive(Debug)]
struct State<W> {
    sets: Sets<W>,
    record: Option<Record>,
    /// The items that took the last token, and those that take the next one.
    scanned: Vec<Moved<W>>,
    scanning: Vec<Moved<W>>,

    /// Linked lists of the items still to be handled; `heads[origin]` begins each.
    pending: Vec<Moved<W>>,
    heads: Vec<u32>,
    origins: Queue<u32>,

    /// Stands for the set and the origin being handled.
    stamp: u64,
    dots_seen: Vec<Seen>,
    /// For each variable, the stamp and the weight of its latest completion.
    completed: Vec<(u64, W)>,
    /// The completed variables still to be handled, each in the low half, with its place in the order of unit
    /// rules in the high one. As a pair they would be stored in halves and loaded whole, which stalls.
    agenda: Queue<Reverse<u64>>,
    path: Vec<(usize, W)>,

    work: u64,
    ledger: Ledger,
}

/// What stays the same while one set is built.
#[derive(Clone, Copy)]
struct Step<'a> {
    grammar: &'a Grammar,
    token: u32,
    lookahead: Column<'a>,
}

impl Step<'_> {
    #[inline]
    fn may_go_on(self, dot: u32) -> bool {
        let dot = &self.grammar.dots[dot as usize];
        self.lookahead.admits(dot.row) || dot.next == Next::Nullable
    }
}

impl<W: Weight> Chart<W> {
    /// A chart that stands before the first token.
    pub fn new(grammar: Arc<Grammar>) -> Self {
        let state = State {
            sets: Sets::new(&grammar),
            record: None,
            scanned: Vec::new(),
            scanning: Vec::new(),
            pending: Vec::new(),
            heads: Vec::new(),
            origins: Queue::new(),
            stamp: 0,
            dots_seen: vec![Seen::default(); grammar.dots.len()],
            completed: vec![(0, W::ONE); grammar.rules.symbols()],
            agenda: Queue::new(),
            path: Vec::new(),
            work: 0,
            ledger: Ledger::default(),
        };
        let mut chart = Self { grammar, state };
        chart.reset(false);
        chart
    }

    /// Whether it was made for this very grammar.
    pub fn is_of(&self, grammar: &Arc<Grammar>) -> bool {
        Arc::ptr_eq(&self.grammar, grammar)
    }

    /// Goes back before the first token, keeping the memory and the predictions made so far.
    /// With `record`, enough is kept from now on to make a [`Forest`].
    pub fn reset(&mut self, record: bool) {
        const MAX_PREDICTION_BYTES: usize = 16 << 20;
        let state = &mut self.state;
        if state.sets.predictions.bytes() > MAX_PREDICTION_BYTES {
            state.sets = Sets::new(&self.grammar);
        }
        state.sets.sets.clear();
        state.sets.items.clear();
        state.heads.clear();
        state.record = record.then(Record::default);
        state.scanned.clear();
        state.scanned.push(Moved { dot: self.grammar.accept, link: 0, weight: W::ONE });
        (state.work, state.ledger) = (0, Ledger::new(self.grammar.max_bits, None));
    }

    /// Until the next reset, arithmetic on large numbers tells `watch` their bytes, and asks whether to go on.
    /// Call it before the first token.
    pub fn watch(&mut self, watch: impl Fn(usize) -> bool + Send + Sync + 'static) {
        self.state.ledger = Ledger::new(self.grammar.max_bits, Some(Box::new(watch)));
    }

    /// Takes the next token, if some sentence goes on with it. Otherwise nothing changes.
    #[inline]
    pub fn push(&mut self, token: u32) -> bool {
        self.state.step(&self.grammar, token, true)
    }

    /// Whether [`push`](Self::push) would take this token, which may be [`Grammar::end`].
    pub fn allows(&mut self, token: u32) -> bool {
        self.state.step(&self.grammar, token, false)
    }

    /// Ends the input, if it is a sentence, and gives the weight of all its derivations.
    pub fn finish(&mut self) -> Option<W> {
        self.push(self.grammar.end()).then(|| self.state.scanned[0].weight.clone())
    }

    /// The forest of a finished chart, if it has kept a record.
    pub fn take_forest(&mut self) -> Option<Forest> {
        let record = self.state.record.take()?;
        Some(record.into_forest(Arc::clone(&self.grammar), &self.state.sets))
    }

    /// The number of item moves so far, a measure of time.
    pub fn work(&self) -> u64 {
        self.state.work
    }

    /// The memory in use.
    pub fn bytes(&self) -> usize {
        let state = &self.state;
        let scratch = size_of_val(&*state.heads) + size_of::<Moved<W>>() * state.pending.capacity();
        state.sets.bytes() + scratch + state.ledger.bytes() + state.record.as_ref().map_or(0, Record::bytes)
    }
}

impl<W: Weight> State<W> {
    /// Builds the next set with `token` after it, and keeps the set if `commit` and the token fits.
    fn step(&mut self, grammar: &Grammar, token: u32, commit: bool) -> bool {
        let step = Step { grammar, token, lookahead: grammar.lookahead.column(token) };
        let (here, first_item) = (self.sets.sets.len() as u32, self.sets.items.len());
        self.heads.push(NONE);
        self.scanning.clear();
        self.close(step);

        let predicted = self.sets.finish(grammar, first_item);
        for corner in grammar.corners.get(token) {
            if self.sets.predictions.contains(predicted, corner.lhs) {
                let weight = grammar.empty_before(corner.dot, &mut self.ledger);
                self.scanning.push(Moved { dot: corner.dot + 1, link: here, weight });
            }
        }

        let fits = !self.scanning.is_empty();
        if fits && commit {
            std::mem::swap(&mut self.scanned, &mut self.scanning);
            let items = &self.sets.items[first_item..];
            if W::COUNTS {
                self.ledger.settle(items.iter().map(|item| item.weight.heap_bytes()).sum());
            }
            if let Some(record) = &mut self.record {
                record.commit(items);
            }
        } else {
            self.heads.pop();
            self.sets.sets.pop();
            self.sets.items.truncate(first_item);
            if let Some(record) = &mut self.record {
                record.roll_back();
            }
        }
        fits
    }

    /// Makes every completion that follows from the scanned items.
    #[inline(always)]
    fn close(&mut self, step: Step) {
        self.pending.clear();
        for index in 0..self.scanned.len() {
            let Moved { dot, link: origin, ref weight } = self.scanned[index];
            if step.may_go_on(dot) {
                self.defer(dot, origin, weight.clone());
            }
        }
        while let Some(origin) = self.origins.pop() {
            self.stamp += 1;
            let mut next = std::mem::replace(&mut self.heads[origin as usize], NONE);
            while let Some(moved) = self.pending.get_mut(next as usize) {
                let (dot, weight) = (moved.dot, std::mem::replace(&mut moved.weight, W::ONE));
                next = moved.link;
                self.enter(step, dot, origin, weight);
            }
            while let Some(Reverse(entry)) = self.agenda.pop() {
                self.complete(step, entry as u32, origin);
            }
        }
        self.work += self.pending.len() as u64;
    }

    /// Sets an item aside until its origin's turn.
    #[inline(always)]
    fn defer(&mut self, dot: u32, origin: u32, weight: W) {
        let link = std::mem::replace(&mut self.heads[origin as usize], self.pending.len() as u32);
        if link == NONE {
            self.origins.push(origin);
        }
        self.pending.push(Moved { dot, link, weight });
    }

    /// Adds derivations to an item of the current origin, and to those that ε leads on to.
    #[inline(always)]
    fn enter(&mut self, step: Step, mut dot: u32, origin: u32, mut weight: W) {
        loop {
            let at = &step.grammar.dots[dot as usize];
            let seen = &mut self.dots_seen[dot as usize];
            let is_new = std::mem::replace(&mut seen.stamp, self.stamp) != self.stamp;
            if !is_new && !W::COUNTS {
                return;
            }
            match at.next {
                Next::Terminal if at.symbol != step.token => return,
                Next::Terminal if is_new => {
                    seen.index = self.scanning.len() as u32;
                    return self.scanning.push(Moved { dot: dot + 1, link: origin, weight });
                }
                Next::Terminal => {
                    return self.scanning[seen.index as usize].weight.add(&weight, &mut self.ledger);
                }
                Next::End if !step.lookahead.admits(at.row) => return,
                Next::End => {
                    if is_new && let Some(record) = &mut self.record {
                        record.complete(at.symbol, origin, at.rule);
                    }
                    return self.schedule(step.grammar, at.symbol, weight);
                }
                Next::Variable | Next::Nullable => {}
            }
            // A forest must also know where a nullable variable was stepped over.
            if step.lookahead.admits(at.row) || (at.next == Next::Nullable && self.record.is_some()) {
                if is_new {
                    seen.index = self.sets.items.len() as u32;
                    self.sets.items.push(Item { symbol: at.symbol, origin, dot, weight: weight.clone() });
                } else {
                    self.sets.items[seen.index as usize].weight.add(&weight, &mut self.ledger);
                }
            }
            if at.next == Next::Variable {
                return;
            }
            weight = weight.times(&W::of_empty(step.grammar, at.symbol, &mut self.ledger), &mut self.ledger);
            dot += 1;
        }
    }

    /// Adds derivations to a variable that spans from the current origin to here.
    #[inline(always)]
    fn schedule(&mut self, grammar: &Grammar, variable: u32, weight: W) {
        let (stamp, total) = &mut self.completed[variable as usize];
        if *stamp == self.stamp {
            return total.add(&weight, &mut self.ledger);
        }
        let units = &grammar.properties.units;
        *stamp = self.stamp;
        *total = if W::COUNTS && units.cyclic[variable as usize] { W::CYCLE } else { weight };
        self.agenda.push(Reverse(u64::from(units.index[variable as usize]) << 32 | u64::from(variable)));
    }

    /// Moves all that waits for `variable` in the set `origin` over it.
    #[inline(always)]
    fn complete(&mut self, step: Step, variable: u32, origin: u32) {
        let grammar = step.grammar;
        let weight = std::mem::replace(&mut self.completed[variable as usize].1, W::ONE);
        if grammar.properties.tails.cyclic[variable as usize] {
            self.leap(grammar, variable, origin);
        }
        for index in self.sets.waiting(origin, variable) {
            let item = &self.sets.items[index];
            if step.may_go_on(item.dot + 1) {
                let weight = item.weight.times(&weight, &mut self.ledger);
                self.defer(item.dot + 1, item.origin, weight);
            }
        }
        let predicted = self.sets.sets[origin as usize].predicted;
        for corner in grammar.corners.get(variable) {
            if step.may_go_on(corner.dot + 1) && self.sets.predictions.contains(predicted, corner.lhs) {
                let before = grammar.empty_before(corner.dot, &mut self.ledger);
                let weight = weight.times(&before, &mut self.ledger);
                self.enter(step, corner.dot + 1, origin, weight);
            }
        }
    }

    /// Shortens the chain of right recursion, if any, that completing `variable` is about to climb.
    fn leap(&mut self, grammar: &Grammar, variable: u32, origin: u32) {
        let Some(Link::Stored(bottom)) = self.sets.link(grammar, origin, variable) else { return };
        self.sets.compress(grammar, bottom, &mut self.path, &mut self.ledger);
        if let Some(record) = &mut self.record {
            record.leap(grammar, bottom, origin, &self.sets.items[bottom]);
        }
    }
}
