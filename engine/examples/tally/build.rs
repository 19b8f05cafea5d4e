//! Turns the grammar into the module `tally.rs`.

fn main() -> gramlab::Result<()> {
    gramlab::build_parser("src/tally.cfg")
}
