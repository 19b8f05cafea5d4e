//! Writes the text notation.
//!
//! A grammar keeps the style in which it was written, such as `S -> aSb`, if that reads back as the same
//! grammar. The writer finds this out by trying it. The quoted style can express every grammar.

use std::fmt::{self, Write};

use super::explicit::{Mentions, mentioned_terminals, with_explicit_lexicon};
use super::rivals::implicit_terminals;
use crate::grammar::{
    Action, Grammar, LexerKind, ModeChange, Notation, Notes, Pattern, RuleId, Symbol, TermId, TermKind,
    Token, TreeOrder, spelling,
};
use crate::read::ReadOptions;

/// A variable whose alternatives would make a longer line gets one line for each.
const LINE_WIDTH: usize = 100;

/// The furthest column for the `|` that begins such a line.
const MAX_INDENT: usize = 25;

/// The number of names on one `%token` line.
const NAMES_PER_LINE: usize = 8;

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let grammar = with_explicit_lexicon(self, Mentions::WithPrecedence);
        let declarations = declarations(&grammar);
        if declarations.is_empty()
            && let Some(text) = unquoted(&grammar).or_else(|| for_nltk(&grammar))
        {
            return f.write_str(&text);
        }
        f.write_str(&quoted(&grammar, &declarations))
    }
}

/// The rules in the grammar's own style, if that is an unquoted one that can express them.
fn unquoted(grammar: &Grammar) -> Option<String> {
    let notations: &[Notation] = match grammar.model().style.notation {
        _ if grammar.has_precedence() => &[],
        Notation::Compact => &[Notation::Compact, Notation::Spaced],
        Notation::Spaced => &[Notation::Spaced],
        Notation::Quoted => &[],
    };
    notations.iter().map(|&notation| rules(grammar, notation)).find(|text| reads_back(grammar, text))
}

/// Plain rules with probabilities as NLTK writes them, if they read back. It has no brackets around names, no
/// sign for ε, and no line that begins with a bar.
fn for_nltk(grammar: &Grammar) -> Option<String> {
    let model = grammar.model();
    let is_plain = |notes: &Notes| {
        notes.label.is_none() && notes.prec.is_none() && notes.rank.is_none() && notes.actions.is_empty()
    };
    let has_nltk_style = model.style.arrow == "->" && !model.style.angled;
    if !has_nltk_style || !grammar.has_probabilities() || !model.notes.iter().all(is_plain) {
        return None;
    }
    let cfg = grammar.cfg();
    let mut text = String::new();
    if cfg.left_sides().next() != Some(cfg.start()) {
        let _ = writeln!(text, "%start {}", grammar.start());
    }
    for var in cfg.left_sides() {
        let mut alternatives = Vec::new();
        for (id, rule) in cfg.rules_of(var) {
            let mut alternative = String::new();
            for &symbol in &rule.rhs {
                let _ = match symbol {
                    Symbol::Term(term) => write!(alternative, " {}", grammar.terminal(term).spelled()),
                    Symbol::Var(_) => write!(alternative, " {}", grammar.name(symbol)),
                };
            }
            // The rules of an operator have no probability, so a grammar with one ends here.
            alternatives.push(alternative + &bracketed(grammar.notes(id).probability?));
        }
        let head = format!("{} ->", grammar.variable(var).name);
        let mut body = alternatives.join(" |");
        if head.len() + body.chars().count() > LINE_WIDTH {
            body = alternatives.join(&format!("\n{head}"));
        }
        let _ = writeln!(text, "{head}{body}");
    }
    reads_back(grammar, &text).then_some(text)
}

/// A probability after a space, in the fewest digits that read back exactly.
fn bracketed(probability: f64) -> String {
    // NLTK reads no exponent, and `[1]` could be EBNF.
    let point = if probability.fract() == 0.0 { ".0" } else { "" };
    format!(" [{probability}{point}]")
}

/// Whether `text` is read as the rules and the start symbol of `grammar`.
fn reads_back(grammar: &Grammar, text: &str) -> bool {
    let Ok(read) = ReadOptions::new().read(text) else { return false };
    read.start() == grammar.start() && sorted_rules(&read) == sorted_rules(grammar)
}

