//! `gramlab serve`.

use std::io::{ErrorKind, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use crate::output::{Failure, Status};
use crate::serve::Server;
use crate::{Context, Outcome};

/// Open the workbench: a page that analyzes a grammar as you type
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab serve
  gramlab serve exercise.txt --port 0

It listens on 127.0.0.1 only, until Ctrl-C. The limits hold for each request.")]
pub(crate) struct Serve {
    /// The grammar that the page opens on: a file, `-`, `@example`, or the grammar itself
    grammar: Option<PathBuf>,
    /// The port; 0 takes any free one
    #[arg(long, default_value_t = 7357)]
    port: u16,
}

impl Serve {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let opening = self.grammar.as_ref().map(|path| context.grammar(path)).transpose()?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).map_err(|error| {
            let reason = if error.kind() == ErrorKind::AddrInUse {
                "it is taken".to_owned()
            } else {
                error.to_string()
            };
            Failure::Usage(format!(
                "cannot listen on port {}: {reason}; choose another with `--port`",
                self.port
            ))
        })?;
        let port = listener.local_addr()?.port();
        writeln!(context.out(), "The workbench is at http://127.0.0.1:{port}/")?;
        context.out().flush()?;
        Server::new(port, opening.map(|grammar| grammar.to_string()), &context.options).run(&listener);
        Ok(Status::Yes)
    }
}
