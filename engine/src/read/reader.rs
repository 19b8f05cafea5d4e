//! What the readers of all formats share: the files, the syntax so far, and the messages.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::syntax::Syntax;
use super::{ReadOptions, decode};
use crate::base::prose::counted;
use crate::base::{Diagnostic, Error, ErrorKind, Meter, Result, Source, Sources, Span};

/// After this many errors, or as many warnings, more would tell nothing.
const MAX_MESSAGES: usize = 50;
/// How often the very same warning is shown.
const MAX_REPEATS: usize = 3;

/// A reader notes each error and goes on, so that one run reports them all.
#[derive(Debug)]
pub(crate) struct Reader<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) meter: Meter,
    pub(crate) sources: Sources,
    pub(crate) syntax: Syntax,
    /// Where imports are looked for. Without one, no file is ever opened.
    folder: Option<&'a Path>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// How often each warning has come, and a place for those that are not shown.
    repeats: FxHashMap<String, usize>,
    unshown: Option<Diagnostic>,
}

/// A file that is being read.
#[derive(Clone, Debug)]
pub(crate) struct File {
    id: u32,
    pub(crate) text: Arc<str>,
}

impl File {
    /// A text of our own, whose spans must be replaced before they are shown.
    pub(super) fn built_in(text: &str) -> Self {
        Self { id: 0, text: text.into() }
    }

    pub(crate) fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.id, range)
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn new(options: &'a ReadOptions, folder: Option<&'a Path>) -> Self {
        let (meter, sources, syntax) = (options.budget.start(), Sources::default(), Syntax::new());
        Self {
            options,
            meter,
            sources,
            syntax,
            folder,
            errors: Vec::new(),
            warnings: Vec::new(),
            repeats: FxHashMap::default(),
            unshown: None,
        }
    }

    /// Registers a decoded text, with its line ends made LF and its accents composed.
    pub(crate) fn add_file(&mut self, name: &str, text: &str) -> File {
        let source = Source::new(name, decode::tidy(text));
        let file = File { text: Arc::clone(&source.text), id: self.sources.add(source) };
        if let Some(place) = decode::garbled(&file.text) {
            self.warn(file.span(place), "this looks like UTF-8 that was read as Windows-1252")
                .help("some other byte of the file may be damaged; save it again as UTF-8");
        }
        file
    }

    /// Reads, decodes and registers a file.
    pub(super) fn open(&mut self, path: &Path) -> Result<File> {
        let (text, is_legacy) = decode::read_grammar_file(path, &self.meter)?;
        let file = self.add_file(&path.to_string_lossy(), &text);
        if let Some(place) = is_legacy.then(|| decode::foreign(&file.text)).flatten() {
            self.warn(file.span(place), "this file is not UTF-8, and is read as Windows-1252")
                .help("if it is in another code page, save it as UTF-8");
        }
        Ok(file)
    }

    /// The file at a path from the main one's folder, whose extension may be in upper case.
    fn find(&self, relative: &Path) -> Option<PathBuf> {
        let path = self.folder?.join(relative);
        let upper = path.with_extension(path.extension().unwrap_or_default().to_ascii_uppercase());
        Some(if !path.exists() && upper.exists() { upper } else { path })
    }

    /// Whether [`import`](Self::import) would find a file.
    pub(super) fn can_import(&self, relative: &Path) -> bool {
        self.find(relative).is_some_and(|path| path.is_file())
    }

    /// Opens a file by its path from the main one's folder, or notes at `span` why that failed.
    pub(crate) fn import(&mut self, relative: &Path, span: Span) -> Option<File> {
        let Some(path) = self.find(relative) else {
            self.error(
                span,
                format!("cannot import `{}`: this grammar was not read from a file", relative.display()),
            );
            return None;
        };
        self.open(&path).map_err(|error| _ = self.error(span, error.message())).ok()
    }

    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.note(span, Diagnostic::error(message))
    }

    pub(crate) fn warn(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.note(span, Diagnostic::warning(message))
    }

    /// Adds a message. Past the limit, each takes the place of the one before.
    pub(crate) fn note(&mut self, span: Span, message: Diagnostic) -> &mut Diagnostic {
        if !message.is_error() && (!self.has_warned_enough() || self.repeats.contains_key(message.message()))
        {
            let repeats = self.repeats.entry(message.message().to_owned()).or_default();
            *repeats += 1;
            if *repeats > MAX_REPEATS {
                return self.unshown.insert(message);
            }
        }
        let messages = if message.is_error() { &mut self.errors } else { &mut self.warnings };
        messages.truncate(MAX_MESSAGES);
        messages.push(message.at(self.sources.locate(span)));
        let last = messages.len() - 1;
        &mut messages[last]
    }

    /// Gives a place to an error that has none, such as a limit.
    pub(super) fn place(&self, error: Error, span: Span) -> Error {
        error.at(self.sources.locate(span))
    }

    /// Whether a further warning would be dropped, so that it is not worth working out.
    pub(crate) fn has_warned_enough(&self) -> bool {
        self.warnings.len() > MAX_MESSAGES
    }

    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Fails with all messages so far if there is an error among them.
    pub(crate) fn check(&mut self) -> Result<()> {
        if self.errors.is_empty() {
            return Ok(());
        }
        let mut messages = self.take_warnings();
        messages.extend(in_order(
            std::mem::take(&mut self.errors),
            Diagnostic::error("further errors are not shown"),
        ));
        Err(Error::all(ErrorKind::Invalid, messages))
    }

    pub(crate) fn take_warnings(&mut self) -> Vec<Diagnostic> {
        for warning in self.warnings.iter_mut().rev() {
            if let Some(repeats) =
                self.repeats.remove(warning.message()).filter(|&repeats| repeats > MAX_REPEATS)
            {
                warning.help(format!("the same holds in {}", counted(repeats - MAX_REPEATS, "more place")));
            }
        }
        in_order(std::mem::take(&mut self.warnings), Diagnostic::warning("further warnings are not shown"))
    }
}

fn in_order(mut messages: Vec<Diagnostic>, more: Diagnostic) -> Vec<Diagnostic> {
    let has_more = messages.len() > MAX_MESSAGES;
    messages.truncate(MAX_MESSAGES);
    messages
        .sort_by_cached_key(|message| message.location().map(|at| (at.file().to_owned(), at.span().start)));
    messages.extend(has_more.then_some(more));
    messages
}
