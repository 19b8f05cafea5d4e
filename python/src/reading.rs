//! The ways to make a grammar: from text, from a file, from rules, and from a pickle.

use std::path::PathBuf;

use gramlab::{Format, GrammarBuilder, LexerKind, Notation, ReadOptions, SymbolRef};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::{notation_name, string_literal};
use crate::grammar::{NativeGrammar, RuleData};
use crate::work::Limits;

const NOTATIONS: &[Notation] = &[Notation::Compact, Notation::Spaced, Notation::Quoted];

/// The keyword arguments of `Grammar(...)`.
#[derive(Debug, FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct ReadingArguments {
    format: Option<String>,
    start: Option<String>,
    notation: Option<String>,
    lexer: Option<String>,
    epsilon: Option<String>,
    separator: Option<String>,
    precedence: bool,
}

impl ReadingArguments {
    fn into_options(self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::new().precedence(self.precedence);
        if let Some(name) = self.format {
            options = options.format(choose("format", &name, Format::ALL, Format::name)?);
        }
        if let Some(name) = self.notation {
            options = options.notation(choose("notation", &name, NOTATIONS, notation_name)?);
        }
        if let Some(name) = self.lexer {
            options = options.lexer(choose("lexer", &name, LexerKind::ALL, LexerKind::name)?);
        }
        if let Some(variable) = self.start {
            options = options.start(variable);
        }
        if let Some(symbol) = self.epsilon {
            options = options.epsilon(symbol);
        }
        if let Some(symbol) = self.separator {
            options = options.separator(symbol);
        }
        Ok(options)
    }
}

/// Returns the choice that has this name, or raises a `ValueError` that lists them all.
pub(crate) fn choose<T: Copy>(
    what: &str,
    name: &str,
    choices: &[T],
    name_of: fn(T) -> &'static str,
) -> PyResult<T> {
    let mut names = Vec::new();
    for &choice in choices {
        if name_of(choice) == name {
            return Ok(choice);
        }
        names.push(name_of(choice));
    }
    let message = format!("there is no {what} {}; choose from {}", string_literal(name), names.join(", "));
    Err(PyValueError::new_err(message))
}

#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    text: &str,
    arguments: ReadingArguments,
    limits: Limits,
) -> PyResult<NativeGrammar> {
    let options = arguments.into_options()?;
    limits.run(py, |budget| Ok(options.budget(budget).read(text)?.into()))
}

#[pyfunction]
pub(crate) fn load(
    py: Python<'_>,
    path: PathBuf,
    scanner: Option<PathBuf>,
    import_paths: Vec<PathBuf>,
    arguments: ReadingArguments,
    limits: Limits,
) -> PyResult<NativeGrammar> {
    let mut options = arguments.into_options()?;
    if let Some(scanner) = scanner {
        options = options.scanner(scanner);
    }
    for folder in import_paths {
        options = options.import_path(folder);
    }
    limits.run(py, |budget| Ok(options.budget(budget).load(path)?.into()))
}

#[pyfunction]
pub(crate) fn build(
    py: Python<'_>,
    start: &str,
    rules: Vec<RuleData>,
    limits: Limits,
) -> PyResult<NativeGrammar> {
    limits.run(py, |budget| {
        let mut builder = GrammarBuilder::new();
        for rule in &rules {
            let rhs = rule.rhs.iter().map(|symbol| {
                if symbol.is_terminal {
                    SymbolRef::Terminal(&symbol.name)
                } else {
                    SymbolRef::Variable(&symbol.name)
                }
            });
            builder.rule(&rule.lhs, rhs);
            if let Some(probability) = rule.probability {
                builder.probability(probability);
            }
        }
        Ok(builder.start(start).build(&budget)?.into())
    })
}

/// Reads what `NativeGrammar.save` gave.
#[pyfunction]
pub(crate) fn restore(py: Python<'_>, json: &str, limits: Limits) -> PyResult<NativeGrammar> {
    limits.run(py, |budget| Ok(ReadOptions::new().format(Format::Json).budget(budget).read(json)?.into()))
}
