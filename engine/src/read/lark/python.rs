//! Python's strings and regexes, as Lark takes them.
//!
//! The two regex syntaxes look alike, but `\<`, `[[]`, `[a&&b]`, `a{,2}`, `{`, `$` and verbose
//! mode mean other things in each. Cost: one pass, without recursion.

use crate::grammar::CharSet;
use crate::read::pieces::{self, Piece};

/// The character that the escape after a backslash gives by number, and the escape's length.
fn numbered(escape: &str) -> Option<(u32, usize)> {
    let digits = match escape.as_bytes().first()? {
        b'x' => 2,
        b'u' => 4,
        b'U' => 8,
        _ => return None,
    };
    u32::from_str_radix(escape.get(1..=digits)?, 16).ok().zip(Some(1 + digits))
}

/// The text of a string. A backslash that begins none of Lark's escapes stays.
pub(super) fn unescape(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once('\\') {
        let simple = after.chars().next().and_then(|c| "nrtf\\\"".find(c));
        let simple = simple.map(|at| (char::from(b"\n\r\t\x0C\\\""[at]), 1));
        let by_number =
            || numbered(after).and_then(|(value, length)| char::from_u32(value).zip(Some(length)));
        let (c, length) = simple.or_else(by_number).unwrap_or(('\\', 0));
        plain.push_str(before);
        plain.push(c);
        text = &after[length..];
    }
    plain + text
}

/// Python's `regex` with its `flags`, in the syntax of a token.
pub(super) fn translate(regex: &str, flags: &str) -> Piece {
    let inline = regex.strip_prefix("(?").and_then(|rest| rest.split_once(')'));
    let (inline, rest) =
        inline.filter(|(flags, _)| flags.chars().all(|c| "aiLmsux".contains(c))).unwrap_or(("", regex));
    let has = |flag: char| flags.contains(flag) || inline.contains(flag);
    let mut translation = Translation { rest, out: String::new(), is_ascii: has('a') };
    let has_bar = translation.run(has('x'), has('m'));
    let flags: String = "ims".chars().filter(|&flag| has(flag)).collect();
    let regex = translation.out;
    match () {
        () if has_bar || !flags.is_empty() => Piece::Atom(format!("(?{flags}:{regex})")),
        () if regex.starts_with('[') && regex.ends_with(']') && CharSet::of_regex(&regex).is_some() => {
            Piece::Atom(regex)
        }
        () => Piece::Sequence(regex),
    }
}

/// What an escape stands for.
enum Escape {
    CodePoint(u32),
    Regex(String),
}

struct Translation<'a> {
    rest: &'a str,
    out: String,
    is_ascii: bool,
}

