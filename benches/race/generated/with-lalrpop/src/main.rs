//! The entrant whose parsers LALRPOP generates. Their actions build the common trees.

mod tokens;

use std::process::ExitCode;

use common::Digest;
use lalrpop_util::lalrpop_mod;

lalrpop_mod!(json);
lalrpop_mod!(language);

fn parse_json(text: &str, digest: &mut Digest) -> Result<(), String> {
    let tree = json::ValueParser::new().parse(tokens::lex(text));
    digest.add(&tree.map_err(|error| format!("{error:?}"))?);
    Ok(())
}

fn parse_program(text: &str, digest: &mut Digest) -> Result<(), String> {
    let tree = language::ProgramParser::new().parse(tokens::lex(text));
    digest.add(&tree.map_err(|error| format!("{error:?}"))?);
    Ok(())
}

fn main() -> ExitCode {
    common::main(parse_json, parse_program)
}
