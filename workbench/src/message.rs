//! The library's messages as the page shows them. A suggested setting is named as the page names it, and where
//! the page can apply it, the message gets a button.

use gramlab::internals::Setting;
use gramlab::{Diagnostic, Lexing, Limit};
use serde::Serialize;

use crate::place::Place;
use crate::question::Settings;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Message {
    is_error: bool,
    message: String,
    /// The words that the command prints beside the underlined place.
    label: String,
    help: Vec<String>,
    fixes: Vec<Fix>,
    place: Option<Place>,
}

/// A button that changes a setting.
#[derive(Debug, Serialize)]
struct Fix {
    label: String,
    /// A field of [`Settings`], or else `seconds`, `passes`, `repair` or `view`.
    setting: &'static str,
    value: String,
}

impl Fix {
    fn new(label: &str, setting: &'static str, value: &str) -> Self {
        Self { label: label.to_owned(), setting, value: value.to_owned() }
    }

    /// Makes a button whose label is the title of a control and the value that it gets.
    fn of_control(title: &str, setting: &'static str, value: &str) -> Self {
        Self::new(&format!("{title}: {value}"), setting, value)
    }
}

impl Message {
    pub(crate) fn new(diagnostic: &Diagnostic, place: Option<Place>) -> Self {
        let mut fixes = Vec::new();
        let renamed = diagnostic.name_settings(|setting| {
            let Some(fix) = fix_for(setting) else { return Some(name_without_fix(setting).to_owned()) };
            let label = fix.label.clone();
            fixes.push(fix);
            Some(label)
        });
        Self {
            is_error: diagnostic.is_error(),
            message: diagnostic.message().to_owned(),
            label: gramlab::internals::label_of(diagnostic).to_owned(),
            help: renamed.hints().map(str::to_owned).collect(),
            fixes,
            place,
        }
    }
}

fn fix_for(setting: &Setting) -> Option<Fix> {
    Some(match setting {
        Setting::Start(name) => Fix::of_control("Start", "start", name),
        Setting::Notation(notation) => {
            Fix::of_control("Notation", "notation", Settings::notation_name(*notation))
        }
        Setting::Lexer(kind) => Fix::of_control("Lexer", "lexer", kind.name()),
        Setting::Epsilon(symbol) => Fix::of_control("Symbol for ε", "epsilon", symbol),
        Setting::Separator(symbol) => Fix::of_control("Symbol for |", "or", symbol),
        Setting::NoPrecedence => Fix::of_control("Precedence", "precedence", "off"),
        Setting::Lexing(Lexing::Names) => Fix::of_control("Input", "lexing", "names"),
        Setting::Pass(pass) => Fix::of_control("Transform", "passes", pass.name()),
        Setting::AmbiguitySearch => Fix::of_control("View", "view", "ambiguity"),
        Setting::PartialRepair => Fix::new("Repair partly", "repair", "partial"),
        Setting::Limit(Limit::Time) => Fix::new("Take a minute", "seconds", "60"),
        _ => return None,
    })
}

/// Names a setting that gets no button, because the user must choose its value or the page does not have it.
fn name_without_fix(setting: &Setting) -> &'static str {
    match setting {
        Setting::ReadFormat => "Format",
        Setting::Scanner | Setting::ImportText => "Open…",
        Setting::Lexing(_) => "Input: chars",
        // The page has no control for the rest, but the command has a flag.
        _ => "the gramlab command",
    }
}
