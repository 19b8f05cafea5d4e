//! Writes a displayed LaTeX formula that reads back as the same grammar.
//!
//! The formula is the quoted style, typeset lexeme by lexeme. A symbol's type says what it is: variables
//! are in italics, literals in typewriter type and tokens in sans serif. What has no place on a page, such
//! as a token's pattern or a `%prec`, goes into comments, which LaTeX ignores and gramlab reads.
//!
//! ```text
//! %left '+'             % gramlab: %left '+'
//!                       \[
//!                       \begin{array}{rcl}
//! E -> E '+' E | 'n'+     E & \rightarrow & E \; \texttt{+} \; E \mid \texttt{n}^{+}
//!                       \end{array}
//!                       \]
//! ```

use rustc_hash::FxHashSet;
use unicode_normalization::is_nfc;

use super::Written;
use crate::base::Diagnostic;
use crate::base::prose::visible;
use crate::grammar::{Grammar, Model, Style, Symbol, TermKind, spelling};
use crate::read::notation::{COMMENT_PREFIX, Lexeme, LexemeKind, lex_quoted, name_length, text_of};

const SPACE: &str = " \\; ";
const EPSILON: &str = "\\varepsilon";

/// Escapes users' text, so that it may stand in text mode.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in visible(text).chars() {
        push_escaped(&mut escaped, c);
    }
    escaped
}

fn push_escaped(out: &mut String, c: char) {
    match c {
        '{' | '}' | '$' | '&' | '#' | '%' | '_' | ' ' => out.extend(['\\', c]),
        '\\' => out.push_str("\\textbackslash{}"),
        '~' => out.push_str("\\textasciitilde{}"),
        '^' => out.push_str("\\textasciicircum{}"),
        '<' => out.push_str("\\textless{}"),
        '>' => out.push_str("\\textgreater{}"),
        '|' => out.push_str("\\textbar{}"),
        _ => out.push(c),
    }
}

/// Sets users' text in the type of `command`. A character that cannot be printed is shown as its escape in
/// slanted type, which tells a line break from the two characters `\n`.
fn in_type(command: &str, text: &str) -> String {
    let is_composed = is_nfc(text);
    let mut out = format!("\\{command}{{");
    for c in text.chars() {
        if spelling::survives_reading(c, is_composed) {
            push_escaped(&mut out, c);
        } else {
            out += &format!("\\textsl{{{}}}", escape(&c.escape_default().to_string()));
        }
    }
    out + "}"
}

/// Writes `S`, `S'` and `S_1` as in mathematics, and other names as words.
fn variable(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    let primes = &name[stem.len()..];
    let is_letter = |text: &str| matches!(text.as_bytes(), [letter] if letter.is_ascii_alphabetic());
    let is_index = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    match stem.split_once('_') {
        None if is_letter(stem) => name.to_owned(),
        Some((letter, index)) if is_letter(letter) && is_index(index) => {
            format!("{letter}_{{{index}}}{primes}")
        }
        _ => in_type("textit", name),
    }
}

/// Writes a sequence of symbols for math mode.
pub(crate) fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    if symbols.is_empty() {
        return EPSILON.to_owned();
    }
    let spell = |&symbol: &Symbol| match symbol {
        Symbol::Term(_) => in_type("texttt", grammar.name(symbol)),
        Symbol::Var(_) => variable(grammar.name(symbol)),
    };
    symbols.iter().map(spell).collect::<Vec<_>>().join(SPACE)
}

pub(crate) fn write(grammar: &Grammar) -> Written {
    let mut quoted_model =
        Model { style: Style::of_format("text"), has_named_fields: false, ..grammar.model().clone() };
    for notes in &mut quoted_model.notes {
        notes.probability = None;
    }
    let quoted_text = Grammar::from(quoted_model).to_string();
    let mut typesetter = Typesetter::new(grammar);
    for line in lex_quoted(&quoted_text).split(|lexeme| lexeme.kind == LexemeKind::Newline) {
        typesetter.line(line);
    }
    let text = typesetter.finish(grammar.start());
    let mut warnings = Vec::new();
    if grammar.model().has_named_fields {
        let message = "LaTeX cannot express `%fields` and the labels of fields, so they are left out";
        warnings.push(Diagnostic::warning(message));
    }
    if !text.is_ascii() {
        let message =
            "some symbols are not ASCII, and may need XeLaTeX or LuaLaTeX with a font that has them";
        warnings.push(Diagnostic::warning(message));
    }
    Written::new(text, warnings)
}

/// A variable with its typeset alternatives.
struct FormulaRow {
    name: String,
    right_side: String,
}

struct Typesetter<'g> {
    variables: FxHashSet<&'g str>,
    tokens: FxHashSet<&'g str>,
    declarations: Vec<String>,
    rows: Vec<FormulaRow>,
    /// The variables of the right sides, in the order in which they stand there.
    used: Vec<String>,
    /// Whether some right side has more than symbols and bars.
    has_operators: bool,
}

