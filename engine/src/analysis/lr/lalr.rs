//! The terminals on which each reduction of the LR(0) automaton is made.
//!
//! LR(0) reduces on every terminal, and SLR(1) on FOLLOW of the left side. LALR(1) sharpens FOLLOW by
//! asking it for each *goto*, which is a transition `(p, A)` from a state on a variable:
//!
//! 1. A terminal follows `(p, A)` if the goto's target can shift it.
//! 2. `(p, A)` *reads* the gotos on nullable variables from its target. What they find in steps 1 and 2
//!    follows it too.
//! 3. `(p, A)` *includes* `(q, B)` if `B → β A γ`, `β` leads from `q` to `p`, and `γ` is nullable. All that
//!    follows `(q, B)` follows it too.
//! 4. A reduction by `A → ω` *looks back* to each `(p, A)` from which `ω` leads to its state. It is made
//!    on all that follows those gotos.
//!
//! With `S → A x | b A y | c y` and `A → c`, FOLLOW(A) is {x, y}, so SLR(1) has a conflict on `y` after
//! an initial `c`. But that reduction looks back only to the goto on `A` from the initial state, which
//! only `x` follows.
//!
//! Cost: one union of rows for each edge of the three relations.
//!
//! DeRemer and Pennello, TOPLAS 4(4), 1982.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::augmented::unit_start_rule;
use super::automaton::Automaton;
use crate::analysis::bits::{BitMatrix, SharedRows};
use crate::analysis::derive::{Derivable, nullable, trimmed};
use crate::analysis::first::First;
use crate::base::{Meter, Result};
use crate::grammar::{RuleId, Symbol, TermId, VarId};

const LOOKAHEADS: &str = "the LALR(1) lookaheads";

/// The memory of an edge of a relation, in its list and in the graph that is built from that.
const BYTES_PER_EDGE: usize = 32;

/// One row of terminals for each entry of [`Automaton::reductions`]. The words of a large lexicon all have
/// the same row, so to store it for each would take quadratic memory.
#[derive(Debug)]
pub(crate) struct Lookaheads(pub(crate) SharedRows);

impl Lookaheads {
    /// Whether the reduction with this index is made on `term`.
    pub(crate) fn contains(&self, reduction: usize, term: TermId) -> bool {
        let Self(rows) = self;
        rows.contains(reduction, term.index())
    }

    /// Each reduction is made on every terminal. But the user's own `S' → S` accepts, and so waits for the end.
    pub(crate) fn lr0(automaton: &Automaton, meter: &Meter) -> Result<Self> {
        const EVERY_TERMINAL: usize = 0;
        const ONLY_END: usize = 1;
        let mut distinct = terminal_sets(automaton, 2, meter)?;
        for term in automaton.cfg.terms() {
            distinct.insert(EVERY_TERMINAL, term.index());
        }
        distinct.insert(ONLY_END, automaton.end().index());
        let start_rule = unit_start_rule(&automaton.cfg);
        let row_of = |&rule: &RuleId| if start_rule == Some(rule) { ONLY_END } else { EVERY_TERMINAL };
        let numbers = automaton.reductions.iter().map(|rule| row_of(rule) as u32).collect();
        Ok(Self(SharedRows { distinct, numbers }))
    }

    /// Each reduction is made on FOLLOW of its left side.
    pub(crate) fn slr(automaton: &Automaton, meter: &Meter) -> Result<Self> {
        let useful = trimmed(&automaton.cfg);
        let follow = First::new(&useful, meter)?.follow(&useful, meter)?;
        let numbers = automaton.reductions.iter().map(|&rule| automaton.cfg[rule].lhs.raw()).collect();
        Ok(Self(SharedRows { distinct: follow, numbers }))
    }

    /// Each reduction is made on the terminals that can follow it in its own state.
    pub(crate) fn lalr(automaton: &Automaton, meter: &Meter) -> Result<Self> {
        let graph = GotoGraph::new(automaton);
        // Steps 1 and 2.
        let mut follow = graph.terminals_read(meter)?;
        // Step 3.
        let RuleWalks { includes, lookbacks } = graph.walk_rules(meter)?;
        follow.close(includes);
        // Step 4. Of the reductions that look back to the same gotos, the first stands for all.
        let classes = lookback_classes(automaton.reductions.len(), &lookbacks);
        let mut representatives = IndexMap::<u32, usize, FxBuildHasher>::default();
        let mut numbers = Vec::with_capacity(classes.len());
        for (reduction, &class) in classes.iter().enumerate() {
            let entry = representatives.entry(class);
            numbers.push(entry.index() as u32);
            entry.or_insert(reduction);
        }
        let mut distinct = terminal_sets(automaton, representatives.len(), meter)?;
        for Lookback { reduction, goto } in lookbacks {
            let number = numbers[reduction] as usize;
            if representatives[number] == reduction {
                distinct.add(number, follow.row(goto as usize));
            }
        }
        Ok(Self(SharedRows { distinct, numbers }))
    }
}

/// For each reduction, a number that it shares with exactly those that look back to the same gotos.
///
/// All begin in one class, and each goto moves its reductions out of their classes into new ones. So the
/// lookbacks of a goto must be adjacent.
fn lookback_classes(reductions: usize, lookbacks: &[Lookback]) -> Vec<u32> {
    let mut classes = vec![0; reductions];
    // For each class, the newest class that has been split off it.
    let mut successors = vec![0];
    for of_goto in lookbacks.chunk_by(|a, b| a.goto == b.goto) {
        let first_new = successors.len() as u32;
        for lookback in of_goto {
            let old = classes[lookback.reduction] as usize;
            if successors[old] < first_new {
                successors[old] = successors.len() as u32;
                successors.push(0);
            }
            classes[lookback.reduction] = successors[old];
        }
    }
    classes
}

