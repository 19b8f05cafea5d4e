//! `gramlab completions`.

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::options::OutputFormat;
use crate::output::Status;
use crate::{Cli, Context, Outcome};

/// Print a script that completes gramlab's commands and flags in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  source <(gramlab completions bash)
  gramlab completions fish -o ~/.config/fish/completions/gramlab.fish")]
pub(crate) struct Completions {
    /// The shell to write it for
    shell: Shell,
}

impl Completions {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        context.format(&[OutputFormat::Text])?;
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "gramlab", &mut script);
        context.out().write_all(&script)?;
        Ok(Status::Yes)
    }
}
