//! The grammar that every format is read into and every later stage works on.
//!
//! A *variable* has *rules*. The right side of a rule is a sequence of *symbols*, each of which is a variable
//! or a *terminal*. A *sentence* is a sequence of terminals that the start symbol derives. A *token* is a
//! pattern by which the lexer recognizes a terminal in the text of an input.
//!
//! A grammar has two layers. [`Cfg`] is the bare rules over numbered symbols, and is all that most algorithms
//! need. [`Grammar`] adds what people and the lexer need: names, places in the source, tokens and precedence.

mod cfg;
mod charset;
mod display_names;
mod lexicon;
#[cfg(feature = "build")]
mod named;
mod precedence;
mod resolved;
pub(crate) mod spelling;
mod stored;
mod symbols;
mod view;

use std::sync::Arc;

pub(crate) use cfg::{Cfg, Rule, RuleId, Symbol, TermId, VarId};
pub(crate) use charset::CharSet;
pub(crate) use display_names::{DisplayNames, DisplayedSymbol};
pub use lexicon::LexerKind;
pub(crate) use lexicon::{Action, Lexicon, ModeChange, Pattern, Token};
#[cfg(feature = "build")]
pub(crate) use named::{RuleJson, SymbolJson};
pub(crate) use precedence::{Assoc, Level, Rank, TreeOrder};
pub(crate) use resolved::Resolved;
pub(crate) use symbols::{Notes, Role, TermKind, Terminal, Variable, joined_labels};
pub use view::{RuleRef, SymbolRef};

use crate::base::{Diagnostic, Location, Sources, Span};

/// A context-free grammar, with its names, tokens and precedence. Cloning it is cheap.
///
/// It displays in the text notation, in the style in which it was written. Reading that text gives the same
/// grammar again.
///
/// ```
/// let grammar: gramlab::Grammar = "S->aSb|ab".parse()?;
/// assert_eq!(grammar.start(), "S");
/// assert_eq!(grammar.rules().len(), 2);
/// assert_eq!(grammar.to_string(), "S -> aSb | ab\n");
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar(Arc<Model>);

/// The parts of a [`Grammar`]. To change a grammar, clone its model, edit that, and convert it back.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) cfg: Cfg,
    /// One entry for each variable of `cfg`.
    pub(crate) variables: Vec<Variable>,
    /// One entry for each terminal of `cfg`.
    pub(crate) terminals: Vec<Terminal>,
    /// One entry for each rule of `cfg`.
    pub(crate) notes: Vec<Notes>,
    pub(crate) lexicon: Lexicon,
    /// The declared levels of precedence, the loosest first.
    pub(crate) levels: Vec<Level>,
    /// Whether the levels settle every kind of conflict, by dropping moves from the LALR(1) table as Bison
    /// does. This is false if there are no levels.
    pub(crate) has_lalr_precedence: bool,
    /// Whether generated types follow the labels of fields, and have one field for a separated list.
    pub(crate) has_named_fields: bool,
    pub(crate) tree_order: TreeOrder,
    /// True for an ANTLR grammar that was read without a choice of start symbol. ANTLR has none, so the
    /// first rule stands in.
    pub(crate) start_is_guessed: bool,
    pub(crate) display_names: DisplayNames,
    pub(crate) style: Style,
    /// The texts that the grammar was read from, which every [`Span`] points into.
    pub(crate) sources: Sources,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// How the symbols of a text grammar are told apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `S -> aSb | ε`: nearly every character is a symbol.
    Compact,
    /// `stmt -> if cond then stmt`: white space separates the symbols.
    Spaced,
    /// `sum -> term ('+' term)*`: terminals are quoted, and EBNF is allowed.
    #[default]
    Quoted,
}

