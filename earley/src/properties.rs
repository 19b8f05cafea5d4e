//! What the parser must know of the variables before it starts. Each is linear in the grammar.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::Rules;

/// Lists of values under dense keys, in two flat arrays.
#[derive(Debug)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Lists<T> {
    pub(crate) fn new(keys: usize, pairs: &[(u32, T)]) -> Self {
        let mut starts = vec![0; keys + 1];
        for &(key, _) in pairs {
            starts[key as usize] += 1;
        }
        for key in 0..keys {
            starts[key + 1] += starts[key];
        }
        let mut values: Vec<T> = pairs.iter().map(|pair| pair.1).collect();
        for &(key, value) in pairs.iter().rev() {
            starts[key as usize] -= 1;
            values[starts[key as usize] as usize] = value;
        }
        Self { starts, values }
    }

    #[inline]
    pub(crate) fn get(&self, key: u32) -> &[T] {
        &self.values[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}

/// The strongly connected components of a graph, numbered so that no edge leads to a later one.
#[derive(Debug)]
pub(crate) struct Components {
    pub(crate) index: Vec<u32>,
    /// Whether a node lies on a cycle.
    pub(crate) cyclic: Vec<bool>,
}

impl Components {
    pub(crate) fn new(nodes: usize, edges: &[(u32, u32)]) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(nodes, edges.len());
        for _ in 0..nodes {
            graph.add_node(());
        }
        graph.extend_with_edges(edges);
        let mut index = vec![0; nodes];
        for (number, component) in (0..).zip(kosaraju_scc(&graph)) {
            for node in component.into_iter().map(NodeIndex::index) {
                index[node] = number;
            }
        }
        let mut cyclic = vec![false; nodes];
        for &(from, to) in edges {
            cyclic[from as usize] |= index[from as usize] == index[to as usize];
        }
        Self { index, cyclic }
    }
}

/// Facts about each symbol, indexed by its number.
#[derive(Debug)]
pub(crate) struct Properties {
    /// Derives some sentence.
    pub(crate) productive: Vec<bool>,
    /// Derives ε.
    pub(crate) nullable: Vec<bool>,
    /// Derives some sentence other than ε.
    pub(crate) solid: Vec<bool>,
    /// Of the graph with an edge from `A` to `B` where `A → αBβ` and `αβ ⇒* ε`.
    pub(crate) units: Components,
    /// Of the graph with an edge from `A` to `B` where `A → αBβ` and `β` derives nothing but ε.
    pub(crate) tails: Components,
}

impl Properties {
    pub(crate) fn new(rules: &Rules) -> Self {
        let symbols = rules.symbols();
        let uses: Vec<_> =
            (0..).zip(rules.iter()).flat_map(|(id, (_, rhs))| rhs.iter().map(move |&s| (s, id))).collect();
        let uses = Lists::new(symbols, &uses);
        let productive = derive(rules, &uses, 0..rules.terminals, <[u32]>::len);
        let nullable = derive(rules, &uses, 0..0, <[u32]>::len);
        let is_live = |rhs: &[u32]| rhs.iter().all(|&s| productive[s as usize]);
        let solid = derive(rules, &uses, 0..rules.terminals, |rhs| if is_live(rhs) { 1 } else { usize::MAX });

        let (mut units, mut tails) = (Vec::new(), Vec::new());
        for (lhs, rhs) in rules.iter().filter(|(_, rhs)| is_live(rhs)) {
            let edge = |&symbol: &u32| (symbol >= rules.terminals).then_some((lhs, symbol));
            let mut needed = rhs.iter().filter(|&&s| !nullable[s as usize]);
            match (needed.next(), needed.next()) {
                (None, _) => units.extend(rhs.iter().filter_map(edge)),
                (Some(only), None) => units.extend(edge(only)),
                _ => {}
            }
            tails.extend(rhs.iter().rfind(|&&s| solid[s as usize]).and_then(edge));
        }
        let (units, tails) = (Components::new(symbols, &units), Components::new(symbols, &tails));
        Self { productive, nullable, solid, units, tails }
    }
}

/// The least set that holds `seeds`, and each left side once `needed(rhs)` of its symbols are in.
fn derive(
    rules: &Rules,
    uses: &Lists<u32>,
    seeds: std::ops::Range<u32>,
    needed: impl Fn(&[u32]) -> usize,
) -> Vec<bool> {
    let mut missing: Vec<usize> = rules.iter().map(|(_, rhs)| needed(rhs)).collect();
    let ready = rules.iter().zip(&missing).filter(|(_, missing)| **missing == 0).map(|((lhs, _), _)| lhs);
    let mut work: Vec<u32> = seeds.chain(ready).collect();
    let mut found = vec![false; rules.symbols()];
    while let Some(symbol) = work.pop() {
        if std::mem::replace(&mut found[symbol as usize], true) {
            continue;
        }
        for &rule in uses.get(symbol) {
            let missing = &mut missing[rule as usize];
            if *missing == 1 {
                work.push(rules.get(rule).0);
            }
            *missing = missing.saturating_sub(1);
        }
    }
    found
}
