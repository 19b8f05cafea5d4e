//! Turns what a grammar's lexer knows only implicitly into tokens, so that a file can hold it.
//!
//! A terminal without a token matches its own name. A file has such a terminal only where it mentions
//! it, and the first mention wins a tie. Writing the rules alone would therefore lose two things:
//!
//! - **A terminal that no rule uses any more.** After `spare -> 'if'` is removed from a grammar with
//!   `ID = /[a-z]+/`, the word `if` is still no `ID`.
//! - **Who wins a tie**, such as that between the literal `'a'` and a named terminal `a`, once a pass has
//!   reordered the rules.
//!
//! Each such terminal gets a token, as in `%token 'if' = 'if'`. These tokens come first, so they beat
//! all other tokens and lose to the terminals that stay implicit, just as they did. An unused terminal
//! that cannot change how a sentence is lexed gets none, and so disappears. Every writer starts here.

use rustc_hash::FxHashSet;

use super::rivals::{Rivals, implicit_terminals, keeps_words_whole};
use crate::base::Span;
use crate::grammar::{Action, Grammar, LexerKind, Pattern, TermId, Token};
use crate::lex::{is_word, spellings};

/// Which of a file's parts, beside its rules and tokens, can mention a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mentions {
    /// The format has precedence levels and `%prec`.
    WithPrecedence,
    /// The format has no declared precedence.
    WithoutPrecedence,
}

/// For each terminal, whether a rule, a token or a declaration of the file mentions it.
pub(super) fn mentioned_terminals(grammar: &Grammar, mentions: Mentions) -> Vec<bool> {
    let model = grammar.model();
    let mut is_mentioned = model.cfg.used_terminals();
    for token in &model.lexicon.tokens {
        if let Action::Emit(term) = token.action {
            is_mentioned[term.index()] = true;
        }
    }
    if mentions == Mentions::WithPrecedence {
        let in_levels = model.levels.iter().flat_map(|level| level.terminals.iter().copied());
        let after_prec = model.notes.iter().filter_map(|notes| notes.prec);
        for term in in_levels.chain(after_prec) {
            is_mentioned[term.index()] = true;
        }
    }
    is_mentioned
}

/// A grammar that accepts the same texts, and still does when its unmentioned terminals are left out
/// and the others are numbered in any order.
pub(super) fn with_explicit_lexicon(grammar: &Grammar, mentions: Mentions) -> Grammar {
    if grammar.lexicon().lexer_kind == LexerKind::Chars {
        return grammar.clone();
    }
    let is_mentioned = mentioned_terminals(grammar, mentions);
    let (mentioned, unmentioned): (Vec<TermId>, Vec<TermId>) =
        implicit_terminals(grammar).into_iter().partition(|term| is_mentioned[term.index()]);

    let mut explicit = reserved(grammar, &mentioned, unmentioned);
    let mut remaining = [&mentioned[..], &explicit[..]].concat();
    remaining.sort_unstable();
    explicit.extend(losers_of_ties(grammar, &remaining));
    if explicit.is_empty() {
        return grammar.clone();
    }

    // By name, because the numbers depend on the format that was read. They only settle ties.
    explicit.sort_by_key(|&term| (&grammar.terminal(term).name, term));
    explicit.dedup();
    let mut tokens = Vec::new();
    for term in explicit {
        for text in spellings(grammar.terminal(term)) {
            tokens.push(Token::new(Pattern::Literal(text), Action::Emit(term), Span::default()));
        }
    }
    let mut model = grammar.model().clone();
    model.lexicon.tokens.splice(..0, tokens);
    model.into()
}

/// Those of the `unmentioned` terminals without which more texts might be accepted.
fn reserved(grammar: &Grammar, mentioned: &[TermId], unmentioned: Vec<TermId>) -> Vec<TermId> {
    // A lexer that asks the parser never takes a terminal that no rule uses.
    if unmentioned.is_empty() || grammar.lexicon().lexer_kind.asks_parser() {
        return Vec::new();
    }
    let rivals = Rivals::new(grammar);
    let (mut reserved, harmless): (Vec<TermId>, Vec<TermId>) =
        unmentioned.into_iter().partition(|&term| rivals.may_displace(term));

    // One word is enough to make the lexer keep all words whole, so the last one may have to stay.
    let name = |term: &TermId| &grammar.terminal(*term).name;
    if let Some(word) = harmless.into_iter().filter(|term| is_word(name(term))).min_by_key(name)
        && keeps_words_whole(grammar, &[word])
        && !keeps_words_whole(grammar, &[mentioned, &reserved].concat())
        && rivals.may_split_a_word()
    {
        reserved.push(word);
    }
    reserved
}

/// Those of the `implicit` terminals that match the same text as an earlier one.
fn losers_of_ties(grammar: &Grammar, implicit: &[TermId]) -> Vec<TermId> {
    let mut taken = FxHashSet::default();
    let mut losers = Vec::new();
    for &term in implicit {
        for text in spellings(grammar.terminal(term)) {
            if !taken.insert(text) {
                losers.push(term);
            }
        }
    }
    losers
}
