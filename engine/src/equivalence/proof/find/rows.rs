//! A trie of rows of symbols. It gives each row a number, by which others keep what they know of it.

use crate::grammar::Symbol;

/// A row of symbols, as its number in a [`RowTrie`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct RowId(u32);

impl RowId {
    pub(super) const EMPTY: Self = Self(0);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
struct RowNode {
    symbols: Vec<Symbol>,
    /// The rows that have one more symbol, with that symbol.
    extensions: Vec<(Symbol, RowId)>,
}

pub(super) struct RowTrie {
    nodes: Vec<RowNode>,
}

impl RowTrie {
    pub(super) fn new() -> Self {
        Self { nodes: vec![RowNode::default()] }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn symbols(&self, row: RowId) -> &[Symbol] {
        &self.nodes[row.index()].symbols
    }

    pub(super) fn extensions(&self, row: RowId) -> &[(Symbol, RowId)] {
        &self.nodes[row.index()].extensions
    }

    /// The row with one more symbol, if the trie has it.
    pub(super) fn longer(&self, row: RowId, symbol: Symbol) -> Option<RowId> {
        self.extensions(row).iter().find(|&&(last, _)| last == symbol).map(|&(_, longer)| longer)
    }

    /// The row with one more symbol, which is added if it is new.
    pub(super) fn extend(&mut self, row: RowId, symbol: Symbol) -> RowId {
        if let Some(known) = self.longer(row, symbol) {
            return known;
        }
        let longer = RowId(self.nodes.len() as u32);
        let symbols = [self.symbols(row), &[symbol]].concat();
        self.nodes.push(RowNode { symbols, extensions: Vec::new() });
        self.nodes[row.index()].extensions.push((symbol, longer));
        longer
    }

    pub(super) fn insert(&mut self, symbols: &[Symbol]) -> RowId {
        let mut row = RowId::EMPTY;
        for &symbol in symbols {
            row = self.extend(row, symbol);
        }
        row
    }
}
