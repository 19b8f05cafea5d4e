//! The tokens of a grammar, and the kind of lexer that turns an input into terminals with them.

use super::TermId;
use crate::base::Span;

/// How the lexer chooses among the tokens, and what it skips.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexerKind {
    /// The longest match wins. White space is skipped, unless a token says what to skip. A word of the
    /// input is never split into shorter literals.
    #[default]
    Words,
    /// The longest match wins, and only what the tokens say is skipped. This is ANTLR's way.
    Exact,
    /// Like `Exact`, but only the tokens that the parser can take next are tried. This is the way of Lark's
    /// LALR parser.
    Contextual,
    /// Each token that the parser can take next is tried with its own match, and every tokenization counts.
    /// Priorities play no part. This is Lark's default.
    Dynamic,
    /// Each character is one terminal. This is ABNF's way.
    Chars,
}

impl LexerKind {
    /// All kinds of lexer.
    pub const ALL: &[Self] = &[Self::Words, Self::Exact, Self::Contextual, Self::Dynamic, Self::Chars];

    /// Returns the name of this kind after `%lexer` in the text notation, and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Words => "words",
            Self::Exact => "exact",
            Self::Contextual => "contextual",
            Self::Dynamic => "dynamic",
            Self::Chars => "chars",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// Whether only the tokens that the parser can take next are tried.
    pub(crate) fn asks_parser(self) -> bool {
        matches!(self, Self::Contextual | Self::Dynamic)
    }
}

/// The texts that a token matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    /// Exactly this text.
    Literal(String),
    /// A regex in the syntax of the `regex` crate, with look-around and back-references added. It takes
    /// its longest match. If it has one of those additions or a lazy operator, it takes the match that
    /// Perl would.
    Regex(String),
    /// A regex that matches as ANTLR's lexer rules do. It may call its own groups, as in `\g<NAME>`, to any
    /// depth. It takes its longest match, and only a lazy operator stops early. The end of the input, `\z`,
    /// counts as a character. It may match the empty text, and with [`Action::More`] it may end the input.
    Antlr(String),
}

impl Pattern {
    /// The text, if this pattern is a literal.
    pub(crate) fn literal(&self) -> Option<&str> {
        if let Self::Literal(text) = self { Some(text) } else { None }
    }

    /// A regex that matches the same texts.
    #[cfg(feature = "regex")]
    pub(crate) fn to_regex(&self) -> String {
        match self {
            Self::Literal(text) => regex_syntax::escape(text),
            Self::Regex(regex) | Self::Antlr(regex) => regex.clone(),
        }
    }
}

/// What becomes of the text that a token matches. `T` is as in [`Token`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action<T> {
    /// The parser gets it as this terminal.
    Emit(T),
    /// It is dropped, as white space and comments are.
    Skip,
    /// It becomes the beginning of the next token's text.
    More,
}

/// A change to the stack of lexer modes. The lexer begins in the mode whose name is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ModeChange {
    /// Enters a mode, and remembers the current one.
    Push(String),
    /// Returns to the mode that was remembered last.
    Pop,
    /// Replaces the current mode.
    Switch(String),
}

/// A pattern, and what the lexer does when it matches.
///
/// `T` is how a terminal is referred to, since a reader has no [`TermId`] for it yet.
#[derive(Clone, Debug)]
pub(crate) struct Token<T = TermId> {
    pub(crate) pattern: Pattern,
    pub(crate) action: Action<T>,
    /// The lexer mode in which this token is tried.
    pub(crate) mode: String,
    /// What a match does to the stack of modes, in order.
    pub(crate) changes: Vec<ModeChange>,
    /// A match of higher priority beats a longer one.
    pub(crate) priority: i32,
    pub(crate) span: Span,
}

impl<T> Token<T> {
    /// A token of the first mode, with the usual priority and no change of mode.
    pub(crate) fn new(pattern: Pattern, action: Action<T>, span: Span) -> Self {
        Self { pattern, action, mode: String::new(), changes: Vec::new(), priority: 0, span }
    }

    /// The same token, with its terminal named in another way.
    pub(crate) fn map<U>(self, rename: impl FnOnce(T) -> U) -> Token<U> {
        let Self { pattern, action, mode, changes, priority, span } = self;
        let action = match action {
            Action::Emit(terminal) => Action::Emit(rename(terminal)),
            Action::Skip => Action::Skip,
            Action::More => Action::More,
        };
        Token { pattern, action, mode, changes, priority, span }
    }
}

/// All that the lexer needs besides the terminals.
///
/// A terminal that no token emits matches its own name. Among matches of equal length such a terminal
/// wins, and otherwise the earlier token does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    pub(crate) lexer_kind: LexerKind,
    /// True for a Lark file that was read without a choice of lexer, since the file does not say which of Lark's
    /// it is for. A parser then gives a text that the contextual lexer rejects a second try with the dynamic
    /// one. That is no part of the grammar's meaning, so verdicts and writers ignore it.
    pub(crate) is_kind_guessed: bool,
    pub(crate) tokens: Vec<Token>,
}
