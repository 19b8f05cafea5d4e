//! A span of the input in one 32-bit word.
//!
//! The start takes as many bits as the length of the input needs, and the length gets the others but one. With
//! 2 MB of input, that is 21 bits and 10, so spans of up to 1,023 bytes fit. A longer span is *spilled*: its start
//! and its end are two words of the tree's array, and its own word is their address with the top bit set.

use std::ops::Range;

const SPILLED: u32 = 1 << (u32::BITS - 1);

/// How the spans of one input are packed.
#[derive(Clone, Copy, Debug)]
pub(super) struct SpanPacking {
    length_bits: u32,
    max_length: u32,
}

impl SpanPacking {
    /// Takes the number of bytes in the input, which is below 2³¹.
    #[inline]
    pub(super) fn new(input_length: usize) -> Self {
        let length_bits = (input_length as u32).leading_zeros() - 1;
        Self { length_bits, max_length: (1 << length_bits) - 1 }
    }

    /// Returns the word of a span. If that is spilled, it is appended to `words`.
    #[inline(always)]
    pub(super) fn pack(self, span: Range<u32>, words: &mut Vec<u32>) -> u32 {
        let length = span.end - span.start;
        if length <= self.max_length { span.start << self.length_bits | length } else { spill(span, words) }
    }

    #[inline(always)]
    pub(super) fn unpack(self, word: u32, words: &[u32]) -> Range<usize> {
        if word & SPILLED != 0 {
            let address = (word - SPILLED) as usize;
            return words[address] as usize..words[address + 1] as usize;
        }
        let start = (word >> self.length_bits) as usize;
        start..start + (word & self.max_length) as usize
    }
}

#[cold]
fn spill(span: Range<u32>, words: &mut Vec<u32>) -> u32 {
    let address = words.len() as u32;
    words.extend_from_slice(&[span.start, span.end]);
    address | SPILLED
}

#[cfg(test)]
mod tests {
    use super::SpanPacking;

    #[test]
    fn every_span_comes_back() {
        for input_length in [0, 1, 255, 256, 1 << 16, (1 << 21) - 1, 1 << 30, (1 << 31) - 1] {
            let packing = SpanPacking::new(input_length);
            let mut words = vec![0];
            let places = [0, 1, 1023, 1024, input_length / 2, input_length].map(|at| at.min(input_length));
            for start in places {
                for end in places.into_iter().filter(|&end| end >= start) {
                    let word = packing.pack(start as u32..end as u32, &mut words);
                    assert_eq!(packing.unpack(word, &words), start..end, "of {input_length} bytes");
                }
            }
        }
    }
}
