//! Tells which LL and LR classes a grammar is in, and which conflicts keep it out of the others.
//!
//! This is about the rules as they are written, without precedence and without the useless rules. LR(0),
//! SLR(1) and LALR(1) share one automaton, and differ only in the lookaheads on which a rule is reduced.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::alphabet::LookaheadNames;
use super::class::Class;
use super::conflict::{ConflictExplainer, ConflictVerdict, ContestedTerminals, Explanation, Explanations};
use super::predict::Ll1Predictions;
use crate::analysis::lr::{Canonical, Conflict, LalrAutomaton, Lookaheads};
use crate::analysis::useful_rules;
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, RuleId, TermId};

/// No further LR(1) conflicts are looked for once one is known and this many canonical items have been made.
const MAX_CANONICAL_ITEMS: usize = 200_000;

/// The conflicts in the table of each class. The grammar is in the classes that have none.
#[derive(Clone, Debug)]
pub(super) struct ClassConflicts {
    pub(super) ll1: Explanations,
    lr0: Explanations,
    slr1: Explanations,
    pub(super) lalr1: Explanations,
    lr1: Explanations,
}

impl ClassConflicts {
    /// `for_lr` has the rules of `grammar` as an LR parser gets them, and `lalr` is their automaton.
    pub(super) fn new(
        grammar: &Grammar,
        for_lr: &Grammar,
        lalr: &LalrAutomaton,
        meter: &Meter,
    ) -> Result<Self> {
        let automaton = &lalr.automaton;
        let explainer = ConflictExplainer::new(for_lr, automaton);
        let conflicts_with =
            |lookaheads: Lookaheads| explainer.explain(lookaheads.conflicts(automaton), meter);
        Ok(Self {
            ll1: ll1_conflicts(grammar, meter)?,
            lr0: conflicts_with(Lookaheads::lr0(automaton, meter)?)?,
            slr1: conflicts_with(Lookaheads::slr(automaton, meter)?)?,
            lalr1: explainer.explain(lalr.conflicts(), meter)?,
            lr1: lr1_conflicts(lalr, &explainer, meter)?,
        })
    }

    /// Gives the conflicts of the other LR tables what is known of those of LALR(1).
    pub(super) fn share_lalr_verdicts(&mut self) {
        let known = &self.lalr1.listed;
        // The lists are sorted by state, so one that is truncated is still whole before its last state.
        let whole_before =
            if self.lalr1.truncated { known[known.len() - 1].automaton_state } else { usize::MAX };
        let others = self.lr0.listed.iter_mut().chain(&mut self.slr1.listed).chain(&mut self.lr1.listed);
        for explanation in others {
            let state = explanation.automaton_state;
            let first = known.partition_point(|other| other.automaton_state < state);
            let of_state = &known[first..known.partition_point(|other| other.automaton_state <= state)];
            if let Some(same) = of_state.iter().find(|other| other.is_same_choice(explanation)) {
                explanation.clone_from(same);
            } else if of_state.is_empty() && state < whole_before {
                explanation.verdict = ConflictVerdict::Lookahead { enough: Some(1) };
            }
        }
    }

    pub(super) fn of(&self, class: Class) -> &Explanations {
        match class {
            Class::Ll1 => &self.ll1,
            Class::Lr0 => &self.lr0,
            Class::Slr1 => &self.slr1,
            Class::Lalr1 => &self.lalr1,
            Class::Lr1 => &self.lr1,
        }
    }
}

