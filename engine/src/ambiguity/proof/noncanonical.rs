//! The noncanonical unambiguity test.
//!
//! Two parsers without stacks walk over the same input, each at an item. Where their trees share a
//! subtree, both step over its variable at once. If they cannot both reach the end after one has
//! made a reduction that the other did not, no sentence has two trees.
//!
//! Schmitz, "Conservative ambiguity detection in context-free grammars", ICALP 2007, on LR(0) items.

use rustc_hash::FxHashSet;

use crate::analysis::lr::Item;
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Rule, RuleId, Symbol, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Walker {
    item: Item,
    /// Whether it has reduced since it last entered a rule. If neither has, and both complete the same
    /// rule, that is a shared subtree, which is stepped over instead.
    has_reduced: bool,
    /// A walker enters rules before the other reduces, so after that it must wait for its own move.
    may_enter: bool,
}

struct Search<'a> {
    cfg: &'a Cfg,
    /// For each variable, the items just after it.
    returns: Vec<Vec<Item>>,
    /// Two walkers, and whether they have disagreed.
    seen: FxHashSet<([Walker; 2], bool)>,
    work: Vec<([Walker; 2], bool)>,
}

pub(super) fn proves(cfg: &Cfg, meter: &Meter) -> Result<bool> {
    let (top, root) =
        (VarId::new(cfg.var_count()), Item { rule: RuleId::new(cfg.rule_count()), position: 0 });
    let rules = cfg.rules().map(|(_, rule)| rule.clone()).chain([Rule::new(top, [Symbol::Var(cfg.start())])]);
    let cfg = &Cfg::new(cfg.term_count(), cfg.var_count() + 1, top, rules.collect());
    let mut returns = vec![Vec::new(); cfg.var_count()];
    for (rule, position, symbol) in
        cfg.rules().flat_map(|(id, rule)| (1..).zip(&rule.rhs).map(move |(at, symbol)| (id, at, symbol)))
    {
        symbol.var().into_iter().for_each(|var| returns[var.index()].push(Item { rule, position }));
    }
    let mut search = Search { cfg, returns, seen: FxHashSet::default(), work: Vec::new() };
    let start = Walker { item: root, has_reduced: false, may_enter: true };
    search.visit(start, start, false);
    while let Some(([a, b], disagreed)) = search.work.pop() {
        meter.check("the noncanonical test", 96 * search.seen.len())?;
        if disagreed && [a.item, b.item] == [root.advanced(); 2] {
            return Ok(false);
        }
        search.move_both(a, b, disagreed, meter)?;
        search.move_one(a, b, disagreed);
        search.move_one(b, a, disagreed);
    }
    Ok(true)
}

impl Search<'_> {
    fn visit(&mut self, a: Walker, b: Walker, disagreed: bool) {
        let state = ([a.min(b), a.max(b)], disagreed);
        self.work.extend(self.seen.insert(state).then_some(state));
    }

    fn next(&self, walker: Walker) -> Option<Symbol> {
        self.cfg[walker.item.rule].rhs.get(walker.item.position as usize).copied()
    }

    /// Where a walker can be after reducing its rule.
    fn reduced(&self, walker: Walker) -> Vec<Walker> {
        let returns = &self.returns[self.cfg[walker.item.rule].lhs.index()];
        returns.iter().map(|&item| Walker { item, has_reduced: true, may_enter: true }).collect()
    }

    fn move_both(&mut self, a: Walker, b: Walker, disagreed: bool, meter: &Meter) -> Result<()> {
        if self.next(a).is_some() && self.next(a) == self.next(b) {
            let [a, b] =
                [a, b].map(|walker| Walker { item: walker.item.advanced(), may_enter: true, ..walker });
            self.visit(a, b, disagreed);
        } else if a.item == b.item && (a.has_reduced || b.has_reduced) {
            let after = self.reduced(a);
            for (index, &a) in after.iter().enumerate() {
                meter.check("the noncanonical test", 96 * self.seen.len())?;
                after[index..].iter().for_each(|&b| self.visit(a, b, disagreed));
            }
        }
        Ok(())
    }

    fn move_one(&mut self, mover: Walker, other: Walker, disagreed: bool) {
        match self.next(mover) {
            Some(Symbol::Var(var)) if mover.may_enter => {
                for &rule in self.cfg.rule_ids(var) {
                    self.visit(
                        Walker { item: Item { rule, position: 0 }, has_reduced: false, may_enter: true },
                        other,
                        disagreed,
                    );
                }
            }
            None if mover.item != other.item => {
                self.reduced(mover)
                    .into_iter()
                    .for_each(|mover| self.visit(mover, Walker { may_enter: false, ..other }, true));
            }
            _ => {}
        }
    }
}
