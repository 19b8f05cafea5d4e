//! Trees as pictures: SVG, DOT, and LaTeX for the `forest` package.
//!
//! The SVG is tidy: each subtree is moved as close to its left siblings as their outlines allow, and
//! a parent stands midway over its children. Outlines are copied, not threaded, so the cost is
//! O(nodes · depth), which [`MAX_NODES`] keeps small.
//!
//! Reingold and Tilford, IEEE Transactions on Software Engineering 7(2), 1981.

use super::dot;
use super::figure::{Drawing, Extent, Figure, Mark, Shape, figures};
use super::svg::{BOX, Canvas, LINE, Point, Tone, box_width, text_width};

use crate::write::latex;

/// A tree is cut below the last level that keeps it within this many nodes.
const MAX_NODES: usize = 2000;
/// It is also cut at this depth, past which TeX has no room.
const MAX_DEPTH: usize = 200;
const LEVEL: f32 = 54.0;
const SIBLING_GAP: f32 = 14.0;
const TREE_GAP: f32 = 56.0;

impl Drawing<'_> {
    /// The trees as an SVG file. A tree of more than 2,000 nodes or 200 levels is cut, and the picture says so.
    ///
    /// ```
    /// let forest = gramlab::Parser::new(&"E -> E+E | a".parse()?)?.parse("a+a+a")?;
    /// let trees = forest.trees().collect::<Result<Vec<_>, _>>()?;
    /// assert!(gramlab::Drawing::new(&trees).to_svg().starts_with("<svg"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    pub fn to_svg(&self) -> String {
        let (figures, caption) = self.within_limits();
        let (mut canvas, mut left, mut height) = (Canvas::default(), 0.0, 0.0_f32);
        for figure in &figures {
            let size = paint(figure, left, &mut canvas);
            left += size.0 + TREE_GAP;
            height = height.max(size.1);
        }
        let mut width = (left - TREE_GAP).max(0.0);
        if let Some(caption) = caption {
            canvas.text_from((0.0, height + LINE), caption, Tone::Faint);
            (width, height) = (width.max(text_width(caption)), height + 1.5 * LINE);
        }
        canvas.finish(if figures.len() == 1 { "A parse tree" } else { "Parse trees" }, (width, height))
    }

    /// The trees as one graph for Graphviz, cut like [`to_svg`](Self::to_svg).
    pub fn to_dot(&self) -> String {
        let (figures, caption) = self.within_limits();
        let mut text = format!("digraph trees {{\n{}  ordering=out;\n  edge [dir=none];\n", dot::DEFAULTS);
        text.extend(caption.map(|caption| format!("  label=\"{caption}\";\n")));
        for (tree, figure) in figures.iter().enumerate() {
            for (index, mark) in figure.marks.iter().enumerate() {
                let (label, colours) = (dot::escape(&mark.label), dot::colours(tone(mark)));
                text += &format!("  t{tree}n{index} [label=\"{label}\", {colours}];\n");
                let style = if mark.differs { format!(" [{}]", dot::marked_edge()) } else { String::new() };
                for child in mark.children.clone() {
                    text += &format!("  t{tree}n{index} -> t{tree}n{child}{style};\n");
                }
            }
        }
        text + "}\n"
    }

    /// The trees for the body of a LaTeX document with `\usepackage{forest}`, cut like [`to_svg`](Self::to_svg).
    pub fn to_latex(&self) -> String {
        let (figures, caption) = self.within_limits();
        let trees: Vec<String> = figures.iter().map(environment).collect();
        let caption = caption.map(|caption| format!("\n\\emph{{{caption}}}\n")).unwrap_or_default();
        format!("% \\usepackage{{forest}}\n{}{caption}", trees.join("\\qquad\n"))
    }

    /// The figures, and a caption if they do not show everything.
    fn within_limits(&self) -> (Vec<Figure>, Option<&'static str>) {
        let (mut shown, mut is_part) = (figures(&self.roots(), Extent::Levels(MAX_NODES)), false);
        if shown.iter().any(|figure| nodes_that_fit(figure) < figure.marks.len())
            && let Some(parts) = self.parting()
        {
            (shown, is_part) = (figures(&parts, Extent::Levels(MAX_NODES)), true);
        }
        let cuts = shown.iter_mut().map(cut).filter(|&is_cut| is_cut).count();
        let caption = match (is_part, cuts > 0) {
            (false, false) => None,
            (true, false) => Some("Too large to draw whole: only the part where the trees differ."),
            (false, true) => Some("Too large to draw whole: ... stands for what is left out."),
            (true, true) => Some("Only the part where the trees differ; ... stands for what is left out."),
        };
        (shown, caption)
    }
}

fn nodes_that_fit(figure: &Figure) -> usize {
    let first_too_deep = |depth: usize| figure.marks.partition_point(|mark| mark.depth < depth);
    first_too_deep(figure.marks.get(MAX_NODES).map_or(MAX_DEPTH, |mark| mark.depth.min(MAX_DEPTH)))
}

