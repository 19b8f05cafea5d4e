//! The lines of the quoted style that are no rules: tokens, precedence and the start symbol.

use std::sync::Arc;

use crate::base::Span;
use crate::base::prose::code;
use crate::grammar::{
    Action, Assoc, DisplayedSymbol, Level, LexerKind, ModeChange, Pattern, Terminal, Token, TreeOrder,
};
use crate::read::Reader;
use crate::read::syntax::DisplayDeclaration;
use crate::read::text::lexeme::{Lexeme, LexemeKind, extent, is_one_name, name_length, text_of};
use crate::read::text::page::Page;

/// Returns the terminal that a lexeme of a declaration names.
pub(super) fn terminal(lexeme: &Lexeme) -> Option<Terminal> {
    match lexeme.kind {
        LexemeKind::Quoted => Some(Terminal::literal(lexeme.content())),
        LexemeKind::Word | LexemeKind::Angled => Some(Terminal::named(lexeme.content())),
        LexemeKind::Regex => Some(Terminal::of_regex(&lexeme.content())),
        LexemeKind::Sign => Some(Terminal::literal(lexeme.text)),
        _ => (lexeme.text == "%eof").then(Terminal::end),
    }
}

/// Returns the name that one or several lexemes spell.
pub(super) fn name_of(lexemes: &[Lexeme]) -> String {
    match lexemes {
        [only] => only.content(),
        joined => text_of(joined),
    }
}

/// Reads one line, which has no white space, and adds the terminals that it introduces to `declared`.
pub(super) fn read(reader: &mut Reader, page: &Page, line: &[Lexeme], declared: &mut Vec<Terminal>) {
    let line = match line {
        [rest @ .., last] if last.text == ";" => rest,
        _ => line,
    };
    let mut declaration = DeclarationReader { reader, page, span: page.span(extent(line)), declared };
    let first = line[0];
    let arguments = &line[1..];
    let assoc = first.text.strip_prefix('%').and_then(Assoc::from_name);
    match first.text {
        "%start" => declaration.start(arguments),
        "%lexer" => declaration.lexer(arguments),
        "%lalr" if arguments.is_empty() => declaration.reader.syntax.has_lalr_precedence = true,
        "%lalr" => declaration.refuse("`%lalr` stands alone on its line"),
        "%order" => declaration.order(arguments),
        // The lexer knows no such directives, so that inside a rule these stay two terminals.
        "%" if arguments.first().is_some_and(|word| word.text == "display") => {
            declaration.display(&arguments[1..])
        }
        "%" if arguments.first().is_some_and(|word| word.text == "fields") => {
            declaration.fields(&arguments[1..])
        }
        "%skip" | "%ignore" => declaration.token(Action::Skip, arguments),
        "%more" => declaration.token(Action::More, arguments),
        "%token" if arguments.len() > 2 && arguments[1].text == "=" => match terminal(&arguments[0]) {
            Some(terminal) => declaration.emitting_token(terminal, &arguments[2..]),
            None => declaration.refuse("`%token` takes a terminal"),
        },
        _ if first.text == "%token" || assoc.is_some() => declaration.terminals(arguments, assoc),
        _ if first.is_name() => {
            // This is `NAME = /regex/`.
            let (name, rest) = line.split_at(name_length(line));
            declaration.emitting_token(Terminal::named(name_of(name)), rest.get(1..).unwrap_or_default());
        }
        _ => declaration.unknown(&page.text[extent(line)]),
    }
}

struct DeclarationReader<'a, 'r> {
    reader: &'a mut Reader<'r>,
    page: &'a Page,
    /// The place of the whole line.
    span: Span,
    declared: &'a mut Vec<Terminal>,
}

impl DeclarationReader<'_, '_> {
    fn refuse(&mut self, message: &str) {
        self.reader.error(self.span, message);
    }

    fn unknown(&mut self, line: &str) {
        let directive = line.split(' ').next().unwrap_or_default();
        self.reader.error(self.span, format!("there is no directive {}", code(directive))).help(
            "there are `%start`, `%token`, `%skip`, `%lexer`, `%display`, `%fields`, `%left`, `%right`, `%nonassoc` and `%precedence`",
        );
    }

    fn start(&mut self, name: &[Lexeme]) {
        if !is_one_name(name) {
            self.refuse("`%start` takes one variable");
        } else if self.reader.syntax.start.is_some() {
            self.refuse("the start symbol is declared twice");
        } else {
            self.reader.syntax.start = Some((name_of(name), self.page.span(extent(name))));
        }
    }

    fn lexer(&mut self, arguments: &[Lexeme]) {
        if let [name] = arguments
            && let Some(kind) = LexerKind::from_name(name.text)
        {
            self.reader.syntax.lexer_kind = self.reader.options.lexer.unwrap_or(kind);
        } else {
            self.refuse("`%lexer` takes one of `words`, `exact`, `contextual`, `dynamic` and `chars`");
        }
    }

