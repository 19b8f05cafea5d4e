//! The lexemes of the W3C's EBNF, of ISO 14977, and of the dialects between them.
//!
//! The dialects differ in one thing that a lexer must know: whether `[…]` is a character class.

use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

use crate::read::cursor::{Lexis, Scanned, Slip, extend, over, rest_of_line, through, verbatim};

/// Its extras say whether every `[` opens a class.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(error = Slip, extras = bool)]
pub(super) enum Lex {
    #[regex(r"[ \t\n\x0B\x0C\x1A]+")]
    #[token("@terminals")]
    #[token("#", rest_of_line)]
    #[token("//", rest_of_line)]
    #[token("/*", |lexer| through(lexer, "*/", "comment"))]
    #[token("(*", nested_comment)]
    #[regex(r"\[ *([wW][fF][cC]|[vV][cC]|[nN][sS][cC]) *:", |lexer| through(lexer, "]", "bracket"))]
    Blank,
    #[regex(r"[A-Za-z_\u{C0}-\u{1FFF}\u{3040}-\u{D7FF}]", name)]
    #[token("<", |lexer| verbatim(lexer, b'>'))]
    Name,
    #[regex("::=|:=|=|:")]
    Arrow,
    #[regex("[;.]")]
    End,
    #[token(",")]
    Comma,
    #[regex("[|/!]")]
    Bar,
    #[regex(r"\(|\(/|\(:|\{")]
    #[token("[", bracket)]
    Open,
    #[regex(r"\)|/\)|:\)|\}|\]")]
    Close,
    #[regex("[*+]")]
    #[token("?", question_mark)]
    Postfix,
    #[regex("[0-9]+")]
    Number,
    #[regex("[-−–]")]
    Minus,
    #[regex(r"\.\.\.?|…")]
    Ellipsis,
    #[token("'", |lexer| verbatim(lexer, b'\''))]
    #[token("\"", |lexer| verbatim(lexer, b'"'))]
    #[token("`", |lexer| verbatim(lexer, b'`'))]
    #[token("“", |lexer| through(lexer, "”", "quote"))]
    #[regex("[‘’]", |lexer| through(lexer, "’", "quote"))]
    Literal,
    #[regex("#x[0-9A-Fa-f]+")]
    CodePoint,
    #[token("@pass")]
    Pass,
    Class,
    Prose,
}

impl Lexis for Lex {
    const BLANK: Self = Self::Blank;
}

fn name(lexer: &mut Lexer<Lex>) {
    loop {
        over(lexer, |c| c.is_alphanumeric() || c == '_');
        match lexer.remainder().strip_prefix('-') {
            Some(rest) if rest.starts_with(char::is_alphanumeric) => lexer.bump(1),
            _ => break,
        }
    }
}

fn nested_comment(lexer: &mut Lexer<Lex>) -> Scanned {
    let (rest, mut depth, mut at) = (lexer.remainder().as_bytes(), 1usize, 0);
    while depth > 0 && at < rest.len() {
        (depth, at) = match rest[at..] {
            [b'(', b'*', ..] => (depth + 1, at + 2),
            [b'*', b')', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    extend(lexer, (depth == 0).then_some(at), "comment")
}

fn bracket(lexer: &mut Lexer<Lex>) -> Result<Lex, Slip> {
    if lexer.extras || begins_class(lexer.remainder()) {
        verbatim(lexer, b']').map(|()| Lex::Class)
    } else {
        Ok(Lex::Open)
    }
}

/// Whether what follows a `[` can hardly be anything but a class: `^…`, `#x…`, `a-z]`, `a-zA-Z…`.
fn begins_class(rest: &str) -> bool {
    match rest.as_bytes() {
        [b'^', ..] | [b'#', b'x', ..] => true,
        [low, b'-', high, next, after @ ..] => {
            let is_range = low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric() && low < high;
            is_range && (!next.is_ascii_alphabetic() || after.first() == Some(&b'-'))
        }
        _ => false,
    }
}

/// After an item, `?` is an operator. Where an item may begin, it opens ISO's special sequence.
fn question_mark(lexer: &mut Lexer<Lex>) -> Result<Lex, Slip> {
    let before = &lexer.source()[..lexer.span().start];
    let last = before.trim_end();
    let is_apart = last.len() < before.len();
    if last.ends_with(['=', ',', '|', '(', '[', '{', '-', '/', '!', ':'])
        || (is_apart && (last.ends_with('*') || last.ends_with("*)")))
    {
        through(lexer, "?", "prose").map(|()| Lex::Prose)
    } else {
        Ok(Lex::Postfix)
    }
}

/// Whether `text` is in the W3C's dialect: its arrow is `::=`, and nothing shows that braces or
/// square brackets hold symbols.
pub(super) fn is_w3c(text: &str) -> bool {
    let mut lexer = Lex::lexer_with_extras(text, true);
    let (mut defined, mut classes, mut previous) = (FxHashSet::default(), Vec::new(), "");
    while let Some(kind) = lexer.next() {
        match (kind, lexer.slice()) {
            (Ok(Lex::Blank), _) => continue,
            (Ok(Lex::Arrow), "::=") => _ = defined.insert(previous),
            (Ok(Lex::Arrow), _) if defined.is_empty() => return false,
            (Ok(Lex::Open), "{") => return false,
            (Ok(Lex::Class), class) if !begins_class(&class[1..]) => {
                classes.push(class[1..class.len() - 1].trim());
            }
            _ => {}
        }
        previous = lexer.slice();
    }
    let holds_symbols = |class: &&str| {
        let is_quoted = |quote| {
            let inside = class.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote));
            inside.is_some_and(|inside| !inside.is_empty())
        };
        is_quoted('"')
            || is_quoted('\'')
            || class.split_whitespace().any(|word| word.len() > 1 && defined.contains(word))
    };
    !classes.iter().any(holds_symbols)
}
