//! Writes gramlab's own JSON, by filling the [`Document`] that the reader takes apart.

use rustc_hash::FxHashSet;
use serde::{Serialize, Serializer};

use super::explicit::{Mentions, mentioned_terminals, with_explicit_lexicon};
use crate::grammar::{
    Action, CharSet, Grammar, Level, LexerKind, ModeChange, Notation, Pattern, Role, RuleId, Symbol, TermId,
    TermKind, Terminal, Token, TreeOrder, Variable,
};
use crate::read::document::{self, Document, VERSION};

impl Serialize for Grammar {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let grammar = with_explicit_lexicon(self, Mentions::WithPrecedence);
        DocumentBuilder::new(&grammar).document().serialize(serializer)
    }
}

/// Replaces a grammar's numbers with names.
struct DocumentBuilder<'a> {
    grammar: &'a Grammar,
    /// The terminals that the document mentions.
    terminals: Vec<&'a Terminal>,
    /// The names that belong to several of those, as `a` does to the literal `'a'` and to a token `a`.
    shared_names: FxHashSet<&'a str>,
}

impl<'a> DocumentBuilder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let is_mentioned = mentioned_terminals(grammar, Mentions::WithPrecedence);
        let mentioned = grammar.cfg().terms().filter(|term| is_mentioned[term.index()]);
        let terminals: Vec<&Terminal> = mentioned.map(|term| grammar.terminal(term)).collect();

        let mut names = FxHashSet::default();
        let mut shared_names = FxHashSet::default();
        for &terminal in &terminals {
            if !names.insert(terminal.name.as_str()) {
                shared_names.insert(terminal.name.as_str());
            }
        }
        Self { grammar, terminals, shared_names }
    }

    fn document(&self) -> Document {
        let model = self.grammar.model();
        let lexer_kind = model.lexicon.lexer_kind;
        Document {
            version: VERSION,
            start: self.grammar.start().to_owned(),
            start_guessed: model.start_is_guessed,
            rules: model.cfg.rules().map(|(id, _)| self.rule(id)).collect(),
            operators: model.variables.iter().filter_map(|variable| self.operator(variable)).collect(),
            terminals: self.terminals.iter().copied().filter_map(declaration).collect(),
            lexer_kind: (lexer_kind != LexerKind::Words).then(|| lexer_kind.name().to_owned()),
            second_try: model.lexicon.is_kind_guessed,
            tokens: model.lexicon.tokens.iter().map(|token| self.token(token)).collect(),
            precedence: model.levels.iter().map(|level| self.level(level)).collect(),
            lalr: model.has_lalr_precedence,
            named_fields: model.has_named_fields,
            order: (model.tree_order == TreeOrder::Antlr).then_some(document::StoredOrder::Antlr),
            display: self.display_names(),
            style: self.style(),
        }
    }

    fn display_names(&self) -> Vec<document::StoredDisplayName> {
        let mut names = Vec::new();
        for (symbol, text) in self.grammar.model().displayed_symbols() {
            names.push(document::StoredDisplayName { symbol: self.symbol(symbol), text: text.to_owned() });
        }
        names
    }

    /// The style, without the parts that are the default.
    fn style(&self) -> document::StoredStyle {
        let style = &self.grammar.model().style;
        let notation = match style.notation {
            Notation::Compact => Some("compact".to_owned()),
            Notation::Spaced => Some("spaced".to_owned()),
            Notation::Quoted => None,
        };
        let arrow = (style.arrow != "->").then(|| style.arrow.to_owned());
        document::StoredStyle { notation, arrow, angled: style.angled }
    }

    fn level(&self, level: &Level) -> document::StoredLevel {
        document::StoredLevel {
            assoc: level.assoc.name().to_owned(),
            terminals: level.terminals.iter().map(|&term| self.terminal(term)).collect(),
        }
    }

    fn terminal(&self, term: TermId) -> document::TerminalRef {
        let terminal = self.grammar.terminal(term);
        let is_shared = self.shared_names.contains(terminal.name.as_str());
        document::TerminalRef { t: terminal.name.clone(), kind: is_shared.then(|| kind(terminal)) }
    }

    fn symbols(&self, symbols: &[Symbol]) -> Vec<document::StoredSymbol> {
        symbols.iter().map(|&symbol| self.symbol(symbol)).collect()
    }

    fn symbol(&self, symbol: Symbol) -> document::StoredSymbol {
        match symbol {
            Symbol::Term(term) => document::StoredSymbol::Terminal(self.terminal(term)),
            Symbol::Var(_) => document::StoredSymbol::Variable { n: self.grammar.name(symbol).to_owned() },
        }
    }

    fn rule(&self, id: RuleId) -> document::StoredRule {
        let rule = &self.grammar.cfg()[id];
        let notes = self.grammar.notes(id);
        document::StoredRule {
            lhs: self.grammar.variable(rule.lhs).name.clone(),
            rhs: self.symbols(&rule.rhs),
            label: notes.label.clone(),
            fields: self.grammar.field_labels(id).to_vec(),
            prec: notes.prec.map(|term| self.terminal(term)),
            rank: notes.rank.map(|rank| document::StoredRank {
                level: rank.level,
                assoc: rank.assoc.name().to_owned(),
                suffix: rank.is_suffix,
            }),
            actions: notes.actions.clone(),
            probability: notes.probability,
        }
    }

    fn operator(&self, variable: &Variable) -> Option<document::StoredOperator> {
        let role = match &variable.role {
            Role::Named => return None,
            Role::Group => document::StoredRole::Group,
            Role::Repeat { body, min, max } => document::StoredRole::Repeat {
                body: self.symbols(body),
                min: *min,
                max: *max,
                lazy: variable.is_lazy,
            },
            Role::Class(set) => document::StoredRole::Class { ranges: ranges(set) },
            Role::Word { text, ignore_case } => {
                document::StoredRole::Word { text: text.clone(), ignore_case: *ignore_case }
            }
        };
        Some(document::StoredOperator { name: variable.name.clone(), role })
    }

    fn token(&self, token: &Token) -> document::StoredToken {
        let changes = token.changes.iter().map(|change| match change {
            ModeChange::Push(mode) => document::StoredModeChange::Push(mode.clone()),
            ModeChange::Pop => document::StoredModeChange::Pop,
            ModeChange::Switch(mode) => document::StoredModeChange::Switch(mode.clone()),
        });
        document::StoredToken {
            pattern: match &token.pattern {
                Pattern::Literal(text) => document::StoredPattern::Literal(text.clone()),
                Pattern::Regex(regex) | Pattern::Antlr(regex) => {
                    document::StoredPattern::Regex(regex.clone())
                }
            },
            action: match token.action {
                Action::Emit(term) => document::StoredAction::Emit(self.terminal(term)),
                Action::Skip => document::StoredAction::Skip,
                Action::More => document::StoredAction::More,
            },
            mode: token.mode.clone(),
            changes: changes.collect(),
            priority: token.priority,
            antlr: matches!(token.pattern, Pattern::Antlr(_)),
        }
    }
}

fn kind(terminal: &Terminal) -> document::StoredTerminalKind {
    match terminal.kind {
        TermKind::Literal => document::StoredTerminalKind::Literal,
        TermKind::Named => document::StoredTerminalKind::Token,
        TermKind::Set(_) => document::StoredTerminalKind::Set,
        TermKind::End => document::StoredTerminalKind::End,
    }
}

/// The entry of `terminals` for a terminal. A literal needs none.
fn declaration(terminal: &Terminal) -> Option<document::StoredTerminal> {
    (terminal.kind != TermKind::Literal).then(|| document::StoredTerminal {
        name: terminal.name.clone(),
        kind: kind(terminal),
        ranges: terminal.chars().as_ref().map(ranges).unwrap_or_default(),
    })
}

/// A set's inclusive ranges of code points.
fn ranges(set: &CharSet) -> Vec<(u32, u32)> {
    set.ranges().map(|(low, high)| (low.into(), high.into())).collect()
}
