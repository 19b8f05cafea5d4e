//! A grammar on its way into another format: how each symbol is written there, and what is lost.
//!
//! An operator that the format has is written in place. Any other gets a name, and its lowered
//! rules are written like a variable's. Inner operators have lower numbers, so one pass spells all.

use super::Written;
use super::dialect::{Dialect, Phrase};
use super::names::Names;
use crate::base::prose::{code, listed};
use crate::base::{Diagnostic, Span};
use crate::grammar::{Action, Grammar, Notes, Pattern, Role, Symbol, TermId, TermKind, Token, VarId};

#[derive(Debug)]
pub(super) struct Draft<'g> {
    pub(super) grammar: &'g Grammar,
    /// The format's name, for messages.
    format: &'static str,
    pub(super) names: Names,
    pub(super) terminals: Vec<Phrase>,
    pub(super) variables: Vec<Phrase>,
    /// The variables that need rules of their own, the start symbol first.
    pub(super) named: Vec<VarId>,
    /// For each terminal, the tokens that emit it.
    pub(super) tokens: Vec<Vec<&'g Token>>,
    /// For each terminal, whether some rule has it.
    pub(super) is_used: Vec<bool>,
    warnings: Vec<Diagnostic>,
}

impl<'g> Draft<'g> {
    pub(super) fn new(grammar: &'g Grammar, format: &'static str, names: Names) -> Self {
        let count = grammar.cfg().term_count();
        let (mut tokens, mut is_used) = (vec![Vec::new(); count], vec![false; count]);
        for token in &grammar.lexicon().tokens {
            if let Action::Emit(term) = token.action {
                tokens[term.index()].push(token);
            }
        }
        let symbols = grammar.cfg().rules().flat_map(|(_, rule)| &rule.rhs);
        symbols.filter_map(|symbol| symbol.term()).for_each(|term| is_used[term.index()] = true);
        let (terminals, variables, named, warnings) = Default::default();
        Self { grammar, format, names, terminals, variables, named, tokens, is_used, warnings }
    }

    /// Whether a terminal is a literal that matches its own text and nothing else.
    pub(super) fn is_plain(&self, term: TermId) -> bool {
        self.grammar.terminal(term).kind == TermKind::Literal && self.tokens[term.index()].is_empty()
    }

    /// What a terminal matches.
    pub(super) fn patterns(&self, term: TermId) -> Vec<Pattern> {
        let terminal = self.grammar.terminal(term);
        match (&terminal.kind, &self.tokens[term.index()][..]) {
            (TermKind::Set(set), _) => vec![Pattern::Regex(set.to_string())],
            (_, []) => vec![Pattern::Literal(terminal.name.clone())],
            (_, tokens) => tokens.iter().map(|token| token.pattern.clone()).collect(),
        }
    }

    /// Gives a terminal a name, in the case that `recase` makes.
    pub(super) fn name_terminal(&mut self, term: TermId, recase: impl Fn(String) -> String) -> Phrase {
        let terminal = self.grammar.terminal(term);
        let is_nameless = terminal.is_anonymous() || matches!(terminal.kind, TermKind::Set(_));
        let legal = self.names.legal(if is_nameless { "" } else { &terminal.name }, "TOKEN");
        Phrase::atom(self.names.claim(&recase(legal)))
    }

    /// Spells all the symbols. `terminal` says how a terminal is written.
    pub(super) fn spell<D: Dialect>(
        &mut self,
        recase: impl Fn(String) -> String,
        mut terminal: impl FnMut(&mut Self, TermId) -> Phrase,
    ) {
        let (grammar, cfg) = (self.grammar, self.grammar.cfg());
        self.variables = vec![Phrase::default(); cfg.var_count()];
        let mut wanted: Vec<(VarId, String)> =
            (cfg.vars().filter(|&var| !grammar.variable(var).is_operator()))
                .map(|var| (var, recase(self.names.legal(&grammar.variable(var).name, "rule"))))
                .collect();
        self.named = wanted.iter().map(|&(var, _)| var).collect();
        self.named.sort_by_key(|&var| var != cfg.start());
        // A name that is legal as it stands has the first claim.
        wanted.sort_by_key(|(var, name)| *name != grammar.variable(*var).name);
        for (var, name) in wanted {
            self.variables[var.index()] = Phrase::atom(self.names.claim(&name));
        }
        self.terminals = cfg.terms().map(|term| terminal(self, term)).collect();
        for var in cfg.vars().filter(|&var| grammar.variable(var).is_operator()) {
            self.variables[var.index()] = self.operator::<D>(var).unwrap_or_else(|| {
                self.named.push(var);
                let stem = match grammar.variable(var).role {
                    Role::Repeat { max: Some(1), .. } => "optional",
                    Role::Repeat { .. } => "repeated",
                    _ => "group",
                };
                Phrase::atom(self.names.claim(&recase(stem.to_owned())))
            });
        }
    }

