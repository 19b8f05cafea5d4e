//! Bison's declarations, and the terminals that they make of names and literals.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::lexer::{Lex, unescape};
use super::{Cursor, Lexeme, at_rule};
use crate::base::prose::code;
use crate::grammar::{Action, Assoc, Level, Pattern, Terminal, Token};
use crate::read::Reader;

/// The directives of Bison and its relatives that bear only on the code that they generate.
const WITHOUT_EFFECT: &str = "after-header before-header code debug define defines destructor end-header \
    error-verbose expect expect-rr file-prefix fixed-output-files glr-parser header ident initial-action \
    language lex-param locations name-prefix no-lines nondeterministic-parser output param parse-param \
    printer pure-parser require skeleton start-header token-table type union verbose yacc";

#[derive(Debug, Default)]
pub(super) struct Declarations<'a> {
    tokens: FxHashSet<&'a str>,
    /// The tokens that have the number 0.
    ends: FxHashSet<&'a str>,
    /// For each alias, its token.
    aliases: IndexMap<String, Lexeme<'a>>,
    /// The names of `%nterm`.
    pub(super) variables: FxHashSet<&'a str>,
    levels: Vec<Level<Lexeme<'a>>>,
    /// `%no-default-prec`.
    pub(super) needs_prec: bool,
}

impl<'a> Declarations<'a> {
    /// Reads the declaration that `directive` begins.
    pub(super) fn read(&mut self, reader: &mut Reader, directive: Lexeme<'a>, cursor: &mut Cursor<'a>) {
        let mut arguments = Vec::new();
        while !at_rule(cursor)
            && ![Lex::Directive, Lex::Divider, Lex::Semicolon].iter().any(|&end| cursor.sees(&[end]))
            && let Some(argument) = cursor.next()
        {
            if matches!(argument.kind, Lex::Colon | Lex::Bar) {
                argument.misplaced(reader, "a declaration");
            }
            arguments.push(argument);
        }
        let mut names = arguments.iter().filter(|argument| argument.kind == Lex::Name);
        let name = directive.text[1..].replace('_', "-").to_ascii_lowercase();
        let assoc = match name.as_str() {
            "<" => Some(Assoc::Left),
            ">" => Some(Assoc::Right),
            "binary" | "2" => Some(Assoc::Nonassoc),
            name => Assoc::from_name(name),
        };
        if let Some(assoc) = assoc {
            self.declare(reader, &arguments, false);
            arguments.retain(|argument| matches!(argument.kind, Lex::Name | Lex::Char | Lex::String));
            return self.levels.push(Level { assoc, terminals: arguments, span: directive.span });
        }
        match name.as_str() {
            "token" | "term" | "0" => self.declare(reader, &arguments, true),
            "nterm" => self.variables.extend(names.map(|name| name.text)),
            "default-prec" | "no-default-prec" => self.needs_prec = name.starts_with("no"),
            "start" if names.clone().next().is_none() => {
                reader.error(directive.span, "`%start` needs the name of a variable");
            }
            "start" => {
                if reader.syntax.start.is_none() {
                    reader.syntax.start = names.next().map(|name| (name.text.to_owned(), name.span));
                }
                for other in names {
                    let help = format!("`--start {}` takes this one", other.text);
                    reader.warn(other.span, "only the first start symbol is used").help(help);
                }
            }
            _ if WITHOUT_EFFECT.split(' ').any(|known| known == name) => {}
            _ => {
                let message =
                    format!("{} is no declaration of Bison's, and is ignored", code(directive.text));
                reader.warn(directive.span, message);
            }
        }
    }

    /// Declares tokens, each with an optional number and, if `with_aliases`, an optional alias.
    fn declare(&mut self, reader: &mut Reader, arguments: &[Lexeme<'a>], with_aliases: bool) {
        let mut token = None;
        for &argument in arguments {
            match argument.kind {
                Lex::Name | Lex::Char => {
                    self.tokens.insert(argument.text);
                    token = Some(argument);
                }
                Lex::Number if argument.text.trim_matches(['0', 'x', 'X']).is_empty() => {
                    self.ends.extend(token.map(|token| token.text));
                }
                Lex::String if with_aliases => {
                    if let Some(token) = token.take() {
                        self.aliases.entry(text(reader, argument)).or_insert(token);
                    }
                }
                Lex::Code | Lex::Predicate => argument.misplaced(reader, "a list of tokens"),
                _ => {}
            }
        }
    }

    pub(super) fn is_token(&self, name: &str) -> bool {
        self.tokens.contains(name) || matches!(name, "error" | "YYerror" | "YYEOF" | "YYUNDEF")
    }

    /// The terminal that a name or a literal stands for.
    pub(super) fn terminal(&self, reader: &mut Reader, symbol: Lexeme<'a>) -> Terminal {
        let alias = (symbol.kind == Lex::String).then(|| unescape(symbol.inside()).ok()).flatten();
        let symbol = alias.and_then(|alias| self.aliases.get(&alias).copied()).unwrap_or(symbol);
        match symbol.text {
            name if name == "YYEOF" || self.ends.contains(name) => Terminal::end(),
            "YYerror" => Terminal::named("error"),
            name if symbol.kind == Lex::Name => Terminal::named(name),
            _ => Terminal::literal(text(reader, symbol)),
        }
    }

    /// Fills in the levels of precedence, and returns the terminals that have one.
    pub(super) fn add_levels(&self, reader: &mut Reader) -> FxHashSet<Terminal> {
        let mut ranked = FxHashSet::default();
        for Level { assoc, terminals: symbols, span } in &self.levels {
            let mut terminals = Vec::new();
            for &symbol in symbols {
                let terminal = self.terminal(reader, symbol);
                if ranked.insert(terminal.clone()) {
                    terminals.push(terminal);
                } else {
                    let message = format!("{} has a precedence already, which it keeps", code(symbol.text));
                    reader.warn(symbol.span, message);
                }
            }
            if !terminals.is_empty() {
                reader.syntax.levels.push(Level { assoc: *assoc, terminals, span: *span });
            }
        }
        ranked
    }

    /// Lets the input spell each of the `used` terminals by its alias as well as by its name.
    /// An alias that is the name of another terminal stays that terminal's.
    pub(super) fn add_aliases(&self, reader: &mut Reader, used: &FxHashSet<Terminal>) {
        let names: FxHashSet<&str> = used.iter().map(|terminal| terminal.name.as_str()).collect();
        let mut spellings = FxHashSet::default();
        for (alias, &token) in &self.aliases {
            let terminal = self.terminal(reader, token);
            let is_free = !alias.is_empty() && !names.contains(alias.as_str());
            if !is_free || terminal == Terminal::end() || !used.contains(&terminal) {
                continue;
            }
            for spelling in [alias, &terminal.name] {
                if spellings.insert(spelling.clone()) {
                    let (pattern, action) =
                        (Pattern::Literal(spelling.clone()), Action::Emit(terminal.clone()));
                    reader.syntax.tokens.push(Token::new(pattern, action, token.span));
                }
            }
        }
    }
}

/// The text of a literal.
fn text(reader: &mut Reader, literal: Lexeme) -> String {
    unescape(literal.inside()).unwrap_or_else(|escape| {
        reader.error(literal.span, format!("{} is no escape of C's", code(&escape)));
        literal.inside().to_owned()
    })
}
