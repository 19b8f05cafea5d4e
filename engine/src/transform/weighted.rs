//! Chomsky normal form with weights, which keeps every tree count.
//!
//! The weight of a rule is the number of fragments of the user's trees that it stands for, in
//! ℕ ∪ {∞}. Leaving out a nullable symbol multiplies by its number of ε-trees; removing unit rules
//! sums over the paths between two variables; and a cycle gives ∞. Long rules are split before ε is
//! removed, so the result is at most quadratic in size.
//!
//! Rules are split into their prefixes, which rules that begin alike share. Every variable and every
//! prefix keeps its language, less ε, so trees can be read from the chart in the original rules.

use gramlab_cyk::{Builder, Number};
use indexmap::IndexSet;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::{Components, nullable, useful_rules};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol};

const CNF: &str = "the Chomsky normal form";

/// A variable of the normal form: one of the grammar's, then one for each terminal, then the prefixes.
pub(crate) type Node = u32;

#[derive(Debug)]
pub(crate) struct Cnf {
    pub(crate) grammar: gramlab_cyk::Grammar,
    /// The number of trees of ε, which the normal form itself leaves out.
    pub(crate) empty_trees: Number,
    /// For each useful rule, the node of each prefix but the whole rule.
    prefixes: Vec<Vec<Node>>,
    vars: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Body {
    Terminal(u32),
    Pair(Node, Node),
}

/// A grammar whose right sides have at most two symbols.
#[derive(Default)]
struct Binary {
    pairs: Vec<(Node, Node, Node)>,
    units: Vec<(Node, Node)>,
    empties: Vec<Node>,
    nullable: Vec<bool>,
}

impl Cnf {
    /// Weights of more than `max_bits` bits are given up.
    pub(crate) fn new(cfg: &Cfg, max_bits: u64, meter: &Meter) -> Result<Self> {
        let (binary, prefixes) = Binary::new(cfg);
        let nodes = binary.nullable.len();
        let is_nullable = |node: Node| binary.nullable[node as usize];
        // For each node, the nodes that can take its whole span, each with the sibling that is then empty.
        let mut shortcuts = vec![Vec::new(); nodes];
        let mut bodies: Vec<Vec<(Body, Weight)>> = vec![Vec::new(); nodes];
        cfg.terms()
            .for_each(|term| bodies[cfg.var_count() + term.index()].push((Body::Terminal(term.raw()), ONE)));
        binary.units.iter().for_each(|&(lhs, only)| shortcuts[lhs as usize].push((only, None)));
        for &(lhs, left, right) in &binary.pairs {
            bodies[lhs as usize].push((Body::Pair(left, right), ONE));
            shortcuts[lhs as usize].extend(is_nullable(right).then_some((left, Some(right))));
            shortcuts[lhs as usize].extend(is_nullable(left).then_some((right, Some(left))));
        }
        let edges =
            (0..).zip(&shortcuts).flat_map(|(from, targets)| targets.iter().map(move |&(to, _)| (from, to)));
        let components = Components::new(nodes, &edges.collect::<Vec<_>>());

        let mut weights = Weights::new(max_bits, meter);
        let empty = binary.count_empty_trees(&components, &mut weights)?;
        let mut size = 0;
        for members in components.iter() {
            let mut all = Vec::new();
            for &node in members {
                all.append(&mut bodies[node]);
                for &(target, sibling) in &shortcuts[node] {
                    let times = sibling.map_or(ONE, |sibling| empty[sibling as usize]);
                    for &(body, weight) in &bodies[target as usize] {
                        all.push((body, weights.times(weight, times)?));
                    }
                }
                meter.check(CNF, 48 * (size + all.len()))?;
            }
            all.sort_unstable_by_key(|&(body, _)| body);
            let mut all = weights.merged(&all)?;
            if components.is_cyclic(members[0]) {
                all.iter_mut().for_each(|rule| rule.1 = INFINITE);
            }
            size += members.len() * all.len();
            meter.check(CNF, 48 * size)?;
            members.iter().for_each(|&node| bodies[node].clone_from(&all));
        }

        let mut builder = Builder::default();
        for (node, (body, weight)) in
            (0..).zip(bodies).flat_map(|(node, rules)| rules.into_iter().map(move |rule| (node, rule)))
        {
            match body {
                Body::Terminal(term) => builder.lexical(node, term, weight),
                Body::Pair(left, right) => builder.binary(node, left, right, weight),
            }
        }
        let empty_trees = weights.table[empty[cfg.start().index()] as usize].clone();
        let grammar = builder.build(nodes, cfg.start().raw(), weights.table.into_iter().collect());
        Ok(Self { grammar, empty_trees, prefixes, vars: cfg.var_count() })
    }

    pub(crate) fn node(&self, symbol: Symbol) -> Node {
        node(symbol, self.vars)
    }

