//! Decides which searches and proofs are tried on one conflict, and with how much work.

use gramlab_earley::{Chart, Tally};
use rustc_hash::FxHashSet;

use super::ground::SearchGround;
use super::lookahead::{Distance, distance};
use super::search::ExampleSearch;
use super::tree::ExampleTree;
use crate::analysis::lr::{Automaton, Canonical, Item, SettledTable};
use crate::base::Result;
use crate::check::conflict::ConflictVerdict;
use crate::grammar::{Cfg, RuleId, Symbol, TermId};
use crate::parse::earley_grammar;

/// Only this many actions of a conflict get an example, and a conflict with more gets no proof.
const MAX_ACTIONS: usize = 6;
/// An ambiguity is looked for on this many lookaheads of a conflict.
const MAX_LOOKAHEADS: usize = 3;
/// A proof may take one of this many parts of the work for its conflict. So may an example for one action alone.
const SIDE_TASK_PARTS: usize = 4;
/// The work of one item of a canonical LR(1) state.
const WORK_PER_CANONICAL_ITEM: usize = 8;

/// Actions that compete in some states of an automaton.
pub(super) struct ConflictCase<'a> {
    pub(super) states: Vec<u32>,
    /// The terminals on which they compete, in rising order.
    pub(super) lookaheads: &'a [TermId],
    /// Each is a rule to reduce, or `None` for the shift.
    pub(super) actions: Vec<Option<RuleId>>,
}

/// What has been learned about a [`ConflictCase`].
pub(super) struct CaseResult {
    pub(super) verdict: ConflictVerdict,
    /// For each action, an input that needs it.
    pub(super) trees: Vec<Option<ExampleTree>>,
    /// The two actions whose trees have one sentence, if the conflict is an ambiguity.
    pub(super) rivals: Option<[usize; 2]>,
}

/// Confirms that a sentence has two trees, by a method that shares nothing with the search.
pub(super) struct TreeCounter<'a> {
    cfg: &'a Cfg,
    /// It is made when it is first needed.
    chart: Option<Chart<Tally>>,
}

impl<'a> TreeCounter<'a> {
    pub(super) fn new(cfg: &'a Cfg) -> Self {
        Self { cfg, chart: None }
    }

    fn has_two_trees(&mut self, sentence: &[TermId], work: &mut usize) -> bool {
        // Only "one tree" and "more" are told apart, so no bits are allowed for big integers.
        let chart = self.chart.get_or_insert_with(|| Chart::new(earley_grammar(self.cfg, 0)));
        chart.reset(false);
        let is_read = sentence.iter().all(|term| chart.push(term.raw()));
        let has_two = is_read && chart.finish().is_some_and(|trees| trees != Tally::Small(1));
        *work += chart.work() as usize;
        has_two
    }
}

pub(super) struct ConflictExaminer<'a, 'b, 'c> {
    pub(super) ground: SearchGround<'a>,
    /// The table whose dropped moves no example may use.
    pub(super) settled: Option<&'a SettledTable>,
    /// The grammar's own terminal for the end of the input, such as ANTLR's `EOF`.
    pub(super) end: Option<TermId>,
    /// It is `None` if the grammar is known to be unambiguous.
    pub(super) counter: Option<&'b mut TreeCounter<'c>>,
}

