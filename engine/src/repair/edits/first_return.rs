//! Replaces a variable that counts by a grammar of first returns. Every edit here is a guess.
//!
//! Give each terminal a weight, and call the weight of what has been read the *height*. A variable *counts* if
//! it derives every row of terminals that ends at some height, or at least there, perhaps without ever going
//! below a floor. The bounds on its weights suggest which of those languages it may be.
//!
//! Such a sentence can be split where its height first falls below the present one, or first rises above it.
//! There is only one such place, so a grammar that splits there is unambiguous. With `a` = 1 and `b` = −1:
//!
//! ```text
//! S → aBS | bAS | ε      ends where it began
//! B → b | aBB            ends as soon as it is one lower
//! A → a | bAA            ends as soon as it is one higher
//! ```

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::edit::{Edit, EditKind, EditSite, Justification, RuleEditor};
use crate::ambiguity::{Scale, likely_weights};
use crate::analysis::{nullable, trimmed};
use crate::grammar::{Cfg, Symbol, TermId, VarId};

/// The most terminals of a variable that counts.
const MAX_TERMINALS: usize = 4;

/// The grammar grows with the cube of the weights, so no weight may be larger than this.
const MAX_WEIGHT: i64 = 3;

/// Each height between the floor and the end gets a variable, so neither may be further from 0 than this.
const MAX_HEIGHT: i64 = 6;

/// The rest of a sentence. Heights are measured from that at which it must end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CountingGoal {
    height: i64,
    floor: Option<i64>,
    may_end_higher: bool,
}

/// What a new variable derives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CountingTask {
    Finish(CountingGoal),
    /// Begin at `height`, stay at 0 or above, and end with the first step below, which leads to `-depth`. With a
    /// `sign` of −1, all of that is upside down.
    Cross {
        sign: i64,
        height: i64,
        depth: i64,
    },
}

/// The never-falling rest of a sentence, which may end anywhere.
const STAY: CountingTask =
    CountingTask::Finish(CountingGoal { height: 0, floor: Some(0), may_end_higher: true });

pub(super) fn propose(site: &EditSite, edits: &mut Vec<Edit>) {
    let cfg = site.cfg;
    let mut vars = site.suspect_vars();
    vars.extend(site.entries);
    for var in vars {
        let own = trimmed(&cfg.starting_at(var));
        let mut terms: Vec<TermId> =
            own.rules().flat_map(|(_, rule)| &rule.rhs).filter_map(|symbol| symbol.term()).collect();
        terms.sort_unstable();
        terms.dedup();
        if terms.len() > MAX_TERMINALS {
            continue;
        }
        for weights in likely_weights(&own) {
            let has_both_signs = terms.iter().any(|term| weights[term.index()] > 0)
                && terms.iter().any(|term| weights[term.index()] < 0);
            if has_both_signs && weights.iter().all(|weight| weight.abs() <= MAX_WEIGHT) {
                let negated: Vec<i64> = weights.iter().map(|weight| -weight).collect();
                propose_for_weights(cfg, var, &terms, &weights, edits);
                propose_for_weights(cfg, var, &terms, &negated, edits);
            }
        }
    }
}

/// Guesses from the bounds on its weights what `var` counts, reading from the left and from the right.
fn propose_for_weights(cfg: &Cfg, var: VarId, terms: &[TermId], weights: &[i64], edits: &mut Vec<Edit>) {
    for is_mirrored in [false, true] {
        let bounds = Scale::new(cfg, weights, is_mirrored).of_all(&[Symbol::Var(var)]);
        if bounds.least.abs() > MAX_HEIGHT {
            return;
        }
        let has_floor = bounds.least_prefix >= -MAX_HEIGHT;
        // Without a floor, the direction makes no difference.
        if is_mirrored && !has_floor {
            return;
        }
        let goal = CountingGoal {
            height: -bounds.least,
            floor: has_floor.then(|| bounds.least_prefix.min(0) - bounds.least),
            may_end_higher: bounds.greatest > bounds.least,
        };
        let editor = RuleEditor::new(cfg);
        let writer = FirstReturnWriter { editor, var, terms, weights, tasks: IndexMap::default() };
        edits.push(writer.write(goal, nullable(cfg).contains(var), is_mirrored));
    }
}

