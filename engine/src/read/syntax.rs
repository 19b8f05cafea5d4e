//! The one rule syntax that every format is read into.
//!
//! A right side is a tree of expressions. All expressions lie in one vector, and refer to their parts by
//! index. The rule `list -> item (',' item)*` is stored like this:
//!
//! ```text
//! 0  Variable("item")
//! 1  Terminal(',')
//! 2  Variable("item")
//! 3  Group([[1, 2]])
//! 4  Repeat { item: 3, min: 0, max: None }      the rule's one alternative has the items [0, 4]
//! ```
//!
//! Invariant: an expression comes after all its parts. So a forward loop over the vector visits the trees
//! bottom-up and a backward loop top-down, and no walk needs recursion.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Span;
use crate::grammar::{CharSet, DisplayedSymbol, Level, LexerKind, Notes, Style, Terminal, Token, TreeOrder};

/// The index of an expression in [`Syntax::exprs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ExprId(u32);

impl ExprId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A part of a right side, with the place where it is written.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

/// What an expression matches.
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// A variable, by its name. If it has no rules it derives nothing, and gets a warning.
    Variable(String),
    /// A terminal. An empty literal is ε. Under [`LexerKind::Chars`] a literal stands for its characters.
    Terminal(Terminal),
    /// A literal in which ASCII case is ignored.
    AnyCase(String),
    /// Any one of these characters. The empty set matches nothing.
    Class(CharSet),
    /// A choice between alternatives, each of which is a sequence.
    Group(Vec<Vec<ExprId>>),
    /// From `min` to `max` matches of `item` in a row. Without `max` there is no upper bound.
    Repeat { item: ExprId, min: u32, max: Option<u32> },
}

impl Kind {
    /// Returns an expression that matches nothing. It stands in for what cannot be read or honoured.
    pub(crate) fn nothing() -> Self {
        Self::Class(CharSet::new([]))
    }

    /// Returns the expressions that lie directly inside this one.
    pub(crate) fn parts(&self) -> impl Iterator<Item = ExprId> {
        let alternatives: &[Vec<ExprId>] = match self {
            Self::Group(alternatives) => alternatives,
            _ => &[],
        };
        let repeated = match self {
            Self::Repeat { item, .. } => Some(*item),
            _ => None,
        };
        alternatives.iter().flatten().copied().chain(repeated)
    }
}

/// How often an operator repeats its operand. Without `max` there is no upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RepeatBounds {
    pub(super) min: u32,
    pub(super) max: Option<u32>,
}

impl RepeatBounds {
    /// Returns the bounds of an operator that begins with `?`, `+` or `*`.
    pub(super) fn of_postfix(operator: &str) -> Self {
        match operator.chars().next() {
            Some('?') => Self { min: 0, max: Some(1) },
            Some('+') => Self { min: 1, max: None },
            _ => Self { min: 0, max: None },
        }
    }
}

/// The `left` of `left:expr`, with its place.
#[derive(Clone, Debug)]
pub(crate) struct FieldLabel {
    pub(crate) name: String,
    pub(crate) span: Span,
}

/// One right side of a definition.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alternative {
    pub(crate) items: Vec<ExprId>,
    pub(crate) notes: Notes<Terminal>,
}

impl Alternative {
    /// Returns an alternative that is written at `span`, and has no label or precedence.
    pub(crate) fn plain(items: Vec<ExprId>, span: Span) -> Self {
        Self { items, notes: Notes { span: Some(span), ..Notes::default() } }
    }
}

/// A left side with some of its alternatives. Several definitions may have the same name.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) span: Span,
    pub(crate) alternatives: Vec<Alternative>,
}

/// The name by which messages are to call a symbol.
#[derive(Debug)]
pub(crate) struct DisplayDeclaration {
    pub(crate) symbol: DisplayedSymbol,
    /// All the symbols of one declaration share this text.
    pub(crate) text: Arc<str>,
    pub(crate) span: Span,
}

/// A whole grammar as it was written.
#[derive(Debug)]
pub(crate) struct Syntax {
    /// All expressions. Those that no definition reaches are ignored.
    pub(crate) exprs: Vec<Expr>,
    /// The repeats that ANTLR's tree takes as seldom as it can. Each is an `x?`, an `x*` or an `x+`.
    pub(crate) lazy_repeats: FxHashSet<ExprId>,
    /// Whether `%fields` or an option asks for labels and lists. Without that there are no labels.
    pub(crate) has_named_fields: bool,
    pub(crate) field_labels: FxHashMap<ExprId, FieldLabel>,
    pub(crate) tree_order: TreeOrder,
    pub(crate) definitions: Vec<Definition>,
    /// The declared start symbol, with its place. Without one, the first left side is the start symbol.
    pub(crate) start: Option<(String, Span)>,
    /// Whether the format has no start symbol, so that the user may begin to parse at any entry rule.
    pub(crate) start_is_guessed: bool,
    /// Whether an alternative that is written twice gives trees of its own, as it does in nearley.
    pub(crate) keeps_copies: bool,
    pub(crate) lexer_kind: LexerKind,
    /// Whether the file leaves open if its lexer is the contextual one or the dynamic one.
    pub(crate) is_lexer_guessed: bool,
    pub(crate) tokens: Vec<Token<Terminal>>,
    /// The levels of precedence, from the loosest to the tightest.
    pub(crate) levels: Vec<Level<Terminal>>,
    /// Whether the levels drop moves from the LALR(1) table, as they do in Bison.
    pub(crate) has_lalr_precedence: bool,
    pub(crate) display_names: Vec<DisplayDeclaration>,
    pub(crate) style: Style,
}

impl Syntax {
    pub(crate) fn new() -> Self {
        Self {
            exprs: Vec::new(),
            lazy_repeats: FxHashSet::default(),
            has_named_fields: false,
            field_labels: FxHashMap::default(),
            tree_order: TreeOrder::Plain,
            definitions: Vec::new(),
            start: None,
            start_is_guessed: false,
            keeps_copies: false,
            lexer_kind: LexerKind::default(),
            is_lexer_guessed: false,
            tokens: Vec::new(),
            levels: Vec::new(),
            has_lalr_precedence: false,
            display_names: Vec::new(),
            style: Style::of_format("text"),
        }
    }

    /// Adds an expression whose parts have been added already.
    pub(crate) fn add(&mut self, kind: Kind, span: Span) -> ExprId {
        let id = ExprId(self.exprs.len() as u32);
        debug_assert!(kind.parts().all(|part| part < id));
        self.exprs.push(Expr { kind, span });
        id
    }

    /// Makes an expression lazy. Returns `false`, and does nothing, unless it is an `x?`, an `x*` or an `x+`.
    pub(crate) fn make_lazy(&mut self, id: ExprId) -> bool {
        let Kind::Repeat { min, max, .. } = self[id].kind else { return false };
        let can_be_lazy = matches!((min, max), (0, Some(1)) | (0 | 1, None));
        if can_be_lazy {
            self.lazy_repeats.insert(id);
        }
        can_be_lazy
    }

    /// Adds a definition of `name`, whose left side is written at `span`.
    pub(crate) fn define(&mut self, name: impl Into<String>, span: Span, alternatives: Vec<Alternative>) {
        self.definitions.push(Definition { name: name.into(), span, alternatives });
    }
}

impl Index<ExprId> for Syntax {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.index()]
    }
}

impl IndexMut<ExprId> for Syntax {
    fn index_mut(&mut self, id: ExprId) -> &mut Expr {
        &mut self.exprs[id.index()]
    }
}
