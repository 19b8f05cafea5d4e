//! Boxes and arrows: what the shared forest and the LR automaton are drawn as.

use super::dot;
use super::layers::{Layout, Side, Slot};
use super::svg::{BOX, Canvas, LINE, Point, Tone, box_width, text_width};

/// The side of a box without text.
const DOT: f32 = 12.0;
/// The room for an arrow's head.
const HEAD: f32 = 10.0;

/// A graph to be drawn, from [`Forest::diagram`](crate::Forest::diagram) or
/// [`Grammar::automaton`](crate::Grammar::automaton).
#[derive(Clone, Debug)]
pub struct Diagram {
    pub(super) title: &'static str,
    pub(super) flow: Flow,
    pub(super) vertices: Vec<Vertex>,
    pub(super) edges: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flow {
    /// Downwards, with centred text, and the boxes of a layer in their given order.
    Down,
    /// To the right, with text flush left.
    Right,
}

#[derive(Clone, Debug)]
pub(super) struct Vertex {
    /// Without any, it is a dot.
    pub(super) lines: Vec<(String, Tone)>,
    pub(super) tone: Tone,
    /// The label of every edge that leads here.
    pub(super) entry: Option<String>,
    pub(super) layer: usize,
    pub(super) order: f32,
}

impl Vertex {
    fn size(&self) -> Point {
        let width = self.lines.iter().map(|(text, _)| box_width(text)).reduce(f32::max);
        width.map_or((DOT, DOT), |width| (width, BOX + LINE * (self.lines.len() - 1) as f32))
    }

    /// The length of the arrow before it.
    fn approach(&self) -> f32 {
        HEAD + self.entry.as_deref().map_or(0.0, |label| text_width(label) + 8.0)
    }
}

impl Flow {
    /// Turns a pair from along and across to x and y, or back.
    fn turn(self, (a, b): Point) -> Point {
        if self == Self::Right { (a, b) } else { (b, a) }
    }

    /// The room between layers.
    fn gap(self) -> f32 {
        if self == Self::Right { 72.0 } else { 30.0 }
    }

    fn spell(self, point: Point) -> String {
        let (x, y) = self.turn(point);
        format!("{x:.1} {y:.1}")
    }
}

impl Diagram {
    /// The graph as an SVG file.
    pub fn to_svg(&self) -> String {
        let flow = self.flow;
        let slot = |vertex: &Vertex| {
            let (along, across) = flow.turn(vertex.size());
            Slot { layer: vertex.layer, size: (along + vertex.approach(), across), order: vertex.order }
        };
        let layout = Layout::new(
            self.vertices.iter().map(slot).collect(),
            &self.edges,
            flow.gap(),
            flow == Flow::Down,
        );
        let mut canvas = Canvas::default();
        self.paint_edges(&layout, &mut canvas);
        let mut is_entered = vec![false; self.vertices.len()];
        self.edges.iter().for_each(|&(_, target)| is_entered[target] = true);
        for (index, vertex) in self.vertices.iter().enumerate() {
            let front = (layout.bands[vertex.layer].0, layout.across[index]);
            if is_entered[index] {
                self.paint_arrow(vertex, front, &mut canvas);
            }
            self.paint_box(vertex, front, &mut canvas);
        }
        // An edge that turns round needs room before the first layer or after the last.
        let turns_at = |layer: usize, side: Side| {
            let mut ends = layout.links.iter().flatten();
            let turns = ends.any(|&(slot, at)| at == side && layout.slots[slot].layer == layer);
            if turns { flow.gap() / 2.0 } else { 0.0 }
        };
        let last = layout.bands.len() - 1;
        let (before, after) = (turns_at(0, Side::Front), turns_at(last, Side::Back));
        let mut page = Canvas::default();
        page.place(flow.turn((before, 0.0)), &canvas);
        page.finish(self.title, flow.turn((before + layout.bands[last].1 + after, layout.breadth)))
    }

