//! One token of lookahead: FIRST and FOLLOW as bit rows, which keep hopeless items out of the chart.
//!
//! The filter only has to be conservative. So a row has at most 1,024 bits, and the terminals of a
//! larger alphabet share them, which keeps the table linear in the size of the grammar.

use crate::Rules;
use crate::properties::{Components, Properties};

const MAX_WORDS: usize = 16;

/// Row `s` holds FIRST of symbol `s`, and row `symbols + s` its FOLLOW.
#[derive(Debug)]
pub(crate) struct Lookahead {
    words: usize,
    symbols: u32,
    bits: Vec<u64>,
}

/// One token's view of the table.
#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    bits: &'a [u64],
    mask: u64,
}

impl Column<'_> {
    /// Whether the token may be in the row at `offset`.
    #[inline]
    pub(crate) fn admits(self, offset: u32) -> bool {
        self.bits[offset as usize] & self.mask != 0
    }
}

impl Lookahead {
    pub(crate) fn new(rules: &Rules, properties: &Properties) -> Self {
        let symbols = rules.symbols() as u32;
        let words = (rules.terminals as usize).div_ceil(64).min(MAX_WORDS);
        let mut table = Self { words, symbols, bits: vec![0; 2 * symbols as usize * words] };
        for terminal in 0..rules.terminals {
            let (word, mask) = table.place(terminal);
            table.bits[terminal as usize * words + word] = mask;
        }
        let nullable = |symbol: u32| properties.nullable[symbol as usize];

        let mut flows = Vec::new();
        for (lhs, rhs) in rules.iter() {
            let reach = rhs.iter().position(|&s| !nullable(s)).map_or(rhs.len(), |last| last + 1);
            flows.extend(rhs[..reach].iter().map(|&symbol| (lhs, symbol)));
        }
        table.propagate(&mut flows);

        flows.clear();
        let mut after = vec![0; words];
        for (lhs, rhs) in rules.iter() {
            after.fill(0);
            let mut at_end = true;
            for &symbol in rhs.iter().rev() {
                if symbol >= rules.terminals {
                    union(table.row(symbols + symbol), &after);
                    flows.extend(at_end.then_some((symbols + symbol, symbols + lhs)));
                }
                if !nullable(symbol) {
                    after.fill(0);
                    at_end = false;
                }
                union(&mut after, table.row(symbol));
            }
        }
        table.propagate(&mut flows);
        table
    }

    /// Adds to the first row of each pair all the rows that it leads to, in one union for each pair.
    fn propagate(&mut self, flows: &mut Vec<(u32, u32)>) {
        flows.sort_unstable();
        flows.dedup();
        let component = Components::new(2 * self.symbols as usize, flows).index;
        flows.sort_by_key(|&(row, _)| component[row as usize]);
        let mut all = vec![0; self.words];
        for flows in flows.chunk_by(|a, b| component[a.0 as usize] == component[b.0 as usize]) {
            all.fill(0);
            flows.iter().for_each(|&(_, source)| union(&mut all, self.row(source)));
            flows.iter().for_each(|&(target, _)| union(self.row(target), &all));
        }
    }

    fn row(&mut self, row: u32) -> &mut [u64] {
        &mut self.bits[row as usize * self.words..][..self.words]
    }

    #[inline]
    fn place(&self, terminal: u32) -> (usize, u64) {
        (terminal as usize / 64 % MAX_WORDS, 1 << (terminal % 64))
    }

    /// The offset of the row of the terminals that can begin `symbol`.
    pub(crate) fn first(&self, symbol: u32) -> u32 {
        symbol * self.words as u32
    }

    /// The offset of the row of the terminals that can follow `variable`.
    pub(crate) fn follow(&self, variable: u32) -> u32 {
        self.first(self.symbols + variable)
    }

    #[inline]
    pub(crate) fn column(&self, terminal: u32) -> Column<'_> {
        let (word, mask) = self.place(terminal);
        Column { bits: &self.bits[word..], mask }
    }
}

fn union(target: &mut [u64], source: &[u64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target |= source;
    }
}
