//! The outline of one ANTLR file: its options, its imports, and where its rules lie.

use std::ops::Range;

use super::lexer::{Place, is_token};
use super::{Cursor, Lex, Lexeme};
use crate::base::Span;
use crate::base::prose::code;
use crate::read::cursor::Lexed;
use crate::read::{File, Reader};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Part {
    #[default]
    Combined,
    Lexer,
    Parser,
}

/// A name with its place.
pub(super) type Named = (String, Span);

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) is_fragment: bool,
    pub(super) mode: String,
    pub(super) ignore_case: bool,
    /// The numbers of the lexemes between its colon and its semicolon.
    pub(super) body: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Outline {
    pub(super) part: Part,
    pub(super) name: Named,
    pub(super) ignore_case: bool,
    /// `tokenVocab`
    pub(super) vocabulary: Option<Named>,
    pub(super) imports: Vec<Named>,
    /// The names in `tokens { … }`.
    pub(super) declared: Vec<String>,
    pub(super) modes: Vec<String>,
    pub(super) rules: Vec<Rule>,
}

fn named(lexeme: Lexeme) -> Named {
    (lexeme.text.to_owned(), lexeme.span)
}

/// The name that a mode has among the tokens.
pub(super) fn mode_name(name: &str) -> String {
    if matches!(name, "DEFAULT_MODE" | "0") { String::new() } else { name.to_owned() }
}

impl Outline {
    /// `ignore_case` is what holds unless the file says otherwise.
    pub(super) fn new(reader: &mut Reader, lexed: &Lexed<Lex>, ignore_case: bool) -> Self {
        let name = (String::new(), lexed.file.span(0..0));
        let (mut outline, mut cursor) = (Self { name, ignore_case, ..Self::default() }, lexed.cursor());
        while cursor.peek(0).is_some() {
            if outline.statement(reader, &lexed.file, &mut cursor).is_none() {
                cursor.find(|lexeme| lexeme.kind == Lex::Semicolon);
            }
        }
        outline
    }

    /// Reads a declaration or a rule. It is `None` after an error.
    fn statement(&mut self, reader: &mut Reader, file: &File, cursor: &mut Cursor) -> Option<()> {
        if cursor.eat(Lex::At).is_some() {
            return skip_named_action(reader, cursor);
        }
        let first = cursor.expect(reader, Lex::Name, "a rule")?;
        let second = cursor.peek(0).map(|second| second.kind);
        match (first.text, second) {
            ("lexer", Some(Lex::Name)) => self.part = Part::Lexer,
            ("parser", Some(Lex::Name)) => self.part = Part::Parser,
            ("grammar" | "mode", Some(Lex::Name)) => {
                let name = cursor.next()?;
                if first.text == "mode" {
                    self.modes.push(mode_name(name.text));
                } else {
                    self.name = named(name);
                }
                cursor.expect(reader, Lex::Semicolon, "`;`")?;
            }
            ("import", Some(Lex::Name)) => self.import(reader, cursor)?,
            ("options", Some(Lex::Code)) => {
                for (option, value) in options(reader, file, cursor.next()?) {
                    self.option(reader, &option, value);
                }
            }
            ("tokens", Some(Lex::Code)) => {
                let block = inside(reader, file, cursor.next()?);
                let names = block.cursor().filter(|lexeme| lexeme.kind == Lex::Name);
                self.declared.extend(names.map(|name| name.text.to_owned()));
            }
            ("channels", Some(Lex::Code)) => _ = cursor.next(),
            ("public" | "private" | "protected", Some(Lex::Name)) => {}
            ("fragment", Some(Lex::Name)) => {
                let name = cursor.next()?;
                self.rule(reader, file, name, true, cursor)?;
            }
            _ => self.rule(reader, file, first, false, cursor)?,
        }
        Some(())
    }

    fn import(&mut self, reader: &mut Reader, cursor: &mut Cursor) -> Option<()> {
        loop {
            if cursor.sees(&[Lex::Name, Lex::Assign]) {
                cursor.nth(1);
            }
            self.imports.push(named(cursor.expect(reader, Lex::Name, "the name of a grammar")?));
            if cursor.eat(Lex::Comma).is_none() {
                return cursor.expect(reader, Lex::Semicolon, "`;`").map(drop);
            }
        }
    }

