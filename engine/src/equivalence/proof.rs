//! The cases in which equivalence can be decided.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Symbol, TermId, VarId};
use crate::language::{Approximation, Config, Moves};

/// Whether the start symbols have the same rules once variables with the same rules count as one.
/// That covers renaming, reordering and copies of variables.
pub(super) fn are_alike(cfgs: &[Cfg; 2], meter: &Meter) -> Result<bool> {
    // Refining takes a round for each link of a chain, which the very same rules can spare.
    if cfgs[0].start() == cfgs[1].start() && cfgs[0].rules().eq(cfgs[1].rules()) {
        return Ok(true);
    }
    let mut classes = cfgs.each_ref().map(|cfg| vec![VarId::default(); cfg.var_count()]);
    let mut count = 1;
    loop {
        meter.time()?;
        let mut signatures = IndexSet::<Vec<Vec<Symbol>>, FxBuildHasher>::default();
        classes = [0, 1].map(|side| {
            let rename =
                |&symbol: &Symbol| symbol.var().map_or(symbol, |var| Symbol::Var(classes[side][var.index()]));
            let class = |var| {
                let mut rules: Vec<Vec<Symbol>> =
                    cfgs[side].rules_of(var).map(|(_, rule)| rule.rhs.iter().map(rename).collect()).collect();
                rules.sort_unstable();
                rules.dedup();
                VarId::new(signatures.insert_full(rules).0)
            };
            cfgs[side].vars().map(class).collect()
        });
        let are_together = classes[0][cfgs[0].start().index()] == classes[1][cfgs[1].start().index()];
        if !are_together || signatures.len() == std::mem::replace(&mut count, signatures.len()) {
            return Ok(are_together);
        }
    }
}

pub(super) enum Regular {
    /// One of the grammars has recursion that is neither all to the left nor all to the right.
    Unsure,
    Equal,
    /// The first of the shortest sentences in only one language.
    Differ(Vec<TermId>),
}

/// Compares two regular grammars by the subset construction, breadth first.
pub(super) fn compare_regular(cfgs: &[Cfg; 2], meter: &Meter) -> Result<Regular> {
    let mut automata = cfgs.each_ref().map(Approximation::new);
    if !automata.iter().all(Approximation::is_exact) {
        return Ok(Regular::Unsure);
    }
    let mut states = IndexSet::<[Vec<Config>; 2], FxBuildHasher>::default();
    // For each state, the terminal that leads to it and the state before; the start has no number.
    let mut paths: Vec<(TermId, Option<usize>)> = Vec::new();
    let (mut queue, mut bytes) = (VecDeque::from([None::<usize>]), 0);
    while let Some(state) = queue.pop_front() {
        let mut moves = [Moves::default(), Moves::default()];
        for (side, (automaton, all)) in automata.iter_mut().zip(&mut moves).enumerate() {
            meter.check("the automata", bytes + 2 * automaton.bytes)?;
            match state {
                None => *all = automaton.begin(cfgs[side].start(), meter)?,
                Some(state) => {
                    for &config in &states[state][side] {
                        let own = automaton.moves(config, meter)?;
                        all.steps.extend(&own.steps);
                        all.ends += own.ends;
                    }
                }
            }
        }
        if (moves[0].ends > 0) != (moves[1].ends > 0) {
            let back = std::iter::successors(state.map(|state| paths[state]), |&(_, before)| {
                before.map(|state| paths[state])
            });
            return Ok(Regular::Differ(
                back.map(|(term, _)| term).collect::<Vec<_>>().into_iter().rev().collect(),
            ));
        }
        let mut steps: Vec<_> = (0..2)
            .flat_map(|side| moves[side].steps.iter().map(move |step| (step.0, side, step.1)))
            .collect();
        steps.sort_unstable();
        steps.dedup();
        for steps in steps.chunk_by(|a, b| a.0 == b.0) {
            let next =
                [0, 1].map(|side| steps.iter().filter(|step| step.1 == side).map(|step| step.2).collect());
            if states.insert(next) {
                bytes += 160 + 8 * steps.len();
                queue.push_back(Some(paths.len()));
                paths.push((steps[0].0, state));
            }
        }
    }
    Ok(Regular::Equal)
}
