//! Sets of sentences of one length, stored as acyclic automata that share all their equal parts.
//!
//! A set is a node. It has one edge for each terminal that begins one of its sentences, which leads to the
//! set of what can follow that terminal. The set `{ab, ac, bb, bc}` takes two nodes besides `{ε}`:
//!
//! ```text
//! {ab, ac, bb, bc} ──a, b──▶ {b, c} ──b, c──▶ {ε}
//! ```
//!
//! In the same way all 2ⁿ sentences of `n` terminals over `a` and `b` take `n` nodes.
//!
//! # Invariant
//!
//! Equal sets are the same node, so comparing two sets is comparing two numbers. This holds by induction
//! on the length: edges are sorted by terminal, and none leads to the empty set, so equal sets have equal
//! lists of edges; and a node is made only if a hash table has none with that list (*hash consing*).
//!
//! # Operations
//!
//! Write `X/t` for the set that the edge `t` of `X` leads to. Both operations work edge by edge:
//!
//! - Union: `(X ∪ Y)/t = X/t ∪ Y/t`. The sets overlap exactly if `X/t` and `Y/t` do for some `t`, or if
//!   both are `{ε}`. So a union also tells whether they overlap, at no extra cost.
//! - Concatenation: `(X · Y)/t = X/t · Y`, and `{ε} · Y = Y`. All sentences of `X` have one length, so
//!   none of them ends where another goes on.
//!
//! These recursions are as deep as a sentence is long, so they run on stacks of their own. Every result
//! is remembered. A concatenation therefore visits each node of `X` at most once, and a union each pair of
//! a node of `X` and a node of `Y`, however many sentences the sets hold.
//!
//! The technique is that of Bryant's decision diagrams, IEEE Transactions on Computers C-35(8), 1986.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::{Meter, Result};
use crate::grammar::TermId;

/// Reading the clock costs more than a step does, so the budget is checked once in this many steps.
const STEPS_PER_CHECK: u32 = 1024;

/// Edges are numbered with `u32`. Stopping at half of that range leaves room for those that are added
/// between two checks.
const MAX_EDGES: usize = 1 << 31;

// The memory for each unit of a hash table's capacity: an entry, its control byte, and the spare slots.
const BYTES_PER_NODE_SLOT: usize = 5;
const BYTES_PER_UNION_SLOT: usize = 20;
const BYTES_PER_CONCAT_SLOT: usize = 15;

/// A set of sentences of one length, as the number of its node in a [`WordStore`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct WordSet(u32);

impl WordSet {
    /// The set that has no sentence.
    pub(crate) const NONE: Self = Self(0);
    /// The set whose only sentence is the empty one.
    pub(crate) const EPSILON: Self = Self(1);

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A first terminal, and the set of what can follow it.
type Edge = (TermId, WordSet);

/// The edges of all nodes, in one flat array.
#[derive(Debug)]
struct EdgeLists {
    /// The edges of node `n`, sorted by terminal, are `edges[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

impl EdgeLists {
    /// The lists of [`WordSet::NONE`] and [`WordSet::EPSILON`], which are both empty.
    fn new() -> Self {
        Self { starts: vec![0, 0, 0], edges: Vec::new() }
    }

    fn of(&self, set: WordSet) -> &[Edge] {
        let start = self.starts[set.index()] as usize;
        let end = self.starts[set.index() + 1] as usize;
        &self.edges[start..end]
    }

    /// The number that the next node gets.
    fn next_node(&self) -> WordSet {
        WordSet(self.starts.len() as u32 - 1)
    }

