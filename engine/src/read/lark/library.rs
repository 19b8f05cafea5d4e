//! The tokens that `%import common` and `%import unicode` give.
//!
//! They match what Lark's match, but need no look-behind and no lazy operator, so they run in linear time.

/// A name, the length of Lark's own regex for it, which settles ties, and our regex.
pub(super) type Token = (&'static str, usize, &'static str);

const COMMON: [Token; 27] = [
    ("DIGIT", 5, "[0-9]"),
    ("HEXDIGIT", 21, "[0-9A-Fa-f]"),
    ("INT", 10, "[0-9]+"),
    ("SIGNED_INT", 24, "[+-]?[0-9]+"),
    ("DECIMAL", 44, r"[0-9]+\.[0-9]*|\.[0-9]+"),
    ("_EXP", 31, "[eE][+-]?[0-9]+"),
    ("FLOAT", 126, r"[0-9]+[eE][+-]?[0-9]+|(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"),
    ("SIGNED_FLOAT", 140, r"[+-]?(?:[0-9]+[eE][+-]?[0-9]+|(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"),
    ("NUMBER", 141, r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"),
    ("SIGNED_NUMBER", 155, r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"),
    ("ESCAPED_STRING", 20, r#""(?:[^"\\\n]|\\.)*""#),
    // These two are made to stand before a closing quote, so they must be lazy.
    ("_STRING_INNER", 3, ".*?"),
    ("_STRING_ESC_INNER", 18, r"(?:[^\\\n]|\\.)*?"),
    ("LCASE_LETTER", 5, "[a-z]"),
    ("UCASE_LETTER", 5, "[A-Z]"),
    ("LETTER", 15, "[A-Za-z]"),
    ("WORD", 20, "[A-Za-z]+"),
    ("CNAME", 53, "[A-Za-z_][A-Za-z0-9_]*"),
    ("WS_INLINE", 13, r"[ \t]+"),
    ("WS", 12, r"[ \t\f\r\n]+"),
    ("CR", 1, r"\r"),
    ("LF", 1, r"\n"),
    ("NEWLINE", 12, r"(?:\r?\n)+"),
    ("SH_COMMENT", 6, r"#[^\n]*"),
    ("CPP_COMMENT", 9, r"//[^\n]*"),
    ("C_COMMENT", 13, r"/\*[^*]*\*+(?:[^*/][^*]*\*+)*/"),
    ("SQL_COMMENT", 7, r"--[^\n]*"),
];

const UNICODE: [Token; 2] = [("WS_INLINE", 13, r"[ \t\xA0]+"), ("WS", 12, r"[ \t\xA0\f\r\n]+")];

/// The tokens of a built-in module.
pub(super) fn tokens(module: &str) -> Option<&'static [Token]> {
    match module {
        "common" => Some(&COMMON),
        "unicode" => Some(&UNICODE),
        _ => None,
    }
}
