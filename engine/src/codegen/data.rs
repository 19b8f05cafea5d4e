//! Writes the static data of a generated module: its parser, with all that can be worked out beforehand.

use std::fmt::Display;

use crate::base::stored::DataWriter;
use crate::base::{Budget, Result};
use crate::grammar::Grammar;
use crate::parse::ParserOptions;

/// A line of numbers ends once it is this long.
const LINE_WIDTH: usize = 90;

/// The parser of a module.
pub(super) struct ModuleData {
    /// The last items of the module.
    pub(super) items: String,
    /// The function of `typed::v2` that parses with them.
    pub(super) parse_function: &'static str,
    /// Whether the rules may be ambiguous, for all that the table tells.
    pub(super) has_conflicts: bool,
}

/// Works out the parser of `grammar`, which was read from the module's JSON.
pub(super) fn write(grammar: &Grammar, budget: &Budget) -> Result<ModuleData> {
    // A module reads ahead as far as the default allows, whatever the limit was while it was generated.
    let budget = budget.clone().max_backtracking(Budget::new().start().max_backtracking());
    let mut data = DataWriter::default();
    let parser = ParserOptions::new().budget(budget.clone()).build(grammar)?;
    let traits = parser.store(&mut data, &budget.start())?;

    let mut text = String::new();
    if traits.needs_regexes {
        text += "typed::v2::needs_regex_feature!();\n\n";
    }
    text += "#[rustfmt::skip]\n#[allow(clippy::unreadable_literal)]\n";
    text += "static DATA: typed::v2::Data = typed::v2::Data {\n    grammar: GRAMMAR,\n";
    text += &format!("    text: \"{}\",\n", data.text.escape_default());
    text += &format!("    numbers: {},\n", array(&data.numbers));
    let tables: Vec<String> = data.tables.iter().map(|cells| array(cells)).collect();
    text += &format!("    tables: &[{}],\n}};\n", tables.join(", "));
    let parse_function = if traits.is_deterministic { "parse_by_table" } else { "parse" };
    Ok(ModuleData { items: text, parse_function, has_conflicts: traits.has_conflicts })
}

/// A reference to an array of numbers, with as many in a line as fit.
fn array(numbers: &[impl Display]) -> String {
    let mut text = String::from("&[");
    let mut line_start = None;
    for number in numbers {
        if line_start.is_none_or(|start| text.len() - start >= LINE_WIDTH) {
            line_start = Some(text.len());
            text += "\n        ";
        }
        text += &number.to_string();
        text.push(',');
    }
    text + "\n    ]"
}
