//! Reads Lark.
//!
//! 1. [`statements`] reads each file into named entries, whose right sides are flat lists of [`items`].
//! 2. [`imports`] joins the main file's entries with those that it imports.
//! 3. [`alternatives`] sorts the alternatives in each token as Lark does.
//! 4. [`rules`] fills in the templates, and turns the rules into the rule syntax.
//! 5. [`tokens`] makes regexes of the tokens that those rules use, in Lark's order of preference.

mod alternatives;
mod imports;
mod items;
mod lexer;
mod library;
mod python;
mod rules;
mod statements;
mod tokens;

use statements::LarkStatements;
use tokens::LarkTokens;

use super::reader::{File, Reader};
use crate::base::Result;
use crate::grammar::{LexerKind, Style};

/// The rule at which Lark begins to parse, unless it is told otherwise.
const START_RULE: &str = "start";

pub(super) fn read(reader: &mut Reader, file: &File) -> Result<()> {
    reader.syntax.style = Style::of_format("Lark");
    reader.syntax.lexer_kind = LexerKind::Contextual;
    // The file does not say which of Lark's parsers it is for.
    reader.syntax.is_lexer_guessed = true;
    let mut statements = LarkStatements::read(reader, file)?;
    // Only the main file's `%ignore` counts.
    let mut ignored = std::mem::take(&mut statements.ignored);
    let mut module = imports::resolve(reader, statements)?;
    alternatives::sort_all(reader, &mut module, &mut ignored)?;
    let mut tokens = LarkTokens::new(reader, &module);
    // A missing file or statement would cause many further messages that only mislead.
    if reader.has_errors() {
        return Ok(());
    }
    rules::define_all(reader, &module, &mut tokens)?;
    if let Some(start) = module.get(START_RULE) {
        reader.syntax.start = Some((START_RULE.to_owned(), start.span));
    }
    tokens.finish(reader, &ignored)
}
