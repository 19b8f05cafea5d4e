//! The noncanonical unambiguity test: two parsers that have once disagreed cannot both reach the end.
//!
//! # What it computes
//!
//! A *walker* is a parser without a stack. It stands at an item, which is a rule with a dot in it, and
//! walks around a tree from left to right with three kinds of move:
//!
//! - *enter*: from `A → α • B β` to `B → • γ`;
//! - *shift*: from `A → α • X β` to `A → α X • β`, where `X` is a terminal or a whole variable;
//! - *reduce*: from `B → γ •` to *any* item `A → α B • β`, since no stack tells where it came from.
//!
//! Two walkers start at `S' → • S` and read the same input, so they always shift together. They enter
//! rules on their own. They reduce together if they stand at the same item. Otherwise one reduces
//! alone, and from then on the two have *disagreed*. The test visits every pair that can be reached.
//! It succeeds if no pair that has disagreed reaches `S' → S •`.
//!
//! # Why that is right
//!
//! Suppose that a sentence has two trees, and let each walker follow one of them. Having no stack only
//! gives a walker more moves, so both reach the end. If they made every reduction together, they would
//! build the same tree. So they disagree on the way, and the test fails.
//!
//! Two restrictions leave out pairs that would be false alarms. Each keeps some walk of any two trees:
//!
//! 1. Walkers do not reduce together if neither has reduced since it entered the rule. When they follow two
//!    trees, the walkers shift a whole variable only where both trees have the same subtree. Such walkers
//!    have shifted the same symbols under the same rule, so their trees share this subtree too, and they can
//!    shift its variable instead. That keeps their places, which a reduction would forget.
//! 2. When one walker reduces alone, the other may not enter a rule as its next move. Entering reads no
//!    input, so it can do that before the reduction instead.
//!
//! # Example
//!
//! With `S → Aa | Bb`, `A → c` and `B → c`, the walkers disagree after `c`, and then get stuck:
//!
//! ```text
//! A → • c      B → • c      each has entered two rules
//! A → c •      B → c •      both shift `c`
//! S → A • a    B → c •      the first reduces alone, so they have disagreed
//! S → A • a    S → B • b    the second reduces, and there is no symbol that both can shift
//! ```
//!
//! With `E → E+E | a` both shift `E` and `+`, the second enters `E → • E+E`, and both shift `E`. So they come
//! to `E → E+E •` and `E → E • +E`. The first reduces alone to `E → E • +E`, both shift `+` and `E`, and both
//! reduce to the end. So the test fails, as it must.
//!
//! # Cost
//!
//! There are O(|G|²) pairs. A pair has O(|G|) successors, or O(|G|²) if both reduce.
//!
//! Schmitz, "Conservative ambiguity detection in context-free grammars", ICALP 2007, on LR(0) items.

use rustc_hash::FxHashSet;

use crate::analysis::lr::Item;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, RuleId, Symbol};

/// The memory that one pair takes in the set and on the work list, with room for both to grow.
const BYTES_PER_PAIR: usize = 96;

/// A parser without a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Walker {
    item: Item,
    /// Whether it has reduced since it last entered a rule. This serves restriction 1.
    has_reduced: bool,
    /// False from when the other walker reduces alone until this one moves. This serves restriction 2.
    may_enter: bool,
}

impl Walker {
    /// A walker that has just entered `rule`.
    fn entering(rule: RuleId) -> Self {
        Self { item: Item { rule, position: 0 }, has_reduced: false, may_enter: true }
    }

    /// This walker after it has shifted the next symbol.
    fn shifted(self) -> Self {
        Self { item: self.item.advanced(), may_enter: true, ..self }
    }

    /// A walker that a reduction has just brought to `item`.
    fn returning_to(item: Item) -> Self {
        Self { item, has_reduced: true, may_enter: true }
    }
}

/// A state of the search. The walkers are interchangeable, so the smaller one is stored first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct WalkerPair {
    first: Walker,
    second: Walker,
    /// Whether one of them has reduced without the other.
    disagreed: bool,
}

