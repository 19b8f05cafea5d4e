//! Signatures, which tell when two rows of tokens have led a recognizer to the same state.
//!
//! Error recovery tries many rows in one chart. Those with `a + b;` and `a * b;` soon go on alike, but their
//! items differ, because their origins are different sets. So an origin is replaced by the *signature* of its
//! set, a hash of the stored items with their own origins replaced in the same way. Equal signatures mean equal
//! futures, unless two hashes collide. The reverse does not hold, so a caller may only use them to save work.
//!
//! Cost: each stored item is hashed once.

use crate::builder::SetBuilder;
use crate::grammar::{AfterDot, Grammar};

/// An odd number whose bits have no pattern: 2⁶⁴ divided by the golden ratio.
const SCRAMBLER: u64 = 0x9E37_79B9_7F4A_7C15;

/// The signatures of the first sets of a chart.
#[derive(Debug, Default)]
pub(crate) struct SetSignatures(Vec<u64>);

impl SetSignatures {
    /// Forgets all sets but the first few.
    pub(crate) fn truncate(&mut self, sets: usize) {
        self.0.truncate(sets);
    }

    /// The signature of the items that took the last token.
    pub(crate) fn of_frontier(&mut self, grammar: &Grammar, builder: &SetBuilder<()>) -> u64 {
        // An origin is an earlier set, so the sets are hashed in order.
        for set in self.0.len()..builder.sets.headers.len() {
            let items = &builder.sets.items[builder.sets.range(set as u32)];
            let hashes = items.iter().map(|item| self.of_item(u64::from(item.dot), item.origin));
            let signature = hashes.fold(0, u64::wrapping_add);
            self.0.push(signature);
        }

        let mut signature: u64 = 0;
        for item in &builder.scanned {
            // Of a finished rule only the left side matters, so `op → '+'` and `op → '-'` are alike.
            // Its bits are inverted, so that it is not taken for a dot with the same number.
            let entry = &grammar.dots[item.dot as usize];
            let key = match entry.next {
                AfterDot::End => !u64::from(entry.symbol),
                _ => u64::from(item.dot),
            };
            signature = signature.wrapping_add(self.of_item(key, item.origin));
        }
        signature
    }

    fn of_item(&self, key: u64, origin: u32) -> u64 {
        // Only the accepting rule is stored in the set of its own origin, which has no signature yet.
        let of_origin = self.0.get(origin as usize).copied().unwrap_or(0);
        scramble(scramble(key).wrapping_add(of_origin))
    }
}

/// Spreads each bit over the whole word, so that sums of hashes do not collide.
fn scramble(value: u64) -> u64 {
    let product = value.wrapping_add(SCRAMBLER).wrapping_mul(SCRAMBLER);
    (product ^ (product >> u32::BITS)).wrapping_mul(SCRAMBLER).rotate_left(u32::BITS)
}
