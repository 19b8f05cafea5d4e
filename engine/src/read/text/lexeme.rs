//! The lexemes that all three styles are made of.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::grammar::spelling::{self, is_word_char};

/// What the lexer may recognize beyond the lexemes of every style.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dialect {
    /// Regexes, and comments at the end of a line.
    pub(super) quoted: bool,
    /// `<names>`.
    pub(super) angles: bool,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Dialect)]
pub(super) enum Kind {
    #[token("\n")]
    Newline,
    #[regex(r"[ \t]+")]
    Space,
    #[regex("-+>|=+>|→|⟶|⇒|⟹|::=")]
    Arrow,
    #[token("|")]
    Bar,
    /// A directive such as `%left`.
    Directive,
    /// Letters, digits and `_`, with the primes after them.
    Word,
    Quoted,
    Angled,
    Regex,
    /// Any other character, or `||`.
    #[token("||")]
    #[regex(r"[^\n \t|]", by_context, priority = 0)]
    Other,
}

const DIRECTIVES: [&str; 22] = [
    "empty",
    "start",
    "token",
    "skip",
    "ignore",
    "more",
    "lexer",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "prec",
    "rank",
    "name",
    "action",
    "eof",
    "i",
    "in",
    "push",
    "pop",
    "switch",
    "priority",
];

/// Lexes what depends on the dialect, or on a closing character further along the line.
fn by_context(lexer: &mut Lexer<Kind>) -> Kind {
    let (before, text) = lexer.source().split_at(lexer.span().start);
    let dialect = lexer.extras;
    let line = || text.find('\n').unwrap_or(text.len());
    let found = match text.as_bytes() {
        [b'\'' | b'"', ..] => quoted_length(text).map(|length| (Kind::Quoted, length)),
        [b'<', ..] if dialect.angles => angled_length(text).map(|length| (Kind::Angled, length)),
        [b'%', ..] => directive_length(text, before, dialect).map(|length| (Kind::Directive, length)),
        [b'#', ..] | [b'/', b'/', ..] if dialect.quoted => Some((Kind::Space, line())),
        [b'/', b'*', ..] if dialect.quoted => {
            Some((Kind::Space, text[2..].find("*/").map_or_else(line, |end| end + 4)))
        }
        [b'/', next, ..] if dialect.quoted => {
            let is_declared = ["=", "%skip", "%ignore", "%more"]
                .iter()
                .any(|end| before.trim_end_matches([' ', '\t']).ends_with(end));
            let may_begin = is_declared || !next.is_ascii_whitespace();
            may_begin.then(|| regex_length(text)).flatten().map(|length| (Kind::Regex, length))
        }
        _ => Some((Kind::Word, word_length(text))).filter(|&(_, length)| length > 0),
    };
    let Some((kind, length)) = found else { return Kind::Other };
    lexer.bump(length - lexer.span().len());
    kind
}

pub(super) fn word_length(text: &str) -> usize {
    let rest = text.trim_start_matches(is_word_char);
    if rest.len() == text.len() { 0 } else { text.len() - rest.trim_start_matches('\'').len() }
}

fn directive_length(text: &str, before: &str, dialect: Dialect) -> Option<usize> {
    let name = &text[1..text.len() - text[1..].trim_start_matches(is_word_char).len()];
    // In `E -> E%i`, the sign is a terminal.
    let is_apart = dialect.quoted || name == "empty" || (name.len() > 2 && !before.ends_with(is_word_char));
    (is_apart && DIRECTIVES.contains(&name)).then_some(name.len() + 1)
}

/// The length of the quoted string that `text` begins with, if it ends on the same line.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (quote, mut at) = (bytes[0], 1);
    if bytes[1..].starts_with(&[b'\\', quote]) && bytes.get(3).is_none_or(u8::is_ascii_whitespace) {
        return Some(3);
    }
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' if bytes.get(at + 1) != Some(&b'\n') => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn angled_length(text: &str) -> Option<usize> {
    let end = text[1..].find(['<', '>', '|', '\n'])? + 1;
    let name = &text[1..end];
    let is_name = name.starts_with(|c| is_word_char(c) || c == '\\') && !name.ends_with([' ', '-', '=']);
    let is_padded = name.starts_with(' ')
        && name.ends_with(' ')
        && name.trim().len() > 1
        && name.trim().split([' ', '-']).all(spelling::is_bare);
    let ends_in_hyphen = name.strip_suffix('-').is_some_and(|stem| !stem.is_empty() && !stem.contains(' '));
    (text[end..].starts_with('>') && (is_name || is_padded || ends_in_hyphen)).then_some(end + 1)
}

