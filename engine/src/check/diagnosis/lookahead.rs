//! Proves that the input after a conflict tells its actions apart, and finds how much of it is enough.
//!
//! A parser that keeps only the top few states of its stack, a *suffix*, is a finite automaton. When a reduction
//! pops them all, it goes on from every state that could lie below. So it takes each input that the real parser
//! takes, and perhaps more. One such automaton starts after each of two actions, and both read the same
//! terminals. The pairs of sets of suffixes that they reach form a graph.
//!
//! - If the two sets of a pair ever share a suffix, or both can read the end, nothing is proven.
//! - Otherwise no rest of an input suits both actions, so the conflict is no ambiguity.
//! - If the graph has no cycle either, the actions agree on no more terminals than its longest path has.
//!
//! For `S → A x y | B x z`, `A → c` and `B → c`, both reductions of `c` can read `x`. After that one can read
//! only `y` and the other only `z`. So two terminals are enough.
//!
//! Cost: exponential at worst, so the caller limits the work.
//!
//! After Bermudez and Schimpf, "Practical arbitrary lookahead LR parsing", JCSS 41(2), 1990.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ground::SearchGround;
use crate::analysis::Components;
use crate::base::Result;
use crate::grammar::{RuleId, Symbol, TermId};

/// The most states of a suffix.
const MAX_SUFFIX: usize = 6;

/// The work of making and storing one suffix.
const WORK_PER_SUFFIX: usize = 4;

/// The top of a parse stack, the lowest state first.
type Suffix = Vec<u32>;
type Suffixes = IndexSet<Suffix, FxBuildHasher>;

/// The sorted suffixes that each of two actions can have led to, on one row of terminals.
type SuffixPair = [Vec<Suffix>; 2];

/// How far a parser must look to choose between two actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Distance {
    /// This many terminals are enough.
    AtMost(usize),
    /// The whole rest of the input is enough.
    Unbounded,
}

/// Proves that two actions of `states` on the sorted `lookaheads` can be told apart. An action is a rule to reduce,
/// or `None` for the shift. The result is `None` if no proof is found before the work passes `work_limit`.
pub(super) fn distance(
    ground: &mut SearchGround,
    states: &[u32],
    lookaheads: &[TermId],
    actions: [Option<RuleId>; 2],
    work_limit: usize,
) -> Result<Option<Distance>> {
    let mut parser = SuffixParser { ground, work_limit };
    // The first node of the graph is the conflict itself.
    let mut pairs = IndexSet::<SuffixPair, FxBuildHasher>::from_iter([SuffixPair::default()]);
    let mut edges = Vec::new();
    let mut done = 0;
    while done < pairs.len() {
        let mut ready = [Suffixes::default(), Suffixes::default()];
        for side in 0..2 {
            ready[side] = match done {
                0 => parser.after_action(states, actions[side]),
                _ => parser.closed(pairs[done][side].iter().cloned().collect()),
            };
        }
        let mut others = parser.shifts(&ready[1]);
        for (term, ones) in parser.shifts(&ready[0]) {
            let Some(others) = others.remove(&term) else { continue };
            if done == 0 && lookaheads.binary_search(&term).is_err() {
                continue;
            }
            let is_end = term == parser.ground.automaton.end();
            if is_end || ones.iter().any(|suffix| others.binary_search(suffix).is_ok()) {
                return Ok(None);
            }
            let (number, _) = pairs.insert_full([ones, others]);
            edges.push((done as u32, number as u32));
        }
        // Past the limit the sets are incomplete, so nothing may be concluded from them.
        parser.ground.meter.time()?;
        if parser.is_exhausted() {
            return Ok(None);
        }
        done += 1;
    }
    Ok(Some(match longest_path(pairs.len(), edges) {
        // The terminal after the last common one decides.
        Some(length) => Distance::AtMost(length + 1),
        None => Distance::Unbounded,
    }))
}

