//! The shared forest as a diagram.

use petgraph::graph::DiGraph;
use petgraph::visit::DfsPostOrder;

use super::diagram::{Diagram, Flow, Vertex};
use super::svg::Tone;
use crate::base::Result;
use crate::base::prose::abridged;
use crate::parse::{Forest, SharedNode};

impl Forest {
    /// All the trees as one graph, in which each part is drawn once. A part that can be derived in
    /// several ways is marked, and has a dot for each way. Infinitely many trees make a cycle.
    ///
    /// ```
    /// let forest = gramlab::Parser::new(&"E -> E+E | a".parse()?)?.parse("a+a+a+a")?;
    /// assert!(forest.diagram()?.to_dot().starts_with("digraph"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it passes the budget, which by default allows 2,000 [edges](crate::Budget::max_edges).
    pub fn diagram(&self) -> Result<Diagram> {
        let nodes = self.shared()?;
        let (mut vertices, mut edges) = (nodes.iter().map(vertex).collect::<Vec<_>>(), Vec::new());
        for (index, node) in nodes.iter().enumerate() {
            for children in &node.ways {
                let mut parent = index;
                if node.ways.len() > 1 {
                    let places = children.iter().map(|&child| vertices[child].order);
                    let order = places.sum::<f32>() / children.len() as f32;
                    parent = vertices.len();
                    vertices.push(Vertex {
                        lines: Vec::new(),
                        tone: Tone::Marked,
                        entry: None,
                        layer: 0,
                        order,
                    });
                    edges.push((index, parent));
                }
                edges.extend(children.iter().map(|&child| (parent, child)));
            }
        }
        assign_layers(&mut vertices, &edges);
        Ok(Diagram { title: "The shared forest", flow: Flow::Down, vertices, edges })
    }
}

fn vertex(node: &SharedNode) -> Vertex {
    let text = match abridged(node.text, 24) {
        empty if empty.is_empty() => "ε".to_owned(),
        blank if blank.trim().is_empty() => format!("'{blank}'"),
        text => text,
    };
    let tone = match node.ways.len() {
        0 if node.text.is_empty() => Tone::Faint,
        0 => Tone::Terminal,
        1 => Tone::Variable,
        _ => Tone::Marked,
    };
    let lines = match node.variable {
        Some(name) => vec![(abridged(name, 40), tone), (text, Tone::Faint)],
        None => vec![(text, tone)],
    };
    Vertex { lines, tone, entry: None, layer: 0, order: node.start as f32 + node.text.len() as f32 / 2.0 }
}

/// Puts each vertex just above the highest of its children, so that the input is the last layer. The
/// edges that close a cycle do not count.
fn assign_layers(vertices: &mut [Vertex], edges: &[(usize, usize)]) {
    let graph = DiGraph::<(), (), usize>::from_edges(edges);
    let (mut walk, mut heights) = (DfsPostOrder::new(&graph, 0.into()), vec![None; vertices.len()]);
    while let Some(node) = walk.next(&graph) {
        let below = graph.neighbors(node).filter_map(|child| heights[child.index()]).max();
        let least = usize::from(graph.neighbors(node).next().is_some());
        heights[node.index()] = Some(below.map_or(least, |height: usize| height + 1));
    }
    let top = heights.iter().flatten().copied().max().unwrap_or(0);
    for (vertex, height) in vertices.iter_mut().zip(heights) {
        vertex.layer = top - height.unwrap_or(0);
    }
}
