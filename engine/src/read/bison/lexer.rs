//! The lexemes of Bison and Yacc. Code is one lexeme, and the epilogue is not looked at.

use logos::{Lexer, Logos};

use crate::read::code;
use crate::read::cursor::{Lexis, Scanned, Slip, extend, over, quoted, rest_of_line, through, verbatim};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(error = Slip, extras = bool)]
pub(super) enum Lex {
    #[regex(r"[ \t\n\x0B\x0C\x1A,]+")]
    #[token("//", rest_of_line)]
    #[token("#line", rest_of_line)]
    #[token("/*", |lexer| through(lexer, "*/", "comment"))]
    Blank,
    #[token("%%", section)]
    #[token("%{", |lexer| extend(lexer, code::ended_by(lexer.remainder(), "%}"), "`%{`"))]
    Divider,
    #[regex("%[A-Za-z][A-Za-z0-9_-]*|%[<>=02]")]
    Directive,
    #[regex(r"[A-Za-z_.$\u{C0}-\u{1FFF}\u{3040}-\u{D7FF}]", name)]
    Name,
    #[regex("[0-9]+|0[xX][0-9A-Fa-f]+")]
    Number,
    #[token("'", |lexer| quoted(lexer, b'\''))]
    Char,
    #[token("\"", |lexer| quoted(lexer, b'"'))]
    String,
    /// The `_(` and `)` around an alias that is to be translated.
    #[token("_(")]
    #[token(")")]
    Translation,
    #[token("{", braces)]
    Code,
    #[regex(r"%\?[ \t\n]*\{", braces)]
    Predicate,
    #[token("<", tag)]
    Tag,
    /// `[name]`
    #[token("[", |lexer| verbatim(lexer, b']'))]
    Reference,
    #[token(":")]
    Colon,
    #[token("|")]
    Bar,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
}

impl Lexis for Lex {
    const BLANK: Self = Self::Blank;
}

/// The second `%%` takes the epilogue with it.
fn section(lexer: &mut Lexer<Lex>) {
    if std::mem::replace(&mut lexer.extras, true) {
        lexer.bump(lexer.remainder().len());
    }
}

fn name(lexer: &mut Lexer<Lex>) {
    over(lexer, |c| c.is_alphanumeric() || "_.-$".contains(c));
}

fn braces(lexer: &mut Lexer<Lex>) -> Scanned {
    extend(lexer, code::bracketed(lexer.remainder(), b'{', b'}'), "brace")
}

/// A type, such as `<std::map<int, auto (*)() -> int>>`.
fn tag(lexer: &mut Lexer<Lex>) -> Scanned {
    let (mut depth, mut previous) = (1usize, 0);
    let last = lexer.remainder().bytes().position(|byte| {
        depth += usize::from(byte == b'<');
        depth -= usize::from(byte == b'>' && previous != b'-');
        previous = byte;
        depth == 0
    });
    extend(lexer, last.map(|at| at + 1), "type")
}

/// Undoes C's escapes, or fails with the one that is none.
pub(super) fn unescape(mut text: &str) -> Result<String, String> {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        let number = |from: usize, most: usize, radix: u32| {
            let digits = after[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
            let value = u32::from_str_radix(&after[from..from + digits], radix).ok()?;
            char::from_u32(value).zip(Some(from + digits))
        };
        let escape = after.chars().next().and_then(|c| match c {
            '0'..='7' => number(0, 3, 8),
            'x' | 'U' => number(1, 8, 16),
            'u' => number(1, 4, 16),
            '\\' | '\'' | '"' | '?' => Some((c, 1)),
            _ => "abfnrtv".find(c).map(|at| (char::from(b"\x07\x08\x0C\n\r\t\x0B"[at]), 1)),
        });
        let (c, length) =
            escape.ok_or_else(|| "\\".chars().chain(after.chars().take(1)).collect::<String>())?;
        plain.push_str(before);
        plain.push(c);
        text = &after[length..];
    }
    Ok(plain + text)
}
