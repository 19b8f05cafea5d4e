//! From a character to the one terminal that holds it.

use crate::grammar::{TermId, Terminal};

#[derive(Debug)]
pub(crate) struct CharMap {
    ascii: Vec<Option<TermId>>,
    /// Disjoint and sorted.
    ranges: Vec<(char, char, TermId)>,
}

impl CharMap {
    pub(super) fn new(terminals: &[Terminal]) -> Self {
        let mut ranges = Vec::new();
        for (index, set) in
            terminals.iter().enumerate().filter_map(|(index, terminal)| Some((index, terminal.chars()?)))
        {
            ranges.extend(set.ranges().map(|(low, high)| (low, high, TermId::new(index))));
        }
        ranges.sort_unstable();
        let searching = Self { ascii: Vec::new(), ranges };
        Self { ascii: ('\0'..='\x7F').map(|c| searching.get(c)).collect(), ..searching }
    }

    #[inline]
    pub(super) fn get(&self, c: char) -> Option<TermId> {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| {
            let &(low, _, term) = self.ranges.get(self.ranges.partition_point(|&(_, high, _)| high < c))?;
            (low <= c).then_some(term)
        })
    }
}
