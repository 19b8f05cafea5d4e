//! The right side of an EBNF rule.
//!
//! `3 *` and `A -` wait for the item after them, which is complete only once its postfix operators
//! have been read. So they are applied when the next item begins or the sequence ends.

use indexmap::IndexSet;

use super::exceptions::Exception;
use super::{Cursor, Lex, Lexeme, at_rule, name};
use crate::base::Span;
use crate::base::prose::code;
use crate::grammar::{CharSet, Terminal};
use crate::read::Reader;
use crate::read::nest::{Bracket, Nest};
use crate::read::syntax::{Alternative, ExprId, Kind};

/// The operators that wait for an item.
#[derive(Debug, Default)]
struct Waiting {
    times: Option<(u32, Span)>,
    /// The left side of an exception, and its minus sign.
    minuend: Option<(ExprId, Span)>,
    has_item: bool,
}

#[derive(Debug)]
pub(super) struct RightSide<'a> {
    nest: Nest,
    waiting: Waiting,
    /// What waits for each open bracket.
    outside: Vec<Waiting>,
    defined: &'a IndexSet<String>,
    exceptions: &'a mut Vec<Exception>,
}

impl<'a> RightSide<'a> {
    pub(super) fn new(
        arrow: Span,
        defined: &'a IndexSet<String>,
        exceptions: &'a mut Vec<Exception>,
    ) -> Self {
        Self { nest: Nest::new(arrow), waiting: Waiting::default(), outside: Vec::new(), defined, exceptions }
    }

    pub(super) fn read(mut self, reader: &mut Reader, cursor: &mut Cursor) -> Vec<Alternative> {
        while !at_rule(cursor)
            && !cursor.sees(&[Lex::Pass])
            && let Some(lexeme) = cursor.next().filter(|lexeme| lexeme.kind != Lex::End)
        {
            self.take(reader, lexeme, cursor);
        }
        self.end_sequence(reader);
        self.nest.finish(reader)
    }

    fn take(&mut self, reader: &mut Reader, lexeme: Lexeme, cursor: &mut Cursor) {
        let span = lexeme.span;
        match lexeme.kind {
            Lex::Postfix => {
                let (min, max) = (u32::from(lexeme.text == "+"), (lexeme.text == "?").then_some(1));
                self.nest.repeat(reader, min, max, span);
            }
            Lex::Comma => self.end_sequence(reader),
            Lex::Bar => {
                self.end_sequence(reader);
                self.nest.bar(reader, span);
            }
            Lex::Open => {
                self.end_item(reader);
                self.outside.push(std::mem::take(&mut self.waiting));
                self.nest.open(bracket(lexeme), span);
            }
            Lex::Close => {
                self.end_sequence(reader);
                self.nest.close(reader, bracket(lexeme), span);
                self.waiting = Waiting { has_item: true, ..self.outside.pop().unwrap_or_default() };
            }
            Lex::Number if cursor.peek(0).is_some_and(|next| next.text == "*") => {
                cursor.next();
                self.end_item(reader);
                self.waiting.times = Some((lexeme.text.parse().unwrap_or(u32::MAX), span));
            }
            Lex::Minus if self.waiting.has_item => self.minus(reader, span),
            Lex::Name => self.variable(reader, lexeme),
            Lex::Literal | Lex::CodePoint if cursor.sees(&[Lex::Ellipsis, lexeme.kind]) => {
                let last = cursor.nth(1).unwrap_or(lexeme);
                let set = range(lexeme, last).unwrap_or_else(|| {
                    reader.error(span.to(last.span), "a range goes from one character up to another");
                    CharSet::new([])
                });
                self.item(reader, Kind::Class(set), span.to(last.span));
            }
            Lex::Literal | Lex::CodePoint | Lex::Class | Lex::Prose => {
                let kind = element(reader, lexeme);
                self.item(reader, kind, span);
            }
            _ => lexeme.misplaced(reader, "a rule"),
        }
    }

    /// `a-b` is one name, unless it has no rules while `a` and `b` have.
    fn variable(&mut self, reader: &mut Reader, lexeme: Lexeme) {
        let (name, span) = (name(lexeme), lexeme.span);
        let is_defined = |name: &str| self.defined.contains(name);
        match name
            .split_once('-')
            .filter(|(left, right)| !is_defined(&name) && is_defined(left) && is_defined(right))
        {
            Some((left, right)) => {
                self.item(reader, Kind::Variable(left.to_owned()), span);
                self.minus(reader, span);
                self.item(reader, Kind::Variable(right.to_owned()), span);
            }
            None if name == "ε" => self.item(reader, Kind::Terminal(Terminal::literal("")), span),
            None if name.is_empty() => lexeme.misplaced(reader, "a rule"),
            None => self.item(reader, Kind::Variable(name), span),
        }
    }

