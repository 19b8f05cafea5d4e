//! What is known of a symbol or a rule besides its number.

use super::{CharSet, Rank, Symbol, TermId, spelling};
use crate::base::Span;

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// For an EBNF operator, its text in the quoted style, such as `('+' term)*`.
    pub(crate) name: String,
    pub(crate) role: Role,
    /// Where it is first defined, or else first used.
    pub(crate) span: Option<Span>,
}

/// What a variable stands for. An operator has a higher number than the operators inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It has a name of its own.
    Named,
    /// `(a | b)`. Its rules are the alternatives.
    Group,
    /// `X?` is `X | ε`, `X*` is `ε | X* X`, and `X+` is `X | X+ X`, with `body` for `X`. Other bounds
    /// have one derivation for each number of repeats.
    Repeat { body: Vec<Symbol>, min: u32, max: Option<u32> },
    /// A character class, with one rule for each of the disjoint terminals in it.
    Class(CharSet),
    /// A string of a grammar over characters, whose one rule spells it. Only ASCII case is ignored.
    Word { text: String, ignore_case: bool },
}

impl Variable {
    pub(crate) fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), role: Role::Named, span: None }
    }

    pub(crate) fn is_operator(&self) -> bool {
        self.role != Role::Named
    }

    /// As the quoted style writes it.
    pub(crate) fn spelled(&self) -> String {
        if self.is_operator() { self.name.clone() } else { spelling::name(&self.name) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Terminal {
    pub(crate) name: String,
    pub(crate) kind: TermKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TermKind {
    /// Its name is its text.
    Literal,
    /// A named token. One that is written as a regex inside a rule is named `/regex/`.
    Named,
    /// One of several characters, none of which belongs to another terminal.
    Set(CharSet),
    /// ANTLR's `EOF`, which matches no text, and only at the end of the input.
    End,
}

impl Terminal {
    pub(crate) fn literal(text: impl Into<String>) -> Self {
        Self { name: text.into(), kind: TermKind::Literal }
    }

    pub(crate) fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), kind: TermKind::Named }
    }

    pub(crate) fn end() -> Self {
        Self { name: "EOF".to_owned(), kind: TermKind::End }
    }

    /// The terminal for a set that overlaps no other.
    pub(crate) fn of_set(set: CharSet) -> Self {
        set.only().map_or_else(|| Self { name: set.to_string(), kind: TermKind::Set(set) }, Self::literal)
    }

    /// The token for a regex that has no name.
    pub(crate) fn of_regex(regex: &str) -> Self {
        Self::named(spelling::regex(regex))
    }

    /// Whether [`of_regex`](Self::of_regex) made it.
    pub(crate) fn is_anonymous(&self) -> bool {
        self.kind == TermKind::Named
            && self.name.len() > 2
            && self.name.starts_with('/')
            && self.name.ends_with('/')
    }

    /// The characters that it matches in a grammar over characters.
    pub(crate) fn chars(&self) -> Option<CharSet> {
        match &self.kind {
            TermKind::Literal => self.name.parse().ok().map(CharSet::single),
            TermKind::Set(set) => Some(set.clone()),
            TermKind::Named | TermKind::End => None,
        }
    }

    /// As the quoted style writes it.
    pub(crate) fn spelled(&self) -> String {
        match &self.kind {
            TermKind::Literal => spelling::literal(&self.name),
            TermKind::Named if self.is_anonymous() => self.name.clone(),
            TermKind::Named => spelling::name(&self.name),
            TermKind::Set(set) => format!("/{set}/"),
            TermKind::End => "%eof".to_owned(),
        }
    }
}

impl std::hash::Hash for Terminal {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// What a rule says besides its symbols. `T` names a terminal.
#[derive(Clone, Debug)]
pub(crate) struct Notes<T = TermId> {
    pub(crate) span: Option<Span>,
    /// The name of this alternative, for generated code.
    pub(crate) label: Option<String>,
    /// `%prec`.
    pub(crate) prec: Option<T>,
    pub(crate) rank: Option<Rank>,
    /// For each of Bison's mid-rule actions, how many symbols precede it.
    pub(crate) actions: Vec<u32>,
}

impl<T> Default for Notes<T> {
    fn default() -> Self {
        Self { span: None, label: None, prec: None, rank: None, actions: Vec::new() }
    }
}
