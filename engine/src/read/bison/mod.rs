//! Reads Bison and Yacc.
//!
//! A declaration may follow the rules that it bears on, so the rules are set aside as stretches of
//! lexemes and read last. Code is dropped, but the places of mid-rule actions are kept, since they
//! can cause or hide a conflict.

mod declarations;
mod lexer;

use declarations::Declarations;
use indexmap::IndexSet;
use lexer::Lex;
use rustc_hash::FxHashSet;

use super::cursor::{self, Lexed};
use super::nest::Nest;
use super::syntax::{Alternative, Definition, Kind};
use super::{File, Reader};
use crate::base::prose::{code, lookalike};
use crate::grammar::{Style, Terminal};

type Cursor<'a> = cursor::Cursor<'a, Lex>;
type Lexeme<'a> = cursor::Lexeme<'a, Lex>;

/// The directives that belong to an alternative. Any other ends the rule.
const IN_RULES: [&str; 7] = ["%prec", "%=", "%empty", "%dprec", "%merge", "%expect", "%expect-rr"];

/// Under `%no-default-prec`, the `%prec` of a rule that has none: a terminal without a level.
const NO_PRECEDENCE: &str = "NO_PRECEDENCE";

pub(super) fn read(reader: &mut Reader, file: &File) {
    reader.syntax.style = Style::of_format("Bison");
    let lexed = Lexed::new(reader, file);
    let (declarations, rules) = outline(reader, &lexed);
    let mut symbols = Symbols {
        defined: rules.iter().map(|(name, _)| name.text).collect(),
        ranked: declarations.add_levels(reader),
        used: FxHashSet::default(),
        declarations,
    };
    for (name, body) in rules {
        if symbols.declarations.is_token(name.text) {
            reader.error(
                name.span,
                format!("{} is declared as a token, so it cannot have rules", code(name.text)),
            );
        }
        let alternatives = symbols.alternatives(reader, body);
        reader.syntax.definitions.push(Definition {
            name: name.text.to_owned(),
            span: name.span,
            alternatives,
        });
    }
    symbols.declarations.add_aliases(reader, &symbols.used);
}

fn at_rule(cursor: &Cursor) -> bool {
    cursor.sees(&[Lex::Name, Lex::Colon]) || cursor.sees(&[Lex::Name, Lex::Reference, Lex::Colon])
}

/// The declarations, and each rule's left side with its right side.
fn outline<'a>(
    reader: &mut Reader,
    lexed: &'a Lexed<Lex>,
) -> (Declarations<'a>, Vec<(Lexeme<'a>, Cursor<'a>)>) {
    let (mut declarations, mut rules, mut cursor) = (Declarations::default(), Vec::new(), lexed.cursor());
    while let (begins_rule, Some(first)) = (at_rule(&cursor), cursor.next()) {
        match first.kind {
            Lex::Divider | Lex::Semicolon => {}
            Lex::Directive => declarations.read(reader, first, &mut cursor),
            _ if begins_rule => {
                cursor.eat(Lex::Reference);
                cursor.eat(Lex::Colon);
                let start = cursor.index();
                skip_right_side(&mut cursor);
                rules.push((first, lexed.slice(start..cursor.index())));
            }
            _ => {
                reader
                    .error(
                        first.span,
                        format!("{} begins neither a rule nor a declaration", code(first.text)),
                    )
                    .help("a rule looks like `list: list ',' item | item;`");
                skip_right_side(&mut cursor);
            }
        }
    }
    (declarations, rules)
}

fn skip_right_side(cursor: &mut Cursor) {
    while let Some(next) = cursor.peek(0) {
        let is_over = match next.kind {
            Lex::Divider => true,
            Lex::Directive => !IN_RULES.contains(&next.text),
            // Further alternatives may follow a semicolon.
            Lex::Semicolon => {
                !cursor.peek(1).is_some_and(|after| matches!(after.kind, Lex::Bar | Lex::Semicolon))
            }
            _ => at_rule(cursor),
        };
        if is_over {
            break;
        }
        cursor.next();
    }
}

/// What is known of the names and literals in rules.
struct Symbols<'a> {
    declarations: Declarations<'a>,
    defined: IndexSet<&'a str>,
    /// The terminals that have a precedence.
    ranked: FxHashSet<Terminal>,
    used: FxHashSet<Terminal>,
}

