//! Errors and warnings about a grammar's tokens.

use std::collections::VecDeque;

use regex_automata::nfa::thompson;
use regex_syntax::hir::Hir;
use rustc_hash::FxHashSet;

use super::lexer::Lexer;
use super::mode::{EntryId, Mode};
use super::pattern::{self, Compiled};
use crate::base::prose::code;
use crate::base::{Diagnostic, ErrorKind, Meter, Result, Span};
use crate::grammar::{Action, CharSet, LexerKind, ModeChange, Model, Pattern, Token};

/// The search for tokens that never win gives up after this many steps of the DFA,
const MAX_STEPS: usize = 100_000;
/// and does not begin among more tokens than this, where it would cost more than reading the grammar.
const MAX_TOKENS: usize = 150;

/// The errors and warnings, each with its place. The call itself fails only at a limit.
pub(crate) fn check_tokens(model: &Model, meter: &Meter) -> Result<Vec<(Span, Diagnostic)>> {
    let tokens = &model.lexicon.tokens;
    // One token is enough to show that the kind of lexer is wrong.
    for token in tokens {
        if let Some(message) = misfit(token, model.lexicon.lexer_kind) {
            return Ok(vec![(token.span, Diagnostic::error(message))]);
        }
    }

    let mut faults = Vec::new();
    for token in tokens {
        match fault(token, model, meter) {
            Ok(Some(fault)) => faults.push((token.span, fault)),
            Ok(None) => {}
            Err(error) => return Err(error.at(model.sources.locate(token.span))),
        }
    }

    let has_regex = tokens.iter().any(|token| token.pattern.literal().is_none());
    let has_error = faults.iter().any(|(_, fault)| fault.is_error());
    // In a contextual lexer, a token that loses everywhere still serves where its rivals cannot come.
    if has_regex && !has_error && !model.lexicon.lexer_kind.asks_parser() {
        faults.extend(warn_of_losers(model, meter));
    }
    Ok(faults)
}

/// Whether a token depends on the tokens before it, or affects those after it. The dynamic lexer allows neither.
pub(crate) fn needs_lexer_state<T>(token: &Token<T>) -> bool {
    !token.mode.is_empty() || !token.changes.is_empty() || matches!(token.action, Action::More)
}

/// Why this kind of lexer cannot have the token, if it cannot.
fn misfit(token: &Token, kind: LexerKind) -> Option<&'static str> {
    match kind {
        LexerKind::Chars => Some("a grammar over characters cannot have tokens"),
        LexerKind::Dynamic if needs_lexer_state(token) => {
            Some("the dynamic lexer has no modes, and cannot join tokens by `more`")
        }
        _ => None,
    }
}

/// How a message names a token.
fn name(token: &Token, model: &Model) -> String {
    match token.action {
        Action::Emit(term) => format!("the token {}", code(&model.terminals[term.index()].name)),
        Action::Skip | Action::More => "this token".to_owned(),
    }
}

