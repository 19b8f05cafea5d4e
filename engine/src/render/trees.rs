//! Draws trees as pictures: in SVG, in DOT, and in LaTeX for the `forest` package.

use super::drawing::Drawing;
use super::figure::{Extent, Figure, FigureNode, Labels, NodeShape, figures};
use super::svg::{BOX_HEIGHT, BoxSize, Canvas, LINE_HEIGHT, Point, text_width};
use super::tone::Tone;
use super::{dot, tidy};
use crate::parse::Node;
use crate::write::latex;

/// A tree is pruned below the last level that keeps it within this many nodes.
const MAX_NODES: usize = 2000;
/// It is also pruned to this many levels, past which TeX runs out of room.
const MAX_DEPTH: usize = 200;
/// A picture holds the first trees that together stay within this many nodes. Its SVG then has about 30 MB.
const MAX_NODES_OF_PICTURE: usize = 100_000;
/// The distance from the top of one level to the top of the next.
const LEVEL_HEIGHT: f32 = 54.0;
/// The room between trees that stand side by side.
const TREE_GAP: f32 = 56.0;
const PRUNED_CAPTION: &str = "Too large to draw whole: ... stands for what is left out.";

/// The trees as a picture can hold them.
struct PrunedTrees {
    figures: Vec<Figure>,
    /// Says what is left out, if anything is.
    caption: Option<String>,
}

impl PrunedTrees {
    fn to_svg(&self) -> String {
        let PrunedTrees { figures, caption } = self;
        let mut canvas = Canvas::default();
        let mut left = 0.0;
        let mut height: f32 = 0.0;
        for figure in figures {
            let size = paint(figure, left, &mut canvas);
            left += size.width + TREE_GAP;
            height = height.max(size.height);
        }
        let mut width = (left - TREE_GAP).max(0.0);
        if let Some(caption) = caption {
            canvas.text_from(Point::new(0.0, height + LINE_HEIGHT), caption, Tone::Faint);
            width = width.max(text_width(caption));
            height += LINE_HEIGHT + LINE_HEIGHT / 2.0;
        }
        let title = if figures.len() == 1 { "A parse tree" } else { "Parse trees" };
        canvas.finish(title, BoxSize { width, height })
    }
}

/// Returns one figure as an SVG file, pruned as in [`Drawing::to_svg`].
#[cfg(feature = "internals")]
pub(super) fn figure_to_svg(mut figure: Figure) -> String {
    let caption = is_too_large(&figure).then(|| PRUNED_CAPTION.to_owned());
    prune(&mut figure);
    PrunedTrees { figures: vec![figure], caption }.to_svg()
}

impl Drawing<'_> {
    /// Returns the trees as an SVG file. A tree of more than 2,000 nodes or 200 levels is pruned, and so
    /// are the trees that come after 100,000 nodes in all. The picture then says so.
    ///
    /// ```
    /// let forest = gramlab::Parser::new(&"E -> E+E | a".parse()?)?.parse("a+a+a")?;
    /// let trees = forest.trees().collect::<Result<Vec<_>, _>>()?;
    /// assert!(gramlab::Drawing::new(&trees).to_svg().starts_with("<svg"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn to_svg(&self) -> String {
        self.pruned().to_svg()
    }

    /// Returns the trees as one graph for Graphviz. They are pruned as in [`to_svg`](Self::to_svg).
    pub fn to_dot(&self) -> String {
        let PrunedTrees { figures, caption } = self.pruned();
        let mut text = format!("digraph trees {{\n{}  ordering=out;\n  edge [dir=none];\n", dot::DEFAULTS);
        if let Some(caption) = caption {
            text += &format!("  label=\"{caption}\";\n");
        }
        for (tree, figure) in figures.iter().enumerate() {
            for (index, node) in figure.nodes.iter().enumerate() {
                let label = dot::escape(&node.label);
                text += &format!("  t{tree}n{index} [label=\"{label}\", {}];\n", dot::colours(tone(node)));
                let style = if node.differs { format!(" [{}]", dot::marked_edge()) } else { String::new() };
                for child in node.children.clone() {
                    text += &format!("  t{tree}n{index} -> t{tree}n{child}{style};\n");
                }
            }
        }
        text + "}\n"
    }

    /// Returns the trees for the body of a LaTeX document that has `\usepackage{forest}`. They are pruned as
    /// in [`to_svg`](Self::to_svg).
    pub fn to_latex(&self) -> String {
        let PrunedTrees { figures, caption } = self.pruned();
        let environments: Vec<String> = figures.iter().map(latex_environment).collect();
        let mut text = format!("% \\usepackage{{forest}}\n{}", environments.join("\\qquad\n"));
        if let Some(caption) = caption {
            text += &format!("\n\\emph{{{caption}}}\n");
        }
        text
    }

    /// Fits the trees into a picture: first by keeping only the part where they differ, and then by pruning.
    fn pruned(&self) -> PrunedTrees {
        let extent = Extent::Levels { max_nodes: MAX_NODES };
        let roots = self.roots();
        let drawn = trees_that_fit(&roots);
        let mut shown = figures(&roots[..drawn], extent, Labels::Short);
        let mut is_subtree = false;
        if shown.iter().any(is_too_large)
            && let Some(subtrees) = self.differing_subtrees()
        {
            shown = figures(&subtrees, extent, Labels::Short);
            is_subtree = true;
        }
        let is_pruned = shown.iter().any(is_too_large);
        for figure in &mut shown {
            prune(figure);
        }
        let caption = match (is_subtree, is_pruned) {
            (false, false) => None,
            (true, false) => Some("Too large to draw whole: only the part where the trees differ."),
            (false, true) => Some(PRUNED_CAPTION),
            (true, true) => Some("Only the part where the trees differ; ... stands for what is left out."),
        };
        let mut caption = caption.map(str::to_owned);
        if drawn < roots.len() {
            let remark = format!("Only the first {drawn} of {} trees fit in one picture.", roots.len());
            caption = Some(match caption {
                Some(caption) => format!("{remark} {caption}"),
                None => remark,
            });
        }
        PrunedTrees { figures: shown, caption }
    }
}

