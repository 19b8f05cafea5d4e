//! Trees as text: from the top down where that fits, and as an outline where it does not.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::figure::{Drawing, Extent, Figure, Mark, figures};

use crate::parse::{Node, Tree};

/// No drawing is longer than this.
const MAX_LINES: usize = 200;
/// How many only children share a line of an outline.
const CHAIN: usize = 8;
const GAP: usize = 5;

/// Lines of text, each with its width on the screen.
#[derive(Default)]
struct Block {
    lines: Vec<(String, usize)>,
    width: usize,
}

impl Block {
    /// Writes at a column, which lies to the right of all that the line holds.
    fn put(&mut self, line: usize, column: usize, text: &str, highlight: bool) {
        self.lines.resize(self.lines.len().max(line + 1), Default::default());
        let (content, used) = &mut self.lines[line];
        content.extend(std::iter::repeat_n(' ', column.saturating_sub(*used)));
        content.extend(if highlight { ["\x1b[1;33m", text, "\x1b[0m"] } else { ["", text, ""] });
        *used = column.max(*used) + text.width();
        self.width = self.width.max(*used);
    }
}

/// `None` if it would be too wide or too long.
fn top_down(figure: &Figure, max_width: usize, colour: bool) -> Option<Block> {
    let marks = &figure.marks;
    let row = |widths: &[usize], mark: &Mark| {
        (widths[mark.children.clone()].iter().sum::<usize>() + mark.children.len()).saturating_sub(1)
    };
    // The width of each subtree, the place of its stem, and that of its first child, from its own left edge.
    let (mut widths, mut stems, mut indents) =
        (vec![0; marks.len()], vec![0; marks.len()], vec![0; marks.len()]);
    for (index, mark) in marks.iter().enumerate().rev() {
        let (label, row) = (mark.label.width().max(1), row(&widths, mark));
        let (first, count) = (mark.children.start, mark.children.len());
        let stem_of =
            |child: usize| widths[first..first + child].iter().sum::<usize>() + child + stems[first + child];
        let stem = if count == 0 { 0 } else { (stem_of((count - 1) / 2) + stem_of(count / 2)) / 2 };
        indents[index] = ((label - 1) / 2).saturating_sub(stem);
        stems[index] = stem + indents[index];
        widths[index] = (row + indents[index]).max(stems[index] + label / 2 + 1);
    }
    if !figure.is_whole || widths[0] > max_width || 2 * marks[marks.len() - 1].depth >= MAX_LINES {
        return None;
    }
    let (mut block, mut lefts) = (Block::default(), vec![0; marks.len()]);
    for (index, mark) in marks.iter().enumerate() {
        let (stem, highlight) = (lefts[index] + stems[index], colour && mark.differs);
        block.put(2 * mark.depth, stem - (mark.label.width().max(1) - 1) / 2, &mark.label, highlight);
        let mut left = lefts[index] + indents[index];
        for child in mark.children.clone() {
            lefts[child] = left;
            left += widths[child] + 1;
        }
        let feet: Vec<usize> = mark.children.clone().map(|child| lefts[child] + stems[child]).collect();
        if let Some(&first) = feet.first() {
            block.put(2 * mark.depth + 1, first, &branches(stem, &feet, mark.differs), highlight);
        }
    }
    Some(block)
}

/// The line from a node's stem to its children.
fn branches(stem: usize, feet: &[usize], heavy: bool) -> String {
    let [alone, left, right, cross, up, down, flat] = if heavy {
        ['┃', '┏', '┓', '╋', '┻', '┳', '━']
    } else {
        ['│', '┌', '┐', '┼', '┴', '┬', '─']
    };
    let (first, last) = (feet[0], feet[feet.len() - 1]);
    let piece = |column: usize| match (column == stem, feet.binary_search(&column).is_ok()) {
        _ if first == last => alone,
        _ if column == first => left,
        _ if column == last => right,
        (true, true) => cross,
        (true, false) => up,
        (false, true) => down,
        (false, false) => flat,
    };
    (first..=last).map(piece).collect()
}

/// One line for each node, but for a chain of only children, which shares one.
fn outline(figure: &Figure, colour: bool) -> Block {
    const MAX_INDENT: usize = 40;
    let (mut block, mut shown) = (Block::default(), 0);
    let mut stack = vec![(0, String::new(), "")];
    while let Some((mut index, indent, joint)) = stack.pop().filter(|_| block.lines.len() < MAX_LINES) {
        let line = block.lines.len();
        block.put(line, 0, &format!("{indent}{joint}"), false);
        for link in 1..=CHAIN {
            let mark = &figure.marks[index];
            block.put(
                line,
                0,
                &format!("{}{}", mark.label, if mark.differs { " ◀" } else { "" }),
                colour && mark.differs,
            );
            shown += 1;
            if mark.children.len() != 1 || link == CHAIN {
                break;
            }
            block.put(line, 0, " ─ ", false);
            index = mark.children.start;
        }
        let deeper = match joint {
            _ if joint.is_empty() || indent.chars().count() >= 2 * MAX_INDENT => indent,
            "└ " => indent + "  ",
            _ => indent + "│ ",
        };
        let children = figure.marks[index].children.clone();
        let joint = |child: usize| if child + 1 == children.end { "└ " } else { "├ " };
        stack.extend(
            children.clone().take(MAX_LINES).rev().map(|child| (child, deeper.clone(), joint(child))),
        );
    }
    if !figure.is_whole || shown < figure.marks.len() {
        block.put(block.lines.len(), 0, "… and more, which `--format json` prints", false);
    }
    block
}

impl fmt::Display for Drawing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (width, colour) = (f.width().unwrap_or(100), f.alternate());
        let draw = |roots: &[Node]| {
            let figures = figures(roots, Extent::Levels(MAX_LINES / 2 * width.clamp(1, 1000)));
            figures.iter().map(|figure| top_down(figure, width, colour)).collect::<Option<Vec<_>>>()
        };
        let mut roots = self.roots();
        let mut blocks = draw(&roots);
        if blocks.is_none()
            && let Some(parts) = self.parting()
        {
            writeln!(f, "(only the part where the trees differ)")?;
            (roots, blocks) = (parts.into(), draw(&parts));
        }
        let blocks = blocks.unwrap_or_else(|| {
            let beginning = Extent::Beginning { variables: CHAIN * MAX_LINES, children: MAX_LINES + 1 };
            figures(&roots, beginning).iter().map(|figure| outline(figure, colour)).collect()
        });

        let (mut page, mut top, mut left) = (Block::default(), 0, 0);
        for block in blocks {
            if left > 0 && left + block.width > width {
                (top, left) = (page.lines.len() + 1, 0);
            }
            for (line, (text, used)) in block.lines.iter().enumerate() {
                page.put(top + line, left, "", false);
                page.lines[top + line].0.push_str(text);
                page.lines[top + line].1 += used;
            }
            left += block.width + GAP;
        }
        page.lines.iter().try_for_each(|(line, _)| writeln!(f, "{line}"))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Drawing::new(std::slice::from_ref(self)).fmt(f)
    }
}