impl<'g> Typesetter<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let model = grammar.model();
        let variables = model.variables.iter().filter(|variable| !variable.is_operator());
        let tokens = model.terminals.iter().filter(|terminal| terminal.kind == TermKind::Named);
        Self {
            variables: variables.map(|variable| variable.name.as_str()).collect(),
            tokens: tokens.map(|terminal| terminal.name.as_str()).collect(),
            declarations: Vec::new(),
            rows: Vec::new(),
            used: Vec::new(),
            has_operators: false,
        }
    }

    /// Takes a line of the quoted style: a rule, more alternatives of the last rule, or a declaration.
    fn line(&mut self, line: &[Lexeme]) {
        let Some(first) = line.iter().find(|lexeme| lexeme.kind != LexemeKind::Space) else { return };
        if let Some(arrow) = line.iter().position(|lexeme| lexeme.kind == LexemeKind::Arrow) {
            let name = name_of(&line[..name_length(line)]);
            let right_side = self.right_side(&line[arrow + 1..]);
            self.rows.push(FormulaRow { name, right_side });
        } else if first.kind == LexemeKind::Bar {
            let more = self.right_side(line);
            if let Some(row) = self.rows.last_mut() {
                row.right_side += &more;
            }
        } else if first.text != "%start" {
            self.declarations.push(text_of(line));
        }
    }

    fn right_side(&mut self, lexemes: &[Lexeme]) -> String {
        let mut alternatives = Vec::new();
        for mut rest in lexemes.split(|lexeme| lexeme.kind == LexemeKind::Bar) {
            let mut typeset = String::new();
            let mut needs_space = false;
            while let Some(first) = rest.first() {
                if first.kind == LexemeKind::Space {
                    needs_space = !typeset.is_empty();
                    rest = &rest[1..];
                    continue;
                }
                let length = note_length(rest);
                if length > 0 {
                    typeset += &format!(" {COMMENT_PREFIX}{}\n   ", text_of(&rest[..length]).trim_end());
                    rest = &rest[length..];
                    continue;
                }
                if needs_space {
                    typeset += SPACE;
                    needs_space = false;
                }
                rest = &rest[self.push_item(&mut typeset, rest)..];
            }
            alternatives.push(typeset);
        }
        alternatives.join(" \\mid ")
    }

    /// Typesets the symbol or the operator that `rest` begins with, and returns its number of lexemes.
    fn push_item(&mut self, out: &mut String, rest: &[Lexeme]) -> usize {
        let first = rest[0];
        let length = name_length(rest).max(1);
        let name = name_of(&rest[..length]);
        let is_name = matches!(first.kind, LexemeKind::Word | LexemeKind::Angled);
        if first.kind == LexemeKind::Quoted {
            *out += &in_type("texttt", &name);
        } else if first.text == "ε" {
            *out += EPSILON;
        } else if is_name && self.variables.contains(name.as_str()) {
            *out += &variable(&name);
            self.used.push(name);
        } else if is_name && self.tokens.contains(name.as_str()) {
            *out += &in_type("textsf", &name);
        } else {
            self.has_operators = true;
            return push_notation(out, rest);
        }
        length
    }

    fn finish(mut self, start: &str) -> String {
        // A row for each variable without rules tells it from a terminal that was set in italics.
        let mut has_row: FxHashSet<String> = self.rows.iter().map(|row| row.name.clone()).collect();
        for name in std::iter::once(start.to_owned()).chain(self.used) {
            if has_row.insert(name.clone()) {
                self.rows.push(FormulaRow { name, right_side: "\\emptyset".to_owned() });
            }
        }
        self.rows.sort_by_key(|row| row.name != start);
        // Only one of gramlab's comments makes the reader take brackets for operators.
        if self.has_operators && self.declarations.is_empty() {
            self.declarations.push(format!("%start {}", spelling::name(start)));
        }
        let comments: String =
            self.declarations.iter().map(|line| format!("{COMMENT_PREFIX}{line}\n")).collect();
        let typeset =
            |row: &FormulaRow| format!("  {} & \\rightarrow & {}", variable(&row.name), row.right_side);
        let rows = self.rows.iter().map(typeset).collect::<Vec<_>>().join(" \\\\\n");
        format!("{comments}\\[\n\\begin{{array}}{{rcl}}\n{}\n\\end{{array}}\n\\]\n", rows.trim_end())
    }
}

fn name_of(lexemes: &[Lexeme]) -> String {
    match lexemes {
        [only] => only.content(),
        joined => text_of(joined),
    }
}

/// Counts the lexemes at the start of an alternative's `rest` that go into a comment.
fn note_length(rest: &[Lexeme]) -> usize {
    match rest[0].text {
        "%action" => 1,
        // These come last in their alternative.
        "%prec" | "%rank" | "%name" => rest.len(),
        _ => 0,
    }
}

/// Typesets a bracket, an operator, a regex or a directive, and returns its number of lexemes.
fn push_notation(out: &mut String, rest: &[Lexeme]) -> usize {
    let text = rest[0].text;
    match text {
        "(" | ")" => *out += text,
        "*" | "+" | "?" => *out += &format!("^{{{text}}}"),
        "{" => {
            // The bounds of `x{2,5}` are only digits and a comma, and their braces serve as TeX's.
            let length = rest.iter().position(|lexeme| lexeme.text == "}").map_or(1, |close| close + 1);
            *out += &format!("^{}", text_of(&rest[..length]));
            return length;
        }
        _ => *out += &in_type("textrm", text),
    }
    1
}