/// What is wrong with one token on its own, if anything.
fn fault(token: &Token, model: &Model, meter: &Meter) -> Result<Option<Diagnostic>> {
    let lexicon = &model.lexicon;
    for change in &token.changes {
        if let ModeChange::Push(mode) | ModeChange::Switch(mode) = change
            && !mode.is_empty()
            && !lexicon.tokens.iter().any(|token| token.mode == *mode)
        {
            return Ok(Some(Diagnostic::error(format!("the lexer mode {} has no tokens", code(mode)))));
        }
    }

    let name = name(token, model);
    let matches_empty = match pattern::compile(&token.pattern, meter) {
        Err(error) if error.kind() == ErrorKind::Invalid => {
            let reason = error.message();
            return Ok(Some(Diagnostic::error(format!("the regex of {name} cannot be used: {reason}"))));
        }
        Err(error) => return Err(error),
        Ok(Compiled::Backtracking(matcher)) => {
            // A pattern may rightly match nothing at the very end, so it is also tried before a character.
            ["", "\u{E000}"].iter().all(|text| matches!(matcher.end(text, 0), Ok(Some(0))))
        }
        Ok(Compiled::Plain(hir)) => {
            // Only a counted repetition makes an automaton much larger than its regex.
            if token.pattern.to_regex().contains('{') {
                check_size(&hir, meter)?;
            }
            hir.properties().minimum_len() == Some(0) && hir.properties().look_set().is_empty()
        }
    };
    let is_antlr = matches!(token.pattern, Pattern::Antlr(_));
    // In ANTLR, an empty token is a way to change the mode.
    if !matches_empty || (is_antlr && !token.changes.is_empty()) {
        return Ok(None);
    }

    let message = format!("{name} matches the empty string");
    // ANTLR only warns of this, and grammars rely on that.
    let fault = if is_antlr || lexicon.lexer_kind == LexerKind::Exact {
        Diagnostic::warning(message)
    } else {
        Diagnostic::error(message)
    };
    let help = "make it match at least one character, and make the token optional where it is used";
    Ok(Some(fault.with_help(help)))
}

/// Fails if the automaton of a regex passes the memory limit.
fn check_size(regex: &Hir, meter: &Meter) -> Result<()> {
    let config = thompson::Config::new().nfa_size_limit(Some(meter.max_regex_bytes()));
    match thompson::Compiler::new().configure(config).build_from_hir(regex) {
        Ok(_) => Ok(()),
        Err(_) => Err(pattern::too_large("this regex")),
    }
}

/// A warning for each token that wins on no text.
fn warn_of_losers(model: &Model, meter: &Meter) -> Vec<(Span, Diagnostic)> {
    let mut warnings = Vec::new();
    // If the lexer is too large, building a parser will say so.
    let Ok(lexer) = Lexer::new(&model.terminals, &model.lexicon, meter) else { return warnings };
    // A token with this pattern is meant to match nothing.
    let nothing = Pattern::Regex(CharSet::new([]).to_string());
    for (mode, mode_name) in lexer.modes().iter().zip(&lexer.mode_names) {
        let mut suspects = Vec::new();
        for (entry, token) in (lexer.first_token as EntryId..).zip(&model.lexicon.tokens) {
            let is_in_dfa = mode.backtracking.iter().all(|(other, _)| *other != entry);
            if token.mode == *mode_name && token.priority == 0 && is_in_dfa && token.pattern != nothing {
                suspects.push(entry);
            }
        }
        for entry in losers(mode, suspects).unwrap_or_default() {
            let token = lexer.entry(entry);
            let message =
                format!("{} can never win: other tokens take every text that it matches", name(token, model));
            let help = "at equal length a literal wins, and then the token that is defined first";
            warnings.push((token.span, Diagnostic::warning(message).with_help(help)));
        }
    }
    warnings
}

/// Visits every state of the DFA, and returns the suspects that win in none. `None` if there are too many.
fn losers(mode: &Mode, mut suspects: Vec<EntryId>) -> Option<Vec<EntryId>> {
    if suspects.len() > MAX_TOKENS {
        return None;
    }
    let bytes: Vec<u8> = mode.bytes().collect();
    let mut cache = mode.cache();
    let mut queue = VecDeque::from([mode.start(&mut cache)]);
    let mut seen = FxHashSet::default();
    while !suspects.is_empty()
        && let Some(state) = queue.pop_front()
    {
        let winner = mode.matches_at(&mut cache, state).min();
        suspects.retain(|&entry| Some(entry) != winner);
        for &byte in &bytes {
            if seen.len() * bytes.len() >= MAX_STEPS || !cache.is_whole() {
                return None;
            }
            let next = mode.step(&mut cache, state, byte);
            if seen.insert(next) {
                queue.push_back(next);
            }
        }
        if !cache.is_whole() {
            return None;
        }
    }
    Some(suspects)
}
