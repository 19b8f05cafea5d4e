//! Finds the start symbol of a lowered grammar, and checks the names of its symbols.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::builder::ModelBuilder;
use crate::analysis::productive;
use crate::base::prose::{code, listed, lookalike};
use crate::base::{Error, Result, Span};
use crate::grammar::{Cfg, LexerKind, Model, Rule, Symbol, TermKind, VarId};
use crate::read::reader::Reader;
use crate::read::syntax::{DisplayDeclaration, Syntax};

/// The number of variables that a message lists.
const MAX_LISTED_VARIABLES: usize = 8;

/// Returns the start symbol that the options ask for, or else the declared one, or else the first left side.
pub(super) fn start_symbol(builder: &mut ModelBuilder, syntax: &Syntax) -> Result<VarId> {
    if let Some(wanted) = &builder.reader.options.start {
        // ABNF ignores the case of names, and its grammars are over characters.
        let ignore_case = syntax.lexer_kind == LexerKind::Chars;
        return find_variable(builder, wanted, ignore_case);
    }
    match &syntax.start {
        Some((name, span)) => Ok(builder.variable(name, *span)),
        None => Ok(VarId::new(0)),
    }
}

/// Finds a left side by a name that may be in angle brackets.
fn find_variable(builder: &ModelBuilder, wanted: &str, ignore_case: bool) -> Result<VarId> {
    let bare = wanted.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(wanted);
    let mut found = builder.defined_names().position(|name| name == wanted || name == bare);
    if found.is_none() && ignore_case {
        found = builder.defined_names().position(|name| name.eq_ignore_ascii_case(bare));
    }
    if let Some(index) = found {
        return Ok(VarId::new(index));
    }
    let help = match lookalike(bare, builder.defined_names()) {
        Some(name) => format!("did you mean {}?", code(name)),
        None => {
            let names = builder.defined_names().map(code);
            format!("the variables are {}", listed(names, "and", MAX_LISTED_VARIABLES))
        }
    };
    let message = format!("the start symbol {} has no rules in this grammar", code(wanted));
    Err(Error::invalid(message).with_help(help))
}

/// Warns of each variable that is used but has no rules.
pub(super) fn warn_of_undefined(builder: &mut ModelBuilder, start: VarId) {
    for (index, variable) in builder.variables.values().enumerate().skip(builder.defined) {
        // A start symbol without any rule at all is how the empty language is written.
        let is_empty_language = builder.defined == 0 && index == start.index();
        if variable.is_operator() || is_empty_language || builder.reader.has_warned_enough() {
            continue;
        }
        let suggestion = lookalike(&variable.name, builder.defined_names()).map(code);
        let message = format!("{} has no rules, so it derives nothing", code(&variable.name));
        let warning = builder.reader.warn(variable.span.unwrap_or_default(), message);
        match suggestion {
            Some(name) => warning.label(format!("did you mean {name}?")),
            None => warning.help("give it a rule, or put it in quotes if it is a terminal"),
        };
    }
}

/// Warns if the language is empty only because of *gaps*: names without rules, and prose. Each gap has had its own
/// warning, which does not tell that the whole grammar is lost with it.
pub(super) fn warn_of_gaps(reader: &mut Reader, model: &Model) {
    let cfg = &model.cfg;
    let start = Symbol::Var(cfg.start());
    // Prose has become an operator without rules.
    let is_gap = |var: &VarId| {
        cfg.rule_ids(*var).is_empty() && (reader.has_prose || !model.variables[var.index()].is_operator())
    };
    let gaps: Vec<VarId> = cfg.vars().filter(is_gap).collect();
    if gaps.is_empty() || gaps.contains(&cfg.start()) || productive(cfg).has(start) {
        return;
    }
    // Fill each gap with ε, and see whether that gives a sentence.
    let mut rules = cfg.to_rules();
    rules.extend(gaps.into_iter().map(|gap| Rule::new(gap, [])));
    if !productive(&Cfg::new(cfg.term_count(), cfg.var_count(), cfg.start(), rules)).has(start) {
        return;
    }
    let variable = &model.variables[cfg.start().index()];
    let message = format!(
        "the language is empty: every sentence of {} needs a part that is not defined",
        code(&variable.name)
    );
    reader
        .warn(variable.span.unwrap_or_default(), message)
        .help("write rules for the parts that the other warnings show");
}

/// Gives the symbols their display names. One for a symbol that the grammar lacks gets a warning.
pub(super) fn add_display_names(
    reader: &mut Reader,
    model: &mut Model,
    declarations: Vec<DisplayDeclaration>,
) {
    if declarations.is_empty() {
        return;
    }
    let symbols = model.cfg.terms().map(Symbol::Term).chain(model.cfg.vars().map(Symbol::Var));
    let known: IndexSet<_> = symbols.map(|symbol| model.displayed(symbol)).collect();
    for DisplayDeclaration { symbol, text, span } in declarations {
        let name = code(&symbol.name);
        if text.trim().is_empty() {
            reader.error(span, "a display name cannot be empty");
        } else if !known.contains(&symbol) {
            if reader.has_warned_enough() {
                continue;
            }
            let warning = reader
                .warn(span, format!("the grammar has no symbol {name}, so its display name is left out"));
            let of_same_kind = known.iter().filter(|other| other.is_literal == symbol.is_literal);
            if let Some(meant) = lookalike(&symbol.name, of_same_kind.map(|other| other.name.as_str())) {
                warning.label(format!("did you mean {}?", code(meant)));
            }
        } else if model.display_names.insert(symbol, text.to_string()).is_some() {
            reader.error(span, format!("{name} has a display name already"));
        }
    }
}

/// Notes an error for an empty label, and for a terminal without a name. In a rule such a terminal is ε,
/// but it may also stand in a token or a level of precedence.
pub(super) fn refuse_empty(reader: &mut Reader, model: &Model) {
    for notes in &model.notes {
        if notes.label.as_deref() == Some("") {
            reader.error(notes.span.unwrap_or_default(), "a label cannot be empty");
        }
    }
    if model.terminals.iter().any(|terminal| terminal.name.is_empty()) {
        reader.error(Span::default(), "a terminal's name cannot be empty");
    }
}

/// Notes an error for a variable that has the name of a token, since no notation could tell the two apart.
/// A literal may share a variable's name, because it is written in quotes.
pub(super) fn refuse_shared(reader: &mut Reader, model: &Model) {
    let mut token_names = FxHashSet::default();
    for terminal in &model.terminals {
        if terminal.kind == TermKind::Named && !terminal.is_anonymous() {
            token_names.insert(terminal.name.as_str());
        }
    }
    for variable in &model.variables {
        if !variable.is_operator() && token_names.contains(variable.name.as_str()) {
            let message = format!("{} is a token, and cannot be a variable too", code(&variable.name));
            reader.error(variable.span.unwrap_or_default(), message);
        }
    }
}
