//! Reads one rule of ABNF.
//!
//! A repeat stands before its element, as in `1*3(a / b)`. So it waits until that element is complete.

use super::lexer::{AbnfCursor, AbnfLex, AbnfLexeme, RULE_HEAD};
use crate::base::prose::code;
use crate::base::{Result, Span};
use crate::grammar::{CharSet, Terminal};
use crate::read::nest::{Bracket, Nest};
use crate::read::reader::Reader;
use crate::read::syntax::{ExprId, Kind, RepeatBounds};

/// Reads the rule whose name comes next.
pub(super) fn read_rule(reader: &mut Reader, cursor: &mut AbnfCursor) -> Result<()> {
    debug_assert!(cursor.sees(&RULE_HEAD));
    let margin = cursor.indentation().unwrap_or(0);
    let Some(name) = cursor.next() else { return Ok(()) };
    let Some(equals) = cursor.next() else { return Ok(()) };

    let mut right_side = AbnfRightSide::new(equals.span);
    while let Some(lexeme) = cursor.peek() {
        // After a complete rule, a word that is not indented is the prose of the RFC around it.
        let is_outdented =
            lexeme.kind == AbnfLex::Name && cursor.indentation().is_some_and(|columns| columns <= margin);
        if cursor.sees(&RULE_HEAD) || (is_outdented && right_side.is_complete) {
            break;
        }
        cursor.advance(1);
        right_side.take(reader, lexeme);
        reader.tick(1)?;
    }
    if let Some(repeat) = right_side.repeat {
        reader.error(repeat.span, "this number of repeats has nothing after it");
    }
    let alternatives = right_side.nest.finish(reader);
    reader.syntax.define(name.text, name.span, alternatives);
    Ok(())
}

/// A right side that is being read.
struct AbnfRightSide<'a> {
    nest: Nest,
    /// The repeat that waits for the next element.
    repeat: Option<AbnfLexeme<'a>>,
    /// For each open bracket, the repeat that stands before it.
    outer_repeats: Vec<Option<AbnfLexeme<'a>>>,
    /// Whether the rule could end here: an element has just ended, outside all brackets.
    is_complete: bool,
}

impl<'a> AbnfRightSide<'a> {
    fn new(equals: Span) -> Self {
        Self { nest: Nest::new(equals), repeat: None, outer_repeats: Vec::new(), is_complete: false }
    }

    fn take(&mut self, reader: &mut Reader, lexeme: AbnfLexeme<'a>) {
        self.is_complete = false;
        match lexeme.kind {
            AbnfLex::Slash | AbnfLex::Close | AbnfLex::Repeat if self.repeat.is_some() => {
                self.repeat = None;
                lexeme.misplaced(reader, "a rule, after a number of repeats");
            }
            AbnfLex::Equals | AbnfLex::Blank => lexeme.misplaced(reader, "a rule"),
            AbnfLex::Slash => self.nest.bar(reader, lexeme.span),
            AbnfLex::Repeat => self.repeat = Some(lexeme),
            AbnfLex::Open => {
                self.outer_repeats.push(self.repeat.take());
                self.nest.open(Bracket::round_or_square(lexeme.text), lexeme.span);
            }
            AbnfLex::Close => {
                self.nest.close(reader, Bracket::round_or_square(lexeme.text), lexeme.span);
                self.repeat = self.outer_repeats.pop().flatten();
                self.end_element(reader);
            }
            // RFC 3986 writes the empty string as `0<pchar>`, which needs no warning about prose.
            AbnfLex::Prose if self.repeat.is_some_and(|repeat| repeat.text == "0") => self.repeat = None,
            AbnfLex::Name | AbnfLex::AnyCase | AbnfLex::Exact | AbnfLex::Value | AbnfLex::Prose => {
                let kind = element(reader, lexeme);
                self.nest.push(reader, kind, lexeme.span);
                self.end_element(reader);
            }
        }
    }

