//! The settings that a message can suggest.
//!
//! A library caller changes a setting with a method, and a user of a program with a flag or a menu.
//! So a message keeps the setting as a value, and whoever shows the message may choose its name.

use std::fmt;

use super::Limit;
use super::prose::visible;
// These are plain lists of choices. Nothing else in `base` knows of a later stage.
use crate::{Backend, LexerKind, Lexing, Notation};
#[cfg(feature = "build")]
use crate::{Format, Pass};

/// A setting or a call that a [`Diagnostic`](crate::Diagnostic) suggests as a way out.
///
/// It displays as the Rust code that it stands for, such as `Budget::max_memory`. A program can give
/// it another name with [`Diagnostic::name_settings`](crate::Diagnostic::name_settings).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// One of the limits of a [`Budget`](crate::Budget).
    Limit(Limit),
    /// This start symbol, as [`ReadOptions::start`](crate::ReadOptions::start) sets it.
    Start(String),
    /// The format in which a grammar is read, as [`ReadOptions::format`](crate::ReadOptions::format) sets it.
    ReadFormat,
    /// The Flex file of a Bison grammar, as [`ReadOptions::scanner`](crate::ReadOptions::scanner) sets it.
    Scanner,
    /// The text of an imported file, as [`ReadOptions::import_text`](crate::ReadOptions::import_text) gives it.
    ImportText,
    /// This notation, as [`ReadOptions::notation`](crate::ReadOptions::notation) sets it.
    Notation(Notation),
    /// This kind of lexer, as [`ReadOptions::lexer`](crate::ReadOptions::lexer) sets it.
    Lexer(LexerKind),
    /// This symbol for ε, as [`ReadOptions::epsilon`](crate::ReadOptions::epsilon) sets it.
    Epsilon(String),
    /// This symbol between alternatives, as [`ReadOptions::separator`](crate::ReadOptions::separator) sets it.
    Separator(String),
    /// Ignoring the precedence declarations, as [`ReadOptions::precedence`](crate::ReadOptions::precedence) can.
    NoPrecedence,
    /// This way to tokenize, as [`ParserOptions::lexing`](crate::ParserOptions::lexing) sets it.
    Lexing(Lexing),
    /// This algorithm, as [`ParserOptions::backend`](crate::ParserOptions::backend) sets it.
    Backend(Backend),
    /// Writing the grammar in this format, with [`Grammar::write`](crate::Grammar::write).
    #[cfg(feature = "build")]
    WriteFormat(Format),
    /// Running this pass, with [`Grammar::transform`](crate::Grammar::transform).
    #[cfg(feature = "build")]
    Pass(Pass),
    /// Searching for an ambiguity, with [`Grammar::ambiguity`](crate::Grammar::ambiguity).
    AmbiguitySearch,
    /// Repairing what can be repaired, with [`Grammar::disambiguate_partly`](crate::Grammar::disambiguate_partly).
    PartialRepair,
    /// Generating a parser without a search for ambiguity.
    NoAmbiguityCheck,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Limit(limit) => write!(f, "Budget::{}", limit.method()),
            Self::Start(name) => write!(f, "ReadOptions::start({})", string_literal(name)),
            Self::ReadFormat => write!(f, "ReadOptions::format"),
            Self::Scanner => write!(f, "ReadOptions::scanner"),
            Self::ImportText => write!(f, "ReadOptions::import_text"),
            Self::Notation(notation) => write!(f, "Notation::{notation:?}"),
            Self::Lexer(kind) => write!(f, "LexerKind::{kind:?}"),
            Self::Epsilon(symbol) => write!(f, "ReadOptions::epsilon({})", string_literal(symbol)),
            Self::Separator(symbol) => write!(f, "ReadOptions::separator({})", string_literal(symbol)),
            Self::NoPrecedence => write!(f, "ReadOptions::precedence(false)"),
            Self::Lexing(lexing) => write!(f, "Lexing::{lexing:?}"),
            Self::Backend(backend) => write!(f, "Backend::{backend:?}"),
            #[cfg(feature = "build")]
            Self::WriteFormat(format) => write!(f, "Format::{format:?}"),
            #[cfg(feature = "build")]
            Self::Pass(pass) => write!(f, "Pass::{pass:?}"),
            Self::AmbiguitySearch => write!(f, "Grammar::ambiguity"),
            Self::PartialRepair => write!(f, "Grammar::disambiguate_partly"),
            Self::NoAmbiguityCheck => write!(f, "AmbiguityCheck::Skip"),
        }
    }
}

fn string_literal(text: &str) -> String {
    format!("\"{}\"", visible(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}
