//! Lists the derivations of an input from the most probable one down, even if there are infinitely many.
//!
//! As in `trees::derivations`, a derivation is built from the root and from the right, and a node with several
//! options is a *choice*. The best derivation takes option 0 at every choice. Any other is named by its
//! *deviations*: the choices at which it takes another option. It falls short of the best one by the sum of their
//! regrets.
//!
//! Each list of deviations has one parent, in which its last deviation takes the option before. Options are sorted,
//! so no derivation is more probable than its parent. A heap of the children of all that were listed therefore has
//! the next best on top. With `c:o` for "choice `c` takes option `o`", and the regrets in brackets:
//!
//! ```text
//! listed            heap afterwards
//! no deviation      0:1 (0.2),  1:1 (0.5)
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
use crate::parse::trees::{BYTES_PER_RULE, Deviation};

/// The budget is checked each time that a derivation has grown by this many rules.
const RULES_PER_CHECK: usize = 256;

/// A derivation that has not been listed. It agrees with its parent before the choice of its last deviation.
#[derive(Debug)]
struct RankedCandidate {
    regret: f64,
    /// The index of the parent among the listed derivations.
    parent: usize,
    last: Deviation,
}

/// The greatest candidate is that of the least regret, and among equals the one that was found first.
impl Ord for RankedCandidate {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_regret = other.regret.total_cmp(&self.regret);
        by_regret.then(other.parent.cmp(&self.parent)).then(other.last.cmp(&self.last))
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
    /// The deviations of each derivation that has been listed, in the order of their choices.
    listed: Vec<Vec<Deviation>>,
    deviation_count: usize,
    candidates: BinaryHeap<RankedCandidate>,
}

impl<'a> DerivationRanking<'a> {
    /// `root` must have a best tree.
    pub(super) fn new(options: OptionTable<'a>, root: NodeSpan) -> Self {
        Self { options, root, listed: Vec::new(), deviation_count: 0, candidates: BinaryHeap::new() }
    }

    /// Returns the rules of the next rightmost derivation, or `None` if all have been listed.
    pub(super) fn next(&mut self, meter: &Meter) -> Result<Option<Vec<RuleId>>> {
        let mut deviations = Vec::new();
        if !self.listed.is_empty() {
            let Some(RankedCandidate { parent, last, .. }) = self.candidates.pop() else { return Ok(None) };
            deviations
                .extend(self.listed[parent].iter().take_while(|deviation| deviation.choice < last.choice));
            deviations.push(last);
        }
        let rules = self.derive(&deviations, meter)?;
        self.deviation_count += deviations.len();
        self.listed.push(deviations);
        Ok(Some(rules))
    }

    /// Builds the derivation that has these deviations, and makes candidates of its children.
    fn derive(&mut self, deviations: &[Deviation], meter: &Meter) -> Result<Vec<RuleId>> {
        let mut rules = Vec::new();
        let mut upcoming = deviations.iter().peekable();
        let mut choice = 0;
        // The sum of the regrets of the options so far.
        let mut regret = 0.0;
        // Parts are pushed from left to right, so the rightmost is derived first.
        let mut goals = vec![self.root];
        while let Some(goal) = goals.pop() {
            let options = self.options.of(goal, meter)?;
            let mut taken = 0;
            if options.len() > 1 {
                if let Some(deviation) = upcoming.next_if(|deviation| deviation.choice == choice) {
                    taken = deviation.option;
                }
                // From the last deviation on, the next option of each choice makes a child.
                if upcoming.peek().is_none()
                    && let Some(next) = options.get(taken + 1)
                {
                    let last = Deviation { choice, option: taken + 1 };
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
        debug_assert!(upcoming.next().is_none(), "every deviation is at a choice that is met");
        Ok(rules)
    }

    fn bytes(&self) -> usize {
        self.candidates.len() * size_of::<RankedCandidate>() + self.deviation_count * size_of::<Deviation>()
    }
}
