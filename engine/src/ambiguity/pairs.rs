//! Looks for an ambiguous sentence by deriving from two rules of one variable at once.
//!
//! What the two sentential forms agree on at their left or right ends is cancelled, and only the differing rest
//! is kept. If nothing remains, both rules derive one form. Many derivations have the same rest, which is then
//! visited once. So this reaches sentences of hundreds of terminals if the two sides stay close to each other,
//! as in the grammar of a Post correspondence problem, where the word sets explode and sampling has no chance.
//!
//! With `S → A | B`, `A → 1 0 A x | 1 y` and `B → 1 B x | 0 1 y`:
//!
//! ```text
//! A          B
//! 1 0 A x    B          expand A
//! 0 A        B          expand B to 1 B x, and cancel 1 and x
//! A          1 y        expand B to 0 1 y, and cancel 0
//! ε          ε          expand A to 1 y, and cancel all
//! ```
//!
//! So `1 0 1 y x` has two trees, which differ in the rule at their root.
//!
//! The shortest rests are visited first. Of the variables at the four ends, the one with the fewest rules that fit
//! is expanded. Finding nothing proves nothing: equal variables are cancelled although they could derive different
//! sentences, and one rule that splits a sentence in two ways is not looked for.
//!
//! Cost: a step is linear in the rules of the variables at the ends, and the number of rests is limited.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::analysis::{Contexts, Shortest};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId};

/// The most pairs of rules that the search begins with.
const MAX_BEGINNINGS: usize = 20_000;
/// The memory of a rest beside its symbols: its two lists, its hash entry, its origin and its place in the queue.
const BYTES_PER_REST: usize = 160;

/// The two forms, without what they have in common at either end.
type Rest = [Vec<Symbol>; 2];

/// The variable at one end of one form of a [`Rest`].
#[derive(Clone, Copy)]
struct FormEnd {
    form: usize,
    position: usize,
}

/// How a rest came about.
#[derive(Clone, Copy)]
enum RestOrigin {
    Rules([RuleId; 2]),
    Expansion { from: usize, end: FormEnd, rule: RuleId },
}

pub(super) struct PairSearch<'a> {
    cfg: &'a Cfg,
    meter: &'a Meter,
    shortest: Shortest,
    rests: IndexSet<Rest, FxBuildHasher>,
    origins: Vec<RestOrigin>,
    /// The rests that have not been visited, as (symbols, number).
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    bytes: usize,
}

impl<'a> PairSearch<'a> {
    /// All rules of `cfg` must be useful.
    pub(super) fn new(cfg: &'a Cfg, meter: &'a Meter) -> Self {
        let mut search = Self {
            cfg,
            meter,
            shortest: Shortest::new(cfg),
            rests: IndexSet::default(),
            origins: Vec::new(),
            queue: BinaryHeap::new(),
            bytes: 0,
        };
        // The variables with few rules go first, so that a lexicon does not use up all beginnings.
        let mut vars: Vec<_> = cfg.left_sides().collect();
        vars.sort_by_key(|&var| cfg.rule_ids(var).len());
        let mut tried = 0;
        for rules in vars.into_iter().map(|var| cfg.rule_ids(var)) {
            for (index, &second) in rules.iter().enumerate() {
                for &first in &rules[..index] {
                    if tried == MAX_BEGINNINGS || search.is_full() {
                        return search;
                    }
                    tried += 1;
                    let mut rest = [cfg[first].rhs.clone(), cfg[second].rhs.clone()];
                    cancel(&mut rest);
                    if search.may_agree(&rest) {
                        search.add(rest, RestOrigin::Rules([first, second]));
                    }
                }
            }
        }
        search
    }

    /// Whether the rests take all the memory that they may.
    fn is_full(&self) -> bool {
        // The other half is for sampling, which shares the meter.
        self.bytes > self.meter.max_memory() / 2
    }

    /// Visits this many rests at most, and returns an ambiguous sentence if it comes upon one.
    pub(super) fn advance(&mut self, steps: usize) -> Result<Option<Vec<TermId>>> {
        for _ in 0..steps {
            self.meter.time()?;
            if self.is_full() {
                break;
            }
            let Some(Reverse((symbols, number))) = self.queue.pop() else { break };
            if symbols == 0 {
                return self.sentence(number).map(Some);
            }
            for (rest, origin) in self.fewest_expansions(number) {
                self.add(rest, origin);
            }
        }
        Ok(None)
    }

