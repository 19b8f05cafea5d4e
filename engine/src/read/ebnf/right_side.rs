//! Reads the right side of an EBNF rule.
//!
//! Two operators stand before their operand: the repeat `3 * b` and the exception `a - b`. The operand is
//! complete only once its own postfix operators have been read, as in `a - b?`. So these two operators
//! wait, and are applied when the next item begins or the sequence ends.

use std::mem;

use indexmap::IndexSet;

use super::chars;
use super::index::Exception;
use super::lexer::{EbnfCursor, EbnfLex, EbnfLexeme, at_rule, name_of};
use crate::base::{Result, Span};
use crate::grammar::Terminal;
use crate::read::nest::{Bracket, Nest};
use crate::read::reader::Reader;
use crate::read::syntax::{Alternative, ExprId, Kind, RepeatBounds};

/// The `3 *` of a repeat.
#[derive(Clone, Copy, Debug)]
struct WaitingRepeat {
    times: u32,
    span: Span,
}

/// The `a -` of an exception.
#[derive(Clone, Copy, Debug)]
struct WaitingException {
    left: ExprId,
    minus_sign: Span,
}

/// The operators that wait for their operand.
#[derive(Debug, Default)]
struct WaitingOperators {
    repeat: Option<WaitingRepeat>,
    exception: Option<WaitingException>,
    /// Whether the operand has come. It is then the last item of the sequence.
    has_operand: bool,
}

/// A right side that is being read.
#[derive(Debug)]
pub(super) struct EbnfRightSide<'a> {
    nest: Nest,
    waiting: WaitingOperators,
    /// For each open bracket, the operators whose operand it is.
    waiting_outside: Vec<WaitingOperators>,
    /// The names that have rules.
    defined: &'a IndexSet<String>,
    /// The exceptions of the whole grammar, which are worked out once all rules are known.
    exceptions: &'a mut Vec<Exception>,
}

impl<'a> EbnfRightSide<'a> {
    pub(super) fn new(
        arrow: Span,
        defined: &'a IndexSet<String>,
        exceptions: &'a mut Vec<Exception>,
    ) -> Self {
        Self {
            nest: Nest::new(arrow),
            waiting: WaitingOperators::default(),
            waiting_outside: Vec::new(),
            defined,
            exceptions,
        }
    }

    /// Reads through the `;` that ends the rule, or up to whatever begins after it.
    pub(super) fn read(mut self, reader: &mut Reader, cursor: &mut EbnfCursor) -> Result<Vec<Alternative>> {
        while !at_rule(cursor) && !cursor.sees(&[EbnfLex::Pass]) {
            reader.tick(1)?;
            match cursor.next() {
                Some(lexeme) if lexeme.kind != EbnfLex::End => self.take(reader, lexeme, cursor),
                _ => break,
            }
        }
        self.end_sequence(reader);
        Ok(self.nest.finish(reader))
    }

    fn take(&mut self, reader: &mut Reader, lexeme: EbnfLexeme, cursor: &mut EbnfCursor) {
        let span = lexeme.span;
        match lexeme.kind {
            EbnfLex::Postfix => {
                let RepeatBounds { min, max } = RepeatBounds::of_postfix(lexeme.text);
                self.nest.repeat(reader, min, max, span);
            }
            EbnfLex::Comma => self.end_sequence(reader),
            EbnfLex::Bar => {
                self.end_sequence(reader);
                self.nest.bar(reader, span);
            }
            EbnfLex::Open => {
                self.end_item(reader);
                self.waiting_outside.push(mem::take(&mut self.waiting));
                self.nest.open(bracket(lexeme), span);
            }
            EbnfLex::Close => {
                self.end_sequence(reader);
                self.nest.close(reader, bracket(lexeme), span);
                self.waiting = self.waiting_outside.pop().unwrap_or_default();
                self.waiting.has_operand = true;
            }
            EbnfLex::Number if cursor.sees_text("*") => {
                cursor.advance(1);
                self.end_item(reader);
                // A number that overflows is far beyond the limit on size, which will report it.
                let times = lexeme.text.parse().unwrap_or(u32::MAX);
                self.waiting.repeat = Some(WaitingRepeat { times, span });
            }
            EbnfLex::Minus if self.waiting.has_operand => self.begin_exception(reader, span),
            EbnfLex::Name => self.name(reader, lexeme),
            EbnfLex::Literal | EbnfLex::CodePoint if cursor.sees(&[EbnfLex::Ellipsis, lexeme.kind]) => {
                cursor.advance(1);
                let last = cursor.next().unwrap_or(lexeme);
                let kind = chars::range(reader, lexeme, last);
                self.item(reader, kind, span.to(last.span));
            }
            EbnfLex::Literal | EbnfLex::CodePoint | EbnfLex::Class => {
                let kind = chars::element(reader, lexeme);
                self.item(reader, kind, span);
            }
            EbnfLex::Prose => {
                let kind = reader.prose(span);
                self.item(reader, kind, span);
            }
            _ => lexeme.misplaced(reader, "a rule"),
        }
    }

