//! Finds out whether terminals compete for the same text, so that the way of lexing matters.
//!
//! With `s -> 'a' 'b'`, the literal `'ab'` is a *rival* of `'a'`: it wins at the start of the sentence `ab`,
//! which is then rejected. With `s -> 'a' 'c'` it is none, because no sentence has a `b` after an `a`.
//!
//! Every answer errs on the safe side. "No" is a proof, and "yes" means that it could not be ruled out:
//! a token is judged only by the bytes that it can begin with, and a literal by the first two terminals
//! that it would cover.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::Bound;

use fancy_regex::RegexOptionsBuilder;

use crate::analysis::{BitMatrix, First, ones, trimmed};
use crate::base::Budget;
use crate::grammar::{Cfg, Grammar, LexerKind, Pattern, Rule, Symbol, TermId, VarId};
use crate::lex::{self, is_word, skips_white_space, spellings};

/// The memory for the table of neighbours. Without that table, any terminal may follow any other.
const MAX_TABLE_BYTES: usize = 64 << 20;

/// The bytes that a match of a pattern can begin with.
#[derive(Debug)]
pub(super) struct FirstBytes([bool; 256]);

impl FirstBytes {
    pub(super) fn of(pattern: &Pattern) -> Self {
        match pattern {
            Pattern::Literal(text) => {
                let first = text.bytes().next().map(usize::from);
                Self(std::array::from_fn(|byte| Some(byte) == first))
            }
            Pattern::Regex(regex) | Pattern::Antlr(regex) => {
                match RegexOptionsBuilder::new().start_bytes(regex) {
                    Ok(Some(bytes)) => Self(std::array::from_fn(|byte| bytes.contains(byte as u8))),
                    Ok(None) | Err(_) => Self([true; 256]),
                }
            }
        }
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(&own, &other)| own && other)
    }

    fn may_begin(&self, text: &str) -> bool {
        text.bytes().next().is_some_and(|byte| self.0[usize::from(byte)])
    }

    fn may_begin_a_letter(&self) -> bool {
        (0..=u8::MAX)
            .any(|byte| self.0[usize::from(byte)] && (byte.is_ascii_alphabetic() || !byte.is_ascii()))
    }
}

/// What the lexer of a grammar can match.
pub(super) struct Rivals<'g> {
    grammar: &'g Grammar,
    /// The implicit terminals that some rule uses, by the text that they match.
    literals: BTreeMap<String, Vec<TermId>>,
    /// One for each of the lexicon's tokens.
    first_bytes: Vec<FirstBytes>,
    /// See [`neighbours`].
    neighbours: OnceCell<Option<BitMatrix>>,
}

