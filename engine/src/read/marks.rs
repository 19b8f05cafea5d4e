//! Tells an editor what each stretch of a grammar's text was read as.

use super::reader::Reader;
use super::syntax::{Kind, Syntax};
use super::{ReadOptions, decode};
use crate::base::{Location, Result, Span};
use crate::grammar::Grammar;

/// What a stretch of text was read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    /// The left side of a rule.
    Definition,
    /// A variable on a right side.
    Variable,
    /// A terminal, or a class of characters, on a right side.
    Terminal,
    /// The definition of a token.
    Token,
    /// A declaration of precedence, or of the start symbol.
    Declaration,
    /// A whole right side. What the other marks leave of it is its operators and brackets.
    RightSide,
}

/// A stretch of a grammar's text that has a meaning. Marks can lie inside each other.
#[derive(Clone, Debug)]
pub struct Mark {
    /// What the stretch was read as.
    pub kind: MarkKind,
    /// Where it is.
    pub location: Location,
}

/// Reads a grammar as [`ReadOptions::read`] does, and adds its marks to `marks`. A grammar with errors has
/// marks too, as far as it could be read.
///
/// # Errors
///
/// Fails as `read` does.
pub fn read_with_marks(options: &ReadOptions, text: &str, marks: &mut Vec<Mark>) -> Result<Grammar> {
    decode::refuse_binary(&options.name, text)?;
    decode::check_size(text.len(), &options.budget.start())?;
    let mut reader = Reader::new(options, None);
    let file = reader.add_file(&options.name, text);
    let reading = options.read_syntax(&mut reader, &options.name, &file);
    each_mark(&reader.syntax, |kind, span| marks.push(Mark { kind, location: reader.sources.locate(span) }));
    options.finish(reader, &reading?)
}

/// Calls `mark` for each mark, and for an outer one before those that can lie inside it.
fn each_mark(syntax: &Syntax, mut mark: impl FnMut(MarkKind, Span)) {
    for token in &syntax.tokens {
        mark(MarkKind::Token, token.span);
    }
    for level in &syntax.levels {
        mark(MarkKind::Declaration, level.span);
    }
    if let Some((_, span)) = syntax.start {
        mark(MarkKind::Declaration, span);
    }
    for alternative in syntax.definitions.iter().flat_map(|definition| &definition.alternatives) {
        if let Some(span) = alternative.notes.span {
            mark(MarkKind::RightSide, span);
        }
    }
    for expr in &syntax.exprs {
        match expr.kind {
            Kind::Variable(_) => mark(MarkKind::Variable, expr.span),
            Kind::Terminal(_) | Kind::AnyCase(_) | Kind::Class(_) => mark(MarkKind::Terminal, expr.span),
            Kind::Group(_) | Kind::Repeat { .. } => {}
        }
    }
    for definition in &syntax.definitions {
        mark(MarkKind::Definition, definition.span);
    }
}
