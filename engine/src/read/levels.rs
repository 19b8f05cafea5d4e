//! Checks the levels of precedence that a text or a program declares.

use rustc_hash::FxHashMap;

use super::reader::Reader;
use crate::base::prose::code;

/// Warns of each terminal that is on two levels. The later level is the one that counts.
pub(super) fn warn_of_second_levels(reader: &mut Reader) {
    let levels = std::mem::take(&mut reader.syntax.levels);
    let mut latest_levels = FxHashMap::default();
    for (index, level) in levels.iter().enumerate() {
        for terminal in &level.terminals {
            let earlier = latest_levels.insert(terminal, index);
            if earlier.is_some_and(|earlier| earlier != index) {
                let message =
                    format!("{} has a precedence already, which this one replaces", code(&terminal.name));
                reader.warn(level.span, message).help("remove it from one of the two levels");
            }
        }
    }
    reader.syntax.levels = levels;
}
