//! Reads the right sides of the quoted style, one symbol or operator at a time.
//!
//! [`Nest`] keeps the open brackets, so this is a flat loop however deep they go.

use rustc_hash::FxHashSet;

use super::declarations::name_of;
use super::directives;
use super::fields::{self, ListSign};
use super::lookahead::{begins_with_repeat, bounds, ends_alternative, looks_infix, take};
use crate::base::prose::code;
use crate::base::{Result, Span};
use crate::grammar::spelling::{is_capital, is_epsilon_word};
use crate::grammar::{Action, CharSet, LexerKind, Pattern, TermKind, Terminal, Token};
use crate::read::Reader;
use crate::read::nest::{Bracket, LIST_USAGE, Nest};
use crate::read::syntax::{Definition, Kind};
use crate::read::text::doubts;
use crate::read::text::lexeme::{Lexeme, LexemeKind, extent, name_length, text_of};
use crate::read::text::names::{SpellChecker, is_capitalized, is_keyword_of};
use crate::read::text::outline::{PageOutline, RawRule};
use crate::read::text::page::Page;

pub(super) struct RightSideReader<'a, 'r> {
    reader: &'a mut Reader<'r>,
    page: &'a Page,
    variables: FxHashSet<&'a str>,
    /// The names of the declared tokens.
    tokens: FxHashSet<&'a str>,
    /// The terminals that some token's pattern produces.
    emitted: FxHashSet<Terminal>,
    /// The terminals of the file's declarations.
    declared: FxHashSet<&'a Terminal>,
    spell_checker: SpellChecker<'a>,
    /// The words and signs that the user has been warned of.
    warned: FxHashSet<String>,
    /// The left side of the rule that is being read.
    lhs: &'a str,
}

impl<'a, 'r> RightSideReader<'a, 'r> {
    pub(super) fn new(
        reader: &'a mut Reader<'r>,
        page: &'a Page,
        outline: &'a PageOutline,
        declared: &'a [Terminal],
    ) -> Self {
        let named =
            declared.iter().filter(|terminal| terminal.kind == TermKind::Named && !terminal.is_anonymous());
        let mut emitted = FxHashSet::default();
        for token in &reader.syntax.tokens {
            if let Action::Emit(terminal) = &token.action {
                emitted.insert(terminal.clone());
            }
        }
        Self {
            page,
            variables: outline.left_sides(),
            tokens: named.map(|terminal| terminal.name.as_str()).collect(),
            emitted,
            declared: declared.iter().collect(),
            spell_checker: SpellChecker::new(outline.rules.iter().map(|rule| rule.name.as_str())),
            warned: FxHashSet::default(),
            lhs: "",
            reader,
        }
    }

    pub(super) fn rule(&mut self, rule: &'a RawRule) -> Result<()> {
        self.lhs = &rule.name;
        let span = self.page.span(rule.lhs.range());
        if self.tokens.contains(self.lhs) {
            let message = format!("{} is declared as a token, and cannot have rules too", code(self.lhs));
            self.reader.error(span, message);
        }
        let mut nest = Nest::new(self.page.span(rule.arrow.range()));
        let mut at = 0;
        while at < rule.body.len() {
            self.reader.meter.time()?;
            let (before, rest) = rule.body.split_at(at);
            at += self.step(&mut nest, before, rest);
        }
        let alternatives = nest.finish(self.reader);
        self.reader.syntax.definitions.push(Definition { name: rule.name.clone(), span, alternatives });
        Ok(())
    }

    fn span(&self, lexemes: &[Lexeme]) -> Span {
        self.page.span(extent(lexemes))
    }

    /// Reads the first symbol, operator or directive of `rest`, and returns its number of lexemes.
    fn step(&mut self, nest: &mut Nest, before: &[Lexeme], rest: &[Lexeme]) -> usize {
        let first = rest[0];
        if first.is_space() || first.text == "ε" || Some(first.text) == self.reader.options.epsilon.as_deref()
        {
            return 1;
        }
        if self.reader.syntax.has_named_fields {
            if fields::begins_with_label(rest) {
                return fields::label(self.reader, self.page, nest, rest);
            }
            if first.text == "%" {
                return self.list(nest, rest);
            }
        }
        match first.kind {
            LexemeKind::Bar => {
                nest.bar(self.reader, self.page.span(first.range()));
                1
            }
            LexemeKind::Regex => {
                self.regex(nest, &first.content(), self.page.span(first.range()));
                1
            }
            LexemeKind::Quoted => self.literal_or_range(nest, rest),
            LexemeKind::Directive => directives::read(self.reader, self.page, nest, rest, &self.declared),
            LexemeKind::Word | LexemeKind::Angled => self.name(nest, rest),
            _ => self.sign(nest, before, rest),
        }
    }

