//! Builds the alternatives of a rule from symbols, brackets, bars and operators, as a reader meets them.
//!
//! A recursive-descent parser keeps the open brackets on the call stack, which a deeply nested rule would
//! overflow. [`Nest`] keeps them in a vector, so each reader is a flat loop over its lexemes:
//!
//! ```text
//! lexeme  call     current sequence   open brackets
//! a       push     a
//! (       open                        ( after `a`
//! b       push     b                  ( after `a`
//! |       bar                         ( after `a`, with the alternative `b`
//! c       push     c                  ( after `a`, with the alternative `b`
//! )       close    a (b | c)
//! *       repeat   a (b | c)*
//! ```

use std::mem;

use super::reader::Reader;
use super::syntax::{Alternative, ExprId, FieldLabel, Kind};
use crate::base::Span;
use crate::grammar::{Notes, Terminal};

const QUOTE_IT: &str = "if it is a terminal, put it in quotes";

pub(super) const LIST_USAGE: &str =
    "the sign of a list stands between `*` or `+` and a terminal, as in `expr* % ','`";

/// A separated list has its item twice, so each list around it doubles the names of its operators.
const MAX_LIST_DEPTH: usize = 8;

/// The meaning of a pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    /// `( … )` matches once.
    Group,
    /// `[ … ]` matches once or not at all.
    Optional,
    /// `{ … }` matches any number of times.
    Repeated,
}

impl Bracket {
    /// Returns the bracket that `c` opens or closes.
    pub(crate) fn of(c: char) -> Option<Self> {
        match c {
            '(' | ')' => Some(Self::Group),
            '[' | ']' => Some(Self::Optional),
            '{' | '}' => Some(Self::Repeated),
            _ => None,
        }
    }

    /// Returns the bracket of a lexeme that is known to be round or square.
    pub(super) fn round_or_square(lexeme: &str) -> Self {
        if matches!(lexeme, "(" | ")") { Self::Group } else { Self::Optional }
    }
}

/// A bracket that has not been closed yet.
#[derive(Debug)]
struct OpenBracket {
    bracket: Bracket,
    span: Span,
    /// The alternatives inside it that a bar has ended.
    alternatives: Vec<Vec<ExprId>>,
    /// The sequence that stands before it, which goes on once it is closed.
    items_before: Vec<ExprId>,
    label: Option<FieldLabel>,
}

/// A separated list that has been read.
#[derive(Debug)]
struct NestedList {
    /// The byte at which it begins.
    start: u32,
    /// How deep lists nest in it. This is 1 if its item has no list.
    depth: usize,
}

/// A right side that is being built.
#[derive(Debug)]
pub(crate) struct Nest {
    /// The outermost alternatives that a bar has ended.
    alternatives: Vec<Alternative>,
    /// The notes of the current outermost alternative.
    notes: Notes<Terminal>,
    /// The open brackets, with the innermost last.
    open_brackets: Vec<OpenBracket>,
    /// The current sequence inside the innermost bracket.
    items: Vec<ExprId>,
    /// The arrow or bar before the current outermost alternative, which is its place if it stays empty.
    separator: Span,
    /// The label of the symbol or the bracket that comes next.
    label: Option<FieldLabel>,
    /// The separated lists that lie in no other one so far, from left to right.
    outermost_lists: Vec<NestedList>,
}

impl Nest {
    /// Begins the right side that follows `arrow`.
    pub(crate) fn new(arrow: Span) -> Self {
        Self {
            alternatives: Vec::new(),
            notes: Notes::default(),
            open_brackets: Vec::new(),
            items: Vec::new(),
            separator: arrow,
            label: None,
            outermost_lists: Vec::new(),
        }
    }

    /// Returns the number of open brackets.
    pub(crate) fn depth(&self) -> usize {
        self.open_brackets.len()
    }

    /// Returns the notes of the current outermost alternative.
    pub(crate) fn notes(&mut self) -> &mut Notes<Terminal> {
        &mut self.notes
    }

    /// Returns the current innermost sequence.
    pub(crate) fn items(&mut self) -> &mut Vec<ExprId> {
        &mut self.items
    }

    /// Appends a new expression to the current sequence.
    pub(crate) fn push(&mut self, reader: &mut Reader, kind: Kind, span: Span) {
        let item = reader.syntax.add(kind, span);
        if let Some(label) = self.label.take() {
            reader.syntax[item].span = label.span.to(span);
            reader.syntax.field_labels.insert(item, label);
        }
        self.items.push(item);
    }

    /// Gives a label to the symbol or the bracket that comes next.
    pub(crate) fn label_next(&mut self, label: FieldLabel) {
        self.label = Some(label);
    }

