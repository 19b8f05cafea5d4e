//! The tokens of an ANTLR grammar, and the terminals that its parser rules' names and literals mean.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer_rules::{Commands, LexerRule};
use super::outline::Rule;
use super::{Body, Lexeme, chars};
use crate::base::prose::{code, lookalike};
use crate::base::{Result, Span};
use crate::grammar::{Action, Pattern, Terminal, Token};
use crate::read::Reader;
use crate::read::pieces::{self, Definitions, Expansion, Piece};

/// How deep a recursive lexer rule is unrolled: the first of these that keeps its regex short.
const DEPTHS: [usize; 5] = [12, 8, 4, 2, 1];
const MAX_UNROLLED_BYTES: usize = 20_000;

#[derive(Debug)]
pub(super) struct Vocabulary<'a> {
    tokens: Vec<Token<Terminal>>,
    /// The terminals that reach the parser.
    emitted: IndexSet<Terminal>,
    /// Where each lexer rule is defined.
    rules: IndexMap<&'a str, Span>,
    /// The names in `tokens { … }`.
    declared: IndexSet<&'a str>,
    /// For the text of each lexer rule that is one literal, the rule's name.
    aliases: FxHashMap<String, &'a str>,
    /// The terminal of each literal of the parser rules, as it is written.
    literals: FxHashMap<&'a str, Terminal>,
    /// The literals of parser rules that have no lexer rule.
    implicit: IndexMap<String, Span>,
    ignore_case: bool,
    /// The names that parser rules use although no token emits them.
    missing: IndexSet<String>,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(
        reader: &mut Reader,
        rules: Vec<Body<'a>>,
        modes: &FxHashSet<&str>,
        declared: IndexSet<&'a str>,
        ignore_case: bool,
    ) -> Result<Self> {
        let rules: Vec<(&Rule, LexerRule)> =
            rules.into_iter().map(|(rule, body)| (rule, LexerRule::new(reader, rule, body, modes))).collect();
        let mut definitions = Definitions::default();
        rules.iter().for_each(|(rule, body)| definitions.define(&rule.name, body.pieces.clone()));
        let (mut tokens, mut aliases) = (Vec::new(), FxHashMap::default());
        for (rule, body) in rules.iter().filter(|(rule, _)| !rule.is_fragment) {
            let made = tokens_of(reader, &mut definitions, rule, body);
            tokens.extend(made.map_err(|error| reader.place(error, rule.span))?);
        }
        let emit = |token: &Token<Terminal>| match &token.action {
            Action::Emit(terminal) => Some(terminal.clone()),
            Action::Skip | Action::More => None,
        };
        let emitted: IndexSet<Terminal> = tokens.iter().filter_map(emit).collect();
        // Of the rules for one literal, the first that reaches the parser counts.
        let mut literals: Vec<_> = rules.iter().filter(|(rule, _)| !rule.is_fragment).collect();
        literals.sort_by_cached_key(|(rule, _)| !emitted.contains(&Terminal::named(&rule.name)));
        for &(rule, ref body) in literals {
            if let Some(text) = &body.literal {
                aliases.entry(text.clone()).or_insert(rule.name.as_str());
            }
        }
        let rules = rules.iter().map(|&(rule, _)| (rule.name.as_str(), rule.span)).collect();
        let (literals, implicit, missing) = Default::default();
        Ok(Self { tokens, emitted, rules, declared, aliases, literals, implicit, ignore_case, missing })
    }

    /// Gives a literal of a parser rule its terminal.
    pub(super) fn add_literal(&mut self, reader: &mut Reader, literal: Lexeme<'a>) {
        let text = chars::literal(reader, literal).unwrap_or_else(|| literal.inside().to_owned());
        let terminal = match self.aliases.get(&text) {
            Some(name) => self.named(reader, name, literal.span),
            None => {
                self.implicit.entry(text.clone()).or_insert(literal.span);
                self.emitted.insert(Terminal::literal(&text));
                Terminal::literal(text)
            }
        };
        self.literals.insert(literal.text, terminal);
    }

    /// The terminal that a token's name, or a literal that was added, means in a parser rule.
    pub(super) fn terminal(&mut self, reader: &mut Reader, symbol: Lexeme) -> Terminal {
        let literal = self.literals.get(symbol.text).cloned();
        literal.unwrap_or_else(|| self.named(reader, symbol.text, symbol.span))
    }

    fn named(&mut self, reader: &mut Reader, name: &str, span: Span) -> Terminal {
        if name == "EOF" {
            return Terminal::end();
        }
        let terminal = Terminal::named(name);
        if self.emitted.contains(&terminal)
            || !self.missing.insert(name.to_owned())
            || reader.has_warned_enough()
        {
            return terminal;
        }
        if self.rules.contains_key(name) {
            let cause = "it is a fragment, skipped, hidden or given another type";
            reader.warn(span, format!("{} never reaches the parser: {cause}", code(name)));
        } else {
            let warning =
                reader.warn(span, format!("no lexer rule makes {}, so it matches its own name", code(name)));
            if let Some(other) =
                lookalike(name, self.rules.keys().copied()).filter(|_| !self.declared.contains(name))
            {
                warning.label(format!("did you mean {}?", code(other)));
            }
        }
        terminal
    }

    /// The terminals that `.` stands for.
    pub(super) fn all(&self) -> impl Iterator<Item = Terminal> {
        self.emitted.iter().cloned()
    }

    pub(super) fn finish(self, reader: &mut Reader) {
        let tokens = &mut reader.syntax.tokens;
        for (text, span) in self.implicit.into_iter().filter(|_| self.ignore_case) {
            if let (true, Piece::Atom(regex)) = (pieces::has_case(&text), Piece::literal(&text, true)) {
                tokens.push(Token::new(Pattern::Regex(regex), Action::Emit(Terminal::literal(text)), span));
            }
        }
        tokens.extend(self.tokens);
        // Without a token these would match their own names, and take words from other tokens.
        for name in self.missing {
            if let Some(&span) = self.rules.get(name.as_str()) {
                tokens.push(Token::new(
                    Pattern::Regex(pieces::nothing()),
                    Action::Emit(Terminal::named(name)),
                    span,
                ));
            }
        }
    }
}

