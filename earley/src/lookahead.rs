//! One token of lookahead: FIRST and FOLLOW as bit rows, which keep hopeless items out of the chart.
//!
//! An item that waits for a symbol is hopeless if the next token is not in FIRST of that symbol. A
//! complete item is hopeless if the token is not in FOLLOW of its left side.
//!
//! The filter may let a hopeless item through, which only costs time. So a row has at most 1,024 bits,
//! and the terminals of a larger alphabet share them. That keeps the table linear in the size of the
//! grammar.

use crate::components::ComponentOrder;
use crate::properties::SymbolFacts;
use crate::rules::Rules;

const WORD_BITS: usize = u64::BITS as usize;

/// The greatest number of words in a row.
const MAX_WORDS: usize = 16;

/// Row `s` holds FIRST of symbol `s`, and row `symbols + s` holds its FOLLOW. The last row holds all terminals.
#[derive(Debug)]
pub(crate) struct LookaheadRows {
    row_words: usize,
    symbols: u32,
    bits: Vec<u64>,
}

/// The column of one token, prepared so that a test takes one load and one AND.
#[derive(Clone, Copy)]
pub(crate) struct TokenFilter<'a> {
    /// The table, from the token's word in the first row on.
    bits: &'a [u64],
    mask: u64,
}

impl TokenFilter<'_> {
    /// Whether the token may be in the row at `offset`.
    #[inline]
    pub(crate) fn admits(self, offset: u32) -> bool {
        self.bits[offset as usize] & self.mask != 0
    }
}

impl LookaheadRows {
    pub(crate) fn new(rules: &Rules, facts: &SymbolFacts) -> Self {
        let symbols = rules.symbols();
        let row_words = (rules.terminals as usize).div_ceil(WORD_BITS).min(MAX_WORDS);
        let mut table = Self { row_words, symbols: symbols as u32, bits: vec![0; 2 * symbols * row_words] };
        table.bits.extend(vec![u64::MAX; row_words]);
        table.fill_first(rules, &facts.nullable);
        table.fill_follow(rules, &facts.nullable);
        table
    }

    /// The offset of the row of the terminals that can begin `symbol`.
    pub(crate) fn first(&self, symbol: u32) -> u32 {
        symbol * self.row_words as u32
    }

    /// The offset of the row of the terminals that can follow `variable`.
    pub(crate) fn follow(&self, variable: u32) -> u32 {
        self.follow_row(variable) * self.row_words as u32
    }

    /// The offset of the row that admits every terminal.
    pub(crate) fn anything(&self) -> u32 {
        2 * self.symbols * self.row_words as u32
    }

    #[inline]
    pub(crate) fn filter(&self, terminal: u32) -> TokenFilter<'_> {
        let (word, mask) = word_and_mask(terminal);
        TokenFilter { bits: &self.bits[word..], mask }
    }

    fn fill_first(&mut self, rules: &Rules, nullable: &[bool]) {
        for terminal in 0..rules.terminals {
            let (word, mask) = word_and_mask(terminal);
            self.row(terminal)[word] = mask;
        }
        // A left side begins with whatever its symbols do, up to the first that is not nullable.
        let mut inclusions = Vec::new();
        for (lhs, rhs) in rules.iter() {
            for &symbol in rhs {
                inclusions.push((lhs, symbol));
                if !nullable[symbol as usize] {
                    break;
                }
            }
        }
        self.propagate(inclusions);
    }

    fn fill_follow(&mut self, rules: &Rules, nullable: &[bool]) {
        let mut inclusions = Vec::new();
        // Each rule is read from right to left. The "rest" is the part after the current symbol.
        let mut first_of_rest = vec![0; self.row_words];
        for (lhs, rhs) in rules.iter() {
            first_of_rest.fill(0);
            let mut rest_is_nullable = true;
            for &symbol in rhs.iter().rev() {
                if rules.is_variable(symbol) {
                    let follow = self.follow_row(symbol);
                    add_bits(self.row(follow), &first_of_rest);
                    if rest_is_nullable {
                        inclusions.push((follow, self.follow_row(lhs)));
                    }
                }
                if !nullable[symbol as usize] {
                    first_of_rest.fill(0);
                    rest_is_nullable = false;
                }
                add_bits(&mut first_of_rest, self.row(symbol));
            }
        }
        self.propagate(inclusions);
    }

    /// Grows the rows until, for each (target, source), the target row includes the source row.
    ///
    /// Rows that include each other end up equal. So each such component is handled at once, after the
    /// components that it includes, and no inclusion has to be visited again.
    fn propagate(&mut self, mut inclusions: Vec<(u32, u32)>) {
        inclusions.sort_unstable();
        inclusions.dedup();
        let components = ComponentOrder::new(2 * self.symbols as usize, &inclusions);
        inclusions.sort_by_key(|&(target, _)| components.index[target as usize]);

        let mut union = vec![0; self.row_words];
        for of_component in inclusions.chunk_by(|&(a, _), &(b, _)| components.joins(a, b)) {
            union.fill(0);
            for &(_, source) in of_component {
                add_bits(&mut union, self.row(source));
            }
            for &(target, _) in of_component {
                add_bits(self.row(target), &union);
            }
        }
    }

    fn follow_row(&self, variable: u32) -> u32 {
        self.symbols + variable
    }

    fn row(&mut self, row: u32) -> &mut [u64] {
        &mut self.bits[row as usize * self.row_words..][..self.row_words]
    }
}

/// The word of a row in which a terminal has its bit, and that bit.
#[inline]
fn word_and_mask(terminal: u32) -> (usize, u64) {
    let terminal = terminal as usize;
    (terminal / WORD_BITS % MAX_WORDS, 1 << (terminal % WORD_BITS))
}

fn add_bits(target: &mut [u64], source: &[u64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target |= source;
    }
}