    fn fields(&mut self, arguments: &[Lexeme]) {
        if arguments.is_empty() {
            self.reader.syntax.has_named_fields = true;
        } else {
            self.refuse("`%fields` stands alone on its line");
        }
    }

    fn order(&mut self, arguments: &[Lexeme]) {
        if matches!(arguments, [name] if name.text == "antlr") {
            self.reader.syntax.tree_order = TreeOrder::Antlr;
        } else {
            self.refuse("`%order` takes the word `antlr`");
        }
    }

    /// Reads the symbols after `%display`, and the text that messages call them by.
    fn display(&mut self, arguments: &[Lexeme]) {
        const USAGE: &str = "`%display` takes one or more symbols, and then their name in quotes";
        let (text, mut rest) = match arguments.split_last() {
            Some((last, rest)) if last.kind == LexemeKind::Quoted && !rest.is_empty() => {
                (Arc::<str>::from(last.content()), rest)
            }
            _ => {
                self.refuse(USAGE);
                return;
            }
        };
        while let Some(first) = rest.first() {
            // The line has lost its white space, so only lexemes that touch can be parts of one name.
            let longest = &rest[..name_length(rest)];
            let touching =
                1 + longest.windows(2).take_while(|pair| pair[0].range().end == pair[1].start).count();
            let length = name_length(&rest[..touching]).max(1);
            let symbol = match terminal(first) {
                _ if first.is_name() => DisplayedSymbol::of_variable(&name_of(&rest[..length])),
                Some(terminal) => DisplayedSymbol::of_terminal(&terminal),
                None => {
                    self.refuse(USAGE);
                    return;
                }
            };
            let span = self.page.span(extent(&rest[..length]));
            self.reader.syntax.display_names.push(DisplayDeclaration {
                symbol,
                text: Arc::clone(&text),
                span,
            });
            rest = &rest[length..];
        }
    }

    /// Reads the terminals after `%token`, or those of a level of precedence.
    fn terminals(&mut self, arguments: &[Lexeme], assoc: Option<Assoc>) {
        let terminals: Option<Vec<Terminal>> = arguments.iter().map(terminal).collect();
        let Some(terminals) = terminals.filter(|terminals| !terminals.is_empty()) else {
            self.refuse("this directive takes one or more terminals");
            return;
        };
        if let [name, regex] = arguments
            && assoc.is_none()
            && name.is_name()
            && regex.kind == LexemeKind::Regex
        {
            let name = code(name.text);
            self.reader
                .warn(self.span, format!("this declares two terminals, and {name} gets no pattern"))
                .help(format!("to give {name} this regex, put `=` between them"));
        }
        self.declared.extend(terminals.iter().cloned());
        if let Some(assoc) = assoc {
            self.reader.syntax.levels.push(Level { assoc, terminals, span: self.span });
        }
    }

    fn emitting_token(&mut self, terminal: Terminal, definition: &[Lexeme]) {
        self.declared.push(terminal.clone());
        self.token(Action::Emit(terminal), definition);
    }

    /// Reads a pattern and the options after it.
    fn token(&mut self, action: Action<Terminal>, definition: &[Lexeme]) {
        let pattern = match definition.first() {
            Some(first) if first.kind == LexemeKind::Regex => Pattern::Regex(first.content()),
            Some(first) if first.kind == LexemeKind::Quoted => Pattern::Literal(first.content()),
            _ => {
                self.refuse("a `/regex/` is missing here");
                return;
            }
        };
        let mut token = Token::new(pattern, action, self.page.span(definition[0].range()));
        for option in definition[1..].chunk_by(|_, next| next.kind != LexemeKind::Directive) {
            if set_option(&mut token, option).is_none() {
                self.reader.error(self.page.span(extent(option)), "this is no option of a token").help(
                    "there are `%priority N`, `%antlr`, `%in MODE`, `%push MODE`, `%switch MODE` and `%pop`",
                );
            }
        }
        self.reader.syntax.tokens.push(token);
    }
}

/// Applies a directive with its arguments to a token. Returns `None` if there is no such option.
fn set_option(token: &mut Token<Terminal>, option: &[Lexeme]) -> Option<()> {
    match (option[0].text, &option[1..]) {
        ("%in", [mode]) => token.mode = mode.content(),
        ("%push", [mode]) => token.changes.push(ModeChange::Push(mode.content())),
        ("%switch", [mode]) => token.changes.push(ModeChange::Switch(mode.content())),
        ("%pop", []) => token.changes.push(ModeChange::Pop),
        ("%antlr", []) => token.pattern = Pattern::Antlr(token.pattern.to_regex()),
        ("%priority", number) => token.priority = text_of(number).parse().ok()?,
        _ => return None,
    }
    Some(())
}
