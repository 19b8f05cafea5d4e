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
    /// A terminal, with the text of its literal, without quotes, or with the name of its token.
    Terminal(&'a str),
    /// A variable, with its name or with the text of the EBNF operator that it stands for.
    Variable(&'a str),
}

impl<'a> RuleRef<'a> {
    pub(crate) fn new(grammar: &'a Grammar, id: RuleId) -> Self {
        Self { grammar, id }
    }

    /// Returns the position of this rule in [`Grammar::rules`], counted from 0.
    pub fn index(self) -> usize {
        self.id.index()
    }

    /// Returns the name of the variable on the left side.
    pub fn lhs(self) -> &'a str {
        &self.grammar.variable(self.grammar.cfg()[self.id].lhs).name
    }

    /// Returns the symbols of the right side. An ε-rule has none.
    pub fn rhs(self) -> impl ExactSizeIterator<Item = SymbolRef<'a>> + DoubleEndedIterator + Clone {
        self.grammar.cfg()[self.id].rhs.iter().map(move |&symbol| self.grammar.symbol_ref(symbol))
    }

    /// Returns the name that the grammar gives this alternative, as `%name` does.
    pub fn label(self) -> Option<&'a str> {
        self.grammar.notes(self.id).label.as_deref()
    }

    /// Returns the probability that is written after this rule, as in `NP -> Det N [0.6]`. It is finite and not
    /// negative, but may be above 1. A rule that has none counts as 1.
    pub fn probability(self) -> Option<f64> {
        self.grammar.notes(self.id).probability
    }

    /// Returns the place where this rule is written, if it has one.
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
    /// A symbol by its name.
    pub(crate) fn symbol_ref(&self, symbol: Symbol) -> SymbolRef<'_> {
        match symbol {
            Symbol::Term(_) => SymbolRef::Terminal(self.name(symbol)),
            Symbol::Var(_) => SymbolRef::Variable(self.name(symbol)),
        }
    }

    /// One symbol, as `notation` writes it.
    pub(crate) fn spell(&self, symbol: Symbol, notation: Notation) -> String {
        match symbol {
            Symbol::Var(var) => self.spell_var(var, notation),
            Symbol::Term(term) if notation == Notation::Quoted => self.terminal(term).spelled(),
            Symbol::Term(term) => visible(&self.terminal(term).name),
        }
    }

    fn spell_var(&self, var: VarId, notation: Notation) -> String {
        let variable = self.variable(var);
        if self.model().style.angled && !variable.is_operator() {
            return spelling::angled(&variable.name);
        }
        // A name such as `if-stmt` needs no brackets, as long as a rule shows that it is one variable.
        let has_rules = !self.cfg().rule_ids(var).is_empty();
        if has_rules && variable.name.split('-').all(spelling::is_bare) {
            return variable.name.clone();
        }
        if notation == Notation::Quoted { variable.spelled() } else { visible(&variable.name) }
    }

    /// A sequence of symbols, as `notation` writes it. The empty sequence is `ε`.
    pub(crate) fn spell_all(&self, symbols: &[Symbol], notation: Notation) -> String {
        let [before_last @ .., _] = symbols else { return "ε".to_owned() };
        // The compact style has no spaces. But people cannot read `T_aM_1`, so a subscript brings them back.
        let has_subscript = |&symbol: &Symbol| symbol.var().is_some() && self.name(symbol).contains('_');
        let is_joined = notation == Notation::Compact && !before_last.iter().any(has_subscript);
        let spelled: Vec<String> = symbols.iter().map(|&symbol| self.spell(symbol, notation)).collect();
        spelled.join(if is_joined { "" } else { " " })
    }

    /// A sequence of symbols in the grammar's own style.
    pub(crate) fn show(&self, symbols: &[Symbol]) -> String {
        self.spell_all(symbols, self.model().style.notation)
    }

    /// A sentence in the grammar's own style.
    pub(crate) fn show_sentence(&self, sentence: &[TermId]) -> String {
        let symbols: Vec<Symbol> = sentence.iter().copied().map(Symbol::Term).collect();
        self.show(&symbols)
    }

    /// A variable in the grammar's own style.
    pub(crate) fn show_var(&self, var: VarId) -> String {
        self.show(&[Symbol::Var(var)])
    }

    /// A rule over this grammar's symbols, whether or not it is one of its rules.
    pub(crate) fn show_rule(&self, rule: &Rule) -> String {
        format!("{} {} {}", self.show_var(rule.lhs), self.model().style.arrow, self.show(&rule.rhs))
    }

    /// A rule with a dot after `position` symbols, such as `E -> E • + T`.
    pub(crate) fn show_item(&self, rule: &Rule, position: usize) -> String {
        let mut parts: Vec<String> = rule.rhs.iter().map(|&symbol| self.show(&[symbol])).collect();
        parts.insert(position, "•".to_owned());
        format!("{} {} {}", self.show_var(rule.lhs), self.model().style.arrow, parts.join(" "))
    }
}
