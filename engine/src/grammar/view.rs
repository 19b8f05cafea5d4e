//! Rules and symbols as people see them: by name, in the grammar's own style.

use std::fmt;

use super::{Grammar, Notation, Rule, RuleId, Symbol, TermId, VarId, spelling};
use crate::base::Location;
use crate::base::prose::visible;

/// One rule of a [`Grammar`]. It displays in the grammar's style, such as `E -> E+T`.
#[derive(Clone, Copy)]
pub struct RuleRef<'a> {
    grammar: &'a Grammar,
    id: RuleId,
}

/// A symbol of a rule, by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(clippy::exhaustive_enums, reason = "a context-free grammar has no third kind of symbol")]
pub enum SymbolRef<'a> {
    /// A literal's text without quotes, or a token's name.
    Terminal(&'a str),
    /// A variable's name, or the text of an EBNF operator.
    Variable(&'a str),
}

impl<'a> RuleRef<'a> {
    pub(crate) fn new(grammar: &'a Grammar, id: RuleId) -> Self {
        Self { grammar, id }
    }

    /// Its place in [`Grammar::rules`].
    pub fn index(self) -> usize {
        self.id.index()
    }

    /// The variable that it defines.
    pub fn lhs(self) -> &'a str {
        &self.grammar.variable(self.grammar.cfg()[self.id].lhs).name
    }

    /// The symbols of its right side.
    pub fn rhs(self) -> impl ExactSizeIterator<Item = SymbolRef<'a>> + DoubleEndedIterator + Clone {
        self.grammar.cfg()[self.id].rhs.iter().map(move |&symbol| match symbol {
            Symbol::Term(_) => SymbolRef::Terminal(self.grammar.name(symbol)),
            Symbol::Var(_) => SymbolRef::Variable(self.grammar.name(symbol)),
        })
    }

    /// The name that the grammar gives this alternative.
    pub fn label(self) -> Option<&'a str> {
        self.grammar.notes(self.id).label.as_deref()
    }

    /// Where it is written.
    pub fn location(self) -> Option<Location> {
        self.grammar.locate(self.grammar.notes(self.id).span)
    }
}

/// Rules are equal if they are the same rule of clones of one [`Grammar`].
impl PartialEq for RuleRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.grammar.is(other.grammar) && self.id == other.id
    }
}

impl Eq for RuleRef<'_> {}

impl std::hash::Hash for RuleRef<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Display for RuleRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.grammar.show_rule(&self.grammar.cfg()[self.id]))
    }
}

impl fmt::Debug for RuleRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Grammar {
    /// One symbol, as `notation` writes it.
    pub(crate) fn spell(&self, symbol: Symbol, notation: Notation) -> String {
        match symbol {
            Symbol::Var(var) if self.model().style.angled && !self.variable(var).is_operator() => {
                spelling::angled(self.name(symbol))
            }
            Symbol::Var(var)
                if self.name(symbol).split('-').all(spelling::is_bare)
                    && !self.cfg().rule_ids(var).is_empty() =>
            {
                self.name(symbol).to_owned()
            }
            Symbol::Var(var) if notation == Notation::Quoted => self.variable(var).spelled(),
            Symbol::Term(term) if notation == Notation::Quoted => self.terminal(term).spelled(),
            _ => visible(self.name(symbol)),
        }
    }

    /// A sequence of symbols, as `notation` writes it.
    pub(crate) fn spell_all(&self, symbols: &[Symbol], notation: Notation) -> String {
        let Some((_, but_last)) = symbols.split_last() else { return "ε".to_owned() };
        // `T_aM_1` would read back, but people cannot read it.
        let glued = notation == Notation::Compact
            && !but_last.iter().any(|&s| s.var().is_some() && self.name(s).contains('_'));
        let spelled: Vec<String> = symbols.iter().map(|&symbol| self.spell(symbol, notation)).collect();
        spelled.join(if glued { "" } else { " " })
    }

    /// A sequence of symbols in the grammar's own style.
    pub(crate) fn show(&self, symbols: &[Symbol]) -> String {
        self.spell_all(symbols, self.model().style.notation)
    }

    pub(crate) fn show_sentence(&self, sentence: &[TermId]) -> String {
        self.show(&sentence.iter().copied().map(Symbol::Term).collect::<Vec<_>>())
    }

    pub(crate) fn show_var(&self, var: VarId) -> String {
        self.show(&[Symbol::Var(var)])
    }

    /// A rule over this grammar's symbols, whether or not it is one of its rules.
    pub(crate) fn show_rule(&self, rule: &Rule) -> String {
        format!("{} {} {}", self.show_var(rule.lhs), self.model().style.arrow, self.show(&rule.rhs))
    }

    /// A rule with a dot after `position` symbols.
    pub(crate) fn show_item(&self, rule: &Rule, position: usize) -> String {
        let mut parts: Vec<String> = rule.rhs.iter().map(|&symbol| self.show(&[symbol])).collect();
        parts.insert(position, "•".to_owned());
        format!("{} {} {}", self.show_var(rule.lhs), self.model().style.arrow, parts.join(" "))
    }
}