    /// Applies the waiting repeat, if there is one, to the element that has just ended.
    fn end_element(&mut self, reader: &mut Reader) {
        if let Some(repeat) = self.repeat.take() {
            let bounds = repeat_bounds(repeat.text);
            let is_list = repeat.text.contains('#') && bounds.max != Some(0);
            if is_list && let Some(item) = self.nest.items().pop() {
                self.push_list(reader, item, bounds, repeat.span);
            } else {
                self.nest.repeat(reader, bounds.min, bounds.max, repeat.span);
            }
        }
        self.is_complete = self.nest.depth() == 0;
    }

    /// Appends a list with commas. `2#5item` is `item 1*4(*WSP "," *WSP item)`, and a list that may be
    /// empty is put in square brackets.
    fn push_list(&mut self, reader: &mut Reader, item: ExprId, bounds: RepeatBounds, span: Span) {
        let blank = reader.syntax.add(Kind::Class(CharSet::new([(' ', ' '), ('\t', '\t')])), span);
        let blanks = reader.syntax.add(Kind::Repeat { item: blank, min: 0, max: None }, span);
        let comma = reader.syntax.add(Kind::Terminal(Terminal::literal(",")), span);
        let bracket = if bounds.min == 0 { Bracket::Optional } else { Bracket::Group };
        self.nest.open(bracket, span);
        self.nest.items().push(item);
        self.nest.push(reader, Kind::Group(vec![vec![blanks, comma, blanks, item]]), span);
        self.nest.repeat(reader, bounds.min.saturating_sub(1), bounds.max.map(|max| max - 1), span);
        self.nest.close(reader, bracket, span);
    }
}

/// Reads the numbers of `3`, `1*3`, `*3` or `1#`.
fn repeat_bounds(repeat: &str) -> RepeatBounds {
    // A number that overflows is far beyond the limit on size, which will report it.
    let number = |digits: &str| digits.parse().unwrap_or(u32::MAX);
    let (least, most) = repeat.split_once(['*', '#']).unwrap_or((repeat, repeat));
    RepeatBounds {
        min: if least.is_empty() { 0 } else { number(least) },
        max: if most.is_empty() { None } else { Some(number(most)) },
    }
}

/// Returns the expression of a name, a string, a value or prose.
fn element(reader: &mut Reader, lexeme: AbnfLexeme) -> Kind {
    let between_quotes = || lexeme.text.split('"').nth(1).unwrap_or_default().to_owned();
    match lexeme.kind {
        AbnfLex::Name => Kind::Variable(lexeme.text.to_owned()),
        AbnfLex::AnyCase => Kind::AnyCase(between_quotes()),
        AbnfLex::Exact => Kind::Terminal(Terminal::literal(between_quotes())),
        AbnfLex::Value => numeric_value(lexeme.text).unwrap_or_else(|| {
            reader
                .error(lexeme.span, format!("{} denotes no character, range or string", code(lexeme.text)))
                .help("they look like `%x41`, `%x41-5A` and `%d13.10`");
            Kind::nothing()
        }),
        _ => reader.prose(lexeme.span),
    }
}

/// Reads a character such as `%x41`, a range such as `%x41-5A` or a string such as `%d13.10`.
fn numeric_value(text: &str) -> Option<Kind> {
    let (prefix, numbers) = text.split_at("%x".len());
    let radix = match prefix {
        "%b" | "%B" => 2,
        "%d" | "%D" => 10,
        _ => 16,
    };
    let code_point = |digits| u32::from_str_radix(digits, radix).ok();
    if numbers.contains('.') {
        let mut string = String::new();
        for digits in numbers.split('.') {
            string.push(char::from_u32(code_point(digits)?)?);
        }
        return Some(Kind::Terminal(Terminal::literal(string)));
    }
    let (first, last) = numbers.split_once('-').unwrap_or((numbers, numbers));
    let low = code_point(first)?;
    let high = code_point(last)?;
    if low > high || low > u32::from(char::MAX) {
        return None;
    }
    Some(Kind::Class(CharSet::of_code_points(low, high)))
}
