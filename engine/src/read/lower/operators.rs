//! Lowers each expression to a sequence of symbols. An operator becomes a variable `X` with these rules:
//!
//! ```text
//! (a | b)    X -> a | b
//! a?         X -> a | ε
//! a*         X -> ε | X a
//! a+         X -> a | X a
//! a{3}       X -> a a a
//! a{2,}      X -> a a a*
//! a{0,3}     X -> a a{0,2} | ε
//! a{2,5}     X -> a a a{0,3}
//! ```
//!
//! Each number of repeats has exactly one derivation, so the operators add no ambiguity of their own.
//! Loops are left-recursive, which Earley and LR parsers handle best. A group with one alternative needs
//! no variable: its symbols go into the sequence around it.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::atoms::{CharRanges, ClassAtoms, char_sets};
use super::builder::ModelBuilder;
use crate::base::prose::code;
use crate::base::{Error, Result, Span};
use crate::grammar::{CharSet, LexerKind, Role, Symbol, TermKind, Terminal, spelling};
use crate::read::reader::Reader;
use crate::read::syntax::{Expr, ExprId, Kind, RepeatBounds, Syntax};

/// Lowers the expressions of a grammar, parts first, and keeps the results.
pub(super) struct ExprLowering {
    /// Whether the grammar's terminals are characters, and not tokens.
    over_chars: bool,
    /// This is [`Syntax::keeps_copies`].
    pub(super) keeps_copies: bool,
    atoms: ClassAtoms,
    /// The indices of the repeats that are lazy.
    lazy_repeats: FxHashSet<usize>,
    /// The symbol of each class that has been lowered.
    classes: FxHashMap<CharRanges, Symbol>,
    /// For each expression that has been lowered, the symbols that it stands for.
    lowered: Vec<Vec<Symbol>>,
}

impl ExprLowering {
    pub(super) fn new(reader: &mut Reader, syntax: &Syntax, is_used: &[bool]) -> Result<Self> {
        let over_chars = syntax.lexer_kind == LexerKind::Chars;
        let atoms =
            if over_chars { ClassAtoms::new(reader, syntax, is_used)? } else { ClassAtoms::default() };
        let lowered = vec![Vec::new(); syntax.exprs.len()];
        let lazy_repeats = syntax.lazy_repeats.iter().map(|id| id.index()).collect();
        Ok(Self {
            over_chars,
            keeps_copies: syntax.keeps_copies,
            atoms,
            lazy_repeats,
            classes: FxHashMap::default(),
            lowered,
        })
    }

    /// Returns the symbols that a sequence of lowered expressions stands for.
    pub(super) fn sequence(&self, items: &[ExprId]) -> Vec<Symbol> {
        items.iter().flat_map(|item| &self.lowered[item.index()]).copied().collect()
    }

    /// Returns the symbols that the lowered expression with this index stands for.
    pub(super) fn symbols_at(&self, index: usize) -> &[Symbol] {
        &self.lowered[index]
    }

    /// Lowers the expression with this index. Its parts must have been lowered.
    pub(super) fn lower(&mut self, builder: &mut ModelBuilder, index: usize, expr: &Expr) -> Result<()> {
        builder.reader.tick(1)?;
        let span = expr.span;
        self.lowered[index] = match &expr.kind {
            Kind::Variable(name) => vec![Symbol::Var(builder.variable(name, span))],
            Kind::Terminal(terminal) if terminal.name.is_empty() => Vec::new(),
            Kind::Terminal(terminal) => vec![self.terminal(builder, terminal, span)?],
            Kind::AnyCase(text) if text.is_empty() => Vec::new(),
            Kind::AnyCase(text) => vec![self.any_case(builder, text, span)?],
            Kind::Class(set) => {
                // The empty class must not become a token: it is a variable without rules.
                let is_token = !self.over_chars && set.ranges().next().is_some();
                if is_token {
                    vec![builder.anonymous_token(set.to_string(), span)]
                } else {
                    vec![self.class(builder, set, span)?]
                }
            }
            Kind::Group(alternatives) => self.group(builder, alternatives, span)?,
            &Kind::Repeat { item, min, max } => {
                let is_lazy = self.lazy_repeats.contains(&index);
                vec![self.repeat(builder, item, RepeatBounds { min, max }, is_lazy, span)?]
            }
        };
        Ok(())
    }

