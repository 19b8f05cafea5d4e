//! Finds out whether two symbols derive the same sentence, other than ε, by comparing their first sentential forms.
//!
//! If both derive a form that can give a terminal, they share a sentence. So "yes" is always right, but "no" is
//! not: the question is undecidable. `A → a C | ε` and `B → a c | ε` with `C → c` share the form `a c`, while
//! `A → a b | ε` and `B → a c | ε` share only ε, although `a` begins both.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::analysis::{Derivable, derives_nonempty, productive};
use crate::grammar::{Cfg, Symbol};

/// The most forms that are made of one symbol.
const MAX_FORMS: usize = 200;
/// The most symbols of one form.
const MAX_FORM_LENGTH: usize = 12;
/// The most symbols whose forms are remembered. Those of one symbol can take 25 kB.
const MAX_KNOWN_SYMBOLS: usize = 500;

type FormSet = IndexSet<Vec<Symbol>, FxBuildHasher>;

pub(super) struct ShortForms<'a> {
    cfg: &'a Cfg,
    productive: Derivable,
    derives_nonempty: Derivable,
    known: FxHashMap<Symbol, FormSet>,
}

impl<'a> ShortForms<'a> {
    pub(super) fn new(cfg: &'a Cfg) -> Self {
        Self {
            cfg,
            productive: productive(cfg),
            derives_nonempty: derives_nonempty(cfg),
            known: FxHashMap::default(),
        }
    }

    /// Whether two productive symbols are found to derive the same sentence, other than ε.
    pub(super) fn share_a_sentence(&mut self, one: Symbol, other: Symbol) -> bool {
        if self.known.len() >= MAX_KNOWN_SYMBOLS {
            self.known.clear();
        }
        for symbol in [one, other] {
            if !self.known.contains_key(&symbol) {
                self.known.insert(symbol, self.forms_of(symbol));
            }
        }
        let can_give_terminal =
            |&symbol: &Symbol| symbol.term().is_some() || self.derives_nonempty.has(symbol);
        self.known[&one].intersection(&self.known[&other]).any(|form| form.iter().any(can_give_terminal))
    }

    /// The first forms of the leftmost derivations from `symbol`, breadth first.
    fn forms_of(&self, symbol: Symbol) -> FormSet {
        let mut forms = FormSet::from_iter([vec![symbol]]);
        let mut done = 0;
        while let Some(form) = forms.get_index(done).cloned() {
            done += 1;
            let Some(at) = form.iter().position(|symbol| symbol.var().is_some()) else { continue };
            let var = form[at].var().expect("the symbol is a variable");
            for (_, rule) in self.cfg.rules_of(var) {
                if forms.len() == MAX_FORMS {
                    return forms;
                }
                if form.len() + rule.rhs.len() <= MAX_FORM_LENGTH && self.productive.covers(rule) {
                    forms.insert([&form[..at], &rule.rhs, &form[at + 1..]].concat());
                }
            }
        }
        forms
    }
}
