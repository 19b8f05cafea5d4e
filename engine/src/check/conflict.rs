//! Conflicts, told in the user's rules. Those that differ only in the next terminal are told as one.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::Serialize;

use super::sets::Alphabet;
use crate::analysis::lr::{Automaton, Conflict, Item};
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, RuleId, Symbol, TermId};

/// How many conflicts of one table are told. A grammar for a natural language has millions.
const MOST_TOLD: usize = 1000;
/// How many of the items that shift are named, and how many symbols of the way to a state.
const MOST_SHIFTS: usize = 3;
const MOST_SYMBOLS: usize = 12;

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Explanations {
    pub(super) listed: Vec<Explanation>,
    /// Whether there may be more.
    pub(super) truncated: bool,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Explanation {
    /// For an LR table, a shortest way to the state.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) after: Option<String>,
    /// The next terminals, in the grammar's style.
    pub(super) on: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) expand: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) shift: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) reduce: Vec<String>,
}

impl Explanations {
    /// Adds one, and tells whether there was room.
    pub(super) fn push(&mut self, explanation: Explanation) -> bool {
        self.truncated |= self.listed.len() == MOST_TOLD;
        self.listed.extend((!self.truncated).then_some(explanation));
        !self.truncated
    }
}

/// Tells the conflicts of one automaton.
pub(super) struct Teller<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    alphabet: Alphabet,
    paths: Vec<Option<(Symbol, usize)>>,
}

impl<'a> Teller<'a> {
    pub(super) fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Self { grammar, automaton, alphabet: Alphabet::new(grammar), paths: automaton.paths() }
    }

    /// The conflicts must come by state.
    pub(super) fn tell(
        &self,
        conflicts: impl Iterator<Item = Conflict>,
        meter: &Meter,
    ) -> Result<Explanations> {
        let (mut conflicts, mut told) = (conflicts.peekable(), Explanations::default());
        while let Some(state) = conflicts.peek().map(|conflict| conflict.state) {
            meter.time()?;
            let mut groups = IndexMap::<(bool, Vec<RuleId>), Vec<TermId>, FxBuildHasher>::default();
            while let Some(conflict) = conflicts.next_if(|conflict| conflict.state == state) {
                groups.entry((conflict.shifts, conflict.reductions)).or_default().push(conflict.term);
            }
            let items = self.automaton.items(state);
            for ((shifts, reductions), terms) in groups {
                let is_contested = |item: &&Item| {
                    let next = self.automaton.next(**item).and_then(Symbol::term);
                    shifts && next.is_some_and(|term| terms.binary_search(&term).is_ok())
                };
                let shift = items.iter().filter(is_contested).take(MOST_SHIFTS);
                let explanation = Explanation {
                    after: Some(self.way_to(state)),
                    on: terms.iter().map(|&term| self.alphabet.shown(term).to_owned()).collect(),
                    expand: Vec::new(),
                    shift: shift.map(|&item| show_item(self.grammar, &self.alphabet, item)).collect(),
                    reduce: reductions
                        .iter()
                        .map(|&id| self.grammar.show_rule(&self.grammar.cfg()[id]))
                        .collect(),
                };
                if !told.push(explanation) {
                    return Ok(told);
                }
            }
        }
        Ok(told)
    }

    fn way_to(&self, state: usize) -> String {
        let mut backwards = std::iter::successors(self.paths[state], |&(_, before)| self.paths[before]);
        let mut symbols: Vec<Symbol> =
            backwards.by_ref().take(MOST_SYMBOLS).map(|(symbol, _)| symbol).collect();
        symbols.reverse();
        format!("{}{}", if backwards.next().is_some() { "… " } else { "" }, self.grammar.show(&symbols))
    }
}

/// An item of the augmented grammar, whose added rule is written as Bison writes it.
pub(super) fn show_item(grammar: &Grammar, alphabet: &Alphabet, item: Item) -> String {
    let cfg = grammar.cfg();
    if item.rule.index() < cfg.rule_count() {
        return grammar.show_item(&cfg[item.rule], item.position as usize);
    }
    let start = grammar.show_var(cfg.start());
    let mut parts = vec![start.as_str(), alphabet.shown(alphabet.end())];
    parts.insert(item.position as usize, "•");
    format!("$accept {} {}", grammar.model().style.arrow, parts.join(" "))
}