    /// Reads the `% ','` or `%% ','` of a separated list.
    fn list(&mut self, nest: &mut Nest, rest: &[Lexeme]) -> usize {
        let sign = self.span(&rest[..1]);
        let Some(ListSign { allows_trailing, mut length }) = fields::list_sign(rest) else {
            self.reader.error(sign, LIST_USAGE);
            return rest.iter().take_while(|lexeme| lexeme.text == "%").count();
        };
        length += self.step(nest, &rest[..length], &rest[length..]);
        nest.separate(self.reader, allows_trailing, sign);
        if begins_with_repeat(&rest[length..]) {
            self.reader
                .error(sign, "an operator cannot follow the separator of a list")
                .help("`%%` allows a trailing separator; to repeat the whole list, put it in brackets");
        }
        length
    }

    fn sign(&mut self, nest: &mut Nest, before: &[Lexeme], rest: &[Lexeme]) -> usize {
        // `x{2}` repeats `x`, but `x {2}` is `x` and any number of `2`.
        let follows_operand = before.last().is_some_and(|last| !last.is_space()) && !nest.items().is_empty();
        if follows_operand && let Some(bounds) = bounds(rest) {
            let span = self.span(&rest[..bounds.length]);
            nest.repeat(self.reader, bounds.min, bounds.max, span);
            return bounds.length;
        }
        let sign = rest[0].text;
        let span = self.span(&rest[..1]);
        let bracket = sign.parse().ok().and_then(Bracket::of);
        match (sign, bracket) {
            ("(" | "[" | "{", Some(bracket)) => nest.open(bracket, span),
            (_, Some(bracket)) => self.close(nest, bracket, rest),
            ("?", _) => nest.repeat(self.reader, 0, Some(1), span),
            ("*" | "+", _) => {
                if looks_infix(before, &rest[1..]) {
                    self.warn_of_infix(sign, span);
                }
                nest.repeat(self.reader, u32::from(sign == "+"), None, span);
            }
            ("'" | "\"", _) => {
                self.reader.error(span, "this quote is never closed");
                return rest.len();
            }
            _ => {
                let is_whole = nest.items().is_empty() && ends_alternative(&rest[1..]);
                nest.push(self.reader, Kind::Terminal(Terminal::literal(sign)), span);
                self.warn_of_unquoted_sign(sign, span, is_whole);
            }
        }
        1
    }

    fn close(&mut self, nest: &mut Nest, bracket: Bracket, rest: &[Lexeme]) {
        nest.close(self.reader, bracket, self.page.span(rest[0].range()));
        let Some(&last) = nest.items().last() else { return };
        let closed = &self.reader.syntax[last];
        let is_sequence = matches!(&closed.kind, Kind::Group(alternatives) if alternatives.len() == 1);
        let has_label = self.reader.syntax.field_labels.contains_key(&last);
        if is_sequence && !has_label && !begins_with_repeat(&rest[1..]) {
            let span = closed.span;
            self.reader
                .warn(span, "these parentheses group nothing")
                .help("if they are terminals, write '(' and ')'");
        }
    }

    /// Reads `'text'` or `'a'..'z'`.
    fn literal_or_range(&mut self, nest: &mut Nest, rest: &[Lexeme]) -> usize {
        if let Some(([low, dot, other_dot, high], length)) = take(rest)
            && dot.text == "."
            && other_dot.text == "."
            && high.kind == LexemeKind::Quoted
        {
            let span = self.span(&rest[..length]);
            match (low.content().parse(), high.content().parse()) {
                (Ok(low), Ok(high)) if low <= high => {
                    nest.push(self.reader, Kind::Class(CharSet::new([(low, high)])), span);
                }
                _ => {
                    self.reader.error(span, "a range runs from one character up to another");
                }
            }
            return length;
        }
        let span = self.span(&rest[..1]);
        nest.push(self.reader, Kind::Terminal(Terminal::literal(rest[0].content())), span);
        1
    }

