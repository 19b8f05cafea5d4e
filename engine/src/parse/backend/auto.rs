//! The automatic choice of backend.
//!
//! All backends give the same answers, so the choice affects only the time. Each is best somewhere:
//!
//! | Backend | Price before it starts | Best on |
//! |---|---|---|
//! | the LALR(1) table | building the table | long input: one look-up for each move |
//! | Earley | almost none | short input, and input that the table cannot decide |
//! | CYK | the normal form, and quadratic memory | *dense* input, where most stretches have a tree: it tries 64 splits at once, as the bits of one word |
//!
//! Which of these an input is cannot be known beforehand. So Earley runs until it has cost about as much as
//! another backend's price, and only then is that price paid. A wrong guess thus loses at most a small
//! multiple of the time that was spent anyway. For the table, Earley's cost is estimated from the bytes of
//! all inputs so far, this one included. The module `cost` has the numbers.
//!
//! 1. If enough input has been seen to pay for the table, the table parses. It gives up only at a conflict that
//!    the input after it does not settle.
//! 2. Otherwise Earley parses.
//! 3. If Earley finds the input dense, it gives up, and CYK starts over. That is left out where the lexer needs
//!    the parser's help, since CYK cannot give it.
//! 4. If CYK then exceeds a limit, Earley starts over and goes on to the end.
//!
//! For example, one short sum is parsed by Earley, and a megabyte of JSON by the table. With `S → SS | a`,
//! Earley's work grows with the cube of the input, and it hands a long row of `a`s over to CYK early on.

use std::sync::{Mutex, OnceLock};

use super::answer::{Answer, Derivations, Want};
use super::cost::{CELLS_PER_LR_ITEM, TableSavings};
use super::earley::EarleyOutcome;
use super::lalr::LalrOutcome;
use super::lalr_table::LalrTable;
use super::lalr_units::without_unit_reductions;
use super::{earley, lalr};
use crate::analysis::lr::{Automaton, Lookaheads};
use crate::analysis::{Components, Derivable};
use crate::base::{ErrorKind, Meter, Result};
use crate::grammar::{Cfg, Rule};
use crate::parse::flat::Tree;
use crate::parse::prepared::Prepared;
use crate::parse::run::{ParseAlgorithm, Run};

/// The table is not used if some variable's tree of ε has this many nodes.
const EMPTY_TREE_LIMIT: usize = 1000;

/// A generated parser has a table only if its automaton has at most this many items, and the table at most this
/// many cells. That keeps the time of a build script, which is not optimized, to some seconds.
const MAX_STORED_ITEMS: usize = 1 << 20;
const MAX_STORED_CELLS: usize = 1 << 22;

/// Answers with whichever algorithm is likely to be the fastest.
pub(super) fn answer(run: &mut Run, cache: &LalrCache, want: Want) -> Result<Option<Answer>> {
    if let Some(table) = cache.table_for(run, want)
        && let LalrOutcome::Done(answer) = lalr::answer(run, table, want)?
    {
        return Ok(answer);
    }
    // A contextual lexer must ask a parser what can come next, and a terminal such as ANTLR's `EOF` is given
    // only as often as the parser needs it. CYK cannot tell, so a whole pass of Earley would have to find its
    // tokens first, and CYK could save nothing.
    #[cfg(feature = "full")]
    if !run.prepared.needs_guidance() {
        return answer_by_density(run, want);
    }
    earley::answer(run, want)
}

/// Answers with Earley, or with CYK if the input is dense.
#[cfg(feature = "full")]
fn answer_by_density(run: &mut Run, want: Want) -> Result<Option<Answer>> {
    if let EarleyOutcome::Done(answer) = earley::answer_unless_dense(run, want)? {
        return Ok(answer);
    }
    match super::cyk::answer(run, want) {
        Err(error) if error.kind() == ErrorKind::Limit => {
            // Earley may fit where CYK's chart or normal form did not, but only if time is left.
            run.meter.time()?;
            earley::answer(run, want)
        }
        result => result,
    }
}

/// Builds the tree with a stored table that has no conflict. Returns `None` if the input is rejected.
pub(in crate::parse) fn tree_by_table(run: &mut Run, cache: &LalrCache) -> Result<Option<Tree>> {
    run.algorithm = ParseAlgorithm::Lalr;
    let table = cache.for_trees.get().expect("the table has been stored");
    match lalr::build_tree(run, table)? {
        LalrOutcome::Done(Some(Answer { derivations: Some(Derivations::Only { tree, .. }), .. })) => {
            Ok(Some(tree))
        }
        _ => Ok(None),
    }
}

/// A parser's LALR(1) table, which is built once enough input has been seen to pay for it.
#[derive(Debug, Default)]
pub(crate) struct LalrCache {
    /// Unset while the question is open. It is set to `None` for good if the table cannot serve the grammar, or
    /// passes a limit although its automaton did not: another attempt would most likely end the same way.
    plain: OnceLock<Option<LalrTable>>,
    /// The same table without the reductions that make no node, and without all those of one symbol.
    for_trees: OnceLock<LalrTable>,
    for_verdicts: OnceLock<LalrTable>,
    savings: Mutex<TableSavings>,
}

impl LalrCache {
    /// Makes a cache that never has a table.
    pub(crate) fn without_table() -> Self {
        Self { plain: OnceLock::from(None), ..Self::default() }
    }