/// A symbol in a form that can be compared between grammars.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum NamedSymbol<'g> {
    Variable(&'g str),
    Terminal(&'g str),
    End,
}

/// Each rule as its left side, followed by its right side.
fn sorted_rules(grammar: &Grammar) -> Vec<Vec<NamedSymbol<'_>>> {
    let named = |symbol: Symbol| match symbol {
        Symbol::Var(_) => NamedSymbol::Variable(grammar.name(symbol)),
        Symbol::Term(term) if grammar.terminal(term).kind == TermKind::End => NamedSymbol::End,
        Symbol::Term(_) => NamedSymbol::Terminal(grammar.name(symbol)),
    };
    let mut rules = Vec::new();
    for (_, rule) in grammar.cfg().rules() {
        let mut symbols = vec![named(Symbol::Var(rule.lhs))];
        symbols.extend(rule.rhs.iter().copied().map(named));
        rules.push(symbols);
    }
    rules.sort_unstable();
    rules
}

fn quoted(grammar: &Grammar, declarations: &str) -> String {
    let cfg = grammar.cfg();
    let rules = rules(grammar, Notation::Quoted);

    // `%start` also marks the file as quoted, where neither a declaration nor a terminal does.
    let has_terminal = cfg.rules().any(|(_, rule)| rule.rhs.iter().any(|symbol| symbol.term().is_some()));
    let looks_quoted = !declarations.is_empty() || has_terminal;
    let start_is_first = cfg.left_sides().next() == Some(cfg.start());
    let needs_start = !start_is_first || !(looks_quoted || reads_back(grammar, &rules));

    let mut text = String::new();
    if needs_start {
        let _ = writeln!(text, "%start {}", grammar.variable(cfg.start()).spelled());
    }
    if !declarations.is_empty() {
        let _ = writeln!(text, "{declarations}");
    }
    text + &rules
}

/// The rules of the named variables. An operator is written in place, and needs none.
fn rules(grammar: &Grammar, notation: Notation) -> String {
    let cfg = grammar.cfg();
    let mut text = String::new();
    for var in cfg.left_sides().filter(|&var| !grammar.variable(var).is_operator()) {
        let head = format!("{} {}", grammar.spell(Symbol::Var(var), notation), grammar.model().style.arrow);
        let spell = |&id: &RuleId| alternative(grammar, id, notation);
        let alternatives: Vec<String> = cfg.rule_ids(var).iter().map(spell).collect();
        let mut body = alternatives.join(" | ");
        if head.len() + body.chars().count() > LINE_WIDTH {
            let indent = head.chars().count().min(MAX_INDENT);
            body = alternatives.join(&format!("\n{:>indent$} ", "|"));
        }
        let _ = writeln!(text, "{head} {body}");
    }
    text
}

/// A right side, with its probability.
fn alternative(grammar: &Grammar, id: RuleId, notation: Notation) -> String {
    let mut text = match notation {
        Notation::Quoted => quoted_alternative(grammar, id),
        _ => grammar.spell_all(&grammar.cfg()[id].rhs, notation),
    };
    if let Some(probability) = grammar.notes(id).probability {
        text += &bracketed(probability);
    }
    text
}

/// A right side, with the directives that belong to it.
fn quoted_alternative(grammar: &Grammar, id: RuleId) -> String {
    let rhs = &grammar.cfg()[id].rhs;
    let notes = grammar.notes(id);
    let mut parts: Vec<String> = rhs.iter().map(|&symbol| quoted_symbol(grammar, symbol)).collect();
    for (part, label) in parts.iter_mut().zip(grammar.field_labels(id)) {
        if let Some(label) = label {
            *part = format!("{}:{part}", spelling::name(label));
        }
    }
    // From the right, so that the earlier positions stay valid.
    for &position in notes.actions.iter().rev() {
        parts.insert((position as usize).min(parts.len()), "%action".to_owned());
    }
    if rhs.is_empty() {
        parts.push("ε".to_owned());
    }
    if let Some(term) = notes.prec {
        parts.push(format!("%prec {}", grammar.terminal(term).spelled()));
    }
    if let Some(rank) = notes.rank {
        let kind = if rank.is_suffix { "suffix" } else { rank.assoc.name() };
        parts.push(format!("%rank {} {kind}", rank.level));
    }
    if let Some(label) = &notes.label {
        parts.push(format!("%name {}", spelling::name(label)));
    }
    parts.join(" ")
}

