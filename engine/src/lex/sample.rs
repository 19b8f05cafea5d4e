//! Lexing in reverse: a piece of text for one terminal.
//!
//! For most terminals that is a word drawn from a token's pattern, on which that token wins. In a lexer with
//! modes, other tokens may have to come first. With
//!
//! ```text
//! %more /"/ %push string
//! STRING = /[^"]*"/ %in string %pop
//! ```
//!
//! the piece for `STRING` is a `"` that enters the mode, and then a word such as `ab"`. Such a list of
//! entries is a *route*, and the shortest ones are found breadth first.
//!
//! Pieces that are right alone can still run together, as `<` and `=` do. Joining them is the job of
//! `meaning::TextFinder`.

use std::collections::VecDeque;

use fancy_regex::Expr;
use rand::seq::IndexedRandom;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draw::{CharChoice, Drawer, Variety, syntax_tree};
use super::dynamic::DynamicLexer;
use super::lexer::{Cache, Lexer, ModeStack};
use super::mode::EntryId;
use super::scanner::Scanner;
use super::sink::TokenList;
use crate::base::{Meter, Result};
use crate::grammar::{Action, Grammar, TermId, TermKind};

/// How many words are drawn from a pattern, in search of one on which its token wins.
const DRAWS: usize = 40;
/// After this many draws, words get longer and may have any character.
const PLAIN_DRAWS: usize = 8;
/// The search for routes looks at this many stacks of modes at most.
const MAX_STACKS: usize = 64;

#[derive(Debug)]
pub(crate) struct Sampler {
    pub(super) grammar: Grammar,
    pub(super) scanner: Scanner,
    pub(super) cache: Cache,
    pub(super) drawer: Drawer,
    /// The pattern of each entry of the lexer.
    pub(super) patterns: Vec<Expr>,
    /// For each terminal, the entries that emit it, the most natural first.
    pub(super) emitters: Vec<Vec<EntryId>>,
    /// The entries that emit nothing.
    silent: Vec<EntryId>,
    /// For each entry that has been asked about, the everyday words that it matches.
    pub(super) everyday_words: FxHashMap<EntryId, Vec<&'static str>>,
}

impl Sampler {
    pub(crate) fn new(grammar: &Grammar, seed: u64, meter: &Meter) -> Result<Self> {
        let terminals = &grammar.model().terminals;
        let scanner = Scanner::new(terminals, grammar.lexicon(), meter)?;
        let mut patterns = Vec::new();
        let mut emitters = vec![Vec::new(); terminals.len()];
        let mut silent = Vec::new();
        if let Scanner::Tokens(lexer) = &scanner {
            for (entry, token) in (0..).zip(&lexer.entries) {
                patterns.push(syntax_tree(&token.pattern));
                let is_declared = entry as usize >= lexer.first_token;
                match token.action {
                    // A Bison alias comes after the name that it stands for, and is the more natural text.
                    Action::Emit(term) if is_declared => emitters[term.index()].insert(0, entry),
                    Action::Emit(term) => emitters[term.index()].push(entry),
                    Action::Skip | Action::More => silent.push(entry),
                }
            }
        }
        let drawer = Drawer::new(seed);
        Ok(Self {
            grammar: grammar.clone(),
            scanner,
            cache: Cache::default(),
            drawer,
            patterns,
            emitters,
            silent,
            everyday_words: FxHashMap::default(),
        })
    }

    pub(crate) fn is_contextual(&self) -> bool {
        self.scanner.is_contextual()
    }

    /// The terminals of `text` if no parser has a say, or `None` if it cannot be lexed to its end.
    pub(crate) fn tokenize(&mut self, text: &str, meter: &Meter) -> Result<Option<TokenList>> {
        let mut tokens = TokenList::default();
        match self.scanner.scan(text, &mut self.cache, &mut tokens, meter)? {
            Some(_) => Ok(None),
            None => Ok(Some(tokens)),
        }
    }

    /// Whether one of the tokenizations that the dynamic lexer tries on `text` has exactly these terminals.
    pub(crate) fn can_read_as(&mut self, text: &str, terms: &[TermId], meter: &Meter) -> Result<bool> {
        match self.scanner.lexer() {
            Some(lexer) => DynamicLexer::new(lexer, &mut self.cache, text, meter).can_read_as(terms),
            None => Ok(false),
        }
    }

    /// A piece of text for `term` in the state `modes`, which is advanced past it. `None` if none is found.
    /// The first attempt, number 0, gives the most natural piece, and later ones choose more freely.
    pub(crate) fn piece(
        &mut self,
        term: TermId,
        modes: &mut ModeStack,
        attempt: usize,
    ) -> Result<Option<String>> {
        let Scanner::Tokens(lexer) = &self.scanner else { return Ok(self.character(term, Variety::PLAIN)) };
        let routes = self.routes(lexer, term, modes);
        let route = if attempt == 0 { routes.first() } else { routes.choose(&mut self.drawer.rng) };
        let Some(route) = route else { return Ok(None) };

        let mut piece = String::new();
        for &entry in route {
            let Some(word) = self.word(entry, attempt)? else { return Ok(None) };
            piece.push_str(&word);
            self.advance(modes, entry);
        }
        Ok(Some(piece))
    }

