//! Turns a parsed JSON document into the rule syntax, and checks what its shape alone does not ensure.

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{
    Document, StoredAction, StoredDisplayName, StoredLevel, StoredModeChange, StoredOperator, StoredOrder,
    StoredPattern, StoredRank, StoredRole, StoredRule, StoredStyle, StoredSymbol, StoredTerminalKind,
    StoredToken, TerminalRef,
};
use super::spans::DocumentSpans;
use crate::base::prose::code;
use crate::base::{Result, Span};
use crate::grammar::{
    Action, Assoc, CharSet, DisplayedSymbol, Level, LexerKind, ModeChange, Notation, Notes, Pattern, Rank,
    Style, TermKind, Terminal, Token, TreeOrder,
};
use crate::lex::needs_lexer_state;
use crate::read::reader::Reader;
use crate::read::syntax::{Alternative, DisplayDeclaration, ExprId, FieldLabel, Kind};

/// The arrows that a grammar can be printed with.
const ARROWS: [&str; 10] = ["->", "-->", "→", "⟶", "=>", "⇒", "−>", "::=", ":", "="];

/// Fills in the reader's syntax from a document.
pub(super) fn load(reader: &mut Reader, document: &Document, spans: &DocumentSpans) -> Result<()> {
    let mut loader = DocumentLoader::new(reader, document);
    loader.start(&document.start, spans.top());
    loader.lexer_kind(document.lexer_kind.as_deref(), spans.top());
    loader.style(&document.style, spans.top());
    if let Some(StoredOrder::Antlr) = document.order {
        loader.reader.syntax.tree_order = TreeOrder::Antlr;
    }
    for (index, operator) in document.operators.iter().enumerate() {
        loader.reader.tick(1)?;
        loader.operator(operator, spans.operator(index));
    }
    for (index, rule) in document.rules.iter().enumerate() {
        loader.reader.tick(1 + rule.rhs.len())?;
        loader.rule(rule, spans.rule(index));
    }
    for (index, token) in document.tokens.iter().enumerate() {
        loader.token(token, spans.token(index));
    }
    for (index, level) in document.precedence.iter().enumerate() {
        loader.level(level, spans.level(index));
    }
    for name in &document.display {
        loader.display_name(name, spans.top());
    }
    loader.reader.syntax.has_named_fields |= document.named_fields;
    loader.reader.syntax.has_lalr_precedence = document.lalr;
    loader.reader.syntax.start_is_guessed = document.start_guessed;
    if document.second_try {
        loader.second_try(spans.top());
    }
    Ok(())
}

struct DocumentLoader<'r, 'a, 'd> {
    reader: &'r mut Reader<'a>,
    /// The declared terminals, by name and kind. With no kind, a name finds the first that has it.
    terminals: FxHashMap<(&'d str, Option<StoredTerminalKind>), Terminal>,
    operator_names: FxHashSet<&'d str>,
    /// The right sides that are listed for each operator. Only those of a group are used.
    operator_rules: FxHashMap<&'d str, Vec<&'d [StoredSymbol]>>,
    /// The expression of each operator that has been loaded.
    operators: FxHashMap<&'d str, ExprId>,
}

impl<'r, 'a, 'd> DocumentLoader<'r, 'a, 'd> {
    fn new(reader: &'r mut Reader<'a>, document: &'d Document) -> Self {
        let mut terminals = FxHashMap::default();
        for stored in &document.terminals {
            let name = stored.name.as_str();
            let terminal = match stored.kind {
                StoredTerminalKind::Literal => Terminal::literal(name),
                StoredTerminalKind::Token => Terminal::named(name),
                StoredTerminalKind::Set => Terminal::of_set(char_set(&stored.ranges)),
                StoredTerminalKind::End => Terminal::end(),
            };
            terminals.insert((name, Some(stored.kind)), terminal.clone());
            terminals.entry((name, None)).or_insert(terminal);
        }
        let operator_names: FxHashSet<&str> =
            document.operators.iter().map(|operator| operator.name.as_str()).collect();
        let mut operator_rules = FxHashMap::<&str, Vec<&[StoredSymbol]>>::default();
        for rule in &document.rules {
            if operator_names.contains(rule.lhs.as_str()) {
                operator_rules.entry(&rule.lhs).or_default().push(&rule.rhs);
            }
        }
        Self { reader, terminals, operator_names, operator_rules, operators: FxHashMap::default() }
    }

    /// Notes the error that `word` is none of the values that its field can have.
    fn report_unknown(&mut self, word: &str, what: &str, span: Span) {
        self.reader.error(span, format!("{} is not a known {what}", code(word)));
    }

