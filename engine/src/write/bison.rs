//! Writes Bison. Operators become variables, and tokens are left to a scanner.

use std::fmt::Write;

use super::Written;
use super::dialect::{Dialect, Phrase};
use super::draft::Draft;
use super::names::Names;
use crate::analysis::productive;
use crate::grammar::{Action, Grammar, Pattern, RuleId, TermId, TermKind};

/// A token's name becomes a constant in C, so it cannot be a keyword there.
const C_KEYWORDS: &str = "auto break case char const continue default do double else enum extern float for goto if \
    inline int long register restrict return short signed sizeof static struct switch typedef union unsigned void \
    volatile while";

struct Bison;

impl Dialect for Bison {
    const EMPTY: &str = "%empty";
    const HAS_GROUPS: bool = false;

    fn literal(text: &str) -> Phrase {
        let quote = if text.len() == 1 { '\'' } else { '"' };
        let escape = |c: char| match c {
            '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
            _ if c == quote => format!("\\{c}"),
            _ if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
            _ => c.to_string(),
        };
        Phrase::atom(format!("{quote}{}{quote}", text.chars().map(escape).collect::<String>()))
    }
}

pub(super) fn write(grammar: &Grammar) -> Written {
    let mut draft =
        Draft::new(grammar, "Bison", Names::new("error YYEOF YYerror YYUNDEF YYEMPTY YYACCEPT", '_', true));
    let (mut text, mut unmatched) = (String::new(), Vec::new());
    draft.spell::<Bison>(|name| name, |draft, term| terminal(draft, term, &mut text, &mut unmatched));
    for level in &grammar.model().levels {
        let terminals: Vec<&str> =
            level.terminals.iter().map(|term| &draft.terminals[term.index()].text[..]).collect();
        let _ = writeln!(text, "%{} {}", level.assoc.name(), terminals.join(" "));
    }
    let (defined, undefined): (Vec<_>, Vec<_>) =
        draft.named.iter().partition(|&&var| !grammar.cfg().rule_ids(var).is_empty());
    undefined.iter().for_each(|&var| _ = writeln!(text, "%nterm {}", draft.name(var)));
    let _ = writeln!(text, "%start {}\n\n%%", draft.name(grammar.cfg().start()));
    for var in defined {
        let alternatives: Vec<String> =
            grammar.cfg().rule_ids(var).iter().map(|&id| alternative(&draft, id)).collect();
        let _ = writeln!(text, "\n{}\n  : {}\n  ;", draft.name(var), alternatives.join("\n  | "));
    }
    let is_empty = !productive(grammar.cfg()).contains(grammar.cfg().start());
    draft.lose(is_empty, "the empty language, and will refuse this file");
    draft.lose_of(&unmatched, "the patterns of tokens, so a scanner must match");
    draft.lose(
        draft.has_token(|token| !matches!(token.action, Action::Emit(_))),
        "what is skipped between tokens",
    );
    draft.lose(draft.has_modes(), "lexer modes");
    draft.lose_ranks();
    draft.lose_labels();
    draft.finish(text)
}

/// Spells a terminal, and declares it if it has a name.
fn terminal(
    draft: &mut Draft,
    term: TermId,
    declarations: &mut String,
    unmatched: &mut Vec<TermId>,
) -> Phrase {
    let terminal = draft.grammar.terminal(term);
    match terminal.kind {
        TermKind::End => return Phrase::atom("YYEOF"),
        TermKind::Named if terminal.name == "error" => return Phrase::atom("error"),
        _ if draft.is_plain(term) && !terminal.name.contains('\0') => return Bison::literal(&terminal.name),
        _ => {}
    }
    let is_keyword = |name: &str| C_KEYWORDS.split(' ').any(|keyword| keyword == name);
    let name = draft.name_terminal(term, |name| if is_keyword(&name) { name.to_uppercase() } else { name });
    let mut patterns = draft.patterns(term);
    patterns.retain(|pattern| *pattern != Pattern::Literal(name.text.clone()));
    let alias = match &patterns[..] {
        [] => String::new(),
        [Pattern::Literal(alias)] if !alias.contains(char::is_control) => {
            format!(" \"{}\"", alias.replace('\\', "\\\\").replace('"', "\\\""))
        }
        _ => {
            unmatched.push(term);
            String::new()
        }
    };
    let _ = writeln!(declarations, "%token {}{alias}", name.text);
    name
}

fn alternative(draft: &Draft, id: RuleId) -> String {
    let (rhs, notes) = (&draft.grammar.cfg()[id].rhs, draft.grammar.notes(id));
    let mut parts: Vec<(usize, &str)> = notes.actions.iter().map(|&before| (before as usize, "{}")).collect();
    parts.extend(rhs.iter().map(|&symbol| &draft.symbol(symbol).text[..]).enumerate());
    parts.sort_by_key(|&(place, _)| place);
    // An action at the end is in the middle only if another follows it.
    parts.extend(parts.last().copied().filter(|&(place, _)| place == rhs.len()));
    let text = Bison::sequence(parts.into_iter().map(|(_, text)| Phrase::atom(text))).text;
    match notes.prec {
        Some(term) => format!("{text} %prec {}", draft.terminals[term.index()].text),
        None => text,
    }
}