    fn push_node(&mut self, edges: &[Edge]) {
        self.edges.extend_from_slice(edges);
        self.starts.push(self.edges.len() as u32);
    }
}

/// The result of a union.
#[derive(Clone, Copy, Debug)]
struct WordUnion {
    set: WordSet,
    /// Whether some sentence was in both operands.
    overlaps: bool,
}

/// A concatenation in progress: one frame of the recursion.
struct ConcatFrame {
    left: WordSet,
    /// How many edges of `left` are done.
    done: usize,
    /// Where the result's edges begin in [`WordStore::building`].
    first_edge: usize,
}

/// A union in progress: one frame of the recursion, which merges two sorted lists of edges.
struct UnionFrame {
    /// The operand with the lower number. Union is commutative, so only this order is remembered.
    low: WordSet,
    high: WordSet,
    /// How many edges of each operand are done.
    low_done: usize,
    high_done: usize,
    /// Where the result's edges begin in [`WordStore::building`].
    first_edge: usize,
    /// Whether the operands overlap below the edges that are done.
    overlaps: bool,
}

/// Holds word sets. A [`WordSet`] has a meaning only in the store that made it.
#[derive(Debug)]
pub(crate) struct WordStore {
    lists: EdgeLists,
    /// Every node that has edges, hashed by its list of edges.
    nodes: HashTable<WordSet>,
    unions: FxHashMap<(WordSet, WordSet), WordUnion>,
    concats: FxHashMap<(WordSet, WordSet), WordSet>,
    /// The edges that the frames in progress have found so far, with those of the innermost frame last.
    building: Vec<Edge>,
    meter: Meter,
    steps: u32,
}

impl WordStore {
    pub(crate) fn new(meter: &Meter) -> Self {
        Self {
            lists: EdgeLists::new(),
            nodes: HashTable::new(),
            unions: FxHashMap::default(),
            concats: FxHashMap::default(),
            building: Vec::new(),
            meter: meter.clone(),
            steps: 0,
        }
    }

    /// Goes on under another meter, perhaps after an operation was stopped by the last one.
    pub(crate) fn resume(&mut self, meter: &Meter) {
        self.meter = meter.clone();
        self.building.clear();
    }

    /// The terminals that begin a sentence of the set, in order, each with the set of what follows it.
    pub(crate) fn edges(&self, set: WordSet) -> &[Edge] {
        self.lists.of(set)
    }

    /// The steps of work so far, which wrap around.
    pub(crate) fn steps(&self) -> u32 {
        self.steps
    }

    /// Counts a step of work, and now and then checks the budget.
    pub(crate) fn tick(&mut self) -> Result<()> {
        self.steps = self.steps.wrapping_add(1);
        if !self.steps.is_multiple_of(STEPS_PER_CHECK) {
            return Ok(());
        }
        // A store that is running out of numbers is too large for any budget.
        let bytes = if self.lists.edges.len() < MAX_EDGES { self.bytes() } else { usize::MAX };
        self.meter.check("the sets of sentences", bytes)
    }

    fn bytes(&self) -> usize {
        let lists = size_of_val(self.lists.starts.as_slice()) + size_of_val(self.lists.edges.as_slice());
        let tables = BYTES_PER_NODE_SLOT * self.nodes.capacity()
            + BYTES_PER_UNION_SLOT * self.unions.capacity()
            + BYTES_PER_CONCAT_SLOT * self.concats.capacity();
        // While a table doubles, its old half is still there.
        lists + tables + tables / 2
    }

    /// Takes the edges from `first_edge` on off `building`, and returns the one node that has them.
    fn intern(&mut self, first_edge: usize) -> WordSet {
        let edges = &self.building[first_edge..];
        debug_assert!(!edges.is_empty(), "the two sets without edges are never built");
        debug_assert!(edges.is_sorted_by(|(a, _), (b, _)| a < b), "each terminal comes once, in order");

        let lists = &self.lists;
        let has_these_edges = |&set: &WordSet| lists.of(set) == edges;
        let hash_of = |&set: &WordSet| FxBuildHasher.hash_one(lists.of(set));
        let entry = self.nodes.entry(FxBuildHasher.hash_one(edges), has_these_edges, hash_of);

        let new_node = lists.next_node();
        let set = *entry.or_insert(new_node).get();
        if set == new_node {
            self.lists.push_node(edges);
        }
        self.building.truncate(first_edge);
        set
    }