/// How a grammar was written, so that a grammar that is derived from it can be shown in the same way.
#[derive(Clone, Debug)]
pub(crate) struct Style {
    pub(crate) notation: Notation,
    /// What stands between the two sides of a rule, such as `->` or `::=`.
    pub(crate) arrow: &'static str,
    /// Whether variables stand in angle brackets.
    pub(crate) angled: bool,
    /// What the file was read as, in words: `compact style`, `Bison`.
    pub(crate) reading: &'static str,
}

impl Style {
    /// The style of a grammar that was read from another format than the text notation.
    pub(crate) fn of_format(reading: &'static str) -> Self {
        Self { notation: Notation::Quoted, arrow: "->", angled: false, reading }
    }
}

impl From<Model> for Grammar {
    fn from(model: Model) -> Self {
        Self(Arc::new(model))
    }
}

impl Grammar {
    /// Returns the name of the start symbol.
    pub fn start(&self) -> &str {
        &self.variable(self.cfg().start()).name
    }

    /// Returns the rules in the order in which they were written, and after them the rules that EBNF
    /// operators stand for.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleRef<'_>> + DoubleEndedIterator + Clone {
        self.cfg().rules().map(|(id, _)| RuleRef::new(self, id))
    }

    /// Returns the name of each variable. An EBNF operator is a variable too, and its name is its text,
    /// such as `term*`.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.variables.iter().map(|variable| variable.name.as_str())
    }

    /// Returns the name of each terminal. That is the text of a literal, or the name of a token.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.terminals.iter().map(|terminal| terminal.name.as_str())
    }

    /// Returns the warnings that reading the grammar gave.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// Returns a few words for people on what the grammar was read as, such as `compact style` or `Bison`.
    pub fn read_as(&self) -> &str {
        self.0.style.reading
    }

    /// Returns the names of the files that the grammar was read from, imports included.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.0.sources.iter().map(|source| source.name.as_str())
    }

    pub(crate) fn model(&self) -> &Model {
        &self.0
    }

    /// Whether both are clones of one grammar. Equal grammars that were read apart are not.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn cfg(&self) -> &Cfg {
        &self.0.cfg
    }

    pub(crate) fn variable(&self, var: VarId) -> &Variable {
        &self.0.variables[var.index()]
    }

    /// Returns the name of a symbol's nodes in a tree.
    pub(crate) fn node_name(&self, symbol: Symbol) -> &str {
        let own_name = symbol.var().and_then(|var| self.variable(var).node_name.as_deref());
        own_name.unwrap_or_else(|| self.name(symbol))
    }

    pub(crate) fn terminal(&self, term: TermId) -> &Terminal {
        &self.0.terminals[term.index()]
    }

    pub(crate) fn notes(&self, rule: RuleId) -> &Notes {
        &self.0.notes[rule.index()]
    }

    /// Returns the label of each symbol of a rule, or nothing if the rule has no named fields.
    pub(crate) fn field_labels(&self, rule: RuleId) -> &[Option<String>] {
        if self.0.has_named_fields { &self.notes(rule).field_labels } else { &[] }
    }

    pub(crate) fn lexicon(&self) -> &Lexicon {
        &self.0.lexicon
    }

    /// The plain name of a symbol, without the quotes or brackets of any style.
    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Term(term) => &self.terminal(term).name,
            Symbol::Var(var) => &self.variable(var).name,
        }
    }

    /// The file, line and column of a span, if there is a span.
    pub(crate) fn locate(&self, span: impl Into<Option<Span>>) -> Option<Location> {
        span.into().map(|span| self.0.sources.locate(span))
    }

    /// Whether some rule has a probability.
    pub(crate) fn has_probabilities(&self) -> bool {
        self.0.notes.iter().any(|notes| notes.probability.is_some())
    }

    /// Whether the grammar declares any precedence, in Bison's way or in ANTLR's.
    pub(crate) fn has_precedence(&self) -> bool {
        !self.0.levels.is_empty() || self.0.notes.iter().any(|notes| notes.rank.is_some())
    }
}