    /// The node for the first `length` symbols of a useful rule that has more.
    pub(crate) fn prefix(&self, rule: RuleId, length: usize) -> Option<Node> {
        self.prefixes[rule.index()].get(length.checked_sub(1)?).copied()
    }
}

fn node(symbol: Symbol, vars: usize) -> Node {
    match symbol {
        Symbol::Var(var) => var.raw(),
        Symbol::Term(term) => vars as Node + term.raw(),
    }
}

impl Binary {
    fn new(cfg: &Cfg) -> (Self, Vec<Vec<Node>>) {
        let (useful, nullable) = (useful_rules(cfg), nullable(cfg));
        let nullable =
            cfg.vars().map(|var| nullable.contains(var)).chain(cfg.terms().map(|_| false)).collect();
        let mut binary = Self { nullable, ..Self::default() };
        let (mut shared, mut prefixes) = (FxHashMap::default(), vec![Vec::new(); cfg.rule_count()]);
        for (id, rule) in cfg.rules().filter(|(id, _)| useful[id.index()]) {
            let (lhs, prefixes) = (rule.lhs.raw(), &mut prefixes[id.index()]);
            let mut nodes = rule.rhs.iter().map(|&symbol| node(symbol, cfg.var_count()));
            let last = nodes.next_back();
            for next in nodes {
                let longer = prefixes.last().map_or(next, |&prefix: &Node| {
                    *shared.entry((prefix, next)).or_insert_with(|| {
                        binary.pairs.push((binary.nullable.len() as Node, prefix, next));
                        binary
                            .nullable
                            .push(binary.nullable[prefix as usize] && binary.nullable[next as usize]);
                        binary.nullable.len() as Node - 1
                    })
                });
                prefixes.push(longer);
            }
            match (prefixes.last(), last) {
                (Some(&prefix), Some(last)) => binary.pairs.push((lhs, prefix, last)),
                (None, Some(only)) => binary.units.push((lhs, only)),
                (_, None) => binary.empties.push(lhs),
            }
        }
        (binary, prefixes)
    }

    fn count_empty_trees(&self, components: &Components, weights: &mut Weights) -> Result<Vec<Weight>> {
        let units = self.units.iter().map(|&(lhs, only)| (lhs, [Some(only), None]));
        let pairs = self.pairs.iter().map(|&(lhs, left, right)| (lhs, [Some(left), Some(right)]));
        let mut rules: Vec<_> =
            self.empties.iter().map(|&lhs| (lhs, [None; 2])).chain(units).chain(pairs).collect();
        rules.retain(|(_, rhs)| rhs.iter().flatten().all(|&node| self.nullable[node as usize]));
        rules.sort_by_key(|&(lhs, _)| components.index(lhs as usize));
        let mut counts = vec![ZERO; self.nullable.len()];
        for (lhs, rhs) in rules {
            let product = rhs
                .iter()
                .flatten()
                .try_fold(ONE, |product, &node| weights.times(product, counts[node as usize]))?;
            let trees = if components.is_cyclic(lhs as usize) { INFINITE } else { product };
            counts[lhs as usize] = weights.plus(counts[lhs as usize], trees)?;
        }
        Ok(counts)
    }
}

/// An index into [`Weights::table`].
type Weight = u32;
const ONE: Weight = 0;
const INFINITE: Weight = 1;
const ZERO: Weight = 2;

/// The weights in use, each stored once.
struct Weights<'a> {
    table: IndexSet<Number, FxBuildHasher>,
    bytes: usize,
    max_bits: u64,
    meter: &'a Meter,
}

impl<'a> Weights<'a> {
    fn new(max_bits: u64, meter: &'a Meter) -> Self {
        let table = [Number::Finite(1_u8.into()), Number::Infinite, Number::Finite(0_u8.into())]
            .into_iter()
            .collect();
        Self { table, bytes: 0, max_bits, meter }
    }

    fn times(&mut self, a: Weight, b: Weight) -> Result<Weight> {
        match (a, b) {
            (ONE, other) | (other, ONE) => Ok(other),
            (ZERO, _) | (_, ZERO) => Ok(ZERO),
            _ => self.combine(a, b, |a, b| a * b),
        }
    }

    fn plus(&mut self, a: Weight, b: Weight) -> Result<Weight> {
        self.combine(a, b, |a, b| a + b)
    }

    /// Sorted rules, with each body once, at the sum of its weights.
    fn merged(&mut self, rules: &[(Body, Weight)]) -> Result<Vec<(Body, Weight)>> {
        let sums = rules.chunk_by(|a, b| a.0 == b.0).map(|alike| {
            let (body, first) = alike[0];
            Ok((body, alike[1..].iter().try_fold(first, |sum, rule| self.plus(sum, rule.1))?))
        });
        sums.collect()
    }

    fn combine(
        &mut self,
        a: Weight,
        b: Weight,
        operation: fn(&BigUint, &BigUint) -> BigUint,
    ) -> Result<Weight> {
        let result = match (&self.table[a as usize], &self.table[b as usize]) {
            (Number::Infinite, _) | (_, Number::Infinite) => Number::Infinite,
            (Number::Finite(a), Number::Finite(b)) => Some(operation(a, b))
                .filter(|result| result.bits() <= self.max_bits)
                .map_or(Number::TooLarge, Number::Finite),
            _ => Number::TooLarge,
        };
        let bytes = if let Number::Finite(number) = &result { number.bits() as usize / 8 } else { 0 };
        let (index, is_new) = self.table.insert_full(result);
        self.bytes += if is_new { bytes } else { 0 };
        // Arithmetic within a word is quicker than a look at the clock.
        if bytes > 8 || matches!(self.table[index], Number::TooLarge) {
            self.meter.check(CNF, self.bytes)?;
        }
        Ok(index as Weight)
    }
}
