//! Places a directed graph in layers, so that no boxes overlap and no edge crosses a box.
//!
//! Each box comes with its layer. Coordinates are *along* the flow from layer to layer, and *across* it.
//!
//! 1. An edge that passes a layer gets a *lane* there, which takes room like a box. So every edge becomes a
//!    chain of pieces that lie in the gaps between layers. All edges to one target share their lanes, which
//!    keeps an LR automaton readable. An edge that leads back turns round behind its source, and again before
//!    its target.
//! 2. Sweeps over the layers move each box and lane across, towards the mean of its neighbours, and then
//!    spread the layer so that nothing in it collides.
//!
//! ```text
//! layer 0     layer 1     layer 2
//!   [A] ─────── [B] ─────── [C]
//!     └──────── lane ────────┘      the edge from A to C
//! ```
//!
//! Invariant: spreading is the last thing done to a layer, and layers have disjoint ranges along the flow.
//!
//! Cost: each sweep is linear in the number of pieces, apart from sorting. Sugiyama, Tagawa and Toda, IEEE
//! Transactions on Systems, Man, and Cybernetics 11(2), 1981.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

const SWEEPS: usize = 24;
/// Only the first sweeps may reorder a layer. The others let the final order settle.
const REORDERING_SWEEPS: usize = SWEEPS / 2;
/// The room across between two boxes.
const BOX_GAP: f32 = 20.0;
/// The room across beside a lane.
const LANE_GAP: f32 = 12.0;

/// An edge between two boxes, which are given by their indices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrow {
    pub(super) source: usize,
    pub(super) target: usize,
}

/// Something that takes room in a layer: a box, or a lane, which has no size.
#[derive(Clone, Copy, Debug)]
pub(super) struct LayerSlot {
    pub(super) layer: usize,
    /// The size along the flow. It includes the room for the arrow and the label before a box.
    pub(super) length: f32,
    /// The size across the flow.
    pub(super) breadth: f32,
    /// The key by which the slots of a layer are sorted at first.
    pub(super) order: f32,
}

/// A side of a layer. The front faces the earlier layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum LayerSide {
    Front,
    Back,
}

/// The point at which an edge enters or leaves a slot's layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SlotPort {
    pub(super) slot: usize,
    pub(super) side: LayerSide,
}

/// The part of an edge that lies in one gap between layers. If both ports have the same side, it turns round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct EdgePiece {
    pub(super) from: SlotPort,
    pub(super) to: SlotPort,
}

/// Where a layer lies along the flow.
#[derive(Clone, Copy, Debug)]
pub(super) struct LayerBand {
    pub(super) front: f32,
    pub(super) back: f32,
}

/// Whether the slots of a layer may change places, to make edges shorter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SlotOrder {
    Fixed,
    Free,
}

#[derive(Debug)]
pub(super) struct LayeredLayout {
    /// The boxes, under the indices that they were given with, and then the lanes.
    pub(super) slots: Vec<LayerSlot>,
    pub(super) pieces: IndexSet<EdgePiece>,
    /// For each slot, where its middle lies across the flow.
    pub(super) across: Vec<f32>,
    pub(super) bands: Vec<LayerBand>,
    /// The size of the whole layout across the flow.
    pub(super) breadth: f32,
}

/// Neighbouring slots of a layer that touch, and so move as one.
struct SlotCluster {
    /// The mean of the shifts that its slots ask for.
    shift: f32,
    size: usize,
}

impl LayeredLayout {
    /// Lays out the boxes, with `layer_gap` between one layer and the next.
    pub(super) fn new(boxes: Vec<LayerSlot>, arrows: &[Arrow], layer_gap: f32, order: SlotOrder) -> Self {
        let mut slots = boxes;
        let pieces = add_lanes(&mut slots, arrows);
        let mut layers = sorted_layers(&slots);

        let mut bands = Vec::new();
        let mut front = 0.0;
        for layer in &layers {
            let length = layer.iter().map(|&slot| slots[slot].length).fold(0.0, f32::max);
            bands.push(LayerBand { front, back: front + length });
            front += length + layer_gap;
        }
        let mut layout = Self { across: vec![0.0; slots.len()], slots, pieces, bands, breadth: 0.0 };
        layout.sweep(&mut layers, order);
        layout.move_to_origin();
        layout
    }

    /// Returns the band of the layer that holds `slot`.
    pub(super) fn band_of(&self, slot: usize) -> LayerBand {
        self.bands[self.slots[slot].layer]
    }

    /// Tells whether some edge enters or leaves `layer` at this side.
    pub(super) fn has_port(&self, layer: usize, side: LayerSide) -> bool {
        let is_there = |port: SlotPort| port.side == side && self.slots[port.slot].layer == layer;
        self.pieces.iter().any(|piece| is_there(piece.from) || is_there(piece.to))
    }

    /// Step 2: finds each slot's place across the flow.
    fn sweep(&mut self, layers: &mut [Vec<usize>], order: SlotOrder) {
        let mut neighbours = vec![Vec::new(); self.slots.len()];
        for piece in &self.pieces {
            neighbours[piece.from.slot].push(piece.to.slot);
            neighbours[piece.to.slot].push(piece.from.slot);
        }
        for layer in layers.iter() {
            self.spread(layer);
        }
        for sweep in 0..SWEEPS {
            for layer in layers.iter_mut() {
                // An edge that turns round joins slots of one layer, so none moves before all wishes are known.
                let wishes: Vec<f32> = layer.iter().map(|&slot| self.wish(slot, &neighbours[slot])).collect();
                for (&slot, wish) in layer.iter().zip(wishes) {
                    self.across[slot] = wish;
                }
                if order == SlotOrder::Free && sweep < REORDERING_SWEEPS {
                    layer.sort_by(|&a, &b| self.across[a].total_cmp(&self.across[b]));
                }
                self.spread(layer);
            }
            // Sweeps go with the flow and against it by turns.
            layers.reverse();
        }
    }