impl<'a> Symbols<'a> {
    fn alternatives(&mut self, reader: &mut Reader, mut cursor: Cursor<'a>) -> Vec<Alternative> {
        let mut nest = Nest::new(cursor.previous());
        // An action is in the middle of its rule once a symbol or another action follows it.
        let mut after_action = false;
        while let Some(lexeme) = cursor.next() {
            let is_action = matches!(lexeme.kind, Lex::Code | Lex::Predicate);
            let is_symbol = matches!(lexeme.kind, Lex::Name | Lex::Char | Lex::String);
            if (is_action || is_symbol) && std::mem::replace(&mut after_action, is_action) {
                let before = nest.items().len() as u32;
                nest.notes().actions.push(before);
            }
            match lexeme.kind {
                Lex::Name | Lex::Char | Lex::String => {
                    let kind = self.symbol(reader, lexeme);
                    nest.push(reader, kind, lexeme.span);
                }
                Lex::Bar => {
                    after_action = false;
                    nest.bar(reader, lexeme.span);
                }
                Lex::Directive => self.directive(reader, lexeme, &mut cursor, &mut nest),
                Lex::Predicate => {
                    reader.warn(lexeme.span, "a predicate cannot be run, so it is taken to hold");
                }
                Lex::Code | Lex::Tag | Lex::Reference | Lex::Semicolon => {}
                // The first Yacc wrote `= { … }`.
                Lex::Equals if cursor.sees(&[Lex::Code]) => {}
                _ => lexeme.misplaced(reader, "a rule"),
            }
        }
        let mut alternatives = nest.finish(reader);
        if self.declarations.needs_prec {
            alternatives.iter_mut().for_each(|alternative| self.withhold_precedence(reader, alternative));
        }
        alternatives
    }

    fn withhold_precedence(&self, reader: &Reader, Alternative { items, notes }: &mut Alternative) {
        let is_ranked =
            |kind: &Kind| matches!(kind, Kind::Terminal(terminal) if self.ranked.contains(terminal));
        if items.iter().any(|&item| is_ranked(&reader.syntax[item].kind)) {
            notes.prec.get_or_insert_with(|| Terminal::named(NO_PRECEDENCE));
        }
    }

    fn symbol(&mut self, reader: &mut Reader, symbol: Lexeme<'a>) -> Kind {
        let is_name = symbol.kind == Lex::Name;
        if is_name
            && (self.defined.contains(symbol.text) || self.declarations.variables.contains(symbol.text))
        {
            return Kind::Variable(symbol.text.to_owned());
        }
        let terminal = self.declarations.terminal(reader, symbol);
        if terminal.name.is_empty() {
            reader.error(symbol.span, "a literal cannot be empty").help("`%empty` is the empty alternative");
        }
        let is_new = self.used.insert(terminal.clone());
        if is_new && is_name && !self.declarations.is_token(symbol.text) && !reader.has_warned_enough() {
            let message =
                format!("{} has no rules and is not declared, so it is read as a token", code(symbol.text));
            let warning = reader.warn(symbol.span, message);
            match lookalike(symbol.text, self.defined.iter().copied()) {
                Some(name) => warning.label(format!("did you mean {}?", code(name))),
                None => warning.help(format!("`%token {}` declares it", symbol.text)),
            };
        }
        Kind::Terminal(terminal)
    }

    fn directive(
        &self,
        reader: &mut Reader,
        directive: Lexeme<'a>,
        cursor: &mut Cursor<'a>,
        nest: &mut Nest,
    ) {
        match directive.text {
            "%empty" => {}
            "%prec" | "%=" => {
                let literal = cursor.eat(Lex::Char).or_else(|| cursor.eat(Lex::String));
                let Some(symbol) = literal.or_else(|| cursor.expect(reader, Lex::Name, "a token")) else {
                    return;
                };
                if self.defined.contains(symbol.text) {
                    reader.error(
                        symbol.span,
                        format!("`%prec` needs a token, but {} has rules", code(symbol.text)),
                    );
                }
                if nest.notes().prec.replace(self.declarations.terminal(reader, symbol)).is_some() {
                    reader.error(directive.span, "an alternative can have only one `%prec`");
                }
            }
            "%dprec" | "%merge" => {
                cursor.eat(Lex::Number);
                let message = format!("`{}` is not honoured, so all the trees are kept", directive.text);
                reader.warn(directive.span, message);
            }
            _ => _ = cursor.expect(reader, Lex::Number, "a number"),
        }
    }
}