    fn regex(&mut self, nest: &mut Nest, regex: &str, span: Span) {
        if self.reader.syntax.lexer_kind == LexerKind::Chars {
            if let Some(set) = CharSet::of_regex(regex) {
                nest.push(self.reader, Kind::Class(set), span);
            } else {
                self.reader.error(span, "in a grammar over characters, a regex must match exactly one");
            }
            return;
        }
        // This is how the writer spells what matches nothing, such as the prose of an ABNF rule.
        let nothing = CharSet::new([]);
        if regex == nothing.to_string() {
            nest.push(self.reader, Kind::Class(nothing), span);
            return;
        }
        let terminal = Terminal::of_regex(regex);
        if self.emitted.insert(terminal.clone()) {
            let token = Token::new(Pattern::Regex(regex.to_owned()), Action::Emit(terminal.clone()), span);
            self.reader.syntax.tokens.push(token);
        }
        nest.push(self.reader, Kind::Terminal(terminal), span);
    }

    /// Reads a variable, a token, or a word that is neither and so stands for itself.
    fn name(&mut self, nest: &mut Nest, rest: &[Lexeme]) -> usize {
        // `NP-SBJ` is one name only if it is defined.
        let is_defined = |&length: &usize| {
            let name = text_of(&rest[..length]);
            self.variables.contains(name.as_str()) || self.tokens.contains(name.as_str())
        };
        let length = (2..=name_length(rest)).rev().find(is_defined).unwrap_or(1);
        let name = name_of(&rest[..length]);
        let span = self.span(&rest[..length]);
        let is_first = nest.items().is_empty();
        let is_whole = is_first && ends_alternative(&rest[1..]);

        let kind = if self.tokens.contains(name.as_str()) {
            Kind::Terminal(Terminal::named(name))
        } else if self.variables.contains(name.as_str()) || rest[0].kind == LexemeKind::Angled {
            Kind::Variable(name)
        } else if is_whole && is_epsilon_word(&name) {
            return length;
        } else if is_capital(&name) {
            Kind::Variable(name)
        } else {
            if is_first && !is_whole && is_keyword_of(&name, self.lhs) {
                self.warned.insert(name.clone());
            }
            self.warn_of_unquoted_word(&name, span, is_whole);
            Kind::Terminal(Terminal::literal(name))
        };
        nest.push(self.reader, kind, span);
        length
    }

    /// Whether `text` has had no warning yet, and a further warning would be shown.
    fn may_warn_of(&mut self, text: &str) -> bool {
        self.warned.insert(text.to_owned()) && !self.reader.has_warned_enough()
    }

    fn warn_of_infix(&mut self, sign: &str, span: Span) {
        if self.may_warn_of(sign) {
            self.reader.warn(span, format!("this `{sign}` repeats what stands before it")).help(format!(
                "a quote or a directive makes the whole file EBNF; for a terminal, write '{sign}'"
            ));
        }
    }

    fn warn_of_unquoted_sign(&mut self, sign: &str, span: Span, is_whole: bool) {
        // The slash has had its own warning.
        if sign == "/" || !self.may_warn_of(sign) {
            return;
        }
        if is_whole && doubts::may_mean_epsilon(sign) {
            doubts::about_epsilon(self.reader, sign, span);
            return;
        }
        let is_of_fields = matches!(sign, ":" | "%") && !self.reader.syntax.has_named_fields;
        let warning = self.reader.warn(span, format!("the unquoted {} is read as a terminal", code(sign)));
        warning.help("put it in quotes, or remove it");
        if is_of_fields {
            warning
                .help("labels such as `left:expr` and lists such as `expr* % ','` need the line `%fields`");
        }
    }

    fn warn_of_unquoted_word(&mut self, word: &str, span: Span, is_whole: bool) {
        if !self.may_warn_of(word) {
            return;
        }
        if is_whole && doubts::may_mean_epsilon(word) {
            doubts::about_epsilon(self.reader, word, span);
            return;
        }
        let lookalike = self.spell_checker.lookalike(word);
        let holds_variable = word.matches(char::is_uppercase).any(|capital| self.variables.contains(capital));
        let looks_compact = holds_variable && word.contains(char::is_lowercase) && !is_capitalized(word);
        if lookalike.is_none() && looks_compact {
            doubts::about_glue(self.reader, word, span)
                .help("a file with a quote or a directive needs spaces between all symbols");
        } else {
            doubts::about_misspelling(self.reader, word, span, lookalike);
        }
    }
}
