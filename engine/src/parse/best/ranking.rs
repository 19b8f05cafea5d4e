//! Lists the derivations of an input from the most probable one down, even if there are infinitely many.
//!
//! As in `trees::derivations`, a derivation is built from the root and from the right, and a node with several
//! options is a *choice*. The best derivation takes option 0 at every choice. Any other is named by its *detours*:
//! the choices at which it takes another option. It falls short of the best one by the sum of their regrets.
//!
//! Each list of detours has one parent, in which its last detour takes the option before. Options are sorted, so
//! no derivation is more probable than its parent. A heap of the children of all that were listed therefore has
//! the next best on top. With `c:o` for "choice `c` takes option `o`", and the regrets in brackets:
//!
//! ```text
//! listed            heap afterwards
//! no detour         0:1 (0.2),  1:1 (0.5)
//! 0:1               0:2 (0.3),  1:1 (0.5),  0:1 1:1 (0.7)
//! 0:2               1:1 (0.5),  0:1 1:1 (0.7),  0:2 1:1 (0.8)
//! ```
//!
//! Cost: each derivation is built anew, and puts one candidate for each of its choices on the heap.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::chart::NodeSpan;
use super::options::OptionTable;
use crate::base::{Meter, Result};
use crate::grammar::RuleId;

/// The budget is checked each time that a derivation has grown by this many rules.
const RULES_PER_CHECK: usize = 256;

/// An estimate of what one rule of a derivation takes, with the two or so nodes that it adds to the tree.
const BYTES_PER_RULE: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Detour {
    choice: usize,
    option: usize,
}

/// A derivation that has not been listed. It agrees with its parent before the choice of its last detour.
#[derive(Debug)]
struct RankedCandidate {
    regret: f64,
    /// The index of the parent among the listed derivations.
    parent: usize,
    last: Detour,
}

/// The greatest candidate is that of the least regret, and among equals the one that was found first.
impl Ord for RankedCandidate {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .regret
            .total_cmp(&self.regret)
            .then(other.parent.cmp(&self.parent))
            .then(other.last.cmp(&self.last))
    }
}

impl PartialOrd for RankedCandidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for RankedCandidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for RankedCandidate {}

pub(super) struct DerivationRanking<'a> {
    options: OptionTable<'a>,
    root: NodeSpan,
    /// The detours of each derivation that has been listed, in the order of their choices.
    listed: Vec<Vec<Detour>>,
    detour_count: usize,
    candidates: BinaryHeap<RankedCandidate>,
}

impl<'a> DerivationRanking<'a> {
    /// `root` must have a best tree.
    pub(super) fn new(options: OptionTable<'a>, root: NodeSpan) -> Self {
        Self { options, root, listed: Vec::new(), detour_count: 0, candidates: BinaryHeap::new() }
    }

    /// Returns the rules of the next rightmost derivation, or `None` if all have been listed.
    pub(super) fn next(&mut self, meter: &Meter) -> Result<Option<Vec<RuleId>>> {
        let mut detours = Vec::new();
        if !self.listed.is_empty() {
            let Some(RankedCandidate { parent, last, .. }) = self.candidates.pop() else { return Ok(None) };
            detours.extend(self.listed[parent].iter().take_while(|detour| detour.choice < last.choice));
            detours.push(last);
        }
        let rules = self.derive(&detours, meter)?;
        self.detour_count += detours.len();
        self.listed.push(detours);
        Ok(Some(rules))
    }

    /// Builds the derivation that has these detours, and makes candidates of its children.
    fn derive(&mut self, detours: &[Detour], meter: &Meter) -> Result<Vec<RuleId>> {
        let mut rules = Vec::new();
        let mut upcoming = detours.iter().peekable();
        let mut choice = 0;
        // The sum of the regrets of the options so far.
        let mut regret = 0.0;
        // Parts are pushed from left to right, so the rightmost is derived first.
        let mut goals = vec![self.root];
        while let Some(goal) = goals.pop() {
            let options = self.options.of(goal, meter)?;
            let mut taken = 0;
            if options.len() > 1 {
                if let Some(detour) = upcoming.next_if(|detour| detour.choice == choice) {
                    taken = detour.option;
                }
                // From the last detour on, the next option of each choice makes a child.
                if upcoming.peek().is_none()
                    && let Some(next) = options.get(taken + 1)
                {
                    let last = Detour { choice, option: taken + 1 };
                    self.candidates.push(RankedCandidate {
                        regret: regret + next.regret,
                        parent: self.listed.len(),
                        last,
                    });
                }
                choice += 1;
            }
            let option = options[taken];
            regret += option.regret;
            goals.extend(option.parts.into_iter().flatten());
            if let Some(rule) = option.rule {
                if rules.len().is_multiple_of(RULES_PER_CHECK) {
                    self.options.check_budget(self.bytes() + BYTES_PER_RULE * rules.len(), meter)?;
                }
                rules.push(rule);
            }
        }
        debug_assert!(upcoming.next().is_none(), "every detour is at a choice that is met");
        Ok(rules)
    }

    fn bytes(&self) -> usize {
        self.candidates.len() * size_of::<RankedCandidate>() + self.detour_count * size_of::<Detour>()
    }
}
