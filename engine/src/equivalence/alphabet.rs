//! Puts the rules of two grammars over the same terminals, here called *letters*. Side 0 is the left grammar.
//!
//! Where the lexers have been paired, two partners are one letter. Where either grammar is over characters,
//! the letters are the pieces into which the sets of both fall: `[a-f]` and `[d-z]` give `[a-c]`, `[d-f]` and
//! `[g-z]`, and a literal is spelled out. Otherwise terminals of the same name are one letter, which proves
//! nothing but is a good guess at where the grammars differ.

use rustc_hash::FxHashMap;

use super::proof::ProofNames;
use crate::analysis::trimmed;
use crate::grammar::{Cfg, CharSet, LexerKind, Rule, Symbol, TermId, TermKind, Terminal, VarId};
use crate::lex::{LexerComparison, TerminalPairs};
use crate::meaning::Meaning;

#[derive(Debug)]
pub(super) struct Alphabet {
    letters: Vec<Terminal>,
    /// For each side and terminal, its spelling: for each place, the letters that may stand there.
    spellings: [Vec<Vec<Vec<TermId>>>; 2],
    is_of_characters: bool,
}

impl Alphabet {
    pub(super) fn new(meanings: &[Meaning; 2], lexers: &LexerComparison) -> Self {
        let terminals = meanings.each_ref().map(|meaning| &meaning.grammar().model().terminals[..]);
        if meanings.iter().any(|meaning| meaning.grammar().lexicon().lexer_kind == LexerKind::Chars) {
            return Self::of_characters(terminals);
        }
        match lexers {
            LexerComparison::Paired { pairs, .. } => Self::of_pairs(terminals, pairs),
            _ => Self::of_pairs(terminals, &pairs_by_name(terminals)),
        }
    }

    /// The left terminals are the first letters. A right terminal without a partner is a new one.
    fn of_pairs([left, right]: [&[Terminal]; 2], pairs: &TerminalPairs) -> Self {
        let mut letters = left.to_vec();
        let left_spellings = (0..left.len()).map(|index| vec![vec![TermId::new(index)]]).collect();
        let mut right_spellings = Vec::new();
        for (terminal, partner) in right.iter().zip(pairs) {
            let letter = partner.unwrap_or_else(|| {
                letters.push(terminal.clone());
                TermId::new(letters.len() - 1)
            });
            right_spellings.push(vec![vec![letter]]);
        }
        Self { letters, spellings: [left_spellings, right_spellings], is_of_characters: false }
    }

    fn of_characters(terminals: [&[Terminal]; 2]) -> Self {
        let all_places: Vec<CharSet> = terminals.into_iter().flatten().flat_map(places).collect();
        let (pieces, members) = CharSet::partition(&all_places);
        let mut letters: Vec<Terminal> = pieces.into_iter().map(Terminal::of_set).collect();

        // `members` has one list for each place, in the order in which the places were listed.
        let mut members = members.into_iter();
        let mut spellings = [Vec::new(), Vec::new()];
        for (side, terminals) in terminals.into_iter().enumerate() {
            for terminal in terminals {
                let mut spelling: Vec<Vec<TermId>> = Vec::new();
                for pieces in members.by_ref().take(places(terminal).len()) {
                    spelling.push(pieces.into_iter().map(TermId::new).collect());
                }
                if spelling.is_empty() {
                    // A token has no characters of its own, so it is a letter that only its own side has.
                    spelling.push(vec![TermId::new(letters.len())]);
                    letters.push(terminal.clone());
                }
                spellings[side].push(spelling);
            }
        }
        Self { letters, spellings, is_of_characters: true }
    }

    /// The useful rules of both meanings, over the letters.
    pub(super) fn languages(&self, [left, right]: &[Meaning; 2]) -> [Cfg; 2] {
        [self.translate(0, &left.language()), self.translate(1, &right.language())]
    }

    /// The useful rules of `cfg`, which is over the terminals of one side, with letters in their place.
    pub(super) fn translate(&self, side: usize, cfg: &Cfg) -> Cfg {
        let mut rules = Vec::new();
        let mut vars = cfg.var_count();
        let mut symbols_by_terminal = Vec::new();
        for spelling in &self.spellings[side] {
            let mut symbols = Vec::new();
            for choices in spelling {
                if let [only] = choices[..] {
                    symbols.push(Symbol::Term(only));
                    continue;
                }
                // A place with a choice of letters becomes a variable.
                let choice = VarId::new(vars);
                vars += 1;
                rules.extend(choices.iter().map(|&letter| Rule::new(choice, [Symbol::Term(letter)])));
                symbols.push(Symbol::Var(choice));
            }
            symbols_by_terminal.push(symbols);
        }
        rules.extend(cfg.rules().map(|(_, rule)| rule.substituted(&symbols_by_terminal)));
        trimmed(&Cfg::new(self.letters.len(), vars, cfg.start(), rules))
    }