struct FirstReturnWriter<'a> {
    editor: RuleEditor<'a>,
    /// The variable that counts.
    var: VarId,
    terms: &'a [TermId],
    weights: &'a [i64],
    tasks: IndexMap<CountingTask, VarId, FxBuildHasher>,
}

impl FirstReturnWriter<'_> {
    fn write(mut self, goal: CountingGoal, is_nullable: bool, is_mirrored: bool) -> Edit {
        // The variable is its own goal, unless only that goal derives ε.
        let lacks_empty = goal.height == 0 && !is_nullable;
        if !lacks_empty {
            self.tasks.insert(CountingTask::Finish(goal), self.var);
        }
        let mut own = self.finishing(goal);
        own.retain(|rhs| is_nullable || !rhs.is_empty());
        self.set_rules(self.var, own, is_mirrored);

        // Writing the rules of one task may add further tasks.
        let mut done = usize::from(!lacks_empty);
        while let Some((&task, &var)) = self.tasks.get_index(done) {
            let rules = match task {
                CountingTask::Finish(goal) => self.finishing(goal),
                CountingTask::Cross { sign, height, depth } => self.crossing(sign, height, depth),
            };
            self.set_rules(var, rules, is_mirrored);
            done += 1;
        }
        self.editor.write_out_trivial();
        self.editor.finish(EditKind::FirstReturn, self.var, Justification::Missing)
    }

    fn set_rules(&mut self, var: VarId, mut rules: Vec<Vec<Symbol>>, is_mirrored: bool) {
        if is_mirrored {
            for rhs in &mut rules {
                rhs.reverse();
            }
        }
        *self.editor.of(var) = rules;
    }

    /// The variable of `task`. A new one gets its rules later.
    fn symbol(&mut self, task: CountingTask) -> Symbol {
        Symbol::Var(*self.tasks.entry(task).or_insert_with(|| self.editor.fresh(self.var)))
    }

    /// The furthest that one terminal goes down, or up if `sign` is −1.
    fn longest_step(&self, sign: i64) -> i64 {
        self.terms.iter().map(|term| -sign * self.weights[term.index()]).max().unwrap_or(0)
    }

    /// The right sides for a [`CountingTask::Finish`].
    fn finishing(&mut self, goal: CountingGoal) -> Vec<Vec<Symbol>> {
        // Each way to begin, with the height to which it leads.
        let mut beginnings = Vec::new();
        if goal.height == 0 || (goal.height < 0 && goal.floor.is_some()) {
            for &term in self.terms {
                beginnings.push((Symbol::Term(term), goal.height + self.weights[term.index()]));
            }
        } else {
            let sign = goal.height.signum();
            for depth in 1..=self.longest_step(sign) {
                let crossing = self.symbol(CountingTask::Cross { sign, height: 0, depth });
                beginnings.push((crossing, goal.height - sign * depth));
            }
        }

        let mut rules = Vec::new();
        for (first, height) in beginnings {
            if goal.floor.is_none_or(|floor| height >= floor) {
                rules.push(vec![first, self.symbol(CountingTask::Finish(CountingGoal { height, ..goal }))]);
            }
        }
        if goal.height == 0 {
            rules.push(Vec::new());
        } else if goal.height > 0 && goal.may_end_higher {
            rules.push(vec![self.symbol(STAY)]);
        }
        rules
    }

    /// The right sides for a [`CountingTask::Cross`].
    fn crossing(&mut self, sign: i64, height: i64, depth: i64) -> Vec<Vec<Symbol>> {
        let mut beginnings = Vec::new();
        if height == 0 {
            for &term in self.terms {
                beginnings.push((Symbol::Term(term), sign * self.weights[term.index()]));
            }
        } else {
            for step in 1..=self.longest_step(sign) {
                let crossing = self.symbol(CountingTask::Cross { sign, height: 0, depth: step });
                beginnings.push((crossing, height - step));
            }
        }

        let mut rules = Vec::new();
        for (first, height) in beginnings {
            if height == -depth {
                rules.insert(0, vec![first]);
            } else if height >= 0 {
                rules.push(vec![first, self.symbol(CountingTask::Cross { sign, height, depth })]);
            }
        }
        rules
    }
}
