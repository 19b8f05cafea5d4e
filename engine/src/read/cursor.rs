//! A file cut into lexemes, and a cursor over them, for the readers of foreign formats.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::{File, Reader};
use crate::base::Span;
use crate::base::prose::code;

/// The kinds of lexeme of one format.
pub(super) trait Lexis: Copy + PartialEq {
    /// White space and comments, which are dropped.
    const BLANK: Self;
}

/// Why some text is no lexeme.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Slip {
    #[default]
    Stray,
    /// It holds the name of what was opened, such as `comment`.
    Unclosed(&'static str),
}

pub(super) type Scanned = Result<(), Slip>;

/// Extends a lexeme by `length` bytes. If it has no end, the rest of the file goes with it.
pub(super) fn extend<'s, T: Logos<'s, Source = str>>(
    lexer: &mut Lexer<'s, T>,
    length: Option<usize>,
    what: &'static str,
) -> Scanned {
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    length.map(drop).ok_or(Slip::Unclosed(what))
}

/// Extends a lexeme through the next `end`.
pub(super) fn through<'s, T: Logos<'s, Source = str>>(
    lexer: &mut Lexer<'s, T>,
    end: &str,
    what: &'static str,
) -> Scanned {
    extend(lexer, lexer.remainder().find(end).map(|at| at + end.len()), what)
}

/// Extends a lexeme over the characters that follow and are `wanted`.
pub(super) fn over<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>, wanted: impl Fn(char) -> bool) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !wanted(c)).unwrap_or(rest.len()));
}

pub(super) fn rest_of_line<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>) {
    over(lexer, |c| c != '\n');
}

/// Extends a lexeme through the next `end` on its line that no backslash escapes.
pub(super) fn quoted<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>, end: u8) -> Scanned {
    close_line(lexer, quoted_length(lexer.remainder().as_bytes(), end), end)
}

/// Extends a lexeme through the next `end` on its line. A backslash is a character like any other.
pub(super) fn verbatim<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>, end: u8) -> Scanned {
    let mut line = lexer.remainder().bytes().take_while(|&byte| byte != b'\n');
    close_line(lexer, line.position(|byte| byte == end).map(|at| at + 1), end)
}

fn close_line<'s, T: Logos<'s, Source = str>>(
    lexer: &mut Lexer<'s, T>,
    length: Option<usize>,
    end: u8,
) -> Scanned {
    let Some(length) = length else {
        rest_of_line(lexer);
        return Err(Slip::Unclosed(if matches!(end, b']' | b'>') { "bracket" } else { "quote" }));
    };
    lexer.bump(length);
    Ok(())
}

/// The length of `text` through the first `end` on its first line that no backslash escapes.
pub(super) fn quoted_length(text: &[u8], end: u8) -> Option<usize> {
    let mut at = 0;
    loop {
        match *text.get(at)? {
            byte if byte == end => return Some(at + 1),
            b'\n' => return None,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'a, T> {
    pub(super) kind: T,
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl<'a, T> Lexeme<'a, T> {
    /// Its text without the first and the last character, which are quotes or brackets.
    pub(super) fn inside(&self) -> &'a str {
        let mut chars = self.text.chars();
        chars.next();
        chars.next_back();
        chars.as_str()
    }

    /// Notes that it has no place in `context`, such as `a rule`.
    pub(super) fn misplaced(&self, reader: &mut Reader, context: &str) {
        reader.error(self.span, format!("{} cannot stand here in {context}", code(self.text)));
    }
}

/// A stretch of a file, as lexemes.
#[derive(Debug)]
pub(super) struct Lexed<T> {
    pub(super) file: File,
    pub(super) lexemes: Vec<(T, Span)>,
}

impl<T: Lexis> Lexed<T> {
    pub(super) fn new(reader: &mut Reader, file: &File) -> Self
    where
        T: for<'s> Logos<'s, Source = str, Error = Slip, Extras: Default>,
    {
        Self::within(reader, file, 0..file.text.len(), Default::default())
    }

    /// Cuts `range` of the file, and notes an error for each piece that is no lexeme.
    pub(super) fn within<'s>(
        reader: &mut Reader,
        file: &'s File,
        range: Range<usize>,
        extras: T::Extras,
    ) -> Self
    where
        T: Logos<'s, Source = str, Error = Slip>,
    {
        let mut lexer = T::lexer_with_extras(&file.text[..range.end], extras);
        lexer.bump(range.start);
        let mut lexemes = Vec::new();
        while let Some(kind) = lexer.next() {
            let (start, text) = (lexer.span().start, lexer.slice());
            match kind {
                Ok(kind) if kind != T::BLANK => lexemes.push((kind, file.span(lexer.span()))),
                Err(Slip::Unclosed(what)) => {
                    let opener = text.chars().next().map_or(0, char::len_utf8);
                    reader.error(file.span(start..start + opener), format!("this {what} is never closed"));
                }
                Err(Slip::Stray) if !text.trim().is_empty() => {
                    reader.error(file.span(lexer.span()), format!("{} means nothing here", code(text)));
                }
                _ => {}
            }
        }
        Self { file: file.clone(), lexemes }
    }

    pub(super) fn cursor(&self) -> Cursor<'_, T> {
        self.slice(0..self.lexemes.len())
    }

    /// A cursor over the lexemes with these numbers.
    pub(super) fn slice(&self, range: Range<usize>) -> Cursor<'_, T> {
        Cursor { lexed: self, at: range.start, end: range.end }
    }
}

