//! Earley's sets as textbooks have them: predict, scan and complete until nothing more comes, with no
//! lookahead and no shortcut.

use std::fmt;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Serialize;

use super::UNCUT;
use crate::base::prose::columns;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol, TermId, VarId};
use crate::parse::Parser;

/// The items that hold before and after each terminal of an input, up to the first set that is empty.
#[derive(Clone, Debug, Serialize)]
pub struct EarleySets {
    /// In the grammar's style.
    input: Vec<String>,
    whole: bool,
    accepted: bool,
    sets: Vec<Vec<Line>>,
}

#[derive(Clone, Debug, Serialize)]
struct Line {
    item: String,
    origin: usize,
    /// The operation that first added it.
    by: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    rule: RuleId,
    position: usize,
    origin: usize,
}

impl Item {
    fn advanced(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}

#[derive(Default)]
struct Set {
    items: IndexMap<Item, &'static str, FxBuildHasher>,
    /// The items with their dot before each symbol.
    waiting: FxHashMap<Symbol, Vec<Item>>,
}

impl Set {
    fn add(&mut self, items: impl IntoIterator<Item = Item>, operation: &'static str) {
        for item in items {
            self.items.entry(item).or_insert(operation);
        }
    }

    /// The items that wait for `symbol`, with their dot moved over it.
    fn advanced_over(&self, symbol: Symbol) -> Vec<Item> {
        self.waiting.get(&symbol).into_iter().flatten().map(|item| item.advanced()).collect()
    }
}

impl Parser {
    /// The Earley sets of `text`, whether or not that is a sentence. Precedence shows as layers of variables.
    ///
    /// ```
    /// let sets = gramlab::Parser::new(&"S -> aS | b".parse()?)?.earley_sets("ab")?;
    /// assert!(sets.to_string().contains("S -> a • S"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If they pass a limit.
    pub fn earley_sets(&self, text: &str) -> Result<EarleySets> {
        let (input, whole) = self.terminals_of(text)?;
        let grammar = match self.grammar() {
            grammar if grammar.has_precedence() => &self.resolved().to_grammar(grammar),
            grammar => grammar,
        };
        let (cfg, sets) = (grammar.cfg(), recognize(grammar.cfg(), &input, &self.budget.start())?);
        let is_success = |item: &Item| {
            let rule = &cfg[item.rule];
            rule.lhs == cfg.start() && item.origin == 0 && item.position == rule.rhs.len()
        };
        let line = |(item, &by): (&Item, &&'static str)| Line {
            item: grammar.show_item(&cfg[item.rule], item.position),
            origin: item.origin,
            by,
        };
        Ok(EarleySets {
            input: input.iter().map(|&term| grammar.show(&[Symbol::Term(term)])).collect(),
            whole,
            accepted: whole && sets.get(input.len()).is_some_and(|last| last.items.keys().any(is_success)),
            sets: sets.iter().map(|set| set.items.iter().map(line).collect()).collect(),
        })
    }
}

fn recognize(cfg: &Cfg, input: &[TermId], meter: &Meter) -> Result<Vec<Set>> {
    let (mut sets, mut next, mut bytes) = (Vec::new(), Set::default(), 0);
    next.add(predictions(cfg, cfg.start(), 0), "start");
    loop {
        close(cfg, &sets, &mut next);
        bytes += next.items.keys().map(|item| 512 + 32 * cfg[item.rule].rhs.len()).sum::<usize>();
        meter.check("the list of Earley sets", bytes)?;
        let term = input.get(sets.len()).filter(|_| !next.items.is_empty());
        let scanned = term.map(|&term| next.advanced_over(Symbol::Term(term)));
        sets.push(std::mem::take(&mut next));
        match scanned {
            Some(items) => next.add(items, "scan"),
            None => return Ok(sets),
        }
    }
}

fn predictions(cfg: &Cfg, var: VarId, origin: usize) -> impl Iterator<Item = Item> {
    cfg.rule_ids(var).iter().map(move |&rule| Item { rule, position: 0, origin })
}

/// Predicts and completes in the set that follows `earlier`.
fn close(cfg: &Cfg, earlier: &[Set], set: &mut Set) {
    // The variables that are complete without a terminal. Items that wait for one may still be to come.
    let mut empty = FxHashSet::default();
    let mut done = 0;
    while let Some((&item, _)) = set.items.get_index(done) {
        done += 1;
        let rule = &cfg[item.rule];
        let Some(&next) = rule.rhs.get(item.position) else {
            empty.extend((item.origin == earlier.len()).then_some(rule.lhs));
            let completed = earlier.get(item.origin).unwrap_or(set).advanced_over(Symbol::Var(rule.lhs));
            set.add(completed, "complete");
            continue;
        };
        let waiting = set.waiting.entry(next).or_default();
        waiting.push(item);
        let Symbol::Var(var) = next else { continue };
        if waiting.len() == 1 {
            set.add(predictions(cfg, var, earlier.len()), "predict");
        }
        set.add(empty.contains(&var).then(|| item.advanced()), "complete");
    }
}

impl fmt::Display for EarleySets {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, set) in self.sets.iter().enumerate() {
            match index.checked_sub(1) {
                Some(last) => writeln!(f, "\nSet {index}, after {}", self.input[last])?,
                None => writeln!(f, "Set 0")?,
            }
            let row =
                |line: &Line| vec![line.item.clone(), format!("from {}", line.origin), line.by.to_owned()];
            let rows: Vec<_> = set.iter().map(row).collect();
            if rows.is_empty() { writeln!(f, "  no items")? } else { f.write_str(&columns(&rows, "  "))? }
        }
        if self.whole { Ok(()) } else { writeln!(f, "{UNCUT}") }
    }
}