    /// Makes a cache that has the table for trees, which then serves for verdicts too.
    pub(crate) fn of_table(table: LalrTable) -> Self {
        Self { for_trees: OnceLock::from(table), ..Self::without_table() }
    }

    /// Returns the table, if it is there or if this input pays for the rest of it.
    #[inline]
    fn table_for(&self, run: &Run, want: Want) -> Option<&LalrTable> {
        let slot = if want.keeps_forest() { &self.for_trees } else { &self.for_verdicts };
        if let Some(table) = slot.get() {
            return Some(table);
        }
        // Without `build` there are only generated parsers, which have a table if one is worth having.
        if !cfg!(feature = "build") {
            return self.for_trees.get();
        }
        if self.plain.get().is_none() {
            self.try_to_build(run);
        }
        let Some(plain) = self.plain.get()? else { return self.for_trees.get() };
        Some(slot.get_or_init(|| without_unit_reductions(plain, want.keeps_forest())))
    }

    /// Adds this input to the savings, and builds the table if they suffice. A limit that is reached here is
    /// not an error, because Earley can parse instead.
    fn try_to_build(&self, run: &Run) {
        // The lock is held while the table is built. Other threads do not wait for it, but use Earley.
        let Ok(mut savings) = self.savings.try_lock() else { return };
        let prepared = run.prepared;
        let Some(max_items) = savings.add_input(run.input.text().len(), prepared.size) else { return };
        let Ok(Some(automaton)) = Automaton::within(prepared.cfg(), max_items, &run.meter) else { return };
        let table = match plain_table(prepared, &automaton, max_items, &run.meter) {
            Ok(TableAttempt::Built(table)) => Some(table),
            Ok(TableAttempt::TooDear) => return,
            Ok(TableAttempt::Unfit) | Err(_) => None,
        };
        self.plain.get_or_init(|| table);
    }
}

/// Returns the table for a generated parser, if the grammar has one that is not too large.
pub(in crate::parse) fn table_to_store(prepared: &Prepared, meter: &Meter) -> Result<Option<LalrTable>> {
    let attempt = match Automaton::within(prepared.cfg(), MAX_STORED_ITEMS, meter) {
        Ok(Some(automaton)) if LalrTable::cell_count(&automaton) <= MAX_STORED_CELLS => {
            plain_table(prepared, &automaton, MAX_STORED_ITEMS, meter).ok()
        }
        _ => None,
    };
    // Earley can do without a table that passes the limit on memory, but a module must not depend on the clock.
    meter.time()?;
    match attempt {
        Some(TableAttempt::Built(plain)) => Ok(Some(without_unit_reductions(&plain, true))),
        _ => Ok(None),
    }
}

/// How an attempt to build a table has ended.
enum TableAttempt {
    Built(LalrTable),
    /// The table has conflicts, and is larger than the input so far can pay for.
    TooDear,
    /// No table can serve this grammar.
    Unfit,
}

fn plain_table(
    prepared: &Prepared,
    automaton: &Automaton,
    max_items: usize,
    meter: &Meter,
) -> Result<TableAttempt> {
    // On a cycle such as `A → B`, `B → A`, the driver could reduce for ever.
    if prepared.cycles().has_cycle() || !has_small_empty_trees(prepared.cfg(), prepared.nullable()) {
        return Ok(TableAttempt::Unfit);
    }
    let lookaheads = Lookaheads::lalr(automaton, meter)?;
    let is_large = LalrTable::cell_count(automaton) > max_items.saturating_mul(CELLS_PER_LR_ITEM);
    if is_large && lookaheads.conflicts(automaton).next().is_some() {
        return Ok(TableAttempt::TooDear);
    }
    let table = LalrTable::new(automaton, &lookaheads, &prepared.resolved.rule_origins, meter)?;
    Ok(table.map_or(TableAttempt::Unfit, TableAttempt::Built))
}

/// Tells whether every tree of ε is small, in a grammar in which no variable derives itself.
///
/// An LR parser performs one reduction for each node of such a tree, without reading any input. With
/// `A₀ → A₁ A₁`, `A₁ → A₂ A₂`, …, `Aₙ → ε`, that is more than 2ⁿ reductions, whereas Earley steps over `A₀`
/// at once.
fn has_small_empty_trees(cfg: &Cfg, nullable: &Derivable) -> bool {
    let mut empty_rules: Vec<&Rule> = Vec::new();
    let mut uses = Vec::new();
    for (_, rule) in cfg.rules() {
        if nullable.has_all(&rule.rhs) {
            empty_rules.push(rule);
            uses.extend(rule.vars().map(|var| (rule.lhs.raw(), var.raw())));
        }
    }
    // In this order, a variable comes after those that it uses.
    let order = Components::new(cfg.var_count(), &uses);
    empty_rules.sort_by_key(|rule| order.index(rule.lhs.index()));

    let mut tree_sizes = vec![0; cfg.var_count()];
    for rule in empty_rules {
        let size = 1 + rule.vars().map(|var| tree_sizes[var.index()]).sum::<usize>();
        if size >= EMPTY_TREE_LIMIT {
            return false;
        }
        tree_sizes[rule.lhs.index()] = size.max(tree_sizes[rule.lhs.index()]);
    }
    true
}