    /// Makes a separated list of the last two items, which are `x*` or `x+` and then a terminal `s`.
    ///
    /// `x+` becomes `x (s x)*`, followed by `s?` if it `allows_trailing`. `x*` becomes the same in brackets with `?`.
    pub(crate) fn separate(&mut self, reader: &mut Reader, allows_trailing: bool, sign: Span) {
        let syntax = &mut reader.syntax;
        if let [.., repeat, separator] = self.items[..]
            && let Kind::Repeat { item, min: min @ (0 | 1), max: None } = syntax[repeat].kind
            && !syntax.lazy_repeats.contains(&repeat)
            && matches!(&syntax[separator].kind, Kind::Terminal(terminal) if !terminal.name.is_empty())
        {
            let span = syntax[repeat].span.to(syntax[separator].span);
            let next_item = syntax.add(Kind::Group(vec![vec![separator, item]]), span);
            let mut list = vec![item, syntax.add(Kind::Repeat { item: next_item, min: 0, max: None }, span)];
            if allows_trailing {
                list.push(syntax.add(Kind::Repeat { item: separator, min: 0, max: Some(1) }, span));
            }
            self.items.truncate(self.items.len() - 2);
            self.push(reader, Kind::Group(vec![list]), span);
            if min == 0 {
                self.repeat(reader, 0, Some(1), span);
            }
            // Only the innermost list that is too deep gets an error.
            if self.note_list(span) == MAX_LIST_DEPTH + 1 {
                reader
                    .error(sign, format!("separated lists nest more than {MAX_LIST_DEPTH} deep here"))
                    .help("give an inner list a rule of its own");
            }
        } else {
            reader.error(sign, LIST_USAGE);
        }
    }

    /// Notes the separated list at `span`, which has just ended, and returns how deep lists nest in it.
    fn note_list(&mut self, span: Span) -> usize {
        let mut depth = 1;
        while let Some(inner) = self.outermost_lists.pop_if(|list| list.start >= span.start) {
            depth = depth.max(inner.depth + 1);
        }
        self.outermost_lists.push(NestedList { start: span.start, depth });
        depth
    }

    /// Applies a postfix operator to the last item.
    pub(crate) fn repeat(&mut self, reader: &mut Reader, min: u32, max: Option<u32>, operator: Span) {
        if max.is_some_and(|max| max < min) {
            reader.error(operator, "the least number of repeats is above the greatest");
            return;
        }
        let Some(item) = self.items.pop() else {
            reader.error(operator, "this operator has nothing before it").help(QUOTE_IT);
            return;
        };
        let span = reader.syntax[item].span.to(operator);
        self.push(reader, Kind::Repeat { item, min, max }, span);
    }

    /// Ends the current alternative, and begins the next.
    pub(crate) fn bar(&mut self, reader: &mut Reader, bar: Span) {
        self.label = None;
        let items = mem::take(&mut self.items);
        if let Some(innermost) = self.open_brackets.last_mut() {
            innermost.alternatives.push(items);
            return;
        }
        let mut notes = mem::take(&mut self.notes);
        notes.span = match (items.first(), items.last()) {
            (Some(&first), Some(&last)) => Some(reader.syntax[first].span.to(reader.syntax[last].span)),
            _ => Some(self.separator),
        };
        self.alternatives.push(Alternative { items, notes });
        reader.alternative_count += 1;
        self.separator = bar;
    }

    /// Opens a bracket.
    pub(crate) fn open(&mut self, bracket: Bracket, span: Span) {
        let items_before = mem::take(&mut self.items);
        let label = self.label.take();
        self.open_brackets.push(OpenBracket { bracket, span, alternatives: Vec::new(), items_before, label });
    }

    /// Closes the innermost bracket, whose content becomes the last item of the sequence around it.
    pub(crate) fn close(&mut self, reader: &mut Reader, bracket: Bracket, span: Span) {
        let Some(mut opened) = self.open_brackets.pop_if(|opened| opened.bracket == bracket) else {
            reader.error(span, "this bracket closes nothing").help(QUOTE_IT);
            return;
        };
        opened.alternatives.push(mem::take(&mut self.items));
        self.items = opened.items_before;
        self.label = opened.label;
        self.push(reader, Kind::Group(opened.alternatives), opened.span.to(span));
        match bracket {
            Bracket::Group => {}
            Bracket::Optional => self.repeat(reader, 0, Some(1), span),
            Bracket::Repeated => self.repeat(reader, 0, None, span),
        }
    }

    /// Ends the last alternative, and returns them all.
    pub(crate) fn finish(mut self, reader: &mut Reader) -> Vec<Alternative> {
        if let Some(innermost) = self.open_brackets.last() {
            reader.error(innermost.span, "this bracket is never closed").help(QUOTE_IT);
            self.open_brackets.clear();
        }
        self.bar(reader, self.separator);
        self.alternatives
    }
}
