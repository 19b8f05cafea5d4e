//! The fast path of the lexer: the automaton of one mode as plain rows, and the loop that runs it.
//!
//! A row is a state. It says which entry wins if the token ends there, what becomes of that token, and for each
//! class of bytes the offset of the next row. For the tokens `if` and `[a-z]+`, with spaces skipped:
//!
//! ```text
//! row  after   winner   outcome   'i'   'f'   other letters   ' '
//!  0   ε       none     GENERAL    1     3          3          4
//!  1   i       name     NAME       3     2          3         STOP
//!  2   if      `if`     IF         3     3          3         STOP
//!  3   x       name     NAME       3     3          3         STOP
//!  4   ' '     space    SKIP      STOP  STOP       STOP       STOP
//! ```
//!
//! The loop takes a token only if it ends in the row at which it stops, and needs nothing but to be handed on or
//! dropped. It leaves any other, such as one that changes the mode, to the general step of the lexer.

use std::borrow::Cow;

use super::entry::{EntryId, Match};
use super::sink::Sink;
use crate::base::Result;
use crate::grammar::TermId;

/// The cells at the beginning of a row.
pub(super) const WINNER: usize = 0;
pub(super) const OUTCOME: usize = 1;
pub(super) const FIRST_CLASS: usize = 2;

/// So many cells can be read from any row on, with padding after the last. A class is a byte, and so indexes
/// them without a check.
pub(super) const ROW_VIEW: usize = FIRST_CLASS + 256;

/// The `WINNER` of a row in which no token ends.
pub(super) const NO_WINNER: i32 = -1;

/// An `OUTCOME` is the number of a terminal, or one of these: the token is dropped, or needs the general step.
pub(super) const SKIP: i32 = -1;
pub(super) const GENERAL: i32 = -2;

/// In place of a next row: no token of the automaton goes on with this byte.
pub(super) const STOP: i32 = -1;
/// The same, but the general step must look at the byte. It may be a letter after a keyword, or begin a token
/// that is not in the automaton.
pub(super) const STOP_AND_LOOK: i32 = -2;
/// The lazy DFA has not been asked about this byte yet.
pub(super) const UNKNOWN: i32 = -3;

pub(super) type RowView = [i32; ROW_VIEW];

#[derive(Debug)]
pub(super) struct TokenRows {
    /// The class of each byte. All bytes of a class have the same cells.
    pub(super) classes: [u8; 256],
    /// The rows, with the start row first. It is empty if there are none.
    pub(super) cells: Cow<'static, [i32]>,
}

/// Where a run through the rows has ended.
#[derive(Clone, Copy, Debug)]
pub(super) struct RowsEnd<'a> {
    /// The offset of the last row, and its cells.
    pub(super) offset: usize,
    pub(super) row: &'a RowView,
    /// The first byte that was not taken, and the row's cell for it. At the end of the text that is `STOP`.
    pub(super) at: usize,
    pub(super) cell: i32,
}

/// The token at which the loop has handed back to the general step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Handover {
    pub(super) at: usize,
    /// Its match, if the sink has refused it.
    pub(super) refused: Option<Match>,
}

impl RowsEnd<'_> {
    /// Returns the match, if a token ends in the last row.
    #[inline(always)]
    pub(super) fn found(&self) -> Option<Match> {
        let entry = EntryId::try_from(self.row[WINNER]).ok()?;
        Some(Match { end: self.at, entry })
    }
}

impl TokenRows {
    /// Returns the row at an offset. A negative cell is no offset, and gives `None`.
    #[inline(always)]
    pub(super) fn row(&self, offset: i32) -> Option<&RowView> {
        row_in(&self.cells, offset)
    }

    #[inline(always)]
    pub(super) fn next(&self, row: &RowView, byte: u8) -> i32 {
        row[FIRST_CLASS + usize::from(self.classes[usize::from(byte)])]
    }

    /// Follows the rows from the one at `offset`, and from the byte `at`, as far as they lead.
    #[inline(always)]
    pub(super) fn run_from(&self, offset: usize, text: &[u8], at: usize) -> Option<RowsEnd<'_>> {
        let row = self.row(offset as i32)?;
        Some(self.run(&self.cells, offset as i32, row, text, at))
    }

    #[inline(always)]
    fn run<'a>(
        &self,
        cells: &'a [i32],
        mut offset: i32,
        mut row: &'a RowView,
        text: &[u8],
        mut at: usize,
    ) -> RowsEnd<'a> {
        while let Some(&byte) = text.get(at) {
            let cell = self.next(row, byte);
            // While a row loops, as in a name or a string, no lookup has to wait for the one before it.
            if cell != offset {
                let Some(next_row) = row_in(cells, cell) else {
                    return RowsEnd { offset: offset as usize, row, at, cell };
                };
                offset = cell;
                row = next_row;
            }
            at += 1;
        }
        RowsEnd { offset: offset as usize, row, at, cell: STOP }
    }

    /// Hands `sink` the tokens from the byte `at` on, up to one that needs the general step or is refused, or up
    /// to the end of the text.
    #[inline(never)]
    pub(super) fn scan(&self, text: &[u8], mut at: usize, sink: &mut impl Sink) -> Result<Handover> {
        let cells = &*self.cells;
        let Some(start) = row_in(cells, 0) else { return Ok(Handover { at, refused: None }) };
        loop {
            let end = self.run(cells, 0, start, text, at);
            let outcome = end.row[OUTCOME];
            if end.cell != STOP || outcome == GENERAL {
                return Ok(Handover { at, refused: None });
            }
            if outcome != SKIP && !sink.push(TermId::new(outcome as usize), at..end.at)? {
                return Ok(Handover { at, refused: end.found() });
            }
            at = end.at;
        }
    }
}

#[inline(always)]
fn row_in(cells: &[i32], offset: i32) -> Option<&RowView> {
    cells.get(usize::try_from(offset).ok()?..)?.first_chunk()
}