impl<'g> Rivals<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let is_used = grammar.cfg().used_terminals();
        let mut literals = BTreeMap::<String, Vec<TermId>>::new();
        for term in implicit_terminals(grammar) {
            if is_used[term.index()] {
                for text in spellings(grammar.terminal(term)) {
                    literals.entry(text).or_default().push(term);
                }
            }
        }
        let first_bytes =
            grammar.lexicon().tokens.iter().map(|token| FirstBytes::of(&token.pattern)).collect();
        Self { grammar, literals, first_bytes, neighbours: OnceCell::new() }
    }

    /// Whether any two things that the lexer tries may match at one place of a sentence.
    pub(super) fn exist(&self) -> bool {
        if self.grammar.lexicon().lexer_kind == LexerKind::Chars {
            return false;
        }
        let skips_white_space = skips_white_space(self.grammar.lexicon());
        let white_space = FirstBytes::of(&Pattern::Regex(r"\s".to_owned()));
        for (index, own) in self.first_bytes.iter().enumerate() {
            let meets_token = self.first_bytes[..index].iter().any(|earlier| earlier.overlaps(own));
            if meets_token || (skips_white_space && own.overlaps(&white_space)) {
                return true;
            }
        }
        implicit_terminals(self.grammar).into_iter().any(|term| self.may_displace(term))
    }

    /// Whether an implicit terminal may match at a place where a sentence needs something else.
    pub(super) fn may_displace(&self, term: TermId) -> bool {
        spellings(self.grammar.terminal(term)).iter().any(|text| self.text_may_displace(term, text))
    }

    fn text_may_displace(&self, term: TermId, text: &str) -> bool {
        if self.token_may_begin(text) {
            return true;
        }
        // Only a literal that is no longer can lose, and the sentence must go on with the rest of the text.
        for (shorter, length) in self.prefixes_of(text) {
            let rest = &text[length..];
            if shorter == term {
                continue;
            }
            if rest.is_empty() || self.token_may_begin(rest) {
                return true;
            }
            let within_rest = self.prefixes_of(rest).into_iter().map(|(next, _)| next);
            if within_rest.chain(self.extensions_of(rest)).any(|next| self.may_follow(shorter, next)) {
                return true;
            }
        }
        false
    }

    /// Whether a sentence may have a letter right after a literal that ends in one. Only then does it
    /// matter that the lexer keeps words whole.
    pub(super) fn may_split_a_word(&self) -> bool {
        let ends_in_letter = |text: &str| text.ends_with(char::is_alphabetic);
        let tokens = &self.grammar.lexicon().tokens;
        if tokens.iter().filter_map(|token| token.pattern.literal()).any(ends_in_letter) {
            return true;
        }
        let token_may_follow = self.first_bytes.iter().any(FirstBytes::may_begin_a_letter);
        let begins_with_letter =
            |next: usize| self.grammar.terminal(TermId::new(next)).name.starts_with(char::is_alphabetic);
        let letter_may_follow = |term: &TermId| {
            let Some(table) = self.neighbours() else { return true };
            let followers = ones(table.row(self.row_of(*term)));
            // The last column is the end of the input.
            followers.take_while(|&next| next < self.grammar.cfg().term_count()).any(begins_with_letter)
        };
        let mut endings = self.literals.iter().filter(|(text, _)| ends_in_letter(text));
        endings.any(|(_, terms)| token_may_follow || terms.iter().any(letter_may_follow))
    }

    /// Whether the grammar may reject a text only because its lexer keeps words whole.
    pub(super) fn depend_on_whole_words(&self) -> bool {
        let implicit = implicit_terminals(self.grammar);
        keeps_words_whole(self.grammar, &implicit) && self.may_split_a_word()
    }

    /// Whether a token, or the white space that is skipped by default, may match at the start of `text`.
    fn token_may_begin(&self, text: &str) -> bool {
        self.first_bytes.iter().any(|bytes| bytes.may_begin(text))
            || (text.starts_with(char::is_whitespace) && skips_white_space(self.grammar.lexicon()))
    }

    /// The literals that `text` begins with, each with its length.
    fn prefixes_of(&self, text: &str) -> Vec<(TermId, usize)> {
        let mut prefixes = Vec::new();
        for (at, c) in text.char_indices() {
            let length = at + c.len_utf8();
            if let Some(terms) = self.literals.get(&text[..length]) {
                prefixes.extend(terms.iter().map(|&term| (term, length)));
            }
        }
        prefixes
    }

    /// The literals that begin with `text` and are longer.
    fn extensions_of(&self, text: &str) -> impl Iterator<Item = TermId> {
        let later = self.literals.range::<str, _>((Bound::Excluded(text), Bound::Unbounded));
        later.take_while(move |(literal, _)| literal.starts_with(text)).flat_map(|(_, terms)| terms).copied()
    }

    fn may_follow(&self, first: TermId, second: TermId) -> bool {
        self.neighbours().is_none_or(|table| table.contains(self.row_of(first), second.index()))
    }

    fn neighbours(&self) -> Option<&BitMatrix> {
        self.neighbours.get_or_init(|| neighbours(self.grammar.cfg())).as_ref()
    }

    fn row_of(&self, term: TermId) -> usize {
        self.grammar.cfg().var_count() + term.index()
    }
}

/// For each terminal, those that follow it in some sentence. These are the FOLLOW sets of a grammar in
/// which each terminal has a variable of its own, so a terminal's row comes after those of the variables.
fn neighbours(cfg: &Cfg) -> Option<BitMatrix> {
    let wrapper = |term: TermId| VarId::new(cfg.var_count() + term.index());
    let wrapped: Vec<Vec<Symbol>> = cfg.terms().map(|term| vec![Symbol::Var(wrapper(term))]).collect();
    let mut rules: Vec<Rule> = trimmed(cfg).rules().map(|(_, rule)| rule.substituted(&wrapped)).collect();
    rules.extend(cfg.terms().map(|term| Rule::new(wrapper(term), [Symbol::Term(term)])));
    let cfg = Cfg::new(cfg.term_count(), cfg.var_count() + cfg.term_count(), cfg.start(), rules);

    let meter = Budget::new().max_memory(MAX_TABLE_BYTES).start();
    First::new(&cfg, &meter).ok()?.follow(&cfg, &meter).ok()
}

/// The terminals that no token emits, and that therefore match their own names.
pub(super) fn implicit_terminals(grammar: &Grammar) -> Vec<TermId> {
    lex::implicit_terminals(&grammar.model().terminals, grammar.lexicon())
}

/// Whether the lexer keeps words whole if it has these `implicit` terminals beside the grammar's tokens.
pub(super) fn keeps_words_whole(grammar: &Grammar, implicit: &[TermId]) -> bool {
    let lexicon = grammar.lexicon();
    let has_word = implicit.iter().any(|&term| is_word(&grammar.terminal(term).name))
        || lexicon.tokens.iter().filter_map(|token| token.pattern.literal()).any(is_word);
    lexicon.lexer_kind == LexerKind::Words && has_word
}
