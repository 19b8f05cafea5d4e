//! The LL and LR classes of the rules as written, without precedence and without the useless rules.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Class;
use super::conflict::{Explanation, Explanations, Teller};
use super::sets::Alphabet;
use crate::analysis::lr::{Automaton, Canonical, Conflict, Lookaheads, State};
use crate::analysis::{BitMatrix, First, ones, trimmed};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, RuleId, TermId, VarId};

/// The LALR(1) automaton, which is built once for all who need it.
pub(super) struct Lalr {
    pub(super) automaton: Automaton,
    pub(super) lookaheads: Lookaheads,
}

impl Lalr {
    pub(super) fn new(cfg: &Cfg, meter: &Meter) -> Result<Self> {
        let automaton = Automaton::new(cfg, meter)?;
        Ok(Self { lookaheads: Lookaheads::lalr(&automaton, meter)?, automaton })
    }

    pub(super) fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.lookaheads.conflicts(&self.automaton)
    }
}

/// The LL(1) table, a row at a time.
pub(super) struct Predictions {
    /// The useful rules.
    pub(super) cfg: Cfg,
    first: First,
    follow: BitMatrix,
}

impl Predictions {
    pub(super) fn new(cfg: &Cfg, meter: &Meter) -> Result<Self> {
        let cfg = trimmed(cfg);
        let first = First::new(&cfg, meter)?;
        Ok(Self { follow: first.follow(&cfg, meter)?, first, cfg })
    }

    /// For each next terminal, the rules that could expand `var`.
    pub(super) fn row(&self, var: VarId) -> BTreeMap<TermId, Vec<RuleId>> {
        let mut row = BTreeMap::<TermId, Vec<RuleId>>::new();
        for (id, rule) in self.cfg.rules_of(var) {
            let mut terms = self.first.of(&rule.rhs);
            if self.first.nullable.has_all(&rule.rhs) {
                terms.extend(ones(self.follow.row(var.index())).map(TermId::new));
                terms.sort_unstable();
                terms.dedup();
            }
            terms.into_iter().for_each(|term| row.entry(term).or_default().push(id));
        }
        row
    }
}

/// The conflicts of each class, in the order of [`Class::ALL`].
#[derive(Clone, Debug)]
pub(super) struct Classes([Explanations; 5]);

impl Classes {
    pub(super) fn new(grammar: &Grammar, lalr: &Lalr, meter: &Meter) -> Result<Self> {
        let (automaton, teller) = (&lalr.automaton, Teller::new(grammar, &lalr.automaton));
        Ok(Self([
            ll1_conflicts(grammar, meter)?,
            teller.tell(Lookaheads::lr0(automaton, meter)?.conflicts(automaton), meter)?,
            teller.tell(Lookaheads::slr(automaton, meter)?.conflicts(automaton), meter)?,
            teller.tell(lalr.conflicts(), meter)?,
            lr1_conflicts(lalr, &teller, meter)?,
        ]))
    }

    pub(super) fn of(&self, class: Class) -> &Explanations {
        &self.0[class as usize]
    }
}

fn ll1_conflicts(grammar: &Grammar, meter: &Meter) -> Result<Explanations> {
    let (table, alphabet) = (Predictions::new(grammar.cfg(), meter)?, Alphabet::new(grammar));
    let mut told = Explanations::default();
    for var in table.cfg.left_sides() {
        meter.time()?;
        let mut groups = IndexMap::<Vec<RuleId>, Vec<String>, FxBuildHasher>::default();
        for (term, rules) in table.row(var).into_iter().filter(|(_, rules)| rules.len() > 1) {
            groups.entry(rules).or_default().push(alphabet.shown(term).to_owned());
        }
        for (rules, on) in groups {
            let expand = rules.iter().map(|&id| grammar.show_rule(&table.cfg[id])).collect();
            if !told.push(Explanation { on, expand, ..Explanation::default() }) {
                return Ok(told);
            }
        }
    }
    Ok(told)
}

/// Splitting states never removes a shift/reduce conflict, so one of those decides at once. Otherwise
/// the states are split for each contested terminal, as [`Canonical`] explains.
fn lr1_conflicts(lalr: &Lalr, teller: &Teller, meter: &Meter) -> Result<Explanations> {
    let mut shifting = teller.tell(lalr.conflicts().filter(|conflict| conflict.shifts), meter)?;
    if !shifting.listed.is_empty() {
        shifting.truncated = shifting.truncated || lalr.conflicts().any(|conflict| !conflict.shifts);
        return Ok(shifting);
    }
    let mut found = BTreeSet::new();
    for term in lalr.conflicts().map(|conflict| conflict.term).collect::<BTreeSet<_>>() {
        let mut canonical = Canonical::new(&lalr.automaton, 1, Some(term), meter)?;
        while let Some(state) = canonical.next_state()? {
            let reduces = state.items.iter().filter(|(item, aheads)| {
                lalr.automaton.next(*item).is_none() && State::terminals(aheads).next().is_some()
            });
            let rules: BTreeSet<RuleId> = reduces.map(|(item, _)| item.rule).collect();
            found.extend((rules.len() > 1).then_some((state.core, term, rules)));
        }
    }
    let conflict =
        |(state, term, rules)| Conflict { state, term, shifts: false, reductions: Vec::from_iter(rules) };
    teller.tell(found.into_iter().map(conflict), meter)
}

impl Serialize for Classes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("classes", &ByClass(|class| self.of(class).listed.is_empty()))?;
        map.serialize_entry("explanations", &ByClass(|class| self.of(class)))?;
        map.end()
    }
}

struct ByClass<F>(F);

impl<T: Serialize, F: Fn(Class) -> T> Serialize for ByClass<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(Class::ALL.iter().map(|&class| (class, self.0(class))))
    }
}
