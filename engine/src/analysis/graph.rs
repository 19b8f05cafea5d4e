//! Strongly connected components, by petgraph's iterative algorithm: its recursive ones overflow the
//! stack on a long chain of rules.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::base::sort_by_number;
use crate::grammar::VarId;

/// The components of a graph, numbered so that no edge leads to a later one.
#[derive(Debug)]
pub(crate) struct Components {
    /// For each component, its nodes in rising order.
    members: Vec<Vec<usize>>,
    /// For each node, the number of its component.
    index: Vec<usize>,
    /// For each node, whether it lies on a cycle.
    cyclic: Vec<bool>,
}

impl Components {
    /// Takes a graph on the nodes `0..nodes`, with each edge as (from, to).
    pub(crate) fn new(nodes: usize, edges: &[(u32, u32)]) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(nodes, edges.len());
        for _ in 0..nodes {
            graph.add_node(());
        }
        graph.extend_with_edges(edges);

        let mut index = vec![0; nodes];
        let mut members = Vec::new();
        for component in kosaraju_scc(&graph) {
            let mut nodes: Vec<usize> = component.into_iter().map(|node| node.index()).collect();
            sort_by_number(&mut nodes, |&node| node as u32);
            for &node in &nodes {
                index[node] = members.len();
            }
            members.push(nodes);
        }

        // A node lies on a cycle exactly if one of its edges stays within its component.
        let mut cyclic = vec![false; nodes];
        for &(from, to) in edges {
            if index[from as usize] == index[to as usize] {
                cyclic[from as usize] = true;
            }
        }
        Self { members, index, cyclic }
    }

    /// Each component's nodes, after those of all components that it reaches.
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &[usize]> {
        self.members.iter().map(Vec::as_slice)
    }

    /// The number of the component that holds `node`.
    pub(crate) fn index(&self, node: usize) -> usize {
        self.index[node]
    }

    /// Whether two variables are in one component.
    pub(crate) fn joins(&self, a: VarId, b: VarId) -> bool {
        self.index[a.index()] == self.index[b.index()]
    }

    /// The nodes of the component that holds `node`.
    pub(crate) fn around(&self, node: usize) -> &[usize] {
        &self.members[self.index[node]]
    }

    /// Whether a path of at least one edge leads from `node` back to it.
    pub(crate) fn is_cyclic(&self, node: usize) -> bool {
        self.cyclic[node]
    }

    pub(crate) fn has_cycle(&self) -> bool {
        self.cyclic.contains(&true)
    }
}