    fn start(&mut self, name: &str, span: Span) {
        if name.is_empty() || self.operator_names.contains(name) {
            self.reader.error(span, "`start` must be the name of a variable");
        }
        self.reader.syntax.start = Some((name.to_owned(), span));
    }

    fn lexer_kind(&mut self, word: Option<&str>, span: Span) {
        let word = word.unwrap_or("words");
        match LexerKind::from_name(word) {
            Some(lexer_kind) => self.reader.syntax.lexer_kind = lexer_kind,
            None => self.report_unknown(word, "kind of lexer", span),
        }
    }

    /// Allows the second try, if the lexer and the tokens that have been loaded can have one.
    fn second_try(&mut self, span: Span) {
        let syntax = &mut self.reader.syntax;
        syntax.is_lexer_guessed = true;
        if syntax.lexer_kind != LexerKind::Contextual || syntax.tokens.iter().any(needs_lexer_state) {
            self.reader
                .error(span, "`second_try` needs the contextual lexer, without modes and without `more`");
        }
    }

    fn style(&mut self, stored: &StoredStyle, span: Span) {
        let mut style = Style { angled: stored.angled, ..Style::of_format("JSON") };
        match stored.notation.as_deref().unwrap_or("quoted") {
            "compact" => style.notation = Notation::Compact,
            "spaced" => style.notation = Notation::Spaced,
            "quoted" => style.notation = Notation::Quoted,
            unknown => self.report_unknown(unknown, "notation", span),
        }
        let word = stored.arrow.as_deref().unwrap_or("->");
        match ARROWS.into_iter().find(|&arrow| arrow == word) {
            Some(arrow) => style.arrow = arrow,
            None => self.report_unknown(word, "arrow", span),
        }
        self.reader.syntax.style = style;
    }

    fn assoc(&mut self, word: &str, span: Span) -> Assoc {
        Assoc::from_name(word).unwrap_or_else(|| {
            self.report_unknown(word, "associativity", span);
            Assoc::Left
        })
    }

    fn rank(&mut self, stored: &StoredRank, span: Span) -> Rank {
        let assoc = self.assoc(&stored.assoc, span);
        if stored.suffix { Rank::of_suffix(stored.level) } else { Rank::new(stored.level, assoc) }
    }

    /// Returns the terminal that a reference means. One that is not declared is a literal, unless the
    /// reference gives another kind.
    fn terminal(&self, reference: &TerminalRef) -> Terminal {
        let name = reference.t.as_str();
        if let Some(declared) = self.terminals.get(&(name, reference.kind)) {
            return declared.clone();
        }
        match reference.kind {
            Some(StoredTerminalKind::Token) => Terminal::named(name),
            Some(StoredTerminalKind::End) => Terminal::end(),
            _ => Terminal::literal(name),
        }
    }

    fn sequence(&mut self, symbols: &[StoredSymbol], span: Span) -> Vec<ExprId> {
        symbols.iter().map(|symbol| self.symbol(symbol, span)).collect()
    }

    fn symbol(&mut self, symbol: &StoredSymbol, span: Span) -> ExprId {
        let name = symbol.name();
        if name.is_empty() {
            self.reader.error(span, "a symbol's name cannot be empty");
        }
        let kind = if let StoredSymbol::Terminal(reference) = symbol {
            match self.terminal(reference) {
                // A set becomes a class again, since an edit may have made it overlap with others.
                Terminal { kind: TermKind::Set(set), .. } => Kind::Class(set),
                terminal => Kind::Terminal(terminal),
            }
        } else if let Some(&operator) = self.operators.get(name) {
            return operator;
        } else if self.operator_names.contains(name) {
            // Demanding this order rules out an operator that contains itself.
            self.reader.error(span, format!("the operator {} must be listed before this one", code(name)));
            Kind::nothing()
        } else {
            Kind::Variable(name.to_owned())
        };
        self.reader.syntax.add(kind, span)
    }

    fn operator(&mut self, operator: &'d StoredOperator, span: Span) {
        let kind = match &operator.role {
            StoredRole::Group => {
                let right_sides = self.operator_rules.remove(operator.name.as_str()).unwrap_or_default();
                Kind::Group(right_sides.iter().map(|rhs| self.sequence(rhs, span)).collect())
            }
            StoredRole::Repeat { min, max: Some(max), .. } if max < min => {
                self.reader.error(span, "the least number of repeats is above the greatest");
                return;
            }
            StoredRole::Repeat { body, min, max, .. } => {
                let items = self.sequence(body, span);
                let item = match items[..] {
                    [only] => only,
                    _ => self.reader.syntax.add(Kind::Group(vec![items]), span),
                };
                Kind::Repeat { item, min: *min, max: *max }
            }
            StoredRole::Class { ranges } => Kind::Class(char_set(ranges)),
            StoredRole::Word { text, ignore_case: true } => Kind::AnyCase(text.clone()),
            StoredRole::Word { text, ignore_case: false } => Kind::Terminal(Terminal::literal(text)),
        };
        let expr = self.reader.syntax.add(kind, span);
        if matches!(operator.role, StoredRole::Repeat { lazy: true, .. })
            && !self.reader.syntax.make_lazy(expr)
        {
            self.reader.error(span, "only `?`, `*` and `+` can be lazy");
        }
        self.operators.insert(&operator.name, expr);
    }