    /// Texts that the lexer may skip between two terminals, the most natural first.
    pub(crate) fn separators(&mut self) -> Result<Vec<String>> {
        let mut separators = Vec::new();
        let Scanner::Tokens(lexer) = &self.scanner else { return Ok(separators) };
        let only_skips = |entry: EntryId| {
            let token = lexer.entry(entry);
            token.action == Action::Skip && token.changes.is_empty()
        };
        for blank in [" ", "\n"] {
            for mode in 0..lexer.modes().len() {
                if lexer.winner(mode, blank, &mut self.cache)?.is_some_and(only_skips) {
                    separators.push(blank.to_owned());
                    break;
                }
            }
        }
        let skips: Vec<EntryId> = self.silent.iter().copied().filter(|&entry| only_skips(entry)).collect();
        for entry in skips {
            if let Some(word) = self.word(entry, 0)?
                && !word.is_empty()
                && !separators.contains(&word)
            {
                separators.push(word);
            }
        }
        Ok(separators)
    }

    /// Whether a word is found for `term`, in some mode.
    pub(crate) fn has_word(&mut self, term: TermId) -> Result<bool> {
        for entry in self.emitters[term.index()].clone() {
            if self.word(entry, 0)?.is_some() {
                return Ok(true);
            }
        }
        // A grammar over characters has no entries, and each terminal is its own text.
        Ok(matches!(self.scanner, Scanner::Chars(_)))
    }

    /// A word for each entry of the lexer, for those who look for a text that tells two lexers apart.
    pub(crate) fn word_of_each_entry(&mut self) -> Result<Vec<String>> {
        let mut words = Vec::new();
        for entry in 0..self.patterns.len() {
            words.extend(self.word(entry as EntryId, 0)?);
        }
        Ok(words)
    }

    /// The text of a terminal in a grammar over characters.
    pub(super) fn character(&mut self, term: TermId, variety: Variety) -> Option<String> {
        let terminal = self.grammar.terminal(term);
        let TermKind::Set(set) = &terminal.kind else { return Some(terminal.name.clone()) };
        self.drawer.member(&set.to_string(), variety).map(String::from)
    }

    pub(super) fn advance(&self, modes: &mut ModeStack, entry: EntryId) {
        if let Scanner::Tokens(lexer) = &self.scanner {
            lexer.change_modes(modes, lexer.entry(entry));
        }
    }

    /// The routes to `term`, the shortest first: entries that only change the mode, and then one that emits it.
    pub(super) fn routes(&self, lexer: &Lexer, term: TermId, start: &ModeStack) -> Vec<Vec<EntryId>> {
        if lexer.modes().len() == 1 {
            return self.emitters[term.index()].iter().map(|&entry| vec![entry]).collect();
        }
        let mut routes = Vec::new();
        let mut seen = FxHashSet::from_iter([start.clone()]);
        let mut queue = VecDeque::from([(start.clone(), Vec::new())]);
        while let Some((modes, route)) = queue.pop_front() {
            let is_active = |entry: EntryId| lexer.mode_index(&lexer.entry(entry).mode) == modes.current;
            for &entry in &self.emitters[term.index()] {
                if is_active(entry) {
                    routes.push([&route[..], &[entry]].concat());
                }
            }
            for &entry in &self.silent {
                if !is_active(entry) || lexer.entry(entry).changes.is_empty() {
                    continue;
                }
                let mut next = modes.clone();
                lexer.change_modes(&mut next, lexer.entry(entry));
                if seen.len() < MAX_STACKS && seen.insert(next.clone()) {
                    queue.push_back((next, [&route[..], &[entry]].concat()));
                }
            }
        }
        routes
    }

    /// A word on which an entry wins, or `None` if none is found.
    pub(super) fn word(&mut self, entry: EntryId, attempt: usize) -> Result<Option<String>> {
        let Scanner::Tokens(lexer) = &self.scanner else { return Ok(None) };
        let token = lexer.entry(entry);
        let mode = lexer.mode_index(&token.mode);
        let draws = if token.pattern.literal().is_some() { 1 } else { DRAWS };
        // The first winning word that is hard to read, and the first word that loses.
        let mut odd_winner = None;
        let mut loser = None;
        for draw in 0..draws {
            if draw == PLAIN_DRAWS && odd_winner.is_some() {
                return Ok(odd_winner);
            }
            let boldness = attempt + draw / PLAIN_DRAWS;
            let characters = if boldness > 0 { CharChoice::AnyKind } else { CharChoice::Easiest };
            let variety = Variety { extra_repeats: 1 + boldness, characters };
            let word = self.drawer.draw(&self.patterns[entry as usize], variety);
            let winner = lexer.winner(mode, &word, &mut self.cache)?;
            // Another entry that does the same will serve as well.
            if winner.is_some_and(|winner| lexer.entry(winner).action == token.action) {
                let is_easy_to_read =
                    word.bytes().all(|byte| byte.is_ascii_graphic() || b" \n".contains(&byte));
                if is_easy_to_read || boldness > 0 {
                    return Ok(Some(word));
                }
                odd_winner.get_or_insert(word);
            } else if !word.is_empty() {
                loser.get_or_insert(word);
            }
        }
        if odd_winner.is_some() {
            return Ok(odd_winner);
        }
        if lexer.empty_winners[mode].inside == Some(entry) && !token.changes.is_empty() {
            return Ok(Some(String::new()));
        }
        // A word that loses alone can still win in its place: where the parser refuses its rivals, or where
        // a pattern looks at the text around it.
        let place_matters = lexer.is_contextual || !lexer.modes()[mode].backtracking.is_empty();
        if place_matters && loser.is_some() {
            return Ok(loser);
        }
        Ok((lexer.empty_winners[mode].at_end() == Some(entry)).then(String::new))
    }
}
