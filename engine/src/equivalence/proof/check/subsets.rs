//! The work list for deciding whether one automaton accepts all that another does.
//!
//! That search visits pairs: a state of the included automaton, and the set of states in which the including
//! one can be after the same input. It fails at a pair whose state accepts while its set does not. If a pair
//! leads to a failure, so does the same state with a smaller set. So a pair is skipped once one with a subset
//! has been seen.
//!
//! This is the antichain method of De Wulf, Doyen, Henzinger and Raskin, CAV 2006.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::super::effort::Effort;

pub(super) struct SubsetQueue<State, Member> {
    pending: VecDeque<(State, Vec<Member>)>,
    seen: FxHashMap<State, Vec<Vec<Member>>>,
}

impl<State: Copy + Eq + Hash, Member: Copy + Ord> SubsetQueue<State, Member> {
    pub(super) fn new() -> Self {
        Self { pending: VecDeque::new(), seen: FxHashMap::default() }
    }

    pub(super) fn push(&mut self, state: State, mut set: Vec<Member>, effort: &mut Effort) {
        set.sort_unstable();
        set.dedup();
        let seen = self.seen.entry(state).or_default();
        effort.spend(1 + 4 * set.len() + 2 * seen.len());
        let is_subset =
            |earlier: &Vec<Member>| earlier.iter().all(|member| set.binary_search(member).is_ok());
        if !seen.iter().any(is_subset) {
            seen.push(set.clone());
            self.pending.push_back((state, set));
        }
    }

    pub(super) fn pop(&mut self) -> Option<(State, Vec<Member>)> {
        self.pending.pop_front()
    }
}