/// Whether the test shows that `cfg` is unambiguous.
pub(super) fn proves(cfg: &Cfg, meter: &Meter) -> Result<bool> {
    // The new rule `S' → S` comes last.
    let augmented = cfg.with_new_start([vec![Symbol::Var(cfg.start())]]);
    let start = Walker::entering(RuleId::new(cfg.rule_count()));
    let end = start.item.advanced();
    let mut search = WalkerSearch {
        cfg: &augmented,
        returns: &items_after_each_variable(&augmented),
        seen: FxHashSet::default(),
        pending: Vec::new(),
        meter,
    };

    search.visit(start, start, false);
    while let Some(WalkerPair { first, second, disagreed }) = search.pending.pop() {
        search.check_budget()?;
        if disagreed && first.item == end && second.item == end {
            return Ok(false);
        }
        search.move_both(first, second, disagreed)?;
        search.move_one(first, second, disagreed);
        search.move_one(second, first, disagreed);
    }
    Ok(true)
}

/// For each variable `B`, the items `A → α B • β`.
fn items_after_each_variable(cfg: &Cfg) -> Vec<Vec<Item>> {
    let mut items = vec![Vec::new(); cfg.var_count()];
    for (id, rule) in cfg.rules() {
        for (position, symbol) in (1..).zip(&rule.rhs) {
            if let Symbol::Var(var) = symbol {
                items[var.index()].push(Item { rule: id, position });
            }
        }
    }
    items
}

/// A depth-first search through the pairs of walkers.
struct WalkerSearch<'a> {
    cfg: &'a Cfg,
    /// For each variable, the items at which a walker can stand after reducing to it.
    returns: &'a [Vec<Item>],
    seen: FxHashSet<WalkerPair>,
    /// The pairs that have been seen, but whose moves have not been tried yet.
    pending: Vec<WalkerPair>,
    meter: &'a Meter,
}

impl<'a> WalkerSearch<'a> {
    fn check_budget(&self) -> Result<()> {
        self.meter.check("the noncanonical test", BYTES_PER_PAIR * self.seen.len())
    }

    fn visit(&mut self, a: Walker, b: Walker, disagreed: bool) {
        let pair = WalkerPair { first: a.min(b), second: a.max(b), disagreed };
        if self.seen.insert(pair) {
            self.pending.push(pair);
        }
    }

    /// The symbol after the walker's dot, or `None` at the end of its rule.
    fn next_symbol(&self, walker: Walker) -> Option<Symbol> {
        self.cfg[walker.item.rule].rhs.get(walker.item.position as usize).copied()
    }

    /// The items at which a walker can stand after it has reduced its rule.
    fn returns_of(&self, walker: Walker) -> &'a [Item] {
        &self.returns[self.cfg[walker.item.rule].lhs.index()]
    }

    /// Tries the moves that the walkers make together: a shift, or the same reduction.
    fn move_both(&mut self, a: Walker, b: Walker, disagreed: bool) -> Result<()> {
        if let Some(symbol) = self.next_symbol(a) {
            if self.next_symbol(b) == Some(symbol) {
                self.visit(a.shifted(), b.shifted(), disagreed);
            }
            return Ok(());
        }

        // Restriction 1: a subtree that both share is shifted as one variable instead.
        let is_shared_subtree = !a.has_reduced && !b.has_reduced;
        if a.item == b.item && !is_shared_subtree {
            // Each walker may return anywhere. The order within a pair does not matter.
            let returns = self.returns_of(a);
            for (index, &one) in returns.iter().enumerate() {
                self.check_budget()?;
                for &other in &returns[index..] {
                    self.visit(Walker::returning_to(one), Walker::returning_to(other), disagreed);
                }
            }
        }
        Ok(())
    }

    /// Tries the moves that `mover` makes alone: entering a rule, or a reduction that `other` does not make.
    fn move_one(&mut self, mover: Walker, other: Walker, disagreed: bool) {
        match self.next_symbol(mover) {
            Some(Symbol::Var(var)) if mover.may_enter => {
                for &rule in self.cfg.rule_ids(var) {
                    self.visit(Walker::entering(rule), other, disagreed);
                }
            }
            None if mover.item != other.item => {
                // Restriction 2: if `other` had a rule to enter here, it has entered it already.
                let waiting = Walker { may_enter: false, ..other };
                for &item in self.returns_of(mover) {
                    self.visit(Walker::returning_to(item), waiting, true);
                }
            }
            _ => {}
        }
    }
}
