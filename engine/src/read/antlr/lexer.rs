//! The lexemes of ANTLR 4.

use logos::{Lexer, Logos};

use crate::read::code;
use crate::read::cursor::{Lexis, Scanned, Slip, extend, over, quoted, rest_of_line, through};

/// Square brackets hold a set in a lexer rule, and code anywhere else.
#[derive(Debug, Default)]
pub(super) struct Place {
    in_lexer_rule: bool,
    after_colon: bool,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(error = Slip, extras = Place)]
pub(super) enum Lex {
    #[regex(r"[ \t\n\x0B\x0C\x1A]+")]
    #[token("//", rest_of_line)]
    #[token("/*", |lexer| through(lexer, "*/", "comment"))]
    Blank,
    #[regex(r"[A-Za-z_\u{C0}-\u{1FFF}\u{2070}-\u{218F}\u{2C00}-\u{2FEF}\u{3001}-\u{D7FF}]", name)]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token("'", |lexer| quoted(lexer, b'\''))]
    Literal,
    #[token("[", brackets)]
    Brackets,
    #[token("{", |lexer| extend(lexer, code::bracketed(lexer.remainder(), b'{', b'}'), "brace"))]
    Code,
    /// `<assoc=right>`
    #[token("<", |lexer| extend(lexer, code::bracketed(lexer.remainder(), b'<', b'>'), "bracket"))]
    Options,
    #[token(":", |lexer| lexer.extras.after_colon = true)]
    Colon,
    #[token(";", |lexer| lexer.extras = Place::default())]
    Semicolon,
    #[token("::")]
    Scope,
    #[token("@")]
    At,
    #[token(",")]
    Comma,
    #[token("|")]
    Bar,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"[?*+]\??")]
    Repeat,
    #[token("~")]
    Not,
    #[token(".")]
    Dot,
    #[token("..")]
    Range,
    #[regex(r"\+?=")]
    Assign,
    #[token("#")]
    Hash,
    #[token("->")]
    Arrow,
}

impl Lexis for Lex {
    const BLANK: Self = Self::Blank;
}

/// Whether `name` is that of a lexer rule.
pub(super) fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

fn name(lexer: &mut Lexer<Lex>) {
    over(lexer, unicode_ident::is_xid_continue);
    if !lexer.extras.after_colon && lexer.slice() != "options" {
        lexer.extras.in_lexer_rule = is_token(lexer.slice());
    }
}

fn brackets(lexer: &mut Lexer<Lex>) -> Scanned {
    if lexer.extras.in_lexer_rule && lexer.extras.after_colon {
        quoted(lexer, b']')
    } else {
        extend(lexer, code::bracketed(lexer.remainder(), b'[', b']'), "bracket")
    }
}
