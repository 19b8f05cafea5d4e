//! Turns the moves that precedence drops from Bison's table into bans.
//!
//! A ban holds wherever its rule stands, but the table decides state by state. So a rule gets one *copy* for
//! each way in which it [walks](super::contexts) through the table. A copy has bans of its own:
//!
//! - It may not end before the terminals on which its walk drops the reduction.
//! - On the left edge of each child but the first, only those copies may stand that the child's context
//!   allows. The first child begins in the same state as its parent, and so inherits the parent's bans.
//!
//! With `%left 'a'`, take `s → x a | a a c | b x` and `x → a`. After a first `a`, the table reduces `x` and
//! drops the shift of a second `a`. So `s → a a c` has no walk, and gets no copy. With `%right 'a'` it drops
//! the reduction instead, and `x → a` may not end before an `a`. If `b x` were `b x a`, the rule would have a
//! second copy without that ban, since the state after `b a` has no conflict.
//!
//! Invariant: each context allows at most one copy of a rule. So the trees of the copies that obey the bans
//! are the trees that need no dropped move, one for one.
//!
//! Among operators, a rule walks alike from every state that allows it. It then has one copy, and the bans are
//! those of [`yacc`](super::yacc).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::bans::{Bans, ChildPlace, RuleSet};
use super::contexts::{ClassWalk, ContextClasses};
use crate::analysis::{BitMatrix, ones, productive};
use crate::base::{Meter, Result};
use crate::grammar::{Cfg, Resolved, Rule, RuleId, Symbol, VarId};

/// A grammar with some of its rules copied, and the bans that choose among the copies.
pub(super) struct RuleCopies {
    /// The copies, in the order of their originals, over the same symbols.
    pub(super) cfg: Cfg,
    pub(super) bans: Bans,
    /// For each copy, its original.
    origins: Vec<RuleId>,
    /// The variables from this number on stand for mid-rule actions.
    user_vars: usize,
}

/// The copy that a walk belongs to: the walk without the context of its first child.
fn copy_of(walk: &ClassWalk) -> ClassWalk {
    let mut copy = walk.clone();
    if let Some(first_child) = copy.children.first_mut() {
        *first_child = None;
    }
    copy
}

impl RuleCopies {
    /// `cfg` has the mid-rule actions in place, as the variables from `user_vars` on.
    pub(super) fn new(cfg: &Cfg, user_vars: usize, contexts: &ContextClasses, meter: &Meter) -> Result<Self> {
        let list = CopyList::new(cfg, contexts);
        let rules = list.origins.iter().map(|&origin| cfg[origin].clone()).collect();
        let copied = cfg.with_rules(rules);
        let banned_in_class = list.banned_in_classes(contexts, meter)?;
        let banned_in =
            |class: usize| -> RuleSet { ones(banned_in_class.row(class)).map(RuleId::new).collect() };

        let mut bans = Bans {
            left_crosses_variables: true,
            left_of_start: banned_in(0),
            left_of_others: list.rare_copies.clone(),
            ..Bans::default()
        };
        for (walk, &copy) in &list.copy_of_walk {
            meter.time()?;
            for &term in &contexts.bars[walk.bar] {
                bans.before.entry(term).or_default().insert(copy);
            }
            for (position, &child) in walk.children.iter().enumerate() {
                if let Some(class) = child {
                    bans.left.insert(ChildPlace { rule: copy, position }, banned_in(class));
                }
            }
        }
        // The children of a rule that the parser never meets have no context, but must choose a copy too.
        for &copy in &list.unmet_copies {
            for position in 1..copied[copy].rhs.len() {
                bans.left.insert(ChildPlace { rule: copy, position }, list.rare_copies.clone());
            }
        }
        Ok(Self { cfg: copied, bans, origins: list.origins, user_vars })
    }

    /// Adds bans that are about the original rules, without their mid-rule actions.
    pub(super) fn add_bans(&mut self, bans: &Bans) {
        let copies_of = |rule: RuleId| {
            let first = self.origins.partition_point(|&origin| origin < rule);
            (first..self.origins.partition_point(|&origin| origin <= rule)).map(RuleId::new)
        };
        let is_action = |symbol: Symbol| symbol.var().is_some_and(|var| var.index() >= self.user_vars);
        for (own, added) in [(&mut self.bans.left, &bans.left), (&mut self.bans.right, &bans.right)] {
            for (place, rules) in added {
                for copy in copies_of(place.rule) {
                    let rhs = &self.cfg[copy].rhs;
                    let mut positions = (0..rhs.len()).filter(|&position| !is_action(rhs[position]));
                    let position = positions.nth(place.position).expect("a copy has its original's symbols");
                    let banned = own.entry(ChildPlace { rule: copy, position }).or_default();
                    banned.extend(rules.iter().flat_map(|&rule| copies_of(rule)));
                }
            }
        }
        debug_assert!(bans.before.is_empty() && bans.dropped.is_empty(), "only levels give these");
    }