/// Yields lexemes, and can look ahead.
#[derive(Clone, Debug)]
pub(super) struct Cursor<'a, T> {
    lexed: &'a Lexed<T>,
    at: usize,
    end: usize,
}

impl<'a, T: Lexis> Cursor<'a, T> {
    /// The number of the next lexeme.
    pub(super) fn index(&self) -> usize {
        self.at
    }

    /// The lexeme that comes after `skipped` others.
    pub(super) fn peek(&self, skipped: usize) -> Option<Lexeme<'a, T>> {
        let &(kind, span) = self.lexed.lexemes[..self.end].get(self.at + skipped)?;
        Some(Lexeme { kind, text: &self.lexed.file.text[span.start as usize..span.end as usize], span })
    }

    /// Whether lexemes of these kinds come next.
    pub(super) fn sees(&self, kinds: &[T]) -> bool {
        kinds.iter().enumerate().all(|(at, &kind)| self.peek(at).is_some_and(|next| next.kind == kind))
    }

    /// Takes the next lexeme if it is of this kind.
    pub(super) fn eat(&mut self, kind: T) -> Option<Lexeme<'a, T>> {
        if self.sees(&[kind]) { self.next() } else { None }
    }

    /// Takes a lexeme of this kind, or notes that `what` is missing.
    pub(super) fn expect(&mut self, reader: &mut Reader, kind: T, what: &str) -> Option<Lexeme<'a, T>> {
        self.eat(kind).or_else(|| {
            match self.peek(0) {
                Some(next) => reader.error(next.span, format!("expected {what}, not {}", code(next.text))),
                None => reader.error(self.previous(), format!("expected {what} after this")),
            };
            None
        })
    }

    /// The place of the lexeme before the next one.
    pub(super) fn previous(&self) -> Span {
        let last = self.lexed.lexemes[..self.at].last();
        last.map_or(self.lexed.file.span(0..0), |&(_, span)| span)
    }

    /// If the next lexeme is the first on its line, the number of characters before it there.
    pub(super) fn indentation(&self) -> Option<usize> {
        let (from, to) = (self.previous().end as usize, self.peek(0)?.span.start as usize);
        let gap = &self.lexed.file.text[from..to];
        let indent = gap.rsplit_once('\n').map(|(_, indent)| indent).or((self.at == 0).then_some(gap))?;
        Some(indent.chars().map(|c| if c == '\t' { 8 } else { 1 }).sum())
    }
}

impl<'a, T: Lexis> Iterator for Cursor<'a, T> {
    type Item = Lexeme<'a, T>;

    fn next(&mut self) -> Option<Self::Item> {
        self.peek(0).inspect(|_| self.at += 1)
    }
}
