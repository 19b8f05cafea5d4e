//! Generates the parsers that `parsers.rs` runs.

fn main() -> gramlab::Result<()> {
    ["awkward.cfg", "lists.cfg", "sums.cfg", "tokens.cfg", "Labels.g4", "version.abnf"]
        .iter()
        .try_for_each(|name| gramlab::build_parser(format!("grammars/{name}")))
}