/// The length of the `/regex/flags` that `text` begins with. A slash in a class does not end it,
/// unless the class is never closed.
pub(super) fn regex_length(text: &str) -> Option<usize> {
    // Without this, a line of many unclosed classes would be read again for each.
    const MAX_CLASS: usize = 500;
    let (mut in_class, mut escaped, mut end, mut closed) = (false, false, None, None);
    for (at, byte) in text.bytes().enumerate().skip(1).take_while(|&(_, byte)| byte != b'\n') {
        match byte {
            _ if escaped => {}
            b'[' => in_class = true,
            b']' => (in_class, closed) = (false, end.take().or(closed)),
            b'/' => end = Some(at + 1),
            _ => {}
        }
        if end.is_some_and(|end| (end == at + 1 && !in_class) || (in_class && at > end + MAX_CLASS)) {
            break;
        }
        escaped = byte == b'\\' && !escaped;
    }
    let end = end.or(closed).filter(|&end| end > 2)?;
    let flags = &text[end..end + word_length(&text[end..])];
    Some(if flags.chars().all(|flag| "imsx".contains(flag)) { end + flags.len() } else { end })
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    /// Its offset in the page.
    pub(super) start: usize,
}

impl Lexeme<'_> {
    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub(super) fn is_space(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Newline)
    }

    pub(super) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Angled)
    }

    /// What it says, without its quotes, brackets or slashes.
    pub(super) fn content(&self) -> String {
        match self.kind {
            Kind::Quoted => spelling::unescape(&self.text[1..self.text.len() - 1]),
            Kind::Angled => spelling::unescape(self.text[1..self.text.len() - 1].trim()),
            Kind::Regex => match self.text[1..].rsplit_once('/') {
                Some((regex, "")) => regex.to_owned(),
                Some((regex, flags)) => format!("(?{flags}){regex}"),
                None => unreachable!("a regex ends in a slash and its flags"),
            },
            _ => self.text.to_owned(),
        }
    }
}

pub(super) fn lex(text: &str, dialect: Dialect) -> Vec<Lexeme<'_>> {
    let lexemes = Kind::lexer_with_extras(text, dialect).spanned();
    lexemes
        .map(|(kind, span)| Lexeme {
            kind: kind.unwrap_or(Kind::Other),
            start: span.start,
            text: &text[span],
        })
        .collect()
}

/// Without the white space at both ends.
pub(super) fn trim<'s, 'a>(lexemes: &'s [Lexeme<'a>]) -> &'s [Lexeme<'a>] {
    let first = lexemes.iter().position(|lexeme| !lexeme.is_space()).unwrap_or(lexemes.len());
    let last = lexemes.iter().rposition(|lexeme| !lexeme.is_space()).map_or(first, |last| last + 1);
    &lexemes[first..last]
}

/// The stretch of the page from the first to the last.
pub(super) fn extent(lexemes: &[Lexeme]) -> Range<usize> {
    lexemes.first().zip(lexemes.last()).map_or(0..0, |(first, last)| first.start..last.range().end)
}

pub(super) fn text_of(lexemes: &[Lexeme]) -> String {
    lexemes.iter().map(|lexeme| lexeme.text).collect()
}

/// The number of lexemes in the name that `lexemes` begin with: `<a b>`, or words joined as in `NP-SBJ`.
pub(super) fn name_length(lexemes: &[Lexeme]) -> usize {
    match lexemes.split_first() {
        Some((first, rest)) if first.kind == Kind::Word => {
            let joins =
                |pair: &&[Lexeme]| ["-", ".", "/", "^"].contains(&pair[0].text) && pair[1].kind == Kind::Word;
            1 + 2 * rest.chunks_exact(2).take(16).take_while(joins).count()
        }
        Some((first, _)) => usize::from(first.kind == Kind::Angled),
        None => 0,
    }
}
