//! Generates the parsers. With the feature `conflict`, the language gets a rule that is not LALR(1).

use std::path::Path;
use std::{env, fs};

/// No input has such a statement. But the conflict is met in every assignment, where only the second token
/// after the name tells whether that is a `target`.
const TWO_TOKENS_AHEAD: &str = "statement -> target '=' '?' ';' %name Forget\ntarget -> NAME\n";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    gramlab::build_parser("src/json.cfg")?;
    gramlab::build_parser("src/language.cfg")?;

    if env::var_os("CARGO_FEATURE_CONFLICT").is_some() {
        let folder = env::var("OUT_DIR")?;
        let grammar: gramlab::Grammar =
            (fs::read_to_string("src/language.cfg")? + TWO_TOKENS_AHEAD).parse()?;
        let module = grammar.to_rust(&gramlab::Budget::new())?;
        fs::write(Path::new(&folder).join("language.rs"), module.to_string())?;
    }
    Ok(())
}