    fn terminal(&mut self, builder: &mut ModelBuilder, terminal: &Terminal, span: Span) -> Result<Symbol> {
        if !self.over_chars {
            return Ok(Symbol::Term(builder.terminal(terminal)));
        }
        if terminal.kind != TermKind::Literal {
            let message = format!("a grammar over characters cannot use the token {}", code(&terminal.name));
            let help = "choose a lexer that has tokens, or spell this one out in a rule";
            return Err(Error::invalid(message).with_help(help));
        }
        self.word(builder, &terminal.name, false, span)
    }

    fn any_case(&mut self, builder: &mut ModelBuilder, text: &str, span: Span) -> Result<Symbol> {
        if !self.over_chars {
            return Ok(builder.anonymous_token(format!("(?i){}", regex_syntax::escape(text)), span));
        }
        let has_letters = text.contains(|c: char| c.is_ascii_alphabetic());
        self.word(builder, text, has_letters, span)
    }

    /// Lowers a class to its only atom, or else to a variable with one rule for each atom.
    fn class(&mut self, builder: &mut ModelBuilder, set: &CharSet, span: Span) -> Result<Symbol> {
        let ranges: CharRanges = set.ranges().collect();
        if let Some(&symbol) = self.classes.get(&ranges) {
            return Ok(symbol);
        }
        let atoms: Vec<Symbol> =
            self.atoms.of(&ranges).map(|atom| Symbol::Term(builder.terminal(atom))).collect();
        let symbol = if let [only] = atoms[..] {
            only
        } else {
            let right_sides = atoms.iter().map(|&atom| vec![atom]).collect();
            builder.operator(format!("/{set}/"), Role::Class(set.clone()), span, |_| right_sides)?
        };
        self.classes.insert(ranges, symbol);
        Ok(symbol)
    }

    /// Lowers a literal of a grammar over characters to a variable that derives its characters.
    fn word(
        &mut self,
        builder: &mut ModelBuilder,
        text: &str,
        ignore_case: bool,
        span: Span,
    ) -> Result<Symbol> {
        let mut symbols = Vec::new();
        for set in char_sets(text, ignore_case) {
            builder.reader.tick(1)?;
            symbols.push(self.class(builder, &set, span)?);
        }
        if let [only] = symbols[..] {
            return Ok(only);
        }
        let prefix = if ignore_case { "%i" } else { "" };
        let name = format!("{prefix}{}", spelling::literal(text));
        let role = Role::Word { text: text.to_owned(), ignore_case };
        builder.operator(name, role, span, |_| vec![symbols])
    }

    fn group(
        &mut self,
        builder: &mut ModelBuilder,
        alternatives: &[Vec<ExprId>],
        span: Span,
    ) -> Result<Vec<Symbol>> {
        let mut distinct = IndexSet::<Vec<Symbol>, FxBuildHasher>::default();
        let mut copies = 0;
        for items in alternatives {
            let mut symbols = self.sequence(items);
            if self.keeps_copies && distinct.contains(&symbols) {
                copies += 1;
                symbols.push(mark_of_copy(builder, copies, span)?);
            }
            builder.reader.tick(symbols.len())?;
            distinct.insert(symbols);
        }
        if distinct.len() < alternatives.len() {
            builder.reader.warn(span, "an alternative is written twice in this group, and counts once");
        }
        let mut distinct: Vec<Vec<Symbol>> = distinct.into_iter().collect();
        match distinct.len() {
            0 => Ok(vec![self.class(builder, &CharSet::new([]), span)?]),
            1 => {
                // Groups that share their parts can double in length at each level, so the symbols
                // beyond those that are written count against the limit.
                let symbols = distinct.remove(0);
                builder.grow(symbols.len().saturating_sub(alternatives[0].len()))?;
                Ok(symbols)
            }
            _ => Ok(vec![choice(builder, distinct, span)?]),
        }
    }

    fn repeat(
        &self,
        builder: &mut ModelBuilder,
        item: ExprId,
        bounds: RepeatBounds,
        is_lazy: bool,
        span: Span,
    ) -> Result<Symbol> {
        let mut body = self.sequence(&[item]);
        if body.is_empty() {
            // An operator needs an operand, so ε becomes the variable `(ε)`.
            body.push(choice(builder, vec![Vec::new()], span)?);
        }
        // A count such as `99999999 a` is refused before its copies take any memory.
        let copies = bounds.max.unwrap_or(bounds.min) as usize;
        builder.reader.meter.size("the grammar", copies.saturating_mul(body.len()))?;
        builder.check_room_to_spell(&body)?;

        let operand = RepeatedOperand::new(builder, body, is_lazy, span);
        let tail = match bounds.max {
            None if bounds.min > 1 => {
                Some(operand.variable(builder, RepeatBounds { min: 0, max: None }, None)?)
            }
            None => None,
            Some(max) => operand.up_to(builder, max.saturating_sub(bounds.min.max(1)))?,
        };
        operand.variable(builder, bounds, tail)
    }
}

