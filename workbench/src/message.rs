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
    /// A field of [`Settings`], or else `seconds` for more time, `passes` for a transformation or `view`.
    setting: &'static str,
    value: String,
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
    let fix = |title: &str, setting, value: &str| Fix {
        label: format!("{title}: {value}"),
        setting,
        value: value.to_owned(),
    };
    Some(match setting {
        Setting::Start(name) => fix("Start", "start", name),
        Setting::Notation(notation) => fix("Notation", "notation", Settings::notation_name(*notation)),
        Setting::Lexer(kind) => fix("Lexer", "lexer", kind.name()),
        Setting::Epsilon(symbol) => fix("Symbol for ε", "epsilon", symbol),
        Setting::Separator(symbol) => fix("Symbol for |", "or", symbol),
        Setting::NoPrecedence => fix("Precedence", "precedence", "off"),
        Setting::Lexing(Lexing::Names) => fix("Input", "lexing", "names"),
        Setting::Pass(pass) => fix("Transform", "passes", pass.name()),
        Setting::AmbiguitySearch => fix("View", "view", "ambiguity"),
        Setting::Limit(Limit::Time) => Fix { label: "Take a minute".to_owned(), ..fix("", "seconds", "60") },
        _ => return None,
    })
}

fn name_without_fix(setting: &Setting) -> &'static str {
    match setting {
        Setting::ReadFormat => "Format",
        Setting::Scanner | Setting::ImportText => "Open…",
        Setting::Lexing(_) => "Input: chars",
        // The page has no control for the rest, but the command has a flag.
        _ => "the gramlab command",
    }
}
