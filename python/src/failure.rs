//! Turns the engine's errors into the package's exceptions, and its warnings into text.

use gramlab::internals::Setting;
use gramlab::{Diagnostic, Error, ErrorKind, Lexing, Limit, Location, Notation};
use pyo3::prelude::*;

/// The result of work that runs without the interpreter, where no exception can be made yet.
pub(crate) type Outcome<T> = Result<T, Box<FailureData>>;

/// The fields of a `gramlab.Error`.
#[derive(Debug, Default, IntoPyObject)]
pub(crate) struct FailureData {
    /// The name of the exception's class.
    pub(crate) class_name: &'static str,
    pub(crate) report: String,
    pub(crate) message: String,
    pub(crate) file: Option<String>,
    pub(crate) line: Option<usize>,
    pub(crate) column: Option<usize>,
    /// The index into the input at which it is rejected.
    pub(crate) position: Option<usize>,
    pub(crate) expected: Vec<String>,
    pub(crate) mend: Option<String>,
}

impl FailureData {
    pub(crate) fn of(error: &Error) -> Self {
        let first_error = error.diagnostics().iter().find(|diagnostic| diagnostic.is_error());
        let mut location = first_error.and_then(Diagnostic::location);
        let mut expected = Vec::new();
        if let Some(rejection) = error.rejection() {
            location = Some(rejection.location());
            expected.extend(rejection.expected().map(str::to_owned));
        }
        Self {
            class_name: match error.kind() {
                ErrorKind::Invalid | ErrorKind::Io => "GrammarError",
                ErrorKind::Rejected => "ParseError",
                ErrorKind::Limit => "LimitError",
                _ => "Error",
            },
            report: reports(error.diagnostics()).join("\n\n"),
            message: error.message().to_owned(),
            file: location.map(|location| location.file().to_owned()),
            line: location.map(Location::line),
            column: location.map(Location::column),
            expected,
            ..Self::default()
        }
    }

    /// Describes work of this crate's own that would pass the limit on memory.
    pub(crate) fn out_of_memory(work: &str, max_memory: usize) -> Self {
        let message = format!("{work} needs more than {max_memory} bytes of memory");
        let report = format!("{message}\n |\n = help: `Limits(max_memory=...)` raises this limit");
        Self { class_name: "LimitError", report, message, ..Self::default() }
    }

    fn into_exception(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        py.import("gramlab._errors")?.call_method1("from_native", (self,))
    }
}

impl From<Error> for Box<FailureData> {
    fn from(error: Error) -> Self {
        Box::new(FailureData::of(&error))
    }
}

impl From<Box<FailureData>> for PyErr {
    fn from(failure: Box<FailureData>) -> Self {
        Python::attach(|py| match failure.into_exception(py) {
            Ok(exception) => PyErr::from_value(exception),
            Err(error) => error,
        })
    }
}

/// Writes out each diagnostic, with its place and its help.
pub(crate) fn reports<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<String> {
    let mut reports = Vec::new();
    for diagnostic in diagnostics {
        let report = diagnostic.name_settings(python_name).to_string();
        reports.push(report.trim_end().to_owned());
    }
    reports
}

/// Returns what to write in Python for a setting.
fn python_name(setting: &Setting) -> Option<String> {
    let code = match setting {
        Setting::Limit(limit) => format!("Limits({}=...)", limit_field(*limit)?),
        Setting::Start(name) => format!("start={}", string_literal(name)),
        Setting::ReadFormat => "format=...".to_owned(),
        Setting::Scanner => "Grammar.load(path, scanner=...)".to_owned(),
        Setting::ImportText => "Grammar.load(path)".to_owned(),
        Setting::Notation(notation) => format!("notation=\"{}\"", notation_name(*notation)),
        Setting::Lexer(kind) => format!("lexer=\"{}\"", kind.name()),
        Setting::Epsilon(symbol) => format!("epsilon={}", string_literal(symbol)),
        Setting::Separator(symbol) => format!("separator={}", string_literal(symbol)),
        Setting::NoPrecedence => "precedence=False".to_owned(),
        Setting::Lexing(Lexing::Chars) => "lexer=\"chars\"".to_owned(),
        Setting::Lexing(Lexing::Names) => "parse(text.split())".to_owned(),
        Setting::WriteFormat(format) => format!("convert(\"{}\")", format.name()),
        Setting::Pass(pass) => format!("transform(\"{}\")", pass.name()),
        Setting::AmbiguitySearch => "ambiguity()".to_owned(),
        Setting::PartialRepair => "disambiguate(partial=True)".to_owned(),
        _ => return None,
    };
    Some(code)
}

fn limit_field(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Time => Some("timeout"),
        Limit::Memory => Some("max_memory"),
        Limit::Size => Some("max_size"),
        Limit::Nesting => Some("max_nesting"),
        Limit::Digits => Some("max_digits"),
        Limit::Backtracking => Some("max_backtracking"),
        _ => None,
    }
}

pub(crate) fn notation_name(notation: Notation) -> &'static str {
    match notation {
        Notation::Compact => "compact",
        Notation::Spaced => "spaced",
        _ => "quoted",
    }
}

/// Writes a string as JSON does, which Python reads too.
pub(crate) fn string_literal(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
