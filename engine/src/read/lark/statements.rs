//! The statements of one Lark file, with each right side as a flat list of items.

use super::lexer::Lex;
use super::python;
use crate::base::Span;
use crate::base::prose::code;
use crate::grammar::CharSet;
use crate::read::cursor::{self, Lexed};
use crate::read::nest::Bracket;
use crate::read::pieces::Piece;
use crate::read::{File, Reader};

type Cursor<'a> = cursor::Cursor<'a, Lex>;
type Lexeme<'a> = cursor::Lexeme<'a, Lex>;

#[derive(Clone, Debug)]
pub(super) enum Item {
    Name(String),
    Literal {
        text: String,
        ignore_case: bool,
    },
    Regex(Piece),
    /// The `name{` that begins the use of a template.
    Template(String),
    EndTemplate,
    Open(Bracket),
    Close(Bracket),
    Bar,
    Repeat {
        min: u32,
        max: Option<u32>,
    },
    /// `-> name`
    Alias(String),
}

pub(super) type Items = Vec<(Item, Span)>;

/// A rule, a template or a token.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) span: Span,
    pub(super) is_token: bool,
    pub(super) parameters: Vec<String>,
    pub(super) priority: i32,
    /// For a built-in token, the length of Lark's own regex.
    pub(super) length: Option<usize>,
    /// It is `None` for a token of `%declare`.
    pub(super) items: Option<Items>,
}

impl Entry {
    pub(super) fn token(items: Option<Items>, span: Span) -> Self {
        Self { span, is_token: true, parameters: Vec::new(), priority: 0, length: None, items }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verb {
    Define,
    Override,
    Extend,
}

/// One name of an `%import`.
#[derive(Debug)]
pub(super) struct Import {
    pub(super) is_relative: bool,
    /// The parts of the dotted path of the file.
    pub(super) module: Vec<String>,
    pub(super) name: String,
    pub(super) alias: String,
    pub(super) span: Span,
}

#[derive(Debug, Default)]
pub(super) struct Statements {
    pub(super) imports: Vec<Import>,
    pub(super) entries: Vec<(Verb, String, Entry)>,
    /// The tokens of `%ignore`.
    pub(super) ignored: Vec<Entry>,
}

impl Statements {
    pub(super) fn new(reader: &mut Reader, file: &File) -> Self {
        let mut lexed = Lexed::<Lex>::new(reader, file);
        // A line that begins with a bar goes on with the statement before it.
        lexed.lexemes.dedup_by(|next, last| {
            let is_joined = last.0 == Lex::Newline && matches!(next.0, Lex::Newline | Lex::Bar);
            if is_joined {
                *last = *next;
            }
            is_joined
        });
        let (mut statements, mut start) = (Self::default(), 0);
        for line in lexed.lexemes.split(|&(kind, _)| kind == Lex::Newline) {
            let mut cursor = lexed.slice(start..start + line.len());
            if !line.is_empty()
                && statements.statement(reader, &mut cursor).is_some()
                && let Some(extra) = cursor.next()
            {
                extra.misplaced(reader, "a statement");
            }
            start += line.len() + 1;
        }
        statements
    }

    /// It is `None` after an error.
    fn statement(&mut self, reader: &mut Reader, cursor: &mut Cursor) -> Option<()> {
        let Some(directive) = cursor.eat(Lex::Directive) else {
            return self.entry(reader, Verb::Define, cursor);
        };
        match directive.text {
            "%override" => self.entry(reader, Verb::Override, cursor)?,
            "%extend" => self.entry(reader, Verb::Extend, cursor)?,
            "%import" => self.import(reader, cursor)?,
            "%ignore" => {
                let items = items(reader, cursor)?;
                self.ignored.push(Entry::token(Some(items), directive.span.to(cursor.previous())));
            }
            "%declare" => {
                while let Some(name) = cursor.eat(Lex::Name) {
                    self.entries.push((Verb::Define, name.text.to_owned(), Entry::token(None, name.span)));
                }
            }
            other => {
                reader
                    .error(directive.span, format!("{} is no directive of Lark's", code(other)))
                    .help("they are `%import`, `%ignore`, `%declare`, `%override` and `%extend`");
                return None;
            }
        }
        Some(())
    }

    fn entry(&mut self, reader: &mut Reader, verb: Verb, cursor: &mut Cursor) -> Option<()> {
        while cursor.eat(Lex::Operator).is_some() {}
        let name = cursor.expect(reader, Lex::Name, "a rule or a token")?;
        let parameters = match cursor.eat(Lex::OpenArguments) {
            Some(_) => names(reader, cursor, Lex::CloseArguments)?,
            None => Vec::new(),
        };
        let priority = if cursor.eat(Lex::Dot).is_some() { number(reader, cursor)? } else { 0 };
        cursor.expect(reader, Lex::Colon, &format!("`:` after {}", code(name.text)))?;
        let entry = Entry {
            span: name.span,
            is_token: name.text.trim_start_matches('_').starts_with(|c: char| c.is_ascii_uppercase()),
            parameters: parameters.iter().map(|parameter| parameter.text.to_owned()).collect(),
            priority,
            length: None,
            // After an error the name is still defined, so that its uses are not reported too.
            items: Some(items(reader, cursor).unwrap_or_default()),
        };
        self.entries.push((verb, name.text.to_owned(), entry));
        cursor.for_each(drop);
        Some(())
    }

    fn import(&mut self, reader: &mut Reader, cursor: &mut Cursor) -> Option<()> {
        let is_relative = cursor.eat(Lex::Dot).is_some();
        let mut path = vec![cursor.expect(reader, Lex::Name, "the name of a grammar")?];
        while cursor.eat(Lex::Dot).is_some() {
            path.push(cursor.expect(reader, Lex::Name, "a name")?);
        }
        let first = path[0].span;
        let pairs = if cursor.eat(Lex::Open).is_some() {
            names(reader, cursor, Lex::Close)?.into_iter().map(|name| (name, name)).collect()
        } else if let Some(name) = path.pop().filter(|_| !path.is_empty()) {
            let has_alias = cursor.eat(Lex::Arrow).is_some();
            vec![(name, if has_alias { cursor.expect(reader, Lex::Name, "a name")? } else { name })]
        } else {
            reader
                .error(first, "this imports nothing")
                .help("name a rule or a token, as in `%import common.WS`");
            return None;
        };
        self.imports.extend(pairs.into_iter().map(|(name, alias)| Import {
            is_relative,
            module: path.iter().map(|part| part.text.to_owned()).collect(),
            name: name.text.to_owned(),
            alias: alias.text.to_owned(),
            span: first.to(name.span),
        }));
        Some(())
    }
}

/// Names between commas, through the bracket that closes them.
fn names<'a>(reader: &mut Reader, cursor: &mut Cursor<'a>, close: Lex) -> Option<Vec<Lexeme<'a>>> {
    let mut names = vec![cursor.expect(reader, Lex::Name, "a name")?];
    while cursor.eat(Lex::Comma).is_some() {
        names.push(cursor.expect(reader, Lex::Name, "a name")?);
    }
    cursor.expect(reader, close, "`,` or the closing bracket").and(Some(names))
}

