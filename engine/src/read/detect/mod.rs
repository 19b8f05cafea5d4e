//! Tells a grammar's format from its name and its content.
//!
//! The text notation takes nearly anything, so another format is chosen only on a sign that no text
//! grammar shows. The syntax of a tool that gramlab cannot read is refused by name. Cost: a few linear scans.

mod arrow;
mod foreign;
mod nearley;
mod signs;

use super::Format;
use super::gbnf::has_gbnf_lexemes;
use super::text::begins_with_probability;
use crate::base::Result;
use arrow::{FirstArrow, first_arrow};
use signs::{shows, shows_any};

/// `{"start":`
const JSON: &[&str] = &[r#"\A\s*\{\s*"\w+"\s*:"#];
const JFLAP: &[&str] = &[r"\A\s*<(\?xml|structure>|!--)"];
/// The `%%` before the rules.
const BISON: &[&str] = &[r"^[ \t]*%%[ \t]*($|/[*/]|[\w.]+\s*:)"];
/// `grammar Name;`
const ANTLR: &[&str] = &[r"(^|\*/)[ \t]*((lexer|parser)\s+)?grammar\s+\w+\s*;"];
/// A grammar that is copied from a Python string is indented.
const LARK: &[&str] = &[
    // `%import common.WORD`, `%ignore WS`
    r"^[ \t]*%(import [\w.]+( *\(|\.\w)|ignore |declare )",
    // `?atom:`
    r"^[ \t]*[?!]{1,2}[a-z_]\w*(\.\d+)?:",
    // `WORD: /[a-z]+/`
    r"^[ \t]*[A-Z_][A-Z0-9_]*(\.\d+)? *: */[^/ ]",
    // `start: "a"`, with no semicolon anywhere after it, and not `start ::= "a"`
    r#"^[ \t]*start *:([^:=;\n][^;\n]*)?"[^;]*\z"#,
];
const ABNF: &[&str] = &[
    // `name =/ more`
    r"^[ \t]*[\w-]+\s*=/\s+[^/\n]*$",
    // `%x41` or `%s"a"`, outside quotes
    r#"^[ \t]*[\w-]+[ \t]*=([^"'\n]|"[^"\n]*")*%([xdb][0-9][0-9A-Fa-f]|[si]")"#,
];
const W3C_EBNF: &[&str] = &[
    // `[12] name ::=`
    r"^[ \t]*\[\d+\w*\][ \t]*\w+\s*::=",
    // `#x41`, `[^…]` or `[a-z]`, outside quotes
    r#"^[ \t]*\w+\s*::=([^"'/\n]|"[^"\n]*"|'[^'\n]*')*(#x[0-9A-Fa-f]|\[\^|\[(a-[fz]|A-[FZ]|[01]-9))"#,
];
/// A directive of the quoted style.
const QUOTED_TEXT: &[&str] = &[r"^[ \t]*%[a-z]"];
/// These signs are weaker, and count only where the first arrow is `=`.
const ISO_EBNF: &[&str] = &[
    // `(* a comment *)`
    r"\A\s*\(\*",
    // A comma between symbols, and a semicolon later
    r#"^[ \t]*[\w -]+=([^"'/\n]|"[^"\n]*"|'[^'\n]*')*("[^"\n]*"|'[^'\n]*'|[A-Za-z_\]})]) *,(?s:.*);"#,
    // Wirth's full stop after a rule with quotes
    r#"["'][^\n]*[ "'\])}]\.[ \t]*$"#,
];
/// These signs are weaker, and count only where the first arrow is `=`.
const LIKELY_ABNF: &[&str] = &[
    // `; a comment`
    r"\A\s*;",
    // A line that goes on with `/ "b"`
    r#"^[ \t]+/ +["%]"#,
    // `1*DIGIT`, `*item`, or a slash beside a string
    r#"^[ \t]*[\w-]+[ \t]*=([^"'|/\n]|"[^"\n]*")*( [0-9]+\*[0-9]*[A-Za-z("\[]| \*[A-Za-z("\[]|" +/ | / +")"#,
];

pub(super) fn format(name: &str, text: &str) -> Result<Format> {
    foreign::refuse_by_extension(name)?;
    let named = Format::of_path(name);
    // The words of a treebank hint at every tool, and ruling those out would take longer than reading it.
    if matches!(named, None | Some(Format::Text)) && begins_with_probability(text) {
        return Ok(Format::Text);
    }
    let arrow = first_arrow(text);
    let format = match named {
        // Files with this extension hold any kind of BNF.
        Some(Format::Ebnf) if arrow == FirstArrow::Text || is_plain_bnf(text, arrow) => Format::Text,
        Some(format) => format,
        None if is_gbnf(text, arrow) => Format::Gbnf,
        None => by_content(text, arrow),
    };
    match format {
        // Lemon and Happy share Bison's extension, and Jison and Menhir its `%%`.
        Format::Bison => foreign::refuse_relatives_of_yacc(name, text, named.is_some())?,
        Format::Antlr | Format::Gbnf | Format::Nearley | Format::Jflap | Format::Latex => {}
        Format::Abnf | Format::Lark if named.is_some() => {}
        _ if is_formula(text) => {}
        _ if format != Format::Json && nearley::is_nearley(text, arrow) => return Ok(Format::Nearley),
        _ => foreign::refuse_by_content(name, text, arrow, format)?,
    }
    Ok(format)
}

/// Whether the text has an array of rules in LaTeX, whose terminals may look like any format's signs.
fn is_formula(text: &str) -> bool {
    text.contains("\\begin{array}") && text.contains("& \\rightarrow &")
}

/// Whether the rules are like `<name> ::= …`.
fn is_plain_bnf(text: &str, arrow: FirstArrow) -> bool {
    arrow == FirstArrow::Bnf && shows(text, r"^[ \t]*<[^<>\n]+>\s*::=")
}

/// Whether there is a rule for `root`, in a file that has no sensible reading as EBNF or as text.
fn is_gbnf(text: &str, arrow: FirstArrow) -> bool {
    arrow == FirstArrow::Bnf
        && text.contains("root")
        && has_gbnf_lexemes(text)
        && shows(text, r"^[ \t]*root[ \t]*::=")
}

fn by_content(text: &str, arrow: FirstArrow) -> Format {
    let has_text_arrow = arrow == FirstArrow::Text;
    // Most grammars end here, before any regex is compiled. The code in Bison's actions and ANTLR's
    // commands may have arrows too.
    if has_text_arrow && !text.contains("%%") && !text.contains("grammar") {
        return Format::Text;
    }
    let has_equals = arrow == FirstArrow::Equals;
    let may_be_ebnf = if has_equals { text.contains(['"', '\'']) } else { !has_text_arrow };
    if shows_any(text, JSON) {
        Format::Json
    } else if shows_any(text, JFLAP) {
        Format::Jflap
    } else if is_formula(text) {
        Format::Text
    } else if shows_any(text, BISON) {
        Format::Bison
    } else if shows_any(text, ANTLR) {
        Format::Antlr
    } else if !has_text_arrow && shows_any(text, LARK) {
        Format::Lark
    } else if has_equals && shows_any(text, ABNF) {
        Format::Abnf
    } else if may_be_ebnf && shows_any(text, W3C_EBNF) {
        Format::Ebnf
    } else if !has_equals || shows_any(text, QUOTED_TEXT) {
        Format::Text
    } else if may_be_ebnf && shows_any(text, ISO_EBNF) {
        Format::Ebnf
    } else if shows_any(text, LIKELY_ABNF) {
        Format::Abnf
    } else {
        Format::Text
    }
}