/// Puts an ellipsis in place of the children that do not fit, and tells whether there were any.
fn cut(figure: &mut Figure) -> bool {
    let (kept, marks) = (nodes_that_fit(figure), &mut figure.marks);
    let is_cut = kept < marks.len();
    marks.truncate(kept);
    for index in 0..kept {
        let Mark { ref children, depth, shape, .. } = marks[index];
        if shape == Shape::Variable && (children.is_empty() || children.end > kept) {
            marks[index].children = marks.len()..marks.len() + 1;
            let label = "...".to_owned();
            marks.push(Mark { label, shape: Shape::Empty, differs: false, depth: depth + 1, children: 0..0 });
        }
    }
    is_cut
}

fn tone(mark: &Mark) -> Tone {
    match mark.shape {
        _ if mark.differs => Tone::Marked,
        Shape::Variable => Tone::Variable,
        Shape::Terminal => Tone::Terminal,
        Shape::Empty => Tone::Faint,
    }
}

/// The left and right edge of each level of a subtree, from its root's middle.
type Outline = Vec<(f32, f32)>;

/// The middle of each node, from the tree's left edge, and the tree's width.
fn tidy(marks: &[Mark]) -> (Vec<f32>, f32) {
    let (mut outlines, mut places) = (vec![Outline::new(); marks.len()], vec![0.0; marks.len()]);
    for (index, mark) in marks.iter().enumerate().rev() {
        let mut below = Outline::new();
        for child in mark.children.clone() {
            places[child] = append(&mut below, &std::mem::take(&mut outlines[child]));
        }
        let middle = mark.children.clone().last().map_or(0.0, |last| places[last] / 2.0);
        mark.children.clone().for_each(|child| places[child] -= middle);
        let half = box_width(&mark.label) / 2.0;
        outlines[index].push((-half, half));
        outlines[index].extend(below.iter().map(|(left, right)| (left - middle, right - middle)));
    }
    let left = outlines[0].iter().map(|level| level.0).fold(0.0, f32::min);
    let right = outlines[0].iter().map(|level| level.1).fold(0.0, f32::max);
    places[0] = -left;
    for (index, mark) in marks.iter().enumerate() {
        mark.children.clone().for_each(|child| places[child] += places[index]);
    }
    (places, right - left)
}

/// Sets a subtree to the right of its siblings, and returns how far it had to move.
fn append(siblings: &mut Outline, next: &Outline) -> f32 {
    let shift = siblings.iter().zip(next).map(|(old, new)| old.1 + SIBLING_GAP - new.0).fold(0.0, f32::max);
    for (level, &(left, right)) in next.iter().enumerate() {
        match siblings.get_mut(level) {
            Some(edges) => edges.1 = right + shift,
            None => siblings.push((left + shift, right + shift)),
        }
    }
    shift
}

/// Paints a tree from `left` on, and returns its size.
fn paint(figure: &Figure, left: f32, canvas: &mut Canvas) -> Point {
    let (marks, (places, width)) = (&figure.marks, tidy(&figure.marks));
    let top = |index: usize| (left + places[index], marks[index].depth as f32 * LEVEL);
    for (index, mark) in marks.iter().enumerate() {
        let (x, y) = top(index);
        for child in mark.children.clone() {
            canvas.line((x, y + BOX), top(child), if mark.differs { Tone::Marked } else { Tone::Faint });
        }
        match mark.shape {
            Shape::Empty => canvas.text((x, y + BOX / 2.0), &mark.label, Tone::Faint),
            _ => canvas.boxed((x, y + BOX / 2.0), &mark.label, tone(mark)),
        }
    }
    (width, top(marks.len() - 1).1 + BOX)
}

/// One `forest` environment, with a line for each node.
fn environment(figure: &Figure) -> String {
    let mut text = String::from("\\begin{forest}");
    // A node and whether its parent is marked, or `None` for a closing bracket.
    let mut stack = vec![Some((0, false))];
    while let Some(entry) = stack.pop() {
        let Some((index, is_under_mark)) = entry else {
            text.push(']');
            continue;
        };
        let mark: &Mark = &figure.marks[index];
        let content = match mark.shape {
            Shape::Empty if mark.label == "ε" => "$\\varepsilon$".to_owned(),
            Shape::Empty => "\\dots".to_owned(),
            Shape::Terminal => format!("\\texttt{{{}}}", latex::escape(&mark.label)),
            Shape::Variable => format!("\\textit{{{}}}", latex::escape(&mark.label)),
        };
        text += &format!("\n{}[{{{content}}}", "  ".repeat(mark.depth + 1));
        text.extend(mark.differs.then_some(", draw=orange, thick, rounded corners"));
        text.extend(is_under_mark.then_some(", edge={orange, very thick}"));
        stack.push(None);
        stack.extend(mark.children.clone().rev().map(|child| Some((child, mark.differs))));
    }
    text + "\n\\end{forest}\n"
}