fn ll1_conflicts(grammar: &Grammar, meter: &Meter) -> Result<Explanations> {
    let predictions = Ll1Predictions::new(grammar.cfg(), meter)?;
    let alphabet = Arc::new(LookaheadNames::new(grammar));
    // The predictions number only the useful rules.
    let is_useful = useful_rules(grammar.cfg());
    let own_ids: Vec<RuleId> =
        grammar.cfg().rules().map(|(id, _)| id).filter(|id| is_useful[id.index()]).collect();

    let mut explanations = Explanations::default();
    for var in predictions.cfg.left_sides() {
        meter.time()?;
        // The lookaheads on which the same rules compete make one explanation.
        let mut lookaheads_by_rules = IndexMap::<Vec<RuleId>, Vec<TermId>, FxBuildHasher>::default();
        for (term, rules) in predictions.row(var) {
            if rules.len() > 1 {
                lookaheads_by_rules.entry(rules).or_default().push(term);
            }
        }
        for (rules, lookaheads) in lookaheads_by_rules {
            let rules: Vec<RuleId> = rules.iter().map(|id| own_ids[id.index()]).collect();
            let on = ContestedTerminals::new(lookaheads, &alphabet);
            explanations.push(Explanation::of_expansions(grammar, &rules, on));
            if explanations.truncated {
                return Ok(explanations);
            }
        }
    }
    Ok(explanations)
}

/// A reduce/reduce conflict of the canonical LR(1) table. Many LR(1) states can refine one LR(0) state,
/// and these sort so that a set lists each conflict once, and by state.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CanonicalConflict {
    lr0_state: usize,
    term: TermId,
    rules: BTreeSet<RuleId>,
}

/// Finds LR(1) conflicts without building the whole canonical automaton, which may not fit in memory.
///
/// LALR(1) is LR(1) with some states merged. Merging can add reduce/reduce conflicts, but it never adds
/// a shift/reduce conflict and never removes any conflict.
fn lr1_conflicts(lalr: &LalrAutomaton, explainer: &ConflictExplainer, meter: &Meter) -> Result<Explanations> {
    // So a shift/reduce conflict of LALR(1) decides at once. The other conflicts may be real too.
    let LalrAutomaton { automaton, lookaheads } = lalr;
    let with_shift = (0..automaton.len()).flat_map(|state| lookaheads.shift_conflicts(automaton, state));
    let mut shift_reduce = explainer.explain(with_shift, meter)?;
    if !shift_reduce.is_empty() {
        shift_reduce.truncated = shift_reduce.truncated || lalr.conflicts().any(|conflict| !conflict.shifts);
        return Ok(shift_reduce);
    }

    // Otherwise only the contested terminals matter. For each, the states are split by that terminal alone.
    let mut is_tried = vec![false; automaton.cfg.term_count()];
    let mut found = BTreeSet::new();
    let mut item_count = 0;
    let mut is_cut_short = false;
    for Conflict { term, .. } in lalr.conflicts() {
        if is_tried[term.index()] {
            continue;
        }
        // One conflict settles the class, and a list of all would take an automaton for each word of a lexicon.
        if !found.is_empty() && item_count > MAX_CANONICAL_ITEMS {
            is_cut_short = true;
            break;
        }
        is_tried[term.index()] = true;
        let mut canonical = Canonical::new(automaton, 1, Some(term), meter)?;
        while let Some(state) = canonical.next_state()? {
            item_count += state.items.len();
            let rules: BTreeSet<RuleId> = state.reduced_rules(automaton).collect();
            if rules.len() > 1 {
                found.insert(CanonicalConflict { lr0_state: state.core, term, rules });
            }
        }
    }
    let conflicts = found.into_iter().map(|conflict| Conflict {
        state: conflict.lr0_state,
        term: conflict.term,
        shifts: false,
        reductions: conflict.rules.into_iter().collect(),
    });
    let mut explanations = explainer.explain(conflicts, meter)?;
    explanations.truncated |= is_cut_short;
    Ok(explanations)
}

impl Serialize for ClassConflicts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut is_member = IndexMap::new();
        let mut explanations = IndexMap::new();
        for &class in Class::ALL {
            is_member.insert(class, self.of(class).is_empty());
            explanations.insert(class, self.of(class));
        }
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("classes", &is_member)?;
        map.serialize_entry("explanations", &explanations)?;
        map.end()
    }
}
