//! `gramlab serve`.

use std::io::{ErrorKind, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use crate::output::{Failure, Status};
use crate::serve::{Opening, Server};
use crate::{Context, Outcome};

/// Serve the workbench, a web page that analyzes a grammar as you type
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  gramlab serve
  gramlab serve exercise.txt --port 0

It listens on 127.0.0.1 only, until Ctrl-C. The limits hold for each request.")]
pub(crate) struct Serve {
    /// The grammar that the page opens on: a file, `-`, `@example`, or the grammar itself
    grammar: Option<PathBuf>,
    /// The port to listen on; 0 takes any free one
    #[arg(long, default_value_t = 7357)]
    port: u16,
}

impl Serve {
    pub(super) fn run(&self, context: &mut Context) -> Outcome {
        let opening = match &self.grammar {
            Some(argument) => Some(Opening::new(argument, context)?),
            None => None,
        };
        let listener = self.listen()?;
        // With `--port 0`, the system has chosen the port.
        let port = listener.local_addr()?.port();
        writeln!(context.out(), "The workbench is at http://127.0.0.1:{port}/")?;
        context.out().flush()?;
        Server::new(port, opening, &context.options).run(&listener);
        Ok(Status::Yes)
    }

    fn listen(&self) -> Result<TcpListener, Failure> {
        let port = self.port;
        TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
            let reason = match error.kind() {
                ErrorKind::AddrInUse => "it is taken".to_owned(),
                _ => error.to_string(),
            };
            Failure::Usage(format!("cannot listen on port {port}: {reason}; choose another with `--port`"))
        })
    }
}
