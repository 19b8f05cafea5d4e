//! The best trees and the total probability are those that brute force finds, on every backend.

use std::collections::{BTreeMap, HashSet};

use gramlab::{Backend, Grammar, SymbolRef, Tree};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{parser, within_limits};
use crate::{Checked, GaveUp};

/// The number of best trees that are compared.
const COMPARED_TREES: usize = 5;

/// Brute force gives up if trees of this height still add to the total.
const MAX_HEIGHT: usize = 400;

const INPUTS: [&str; 6] = ["", "a", "b", "ab", "aa", "aba"];

/// The law, on the grammar that a seed gives.
pub fn hold(seed: &u64) -> Checked {
    let text = random_grammar(&mut ChaCha8Rng::seed_from_u64(*seed));
    let grammar: Grammar = text.parse().unwrap();
    let parsers = [parser(&grammar, Backend::Cyk)?, parser(&grammar, Backend::Earley)?];
    for input in INPUTS {
        let expected = by_height(&grammar, input)?;
        for parser in &parsers {
            let case = format!("{input:?} in\n{text}");
            if expected.best.is_empty() {
                assert!(
                    parser.best(input, COMPARED_TREES).is_err_and(|error| error.rejection().is_some()),
                    "{case}"
                );
                continue;
            }
            let found = within_limits(parser.best(input, COMPARED_TREES))?;
            assert!(is_close(found.total_log_probability(), expected.total), "the total of {case}");
            assert_eq!(found.trees().len(), expected.best.len(), "{case}");
            for (tree, &probability) in found.trees().iter().zip(&expected.best) {
                assert!(is_close(tree.log_probability(), probability), "{tree} of {case}");
                let leaves = tree.root().descendants().filter(|node| node.is_terminal());
                assert_eq!(leaves.map(|leaf| leaf.name()).collect::<String>(), input, "{case}");
            }
            let different: HashSet<String> = found.trees().iter().map(Tree::to_json).collect();
            assert_eq!(different.len(), expected.best.len(), "{case}");
        }
    }
    Ok(())
}

fn is_close(logarithm: f64, probability: f64) -> bool {
    (logarithm.exp() - probability).abs() <= 1e-9 * probability
}

/// Writes a grammar that often has ε-rules, unit cycles, equal probabilities and probabilities of 0. Those of a
/// variable add up to less than 1, so that brute force settles soon.
fn random_grammar(rng: &mut ChaCha8Rng) -> String {
    let variables = &["S", "A", "B"][..rng.random_range(1..=3)];
    let symbols = [variables, &["'a'", "'b'"]].concat();
    let mut text = String::from("%start S\n");
    for variable in variables {
        for _ in 0..rng.random_range(2..=4) {
            let length = [0, 1, 1, 1, 2, 2, 3][rng.random_range(0..7)];
            let rhs: Vec<&str> = (0..length).map(|_| symbols[rng.random_range(0..symbols.len())]).collect();
            let probability = f64::from(rng.random_range(0..8)) / 32.0;
            text += &format!("{variable} -> {} [{probability:?}]\n", rhs.join(" "));
        }
    }
    text
}

/// The total probability of some trees, and the greatest few of their probabilities.
#[derive(Clone, Debug, Default, PartialEq)]
struct TreeOdds {
    total: f64,
    best: Vec<f64>,
}

impl TreeOdds {
    fn of_one(probability: f64) -> Self {
        Self { total: probability, best: vec![probability] }
    }

    /// Adds each tree of `left` with each of `right`.
    fn add_pairs(&mut self, left: &Self, right: &Self) {
        self.total += left.total * right.total;
        for one in &left.best {
            self.best.extend(right.best.iter().map(|other| one * other));
        }
        self.best.sort_by(|one, other| other.total_cmp(one));
        self.best.truncate(COMPARED_TREES);
    }
}

/// For each variable and each part of the input, its trees.
type OddsTable<'a> = BTreeMap<(&'a str, &'a str), TreeOdds>;

/// Admits ever higher trees for each part of the input, the shortest parts first, until nothing changes.
fn by_height<'a>(grammar: &'a Grammar, input: &'a str) -> Checked<TreeOdds> {
    let mut table = OddsTable::new();
    for length in 0..=input.len() {
        for start in 0..=input.len() - length {
            settle(grammar, &input[start..start + length], &mut table)?;
        }
    }
    Ok(table[&(grammar.start(), input)].clone())
}

/// Works out the trees of every variable for one part of the input. Those of all shorter parts are in the table.
fn settle<'a>(grammar: &'a Grammar, part: &'a str, table: &mut OddsTable<'a>) -> Checked {
    for _ in 0..MAX_HEIGHT {
        let mut has_changed = false;
        for variable in grammar.variables() {
            let mut odds = TreeOdds::default();
            for rule in grammar.rules().filter(|rule| rule.lhs() == variable) {
                let rhs: Vec<SymbolRef> = rule.rhs().collect();
                let of_rule = TreeOdds::of_one(rule.probability().unwrap());
                odds.add_pairs(&of_rule, &of_symbols(&rhs, part, table));
            }
            has_changed |= table.get(&(variable, part)) != Some(&odds);
            table.insert((variable, part), odds);
        }
        if !has_changed {
            return Ok(());
        }
    }
    Err(GaveUp)
}

/// Returns the ways in which a row of symbols derives a part of the input, by the trees that the table has so far.
fn of_symbols<'a>(symbols: &[SymbolRef<'a>], part: &'a str, table: &OddsTable<'a>) -> TreeOdds {
    let Some((&first, others)) = symbols.split_first() else {
        return if part.is_empty() { TreeOdds::of_one(1.0) } else { TreeOdds::default() };
    };
    let mut odds = TreeOdds::default();
    for split in 0..=part.len() {
        let (left, right) = part.split_at(split);
        let of_first = match first {
            SymbolRef::Terminal(name) => (name == left).then(|| TreeOdds::of_one(1.0)),
            SymbolRef::Variable(name) => table.get(&(name, left)).cloned(),
        };
        if let Some(of_first) = of_first {
            odds.add_pairs(&of_first, &of_symbols(others, right, table));
        }
    }
    odds
}
