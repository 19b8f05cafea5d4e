//! Places a directed graph in layers, so that no edge crosses a box.
//!
//! An edge that passes a layer gets a *lane* there, which takes room like a box. All edges to one
//! target share their lanes, which keeps an LR automaton readable. An edge that leads back turns
//! round behind its source, and again before its target. Coordinates are *along* the flow and
//! *across* it.
//!
//! Each sweep moves every box towards the mean of its neighbours, as far as the others allow.
//! Sugiyama, Tagawa and Toda, IEEE Transactions on Systems, Man, and Cybernetics 11(2), 1981.

use indexmap::{IndexMap, IndexSet};

use super::svg::Point;

const SWEEPS: usize = 24;
const BOX_GAP: f32 = 20.0;
const LANE_GAP: f32 = 12.0;

/// A box, or a lane, which has no size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) layer: usize,
    /// Along and across. It includes the room for what is written before the box.
    pub(super) size: Point,
    /// Orders the slots of a layer at first.
    pub(super) order: f32,
}

/// The side of a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Front,
    Back,
}

/// A piece of an edge in the gap between layers, from one slot's side to another's.
pub(super) type Link = [(usize, Side); 2];

#[derive(Debug)]
pub(super) struct Layout {
    /// The boxes, and then the lanes.
    pub(super) slots: Vec<Slot>,
    pub(super) links: IndexSet<Link>,
    /// The middle of each slot, across.
    pub(super) across: Vec<f32>,
    /// Where each layer begins and ends.
    pub(super) bands: Vec<(f32, f32)>,
    pub(super) breadth: f32,
}

impl Layout {
    /// With `keeps_order`, the slots of a layer stay in their first order.
    pub(super) fn new(boxes: Vec<Slot>, edges: &[(usize, usize)], gap: f32, keeps_order: bool) -> Self {
        let (slots, links) = route(boxes, edges);
        let mut layers = vec![Vec::new(); slots.iter().map(|slot| slot.layer + 1).max().unwrap_or(0)];
        slots.iter().enumerate().for_each(|(index, slot)| layers[slot.layer].push(index));
        let (mut bands, mut front) = (Vec::new(), 0.0);
        for layer in &mut layers {
            layer.sort_by(|&a, &b| slots[a].order.total_cmp(&slots[b].order));
            let depth = layer.iter().map(|&slot| slots[slot].size.0).fold(0.0, f32::max);
            bands.push((front, front + depth));
            front += depth + gap;
        }
        let mut layout = Self { across: vec![0.0; slots.len()], slots, links, bands, breadth: 0.0 };
        layout.settle(&mut layers, keeps_order);
        layout
    }

    fn settle(&mut self, layers: &mut [Vec<usize>], keeps_order: bool) {
        let mut neighbours = vec![Vec::new(); self.slots.len()];
        for &[(from, _), (to, _)] in &self.links {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        layers.iter().for_each(|layer| self.spread(layer));
        for sweep in 0..SWEEPS {
            for layer in layers.iter_mut() {
                let wishes: Vec<f32> = layer.iter().map(|&slot| self.wish(slot, &neighbours[slot])).collect();
                layer.iter().zip(wishes).for_each(|(&slot, wish)| self.across[slot] = wish);
                if !keeps_order && sweep < SWEEPS / 2 {
                    layer.sort_by(|&a, &b| self.across[a].total_cmp(&self.across[b]));
                }
                self.spread(layer);
            }
            layers.reverse();
        }
        let halves = || self.slots.iter().map(|slot| slot.size.1 / 2.0).zip(&self.across);
        let first = halves().map(|(half, middle)| middle - half).fold(f32::MAX, f32::min);
        self.breadth = halves().map(|(half, middle)| middle + half - first).fold(0.0, f32::max);
        self.across.iter_mut().for_each(|middle| *middle -= first);
    }

    fn wish(&self, slot: usize, neighbours: &[usize]) -> f32 {
        match neighbours.len() {
            0 => self.across[slot],
            count => neighbours.iter().map(|&other| self.across[other]).sum::<f32>() / count as f32,
        }
    }

    /// Moves the slots of a layer apart, as little as possible: neighbours that collide move as one run.
    fn spread(&mut self, layer: &[usize]) {
        let mut offsets = vec![0.0];
        for pair in layer.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|slot| self.slots[slot].size.1);
            let gap = if a > 0.0 && b > 0.0 { BOX_GAP } else { LANE_GAP };
            offsets.push(offsets[offsets.len() - 1] + (a + b) / 2.0 + gap);
        }
        // Each run's mean shift, and its length.
        let mut runs: Vec<(f32, usize)> = Vec::new();
        for (&slot, offset) in layer.iter().zip(&offsets) {
            let (mut shift, mut length) = (self.across[slot] - offset, 1);
            while let Some((other, more)) = runs.pop_if(|run| run.0 > shift) {
                shift = (shift * length as f32 + other * more as f32) / (length + more) as f32;
                length += more;
            }
            runs.push((shift, length));
        }
        let shifts = runs.into_iter().flat_map(|(shift, length)| std::iter::repeat_n(shift, length));
        for ((&slot, offset), shift) in layer.iter().zip(offsets).zip(shifts) {
            self.across[slot] = offset + shift;
        }
    }
}

/// Adds the lanes, and cuts the edges into links.
fn route(mut slots: Vec<Slot>, edges: &[(usize, usize)]) -> (Vec<Slot>, IndexSet<Link>) {
    let (mut lanes, mut links) = (IndexMap::new(), IndexSet::new());
    for &(source, target) in edges {
        let (from, Slot { layer: to, order, .. }) = (slots[source].layer, slots[target]);
        let (passed, entry, exit): (Vec<usize>, _, _) = match from < to {
            true => ((from + 1..to).collect(), Side::Front, Side::Back),
            false => ((to..=from).rev().collect(), Side::Back, Side::Front),
        };
        let mut last = (source, Side::Back);
        for layer in passed {
            let lane = *lanes.entry((target, layer, entry)).or_insert_with(|| {
                slots.push(Slot { layer, size: (0.0, 0.0), order });
                slots.len() - 1
            });
            links.insert([last, (lane, entry)]);
            last = (lane, exit);
        }
        links.insert([last, (target, Side::Front)]);
    }
    (slots, links)
}