    pub(super) fn names(&self, sentence: &[TermId]) -> Vec<String> {
        sentence.iter().map(|letter| self.letters[letter.index()].name.clone()).collect()
    }

    /// The names by which a proof calls the letters, and the variables of the [`languages`](Self::languages).
    pub(super) fn proof_names(&self, meanings: &[Meaning; 2]) -> ProofNames {
        let mut variables = [Vec::new(), Vec::new()];
        for (side, meaning) in meanings.iter().enumerate() {
            variables[side].extend(meaning.rules().vars().map(|var| meaning.name_of(var).to_owned()));
            let terminals = &meaning.grammar().model().terminals;
            for (terminal, spelling) in terminals.iter().zip(&self.spellings[side]) {
                let choices = spelling.iter().filter(|choices| choices.len() != 1);
                variables[side].extend(choices.map(|_| terminal.spelled()));
            }
        }

        // Quotes are left out, as in a textbook, unless a reader could then take the letter for something else.
        let is_clear = |name: &str| {
            let is_odd = |c: char| c.is_whitespace() || "|{},;^#ε⊆→".contains(c);
            !name.contains(is_odd) && !variables.iter().flatten().any(|variable| variable == name)
        };
        let mut terminals = Vec::new();
        for letter in &self.letters {
            let is_bare = letter.kind == TermKind::Literal && is_clear(&letter.name);
            terminals.push(if is_bare { letter.name.clone() } else { letter.spelled() });
        }
        ProofNames { terminals, variables }
    }

    /// If the letters are characters, the text of a sentence. A set gives a character that is easy to read.
    pub(super) fn characters(&self, sentence: &[TermId]) -> Option<String> {
        if !self.is_of_characters {
            return None;
        }
        let mut text = String::new();
        for letter in sentence {
            let members = self.letters[letter.index()].chars()?;
            let has = |c: &char| members.ranges().any(|(low, high)| (low..=high).contains(c));
            let readable = ('a'..='z').chain('!'..='~').find(has);
            text.push(readable.or(members.ranges().next().map(|(low, _)| low))?);
        }
        Some(text)
    }

    /// If the letters are whole terminals, a sentence of one side in that side's own terminals.
    pub(super) fn own_terminals(&self, side: usize, sentence: &[TermId]) -> Option<Vec<TermId>> {
        if self.is_of_characters {
            return None;
        }
        let mut terminals = vec![None; self.letters.len()];
        for (index, spelling) in self.spellings[side].iter().enumerate() {
            terminals[spelling[0][0].index()] = Some(TermId::new(index));
        }
        sentence.iter().map(|letter| terminals[letter.index()]).collect()
    }
}

/// The characters that may stand at each place of a terminal's text. A token has no places.
fn places(terminal: &Terminal) -> Vec<CharSet> {
    match &terminal.kind {
        TermKind::Literal => terminal.name.chars().map(CharSet::single).collect(),
        TermKind::Set(set) => vec![set.clone()],
        TermKind::Named | TermKind::End => Vec::new(),
    }
}

/// Pairs terminals of the same name. A token and a literal are paired only if neither has a closer match.
fn pairs_by_name([left, right]: [&[Terminal]; 2]) -> TerminalPairs {
    let mut free: FxHashMap<&Terminal, TermId> =
        left.iter().enumerate().map(|(index, terminal)| (terminal, TermId::new(index))).collect();
    let mut pairs: TerminalPairs = right.iter().map(|terminal| free.remove(terminal)).collect();
    for (terminal, partner) in right.iter().zip(&mut pairs) {
        let other_kind = match terminal.kind {
            TermKind::Literal => Terminal::named(&terminal.name),
            TermKind::Named => Terminal::literal(&terminal.name),
            TermKind::Set(_) | TermKind::End => continue,
        };
        if partner.is_none() {
            *partner = free.get(&other_kind).copied();
        }
    }
    pairs
}
