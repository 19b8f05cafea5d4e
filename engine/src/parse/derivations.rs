//! Any number of different derivations, one at a time, also where there are infinitely many.
//!
//! A derivation is built from the root and from the right, and meets *choices*: which rule, and where
//! its last symbol begins. The first derivation takes option 0 everywhere. Every other one is named
//! by its *deviations* from that, and they are listed breadth first: those that deviate once come
//! first, and each is reached in the end. Where a variable derives itself, the options are ordered so
//! that option 0 leads out of the cycle.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::cyk;
use super::prepared::Prepared;
use crate::analysis::{Components, Derivable, nullable, unit_cycles};
use crate::base::{Meter, Result};
use crate::grammar::{RuleId, Symbol, VarId};

/// What a backend keeps of an accepted input.
#[derive(Debug)]
pub(super) enum Derivations {
    /// The one rightmost derivation.
    Only(Vec<RuleId>),
    Earley(Box<gramlab_earley::Forest>),
    Cyk(gramlab_cyk::Chart),
}

/// Something to be derived over the tokens `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub(super) what: What,
    pub(super) start: u32,
    pub(super) end: u32,
    /// Whether it has the whole span of its variable. Only such goals are reordered, and before their
    /// first use; a shorter prefix must keep its order, even if it is a whole one elsewhere.
    pub(super) is_whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum What {
    /// Its options are rules.
    Var(VarId),
    /// The first so many symbols of a rule. Its options are the places where the last of them begins.
    Prefix(RuleId, u32),
}

/// The choices, by their number along the derivation, at which an option other than 0 is taken.
type Deviations = Vec<(usize, usize)>;

/// A derivation that has been listed, and the choices at which it has yet to be varied.
#[derive(Debug)]
struct Listed {
    deviations: Deviations,
    /// Whether its last deviation has a further option that is still to be tried.
    can_advance: bool,
    later_choices: std::ops::Range<usize>,
}

#[derive(Debug)]
pub(super) struct Lister {
    nullable: Derivable,
    cycles: Components,
    /// The reordered options of the goals in cycles.
    grounded: FxHashMap<Goal, Vec<u32>>,
    queue: VecDeque<Listed>,
    has_begun: bool,
    bytes: usize,
}

/// One backend's answers to what the options of a goal are.
pub(super) struct Oracle<'a, 'b> {
    pub(super) prepared: &'a Prepared,
    pub(super) derivations: &'b mut Derivations,
    pub(super) meter: &'b Meter,
}

impl Lister {
    pub(super) fn new(prepared: &Prepared) -> Self {
        let nullable = nullable(prepared.cfg());
        let cycles = unit_cycles(prepared.cfg(), &nullable);
        Self {
            nullable,
            cycles,
            grounded: FxHashMap::default(),
            queue: VecDeque::new(),
            has_begun: false,
            bytes: 0,
        }
    }

    /// The next rightmost derivation of an input of `tokens` tokens.
    pub(super) fn next(
        &mut self,
        prepared: &Prepared,
        derivations: &mut Derivations,
        tokens: usize,
        meter: &Meter,
    ) -> Result<Option<Vec<RuleId>>> {
        let Some(deviations) = self.next_deviations() else { return Ok(None) };
        if let Derivations::Only(rules) = derivations {
            return Ok(Some(rules.clone()));
        }
        let mut oracle = Oracle { prepared, derivations, meter };
        let mut goals = vec![Goal {
            what: What::Var(prepared.cfg().start()),
            start: 0,
            end: tokens as u32,
            is_whole: true,
        }];
        let (mut rules, mut options) = (Vec::new(), Vec::new());
        let (mut choices, mut pending, mut can_advance) = (0, deviations.iter().peekable(), false);
        while let Some(goal) = goals.pop() {
            self.ordered_options(&mut oracle, goal, &mut options)?;
            let mut taken = 0;
            if options.len() > 1 {
                if let Some(&(_, option)) = pending.next_if(|deviation| deviation.0 == choices) {
                    (taken, can_advance) = (option, option + 1 < options.len());
                }
                choices += 1;
            }
            if matches!(goal.what, What::Var(_)) {
                rules.push(RuleId::new(options[taken] as usize));
                if rules.len() % 4096 == 0 {
                    meter.check("the tree", self.bytes + 48 * rules.len())?;
                }
            }
            goals.extend(oracle.parts(goal, options[taken]).into_iter().flatten());
        }
        self.bytes += size_of::<Listed>() + size_of_val(&*deviations);
        meter.check("the list of trees", self.bytes)?;
        let later_choices = deviations.last().map_or(0, |last| last.0 + 1)..choices;
        self.queue.push_back(Listed { deviations, can_advance, later_choices });
        Ok(Some(rules))
    }

    fn next_deviations(&mut self) -> Option<Deviations> {
        if !std::mem::replace(&mut self.has_begun, true) {
            return Some(Vec::new());
        }
        loop {
            let listed = self.queue.front_mut()?;
            let mut deviations = listed.deviations.clone();
            if let Some(last) = deviations.last_mut().filter(|_| std::mem::take(&mut listed.can_advance)) {
                last.1 += 1;
            } else if let Some(choice) = listed.later_choices.next() {
                deviations.push((choice, 1));
            } else {
                self.queue.pop_front();
                continue;
            }
            return Some(deviations);
        }
    }

    fn is_cyclic(&self, goal: Goal) -> bool {
        matches!(goal.what, What::Var(var) if self.cycles.is_cyclic(var.index()))
    }

