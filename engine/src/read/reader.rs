//! The state that the readers of all formats share: the files, the syntax so far, and the messages.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::decode;
use super::options::{ImportText, ReadOptions};
use super::syntax::{Alternative, Kind, Syntax};
use crate::base::prose::counted;
use crate::base::{Diagnostic, Error, ErrorKind, Meter, Result, Setting, Source, Sources, Span};

/// The number of errors that are shown, and of warnings. More would tell the user nothing.
const MAX_MESSAGES: usize = 50;
/// How often a warning with the very same text is shown.
const MAX_REPEATS: usize = 3;
/// The clock is read once in this many steps of work, which take about a millisecond.
const STEPS_PER_CLOCK_READING: usize = 4096;
/// An alternative is large, and can be written in one byte. A vector that holds one has room for four.
const MEMORY_PER_ALTERNATIVE: usize = 4 * size_of::<Alternative>();

/// A file that is being read.
#[derive(Clone, Debug)]
pub(crate) struct File {
    /// Its number among the grammar's [`Sources`].
    id: u32,
    pub(crate) text: Arc<str>,
}

impl File {
    /// Wraps a text that is built into gramlab. It is none of the grammar's sources, so the caller must
    /// replace its spans before a message can show them.
    pub(super) fn built_in(text: &str) -> Self {
        Self { id: 0, text: text.into() }
    }

    /// Returns the span of these bytes of the file.
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.id, range)
    }

    /// Returns the text that a span of this file covers.
    pub(super) fn text_at(&self, span: Span) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    /// Returns the offset at which a line begins. Lines are counted from 1.
    pub(super) fn line_start(&self, line: usize) -> usize {
        let lines_before = self.text.split_inclusive('\n').take(line.saturating_sub(1));
        lines_before.map(str::len).sum()
    }
}

