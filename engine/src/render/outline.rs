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
    /// The vertical lines of the node's ancestors.
    indent: String,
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

    fn indent_of_children(&self, max_indent: usize) -> String {
        if self.full_indent() >= max_indent {
            return self.indent.clone();
        }
        let step = match self.rank {
            SiblingRank::Root => "",
            SiblingRank::Last => "  ",
            SiblingRank::NotLast => "│ ",
        };
        format!("{}{step}", self.indent)
    }
}

/// Draws the first `max_lines` lines of the outline within `page_width`, and says so if there would be more.
pub(super) fn draw(figure: &Figure, max_lines: usize, page_width: usize, has_colour: bool) -> TextBlock {
    let page_width = page_width.max(MIN_PAGE_WIDTH);
    let max_indent = MAX_INDENT.min(page_width / 2 / INDENT_STEP * INDENT_STEP);
    let mut block = TextBlock::default();
    let mut nodes_shown = 0;
    let mut stack = vec![PendingLine { node: 0, indent: String::new(), depth: 0, rank: SiblingRank::Root }];
    for row in 0..max_lines {
        let Some(line) = stack.pop() else { break };
        let mut lead = format!("{}{}", line.indent, line.joint());
        if line.full_indent() > max_indent {
            lead += &format!("[{}] ", line.depth);
        }
        block.append(row, &lead, false);

        let room = page_width - lead.width() - POINTER.width();
        let chain = chain_from(figure, line.node, room);
        for (link, &index) in chain.iter().enumerate() {
            let node = &figure.nodes[index];
            if link > 0 {
                block.append(row, LINK, false);
            }
            let pointer = if node.differs { POINTER } else { "" };
            let text = format!("{}{pointer}", abridged(&node.label, room));
            block.append(row, &text, has_colour && node.differs);
        }
        nodes_shown += chain.len();

        let children = &figure.nodes[chain[chain.len() - 1]].children;
        let indent = line.indent_of_children(max_indent);
        for child in children.clone().take(max_lines).rev() {
            let rank = if child + 1 == children.end { SiblingRank::Last } else { SiblingRank::NotLast };
            stack.push(PendingLine { node: child, indent: indent.clone(), depth: line.depth + 1, rank });
        }
    }
    if !figure.is_whole || nodes_shown < figure.nodes.len() {
        block.append(block.height(), "… and more; the JSON format has the whole tree", false);
    }
    block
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
