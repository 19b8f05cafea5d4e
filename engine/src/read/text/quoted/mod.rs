//! Reads the quoted style, where brackets and `* + ?` are EBNF and `%` begins a directive.

mod declarations;
mod directives;
mod fields;
mod lookahead;
mod right_side;

use super::outline::PageOutline;
use super::page::Page;
use crate::base::Result;
use crate::read::{Reader, levels};
use right_side::RightSideReader;

pub(super) fn read(reader: &mut Reader, page: &Page, outline: &PageOutline) -> Result<()> {
    // A rule may use a token that is declared below it, so the declarations come first.
    let mut declared = Vec::new();
    for line in &outline.declarations {
        reader.meter.time()?;
        declarations::read(reader, page, line, &mut declared);
    }
    levels::warn_of_second_levels(reader);
    let mut right_sides = RightSideReader::new(reader, page, outline, &declared);
    for rule in &outline.rules {
        right_sides.rule(rule)?;
    }
    Ok(())
}