impl ConflictExaminer<'_, '_, '_> {
    /// Examines a conflict with about this much work.
    pub(super) fn examine(&mut self, case: &ConflictCase, work: usize) -> Result<CaseResult> {
        let side_work = work / SIDE_TASK_PARTS;
        let actions = case.actions.len().min(MAX_ACTIONS);
        let mut pairs = Vec::new();
        for second in 1..actions {
            pairs.extend((0..second).map(|first| [first, second]));
        }
        let mut result = CaseResult {
            verdict: ConflictVerdict::Unknown,
            trees: std::iter::repeat_with(|| None).take(actions).collect(),
            rivals: None,
        };

        let distance = self.prove_distance(case, &pairs, side_work)?;
        let seeks_ambiguity = distance.is_none() && self.counter.is_some();
        let lookaheads = if seeks_ambiguity { case.lookaheads.len().min(MAX_LOOKAHEADS) } else { 1 };
        // Examples that agree until the terminal that decides show best why less lookahead is not enough.
        let wanted_length = match distance {
            Some(Distance::AtMost(terminals)) => terminals - 1,
            _ => 1,
        };
        let mut shares_stack = false;
        for (attempt, &lookahead) in case.lookaheads[..lookaheads].iter().enumerate() {
            for &pair in &pairs {
                let work = work / lookaheads / pairs.len();
                let goal = ExampleGoal { lookahead, wanted_length, seeks_ambiguity, work };
                let Some(found) = self.find_examples(case, &pair, &goal)? else { continue };
                shares_stack = true;
                for (action, tree) in pair.into_iter().zip(found.trees) {
                    if found.is_ambiguity || (attempt == 0 && result.trees[action].is_none()) {
                        result.trees[action] = Some(tree);
                    }
                }
                if found.is_ambiguity {
                    result.verdict = ConflictVerdict::Ambiguous;
                    result.rivals = Some(pair);
                    self.add_lone_examples(case, lookahead, side_work, &mut result)?;
                    return Ok(result);
                }
            }
        }

        self.add_lone_examples(case, case.lookaheads[0], side_work, &mut result)?;
        if !shares_stack && self.is_due_to_merging(case, work)? {
            result.verdict = ConflictVerdict::Merging;
        } else if let Some(distance) = distance {
            result.verdict = ConflictVerdict::Lookahead {
                enough: match distance {
                    Distance::AtMost(terminals) => Some(terminals),
                    Distance::Unbounded => None,
                },
            };
        }
        Ok(result)
    }

    /// How far a parser must look to tell all actions apart, if that can be proven.
    fn prove_distance(
        &mut self,
        case: &ConflictCase,
        pairs: &[[usize; 2]],
        work: usize,
    ) -> Result<Option<Distance>> {
        if case.actions.len() > MAX_ACTIONS {
            return Ok(None);
        }
        let work_limit = self.ground.work + work;
        let mut furthest = None;
        for &[first, second] in pairs {
            let actions = [case.actions[first], case.actions[second]];
            let of_pair = distance(&mut self.ground, &case.states, case.lookaheads, actions, work_limit)?;
            if of_pair.is_none() {
                return Ok(None);
            }
            furthest = furthest.max(of_pair);
        }
        Ok(furthest)
    }

    /// Finds an input, on a stack of its own, for each action that has none.
    fn add_lone_examples(
        &mut self,
        case: &ConflictCase,
        lookahead: TermId,
        work: usize,
        result: &mut CaseResult,
    ) -> Result<()> {
        let goal = ExampleGoal { lookahead, wanted_length: 1, seeks_ambiguity: false, work };
        for (action, tree) in result.trees.iter_mut().enumerate() {
            if tree.is_none() {
                *tree = self.find_examples(case, &[action], &goal)?.and_then(|mut found| found.trees.pop());
            }
        }
        Ok(())
    }

    /// Finds inputs with one parse stack for one or two actions, which are given by their indices.
    fn find_examples(
        &mut self,
        case: &ConflictCase,
        actions: &[usize],
        goal: &ExampleGoal,
    ) -> Result<Option<FoundExamples>> {
        let work_limit = self.ground.work + goal.work;
        let beginnings = self.beginnings(case, actions, goal.lookahead);
        let states = self.ground.set_of(case.states.clone());
        let mut search = ExampleSearch::new(&mut self.ground, states, goal.lookahead, beginnings);

        let mut best = None;
        let mut best_length = 0;
        while let Some(agreement) = search.next(&mut self.ground, work_limit)? {
            let length = agreement.length.min(goal.wanted_length);
            if length <= best_length && !agreement.is_unified {
                continue;
            }
            let Some(trees) = search.trees(&mut self.ground, agreement)? else { continue };
            if !trees.iter().all(|tree| self.is_possible(tree)) {
                continue;
            }
            if let Some(counter) = &mut self.counter
                && agreement.is_unified
                && counter.has_two_trees(trees[0].sentence(), &mut self.ground.work)
            {
                debug_assert_eq!(trees[0].sentence(), trees[1].sentence());
                return Ok(Some(FoundExamples { trees, is_ambiguity: true }));
            }
            if length > best_length {
                best_length = length;
                best = Some(FoundExamples { trees, is_ambiguity: false });
            }
            if best_length == goal.wanted_length && !goal.seeks_ambiguity {
                break;
            }
        }
        Ok(best)
    }

    /// Each way to choose one item for each of the actions.
    fn beginnings(&self, case: &ConflictCase, actions: &[usize], lookahead: TermId) -> Vec<Vec<Item>> {
        let automaton = self.ground.automaton;
        let mut beginnings = vec![Vec::new()];
        for &action in actions {
            let items = match case.actions[action] {
                Some(rule) => vec![Item { rule, position: automaton.cfg[rule].rhs.len() as u32 }],
                None => shifting_items(automaton, case.states[0] as usize, lookahead),
            };
            let mut longer = Vec::new();
            for beginning in &beginnings {
                longer.extend(items.iter().map(|&item| [&beginning[..], &[item]].concat()));
            }
            beginnings = longer;
        }
        beginnings
    }

    /// Whether some input has this tree: precedence allows it, and no terminal follows the end of the input.
    fn is_possible(&self, tree: &ExampleTree) -> bool {
        let mut from_end = tree.sentence().iter().skip_while(|&&term| Some(term) != self.end);
        from_end.all(|&term| Some(term) == self.end)
            && self.settled.is_none_or(|settled| tree.is_allowed_by(self.ground.automaton, settled))
    }

    /// Whether it is proven, within this much work, that no canonical LR(1) state has the conflict.
    fn is_due_to_merging(&mut self, case: &ConflictCase, work: usize) -> Result<bool> {
        // Merging states never makes a shift/reduce conflict.
        if case.actions.contains(&None) {
            return Ok(false);
        }
        let automaton = self.ground.automaton;
        let work_limit = self.ground.work + work;
        let rules: FxHashSet<RuleId> = case.actions.iter().flatten().copied().collect();
        for &lookahead in case.lookaheads {
            let mut canonical = Canonical::new(automaton, 1, Some(lookahead), self.ground.meter)?;
            while let Some(state) = canonical.next_state()? {
                self.ground.work += WORK_PER_CANONICAL_ITEM * state.items.len();
                let has_conflict = case.states.contains(&(state.core as u32))
                    && state.reduced_rules(automaton).filter(|rule| rules.contains(rule)).count() > 1;
                if has_conflict || self.ground.work > work_limit {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// What one search for examples is after.
struct ExampleGoal {
    lookahead: TermId,
    /// The inputs should agree on this many terminals after the point of choice.
    wanted_length: usize,
    /// Whether the search goes on after that, for one input with two trees.
    seeks_ambiguity: bool,
    work: usize,
}

struct FoundExamples {
    trees: Vec<ExampleTree>,
    is_ambiguity: bool,
}

/// The items of `state` that have `term` after the dot.
fn shifting_items(automaton: &Automaton, state: usize, term: TermId) -> Vec<Item> {
    let shifted = automaton.kernel(automaton.target(state, Symbol::Term(term)));
    shifted.iter().map(|item| Item { position: item.position - 1, ..*item }).collect()
}
