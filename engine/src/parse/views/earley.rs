//! Earley's sets as textbooks have them, with no lookahead and no shortcut.
//!
//! Invariant: set `k` holds the item `A → α • β` with origin `i` exactly if `α` derives the terminals `i..k`
//! and the start symbol derives the first `i` terminals followed by `A`. Three operations add items:
//!
//! - *predict* adds `B → • γ` for an item whose dot is before the variable `B`;
//! - *scan* moves the dot over the next terminal, into the next set;
//! - *complete* moves the dot over `A` in the items that waited for `A` where a finished `A → γ •` began.
//!
//! With `S → aS | b` on `ab`, and with each origin after its item:
//!
//! ```text
//! set 0   S → • a S 0    S → • b 0
//! set 1   S → a • S 0    S → • a S 1    S → • b 1
//! set 2   S → b • 1      S → a S • 0
//! ```
//!
//! Cost: O(n²) items and O(n³) time. Earley, Communications of the ACM 13(2), 1970.

use std::fmt;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Serialize, Serializer};

use super::input::{UNFINISHED_INPUT, ViewInput};
use crate::base::prose::{columns, visible};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Grammar, RuleId, RuleJson, Symbol, TermId, VarId};
use crate::parse::parser::Parser;
use crate::write::Grid;

/// Estimates of the memory that an item takes once it is shown: for itself, and for each symbol of its rule.
const BYTES_PER_ITEM: usize = 512;
const BYTES_PER_SYMBOL: usize = 32;

/// Earley's sets for an input: the items that hold at its start and after each terminal.
///
/// If the input is rejected before its end, the list stops at the first set that is empty.
#[derive(Clone, Debug)]
pub struct EarleySets {
    grammar: Grammar,
    /// The terminals, in the grammar's style.
    input: Vec<String>,
    spans: Vec<[usize; 2]>,
    /// Whether the lexer reached the end of the text.
    whole: bool,
    accepted: bool,
    sets: Vec<Vec<ShownEarleyItem>>,
}

#[derive(Clone, Debug, Serialize)]
struct ShownEarleyItem {
    item: String,
    origin: usize,
    #[serde(flatten)]
    reason: ItemReason,
    /// The place of the rule among those of the grammar, from 0.
    rule: usize,
    position: usize,
}

/// Why an item was first added.
#[derive(Clone, Copy, Debug, Serialize)]
struct ItemReason {
    /// The operation.
    by: &'static str,
    /// The index of the item that was predicted from or completed, in the same set, or of the one that was
    /// scanned, in the set before.
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<usize>,
}

impl ItemReason {
    const START: Self = Self { by: "start", source: None };

    fn new(by: &'static str, source: usize) -> Self {
        Self { by, source: Some(source) }
    }
}

/// A rule with a dot after `position` symbols, which was predicted in the set `origin`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TextbookItem {
    rule: RuleId,
    position: usize,
    origin: usize,
}

impl TextbookItem {
    fn advanced(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}

#[derive(Default)]
struct TextbookSet {
    /// The items in the order in which they were added, each with the reason.
    items: IndexMap<TextbookItem, ItemReason, FxBuildHasher>,
    /// For each symbol, the indices of the items whose dot is before it.
    waiting: FxHashMap<Symbol, Vec<usize>>,
}

impl Parser {
    /// Returns the Earley sets of `text`, whether or not the text is in the language. Precedence
    /// declarations show as layers of variables.
    ///
    /// ```
    /// let sets = gramlab::Parser::new(&"S -> aS | b".parse()?)?.earley_sets("ab")?;
    /// assert!(sets.to_string().contains("S -> a • S"));
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the sets exceed a limit.
    pub fn earley_sets(&self, text: &str) -> Result<EarleySets> {
        let input = ViewInput::new(self, text)?;
        let grammar = if self.grammar().has_precedence() {
            &self.resolved().to_grammar(self.grammar())
        } else {
            self.grammar()
        };
        let sets = build_sets(grammar.cfg(), &input.terms, &self.budget.start())?;
        let final_set = sets.get(input.terms.len());
        Ok(EarleySets {
            grammar: grammar.clone(),
            input: input.terms.iter().map(|&term| visible(&grammar.show(&[Symbol::Term(term)]))).collect(),
            spans: input.spans,
            whole: input.is_whole,
            accepted: input.is_whole && final_set.is_some_and(|set| set.accepts(grammar.cfg())),
            sets: sets.iter().map(|set| set.show(grammar)).collect(),
        })
    }
}

/// Builds the sets up to the end of the input, or up to the first that is empty.
fn build_sets(cfg: &Cfg, input: &[TermId], meter: &Meter) -> Result<Vec<TextbookSet>> {
    let mut sets = Vec::new();
    let mut bytes = 0;
    let mut current = TextbookSet::default();
    current.add_rules_of(cfg, cfg.start(), 0, ItemReason::START);
    loop {
        current.close(cfg, &sets);
        for item in current.items.keys() {
            bytes += BYTES_PER_ITEM + BYTES_PER_SYMBOL * cfg[item.rule].rhs.len();
        }
        meter.check("the list of Earley sets", bytes)?;

        let position = sets.len();
        if position == input.len() || current.items.is_empty() {
            sets.push(current);
            return Ok(sets);
        }
        let mut next = TextbookSet::default();
        for &index in current.waiting_for(Symbol::Term(input[position])) {
            next.add(current.item(index).advanced(), ItemReason::new("scan", index));
        }
        sets.push(current);
        current = next;
    }
}

impl TextbookSet {
    fn add(&mut self, item: TextbookItem, reason: ItemReason) {
        self.items.entry(item).or_insert(reason);
    }

