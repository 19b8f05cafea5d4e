//! The automaton of one mode with all its rows worked out, as a generated parser holds it. It needs no regex.

use super::entry::{EntryId, Match};
use super::rows::{TokenRows, WINNER};

#[derive(Debug)]
pub(super) struct FinishedMode {
    /// No cell of these is unknown.
    pub(super) rows: TokenRows,
    /// Every entry that matches in each row, the losers too, sorted by row.
    pub(super) matches: Vec<RowMatch>,
}

/// Says that an entry matches the bytes that lead to the row at an offset.
#[derive(Clone, Copy, Debug)]
pub(super) struct RowMatch {
    pub(super) offset: i32,
    pub(super) entry: EntryId,
}

impl FinishedMode {
    /// The longest match at `start` that is not empty, and the byte up to which it had to read to be sure.
    pub(super) fn longest(&self, text: &[u8], start: usize) -> (Option<Match>, usize) {
        let mut best = None;
        let read = self.run(text, start, |end, _, winner| best = Some(Match { end, entry: winner }));
        (best, read)
    }

    /// The longest match of each entry at `start`, unless it is empty.
    pub(super) fn all(&self, text: &[u8], start: usize) -> Vec<Match> {
        let mut matches: Vec<Match> = Vec::new();
        self.run(text, start, |end, offset, _| {
            let first = self.matches.partition_point(|found| found.offset < offset);
            for found in self.matches[first..].iter().take_while(|found| found.offset == offset) {
                matches.retain(|shorter| shorter.entry != found.entry);
                matches.push(Match { end, entry: found.entry });
            }
        });
        matches
    }

    /// Tells `on_match` of each byte at which a match ends, with the offset and the winner of its row. Returns
    /// how far it read.
    fn run(&self, text: &[u8], start: usize, mut on_match: impl FnMut(usize, i32, EntryId)) -> usize {
        let mut row = self.rows.row(0).expect("a finished mode has a start row");
        for (at, &byte) in (start..).zip(&text[start..]) {
            let offset = self.rows.next(row, byte);
            let Some(next_row) = self.rows.row(offset) else { return at };
            row = next_row;
            if let Ok(winner) = EntryId::try_from(row[WINNER]) {
                on_match(at + 1, offset, winner);
            }
        }
        text.len()
    }
}
