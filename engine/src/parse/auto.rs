//! The choice of backend that nobody should need to override.
//!
//! Both choices are made as one rents skis: go on with Earley, which needs no preparation, until it
//! has cost about as much as the faster method would, and then buy that.

use std::sync::{Mutex, OnceLock};

use super::earley::{Outcome, Patience};
use super::lr::Table;
use super::prepared::Prepared;
use super::run::{Answer, Run, Want};

use crate::analysis::lr::Automaton;
use crate::analysis::{Components, nullable};
use crate::base::{ErrorKind, Meter, Result};
use crate::grammar::Cfg;

/// One item of the LR(0) automaton, with its share of the lookaheads, costs about as much as Earley
/// spends on two bytes. So a table that turns out to have a conflict wastes at most a quarter.
const BYTES_PER_ITEM: usize = 8;

/// The LALR(1) table, built once enough input has been seen to pay for it.
#[derive(Debug, Default)]
pub(super) struct TableCache {
    /// Holds `None` if the table cannot serve.
    table: OnceLock<Option<Table>>,
    /// The bytes of input so far, and the number at the last attempt.
    bytes: Mutex<(usize, usize)>,
}

impl TableCache {
    fn get(&self, prepared: &Prepared, length: usize, meter: &Meter) -> Option<&Table> {
        if self.table.get().is_none()
            && let Ok(mut bytes) = self.bytes.try_lock()
        {
            let (seen, attempted) = (bytes.0 + length + 1, bytes.1);
            let is_due = seen >= 4 * attempted && seen / BYTES_PER_ITEM >= 2 * prepared.size;
            *bytes = (seen, if is_due { seen } else { attempted });
            // A limit that is reached here is no failure: Earley serves instead.
            if is_due
                && let Ok(Some(automaton)) = Automaton::within(prepared.cfg(), seen / BYTES_PER_ITEM, meter)
            {
                let table = Table::new(&automaton, meter).ok().flatten();
                let _ = self.table.set(table.filter(|_| has_small_empty_trees(prepared.cfg())));
            }
        }
        self.table.get()?.as_ref()
    }
}

/// An LR parser builds every tree of ε node by node, and `n` rules can have one of 2ⁿ nodes.
fn has_small_empty_trees(cfg: &Cfg) -> bool {
    let nullable = nullable(cfg);
    let empty_rules = || cfg.rules().map(|(_, rule)| rule).filter(|rule| nullable.has_all(&rule.rhs));
    let edges: Vec<_> =
        empty_rules().flat_map(|rule| rule.vars().map(|var| (rule.lhs.raw(), var.raw()))).collect();
    let (order, mut rules) = (Components::new(cfg.var_count(), &edges), empty_rules().collect::<Vec<_>>());
    rules.sort_by_key(|rule| order.index(rule.lhs.index()));
    let mut nodes = vec![0; cfg.var_count()];
    rules.iter().all(|rule| {
        nodes[rule.lhs.index()] = 1 + rule.vars().map(|var| nodes[var.index()]).sum::<usize>();
        nodes[rule.lhs.index()] < 1000
    })
}

/// Whether Earley, which has done `work` for `tokens` tokens or this `share` of the input, has spent
/// a good part of what CYK is likely to need for all of it.
pub(super) fn is_dense(work: u64, tokens: u64, share: f64, grammar_size: usize) -> bool {
    let n = tokens as f64 / share;
    let cyk = grammar_size as f64 * (30.0 + n * (n / 64.0 + 8.0) / 36.0);
    work > 12 * tokens && work as f64 > cyk
}

impl Run<'_> {
    pub(super) fn auto(&mut self, want: Want) -> Result<Option<Answer>> {
        let prepared = self.prepared;
        if let Some(table) = prepared.table.get(prepared, self.input.text().len(), &self.meter) {
            return self.lr(table, want);
        }
        let patience = if prepared.needs_guidance() { Patience::Endless } else { Patience::UntilDense };
        match self.earley(want, patience)? {
            Outcome::Done(answer) => Ok(answer),
            Outcome::GaveUp => match self.cyk(want) {
                Err(error) if error.kind() == ErrorKind::Limit => {
                    self.meter.time()?;
                    self.earley(want, Patience::Endless).map(Outcome::answer)
                }
                result => result,
            },
        }
    }
}
