//! Generates the parsers that `parsers.rs` runs.

const GRAMMARS: [&str; 10] = [
    "ahead.cfg",
    "awkward.cfg",
    "contextual.cfg",
    "Labels.g4",
    "lazy.cfg",
    "lists.cfg",
    "Modes.g4",
    "sums.cfg",
    "tokens.cfg",
    "version.abnf",
];

fn main() -> gramlab::Result<()> {
    for name in GRAMMARS {
        gramlab::build_parser(format!("grammars/{name}"))?;
    }
    Ok(())
}