    /// The set whose only sentence is `term`.
    pub(crate) fn single(&mut self, term: TermId) -> WordSet {
        let first_edge = self.building.len();
        self.building.push((term, WordSet::EPSILON));
        self.intern(first_edge)
    }

    /// Each sentence of `left` followed by each sentence of `right`. Neither may be [`WordSet::NONE`].
    pub(crate) fn concat(&mut self, left: WordSet, right: WordSet) -> Result<WordSet> {
        debug_assert!(left != WordSet::NONE && right != WordSet::NONE);
        if let Some(known) = self.known_concat(left, right) {
            return Ok(known);
        }

        let mut stack = vec![self.concat_frame(left)];
        while let Some(frame) = stack.last_mut() {
            let Some(&(term, rest)) = self.edges(frame.left).get(frame.done) else {
                // All edges are done. The frame below will find this result in the table.
                let joined = self.intern(frame.first_edge);
                self.concats.insert((frame.left, right), joined);
                stack.pop();
                self.tick()?;
                continue;
            };
            match self.known_concat(rest, right) {
                Some(joined) => {
                    self.building.push((term, joined));
                    frame.done += 1;
                }
                // Work out the rest first, and then come back to the same edge.
                None => stack.push(self.concat_frame(rest)),
            }
        }
        Ok(self.known_concat(left, right).expect("the last frame has stored its result"))
    }

    /// The concatenation, if it is trivial or has been worked out before.
    fn known_concat(&self, left: WordSet, right: WordSet) -> Option<WordSet> {
        match (left, right) {
            (WordSet::EPSILON, other) | (other, WordSet::EPSILON) => Some(other),
            _ => self.concats.get(&(left, right)).copied(),
        }
    }

    fn concat_frame(&self, left: WordSet) -> ConcatFrame {
        ConcatFrame { left, done: 0, first_edge: self.building.len() }
    }

    /// The union of two sets of one length, and whether some sentence is in both.
    pub(crate) fn union(&mut self, a: WordSet, b: WordSet) -> Result<(WordSet, bool)> {
        let union = match self.known_union(a, b) {
            Some(known) => known,
            None => self.work_out_union(a, b)?,
        };
        Ok((union.set, union.overlaps))
    }

    /// The union of any number of sets of one length, and whether some sentence is in two of them.
    ///
    /// The sets are united in pairs, then the results in pairs, and so on. For `n` words that makes nodes
    /// with `n log n` edges in all, where adding one word at a time would make `n²/2`.
    pub(crate) fn union_of_all(&mut self, mut sets: Vec<WordSet>) -> Result<(WordSet, bool)> {
        let mut any_overlap = false;
        while sets.len() > 1 {
            let mut unions = Vec::with_capacity(sets.len().div_ceil(2));
            for pair in sets.chunks(2) {
                let second = pair.get(1).copied().unwrap_or(WordSet::NONE);
                let (united, overlaps) = self.union(pair[0], second)?;
                any_overlap |= overlaps;
                unions.push(united);
            }
            sets = unions;
        }
        Ok((sets.pop().unwrap_or(WordSet::NONE), any_overlap))
    }

    fn work_out_union(&mut self, a: WordSet, b: WordSet) -> Result<WordUnion> {
        let mut stack = vec![self.union_frame(a, b)];
        while let Some(frame) = stack.last_mut() {
            let low_edge = self.edges(frame.low).get(frame.low_done).copied();
            let high_edge = self.edges(frame.high).get(frame.high_done).copied();
            let Some(MergedEdge { term, low_rest, high_rest }) = MergedEdge::first(low_edge, high_edge)
            else {
                // All edges are done. The frame below will find this result in the table.
                let union = WordUnion { set: self.intern(frame.first_edge), overlaps: frame.overlaps };
                self.unions.insert((frame.low, frame.high), union);
                stack.pop();
                self.tick()?;
                continue;
            };
            match self.known_union(low_rest, high_rest) {
                Some(rests) => {
                    self.building.push((term, rests.set));
                    frame.overlaps |= rests.overlaps;
                    // Move past the edge in each operand that had it.
                    frame.low_done += usize::from(low_rest != WordSet::NONE);
                    frame.high_done += usize::from(high_rest != WordSet::NONE);
                }
                // Work out the rests first, and then come back to the same edge.
                None => stack.push(self.union_frame(low_rest, high_rest)),
            }
        }
        Ok(self.known_union(a, b).expect("the last frame has stored its result"))
    }