/// Returns how many of the trees a picture has room for, once each of them is pruned.
fn trees_that_fit(roots: &[Node]) -> usize {
    let mut nodes = 0;
    for (index, root) in roots.iter().enumerate() {
        nodes += root.descendants().take(MAX_NODES).count();
        if nodes > MAX_NODES_OF_PICTURE {
            return index;
        }
    }
    roots.len()
}

/// Returns the number of nodes in the whole levels that stay within the limits. Nodes come level by level.
fn nodes_that_fit(figure: &Figure) -> usize {
    let levels = match figure.nodes.get(MAX_NODES) {
        Some(first_too_many) => first_too_many.depth.min(MAX_DEPTH),
        None => MAX_DEPTH,
    };
    figure.nodes.partition_point(|node| node.depth < levels)
}

fn is_too_large(figure: &Figure) -> bool {
    nodes_that_fit(figure) < figure.nodes.len()
}

/// Drops the levels that do not fit, and gives an ellipsis to each variable that is left without children.
fn prune(figure: &mut Figure) {
    let kept = nodes_that_fit(figure);
    let nodes = &mut figure.nodes;
    nodes.truncate(kept);
    for index in 0..kept {
        let node = &nodes[index];
        let lacks_children = node.children.is_empty() || node.children.end > kept;
        if node.shape == NodeShape::Variable && lacks_children {
            let ellipsis = FigureNode::new("...".to_owned(), NodeShape::Ellipsis, node.depth + 1);
            nodes[index].children = nodes.len()..nodes.len() + 1;
            nodes.push(ellipsis);
        }
    }
}

fn tone(node: &FigureNode) -> Tone {
    if node.differs {
        return Tone::Marked;
    }
    match node.shape {
        NodeShape::Variable => Tone::Variable,
        NodeShape::Terminal => Tone::Terminal,
        NodeShape::Epsilon | NodeShape::Ellipsis => Tone::Faint,
    }
}

/// Paints a tree with its left edge at `left`, and returns its size.
fn paint(figure: &Figure, left: f32, canvas: &mut Canvas) -> BoxSize {
    let nodes = &figure.nodes;
    let layout = tidy::lay_out(nodes);
    let top_of =
        |index: usize| Point::new(left + layout.middles[index], nodes[index].depth as f32 * LEVEL_HEIGHT);
    for (index, node) in nodes.iter().enumerate() {
        let top = top_of(index);
        let bottom = Point::new(top.x, top.y + BOX_HEIGHT);
        let edge_tone = if node.differs { Tone::Marked } else { Tone::Faint };
        for child in node.children.clone() {
            canvas.line(bottom, top_of(child), edge_tone);
        }
        let middle = Point::new(top.x, top.y + BOX_HEIGHT / 2.0);
        match node.shape {
            NodeShape::Variable | NodeShape::Terminal => canvas.boxed(middle, &node.label, tone(node)),
            NodeShape::Epsilon | NodeShape::Ellipsis => canvas.text(middle, &node.label, tone(node)),
        }
    }
    // The last node is on the deepest level.
    BoxSize { width: layout.width, height: top_of(nodes.len() - 1).y + BOX_HEIGHT }
}

/// Returns one `forest` environment, in which a node is `[{label} children…]` on a line of its own.
fn latex_environment(figure: &Figure) -> String {
    enum BracketStep {
        Open { index: usize, is_parent_marked: bool },
        Close,
    }

    let mut text = String::from("\\begin{forest}");
    let mut steps = vec![BracketStep::Open { index: 0, is_parent_marked: false }];
    while let Some(step) = steps.pop() {
        let BracketStep::Open { index, is_parent_marked } = step else {
            text.push(']');
            continue;
        };
        let node = &figure.nodes[index];
        text += &format!("\n{}[{{{}}}", "  ".repeat(node.depth + 1), latex_label(node));
        if node.differs {
            text += ", draw=orange, thick, rounded corners";
        }
        // The package styles an edge at its lower end.
        if is_parent_marked {
            text += ", edge={orange, very thick}";
        }
        steps.push(BracketStep::Close);
        for child in node.children.clone().rev() {
            steps.push(BracketStep::Open { index: child, is_parent_marked: node.differs });
        }
    }
    text + "\n\\end{forest}\n"
}

fn latex_label(node: &FigureNode) -> String {
    match node.shape {
        NodeShape::Variable => format!("\\textit{{{}}}", latex::escape(&node.label)),
        NodeShape::Terminal => format!("\\texttt{{{}}}", latex::escape(&node.label)),
        NodeShape::Epsilon => "$\\varepsilon$".to_owned(),
        NodeShape::Ellipsis => "\\dots".to_owned(),
    }
}