    fn item(&mut self, reader: &mut Reader, kind: Kind, span: Span) {
        self.end_item(reader);
        self.nest.push(reader, kind, span);
        self.waiting.has_item = true;
    }

    fn minus(&mut self, reader: &mut Reader, sign: Span) {
        self.end_item(reader);
        self.waiting.minuend = self.nest.items().pop().zip(Some(sign));
    }

    /// Applies the waiting operators, if their item has come.
    fn end_item(&mut self, reader: &mut Reader) {
        if !self.waiting.has_item {
            return;
        }
        let Waiting { times, minuend, .. } = std::mem::take(&mut self.waiting);
        if let Some((times, span)) = times {
            self.nest.repeat(reader, times, Some(times), span);
        }
        if let Some((left, _)) = minuend
            && let Some(right) = self.nest.items().pop()
        {
            let span = reader.syntax[left].span.to(reader.syntax[right].span);
            let whole = reader.syntax.add(Kind::Class(CharSet::new([])), span);
            self.nest.items().push(whole);
            self.exceptions.push(Exception { whole, left, right });
        }
    }

    fn end_sequence(&mut self, reader: &mut Reader) {
        self.end_item(reader);
        let Waiting { times, minuend, .. } = std::mem::take(&mut self.waiting);
        if let Some((_, span)) = times {
            reader.error(span, "this number of repeats has nothing after it");
        }
        let Some((left, sign)) = minuend else { return };
        // ISO writes one or more as `{a}-`, which is `{a}` less the empty string.
        if let Kind::Repeat { min: min @ 0, max: None, .. } = &mut reader.syntax[left].kind {
            *min = 1;
            self.nest.items().push(left);
        } else {
            reader.error(sign, "this exception has nothing after it");
        }
    }
}

fn bracket(lexeme: Lexeme) -> Bracket {
    match lexeme.text {
        "(" | ")" => Bracket::Group,
        "[" | "]" | "(/" | "/)" => Bracket::Optional,
        _ => Bracket::Repeated,
    }
}

fn element(reader: &mut Reader, lexeme: Lexeme) -> Kind {
    let escape = ["\\n", "\\r", "\\t"].into_iter().find(|&escape| lexeme.text.contains(escape));
    if let Some(escape) = escape.filter(|_| lexeme.kind != Lex::Prose) {
        reader
            .warn(lexeme.span, format!("EBNF has no escapes, so `{escape}` is a backslash and a letter"))
            .help("a line feed is `#xA`, a carriage return `#xD` and a tab `#x9`");
    }
    let set = match lexeme.kind {
        Lex::Literal => return Kind::Terminal(Terminal::literal(lexeme.inside())),
        Lex::CodePoint => class(lexeme.text),
        Lex::Class => class(lexeme.inside()),
        _ => {
            reader.warn(lexeme.span, "prose cannot be understood, so it matches nothing");
            Some(CharSet::new([]))
        }
    };
    Kind::Class(set.unwrap_or_else(|| {
        let message = format!("{} is empty, runs backwards or lies beyond Unicode", code(lexeme.text));
        reader.error(lexeme.span, message);
        CharSet::new([])
    }))
}

/// Takes a character or `#x…` from the front of `text`.
fn member(text: &mut &str) -> Option<u32> {
    let hex = text.strip_prefix("#x").unwrap_or_default();
    let digits = hex.bytes().take_while(u8::is_ascii_hexdigit).count();
    if digits > 0 {
        *text = &hex[digits..];
        return u32::from_str_radix(&hex[..digits], 16).ok().filter(|&value| value <= char::MAX.into());
    }
    let c = text.chars().next()?;
    *text = &text[c.len_utf8()..];
    Some(c.into())
}

/// What stands between the brackets of a class.
fn class(text: &str) -> Option<CharSet> {
    let negated = text.strip_prefix('^').filter(|rest| !rest.is_empty());
    let (mut rest, mut ranges) = (negated.unwrap_or(text), Vec::new());
    while !rest.is_empty() {
        let low = member(&mut rest)?;
        let high = match rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            Some(after) => {
                rest = after;
                member(&mut rest).filter(|&high| high >= low)?
            }
            None => low,
        };
        ranges.extend(CharSet::of_code_points(low, high).ranges());
    }
    let set = CharSet::new(ranges);
    (!text.is_empty()).then(|| if negated.is_some() { set.complement() } else { set })
}

/// `"a" … "z"`
fn range(first: Lexeme, last: Lexeme) -> Option<CharSet> {
    let bound = |lexeme: Lexeme| {
        let mut text = if lexeme.kind == Lex::Literal { lexeme.inside() } else { lexeme.text };
        member(&mut text).filter(|_| text.is_empty())
    };
    let (low, high) = (bound(first)?, bound(last)?);
    (low <= high).then(|| CharSet::of_code_points(low, high))
}
