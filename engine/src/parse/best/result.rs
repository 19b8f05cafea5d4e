//! The most probable trees of an input, as users get them.

use std::f64::consts::LN_10;
use std::fmt;

use serde::{Serialize, Serializer};

use crate::base::{Meter, Result};
use crate::parse::flat::Tree;
use crate::parse::trees::BYTES_PER_SHOWN_NODE;

/// The most probable trees of an input, and the probability of all its trees together.
///
/// It displays as one line with the probabilities. It serializes as `log_probabilities` and
/// `total_log_probability`, with `"diverges": true` if the total is infinite. The trees render themselves.
#[derive(Clone, Debug)]
pub struct BestTrees {
    trees: Vec<Tree>,
    total_log_probability: f64,
}

impl BestTrees {
    /// Returns the trees, the most probable first. Each has its [`log_probability`](Tree::log_probability).
    pub fn trees(&self) -> &[Tree] {
        &self.trees
    }

    /// Returns the natural logarithm of the sum of the probabilities of all the input's trees.
    ///
    /// It is −∞ if each tree has a rule of probability 0. It is ∞ if there are infinitely many trees and their sum
    /// diverges, which takes a variable whose weights add up to more than 1.
    pub fn total_log_probability(&self) -> f64 {
        self.total_log_probability
    }
}

impl Tree {
    /// Returns the natural logarithm of the product of the [probabilities](crate::RuleRef::probability) of the
    /// tree's rules. It is −∞ if one of them is 0, and 0 if the grammar has no probabilities.
    pub fn log_probability(&self) -> f64 {
        let probabilities = self.root().descendants().filter_map(|node| node.rule()?.probability());
        probabilities.fold(0.0, |sum, probability| sum + probability.ln())
    }
}

impl fmt::Display for BestTrees {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "total probability {}", show_probability(self.total_log_probability))?;
        if self.total_log_probability == f64::INFINITY {
            f.write_str(" (the sum over a cycle diverges)")?;
        }
        let each: Vec<String> =
            self.trees.iter().map(|tree| show_probability(tree.log_probability())).collect();
        match &each[..] {
            [] => Ok(()),
            [only] => write!(f, ", best tree {only}"),
            _ => write!(f, ", best trees {}", each.join(", ")),
        }
    }
}

/// Writes the number with this logarithm to six digits, also if it is too small for a double.
fn show_probability(logarithm: f64) -> String {
    /// From this power of ten up to its inverse, a number is written without an exponent.
    const LEAST_PLAIN_EXPONENT: f64 = -4.0;
    if logarithm.is_infinite() {
        return if logarithm > 0.0 { "infinite" } else { "0" }.to_owned();
    }
    let mut exponent = (logarithm / LN_10).floor();
    let mut digits = format!("{:.5}", (logarithm - exponent * LN_10).exp());
    // Rounding can turn 9.999999 into 10.
    if digits.starts_with("10") {
        exponent += 1.0;
        digits = "1.0".to_owned();
    }
    let scientific = format!("{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.'));
    match scientific.parse::<f64>() {
        Ok(number) if (LEAST_PLAIN_EXPONENT..-LEAST_PLAIN_EXPONENT).contains(&exponent) => number.to_string(),
        _ => scientific,
    }
}

/// JSON has no infinite numbers, and writes `null` for them.
#[derive(Serialize)]
struct BestTreesJson {
    log_probabilities: Vec<f64>,
    total_log_probability: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    diverges: bool,
}

impl Serialize for BestTrees {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = BestTreesJson {
            log_probabilities: self.trees.iter().map(Tree::log_probability).collect(),
            total_log_probability: self.total_log_probability,
            diverges: self.total_log_probability == f64::INFINITY,
        };
        json.serialize(serializer)
    }
}

/// Collects up to a given number of trees, within the budget.
pub(super) struct TreeShelf {
    most: usize,
    trees: Vec<ShelvedTree>,
    node_count: usize,
}

struct ShelvedTree {
    tree: Tree,
    log_probability: f64,
}

impl TreeShelf {
    pub(super) fn new(most: usize) -> Self {
        Self { most, trees: Vec::new(), node_count: 0 }
    }

    pub(super) fn has_room(&self) -> bool {
        self.trees.len() < self.most
    }

    pub(super) fn add(&mut self, tree: Tree, meter: &Meter) -> Result<()> {
        self.node_count += tree.len();
        self.trees.push(ShelvedTree { log_probability: tree.log_probability(), tree });
        meter.check("showing the trees", self.node_count.saturating_mul(BYTES_PER_SHOWN_NODE))
    }

    pub(super) fn finish(mut self, total_log_probability: f64) -> BestTrees {
        // Equally probable trees can differ in the last bit, and their figures must still never rise.
        self.trees.sort_by(|one, other| other.log_probability.total_cmp(&one.log_probability));
        BestTrees {
            trees: self.trees.into_iter().map(|shelved| shelved.tree).collect(),
            total_log_probability,
        }
    }
}
