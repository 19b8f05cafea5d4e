//! A brief look for ambiguity, as a build can afford it.
//!
//! Only [`Sampling`] runs, on one thread. Its work is counted and not timed, so a grammar gives the same result on
//! every machine. Its first trees are small and begin with each rule in turn, which finds the common slips, such
//! as an operator without precedence, in the first few rounds. Finding nothing proves nothing.

use super::confirm::Referee;
use super::entries::Entries;
use super::proof::by_settled_table;
use super::sampling::Sampling;
use super::witness::Witness;
use crate::base::{Meter, Result};
use crate::grammar::{Grammar, Model};
use crate::language::or_unknown;

/// The work for any grammar, in the moves of Earley's items.
const MAX_WORK: u64 = 1_000_000;
/// A small grammar needs less: at most this much for each rule.
const WORK_PER_RULE: u64 = 10_000;
/// After this many ambiguous sentences that no input is read as, the search ends.
const MAX_SENTENCES: usize = 4;

/// Looks for an input with two trees from the start symbol, within a small and fixed amount of work.
pub(crate) fn brief_search(grammar: &Grammar, meter: &Meter) -> Result<Option<Witness>> {
    let witness = or_unknown(search(grammar, meter))?;
    // The limit on memory only ends the search, but the result must not depend on the clock.
    meter.time()?;
    Ok(witness)
}

fn search(grammar: &Grammar, meter: &Meter) -> Result<Option<Witness>> {
    // A generated parser has one start symbol, so ANTLR's other entry rules do not count.
    let from_start = Model { start_is_guessed: false, ..grammar.model().clone() }.into();
    let entries = Entries::new(&from_start, meter)?;
    let rule_count = entries.rules.rule_count() as u64;
    if rule_count == 0 || by_settled_table(entries.meaning()).is_some() {
        return Ok(None);
    }

    let mut sampling = Sampling::new(&entries.rules, meter).within(MAX_WORK.min(WORK_PER_RULE * rule_count));
    let mut referee = Referee::new(&entries, meter);
    for _ in 0..MAX_SENTENCES {
        let Some(sentence) = sampling.advance(usize::MAX)? else { break };
        if let Some(witness) = referee.confirm(&sentence, 1)?.pop() {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}
