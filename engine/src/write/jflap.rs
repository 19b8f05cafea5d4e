//! Writes JFLAP's `.jff`, in which every symbol is one character and the variables are the capitals.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::Written;
use super::dialect::Phrase;
use super::draft::Draft;
use super::names::Names;
use crate::base::prose::{code, listed};
use crate::base::{Error, Result};
use crate::grammar::{Grammar, Symbol};

pub(super) fn write(grammar: &Grammar) -> Result<Written> {
    let (cfg, mut draft) = (grammar.cfg(), Draft::new(grammar, "JFLAP", Names::new("", '_', true)));
    if cfg.rule_ids(cfg.start()).is_empty() {
        return Err(Error::invalid("JFLAP cannot express a start symbol without rules"));
    }
    let mut renamed = Vec::new();
    let names: Vec<_> = cfg.vars().map(|var| Some(grammar.name(Symbol::Var(var)))).collect();
    draft.variables =
        characters(&names, |c| c.is_ascii_uppercase(), 'A'..='Z', &mut renamed).ok_or_else(|| {
            Error::invalid(format!("JFLAP has 26 variables, and this grammar needs {}", names.len()))
        })?;
    let names: Vec<_> = cfg
        .terms()
        .map(|term| draft.is_used[term.index()].then(|| grammar.name(Symbol::Term(term))))
        .collect();
    let is_terminal = |c: char| {
        !(c.is_uppercase() || c.is_whitespace() || c.is_control() || "λε".contains(c) || c > '\u{FFFD}')
    };
    draft.terminals =
        characters(&names, is_terminal, ('a'..='z').chain('0'..='9').chain('!'..='~'), &mut renamed)
            .ok_or_else(|| {
                Error::invalid("JFLAP has too few characters for the terminals of this grammar")
            })?;
    let mut rules: Vec<_> = cfg.rules().map(|(_, rule)| rule).collect();
    rules.sort_by_key(|rule| rule.lhs != cfg.start());
    let mut text =
        String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n\t<type>grammar</type>\n");
    for rule in rules {
        let right: String = rule.rhs.iter().map(|&symbol| &draft.symbol(symbol).text[..]).collect();
        let (left, right) =
            (draft.name(rule.lhs), right.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"));
        let _ = writeln!(
            text,
            "\t<production>\n\t\t<left>{left}</left>\n\t\t<right>{right}</right>\n\t</production>"
        );
    }
    let renaming = listed(&renamed, "and", usize::MAX);
    draft.lose(!renamed.is_empty(), &format!("these names, since each symbol is one character: {renaming}"));
    draft.lose_all_but_rules();
    Ok(draft.finish(text + "</structure>\n"))
}

/// A different character for each name: the name itself, else its initial, else the first `spare` one.
fn characters(
    names: &[Option<&str>],
    is_allowed: impl Fn(char) -> bool,
    mut spare: impl Iterator<Item = char>,
    renamed: &mut Vec<String>,
) -> Option<Vec<Phrase>> {
    let mut taken = FxHashSet::default();
    let mut take = |c: &char| is_allowed(*c) && taken.insert(*c);
    let kept: Vec<Option<char>> =
        names.iter().map(|name| name.and_then(|name| name.parse().ok()).filter(&mut take)).collect();
    let character = |(name, kept): (&Option<&str>, Option<char>)| match (name, kept) {
        (Some(name), None) => {
            let initials =
                name.chars().take(1).flat_map(|c| [c.to_ascii_uppercase(), c.to_ascii_lowercase()]);
            let c = initials.chain(spare.by_ref()).find(&mut take)?;
            renamed.push(format!("{} becomes `{c}`", code(name)));
            Some(Phrase::atom(c))
        }
        _ => Some(Phrase::atom(String::from_iter(kept))),
    };
    names.iter().zip(kept).map(character).collect()
}