    fn option(&mut self, reader: &mut Reader, option: &str, (value, span): Named) {
        match option {
            "caseInsensitive" => self.ignore_case = value == "true",
            "tokenVocab" => self.vocabulary = Some((value, span)),
            "superClass" => {
                reader.warn(
                    span,
                    format!("the code of {} is not run, so what it does is missing", code(&value)),
                );
            }
            _ => {}
        }
    }

    fn rule(
        &mut self,
        reader: &mut Reader,
        file: &File,
        name: Lexeme,
        is_fragment: bool,
        cursor: &mut Cursor,
    ) -> Option<()> {
        let ignore_case = prequel(reader, file, cursor)?.unwrap_or(self.ignore_case);
        cursor.expect(reader, Lex::Colon, &format!("`:` after {}", code(name.text)))?;
        let start = cursor.index();
        while !cursor.sees(&[Lex::Semicolon]) {
            if cursor.sees(&[Lex::Name, Lex::Colon]) || cursor.peek(0).is_none() {
                reader
                    .error(cursor.previous(), format!("the rule {} needs a `;` after this", code(name.text)));
                break;
            }
            cursor.next();
        }
        let (body, mode) = (start..cursor.index(), self.modes.last().cloned().unwrap_or_default());
        cursor.eat(Lex::Semicolon);
        while cursor.sees(&[Lex::Name, Lex::Brackets, Lex::Code]) || cursor.sees(&[Lex::Name, Lex::Code]) {
            if !matches!(cursor.peek(0)?.text, "catch" | "finally") {
                break;
            }
            cursor.find(|lexeme| lexeme.kind == Lex::Code);
        }
        if is_fragment && !is_token(name.text) {
            reader.error(name.span, "the name of a fragment must begin with a capital");
        }
        self.rules.push(Rule {
            name: name.text.to_owned(),
            span: name.span,
            is_fragment,
            mode,
            ignore_case,
            body,
        });
        Some(())
    }
}

/// Skips what lies between a rule's name and its colon, and returns its `caseInsensitive` option.
fn prequel(reader: &mut Reader, file: &File, cursor: &mut Cursor) -> Option<Option<bool>> {
    let mut ignore_case = None;
    while let Some(next) = cursor.peek(0) {
        match (next.kind, next.text) {
            (Lex::Brackets, _) | (_, "returns" | "locals") => _ = cursor.next(),
            (_, "throws" | ",") => _ = cursor.nth(1),
            (Lex::At, _) => {
                cursor.next();
                skip_named_action(reader, cursor)?;
            }
            (_, "options") if cursor.sees(&[Lex::Name, Lex::Code]) => {
                let options = options(reader, file, cursor.nth(1)?);
                let found = options.into_iter().find(|(option, _)| option == "caseInsensitive");
                ignore_case = found.map(|(_, (value, _))| value == "true");
            }
            _ => break,
        }
    }
    Some(ignore_case)
}

/// Skips the `lexer::members { … }` after an `@`.
fn skip_named_action(reader: &mut Reader, cursor: &mut Cursor) -> Option<()> {
    while cursor.eat(Lex::Name).or_else(|| cursor.eat(Lex::Scope)).is_some() {}
    cursor.expect(reader, Lex::Code, "code in braces").map(drop)
}

fn inside(reader: &mut Reader, file: &File, block: Lexeme) -> Lexed<Lex> {
    Lexed::within(reader, file, block.span.start as usize + 1..block.span.end as usize - 1, Place::default())
}

/// The settings in `{ name = value; … }`.
fn options(reader: &mut Reader, file: &File, block: Lexeme) -> Vec<(String, Named)> {
    let lexed = inside(reader, file, block);
    let lexemes: Vec<Lexeme> = lexed.cursor().collect();
    let setting = |lexemes: &[Lexeme]| match lexemes {
        [name, _, value, ..] => {
            Some((name.text.to_owned(), (value.text.trim_matches('\'').to_owned(), value.span)))
        }
        _ => None,
    };
    lexemes.split(|lexeme| lexeme.kind == Lex::Semicolon).filter_map(setting).collect()
}