    /// Adds each rule of `var` with the dot at its beginning.
    fn add_rules_of(&mut self, cfg: &Cfg, var: VarId, origin: usize, reason: ItemReason) {
        for &rule in cfg.rule_ids(var) {
            self.add(TextbookItem { rule, position: 0, origin }, reason);
        }
    }

    fn item(&self, index: usize) -> TextbookItem {
        self.items.keys()[index]
    }

    /// Returns the indices of the items whose dot is before `symbol`.
    fn waiting_for(&self, symbol: Symbol) -> &[usize] {
        self.waiting.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// Returns the items that wait for `symbol`, with their dot moved over it.
    fn advanced_over(&self, symbol: Symbol) -> Vec<TextbookItem> {
        self.waiting_for(symbol).iter().map(|&index| self.item(index).advanced()).collect()
    }

    /// Predicts and completes until nothing is added. This set is the one that follows `earlier`.
    fn close(&mut self, cfg: &Cfg, earlier: &[Self]) {
        let here = earlier.len();
        // The variables that were completed without a terminal, each with the item that did it. An item that
        // waits for one of them may be added only afterwards, and must still be advanced.
        let mut completed_empty = FxHashMap::default();
        let mut done = 0;
        while let Some((&item, _)) = self.items.get_index(done) {
            let index = done;
            done += 1;
            let rule = &cfg[item.rule];
            let Some(&next) = rule.rhs.get(item.position) else {
                let origin_set = if item.origin == here {
                    completed_empty.entry(rule.lhs).or_insert(index);
                    &*self
                } else {
                    &earlier[item.origin]
                };
                for advanced in origin_set.advanced_over(Symbol::Var(rule.lhs)) {
                    self.add(advanced, ItemReason::new("complete", index));
                }
                continue;
            };
            let waiting = self.waiting.entry(next).or_default();
            let is_first_to_wait = waiting.is_empty();
            waiting.push(index);
            if let Symbol::Var(var) = next {
                if is_first_to_wait {
                    self.add_rules_of(cfg, var, here, ItemReason::new("predict", index));
                }
                if let Some(&completed) = completed_empty.get(&var) {
                    self.add(item.advanced(), ItemReason::new("complete", completed));
                }
            }
        }
    }

    /// Tells whether the set has a finished rule of the start symbol that began in set 0.
    fn accepts(&self, cfg: &Cfg) -> bool {
        self.items.keys().any(|item| {
            let rule = &cfg[item.rule];
            rule.lhs == cfg.start() && item.origin == 0 && item.position == rule.rhs.len()
        })
    }

    fn show(&self, grammar: &Grammar) -> Vec<ShownEarleyItem> {
        let mut shown = Vec::new();
        for (item, &reason) in &self.items {
            let text = grammar.show_item(&grammar.cfg()[item.rule], item.position);
            shown.push(ShownEarleyItem {
                item: visible(&text),
                origin: item.origin,
                reason,
                rule: item.rule.index(),
                position: item.position,
            });
        }
        shown
    }
}

impl EarleySets {
    /// Returns the sets as one grid, with a row for each item.
    #[doc(hidden)]
    pub fn grids(&self) -> Vec<Grid> {
        let mut grid = Grid::new("Earley sets", &["Set", "After", "Item", "Origin", "By"]).with_rules_in(2);
        for (index, set) in self.sets.iter().enumerate() {
            // Only the first row of a set names it.
            let mut name = index.to_string();
            let mut after = if index == 0 { "" } else { &self.input[index - 1] };
            if set.is_empty() {
                grid.push(&[name.as_str(), after, "∅"]);
            }
            for shown in set {
                grid.push(&[name.as_str(), after, &shown.item, &shown.origin.to_string(), shown.reason.by]);
                name.clear();
                after = "";
            }
        }
        if !self.whole {
            grid.note(UNFINISHED_INPUT);
        }
        vec![grid]
    }
}

#[derive(Serialize)]
struct EarleySetsJson<'a> {
    input: &'a [String],
    whole: bool,
    accepted: bool,
    sets: &'a [Vec<ShownEarleyItem>],
    spans: &'a [[usize; 2]],
    start: &'a str,
    rules: Vec<RuleJson<'a>>,
}

impl Serialize for EarleySets {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = EarleySetsJson {
            input: &self.input,
            whole: self.whole,
            accepted: self.accepted,
            sets: &self.sets,
            spans: &self.spans,
            start: self.grammar.start(),
            rules: self.grammar.cfg().rules().map(|(id, _)| RuleJson::new(&self.grammar, id)).collect(),
        };
        json.serialize(serializer)
    }
}

impl fmt::Display for EarleySets {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, set) in self.sets.iter().enumerate() {
            if index == 0 {
                writeln!(f, "Set 0")?;
            } else {
                writeln!(f, "\nSet {index}, after {}", self.input[index - 1])?;
            }
            if set.is_empty() {
                writeln!(f, "  no items")?;
            }
            let mut rows = Vec::new();
            for shown in set {
                rows.push(vec![
                    shown.item.clone(),
                    format!("from {}", shown.origin),
                    shown.reason.by.to_owned(),
                ]);
            }
            f.write_str(&columns(&rows, "  "))?;
        }
        if !self.whole {
            writeln!(f, "{UNFINISHED_INPUT}")?;
        }
        Ok(())
    }
}