/// Collects what a format's reader finds. A reader notes each error here and goes on, so that one run
/// reports them all. Only a limit of the budget ends reading at once.
#[derive(Debug)]
pub(crate) struct Reader<'a> {
    pub(crate) options: &'a ReadOptions,
    pub(crate) meter: Meter,
    pub(crate) sources: Sources,
    pub(crate) syntax: Syntax,
    /// The number of outermost alternatives that have been read.
    pub(super) alternative_count: usize,
    pub(super) has_prose: bool,
    /// The folder in which imports are looked for first. Without one, no file is ever opened.
    folder: Option<&'a Path>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// For the text of each warning, how often it was noted.
    repeats: FxHashMap<String, usize>,
    /// The last warning that was repeated too often. It is kept only so that its caller can add to it.
    unshown: Option<Diagnostic>,
    steps_since_clock_reading: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(options: &'a ReadOptions, folder: Option<&'a Path>) -> Self {
        Self {
            options,
            meter: options.budget.start(),
            sources: Sources::default(),
            syntax: Syntax::new(),
            alternative_count: 0,
            has_prose: false,
            folder,
            errors: Vec::new(),
            warnings: Vec::new(),
            repeats: FxHashMap::default(),
            unshown: None,
            steps_since_clock_reading: 0,
        }
    }

    /// Counts steps of work, such as lexemes or symbols, and fails once the time or the memory is used up, or the
    /// work is cancelled. It seldom reads the clock, so an inner loop may call it.
    pub(crate) fn tick(&mut self, steps: usize) -> Result<()> {
        self.steps_since_clock_reading += steps;
        if self.steps_since_clock_reading < STEPS_PER_CLOCK_READING {
            return Ok(());
        }
        self.steps_since_clock_reading = 0;
        self.check_room_for(0)
    }

    /// Fails if so many further alternatives would pass the limit on memory, or if the time is up.
    pub(super) fn check_room_for(&self, alternatives: usize) -> Result<()> {
        let count = self.alternative_count + alternatives;
        self.meter.check("reading this grammar", count.saturating_mul(MEMORY_PER_ALTERNATIVE))
    }

    /// Registers a decoded text, and warns if it looks garbled.
    pub(crate) fn add_file(&mut self, name: &str, text: &str) -> File {
        let file = self.register(name, text);
        if let Some(place) = decode::garbled(&file.text) {
            self.warn(file.span(place), "this looks like UTF-8 that was read as Windows-1252")
                .help("some other byte of the file may be damaged; save it again as UTF-8");
        }
        file
    }

    /// Keeps a text among the sources, with its line ends made LF and its accents composed.
    fn register(&mut self, name: &str, text: &str) -> File {
        let source = Source::new(name, decode::tidy(text));
        let text = Arc::clone(&source.text);
        File { id: self.sources.add(source), text }
    }

    /// Reads, decodes and registers a file.
    pub(super) fn open(&mut self, path: &Path) -> Result<File> {
        let name = path.to_string_lossy();
        let decoded = decode::read_grammar_file(path, &self.meter)?;
        let Some(warning) = decoded.warning else { return Ok(self.add_file(&name, &decoded.text)) };
        // This warning shows the very bytes at fault, so one about garbled text would add nothing.
        self.warnings.push(warning);
        Ok(self.register(&name, &decoded.text))
    }

    /// Resolves a path from the main file's folder, or else from the first import path that has it. The
    /// file's extension may be in upper case. A file that is nowhere gets its path in the main file's folder.
    fn find(&self, relative: &Path) -> Option<PathBuf> {
        let own_folder = self.folder?;
        let other_folders = self.options.import_paths.iter().map(PathBuf::as_path);
        for folder in std::iter::once(own_folder).chain(other_folders) {
            let path = folder.join(relative);
            let upper_case = path.with_extension(path.extension().unwrap_or_default().to_ascii_uppercase());
            if let Some(found) = [path, upper_case].into_iter().find(|path| path.exists()) {
                return Some(found);
            }
        }
        Some(own_folder.join(relative))
    }

    /// Returns the text that the options give for a file, if they do.
    fn given_text(&self, relative: &Path) -> Option<&'a ImportText> {
        let name = relative.file_name()?;
        self.options.import_texts.iter().find(|given| name == given.name.as_str())
    }

    /// Tells whether [`import`](Self::import) would find a file.
    pub(super) fn can_import(&self, relative: &Path) -> bool {
        self.given_text(relative).is_some() || self.find(relative).is_some_and(|path| path.is_file())
    }

    /// Returns the canonical path of the file that [`import`](Self::import) would open, if there is one.
    pub(super) fn canonical_import(&self, relative: &Path) -> Option<PathBuf> {
        if let Some(given) = self.given_text(relative) {
            return Some(PathBuf::from(&given.name));
        }
        self.find(relative)?.canonicalize().ok()
    }

    /// Opens a file that the grammar imports, or notes at `span` why that failed.
    pub(crate) fn import(&mut self, relative: &Path, span: Span) -> Option<File> {
        let opened = if let Some(ImportText { name, text }) = self.given_text(relative) {
            decode::check_size(text.len(), &self.meter).map(|()| self.add_file(name, text))
        } else if let Some(path) = self.find(relative) {
            self.open(&path)
        } else {
            let name = relative.display();
            self.error(
                span,
                format!("cannot import `{name}`: its text was not given, and there is no folder to look in"),
            )
            .suggest("imports are found with ", Setting::ImportText, "");
            return None;
        };
        match opened {
            Ok(file) => Some(file),
            Err(error) => {
                self.error(span, error.message());
                None
            }
        }
    }

    /// Notes an error, and returns it so that the caller can add a label or help.
    pub(crate) fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.note(span, Diagnostic::error(message))
    }

    /// Notes a warning, and returns it so that the caller can add a label or help.
    pub(crate) fn warn(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.note(span, Diagnostic::warning(message))
    }

    /// Warns of a description in words, such as `? any letter ?`, and returns what stands in for it.
    pub(super) fn prose(&mut self, span: Span) -> Kind {
        self.warn(span, "prose cannot be understood, so it matches nothing");
        self.has_prose = true;
        Kind::nothing()
    }

    /// Notes an error or a warning at `span`.
    pub(crate) fn note(&mut self, span: Span, message: Diagnostic) -> &mut Diagnostic {
        if !message.is_error() && self.count_repeat(&message) > MAX_REPEATS {
            return self.unshown.insert(message);
        }
        let messages = if message.is_error() { &mut self.errors } else { &mut self.warnings };
        // A list keeps one message beyond the limit, the latest, as the sign that some are left out.
        messages.truncate(MAX_MESSAGES);
        let index = messages.len();
        messages.push(message.at(self.sources.locate(span)));
        &mut messages[index]
    }

    /// Counts a warning, and returns how often its text has been noted.
    fn count_repeat(&mut self, warning: &Diagnostic) -> usize {
        if let Some(count) = self.repeats.get_mut(warning.message()) {
            *count += 1;
            return *count;
        }
        // A new text that will not be shown needs no count, which keeps the map small.
        if !self.has_warned_enough() {
            self.repeats.insert(warning.message().to_owned(), 1);
        }
        1
    }

    /// Gives a place to an error that has none, such as that of a limit.
    pub(super) fn place(&self, error: Error, span: Span) -> Error {
        error.at(self.sources.locate(span))
    }

    /// Tells whether a further warning would be dropped, so that it is not worth working out.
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
        let errors = std::mem::take(&mut self.errors);
        let mut messages = self.take_warnings();
        messages.extend(in_file_order(errors, Diagnostic::error("further errors are not shown")));
        Err(Error::all(ErrorKind::Invalid, messages))
    }

    /// Takes the warnings out, ready to be shown.
    pub(crate) fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let mut warnings = std::mem::take(&mut self.warnings);
        // The last warning with each text says how many like it are left out.
        for warning in warnings.iter_mut().rev() {
            let count = self.repeats.remove(warning.message()).unwrap_or(0);
            if count > MAX_REPEATS {
                warning.help(format!("the same holds in {}", counted(count - MAX_REPEATS, "more place")));
            }
        }
        in_file_order(warnings, Diagnostic::warning("further warnings are not shown"))
    }
}

/// Sorts messages by their places. If there are too many, `overflow_notice` stands for the rest.
fn in_file_order(mut messages: Vec<Diagnostic>, overflow_notice: Diagnostic) -> Vec<Diagnostic> {
    let has_overflowed = messages.len() > MAX_MESSAGES;
    messages.truncate(MAX_MESSAGES);
    messages.sort_by_cached_key(|message| {
        let location = message.location()?;
        Some((location.file().to_owned(), location.span().start))
    });
    if has_overflowed {
        messages.push(overflow_notice);
    }
    messages
}