/// The tokens of a lexer rule. Its alternatives stay apart where their commands differ, and where
/// one is lazy: ANTLR takes the longest alternative, but a lazy regex takes the first.
fn tokens_of(
    reader: &mut Reader,
    definitions: &mut Definitions,
    rule: &Rule,
    body: &LexerRule,
) -> Result<Vec<Token<Terminal>>> {
    let token = |pattern, Commands { action, changes }: Commands| Token {
        mode: rule.mode.clone(),
        changes,
        ..Token::new(pattern, action, rule.span)
    };
    if let Some(text) = body.literal.as_ref().filter(|text| !rule.ignore_case || !pieces::has_case(text)) {
        return Ok(vec![token(Pattern::Literal(text.clone()), body.commands[0].clone())]);
    }
    let mut parts: Vec<(Expansion, &Commands)> = Vec::new();
    for (pieces, commands) in pieces::alternatives(&body.pieces).zip(&body.commands) {
        let next = unroll(reader, definitions, rule, pieces)?;
        match parts.last_mut().filter(|(last, same)| *same == commands && !last.is_lazy && !next.is_lazy) {
            Some((last, _)) => last.regex.extend(["|", &next.regex]),
            None => parts.push((next, commands)),
        }
    }
    Ok(parts
        .into_iter()
        .map(|(part, commands)| token(Pattern::Regex(part.regex), commands.clone()))
        .collect())
}

fn unroll(
    reader: &mut Reader,
    definitions: &mut Definitions,
    rule: &Rule,
    pieces: &[Piece],
) -> Result<Expansion> {
    for depth in DEPTHS {
        let Some(expansion) = definitions.expand(reader, pieces, depth, MAX_UNROLLED_BYTES)? else {
            continue;
        };
        if let Some((name, span)) = &expansion.recursion {
            let (token, inner) = (code(&rule.name), code(name));
            reader.warn(
                *span,
                format!("{inner} is recursive, and nests at most {depth} deep inside the token {token}"),
            );
        }
        return Ok(expansion);
    }
    unreachable!("at depth 1 nothing lies inside itself, so no length is too great")
}