    fn name(&mut self, reader: &mut Reader, lexeme: EbnfLexeme) {
        let name = name_of(lexeme);
        let span = lexeme.span;
        // `a-b` is one name, unless it has no rules while `a` and `b` have. Then it is an exception.
        if !self.defined.contains(&name)
            && let Some((left, right)) = name.split_once('-')
            && self.defined.contains(left)
            && self.defined.contains(right)
        {
            self.item(reader, Kind::Variable(left.to_owned()), span);
            self.begin_exception(reader, span);
            self.item(reader, Kind::Variable(right.to_owned()), span);
        } else if name == "ε" {
            self.item(reader, Kind::Terminal(Terminal::literal("")), span);
        } else if name.is_empty() {
            lexeme.misplaced(reader, "a rule");
        } else {
            self.item(reader, Kind::Variable(name), span);
        }
    }

    /// Begins a new item, which ends the one before.
    fn item(&mut self, reader: &mut Reader, kind: Kind, span: Span) {
        self.end_item(reader);
        self.nest.push(reader, kind, span);
        self.waiting.has_operand = true;
    }

    /// Takes the last item out of the sequence, as the left side of an exception.
    fn begin_exception(&mut self, reader: &mut Reader, minus_sign: Span) {
        self.end_item(reader);
        if let Some(left) = self.nest.items().pop() {
            self.waiting.exception = Some(WaitingException { left, minus_sign });
        }
    }

    /// Applies the waiting operators, if their operand has come.
    fn end_item(&mut self, reader: &mut Reader) {
        if !self.waiting.has_operand {
            return;
        }
        let waiting = mem::take(&mut self.waiting);
        if let Some(WaitingRepeat { times, span }) = waiting.repeat {
            self.nest.repeat(reader, times, Some(times), span);
        }
        if let Some(WaitingException { left, .. }) = waiting.exception
            && let Some(right) = self.nest.items().pop()
        {
            let span = reader.syntax[left].span.to(reader.syntax[right].span);
            let whole = reader.syntax.add(Kind::nothing(), span);
            self.nest.items().push(whole);
            self.exceptions.push(Exception { whole, left, right });
        }
    }

    /// Ends the last item. An operator that still waits after that will get no operand.
    fn end_sequence(&mut self, reader: &mut Reader) {
        self.end_item(reader);
        let waiting = mem::take(&mut self.waiting);
        if let Some(repeat) = waiting.repeat {
            reader.error(repeat.span, "this number of repeats has nothing after it");
        }
        let Some(WaitingException { left, minus_sign }) = waiting.exception else { return };
        // ISO writes "one or more" as `{a}-`, which is `{a}` without the empty string.
        if let Kind::Repeat { min: min @ 0, max: None, .. } = &mut reader.syntax[left].kind {
            *min = 1;
            self.nest.items().push(left);
        } else {
            reader.error(minus_sign, "this exception has nothing after it");
        }
    }
}

fn bracket(lexeme: EbnfLexeme) -> Bracket {
    match lexeme.text {
        "(" | ")" => Bracket::Group,
        "[" | "]" | "(/" | "/)" => Bracket::Optional,
        _ => Bracket::Repeated,
    }
}
