//! The right side of an ANTLR lexer rule, as pieces of a regex and the commands after them.

use rustc_hash::FxHashSet;

use super::chars::{self, Set};
use super::outline::{Rule, mode_name};
use super::{Cursor, Lex, Lexeme, is_predicate, negated, range_end};
use crate::base::prose::code;
use crate::grammar::{Action, ModeChange, Terminal};
use crate::read::Reader;
use crate::read::pieces::{self, Piece};

/// What `-> …` says.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Commands {
    pub(super) action: Action<Terminal>,
    pub(super) changes: Vec<ModeChange>,
}

#[derive(Debug)]
pub(super) struct LexerRule {
    pub(super) pieces: Vec<Piece>,
    /// For each outermost alternative.
    pub(super) commands: Vec<Commands>,
    /// Its text, if it is one literal.
    pub(super) literal: Option<String>,
}

impl LexerRule {
    pub(super) fn new(reader: &mut Reader, rule: &Rule, mut cursor: Cursor, modes: &FxHashSet<&str>) -> Self {
        let plain = Commands { action: Action::Emit(Terminal::named(&rule.name)), changes: Vec::new() };
        let mut this = Self { pieces: Vec::new(), commands: Vec::new(), literal: None };
        let (mut commands, mut open) = (plain.clone(), Vec::new());
        while let Some(lexeme) = cursor.next() {
            match lexeme.kind {
                Lex::Arrow if open.is_empty() => commands.read(reader, &mut cursor, modes),
                Lex::Bar => {
                    this.commands
                        .extend(open.is_empty().then(|| std::mem::replace(&mut commands, plain.clone())));
                    this.pieces.push(Piece::Bar);
                }
                Lex::Open => {
                    open.push(lexeme.span);
                    this.pieces.push(Piece::Open);
                }
                Lex::Close if open.pop().is_some() => this.pieces.push(Piece::Close),
                Lex::Repeat if this.pieces.last().is_some_and(Piece::ends_item) => {
                    this.pieces.push(Piece::Repeat(lexeme.text.to_owned()));
                }
                _ => this.element(reader, lexeme, &mut cursor, rule.ignore_case),
            }
        }
        if let Some(span) = open.pop() {
            reader.error(span, "this bracket is never closed");
        }
        this.commands.push(commands);
        this.literal = this.literal.filter(|_| this.pieces.len() == 1);
        this
    }

    fn element(&mut self, reader: &mut Reader, lexeme: Lexeme, cursor: &mut Cursor, ignore_case: bool) {
        let piece = match lexeme.kind {
            Lex::Name if cursor.eat(Lex::Assign).is_some() => return,
            Lex::Name if lexeme.text == "EOF" => Piece::Sequence(r"\z".to_owned()),
            Lex::Name => Piece::Use(lexeme.text.to_owned(), lexeme.span),
            Lex::Dot => Piece::Atom("(?s:.)".to_owned()),
            Lex::Literal if !cursor.sees(&[Lex::Range]) => {
                self.literal = chars::literal(reader, lexeme);
                let piece = self.literal.as_ref().map(|text| Piece::literal(text, ignore_case));
                piece.unwrap_or_else(|| Piece::Atom(pieces::nothing()))
            }
            Lex::Literal | Lex::Brackets => {
                let (mut set, last) = (Set::default(), range_end(reader, cursor));
                set.add(reader, lexeme, last);
                set.piece(false, ignore_case)
            }
            Lex::Not => {
                let mut set = Set::default();
                for (first, last) in negated(reader, cursor) {
                    match first.kind {
                        Lex::Name => first.misplaced(reader, "a set, which holds only characters"),
                        _ => set.add(reader, first, last),
                    }
                }
                set.piece(true, ignore_case)
            }
            Lex::Code => {
                if !is_predicate(reader, lexeme, cursor) {
                    reader
                        .warn(lexeme.span, "this action is not run, so what it does to the token is missing");
                }
                return;
            }
            Lex::Options => return,
            _ => return lexeme.misplaced(reader, "a lexer rule"),
        };
        self.pieces.push(piece);
    }
}

impl Commands {
    fn read(&mut self, reader: &mut Reader, cursor: &mut Cursor, modes: &FxHashSet<&str>) {
        let mut is_hidden = false;
        while let Some(command) = cursor.expect(reader, Lex::Name, "a lexer command") {
            let argument = cursor.eat(Lex::Open).and_then(|_| {
                let argument = cursor.eat(Lex::Number).or_else(|| cursor.expect(reader, Lex::Name, "a name"));
                cursor.expect(reader, Lex::Close, "`)`").and(argument)
            });
            let mut mode = |name: Lexeme| {
                let mode = mode_name(name.text);
                if !mode.is_empty() && !modes.contains(name.text) {
                    reader.error(name.span, format!("there is no mode {}", code(name.text)));
                }
                mode
            };
            match (command.text, argument) {
                ("skip", None) => self.action = Action::Skip,
                ("more", None) => self.action = Action::More,
                ("type", Some(name)) => self.action = Action::Emit(Terminal::named(name.text)),
                ("channel", Some(name)) => is_hidden = !matches!(name.text, "0" | "DEFAULT_TOKEN_CHANNEL"),
                ("popMode", None) => self.changes.push(ModeChange::Pop),
                ("pushMode", Some(name)) => self.changes.push(ModeChange::Push(mode(name))),
                ("mode", Some(name)) => self.changes.push(ModeChange::Switch(mode(name))),
                _ => {
                    reader.error(command.span.to(cursor.previous()), "this is no lexer command").help(
                        "they are `skip`, `more`, `popMode`, `type(T)`, `channel(C)`, `mode(M)` and `pushMode(M)`",
                    );
                }
            }
            if cursor.eat(Lex::Comma).is_none() {
                break;
            }
        }
        if is_hidden && self.action != Action::More {
            self.action = Action::Skip;
        }
    }
}
