//! Draws a tree in text as an outline, which suits trees that are too wide to draw from the top down.
//!
//! Each node has a line, except that a chain of only children shares one:
//!
//! ```text
//! E
//! ├ E ─ T ─ a
//! ├ +
//! └ T ─ a
//! ```

use std::rc::Rc;

use unicode_width::UnicodeWidthStr;

use super::block::{MAX_LINES, TextBlock};
use super::figure::{Extent, Figure};
use crate::base::prose::abridged;

/// A line holds at most this many nodes of a chain.
const MAX_CHAIN: usize = 8;

/// What joins the nodes of a chain, and what points to a node at which trees differ.
const LINK: &str = " ─ ";
const POINTER: &str = " ◀";

/// A narrower page would leave too little of the labels, and is taken to be this wide.
const MIN_PAGE_WIDTH: usize = 40;

/// The indentation stops growing at this many columns, or at half the page. A line that lies deeper tells its
/// depth as a number.
const MAX_INDENT: usize = 80;

/// As much of a tree as an outline can show. The one child too many tells that something is left out.
pub(super) const EXTENT: Extent =
    Extent::Beginning { max_variables: MAX_CHAIN * MAX_LINES, max_children: MAX_LINES + 1 };

/// The columns by which a line is indented against the one that it hangs from.
const INDENT_STEP: usize = 2;

/// A line that is still to be written.
struct PendingLine {
    node: usize,
    /// The vertical lines of the node's ancestors. Siblings share them, and so do all lines at the deepest indent.
    indent: Rc<str>,
    /// The number of lines that this one hangs from.
    depth: usize,
    rank: SiblingRank,
}

#[derive(Clone, Copy)]
enum SiblingRank {
    Root,
    Last,
    NotLast,
}

impl PendingLine {
    /// Returns what joins the line to its parent's.
    fn joint(&self) -> &'static str {
        match self.rank {
            SiblingRank::Root => "",
            SiblingRank::Last => "└ ",
            SiblingRank::NotLast => "├ ",
        }
    }

    /// Returns the columns of the indentation, had it not stopped growing. The root's children have none.
    fn full_indent(&self) -> usize {
        self.depth.saturating_sub(1) * INDENT_STEP
    }

    fn indent_of_children(&self, max_indent: usize) -> Rc<str> {
        if self.full_indent() >= max_indent {
            return Rc::clone(&self.indent);
        }
        let step = match self.rank {
            SiblingRank::Root => "",
            SiblingRank::Last => "  ",
            SiblingRank::NotLast => "│ ",
        };
        format!("{}{step}", self.indent).into()
    }
}

/// Draws the first `max_lines` lines of the outline within `page_width`, and says so if there would be more.
pub(super) fn draw(figure: &Figure, max_lines: usize, page_width: usize, has_colour: bool) -> TextBlock {
    let mut lines = OutlineLines::new(figure, page_width, has_colour);
    let mut block = TextBlock::default();
    for (row, line) in lines.by_ref().take(max_lines).enumerate() {
        block.paste(row, 0, &line);
    }
    if !figure.is_whole || lines.next().is_some() {
        block.append(block.height(), "… and more; the JSON format has the whole tree", false);
    }
    block
}

/// The lines of an outline, each as a block of its own. They are made one at a time, since all of them
/// together can take many times the memory of the tree.
pub(super) struct OutlineLines<'a> {
    figure: &'a Figure,
    page_width: usize,
    max_indent: usize,
    has_colour: bool,
    /// The next line is on top.
    pending: Vec<PendingLine>,
}

impl<'a> OutlineLines<'a> {
    pub(super) fn new(figure: &'a Figure, page_width: usize, has_colour: bool) -> Self {
        let page_width = page_width.max(MIN_PAGE_WIDTH);
        let max_indent = MAX_INDENT.min(page_width / 2 / INDENT_STEP * INDENT_STEP);
        let root = PendingLine { node: 0, indent: "".into(), depth: 0, rank: SiblingRank::Root };
        Self { figure, page_width, max_indent, has_colour, pending: vec![root] }
    }

    /// Plans a line for each child of the node with which `line` ends.
    fn push_children(&mut self, line: &PendingLine, last_node: usize) {
        let children = &self.figure.nodes[last_node].children;
        if children.is_empty() {
            return;
        }
        let indent = line.indent_of_children(self.max_indent);
        for child in children.clone().rev() {
            let rank = if child + 1 == children.end { SiblingRank::Last } else { SiblingRank::NotLast };
            self.pending.push(PendingLine {
                node: child,
                indent: Rc::clone(&indent),
                depth: line.depth + 1,
                rank,
            });
        }
    }
}

impl Iterator for OutlineLines<'_> {
    type Item = TextBlock;

    fn next(&mut self) -> Option<TextBlock> {
        let line = self.pending.pop()?;
        let mut lead = format!("{}{}", line.indent, line.joint());
        if line.full_indent() > self.max_indent {
            lead += &format!("[{}] ", line.depth);
        }
        let mut block = TextBlock::default();
        block.append(0, &lead, false);

        let room = self.page_width - block.width() - POINTER.width();
        let chain = chain_from(self.figure, line.node, room);
        for (link, &index) in chain.iter().enumerate() {
            let node = &self.figure.nodes[index];
            if link > 0 {
                block.append(0, LINK, false);
            }
            let pointer = if node.differs { POINTER } else { "" };
            let text = format!("{}{pointer}", abridged(&node.label, room));
            block.append(0, &text, self.has_colour && node.differs);
        }
        self.push_children(&line, chain[chain.len() - 1]);
        Some(block)
    }
}

/// Returns the nodes that share a line of `room` columns: `first`, its only child, that one's only child, and so on.
fn chain_from(figure: &Figure, first: usize, room: usize) -> Vec<usize> {
    let mut chain = vec![first];
    let mut last = &figure.nodes[first];
    let mut width = last.label.width();
    while last.children.len() == 1 && chain.len() < MAX_CHAIN {
        let next = last.children.start;
        let pointer = if last.differs { POINTER } else { "" };
        width += pointer.width() + LINK.width() + figure.nodes[next].label.width();
        if width > room {
            break;
        }
        chain.push(next);
        last = &figure.nodes[next];
    }
    chain
}
