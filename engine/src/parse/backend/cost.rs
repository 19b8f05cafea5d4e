//! The cost model behind the automatic choice of backend.
//!
//! Earley needs almost no preparation and handles every grammar. The LALR(1) table is faster on long input,
//! and CYK on very ambiguous input, but each has a price that is wasted if the input turns out short or
//! plain. This is the ski rental problem: keep renting (Earley) until the rent paid is comparable to the
//! price, and then buy. Whatever comes next, the loss is a bounded multiple of what was spent anyway.
//!
//! The numbers are tuned on the benchmarks. They affect only speed, since all backends give the same answers.

/// The table may visit one LR(0) item for every so many bytes of input that the parser has seen.
///
/// An item, with its share of the lookaheads, costs about what Earley spends on two bytes. So an attempt that
/// fails adds at most a quarter to the time spent so far.
const BYTES_PER_LR_ITEM: usize = 8;

/// No attempt is made until it may visit this many items for each symbol of the grammar. An automaton has
/// about one kernel item for each symbol at the least, and its predicted items besides.
const MIN_LR_ITEMS_PER_SYMBOL: usize = 2;

/// A table with conflicts may turn out to be of no use, so it may have only this many cells for each item that
/// the attempt may visit. Filling them then costs less than visiting the items.
pub(super) const CELLS_PER_LR_ITEM: usize = 32;

/// After an attempt has run out of items, the input must grow by this factor before the next one. The
/// attempts then form a geometric series, and all earlier ones together cost a third of the last.
const RETRY_GROWTH: usize = 4;

/// While Earley moves at most this many items for each token, it runs in linear time, which CYK cannot beat.
const LINEAR_MOVES_PER_TOKEN: u64 = 12;

/// The fixed price of CYK for each symbol of the grammar, in Earley's item moves. It stands for building the
/// normal form.
const CYK_SETUP_MOVES_PER_SYMBOL: f64 = 30.0;

/// A row of the CYK chart has one bit for each token, in words of this many bits.
const CYK_BITS_PER_WORD: f64 = u64::BITS as f64;

/// What it costs to start on a row, however short, in operations on words.
const CYK_WORDS_PER_ROW_START: f64 = 8.0;

/// The exchange rate: Earley may move one item for every so many of CYK's operations on words. It is high
/// because CYK works on whole vectors of words, and because most rows of a chart stay empty.
const CYK_WORDS_PER_MOVE: f64 = 36.0;

/// Tracks how much input a parser has seen, to decide when building an LALR(1) table is worth a try.
///
/// For example, a grammar of 100 symbols gets its first attempt after 1,600 bytes, and that attempt may visit
/// 200 items. If the automaton is larger, the next one comes after 6,400 bytes and may visit 800.
#[derive(Debug, Default)]
pub(super) struct TableSavings {
    bytes_seen: usize,
    bytes_at_last_attempt: usize,
}

impl TableSavings {
    /// Adds an input of `length` bytes. If an attempt is due, returns the number of items that it may visit.
    pub(super) fn add_input(&mut self, length: usize, grammar_size: usize) -> Option<usize> {
        // The extra byte lets empty inputs count too.
        self.bytes_seen = self.bytes_seen.saturating_add(length + 1);
        let items = self.bytes_seen / BYTES_PER_LR_ITEM;
        let has_waited = self.bytes_seen >= self.bytes_at_last_attempt.saturating_mul(RETRY_GROWTH);
        if !has_waited || items < MIN_LR_ITEMS_PER_SYMBOL * grammar_size {
            return None;
        }
        self.bytes_at_last_attempt = self.bytes_seen;
        Some(items)
    }
}

/// How far Earley has come in an input, and what it has spent.
#[derive(Clone, Copy, Debug)]
pub(super) struct EarleyEffort {
    /// The number of times that it has moved the dot of an item.
    pub(super) moves: u64,
    /// The number of tokens that it has taken.
    pub(super) tokens: u64,
    /// The share of the input's bytes that those tokens cover, above 0 and at most 1.
    pub(super) share_read: f64,
}

impl EarleyEffort {
    /// Tells whether the input is *dense*: so ambiguous that CYK should take over.
    ///
    /// That is the case once Earley is no longer linear, and has spent what CYK is likely to need for the
    /// whole input. The estimate for CYK is one row for each symbol and token, which is quadratic. CYK can be
    /// cubic, but so is Earley on such input, and without the gain of 64 spans in a word.
    ///
    /// For example, with 6 symbols and 2,000 tokens the estimate is 6 · (30 + 2,000 · (31 + 8) / 36), or about
    /// 13,000 moves. On `E → E + E | a` Earley spends that many within the first few hundred tokens.
    pub(super) fn is_dense(self, grammar_size: usize) -> bool {
        if self.moves <= LINEAR_MOVES_PER_TOKEN * self.tokens {
            return false;
        }
        // The rest of the input has not been lexed, so its tokens are taken to be as long as those so far.
        let all_tokens = self.tokens as f64 / self.share_read;
        let words_per_row = all_tokens / CYK_BITS_PER_WORD + CYK_WORDS_PER_ROW_START;
        let moves_per_symbol = CYK_SETUP_MOVES_PER_SYMBOL + all_tokens * words_per_row / CYK_WORDS_PER_MOVE;
        self.moves as f64 > grammar_size as f64 * moves_per_symbol
    }
}
