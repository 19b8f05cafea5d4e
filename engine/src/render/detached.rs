//! Draws a tree that is plain data, without its grammar.
//!
//! The Python package keeps its trees in this form, so that a tree or any subtree can go to another process
//! without a grammar that may be thousands of times its size.

use super::block::MAX_LINES;
use super::figure::{Figure, FigureNode, Labels, NodeShape, label};
use super::{outline, top_down, trees};
use crate::base::prose::DEFAULT_WIDTH;

/// One node of a [`DetachedTree`].
#[derive(Clone, Debug)]
pub struct DetachedNode {
    /// The name of the variable or the terminal.
    pub name: String,
    /// The text of a terminal. A variable has none.
    pub text: Option<String>,
    /// Whether error recovery has put the terminal in.
    pub is_inserted: bool,
    /// The number of nodes below this one.
    pub descendants: usize,
}

/// A tree that is ready to be drawn.
#[derive(Debug)]
pub struct DetachedTree {
    figure: Figure,
}

impl DetachedTree {
    /// Takes the nodes of a tree, each before its children.
    ///
    /// # Panics
    ///
    /// Panics if there is no node, or if a node claims more descendants than follow it.
    pub fn new(nodes: &[DetachedNode]) -> Self {
        let mut shown = vec![nodes[0].to_figure_node(0)];
        // For each shown node, its index in `nodes`. The leaf ε has none.
        let mut origins = vec![Some(0)];
        // Children join the end of the list that is being read, so the figure comes out level by level.
        let mut next = 0;
        while next < shown.len() {
            if let Some(parent) = origins[next]
                && shown[next].shape == NodeShape::Variable
            {
                let depth = shown[next].depth + 1;
                let first_child = shown.len();
                let mut child = parent + 1;
                while child <= parent + nodes[parent].descendants {
                    shown.push(nodes[child].to_figure_node(depth));
                    origins.push(Some(child));
                    child += 1 + nodes[child].descendants;
                }
                if shown.len() == first_child {
                    shown.push(FigureNode::new("ε".to_owned(), NodeShape::Epsilon, depth));
                    origins.push(None);
                }
                shown[next].children = first_child..shown.len();
            }
            next += 1;
        }
        Self { figure: Figure { nodes: shown, is_whole: true } }
    }

    /// Draws the tree as text: from the top down if that fits, and otherwise as the beginning of an outline.
    pub fn to_text(&self) -> String {
        let has_colour = false;
        let block = top_down::draw(&self.figure, DEFAULT_WIDTH, has_colour)
            .unwrap_or_else(|| outline::draw(&self.figure, MAX_LINES, DEFAULT_WIDTH, has_colour));
        block.to_string()
    }

    /// Draws the tree as an SVG file.
    pub fn into_svg(self) -> String {
        trees::figure_to_svg(self.figure)
    }
}

impl DetachedNode {
    fn to_figure_node(&self, depth: usize) -> FigureNode {
        let name = label(&self.name, Labels::Short);
        let Some(text) = &self.text else {
            return FigureNode::new(name, NodeShape::Variable, depth);
        };
        let shown = if self.is_inserted {
            format!("<inserted {name}>")
        } else if text.is_empty() || *text == self.name {
            name
        } else {
            format!("{name} {}", label(text, Labels::Short))
        };
        FigureNode { differs: self.is_inserted, ..FigureNode::new(shown, NodeShape::Terminal, depth) }
    }
}
