//! Where results and messages go, and how a run ends.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Seek, Write};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use gramlab::ErrorKind;
use terminal_size::{Width, terminal_size_of};

use crate::messages::ErrorWithFlags;

/// The size of a pipe on Linux, which one write can fill.
const STDOUT_BUFFER_BYTES: usize = 64 << 10;
/// The columns that a drawing may take where there is no terminal to ask.
const DEFAULT_WIDTH: usize = 100;
/// The word `error` in bold red, as the library's messages have it.
const ERROR_IN_COLOUR: &str = "\x1b[1;91merror\x1b[0m";

/// How a command ends.
pub(crate) type Outcome = Result<Status, Failure>;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// Done, accepted, unambiguous or equivalent.
    Yes = 0,
    /// Rejected, ambiguous or different.
    No = 1,
    /// Bad usage, or a file that cannot be read or written.
    Invalid = 2,
    /// A search found no answer, or a limit was reached.
    Unknown = 3,
    /// Two methods gave different answers, which is a bug.
    Disagreement = 4,
}

/// Why a command has no result.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The library refused.
    Engine(gramlab::Error),
    /// Bad usage, or a file that cannot be read. This is the whole message.
    Usage(String),
    /// The input that is named here passes the memory limit.
    TooLarge(String),
    /// Writing the result failed.
    Output(io::Error),
}

impl From<gramlab::Error> for Failure {
    fn from(error: gramlab::Error) -> Self {
        Self::Engine(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    /// Prints the failure to standard error, and returns the exit status for it.
    pub(crate) fn report(self) -> Status {
        match self {
            Self::Engine(error) => {
                tell(&ErrorWithFlags(&error));
                status_for(error.kind())
            }
            Self::Usage(message) => {
                tell_error(&message);
                Status::Invalid
            }
            Self::TooLarge(what) => {
                let help = "`--max-memory MB` raises this limit";
                tell_error(&format!("{what} is too large to hold in memory\n  = help: {help}"));
                Status::Unknown
            }
            // The reader has had all that it wanted, as with `gramlab generate … | head`.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::Yes,
            Self::Output(error) => {
                tell_error(&format!("cannot write the result: {error}"));
                Status::Invalid
            }
        }
    }
}

fn status_for(kind: ErrorKind) -> Status {
    match kind {
        ErrorKind::Rejected | ErrorKind::Ambiguous | ErrorKind::NoSentence | ErrorKind::NoRepair => {
            Status::No
        }
        ErrorKind::Limit | ErrorKind::Cancelled => Status::Unknown,
        ErrorKind::Disagreement => Status::Disagreement,
        _ => Status::Invalid,
    }
}

/// Prints a message to standard error. Its colours are left out unless that is a terminal.
pub(crate) fn tell(message: &impl Display) {
    // If even this fails, there is nobody left to tell.
    let _ = writeln!(anstream::stderr(), "{message:#}");
}

fn tell_error(message: &str) {
    tell(&format_args!("{ERROR_IN_COLOUR}: {message}"));
}

/// Where results go.
pub(crate) enum Output {
    Stdout(BufWriter<io::Stdout>),
    /// The result gathers in a nameless file, and goes to `path` only when it is whole. So a run that
    /// fails or is killed leaves nothing behind, and the old file as it was.
    File {
        spool: BufWriter<File>,
        path: PathBuf,
    },
}

impl Output {
    /// Prepares to write the file at `path`, or standard output if there is none.
    pub(crate) fn new(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path else { return Ok(Self::stdout()) };
        Ok(Self::File { spool: BufWriter::new(tempfile::tempfile()?), path: path.to_owned() })
    }

    pub(crate) fn stdout() -> Self {
        Self::Stdout(BufWriter::with_capacity(STDOUT_BUFFER_BYTES, io::stdout()))
    }

    pub(crate) fn is_terminal(&self) -> bool {
        matches!(self, Self::Stdout(_)) && io::stdout().is_terminal()
    }

    /// Returns whether it is a terminal, and variables such as `NO_COLOR` allow colour.
    pub(crate) fn has_colour(&self) -> bool {
        matches!(self, Self::Stdout(_)) && AutoStream::choice(&io::stdout()) != ColorChoice::Never
    }

    /// Returns the columns that a drawing may take.
    pub(crate) fn width(&self) -> usize {
        self.page_width().unwrap_or(DEFAULT_WIDTH)
    }

    /// The columns that `COLUMNS` asks for, or else those of the terminal if the output goes to one.
    pub(crate) fn page_width(&self) -> Option<usize> {
        let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse::<NonZeroU16>().ok());
        match (asked, self, terminal_size_of(io::stdout())) {
            (Some(columns), ..) => Some(columns.get().into()),
            (None, Self::Stdout(_), Some((Width(columns), _))) => Some(columns.into()),
            _ => None,
        }
    }

    /// Prints a value as one line of JSON.
    pub(crate) fn json(&mut self, value: &impl serde::Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut *self, value)?;
        writeln!(self)
    }

    /// Prints a value whose `Display` keeps to a given width, and has colours under `{:#}`.
    pub(crate) fn show(&mut self, value: &impl Display) -> io::Result<()> {
        let width = self.width();
        if self.has_colour() { write!(self, "{value:#width$}") } else { write!(self, "{value:width$}") }
    }

    /// Declares the result whole, and puts it in its place.
    pub(crate) fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        let Self::File { mut spool, path } = self else { return Ok(()) };
        replace_file(&path, spool.get_mut())
            .map_err(|error| io::Error::new(error.kind(), format!("`{}`: {error}", path.display())))
    }
}

/// Gives the file at `path` new content in one step, so that nobody ever sees half of it.
fn replace_file(path: &Path, content: &mut File) -> io::Result<()> {
    content.rewind()?;
    // A symbolic link stays, and the file that it points to is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();

    // A device or a pipe must be written to, since a rename would put a file in its place.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        io::copy(content, &mut File::create(path)?)?;
        return Ok(());
    }

    // A rename is one step only within a file system, so the new file is made beside the old one.
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // `File::create_new` gives it the usual permissions, and not the private ones of a temporary file.
    let mut new = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    io::copy(content, &mut new)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout(stdout) => stdout.write(bytes),
            Self::File { spool, .. } => spool.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stdout(stdout) => stdout.flush(),
            Self::File { spool, .. } => spool.flush(),
        }
    }
}