    /// Turns the variants of the copies into variants of the original rules, without mid-rule actions.
    pub(super) fn restore(&self, split: &Resolved) -> Resolved {
        let mut var_origins = Vec::new();
        let mut new_vars = vec![None; split.cfg.var_count()];
        for (variant, &origin) in split.var_origins.iter().enumerate() {
            if origin.index() < self.user_vars {
                new_vars[variant] = Some(VarId::new(var_origins.len()));
                var_origins.push(origin);
            }
        }
        let renumber = |&symbol: &Symbol| match symbol {
            Symbol::Var(var) => new_vars[var.index()].map(Symbol::Var),
            Symbol::Term(_) => Some(symbol),
        };

        // An action's variant has one empty tree and can be left out, or has none and takes its rule along.
        let productive = productive(&split.cfg);
        let mut rules = Vec::new();
        let mut rule_origins = Vec::new();
        for (id, rule) in split.cfg.rules().filter(|(_, rule)| productive.covers(rule)) {
            if let Some(lhs) = new_vars[rule.lhs.index()] {
                rules.push(Rule { lhs, rhs: rule.rhs.iter().filter_map(renumber).collect() });
                rule_origins.push(split.rule_origins[id.index()].map(|copy| self.origins[copy.index()]));
            }
        }
        let cfg = Cfg::new(split.cfg.term_count(), var_origins.len(), split.cfg.start(), rules);
        Resolved::of_variants(cfg, var_origins, rule_origins)
    }
}

/// The copies of all rules, with their numbers.
#[derive(Default)]
struct CopyList {
    /// For each copy, its original.
    origins: Vec<RuleId>,
    /// The copies of the affected rules that the parser can meet. The keys are as [`copy_of`] gives them.
    copy_of_walk: BTreeMap<ClassWalk, RuleId>,
    /// The one copy of each affected rule whose variable the parser never meets.
    unmet_copies: Vec<RuleId>,
    /// All copies of each rule but the one that most contexts allow.
    rare_copies: RuleSet,
}

impl CopyList {
    fn new(cfg: &Cfg, contexts: &ContextClasses) -> Self {
        // For each rule, its copies, each with the number of contexts that allow it.
        let mut uses = vec![BTreeMap::<ClassWalk, usize>::new(); cfg.rule_count()];
        let mut is_met = vec![false; cfg.var_count()];
        for class in &contexts.classes {
            is_met[class.var.index()] = true;
            for walk in &class.walks {
                *uses[walk.rule.index()].entry(copy_of(walk)).or_default() += class.size;
            }
        }

        let mut list = Self::default();
        for ((id, rule), uses) in cfg.rules().zip(uses) {
            let var = rule.lhs.index();
            if contexts.affected_rules[var].binary_search(&id).is_err() {
                list.add(id);
            } else if !is_met[var] {
                let copy = list.add(id);
                list.unmet_copies.push(copy);
            }
            let mut commonest_first: Vec<(ClassWalk, usize)> = uses.into_iter().collect();
            commonest_first.sort_by_key(|&(_, contexts)| Reverse(contexts));
            for (index, (walk, _)) in commonest_first.into_iter().enumerate() {
                let copy = list.add(id);
                list.copy_of_walk.insert(walk, copy);
                if index > 0 {
                    list.rare_copies.insert(copy);
                }
            }
        }
        list
    }

    fn add(&mut self, origin: RuleId) -> RuleId {
        self.origins.push(origin);
        RuleId::new(self.origins.len() - 1)
    }

    /// For each class of contexts, the copies that may not stand on its left edge.
    fn banned_in_classes(&self, contexts: &ContextClasses, meter: &Meter) -> Result<BitMatrix> {
        let mut copies_of_rule = BTreeMap::<RuleId, Vec<RuleId>>::new();
        for (walk, &copy) in &self.copy_of_walk {
            copies_of_rule.entry(walk.rule).or_default().push(copy);
        }

        let mut banned = BitMatrix::new(contexts.classes.len(), self.origins.len(), meter)?;
        let mut steps_to_first_child = Vec::new();
        for (index, class) in contexts.classes.iter().enumerate() {
            meter.time()?;
            let mut allowed = RuleSet::new();
            for walk in &class.walks {
                allowed.insert(self.copy_of_walk[&copy_of(walk)]);
                if let Some(&Some(first_child)) = walk.children.first() {
                    steps_to_first_child.push((index as u32, first_child as u32));
                }
            }
            let rules = contexts.affected_rules[class.var.index()].iter();
            for copy in rules.filter_map(|rule| copies_of_rule.get(rule)).flatten() {
                if !allowed.contains(copy) {
                    banned.insert(index, copy.index());
                }
            }
        }
        // The whole left edge begins in one state, so each variable on it has one class, and these agree.
        banned.close(steps_to_first_child);
        Ok(banned)
    }
}
