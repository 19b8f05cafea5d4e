//! The *word sets*: for each variable and each length, the set of the variable's sentences of that length.
//!
//! # What it computes
//!
//! The rules are those of a [`BinaryGrammar`]: `A → ε`, `A → a`, `A → B` and `A → B C`. Variables that derive
//! each other have been merged into one, which *stands for a cycle*, and the rest are sorted so that a
//! variable derives a whole sentence of another only if that has a lower number. Apart from the cycles, the
//! trees are those of the original grammar, one for one.
//!
//! The set of a variable at length `n` is the union of its *parts*. A rule `A → B C` gives one part for each
//! split `i + j = n`, which is the set of `B` at `i` concatenated with the set of `C` at `j`. The other rules
//! give at most one part each.
//!
//! The sets are made in rounds, and round `T` makes just those that whole sentences of `T` terminals can
//! use. Write `context(A)` for the fewest terminals that stand around `A` in any whole sentence. Round `T`
//! gives each variable its set at the length `T − context(A)`. A variable that lies deep in the grammar
//! thus gets only short sentences, which saves most of the work.
//!
//! # Invariant
//!
//! When the set of `A` is made, every set that it needs is there. Say that `A → B C` needs `B` at length
//! `i`. The context of `A` and the sentence of `C` make a context of `B` with `T − i` terminals, so
//! `context(B) + i ≤ T`, and that set belongs to this round or an earlier one. If it belongs to this round,
//! then `context(B) ≥ context(A)`, and a round takes the longer contexts first. If the contexts are equal,
//! then `C` is empty here, and the binary grammar numbers `B` before `A`; or `B` is `A`, which adds nothing.
//!
//! # Why this finds a shortest ambiguous sentence
//!
//! Two trees of one sentence part at some node, by taking different rules or different splits. So two
//! parts of that node's variable *overlap*: they share a sentence. Conversely, an overlap in round `T`,
//! put into a shortest context, is an ambiguous whole sentence of `T` terminals. So the first round with an
//! overlap gives a shortest one. A variable that stands for a cycle derives each of its sentences in
//! infinitely many ways, which is reported as its first part overlapping with itself.
//!
//! For `E → E+E | a`, the binary rules are `E → E X | a`, `X → P E` and `P → +`, with `context(X)` = 1 and
//! `context(P)` = 2:
//!
//! ```text
//! round 1   E at 1: {a}
//! round 3   P at 1: {+}       X at 2: {+a}      E at 3: {a}·{+a}
//! round 5   X at 4: {+a+a}    E at 5: {a}·{+a+a} ∪ {a+a}·{+a}, and these parts overlap
//! ```
//!
//! # Cost
//!
//! Round `T` takes O(|G|·T) unions and concatenations in the [`WordStore`]. What those cost depends on how
//! regular the sets are, and can grow exponentially with `T`.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use super::{BinaryGrammar, ByLength, RightSide, WordSet, WordStore};
use crate::analysis::{Contexts, Shortest};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId, VarId};

/// The parts of a variable with more rules than this are united in pairs.
const MANY_RULES: usize = 32;

/// The word sets of one grammar, as far as the rounds have got.
#[derive(Debug)]
pub(crate) struct WordSets {
    binary: BinaryGrammar,
    shortest: Shortest,
    contexts: Contexts,
    /// The useful variables in the order of a round: by falling context, and then by number.
    schedule: Vec<ScheduledVariable>,
    /// For each variable, its sets that are not empty.
    sets: Vec<ByLength<WordSet>>,
    /// The number of the next round. The first round is the length of a shortest sentence.
    next_round: usize,
    /// The length of a longest sentence, if the language is finite.
    longest: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct ScheduledVariable {
    var: VarId,
    /// The fewest terminals that stand around the variable in a whole sentence.
    context: usize,
}

/// The sentences that one rule gives at one split. There is at least one.
#[derive(Clone, Copy)]
struct RulePart {
    /// The rule's place among those of its variable.
    alternative: usize,
    set: WordSet,
}

/// Two parts of one variable that share a sentence, which the variable therefore derives in two ways.
#[derive(Clone, Debug)]
pub(crate) struct Overlap {
    /// The variable, and the places of the two parts' rules among its rules. They may be the same rule.
    pub(crate) place: (VarId, usize, usize),
    earlier: WordSet,
    later: WordSet,
}

/// A callback that is given each overlap, and returns whether the round should go on.
type OnOverlap<'a> = &'a mut dyn FnMut(&WordSets, &WordStore, Overlap) -> Result<bool>;

impl WordSets {
    pub(crate) fn new(cfg: &Cfg) -> Self {
        let binary = BinaryGrammar::new(cfg);
        let shortest = Shortest::new(&binary.cfg);
        let contexts = Contexts::new(&binary.cfg, &shortest);

        let mut schedule = Vec::new();
        for var in binary.cfg.vars() {
            if let Some(context) = contexts.length(var) {
                schedule.push(ScheduledVariable { var, context });
            }
        }
        // The sort is stable, so variables with equal contexts stay in the order of their numbers.
        schedule.sort_by_key(|scheduled| Reverse(scheduled.context));

        Self {
            sets: vec![ByLength(Vec::new()); binary.cfg.var_count()],
            next_round: shortest.of(Symbol::Var(binary.cfg.start())).unwrap_or(usize::MAX),
            longest: binary.longest(),
            binary,
            shortest,
            contexts,
            schedule,
        }
    }

    /// The length of the next round's whole sentences, or `None` if every sentence has been seen.
    pub(crate) fn next_length(&self) -> Option<usize> {
        let is_empty = self.binary.cfg.rule_count() == 0;
        let is_past_longest = self.longest.is_some_and(|longest| self.next_round > longest);
        if is_empty || is_past_longest { None } else { Some(self.next_round) }
    }

