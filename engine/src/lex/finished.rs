//! The automaton of one mode with all its rows worked out, as a generated parser holds it. It needs no regex.

use super::entry::{EntryId, Match};
use super::read_ahead::{NotedRun, TokenState};
use super::rows::{NO_WINNER, RowView, TokenRows, WINNER};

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
        let mut row = self.start_row();
        for (at, &byte) in (start..).zip(&text[start..]) {
            let Some(next_row) = self.rows.row(self.rows.next(row, byte)) else { return (best, at) };
            row = next_row;
            if let Ok(entry) = EntryId::try_from(row[WINNER]) {
                best = Some(Match { end: at + 1, entry });
            }
        }
        (best, text.len())
    }

    /// The longest match of each entry from the start of `run`, unless it is empty.
    pub(super) fn all(&self, text: &[u8], mut run: NotedRun) -> Vec<Match> {
        let mut row = self.start_row();
        for (end, &byte) in (run.start + 1..).zip(&text[run.start..]) {
            let offset = self.rows.next(row, byte);
            let Some(next_row) = self.rows.row(offset) else { break };
            row = next_row;
            if row[WINNER] != NO_WINNER {
                let first = self.matches.partition_point(|found| found.offset < offset);
                for found in self.matches[first..].iter().take_while(|found| found.offset == offset) {
                    run.add(Match { end, entry: found.entry });
                }
            }
            if run.meets_note(end, TokenState::Row(offset)) {
                break;
            }
        }
        run.finish()
    }

    fn start_row(&self) -> &RowView {
        self.rows.row(0).expect("a finished mode has a start row")
    }
}
