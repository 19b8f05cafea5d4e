//! The lexemes of Lark.

use logos::{Lexer, Logos};

use crate::read::cursor::{Lexis, Scanned, Slip, extend, over, quoted, rest_of_line};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(error = Slip)]
pub(super) enum Lex {
    #[regex(r"[ \t\x0B\x0C\x1A]+|\\[ \t]*\n")]
    #[regex("//|#", rest_of_line)]
    Blank,
    #[token("\n")]
    Newline,
    #[regex("%[a-z]+")]
    Directive,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex("[+-]?[0-9]+")]
    Number,
    #[token("\"", string)]
    String,
    #[token("/", regex)]
    Regex,
    #[token(":")]
    Colon,
    #[token("|")]
    Bar,
    #[regex(r"[(\[]")]
    Open,
    #[regex(r"[)\]]")]
    Close,
    #[token("{")]
    OpenArguments,
    #[token("}")]
    CloseArguments,
    #[token(",")]
    Comma,
    /// Before a rule's name, `?` and `!` shape its trees.
    #[regex("[?*+!]")]
    Operator,
    #[token("~")]
    Tilde,
    #[token(".")]
    Dot,
    #[token("..")]
    Range,
    #[token("->")]
    Arrow,
}

impl Lexis for Lex {
    const BLANK: Self = Self::Blank;
}

fn string(lexer: &mut Lexer<Lex>) -> Scanned {
    quoted(lexer, b'"')?;
    lexer.bump(usize::from(lexer.remainder().starts_with('i')));
    Ok(())
}

/// A verbose regex may run over several lines.
fn regex(lexer: &mut Lexer<Lex>) -> Scanned {
    let mut escaped = false;
    let last = lexer.remainder().bytes().position(|byte| {
        let is_last = byte == b'/' && !escaped;
        escaped = byte == b'\\' && !escaped;
        is_last
    });
    extend(lexer, last.map(|at| at + 1), "regex")?;
    over(lexer, |c| "imslux".contains(c));
    Ok(())
}
