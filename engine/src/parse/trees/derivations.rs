//! Lists the different derivations of an input one at a time, even if there are infinitely many.
//!
//! A derivation is built from the root and from the right, by taking an option of each goal (see `goals`). A
//! goal with several options is a *choice*, and the choices are numbered as they are met. The first
//! derivation takes option 0 at every choice. Any other is named by its *deviations*: the choices at which it
//! takes another option.
//!
//! Each list of deviations has exactly one parent. If its last deviation takes option 1, the parent lacks
//! that deviation; otherwise the parent takes the option before. So the lists form a tree, and walking it
//! breadth first reaches each derivation once, and after finitely many others. With two independent choices,
//! of three and of two options, and with `c:o` for "choice `c` takes option `o`":
//!
//! ```text
//! [] ─┬─ [0:1] ─┬─ [0:2] ─── [0:2, 1:1]
//!     │         └─ [0:1, 1:1]
//!     └─ [1:1]
//! ```
//!
//! A child agrees with its parent up to its last deviation. That is why the parent can tell which children
//! exist, although the choices after that point depend on the option taken.
//!
//! Cost: each derivation is built anew, with one look-up of options for each of its goals. Only the
//! deviations are stored.

use std::collections::VecDeque;
use std::ops::Range;

use super::cycles::GroundedGoals;
use super::goals::{Goal, GoalOracle, GoalSubject};
use crate::base::{Meter, Result};
use crate::grammar::RuleId;
use crate::parse::backend::Derivations;
use crate::parse::prepared::Prepared;

/// The budget is checked each time that a derivation has grown by this many rules.
const RULES_PER_CHECK: usize = 4096;

/// An estimate of what one rule of a derivation takes, with the two or so nodes that it adds to the tree.
pub(in crate::parse) const BYTES_PER_RULE: usize = 48;

/// A choice at which a derivation does not take the first option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::parse) struct Deviation {
    pub(in crate::parse) choice: usize,
    pub(in crate::parse) option: usize,
}

/// A derivation that has been listed, with those of its children that have not.
#[derive(Debug)]
struct ListedDerivation {
    /// In the order of their choices.
    deviations: Vec<Deviation>,
    /// Whether the choice of the last deviation has a further option that is still to be tried.
    has_further_option: bool,
    /// The choices after the last deviation at which option 1 is still to be tried.
    later_choices: Range<usize>,
}

impl ListedDerivation {
    /// Returns the deviations of the next child.
    fn next_child(&mut self) -> Option<Vec<Deviation>> {
        let mut deviations = self.deviations.clone();
        if self.has_further_option {
            self.has_further_option = false;
            deviations.last_mut()?.option += 1;
        } else {
            deviations.push(Deviation { choice: self.later_choices.next()?, option: 1 });
        }
        Some(deviations)
    }
}

/// The state of the breadth-first walk over the derivations of one input.
#[derive(Debug, Default)]
pub(super) struct DerivationLister {
    has_begun: bool,
    /// The derivations that may still have children to list.
    queue: VecDeque<ListedDerivation>,
    /// The memory of all that has entered the queue.
    queue_bytes: usize,
    grounded: GroundedGoals,
}

impl DerivationLister {
    /// Returns the rules of the next rightmost derivation, or `None` if all have been listed.
    pub(super) fn next(
        &mut self,
        prepared: &Prepared,
        derivations: &mut Derivations,
        token_count: usize,
        meter: &Meter,
    ) -> Result<Option<Vec<RuleId>>> {
        let Some(deviations) = self.next_deviations() else { return Ok(None) };
        let root = Goal::variable(prepared.cfg().start(), 0, token_count as u32);
        let mut oracle = GoalOracle::new(prepared, derivations, meter);
        let (rules, listed) = self.derive(&mut oracle, root, deviations)?;

        self.queue_bytes += size_of::<ListedDerivation>() + size_of_val(listed.deviations.as_slice());
        meter.check("the list of trees", self.bytes())?;
        self.queue.push_back(listed);
        Ok(Some(rules))
    }

    /// Returns `true` the first time, and lists nothing else. That serves an input that has only one tree.
    pub(super) fn list_only_tree(&mut self) -> bool {
        self.next_deviations().is_some()
    }

    fn bytes(&self) -> usize {
        self.queue_bytes + self.grounded.bytes()
    }

    fn next_deviations(&mut self) -> Option<Vec<Deviation>> {
        if !self.has_begun {
            self.has_begun = true;
            return Some(Vec::new());
        }
        loop {
            if let Some(child) = self.queue.front_mut()?.next_child() {
                return Some(child);
            }
            self.queue.pop_front();
        }
    }

    /// Builds the derivation that has these deviations, and notes which children it has.
    fn derive(
        &mut self,
        oracle: &mut GoalOracle,
        root: Goal,
        deviations: Vec<Deviation>,
    ) -> Result<(Vec<RuleId>, ListedDerivation)> {
        let mut rules = Vec::new();
        let mut choices_met = 0;
        let mut upcoming = deviations.iter().peekable();
        let mut has_further_option = false;
        let mut options = Vec::new();
        // Subgoals are pushed from left to right, so the rightmost is derived first.
        let mut goals = vec![root];
        while let Some(goal) = goals.pop() {
            self.grounded.options(oracle, goal, &mut options)?;
            let mut option = options[0];
            if options.len() > 1 {
                if let Some(deviation) = upcoming.next_if(|deviation| deviation.choice == choices_met) {
                    option = options[deviation.option];
                    has_further_option = deviation.option + 1 < options.len();
                }
                choices_met += 1;
            }
            if matches!(goal.subject, GoalSubject::Var(_)) {
                rules.push(RuleId::new(option as usize));
                if rules.len() % RULES_PER_CHECK == 0 {
                    oracle.meter.check("the tree", self.bytes() + BYTES_PER_RULE * rules.len())?;
                }
            }
            goals.extend(oracle.subgoals(goal, option));
        }
        debug_assert!(upcoming.next().is_none(), "every deviation is at a choice that is met");

        let first_later = deviations.last().map_or(0, |last| last.choice + 1);
        let later_choices = first_later..choices_met;
        Ok((rules, ListedDerivation { deviations, has_further_option, later_choices }))
    }
}