/// The number of edges of the longest path from node 0, or `None` if the graph has a cycle.
fn longest_path(nodes: usize, mut edges: Vec<(u32, u32)>) -> Option<usize> {
    let components = Components::new(nodes, &edges);
    if components.has_cycle() {
        return None;
    }
    // In this order, each node comes after all that it reaches.
    edges.sort_by_key(|&(from, _)| components.index(from as usize));
    let mut longest = vec![0; nodes];
    for (from, to) in edges {
        longest[from as usize] = longest[from as usize].max(longest[to as usize] + 1);
    }
    Some(longest[0])
}

/// Makes the moves of a parser that keeps only a suffix. Once it is exhausted, it leaves some out.
struct SuffixParser<'a, 'b> {
    ground: &'a mut SearchGround<'b>,
    work_limit: usize,
}

impl SuffixParser<'_, '_> {
    fn is_exhausted(&self) -> bool {
        self.ground.work > self.work_limit
    }

    /// The suffixes that are ready to shift the lookahead, once `action` has been chosen.
    fn after_action(&mut self, states: &[u32], action: Option<RuleId>) -> Suffixes {
        let Some(rule) = action else { return states.iter().map(|&state| vec![state]).collect() };
        let mut reduced = Suffixes::default();
        for &state in states {
            self.reduce(&[state], rule, &mut reduced);
        }
        self.closed(reduced)
    }

    /// Adds all that reductions lead to.
    fn closed(&mut self, mut suffixes: Suffixes) -> Suffixes {
        let automaton = self.ground.automaton;
        let mut done = 0;
        while done < suffixes.len() && !self.is_exhausted() {
            let suffix = suffixes[done].clone();
            for reduction in automaton.reduction_range(top(&suffix)) {
                self.reduce(&suffix, automaton.reductions[reduction], &mut suffixes);
            }
            done += 1;
        }
        suffixes
    }

    /// Adds to `results` each suffix that reducing `rule` can leave.
    fn reduce(&mut self, suffix: &[u32], rule: RuleId, results: &mut Suffixes) {
        let automaton = self.ground.automaton;
        let rule = &automaton.cfg[rule];
        let goto = |below: &[u32]| pushed(below, automaton.target(top(below), Symbol::Var(rule.lhs)) as u32);
        if rule.rhs.len() < suffix.len() {
            self.ground.work += WORK_PER_SUFFIX;
            results.insert(goto(&suffix[..suffix.len() - rule.rhs.len()]));
            return;
        }
        // The rule begins below the suffix, in any state that is far enough back.
        let mut origins = vec![suffix[0]];
        for _ in suffix.len()..=rule.rhs.len() {
            let mut before: Vec<u32> = Vec::new();
            for &state in &origins {
                before.extend(&self.ground.predecessors[state as usize]);
            }
            self.ground.work += before.len();
            before.sort_unstable();
            before.dedup();
            origins = before;
        }
        self.ground.work += WORK_PER_SUFFIX * origins.len();
        results.extend(origins.iter().map(|&origin| goto(&[origin])));
    }

    /// For each terminal that some of the suffixes can shift, the sorted suffixes that this leaves.
    fn shifts(&mut self, suffixes: &Suffixes) -> BTreeMap<TermId, Vec<Suffix>> {
        let mut shifted = BTreeMap::<TermId, Vec<Suffix>>::new();
        for suffix in suffixes {
            if self.is_exhausted() {
                break;
            }
            for &(symbol, target) in self.ground.automaton.moves(top(suffix)) {
                if let Symbol::Term(term) = symbol {
                    self.ground.work += WORK_PER_SUFFIX;
                    shifted.entry(term).or_default().push(pushed(suffix, target));
                }
            }
        }
        for suffixes in shifted.values_mut() {
            suffixes.sort_unstable();
            suffixes.dedup();
        }
        shifted
    }
}

fn top(suffix: &[u32]) -> usize {
    suffix[suffix.len() - 1] as usize
}

/// The suffix with one more state on top. A full one forgets its lowest state.
fn pushed(suffix: &[u32], state: u32) -> Suffix {
    let kept = &suffix[suffix.len().saturating_sub(MAX_SUFFIX - 1)..];
    [kept, &[state]].concat()
}