    /// The rests that come from expanding the end that has the fewest of them.
    fn fewest_expansions(&self, from: usize) -> Vec<(Rest, RestOrigin)> {
        let rest = &self.rests[from];
        let mut fewest: Option<Vec<_>> = None;
        for (form, symbols) in rest.iter().enumerate() {
            for (position, &symbol) in symbols.iter().enumerate() {
                let Symbol::Var(var) = symbol else { continue };
                if position != 0 && position != symbols.len() - 1 {
                    continue;
                }
                let end = FormEnd { form, position };
                let mut expansions = Vec::new();
                for &rule in self.cfg.rule_ids(var) {
                    let mut expanded = self.expanded(rest, end, rule);
                    cancel(&mut expanded);
                    if self.may_agree(&expanded) {
                        expansions.push((expanded, RestOrigin::Expansion { from, end, rule }));
                    }
                }
                if fewest.as_ref().is_none_or(|fewest| expansions.len() < fewest.len()) {
                    fewest = Some(expansions);
                }
            }
        }
        fewest.unwrap_or_default()
    }

    fn expanded(&self, rest: &Rest, end: FormEnd, rule: RuleId) -> Rest {
        let mut expanded = rest.clone();
        expanded[end.form].splice(end.position..=end.position, self.cfg[rule].rhs.iter().copied());
        expanded
    }

    /// Whether the ends of two forms, which have been cancelled, allow them a common sentence.
    fn may_agree(&self, [one, other]: &Rest) -> bool {
        if one.is_empty() || other.is_empty() {
            return self.shortest.of_all(one) == self.shortest.of_all(other);
        }
        let clash = |a: Symbol, b: Symbol| a.term().is_some() && b.term().is_some();
        !clash(one[0], other[0]) && !clash(one[one.len() - 1], other[other.len() - 1])
    }

    fn add(&mut self, rest: Rest, origin: RestOrigin) {
        let symbols = rest[0].len() + rest[1].len();
        let bytes = BYTES_PER_REST + size_of::<Symbol>() * (rest[0].capacity() + rest[1].capacity());
        let (number, is_new) = self.rests.insert_full(rest);
        if is_new {
            self.origins.push(origin);
            self.queue.push(Reverse((symbols, number)));
            self.bytes += bytes;
        }
    }

    /// A whole sentence for the empty rest with this number. The derivation is made again, and this time what
    /// is cancelled is kept.
    fn sentence(&self, mut number: usize) -> Result<Vec<TermId>> {
        let mut expansions = Vec::new();
        let [first, second] = loop {
            match self.origins[number] {
                RestOrigin::Rules(rules) => break rules,
                RestOrigin::Expansion { from, end, rule } => {
                    expansions.push((end, rule));
                    number = from;
                }
            }
        };
        let mut rest = [self.cfg[first].rhs.clone(), self.cfg[second].rhs.clone()];
        let mut left = Vec::new();
        // The right part grows from the outside in, so it is kept in reverse.
        let mut right: Vec<Symbol> = Vec::new();
        loop {
            let before = rest[0].clone();
            let at_left = cancel(&mut rest);
            left.extend(&before[..at_left]);
            right.extend(before[at_left + rest[0].len()..].iter().rev());
            let Some((end, rule)) = expansions.pop() else { break };
            rest = self.expanded(&rest, end, rule);
        }
        left.extend(right.iter().rev());
        let form = Contexts::new(self.cfg, &self.shortest).wrap(self.cfg, self.cfg[first].lhs, &left);
        self.shortest.sentence(self.cfg, &form, self.meter)
    }
}

/// Removes what both forms end with and begin with. Returns the number of symbols that went from the left of each.
fn cancel([one, other]: &mut Rest) -> usize {
    while !one.is_empty() && one.last() == other.last() {
        one.pop();
        other.pop();
    }
    let common = one.iter().zip(&*other).take_while(|(a, b)| a == b).count();
    one.drain(..common);
    other.drain(..common);
    common
}