    fn rule(&mut self, rule: &StoredRule, span: Span) {
        // Lowering makes the rules of operators.
        if self.operator_names.contains(rule.lhs.as_str()) {
            if rule.probability.is_some() {
                self.reader.error(span, "the rule of an operator cannot have a probability");
            }
            return;
        }
        if rule.lhs.is_empty() {
            self.reader.error(span, "a symbol's name cannot be empty");
        }
        let actions_fit = rule.actions.iter().all(|&place| place as usize <= rule.rhs.len());
        if !actions_fit || !rule.actions.is_sorted() {
            self.reader.error(span, "`actions` must be places in the right side, in rising order");
        }
        let prec = rule.prec.as_ref().map(|reference| self.terminal(reference));
        let rank = rule.rank.as_ref().map(|rank| self.rank(rank, span));
        let notes = Notes {
            span: Some(span),
            label: rule.label.clone(),
            field_labels: Vec::new(),
            prec,
            rank,
            actions: rule.actions.clone(),
            probability: rule.probability,
        };
        let mut items = self.sequence(&rule.rhs, span);
        self.label_fields(&mut items, &rule.fields, span);
        self.reader.syntax.define(&rule.lhs, span, vec![Alternative { items, notes }]);
    }

    fn label_fields(&mut self, items: &mut [ExprId], labels: &[Option<String>], span: Span) {
        if !labels.is_empty() && labels.len() != items.len() {
            self.reader.error(span, "`fields` must have a label or `null` for each symbol");
        }
        for (item, label) in items.iter_mut().zip(labels) {
            let Some(name) = label.clone() else { continue };
            if name.is_empty() {
                self.reader.error(span, "a label cannot be empty");
            }
            // All uses of an operator share its expression, so the label goes on brackets around it.
            let syntax = &mut self.reader.syntax;
            *item = syntax.add(Kind::Group(vec![vec![*item]]), span);
            syntax.field_labels.insert(*item, FieldLabel { name, span });
            syntax.has_named_fields = true;
        }
    }

    fn token(&mut self, token: &StoredToken, span: Span) {
        let pattern = match &token.pattern {
            StoredPattern::Literal(text) => Pattern::Literal(text.clone()),
            StoredPattern::Regex(regex) => Pattern::Regex(regex.clone()),
        };
        let pattern = if token.antlr { Pattern::Antlr(pattern.to_regex()) } else { pattern };
        let action = match &token.action {
            StoredAction::Emit(reference) => Action::Emit(self.terminal(reference)),
            StoredAction::Skip => Action::Skip,
            StoredAction::More => Action::More,
        };
        self.reader.syntax.tokens.push(Token {
            mode: token.mode.clone(),
            changes: token.changes.iter().map(mode_change).collect(),
            priority: token.priority,
            ..Token::new(pattern, action, span)
        });
    }

    fn display_name(&mut self, stored: &StoredDisplayName, span: Span) {
        let symbol = match &stored.symbol {
            StoredSymbol::Terminal(reference) => DisplayedSymbol::of_terminal(&self.terminal(reference)),
            StoredSymbol::Variable { n } => DisplayedSymbol::of_variable(n),
        };
        let text = stored.text.as_str().into();
        self.reader.syntax.display_names.push(DisplayDeclaration { symbol, text, span });
    }

    fn level(&mut self, level: &StoredLevel, span: Span) {
        let terminals = level.terminals.iter().map(|reference| self.terminal(reference)).collect();
        let assoc = self.assoc(&level.assoc, span);
        self.reader.syntax.levels.push(Level { assoc, terminals, span });
    }
}

fn mode_change(stored: &StoredModeChange) -> ModeChange {
    match stored {
        StoredModeChange::Push(mode) => ModeChange::Push(mode.clone()),
        StoredModeChange::Pop => ModeChange::Pop,
        StoredModeChange::Switch(mode) => ModeChange::Switch(mode.clone()),
    }
}

/// Returns the characters in some inclusive ranges of code points.
fn char_set(code_points: &[(u32, u32)]) -> CharSet {
    let mut ranges = Vec::new();
    for &(low, high) in code_points {
        ranges.extend(CharSet::of_code_points(low, high).ranges());
    }
    CharSet::new(ranges)
}
