//! The lexer of a grammar over characters: from a character to the one terminal that holds it.

use crate::base::sort_by_number;
use crate::grammar::{TermId, Terminal};

#[derive(Debug)]
pub(crate) struct CharMap {
    /// The terminal of each ASCII character, which spares most inputs the search.
    ascii: Vec<Option<TermId>>,
    /// Sorted, and no two overlap.
    ranges: Vec<CharRange>,
}

/// The characters `low..=high`, which all belong to one terminal.
#[derive(Clone, Copy, Debug)]
struct CharRange {
    low: char,
    high: char,
    term: TermId,
}

impl CharMap {
    pub(super) fn new(terminals: &[Terminal]) -> Self {
        let mut ranges = Vec::new();
        for (index, terminal) in terminals.iter().enumerate() {
            let Some(set) = terminal.chars() else { continue };
            for (low, high) in set.ranges() {
                ranges.push(CharRange { low, high, term: TermId::new(index) });
            }
        }
        sort_by_number(&mut ranges, |range| range.low.into());
        let ascii = ('\0'..='\x7F').map(|c| search(&ranges, c)).collect();
        Self { ascii, ranges }
    }

    #[inline]
    pub(super) fn get(&self, c: char) -> Option<TermId> {
        match self.ascii.get(c as usize) {
            Some(&term) => term,
            None => search(&self.ranges, c),
        }
    }
}

fn search(ranges: &[CharRange], c: char) -> Option<TermId> {
    let range = ranges.get(ranges.partition_point(|range| range.high < c))?;
    if range.low <= c { Some(range.term) } else { None }
}
