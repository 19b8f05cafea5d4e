//! A separated list as one iterator.

use std::fmt;
use std::iter::FusedIterator;

use super::Field;
use super::v1::{Parts, sealed};
use crate::parse::{FieldReader, ListForm, Node, RepeatReader};

/// An iterator over the items of a separated list such as `expr* %% ','`, from left to right.
#[derive(Clone)]
pub struct Separated<'t, T> {
    /// The first item, unless it has been taken or the list is empty.
    first: Option<T>,
    /// The other items, each after its separator.
    rest: RepeatReader<'t>,
    /// Whether the separator is a token, and so the first field of each of `rest`.
    separator_is_field: bool,
    separators: RepeatReader<'t>,
    trailing: Option<Node<'t>>,
}

impl<'t, T> Separated<'t, T> {
    /// Returns all the separators of the list, the trailing one too, however many items have been taken.
    pub fn separators(&self) -> impl DoubleEndedIterator<Item = Node<'t>> + Clone + use<'t, T> {
        self.separators.clone().map(|mut repeat| repeat.node()).chain(self.trailing)
    }

    /// Returns the separator after the last item, if the input has one.
    pub fn trailing(&self) -> Option<Node<'t>> {
        self.trailing
    }
}

impl<'t, T: Field<'t>> Separated<'t, T> {
    #[inline]
    fn item(&self, mut repeat: FieldReader<'t>) -> T {
        if self.separator_is_field {
            repeat.node();
        }
        Parts(repeat).field()
    }
}

impl<'t, T: Field<'t>> sealed::Take<'t> for Separated<'t, T> {
    #[inline]
    fn take(parts: &mut Parts<'t>) -> Self {
        let ListForm::Items { separator_is_field, has_trailing } = parts.0.list_form() else {
            // The list may be empty, so its items are inside an option.
            if let Some(items) = parts.0.option() {
                return Parts(items).field();
            }
            let rest = parts.0.no_repeats();
            return Self {
                first: None,
                separators: rest.clone(),
                rest,
                separator_is_field: false,
                trailing: None,
            };
        };
        let first = Some(parts.field());
        let separators = parts.0.separators();
        let rest = parts.0.repeats();
        let trailing = if has_trailing { parts.field() } else { None };
        Self { first, rest, separator_is_field, separators, trailing }
    }
}

impl<'t, T: Field<'t>> Iterator for Separated<'t, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        if self.first.is_some() {
            return self.first.take();
        }
        let repeat = self.rest.next()?;
        Some(self.item(repeat))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (others, _) = self.rest.size_hint();
        let count = usize::from(self.first.is_some()) + others;
        (count, Some(count))
    }
}

impl<'t, T: Field<'t>> DoubleEndedIterator for Separated<'t, T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        match self.rest.next_back() {
            Some(repeat) => Some(self.item(repeat)),
            None => self.first.take(),
        }
    }
}

impl<'t, T: Field<'t>> ExactSizeIterator for Separated<'t, T> {}

impl<'t, T: Field<'t>> FusedIterator for Separated<'t, T> {}

impl<'t, T: Field<'t> + Clone + fmt::Debug> fmt::Debug for Separated<'t, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
