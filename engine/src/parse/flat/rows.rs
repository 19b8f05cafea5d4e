//! Decides which symbols of a row are the fields of a generated type. The types and the layout of a tree both
//! follow from this, so they agree.
//!
//! A *row* is the right side of a rule, or the body of a repetition. Each symbol that is no literal is a field.
//! In a grammar with named fields, so is a literal with a label, and a *separated list* is one field:
//!
//! ```text
//! 'let' NAME (',' NAME)* ','? '=' expr
//!       └──────── list ─────┘     └──┘
//! ```
//!
//! A list is known by its shape: an item, a loop of one terminal and that item, and perhaps that terminal with
//! `?`. A label that differs from the item's keeps its symbol out of the list.
//!
//! The item of a list may hold lists. It is written twice, so such lists nest only as deep as the logarithm of the
//! grammar's size, and the recursion here is shallow.

use std::ops::Range;

use crate::grammar::{Grammar, Role, Symbol, TermKind, joined_labels};

/// One field of a row, by the positions of its symbols.
#[derive(Clone, Debug)]
pub(crate) enum RowField<'a> {
    Symbol(usize),
    /// The first item of a list. The loop comes right after it, and then perhaps the trailing separator.
    List {
        item: Range<usize>,
        has_trailing: bool,
    },
    /// A list in brackets with `?`, which is a list that may be empty.
    OptionalList {
        position: usize,
        list: &'a [Symbol],
    },
}

impl RowField<'_> {
    /// Returns the positions of all the symbols of the field.
    pub(crate) fn positions(&self) -> Range<usize> {
        match self {
            Self::Symbol(position) | Self::OptionalList { position, .. } => *position..position + 1,
            Self::List { item, has_trailing } => item.start..item.end + 1 + usize::from(*has_trailing),
        }
    }
}

/// Whether a symbol can match more than one text, so that it is worth a field.
pub(crate) fn is_field(grammar: &Grammar, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Term(term) => !matches!(grammar.terminal(term).kind, TermKind::Literal | TermKind::End),
        Symbol::Var(var) => !matches!(grammar.variable(var).role, Role::Word { .. }),
    }
}

/// Returns the fields of a row from left to right. `labels` has one entry for each symbol, or is empty.
pub(crate) fn row_fields<'a>(
    grammar: &'a Grammar,
    symbols: &'a [Symbol],
    labels: &'a [Option<String>],
) -> Vec<RowField<'a>> {
    let row = LabelledRow { grammar, symbols, labels };
    let mut fields = Vec::new();
    // From the right, a list comes before those in its first item.
    let mut end = symbols.len();
    while let Some(last) = end.checked_sub(1) {
        if let Some(list) = row.list_ending_at(last) {
            end = list.positions().start;
            fields.push(list);
            continue;
        }
        if let Some(list) = row.optional_list(last) {
            fields.push(RowField::OptionalList { position: last, list });
        } else if is_field(grammar, symbols[last]) || row.label(last).is_some() {
            fields.push(RowField::Symbol(last));
        }
        end = last;
    }
    fields.reverse();
    fields
}

struct LabelledRow<'a> {
    grammar: &'a Grammar,
    symbols: &'a [Symbol],
    labels: &'a [Option<String>],
}

impl<'a> LabelledRow<'a> {
    fn label(&self, position: usize) -> Option<&'a str> {
        self.labels.get(position)?.as_deref()
    }

    /// Returns what the symbol at `position` repeats, if it does so from zero to `most` times and lists are wanted.
    fn body(&self, position: usize, most: Option<u32>) -> Option<&'a [Symbol]> {
        if !self.grammar.model().has_named_fields {
            return None;
        }
        match &self.grammar.variable(self.symbols[position].var()?).role {
            Role::Repeat { body, min: 0, max } if *max == most => Some(body),
            _ => None,
        }
    }

    /// Returns what the symbol at `position` makes optional, if that is a list and nothing else.
    fn optional_list(&self, position: usize) -> Option<&'a [Symbol]> {
        let body = self.body(position, Some(1))?;
        let inner = LabelledRow { symbols: body, labels: &[], ..*self };
        let list = inner.list_ending_at(body.len().checked_sub(1)?)?;
        (list.positions().start == 0).then_some(body)
    }

    fn list_ending_at(&self, last: usize) -> Option<RowField<'a>> {
        if let Some(item) = self.item_before_loop(last) {
            return Some(RowField::List { item, has_trailing: false });
        }
        let trailing = self.body(last, Some(1))?;
        let item = self.item_before_loop(last.checked_sub(1)?)?;
        let separator = &self.body(item.end, None)?[..1];
        let belongs = trailing == separator && self.shares_label(last, &item);
        belongs.then_some(RowField::List { item, has_trailing: true })
    }

    /// Returns the positions of the first item, if the symbol at `position` is the loop of a list.
    fn item_before_loop(&self, position: usize) -> Option<Range<usize>> {
        let body = self.body(position, None)?;
        let (&separator, item) = body.split_first()?;
        let is_separator = separator.term().is_some() || !is_field(self.grammar, separator);
        let has_field = item.iter().any(|&symbol| is_field(self.grammar, symbol));
        if !is_separator || !has_field || !self.symbols[..position].ends_with(item) {
            return None;
        }

        // The first item must have the fields of the others. It has not if one of its literals has a label, or
        // if a list inside the loop begins with the separator.
        let first = position - item.len()..position;
        let is_labelled_literal = |at| self.label(at).is_some() && !is_field(self.grammar, self.symbols[at]);
        let loses_separator = matches!(
            row_fields(self.grammar, body, &[]).first(),
            Some(RowField::List { item, .. }) if item.start == 0
        );
        let is_alike = !loses_separator && !first.clone().any(is_labelled_literal);
        (is_alike && self.shares_label(position, &first)).then_some(first)
    }

    /// Whether the symbol at `position` has no label, or that of the item.
    fn shares_label(&self, position: usize, item: &Range<usize>) -> bool {
        let Some(label) = self.label(position) else { return true };
        joined_labels(&self.labels[item.clone()], "_").as_deref() == Some(label)
    }
}
