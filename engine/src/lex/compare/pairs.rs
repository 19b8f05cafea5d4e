//! Builds a one-to-one pairing of the terminals of two grammars. Side 0 is the left one.

use crate::base::{Meter, Result};
use crate::grammar::{Action, Cfg, Grammar, TermId, TermKind};
use crate::lex::lexer::Lexer;
use crate::lex::mode::EntryId;
use crate::lex::scanner::Scanner;

/// A grammar's lexer, and which of its terminals the parser can ever take.
#[derive(Debug)]
pub(crate) struct LexerInUse<'a> {
    pub(super) grammar: &'a Grammar,
    is_used: Vec<bool>,
}

impl<'a> LexerInUse<'a> {
    /// `rules` are the useful rules that the grammar's parser works with.
    pub(crate) fn new(grammar: &'a Grammar, rules: &Cfg) -> Self {
        Self { grammar, is_used: rules.used_terminals() }
    }

    pub(super) fn uses(&self, term: TermId) -> bool {
        self.is_used[term.index()]
    }

    pub(super) fn has_end_terminal(&self) -> bool {
        self.grammar
            .cfg()
            .terms()
            .any(|term| self.uses(term) && self.grammar.terminal(term).kind == TermKind::End)
    }

    pub(super) fn scanner(&self, meter: &Meter) -> Result<Scanner> {
        Scanner::new(&self.grammar.model().terminals, self.grammar.lexicon(), meter)
    }
}

/// For each terminal of the right grammar, its partner in the left one, if it has one.
pub(crate) type TerminalPairs = Vec<Option<TermId>>;

/// What is known so far of one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Partner {
    Undecided,
    Is(TermId),
    Nobody,
}

/// A pairing under construction. Each method returns `false` if it contradicts an earlier call.
pub(super) struct Pairing<'a> {
    lexers: &'a [Lexer; 2],
    sides: &'a [LexerInUse<'a>; 2],
    partners: [Vec<Partner>; 2],
}

impl<'a> Pairing<'a> {
    pub(super) fn new(lexers: &'a [Lexer; 2], sides: &'a [LexerInUse<'a>; 2]) -> Self {
        let partners = sides.each_ref().map(|side| vec![Partner::Undecided; side.is_used.len()]);
        Self { lexers, sides, partners }
    }

    /// Notes that two entries, one of each lexer, win on the same text. They must have the same effect.
    pub(super) fn pair(&mut self, [left, right]: [EntryId; 2]) -> bool {
        let first = self.lexers[0].entry(left);
        let second = self.lexers[1].entry(right);
        if first.changes != second.changes
            || self.lexers[0].needs_word_end(left) != self.lexers[1].needs_word_end(right)
        {
            return false;
        }
        match (&first.action, &second.action) {
            (&Action::Emit(left), &Action::Emit(right)) => {
                self.decide(0, left, Partner::Is(right)) && self.decide(1, right, Partner::Is(left))
            }
            (left, right) => left == right,
        }
    }

    /// Notes that an entry wins on a text that the other lexer does not take as one token.
    pub(super) fn leave_alone(&mut self, side: usize, entry: EntryId) -> bool {
        match self.lexers[side].entry(entry).action {
            Action::Emit(term) => self.decide(side, term, Partner::Nobody),
            // The text is skipped on one side only, and no rule can make up for that.
            Action::Skip | Action::More => false,
        }
    }

    fn decide(&mut self, side: usize, term: TermId, partner: Partner) -> bool {
        let known = &mut self.partners[side][term.index()];
        if *known == Partner::Undecided {
            *known = partner;
        }
        *known == partner
    }

    pub(super) fn finish(self) -> TerminalPairs {
        // A terminal that is still undecided is in no text, so any partner will do. One of the same name gives
        // the rules the best chance to agree.
        let mut undecided = rustc_hash::FxHashMap::default();
        for (index, terminal) in self.sides[0].grammar.model().terminals.iter().enumerate() {
            if self.partners[0][index] == Partner::Undecided {
                undecided.insert(terminal, TermId::new(index));
            }
        }
        let terminals = &self.sides[1].grammar.model().terminals;
        let partner = |(terminal, partner): (_, &Partner)| match *partner {
            Partner::Is(term) => Some(term),
            Partner::Undecided => undecided.get(terminal).copied(),
            Partner::Nobody => None,
        };
        terminals.iter().zip(&self.partners[1]).map(partner).collect()
    }
}