    fn paint_edges(&self, layout: &Layout, canvas: &mut Canvas) {
        let (flow, band) = (self.flow, |slot: usize| layout.bands[layout.slots[slot].layer]);
        let is_choice = |slot: usize| self.vertices.get(slot).is_some_and(|vertex| vertex.lines.is_empty());
        let mut has_exit = vec![false; layout.slots.len()];
        for link in &layout.links {
            let reach = flow.gap() * if link[0].1 == link[1].1 { 0.45 } else { 0.55 };
            let [(from, pull), (to, push)] = link.map(|(slot, side)| {
                let (along, reach) =
                    if side == Side::Front { (band(slot).0, -reach) } else { (band(slot).1, reach) };
                (flow.spell((along, layout.across[slot])), flow.spell((along + reach, layout.across[slot])))
            });
            let tone = if is_choice(link[1].0) { Tone::Marked } else { Tone::Faint };
            canvas.path(&format!("M{from}C{pull} {push} {to}"), tone);
            has_exit[link[0].0] = true;
        }
        // The straight part of an edge: a whole lane, or from a box to the back of its layer.
        for (index, slot) in layout.slots.iter().enumerate().filter(|&(index, _)| has_exit[index]) {
            let ((front, back), across) = (band(index), layout.across[index]);
            canvas.line(flow.turn((front + slot.size.0, across)), flow.turn((back, across)), Tone::Faint);
        }
    }

    fn paint_arrow(&self, vertex: &Vertex, (front, across): Point, canvas: &mut Canvas) {
        let (flow, tip) = (self.flow, front + vertex.approach());
        let [start, end, left, right] =
            [(front, across), (tip, across), (tip - 6.0, across - 4.0), (tip - 6.0, across + 4.0)]
                .map(|point| flow.spell(point));
        match vertex.lines.is_empty() {
            true => canvas.path(&format!("M{start}L{end}"), Tone::Marked),
            false => canvas.path(&format!("M{start}L{end}M{left}L{end}L{right}"), Tone::Faint),
        }
        if let Some(label) = &vertex.entry {
            canvas.text_from(flow.turn((front + 4.0, across - 11.0)), label, Tone::Variable);
        }
    }

    fn paint_box(&self, vertex: &Vertex, (front, across): Point, canvas: &mut Canvas) {
        let size = vertex.size();
        let (x, y) = self.flow.turn((front + vertex.approach() + self.flow.turn(size).0 / 2.0, across));
        canvas.frame((x, y), size, vertex.tone);
        for (row, (text, tone)) in vertex.lines.iter().enumerate() {
            let y = y - (size.1 - BOX) / 2.0 + row as f32 * LINE;
            match self.flow {
                Flow::Down => canvas.text((x, y), text, *tone),
                Flow::Right => canvas.text_from((x - size.0 / 2.0 + 8.0, y), text, *tone),
            }
        }
    }

    /// The graph for Graphviz.
    pub fn to_dot(&self) -> String {
        let (setting, line_end) = match self.flow {
            Flow::Down => ("ordering=out", "\\n"),
            Flow::Right => ("rankdir=LR", "\\l"),
        };
        let mut text = format!("digraph \"{}\" {{\n{}  {setting};\n", self.title, dot::DEFAULTS);
        for (index, vertex) in self.vertices.iter().enumerate() {
            let label: String = vertex.lines.iter().map(|(line, _)| dot::escape(line) + line_end).collect();
            let shape = if label.is_empty() { ", shape=circle, width=0.15, height=0.15" } else { "" };
            text += &format!("  n{index} [label=\"{label}\", {}{shape}];\n", dot::colours(vertex.tone));
        }
        for &(source, target) in &self.edges {
            let style = match &self.vertices[target] {
                Vertex { entry: Some(label), .. } => format!(" [label=\"{}\"]", dot::escape(label)),
                Vertex { lines, .. } if lines.is_empty() => format!(" [dir=none, {}]", dot::marked_edge()),
                _ => String::new(),
            };
            text += &format!("  n{source} -> n{target}{style};\n");
        }
        text + "}\n"
    }
}
