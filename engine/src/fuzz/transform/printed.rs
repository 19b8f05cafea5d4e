//! Reads the grammar that a subject has printed.
//!
//! The text has no file name, and its content may fit two formats: in `S -> null | "a"`, `null` is ε to nearley
//! and a name to the text format. A subject most likely answers in the format that it was given. So the text is
//! read both in that format and in the guessed one, and the subject has failed only if it fails in each reading.

use rustc_hash::FxHashSet;

use crate::base::prose::code;
use crate::base::{Diagnostic, Error, ErrorKind, Result};
use crate::grammar::{Cfg, Grammar, LexerKind, Notation, Rule, Symbol, TermKind, VarId, Variable, spelling};
use crate::read::{Format, ReadOptions};

/// The grammars that `printed` can stand for, the likeliest first. The subject was given `input` in `format`.
///
/// If there is none, the error is that of the reading which got farthest.
pub(super) fn readings(
    printed: &str,
    input: &Grammar,
    format: Format,
    options: &ReadOptions,
) -> Result<Vec<Grammar>> {
    let mut grammars = Vec::new();
    let mut errors = Vec::new();
    // A file name is only a hint, so a format that the options state holds in both readings.
    for name in file_names(format) {
        match options.clone().file_name(*name).read(printed) {
            Ok(output) => grammars.push(with_bare_names_as_variables(output, printed, input)),
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Cancelled) => {
                return Err(error);
            }
            Err(error) => errors.push(error),
        }
    }
    match errors.into_iter().max_by_key(first_wrong_byte) {
        Some(error) if grammars.is_empty() => Err(error),
        _ => Ok(grammars),
    }
}

/// The file names under which an answer to a grammar in `format` is read.
fn file_names(format: Format) -> &'static [&'static str] {
    match format {
        Format::Bison => &["output.y", "output"],
        Format::Abnf => &["output.abnf", "output"],
        Format::Ebnf => &["output.ebnf", "output"],
        Format::Antlr => &["output.g4", "output"],
        Format::Lark => &["output.lark", "output"],
        Format::Gbnf => &["output.gbnf", "output"],
        Format::Nearley => &["output.ne", "output"],
        // The content of these is not mistaken for another format.
        Format::Text | Format::Json | Format::Jflap | Format::Latex => &["output"],
    }
}

fn first_wrong_byte(error: &Error) -> Option<usize> {
    let first = error.diagnostics().iter().find(|diagnostic| diagnostic.is_error());
    first.and_then(Diagnostic::location).map(|place| place.span().start)
}

/// Reads the bare names in `printed` that have no rules as variables, where the reader has made them terminals.
///
/// A transformation that removes `opt → ε` may well leave `S → opt 'a'` behind, and mean by it a rule that
/// derives nothing. It was given every terminal in quotes, so a name without them is no terminal to it.
fn with_bare_names_as_variables(output: Grammar, printed: &str, input: &Grammar) -> Grammar {
    let is_quoted_style = output.model().style.notation == Notation::Quoted;
    if !is_quoted_style || output.lexicon().lexer_kind != LexerKind::Words {
        return output;
    }
    let between_quotes: FxHashSet<&str> = printed.split(['\'', '"']).collect();
    let mut model = output.model().clone();
    let mut spellings = Vec::new();
    for term in output.cfg().terms() {
        let name = &output.terminal(term).name;
        let is_bare_name = output.terminal(term).kind == TermKind::Literal
            && spelling::is_bare(name)
            && !input.terminals().any(|known| known == name)
            && !between_quotes.contains(name.as_str());
        if is_bare_name {
            spellings.push(vec![Symbol::Var(VarId::new(model.variables.len()))]);
            model.variables.push(Variable::named(name));
            model.warnings.retain(|warning| !warning.message().starts_with(&code(name)));
        } else {
            spellings.push(vec![Symbol::Term(term)]);
        }
    }
    let rules: Vec<Rule> = output.cfg().rules().map(|(_, rule)| rule.substituted(&spellings)).collect();
    model.cfg = Cfg::new(model.terminals.len(), model.variables.len(), output.cfg().start(), rules);
    Grammar::from(model)
}