impl Translation<'_> {
    fn next(&mut self) -> Option<char> {
        self.rest.chars().next().inspect(|c| self.rest = &self.rest[c.len_utf8()..])
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).inspect(|rest| self.rest = rest).is_some()
    }

    /// Takes the text before the next `end`, and drops that.
    fn until(&mut self, end: char) -> &str {
        let (taken, rest) = self.rest.split_once(end).unwrap_or((self.rest, ""));
        self.rest = rest;
        taken
    }

    /// Translates all, and tells whether there is a `|` outside brackets.
    fn run(&mut self, is_verbose: bool, is_multiline: bool) -> bool {
        let (mut depth, mut has_bar) = (0usize, false);
        while let Some(c) = self.next() {
            match c {
                '#' if is_verbose => _ = self.until('\n'),
                _ if is_verbose && c.is_ascii_whitespace() => {}
                '(' if self.eat("?#") => _ = self.until(')'),
                '(' if self.eat("?P=") => {
                    let name = self.until(')').to_owned();
                    self.out.extend(["\\k<", &name, ">"]);
                }
                '\\' => match self.escape(false) {
                    Escape::CodePoint(value) => self.code_point(value),
                    Escape::Regex(regex) => self.out += &regex,
                },
                '[' => self.class(),
                '{' => self.brace(),
                '$' if !is_multiline => self.out += r"(?=\n?\z)",
                '}' | ']' => self.out.extend(['\\', c]),
                _ if c.is_control() => self.code_point(c.into()),
                _ => {
                    depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
                    has_bar |= c == '|' && depth == 0;
                    self.out.push(c);
                }
            }
        }
        has_bar
    }

    fn code_point(&mut self, value: u32) {
        self.out += &match char::from_u32(value) {
            Some(c) => pieces::escape(c),
            None => pieces::nothing(),
        };
    }

    /// A brace that begins no `{m,n}` is a character.
    fn brace(&mut self) {
        let length = self.rest.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b',').count();
        let (bounds, after) = self.rest.split_at(length);
        match after.strip_prefix('}').filter(|_| length > 0 && bounds.matches(',').count() < 2) {
            Some(rest) => {
                self.out.extend(["{", if bounds.starts_with(',') { "0" } else { "" }, bounds, "}"]);
                self.rest = rest;
            }
            None => self.out += "\\{",
        }
    }

    fn escape(&mut self, in_class: bool) -> Escape {
        let octal = self.rest.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
        let is_octal = octal == 3 || (octal > 0 && (in_class || self.rest.starts_with('0')));
        let by_octal =
            || u32::from_str_radix(&self.rest[..octal], 8).ok().zip(Some(octal)).filter(|_| is_octal);
        if let Some((value, length)) = numbered(self.rest).or_else(by_octal) {
            self.rest = &self.rest[length..];
            return Escape::CodePoint(value);
        }
        let Some(c) = self.next() else { return Escape::Regex("\\".to_owned()) };
        if let Some(at) = "afnrtv".find(c) {
            return Escape::CodePoint(b"\x07\x0C\n\r\t\x0B"[at].into());
        }
        Escape::Regex(match c {
            'b' if in_class => return Escape::CodePoint(8),
            'Z' => "\\z".to_owned(),
            'p' | 'P' if self.rest.starts_with('{') => format!("\\{c}{}}}", self.until('}')),
            'd' | 's' | 'w' | 'D' | 'S' | 'W' if self.is_ascii => {
                let name = ["digit", "space", "word"]["dsw".find(c.to_ascii_lowercase()).unwrap_or(0)];
                format!("[[:{}{name}:]]", if c.is_uppercase() { "^" } else { "" })
            }
            _ if c.is_ascii_alphanumeric() => format!("\\{c}"),
            _ => return Escape::CodePoint(c.into()),
        })
    }

    fn member(&mut self) -> Option<Escape> {
        self.next().map(|c| if c == '\\' { self.escape(true) } else { Escape::CodePoint(c.into()) })
    }

    /// A class, once its `[` is read. One that is not closed stays so, to be reported with the token.
    fn class(&mut self) {
        let negation = if self.eat("^") { "^" } else { "" };
        let (mut members, mut is_closed) = (String::new(), false);
        while !is_closed && let Some(member) = self.member() {
            match member {
                Escape::Regex(regex) => members += &regex,
                Escape::CodePoint(low) => {
                    let is_range = !self.rest.starts_with("-]") && self.eat("-");
                    match is_range.then(|| self.member()).flatten() {
                        Some(Escape::CodePoint(high)) => members += &range(low, high),
                        Some(Escape::Regex(regex)) => members.extend([&range(low, low), "\\-", &regex]),
                        None => members += &range(low, low),
                    }
                }
            }
            is_closed = self.eat("]");
        }
        if members.is_empty() {
            members = pieces::nothing();
        }
        self.out.extend(["[", negation, &members, if is_closed { "]" } else { "" }]);
    }
}

/// A range inside a class, less the code points that are no characters. One that runs backwards
/// stays so, to be reported with the token.
fn range(low: u32, high: u32) -> String {
    let member = |c: char| match c {
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        _ => pieces::escape(c),
    };
    let spell =
        |(low, high)| if low == high { member(low) } else { format!("{}-{}", member(low), member(high)) };
    match char::from_u32(low).zip(char::from_u32(high)) {
        Some(ends) => spell(ends),
        None => CharSet::of_code_points(low, high).ranges().map(spell).collect(),
    }
}
