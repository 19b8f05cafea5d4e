//! LaTeX, read as it would look on the page.

use super::Reader;
use super::lexeme::quoted_length;
use super::normalize::Page;
use crate::grammar::spelling::is_word_char;

const ARROWS: [&str; 5] = ["rightarrow", "to", "longrightarrow", "Rightarrow", "Longrightarrow"];

/// The command that `text` begins with, less its backslash: a run of letters, or one other character.
fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let letters = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
    Some(&rest[..if letters > 0 { letters } else { rest.chars().next()?.len_utf8() }])
}

/// Whether a line has one of LaTeX's arrows with no other arrow, quote or regex before it.
pub(super) fn is_latex(text: &str) -> bool {
    text.contains('\\')
        && text.lines().any(|line| {
            let arrow = line
                .match_indices('\\')
                .find(|&(at, _)| command(&line[at..]).is_some_and(|name| ARROWS.contains(&name)));
            arrow.is_some_and(|(at, _)| {
                !["->", "→", "::=", "\"", " '", "/", "#"].iter().any(|sign| line[..at].contains(sign))
            })
        })
}

/// What a command looks like. A font or a size looks like nothing.
fn appearance(command: &str) -> Option<&str> {
    Some(match command {
        _ if ARROWS.contains(&command) => "→",
        "mid" | "vert" | "|" | "lvert" | "rvert" | "textbar" => "|",
        "epsilon" | "varepsilon" => "ε",
        "\\" | "newline" | "cr" | "item" | "par" => "\n",
        "," | ";" | ":" | " " | "enspace" | "space" => " ",
        "\n" => "\n",
        "{" | "}" | "$" | "&" | "#" | "%" | "_" => command,
        "lbrace" => "{",
        "rbrace" => "}",
        "langle" | "lt" | "textless" => "<",
        "rangle" | "gt" | "textgreater" => ">",
        "prime" => "'",
        "ast" | "star" => "*",
        "dots" | "ldots" | "cdots" => "...",
        "backslash" | "textbackslash" => "\\",
        "textasciitilde" => "~",
        "textasciicircum" => "^",
        "!" | "[" | "]" | "(" | ")" | "left" | "right" | "big" | "Big" | "displaystyle" | "nonumber"
        | "notag" | "noindent" | "hline" | "tt" | "bf" | "it" | "rm" | "sf" | "emph" | "mbox"
        | "operatorname" | "underline" => "",
        _ if command.starts_with("text") || command.starts_with("math") => "",
        _ => {
            const SIGNS: &str = "lambda λ Lambda Λ alpha α beta β gamma γ delta δ sigma σ Sigma Σ Gamma Γ times × cdot · div ÷ \
                land ∧ wedge ∧ lor ∨ vee ∨ neg ¬ lnot ¬ cup ∪ cap ∩ emptyset ∅ in ∈ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ \
                circ ∘ forall ∀ exists ∃ leftrightarrow ↔ top ⊤ bot ⊥ uparrow ↑";
            return SIGNS.split(' ').skip_while(|&word| word != command).nth(1);
        }
    })
}

/// The length of the `{…}` that `text` begins with, or 0.
fn argument_length(text: &str) -> usize {
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    };
    if text.starts_with('{') { text.bytes().take(200).position(closes).map_or(0, |end| end + 1) } else { 0 }
}

/// Whether `text` goes on with one name and an arrow.
fn begins_rule(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '&', '$']);
    let mut has_name = false;
    let mut chars = text.char_indices().take(80).peekable();
    while let Some((at, c)) = chars.next() {
        match command(&text[at..]) {
            Some(name) if ARROWS.contains(&name) => return has_name,
            Some(name) if matches!(appearance(name), Some("" | " " | "<" | ">" | "'")) => {
                while chars.next_if(|&(next, _)| next <= at + name.len()).is_some() {}
            }
            _ if is_word_char(c) => has_name = true,
            _ if " {}^'&".contains(c) => {}
            _ => return false,
        }
    }
    false
}

pub(super) fn translate(reader: &mut Reader, page: &Page) -> Page {
    page.rewrite(|at, out| {
        let text = &page.text[at..];
        if text.starts_with("% ") && out.ends_with(' ') && !out.trim_end_matches(' ').ends_with('\n') {
            reader
                .warn(page.span(at..at + 1), "`%` is read as a terminal")
                .help("if it begins a comment, put that on a line of its own");
        }
        let Some(name) = command(text) else { return translate_char(text, out) };
        let (mut length, rest) = (name.len() + 1, &text[name.len() + 1..]);
        match name {
            "begin" | "end" | "hspace" | "vspace" | "label" | "tag" | "documentclass" | "usepackage" => {
                length += argument_length(rest);
                if name == "begin"
                    && ["{array", "{tabular", "{alignat"].iter().any(|kind| rest.starts_with(kind))
                {
                    length += argument_length(&text[length..]);
                }
                out.push(' ');
            }
            "quad" | "qquad" => out.push(if begins_rule(rest) { '\n' } else { ' ' }),
            "\\" if rest.starts_with('[') && rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                length += rest.find(']').map_or(0, |end| end + 1);
                out.push('\n');
            }
            "langle" => {
                length += rest.len() - rest.trim_start_matches(' ').len();
                out.push('<');
            }
            _ => match appearance(name) {
                Some(sign) => out.push_str(sign),
                None => {
                    let message = format!("`\\{name}` is not known, and is read as `{name}`");
                    reader.warn(page.span(at..at + length), message);
                    out.push_str(name);
                }
            },
        }
        length
    })
}

fn translate_char(text: &str, out: &mut String) -> usize {
    let c = text.chars().next().unwrap_or(' ');
    match c {
        '%' if out.trim_end_matches(' ').ends_with('\n') || out.is_empty() => {
            return text.find('\n').unwrap_or(text.len());
        }
        '"' => {
            let length = quoted_length(text).unwrap_or(1);
            out.push_str(&text[..length]);
            return length;
        }
        '&' if begins_rule(text) => out.push('\n'),
        '$' if text[1..].trim_start_matches([' ', '$']).len() + 2 < text.len() && begins_rule(text) => {
            out.push('\n')
        }
        ' ' if text[1..].starts_with("\\rangle") => {}
        '^' if text[1..].trim_start_matches('{').starts_with("\\prime") => {}
        '$' | '{' | '}' => {}
        '&' | '~' => out.push(' '),
        _ => out.push(c),
    }
    c.len_utf8()
}
