//! The order in which a message lists terminals: closing brackets, then separators, then all others.
//!
//! Of thirty operators and one bracket, the bracket is most likely what was forgotten, so it must not be among
//! those that a long list leaves out. Brackets and separators are known by their text, or else by their place in
//! the rules. In `'if' e 'then' s 'fi'`, the terminal `fi` closes and `then` separates, unless some other rule
//! has them as its first terminal.
//!
//! Within each group, terminals come in the order in which the rules mention them. Their numbers play no part,
//! since those depend on the format that the grammar was read from.

use rustc_hash::FxHashMap;

use crate::base::sort_by_number;
use crate::grammar::{Action, Grammar, Symbol, TermId, TermKind, Terminal};

/// What a terminal does in a sentence, in the order of listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum TerminalRole {
    Closer,
    Separator,
    Other,
}

/// What messages know of each terminal of an alphabet.
#[derive(Debug)]
pub(super) struct Punctuation {
    /// The one text that each terminal matches, if it has only one.
    texts: Vec<Option<String>>,
    roles: Vec<TerminalRole>,
    /// The place of each terminal in the order of listing.
    ranks: Vec<usize>,
}

/// The texts that the tokens of a terminal match.
#[derive(Clone, Copy)]
enum TokenTexts<'a> {
    /// No token emits the terminal, so it matches its own name.
    Name,
    Only(&'a str),
    Many,
}

/// What terminals are listed by, with the weightiest field first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ListingKey<'a> {
    role: TerminalRole,
    first_mention: usize,
    name: &'a str,
    /// The terminal's place in the alphabet.
    index: usize,
}

impl Punctuation {
    /// `alphabet` has the terminals of `grammar`, or the characters that they are spelled with.
    pub(super) fn new(grammar: &Grammar, alphabet: &[Terminal]) -> Self {
        let token_texts = token_texts(grammar);
        let roles_by_place = roles_by_place(grammar);
        let mentions = first_mentions(grammar);
        let own_terms: FxHashMap<&Terminal, usize> = grammar.model().terminals.iter().zip(0..).collect();

        let mut texts = Vec::new();
        let mut roles = Vec::new();
        let mut sort_keys = Vec::new();
        for (index, terminal) in alphabet.iter().enumerate() {
            let own = own_terms.get(terminal).copied();
            let matched = own.map_or(TokenTexts::Name, |own| token_texts[own]);
            let text = match (&terminal.kind, matched) {
                (TermKind::Literal, _) => Some(terminal.name.as_str()),
                (_, TokenTexts::Only(text)) => Some(text),
                _ => None,
            };
            let mut role = text.map_or(TerminalRole::Other, role_by_text);
            // The `b` of `S → aSb` is no bracket to a reader, and neither is a name or a number.
            let is_letter = matches!(terminal.name.parse(), Ok(c) if char::is_alphanumeric(c));
            let is_content = is_letter || (text.is_none() && !matches!(matched, TokenTexts::Name));
            let is_word_or_sign = matches!(terminal.kind, TermKind::Literal | TermKind::Named) && !is_content;
            if role == TerminalRole::Other
                && is_word_or_sign
                && let Some(own) = own
            {
                role = roles_by_place[own];
            }
            texts.push(text.map(str::to_owned));
            roles.push(role);
            let first_mention = own.map_or(usize::MAX, |own| mentions[own]);
            sort_keys.push(ListingKey { role, first_mention, name: &terminal.name, index });
        }

        sort_keys.sort_unstable();
        let mut ranks = vec![0; alphabet.len()];
        for (rank, key) in sort_keys.iter().enumerate() {
            ranks[key.index] = rank;
        }
        Self { texts, roles, ranks }
    }

    /// Returns the one text that a terminal matches, if it has only one.
    pub(super) fn text(&self, term: TermId) -> Option<&str> {
        self.texts[term.index()].as_deref()
    }

    pub(super) fn role(&self, term: TermId) -> TerminalRole {
        self.roles[term.index()]
    }

    /// Puts terminals in the order of listing.
    pub(super) fn sort(&self, terms: &mut [TermId]) {
        sort_by_number(terms, |term| self.ranks[term.index()] as u32);
    }
}

fn role_by_text(text: &str) -> TerminalRole {
    if text.ends_with([')', ']', '}', '⟩', '»']) && !text.contains(['(', '[', '{']) {
        TerminalRole::Closer
    } else if matches!(text, "," | ";" | ":") {
        TerminalRole::Separator
    } else {
        TerminalRole::Other
    }
}

/// Tells for each terminal what its tokens match.
fn token_texts(grammar: &Grammar) -> Vec<TokenTexts<'_>> {
    let mut texts = vec![TokenTexts::Name; grammar.cfg().term_count()];
    for token in &grammar.lexicon().tokens {
        let Action::Emit(term) = token.action else { continue };
        let known = &mut texts[term.index()];
        *known = match (*known, token.pattern.literal()) {
            // Bison's alias comes after the name that it stands for.
            (TokenTexts::Name | TokenTexts::Only(_), Some(text)) => TokenTexts::Only(text),
            _ => TokenTexts::Many,
        };
    }
    texts
}

/// Returns the role that each terminal has by its places in the rules.
///
/// A terminal separates if it always follows another terminal of its rule, and at least once a variable. It
/// closes if it is also always the last symbol.
fn roles_by_place(grammar: &Grammar) -> Vec<TerminalRole> {
    let cfg = grammar.cfg();
    let mut weakest = vec![TerminalRole::Closer; cfg.term_count()];
    let mut follows_variable = vec![false; cfg.term_count()];
    for (_, rule) in cfg.rules() {
        let mut is_opened = false;
        for (position, symbol) in rule.rhs.iter().enumerate() {
            let Symbol::Term(term) = symbol else { continue };
            let role = match (is_opened, position + 1 == rule.rhs.len()) {
                (false, _) => TerminalRole::Other,
                (true, false) => TerminalRole::Separator,
                (true, true) => TerminalRole::Closer,
            };
            weakest[term.index()] = weakest[term.index()].max(role);
            follows_variable[term.index()] |= is_opened && rule.rhs[position - 1].var().is_some();
            is_opened = true;
        }
    }
    for (role, follows_variable) in weakest.iter_mut().zip(follows_variable) {
        if !follows_variable {
            *role = TerminalRole::Other;
        }
    }
    weakest
}

/// Numbers the terminals as a reader of the rules meets them, with each operator read in its place.
fn first_mentions(grammar: &Grammar) -> Vec<usize> {
    let cfg = grammar.cfg();
    let mut mentions = vec![usize::MAX; cfg.term_count()];
    let mut mentioned = 0;
    let mut is_read = vec![false; cfg.var_count()];
    for (_, rule) in cfg.rules().filter(|(_, rule)| !grammar.variable(rule.lhs).is_operator()) {
        let mut unread: Vec<Symbol> = rule.rhs.iter().rev().copied().collect();
        while let Some(symbol) = unread.pop() {
            match symbol {
                Symbol::Term(term) if mentions[term.index()] == usize::MAX => {
                    mentions[term.index()] = mentioned;
                    mentioned += 1;
                }
                Symbol::Var(var) if grammar.variable(var).is_operator() && !is_read[var.index()] => {
                    is_read[var.index()] = true;
                    for (_, inner) in cfg.rules_of(var).rev() {
                        unread.extend(inner.rhs.iter().rev());
                    }
                }
                _ => {}
            }
        }
    }
    mentions
}
