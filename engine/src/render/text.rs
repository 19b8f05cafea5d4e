//! Shows trees as text, in the first of these ways that fits:
//!
//! 1. the whole trees, from the top down;
//! 2. only the subtrees at which two trees part, from the top down;
//! 3. the beginning of an outline.
//!
//! A drawing that is to be whole takes the first way if it fits, and otherwise a whole outline.

use std::fmt;

use super::block::{MAX_LINES, TextBlock};
use super::drawing::Drawing;
use super::figure::{Extent, Labels, figures};
use super::outline::{self, OutlineLines};
use super::top_down;
use crate::base::prose::DEFAULT_WIDTH;
use crate::parse::{Node, Tree};

/// However wide the page is, a level of a tree is taken to hold no more nodes than this.
const MAX_NODES_PER_LEVEL: usize = 1000;

/// A whole outline shortens no line.
const UNLIMITED_WIDTH: usize = usize::MAX;

/// The columns between trees that stand side by side.
const TREE_GAP: usize = 5;

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let width = f.width().unwrap_or(DEFAULT_WIDTH);
        let has_colour = f.alternate();

        let mut roots = self.roots();
        let labels = if self.is_whole { Labels::Whole } else { Labels::Short };
        let mut blocks = draw_top_down(&roots, labels, width, has_colour);
        if blocks.is_none() && self.is_whole {
            return write_whole_outlines(&roots, width, has_colour, f);
        }
        if blocks.is_none()
            && let Some(subtrees) = self.differing_subtrees()
        {
            writeln!(f, "(only the part where the trees differ)")?;
            roots = subtrees.to_vec();
            blocks = draw_top_down(&roots, labels, width, has_colour);
        }
        let blocks = blocks.unwrap_or_else(|| draw_outlines(&roots, width, has_colour));
        arrange(&blocks, width).fmt(f)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Drawing::new(std::slice::from_ref(self)).fmt(f)
    }
}

/// Returns `None` unless every one of the trees fits.
fn draw_top_down(roots: &[Node], labels: Labels, width: usize, has_colour: bool) -> Option<Vec<TextBlock>> {
    // A node takes at least one column, so a tree with more nodes than this cannot fit.
    let max_nodes = MAX_LINES / top_down::LINES_PER_LEVEL * width.clamp(1, MAX_NODES_PER_LEVEL);
    let mut blocks = Vec::new();
    for figure in figures(roots, Extent::Levels { max_nodes }, labels) {
        blocks.push(top_down::draw(&figure, width, has_colour)?);
    }
    Some(blocks)
}

fn draw_outlines(roots: &[Node], width: usize, has_colour: bool) -> Vec<TextBlock> {
    let figures = figures(roots, outline::EXTENT, Labels::Short);
    figures.iter().map(|figure| outline::draw(figure, MAX_LINES, width, has_colour)).collect()
}

fn write_whole_outlines(
    roots: &[Node],
    width: usize,
    has_colour: bool,
    f: &mut fmt::Formatter,
) -> fmt::Result {
    let figures = figures(roots, Extent::Levels { max_nodes: usize::MAX }, Labels::Whole);
    let lines_of = |figure| OutlineLines::new(figure, UNLIMITED_WIDTH, has_colour);
    if figures.iter().all(|figure| lines_of(figure).nth(MAX_LINES).is_none()) {
        let draw = |figure| outline::draw(figure, MAX_LINES, UNLIMITED_WIDTH, has_colour);
        let blocks: Vec<TextBlock> = figures.iter().map(draw).collect();
        return write!(f, "{}", arrange(&blocks, width));
    }
    // Long outlines go to a pager or a file, where one after another is easier to search.
    for (index, figure) in figures.iter().enumerate() {
        if index > 0 {
            writeln!(f)?;
        }
        for line in lines_of(figure) {
            write!(f, "{line}")?;
        }
    }
    Ok(())
}

/// Sets the blocks side by side, and begins a new row of blocks when the page is full.
fn arrange(blocks: &[TextBlock], page_width: usize) -> TextBlock {
    let mut page = TextBlock::default();
    let mut top = 0;
    let mut left = 0;
    for block in blocks {
        if left > 0 && left + block.width() > page_width {
            // An empty line separates the rows.
            top = page.height() + 1;
            left = 0;
        }
        page.paste(top, left, block);
        left += block.width() + TREE_GAP;
    }
    page
}