/// This many empty sets of terminals. They are as wide as the rows of FOLLOW, which has one more column.
fn terminal_sets(automaton: &Automaton, count: usize, meter: &Meter) -> Result<BitMatrix> {
    BitMatrix::new(count, automaton.cfg.term_count() + 1, meter)
}

/// A transition on a variable.
struct GotoEdge {
    source: usize,
    var: VarId,
    target: usize,
}

/// Says that a reduction, given by its index, can lead to a goto, given by its number.
struct Lookback {
    reduction: usize,
    goto: u32,
}

/// The relations that are found by following each rule through the automaton.
#[derive(Default)]
struct RuleWalks {
    /// Each pair of gotos of which the first includes the second.
    includes: Vec<(u32, u32)>,
    lookbacks: Vec<Lookback>,
}

/// The gotos of an automaton, numbered among themselves.
struct GotoGraph<'a> {
    automaton: &'a Automaton,
    nullable: Derivable,
    gotos: Vec<GotoEdge>,
    /// For each transition of the automaton that is a goto, its index in `gotos`.
    numbers: Vec<u32>,
}

impl<'a> GotoGraph<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let mut gotos = Vec::new();
        let mut numbers = vec![0; automaton.transitions.len()];
        for source in 0..automaton.len() {
            for index in automaton.transition_range(source) {
                if let (Symbol::Var(var), target) = automaton.transitions[index] {
                    numbers[index] = gotos.len() as u32;
                    gotos.push(GotoEdge { source, var, target: target as usize });
                }
            }
        }
        Self { automaton, nullable: nullable(&automaton.cfg), gotos, numbers }
    }

    /// For each goto, the terminals that can be shifted after it, at once or after nullable variables.
    fn terminals_read(&self, meter: &Meter) -> Result<BitMatrix> {
        let mut terminals = terminal_sets(self.automaton, self.gotos.len(), meter)?;
        let mut reads = Vec::new();
        // Gotos with one target find the same, so all but the first of them just read that one.
        let mut first_goto_to = vec![None; self.automaton.len()];
        for (number, goto) in (0..).zip(&self.gotos) {
            if let Some(first) = first_goto_to[goto.target] {
                reads.push((number, first));
                continue;
            }
            first_goto_to[goto.target] = Some(number);
            for index in self.automaton.transition_range(goto.target) {
                let (symbol, _) = self.automaton.transitions[index];
                if let Symbol::Term(term) = symbol {
                    terminals.insert(number as usize, term.index());
                } else if self.nullable.has(symbol) {
                    reads.push((number, self.numbers[index]));
                }
            }
            meter.check(LOOKAHEADS, BYTES_PER_EDGE.saturating_mul(reads.len()))?;
        }
        terminals.close(reads);
        Ok(terminals)
    }

    /// Follows each rule of each goto's variable from the goto's source.
    fn walk_rules(&self, meter: &Meter) -> Result<RuleWalks> {
        let mut walks = RuleWalks::default();
        // Most rules are short, so their first step is most of the work. It is looked up here, by its symbol.
        let mut first_steps = vec![0; self.automaton.columns()];
        let mut source = None;
        for (number, goto) in (0..).zip(&self.gotos) {
            let edge_bytes = BYTES_PER_EDGE.saturating_mul(walks.includes.len());
            meter.check(LOOKAHEADS, edge_bytes.saturating_add(size_of_val(&*walks.lookbacks)))?;
            if source != Some(goto.source) {
                source = Some(goto.source);
                for index in self.automaton.transition_range(goto.source) {
                    let (symbol, _) = self.automaton.transitions[index];
                    first_steps[self.automaton.column(symbol)] = index;
                }
            }
            for &rule in self.automaton.live_rules(goto.var) {
                self.walk_rule(number, goto.source, &first_steps, rule, &mut walks);
            }
        }
        Ok(walks)
    }

    /// Follows one rule from `source`, where `goto` is the transition on its left side. `first_steps` has the
    /// transitions of `source`.
    fn walk_rule(
        &self,
        goto: u32,
        source: usize,
        first_steps: &[usize],
        rule: RuleId,
        walks: &mut RuleWalks,
    ) {
        let automaton = self.automaton;
        let rhs = &automaton.cfg[rule].rhs;
        // From this position on, all that comes after a symbol is nullable.
        let last_needed = rhs.iter().rposition(|&symbol| !self.nullable.has(symbol)).unwrap_or(0);

        let mut state = source;
        for (position, &symbol) in rhs.iter().enumerate() {
            let index = if position == 0 {
                first_steps[automaton.column(symbol)]
            } else {
                automaton.transition(state, symbol).expect("a predicted rule can be followed")
            };
            if position >= last_needed && symbol.var().is_some() {
                walks.includes.push((self.numbers[index], goto));
            }
            let (_, target) = automaton.transitions[index];
            state = target as usize;
        }

        // The walk has ended in a state that reduces by the rule.
        let of_state = automaton.reduction_range(state);
        let reduction =
            of_state.start + automaton.reductions[of_state].partition_point(|&other| other < rule);
        debug_assert_eq!(automaton.reductions[reduction], rule);
        walks.lookbacks.push(Lookback { reduction, goto });
    }
}
