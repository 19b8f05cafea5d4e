//! Writes a displayed LaTeX formula, with variables in italics and terminals in typewriter type.

use super::Written;
use super::dialect::{Dialect, Phrase};
use super::draft::Draft;
use super::names::Names;
use crate::base::prose::visible;
use crate::grammar::{Grammar, Symbol};

struct Latex;

impl Dialect for Latex {
    const SPACE: &str = " \\; ";
    const EMPTY: &str = "\\varepsilon";

    fn literal(text: &str) -> Phrase {
        Phrase::atom(format!("\\texttt{{{}}}", escape(text)))
    }
}

/// Users' text as it may stand in text mode.
pub(crate) fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        '{' | '}' | '$' | '&' | '#' | '%' | '_' | ' ' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        _ => c.to_string(),
    };
    visible(text).chars().map(escape).collect()
}

/// `S`, `S'` and `S_1` are written as in mathematics, and other names as words.
fn variable(name: &str) -> Phrase {
    let stem = name.trim_end_matches('\'');
    let (letter, subscript) = stem.split_once('_').unwrap_or((stem, ""));
    let is_letter = letter.len() == 1 && letter.starts_with(|c: char| c.is_ascii_alphabetic());
    Phrase::atom(match () {
        () if is_letter && letter == stem => name.to_owned(),
        () if is_letter && !subscript.is_empty() && subscript.chars().all(|c| c.is_ascii_alphanumeric()) => {
            format!("{letter}_{{{subscript}}}{}", &name[stem.len()..])
        }
        () => format!("\\textit{{{}}}", escape(name)),
    })
}

/// A sequence of symbols, for math mode.
pub(crate) fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let spell = |&symbol: &Symbol| match symbol {
        Symbol::Term(_) => Latex::literal(grammar.name(symbol)).text,
        Symbol::Var(_) => variable(grammar.name(symbol)).text,
    };
    let spelled: Vec<String> = symbols.iter().map(spell).collect();
    if spelled.is_empty() { Latex::EMPTY.to_owned() } else { spelled.join(Latex::SPACE) }
}

pub(crate) fn write(grammar: &Grammar) -> Written {
    let (cfg, mut draft) = (grammar.cfg(), Draft::new(grammar, "LaTeX", Names::new("", '_', true)));
    draft.terminals = cfg.terms().map(|term| Latex::literal(grammar.name(Symbol::Term(term)))).collect();
    // An operator is named by its own text, so it needs no rules.
    draft.variables = cfg.vars().map(|var| variable(grammar.name(Symbol::Var(var)))).collect();
    let others = cfg.left_sides().filter(|&var| var != cfg.start() && !grammar.variable(var).is_operator());
    let row = |var| {
        let alternatives: Vec<String> =
            draft.alternatives::<Latex>(var).into_iter().map(|phrase| phrase.text).collect();
        let right =
            if alternatives.is_empty() { "\\emptyset".to_owned() } else { alternatives.join(" \\mid ") };
        format!("  {} & \\rightarrow & {right}", draft.name(var))
    };
    let rows: Vec<String> = std::iter::once(cfg.start()).chain(others).map(row).collect();
    let text = format!("\\[\n\\begin{{array}}{{rcl}}\n{}\n\\end{{array}}\n\\]\n", rows.join(" \\\\\n"));
    if !text.is_ascii() {
        draft.warn(
            None,
            "some symbols are not ASCII, and may need XeLaTeX or LuaLaTeX with a font that has them",
        );
    }
    draft.lose_all_but_rules();
    draft.finish(text)
}
