//! Writes Bison. Operators become variables, and the patterns of tokens are left to a scanner.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Written;
use super::dialect::{Dialect, Phrase};
use super::draft::Draft;
use super::explicit::{Mentions, mentioned_terminals};
use super::names::Names;
use crate::analysis::{productive, with_open_groups};
use crate::base::Budget;
use crate::grammar::{Action, Grammar, Pattern, RuleId, TermId, TermKind, VarId};
use crate::transform::means_the_same_in_bison;

/// The names that Bison gives a meaning of its own.
const RESERVED: &str = "error YYEOF YYerror YYUNDEF YYEMPTY YYACCEPT";

/// A token's name becomes a constant in C, so it cannot be a keyword there.
const C_KEYWORDS: &str = "auto break case char const continue default do double else enum extern float for goto if \
    inline int long register restrict return short signed sizeof static struct switch typedef union unsigned void \
    volatile while";

struct Bison;

impl Dialect for Bison {
    const EMPTY: &str = "%empty";
    const HAS_GROUPS: bool = false;

    fn literal(text: &str) -> Phrase {
        // As in C, single quotes hold one byte.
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
    // As a variable of its own, `('+' | '-')` would hide its operators from Bison's precedence.
    let grammar = &with_open_groups(grammar);
    let cfg = grammar.cfg();
    let mut draft = Draft::new(grammar, "Bison", Names::new(RESERVED, '_', true));
    let mut tokens = TokenDeclarations {
        is_mentioned: mentioned_terminals(grammar, Mentions::WithPrecedence),
        is_tied: tied_terminals(&draft),
        text: String::new(),
        left_to_scanner: Vec::new(),
    };
    draft.spell::<Bison>(|name| name, |draft, term| tokens.spell(draft, term));

    let mut text = tokens.text + &levels(&draft);
    let (defined, undefined): (Vec<VarId>, Vec<VarId>) =
        draft.named.iter().partition(|&&var| !cfg.rule_ids(var).is_empty());
    for var in undefined {
        // A group that was opened has left neither a rule nor a use behind.
        if !grammar.variable(var).is_operator() || cfg.uses(var) {
            let _ = writeln!(text, "%nterm {}", draft.name(var));
        }
    }
    let _ = writeln!(text, "%start {}\n\n%%", draft.name(cfg.start()));
    for var in defined {
        let alternatives: Vec<String> = cfg.rule_ids(var).iter().map(|&id| alternative(&draft, id)).collect();
        let _ = writeln!(text, "\n{}\n  : {}\n  ;", draft.name(var), alternatives.join("\n  | "));
    }

    draft.lose_of(&tokens.left_to_scanner, "the patterns of tokens, so a scanner must match");
    warn_of_losses(&mut draft);
    draft.finish(text)
}

fn warn_of_losses(draft: &mut Draft) {
    let cfg = draft.grammar.cfg();
    if !productive(cfg).contains(cfg.start()) {
        draft.cannot_express("the empty language, and will refuse this file");
    }
    if draft.has_token(|token| !matches!(token.action, Action::Emit(_))) {
        draft.cannot_express("what is skipped between tokens");
    }
    if draft.has_modes() {
        draft.cannot_express("lexer modes");
    }
    // A grammar that is too large to compare gets the warning too.
    if !means_the_same_in_bison(draft.grammar, &Budget::new().start()).unwrap_or(false) {
        let message =
            "Bison applies these levels to every kind of conflict, so its parser may have other trees";
        let first_level = draft.grammar.model().levels[0].span;
        draft
            .warn(Some(first_level), message)
            .help("with the directive `%lalr`, the levels mean the same here");
    }
    draft.lose_lexer_kind();
    draft.lose_priorities();
    draft.lose_ranks();
    draft.lose_labels();
}

/// The `%token` lines, which are gathered while the terminals are spelled.
struct TokenDeclarations {
    /// For each terminal, whether the file needs it.
    is_mentioned: Vec<bool>,
    /// The result of [`tied_terminals`].
    is_tied: Vec<bool>,
    text: String,
    /// The terminals whose lines do not say which texts they match.
    left_to_scanner: Vec<TermId>,
}

impl TokenDeclarations {
    /// Spells a terminal, and declares it if it gets a name.
    fn spell(&mut self, draft: &mut Draft, term: TermId) -> Phrase {
        let terminal = draft.grammar.terminal(term);
        if !self.is_mentioned[term.index()] {
            return Phrase::default();
        }
        if terminal.kind == TermKind::End {
            return Phrase::atom("YYEOF");
        }
        if draft.is_plain(term) && !terminal.name.contains('\0') {
            return Bison::literal(&terminal.name);
        }
        let patterns = draft.patterns(term);
        // A scanner returns such a character as itself, whichever text it has matched.
        if terminal.kind == TermKind::Literal && terminal.name.len() == 1 && terminal.name != "\0" {
            let matches_only_itself =
                patterns.iter().all(|pattern| pattern.literal() == Some(&terminal.name));
            self.leave_to_scanner_unless(matches_only_itself, draft, term);
            return Bison::literal(&terminal.name);
        }
        // Bison declares these by itself. A scanner returns `YYUNDEF` for text that is no token.
        if terminal.kind == TermKind::Named && matches!(terminal.name.as_str(), "error" | "YYUNDEF") {
            if !draft.tokens[term.index()].is_empty() {
                self.left_to_scanner.push(term);
            }
            return Phrase::atom(terminal.name.clone());
        }

        let name = draft.name_terminal(term, unlike_a_keyword);
        let own_name = Pattern::Literal(name.text.clone());
        let others: Vec<&Pattern> = patterns.iter().filter(|&pattern| *pattern != own_name).collect();
        let alias = match others[..] {
            [Pattern::Literal(alias)] if !alias.contains(char::is_control) => Some(alias),
            _ => None,
        };
        let _ = match alias {
            Some(alias) => {
                let escaped = alias.replace('\\', "\\\\").replace('"', "\\\"");
                writeln!(self.text, "%token {} \"{escaped}\"", name.text)
            }
            None => writeln!(self.text, "%token {}", name.text),
        };

        // When the file is read, a token matches its name and its alias, and only if a rule uses it.
        let has_same_texts = patterns.contains(&own_name) && (others.is_empty() || alias.is_some());
        self.leave_to_scanner_unless(has_same_texts, draft, term);
        name
    }

