//! Flat tables that are indexed by the number of a node.

use super::weight::TreesWeight;

const WORD_BITS: usize = u64::BITS as usize;

/// A set of nodes. The inner loops use it, so it reads raw words and not a `BitSlice`.
#[derive(Clone, Debug)]
pub(super) struct NodeSet {
    words: Vec<u64>,
}

impl NodeSet {
    pub(super) fn new(node_count: usize) -> Self {
        Self { words: vec![0; node_count.div_ceil(WORD_BITS)] }
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, node: u32) {
        self.words[node as usize / WORD_BITS] |= 1 << (node as usize % WORD_BITS);
    }

    #[inline(always)]
    fn remove(&mut self, node: u32) {
        self.words[node as usize / WORD_BITS] &= !(1 << (node as usize % WORD_BITS));
    }

    #[inline(always)]
    pub(super) fn contains(&self, node: u32) -> bool {
        self.words[node as usize / WORD_BITS] >> (node as usize % WORD_BITS) & 1 == 1
    }

    /// Returns the least member that is `from` or greater.
    #[inline(always)]
    fn first_from(&self, from: u32) -> Option<u32> {
        let mut index = from as usize / WORD_BITS;
        let mut word = self.words.get(index)? & (u64::MAX << (from as usize % WORD_BITS));
        while word == 0 {
            index += 1;
            word = *self.words.get(index)?;
        }
        Some((index * WORD_BITS) as u32 + word.trailing_zeros())
    }
}

/// A node with the weight of some of its trees.
#[derive(Clone, Copy, Debug)]
pub(super) struct WeightedNode {
    pub(super) node: u32,
    pub(super) weight: TreesWeight,
}

/// A sum of weights for each node. A node to which nothing was added has none.
#[derive(Debug)]
pub(super) struct NodeSums {
    weights: Vec<TreesWeight>,
    present: NodeSet,
}

impl NodeSums {
    pub(super) fn new(node_count: usize) -> Self {
        Self { weights: vec![TreesWeight::NONE; node_count], present: NodeSet::new(node_count) }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, node: u32, weight: TreesWeight) {
        self.weights[node as usize] += weight;
        self.present.insert(node);
    }

    #[inline(always)]
    pub(super) fn get(&self, node: u32) -> Option<TreesWeight> {
        self.present.contains(node).then(|| self.weights[node as usize])
    }

    /// Returns the first node from `from` on that has a sum.
    #[inline(always)]
    pub(super) fn first_from(&self, from: u32) -> Option<WeightedNode> {
        let node = self.present.first_from(from)?;
        Some(WeightedNode { node, weight: self.weights[node as usize] })
    }

    /// Does what [`first_from`](Self::first_from) does, and removes that sum.
    #[inline(always)]
    pub(super) fn take_from(&mut self, from: u32) -> Option<WeightedNode> {
        let first = self.first_from(from)?;
        self.weights[first.node as usize] = TreesWeight::NONE;
        self.present.remove(first.node);
        Some(first)
    }

    /// Multiplies the sum of a node, if it has one.
    pub(super) fn multiply(&mut self, node: u32, factor: TreesWeight) {
        if let Some(weight) = self.get(node) {
            self.weights[node as usize] = weight * factor;
        }
    }
}

/// A list for each node, with all the lists in one array.
#[derive(Debug)]
pub(super) struct NodeLists<T> {
    /// The list of node `n` is `items[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> NodeLists<T> {
    /// Puts each item into the list of its `owner`, by a counting sort.
    pub(super) fn new(node_count: usize, unsorted: &[T], owner: impl Fn(&T) -> u32) -> Self {
        let mut starts = vec![0_u32; node_count + 1];
        for item in unsorted {
            starts[owner(item) as usize] += 1;
        }
        for node in 1..=node_count {
            starts[node] += starts[node - 1];
        }
        // Each entry is the end of its list so far, and moves down to the start as the list is filled.
        let mut items = unsorted.to_vec();
        for item in unsorted.iter().rev() {
            let start = &mut starts[owner(item) as usize];
            *start -= 1;
            items[*start as usize] = *item;
        }
        Self { starts, items }
    }

    #[inline(always)]
    pub(super) fn of(&self, node: u32) -> &[T] {
        &self.items[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}
