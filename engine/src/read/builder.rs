//! Builds a grammar from rules that a program supplies.
//!
//! The builder fills in the same rule syntax as the readers do, so the grammar is lowered and checked like a
//! file. Messages need a text to point into. For that, each call is written down as a line in the quoted
//! style, which is never read.

use rustc_hash::FxHashSet;

use super::options::ReadOptions;
use super::reader::Reader;
use super::syntax::{Alternative, Kind};
use super::{check_nullable_runs, levels, lower};
use crate::base::prose::code;
use crate::base::{Budget, Result, Source, Span};
use crate::grammar::{
    Action, Assoc, Grammar, Level, LexerKind, Pattern, Style, SymbolRef, Terminal, Token, spelling,
};
use crate::lex::check_tokens;

/// What messages call the list of calls, in place of a file's name.
const LISTING_NAME: &str = "rules";

/// Collects rules, tokens and precedence, and makes a [`Grammar`] of them. A name may be any text.
///
/// A terminal matches its own name, unless [`token`](Self::token) gives it a regex. Errors and warnings are
/// those of a file whose lines are the calls, in order.
///
/// ```
/// use gramlab::SymbolRef::{Terminal, Variable};
///
/// let grammar = gramlab::GrammarBuilder::new()
///     .token("NUMBER", "[0-9]+")
///     .left(["+"])
///     .rule("sum", [Variable("sum"), Terminal("+"), Variable("sum")])
///     .rule("sum", [Terminal("NUMBER")])
///     .build(&gramlab::Budget::new())?;
/// assert_eq!(gramlab::Parser::new(&grammar)?.count("1 + 20 + 3")?, 1);
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GrammarBuilder {
    calls: Vec<BuilderCall>,
    lexer_kind: LexerKind,
}

#[derive(Clone, Debug)]
enum BuilderCall {
    Rule { lhs: String, rhs: Vec<OwnedSymbol> },
    Prec(String),
    Label(String),
    Probability(f64),
    Token { name: String, regex: String },
    Skip(String),
    Level { assoc: Assoc, terminals: Vec<String> },
    Start(String),
}

#[derive(Clone, Debug)]
enum OwnedSymbol {
    Terminal(String),
    Variable(String),
}

