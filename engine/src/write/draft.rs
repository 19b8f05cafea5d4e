//! A grammar on its way into another format: how each symbol is written there, and what is lost.
//!
//! An operator that the format has is written in place. Any other gets a name, and its rules are written
//! like a variable's. For `list -> item*`, ANTLR gets `list : item*`, and Bison gets `list : repeated` with
//! `repeated : %empty | repeated item`. Inner operators have lower numbers, so one pass spells them all.

use rustc_hash::FxHashSet;

use super::Written;
use super::dialect::{Dialect, Phrase, joined};
use super::names::Names;
use crate::base::prose::{code, listed};
use crate::base::{Diagnostic, Span};
use crate::grammar::{Action, Grammar, LexerKind, Pattern, Role, Symbol, TermId, TermKind, Token, VarId};
use crate::lex::is_recursive;

/// The most terminals that one warning names.
const MAX_LISTED: usize = 8;

/// A rule that would make a longer line gets one line for each alternative.
pub(super) const LINE_WIDTH: usize = 80;

/// The furthest column for the bar that begins such a line.
const MAX_INDENT: usize = 32;

#[derive(Debug)]
pub(super) struct Draft<'g> {
    pub(super) grammar: &'g Grammar,
    /// The format's name, for messages.
    format: &'static str,
    pub(super) names: Names,
    /// For each terminal, how it is written in a rule.
    pub(super) terminals: Vec<Phrase>,
    /// For each variable, how it is written in a rule.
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
        let mut tokens = vec![Vec::new(); grammar.cfg().term_count()];
        for token in &grammar.lexicon().tokens {
            if let Action::Emit(term) = token.action {
                tokens[term.index()].push(token);
            }
        }
        let mut draft = Self {
            grammar,
            format,
            names,
            terminals: Vec::new(),
            variables: Vec::new(),
            named: Vec::new(),
            tokens,
            is_used: grammar.cfg().used_terminals(),
            warnings: Vec::new(),
        };
        if grammar.model().has_named_fields {
            draft.cannot_express("`%fields` and the labels of fields, so they are left out");
        }
        draft
    }

    /// Whether a terminal is a literal that matches its own text and nothing else.
    pub(super) fn is_plain(&self, term: TermId) -> bool {
        self.grammar.terminal(term).kind == TermKind::Literal && self.tokens[term.index()].is_empty()
    }

    /// The patterns that a terminal matches.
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

    /// Spells all the symbols. `recase` gives a variable's name its case, and `terminal` spells a terminal.
    pub(super) fn spell<D: Dialect>(
        &mut self,
        recase: impl Fn(String) -> String,
        mut terminal: impl FnMut(&mut Self, TermId) -> Phrase,
    ) {
        let grammar = self.grammar;
        self.name_variables(&recase);
        self.terminals = grammar.cfg().terms().map(|term| terminal(self, term)).collect();
        for var in grammar.cfg().vars().filter(|&var| grammar.variable(var).is_operator()) {
            self.variables[var.index()] = match self.operator::<D>(var) {
                Some(in_place) => in_place,
                None => self.name_operator(var, &recase),
            };
        }
        if !D::KEEPS_TWINS {
            self.lose_twins::<D>();
        }
        if !D::HAS_LAZY_RULES && grammar.model().variables.iter().any(|variable| variable.is_lazy) {
            self.cannot_express("non-greedy operators in rules, so another tree may come first");
        }
    }

    fn name_variables(&mut self, recase: impl Fn(String) -> String) {
        let grammar = self.grammar;
        let cfg = grammar.cfg();
        self.named = cfg.vars().filter(|&var| !grammar.variable(var).is_operator()).collect();

        let legal = |var: VarId| recase(self.names.legal(&grammar.variable(var).name, "rule"));
        let mut wanted: Vec<(VarId, String)> = self.named.iter().map(|&var| (var, legal(var))).collect();
        // A name that is legal as it stands has the first claim.
        wanted.sort_by_key(|(var, name)| *name != grammar.variable(*var).name);
        self.variables = vec![Phrase::default(); cfg.var_count()];
        for (var, name) in wanted {
            self.variables[var.index()] = Phrase::atom(self.names.claim(&name));
        }
        self.named.sort_by_key(|&var| var != cfg.start());
    }

    /// Makes a variable of an operator that the format lacks.
    fn name_operator(&mut self, var: VarId, recase: impl Fn(String) -> String) -> Phrase {
        self.named.push(var);
        let stem = match self.grammar.variable(var).role {
            Role::Repeat { max: Some(1), .. } => "optional",
            Role::Repeat { .. } => "repeated",
            _ => "group",
        };
        Phrase::atom(self.names.claim(&recase(stem.to_owned())))
    }

    /// An operator as the format writes it in place, if it can.
    fn operator<D: Dialect>(&self, var: VarId) -> Option<Phrase> {
        if !D::HAS_GROUPS {
            return None;
        }
        let variable = self.grammar.variable(var);
        match &variable.role {
            Role::Repeat { body, min, max } => {
                let greedy = D::repeat(&self.sequence::<D>(body), *min, *max)?;
                if variable.is_lazy && D::HAS_LAZY_RULES {
                    return Some(Phrase::loose(greedy.text + D::LAZY?));
                }
                Some(greedy)
            }
            Role::Class(set) if D::MATCHES_CHARS => D::class(set),
            Role::Word { text, ignore_case } if D::MATCHES_CHARS => D::word(text, *ignore_case),
            // A choice among nothing would read as ε.
            _ if self.grammar.cfg().rule_ids(var).is_empty() => None,
            _ => Some(D::choice(self.alternatives::<D>(var))),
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

    pub(super) fn has_token(&self, test: impl Fn(&Token) -> bool) -> bool {
        self.grammar.lexicon().tokens.iter().any(test)
    }

    pub(super) fn has_modes(&self) -> bool {
        self.has_token(|token| !token.mode.is_empty() || !token.changes.is_empty())
    }

    pub(super) fn finish(mut self, text: String) -> Written {
        if !self.grammar.model().displayed_symbols().is_empty() {
            self.cannot_express("display names, so they are left out");
        }
        Written::new(text, self.warnings)
    }
}

/// The warnings. Each `lose_…` method warns only if the grammar has the thing that it names.
impl Draft<'_> {
    pub(super) fn warn(&mut self, span: Option<Span>, message: impl Into<String>) -> &mut Diagnostic {
        self.warnings.push(Diagnostic::warning(message).at(self.grammar.locate(span)));
        let last = self.warnings.len() - 1;
        &mut self.warnings[last]
    }

    /// Warns that the format cannot express `what`.
    pub(super) fn cannot_express(&mut self, what: &str) {
        self.warn(None, format!("{} cannot express {what}", self.format));
    }

    /// Warns that the format cannot express `what`, which the names of the terminals complete.
    pub(super) fn lose_of(&mut self, terms: &[TermId], what: &str) {
        if !terms.is_empty() {
            let names = terms.iter().map(|&term| code(&self.grammar.terminal(term).name));
            let names = listed(names, "and", MAX_LISTED);
            self.cannot_express(&format!("{what} {names}"));
        }
    }

    /// Warns if two alternatives are written alike, as `'ab'` and `'a' 'b'` are in a grammar over
    /// characters. They count as one when the file is read.
    fn lose_twins<D: Dialect>(&mut self) {
        let has_twins = |&var: &VarId| {
            let alternatives = self.alternatives::<D>(var);
            let mut texts = FxHashSet::default();
            !alternatives.iter().all(|alternative| texts.insert(&alternative.text))
        };
        if let Some(var) = self.grammar.cfg().vars().find(has_twins) {
            let name = code(&self.grammar.variable(var).name);
            self.cannot_express(&format!("how two alternatives of {name} differ, so they will count as one"));
        }
    }

    pub(super) fn lose_labels(&mut self) {
        if self.grammar.model().notes.iter().any(|notes| notes.label.is_some()) {
            self.cannot_express("the labels of alternatives, so they are left out");
        }
    }

    pub(super) fn lose_ranks(&mut self) {
        if self.grammar.model().notes.iter().any(|notes| notes.rank.is_some()) {
            self.cannot_express("precedence by the order of alternatives, so that is left out");
        }
    }

    /// Warns of what only Bison has: levels of precedence, and mid-rule actions.
    pub(super) fn lose_levels(&mut self) {
        let model = self.grammar.model();
        if !model.levels.is_empty() {
            self.cannot_express("declared precedence, so that is left out");
        }
        if model.notes.iter().any(|notes| !notes.actions.is_empty()) {
            self.cannot_express("where mid-rule actions stand, so that is left out");
        }
    }

    pub(super) fn lose_recursion(&mut self) {
        if self.has_token(|token| matches!(&token.pattern, Pattern::Antlr(regex) if is_recursive(regex))) {
            self.warn(None, "recursive tokens are written out, so they nest only to a limited depth");
        }
    }

    pub(super) fn lose_priorities(&mut self) {
        if self.has_token(|token| token.priority != 0) {
            self.cannot_express("the priorities of tokens, so they are left out");
        }
    }

    /// Warns in a format that is always read with the default lexer.
    pub(super) fn lose_lexer_kind(&mut self) {
        let kind = self.grammar.lexicon().lexer_kind;
        if kind != LexerKind::Words {
            let lexer = code(kind.name());
            self.cannot_express(&format!("the lexer {lexer}, so white space in the input will be skipped"));
        }
    }

    /// Spells the end of the input as ε, in a format that has no symbol for it.
    pub(super) fn lose_end<D: Dialect>(&mut self, term: TermId) -> Phrase {
        if self.is_used[term.index()] {
            self.cannot_express("the end of the input inside a rule, so that is left out");
        }
        D::sequence([])
    }

    /// Warns of all that a format of bare rules loses.
    pub(super) fn lose_all_but_rules(&mut self) {
        if !self.grammar.lexicon().tokens.is_empty() {
            self.cannot_express("tokens, so their patterns are left out");
        }
        self.lose_lexer_kind();
        self.lose_levels();
        self.lose_ranks();
        self.lose_labels();
    }
}

/// Writes a rule on one line if it is short. Otherwise each `bar` stands under the last character of `head`.
pub(super) fn lay_out(head: &str, bar: &str, alternatives: &[Phrase]) -> String {
    let mut text = format!("{head} {}", joined(alternatives, &format!(" {bar} ")));
    if text.len() > LINE_WIDTH {
        let indent = " ".repeat(head.len().min(MAX_INDENT) - 1);
        text = format!("{head} {}", joined(alternatives, &format!("\n{indent}{bar} ")));
    }
    // An empty alternative leaves a space at the end of its line.
    text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