fn number<N: std::str::FromStr>(reader: &mut Reader, cursor: &mut Cursor) -> Option<N> {
    let digits = cursor.expect(reader, Lex::Number, "a number")?;
    digits.text.parse().map_err(|_| _ = reader.error(digits.span, "this number is out of range")).ok()
}

/// A right side whose brackets match, whose operators have operands, and whose templates have only
/// names and literals for arguments.
fn items(reader: &mut Reader, cursor: &mut Cursor) -> Option<Items> {
    let (mut items, mut open) = (Items::new(), Vec::<(char, Span)>::new());
    while let Some(lexeme) = cursor.next() {
        let in_template = open.last().is_some_and(|&(closer, _)| closer == '}');
        let has_operand = items.last().is_some_and(|(item, _)| {
            matches!(
                item,
                Item::Name(_) | Item::Literal { .. } | Item::Regex(_) | Item::Close(_) | Item::EndTemplate
            )
        });
        let bracket = if matches!(lexeme.text, "(" | ")") { Bracket::Group } else { Bracket::Optional };
        let mut closes = || open.pop_if(|(closer, _)| lexeme.text.starts_with(*closer)).is_some();
        let item = match lexeme.kind {
            Lex::CloseArguments if closes() => Item::EndTemplate,
            Lex::Close if closes() => Item::Close(bracket),
            Lex::Name if cursor.eat(Lex::OpenArguments).is_some() => {
                open.push(('}', cursor.previous()));
                Item::Template(lexeme.text.to_owned())
            }
            Lex::Name => Item::Name(lexeme.text.to_owned()),
            Lex::String | Lex::Regex => pattern(reader, lexeme, cursor)?,
            Lex::Comma if in_template => continue,
            Lex::Open if !in_template => {
                open.push((if bracket == Bracket::Group { ')' } else { ']' }, lexeme.span));
                Item::Open(bracket)
            }
            Lex::Bar if !in_template => Item::Bar,
            Lex::Operator if has_operand && !in_template && lexeme.text != "!" => {
                Item::Repeat { min: u32::from(lexeme.text == "+"), max: (lexeme.text == "?").then_some(1) }
            }
            Lex::Tilde if has_operand && !in_template => {
                let min = number(reader, cursor)?;
                let max = if cursor.eat(Lex::Range).is_some() { number(reader, cursor)? } else { min };
                Item::Repeat { min, max: Some(max) }
            }
            Lex::Arrow if open.is_empty() => {
                Item::Alias(cursor.expect(reader, Lex::Name, "an alias")?.text.to_owned())
            }
            _ => {
                lexeme.misplaced(reader, "a rule");
                return None;
            }
        };
        items.push((item, lexeme.span.to(cursor.previous())));
    }
    let Some((_, span)) = open.pop() else { return Some(items) };
    reader
        .error(span, "this bracket is never closed")
        .help("a rule goes on only where a line begins with `|`");
    None
}

/// A string, a range or a regex.
fn pattern(reader: &mut Reader, lexeme: Lexeme, cursor: &mut Cursor) -> Option<Item> {
    fn split<'a>(lexeme: Lexeme<'a>) -> (&'a str, &'a str) {
        lexeme.text[1..].rsplit_once(&lexeme.text[..1]).unwrap_or_default()
    }
    let (inside, flags) = split(lexeme);
    let text = python::unescape(inside);
    let fault = if lexeme.kind == Lex::Regex {
        if flags.contains('x') || !inside.contains('\n') {
            return Some(Item::Regex(python::translate(inside, flags)));
        }
        "this regex is not closed on its line, and has no `x` flag"
    } else if cursor.eat(Lex::Range).is_some() {
        let last = python::unescape(split(cursor.expect(reader, Lex::String, "the end of the range")?).0);
        if let Some(ends) = text.parse().ok().zip(last.parse::<char>().ok()).filter(|(low, high)| low <= high)
        {
            return Some(Item::Regex(Piece::Atom(CharSet::new([ends]).to_string())));
        }
        "a range goes from one character up to another"
    } else if text.is_empty() {
        "a string cannot be empty"
    } else {
        return Some(Item::Literal { text, ignore_case: !flags.is_empty() });
    };
    reader.error(lexeme.span.to(cursor.previous()), fault);
    None
}
