//! The search for the cheapest row of edits that makes an excerpt unambiguous.
//!
//! A *candidate* is the excerpt after some edits. Its *cost* is theirs, with a charge for each that makes the
//! rules larger. The search takes the candidate with the least sum of cost and rivals, and proposes edits for
//! it. An edit is kept only if the short sentences stay the same, which refutes nearly every wrong guess.
//!
//! Short sentences are no evidence, though. A candidate without rivals is a repair only once it is proven
//! unambiguous, and once each guess on the way to it is proven to keep the language. Those proofs are put off
//! until then, so a hopeless grammar costs none. After the first repair, the search goes on for a little while
//! among the candidates that could still be cheaper.
//!
//! For `S → (S) | SS | ε`, narrowing `SS` to `S(S)` costs 3, and dropping `(S)` then costs 1. That leaves
//! `S → S(S) | ε`, which is LALR(1). The automaton for `((S))*` would do as well, but costs 5.
//!
//! Cost: an [`Effort`] bounds the candidates, the work on their sentences, and the proofs that may fail.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::edits::{Edit, EditKind, EditSite, Justification, proposals, without_idle_variables};
use super::effort::{Effort, within_limits};
use super::excerpt::Excerpt;
use super::survey::{RivalRules, ShortSentences, Survey, WORD_MEMORY, is_lalr, quick_proof};
use crate::analysis::recursion;
use crate::base::{Meter, Result};
use crate::equivalence::prove_same_language;
use crate::grammar::{Cfg, Rule, RuleId, Symbol};

/// An edit costs 1 more for each so many symbols that it adds.
const SYMBOLS_PER_COST: usize = 8;

/// An automaton costs this much more if it swallows infix operators, whose nodes should keep their operands.
const COST_OF_LOST_OPERATORS: usize = 6;

/// After a repair is found, edits are proposed for this many more candidates.
const EXPANSIONS_FOR_CHEAPER: usize = 8;

struct RepairCandidate {
    /// The candidate that `edit` was made on, or `None` for the excerpt itself.
    parent: Option<usize>,
    edit: Edit,
    cost: usize,
    rivals: RivalRules,
    /// Whether the edit is a guess that could not be proven.
    is_abandoned: bool,
}

/// The edits that make `excerpt` unambiguous, in order. `names` are those of its terminals. What the
/// search spends is taken off `effort`.
pub(super) fn find_repair(
    excerpt: &Excerpt,
    names: &[&str],
    effort: &mut Effort,
    meter: &Meter,
) -> Result<Option<Vec<Edit>>> {
    let rooted = excerpt.rooted(&excerpt.cfg);
    let survey = Survey::new(&rooted, effort.survey_steps, meter)?;
    if survey.rivals.is_empty() {
        return Ok(None);
    }
    let sentences = ShortSentences::new(&rooted, survey.horizon, &meter.at_most_memory(WORD_MEMORY));
    let Some(sentences) = within_limits(sentences, meter)? else { return Ok(None) };
    let mut search = RepairSearch {
        excerpt,
        names,
        effort,
        meter,
        sentences,
        candidates: Vec::new(),
        queue: BinaryHeap::new(),
        seen: FxHashMap::default(),
        best: None,
    };
    // If the word sets run out of memory, what has been found by then still counts.
    within_limits(search.run(&survey.rivals), meter)?;
    let Some(best) = search.best else { return Ok(None) };
    let edits = search.path(best).into_iter().map(|step| search.candidates[step].edit.clone());
    Ok(Some(edits.collect()))
}

struct RepairSearch<'a> {
    excerpt: &'a Excerpt,
    names: &'a [&'a str],
    /// What is left of the effort.
    effort: &'a mut Effort,
    meter: &'a Meter,
    sentences: ShortSentences,
    candidates: Vec<RepairCandidate>,
    /// The candidates still to look at, by their priority and then by their number.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// The sorted rules of each edit so far, and whether they were reached without a guess.
    seen: FxHashMap<Vec<Rule>, bool>,
    best: Option<usize>,
}