/// Returns the variable of a group, which has one rule for each alternative.
fn choice(builder: &mut ModelBuilder, alternatives: Vec<Vec<Symbol>>, span: Span) -> Result<Symbol> {
    builder.check_room_to_spell(alternatives.iter().flatten())?;
    let spelled: Vec<String> = alternatives.iter().map(|symbols| builder.spell(symbols)).collect();
    let name = format!("({})", spelled.join(" | "));
    builder.operator(name, Role::Group, span, |_| alternatives)
}

/// Warns of an alternative that repeats an earlier one, and returns a symbol to put after it that keeps it apart.
///
/// A grammar has no rule twice. So `a | a | a` becomes `a | a (ε){1} | a (ε){2}`, in which each mark derives
/// ε in one way. `number` counts the copies among the alternatives.
pub(super) fn mark_of_copy(builder: &mut ModelBuilder, number: u32, span: Span) -> Result<Symbol> {
    builder.reader.warn(span, "an alternative is written twice here, and each copy gives a tree of its own");
    let empty = choice(builder, vec![Vec::new()], span)?;
    let bounds = RepeatBounds { min: number, max: Some(number) };
    RepeatedOperand::new(builder, vec![empty], false, span).variable(builder, bounds, None)
}

/// What an operator repeats.
struct RepeatedOperand {
    body: Vec<Symbol>,
    /// The body as it stands before the operator in a variable's name.
    spelled: String,
    is_lazy: bool,
    span: Span,
}

impl RepeatedOperand {
    fn new(builder: &ModelBuilder, body: Vec<Symbol>, is_lazy: bool, span: Span) -> Self {
        let needs_brackets = match body[..] {
            [Symbol::Term(_)] => false,
            [Symbol::Var(var)] => matches!(builder.variables[var.index()].role, Role::Repeat { .. }),
            _ => true,
        };
        let mut spelled = builder.spell(&body);
        if needs_brackets {
            spelled = format!("({spelled})");
        }
        Self { body, spelled, is_lazy, span }
    }

    fn name(&self, bounds: RepeatBounds) -> String {
        let directive = if self.is_lazy { " %lazy" } else { "" };
        format!("{}{}{directive}", self.spelled, spelling::repeats(bounds.min, bounds.max))
    }

    /// Returns the variable that repeats the body within `bounds`. `tail` derives the optional copies
    /// that may follow those which the variable's own rule spells out.
    fn variable(
        &self,
        builder: &mut ModelBuilder,
        bounds: RepeatBounds,
        tail: Option<Symbol>,
    ) -> Result<Symbol> {
        let RepeatBounds { min, max } = bounds;
        let body = self.body.as_slice();
        let tail = tail.as_slice();
        let role = Role::Repeat { body: body.to_vec(), min, max };
        let symbol = builder.operator(self.name(bounds), role, self.span, |itself| match (min, max) {
            (0, None) => vec![Vec::new(), [&[itself], body].concat()],
            (1, None) => vec![body.to_vec(), [&[itself], body].concat()],
            (0, Some(1..)) => vec![[body, tail].concat(), Vec::new()],
            _ => vec![[&body.repeat(min as usize), tail].concat()],
        })?;
        if let Symbol::Var(var) = symbol {
            builder.variables[var.index()].is_lazy = self.is_lazy;
        }
        Ok(symbol)
    }

    /// Returns the variable for zero to `most` copies, or `None` if `most` is zero.
    ///
    /// That is the end of a chain, `a{0,1}`, `a{0,2}`, …, in which each variable uses the one before.
    fn up_to(&self, builder: &mut ModelBuilder, most: u32) -> Result<Option<Symbol>> {
        let at_most = |copies| RepeatBounds { min: 0, max: Some(copies) };
        // An earlier operator may have made the beginning of the chain. Go on from where it ends.
        let mut first = most.max(1);
        while first > 1 && !builder.variables.contains_key(&self.name(at_most(first))) {
            builder.reader.tick(1)?;
            first -= 1;
        }
        let mut tail = None;
        for copies in first..=most {
            tail = Some(self.variable(builder, at_most(copies), tail)?);
        }
        Ok(tail)
    }
}
