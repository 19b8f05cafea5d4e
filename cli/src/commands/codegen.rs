//! `gramlab codegen`.

use std::io::Write;
use std::path::PathBuf;

use gramlab::{AmbiguityCheck, BuildOptions};
use serde::Serialize;

use crate::options::OutputFormat;
use crate::output::Status;
use crate::{Context, Outcome};

/// Write a Rust module that parses the language into a typed syntax tree
#[derive(Debug, clap::Args)]
#[command(
    after_help = "The module needs the `gramlab` crate. `%name Foo` after an alternative names its variant.
Under `%fields`, `left:expr` names a field, and `expr* % ','` is a separated list.
In a build script, `gramlab::build_parser(\"calc.cfg\")` does the same.

Examples:
  gramlab codegen @arithmetic
  gramlab codegen Query.g4 --fields -o src/query.rs"
)]
pub(crate) struct Codegen {
    /// A file, `-` for standard input, `@example`, or the grammar itself
    grammar: PathBuf,
    /// What to do if a brief search finds an input with two trees
    #[arg(long, value_enum, value_name = "ACTION", default_value = "warn")]
    ambiguity: AmbiguityAction,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum AmbiguityAction {
    Warn,
    Error,
    Skip,
}

impl From<AmbiguityAction> for AmbiguityCheck {
    fn from(action: AmbiguityAction) -> Self {
        match action {
            AmbiguityAction::Warn => Self::Warn,
            AmbiguityAction::Error => Self::Error,
            AmbiguityAction::Skip => Self::Skip,
        }
    }
}

#[derive(Serialize)]
struct CodegenJson {
    rust: String,
}

impl Codegen {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let format = context.format(&[OutputFormat::Text, OutputFormat::Json])?;
        let options = BuildOptions::new().ambiguity(self.ambiguity.into());
        let module = options.to_rust(&context.grammar(&self.grammar)?, &context.budget)?;
        context.warn(module.warnings());
        if format == OutputFormat::Json {
            context.out().json(&CodegenJson { rust: module.to_string() })?;
        } else {
            write!(context.out(), "{module}")?;
        }
        Ok(Status::Yes)
    }
}