impl RepairSearch<'_> {
    fn run(&mut self, rivals: &RivalRules) -> Result<()> {
        self.seen.insert(sorted_rules(&self.excerpt.cfg), true);
        self.expand(None, rivals)?;
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let candidate = &self.candidates[index];
            // A candidate with rivals needs one more edit at least.
            let least_cost = candidate.cost + usize::from(!candidate.rivals.is_empty());
            let is_too_dear = self.best.is_some_and(|best| self.candidates[best].cost <= least_cost);
            if is_too_dear || self.path(index).iter().any(|&step| self.candidates[step].is_abandoned) {
                continue;
            }
            if candidate.rivals.is_empty() {
                self.try_to_prove(index)?;
            } else if self.effort.expansions > 0 {
                self.effort.expansions -= 1;
                self.expand(Some(index), &candidate.rivals.clone())?;
            }
        }
        Ok(())
    }

    /// The candidates that lead to the one at `index`, which comes last.
    fn path(&self, index: usize) -> Vec<usize> {
        let mut path: Vec<usize> =
            std::iter::successors(Some(index), |&step| self.candidates[step].parent).collect();
        path.reverse();
        path
    }

    /// The rules of a candidate, or those of the excerpt itself for `None`.
    fn rules_of(&self, candidate: Option<usize>) -> &Cfg {
        candidate.map_or(&self.excerpt.cfg, |index| &self.candidates[index].edit.cfg)
    }

    /// Makes a candidate of each proposed edit that keeps the short sentences.
    fn expand(&mut self, parent: Option<usize>, rivals: &RivalRules) -> Result<()> {
        if self.sentences.steps() > self.effort.total_steps {
            return Ok(());
        }
        let cfg = self.rules_of(parent);

        let mut suspects: Vec<RuleId> = rivals.iter().flatten().copied().collect();
        suspects.sort_unstable();
        suspects.dedup();
        // The rules for several entries come last, and are no part of the excerpt.
        suspects.retain(|id| id.index() < cfg.rule_count());
        let site = EditSite {
            cfg,
            entries: &self.excerpt.entries,
            suspects: &suspects,
            names: self.names,
            is_unedited: parent.is_none(),
            meter: self.meter,
        };

        let cost_so_far = parent.map_or(0, |index| self.candidates[index].cost);
        let has_guess_so_far =
            parent.is_some_and(|index| self.path(index).into_iter().any(|step| self.is_guess(step)));
        for mut edit in proposals(&site)? {
            self.meter.time()?;
            let Some(tidy) = self.excerpt.tidied(&edit.cfg) else { continue };
            edit.cfg = without_idle_variables(&tidy, self.excerpt.cfg.var_count());
            let cost = cost_so_far + cost_of(&edit, self.rules_of(parent));
            let is_sure = !has_guess_so_far && !matches!(edit.justification, Justification::Missing);
            if self.best.is_some_and(|best| self.candidates[best].cost <= cost)
                || !self.is_news(&edit.cfg, is_sure)
            {
                continue;
            }
            let Some(new_rivals) = self.sentences.rivals_in(&self.excerpt.rooted(&edit.cfg))? else {
                debug_assert!(!is_sure, "{:?} changes the language", edit.kind);
                continue;
            };
            // Narrowing can go on for ever, so it must not make things worse.
            if edit.kind != EditKind::Narrow || new_rivals.len() <= rivals.len() {
                self.candidates.push(RepairCandidate {
                    parent,
                    edit,
                    cost,
                    rivals: new_rivals,
                    is_abandoned: false,
                });
                self.enqueue(self.candidates.len() - 1);
            }
        }
        Ok(())
    }

    fn enqueue(&mut self, index: usize) {
        let candidate = &self.candidates[index];
        self.queue.push(Reverse((candidate.cost + candidate.rivals.len(), index)));
    }

    fn is_guess(&self, index: usize) -> bool {
        matches!(self.candidates[index].edit.justification, Justification::Missing)
    }

    /// Notes these rules, and tells whether they are new, or are reached without a guess for the first time.
    fn is_news(&mut self, cfg: &Cfg, is_sure: bool) -> bool {
        let rules = sorted_rules(cfg);
        let is_news = self.seen.get(&rules).is_none_or(|&was_sure| is_sure && !was_sure);
        if is_news {
            self.seen.insert(rules, is_sure);
        }
        is_news
    }

    /// Makes a candidate without rivals the best one, if the proofs succeed.
    fn try_to_prove(&mut self, index: usize) -> Result<()> {
        let rooted = self.excerpt.rooted(self.rules_of(Some(index)));
        if !is_lalr(&rooted, self.meter)? {
            // It may only have longer witnesses than the excerpt has.
            let rivals = Survey::new(&rooted, self.effort.survey_steps, self.meter)?.rivals;
            if !rivals.is_empty() {
                self.candidates[index].rivals = rivals;
                self.enqueue(index);
                return Ok(());
            }
            if self.effort.failed_proofs == 0 {
                return Ok(());
            }
            if quick_proof(&rooted, self.meter)?.is_none() {
                self.effort.failed_proofs -= 1;
                return Ok(());
            }
        }
        for step in self.path(index) {
            if self.is_guess(step) && !self.prove_guess(step)? {
                return Ok(());
            }
        }
        self.best = Some(index);
        self.effort.expansions = self.effort.expansions.min(EXPANSIONS_FOR_CHEAPER);
        Ok(())
    }

    /// Tries to prove that the edit of a candidate keeps the language.
    fn prove_guess(&mut self, index: usize) -> Result<bool> {
        if self.effort.failed_proofs == 0 {
            return Ok(false);
        }
        let before = self.excerpt.rooted(self.rules_of(self.candidates[index].parent));
        let after = self.excerpt.rooted(self.rules_of(Some(index)));
        let proof = prove_same_language(&[before, after], self.meter)?;
        let candidate = &mut self.candidates[index];
        let Some(proof) = proof else {
            candidate.is_abandoned = true;
            self.effort.failed_proofs -= 1;
            return Ok(false);
        };
        candidate.edit.justification = Justification::Proof(proof);
        Ok(true)
    }
}

/// How far `edit` takes the rules from those `before` it.
fn cost_of(edit: &Edit, before: &Cfg) -> usize {
    let mut cost = edit.kind.cost() + edit.cfg.size().saturating_sub(before.size()) / SYMBOLS_PER_COST;
    if edit.kind == EditKind::Regular && infix_rules(&edit.cfg) < infix_rules(before) {
        cost += COST_OF_LOST_OPERATORS;
    }
    cost
}

/// The number of rules with a variable at each end and more between, where one of the two is recursive.
fn infix_rules(cfg: &Cfg) -> usize {
    let components = recursion(cfg);
    let is_infix = |rule: &Rule| match rule.rhs[..] {
        [Symbol::Var(left), _, .., Symbol::Var(right)] => {
            components.joins(left, rule.lhs) || components.joins(right, rule.lhs)
        }
        _ => false,
    };
    cfg.rules().filter(|(_, rule)| is_infix(rule)).count()
}

fn sorted_rules(cfg: &Cfg) -> Vec<Rule> {
    let mut rules = cfg.to_rules();
    rules.sort_unstable();
    rules
}