impl GrammarBuilder {
    /// Creates a builder without rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one alternative of the variable `lhs`. An empty right side is ε.
    pub fn rule<'a>(&mut self, lhs: &str, rhs: impl IntoIterator<Item = SymbolRef<'a>>) -> &mut Self {
        let owned = |symbol| match symbol {
            SymbolRef::Terminal(name) => OwnedSymbol::Terminal(name.to_owned()),
            SymbolRef::Variable(name) => OwnedSymbol::Variable(name.to_owned()),
        };
        self.call(BuilderCall::Rule { lhs: lhs.to_owned(), rhs: rhs.into_iter().map(owned).collect() })
    }

    /// Gives the latest rule the precedence of `terminal`, as `%prec` does. That must be a token or have a level.
    pub fn prec(&mut self, terminal: &str) -> &mut Self {
        self.call(BuilderCall::Prec(terminal.to_owned()))
    }

    /// Names the latest rule, as `%name` does.
    pub fn label(&mut self, label: &str) -> &mut Self {
        self.call(BuilderCall::Label(label.to_owned()))
    }

    /// Gives the latest rule a probability, as `[0.5]` does. It must be finite and not negative.
    pub fn probability(&mut self, probability: f64) -> &mut Self {
        self.call(BuilderCall::Probability(probability))
    }

    /// Makes the terminal `name` match a regex. Of two tokens that match the same text, the earlier one wins.
    pub fn token(&mut self, name: &str, regex: &str) -> &mut Self {
        self.call(BuilderCall::Token { name: name.to_owned(), regex: regex.to_owned() })
    }

    /// Skips what a regex matches between tokens. Without this call, white space is skipped.
    pub fn skip(&mut self, regex: &str) -> &mut Self {
        self.call(BuilderCall::Skip(regex.to_owned()))
    }

    /// Adds a level of operators that group to the left. A later level binds tighter.
    pub fn left<'a>(&mut self, terminals: impl IntoIterator<Item = &'a str>) -> &mut Self {
        self.level(Assoc::Left, terminals)
    }

    /// Adds a level of operators that group to the right. A later level binds tighter.
    pub fn right<'a>(&mut self, terminals: impl IntoIterator<Item = &'a str>) -> &mut Self {
        self.level(Assoc::Right, terminals)
    }

    /// Adds a level of operators that cannot stand in a row. A later level binds tighter.
    pub fn nonassoc<'a>(&mut self, terminals: impl IntoIterator<Item = &'a str>) -> &mut Self {
        self.level(Assoc::Nonassoc, terminals)
    }

    /// Sets the start symbol. Without this call, it is the left side of the first rule.
    pub fn start(&mut self, variable: &str) -> &mut Self {
        self.call(BuilderCall::Start(variable.to_owned()))
    }

    /// Sets how an input is tokenized, as `%lexer` does.
    pub fn lexer(&mut self, kind: LexerKind) -> &mut Self {
        self.lexer_kind = kind;
        self
    }

    /// Makes the grammar. What looks mistaken, such as a variable without rules, is in its
    /// [`warnings`](Grammar::warnings).
    ///
    /// # Errors
    ///
    /// Fails with all the errors in the grammar, such as a bad regex or an empty name, or with the limit of
    /// the budget that it passes.
    pub fn build(&self, budget: &Budget) -> Result<Grammar> {
        let options = ReadOptions::new().budget(budget.clone());
        let mut reader = Reader::new(&options, None);
        reader.syntax.lexer_kind = self.lexer_kind;
        reader.syntax.style = Style::of_format("rules from a program");
        CallLoader::new(&mut reader, &self.calls).load(&self.calls)?;
        levels::warn_of_second_levels(&mut reader);
        if reader.syntax.definitions.is_empty() && reader.syntax.start.is_none() {
            reader.error(Span::default(), "there is no rule in this grammar");
        }
        reader.check()?;

        let mut model = lower::lower(&mut reader)?;
        for (span, fault) in check_tokens(&model, &reader.meter)? {
            reader.note(span, fault);
        }
        reader.check()?;
        model.warnings = reader.take_warnings();
        let grammar = Grammar::from(model);
        check_nullable_runs(&grammar, &reader.meter)?;
        Ok(grammar)
    }

    fn level<'a>(&mut self, assoc: Assoc, terminals: impl IntoIterator<Item = &'a str>) -> &mut Self {
        self.call(BuilderCall::Level { assoc, terminals: terminals.into_iter().map(str::to_owned).collect() })
    }

    fn call(&mut self, call: BuilderCall) -> &mut Self {
        self.calls.push(call);
        self
    }
}

/// Puts the calls of a builder into a reader's syntax.
struct CallLoader<'r, 'a> {
    reader: &'r mut Reader<'a>,
    token_names: FxHashSet<&'r str>,
    /// The terminals that have a level of precedence.
    operator_names: FxHashSet<&'r str>,
}

impl<'r, 'a> CallLoader<'r, 'a> {
    fn new(reader: &'r mut Reader<'a>, calls: &'r [BuilderCall]) -> Self {
        let mut token_names = FxHashSet::default();
        let mut operator_names = FxHashSet::default();
        for call in calls {
            if let BuilderCall::Token { name, .. } = call {
                token_names.insert(name.as_str());
            } else if let BuilderCall::Level { terminals, .. } = call {
                operator_names.extend(terminals.iter().map(String::as_str));
            }
        }
        Self { reader, token_names, operator_names }
    }

    fn load(mut self, calls: &[BuilderCall]) -> Result<()> {
        // The whole listing comes first, since a message takes its place when it is noted.
        let mut listing = String::new();
        let mut lines = Vec::new();
        for call in calls {
            let start = listing.len();
            listing += &self.line(call);
            lines.push(start..listing.len());
            listing.push('\n');
        }
        let file = self.reader.sources.add(Source::new(LISTING_NAME, listing));
        for (call, line) in calls.iter().zip(lines) {
            self.reader.tick(1)?;
            self.load_call(call, Span::new(file, line));
        }
        Ok(())
    }

    fn terminal(&self, name: &str) -> Terminal {
        if self.token_names.contains(name) { Terminal::named(name) } else { Terminal::literal(name) }
    }

