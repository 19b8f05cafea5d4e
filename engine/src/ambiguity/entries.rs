//! The start symbols that the question of ambiguity is asked of.
//!
//! Most grammars have one. An ANTLR grammar has none: its user calls whichever rule they like, and the first
//! rule is often a small helper. So unless a start symbol was chosen, all its *entry rules* are examined
//! along with the first rule. One search serves them all, on a grammar with the rules
//!
//! ```text
//! top → marker₁ entry₁ | marker₂ entry₂ | …
//! ```
//!
//! Each marker is a new terminal, so two entries that share a sentence are no ambiguity, and the first
//! terminal of a witness tells whose it is.

use super::proof::by_settled_table;
use super::search::{Decision, decide};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, Model, Rule, Symbol, TermId, VarId};
use crate::language::{Coverage, Scope};
use crate::meaning::{EndOfInput, Meaning};

#[derive(Debug)]
pub(super) struct Entries {
    /// The grammar from its own start symbol, which is the first of `starts`.
    meaning: Meaning,
    starts: Vec<VarId>,
    /// Useful rules that hold every tree of every start symbol. With one start symbol there are no markers.
    pub(super) rules: Cfg,
}

impl Entries {
    pub(super) fn new(grammar: &Grammar, meter: &Meter) -> Result<Self> {
        let meaning = Meaning::new(grammar, meter)?;
        let mut starts = vec![grammar.cfg().start()];
        if grammar.model().start_is_guessed {
            starts.extend(entry_rules(grammar).into_iter().filter(|&entry| entry != grammar.cfg().start()));
        }
        if starts.len() == 1 {
            return Ok(Self { rules: meaning.rules().clone(), meaning, starts });
        }

        // With precedence applied, the user's variables still have their numbers.
        let cfg = &meaning.parser().resolved().cfg;
        let mut right_sides = Vec::new();
        for (index, &start) in starts.iter().enumerate() {
            let marker = TermId::new(cfg.term_count() + index);
            right_sides.push(vec![Symbol::Term(marker), Symbol::Var(start)]);
        }
        let marked = cfg.with_new_start(right_sides);
        let rules = meaning.end().restrict(&marked, &meter.afresh().start())?;
        Ok(Self { meaning, starts, rules })
    }

    /// Decides whether some sentence of [`rules`](Self::rules) has two trees.
    pub(super) fn decide(&self, meter: &Meter) -> Result<Decision> {
        // Bison's table is about one start symbol.
        match by_settled_table(&self.meaning) {
            Some(proof) if self.markers() == 0 => Ok(Decision::Unambiguous(proof)),
            _ => decide(&self.rules, meter),
        }
    }

    /// The number of markers in front of each sentence of [`rules`](Self::rules).
    pub(super) fn markers(&self) -> usize {
        usize::from(self.starts.len() > 1)
    }

    /// The grammar from its own start symbol.
    pub(super) fn meaning(&self) -> &Meaning {
        &self.meaning
    }

    /// Splits a sentence of [`rules`](Self::rules) into the index of its start symbol and the user's terminals.
    pub(super) fn unmark<'a>(&self, sentence: &'a [TermId]) -> (usize, &'a [TermId]) {
        match sentence.split_at(self.markers()) {
            ([marker], rest) => (marker.index() - self.meaning.grammar().cfg().term_count(), rest),
            _ => (0, sentence),
        }
    }

    /// The grammar from the start symbol with this index.
    pub(super) fn meaning_from(&self, index: usize, meter: &Meter) -> Result<Meaning> {
        if index == 0 {
            return Ok(self.meaning.clone());
        }
        let model = self.meaning.grammar().model();
        let cfg = model.cfg.starting_at(self.starts[index]);
        Meaning::new(&Model { cfg, start_is_guessed: false, ..model.clone() }.into(), meter)
    }

    pub(super) fn scope(&self) -> Scope {
        Scope::of_one(Coverage::new(self.meaning.grammar(), &self.starts, self.rules.rule_count() == 0))
    }
}

/// The variables whose rules end in `EOF` or, if there are none, those that no other variable uses.
fn entry_rules(grammar: &Grammar) -> Vec<VarId> {
    let cfg = grammar.cfg();
    let named: Vec<VarId> = cfg.left_sides().filter(|&var| !grammar.variable(var).is_operator()).collect();
    let is_used = used_by_another(grammar);
    let last_is_end = last_is_end(grammar);

    let mut with_end = Vec::new();
    for &var in &named {
        let mut ends = cfg.rule_ids(var).iter().map(|id| last_is_end[id.index()]);
        // A helper such as `eol: NEWLINE | EOF` is no entry rule, although one of its alternatives ends so.
        let is_entry = if is_used[var.index()] { ends.all(|ends| ends) } else { ends.any(|ends| ends) };
        if is_entry {
            with_end.push(var);
        }
    }
    // Nor is one such as `end: EOF`, if the rules that use it are all that there is to start from.
    if with_end.iter().any(|var| !is_used[var.index()]) {
        return with_end;
    }
    named.into_iter().filter(|var| !is_used[var.index()] || with_end.contains(var)).collect()
}

/// For each rule, whether its last symbol is the end terminal, or an operator that can end in it.
fn last_is_end(grammar: &Grammar) -> Vec<bool> {
    let cfg = grammar.cfg();
    let end = EndOfInput::of(grammar);
    let mut operator_ends = vec![false; cfg.var_count()];
    let rule_ends = |rule: &Rule, operator_ends: &[bool]| match rule.rhs.last() {
        Some(&Symbol::Term(term)) => end.is(term),
        Some(&Symbol::Var(var)) => operator_ends[var.index()],
        None => false,
    };
    // An operator has a higher number than the operators inside it, so one pass is enough.
    for var in cfg.vars().filter(|&var| grammar.variable(var).is_operator()) {
        operator_ends[var.index()] = cfg.rules_of(var).any(|(_, rule)| rule_ends(rule, &operator_ends));
    }
    cfg.rules().map(|(_, rule)| rule_ends(rule, &operator_ends)).collect()
}

/// For each variable, whether it occurs in the rules of another named variable, also inside an operator.
fn used_by_another(grammar: &Grammar) -> Vec<bool> {
    let cfg = grammar.cfg();
    let mut is_used = vec![false; cfg.var_count()];
    // For each operator, the named variable for which it was last opened.
    let mut opened_for = vec![None; cfg.var_count()];
    for owner in cfg.vars().filter(|&var| !grammar.variable(var).is_operator()) {
        let mut pending = vec![owner];
        while let Some(var) = pending.pop() {
            for used in cfg.rules_of(var).flat_map(|(_, rule)| rule.vars()) {
                if !grammar.variable(used).is_operator() {
                    is_used[used.index()] |= used != owner;
                } else if opened_for[used.index()] != Some(owner) {
                    opened_for[used.index()] = Some(owner);
                    pending.push(used);
                }
            }
        }
    }
    is_used
}
