//! The formats, and how a file's format is told.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::base::prose::{code, listed};
use crate::base::{Error, Result};

/// A file format for grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// gramlab's own notation, which covers plain BNF, slides and NLTK's `.cfg`.
    Text,
    /// gramlab's own JSON, which loses nothing.
    Json,
    /// Bison and Yacc.
    Bison,
    /// ABNF, of RFC 5234 and RFC 7405.
    Abnf,
    /// The EBNF of the W3C, and for reading that of ISO 14977 too.
    Ebnf,
    /// ANTLR 4.
    Antlr,
    /// Lark.
    Lark,
    /// JFLAP's `.jff`.
    Jflap,
    /// A LaTeX formula. It is read as [`Text`](Self::Text).
    Latex,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Text,
        Self::Json,
        Self::Bison,
        Self::Abnf,
        Self::Ebnf,
        Self::Antlr,
        Self::Lark,
        Self::Jflap,
        Self::Latex,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Bison => "bison",
            Self::Abnf => "abnf",
            Self::Ebnf => "ebnf",
            Self::Antlr => "antlr",
            Self::Lark => "lark",
            Self::Jflap => "jflap",
            Self::Latex => "latex",
        }
    }

    /// The format that a file's extension names.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        Some(match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "cfg" => Self::Text,
            "tex" => Self::Latex,
            "json" => Self::Json,
            "y" | "yy" | "ypp" | "yacc" | "bison" => Self::Bison,
            "abnf" => Self::Abnf,
            "ebnf" | "isoebnf" | "iso-ebnf" => Self::Ebnf,
            "g4" => Self::Antlr,
            "lark" => Self::Lark,
            "jff" => Self::Jflap,
            _ => return None,
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names = listed(Self::ALL, "and", usize::MAX);
            Error::invalid(format!("there is no format {}; the formats are {names}", code(name)))
        })
    }
}
