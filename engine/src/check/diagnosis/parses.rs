//! Parses that have taken different actions at a conflict, on a parse stack that they share.
//!
//! Each parse is a partial tree around the point of choice. It begins as the rule of its action, and grows in
//! two ways: it is *raised* into a rule that uses its root, or the next symbol that it waits for is *expanded*.
//! Only what matters for the future is kept of it. For `S → i S | i S e S | x`, after both have begun and the
//! second has been raised by `S → i • S e S`:
//!
//! ```text
//!           below   tree        rest
//! shift     i       S: i S •    e S
//! reduce            S: i i S •  e S
//! ```
//!
//! Invariant: from each state of `bottom`, the symbols `below` a parse lead to a state that predicts its root,
//! and the stack symbols of its tree lead from there to the conflict. So each parse can be finished.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ground::{SearchGround, StateSet, Upcoming};
use crate::analysis::lr::Item;
use crate::base::Result;
use crate::grammar::{Symbol, VarId};

/// The work of copying and storing a [`RivalParses`].
pub(super) const WORK_PER_COPY: usize = 16;

/// The work that finishing one parse may take.
const MAX_FINISHING_WORK: usize = 50_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct PartialParse {
    pub(super) root: VarId,
    /// The known symbols of the parse stack that lie below the tree, the lowest first.
    pub(super) below: Vec<Symbol>,
    /// The leaves of the tree that no input has been chosen for.
    pub(super) rest: Vec<Symbol>,
}

impl PartialParse {
    pub(super) fn upcoming(&self) -> Upcoming<'_> {
        Upcoming { rest: &self.rest, root: self.root }
    }
}

/// One or two parses on one parse stack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct RivalParses {
    /// The states that can lie under the known symbols of the stack.
    bottom: StateSet,
    pub(super) parses: Vec<PartialParse>,
}

impl RivalParses {
    /// One parse for each item, which must all belong to each of the `states`.
    pub(super) fn begin(ground: &mut SearchGround, states: StateSet, items: &[Item]) -> Option<Self> {
        let automaton = ground.automaton;
        let mut rivals = Self { bottom: states, parses: Vec::new() };
        for &item in items {
            let root = automaton.cfg[item.rule].lhs;
            rivals.parses.push(PartialParse { root, below: Vec::new(), rest: automaton.rest(item).to_vec() });
        }
        for (side, &item) in items.iter().enumerate() {
            rivals.claim(ground, side, item)?;
        }
        Some(rivals)
    }

    /// These parses with one of them raised by `item`, which has its root after the dot. The result is `None` if
    /// the stack does not allow that.
    pub(super) fn raised(&self, ground: &mut SearchGround, side: usize, item: Item) -> Option<Self> {
        let mut raised = self.clone();
        raised.claim(ground, side, item)?;
        raised.parses[side].rest.extend(ground.automaton.rest(item.advanced()));
        Some(raised)
    }

    /// Takes the symbols before the dot of `item` off the stack of one parse, and gives it that rule's root.
    fn claim(&mut self, ground: &mut SearchGround, side: usize, item: Item) -> Option<()> {
        let rule = &ground.automaton.cfg[item.rule];
        ground.work += 1 + item.position as usize;
        for &symbol in rule.rhs[..item.position as usize].iter().rev() {
            match self.parses[side].below.pop() {
                Some(known) if known == symbol => {}
                Some(_) => return None,
                None => {
                    // One more symbol of the stack is known, and the other parse has yet to claim it.
                    self.bottom = ground.step_back(self.bottom, symbol);
                    if let Some(other) = self.parses.get_mut(1 - side) {
                        other.below.insert(0, symbol);
                    }
                }
            }
        }
        self.parses[side].root = rule.lhs;
        self.bottom = ground.predicting(self.bottom, &self.parses[side].below, rule.lhs)?;
        Some(())
    }

    /// Whether two parses have become the same, so that one input finishes both.
    pub(super) fn is_unified(&self) -> bool {
        matches!(&self.parses[..], [one, other] if one == other)
    }

    /// For each parse, the items that raise it to the start symbol with few terminals.
    pub(super) fn finish(&self, ground: &mut SearchGround) -> Result<Option<Vec<Vec<Item>>>> {
        let mut rivals = self.clone();
        let mut all_items = Vec::new();
        for side in 0..self.parses.len() {
            if side > 0 && self.is_unified() {
                all_items.extend_from_within(..1);
                break;
            }
            let Some(items) = rivals.raise_to_start(ground, side)? else { return Ok(None) };
            all_items.push(items);
        }
        Ok(Some(all_items))
    }

    /// Raises one parse to the start symbol, and returns the items. This is an A* search, whose estimate is
    /// the shortest context that the root has on any stack.
    fn raise_to_start(&mut self, ground: &mut SearchGround, side: usize) -> Result<Option<Vec<Item>>> {
        let automaton = ground.automaton;
        let work_limit = ground.work + MAX_FINISHING_WORK;
        let mut reached = IndexSet::<Self, FxBuildHasher>::default();
        let mut items_to: Vec<Vec<Item>> = Vec::new();
        let mut offers = BinaryHeap::from([Reverse(RaiseOffer::default())]);
        while let Some(Reverse(RaiseOffer { length: Reverse(length), step, .. })) = offers.pop() {
            ground.meter.time()?;
            ground.work += WORK_PER_COPY;
            if ground.work > work_limit {
                break;
            }
            let mut items = Vec::new();
            let mut rivals = self.clone();
            if let Some(RaiseStep { from: Reverse(from), item }) = step {
                let Some(raised) = reached[from].raised(ground, side, item) else { continue };
                rivals = raised;
                items = [&items_to[from][..], &[item]].concat();
            }
            // Whatever the parse waits for, it gets its shortest sentence.
            rivals.parses[side].rest.clear();
            let root = rivals.parses[side].root;
            if root == automaton.cfg.start() {
                *self = rivals;
                return Ok(Some(items));
            }
            let (number, is_new) = reached.insert_full(rivals);
            if !is_new {
                continue;
            }
            items_to.push(items);
            for &item in &ground.uses[root.index()] {
                let rule = &automaton.cfg[item.rule];
                let Some(context) = ground.contexts.length(rule.lhs) else { continue };
                let siblings = ground.length(&rule.rhs) - ground.length(&[Symbol::Var(root)]);
                let length = length.saturating_add(siblings);
                offers.push(Reverse(RaiseOffer {
                    estimate: length.saturating_add(context),
                    length: Reverse(length),
                    step: Some(RaiseStep { from: Reverse(number), item }),
                }));
            }
            ground.work += ground.uses[root.index()].len();
        }
        Ok(None)
    }
}

/// A step that the A* search may take. Of equal estimates, the one that has come furthest sorts first.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct RaiseOffer {
    estimate: usize,
    /// The terminals that the steps so far have added.
    length: Reverse<usize>,
    step: Option<RaiseStep>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RaiseStep {
    /// The number of the parses that are raised.
    from: Reverse<usize>,
    item: Item,
}