fn quoted_symbol(grammar: &Grammar, symbol: Symbol) -> String {
    let is_undefined = |var| grammar.cfg().rule_ids(var).is_empty() && !grammar.variable(var).is_operator();
    if symbol.var().is_some_and(is_undefined) && !grammar.model().style.angled {
        // A bare name without rules would be read as a terminal.
        spelling::undefined(grammar.name(symbol))
    } else {
        grammar.spell(symbol, Notation::Quoted)
    }
}

/// The lines above the rules: the lexer's kind, the order of trees, the tokens, the levels of precedence, and the
/// display names.
fn declarations(grammar: &Grammar) -> String {
    let model = grammar.model();
    let mut text = String::new();
    if model.has_named_fields {
        text.push_str("%fields\n");
    }
    if model.lexicon.lexer_kind != LexerKind::Words {
        let _ = writeln!(text, "%lexer {}", model.lexicon.lexer_kind.name());
    }
    if model.tree_order == TreeOrder::Antlr {
        text.push_str("%order antlr\n");
    }
    for token in &model.lexicon.tokens {
        let _ = writeln!(text, "{}", token_line(grammar, token));
    }
    for names in bare_declarations(grammar).chunks(NAMES_PER_LINE) {
        let _ = writeln!(text, "%token {}", names.join(" "));
    }
    if model.has_lalr_precedence {
        text.push_str("%lalr\n");
    }
    for level in model.levels.iter().filter(|level| !level.terminals.is_empty()) {
        let terminals: Vec<String> =
            level.terminals.iter().map(|&term| grammar.terminal(term).spelled()).collect();
        let _ = writeln!(text, "%{} {}", level.assoc.name(), terminals.join(" "));
    }
    for (symbol, name) in model.displayed_symbols() {
        let _ = writeln!(text, "%display {} {}", quoted_symbol(grammar, symbol), spelling::literal(name));
    }
    text
}

/// The terminals that `%token` declares without a pattern: the named ones that match their own names,
/// and those that stand after a `%prec` although they have no level.
fn bare_declarations(grammar: &Grammar) -> Vec<String> {
    let model = grammar.model();
    let is_mentioned = mentioned_terminals(grammar, Mentions::WithPrecedence);
    let mut terms = implicit_terminals(grammar);
    terms.retain(|&term| is_mentioned[term.index()] && grammar.terminal(term).kind == TermKind::Named);

    let has_level = |term: &TermId| model.levels.iter().any(|level| level.terminals.contains(term));
    let after_prec = model.notes.iter().filter_map(|notes| notes.prec);
    terms.extend(after_prec.filter(|term| !has_level(term)));

    // By name, because the terminals' numbers depend on the format that was read.
    let mut names: Vec<String> = terms.into_iter().map(|term| grammar.terminal(term).spelled()).collect();
    names.sort_unstable();
    names.dedup();
    names
}

fn token_line(grammar: &Grammar, token: &Token) -> String {
    let pattern = match &token.pattern {
        Pattern::Literal(text) => spelling::literal(text),
        Pattern::Regex(regex) => spelling::regex(regex),
        Pattern::Antlr(regex) => spelling::regex(regex) + " %antlr",
    };
    let mut line = match token.action {
        Action::Emit(term) => {
            // Only `NAME = /regex/` can do without the directive.
            let terminal = grammar.terminal(term);
            let has_name = terminal.kind == TermKind::Named && !terminal.is_anonymous();
            let directive = if has_name && token.pattern.literal().is_none() { "" } else { "%token " };
            format!("{directive}{} = {pattern}", terminal.spelled())
        }
        Action::Skip => format!("%skip {pattern}"),
        Action::More => format!("%more {pattern}"),
    };
    if token.priority != 0 {
        let _ = write!(line, " %priority {}", token.priority);
    }
    if !token.mode.is_empty() {
        let _ = write!(line, " %in {}", spelling::literal(&token.mode));
    }
    for change in &token.changes {
        let _ = match change {
            ModeChange::Push(mode) => write!(line, " %push {}", spelling::literal(mode)),
            ModeChange::Switch(mode) => write!(line, " %switch {}", spelling::literal(mode)),
            ModeChange::Pop => write!(line, " %pop"),
        };
    }
    line
}
