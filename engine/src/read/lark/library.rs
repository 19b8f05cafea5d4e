//! The tokens that `%import common` and `%import unicode` give.
//!
//! They match what Lark's match, but need no look-behind and no lazy operator, so they run in linear time.

const COMMON: [(&str, &str); 27] = [
    ("DIGIT", "[0-9]"),
    ("HEXDIGIT", "[0-9A-Fa-f]"),
    ("INT", "[0-9]+"),
    ("SIGNED_INT", "[+-]?[0-9]+"),
    ("DECIMAL", r"[0-9]+\.[0-9]*|\.[0-9]+"),
    ("_EXP", "[eE][+-]?[0-9]+"),
    ("FLOAT", r"[0-9]+[eE][+-]?[0-9]+|(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"),
    ("SIGNED_FLOAT", r"[+-]?(?:[0-9]+[eE][+-]?[0-9]+|(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"),
    ("NUMBER", r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"),
    ("SIGNED_NUMBER", r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"),
    ("ESCAPED_STRING", r#""(?:[^"\\\n]|\\.)*""#),
    // These two are made to stand before a closing quote, so they must be lazy.
    ("_STRING_INNER", ".*?"),
    ("_STRING_ESC_INNER", r"(?:[^\\\n]|\\.)*?"),
    ("LCASE_LETTER", "[a-z]"),
    ("UCASE_LETTER", "[A-Z]"),
    ("LETTER", "[A-Za-z]"),
    ("WORD", "[A-Za-z]+"),
    ("CNAME", "[A-Za-z_][A-Za-z0-9_]*"),
    ("WS_INLINE", r"[ \t]+"),
    ("WS", r"[ \t\f\r\n]+"),
    ("CR", r"\r"),
    ("LF", r"\n"),
    ("NEWLINE", r"(?:\r?\n)+"),
    ("SH_COMMENT", r"#[^\n]*"),
    ("CPP_COMMENT", r"//[^\n]*"),
    ("C_COMMENT", r"/\*[^*]*\*+(?:[^*/][^*]*\*+)*/"),
    ("SQL_COMMENT", r"--[^\n]*"),
];

const UNICODE: [(&str, &str); 2] = [("WS_INLINE", r"[ \t\xA0]+"), ("WS", r"[ \t\xA0\f\r\n]+")];

/// The names and the regexes of a built-in module's tokens.
pub(super) fn tokens(module: &str) -> Option<&'static [(&'static str, &'static str)]> {
    match module {
        "common" => Some(&COMMON),
        "unicode" => Some(&UNICODE),
        _ => None,
    }
}
