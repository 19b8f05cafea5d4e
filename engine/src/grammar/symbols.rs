//! What is known of a symbol or a rule besides its number.

use indexmap::IndexSet;

use super::{CharSet, Rank, Symbol, TermId, spelling};
use crate::base::Span;

/// The name, the role and the place of a variable.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// The user's name for it. For an EBNF operator this is its text in the quoted style, such as
    /// `('+' term)*`.
    pub(crate) name: String,
    pub(crate) role: Role,
    /// Whether this is a repetition that ANTLR's tree takes as seldom as it can, such as `x*?` in ANTLR.
    pub(crate) is_lazy: bool,
    /// The name of its nodes in a tree, where that differs from `name`. A node's name leaves out `%lazy`, which
    /// says only which tree comes first.
    pub(crate) node_name: Option<String>,
    /// Where the variable is first defined, or else where it is first used.
    pub(crate) span: Option<Span>,
}

/// What a variable stands for. Every role but `Named` is an *operator*: a variable that reading made for
/// a piece of EBNF. An operator has a higher number than the operators inside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// The user wrote its rules and gave it a name.
    Named,
    /// A group such as `(a | b)`. Its rules are the alternatives.
    Group,
    /// A repetition of `body`, from `min` to `max` times. With `X` for the body, the rules of `X?` are
    /// `X | ε`, those of `X*` are `ε | X* X`, and those of `X+` are `X | X+ X`. Other bounds too have
    /// one derivation for each number of repeats.
    Repeat { body: Vec<Symbol>, min: u32, max: Option<u32> },
    /// A character class, with one rule for each of the disjoint terminals in it.
    Class(CharSet),
    /// A string in a grammar whose terminals are single characters. Its one rule spells the string.
    /// `ignore_case` applies only to ASCII letters.
    Word { text: String, ignore_case: bool },
}

impl Variable {
    /// A variable with a name of its own, and no place in any source.
    pub(crate) fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), role: Role::Named, is_lazy: false, node_name: None, span: None }
    }

    /// Whether reading made this variable for a piece of EBNF.
    pub(crate) fn is_operator(&self) -> bool {
        self.role != Role::Named
    }

    /// The variable as the quoted style writes it.
    pub(crate) fn spelled(&self) -> String {
        if self.is_operator() { self.name.clone() } else { spelling::name(&self.name) }
    }
}

/// The name and the kind of a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Terminal {
    pub(crate) name: String,
    pub(crate) kind: TermKind,
}

/// How a terminal is recognized in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TermKind {
    /// A fixed text, which is also the name of the terminal.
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

    /// The terminal for a set of characters that overlaps no other. A set of one character is a literal.
    pub(crate) fn of_set(set: CharSet) -> Self {
        match set.only() {
            Some(c) => Self::literal(c),
            None => Self { name: set.to_string(), kind: TermKind::Set(set) },
        }
    }

    /// The terminal for a regex that is written inside a rule, and so has no name of its own.
    pub(crate) fn of_regex(regex: &str) -> Self {
        Self::named(spelling::regex(regex))
    }

    /// Whether this terminal is a regex without a name, as [`of_regex`](Self::of_regex) makes it.
    pub(crate) fn is_anonymous(&self) -> bool {
        self.kind == TermKind::Named
            && self.name.len() > "//".len()
            && self.name.starts_with('/')
            && self.name.ends_with('/')
    }

    /// The characters that this terminal matches, if it is a set or a literal of one character.
    pub(crate) fn chars(&self) -> Option<CharSet> {
        match &self.kind {
            TermKind::Literal => self.name.parse::<char>().ok().map(CharSet::single),
            TermKind::Set(set) => Some(set.clone()),
            TermKind::Named | TermKind::End => None,
        }
    }

    /// The terminal as the quoted style writes it.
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

/// Only the name is hashed, since a [`CharSet`] has no hash. Equal terminals have equal names.
impl std::hash::Hash for Terminal {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// What a rule says besides its symbols.
///
/// `T` is how a terminal is referred to, since a reader has no [`TermId`] for it yet.
#[derive(Clone, Debug)]
pub(crate) struct Notes<T = TermId> {
    pub(crate) span: Option<Span>,
    /// The name of this alternative, for generated code.
    pub(crate) label: Option<String>,
    /// For each symbol, the name of its field in generated code. This is empty if no symbol has one.
    pub(crate) field_labels: Vec<Option<String>>,
    /// The terminal named by `%prec`, whose precedence the rule takes.
    pub(crate) prec: Option<T>,
    /// The rule's own precedence, which is ANTLR's way.
    pub(crate) rank: Option<Rank>,
    /// For each of Bison's mid-rule actions, how many symbols precede it.
    pub(crate) actions: Vec<u32>,
    /// The rule's factor in the probability of a tree. In a grammar it is finite and not negative.
    pub(crate) probability: Option<f64>,
}

impl<T> Default for Notes<T> {
    fn default() -> Self {
        Self {
            span: None,
            label: None,
            field_labels: Vec::new(),
            prec: None,
            rank: None,
            actions: Vec::new(),
            probability: None,
        }
    }
}

/// Makes one label of the different ones among `labels`, with `joint` between them.
pub(crate) fn joined_labels(labels: &[Option<String>], joint: &str) -> Option<String> {
    let distinct: IndexSet<&str> = labels.iter().flatten().map(String::as_str).collect();
    if distinct.is_empty() { None } else { Some(Vec::from_iter(distinct).join(joint)) }
}