    /// Runs the next round and returns its whole sentences. If `on_overlap` stops the round, the result
    /// is `None`, and no further round may be run.
    pub(crate) fn round(
        &mut self,
        store: &mut WordStore,
        mut on_overlap: Option<OnOverlap>,
    ) -> Result<Option<WordSet>> {
        let round = self.next_round;
        // A variable whose context alone is longer than the whole sentence has no part in it.
        let first = self.schedule.partition_point(|scheduled| scheduled.context > round);
        for &ScheduledVariable { var, context } in &self.schedule[first..] {
            let length = round - context;
            let parts = self.parts(store, var, length)?;

            // Taking the parts one by one tells which of them overlap, but is quadratic for a lexicon.
            if self.binary.cfg.rule_ids(var).len() > MANY_RULES {
                let (united, overlaps) = store.union_of_all(parts.iter().map(|part| part.set).collect())?;
                let is_ambiguous = overlaps || self.binary.cyclic[var.index()];
                if on_overlap.is_none() || !is_ambiguous {
                    record(&mut self.sets[var.index()], length, united);
                    continue;
                }
            }

            let mut united = WordSet::NONE;
            for (index, &part) in parts.iter().enumerate() {
                let (larger, overlaps) = store.union(united, part.set)?;
                united = larger;

                // The parts that may share a sentence with this one.
                let rivals = if overlaps {
                    &parts[..index]
                } else if index == 0 && self.binary.cyclic[var.index()] {
                    &parts[..1]
                } else {
                    continue;
                };
                if let Some(callback) = &mut on_overlap
                    && self.report_overlaps(store, var, part, rivals, *callback)?.is_break()
                {
                    return Ok(None);
                }
            }
            record(&mut self.sets[var.index()], length, united);
        }

        self.next_round = round.saturating_add(1);
        let whole = self.sets[self.binary.cfg.start().index()].get(round);
        Ok(Some(whole.copied().unwrap_or(WordSet::NONE)))
    }

    /// Forgets the sets of a round that a limit has stopped, so that it can be run again.
    pub(crate) fn forget_unfinished_round(&mut self) {
        for &ScheduledVariable { var, context } in &self.schedule {
            let ByLength(sets) = &mut self.sets[var.index()];
            sets.pop_if(|&mut (length, _)| length.saturating_add(context) >= self.next_round);
        }
    }

    /// Runs the next round and returns its whole sentences, without looking for overlaps.
    pub(crate) fn sentences(&mut self, store: &mut WordStore) -> Result<WordSet> {
        Ok(self.round(store, None)?.unwrap_or(WordSet::NONE))
    }

    /// The parts of the set of `var` at `length`, in the order of its rules.
    fn parts(&self, store: &mut WordStore, var: VarId, length: usize) -> Result<Vec<RulePart>> {
        let mut parts = Vec::new();
        for (alternative, rhs) in self.binary.right_sides(var).enumerate() {
            store.tick()?;
            let mut add = |set| parts.push(RulePart { alternative, set });
            match rhs {
                RightSide::Empty if length == 0 => add(WordSet::EPSILON),
                RightSide::Term(term) if length == 1 => add(store.single(term)),
                RightSide::Empty | RightSide::Term(_) => {}
                RightSide::Unit(only) => {
                    if let Some(&set) = self.sets[only.index()].get(length) {
                        add(set);
                    }
                }
                RightSide::Pair(left, right) => {
                    let splits = self.sets[left.index()].splits(&self.sets[right.index()], length);
                    for (_, &left_set, &right_set) in splits {
                        add(store.concat(left_set, right_set)?);
                    }
                }
            }
        }
        Ok(parts)
    }

    /// Calls `callback` for each of the `rivals` that shares a sentence with `part`, until it asks to stop.
    fn report_overlaps(
        &self,
        store: &mut WordStore,
        var: VarId,
        part: RulePart,
        rivals: &[RulePart],
        callback: OnOverlap,
    ) -> Result<ControlFlow<()>> {
        for rival in rivals {
            store.tick()?;
            let (_, overlaps) = store.union(rival.set, part.set)?;
            if !overlaps {
                continue;
            }
            let place = (var, rival.alternative, part.alternative);
            let goes_on = callback(self, store, Overlap { place, earlier: rival.set, later: part.set })?;
            if !goes_on {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The two rules that an overlap is between, the earlier first. The grammar must have only useful rules.
    pub(crate) fn rules_at(&self, overlap: &Overlap) -> [RuleId; 2] {
        let (var, earlier, later) = overlap.place;
        let rules = self.binary.cfg.rule_ids(var);
        [self.binary.origins[rules[earlier].index()], self.binary.origins[rules[later].index()]]
    }

    /// An ambiguous whole sentence: the first sentence that the parts share, in a shortest context.
    pub(crate) fn witness(&self, store: &WordStore, overlap: &Overlap, meter: &Meter) -> Result<Vec<TermId>> {
        let (var, ..) = overlap.place;
        let shared = store.common(overlap.earlier, overlap.later);
        let middle: Vec<Symbol> = shared.into_iter().map(Symbol::Term).collect();
        let form = self.contexts.wrap(&self.binary.cfg, var, &middle);
        self.shortest.sentence(&self.binary.cfg, &form, meter)
    }
}

/// Adds a variable's set at a new length, unless it is empty.
fn record(ByLength(sets): &mut ByLength<WordSet>, length: usize, set: WordSet) {
    if set != WordSet::NONE {
        sets.push((length, set));
    }
}
