//! Where a person would put blanks between tokens: `f(a, b);`, `a.b`, `x = -1`, `{"a": [1, 2]}`.
//!
//! A grammar does not say, so this goes by the habits that most languages share. Each token gets a
//! [`SpacingRole`] from its text and from the role before it, which tells the `-` of `a - 1` from that of
//! `(-1)`. Two neighbouring roles then decide on a blank. It is only a wish: the lexer has the last word.

/// The names that grammars without tokens give to their operands.
const PLACEHOLDERS: [&str; 10] =
    ["id", "ident", "identifier", "name", "num", "number", "integer", "constant", "literal", "string"];
/// Keywords that are operands.
const CONSTANTS: [&str; 7] = ["true", "false", "null", "nil", "none", "this", "self"];
/// Keywords that an operand follows, so that a sign after them belongs to it.
const LEADING_WORDS: [&str; 15] = [
    "return", "print", "if", "while", "case", "when", "then", "else", "and", "or", "not", "in", "select",
    "where", "by",
];

/// One token of a text.
#[derive(Clone, Copy, Debug)]
pub(super) struct SpacedToken<'a> {
    pub(super) text: &'a str,
    /// Whether it is a name, a number or a string, and not a keyword or punctuation.
    pub(super) is_value: bool,
    /// Whether the lexer changes its mode here, as it does at the `<` of a tag.
    pub(super) changes_mode: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SpacingRole {
    /// A name or a string, which a call or an index may follow.
    Value,
    Number,
    Keyword,
    /// An operator with blanks on both sides, a keyword before an operand, or the opening of a block.
    Infix,
    /// `(` or `[`, which clings to a value before it too.
    Bracket,
    /// It clings to what follows, as a sign or an opening quote does.
    Prefix,
    /// It clings to what precedes and ends an operand, as `)` and `++` do.
    Postfix,
    /// It clings to what precedes, as a comma does.
    Punctuation,
    /// It clings to both sides, as the dot of `a.b` and a line break do.
    Joint,
}

impl SpacingRole {
    fn ends_operand(self) -> bool {
        matches!(self, Self::Value | Self::Number | Self::Postfix)
    }
}

/// Whether a terminal with this fixed text stands for any name or number, as `a`, `0`, `id` and
/// `STRING_LITERAL` do in a grammar without tokens.
pub(super) fn is_placeholder(text: &str) -> bool {
    let is_short = text.chars().count() == 1 || text.starts_with(|c: char| c.is_ascii_digit());
    let last_word = text.rsplit('_').next().unwrap_or(text);
    text.starts_with(char::is_alphanumeric) && (is_short || is_among(last_word, &PLACEHOLDERS))
}

/// Whether a terminal with this fixed text is spaced as a name is.
pub(super) fn looks_like_value(text: &str) -> bool {
    let is_string = text.len() > "''".len() && text.starts_with(['"', '\'']) && text.ends_with(['"', '\'']);
    is_string || is_placeholder(text) || is_among(text, &CONSTANTS)
}

