//! The library's messages as the command shows them: each suggested setting is named by its flag.

use std::fmt;

use gramlab::internals::Setting;
use gramlab::{Backend, Diagnostic, Lexing, Limit, Notation};

/// Returns the diagnostic with flags in its help.
pub(crate) fn with_flags(diagnostic: &Diagnostic) -> Diagnostic {
    diagnostic.name_settings(flag)
}

/// Displays an error as the library does, but with flags in its help.
pub(crate) struct ErrorWithFlags<'a>(pub(crate) &'a gramlab::Error);

impl fmt::Display for ErrorWithFlags<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self(error) = self;
        for (index, diagnostic) in error.diagnostics().iter().enumerate() {
            if index > 0 {
                f.write_str("\n\n")?;
            }
            with_flags(diagnostic).fmt(f)?;
        }
        Ok(())
    }
}

/// Returns what to type on the command line for a setting.
fn flag(setting: &Setting) -> Option<String> {
    let flag = match setting {
        Setting::Limit(limit) => limit_flag(*limit)?.to_owned(),
        Setting::Start(name) => format!("--start {}", shell_word(name)),
        Setting::ReadFormat => "--from".to_owned(),
        Setting::ImportText => "gramlab COMMAND FILE".to_owned(),
        Setting::Scanner => "--scanner".to_owned(),
        Setting::Notation(Notation::Compact) => "--notation compact".to_owned(),
        Setting::Notation(Notation::Spaced) => "--notation spaced".to_owned(),
        Setting::Notation(Notation::Quoted) => "--notation quoted".to_owned(),
        Setting::Lexer(kind) => format!("--lexer {}", kind.name()),
        Setting::Epsilon(symbol) => format!("--epsilon {}", shell_quoted(symbol)),
        Setting::Separator(symbol) => format!("--or {}", shell_word(symbol)),
        Setting::NoPrecedence => "--no-precedence".to_owned(),
        Setting::Lexing(Lexing::Chars) => "--chars".to_owned(),
        Setting::Lexing(Lexing::Names) => "--tokens".to_owned(),
        Setting::Backend(Backend::Auto) => "--backend auto".to_owned(),
        Setting::Backend(Backend::Cyk) => "--backend cyk".to_owned(),
        Setting::Backend(Backend::Earley) => "--backend earley".to_owned(),
        Setting::Backend(Backend::Both) => "--backend both".to_owned(),
        Setting::WriteFormat(format) => format!("--to {}", format.name()),
        Setting::Pass(pass) => format!("gramlab transform {}", pass.name()),
        Setting::NoAmbiguityCheck => "--ambiguity skip".to_owned(),
        Setting::AmbiguitySearch => "gramlab ambiguity".to_owned(),
        Setting::PartialRepair => "--partial".to_owned(),
        _ => return None,
    };
    Some(flag)
}

fn limit_flag(limit: Limit) -> Option<&'static str> {
    match limit {
        Limit::Time => Some("--timeout SECONDS"),
        Limit::Memory => Some("--max-memory MB"),
        Limit::Size => Some("--max-size N"),
        Limit::Nesting => Some("--max-nesting N"),
        Limit::Digits => Some("--max-digits N"),
        Limit::Backtracking => Some("--max-backtracking N"),
        Limit::Edges => Some("--max-edges N"),
        _ => None,
    }
}

/// Writes text as one word of a shell command, in quotes only if it needs them.
pub(crate) fn shell_word(text: &str) -> String {
    let is_plain = !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c));
    if is_plain { text.to_owned() } else { shell_quoted(text) }
}

fn shell_quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
