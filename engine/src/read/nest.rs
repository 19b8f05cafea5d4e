//! Builds a right side from brackets, bars and operators as a reader meets them.
//!
//! The open brackets are on a stack of its own, so each reader is a flat loop over its lexemes.

use super::Reader;
use super::syntax::{Alternative, ExprId, Kind};
use crate::base::Span;
use crate::grammar::{Notes, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    /// `( … )`
    Group,
    /// `[ … ]`
    Optional,
    /// `{ … }`
    Repeated,
}

impl Bracket {
    /// The bracket that `c` opens or closes.
    pub(crate) fn of(c: char) -> Option<Self> {
        match c {
            '(' | ')' => Some(Self::Group),
            '[' | ']' => Some(Self::Optional),
            '{' | '}' => Some(Self::Repeated),
            _ => None,
        }
    }
}

#[derive(Debug)]
struct Frame {
    bracket: Bracket,
    opened: Span,
    finished: Vec<Vec<ExprId>>,
    /// The sequence that was being built outside.
    outside: Vec<ExprId>,
}

/// A right side being built.
#[derive(Debug)]
pub(crate) struct Nest {
    alternatives: Vec<Alternative>,
    notes: Notes<Terminal>,
    frames: Vec<Frame>,
    items: Vec<ExprId>,
    /// The arrow or bar before the current alternative, which is its place if it stays empty.
    opener: Span,
}

impl Nest {
    pub(crate) fn new(arrow: Span) -> Self {
        Self {
            alternatives: Vec::new(),
            notes: Notes::default(),
            frames: Vec::new(),
            items: Vec::new(),
            opener: arrow,
        }
    }

    /// The number of open brackets.
    pub(crate) fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The notes of the current outermost alternative.
    pub(crate) fn notes(&mut self) -> &mut Notes<Terminal> {
        &mut self.notes
    }

    /// The current innermost sequence.
    pub(crate) fn items(&mut self) -> &mut Vec<ExprId> {
        &mut self.items
    }

    pub(crate) fn push(&mut self, reader: &mut Reader, kind: Kind, span: Span) {
        self.items.push(reader.syntax.add(kind, span));
    }

    /// Applies a postfix operator to the last item.
    pub(crate) fn repeat(&mut self, reader: &mut Reader, min: u32, max: Option<u32>, operator: Span) {
        if max.is_some_and(|max| max < min) {
            reader.error(operator, "the least number of repeats is above the greatest");
        } else if let Some(item) = self.items.pop() {
            self.push(reader, Kind::Repeat { item, min, max }, reader.syntax[item].span.to(operator));
        } else {
            reader
                .error(operator, "this operator has nothing before it")
                .help("if it is a terminal, put it in quotes");
        }
    }

    /// Begins the next alternative.
    pub(crate) fn bar(&mut self, reader: &Reader, bar: Span) {
        let items = std::mem::take(&mut self.items);
        if let Some(frame) = self.frames.last_mut() {
            return frame.finished.push(items);
        }
        let ends = items.first().zip(items.last());
        let span = ends
            .map_or(self.opener, |(&first, &last)| reader.syntax[first].span.to(reader.syntax[last].span));
        self.alternatives.push(Alternative {
            items,
            notes: Notes { span: Some(span), ..std::mem::take(&mut self.notes) },
        });
        self.opener = bar;
    }

    pub(crate) fn open(&mut self, bracket: Bracket, opened: Span) {
        self.frames.push(Frame {
            bracket,
            opened,
            finished: Vec::new(),
            outside: std::mem::take(&mut self.items),
        });
    }

    /// Closes the innermost bracket, which then is the last item.
    pub(crate) fn close(&mut self, reader: &mut Reader, bracket: Bracket, closed: Span) {
        let Some(Frame { opened, mut finished, outside, .. }) =
            self.frames.pop_if(|frame| frame.bracket == bracket)
        else {
            reader.error(closed, "this bracket closes nothing").help("if it is a terminal, put it in quotes");
            return;
        };
        finished.push(std::mem::replace(&mut self.items, outside));
        self.push(reader, Kind::Group(finished), opened.to(closed));
        match bracket {
            Bracket::Group => {}
            Bracket::Optional => self.repeat(reader, 0, Some(1), closed),
            Bracket::Repeated => self.repeat(reader, 0, None, closed),
        }
    }

    pub(crate) fn finish(mut self, reader: &mut Reader) -> Vec<Alternative> {
        if let Some(frame) = self.frames.pop() {
            reader
                .error(frame.opened, "this bracket is never closed")
                .help("if it is a terminal, put it in quotes");
            self.frames.clear();
        }
        self.bar(reader, self.opener);
        self.alternatives
    }
}