    /// The union, if it is trivial or has been worked out before.
    fn known_union(&self, a: WordSet, b: WordSet) -> Option<WordUnion> {
        let low = a.min(b);
        let high = a.max(b);
        if low == WordSet::NONE {
            Some(WordUnion { set: high, overlaps: false })
        } else if low == high {
            Some(WordUnion { set: high, overlaps: true })
        } else {
            self.unions.get(&(low, high)).copied()
        }
    }

    fn union_frame(&self, a: WordSet, b: WordSet) -> UnionFrame {
        let first_edge = self.building.len();
        UnionFrame { low: a.min(b), high: a.max(b), low_done: 0, high_done: 0, first_edge, overlaps: false }
    }

    /// The first sentence that is in both sets. Their union must have been taken, and must overlap.
    pub(crate) fn common(&self, a: WordSet, b: WordSet) -> Vec<TermId> {
        // That union has left in the table, for each pair of rests, whether they overlap.
        self.first_sentence(a, b, |a, b| self.known_union(a, b).is_some_and(|union| union.overlaps))
    }

    /// The first sentence that is in only one of two different sets of one length.
    pub(crate) fn difference(&self, a: WordSet, b: WordSet) -> Vec<TermId> {
        // By the invariant, different nodes are different sets.
        self.first_sentence(a, b, |a, b| a != b)
    }

    /// Walks down both sets at once, always by the lowest terminal `t` for which `is_wanted` holds of what
    /// follows `t` in the one set and in the other. If it holds of two sets with edges, it must hold of some
    /// pair of their rests, so that the walk never has to go back.
    fn first_sentence(
        &self,
        mut a: WordSet,
        mut b: WordSet,
        is_wanted: impl Fn(WordSet, WordSet) -> bool,
    ) -> Vec<TermId> {
        let mut sentence = Vec::new();
        loop {
            let terms = self.edges(a).iter().chain(self.edges(b)).map(|&(term, _)| term);
            let wanted = terms.filter(|&term| is_wanted(self.after(a, term), self.after(b, term)));
            let Some(term) = wanted.min() else { return sentence };
            sentence.push(term);
            a = self.after(a, term);
            b = self.after(b, term);
        }
    }

    /// The set of what follows `term` in the sentences of `set` that begin with it.
    pub(crate) fn after(&self, set: WordSet, term: TermId) -> WordSet {
        let edges = self.edges(set);
        let Ok(index) = edges.binary_search_by_key(&term, |&(first, _)| first) else { return WordSet::NONE };
        let (_, rest) = edges[index];
        rest
    }
}

/// A terminal with what follows it in each operand of a union. An operand without that edge has
/// [`WordSet::NONE`] as its rest.
struct MergedEdge {
    term: TermId,
    low_rest: WordSet,
    high_rest: WordSet,
}

impl MergedEdge {
    /// Of the next edges of the two operands, takes the one with the lower terminal, or both if they
    /// have the same. Returns `None` if neither operand has an edge left.
    #[inline]
    fn first(low: Option<Edge>, high: Option<Edge>) -> Option<Self> {
        let only_low = |(term, rest): Edge| Self { term, low_rest: rest, high_rest: WordSet::NONE };
        let only_high = |(term, rest): Edge| Self { term, low_rest: WordSet::NONE, high_rest: rest };
        let Some((low_term, low_rest)) = low else { return high.map(only_high) };
        let Some((high_term, high_rest)) = high else { return low.map(only_low) };
        match low_term.cmp(&high_term) {
            Ordering::Less => low.map(only_low),
            Ordering::Greater => high.map(only_high),
            Ordering::Equal => Some(Self { term: low_term, low_rest, high_rest }),
        }
    }
}