    /// Returns where a slot would like to be: at the mean of its neighbours.
    fn wish(&self, slot: usize, neighbours: &[usize]) -> f32 {
        if neighbours.is_empty() {
            return self.across[slot];
        }
        let sum: f32 = neighbours.iter().map(|&neighbour| self.across[neighbour]).sum();
        sum / neighbours.len() as f32
    }

    /// Moves the slots of a layer apart, keeping their order, with the least sum of squared moves.
    ///
    /// Measure each slot by its *shift* from where it would be if the layer were packed tight. Then slots do
    /// not collide exactly if their shifts never fall along the layer. So wherever the shift falls, the slots
    /// on both sides join one cluster at their mean shift. This is the method of pooling adjacent violators.
    fn spread(&mut self, layer: &[usize]) {
        let packed = self.packed_places(layer);
        let mut clusters: Vec<SlotCluster> = Vec::new();
        for (&slot, place) in layer.iter().zip(&packed) {
            let mut cluster = SlotCluster { shift: self.across[slot] - place, size: 1 };
            while let Some(earlier) = clusters.pop_if(|earlier| earlier.shift > cluster.shift) {
                let total_shift = cluster.shift * cluster.size as f32 + earlier.shift * earlier.size as f32;
                cluster.size += earlier.size;
                cluster.shift = total_shift / cluster.size as f32;
            }
            clusters.push(cluster);
        }
        let mut first = 0;
        for cluster in clusters {
            for position in first..first + cluster.size {
                self.across[layer[position]] = packed[position] + cluster.shift;
            }
            first += cluster.size;
        }
    }

    /// Returns the middles of a layer's slots if they stood as close as they may, with the first at 0.
    fn packed_places(&self, layer: &[usize]) -> Vec<f32> {
        let mut place = 0.0;
        let mut places = vec![place];
        for pair in layer.windows(2) {
            let before = self.slots[pair[0]].breadth;
            let after = self.slots[pair[1]].breadth;
            let gap = if before > 0.0 && after > 0.0 { BOX_GAP } else { LANE_GAP };
            place = place + (before + after) / 2.0 + gap;
            places.push(place);
        }
        places
    }

    /// Moves everything across so that the layout begins at 0, and measures its breadth.
    fn move_to_origin(&mut self) {
        let mut first_edge = f32::MAX;
        for (slot, middle) in self.slots.iter().zip(&self.across) {
            first_edge = first_edge.min(middle - slot.breadth / 2.0);
        }
        for (slot, middle) in self.slots.iter().zip(&mut self.across) {
            self.breadth = self.breadth.max(*middle + slot.breadth / 2.0 - first_edge);
            *middle -= first_edge;
        }
    }
}

/// Step 1: adds the lanes to `slots`, and returns the pieces of all edges.
fn add_lanes(slots: &mut Vec<LayerSlot>, arrows: &[Arrow]) -> IndexSet<EdgePiece> {
    let mut lanes = FxHashMap::default();
    let mut pieces = IndexSet::new();
    'arrows: for &Arrow { source, target } in arrows {
        let source_layer = slots[source].layer;
        let target_layer = slots[target].layer;
        // Every edge leaves its source at the back and enters its target at the front. So one that leads
        // back must pass the layers of both.
        let is_forward = source_layer < target_layer;
        let passed =
            if is_forward { target_layer - source_layer - 1 } else { source_layer - target_layer + 1 };
        let entry = if is_forward { LayerSide::Front } else { LayerSide::Back };
        let exit = if is_forward { LayerSide::Back } else { LayerSide::Front };

        let mut from = SlotPort { slot: source, side: LayerSide::Back };
        for step in 0..passed {
            let layer = if is_forward { source_layer + 1 + step } else { source_layer - step };
            let lane = *lanes.entry((target, layer, entry)).or_insert(slots.len());
            pieces.insert(EdgePiece { from, to: SlotPort { slot: lane, side: entry } });
            if lane < slots.len() {
                // An earlier edge has laid the rest of the way.
                continue 'arrows;
            }
            slots.push(LayerSlot { layer, length: 0.0, breadth: 0.0, order: slots[target].order });
            from = SlotPort { slot: lane, side: exit };
        }
        pieces.insert(EdgePiece { from, to: SlotPort { slot: target, side: LayerSide::Front } });
    }
    pieces
}

/// Returns the indices of the slots of each layer, in their first order.
fn sorted_layers(slots: &[LayerSlot]) -> Vec<Vec<usize>> {
    let layer_count = slots.iter().map(|slot| slot.layer + 1).max().unwrap_or(0);
    let mut layers = vec![Vec::new(); layer_count];
    for (index, slot) in slots.iter().enumerate() {
        layers[slot.layer].push(index);
    }
    for layer in &mut layers {
        layer.sort_by(|&a, &b| slots[a].order.total_cmp(&slots[b].order));
    }
    layers
}
