//! The shape of gramlab's JSON, for reading and for writing. `docs/formats.md` describes it.
//!
//! The names of the fields and variants are a stored format, and must not change. A field that is empty is
//! left out when a document is written, and one that is not known is ignored when it is read.

use serde::{Deserialize, Deserializer, Serialize, de};
use serde_json::value::RawValue;

/// The version of the format. Only a change that an older gramlab would misread raises it.
pub(crate) const VERSION: u64 = 1;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A whole grammar.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "an object with `start` and `rules`")]
pub(crate) struct Document {
    #[serde(default)]
    pub(crate) version: u64,
    pub(crate) start: String,
    /// Whether `start` only stands in for the entry rules, as the first rule of an ANTLR grammar does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) start_guessed: bool,
    pub(crate) rules: Vec<StoredRule>,
    /// The operators, each after those that lie inside it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) operators: Vec<StoredOperator>,
    /// The terminals that are not literals.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) terminals: Vec<StoredTerminal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "cutting")]
    pub(crate) lexer_kind: Option<String>,
    /// Whether a text that the contextual lexer rejects gets a second try with the dynamic one, as in a Lark file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) second_try: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) tokens: Vec<StoredToken>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) precedence: Vec<StoredLevel>,
    /// Whether the levels drop moves from the LALR(1) table, as they do in Bison.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) lalr: bool,
    /// Whether generated types have named fields and separated lists.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) named_fields: bool,
    /// Which tree of an ambiguous input comes first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) order: Option<StoredOrder>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) display: Vec<StoredDisplayName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) style: StoredStyle,
}

/// The name by which messages call a symbol.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "a display name with `symbol` and `text`")]
pub(crate) struct StoredDisplayName {
    pub(crate) symbol: StoredSymbol,
    pub(crate) text: String,
}

/// An order of trees other than the usual one.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StoredOrder {
    Antlr,
}

/// A plain rule. The rules of operators are listed too, for programs that know no operators.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "a rule with `lhs` and `rhs`")]
pub(crate) struct StoredRule {
    pub(crate) lhs: String,
    pub(crate) rhs: Vec<StoredSymbol>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) label: Option<String>,
    /// For each symbol, the label of its field.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) fields: Vec<Option<String>>,
    /// The terminal whose precedence the rule takes, as `%prec` gives it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) prec: Option<TerminalRef>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) rank: Option<StoredRank>,
    /// For each of Bison's mid-rule actions, the number of symbols before it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) actions: Vec<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "nearest_double")]
    pub(crate) probability: Option<f64>,
}

/// Reads a number as the nearest double. The reading of `serde_json` itself can be off in the last bit.
fn nearest_double<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    let Some(number) = Option::<Box<RawValue>>::deserialize(deserializer)? else { return Ok(None) };
    number.get().parse().map(Some).map_err(|_| de::Error::custom("a probability must be a number"))
}

/// A symbol of a right side: `{"t": "terminal"}` or `{"n": "variable"}`.
#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = r#"a symbol must be {"t": "terminal"} or {"n": "variable"}"#)]
pub(crate) enum StoredSymbol {
    Terminal(TerminalRef),
    Variable { n: String },
}

impl StoredSymbol {
    pub(super) fn name(&self) -> &str {
        match self {
            Self::Terminal(reference) => &reference.t,
            Self::Variable { n } => n,
        }
    }
}

/// The mention of a terminal, by its name `t`.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "a terminal with its name in `t`")]
pub(crate) struct TerminalRef {
    pub(crate) t: String,
    /// The kind is given only if several terminals have this name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) kind: Option<StoredTerminalKind>,
}

/// What a terminal matches: its own name, a token, one character of a set, or the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StoredTerminalKind {
    Literal,
    Token,
    Set,
    End,
}

/// The declaration of a terminal.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "a terminal with `name` and `kind`")]
pub(crate) struct StoredTerminal {
    pub(crate) name: String,
    pub(crate) kind: StoredTerminalKind,
    /// For a set, inclusive ranges of code points.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) ranges: Vec<(u32, u32)>,
}

/// A variable that stands for an operator, such as `a*`.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "an operator with `name` and `kind`")]
pub(crate) struct StoredOperator {
    pub(crate) name: String,
    #[serde(flatten)]
    pub(crate) role: StoredRole,
}

/// The kind of an operator, with all that is needed to make its rules. A group has only its listed rules.
#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum StoredRole {
    Group,
    Repeat {
        body: Vec<StoredSymbol>,
        min: u32,
        #[serde(skip_serializing_if = "Option::is_none")]
        max: Option<u32>,
        #[serde(default, skip_serializing_if = "is_default")]
        lazy: bool,
    },
    Class {
        ranges: Vec<(u32, u32)>,
    },
    Word {
        text: String,
        #[serde(default, skip_serializing_if = "is_default")]
        ignore_case: bool,
    },
}

/// A pattern of the lexer, with what the lexer does when it matches.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "a token with a pattern and an `action`")]
pub(crate) struct StoredToken {
    #[serde(flatten)]
    pub(crate) pattern: StoredPattern,
    pub(crate) action: StoredAction,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) mode: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) changes: Vec<StoredModeChange>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) priority: i32,
    /// Whether the pattern matches as ANTLR's lexer rules do.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) antlr: bool,
}

/// The text that a token matches.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StoredPattern {
    Literal(String),
    Regex(String),
}

/// What becomes of a match: it is a terminal, it is dropped, or it begins the next match.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StoredAction {
    Emit(TerminalRef),
    Skip,
    More,
}

/// A change that a match makes to the lexer's stack of modes.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum StoredModeChange {
    Push(String),
    Pop,
    Switch(String),
}

/// A level of precedence, as a `%left` line declares it.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "a level with `assoc` and `terminals`")]
pub(crate) struct StoredLevel {
    pub(crate) assoc: String,
    pub(crate) terminals: Vec<TerminalRef>,
}

/// The precedence that a rule has by its position, as in ANTLR. A higher level binds tighter.
#[derive(Debug, Serialize, Deserialize)]
#[serde(expecting = "a rank with `level` and `assoc`")]
pub(crate) struct StoredRank {
    pub(crate) level: u32,
    pub(crate) assoc: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) suffix: bool,
}

/// How the grammar is printed. The default is the quoted notation, with `->` and without angle brackets.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "a style, which is an object")]
pub(crate) struct StoredStyle {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) notation: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) arrow: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) angled: bool,
}
