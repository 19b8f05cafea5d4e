//! Finds the token that an expression after `return` stands for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::c;
use crate::grammar::Terminal;
use crate::read::code::unescape;

/// The ways to write the first character of the match.
const FIRST_CHARACTER: [&[&str]; 4] = [
    &["yytext", "[", "0", "]"],
    &["*", "yytext"],
    &["YYText", "(", ")", "[", "0", "]"],
    &["*", "YYText", "(", ")"],
];

/// The types whose constructors take the token as their first argument.
const TOKEN_TYPES: [&str; 5] = ["symbol_type", "token_type", "token_kind_type", "yytokentype", "int"];

/// Brackets, casts and the like are taken off an expression at most this often.
const MAX_WRAPPERS: usize = 16;

/// What a scanner gives to the parser.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Returned {
    Terminal(Terminal),
    /// The literal that is the first character of the match.
    FirstCharacter,
    /// The end of the input.
    End,
    /// An error, be it a token that stands for one, an exception or the end of the program.
    Failure,
    /// The value of an expression that is not understood.
    Unknown,
}

/// What a scanner can know of its grammar.
#[derive(Debug, Default)]
pub(crate) struct GrammarTokens {
    /// The terminal of each declared name.
    pub(crate) by_name: FxHashMap<String, Terminal>,
    /// What stands before each of those names in code.
    pub(crate) prefix: String,
    /// The terminals that occur in rules.
    pub(crate) used: FxHashSet<Terminal>,
}

impl GrammarTokens {
    /// Tells whether `name` is the constant of a token, or Bison's function that makes one.
    pub(super) fn knows(&self, name: &str) -> bool {
        self.named(name.strip_prefix("make_").unwrap_or(name)).is_some()
    }

    /// Tells whether the parser is sure to reject the input when it gets this.
    pub(super) fn rejects(&self, returned: &Returned) -> bool {
        match returned {
            Returned::Terminal(terminal) => !self.used.contains(terminal),
            Returned::Failure => true,
            Returned::FirstCharacter | Returned::End | Returned::Unknown => false,
        }
    }

    /// Returns what an expression stands for.
    pub(super) fn value(&self, mut expression: &[&str]) -> Returned {
        for _ in 0..MAX_WRAPPERS {
            expression = unqualified(expression);
            if let Some(returned) = self.plain_value(expression) {
                return returned;
            }
            let Some(inner) = unwrapped(expression) else { break };
            expression = inner;
        }
        Returned::Unknown
    }

    /// Guesses what an action returns from the last token that it mentions and that the grammar uses.
    pub(super) fn last_mentioned(&self, action: &[&str]) -> Option<Returned> {
        let mut names = action.iter().rev().filter_map(|name| self.named(name));
        if let Some(returned) = names.find(|returned| !self.rejects(returned)) {
            return Some(returned);
        }
        let mentions = |spelling: &&[&str]| action.windows(spelling.len()).any(|window| window == *spelling);
        FIRST_CHARACTER.iter().any(mentions).then_some(Returned::FirstCharacter)
    }

    fn plain_value(&self, expression: &[&str]) -> Option<Returned> {
        match *expression {
            _ if FIRST_CHARACTER.contains(&expression) => Some(Returned::FirstCharacter),
            [name] if c::is_name(name) => match self.named(name) {
                None if matches!(name, "EOF" | "YY_NULL") => Some(Returned::End),
                named => named,
            },
            [constant] => constant_value(constant),
            // Bison takes any negative number for the end.
            ["-", number] if number.parse::<u32>().is_ok() => Some(Returned::End),
            [function, "(", ..] if c::split_bracket(&expression[1..])?.1.is_empty() => {
                self.named(function.strip_prefix("make_")?)
            }
            _ => None,
        }
    }

    /// Returns the token of a name, with or without its prefix.
    fn named(&self, name: &str) -> Option<Returned> {
        let unprefixed = name.strip_prefix(&self.prefix).unwrap_or(name);
        self.declared(unprefixed).or_else(|| self.declared(name))
    }

    /// Returns the token of a name as the grammar writes it.
    fn declared(&self, name: &str) -> Option<Returned> {
        match name {
            "YYEOF" => Some(Returned::End),
            "YYerror" | "YYUNDEF" | "YYERRCODE" => Some(Returned::Failure),
            _ => {
                let terminal = self.by_name.get(name)?;
                Some(if *terminal == Terminal::end() {
                    Returned::End
                } else {
                    Returned::Terminal(terminal.clone())
                })
            }
        }
    }
}

/// Returns the token of a character constant, or of a number that is the code of a character.
fn constant_value(constant: &str) -> Option<Returned> {
    let c = match constant.strip_prefix('\'') {
        Some(rest) => unescape(rest.strip_suffix('\'')?).ok()?.parse().ok()?,
        None => char::from(constant.parse::<u8>().ok()?),
    };
    Some(if c == '\0' { Returned::End } else { Returned::Terminal(Terminal::literal(c)) })
}

/// Takes namespaces and classes, as in `yy::parser::token::`, off the front of an expression.
pub(super) fn unqualified<'l, 'a>(mut expression: &'l [&'a str]) -> &'l [&'a str] {
    while let ["::", rest @ ..] | [_, "::", rest @ ..] = expression {
        expression = rest;
    }
    expression
}

/// Returns the part of an expression that has the value of the whole: what is inside brackets, what is
/// cast or assigned, or what stands after a comma.
fn unwrapped<'l, 'a>(expression: &'l [&'a str]) -> Option<&'l [&'a str]> {
    if let Some(operator) = c::find_outside_brackets(expression, |lexeme| matches!(lexeme, "," | "=" | "?")) {
        return (expression[operator] != "?").then(|| &expression[operator + 1..]);
    }
    let call = match expression {
        ["(", ..] => {
            let (inside, rest) = c::split_bracket(expression)?;
            return Some(if rest.is_empty() { inside } else { rest });
        }
        ["static_cast", "<", rest @ ..] => &rest[rest.iter().position(|&lexeme| lexeme == ">")? + 1..],
        [name, rest @ ..] if TOKEN_TYPES.contains(name) => rest,
        _ => return None,
    };
    let (inside, []) = c::split_bracket(call)? else { return None };
    c::arguments(inside).first().copied()
}