    /// A call as a grammar file would have it.
    fn line(&self, call: &BuilderCall) -> String {
        let spell_terminal = |name: &String| self.terminal(name).spelled();
        match call {
            BuilderCall::Rule { lhs, rhs } => {
                let mut words = vec![spelling::name(lhs), "->".to_owned()];
                for symbol in rhs {
                    words.push(match symbol {
                        OwnedSymbol::Terminal(name) => spell_terminal(name),
                        OwnedSymbol::Variable(name) => spelling::name(name),
                    });
                }
                if rhs.is_empty() {
                    words.push("ε".to_owned());
                }
                words.join(" ")
            }
            BuilderCall::Prec(name) => format!("  %prec {}", spell_terminal(name)),
            BuilderCall::Label(label) => format!("  %name {}", spelling::name(label)),
            BuilderCall::Probability(probability) => format!("  [{probability:?}]"),
            BuilderCall::Token { name, regex } => {
                format!("{} = {}", spelling::name(name), spelling::regex(regex))
            }
            BuilderCall::Skip(regex) => format!("%skip {}", spelling::regex(regex)),
            BuilderCall::Level { assoc, terminals } => {
                let names: Vec<String> = terminals.iter().map(spell_terminal).collect();
                format!("%{} {}", assoc.name(), names.join(" "))
            }
            BuilderCall::Start(name) => format!("%start {}", spelling::name(name)),
        }
    }

    fn load_call(&mut self, call: &BuilderCall, span: Span) {
        match call {
            BuilderCall::Rule { lhs, rhs } => self.rule(lhs, rhs, span),
            BuilderCall::Prec(name) => self.prec(name, span),
            BuilderCall::Label(label) => {
                if let Some(rule) = self.latest_rule(span) {
                    rule.notes.label = Some(label.clone());
                }
            }
            BuilderCall::Probability(probability) => {
                if let Some(rule) = self.latest_rule(span) {
                    rule.notes.probability = Some(*probability);
                }
            }
            BuilderCall::Token { name, regex } => {
                self.refuse_empty(name, span);
                self.token(regex, Action::Emit(Terminal::named(name)), span);
            }
            BuilderCall::Skip(regex) => self.token(regex, Action::Skip, span),
            BuilderCall::Level { assoc, terminals } => {
                if terminals.is_empty() {
                    self.reader.error(span, "a level of precedence needs one or more terminals");
                }
                let terminals = terminals.iter().map(|name| self.terminal(name)).collect();
                self.reader.syntax.levels.push(Level { assoc: *assoc, terminals, span });
            }
            BuilderCall::Start(name) => {
                self.refuse_empty(name, span);
                self.reader.syntax.start = Some((name.clone(), span));
            }
        }
    }

    fn rule(&mut self, lhs: &str, rhs: &[OwnedSymbol], span: Span) {
        self.refuse_empty(lhs, span);
        let mut items = Vec::new();
        for symbol in rhs {
            let (OwnedSymbol::Terminal(name) | OwnedSymbol::Variable(name)) = symbol;
            self.refuse_empty(name, span);
            let kind = match symbol {
                OwnedSymbol::Terminal(_) => Kind::Terminal(self.terminal(name)),
                OwnedSymbol::Variable(_) => Kind::Variable(name.clone()),
            };
            items.push(self.reader.syntax.add(kind, span));
        }
        self.reader.syntax.define(lhs, span, vec![Alternative::plain(items, span)]);
    }

    fn prec(&mut self, name: &str, span: Span) {
        if !self.operator_names.contains(name) && !self.token_names.contains(name) {
            self.reader.error(span, format!("{} has no level of precedence", code(name)));
        }
        let terminal = self.terminal(name);
        if let Some(rule) = self.latest_rule(span) {
            rule.notes.prec = Some(terminal);
        }
    }

    fn token(&mut self, regex: &str, action: Action<Terminal>, span: Span) {
        self.reader.syntax.tokens.push(Token::new(Pattern::Regex(regex.to_owned()), action, span));
    }

    /// The rule that the call at `span` adds to. If there is none yet, that is an error.
    fn latest_rule(&mut self, span: Span) -> Option<&mut Alternative> {
        if self.reader.syntax.definitions.is_empty() {
            self.reader.error(span, "this belongs to a rule, and no rule comes before it");
        }
        self.reader.syntax.definitions.last_mut()?.alternatives.last_mut()
    }

    fn refuse_empty(&mut self, name: &str, span: Span) {
        if name.is_empty() {
            self.reader.error(span, "a symbol's name cannot be empty");
        }
    }
}