    fn operator<D: Dialect>(&self, var: VarId) -> Option<Phrase> {
        let group =
            || (!self.grammar.cfg().rule_ids(var).is_empty()).then(|| D::choice(self.alternatives::<D>(var)));
        match &self.grammar.variable(var).role {
            _ if !D::HAS_GROUPS => None,
            Role::Repeat { body, min, max } => D::repeat(&self.sequence::<D>(body), *min, *max),
            Role::Class(set) if D::word("", false).is_some() => D::class(set),
            Role::Word { text, ignore_case } => D::word(text, *ignore_case).or_else(group),
            _ => group(),
        }
    }

    pub(super) fn symbol(&self, symbol: Symbol) -> &Phrase {
        match symbol {
            Symbol::Term(term) => &self.terminals[term.index()],
            Symbol::Var(var) => &self.variables[var.index()],
        }
    }

    pub(super) fn name(&self, var: VarId) -> &str {
        &self.variables[var.index()].text
    }

    pub(super) fn sequence<D: Dialect>(&self, symbols: &[Symbol]) -> Phrase {
        D::sequence(symbols.iter().map(|&symbol| self.symbol(symbol).clone()))
    }

    pub(super) fn alternatives<D: Dialect>(&self, var: VarId) -> Vec<Phrase> {
        self.grammar.cfg().rules_of(var).map(|(_, rule)| self.sequence::<D>(&rule.rhs)).collect()
    }

    pub(super) fn warn(&mut self, span: Option<Span>, message: impl Into<String>) -> &mut Diagnostic {
        self.warnings.push(Diagnostic::warning(message).at(self.grammar.locate(span)));
        let last = self.warnings.len() - 1;
        &mut self.warnings[last]
    }

    /// Warns that the format cannot express `what`, if the grammar `has` it.
    pub(super) fn lose(&mut self, has: bool, what: &str) {
        if has {
            self.warn(None, format!("{} cannot express {what}", self.format));
        }
    }

    /// Warns of what cannot be expressed about these terminals, if there are any.
    pub(super) fn lose_of(&mut self, terms: &[TermId], what: &str) {
        let names = listed(terms.iter().map(|&term| code(&self.grammar.terminal(term).name)), "and", 8);
        self.lose(!terms.is_empty(), &format!("{what} {names}"));
    }

    fn lose_notes(&mut self, has: impl Fn(&Notes) -> bool, what: &str) {
        self.lose(self.grammar.model().notes.iter().any(has), &format!("{what}, so that is left out"));
    }

    pub(super) fn lose_labels(&mut self) {
        self.lose_notes(|notes| notes.label.is_some(), "the labelling of alternatives");
    }

    pub(super) fn lose_ranks(&mut self) {
        self.lose_notes(|notes| notes.rank.is_some(), "precedence by the order of alternatives");
    }

    /// Warns of what only Bison has.
    pub(super) fn lose_levels(&mut self) {
        self.lose(!self.grammar.model().levels.is_empty(), "declared precedence, so that is left out");
        self.lose_notes(|notes| !notes.actions.is_empty(), "where mid-rule actions stand");
    }

    pub(super) fn has_token(&self, test: impl Fn(&Token) -> bool) -> bool {
        self.grammar.lexicon().tokens.iter().any(test)
    }

    pub(super) fn has_modes(&self) -> bool {
        self.has_token(|token| !token.mode.is_empty() || !token.changes.is_empty())
    }

    /// The end of the input in a format that has no symbol for it.
    pub(super) fn lose_end<D: Dialect>(&mut self, term: TermId) -> Phrase {
        self.lose(self.is_used[term.index()], "the end of the input inside a rule, so that is left out");
        D::sequence([])
    }

    /// Warns of all that a format of bare rules loses.
    pub(super) fn lose_all_but_rules(&mut self) {
        self.lose(!self.grammar.lexicon().tokens.is_empty(), "tokens, so their patterns are left out");
        self.lose_levels();
        self.lose_ranks();
        self.lose_labels();
    }

    pub(super) fn finish(self, text: String) -> Written {
        Written { text, warnings: self.warnings }
    }
}

/// A rule on one line if it is short, and otherwise with its `bar`s under the last character of its `head`.
pub(super) fn lay_out(head: &str, bar: &str, alternatives: &[Phrase]) -> String {
    let texts: Vec<&str> = alternatives.iter().map(|alternative| &alternative.text[..]).collect();
    let line = format!("{head} {}", texts.join(&format!(" {bar} ")));
    let indent = " ".repeat(head.len().min(32) - 1);
    let text =
        if line.len() <= 80 { line } else { format!("{head} {}", texts.join(&format!("\n{indent}{bar} "))) };
    text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