    fn ordered_options(&mut self, oracle: &mut Oracle, goal: Goal, options: &mut Vec<u32>) -> Result<()> {
        if self.is_cyclic(goal) && !self.grounded.contains_key(&goal) {
            self.ground(oracle, goal)?;
        }
        match (!self.grounded.is_empty()).then(|| self.grounded.get(&goal)).flatten() {
            Some(ordered) => options.clone_from(ordered),
            None => oracle.options(goal, &self.nullable, options)?,
        }
        Ok(())
    }

    /// Orders the options of `root`, and of all goals over the same span through which it could come
    /// back to itself, so that each goal's first option needs only goals that were grounded before it.
    fn ground(&mut self, oracle: &mut Oracle, root: Goal) -> Result<()> {
        let mut goals = indexmap::IndexMap::<Goal, Vec<u32>>::from([(root, Vec::new())]);
        // For each option: its goal, its index, and how many of its parts are not yet grounded.
        let (mut ways, mut waiting) = (Vec::new(), FxHashMap::<usize, Vec<usize>>::default());
        let mut done = 0;
        while let Some((&goal, _)) = goals.get_index(done) {
            let mut options = Vec::new();
            oracle.options(goal, &self.nullable, &mut options)?;
            for (index, &option) in options.iter().enumerate() {
                let mut missing = 0;
                for part in oracle.parts(goal, option).into_iter().flatten() {
                    let may_return = matches!(part.what, What::Prefix(..)) || self.is_cyclic(part);
                    if may_return
                        && (part.start, part.end) == (root.start, root.end)
                        && !self.grounded.contains_key(&part)
                    {
                        let entry = goals.entry(part);
                        waiting.entry(entry.index()).or_default().push(ways.len());
                        entry.or_default();
                        missing += 1;
                    }
                }
                ways.push((done, index, missing));
            }
            goals[done] = options;
            done += 1;
        }
        let mut ready: VecDeque<usize> = (0..ways.len()).filter(|&way| ways[way].2 == 0).collect();
        while let Some((number, index, _)) = ready.pop_front().map(|way| ways[way]) {
            let Some((&goal, options)) =
                goals.get_index_mut(number).filter(|(_, options)| !options.is_empty())
            else {
                continue;
            };
            options[..=index].rotate_right(1);
            self.bytes += 64 + size_of_val(&**options);
            self.grounded.insert(goal, std::mem::take(options));
            for way in waiting.remove(&number).unwrap_or_default() {
                ways[way].2 -= 1;
                ready.extend((ways[way].2 == 0).then_some(way));
            }
        }
        Ok(())
    }
}

impl Oracle<'_, '_> {
    /// Rules come in the grammar's order, and the latest split first, which groups to the left.
    pub(super) fn options(&mut self, goal: Goal, nullable: &Derivable, options: &mut Vec<u32>) -> Result<()> {
        let (cfg, Goal { what, start, end, .. }) = (self.prepared.cfg(), goal);
        options.clear();
        match (what, &mut *self.derivations) {
            (What::Var(var), _) if start == end => {
                options.extend(
                    cfg.rules_of(var).filter(|(_, rule)| nullable.has_all(&rule.rhs)).map(|(id, _)| id.raw()),
                );
            }
            (What::Prefix(_, length), _) if start == end || length == 1 => options.push(start),
            (What::Prefix(rule, length), _) if cfg[rule].rhs[length as usize - 1].term().is_some() => {
                options.push(end - 1)
            }
            (What::Var(var), Derivations::Earley(forest)) => {
                forest.rules(self.prepared.earley(self.meter).variable(var.raw()), start..end, options);
            }
            (What::Prefix(rule, length), Derivations::Earley(forest)) => {
                forest.splits(rule.raw(), length - 1, start..end, options)
            }
            (_, Derivations::Cyk(chart)) => {
                let reader = cyk::Reader { cfg, cnf: self.prepared.cnf(self.meter)?, nullable, chart };
                match what {
                    What::Prefix(rule, length) => {
                        reader.splits(rule, length as usize - 1, start..end, options)
                    }
                    What::Var(var) => {
                        for (id, rule) in cfg.rules_of(var).filter(|(_, rule)| !rule.rhs.is_empty()) {
                            let mut splits = Vec::new();
                            reader.splits(id, rule.rhs.len() - 1, start..end, &mut splits);
                            options.extend(splits.first().map(|_| id.raw()));
                        }
                    }
                }
            }
            (_, Derivations::Only(_)) => unreachable!("a single derivation has no choices"),
        }
        if matches!(what, What::Prefix(..)) {
            options.reverse();
        }
        Ok(())
    }

    /// What is left to derive after taking an option, from left to right.
    fn parts(&self, goal: Goal, option: u32) -> [Option<Goal>; 2] {
        let prefix = |rule, length, end| {
            let is_whole = goal.is_whole && end == goal.end;
            (length > 0).then_some(Goal { what: What::Prefix(rule, length), end, is_whole, ..goal })
        };
        match goal.what {
            What::Var(_) => {
                let rule = RuleId::new(option as usize);
                [prefix(rule, self.prepared.cfg()[rule].rhs.len() as u32, goal.end), None]
            }
            What::Prefix(rule, length) => {
                let last = Symbol::var(self.prepared.cfg()[rule].rhs[length as usize - 1]);
                [
                    prefix(rule, length - 1, option),
                    last.map(|var| Goal { what: What::Var(var), start: option, is_whole: true, ..goal }),
                ]
            }
        }
    }
}