    /// Notes a terminal that the file does not lex as the grammar does. Beside its texts, that may be because
    /// no rule uses it, or because another terminal matches one of them too.
    fn leave_to_scanner_unless(&mut self, has_same_texts: bool, draft: &Draft, term: TermId) {
        let is_only_reserved = !draft.is_used[term.index()] && !draft.tokens[term.index()].is_empty();
        if !has_same_texts || is_only_reserved || self.is_tied[term.index()] {
            self.left_to_scanner.push(term);
        }
    }
}

fn unlike_a_keyword(name: String) -> String {
    let is_keyword = C_KEYWORDS.split(' ').any(|keyword| keyword == name);
    if is_keyword { name.to_uppercase() } else { name }
}

/// For each terminal, whether one of its tokens matches the same literal text as another terminal. Bison cannot
/// say which of them wins.
fn tied_terminals(draft: &Draft) -> Vec<bool> {
    let cfg = draft.grammar.cfg();
    let literals =
        |term: TermId| draft.tokens[term.index()].iter().filter_map(|token| token.pattern.literal());
    let mut terminals_of_text = FxHashMap::<&str, FxHashSet<TermId>>::default();
    for term in cfg.terms() {
        // A terminal without tokens matches its name.
        if draft.tokens[term.index()].is_empty() {
            terminals_of_text.entry(&draft.grammar.terminal(term).name).or_default().insert(term);
        }
        for text in literals(term) {
            terminals_of_text.entry(text).or_default().insert(term);
        }
    }
    cfg.terms().map(|term| literals(term).any(|text| terminals_of_text[text].len() > 1)).collect()
}

/// The `%left` lines and their like. Bison allows a terminal on one only, and the last one counts.
fn levels(draft: &Draft) -> String {
    let mut seen = FxHashSet::default();
    let mut lines = Vec::new();
    for level in draft.grammar.model().levels.iter().rev() {
        let mut terminals = Vec::new();
        for &term in &level.terminals {
            if seen.insert(term) {
                terminals.push(draft.terminals[term.index()].text.as_str());
            }
        }
        if !terminals.is_empty() {
            lines.push(format!("%{} {}\n", level.assoc.name(), terminals.join(" ")));
        }
    }
    lines.into_iter().rev().collect()
}

/// A right side, with an empty action wherever a mid-rule action stood.
fn alternative(draft: &Draft, id: RuleId) -> String {
    let rhs = &draft.grammar.cfg()[id].rhs;
    let notes = draft.grammar.notes(id);
    let mut parts: Vec<Phrase> = rhs.iter().map(|&symbol| draft.symbol(symbol).clone()).collect();
    // From the right, so that the earlier positions stay valid.
    for &position in notes.actions.iter().rev() {
        parts.insert((position as usize).min(rhs.len()), Phrase::atom("{}"));
    }
    // An action after the last symbol is a mid-rule action only if another follows it.
    if notes.actions.last().is_some_and(|&position| position as usize == rhs.len()) {
        parts.push(Phrase::atom("{}"));
    }
    let mut text = Bison::sequence(parts).text;
    if let Some(term) = notes.prec {
        let _ = write!(text, " %prec {}", draft.terminals[term.index()].text);
    }
    text
}