fn is_among(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// For each token, whether a blank should stand before it.
pub(super) fn blanks_before(tokens: &[SpacedToken]) -> Vec<bool> {
    use SpacingRole::{Bracket, Infix, Joint, Postfix, Prefix, Punctuation, Value};
    let mut reader = RoleReader::default();
    let mut blanks = Vec::with_capacity(tokens.len());
    let mut previous = Infix;
    let mut previous_text = "";
    for (index, token) in tokens.iter().enumerate() {
        let role = reader.role(*token, previous, &tokens[index + 1..]);
        reader.is_after_if = is_among(token.text, &["if", "while", "for", "switch"]);
        let has_blank = match (previous, role) {
            _ if index == 0 => false,
            _ if previous_text == "{" && token.text == "}" => false,
            (Infix, Punctuation) if previous_text == "{" => true,
            // `--x` would be taken for another operator.
            (Prefix, Prefix) => previous_text == token.text && matches!(token.text, "-" | "+"),
            (Bracket | Prefix | Joint, _) | (_, Postfix | Punctuation | Joint) => false,
            (Value | Postfix, Bracket) => false,
            _ => true,
        };
        blanks.push(has_blank);
        previous = role;
        previous_text = token.text;
    }
    blanks
}

/// What has been opened and not yet closed, on the way from left to right.
#[derive(Default)]
struct RoleReader {
    /// For each open brace, whether it begins a block of statements and not a value.
    braces: Vec<bool>,
    /// For each open bracket, whether it holds the condition of a statement, which is no operand.
    brackets: Vec<bool>,
    /// Whether the last token was a keyword that such a condition follows.
    is_after_if: bool,
    /// The `?` that wait for their `:`.
    conditionals: usize,
    /// The `<` that are brackets.
    angles: usize,
    is_in_quotes: bool,
}

impl RoleReader {
    fn role(&mut self, token: SpacedToken, previous: SpacingRole, rest: &[SpacedToken]) -> SpacingRole {
        use SpacingRole::{Infix, Joint, Keyword, Number, Value};
        let text = token.text;
        if text.trim().is_empty() {
            Joint
        } else if token.is_value {
            if text.starts_with(|c: char| c.is_ascii_digit()) { Number } else { Value }
        } else if text.ends_with(char::is_alphanumeric) || text.ends_with('_') {
            if is_among(text, &LEADING_WORDS) { Infix } else { Keyword }
        } else {
            self.role_of_symbol(token, previous, rest)
        }
    }

    fn role_of_symbol(
        &mut self,
        token: SpacedToken,
        previous: SpacingRole,
        rest: &[SpacedToken],
    ) -> SpacingRole {
        use SpacingRole::{Bracket, Infix, Joint, Keyword, Number, Postfix, Prefix, Punctuation};
        let text = token.text;
        let follows_operand = previous.ends_operand() || previous == Keyword;
        let precedes_operand = rest.first().is_some_and(|next| {
            next.is_value || next.text.starts_with(|c: char| c.is_alphanumeric() || "([-".contains(c))
        });
        match text {
            "(" | "[" => {
                self.brackets.push(self.is_after_if);
                Bracket
            }
            ")" | "]" if self.brackets.pop() == Some(true) => Punctuation,
            ")" | "]" => Postfix,
            "," | ";" => Punctuation,
            "{" => {
                let is_block = follows_operand || holds_statement(rest);
                self.braces.push(is_block);
                if is_block { Infix } else { Prefix }
            }
            "}" if self.braces.pop() == Some(true) => Keyword,
            "}" => Postfix,
            "?" if follows_operand && precedes_operand => {
                self.conditionals += 1;
                Infix
            }
            "?" if previous.ends_operand() => Postfix,
            ":" if self.conditionals > 0 => {
                self.conditionals -= 1;
                Infix
            }
            ":" if follows_operand => Punctuation,
            "<" | "</" if !follows_operand || token.changes_mode || text == "</" => {
                self.angles += 1;
                Prefix
            }
            "/" | "=" if self.angles > 0 => Joint,
            ">" | "/>" if self.angles > 0 => {
                self.angles -= 1;
                Punctuation
            }
            "\"" | "'" | "`" => {
                self.is_in_quotes = !self.is_in_quotes;
                if self.is_in_quotes { Prefix } else { Postfix }
            }
            // A full stop between two plain words ends a sentence.
            "." if previous == Keyword && rest.first().is_some_and(is_lowercase_keyword) => Punctuation,
            "." if previous == Number => Infix,
            "." | ".." | "::" | "?." if follows_operand => Joint,
            "++" | "--" if previous.ends_operand() => Postfix,
            "!" if follows_operand && !precedes_operand => Postfix,
            "." | "::" | "++" | "--" | "\\" | "¬" => Prefix,
            "@" | "$" if precedes_operand => Prefix,
            "#" if !previous.ends_operand() => Prefix,
            "-" | "+" | "*" | "&" | "!" | "~" if !follows_operand && !is_whole_operand(text, rest) => Prefix,
            _ if text.ends_with(['(', '[']) => Prefix,
            _ => Infix,
        }
    }
}

fn is_lowercase_keyword(token: &SpacedToken) -> bool {
    !token.is_value && token.text.contains(char::is_lowercase)
}

/// Whether a sign stands for itself, as in `select * from t` and `* = 1`.
fn is_whole_operand(text: &str, rest: &[SpacedToken]) -> bool {
    let Some(next) = rest.first() else { return false };
    next.text.starts_with('=')
        || (text == "*" && !next.is_value && next.text.starts_with(char::is_alphabetic))
}

/// Whether a semicolon comes before the next brace.
fn holds_statement(rest: &[SpacedToken]) -> bool {
    let first_sign = rest.iter().find(|token| matches!(token.text, ";" | "{" | "}"));
    first_sign.is_some_and(|token| token.text == ";")
}
