//! Tells a grammar's format from its name and its content.
//!
//! The text notation takes nearly anything, so another format is chosen only on a sign that no
//! text grammar shows. Cost: a few linear scans.

use std::path::Path;

use regex_automata::meta::Regex;

use super::Format;
use crate::base::{Error, Result};

/// Formats that are out of scope: each with its extensions and a regex for a sure sign of it.
const OUT_OF_SCOPE: [(&str, &[&str], &str); 6] = [
    (
        "a Tree-sitter grammar",
        &[],
        r#"(?m)^(module\.exports *=|export default) *grammar *\(|"type": *"(SEQ|CHOICE|SYMBOL)""#,
    ),
    (
        "a PEG",
        &["peg", "pegjs", "peggy", "pest", "ohm", "leg"],
        r"(?m)^\w+\s*(<-|\xE2\x86\x90)\s|^\w+ *= *[_@$!]\{|^\w+ *= *\{.* ~ ",
    ),
    ("a Lex or Flex scanner", &["l", "ll", "lex", "flex"], r"(?m)^%option "),
    ("a JavaCC grammar", &["jj", "jjt"], r"(?m)^PARSER_BEGIN\("),
    ("a Menhir or LALRPOP grammar", &["mly", "lalrpop"], r"(?m)^grammar;"),
    ("an Xtext, Langium or nearley grammar", &["xtext", "langium", "ne"], r"(?m)^@builtin "),
];

/// The first of these signs that a file shows gives its format.
const SIGNS: [(Format, &str); 8] = [
    (Format::Json, r#"\A\s*\{\s*"\w+"\s*:"#),
    (Format::Jflap, r"\A\s*<(\?xml|structure>|!--)"),
    (Format::Bison, r"(?m)^[ \t]*%%[ \t]*($|/[*/]|[\w.]+\s*:)"),
    (Format::Antlr, r"(?m)(^|\*/)[ \t]*((lexer|parser)\s+)?grammar\s+\w+\s*;"),
    (
        Format::Lark,
        r#"(?m)^%(import [\w.]+( *\(|\.\w)|ignore |declare )|^[?!]{1,2}[a-z_]\w*(\.\d+)?:|^[A-Z_][A-Z0-9_]*(\.\d+)? *: */[^/ ]|^start *:[^;\n]*"[^;]*\z"#,
    ),
    (
        Format::Abnf,
        r#"(?m)^[ \t]*[\w-]+\s*=/\s+[^/\n]*$|^[ \t]*[\w-]+[ \t]*=([^"'\n]|"[^"\n]*")*%([xdb][0-9][0-9A-Fa-f]|[si]")"#,
    ),
    (
        Format::Ebnf,
        r#"(?m)^[ \t]*\[\d+\w*\][ \t]*\w+\s*::=|^[ \t]*\w+\s*::=([^"'/\n]|"[^"\n]*"|'[^'\n]*')*(#x[0-9A-Fa-f]|\[\^|\[(a-[fz]|A-[FZ]|[01]-9))"#,
    ),
    (Format::Text, r"(?m)^[ \t]*%[a-z]"),
];

/// Weaker signs, which count where the first arrow is `=`.
const AFTER_EQUALS: [(Format, &str); 2] = [
    (
        Format::Ebnf,
        r#"(?m)\A\s*\(\*|^[ \t]*[\w -]+=([^"'/\n]|"[^"\n]*"|'[^'\n]*')*("[^"\n]*"|'[^'\n]*'|[A-Za-z_\]})]) *,(?s:.*);|["'][^\n]*[ "'\])}]\.[ \t]*$"#,
    ),
    (
        Format::Abnf,
        r#"(?m)\A\s*;|^[ \t]*[\w-]+[ \t]*=([^"'|/\n]|"[^"\n]*")*( [0-9]+\*[0-9]*[A-Za-z("\[]| \*[A-Za-z("\[]|" +/ | / +")"#,
    ),
];

fn compile(pattern: &str) -> Regex {
    let syntax = regex_automata::util::syntax::Config::new().unicode(false).utf8(false);
    Regex::builder()
        .syntax(syntax)
        .configure(Regex::config().utf8_empty(false))
        .build(pattern)
        .expect("the signs are regexes")
}

fn shows(text: &str, sign: &str) -> bool {
    compile(sign).is_match(text)
}

pub(super) fn format(name: &str, text: &str) -> Result<Format> {
    let extension = Path::new(name).extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let named = Format::of_path(name);
    if let Some(format) = named.filter(|format| !matches!(format, Format::Json | Format::Ebnf)) {
        return Ok(format);
    }
    let arrow = first_arrow(text);
    let has_text_arrow = !matches!(arrow, "::=" | ":=" | "=" | ":" | "");
    for (what, extensions, sign) in OUT_OF_SCOPE {
        let is_named = extension.as_deref().is_some_and(|extension| extensions.contains(&extension));
        if is_named || (!has_text_arrow && shows(text, sign)) {
            return Err(Error::invalid(format!(
                "`{name}` is {what}, and that format is out of gramlab's scope"
            ))
            .with_help("gramlab reads text, Bison, ABNF, EBNF, ANTLR 4, Lark, JFLAP and its own JSON")
            .with_help("if it is one of those, name it with `--from`"));
        }
    }
    let is_plain_bnf = || arrow == "::=" && shows(text, r"(?m)^[ \t]*<[^<>\n]+>\s*::=");
    Ok(match named {
        Some(Format::Json) => Format::Json,
        // Most grammars end here, before any regex is compiled.
        _ if has_text_arrow && !["%%", "grammar"].iter().any(|sign| text.contains(sign)) => Format::Text,
        Some(_) if has_text_arrow || is_plain_bnf() => Format::Text,
        Some(format) => format,
        None => {
            let weak = if arrow == "=" { &AFTER_EQUALS[..] } else { &[] };
            let fits = |format: Format| match format {
                Format::Abnf => arrow == "=",
                Format::Ebnf if arrow == "=" => text.contains(['"', '\'']),
                Format::Ebnf | Format::Lark => !has_text_arrow,
                _ => true,
            };
            let mut signs = SIGNS.iter().chain(weak);
            signs
                .find(|(format, sign)| fits(*format) && shows(text, sign))
                .map_or(Format::Text, |sign| sign.0)
        }
    })
}

/// The first arrow of a file that is not in quotes or in a comment.
fn first_arrow(text: &str) -> &str {
    const ARROWS: [&str; 10] = ["::=", ":=", "=>", "->", "−>", "→", "⟶", "⇒", "=", ":"];
    const OPAQUE: [(&str, &str); 6] =
        [("(*", "*)"), ("/*", "*/"), ("//", "\n"), ("#", "\n"), (";", "\n"), ("%", "\n")];
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
            // A heading such as `G = (V, Σ, R, S)` may precede the rules of a text grammar.
            return if text.lines().any(is_text_rule) { "→" } else { arrow };
        }
        rest = match OPAQUE.iter().find(|(open, _)| rest.starts_with(open)) {
            Some((open, close)) => rest[open.len()..].split_once(close).map_or("", |(_, after)| after),
            None => &rest[c.len_utf8()..],
        };
    }
    ""
}

fn is_text_rule(line: &str) -> bool {
    let left = line.split_once("->").or_else(|| line.split_once('→')).map_or("", |(left, _)| left.trim());
    !left.is_empty() && left.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
}
