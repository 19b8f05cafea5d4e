//! Generates the parsers that `parsers.rs` runs.

use gramlab::{AmbiguityCheck, BuildOptions, ReadOptions};

const GRAMMARS: [&str; 10] = [
    "ahead.cfg",
    "awkward.cfg",
    "contextual.cfg",
    "fields.cfg",
    "Labels.g4",
    "lazy.cfg",
    "lists.cfg",
    "Modes.g4",
    "tokens.cfg",
    "version.abnf",
];

fn main() -> gramlab::Result<()> {
    for name in GRAMMARS {
        gramlab::build_parser(format!("grammars/{name}"))?;
    }
    BuildOptions::new().ambiguity(AmbiguityCheck::Skip).build_parser("grammars/sums.cfg")?;
    ReadOptions::new().fields(true).build_parser("grammars/Calls.g4")
}
