//! Turns the grammar into the module `calc.rs`.

fn main() -> gramlab::Result<()> {
    gramlab::build_parser("src/calc.cfg")
}
